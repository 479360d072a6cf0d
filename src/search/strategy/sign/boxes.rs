//! Refutes a piece by branch and bound, or meets a point inside it.

use super::boundary::dense_at;
use super::{Context, Inference, Outcome, Piece, Reason};
use crate::run::{Phase, Result};
use crate::sign::{Conjunction, Satisfiability, branch_and_bound};

pub fn boxes(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    control.enter(Phase::Reality);
    match branch_and_bound(&Conjunction::of(&piece.system), control)? {
        Satisfiability::Empty => Ok(Outcome::Empty.because(Reason::BranchAndBound)),
        Satisfiability::Point(point) => dense_at(piece, &point, control),
        Satisfiability::Unknown => Ok(None),
    }
}
