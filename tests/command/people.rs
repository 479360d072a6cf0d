//! What is printed for people and for spreadsheets.

use realradical::RealRadical;
use serde_json::json;

use crate::run;

const GRID: &str = "x^3 = x; y^3 = y; z^3 = z; w^3 = w";

#[test]
fn the_first_line_is_the_answer() {
    for (problem, answer) in [
        ("x^2 + 1", "no real solution"),
        ("x^2 + y^2", "1 real point"),
        ("x^2 = 2; y^2 = 3", "4 real points"),
        ("(y - x^3)*((x^2 - 4)^2 + y^2)", "a curve of degree 3 and 2 points"),
        ("x*y*(x^2 + y^2 - 1)*(y - x^3)", "2 curves of degrees 3 and 2 and 2 lines"),
        ("z*(x^2 + y^2 - z)", "a surface of degree 2 and a plane"),
        ("a*b = c*d", "a component of dimension 3 and degree 2"),
        ("x*y > 1", "a set with interior, of dimension 2"),
    ] {
        assert_eq!(run(&["-e", problem], "").success().lines().next(), Some(answer));
    }
}

#[test]
fn a_finite_set_is_one_table_that_is_cut_short() {
    let rows =
        |text: &str| text.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit())).count() - 1;
    let (short, whole) = (run(&["-e", GRID], "").success(), run(&["--all", "-e", GRID], "").success());
    assert!(short.contains("61 more points (--all") && !whole.contains("more"), "{short}");
    assert_eq!((rows(&short), rows(&whole)), (20, 81));
}

#[test]
fn a_huge_partial_basis_is_summed_up() {
    let long = (0..2000).map(|i| format!("{}*x^{i}", 7 + i)).collect::<Vec<_>>().join(" + ");
    let line = json!({"dimension": 1, "degree": 1, "equations": ["x"], "point": [0, 1]});
    let stored = json!({"status": "undecided", "reason": "the time is up", "variables": ["x", "y"], "exact": true,
        "basis": ["x*y", long, long], "components": [], "partial": [line]});
    let result = RealRadical::from_json(&stored.to_string()).unwrap();
    let text = result.to_string();
    assert!(text.starts_with("undecided: the time is up\n") && text.len() < 1000, "{text}");
    assert!(
        text.contains("components: a line") && text.contains("2 more polynomials with 4000 terms"),
        "{text}"
    );
    assert!(format!("{result:#}").len() > 2 * long.len());
    assert_eq!(RealRadical::from_json(&result.to_json()), Ok(result));
}

#[test]
fn without_a_basis_the_components_are_the_same() {
    let file = "examples/two-lines-and-point.txt";
    let (with, without) =
        (run(&["--json", file], "").json(), run(&["--json", "--no-basis", file], "").json());
    assert_eq!((&without["basis"], &without["components"]), (&json!(null), &with["components"]));
    assert!(!run(&["--no-basis", file], "").success().contains("Basis"));
    assert!(
        run(&["--no-basis", "--format", "singular", file], "").success().contains("ideal P3 =\n  z - 1,")
    );
}

#[test]
fn csv_has_a_row_for_each_point() {
    assert_eq!(
        run(&["--format", "csv", "-e", "4a[1,2] = 1; y = -1e30"], "").success(),
        "\"a[1,2]\",y\n0.25,-1.0e30\n"
    );
    let problem = "x*((x - 2)^2 + y^2) = 0";
    let outcome = run(&["--format", "csv", "-e", problem], "");
    assert!(outcome.stdout == "x,y\n2.0,0.0\n" && outcome.stderr.contains("--samples"));
    let samples = run(&["--format", "csv", "--samples", "5", "-e", problem], "").success();
    assert!(samples.starts_with("x,y,component\n") && samples.ends_with("\n2.0,0.0,2\n"), "{samples}");
    assert_eq!(samples.lines().count(), 7);
}

#[test]
fn a_warning_goes_to_standard_error_and_into_the_json() {
    let outcome = run(&["--json", "-"], "e1 = x^2 + y^2 - 5\ne2 = x*y - 2");
    assert!(outcome.stderr.starts_with("warning: standard input: line 1: "), "{}", outcome.stderr);
    let result = RealRadical::from_json(&outcome.success()).unwrap();
    assert_eq!((result.warnings.len(), result.components[0].dimension), (1, 2));
}

#[test]
fn verify_takes_constraints() {
    let problem = ["-e", "x^2/(1 + y^2) + y^2 = 0", "-e", "-x <= 1"];
    let result = run(&[&["--json", "--certificate"], &problem[..]].concat(), "").success();
    assert!(run(&[&["verify"], &problem[..], &["-"]].concat(), &result).success().contains("holds"));
    assert_eq!(run(&["verify", "-e", "x^2 = y^2", "-"], &result).status, Some(2));
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    for (line, cause) in [
        ("-e x --order 2", "--method paper"),
        ("-e x --method paper --exact", "floating point"),
        ("-e x --method paper --threshold 2", "between 0 and 1"),
        ("-e x --no-basis --certificate", "cannot be used"),
        ("-e x --over Q --format csv", "--over Q"),
        ("-e x --samples 3 --format julia", "cannot be used"),
        ("verify examples/circle.txt", "required"),
    ] {
        let outcome = run(&line.split(' ').collect::<Vec<_>>(), "");
        assert!(outcome.status == Some(2) && outcome.stderr.contains(cause), "{line}: {}", outcome.stderr);
    }
}

#[test]
fn equations_are_printed_once_and_a_table_stands_alone() {
    let circle = run(&["examples/circle.txt"], "").success();
    assert_eq!(circle.matches("x^2 + y^2 - 1").count(), 1, "{circle}");
    assert!(!run(&["-e", "x^2 = 4"], "").success().contains("x^2 - 4"));
    assert!(run(&["--all", "-e", "x^2 = 4"], "").success().contains("x^2 - 4"));
}

#[test]
fn a_wide_table_fits_a_terminal_and_keeps_every_cell() {
    for (signs, points) in [("a > 0; b > 0; c > 0", 1), ("", 8)] {
        let problem = format!("a^2 = 2; b^2 = 3; c^2 = 5; u = a*b; v = a*c; w = b*c; {signs}");
        let text = run(&["--no-basis", "-e", &problem], "").success();
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        for root in ["1.414213562373095", "2.2360679774997897", "3.8729833462074169"] {
            assert_eq!(text.matches(root).count(), points, "{text}");
        }
    }
}

#[test]
fn an_angle_is_rounded_once() {
    // The angle is 57.42°, and that of the rounded point (0.538, 0.843) is 57.45°.
    let text = run(&["--digits", "3", "-e", "cos(t) = 0.53849; sin(t) > 0"], "").success();
    assert!(text.contains(" 57.4 "), "{text}");
}

#[test]
fn verify_does_not_vouch_for_the_inequalities() {
    let result = run(&["--json", "--certificate", "-e", "x^2 = 1"], "").success();
    let text = run(&["verify", "-e", "x^2 = 1; x > 5", "-"], &result).success();
    assert!(text.contains("Not checked: that the zeros of the basis meet the inequalities"), "{text}");
    assert!(!text.contains("added"), "{text}");
}

#[test]
fn stored_points_give_the_nearest_doubles_and_the_same_angles() {
    for n in [2, 3, 5, 6, 7, 8, 10, 11] {
        let json = run(&["--json", "-e", &format!("x^2 = {n}; x > 0")], "").success();
        let coordinate = json.split(r#""point":["#).nth(1).unwrap().split(']').next().unwrap();
        assert_eq!(coordinate.parse(), Ok(f64::from(n).sqrt()), "{json}");
        assert_eq!(RealRadical::from_json(&json).unwrap().to_json(), json.trim_end());
    }
    let json = run(&["--json", "--digits", "3", "-e", "cos(t) = 0.53849; sin(t) > 0"], "").success();
    assert!(RealRadical::from_json(&json).unwrap().to_string().contains(" 57.4 "), "{json}");
}
