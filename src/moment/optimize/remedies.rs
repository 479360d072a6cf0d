//! The work that the states of the hierarchy do, each piece with its budget: other charts, more digits, and facial
//! reduction. None of it chooses the next state.

use super::first_chart;
use super::hierarchy::{EXTRA_WORK, Hierarchy};
use super::level::{FEW_MOMENTS, Level};
use super::model::Model;
use super::scaled::{Effort, ScaledRelaxation};
use super::solved::{Ending, SolvedRelaxation};
use crate::moment::chart::{Chart, REFITS};
use crate::run::{DOUBLE_BITS, Result};

/// Work for a basis of the equations. One that takes longer has long coefficients, and dense normal forms.
const BASIS_WORK: u64 = 30_000_000;

/// Work for facial reduction before a solve with an objective, which most often has an interior anyway.
const PRECAUTION_WORK: u64 = 20_000_000;

/// Facial reduction stops at these precisions, before a solve and after one that failed. What is left has an
/// irrational face as a rule, and the solver copes with that.
const REDUCTION_BITS: (usize, usize) = (104, 208);

/// The factors by which the noise is cut while the minimizers are in doubt.
const REFINEMENTS: [f64; 2] = [1e-14, 1e-30];

/// A finer solve replaces a coarser one if it gained this share of the digits that it sought.
const LEAST_GAIN: f64 = 0.25;

/// Work for one more solve in search of minimizers. The first is for when none have shown, since it is in vain if
/// they are infinitely many, and the second for when those that have may not be all.
const FINE_WORK: (u64, u64) = (100_000_000, 1_500_000_000);

/// The whole relaxation is solved for its minimizers on the work of this many iterations in doubles.
const WHOLE_ITERATIONS: u64 = 300;

impl Hierarchy<'_> {
    /// The chart from the coefficients. Without an objective, the moments of a low order then give the set's place
    /// and size.
    pub fn first_chart(&mut self) -> Result<Chart> {
        let chart = first_chart::from_coefficients(&self.given, &self.ranges, self.control)?;
        let generic = self.reduced.as_ref().filter(|model| model.objective.degree() == 0);
        let Some(order) = generic.map(Model::low_order).filter(|&order| order < self.top.order) else {
            return Ok(chart);
        };
        Ok(self.solve(Level { order, ..self.top }, &chart, Effort::Brief)?.fitted_chart().unwrap_or(chart))
    }

    /// Solves the top level in a chart, and then in those that its moments suggest.
    pub fn in_best_chart(&mut self, chart: &Chart, effort: Effort) -> Result<SolvedRelaxation> {
        let mut latest = self.solve(self.top, chart, effort)?;
        let mut best = latest.clone();
        for _ in 0..REFITS {
            let next = match &self.lowest {
                _ if best.is_settled() => None,
                Some((point, _)) if self.is_undercut(&latest) => Some(latest.scaled.chart.around(point)),
                _ => latest.better_chart(effort == Effort::Full || !latest.is_nearly_solved()),
            };
            let Some(next) = next else { break };
            latest = self.solve(self.top, &next, effort)?;
            best = best.or(latest.clone());
        }
        Ok(best)
    }

    pub fn with_all_digits(&mut self, best: SolvedRelaxation) -> Result<SolvedRelaxation> {
        let exhausted = best.noise <= best.scaled.nearly_solved()[1] && !best.can_climb(EXTRA_WORK);
        if best.ending != Ending::Unsettled || exhausted {
            return Ok(best);
        }
        let finer = self.in_best_chart(&best.scaled.chart, Effort::Full)?;
        Ok(best.or(finer))
    }

    /// Normal forms can differ in size by more than doubles hold, where the equations themselves do not. For a large
    /// program, leaving the equations as conditions is a cheaper cure than digits or facial reduction.
    pub fn without_basis(&mut self, chart: &Chart, best: SolvedRelaxation) -> Result<SolvedRelaxation> {
        let ScaledRelaxation { model, formulation, .. } = &*best.scaled;
        let is_large = formulation.monomials.len() as f64 > FEW_MOMENTS && best.scaled.has_objective();
        if best.ending != Ending::Unsettled || model.basis.elements().is_empty() || !is_large {
            return Ok(best);
        }
        let (control, reduced) = (self.control, self.reduced.take());
        let plain = control.within(EXTRA_WORK, || self.solve(self.top, chart, Effort::Full));
        self.reduced = reduced;
        Ok(plain?.filter(SolvedRelaxation::is_settled).unwrap_or(best))
    }

    /// Seeks the minimizers of a settled solve: in a closer chart, in the whole relaxation, and with more digits.
    pub fn with_minimizers(&mut self, mut best: SolvedRelaxation) -> Result<SolvedRelaxation> {
        let (control, level) = (self.control, best.scaled.level);
        let is_open = |best: &SolvedRelaxation| best.is_settled() && !best.is_final();
        if is_open(&best)
            && best.minimizers.points.is_empty()
            && let Some(chart) = best.better_chart(best.is_spread())
            && let Some(closer) = control.within(FINE_WORK.0, || self.solve(level, &chart, Effort::Brief))?
            && closer.ending >= best.ending
        {
            best = closer;
        }
        let mut refinements = REFINEMENTS.into_iter().enumerate();
        while is_open(&best) {
            if best.minimizers.points.is_empty() && best.part.is_some() {
                let whole = control.within(self.whole_budget(&best), || best.refined(true, 1.0, control))?;
                let Some(whole) = whole else { break };
                best = whole;
                continue;
            }
            let budget = if best.promises_points() { FINE_WORK.1 } else { FINE_WORK.0 };
            let worthwhile =
                |&(k, _): &(usize, f64)| best.can_climb(budget) && (k == 0 || best.lowest.is_some());
            let Some((_, factor)) = refinements.next().filter(worthwhile) else { break };
            match control.within(budget, || best.refined(false, factor, control))? {
                Some(finer) if finer.noise <= factor.powf(LEAST_GAIN) * best.noise => best = finer,
                _ => break,
            }
        }
        Ok(self.checked(best))
    }

    /// Only the whole dense relaxation has a whole series, unless a point attains the bound. So that one has no budget.
    fn whole_budget(&self, best: &SolvedRelaxation) -> u64 {
        if best.scaled.level == self.top && self.top.is_dense() && best.ending == Ending::Converged {
            return u64::MAX;
        }
        let iteration = best.scaled.formulation.program.iteration_work(DOUBLE_BITS) as u64;
        FINE_WORK.1.max(WHOLE_ITERATIONS.saturating_mul(iteration))
    }

    /// A basis and facial reduction at the low orders. They get a budget only if there is an objective, since a
    /// generic series needs them.
    pub fn reduce_low_orders(&mut self) -> Result<()> {
        let generic = self.given.objective.degree() == 0;
        let [basis, precaution] = if generic { [u64::MAX; 2] } else { [BASIS_WORK, PRECAUTION_WORK] };
        self.reduced = self.control.within(basis, || self.given.modulo(&[], self.control))?;
        self.reduce(precaution, Model::low_order, REDUCTION_BITS.0).map(drop)
    }

    /// A basis and facial reduction up to the top order. Says whether the dense relaxation has changed.
    pub fn reduce_all_orders(&mut self) -> Result<bool> {
        let fresh = self.reduced.is_none();
        if fresh {
            self.reduced = self.control.within(EXTRA_WORK, || self.given.modulo(&[], self.control))?;
        }
        let grown = self.reduce(u64::MAX, |model| model.order, REDUCTION_BITS.1)?;
        Ok(grown || (fresh && self.reduced.is_some()))
    }

    /// Facial reduction up to the `last` order, if there is a basis. Says whether the ideal grew.
    fn reduce(&mut self, budget: u64, last: impl Fn(&Model) -> usize, max_bits: usize) -> Result<bool> {
        let Some(model) = &mut self.reduced else { return Ok(false) };
        let before = model.basis.elements().to_vec();
        self.control.within(budget, || model.reduce(last, max_bits, self.control))?;
        let grown = model.basis.elements() != before;
        if grown {
            self.given.equations = model.basis.elements().to_vec();
        }
        Ok(grown)
    }
}
