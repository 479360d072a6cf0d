use dashu_ratio::RBig;
use proptest::prelude::*;

use super::conjunction;
use crate::poly::Poly;
use crate::poly::samples::{polynomial, seeded};
use crate::poly::{Condition, Signs};
use crate::run::Control;
use crate::sign::orthant::Orthant;
use crate::sign::{Conjunction, Decision, Reach, Satisfiability, branch_and_bound};

/// The verdict of each method that ends within some work.
fn verdicts(conjunction: &Conjunction, work: u64) -> [Option<Satisfiability>; 3] {
    let control = &Control::default();
    let by = |reach| control.within(work, || Decision { reach, control }.decide(conjunction)).unwrap();
    [
        by(Reach::Quadratic),
        by(Reach::Monotone),
        control.within(work / 10, || branch_and_bound(conjunction, control)).unwrap(),
    ]
}

#[test]
fn substitution_and_cells_refute_and_solve() {
    for (constraints, empty) in [
        ("x^2 + y^2 < 1, x + y > 1.4142", false),
        ("x^2 + y^2 < 1, x + y > 1.4143", true),
        ("x^2 + y^2 < 2, x*y > 1", true),
        ("x^3 + y^3 + z^3 < 3*x*y*z, x > 0, y > 0, z > 0", true),
        ("x^3 + y^3 + z^3 < 3.001*x*y*z, x > 0, y > 0, z > 0, x != y", false),
        ("x*z >= w, y*w >= x*z*y + 1, y > 0", true),
        ("x^2 + y^2 = 1, x + y = z, z^2 > 2", true),
        ("x*y = z, x*w = 1, z*w != y", true),
        ("(x - 1e9)^2 + (y - x)^2 < 1e-30", false),
    ] {
        let conjunction = conjunction(constraints);
        for verdict in &verdicts(&conjunction, 2_000_000_000)[..2] {
            match verdict {
                Some(Satisfiability::Empty) => assert!(empty, "{constraints}"),
                Some(Satisfiability::Point(point)) => {
                    assert!(!empty && conjunction.holds_at(point), "{constraints}")
                }
                other => panic!("{constraints}: {other:?}"),
            }
        }
    }
}

#[test]
fn branching_refutes_what_propagation_cannot() {
    let bounded = |f: &str| conjunction(&format!("1 <= x, x <= 3, 1 <= y, y <= 3, 1 <= z, z <= 3, {f}"));
    let decide = |f: &str| branch_and_bound(&bounded(f), &Control::default()).unwrap();
    assert_eq!(decide("x^2*y + y^2*z + z^2*x <= 2.9*x*y*z"), Satisfiability::Empty);
    assert_ne!(decide("x^2*y + y^2*z + z^2*x <= 3*x*y*z"), Satisfiability::Empty);
    assert_ne!(decide("x^2*y + y^2*z + z^2*x = 4*x*y*z"), Satisfiability::Empty);
}

#[test]
fn logarithmic_descent_reaches_badly_scaled_and_distant_points() {
    for constraints in [
        "1e9*x*y = 1e-7*z, 1e-5*z*w = 3e4*x, x + z = 1e-12, x > 0, y > 0, z > 0, w > 0",
        "x^4*y + 1e6*x^2*y^2 + 1e9*z^2 + 1e12 < x^3*y^3*z, x > 0, y > 0, z > 0",
        "x*y < -1e20, x > 0, x < 1e-10, z*y > 1",
    ] {
        let (control, conjunction) = (Control::default(), conjunction(constraints));
        let (mut orthant, mut generator) =
            (Orthant::new(&conjunction, 4, &control).unwrap(), control.generator());
        let point =
            (0..4).find_map(|k| orthant.run(k, &[], &mut generator, &control).unwrap()).expect(constraints);
        let point: Vec<RBig> = point.into_iter().map(|x| RBig::try_from(x).unwrap()).collect();
        for condition in conjunction.conditions() {
            let terms =
                condition.polynomial.terms().iter().map(|term| Poly::sum([term.clone()]).evaluate(&point));
            let share = (condition.polynomial.evaluate(&point) / terms.max().unwrap()).to_f64().value();
            assert!(
                condition.holds_at(&point) || condition.signs == Signs::ZERO && share.abs() < 1e-9,
                "{constraints}"
            );
        }
    }
}

/// Conditions that hold at an integer point, many of them with equality.
fn planted(strict: bool) -> impl Strategy<Value = Conjunction> {
    let condition = (polynomial(3, 2, 4), -1i64..2, 0..3usize);
    (prop::collection::vec(-2i64..3, 3), prop::collection::vec(condition, 2..7)).prop_map(
        move |(point, conditions)| {
            let point: Vec<RBig> = point.into_iter().map(RBig::from).collect();
            let through = |(p, value, slack): (Poly, i64, usize)| {
                let value = RBig::from(if strict && value == 0 { 1 } else { value });
                let wider =
                    if strict { [Signs::NONE; 3] } else { [Signs::NONE, Signs::ZERO, Signs::POSITIVE] };
                Condition::new(
                    &(&p + &Poly::constant(&value - p.evaluate(&point))),
                    Signs::of(&value) | wider[slack],
                )
            };
            Conjunction::new(3, conditions.into_iter().map(through))
        },
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_planted_solution_is_never_refuted(conjunction in planted(false)) {
        for verdict in verdicts(&conjunction, 20_000_000) {
            prop_assert_ne!(verdict, Some(Satisfiability::Empty));
        }
    }

    #[test]
    fn a_solution_on_the_faces_of_a_box_is_never_refuted(mut planted in planted(false)) {
        for bound in conjunction("x >= -2, x <= 2, y >= -2, y <= 2, z >= -2, z <= 2").conditions() {
            planted.require(bound.clone());
        }
        prop_assert_ne!(branch_and_bound(&planted, &Control::default()).unwrap(), Satisfiability::Empty);
    }

    #[test]
    fn strict_inequalities_get_a_solution(conjunction in planted(true)) {
        for verdict in verdicts(&conjunction, 100_000_000)[..2].iter().flatten() {
            prop_assert!(matches!(verdict, Satisfiability::Point(point) if conjunction.holds_at(point)), "{verdict:?}");
        }
    }
}
