//! Decides which components of a prime are real, by one fibre over each cell of its free variables.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::run::{Phase, Result};

pub(super) fn cells(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let Some(prime) = &piece.prime else { return Ok(None) };
    if piece.system.equations.is_empty() && piece.system.has_inequalities() {
        // The sign strategies cover the whole space with cells, after removing what variables they can.
        return Ok(None);
    }
    control.enter(Phase::Reality);
    let Some(mut reality) = piece.reality(prime, control)? else {
        return Ok(Outcome::Empty.because(Reason::Excluded));
    };
    control.retry(|| reality.decide(control))?;
    piece.settle(reality, control)
}
