//! The part of an ideal that projects onto its free variables: its contraction from their field of fractions.
//!
//! It is the saturation by the leading coefficients of a basis over that field (Gianni, Trager and Zacharias, 1988).

use super::fibre::{Fibre, dependent};
use crate::ideal::{Basis, Learned};
use crate::numeric::exact::{Modular, PRIME_BITS};
use crate::poly::Poly;
use crate::poly::algebra::factors;
use crate::run::{Control, Error, Result};

/// For an ideal whose part in the fibre is one orbit of `count` simple points, the prime through them. `None` if
/// the ideal has other points there.
pub(super) fn contraction(
    mut ideal: Basis,
    fibre: &Fibre,
    count: usize,
    control: &Control,
) -> Result<Option<Basis>> {
    let dependent = dependent(&fibre.free, fibre.variables);
    // With no free variable in a leading monomial, the quotient is a free module over them and has no torsion.
    if ideal.leads().iter().all(|lead| lead.powers().all(|(i, _)| dependent.contains(&i))) {
        return Ok((fibre.length_on(ideal.elements(), control)? == count).then_some(ideal));
    }
    let denominators = Learned::polynomials(control, |tracer| {
        ideal.image(tracer, control)?.denominators_in(&dependent, tracer, control)
    })?;
    // Where none vanishes, a fibre has as many points as the generic one, and is irreducible only if that is.
    if denominators.iter().any(|h| fibre.value(h).is_zero()) {
        return Err(Error::inconclusive("a fibre was not generic"));
    }
    if fibre.length_on(ideal.elements(), control)? != count {
        return Ok(None);
    }
    let field = Modular::random_of(PRIME_BITS, &mut control.generator());
    let image = |ideal: &Basis| ideal.modulo(&field).ok_or_else(Error::unlucky_prime);
    for h in distinct_factors(denominators, control)? {
        if image(&ideal)?.has_zero_divisor(
            &h.primitive().to_rational().modulo(&field).unwrap_or_default(),
            &field,
            control,
        )? {
            ideal = ideal.saturate(&h, control)?;
        }
    }
    Ok(Some(ideal))
}

/// The simplest first.
fn distinct_factors(mut polynomials: Vec<Poly>, control: &Control) -> Result<Vec<Poly>> {
    polynomials.sort_by_key(|p| (p.degree(), p.len()));
    polynomials.dedup();
    let mut distinct = Vec::new();
    for p in polynomials.iter().filter(|p| p.degree() > 0) {
        for factor in factors(p, control)? {
            if !distinct.contains(&factor) {
                distinct.push(factor);
            }
        }
    }
    distinct.sort_by_key(|p| (p.degree(), p.len()));
    Ok(distinct)
}
