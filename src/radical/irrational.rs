//! The ideal of real components whose union is not defined over ℚ.
//!
//! The components themselves are exact. Their intersection is taken in floating point, at a precision that rises
//! until two precisions agree and [exact algebra](super::initial_ideal) confirms the leading monomials.

use dashu_base::{Abs, EstimatedLog2};
use dashu_ratio::RBig;

use super::RealRadical;
use super::initial_ideal::Confirmation;
use super::unrounded::{UnroundedComponent, are_close, bits_for, rounded};
use crate::ideal::{Basis, Hilbert, interpolate};
use crate::numeric::exact::{Approximate, Rationals, Ring};
use crate::numeric::{BigFloat, Real};
use crate::poly::{Monomial, Poly, System};
use crate::run::{Control, Result, cost};

/// A basis that cannot be confirmed is computed with room for at most this many bits to cancel.
const MOST_CANCELLED: usize = 1024;

/// A basis in floating point.
pub(super) struct RoundedBasis {
    elements: Vec<Poly>,
    /// Set if the leading monomials could not be confirmed exactly.
    warning: Option<String>,
}

impl RoundedBasis {
    pub fn put_in(self, result: &mut RealRadical) {
        (result.basis, result.exact) = (rounded(self.elements, false, result.digits), false);
        result.warnings.extend(self.warning);
    }
}

/// The basis in the first `variables` variables to `digits` digits, from the components at any precision. They solve
/// the system, and their exact numbers have about `height` bits.
pub(super) fn intersect(
    mut parts: impl FnMut(usize) -> Result<Vec<UnroundedComponent>>,
    mut confirm: impl FnMut(&[Monomial]) -> Result<Confirmation>,
    (system, height): (&System, usize),
    (variables, digits): (usize, usize),
    control: &Control,
) -> Result<RoundedBasis> {
    // Half of the bits may cancel, and any of these numbers can set how nearly three points are in line.
    let height = system.equations.iter().map(Poly::height).fold(height, usize::max);
    let degree = system.equations.iter().map(Poly::degree).max().unwrap_or(1);
    let mut bits = 2 * (bits_for(digits) + height);
    let (mut previous, mut judged): (Option<Vec<Poly>>, _) = (None, None);
    loop {
        control.update(|progress| progress.precision = bits);
        let parts = parts(bits)?;
        let lost = separation(&parts, bits, control)?.max(spread(&parts, system, control)?);
        let apart = 2 * (bits_for(digits) + lost) <= bits + 2 * bits_for(0);
        let basis =
            if apart { intersection(&parts, variables, &Approximate { bits }, control)? } else { None };
        if let Some((coarse, fine)) = previous.as_ref().zip(basis.as_ref())
            && are_close(coarse, fine, bits_for(digits))
        {
            let leads = Vec::from_iter(fine.iter().map(Poly::initial));
            let confirmation = match judged.take() {
                Some((known, Confirmation::OutOfReach)) if known == leads => Confirmation::OutOfReach,
                _ => confirm(&leads)?,
            };
            let agreement = format!("the same at {} and {bits} bits", bits / 2);
            control.explain(|| format!("the basis is irrational, and {agreement}"));
            match confirmation {
                Confirmation::Confirmed => return Ok(RoundedBasis { elements: fine.clone(), warning: None }),
                // Each degree of an equation may cancel as many bits again as its numbers have.
                Confirmation::OutOfReach if bits / 4 >= degree.saturating_mul(height).min(MOST_CANCELLED) => {
                    let warning = format!(
                        "the components are proved, but the basis is not: it is {agreement}, and its number \
                         field is too large for an exact test of its leading monomials"
                    );
                    return Ok(RoundedBasis { elements: fine.clone(), warning: Some(warning) });
                }
                _ => judged = Some((leads, confirmation)),
            }
        }
        (previous, bits) = (basis, 2 * bits);
        control.reserve(bits as f64 * 1e3, "an irrational basis")?;
    }
}

/// The most bits that cancel in showing an isolated point to lie off a larger component.
fn separation(parts: &[UnroundedComponent], bits: usize, control: &Control) -> Result<usize> {
    let mut worst = 0;
    for larger in parts.iter().filter(|part| part.dimension > 0) {
        for UnroundedComponent { point, .. } in parts.iter().filter(|part| part.dimension == 0) {
            let mut least = bits;
            for g in &larger.equations {
                if least > worst.max(bits_for(0)) {
                    control.spend(cost::fractions(g.len() * g.degree(), bits))?;
                    least = least.min(cancelled_bits(g, point));
                }
            }
            worst = worst.max(least);
        }
    }
    Ok(worst)
}

/// The most bits by which one term of an equation is below another, at a point of a part.
fn spread(parts: &[UnroundedComponent], system: &System, control: &Control) -> Result<usize> {
    let mut worst = 0f32;
    for UnroundedComponent { point, .. } in parts {
        let logarithms: Vec<f32> = point.iter().map(EstimatedLog2::log2_est).collect();
        for f in system.equations.iter().filter(|f| f.width() <= point.len()) {
            control.spend(cost::lookups(2 * f.len()))?;
            let size = |(m, c): &(Monomial, RBig)| {
                c.log2_est() + m.powers().map(|(i, e)| e as f32 * logarithms[i]).sum::<f32>()
            };
            let sizes = || f.terms().iter().map(size).filter(|size| size.is_finite());
            worst = worst.max(sizes().fold(f32::MIN, f32::max) - sizes().fold(f32::MAX, f32::min));
        }
    }
    Ok(worst as usize)
}

fn cancelled_bits(g: &Poly, point: &[RBig]) -> usize {
    let terms: Vec<RBig> = g.terms().iter().map(|term| Poly::sum([term.clone()]).evaluate(point)).collect();
    let value = terms.iter().fold(RBig::ZERO, |sum, term| sum + term);
    let largest = terms.into_iter().map(Abs::abs).max().unwrap_or_default();
    if value.is_zero() { usize::MAX } else { (largest.log2_est() - value.log2_est()) as usize }
}

/// The ideal of the union of the parts. `None` if the precision shows too low.
fn intersection(
    parts: &[UnroundedComponent],
    variables: usize,
    field: &Approximate,
    control: &Control,
) -> Result<Option<Vec<Poly>>> {
    let (points, mut varieties): (Vec<&UnroundedComponent>, Vec<&UnroundedComponent>) =
        parts.iter().partition(|part| part.dimension == 0);
    varieties.sort_by_key(|part| std::cmp::Reverse(part.dimension));
    let ideal = |part: &UnroundedComponent| {
        Basis::from_reduced(part.equations.iter().map(|g| g.approximate::<BigFloat>(field.bits)).collect())
    };
    let mut ideals: Vec<_> =
        varieties.into_iter().map(|part| (ideal(part), (part.dimension, part.degree))).collect();
    if !points.is_empty() {
        ideals.push((ideal_of_points(&points, variables, field, control)?, (0, points.len())));
    }
    let mut union = Basis::unit_in(field);
    for (ideal, shape) in ideals {
        let smaller = union.intersect_in(&ideal, field, control)?;
        let added = Hilbert::between(smaller.leads(), union.leads(), variables, control)?;
        if (added.dimension, added.degree()?) != shape {
            return Ok(None);
        }
        union = smaller;
    }
    let exact = |g: &Poly<BigFloat>| g.map_in(|c| c.to_rational().unwrap_or_default(), &Rationals);
    Ok(Some(union.elements().iter().map(exact).collect()))
}

fn ideal_of_points(
    points: &[&UnroundedComponent],
    variables: usize,
    field: &Approximate,
    control: &Control,
) -> Result<Basis<BigFloat>> {
    let coordinate =
        |i: usize| points.iter().map(|part| BigFloat::from_rational(&part.point[i], field.bits)).collect();
    let coordinates: Vec<Vec<BigFloat>> = (0..variables).map(coordinate).collect();
    let times =
        |value: &[BigFloat], i: usize| value.iter().zip(&coordinates[i]).map(|(a, x)| a.times(x)).collect();
    let interpolant =
        interpolate(variables, usize::MAX, vec![field.one(); points.len()], times, field, control)?;
    Ok(Basis::from_reduced(interpolant.elements))
}
