//! `decide`, with and without a claim.

use std::time::Duration;

use realradical::{Cause, Options, Verdict, decide, decide_claim};

use crate::parse;

fn judge(problem: &str, claim: &str) -> Verdict {
    decide_claim(&parse(problem), claim, &Options::default()).unwrap()
}

#[test]
fn true_claims_hold() {
    for (problem, claim, warning) in [
        ("a > 0, b > 0", "a/b + b/a >= 2", None),
        ("a >= 0, b >= 0", "(a + b)/2 >= sqrt(a*b)", None),
        ("x > 0", "abs(x + y) <= x + abs(y)", None),
        ("x^2 + y^2 = 0", "x + y", None),
        ("sin(t) > 0", "0 < t < pi", None),
        ("x < 4", "sqrt(x) < 2", Some("not judged")),
        ("x >= 0", "x/x = 1", Some("not judged")),
        ("x^2 < 0", "x = 7", Some("no solution")),
    ] {
        let verdict = judge(problem, claim);
        assert_eq!(
            (verdict.holds, verdict.satisfiable, &verdict.point),
            (Some(true), Some(false), &None),
            "{claim}"
        );
        assert_eq!(verdict.warnings.len(), usize::from(warning.is_some()), "{claim}");
        assert!(warning.is_none_or(|words| verdict.warnings[0].contains(words)), "{claim}");
    }
}

#[test]
fn a_counterexample_is_rational_where_one_is_near() {
    let verdict = judge("x^2 + y^2 = 1", "x + y <= 1");
    let (point, variables) = (verdict.point.unwrap(), verdict.variables);
    let sign = |text| variables.parse(text).unwrap().evaluate(&point).unwrap().cmp(&0.into());
    assert!(
        verdict.holds == Some(false)
            && verdict.exact
            && sign("x^2 + y^2 - 1").is_eq()
            && sign("x + y - 1").is_gt()
    );

    let verdict = judge("x^2 = 2", "x > 0");
    assert!(!verdict.exact && verdict.point.unwrap()[0] == "-1.414213562373095".parse().unwrap());
}

#[test]
fn a_rounded_point_keeps_its_strict_inequalities() {
    let verdict = decide(&parse("x^2 = 2, x > 1.414213562373095048801688724"), &Options::default()).unwrap();
    assert!(verdict.point.unwrap()[0] > "1.414213562373095048801688724".parse().unwrap());
}

#[test]
fn a_limit_gives_no_verdict() {
    let verdict = decide(&parse("x = 1 or x = 2"), &Options::default().time_limit(Duration::ZERO)).unwrap();
    assert_eq!((verdict.satisfiable, verdict.cause), (None, Some(Cause::TimeLimit)));
    assert!(verdict.to_json().contains(r#""status":"undecided""#));
}
