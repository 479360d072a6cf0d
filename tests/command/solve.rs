//! Solving, storing and verifying.

use realradical::{RealRadical, Status};
use serde_json::json;

use crate::{ROOT, run};

#[test]
fn the_examples_of_the_paper_are_solved_and_verified() {
    for (name, basis) in [
        ("singular-locus", json!(["x - z", "z^2 - y"])),
        ("singular-locus-slack", json!(["x - z", "z^2 - y", "y^2 + s^2 + 2*y - 5"])),
        ("whitney-handle", json!(["y", "x"])),
        (
            "two-lines-and-point",
            json!([
                "x*z + y*z - z^2 - x - y + z",
                "y^2 - y",
                "x*y - y*z - x + z",
                "x^2 + 2*y*z - z^2 - x - 2*y + z"
            ]),
        ),
        ("line-and-point", json!(["y + z", "z^2 - 1/2*z", "x*z"])),
        ("two-squares", json!(["y", "x"])),
        ("three-squares", json!(["z", "y", "x"])),
        ("circle", json!(["x^2 + y^2 - 1"])),
    ] {
        let file = format!("examples/{name}.txt");
        let outcome = run(&["--json", "--certificate", &file], "");
        assert_eq!(outcome.json()["basis"], basis, "{name}");
        assert!(run(&["verify", &file, "-"], &outcome.success()).success().contains("holds"));
    }
}

#[test]
fn an_altered_result_is_rejected_with_its_cause() {
    let result = run(&["--json", "--certificate", "examples/two-squares.txt"], "").json();
    for (field, value, cause) in [
        ("basis", json!(["y", "x - 1"]), "does not reach"),
        ("basis", json!(["y"]), "not complete"),
        ("variables", json!(["y", "x"]), "variables"),
        ("certificate", json!(null), "no certificate"),
        ("format", json!(2), "format 2"),
    ] {
        let mut altered = result.clone();
        altered[field] = value;
        let outcome = run(&["verify", "examples/two-squares.txt", "-"], &altered.to_string());
        assert!(outcome.status == Some(2) && outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
}

#[test]
fn a_stored_result_of_format_1_reopens_whole_and_still_holds() {
    let stored = std::fs::read_to_string(format!("{ROOT}/tests/command/format-1.json")).unwrap();
    let result = RealRadical::from_json(&stored).unwrap();
    assert_eq!((result.status, result.components.len()), (Status::Complete, 3));
    assert_eq!(result.to_json(), stored.trim_end());
    run(&["verify", "tests/command/format-1.txt", "tests/command/format-1.json"], "").success();
}

#[test]
fn digits_are_correct_in_the_basis_and_in_the_point() {
    let cube_root = "1.2599210498948731647672106072782283505702514647015";
    let printed = run(&["--json", "--digits", "50", "-e", "x^3 = 2"], "").success();
    assert!(printed.contains(&format!(r#""basis":["x - {cube_root}"],"exact":false"#)), "{printed}");
    assert!(printed.contains(&format!(r#""point":[{cube_root}]"#)), "{printed}");
}

#[test]
fn a_strict_inequality_drops_the_components_on_which_it_fails() {
    let basis = |last| run(&["--json", "-e", "x*(x - y) = 0", "-e", last], "").json()["basis"].clone();
    assert_eq!(basis("x >= 0"), json!(["x^2 - x*y"]));
    for strict in ["x > 0", "-x < 0", "x != 0"] {
        assert_eq!(basis(strict), json!(["x - y"]));
    }
}

#[test]
fn a_problem_may_have_no_variable() {
    for (problem, basis) in [("1 = 0", json!(["1"])), ("1 < 0", json!(["1"])), ("1 > 0", json!([]))] {
        let result = run(&["--json", "--time-limit", "20", "-e", problem], "").json();
        assert_eq!((&result["status"], &result["basis"]), (&json!("complete"), &basis));
    }
}

#[test]
fn a_relaxation_goes_out_and_its_solution_comes_back() {
    let job = ["sdpa", "-e", "x^2 = 4", "--order", "1", "--objective", "3x"];
    assert!(run(&job, "").success().contains("\n1\n1\n2\n3e0\n"));
    let back = run(&[&job[..], &["--solution", "-"]].concat(), "-2.0").json();
    assert_eq!(back["objective"], -6.0);
    assert!((back["atoms"][0]["point"][0].as_f64().unwrap() + 2.0).abs() < 1e-9);
}

#[test]
fn threads_and_explanations_leave_the_result_alone() {
    let file = "examples/singular-locus.txt";
    let (quiet, verbose) = (run(&["--threads", "1", file], ""), run(&["--threads", "3", "-v", file], ""));
    assert!(quiet.stderr.is_empty() && verbose.stderr.lines().count() > 1);
    assert_eq!(quiet.success(), verbose.success());
}

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    for (line, cause) in [
        ("--json", "required"),
        ("missing.txt", "missing.txt"),
        ("-", "empty"),
        ("-e x --keep x --eliminate x", "cannot be used"),
        ("-e x --digits 0", "--digits"),
        ("-e x --time-limit -1", "seconds"),
        ("-e x --time-limit NaN", "seconds"),
        ("-e x --memory-limit 100", "unit"),
        ("-e x --json --format julia", "cannot be used"),
        ("verify - -", "only one"),
        ("verify examples/circle.txt examples/circle.txt", "JSON"),
    ] {
        let outcome = run(&line.split(' ').collect::<Vec<_>>(), "");
        assert!(
            outcome.status == Some(2) && outcome.stdout.is_empty() && outcome.stderr.contains(cause),
            "{line}: {}",
            outcome.stderr
        );
    }
}
