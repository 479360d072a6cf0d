//! The checks that a result passes before it reaches a user: that no minimizer is excluded, and whether the value has
//! an exact proof.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::polish::Feasible;
use super::scaled::ScaledRelaxation;
use crate::moment::face::weighted_squares;
use crate::moment::relaxation::Relaxation;
use crate::moment::sizes::absolute;
use crate::numeric::{DoubleDouble, Real};
use crate::poly::Poly;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// An isolated minimizer is right to this in its chart, with digits to spare. Where the objective or a constraint of
/// degree d is flat, a minimizer is right only to the d-th root of this.
const POINT_ERROR: f64 = 1e-13;

/// An exact proof is sought on this much work, and only up to this many moments. With more it seldom ends in time.
const PROOF_LIMITS: (u64, usize) = (2_000_000, 35);

/// Whether none of some polynomials in the user's variables can vanish at a minimizer, or at its rounding to doubles.
///
/// Within r of u, a polynomial h differs from h(u) by at most |h|(|u| + r) − |h|(|u|), where |h| has the absolute
/// values of its coefficients.
pub(super) fn is_allowed(
    scaled: &ScaledRelaxation,
    minimizer: &Feasible,
    nonzero: &[Poly],
    control: &Control,
) -> Result<bool> {
    let ScaledRelaxation { chart, change, given, .. } = scaled;
    let root = if minimizer.isolated { 1 } else { given.degree().max(2) };
    let [error, rounding] =
        [POINT_ERROR.powf(1.0 / root as f64), f64::EPSILON].map(|x| x.to_rational().unwrap_or_default());
    let near: Vec<RBig> = minimizer.point.iter().map(|u| u.clone().abs()).collect();
    // In the chart, the size of a coordinate x is the distance of u from the u of x = 0.
    let size = |i: usize| (&minimizer.point[i] - chart.enter(i, &RBig::ZERO)).abs();
    let widened = |(i, u): (usize, &RBig)| u + (u + RBig::ONE) * &error + size(i) * &rounding;
    let far: Vec<RBig> = near.iter().enumerate().map(widened).collect();
    for h in nonzero {
        let h = change.pull(h, control)?;
        control.spend(cost::fractions(3 * h.len(), h.degree() * DoubleDouble::precision(0)))?;
        let sizes = absolute(&h);
        if h.evaluate(&minimizer.point).abs() <= sizes.evaluate(&far) - sizes.evaluate(&near) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the objective less a bound is found to be a weighted sum of squares with rational coefficients, modulo the
/// equations.
pub(super) fn has_exact_proof(scaled: &ScaledRelaxation, bound: &RBig, control: &Control) -> Result<bool> {
    let ScaledRelaxation { model, level, unit, .. } = scaled;
    let excess = &model.objective - &Poly::constant(bound / unit);
    let search = || {
        let Relaxation { blocks, .. } =
            Relaxation::new(model.variables, &model.basis, &model.inequalities, 1, level.order, control)?;
        weighted_squares(&excess, model.inequalities.len(), &model.basis, &blocks, DOUBLE_BITS, control)
    };
    Ok(scaled.formulation.monomials.len() <= PROOF_LIMITS.1
        && control.within(PROOF_LIMITS.0, search)?.flatten().is_some())
}
