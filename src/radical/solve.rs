//! The whole job: search, assemble, certify, and say what stopped an undecided run.

use std::time::Duration;

use super::assemble::{self, Components};
use super::initial_ideal::{Confirmation, confirm, generic_leads};
use super::unrounded::{UnroundedComponent, rounded};
use super::{RealRadical, constants, irrational, over_rationals, paper, proof};
use crate::ideal::{Basis, Learned};
use crate::poly::{Monomial, Poly, Polynomial, Problem, System};
use crate::run::schedule::budget;
use crate::run::{Control, Error, Method, Options, Over, Phase, Result};
use crate::search::Cover;
use crate::search::Search;
use crate::search::SolutionEnclosures;

/// The time that a stopped run takes to write out the components that it has.
const GRACE: Duration = Duration::from_millis(400);

/// Computes the ideal of the real solutions of a problem, and its irreducible components.
///
/// That is the real radical of the equations, or their S-radical when there are inequalities. A run that
/// meets a limit or is cancelled is no error: it gives [`Status::Undecided`] with what is known so far.
///
/// ```
/// use realradical::{Options, Problem, Status, real_radical};
/// let problem = Problem::parse("x^2 = y^2*z \n x^2 + y^2 + (z + 2)^2 <= 1")?;
/// let result = real_radical(&problem, &Options::default())?;
/// assert_eq!(result.status, Status::Complete);
/// let basis: Vec<String> = result.basis.iter().map(|g| result.variables.format(g)).collect();
/// assert_eq!(basis, ["y", "x"]);
/// # Ok::<(), realradical::Error>(())
/// ```
///
/// # Errors
///
/// Fails only if an option is out of range, or with [`Error::Internal`] on a bug.
pub fn real_radical(problem: &Problem, options: &Options) -> Result<RealRadical> {
    if !(1..=Options::MAX_DIGITS).contains(&options.digits) {
        return Err(Error::invalid(format!(
            "the number of digits must be from 1 to {}",
            Options::MAX_DIGITS
        )));
    }
    if options.method == Method::Paper {
        return paper::real_radical(problem, options);
    }
    let system = problem.system();
    let control = Control::new(options, problem);
    let mut result = RealRadical::new(problem.variables().clone(), options.digits);
    (result.has_basis, result.over, result.warnings) =
        (options.basis, options.over, crate::text::rounded::warnings(problem, &control)?);

    let mut search = Search::new(&system);
    let found = match options.exact || options.over != Over::Reals {
        true => search.run(&control).map(|()| None),
        false => search.run_or_enclose(&system, options.basis, &control),
    };
    let outcome = match found {
        Ok(None) => complete(&mut result, &mut search, &system, &control),
        Ok(Some(points)) => complete_enclosed(&mut result, points, &mut search, &system, &control),
        Err(error) => {
            // What cannot be written out in time is left out.
            let grace = Control::new(&options.clone().unattended().time_limit(GRACE), problem);
            match so_far(&mut result, &mut search, &system, &grace) {
                Err(bug @ Error::Internal(_)) => Err(bug),
                _ => Err(error),
            }
        }
    };
    let variables = result.variables.names().len();
    if let Err(error) = outcome {
        let reason = reason(&error, control.progress().phase);
        result.stop(error, reason)?;
        let known = search.known().into_iter().filter(|f| options.basis && f.width() <= variables);
        (result.basis, result.exact) = (known.map(|f| Polynomial(f.monic())).collect(), true);
    } else if options.certificate && options.basis && result.exact && variables == system.variables {
        let basis: Vec<Poly> = result.basis.iter().map(|g| g.0.clone()).collect();
        result.certificate = match proof::certify(&system, &basis, &control) {
            Err(bug @ Error::Internal(_)) => return Err(bug),
            // A limit that is met here leaves the answer complete.
            other => other.ok().flatten(),
        };
    }
    control.explain_tally();
    Ok(result)
}

/// The components, or the error that stopped the run.
pub(super) fn solve(system: &System, control: &Control) -> Result<Components> {
    let mut search = Search::new(system);
    search.run(control)?;
    let digits = assemble::digits_for_signs(&mut search.cover, system, control)?;
    assemble::components(&mut search.cover, digits, None, control)
}

fn complete_enclosed(
    result: &mut RealRadical,
    mut points: SolutionEnclosures,
    search: &mut Search,
    system: &System,
    control: &Control,
) -> Result<()> {
    let parts = |bits| Ok((enclosed_parts(&mut points, bits, control)?, Vec::new()));
    Components { components: result.components, digits: result.digits, .. } =
        assemble::apart(parts, result.digits, control)?;
    result.exact = result.components.iter().all(|component| component.exact);
    if !result.has_basis {
        return Ok(());
    }
    control.enter(Phase::Intersection);
    if points.is_everything() {
        let basis = Basis::new(&system.equations, None, control)?.into_elements();
        (result.basis, result.exact) = (rounded(basis, true, result.digits), true);
        return Ok(());
    }
    let (variables, count) = (system.variables, result.components.len());
    let of_equations = Learned::new(control, |tracer| {
        Basis::new_in(&tracer.images(&system.equations, control)?, tracer, control)
    })?;
    let generic = generic_leads((of_equations.value.leads(), &[Monomial::one()]), count, variables, control)?;
    // Solutions in special position need their exact representation.
    let confirm = |leads: &[Monomial]| {
        let exactly = || search.run(control).and_then(|()| confirm(leads, &search.cover, variables, control));
        match leads == generic {
            true => Ok(Confirmation::Confirmed),
            false => Ok(control.within(budget::INITIAL_IDEAL, exactly)?.unwrap_or(Confirmation::OutOfReach)),
        }
    };
    let parts = |bits| enclosed_parts(&mut points, bits, control);
    irrational::intersect(parts, confirm, (system, 0), (variables, result.digits), control)?.put_in(result);
    Ok(())
}

fn enclosed_parts(
    points: &mut SolutionEnclosures,
    bits: usize,
    control: &Control,
) -> Result<Vec<UnroundedComponent>> {
    Ok(points
        .points(bits, control)?
        .into_iter()
        .map(|(point, exact)| UnroundedComponent::point(point, exact))
        .collect())
}

/// Writes out the components of the cover, and then their intersection.
fn complete(result: &mut RealRadical, search: &mut Search, system: &System, control: &Control) -> Result<()> {
    let with_constants = components(result, search, system, control)?;
    result.exact = result.components.iter().all(|component| component.exact);
    if !result.has_basis {
        return Ok(());
    }
    control.enter(Phase::Intersection);
    match result.over {
        Over::Reals => assemble::basis(result, &mut search.cover, with_constants, system, control)?,
        Over::Rationals => {
            (result.basis, result.exact) = (over_rationals::basis(&result.components, control)?, true)
        }
    }
    Ok(())
}

/// Writes out the components. If the roots of numbers had to leave the cover, gives it as it was.
fn components(
    result: &mut RealRadical,
    search: &mut Search,
    system: &System,
    control: &Control,
) -> Result<Option<Cover>> {
    let (cover, variables) = (&mut search.cover, result.variables.names().len());
    let digits = assemble::digits_for_signs(cover, system, control)?;
    let projected = (variables < system.variables)
        .then(|| constants::project(cover, variables, system.variables, control));
    let with_constants = projected.transpose()?.map(|projected| std::mem::replace(cover, projected));
    let names = control.options.exact.then_some(&result.variables);
    Components { components: result.components, fields: result.fields, digits: result.digits } =
        match result.over {
            Over::Reals => assemble::components(cover, digits, names, control)?,
            Over::Rationals => over_rationals::components(cover, digits, control)?,
        };
    Ok(with_constants)
}

/// The components of a stopped search. Those that a pending piece might hold go to `partial`.
fn so_far(result: &mut RealRadical, search: &mut Search, system: &System, control: &Control) -> Result<()> {
    components(result, search, system, control)?;
    let pending: Vec<_> = search.pending().map(|piece| (piece.dimension(), piece.known())).collect();
    for component in std::mem::take(&mut result.components) {
        let may_hold = |(dimension, equations): &(usize, Vec<Poly>)| {
            // Out of time, the component goes to `partial`, which claims less.
            *dimension > component.dimension && assemble::escapes(&component, equations, control) != Ok(true)
        };
        if pending.iter().any(may_hold) {
            result.partial.push(component);
        } else {
            result.components.push(component);
        }
    }
    Ok(())
}

fn reason(error: &Error, phase: Phase) -> String {
    let advice = match error {
        _ if phase == Phase::Intersection => "the components are complete, and need no basis",
        Error::TimeLimit | Error::Cancelled => "allow more time, or add equations that you know to hold",
        Error::TooLarge(_) => "eliminate variables first, or raise the limit if it is on memory or time",
        _ => "try another seed",
    };
    format!("{error}, in the {phase}; {advice}")
}
