//! The search for one solution. A point of a branch's conditions is tried on the whole formula, and the branch is
//! split on a disjunction that it fails.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::formula::{Branch, Splitter, Turns};
use crate::numeric::round_to_digits;
use crate::poly::algebra::RealRoot;
use crate::poly::{Poly, Problem, Signs, System};
use crate::prime::Rur;
use crate::run::{Control, DOUBLE_BITS, Error, Result};
use crate::search::{Cover, Search};
use crate::sign::{Conjunction, Decision, Reach, Satisfiability};

/// The work of virtual substitution for a rational point of a branch without equations.
const INTERIOR_WORK: u64 = 1_000_000;

/// The work of the search for a trial point. Without one, the branch is split all the same.
const TRIAL_WORK: u64 = 1_500_000;

/// The work of making a point simpler in all, and of each value that is tried for a coordinate.
const SIMPLER_WORK: (u64, u64) = (300_000_000, 10_000_000);

/// The denominators that are tried for a coordinate of a counterexample.
const DENOMINATORS: [u32; 8] = [1, 2, 3, 4, 5, 10, 100, 1000];

/// A solution in the problem's variables.
pub(super) struct FoundPoint {
    pub point: Vec<RBig>,
    /// The significant digits of the coordinates, unless they are exact.
    pub digits: Option<usize>,
}

/// An exact real point in all symbols.
enum TrialPoint {
    Rational(Vec<RBig>),
    Algebraic(Rur, RealRoot),
}

impl TrialPoint {
    /// A point of the cover, a rational one if it has any.
    fn of(cover: &mut Cover, control: &Control) -> Result<Option<Self>> {
        let mut first = None;
        for (points, root) in cover.witnesses() {
            if let Some(point) = points.rational_point(root, control)? {
                return Ok(Some(Self::Rational(point)));
            }
            first.get_or_insert_with(|| Self::Algebraic(points.clone(), root.clone()));
        }
        match first {
            None if !cover.is_empty() => Err(Error::bug("a real component has no witness")),
            _ => Ok(first),
        }
    }

    /// `Some(None)` if the system has no solution, and `None` if that is not known within a budget.
    fn within(budget: u64, system: &System, control: &Control) -> Result<Option<Option<Self>>> {
        control.within(budget, || {
            let mut search = Search::new(system);
            search.run_to_first(control)?;
            Self::of(&mut search.cover, control)
        })
    }

    fn sign(&mut self, p: &Poly, control: &Control) -> Result<Signs> {
        match self {
            Self::Rational(point) => Ok(Signs::of(&p.evaluate(point))),
            Self::Algebraic(points, root) => Ok(points.sign(p, root, control)?.into()),
        }
    }

    fn coordinates(&mut self, bits: usize, control: &Control) -> Result<Vec<RBig>> {
        match self {
            Self::Rational(point) => Ok(point.clone()),
            Self::Algebraic(points, root) => points.coordinates(root, bits, control),
        }
    }
}

/// A solution, if there is one. With `simple`, work is spent on making its coordinates short fractions.
pub(super) fn find(problem: &Problem, simple: bool, control: &Control) -> Result<Option<FoundPoint>> {
    control.check()?;
    let (mut splitter, variables) = (Splitter::new(problem, control)?, problem.variables().names().len());
    let Some((mut point, leaf)) = first_point(&mut splitter, !simple, control)? else { return Ok(None) };
    if let Some(system) = leaf.filter(|_| simple) {
        control.within(SIMPLER_WORK.0, || simplify(&mut point, system, variables, control))?;
    }
    rounded(point, variables, &Vec::from_iter(splitter.circuit.visible()), control).map(Some)
}

/// A solution. Unless `early` lets a trial point end the search, it comes with a system of solutions that holds it.
fn first_point(
    splitter: &mut Splitter,
    early: bool,
    control: &Control,
) -> Result<Option<(TrialPoint, Option<System>)>> {
    let mut turns = Turns::default();
    loop {
        let case = match splitter.next(control)? {
            Some(branch) if branch.is_leaf() => {
                let system = splitter.circuit.system(&branch);
                if let Some(point) = interior_point(&splitter.circuit.conjunction(&branch), control)? {
                    return Ok(Some((point, Some(system))));
                }
                Turns::start(system)
            }
            Some(branch) => match try_and_split(branch, splitter, early, control)? {
                Some(point) => return Ok(Some((point, None))),
                None => continue,
            },
            None => match turns.next() {
                Some(case) => case,
                None => return Ok(None),
            },
        };
        let run = |search: &mut Search| search.run_to_first(control);
        if let Some(mut case) = turns.take(case, splitter.is_finished(), run, control)?
            && let Some(point) = TrialPoint::of(&mut case.search.cover, control)?
        {
            return Ok(Some((point, Some(case.system))));
        }
    }
}

/// Gives a trial point that solves the whole formula. Otherwise splits the branch, unless it turns out empty.
fn try_and_split(
    branch: Branch,
    splitter: &mut Splitter,
    early: bool,
    control: &Control,
) -> Result<Option<TrialPoint>> {
    let (circuit, mut satisfied) = (&splitter.circuit, None);
    let trial = match branch.is_narrowed {
        true => match interior_point(&circuit.conjunction(&branch), control)? {
            Some(point) => Some(Some(point)),
            None => TrialPoint::within(TRIAL_WORK, &circuit.system(&branch), control)?,
        },
        false => None,
    };
    if let Some(outcome) = trial {
        let Some(mut point) = outcome else { return Ok(None) };
        let holds = branch.satisfied(circuit, |p| point.sign(p, control))?;
        if holds.contains(&false) {
            satisfied = Some(holds);
        } else if early {
            return Ok(Some(point));
        }
    }
    splitter.split(branch, satisfied.as_deref());
    Ok(None)
}

/// A rational point at which the inequalities are strict, if there is no equation and one is quickly found.
fn interior_point(conjunction: &Conjunction, control: &Control) -> Result<Option<TrialPoint>> {
    if conjunction.has(Signs::ZERO) {
        return Ok(None);
    }
    let (decision, open) =
        (Decision { reach: Reach::Quadratic, control }, conjunction.strict(&conjunction.weak()));
    Ok(match control.within(INTERIOR_WORK, || decision.decide(&open))? {
        Some(Satisfiability::Point(point)) if conjunction.holds_at(&point) => {
            Some(TrialPoint::Rational(point))
        }
        _ => None,
    })
}

/// Fixes one coordinate after another at the simplest nearby fraction that leaves a solution. A rational point is
/// given up only for another.
fn simplify(point: &mut TrialPoint, mut system: System, variables: usize, control: &Control) -> Result<()> {
    for i in 0..variables {
        let x = point.coordinates(DOUBLE_BITS, control)?.swap_remove(i);
        let near = |denominator: u32| {
            let below = (&x * IBig::from(denominator)).floor();
            [below.clone(), below + IBig::ONE].map(|n| RBig::from_parts(n, UBig::from(denominator)))
        };
        let (mut tried, mut best) = (Vec::new(), None);
        for value in DENOMINATORS.into_iter().flat_map(near) {
            if tried.contains(&value) {
                continue;
            }
            let mut fixed = system.clone();
            fixed.equations.push(&Poly::variable(i) - &Poly::constant(value.clone()));
            tried.push(value);
            match TrialPoint::within(SIMPLER_WORK.1, &fixed, control)?.flatten() {
                Some(found @ TrialPoint::Rational(_)) => {
                    best = Some((found, fixed));
                    break;
                }
                Some(found) if matches!(point, TrialPoint::Algebraic(..)) => {
                    _ = best.get_or_insert((found, fixed))
                }
                _ => {}
            }
        }
        if let Some((found, fixed)) = best {
            (*point, system) = (found, fixed);
        }
    }
    Ok(())
}

/// The point to the digits that were asked for, or to as many more as keep the signs that are not zero.
fn rounded(
    mut point: TrialPoint,
    variables: usize,
    polynomials: &[&Poly],
    control: &Control,
) -> Result<FoundPoint> {
    let mut digits = control.options.digits;
    let signs = polynomials.iter().map(|p| point.sign(p, control)).collect::<Result<Vec<_>>>()?;
    loop {
        let mut near = point.coordinates(4 * digits + DOUBLE_BITS, control)?;
        near.truncate(variables);
        if let TrialPoint::Rational(_) = point {
            return Ok(FoundPoint { point: near, digits: None });
        }
        near.iter_mut().for_each(|x| *x = round_to_digits(x, digits));
        // A hidden variable may be irrational where the others are not.
        let mut is_exact = true;
        for (i, x) in near.iter().enumerate() {
            is_exact = is_exact
                && point.sign(&(&Poly::variable(i) - &Poly::constant(x.clone())), control)? == Signs::ZERO;
        }
        let is_kept =
            |(p, &sign): (&&Poly, &Signs)| sign == Signs::ZERO || Signs::of(&p.evaluate(&near)) == sign;
        if polynomials.iter().zip(&signs).all(is_kept) {
            return Ok(FoundPoint { point: near, digits: (!is_exact).then_some(digits) });
        }
        digits *= 2;
    }
}
