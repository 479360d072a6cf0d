//! Strategies that work from the inequalities.

mod boundary;
mod boxes;
mod decision;
mod long_sums;
mod products;
mod propagation;
mod written;

use super::{Strategy, Work};
use crate::run::Ration;

pub(super) const RULES: &[Work] = &[written::written, propagation::propagation, products::constraints];

pub(super) const STRATEGIES: &[Strategy] = &[
    Strategy { work: long_sums::long_sums, ration: Ration::of(64), decisive: false },
    Strategy { work: decision::by_substitution, ration: Ration::of(6), decisive: false },
    Strategy { work: boxes::boxes, ration: Ration::of(4), decisive: false },
    Strategy { work: decision::by_cells, ration: Ration::of(4), decisive: true },
    Strategy { work: products::products, ration: Ration::of(2), decisive: false },
];
