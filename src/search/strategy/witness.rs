//! Shows a prime to be real, by a smooth real point on each of its components.

use std::iter::successors;
use std::ops::Range;

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::run::{Control, Phase, Result};

/// Nearly all real components need one start, so the first few are a strategy of their own.
const FIRST_STARTS: usize = 3;

pub(super) fn first_starts(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    witness(piece, Some(0..FIRST_STARTS), context.control)
}

pub(super) fn later_starts(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    let doubled = |starts: &Range<usize>| Some(starts.end..2 * starts.end);
    witness(piece, successors(Some(FIRST_STARTS..2 * FIRST_STARTS), doubled), context.control)
}

fn witness(
    piece: &Piece,
    batches: impl IntoIterator<Item = Range<usize>>,
    control: &Control,
) -> Result<Option<Inference>> {
    let Some(prime) = &piece.prime else { return Ok(None) };
    control.enter(Phase::Reality);
    let Some(mut reality) = piece.reality(prime, control)? else {
        return Ok(Outcome::Empty.because(Reason::Excluded));
    };
    let mut batches = batches.into_iter();
    while !reality.is_settled() {
        let Some(starts) = batches.next() else { return Ok(None) };
        reality.search(starts, control)?;
    }
    piece.settle(reality, control)
}
