//! The count along one parameter, at the points of the boundary too.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::boundary::Boundary;
use super::family::{ParametricSystem, finite_solutions, total};
use crate::numeric::{Rational, power_of_two, round_for_doubles};
use crate::poly::algebra::trial_quotient;
use crate::poly::{Condition, Poly, Polynomial, Signs, System};
use crate::run::{Control, Result};
use crate::sign::{Cut, OpenCells};

/// A largest interval of the one parameter, on which the count is constant. It may be a single point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParameterInterval {
    /// The lower end, unless there is no bound.
    pub low: Option<Endpoint>,
    /// The upper end, unless there is no bound.
    pub high: Option<Endpoint>,
    /// The number of solutions; `None` for infinitely many.
    pub count: Option<usize>,
}

/// An end of an interval: a real algebraic number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Endpoint {
    /// Whether the interval holds it.
    pub closed: bool,
    /// The number: exact if `minimal` is linear, and otherwise rounded to the [digits](crate::Options::digits) asked for.
    pub value: Rational,
    /// Its minimal polynomial, in variable number 0.
    pub minimal: Polynomial,
    /// Two bounds, between which that polynomial has no other root.
    pub root: [Rational; 2],
}

/// From the number and the count of each gap of the line that is in the domain.
pub(super) fn intervals(
    family: &ParametricSystem,
    boundary: &Boundary,
    cells: &OpenCells,
    gaps: &[(usize, usize)],
    control: &Control,
) -> Result<Vec<ParameterInterval>> {
    let (mut line, mut found) = (cells.line(0, &[RBig::ZERO], control)?, Vec::<ParameterInterval>::new());
    let count_in = |gap: usize| gaps.iter().find(|(known, _)| *known == gap).map(|&(_, count)| count);
    // Whether the last interval reaches the piece that comes next.
    let (mut touches, mut last_end) = (false, None);
    let mut append = |piece: Option<ParameterInterval>| match (piece, found.last_mut()) {
        (None, _) => touches = false,
        (Some(piece), Some(last)) if touches && last.count == piece.count => last.high = piece.high,
        (Some(piece), _) => {
            found.push(piece);
            touches = true;
        }
    };
    for gap in 0..=line.cuts.len() {
        let (low, high) = line.inner(gap, gap, control)?;
        let end = line.cuts.get_mut(gap).map(|cut| endpoint(cut, control)).transpose()?;
        let low_end = std::mem::replace(&mut last_end, end.clone());
        append(count_in(gap).map(|count| ParameterInterval {
            low: low_end,
            high: end.clone(),
            count: Some(count),
        }));
        let Some(end) = end.map(|end| Endpoint { closed: true, ..end }) else { break };
        if !is_in_domain(family, &end.minimal.0, (low + high) / RBig::from(2), control)? {
            append(None);
            continue;
        }
        let count = match count_in(gap).zip(count_in(gap + 1)) {
            // The double solution counts once, if the two that meet in it count.
            Some((left, right)) if boundary.folds.contains(&end.minimal.0) => Some(left.midpoint(right)),
            _ => count_at(family, &end, control)?,
        };
        append(Some(ParameterInterval { low: Some(end.clone()), high: Some(end), count }));
    }
    Ok(found)
}

/// Whether a root of an irreducible polynomial is in the domain, given a point of a gap next to it.
fn is_in_domain(family: &ParametricSystem, minimal: &Poly, beside: RBig, control: &Control) -> Result<bool> {
    let beside = [beside];
    for condition @ Condition { polynomial, signs } in family.domain.conditions() {
        let vanishes =
            polynomial.is_zero() || trial_quotient(polynomial, &minimal.monic(), control)?.is_some();
        if !if vanishes { signs.allow(Signs::ZERO) } else { condition.holds_at(&beside) } {
            return Ok(false);
        }
    }
    Ok(true)
}

fn count_at(family: &ParametricSystem, end: &Endpoint, control: &Control) -> Result<Option<usize>> {
    if end.minimal.degree() == 1 {
        return family.count(std::slice::from_ref(&end.value.0), control);
    }
    let ([low, high], parameter) =
        (end.root.clone().map(|x| Poly::constant(x.0)), Poly::variable(family.unknowns));
    let pinned = |system: &System| {
        let equations = [&system.equations[..], &[end.minimal.0.rename(|_| family.unknowns)]].concat();
        let near = [&parameter - &low, &high - &parameter].map(Condition::nonnegative);
        System { equations, conditions: [&near, &system.conditions[..]].concat(), ..system.clone() }
    };
    let systems: Vec<System> = family.systems.iter().map(pinned).collect();
    Ok(control
        .on_budget(u64::MAX, || finite_solutions(&systems, family.variables(), control))?
        .as_deref()
        .map(total))
}

/// An open end at a root of an irreducible polynomial.
fn endpoint(cut: &mut Cut, control: &Control) -> Result<Endpoint> {
    let minimal = Condition::normal(&cut.polynomial);
    let (value, (low, high)) = match minimal.terms() {
        [(_, slope), ..] if minimal.degree() == 1 => {
            let value = -minimal.evaluate(&[RBig::ZERO]) / slope;
            (value.clone(), (value.clone(), value))
        }
        _ => (nearby(cut, control)?, cut.root.short_bounds(control)?),
    };
    Ok(Endpoint {
        closed: false,
        value: Rational(value),
        minimal: Polynomial(minimal),
        root: [low, high].map(Rational),
    })
}

/// An irrational root, rounded correctly.
fn nearby(Cut { root, .. }: &mut Cut, control: &Control) -> Result<RBig> {
    let (digits, mut bits) = (control.options.digits, 64);
    loop {
        root.refine(bits, control)?;
        let (low, high) = root.bounds();
        if (&high - &low) < low.clone().abs() * power_of_two(-60) {
            let rounded = round_for_doubles(&low, digits);
            if rounded == round_for_doubles(&high, digits) {
                return Ok(rounded);
            }
        }
        bits *= 2;
    }
}
