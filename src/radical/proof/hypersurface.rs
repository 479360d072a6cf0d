//! A common factor of the facts that the answer lacks.
//!
//! Its real zeros in the set are thin, so it usually divides a sum of squares σ, and a search in the factor
//! alone is small. For each fact c · factor, the sum of squares c²σ is then in the ideal.

use crate::ideal::Basis;
use crate::moment::face::{SosOutcome, SosProblem, WeightedSquare};
use crate::poly::Poly;
use crate::poly::algebra::{gcd, quotient, square_free_part};
use crate::run::{Control, Result};

/// The least order, and one more for the quadratic multiplier that Motzkin's form and its like need.
const ORDERS: usize = 2;

/// Sums of squares in the ideal of the basis, one for each of its elements, or none.
pub(super) fn identities(
    program: &SosProblem,
    basis: &Basis,
    answer: &Basis,
    control: &Control,
) -> Result<Vec<Vec<WeightedSquare>>> {
    let Some((first, others)) = basis.elements().split_first() else { return Ok(Vec::new()) };
    let common = square_free_part(&common_factor(first, others, control)?, control)?;
    let factor = quotient(&common, &common_factor(&common, answer.elements(), control)?, control)?.monic();
    if factor.degree() == 0 || factor.degree() == first.degree() {
        return Ok(Vec::new());
    }
    let (program, alone) =
        (SosProblem { within: None, ..*program }, Basis::from_reduced(vec![factor.clone()]));
    for order in (factor.degree().div_ceil(2)..).take(ORDERS) {
        if let SosOutcome::Found(identity) = program.solve(&alone, order, control)? {
            let terms = identity.terms(control)?;
            let multiple = |f: &Poly| {
                let cofactor = quotient(f, &factor, control)?;
                let times = |term: &WeightedSquare| {
                    Ok(WeightedSquare {
                        polynomial: term.polynomial.try_mul(&cofactor, control)?,
                        ..term.clone()
                    })
                };
                terms.iter().map(times).collect()
            };
            return basis.elements().iter().map(multiple).collect();
        }
    }
    Ok(Vec::new())
}

fn common_factor(first: &Poly, others: &[Poly], control: &Control) -> Result<Poly> {
    let narrow = |common: Poly, f| if common.degree() == 0 { Ok(common) } else { gcd(&common, f, control) };
    others.iter().try_fold(first.clone(), narrow)
}
