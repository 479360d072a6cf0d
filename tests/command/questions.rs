//! `decide`, projections, and a file together with `-e`.

use serde_json::json;

use crate::run;

#[test]
fn the_first_line_answers_smtlib() {
    let script = |relation| format!("(declare-const x Real) (assert (or ({relation} (* x x) 0) false))");
    for (relation, limit, status, line) in
        [(">", "9", 0, "sat"), ("<", "9", 0, "unsat"), (">", "0", 3, "unknown")]
    {
        let outcome = run(&["decide", "--time-limit", limit, "-"], &script(relation));
        assert_eq!((outcome.status, outcome.stdout.lines().next()), (Some(status), Some(line)));
    }
}

#[test]
fn a_claim_needs_no_problem_and_its_faults_have_their_place() {
    let verdict = run(&["decide", "--json", "--claim", "x^2 > 0"], "").json();
    assert_eq!((&verdict["holds"], &verdict["sample"]), (&json!(false), &json!(["0"])));
    let outcome = run(&["decide", "-e", "x > 0", "--claim", "x = 1 or 2"], "");
    assert!(outcome.status == Some(2) && outcome.stderr.contains("--claim: line 1, column 11"));
}

#[test]
fn a_file_is_joined_with_constraints_and_projected() {
    let arguments = ["solve", "--json", "-", "-e", "a[1,2] = r*t", "--keep", "a[1,2], x"];
    let result = run(&arguments, "let r = 2\nx = t^2").json();
    assert_eq!(
        (&result["variables"], &result["basis"]),
        (&json!(["a[1,2]", "x"]), &json!(["a[1,2]^2 - 4*x"]))
    );
}
