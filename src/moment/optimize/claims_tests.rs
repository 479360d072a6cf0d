//! What a result says of itself: excluded points, proofs and warnings.

use super::{Solution, Termination, minimize};
use crate::poly::Problem;
use crate::run::Options;

fn solve(objective: &str, constraints: &str, order: usize) -> Solution {
    let problem = Problem::parse(constraints).unwrap();
    minimize(&problem.variables().parse(objective).unwrap(), &problem, order, &Options::default()).unwrap()
}

#[test]
fn an_excluded_point_is_never_given() {
    for (objective, constraints, order, value) in [
        ("x", "x^2 = 1; x > -1", 1, -1.0),
        ("x", "x^2 <= 1; x != -1", 1, -1.0),
        ("x", "1/x >= 1", 1, 0.0),
        ("(x - 1/3)^2", "x != 1/3", 1, 0.0),
        ("(x - 1/3)^6", "x != 1/3", 3, 0.0),
        ("x", "x > 0; x^2 > 2; x < 2", 3, 2f64.sqrt()),
        ("x", "x > sqrt(2)", 2, 2f64.sqrt()),
        // The minimizer is allowed, but its nearest double is not.
        ("(x - 10^9 - 1/10^9)^2", "x > 10^9", 1, 0.0),
    ] {
        let solution = solve(objective, constraints, order);
        assert!(
            solution.measure.is_empty() && (solution.value - value).abs() < 1e-7,
            "{constraints}: {solution:?}"
        );
        assert!(solution.warnings.iter().any(|warning| warning.contains("closed set")), "{constraints}");
    }
}

#[test]
fn the_allowed_minimizers_stay() {
    let inner = solve("(x - 1/10^6)^2 + (y - 2)^2", "x > 0; y/x >= 1; y != 1", 2);
    assert_eq!((&inner.measure[0].point[..], inner.warnings.len()), (&[1e-6, 2.0][..], 0));

    let one = solve("(x^2 - 1)^2", "x != 1", 3);
    assert_eq!((one.measure.len(), &one.measure[0].point[..], one.measure[0].weight), (1, &[-1.0][..], 1.0));
    assert_eq!(one.series.unwrap().moment(&[1]), Ok(-1.0));
    assert!(one.warnings[0].contains("1 of 2 points"));
}

#[test]
fn a_value_says_what_it_rests_on() {
    let exact = solve("3*x + 4*y", "x^2 + y^2 <= 25", 1);
    assert_eq!((exact.value, exact.proved, exact.bound, exact.warnings.len()), (-25.0, true, -25.0, 0));

    let (irrational, root) = (solve("x + y", "x^2 + y^2 <= 1", 1), 2f64.sqrt());
    assert!(!irrational.proved && irrational.warnings.is_empty());
    assert!((-root - 1e-7..-root).contains(&irrational.bound));

    // The zeros at infinity are irrational, so no exact reduction leaves the dual an interior.
    let guessed = solve("(x^3 - 2*y^3)^2 + (x - 1)^2", "variables: x y", 3);
    assert_eq!(
        (guessed.status, guessed.proved, guessed.bound),
        (Termination::Optimal, false, f64::NEG_INFINITY)
    );
    assert!(guessed.warnings[0].contains("not proved"));

    let empty = solve("x", "x^2 + y^2 <= -1", 1);
    assert_eq!((empty.status, empty.proved, empty.bound), (Termination::Infeasible, true, f64::INFINITY));
}

#[test]
fn a_slight_descent_gets_no_bound() {
    assert_eq!(solve("(x - y)^2 - x^2/10^31", "variables: x y", 1).status, Termination::Unbounded);
    let slighter = solve("(x - y)^2 - x^2/10^200", "variables: x y", 1);
    assert!(!slighter.proved && slighter.bound == f64::NEG_INFINITY);
    assert!(slighter.status != Termination::Optimal || slighter.warnings[0].contains("not proved"));
}
