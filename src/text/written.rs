//! The two sides of a comparison, and their summands as they were written.
//!
//! A sum of squares is plain in `(y - x^2)^2 + (x - 1)^2`, and hard to find again in its expansion.

use super::algebra::{Fraction, negate, to_poly};
use super::token::Comparison;
use crate::poly::{Poly, Relation};

/// The summands of a longer side are not kept, since they would double its memory.
pub(super) const MAX_WRITTEN_TERMS: usize = 100_000;

#[derive(Clone, Default)]
pub(super) struct Comparand {
    pub value: Fraction,
    /// The summands, each expanded, if one of them has an even power of a sum.
    pub summands: Option<Vec<Poly>>,
}

impl Comparand {
    pub fn negate(&mut self) {
        negate(&mut self.value.above);
        self.summands.iter_mut().flatten().for_each(|p| *p = -&*p);
    }
}

/// The relation to zero of the sum of the two sides, once the smaller one is negated.
pub(super) fn orient(left: &mut Comparand, comparison: Comparison, right: &mut Comparand) -> Relation {
    let smaller = if comparison.rises() { left } else { right };
    smaller.negate();
    match comparison {
        Comparison::Equal => Relation::Zero,
        Comparison::Unequal => Relation::Nonzero,
        Comparison::AtLeast | Comparison::AtMost => Relation::Nonnegative,
        Comparison::Above | Comparison::Below => Relation::Positive,
    }
}

/// The summands of both sides, if one side kept its own.
pub(super) fn summands(sides: [&mut Comparand; 2]) -> Option<Vec<Poly>> {
    let is_short =
        |side: &&mut Comparand| side.value.below.is_one() && side.value.above.len() <= MAX_WRITTEN_TERMS;
    if sides.iter().all(|side| side.summands.is_none()) || !sides.iter().all(is_short) {
        return None;
    }
    let own = |side: &mut Comparand| {
        let terms = side.value.above.iter().map(|term| to_poly([term.clone()].into()));
        side.summands.take().unwrap_or_else(|| terms.collect())
    };
    Some(sides.into_iter().flat_map(own).collect())
}
