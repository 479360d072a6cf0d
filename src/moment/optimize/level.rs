//! The levels of the hierarchy, and which of them are worth solving before the one that was asked for.

use super::model::Model;
use crate::moment::sparsity::{Sparsity, monomial_count};
use crate::run::{Control, Result};

/// Below this many moments, a dense relaxation is too cheap for a sparse one to be tried first.
pub(super) const FEW_MOMENTS: f64 = 400.0;

/// A level is tried first only if it has about this share of the work of the one that it may spare.
const WORTHWHILE: f64 = 0.125;

/// Cliques with a smaller moment matrix are not split by terms.
const SPLIT_SIDE: f64 = 36.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockStructure {
    /// One block for each clique and each of its sets of related terms.
    Terms,
    /// One block for each clique of variables and each class of the symmetry.
    Cliques,
    /// One moment matrix. Only this structure may work modulo a basis of the equations.
    Dense,
}

/// One relaxation of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Level {
    pub order: usize,
    pub structure: BlockStructure,
}

impl Level {
    pub fn is_dense(self) -> bool {
        self.structure == BlockStructure::Dense
    }

    /// The levels to try before this one, cheapest first. Each is a part of this one, so its bound is no higher.
    pub fn below(self, given: &Model, control: &Control) -> Result<Vec<Self>> {
        let work = |order: usize| monomial_count(given.variables, 2 * order).powi(3);
        let (sparse, mut levels) = (!self.is_dense(), Vec::new());
        for order in given.least_order()..=self.order {
            let mut push = |structure| levels.push(Self { order, structure });
            if sparse || work(order) > FEW_MOMENTS.powi(3) {
                let sparsity = Sparsity::new(given.pattern(order), control)?;
                if sparse && sparsity.largest_side() >= SPLIT_SIDE {
                    push(BlockStructure::Terms);
                }
                if sparse || sparsity.size(3) <= WORTHWHILE * work(order) {
                    push(BlockStructure::Cliques);
                }
            }
            if !sparse && work(order) <= WORTHWHILE * work(self.order) {
                push(BlockStructure::Dense);
            }
        }
        levels.retain(|level| *level != self);
        // A large dense level is more work than the sparse ones of higher order, so it comes after them.
        levels.sort_by_key(|level| level.is_dense() && work(level.order) > (FEW_MOMENTS * 4.0).powi(3));
        Ok(levels)
    }
}
