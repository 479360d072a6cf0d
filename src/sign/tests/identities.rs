use super::system;
use crate::poly::Poly;
use crate::poly::samples::{poly, polys};
use crate::run::Control;
use crate::sign::{Products, Squares};

#[test]
fn products_that_vanish_are_found_with_their_identity() {
    for (constraints, growths, vanishing) in [
        ("x + y >= 2, x <= 1, y <= 1", 0, "1 - x"),
        ("1e9*x*y - 1e-6*z, 2e-6*z - 1e9*x*y + 3*w, x >= 0, y >= 0, z >= 0, w >= 0", 0, "w"),
        ("x >= y, z >= w, x*z + y*w + 1 <= x*w + y*z", 1, "1"),
    ] {
        let (system, control) = (system(constraints), Control::default());
        let mut stock = Products::new(&system, &control).unwrap();
        (0..growths).for_each(|_| assert_eq!(stock.grow(&control), Ok(true)));
        let identity = stock.identity(&control).unwrap().expect(constraints);
        let (mut sum, mut zeros) = (Poly::zero(), Vec::new());
        for (weight, product) in &identity.products {
            zeros.push(product.zeros(&system.inequalities(), &control).unwrap());
            sum = &sum + &(&zeros[zeros.len() - 1] * &product.root).scale(weight);
        }
        for (k, multiplier) in &identity.multipliers {
            sum = &sum - &(multiplier * &system.equations[*k]);
        }
        assert!(sum.is_zero() && zeros.contains(&poly(vanishing)), "{constraints}");
    }
}

#[test]
fn a_gap_below_the_solvers_tolerance_gives_no_identity() {
    let (system, control) = (system("x + y >= 2 - 1e-30, x <= 1, y <= 1"), Control::default());
    assert!(Products::new(&system, &control).unwrap().identity(&control).unwrap().is_none());
}

#[test]
fn only_squares_with_one_sign_are_a_sum_of_squares() {
    let roots = |summands: &str| {
        let squares = Squares::new(&polys(summands), &Control::default()).unwrap();
        squares.map(|squares| squares.terms.into_iter().map(|(_, root)| root).collect::<Vec<_>>())
    };
    assert_eq!(roots("-3*(y - x^2)^2, -z^2*(x - 1)^4, -2"), Some(polys("x^2 - y, z*(x - 1)^2, 1")));
    for summands in ["(x - y)^2, -z^2", "(x - y)^2, z", "x^2 + 2*x*y", "(x - y)^3", "x^2 + 2*x + 2"] {
        assert_eq!(roots(summands), None, "{summands}");
    }
}
