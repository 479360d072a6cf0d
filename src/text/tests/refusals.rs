//! What is ambiguous, not a polynomial or too large is refused at its place.

use std::time::Duration;

use super::refused;
use crate::poly::Problem;
use crate::run::{Error, Options};

#[test]
fn what_is_not_a_polynomial() {
    refused(&[
        ("‸exp(x)", "function"),
        ("variables: x\nx - ‸sinh(2)", "function"),
        ("x - ‸log(1 - √2)", "not positive"),
        ("x - ‸max(x)", "two or more"),
        ("ring r = 0, x, dp; ideal i = ‸x^(1/2);", "not polynomial"),
        ("‸2^x", "variable in an exponent"),
        ("x‸ⁿ", "unexpected"),
        ("x + 1/‸0", "zero"),
        ("x/‸(1 - 1)", "zero"),
        ("x + ‸0^-1", "zero"),
        ("‸|x| = 1", "abs(x)"),
        ("x‸! = 1", "unexpected"),
        ("x + 2*‸I", "constant"),
        ("x + 2‸i", "constant"),
        ("x = ‸e", "constant"),
        ("‸f(x) = 1", "function"),
        ("x - ‸erf(1)", "function"),
    ]);
}

#[test]
fn what_is_ambiguous() {
    refused(&[
        ("variables: x y\n1 + ‸xy", "`x*y`"),
        ("variables: x y\n‸x2 + y2", "`^`"),
        ("variables: x\nx + ‸y", "not a declared"),
        ("x^2 + ‸xy + 1", "`x*y`"),
        ("2*a + b + ‸ab", "`a*b`"),
        ("‸ax² + bx + c", "`a*x`"),
        ("k = H*A/‸HA", "`variables: A H HA k`"),
        ("‸x1x2 - 1", "`x1*x2`"),
        ("x_1 + ‸x₁", "same variable"),
        ("x + ‸x(2)", "factor"),
        ("0‸,5*x", "decimal comma"),
        ("x=0‸,5*y=1", "decimal comma"),
        ("(x - 0‸,5)^2", "decimal"),
        ("[x-0‸,5*y]", "decimal comma"),
        ("[x - 1‸,5*y, y - 2]", "decimal comma"),
        ("[x-1‸,5*y;y-2]", "decimal comma"),
        ("[x-1‸,5*y\ny-2]", "decimal comma"),
        ("[x-1‸,5]", "decimal comma"),
        ("[x-1‸,05*y]", "decimal comma"),
        ("x - 1 ‸000", "operator"),
        ("variables: e\n‸2e-1", "`2*e-1` or `2e-01`"),
        ("variables: e3\n‸2e3", "power of ten"),
        ("x/2‸y", "fraction bar"),
        ("x - 1/2‸(3)", "fraction bar"),
        ("‸x^2^3", "power of a power"),
        ("‸x²^3", "power of a power"),
        ("x^2 + y^2\n‸- 1", "continue"),
        ("x^2\n‸+y^2 = 1", "continue"),
        ("x = y\n  ‸-z", "continue"),
        ("x^2\n‸-1 = 0", "continue"),
        ("[x\n‸- y]", "continue"),
        ("x ‸-- comment", "comment"),
        ("x = 1‸,000.5", "decimal comma"),
        ("x = 1.000‸,5", "decimal comma"),
        ("x^2‸,5 = 1", "decimal comma"),
        ("x - 1‸_000", "part of the number"),
        ("x - 1.5‸d-3", "part of the number"),
        ("x - 2‸j", "part of the number"),
        ("x = 2 ‸(3)", "number of an equation"),
        ("‸(2) x = 1", "number of an equation"),
        ("‸2. x = 1", "number of an equation"),
        ("variables: x\nx‸[[1]]", "index"),
        ("‸variables = x, y", "heading"),
        ("0 < x ‸!= 1", "chain"),
        ("x + y = 1\nx, ‸y >= 0", "both sides"),
        ("0 <= x, ‸y <= 1", "both sides"),
        ("0 < x, ‸y", "both sides"),
        ("{x^2 + y^2 - 1, x - y}, {‸x, y}", "list of variables"),
        ("‸x, y\nx^2 + y^2 - 1", "list of variables"),
        ("‸2\nx^2 + y^2 - 1\nx - y", "count"),
        ("‸x2+y2-1", "short form"),
        ("‸f1 = x^2 - 1\nf2 = x - y", "name of a polynomial"),
        ("‸_[1]=x^2-1", "name of a polynomial"),
        ("‸S(1)/2*x - y", "function"),
        ("x - ‸\u{445}", "same variable"),
        ("x ‸=> 1", "`>=`"),
        ("‸Circle\nx^2 + y^2 - 1", "word"),
        ("‸poly f = x^2 - 1;", "word"),
    ]);
}

#[test]
fn what_is_malformed() {
    refused(&[
        ("‸", "empty"),
        ("‸# nothing\n[]\n", "empty"),
        ("x +‸", "expected"),
        ("x *‸\n\n", "expected"),
        ("‸(x + 1\ny - 1", "not closed"),
        ("‸[x, y", "not closed"),
        ("x‸)", "closes nothing"),
        ("(x + 1‸]", "closes"),
        ("[x + 1]‸*y", "round brackets"),
        ("x = ‸= 1", "expected"),
        ("x - 1.2‸.3", "operator"),
        ("x = 1 or 2‸", "a comparison"),
        ("x = 1\n‸or x = 2", "end the line with it"),
        ("(x = 1 or x = 2‸", "closes the formula"),
        ("let a = 1\nlet ‸a = 2", "already defined"),
        ("variables: x\nlet ‸x = 2", "already a variable"),
        ("let a = 1\n‸+ 2\nx = a", "continue"),
        ("cos(t) = x, t ‸> 0", "two bounds"),
        ("‸cos(t) = x, 0 < t < 1", "pi/2"),
        ("cos(t) = x, pi < t ‸< 0", "backwards"),
        ("variables: x ‸x", "twice"),
        ("variables: x ‸2", "name"),
        ("x\n‸variables: x", "heading"),
        ("x‸\u{FFFD}", "UTF-8"),
    ]);
}

#[test]
fn files_of_other_programs() {
    refused(&[
        ("x, y\n‸65521\nx + y", "characteristic"),
        ("x, y\n0\nx + y\n‸x - y", "expected"),
        ("ring r = ‸32003, (x, y), dp; ideal i = x;", "characteristic"),
        ("‸3\nx + y;\nx - y;", "fewer"),
        ("‸1 3\nx + y;", "variables"),
        ("1\nx + 2*‸i;", "imaginary"),
        ("INPUT\nvariable_group x;\nfunction f, ‸g;\nf = x;\nEND;", "definition"),
        ("INPUT\nvariable_group x;\n‸random c;\nfunction f;\nf = c*x;\nEND;", "fixed value"),
        ("INPUT\nvariable_group x;\nfunction f;\nf = x + ‸I;\nEND;", "not a declared"),
        ("INPUT\nvariable_group x;\nfunction f;\nf = x;\n‸f = 1;\nEND;", "already"),
    ]);
}

#[test]
fn the_excerpt_is_a_window_with_a_caret() {
    let text = format!("{}\t$ {}", "θ + ".repeat(100), "+ 1".repeat(100));
    let Err(Error::Syntax { excerpt, column, .. }) = Problem::parse(&text) else { panic!() };
    let (line, caret) = excerpt.split_once('\n').unwrap();
    assert_eq!((column, line.chars().nth(caret.len() - 1)), (402, Some('$')));
    assert!(line.chars().count() < 80);
}

#[test]
fn what_is_too_large() {
    let many = |count: usize| (0..count).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" + ");
    for text in [
        "(x+y+z)^100000".into(),
        "(x+y+z)^5000".into(),
        "x - 10^(10^10)".into(),
        "x - 1e999999999999".into(),
        "x^99999999999999999999999".into(),
        "x^6000 * y^6000".into(),
        format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("{}x", "[".repeat(100_000)),
        format!("x - {}", "7".repeat(200_000)),
        "x".repeat(1000),
        "variables: x1..x99999999".into(),
        "x - 2^(1/100000)".into(),
        "sin(100000t)".into(),
        "x = cos(0.001°)".into(),
        "x = exp(10^9)".into(),
        format!("cos({})", many(40)),
        format!("1/({})", many(40).replace(" + ", " + 1) + 1/(")),
        "(1/x)^6000/y^6000".into(),
        (1..400).map(|n| format!("x{n} = sqrt(1 + sqrt({n}/401))\n")).collect(),
        format!("ring r = 0, x, dp; ideal i = x; {}", "i = i, i;".repeat(100)),
        "ring r = 0, x(1..100)(1..100), dp; ideal i = 0;".into(),
        "ring r = 0, x, dp; ideal i = x99999999999;".into(),
        many(5000),
        format!("({})^2", many(4000)),
    ] {
        let outcome = Problem::parse(&text);
        assert!(
            matches!(&outcome, Err(Error::Syntax { cause, .. }) if cause.contains("limit")),
            "{outcome:?}"
        );
    }
}

#[test]
fn large_problems_within_the_limits_are_read() {
    let terms = |text: &str| Problem::parse(text).unwrap().equations()[0].terms(0).len();
    assert_eq!(terms("(x + y + z)^60"), 1891);
    assert_eq!(terms(&format!("{}x{}", "(".repeat(1000), "*x + 1)".repeat(1000))), 1001);
    let sum: Vec<_> = (0..100_000).map(|i| format!("{}*x^{}*y^{}", i + 1, i % 317, i / 317)).collect();
    assert_eq!(terms(&sum.join(" + ")), 100_000);
}

#[test]
fn the_options_limit_reading() {
    let read = |options| Problem::from_bytes(b"(x + y + z)^30", &options);
    assert_eq!(read(Options::default().time_limit(Duration::ZERO)), Err(Error::TimeLimit));
    assert!(matches!(read(Options::default().memory_limit(10_000)), Err(Error::Syntax { .. })));
}
