use super::*;
use crate::ideal::Basis;
use crate::poly::System;
use crate::poly::samples::{poly, polys};
use crate::run::Control;

fn decomposition(generators: &str, variables: usize) -> Decomposition {
    let control = Control::default();
    let generators = polys(generators);
    let mut found =
        Decomposition::new(Basis::new(&generators, None, &control).unwrap(), &generators, variables);
    found.complete(&control).unwrap();
    found
}

/// The dimension, the degree and the number of conjugates of each prime.
fn shapes(found: &Decomposition) -> Vec<(usize, usize, usize)> {
    let mut shapes: Vec<_> = found.primes.iter().map(|p| (p.free.len(), p.degree, p.conjugates())).collect();
    shapes.sort();
    shapes
}

#[test]
fn varieties_split_into_their_components() {
    for (generators, expected) in [
        ("y - x^2, z - x^3", vec![(1, 3, 1)]),
        ("x*z, y*z", vec![(1, 1, 1), (2, 1, 1)]),
        ("x^3 - 2*y^3", vec![(2, 1, 3)]),
        ("(x^2 + y^2)^2 - 2*z^2", vec![(2, 2, 2)]),
        ("x^2, x*y", vec![(2, 1, 1)]),
        ("(x^2 + y^2 - 1)^2, (z - x)^3", vec![(1, 2, 1)]),
    ] {
        let found = decomposition(generators, 3);
        assert_eq!(shapes(&found), expected, "{generators}");
    }
}

#[test]
fn an_isolated_point_beside_a_curve_is_kept() {
    let found = decomposition("x*(x - 1), x*(y - 2)", 2);
    assert_eq!(shapes(&found), [(1, 1, 1)]);
    assert_eq!(found.rest.elements(), polys("y - 2, x - 1"));
}

#[test]
fn a_prime_that_is_not_cohen_macaulay_is_recognised() {
    let quartic = decomposition("x*w - y*z, y^3 - x^2*z, z^3 - y*w^2, x*z^2 - y^2*w", 4);
    assert_eq!(shapes(&quartic), [(2, 4, 1)]);
}

#[test]
fn cells_decide_reality_without_a_search() {
    let control = Control::default();
    for (equation, inequalities, variables, real) in [
        ("(x - 1000)^2 + y^2 - 1e-30", "", 2, 1),
        ("x^2 + y^2 + 1e-30", "", 2, 0),
        ("(x^2 + y^2)^2 - 2", "", 2, 1),
        ("x^2 - y^2*z", "-z", 3, 0),
        ("x^2 - y^2*z", "z - 7, 1e-9 - x^2", 3, 1),
        ("x^2 + y^2 + z^2", "", 3, 0),
        ("x*y - 1", "x, -y", 2, 0),
    ] {
        let system = System::new(
            variables,
            Vec::new(),
            polys(inequalities).into_iter().map(crate::poly::Condition::nonnegative).collect(),
        );
        let prime = decomposition(equation, variables).primes.remove(0);
        let mut reality = RealityTest::new(prime, &system, &control).unwrap().unwrap();
        reality.decide(&control).unwrap();
        assert_eq!(reality.proved(), real, "{equation} with {inequalities}");
    }
}

#[test]
fn a_symmetric_system_splits_without_losing_a_real_point() {
    let control = Control::default();
    let generators = polys("(x^2 - 2)*(x^2 + 1), y^3 - y, (z^2 - x)^2");
    let parts = real_parts(&Basis::new(&generators, None, &control).unwrap(), 3, &control).unwrap();
    assert!(parts.len() > 1);
    assert_eq!(parts.iter().map(|points| points.real(&control).unwrap().len()).sum::<usize>(), 6);
}

#[test]
fn points_have_exact_signs_and_rational_subsets() {
    let control = Control::default();
    let ideal = Basis::new(&polys("(x^2 - 2)^2*(x^2 + 1), y - x^2"), None, &control).unwrap();
    let points = Rur::new(&ideal, 2, &control).unwrap();
    let mut roots = points.real(&control).unwrap();
    assert_eq!((points.count(), roots.len()), (4, 2));
    assert_eq!(points.sign(&poly("y - 2"), &mut roots[0], &control).unwrap(), None);
    assert!(points.sign(&poly("y - 2 + 1e-80"), &mut roots[0], &control).unwrap().is_some());
    assert_eq!(points.divisor(&mut roots[..1], &control).unwrap(), None);
    let divisor = points.divisor(&mut roots, &control).unwrap().unwrap();
    assert_eq!(Rur::ideal_of(&[(&points, divisor)], &control).unwrap().elements(), polys("y - 2, x^2 - 2"));
}
