//! Enlarges the ideal by what moment relaxations of rising order and precision show to vanish (Baldi and Mourrain, 2021).

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::moment::face::{self, Face};
use crate::poly::{Poly, System};
use crate::prime::PrimeIdeal;
use crate::run::schedule::budget;
use crate::run::{Control, DOUBLE_BITS, Priority, Result};

/// Past this precision, the exact stopping test has always been the cheaper way.
const LAST_BITS: usize = 8 * DOUBLE_BITS;

/// The work allowed to each program in the first round.
const FIRST_BUDGET: u64 = 1_500_000;

/// The growth of that allowance from round to round, so that a cheap order is not kept waiting by a dear retry.
const GROWTH: u64 = 4;

/// The relaxation of least order alone. It settles many quadrics at once, whose basis is out of reach.
pub(super) fn lowest(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let Some(order) = orders(piece).min() else { return Ok(None) };
    let (budget, priority) = if order == 1 {
        (u64::MAX, Priority::QUADRICS)
    } else {
        (budget::LEAST_RELAXATION, Priority::NORMAL)
    };
    let face = || control.within(budget, || solve(piece, order, DOUBLE_BITS, control));
    Ok(match control.with_priority(priority, face)? {
        Some(Face::Reduced(found)) => enlarged(piece, order, &found, control)?,
        _ => None,
    })
}

pub(super) fn relaxation(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let priority = if piece.prime.is_some() { Priority::PRIME_RELAXATION } else { Priority::NORMAL };
    control.with_priority(priority, || rising_orders(piece, control))
}

fn rising_orders(piece: &Piece, control: &Control) -> Result<Option<Inference>> {
    let Some((lowest, highest)) = orders(piece).min().zip(orders(piece).max()) else { return Ok(None) };
    // Orders at which no rounding checked, each with the precision to try next.
    let mut unresolved: Vec<(usize, usize)> = Vec::new();
    let start = control.work();
    for order in lowest.. {
        match solve(piece, order, DOUBLE_BITS, control)? {
            Face::Reduced(found) => return enlarged(piece, order, &found, control),
            Face::Interior => control.explain(|| format!("order {order}: the moment matrix has an interior")),
            Face::Unresolved => {
                control.explain(|| format!("order {order}: no rounding checks in doubles"));
                if let Some(prime) = &piece.prime
                    && let Face::Reduced(found) = on_singular_locus(piece, prime, order, control)?
                {
                    return enlarged(piece, order, &found, control);
                }
                unresolved.push((order, 2 * DOUBLE_BITS));
            }
        }
        if order < highest {
            continue;
        }
        let budget = FIRST_BUDGET.max(GROWTH * (control.work() - start));
        for (order, bits) in std::mem::take(&mut unresolved) {
            match control.within(budget, || solve(piece, order, bits, control))? {
                Some(Face::Reduced(found)) => return enlarged(piece, order, &found, control),
                Some(Face::Unresolved) if bits < LAST_BITS => unresolved.push((order, 2 * bits)),
                Some(_) => {}
                None => unresolved.push((order, bits)),
            }
        }
    }
    Ok(None)
}

/// The least order that holds each constraint.
fn orders(piece: &Piece) -> impl Iterator<Item = usize> {
    let inequalities = piece.system.conditions.iter().filter(|c| c.is_inequality()).map(|c| &c.polynomial);
    piece.system.equations.iter().chain(inequalities).map(|p| p.degree().div_ceil(2).max(1))
}

fn solve(piece: &Piece, order: usize, bits: usize, control: &Control) -> Result<Face> {
    let System { variables, equations, .. } = &piece.system;
    let face = face::reduce(*variables, equations, &piece.system.inequalities(), order, bits, control)?;
    match (&face, &piece.prime) {
        (Face::Reduced(found), Some(prime)) if prime.ideal.contains(found, control)? => Ok(Face::Interior),
        _ => Ok(face),
    }
}

/// Where the real points of a prime are irrational, so are the faces, and none rounds. But if no point is smooth,
/// the squares that vanish on the whole singular locus are a rational face.
fn on_singular_locus(piece: &Piece, prime: &PrimeIdeal, order: usize, control: &Control) -> Result<Face> {
    let (variables, inequalities) = (&piece.system.variables, &piece.system.inequalities());
    let locus = prime.ideal.with(&prime.singular_equations(control)?, control)?;
    match face::reduce_within(*variables, &prime.ideal, inequalities, &locus, order, control)? {
        Face::Reduced(found) if prime.ideal.contains(&found, control)? => Ok(Face::Interior),
        face => Ok(face),
    }
}

fn enlarged(piece: &Piece, order: usize, found: &[Poly], control: &Control) -> Result<Option<Inference>> {
    Ok(Outcome::Enlarged(Box::new(piece.enlarged(found, control)?)).because(Reason::SumOfSquares { order }))
}
