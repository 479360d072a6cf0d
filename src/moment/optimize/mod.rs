//! Polynomial optimisation by moment relaxations.

mod attempt;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod chart;
mod extent;
mod extract;
mod foreign;
mod formulation;
mod ladder;
mod minimizers;
mod model;
mod moments;
#[cfg(test)]
mod planted;
mod polar;
mod polish;
mod ranges;
mod report;
mod sdpa;
mod sizes;
mod solution;
#[cfg(test)]
mod sparse_tests;
mod stage;
#[cfg(test)]
mod tests;

pub use polar::polar_ideal;
pub use sdpa::{export_sdpa, import_sdpa};
pub use solution::{Solution, Termination};

use crate::poly::{Poly, Polynomial, Problem, System};
use crate::run::{Control, Options, Result};
use ladder::{Conclusion, Ladder};
use model::Model;

/// Minimises a polynomial on the real solutions of a problem, by the moment relaxation of an order.
///
/// Polynomials that face reduction proves to vanish on the set join the equations. So the value may be a
/// better bound than the plain relaxation's, and with a constant objective the series is generic and
/// annihilates those polynomials to rounding. A constraint `>` counts as `>=`, and `!=` is ignored.
///
/// An optimal value allows for the solver's residuals and rounding, however far from the origin a point may lie.
/// With [`Options::sparse`] the relaxation has a small block for each group of variables that occur together. It may
/// then be weaker, and its bound is held to the same rule.
///
/// Fails with [`Error::Invalid`](crate::Error::Invalid) if a degree is more than twice the order.
///
/// ```
/// use realradical::{Problem, moment::{Termination, minimize}};
/// let disc = Problem::parse("x^2 + y^2 <= 25")?;
/// let solution = minimize(&disc.variables().parse("3*x + 4*y")?, &disc, 2, &Default::default())?;
/// assert_eq!(solution.status, Termination::Optimal);
/// assert!((solution.value + 25.0).abs() < 1e-9 && (solution.measure[0].point[0] + 3.0).abs() < 1e-9);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn minimize(
    objective: &Polynomial,
    problem: &Problem,
    order: usize,
    options: &Options,
) -> Result<Solution> {
    let system = problem.system();
    minimize_system(
        objective.checked(system.variables - system.constants)?,
        &system,
        order,
        &Control::new(options, &(objective, problem)),
    )
}

/// [`minimize`], within a larger computation.
pub(crate) fn minimize_system(
    objective: &Poly,
    system: &System,
    order: usize,
    control: &Control,
) -> Result<Solution> {
    match Ladder::climb(Model::new(objective, system, order)?, control)? {
        Conclusion::Infeasible => Ok(Solution::without_series(Termination::Infeasible, f64::INFINITY)),
        Conclusion::Unbounded => Ok(Solution::without_series(Termination::Unbounded, f64::NEG_INFINITY)),
        Conclusion::Best(best) => report::solution(&best, system.variables - system.constants, control),
    }
}
