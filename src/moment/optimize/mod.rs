//! Polynomial optimisation by moment relaxations.

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod claims;
#[cfg(test)]
mod claims_tests;
mod extent;
mod extract;
mod first_chart;
mod foreign;
mod formulation;
mod hierarchy;
mod level;
mod minimizers;
mod model;
mod moments;
#[cfg(test)]
mod planted;
mod polar;
mod polish;
mod ranges;
mod remedies;
mod report;
mod scaled;
mod sdpa;
mod solution;
mod solved;
#[cfg(test)]
mod sparse_tests;
#[cfg(test)]
mod tests;

pub use polar::polar_ideal;
pub use sdpa::{export_sdpa, import_sdpa};
pub use solution::{Solution, Termination};

use crate::poly::{Poly, Polynomial, Problem, System};
use crate::run::{Control, Options, Result};
use hierarchy::Conclusion;
use model::Model;

/// Minimises a polynomial on the real solutions of a problem, by the moment relaxation of an order.
///
/// Polynomials that facial reduction proves to vanish on the set join the equations. So the value may be a
/// better bound than the plain relaxation's, and with a constant objective the series is generic and
/// annihilates those polynomials to rounding.
///
/// The bound is for the closed set in which `>` counts as `>=`, and `!=` and poles are dropped. No point that those
/// exclude is given. [`Solution::proved`], [`Solution::bound`] and [`Solution::warnings`] say what the value rests on.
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
    problem.require_conjunction()?;
    let system = problem.system();
    minimize_checked(
        objective.checked(system.variables - system.constants)?,
        &system,
        order,
        &Control::new(options, &(objective, problem)),
    )
}

/// [`minimize`] on a system.
pub(super) fn minimize_checked(
    objective: &Poly,
    system: &System,
    order: usize,
    control: &Control,
) -> Result<Solution> {
    run(objective, system, order, true, control)
}

/// [`minimize`] on the closed set, for a caller that checks the points itself and needs no exact proof.
pub(crate) fn minimize_system(
    objective: &Poly,
    system: &System,
    order: usize,
    control: &Control,
) -> Result<Solution> {
    run(objective, system, order, false, control)
}

fn run(
    objective: &Poly,
    system: &System,
    order: usize,
    checked: bool,
    control: &Control,
) -> Result<Solution> {
    match hierarchy::solve(Model::new(objective, system, order)?, control)? {
        Conclusion::Infeasible => Ok(Solution { proved: true, ..Solution::infeasible() }),
        Conclusion::Unbounded => Ok(Solution::without_bound(Termination::Unbounded, f64::NEG_INFINITY)),
        Conclusion::Best(best) => report::solution(&best, system, checked, control),
    }
}
