//! The whole job: search, assemble, certify, and say what stopped an undecided run.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::assemble::{self, Answer};
use super::enclosed::{self, Enclosed};
use super::part::rounded;
use super::search::Search;
use super::{RealRadical, Status, constants, irrational, over_rationals, paper, proof};
use crate::ideal::Basis;
use crate::poly::{Poly, Polynomial, Problem, System};
use crate::run::{Control, Error, Method, Options, Over, Phase, Ration, Result, Runner, race};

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
/// Fails only if an option is out of range.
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
        (options.basis, options.over, problem.warnings().to_vec());

    let mut search = Search::new(&system);
    let outcome = match find(&mut search, &system, result.variables.names().len(), &control) {
        Ok(None) => complete(&mut result, &mut search, &system, &control),
        Ok(Some(points)) => complete_enclosed(&mut result, points, &system, &control),
        Err(error) => {
            // What cannot be written out in time is left out.
            let grace = Control::new(&options.clone().unattended().time_limit(GRACE), problem);
            _ = so_far(&mut result, &mut search, &system, &grace);
            Err(error)
        }
    };
    let variables = result.variables.names().len();
    if let Err(error) = outcome {
        (result.status, result.reason) = (Status::Undecided, Some(reason(&error, control.progress().phase)));
        let known = search.known().into_iter().filter(|f| options.basis && f.width() <= variables);
        (result.basis, result.exact) = (known.map(|f| Polynomial(f.monic())).collect(), true);
    } else if options.certificate && options.basis && result.exact && variables == system.variables {
        let basis: Vec<Poly> = result.basis.iter().map(|g| g.0.clone()).collect();
        result.certificate = proof::certify(&system, &basis, &control).ok().flatten();
    }
    Ok(result)
}

/// The components, or the error that stopped the run.
pub(super) fn solve(system: &System, control: &Control) -> Result<Answer> {
    let mut search = Search::new(system);
    search.run(control)?;
    let digits = assemble::digits_for_signs(&mut search.cover, system, control)?;
    assemble::components(&mut search.cover, digits, None, control)
}

/// Runs the search, beside proved numerical roots where those can give the answer. Gives them if they come first.
fn find(
    search: &mut Search,
    system: &System,
    variables: usize,
    control: &Control,
) -> Result<Option<Enclosed>> {
    let Options { exact, over, basis, .. } = control.options;
    if exact || over != Over::Reals || system.variables != variables || !enclosed::applies(system) {
        return search.run(control).map(|()| None);
    }
    let search = Mutex::new(search);
    let exactly = |control: &Control| {
        search.lock().unwrap_or_else(PoisonError::into_inner).run(control).map(|()| Some(None))
    };
    let numerically = |control: &Control| {
        let Some(mut points) = enclosed::solve(system, control)? else { return Ok(None) };
        let suffices = !basis || points.is_everything() || points.is_irrational(control)?;
        Ok(suffices.then_some(Some(points)))
    };
    let exactly = Runner::decisive(Ration::of(1).lead(enclosed::head_start(system)), exactly);
    let numerically = Runner { decisive: false, ..Runner::decisive(Ration::of(1).trial(0), numerically) };
    race(&[exactly, numerically], control)
}

fn complete_enclosed(
    result: &mut RealRadical,
    mut points: Enclosed,
    system: &System,
    control: &Control,
) -> Result<()> {
    let parts = |bits| Ok((points.parts(bits, control)?, Vec::new()));
    Answer { components: result.components, digits: result.digits, .. } =
        assemble::apart(parts, result.digits, control)?;
    result.exact = result.components.iter().all(|component| component.exact);
    if result.has_basis {
        control.enter(Phase::Intersection);
        result.exact = points.is_everything();
        let basis = match result.exact {
            true => Basis::new(&system.equations, None, control)?.into_elements(),
            false => irrational::intersect(
                |bits| points.parts(bits, control),
                (system, 0),
                system.variables,
                result.digits,
                control,
            )?,
        };
        result.basis = rounded(basis, result.exact, result.digits);
    }
    Ok(())
}

/// Writes out the components of the cover, and then their intersection.
fn complete(result: &mut RealRadical, search: &mut Search, system: &System, control: &Control) -> Result<()> {
    let variables = result.variables.names().len();
    components(result, search, system, control)?;
    result.exact = result.components.iter().all(|component| component.exact);
    if !result.has_basis {
        return Ok(());
    }
    control.enter(Phase::Intersection);
    (result.basis, result.exact) = match result.over {
        Over::Reals => assemble::basis(&mut search.cover, system, variables, result.digits, control)?,
        Over::Rationals => (over_rationals::basis(&result.components, control)?, true),
    };
    Ok(())
}

fn components(
    result: &mut RealRadical,
    search: &mut Search,
    system: &System,
    control: &Control,
) -> Result<()> {
    let (cover, variables) = (&mut search.cover, result.variables.names().len());
    let digits = assemble::digits_for_signs(cover, system, control)?;
    if variables < system.variables {
        *cover = constants::project(cover, variables, system.variables, control)?;
    }
    let names = control.options.exact.then_some(&result.variables);
    Answer { components: result.components, fields: result.fields, digits: result.digits } = match result.over
    {
        Over::Reals => assemble::components(cover, digits, names, control)?,
        Over::Rationals => over_rationals::components(cover, digits, control)?,
    };
    Ok(())
}

/// The components of a stopped search. Those that a pending piece might hold go to `partial`.
fn so_far(result: &mut RealRadical, search: &mut Search, system: &System, control: &Control) -> Result<()> {
    components(result, search, system, control)?;
    let pending: Vec<_> = search.pending.iter().map(|piece| (piece.dimension(), piece.known())).collect();
    for component in std::mem::take(&mut result.components) {
        let may_hold = |(dimension, equations): &(usize, Vec<Poly>)| {
            *dimension > component.dimension
                && !assemble::escapes(&component, equations, control).unwrap_or(false)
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
        Error::TooLarge(_) => "raise the memory limit, or eliminate variables first",
        _ => "try another seed",
    };
    format!("{error}, in the {phase}; {advice}")
}
