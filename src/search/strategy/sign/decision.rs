//! Decides whether the inequalities can hold strictly, by virtual substitution and cells.

use super::boundary::{dense_at, split_on_boundaries};
use super::{Context, Inference, Piece};
use crate::run::{Control, Phase, Result};
use crate::sign::{Conjunction, Decision, Reach, Satisfiability};

/// A try with fewer strict inequalities gets this multiple of the first refutation's work, and this much more.
/// One that fails only costs a further branch.
const RETRY: (u64, u64) = (6, 2_000_000);

pub fn by_substitution(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    decide(piece, Reach::Quadratic, context.control)
}

pub fn by_cells(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    decide(piece, Reach::Monotone, context.control)
}

fn decide(piece: &Piece, reach: Reach, control: &Control) -> Result<Option<Inference>> {
    control.enter(Phase::Reality);
    let (conjunction, decision, start) =
        (Conjunction::of(&piece.system), Decision { reach, control }, control.work());
    match decision.decide(&conjunction.strict(&conjunction.weak()))? {
        Satisfiability::Point(point) => dense_at(piece, &point, control),
        Satisfiability::Unknown => Ok(None),
        Satisfiability::Empty => {
            let budget = RETRY.0.saturating_mul(control.work() - start).saturating_add(RETRY.1);
            split_on_boundaries(piece, &conjunction, control, |conjunction| {
                Ok(control.within(budget, || decision.decide(conjunction))? == Some(Satisfiability::Empty))
            })
        }
    }
}
