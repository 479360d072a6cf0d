//! Whether there is a solution, and whether a claim holds on all of them. The search stops at its first real point.

mod solution;
mod verdict;

pub use verdict::Verdict;

use crate::poly::Problem;
use crate::run::{Control, Error, Options, Result};
use crate::text::{Claim, rounded};
use solution::find;

/// The work of finding out whether a claim is defined on all solutions.
const DOMAIN_WORK: u64 = 1_000_000_000;

const UNDEFINED: &str =
    "the claim has a pole, or a root that is not real, at some solutions: they are not judged";
const MAYBE_UNDEFINED: &str =
    "the claim may have a pole, or a root that is not real, at some solutions: any such are not judged";
const VACUOUS: &str = "the constraints have no solution, so every claim holds";

/// Decides whether a problem has a real solution, and gives one if so. Both answers rest on exact arithmetic.
///
/// ```
/// use realradical::{Options, Problem, decide};
/// let problem = Problem::parse("x^2 + y^2 < 1, x > 1 or y > 1")?;
/// assert_eq!(decide(&problem, &Options::default())?.satisfiable, Some(false));
/// # Ok::<(), realradical::Error>(())
/// ```
///
/// # Errors
///
/// Fails only if an option is out of range, or on a bug. At a limit the verdict is undecided.
pub fn decide(problem: &Problem, options: &Options) -> Result<Verdict> {
    let control = Control::new(options, problem);
    let mut verdict = Verdict::new(problem, rounded::warnings(problem, &control)?, options)?;
    verdict.record(find(problem, false, &control), &control)?;
    control.explain_tally();
    Ok(verdict)
}

/// Decides whether a claim holds at every solution of a problem, and gives a counterexample if not.
///
/// The claim is written as a problem is. A name that the problem lacks is a further variable, for all of whose values
/// the claim must hold. It is judged only where it is defined, with a warning if that leaves solutions out.
///
/// ```
/// use realradical::{Options, Problem, decide_claim};
/// let (positive, options) = (Problem::parse("a > 0, b > 0")?, Options::default());
/// assert_eq!(decide_claim(&positive, "a/b + b/a >= 2", &options)?.holds, Some(true));
/// assert_eq!(decide_claim(&positive, "a/b + b/a > 2", &options)?.holds, Some(false));
/// # Ok::<(), realradical::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the claim cannot be read, and as [`decide`] does.
pub fn decide_claim(problem: &Problem, claim: &str, options: &Options) -> Result<Verdict> {
    let Claim { refuted, undefined } = match Claim::read(claim, problem, options) {
        Ok(claim) => claim,
        Err(error) => {
            let mut verdict = Verdict::stopped(error)?;
            verdict.is_claim = true;
            return Ok(verdict);
        }
    };
    let control = Control::new(options, &refuted);
    let mut verdict = Verdict::new(&refuted, refuted.warnings().to_vec(), options)?;
    verdict.is_claim = true;
    verdict.record(find(&refuted, true, &control), &control)?;
    if verdict.holds == Some(true) {
        // The verdict stands, whatever limit these meet.
        let has_solution =
            |problem: &Problem| match control.on_budget(DOMAIN_WORK, || find(problem, false, &control)) {
                Err(bug @ Error::Internal(_)) => Err(bug),
                outcome => Ok(outcome.ok().map(|solution| solution.is_some())),
            };
        let warning = match undefined.as_ref().map_or(Ok(Some(false)), has_solution)? {
            Some(true) => Some(UNDEFINED),
            None => Some(MAYBE_UNDEFINED),
            Some(false) => (has_solution(problem)? == Some(false)).then_some(VACUOUS),
        };
        verdict.warnings.extend(warning.map(String::from));
    }
    control.explain_tally();
    Ok(verdict)
}
