//! The state machine of `minimize`: which relaxation is solved next, and when to stop.
//!
//! The *top* level is the relaxation that was asked for. A solve is *settled* if its bound is the relaxation's value,
//! and *tight* if a feasible point attains that bound. Each [`HierarchyState`] has one method, which gives the next state.
//!
//! ```text
//!  Start ──────────────────────────── 1 is in the ideal ─────────────────────────────►┐
//!    │                                                                                │
//!    ▼                                                                                │
//!  LowerLevels ────────────────────── a tight level shows minimizers ────────────────►┤
//!    │     └── a level is tight, without minimizers ──► Confirm ─────────────────────►┤
//!    │ no level is tight                                                              │
//!    ▼                                                                                │
//!  TopLevel ───────────────────────── the relaxation is unbounded ───────────────────►┤
//!    │  ▲                                                                             │
//!    │  └── the ideal grew ── ReduceFace ───── 1 is in the ideal ────────────────────►┤
//!    │                        RaisePrecision                                          │
//!    │                        DropBasis                                               │
//!    │                          ▲  │                                                  │
//!    │      unsettled: the next │  │ the better                                       │
//!    ▼      of these remedies   │  ▼ solve                                            ▼
//!  Review ──────────────────────┴──┴─ settled, or no remedy is left ───────────────► Done
//! ```
//!
//! No state can make a bound wrong. Bounds come only from [`SolvedRelaxation`], and [`Hierarchy::checked`] withdraws
//! any that a known feasible point undercuts. The states decide only how much work is spent on finding one.

use dashu_ratio::RBig;

use super::level::{BlockStructure, Level};
use super::model::Model;
use super::ranges::{VariableRange, ranges};
use super::scaled::{Effort, ScaledRelaxation};
use super::solved::{Ending, SolvedRelaxation};
use crate::moment::chart::Chart;
use crate::run::{Control, Phase, Result};

/// Work for a relaxation that is larger than the one asked for, or than one that has already converged.
pub(super) const EXTRA_WORK: u64 = 20_000_000_000;

/// How the hierarchy ended.
pub(super) enum Conclusion {
    /// Exact arithmetic shows that the set is empty.
    Infeasible,
    Unbounded,
    Best(Box<SolvedRelaxation>),
}

enum HierarchyState {
    /// Finds a basis of the equations, and reduces the face as far as that is cheap.
    Start,
    /// Solves the cheaper levels. Once a point attains the bound of one, that is the top level's value too.
    LowerLevels(Chart),
    /// A lower level gave the value. Solves the top level for the minimizers and the series.
    Confirm(Chart, SolvedRelaxation),
    /// Solves the top level briefly, and lists the remedies in case that does not settle it.
    TopLevel(Chart),
    /// Seeks the minimizers of a settled solve, or else takes the next remedy.
    Review(SolvedRelaxation),
    /// Solves again with all the digits that are affordable.
    RaisePrecision(SolvedRelaxation),
    /// Solves again in a chart, with the equations as conditions on the moments.
    DropBasis(Chart, SolvedRelaxation),
    /// Runs facial reduction up to the top order, without a budget.
    ReduceFace(SolvedRelaxation),
    Done(Conclusion),
}

/// What is known of a problem in every state.
pub(super) struct Hierarchy<'a> {
    /// The problem without a basis, with the equations that facial reduction has found.
    pub given: Model,
    /// The problem modulo a basis, once there is one.
    pub reduced: Option<Model>,
    pub ranges: Vec<VariableRange>,
    pub top: Level,
    /// The lowest feasible point so far and its value, in the user's variables.
    pub lowest: Option<(Vec<RBig>, RBig)>,
    /// The ways into the remedies that have not been tried on the top level. The last comes first.
    remedies: Vec<Box<dyn FnOnce(SolvedRelaxation) -> HierarchyState>>,
    pub control: &'a Control,
}

/// Runs the machine. Where a sparse relaxation stays unsettled, it runs once more with the dense one on top, since
/// only that one has a basis and so facial reduction.
pub(super) fn solve(given: Model, control: &Control) -> Result<Conclusion> {
    let structure = if control.options.sparse { BlockStructure::Cliques } else { BlockStructure::Dense };
    let top = Level { order: given.order, structure };
    if top.is_dense() {
        given.reserve_series(control)?;
    }
    let Some(ranges) = ranges(&given, control)? else { return Ok(Conclusion::Infeasible) };
    let mut hierarchy =
        Hierarchy { given, reduced: None, ranges, top, lowest: None, remedies: Vec::new(), control };
    let conclusion = hierarchy.run()?;
    let unsettled = matches!(&conclusion, Conclusion::Best(best) if !best.is_settled());
    if top.is_dense() || !unsettled || hierarchy.given.reserve_series(control).is_err() {
        return Ok(conclusion);
    }
    hierarchy.top.structure = BlockStructure::Dense;
    Ok(control.within(EXTRA_WORK, || hierarchy.run())?.unwrap_or(conclusion))
}

impl Hierarchy<'_> {
    fn run(&mut self) -> Result<Conclusion> {
        let mut state = HierarchyState::Start;
        loop {
            state = match state {
                HierarchyState::Start => self.start()?,
                HierarchyState::LowerLevels(chart) => self.lower_levels(chart)?,
                HierarchyState::Confirm(chart, tight) => self.confirm(&chart, tight)?,
                HierarchyState::TopLevel(chart) => self.top_level(chart)?,
                HierarchyState::Review(best) => self.review(best)?,
                HierarchyState::RaisePrecision(best) => HierarchyState::Review(self.with_all_digits(best)?),
                HierarchyState::DropBasis(chart, best) => {
                    HierarchyState::Review(self.without_basis(&chart, best)?)
                }
                HierarchyState::ReduceFace(best) => self.reduce_face(best)?,
                HierarchyState::Done(conclusion) => return Ok(conclusion),
            };
        }
    }

    fn start(&mut self) -> Result<HierarchyState> {
        if self.top.is_dense() {
            self.reduce_low_orders()?;
        }
        self.in_first_chart(HierarchyState::LowerLevels)
    }

    fn lower_levels(&mut self, mut chart: Chart) -> Result<HierarchyState> {
        if self.reduced.as_ref().unwrap_or(&self.given).objective.degree() == 0 {
            return Ok(HierarchyState::TopLevel(chart));
        }
        let (control, mut tight) = (self.control, None);
        for level in self.top.below(&self.given, control)? {
            let Some(solved) = control.within(u64::MAX, || self.solve(level, &chart, Effort::Brief))? else {
                continue;
            };
            if let Some(wider) = solved.better_chart(false).filter(|_| solved.is_settled()) {
                chart = wider;
            }
            // At the top order, blocks of terms are a sparse relaxation in their own right.
            let suffices = !self.top.is_dense() && level.order == self.top.order && solved.is_settled();
            if solved.ending >= Ending::Tight || suffices {
                let solved = self.with_minimizers(solved)?;
                if solved.is_final() || !solved.minimizers.points.is_empty() {
                    return Ok(self.done(solved));
                }
                tight = Some(solved);
            }
        }
        Ok(match tight.filter(|tight| !self.is_undercut(tight)) {
            Some(tight) => HierarchyState::Confirm(chart, tight),
            None => HierarchyState::TopLevel(chart),
        })
    }

    fn confirm(&mut self, chart: &Chart, tight: SolvedRelaxation) -> Result<HierarchyState> {
        let budget = if self.top.is_dense() { u64::MAX } else { EXTRA_WORK };
        let top = self.control.within(budget, || {
            let solved = self.solve(self.top, chart, Effort::Brief)?;
            self.with_minimizers(solved)
        })?;
        Ok(self.done(top.filter(|top| top.is_settled() && top.moments.is_some()).unwrap_or(tight)))
    }

    fn top_level(&mut self, chart: Chart) -> Result<HierarchyState> {
        let best = self.in_best_chart(&chart, Effort::Brief)?;
        if best.ending == Ending::NoBound && best.scaled.interior(self.control)?.is_some() {
            return Ok(HierarchyState::Done(Conclusion::Unbounded));
        }
        self.remedies = vec![
            Box::new(HierarchyState::ReduceFace),
            Box::new(|best| HierarchyState::DropBasis(chart, best)),
        ];
        // More digits are the first remedy for a solve that came close, and the last for any other.
        let place = if best.is_nearly_solved() { self.remedies.len() } else { 0 };
        self.remedies.insert(place, Box::new(HierarchyState::RaisePrecision));
        Ok(HierarchyState::Review(best))
    }

    fn review(&mut self, best: SolvedRelaxation) -> Result<HierarchyState> {
        let best = self.with_minimizers(best)?;
        Ok(match self.remedies.pop() {
            Some(remedy) if !best.is_settled() => remedy(best),
            _ => self.done(best),
        })
    }

    fn reduce_face(&mut self, best: SolvedRelaxation) -> Result<HierarchyState> {
        let changed = self.top.is_dense() && self.reduce_all_orders()?;
        if changed { self.in_first_chart(HierarchyState::TopLevel) } else { Ok(HierarchyState::Review(best)) }
    }

    /// Enters a state with a chart for the present equations, unless they contradict each other.
    fn in_first_chart(&mut self, next: fn(Chart) -> HierarchyState) -> Result<HierarchyState> {
        let is_empty = self.reduced.as_ref().is_some_and(|model| model.basis.is_unit());
        Ok(if is_empty { HierarchyState::Done(Conclusion::Infeasible) } else { next(self.first_chart()?) })
    }

    fn done(&mut self, best: SolvedRelaxation) -> HierarchyState {
        HierarchyState::Done(Conclusion::Best(Box::new(self.checked(best))))
    }

    /// Solves one level in one chart.
    pub fn solve(&mut self, level: Level, chart: &Chart, effort: Effort) -> Result<SolvedRelaxation> {
        let control = self.control;
        control.enter(Phase::Relaxation);
        let reduced = self.reduced.as_ref().filter(|_| level.is_dense());
        let scaled =
            ScaledRelaxation::new(&self.given, reduced, &self.ranges, level, chart.clone(), control)?;
        let solved = self.checked(SolvedRelaxation::new(scaled, effort, control)?);
        control.explain(|| {
            let (SolvedRelaxation { ending, value, error, .. }, Level { order, structure }) =
                (&solved, level);
            let basis = if solved.scaled.model.basis.elements().is_empty() { "" } else { ", modulo a basis" };
            format!("order {order}, {structure:?}{basis}: {ending:?} at {value:?}, with error {error:.0e}")
                .to_lowercase()
        });
        Ok(solved)
    }

    /// Notes the lowest point of a solve, and withdraws its bound if any known point is below it.
    pub fn checked(&mut self, mut solved: SolvedRelaxation) -> SolvedRelaxation {
        if let Some(found) = &solved.lowest
            && self.lowest.as_ref().is_none_or(|(_, value)| found.value < *value)
        {
            self.lowest = Some((solved.scaled.change.push(&found.point), found.value.clone()));
        }
        if self.is_undercut(&solved) {
            solved.ending = Ending::Unsettled;
        }
        solved
    }

    /// Whether a known feasible point lies below the bound of a solve.
    pub fn is_undercut(&self, solved: &SolvedRelaxation) -> bool {
        let both = self.lowest.as_ref().zip(solved.target.as_ref());
        both.is_some_and(|((_, value), target)| *value < &target.bound - &target.slack)
    }
}
