//! The whole job: search, assemble, certify, and say what stopped an undecided run.

use std::time::Duration;

use super::assemble::{self, Components};
use super::initial_ideal::{Confirmation, confirm, generic_leads};
use super::unrounded::{UnroundedComponent, rounded};
use super::{
    Parametrisation, RealRadical, Status, irrational, over_rationals, paper, product, projection, proof,
    union,
};
use crate::ideal::{Basis, Learned};
use crate::poly::{Monomial, Poly, Polynomial, Problem, System};
use crate::prime::GraphVariety;
use crate::run::schedule::budget;
use crate::run::{Control, Error, Method, Options, Over, Phase, Result};
use crate::search::Cover;
use crate::search::Search;
use crate::search::SolutionEnclosures;

/// The time that a stopped run takes to write out the components that it has.
pub(super) const GRACE: Duration = Duration::from_millis(400);

/// Equations of so many terms are read at a glance.
const SHORT_TERMS: usize = 30;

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
    if !problem.is_conjunction() {
        return union::real_radical(problem, options);
    }
    let system = problem.system();
    let control = Control::new(options, problem);
    let mut result = RealRadical::new(problem.variables().clone(), options.digits);
    (result.has_basis, result.over, result.warnings) =
        (options.basis && !options.brief, options.over, crate::text::rounded::warnings(problem, &control)?);
    fill(&mut result, &system, &control)?;
    let is_rational = result.status == Status::Complete && result.exact && system.constants == 0;
    if options.certificate && result.has_basis && is_rational {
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

/// Writes the answer for a system into an empty result, or what is known of it when a limit is met.
fn fill(result: &mut RealRadical, system: &System, control: &Control) -> Result<()> {
    let mut search = Search::new(system);
    let blocks = if result.over == Over::Reals { product::blocks(system) } else { Vec::new() };
    // A small problem, or one with a block that is plainly empty, ends sooner as a whole.
    if !blocks.is_empty() && control.within(budget::UNSPLIT_BLOCKS, || search.run(control)) == Ok(None) {
        match product::solve_apart(result, &blocks, |factor, block| fill(factor, block, control), control) {
            Ok(true) => return Ok(()),
            Ok(false) => {}
            Err(error) => return result.stop(error.clone(), reason(&error, false, control)),
        }
    }
    let found = match control.options.exact || result.over != Over::Reals {
        true => search.run(control).map(|()| None),
        false => search.run_or_enclose(system, result.has_basis, control),
    };
    let is_searched = found.is_ok();
    let Err(error) = found.and_then(|found| match found {
        None => complete(result, &mut search.cover, system, control),
        Some(points) => complete_enclosed(result, points, &mut search, system, control),
    }) else {
        return Ok(());
    };
    if result.components.is_empty() && !search.cover.is_empty() {
        // What cannot be written out in time is left out.
        let grace = Control::new(&control.options.clone().unattended().time_limit(GRACE), system);
        if let Err(bug @ Error::Internal(_)) = so_far(result, &mut search, system, &grace) {
            return Err(bug);
        }
    }
    let is_listed = is_searched && result.components.len() + result.parametrised.len() > 0;
    result.stop(error.clone(), reason(&error, is_listed, control))?;
    let known = search
        .known()
        .into_iter()
        .filter(|f| result.has_basis && f.width() <= result.variables.names().len());
    (result.basis, result.exact) = (known.map(|f| Polynomial(f.monic())).collect(), true);
    Ok(())
}

/// The components, or the error that stopped the run.
pub(super) fn solve(system: &System, control: &Control) -> Result<Components> {
    let mut search = Search::new(system);
    search.run(control)?;
    search.cover.expand(control)?;
    let digits = assemble::digits_for_signs(&mut search.cover, system, control.options.digits, control)?;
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
    let generic = |inner: &[Monomial]| generic_leads((inner, &[Monomial::one()]), count, variables, control);
    let of_equations = || {
        Learned::new(control, |tracer| {
            Basis::leads_in(&tracer.images(&system.equations, control)?, tracer, control)
        })
    };
    // Solutions in special position need their exact representation.
    let confirm = |leads: &[Monomial]| {
        let exactly = || search.run(control).and_then(|()| confirm(leads, &search.cover, system, control));
        match leads == generic(&[])? || leads == generic(&of_equations()?.value)? {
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
pub(super) fn complete(
    result: &mut RealRadical,
    cover: &mut Cover,
    system: &System,
    control: &Control,
) -> Result<()> {
    let mut expanded = Vec::new();
    if !control.options.brief && cover.graphs.iter().any(|component| !component.variety.graph.is_affine()) {
        control.enter(Phase::Groebner);
        control.explain(|| format!("the components are complete, and their bases follow: {}", cover.count()));
        let graphs = Vec::from_iter(cover.graphs.iter().map(|component| component.variety.clone()));
        cover.expand(control)?;
        let ideals = cover.primes.iter().rev().map(|reality| reality.prime.ideal.elements());
        let is_long =
            |(variety, ideal): &(GraphVariety, &[Poly])| is_far_shorter(terms(&variety.equations), ideal);
        expanded.extend(
            graphs
                .into_iter()
                .rev()
                .zip(ideals)
                .filter(is_long)
                .map(|(variety, ideal)| (variety, ideal.to_vec())),
        );
    }
    let with_constants = components(result, cover, system, control)?;
    for (variety, ideal) in expanded.iter().filter(|_| system.constants == 0) {
        if let Some(component) =
            result.components.iter_mut().find(|c| c.equations.iter().map(|g| &g.0).eq(ideal))
        {
            component.parametrisation =
                Some(Parametrisation::of(variety, control)?).filter(|p| is_far_shorter(p.size(), ideal));
        }
    }
    result.exact = result.components.iter().all(|component| component.exact);
    if !result.has_basis {
        return Ok(());
    }
    control.enter(Phase::Intersection);
    match result.over {
        Over::Reals => assemble::basis(result, cover, with_constants, system, control)?,
        Over::Rationals => {
            (result.basis, result.exact) = (over_rationals::basis(&result.components, control)?, true)
        }
    }
    Ok(())
}

fn terms(polynomials: &[Poly]) -> usize {
    polynomials.iter().map(Poly::len).sum()
}

/// Whether a parametrisation of so many terms is worth giving beside these equations.
fn is_far_shorter(size: usize, equations: &[Poly]) -> bool {
    2 * size + SHORT_TERMS < terms(equations)
}

/// Writes out the components. If the roots of numbers had to leave the cover, gives it as it was.
pub(super) fn components(
    result: &mut RealRadical,
    cover: &mut Cover,
    system: &System,
    control: &Control,
) -> Result<Option<Cover>> {
    let variables = result.variables.names().len();
    cover.expand_where(|variety| variety.graph.is_affine() || system.constants > 0, control)?;
    let digits = assemble::digits_for_signs(cover, system, result.digits, control)?;
    let projected =
        (variables < system.variables).then(|| projection::project(cover, variables, system, control));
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
    if !control.options.brief {
        // Most bases take no time. A huge one must not hold up the list.
        control.within(budget::LATE_BASES, || search.cover.expand(control))?;
    }
    components(result, &mut search.cover, system, control)?;
    let pending: Vec<_> = search.pending().map(|piece| (piece.dimension(), piece.known())).collect();
    for component in std::mem::take(&mut result.components) {
        let may_hold = |(dimension, equations): &(usize, Vec<Poly>)| {
            // Out of time, the component goes to `partial`, which claims less.
            *dimension > component.dimension && assemble::escapes(&component, equations, control) != Ok(true)
        };
        if !component.has_equations() && !control.options.brief {
            result.parametrised.push(component);
        } else if pending.iter().any(may_hold) {
            result.partial.push(component);
        } else {
            result.components.push(component);
        }
    }
    Ok(())
}

/// With `is_listed`, every component is in the result.
pub(crate) fn reason(error: &Error, is_listed: bool, control: &Control) -> String {
    let advice = match error {
        _ if is_listed => "the components are complete, and need no basis",
        Error::TimeLimit | Error::Cancelled => "allow more time, or add equations that you know to hold",
        Error::TooLarge(_) => "eliminate variables first, or raise the limit if it is on memory or time",
        _ => "try another seed",
    };
    format!("{error}, in the {}; {advice}", control.progress().phase)
}
