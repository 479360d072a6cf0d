//! The whole job for a problem with alternatives or hidden variables: the union of the projections of its cases.

use super::RealRadical;
use super::projection::Projection;
use super::solve::{GRACE, complete, components, reason};
use crate::formula::{Splitter, Turns};
use crate::ideal::Basis;
use crate::poly::{Condition, Poly, Polynomial, Problem, System};
use crate::run::{Control, Error, Options, Result};
use crate::search::{Cover, Search};
use crate::text::rounded;

/// The work of showing that a branch lies on a component that is known.
const COVERED_WORK: u64 = 2_000_000;

const NO_CERTIFICATE: &str = "a problem with alternatives or hidden variables has no certificate";

pub(super) fn real_radical(problem: &Problem, options: &Options) -> Result<RealRadical> {
    let (control, variables) = (Control::new(options, problem), problem.variables().names().len());
    let mut result = RealRadical::new(problem.variables().clone(), options.digits);
    (result.has_basis, result.over, result.warnings) =
        (options.basis && !options.brief, options.over, rounded::warnings(problem, &control)?);
    result.warnings.extend(options.certificate.then(|| NO_CERTIFICATE.into()));

    // What every solution meets, and the polynomials whose signs a rounded point must keep.
    let equations = problem.equations().iter().map(|f| f.0.clone());
    let known = equations.filter(|f| !f.is_zero() && f.width() <= variables).collect();
    let (mut visible, mut cover) = (System::new(variables, known, Vec::new()), Cover::default());
    let found = Splitter::new(problem, &control).and_then(|splitter| {
        let others = splitter.circuit.visible().cloned().map(Condition::nonzero);
        visible.conditions.extend(others);
        search(splitter, variables, &mut cover, &control)
    });
    if found.is_err() {
        // What cannot be written out in time is left out. A case that is left may hold any of these.
        let grace = Control::new(&options.clone().unattended().time_limit(GRACE), problem);
        if let Err(bug @ Error::Internal(_)) = components(&mut result, &mut cover, &visible, &grace) {
            return Err(bug);
        }
        result.partial = std::mem::take(&mut result.components);
    }
    if let Err(error) = found.and_then(|()| complete(&mut result, &mut cover, &visible, &control)) {
        let reason = reason(&error, !result.components.is_empty(), &control);
        result.stop(error, reason)?;
        let known = visible.equations.iter().filter(|_| result.has_basis);
        (result.basis, result.exact) = (known.map(|f| Polynomial(f.monic())).collect(), true);
    }
    control.explain_tally();
    Ok(result)
}

/// Adds the projection of each case to the cover.
fn search(mut splitter: Splitter, variables: usize, cover: &mut Cover, control: &Control) -> Result<()> {
    let (mut turns, mut cases) = (Turns::default(), 0usize);
    loop {
        let case = match splitter.next(control)? {
            Some(branch) if is_covered(|| splitter.circuit.system(&branch).equations, cover, control)? => {
                continue;
            }
            Some(branch) if branch.is_leaf() => {
                cases += 1;
                control.explain(|| format!("case {cases} of the formula"));
                Turns::start(splitter.circuit.case(&branch, control)?)
            }
            Some(branch) => {
                splitter.split(branch, None);
                continue;
            }
            None => match turns.next() {
                Some(case) if is_covered(|| case.system.equations.clone(), cover, control)? => continue,
                Some(case) => case,
                None => return Ok(()),
            },
        };
        let run = |search: &mut Search| search.run(control).and_then(|()| search.cover.expand(control));
        if let Some(case) = turns.take(case, splitter.is_finished(), run, control)? {
            Projection { variables, system: &case.system, control }.add(&case.search.cover, cover)?;
        }
    }
}

/// Whether the zeros of some equations are seen to lie over a variety that is wholly real.
fn is_covered(equations: impl FnOnce() -> Vec<Poly>, cover: &Cover, control: &Control) -> Result<bool> {
    let whole = cover.primes.iter().filter(|reality| reality.is_whole());
    let ideals: Vec<&[Poly]> = whole.map(|reality| reality.prime.ideal.elements()).collect();
    if ideals.iter().all(|ideal| !ideal.is_empty()) && !ideals.is_empty() {
        let test = || {
            let own = Basis::new(&equations(), None, control)?;
            ideals.iter().try_fold(false, |found, ideal| Ok(found || own.contains(ideal, control)?))
        };
        return Ok(control.within(COVERED_WORK, test)? == Some(true));
    }
    Ok(!ideals.is_empty())
}
