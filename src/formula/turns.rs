//! The cases of a formula take turns, so that a hard one does not hold up one that would make it needless.

use std::collections::VecDeque;

use crate::poly::System;
use crate::run::{Control, Result};
use crate::search::Search;

/// The work of a case's first turn.
const FIRST_TURN: u64 = 30_000_000;

/// Each turn is this many times longer than the last, since the step that was under way starts again.
const GROWTH: u64 = 4;

/// The memory of one term of a case, with the copies that its search holds.
pub(super) const TERM_BYTES: f64 = 400.0;

/// A case whose search has not ended.
pub(crate) struct WaitingCase {
    pub system: System,
    pub search: Search,
    budget: u64,
}

#[derive(Default)]
pub(crate) struct Turns {
    waiting: VecDeque<WaitingCase>,
    terms: usize,
}

impl Turns {
    pub fn start(system: System) -> WaitingCase {
        WaitingCase { search: Search::new(&system), system, budget: FIRST_TURN }
    }

    /// The case that has waited longest.
    pub fn next(&mut self) -> Option<WaitingCase> {
        self.waiting.pop_front().inspect(|case| self.terms -= case.system.size())
    }

    /// Gives a case one turn. It comes back if `run` ended, and waits otherwise. `is_last` says that no new case will
    /// follow; with none waiting either, the turn has no end.
    pub fn take(
        &mut self,
        mut case: WaitingCase,
        is_last: bool,
        run: impl FnOnce(&mut Search) -> Result<()>,
        control: &Control,
    ) -> Result<Option<WaitingCase>> {
        if is_last && self.waiting.is_empty() || case.budget == u64::MAX {
            return run(&mut case.search).map(|()| Some(case));
        }
        if control.within(case.budget, || run(&mut case.search))?.is_some() {
            return Ok(Some(case));
        }
        case.budget = case.budget.saturating_mul(GROWTH);
        self.terms += case.system.size();
        control.reserve(TERM_BYTES * self.terms as f64, "the cases of a formula")?;
        self.waiting.push_back(case);
        Ok(None)
    }
}
