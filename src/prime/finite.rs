//! The real zeros of an ideal that has finitely many complex ones.

use dashu_int::IBig;

use super::rur::{Rur, SPLIT_ZEROS, repeats};
use crate::ideal::{Basis, Finite, RurLayout};
use crate::numeric::exact::{Integers, over_one_denominator, without_content};
use crate::poly::Monomial;
use crate::poly::algebra::{factor, real_roots, sparse};
use crate::run::{Control, Result};

/// Disjoint sets of the ideal's zeros that together hold all the real ones.
///
/// Symmetric systems repeat their coordinates, and then only a linear form with large numbers tells the
/// zeros apart. They split instead, by the factors of each variable's minimal polynomial.
pub(crate) fn real_parts(ideal: &Basis, variables: usize, control: &Control) -> Result<Vec<Rur>> {
    let (mut parts, mut pending) = (Vec::new(), vec![(ideal.clone(), variables)]);
    while let Some((ideal, untried)) = pending.pop() {
        let count = ideal.hilbert(variables, control)?.degree()?;
        let next = (0..untried)
            .rfind(|&i| count >= *SPLIT_ZEROS.start() && ideal.is_standard(&Monomial::variable(i)));
        let values = next.map(|i| repeated_values(&ideal, variables, i, control)).transpose()?.flatten();
        let Some((i, values)) = next.zip(values) else {
            parts.push(Rur::new(&ideal, variables, control)?);
            continue;
        };
        for factor in factor(&values, control)? {
            if !real_roots(&factor, control)?.is_empty() {
                pending.push((ideal.with(&[sparse(&factor, i, &Integers).to_rational()], control)?, i));
            }
        }
    }
    Ok(parts)
}

/// The square-free polynomial of a variable's values, if they are few beside the zeros.
fn repeated_values(
    ideal: &Basis,
    variables: usize,
    variable: usize,
    control: &Control,
) -> Result<Option<Vec<IBig>>> {
    let layout = RurLayout { variables, coordinates: 0, parameter: Some(variable) };
    let Some(zeros) = Finite::new(ideal.elements(), layout, control)?.finite() else { return Ok(None) };
    let image = zeros.image(control)?;
    if !repeats(&image, &zeros) {
        return Ok(None);
    }
    Ok(Some(without_content(over_one_denominator(&zeros.lift(image, 0, control)?).0)))
}
