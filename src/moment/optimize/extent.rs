//! How large the moments of a low point can be, where no dual point tells: within a box around the set, or failing
//! that, within a radius guessed from the coefficients.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::formulation::Formulation;
use super::model::Model;
use super::ranges::VariableRange;
use super::scaled::ScaledRelaxation;
use crate::moment::bound::{BoxSize, Confined, INTERIOR_WORK, LONG_PRECISIONS};
use crate::moment::sizes::{axis_reaches, reach, without_constant};
use crate::numeric::Real;
use crate::run::{Control, DOUBLE_BITS, Result};
use crate::sdp::{Extent, Independent, Program};

/// Within this radius of the chart's centre, a box costs fewer digits than a search for something better.
const SNUG_RADIUS: f64 = 8.0;

/// Without a proof, the bound is made to hold this many bits beyond the reach of the coefficients: the first where
/// arbitrary precision is affordable, and the second elsewhere.
const MARGIN_BITS: (f64, f64) = (8.0, 2.0);

/// A program with the dual of a relaxation, the extent of its unknowns, and whether that extent is proved. `None` if
/// the dual is proved infeasible.
pub(super) fn confine(
    scaled: &ScaledRelaxation,
    control: &Control,
) -> Result<Option<(Rc<Independent>, Extent, bool)>> {
    let ScaledRelaxation { formulation, model, ranges, .. } = scaled;
    let radii: Vec<Option<f64>> = ranges.iter().map(radius).collect();
    let size = match radii.iter().try_fold(0.0, |widest, radius| Some(f64::max(widest, (*radius)?))) {
        Some(widest) if widest <= SNUG_RADIUS => BoxSize::Snug,
        Some(_) => BoxSize::Wide,
        None => BoxSize::Infinite,
    };
    Ok(Confined::new(&formulation.program, size, control)?.map(|Confined { independent, trace }| {
        let proved = size != BoxSize::Infinite || trace.is_some();
        let extent = trace.unwrap_or_else(|| {
            let guess = guessed_radius(model, &independent.program);
            let radii: Vec<f64> = radii.iter().map(|radius| radius.unwrap_or(guess)).collect();
            within_box(formulation, &independent, &radii)
        });
        (independent, extent, proved)
    }))
}

/// A double that is at least the size of any point of the interval.
fn radius(range: &VariableRange) -> Option<f64> {
    Some(f64::from_rational(&range.radius()?, DOUBLE_BITS).next_up()).filter(|radius| radius.is_finite())
}

/// The bits of the largest radius at which the terms of some polynomial still balance.
pub(super) fn farthest_reach(model: &Model) -> f64 {
    let varying = without_constant(&model.objective);
    let polynomials = || model.constraints().chain([&varying]);
    let overall = polynomials().filter_map(|p| reach(p.terms().iter()));
    overall.chain(axis_reaches(model.variables, polynomials()).into_iter().flatten()).fold(0.0, f64::max)
}

fn guessed_radius(model: &Model, program: &Program<RBig>) -> f64 {
    let affordable = program.iteration_work(LONG_PRECISIONS[0]) <= INTERIOR_WORK;
    (farthest_reach(model) + if affordable { MARGIN_BITS.0 } else { MARGIN_BITS.1 }).exp2()
}

fn within_box(formulation: &Formulation, independent: &Independent, radii: &[f64]) -> Extent {
    // A product that underflows must not pass for zero.
    let times = |size: f64, (i, k): (usize, u32)| {
        (size * radii[i].powf(k.into()).max(f64::MIN_POSITIVE)).max(f64::MIN_POSITIVE)
    };
    let sizes: Vec<f64> = formulation.monomials.iter().map(|m| m.powers().fold(1.0, times)).collect();
    let drifts = independent.drifts(&sizes);
    Extent::Radii(independent.unknowns.iter().zip(drifts).map(|(&i, drift)| sizes[i] + drift).collect())
}
