//! Removes from the components the variables that stand for roots of numbers.
//!
//! Each has one value on the whole real set, so the projection is one to one. It may shrink a component's field.

use super::unrounded::are_close;
use crate::ideal::{Basis, eliminate};
use crate::poly::{Poly, System};
use crate::prime::{Decomposition, PrimeIdeal, Rur};
use crate::run::{Control, DOUBLE_BITS, Error, Result};
use crate::search::{Cover, Solutions};
use crate::sign::RealityTest;

/// The cover in the first `variables` of `all` variables. Witnesses keep their further coordinates.
pub(super) fn project(cover: &Cover, variables: usize, all: usize, control: &Control) -> Result<Cover> {
    let (constants, mut image): (Vec<usize>, _) = ((variables..all).collect(), Cover::default());
    for reality in &cover.primes {
        image.add_components(components(reality, variables, &constants, control)?, control)?;
    }
    for Solutions { points, roots } in &cover.finite {
        let ideal = Rur::ideal_of(&[(points, points.eliminant.clone())], control)?;
        let shadows = Rur::new(&eliminate(ideal.elements(), &constants, control)?, variables, control)?;
        let (candidates, mut kept) = (shadows.real(control)?, Vec::new());
        for root in roots {
            let k = points.which(&shadows.form, &candidates, &mut root.clone(), control)?.ok_or_else(lost)?;
            kept.push(candidates[k].clone());
        }
        image.add_points(shadows, kept, control)?;
    }
    Ok(image)
}

fn components(
    reality: &RealityTest,
    variables: usize,
    constants: &[usize],
    control: &Control,
) -> Result<RealityTest> {
    let ideal = eliminate(reality.prime.ideal.elements(), constants, control)?;
    if ideal.hilbert(variables, control)?.degree()? == reality.prime.degree * reality.prime.conjugates() {
        return over_the_same_field(reality, ideal, variables, control);
    }
    let mut shadow = Decomposition::new(ideal.clone(), ideal.elements(), variables);
    control.retry(|| shadow.complete(control))?;
    let prime = shadow.primes.pop().ok_or_else(lost)?;
    let mut image =
        RealityTest::new(prime, &System { variables, ..System::default() }, control)?.ok_or_else(lost)?;
    for conjugate in reality.conjugates.iter().filter(|conjugate| conjugate.witness.is_some()) {
        // In a reduced basis the constants have equations of their own, and the others are the image's.
        let (mut conjugate, mut bits) = (conjugate.clone(), DOUBLE_BITS);
        let mut candidates: Vec<usize> = (0..image.conjugates.len()).collect();
        while candidates.len() > 1 {
            let mut own = conjugate.equations(&reality.prime, bits, control)?;
            own.retain(|g| g.width() <= variables);
            for k in std::mem::take(&mut candidates) {
                if are_close(&own, &image.conjugates[k].equations(&image.prime, bits, control)?, bits / 2) {
                    candidates.push(k);
                }
            }
            bits *= 2;
        }
        image.conjugates[candidates.pop().ok_or_else(lost)?].witness = conjugate.witness;
    }
    Ok(image)
}

/// The image, where no two conjugate components have the same one. Its ideal is given.
fn over_the_same_field(
    reality: &RealityTest,
    ideal: Basis,
    variables: usize,
    control: &Control,
) -> Result<RealityTest> {
    let theta = reality.prime.variables;
    // In a reduced basis each constant leads an equation of its own, and occurs in no other.
    let is_kept =
        |g: &&Poly| g.monomials().flat_map(|m| m.powers()).all(|(i, _)| i < variables || i == theta);
    let equations = reality.prime.equations.iter().filter(is_kept).map(|g| g.rename(|i| i.min(variables)));
    let prime = PrimeIdeal { ideal, variables, equations: equations.collect(), ..reality.prime.clone() };
    let mut image =
        RealityTest::new(prime, &System { variables, ..System::default() }, control)?.ok_or_else(lost)?;
    for (image, conjugate) in image.conjugates.iter_mut().zip(&reality.conjugates) {
        image.witness.clone_from(&conjugate.witness);
    }
    Ok(image)
}

fn lost() -> Error {
    Error::bug("a component was not found again without the roots of numbers")
}
