//! `--exact`, `--over Q`, and numbers beyond the range of doubles.

use realradical::RealRadical;
use serde_json::json;

use crate::{feed, run, start};

/// A rational line, two lines over ℚ(√2), and a point over a cubic field.
const MIXED: &str = "variables: t y\nt*(t^2 - 2*y^2)*((t^3 - 2)^2 + (y - 5)^2)";

fn exact(flags: &[&str], problem: &str) -> String {
    run(&[&["--exact", "-e", problem], flags].concat(), "").success()
}

#[test]
fn the_fields_are_stored_and_reopened() {
    let text = exact(&["--json"], "x^3 = 2*y^3");
    let result = RealRadical::from_json(&text).unwrap();
    assert!(
        text.contains(r#""fields":[{"generator":"t","minimal":"t^3 - 2","equations":["x - t*y"]}]"#),
        "{text}"
    );
    let root = result.components[0].root.as_ref().unwrap();
    assert!((root.low.to_f64()..root.high.to_f64()).contains(&2f64.cbrt()));
    assert_eq!(result.to_json(), text.trim_end());
    assert!(RealRadical::from_json(&text.replace(r#""field":0"#, r#""field":1"#)).is_err());
}

#[test]
fn a_quadratic_irrational_has_a_square_root() {
    for (problem, words) in [
        ("x^2 = x + 1; x > 0", "(1 + √5)/2 ≈ 1.618"),
        ("x^2 = 2; y^2 = 12; x < 0; y > 0", "-√2 ≈ -1.414213562373095  2√3 ≈ 3.46"),
        ("y = (1 - √3)*x + √3/2", "x + (1 + √3)/2*y - (3 + √3)/4 = 0"),
        ("x^3 = 2", "x - t = 0\nwhere t is the root of\n  t^3 - 2\nbetween "),
        ("cos(t)^3 = 1/2; sin(t) > 0", "where t1 is the root of"),
    ] {
        let text = exact(&[], problem);
        assert!(text.contains(words), "{text}");
    }
    let latex = exact(&["--format", "latex"], "x^2 = x + 1; x > 0");
    assert!(latex.contains("x - \\frac{1 + \\sqrt{5}}{2}"), "{latex}");
}

#[test]
fn singular_finds_the_equation_in_each_exact_ideal() {
    let script = exact(&["--format", "singular"], MIXED);
    let equation = MIXED.lines().nth(1).unwrap();
    let rings = script.split("ring ").skip(1).map(|block| {
        let ideal = block.split("ideal ").nth(1).unwrap().split(' ').next().unwrap();
        format!("ring {block}\nreduce({equation}, std({ideal})), dim(std({ideal}));\n")
    });
    let singular = start("Singular", &["-q"]).expect("Singular is missing: `make packages` installs it");
    assert_eq!(
        feed(singular, &(rings.collect::<String>() + "quit;\n")).stdout,
        "0 1\n0 1\n0 0\n",
        "{script}"
    );
}

#[test]
fn over_q_irrational_points_have_a_certificate() {
    let problem = "(x^2 - 2)^2 + (y^3 - x)^2";
    let outcome = run(&["--json", "--over", "Q", "--certificate", "-e", problem], "");
    assert_eq!(
        (&outcome.json()["basis"], &outcome.json()["over"]),
        (&json!(["x^2 - 2", "y^3 - x"]), &json!("Q"))
    );
    run(&["verify", "-e", problem, "-"], &outcome.success()).success();
    assert!(
        run(&["--over", "Q", "-e", problem], "").success().starts_with("a finite set of degree 6, over ℚ\n")
    );
}

#[test]
fn a_number_beyond_doubles_gets_a_type_that_holds_it() {
    for (format, problem, words) in [
        ("julia", "x^3 = 2e1200", "BigFloat(\"1.2599210498948732e400\")"),
        ("julia", "x^3 = 2e-1200", "BigFloat(\"1.2599210498948732e-400\")"),
        ("macaulay2", "x^3 = 2e1200", "RR_64[x];\nJ = sub(ideal(\n  x - 1.2599210498948732p64e400)"),
        ("macaulay2", "x^3 = 2", "RR_53[x]"),
    ] {
        let text = run(&["--format", format, "-e", problem], "").success();
        assert!(text.contains(words), "{text}");
    }
}
