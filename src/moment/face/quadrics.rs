//! Order 1 on the side of the squares: the span of the quadrics' Gram matrices.
//!
//! It has an unknown for each quadric, where the moment side has one for nearly each pair of variables.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::cone::{Cone, GramSide};
use super::subspace::integral;
use crate::ideal::Basis;
use crate::moment::relaxation::{Multiplier, multipliers};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};
use crate::sdp::Entry;

/// The Gram matrices G and numbers λ ≥ 0 for which, modulo the linear equations, G + Σ λ · multiplier is a
/// combination of the quadrics. Generators of higher degree take no part.
pub(super) fn cone(
    variables: usize,
    generators: &[Poly],
    inequalities: &[Poly],
    factors: usize,
    control: &Control,
) -> Result<(Cone, Vec<Multiplier>)> {
    // A multiplier in the span of the quadrics must be left out, or it would be found again and again.
    let interreduced = |generators: &[Poly]| {
        let low: Vec<Poly> = generators.iter().filter(|f| f.degree() <= 2).cloned().collect();
        Basis::new(&low, Some(2), control)
    };
    let span = if inequalities.is_empty() { None } else { Some(interreduced(generators)?) };
    let generators = span.as_ref().map_or(generators, Basis::elements);
    let linear: Vec<Poly> = generators.iter().filter(|f| f.degree() <= 1).cloned().collect();
    let linear = Basis::new(&linear, None, control)?;
    let mut reducer = linear.reducer();
    let multipliers =
        multipliers(inequalities, factors, 2, &mut span.as_ref().unwrap_or(&linear).reducer(), control)?;
    let mut monomials = linear.standard_monomials(variables, 1);
    monomials.reverse();
    control.reserve(100.0 * (monomials.len() as f64).powi(2), "the relaxation")?;

    let mut matrices = Vec::new();
    for quadric in generators.iter().filter(|f| f.degree() == 2) {
        control.spend(cost::terms(2 * quadric.len()))?;
        let quadric =
            if linear.elements().is_empty() { quadric } else { &reducer.normal_form(quadric, control)? };
        matrices.push(twice_gram(quadric, &integral(quadric.coefficients()), &monomials));
    }
    let mut rows = vec![monomials.iter().cloned().map(Poly::monomial).collect()];
    for (block, Multiplier { polynomial, .. }) in multipliers.iter().enumerate().skip(1) {
        let values = integral(polynomial.coefficients().chain([&RBig::NEG_ONE]));
        let mut matrix = twice_gram(polynomial, &values, &monomials);
        matrix.push(Entry { block, row: 0, column: 0, value: &values[polynomial.len()] << 1 });
        matrices.push(matrix);
        rows.push(vec![Poly::one()]);
    }
    Ok((Cone::new(GramSide::Span, rows, matrices.into_iter()), multipliers))
}

/// Twice the Gram matrix, in block 0, of a quadric with these coefficients in place of its own.
fn twice_gram(quadric: &Poly, coefficients: &[IBig], rows: &[Monomial]) -> Vec<Entry<IBig>> {
    let number = |row: &Monomial| rows.partition_point(|m| m > row);
    let entry = |(m, c): (&Monomial, &IBig)| {
        let first = m.powers().next().map_or_else(Monomial::one, |(i, _)| Monomial::variable(i));
        let (row, column) = (number(&first), number(&m.without(&first)));
        Entry { block: 0, row, column, value: c << usize::from(row == column) }
    };
    quadric.monomials().zip(coefficients).map(entry).collect()
}
