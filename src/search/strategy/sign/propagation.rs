//! Propagates signs and intervals: on the piece, and then where its inequalities are strict.

use super::boundary::{restricted, split_on_boundaries};
use super::{Context, Inference, Outcome, Piece, Reason};
use crate::poly::Poly;
use crate::run::Result;
use crate::sign::{Conjunction, refutes, vanishing};

pub fn propagation(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let system = &piece.system;
    // Without an inequality, bounds can only come from an equation that leads with a square.
    let is_even = |f: &Poly| f.initial().is_square();
    if !system.has_inequalities() && !system.equations.iter().any(is_even) {
        return Ok(None);
    }
    let conjunction = Conjunction::of(system);
    if let Some(smaller) = restricted(piece, &vanishing(&conjunction, control)?, control)? {
        return Ok(Outcome::rewritten(smaller).because(Reason::Propagation));
    }
    if !system.has_inequalities() || !refutes(&conjunction.strict(&conjunction.weak()), control)? {
        return Ok(None);
    }
    split_on_boundaries(piece, &conjunction, control, |conjunction| refutes(conjunction, control))
}
