//! The chart in which a problem is first solved, before any moments are known.

use dashu_ratio::RBig;

use super::model::Model;
use super::ranges::VariableRange;
use crate::moment::chart::{Chart, ChartAxis};
use crate::moment::face;
use crate::moment::sizes::{axis_reaches, bits, without_constant};
use crate::poly::{Affine, Poly};
use crate::run::{Control, Result};

/// Balancing takes dense linear algebra, so it is tried up to this many variables and on this much work.
const BALANCING: (usize, u64) = (32, 30_000_000);

/// A set whose centre is within this many bits of its scale is left where it is, unless it is known to fill a box.
const NEAR_BITS: isize = 2;

/// The box of the ranges where they are finite. Elsewhere, a centre and scales from the coefficients.
pub(super) fn from_coefficients(model: &Model, ranges: &[VariableRange], control: &Control) -> Result<Chart> {
    let guesses = control.within(BALANCING.1, || balanced(model, control))?.flatten();
    let axis = |(guess, range): (ChartAxis, &VariableRange)| {
        let mut axis = within(guess, range);
        let fills_box = range.ends().is_some() && model.objective.degree() > 0;
        if !fills_box && !axis.centre.is_zero() && bits(&axis.centre) < axis.exponent + NEAR_BITS {
            axis.centre = RBig::ZERO;
        }
        axis
    };
    Ok(Chart(guesses.unwrap_or_else(|| along_axes(model)).into_iter().zip(ranges).map(axis).collect()))
}

/// The axis that spans a finite range, or else a guess with its centre moved into the range.
fn within(guess: ChartAxis, range: &VariableRange) -> ChartAxis {
    if let Some((low, high)) = range.ends() {
        let half = (high - low) / RBig::from(2);
        if half.is_zero() {
            return ChartAxis { centre: low.clone(), ..guess };
        }
        if range.blurred && (low..=high).contains(&&guess.centre) {
            return guess;
        }
        let exponent = if range.blurred { guess.exponent } else { bits(&half) };
        // A finer grid than usual keeps the box within the unit cube, or nearly.
        return ChartAxis { exponent, ..ChartAxis::rounded(low + &half, exponent - NEAR_BITS) };
    }
    let below = range.low.as_ref().filter(|low| **low > guess.centre);
    match below.or(range.high.as_ref().filter(|high| **high < guess.centre)) {
        Some(end) => ChartAxis::rounded(end.clone(), guess.exponent.max(bits(&(end - &guess.centre)))),
        None => guess,
    }
}

/// The centre that completes the polynomials' squares, and the scales that then even out their coefficients. `None`
/// if the variables are too many.
fn balanced(model: &Model, control: &Control) -> Result<Option<Vec<ChartAxis>>> {
    if model.variables > BALANCING.0 {
        return Ok(None);
    }
    let mut polynomials: Vec<Poly> = model.constraints().cloned().collect();
    let constraints = polynomials.len();
    if model.objective.degree() > 1 {
        polynomials.push(model.objective.clone());
    }
    let centring = face::centring(model.variables, &mut polynomials, control)?;
    polynomials[constraints..].iter_mut().for_each(|objective| *objective = without_constant(objective));
    let change = centring.then(&Affine::balancing(&polynomials, model.variables, 0.0, control)?, control)?;
    Ok(Some(Chart::of(&change).0))
}

/// Scales from the size of the roots along each axis.
fn along_axes(model: &Model) -> Vec<ChartAxis> {
    let of_constraints = axis_reaches(model.variables, model.constraints());
    let of_objective = axis_reaches(model.variables, [&without_constant(&model.objective)].into_iter());
    let axis = |(first, second): (Option<f64>, Option<f64>)| {
        let reach = first.or(second).filter(|reach| reach.abs() > NEAR_BITS as f64);
        ChartAxis { centre: RBig::ZERO, exponent: reach.map_or(0, |reach| reach.round() as isize) }
    };
    of_constraints.into_iter().zip(of_objective).map(axis).collect()
}
