//! The sizes of a polynomial's coefficients and of its roots, in bits.

use dashu_base::{Abs, EstimatedLog2};
use dashu_ratio::RBig;

use crate::numeric::power_of_two;
use crate::poly::{Monomial, Poly};

pub(super) fn without_constant(p: &Poly) -> Poly {
    Poly::from_distinct(p.terms().iter().filter(|(m, _)| !m.is_one()).cloned().collect())
}

/// The polynomial with the absolute values of the coefficients.
pub(super) fn absolute(p: &Poly) -> Poly {
    Poly::from_distinct(p.terms().iter().map(|(m, c)| (m.clone(), c.clone().abs())).collect())
}

/// The power of two nearest to the largest of some numbers; 1 if they are all zero.
pub(super) fn magnitude<'a>(numbers: impl Iterator<Item = &'a RBig>) -> RBig {
    power_of_two(numbers.filter(|c| !c.is_zero()).map(bits).max().unwrap_or(0))
}

pub(super) fn bits(c: &RBig) -> isize {
    debug_assert!(!c.is_zero(), "zero has no logarithm");
    c.log2_est().round() as isize
}

/// The multiple by a power of two whose largest coefficient is near one.
pub(super) fn normalised(p: &Poly) -> Poly {
    p.scale(&(RBig::ONE / magnitude(p.coefficients())))
}

/// The bits between the largest coefficient and the smallest.
pub(super) fn span(p: &Poly) -> isize {
    let all = || p.coefficients().map(bits);
    all().max().unwrap_or(0) - all().min().unwrap_or(0)
}

/// The bits of the radius beyond which the highest of some decreasing terms outweigh each of the others.
pub(super) fn reach<'a>(terms: impl Iterator<Item = &'a (Monomial, RBig)>) -> Option<f64> {
    let terms: Vec<(usize, f64)> = terms.map(|(m, c)| (m.degree(), f64::from(c.log2_est()))).collect();
    let &(top, _) = terms.first()?;
    let (highest, lower) = terms.split_at(terms.partition_point(|&(degree, _)| degree == top));
    let lead = highest.iter().map(|&(_, bits)| bits).reduce(f64::max)?;
    lower.iter().map(|&(degree, bits)| (bits - lead) / (top - degree) as f64).reduce(f64::max)
}

/// For each variable, the largest reach of the polynomials along its axis.
pub(super) fn axis_reaches<'a>(
    variables: usize,
    polynomials: impl Iterator<Item = &'a Poly>,
) -> Vec<Option<f64>> {
    let mut reaches: Vec<Option<f64>> = vec![None; variables];
    for p in polynomials {
        let constant = p.terms().last().filter(|(m, _)| m.is_one());
        let mut powers: Vec<_> = p.terms().iter().filter(|(m, _)| m.powers().len() == 1).collect();
        powers.sort_by_key(|(m, _)| m.width());
        for axis in powers.chunk_by(|a, b| a.0.width() == b.0.width()) {
            let known = &mut reaches[axis[0].0.width() - 1];
            *known =
                known.iter().copied().chain(reach(axis.iter().copied().chain(constant))).reduce(f64::max);
        }
    }
    reaches
}
