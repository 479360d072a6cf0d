//! Rules and strategies that work from the inequalities.

mod boundary;
mod boxes;
mod decision;
mod long_sums;
mod products;
mod propagation;
mod written;

pub(super) use boxes::boxes;
pub(super) use decision::{by_cells, by_substitution};
pub(super) use long_sums::long_sums;
pub(super) use products::{constraints, products};
pub(super) use propagation::propagation;
pub(super) use written::written;

use super::{Context, Inference, Outcome, Piece, Reason};
