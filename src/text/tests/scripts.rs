//! The rules of other programs. Each value was compared with what Singular 4.3.1, Macaulay2 1.21, msolve or
//! PHCpack 2.4.86 gives.

use super::{reads_as, refused, warned};

fn singular(ideal: &str) -> String {
    format!("ring r = 0, (x, y, e), dp;\nideal i = {ideal};")
}

#[test]
fn singular_takes_a_fraction_or_a_short_term_as_one_factor() {
    for (text, value) in [
        ("3/10^3*y", "27/1000*y"),
        ("x*3/10^3", "27/1000*x"),
        ("x/10^3", "1/1000*x"),
        ("x/2/3", "3/2*x"),
        ("3/4/5*x", "3/20*x"),
        ("-3/4^2*x", "-9/16*x"),
        ("4x2y", "4*x^2*y"),
        ("1/2x2y", "1/2*x^2*y"),
        ("2x^2", "4*x^2"),
        ("xy^2", "x^2*y^2"),
        ("x2/3", "1/3*x^2"),
        ("x2x3 + x0", "x^5 + 1"),
        ("1e3", "e^3"),
        ("2e-1", "2*e - 1"),
        ("(4)/2*x", "2*x"),
        ("y - 4 // 2\n", "y - 4"),
        ("y /* , x */ - 4", "y - 4"),
    ] {
        reads_as(&format!("x y e: {value} = 0"), &[&singular(text)]);
    }
    // Singular refuses these, and they have one meaning.
    reads_as("x: 1/10*x^3 - 1/2*x - 1000 = 0", &["ring r = 0, x, dp; ideal i = x^3/10 - 0.5*x - 1e3;"]);
}

#[test]
fn singular_scripts() {
    reads_as(
        "x y: x^2 - 1 = 0, -2*x + y = 0",
        &[
            "LIB \"realrad.lib\";\noption(redSB);\nring r = QQ, (x, y), dp;\npoly f = x2 - 1;\nideal i = f, y - 2x;\nrealrad(i);",
            "/* a;\nb */ ring r = QQ[x, y]; poly f, g = x2 - 1, y - 2x; realrad(ideal(f, g)); quit; anything",
            "ring r = (0), (x, y), (c, lp); ideal i = x2 - 1; i = i, y - 2x; ideal j = std(i); j; dim(j);$",
            "ring r = 0, (x, y), dp; int n = 2; number c = 1/2; ideal a = x^n - 1; ideal b = y - x/c; ideal k = a + b;",
            "ring r = 0, (x, y), dp; ideal i = x2 - 1, y - 2x; ideal j = x; ideal k = realrad(i); print(k); \"done\";",
            "ring r = 0, (x, y), dp; ideal i = x2 - 1, y - 2x; ideal j = i, x - y; print(realrad(i));",
            "ring r = 0, (x, y), dp; ideal i = x2 - 1, y - 2x; ideal j = x; \"size\", size(std(realrad(i)));",
            "short = 0; ring r = 0, (x, y), dp; ideal i = x2 - 1, y - 2x; minAssGTZ(i); solve(i, 8);",
        ],
    );
    reads_as(
        "x(1) x(2) a(2)(1) a(1)(1): x(2)*a(1)(1) = 0",
        &["ring r = 0, (x(1..2), a(2..1)(1)), dp; ideal i = x(2)*a(1)(1);"],
    );
    reads_as("x1 x: x^2 + x1 = 0", &["ring r = 0, (x1, x), dp; ideal i = x1 + x2;"]);
}

#[test]
fn what_singular_would_compute_otherwise() {
    refused(&[
        (&singular("x - ‸3 / 10"), "remainder"),
        (&singular("‸(1 + 2)/2*x"), "remainder"),
        (&singular("x/‸y"), "division by a variable"),
        (&singular("x/‸2y"), "division by a variable"),
        (&singular("x ‸% 2"), "unexpected"),
        (&singular("x ‸/* y"), "not closed"),
        (&singular("x; int n = 3; i = ‸1/n*x"), "remainder"),
        (&singular("x; i = i + ‸y + 1"), "an ideal after"),
        (&singular("x; ideal ‸j = y"), "several ideals"),
        (&singular("x; realrad(i); ‸realrad(y)"), "second"),
        (&singular("x; ideal j = radical(i‸, 1)"), "one ideal"),
        (&singular("x; ideal j = i, y; ‸minAssGTZ(i)"), "several ideals"),
        (&singular("x; print(i) i ‸= y"), "assignment"),
        (&singular("‸x4294967295x4294967295"), "degree"),
        ("ring r = 0, (x, y), dp ideal i ‸= x; ideal j = y;", "`;`"),
        (&singular("x; ‸qring q = std(i)"), "not read"),
        (&singular("x; ‸ring s = 0, z, dp"), "not read"),
        (&singular("x; ‸i[2] = y"), "not read"),
        ("ring r = (0‸, a), x, dp; ideal i = x - a;", "parameter"),
        ("LIB \"a.lib\"; ring r‸; ideal i = x;", "characteristic"),
    ]);
    warned(&[
        (&singular("3/10^3*x"), "line 2: as in Singular"),
        (&singular("10^10*x"), "overflow"),
        (&singular("x2^2 + 3/10*x^3 + 10000000000*y + 10^9"), ""),
        ("ring r = 0, x, ds; ideal i = x2 - x;", "local"),
    ]);
}

#[test]
fn macaulay2_scripts() {
    reads_as(
        "x y: x^2 - 1 = 0, -2*x + y = 0",
        &[
            "R = QQ[x,y]; I = ideal(x^2-1,y-2*x)",
            "-- a title\nrestart\nneedsPackage \"RealRoots\"\nR = QQ[x, y, MonomialOrder => {Lex => 2}]\nf = x^2 -\n 1 -- one\n\
             I = ideal(f, -* two *- y\n - 2\n*x)\nradical I\ndim I",
            "QQ[x..y]\nideal {x^2 - 1, y - 2*x}",
            "R = QQ[x,y]\nF = {x^2 - 1,\n y - 2*x};\nI = ideal F\nend\nanything",
            "R = QQ[x,y] -- a list\nf = x^2\nF = {f - 1, y - 2*x}\nsolveSystem F",
            "R = QQ[x,y] # not an ideal\nx**2 = 1\ny = 2x",
            "R := QQ[x,y]; I = ideal(x^2 - 1) + ideal(y - 2*x); I",
            "R = QQ[x,y]; I = ideal(x^2 - 1); y - 2x = 0",
            "R = QQ[x,y] # the ring\n#two equations\nf = x^2 # a square\nI = ideal(f - 1, y - 2x)\ndim I == 0",
            "R = RR_64[x,y];\nJ = sub(ideal(\n  x^2 - 0.1p64e1,\n  y - 2*x), R);\nprint(#decompose J)\ndecompose J",
        ],
    );
    reads_as(
        "x_1 x_2 a_(1,1) a_(1,2): x_2*a_(1,2) = 0",
        &["R = QQ[x_1..x_2, a_(1,1)..a_(1,2)]; I = ideal(x_2*a_(1,2))"],
    );
    refused(&[
        ("R = QQ[x]; I = ideal(x‸**2)", "tensor"),
        ("R = QQ[x]; I = ideal(1‸//2*x)", "remainder"),
        ("R = ‸ZZ/101[x]; I = ideal(x)", "characteristic"),
        ("R = QQ[x]‸/(x^2); I = ideal(x)", "expected"),
        ("R = QQ[x]; F = {x}; I = ideal(F ‸+ F)", "expected"),
        ("R = QQ[x,y]\nL = {x^2 - 1, y}\nI = ideal L‸#0", "expected"),
        ("R = QQ[x,y]\nL = {x^2 - 1, y}\nI = ideal L ‸# i", "expected"),
        ("R = QQ[x,y]\nL = {x^2 - 1, y}‸#0", "expected"),
        ("R = QQ[x]\nf = x^2 - 2*x\nI = ideal(f‸(x + 1))", "substitutes"),
        ("R = QQ[x]\nI = ideal((x - 1)‸(x + 1))", "substitutes"),
        ("R = QQ[x]\nI = ideal(x^2 ‸x)", "substitutes"),
        ("R = QQ[x,y]\nI = ideal(x*y)\n‸(x + y)^2", "not read"),
        ("R = QQ[x,y]; I = ideal(x^2 - 1); ‸y = 2x", "already a variable"),
        ("R = QQ[x,y]; I = ideal(x*y\n‸// x)", "remainder"),
        ("R = QQ[x,y]; I = sub(ideal(x*y), ‸x => 1)", "substitution"),
        ("R = QQ[x,y]; I = ideal(x); print(I ‸= ideal(y))", "assignment"),
        ("R = QQ[x,y]; I = ideal(x); J = I + ideal(y); ‸decompose I", "several ideals"),
        ("R = QQ[x,y]; I = ideal(x); ‸J = ideal(y)", "several ideals"),
    ]);
}

#[test]
fn a_derivative_gets_a_warning() {
    warned(&[
        ("variables: x y dx dy dt; dx/dt = x - x*y\ndy/dt = x*y - y", "line 1: a form like dx/dt"),
        ("variables: S dS dτ k\nk = 1\n0 = dS / dτ + k*S", "line 3: a form like dx/dt"),
        ("variables: d1 d2 dist depth x dt; d1/d2 = 3; dist/depth = 2; x/dt = 1", ""),
    ]);
}

#[test]
fn msolve_phcpack_and_bertini() {
    reads_as("x y: x - 2 = 0, x*y - 6 = 0", &["2\nx - 2;\nx*y - 6;\nz^2 - y;\n\nTITLE : two"]);
    reads_as("x: -2*x + 1 = 0, x != 0", &["1\nx^-1 - 2;"]);
    reads_as(
        "x root1: x - root1 = 0, root1^2 - 3 = 0, root1 >= 0",
        &[
            "INPUT\nvariable_group x;\nfunction f;\nf = x - ... % on\n 3^(1/2);\nEND;",
            "variable x; function f; f = x - 3...\n^0.5;",
        ],
    );
    warned(&[
        ("1\nx - 2;\n\nx*y - 6;", "line 4: this PHCpack file has more"),
        ("1\nx - 3/10^3;", "PHCpack misreads"),
        ("1\n(x - 1)^2 - 3/2*x^2 + 1.5E-3;\nTITLE : one; two", ""),
        ("x, y\n0\nx - y/2", "msolve misreads"),
        ("x, y\n0\nx - 0.5*y", "msolve misreads"),
        ("x, y\n0\n(x + y)^2", "msolve misreads"),
        ("x, y\n0\n-3/2*x^2*y + 1/3,\nx - 4*y", ""),
    ]);
}
