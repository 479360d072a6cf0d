//! `--format`.

use crate::{feed, run, start};

/// Names that clash with each other, with reserved words and with the names of the ring and the ideal.
const AWKWARD: &str = "variables: x[1] x1 θ end J; x[1] = 3/2*θ^2; x1 = end*J; end = 0";

fn formatted(format: &str, problem: &str) -> String {
    run(&["--format", format, "-e", problem], "").success()
}

#[test]
fn names_and_fractions_are_valid_in_each_language() {
    for (format, parts) in [
        ("singular", ["(x1v2, x1, theta, end_, J), dp;", "ideal Jv2 =", "theta^2 - 2/3*x1v2;"]),
        ("macaulay2", ["QQ[x1v2, x1, theta, end', J];", "-- x1v2 is x[1]", "theta^2 - 2/3*x1v2"]),
        ("julia", ["@polyvar x_1 x1 θ end_v J\n", "Jv2 = [", "θ^2 - 2//3*x_1,"]),
        ("latex", ["\\mathit{end},", "{x_{1}}_{(2)},", "\\theta^{2} - \\frac{2}{3} x_{1}\n"]),
    ] {
        let text = formatted(format, AWKWARD);
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn singular_reads_the_ideal() {
    for (problem, question, answer) in [
        (AWKWARD, "size(reduce(ideal(2*x1v2 - 3*theta^2, x1, end_), std(Jv2))), dim(std(Jv2));", "0 2"),
        ("x^2 + 1", "J;", "J[1]=1"),
        ("x >= 0", "J;", "J[1]=0"),
        (
            "x^3 = 2e60; y^3 = 2e-30",
            "number(subst(J[1], y, 0)) * number(subst(J[2], x, 0));",
            "15874010519.68199",
        ),
    ] {
        let singular = start("Singular", &["-q"]).expect("Singular is missing: `make packages` installs it");
        let printed = feed(singular, &format!("{}{question} quit;\n", formatted("singular", problem))).stdout;
        assert!(printed.starts_with(answer), "{problem}: {printed}");
    }
}

#[test]
fn our_macaulay2_output_reads_back() {
    for (problem, parts) in [
        ("variables: chi o1 end; chi = 3/2*o1^2; end = 0", ["QQ[chi', o1', end']", "end′"]),
        ("x^3 = 2e1200", ["p64e400", "x - 12599210498948732000"]),
        ("x^2 + 1", ["QQ[x]", r#""basis":["1"]"#]),
    ] {
        let script = formatted("macaulay2", problem);
        let json = run(&["--json", "-"], &script).success();
        assert!(script.contains(parts[0]) && json.contains(parts[1]), "{script}{json}");
    }
}
