use dashu_ratio::RBig;

use super::CertifiedZeros;
use crate::homotopy::Enclosures;
use crate::numeric::Disc;
use crate::poly::{Poly, Problem};
use crate::run::Control;

fn find(text: &str) -> Option<CertifiedZeros> {
    let system = Problem::parse(&text.replace(';', "\n")).unwrap().rational_system().unwrap();
    CertifiedZeros::find(&system.equations, system.variables, 0, &Control::default()).unwrap()
}

/// The numbers of real zeros and of all zeros.
fn counts(text: &str) -> Option<(usize, usize)> {
    find(text).map(|zeros| ((0..zeros.count()).filter(|&i| zeros.is_real(i)).count(), zeros.count()))
}

#[test]
fn every_zero_is_found_whether_or_not_paths_diverge() {
    assert_eq!(counts("x^2 + y^2 = 5; x*y = 2"), Some((4, 4)));
    assert_eq!(counts("x^3 = 2; x*y = 1e-9"), Some((1, 3)));
    assert_eq!(counts("x^3*y^3 = 1; x^3*y^4 = 2; x^4*y^4*z = 1"), Some((1, 3)));
    assert_eq!(counts("x*y = 1; x*y = 2"), Some((0, 0)));
}

#[test]
fn zeros_that_are_not_simple_or_not_told_apart_are_refused() {
    assert_eq!(counts("x^2 + y^2 = 1; y = 1"), None);
    assert_eq!(counts("x*y; x*(y - 1)"), None);
    assert_eq!(counts("x^8 = (20000*x - 1)^2"), None);
}

#[test]
fn a_value_is_zero_only_if_it_is_exactly_zero() {
    let (mut zeros, control) = (find("(x^2 - 2)*(x - 3); y*(3*y - x)").unwrap(), Control::default());
    let (x, y) = (Poly::variable(0), Poly::variable(1));
    let exact = &(&x * &x) - &Poly::constant(2.into());
    let near = &exact + &Poly::constant(crate::numeric::power_of_two(-300));
    let mut vanishing = [0; 3];
    let mut rational = Vec::new();
    for i in 0..zeros.count() {
        let values = zeros.values(&[y.clone(), exact.clone(), near.clone()], i, 60, &control).unwrap();
        vanishing
            .iter_mut()
            .zip(&values)
            .for_each(|(sum, value)| *sum += usize::from(!Disc::excludes_zero(value)));
        rational.extend(zeros.rational(i, &control).unwrap());
    }
    rational.sort();
    assert_eq!(vanishing, [3, 4, 0]);
    assert_eq!(rational, [[3, 0], [3, 1]].map(|point| point.map(RBig::from)));
}
