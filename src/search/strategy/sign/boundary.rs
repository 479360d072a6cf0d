//! The outcomes that the sign strategies share: more equations, a split along boundaries, an interior point.

use dashu_ratio::RBig;

use super::{Inference, Outcome, Piece, Reason};
use crate::poly::{Poly, Signs};
use crate::run::{Control, Phase, Result, cost};
use crate::sign::Conjunction;

/// The piece on which some polynomials vanish, without the inequalities on them. `None` if that is no change.
pub(super) fn restricted(piece: &Piece, vanishing: &[Poly], control: &Control) -> Result<Option<Piece>> {
    let (mut system, mut changed) = (piece.system.clone(), false);
    let prime = piece.prime.as_ref().filter(|_| !vanishing.is_empty());
    let mut reducer = prime.map(|prime| prime.ideal.reducer());
    for p in vanishing.iter().map(Poly::monic) {
        control.spend(cost::lookups(system.equations.len() + system.conditions.len()))?;
        let on_p = |q: &Poly| q.len() == p.len() && q.initial() == p.initial() && q.monic() == p;
        for condition in system.conditions.iter_mut().filter(|c| c.is_inequality() && on_p(&c.polynomial)) {
            condition.signs = if condition.signs.is_weak() { Signs::ANY } else { Signs::NONZERO };
            changed = true;
        }
        system.conditions.retain(|condition| condition.signs != Signs::ANY);
        let divides = |f: &Poly| f.len() == 1 && p.monomials().all(|m| f.initial().divides(m));
        let known = match &mut reducer {
            Some(reducer) => reducer.normal_form(&p, control)?.is_zero(),
            None => system.equations.iter().any(|f| on_p(f) || divides(f)),
        };
        if !known {
            system.equations.push(p);
            changed = true;
        }
    }
    Ok(changed.then(|| piece.with(system)))
}

/// Splits a piece on which one of some polynomials vanishes at each point, by the first that does.
pub(super) fn split(piece: &Piece, polynomials: &[Poly], control: &Control) -> Result<Option<Outcome>> {
    let mut parts = Vec::new();
    for (k, p) in polynomials.iter().enumerate() {
        let Some(part) = restricted(piece, std::slice::from_ref(p), control)? else { return Ok(None) };
        parts.push(part.and(&[], &polynomials[..k]));
    }
    Ok(Some(Outcome::union(parts)))
}

/// Splits a piece whose weak inequalities cannot all be strict, along few of them that cannot. With none the
/// piece is empty, and one alone is an equation.
pub(super) fn split_on_boundaries(
    piece: &Piece,
    conjunction: &Conjunction,
    control: &Control,
    refutes: impl Fn(&Conjunction) -> Result<bool>,
) -> Result<Option<Inference>> {
    // The needed ones and the candidates together stay refuted. Bisection finds the last candidate that is needed.
    let (mut needed, mut candidates) = (Vec::new(), conjunction.weak());
    while !candidates.is_empty() && !refutes(&conjunction.strict(&needed))? {
        let (mut too_few, mut enough) = (0, candidates.len());
        while too_few + 1 < enough {
            let middle = usize::midpoint(too_few, enough);
            if refutes(&conjunction.strict(&[&needed, &candidates[..middle]].concat()))? {
                enough = middle;
            } else {
                too_few = middle;
            }
        }
        needed.push(candidates[too_few]);
        candidates.truncate(too_few);
    }
    control.enter(Phase::Reality);
    let boundaries: Vec<Poly> =
        needed.iter().rev().map(|&k| conjunction.conditions()[k].oriented()).collect();
    Ok(split(piece, &boundaries, control)?
        .and_then(|outcome| outcome.because(Reason::Boundaries(needed.len()))))
}

/// Settles a piece without equations, if a point meets its inequalities strictly.
pub(super) fn dense_at(piece: &Piece, point: &[RBig], control: &Control) -> Result<Option<Inference>> {
    let Some(space) = piece.prime.as_ref().filter(|_| piece.system.equations.is_empty()) else {
        return Ok(None);
    };
    let Some(mut reality) = piece.reality(space, control)? else { return Ok(None) };
    reality.try_near(point, control)?;
    if reality.is_settled() { piece.settle(reality, control) } else { Ok(None) }
}
