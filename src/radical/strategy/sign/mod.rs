//! Strategies that work from the inequalities.

mod boundary;
mod boxes;
mod decision;
mod long_sums;
mod products;
mod propagation;
mod written;

use super::{Strategy, Work};
use crate::run::schedule;

pub(super) const RULES: &[Work] = &[written::written, propagation::propagation, products::constraints];

pub(super) const STRATEGIES: &[Strategy] = &[
    Strategy(schedule::LONG_SUMS, long_sums::long_sums),
    Strategy(schedule::SUBSTITUTION, decision::by_substitution),
    Strategy(schedule::BRANCH_AND_BOUND, boxes::boxes),
    Strategy(schedule::OPEN_CELLS, decision::by_cells),
    Strategy(schedule::PRODUCTS, products::products),
];
