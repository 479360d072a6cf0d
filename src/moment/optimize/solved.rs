//! One solve of a scaled relaxation, and what it shows: a bound, moments and points.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::extent::confine;
use super::minimizers::{Locator, Minimizers, Target};
use super::moments::Moments;
use super::polish::{Feasible, Polisher};
use super::scaled::{Effort, ScaledRelaxation};
use crate::moment::chart::{Chart, RESOLVED_SPREAD, Spread};
use crate::numeric::{BigFloat, DoubleDouble, Real};
use crate::poly::Monomial;
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Result};
use crate::sdp::{self, Accuracy, Independent, SdpSolution, SdpStatus};

/// A point attains a bound if it is this near, relatively: ten times the tolerance, for the errors on both sides.
const TIGHT: f64 = 1e-7;

/// A solve counts as converged if the precision runs out at this error, with its bound this near its value.
const CONVERGED: (f64, f64) = (1e-7, 1e-6);

/// Values that differ by this share of the objective's size are a tie, since data rounded to doubles do as much.
const DATA_ROUNDING: f64 = 1e-14;

/// The whole relaxation is solved to within this factor of the error of its part.
const WHOLE_SLACK: f64 = 1e3;

/// The fewest iterations of a solve that gains anything.
const FEWEST_ITERATIONS: u64 = 30;

/// Values that differ by less than this many times the solver's error are a tie.
const TIE: f64 = 100.0;

/// The error sought without an objective, where only the rank of the moments is of interest.
const GENERIC_TOLERANCE: f64 = 1e-24;

/// The noise of moments that are an interior point: what their normal forms lose in double-double.
const INTERIOR_NOISE: f64 = 1e-29;

/// Up to this many variables, points are polished at twice the solver's precision.
const LONG_POLISH: usize = 24;

/// The work spent looking for a point below a bound that is not proved.
const EXPLORING_WORK: u64 = 20_000_000;

/// One refit magnifies by this power of the noise, so that the new variance still stands far above it.
const ZOOM_POWER: f64 = 0.3;

/// Even a flat minimizer leaves a standard deviation below this power of the noise, as a rule.
const SPREAD_POWER: f64 = 0.2;

/// What a solve has shown, from the least to the most. A solve is *settled* from `Converged` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ending {
    Unsettled,
    /// The dual is proved infeasible.
    NoBound,
    /// The bound is the relaxation's value.
    Converged,
    /// A feasible point attains the bound.
    Tight,
    /// The set is proved empty.
    Empty,
}

#[derive(Clone)]
pub(super) struct SolvedRelaxation {
    pub scaled: Rc<ScaledRelaxation>,
    pub ending: Ending,
    /// The solver's value, in the user's units.
    pub value: f64,
    pub target: Option<Target>,
    /// The largest relative residual or gap. It is zero for an interior point.
    pub error: f64,
    /// The size of the entries of the moment matrices that should be zero.
    pub noise: f64,
    bits: usize,
    /// The moments in the chart's variables, which the points are in too.
    pub moments: Option<Rc<Moments<DoubleDouble>>>,
    pub minimizers: Minimizers,
    /// Whether a coarser solve showed minimizers, or this one showed too few.
    pub had_points: bool,
    pub lowest: Option<Feasible>,
    /// What was solved, unless it was the whole relaxation, which alone has every moment.
    pub part: Option<Rc<Independent>>,
    spreads: Vec<Spread>,
}

impl SolvedRelaxation {
    pub fn new(scaled: ScaledRelaxation, effort: Effort, control: &Control) -> Result<Self> {
        let mut solved = Self {
            scaled: Rc::new(scaled),
            ending: Ending::Unsettled,
            value: f64::NAN,
            target: None,
            error: f64::INFINITY,
            noise: f64::INFINITY,
            bits: DOUBLE_BITS,
            moments: None,
            minimizers: Minimizers::default(),
            had_points: false,
            lowest: None,
            part: None,
            spreads: Vec::new(),
        };
        if solved.scaled.has_objective() {
            solved.minimize(effort, control)?;
        } else {
            solved.find_generic(effort, control)?;
        }
        Ok(solved)
    }

    fn minimize(&mut self, effort: Effort, control: &Control) -> Result<()> {
        let scaled = self.scaled.clone();
        let Some((independent, extent, enclosed)) = confine(&scaled, control)? else {
            self.ending = Ending::NoBound;
            return Ok(());
        };
        let program = &independent.program;
        let accuracy = scaled.accuracy(program, effort);
        let outcome = sdp::solve_within(program, Some(&extent), accuracy, control)?;
        if program.pencil.sides != scaled.formulation.program.pencil.sides
            || program.objective.len() < scaled.formulation.monomials.len()
        {
            self.part = Some(independent.clone());
        }
        if let Some(bound) = &outcome.bound {
            self.aim_at(bound * &scaled.unit, enclosed);
        }
        if self.target.as_ref().zip(scaled.ceiling()).is_some_and(|(target, ceiling)| target.bound > ceiling)
        {
            self.ending = Ending::Empty;
            return Ok(());
        }
        if outcome.error <= CONVERGED.0 * scaled.leeway()
            && outcome.shortfall <= CONVERGED.1 * scaled.leeway()
        {
            self.ending = Ending::Converged;
        }
        self.adopt(&outcome, !enclosed, control)
    }

    /// With a constant objective, moments of the greatest rank.
    fn find_generic(&mut self, effort: Effort, control: &Control) -> Result<()> {
        let scaled = self.scaled.clone();
        let (program, constant) =
            (&scaled.formulation.program, &scaled.formulation.program.offset * &scaled.unit);
        self.aim_at(constant.clone(), true);
        if let Some(y) = scaled.interior(control)? {
            (self.ending, self.error, self.noise) = (Ending::Converged, 0.0, INTERIOR_NOISE);
            self.value = f64::from_rational(&constant, DOUBLE_BITS);
            return self.read(&y, DOUBLE_BITS, false, control);
        } else if effort == Effort::Brief {
            return Ok(());
        }
        let accuracy = scaled.accuracy(program, effort);
        let accuracy = Accuracy { tolerance: accuracy.tolerance.min(GENERIC_TOLERANCE), ..accuracy };
        let outcome = sdp::solve(program, accuracy, control)?;
        if outcome.verdict != SdpStatus::Infeasible && outcome.error <= CONVERGED.0 {
            self.ending = Ending::Converged;
        }
        self.adopt(&outcome, false, control)
    }

    /// Solves the relaxation again for its moments alone, with the noise cut by a factor. The bound stays.
    pub fn refined(&self, whole: bool, factor: f64, control: &Control) -> Result<Self> {
        let minimizers = Minimizers { multiple: self.minimizers.multiple, ..Minimizers::default() };
        let mut finer = Self { moments: None, minimizers, ..self.clone() };
        finer.had_points |= !self.minimizers.points.is_empty();
        if whole {
            finer.part = None;
        }
        let program = finer.part.as_ref().map_or(&self.scaled.formulation.program, |part| &part.program);
        let effort = if factor < 1.0 { Effort::Full } else { Effort::Brief };
        let accuracy = self.scaled.accuracy(program, effort);
        let same = accuracy.tolerance.min(WHOLE_SLACK * self.error).max(self.error);
        let tolerance = if factor < 1.0 { factor * self.error } else { same };
        let accuracy = Accuracy { tolerance, target: accuracy.target.min(self.error), ..accuracy };
        let outcome = sdp::solve(program, accuracy, control)?;
        if outcome.verdict == SdpStatus::Infeasible && self.ending != Ending::Tight {
            finer.ending = Ending::Unsettled;
        }
        finer.adopt(&outcome, false, control)?;
        Ok(finer)
    }

    fn aim_at(&mut self, bound: RBig, enclosed: bool) {
        let slack =
            self.scaled.scale(&bound) * (TIGHT * self.scaled.leeway()).to_rational().unwrap_or_default();
        let rounding = &self.scaled.unit * DATA_ROUNDING.to_rational().unwrap_or_default();
        self.target = Some(Target { tie: slack.clone(), rounding, slack, bound, enclosed });
    }

    fn adopt(&mut self, outcome: &SdpSolution, explore: bool, control: &Control) -> Result<()> {
        (self.error, self.noise, self.bits) =
            (outcome.error.max(f64::MIN_POSITIVE), outcome.noise, outcome.bits);
        let Some(value) = outcome.value.to_rational() else { return Ok(()) };
        self.value = f64::from_rational(&(value * &self.scaled.unit), DOUBLE_BITS);
        if let Some(target) = &mut self.target {
            target.tie =
                &target.slack * (TIE * self.error / TIGHT).min(1.0).to_rational().unwrap_or_default();
        }
        if outcome.long_y.is_empty() {
            self.read(&outcome.y, outcome.bits, explore, control)
        } else {
            self.read(&outcome.long_y, outcome.bits, explore, control)
        }
    }

    /// Reads the moments from unknowns that were found at a precision, and then the points.
    fn read<T: Real>(&mut self, y: &[T], bits: usize, explore: bool, control: &Control) -> Result<()> {
        let ScaledRelaxation { model, formulation, .. } = &*self.scaled;
        let count = formulation.monomials.len();
        let (numbers, drifts) = match &self.part {
            Some(part) => (part.unknowns.clone(), part.drifts(&vec![1.0; count])),
            None => ((0..count).collect(), vec![0.0; count]),
        };
        let unknowns = || numbers.iter().copied().zip(y.iter().cloned());
        let faithful = unknowns().zip(drifts).filter(|(_, drift)| *drift == 0.0).map(|(unknown, _)| unknown);
        let moments = Moments::of_unknowns(
            model,
            formulation,
            faithful,
            (2 * formulation.order, T::precision(bits)),
            control,
        )?;
        // With the unknowns that were left out at zero, the first moments are still a point to start from.
        let zeros = (0..count).map(|i| (i, T::zero()));
        let means =
            Moments::of_unknowns(model, formulation, zeros.chain(unknowns()), (1, moments.bits), control)?;
        let spread = |i| {
            let mean = means.at(&Monomial::variable(i)).unwrap_or_else(T::zero);
            Spread::new(&mean, moments.at(&Monomial::power(i, 2)))
        };
        self.spreads = (0..model.variables).map(spread).collect();
        let wide = DoubleDouble::precision(bits);
        self.moments = Some(Rc::new(moments.converted(wide)));
        if bits == DOUBLE_BITS || (bits == wide && model.variables > LONG_POLISH) {
            self.locate::<DoubleDouble, T>(&moments, wide, explore, control)
        } else {
            self.locate::<BigFloat, T>(&moments, 2 * bits, explore, control)
        }
    }

    fn locate<P: Real, T: Real>(
        &mut self,
        moments: &Moments<T>,
        bits: usize,
        explore: bool,
        control: &Control,
    ) -> Result<()> {
        let Some(target) = self.target.as_ref().filter(|_| self.noise < RESOLVED_SPREAD.powi(4)) else {
            return Ok(());
        };
        let ScaledRelaxation { given, formulation, .. } = &*self.scaled;
        let polisher = Polisher::<P>::new(given, bits, control);
        let mut locator = Locator {
            polisher,
            target,
            noise: self.noise,
            multiple: self.minimizers.multiple,
            lowest: self.lowest.take(),
            control,
        };
        self.minimizers = locator.minimizers(moments, &formulation.sparsity.cliques, given.variables)?;
        self.had_points |= self.minimizers.crowded;
        let attained = locator.lowest.as_ref().is_some_and(|lowest| target.is_met(&lowest.value));
        if !attained && self.scaled.has_objective() {
            locator.attaining(&self.spreads.iter().map(|spread| spread.mean.clone()).collect::<Vec<_>>())?;
        }
        if explore {
            control.within(EXPLORING_WORK, || locator.explore(given.variables))?;
        }
        self.lowest = locator.lowest;
        if self.scaled.has_objective()
            && self.lowest.as_ref().is_some_and(|lowest| target.is_met(&lowest.value))
        {
            self.ending = Ending::Tight;
        }
        Ok(())
    }

    /// Whether more digits are likely to show minimizers. Where the bound alone took more than double-double, the scale
    /// of the problem has cost the moments as many digits.
    pub fn promises_points(&self) -> bool {
        self.had_points || !self.minimizers.points.is_empty() || self.bits > DoubleDouble::precision(0)
    }

    /// Whether more digits can be had for this much work.
    pub fn can_climb(&self, work: u64) -> bool {
        let program = self.part.as_ref().map_or(&self.scaled.formulation.program, |part| &part.program);
        let next = if self.bits == DOUBLE_BITS { DoubleDouble::precision(0) } else { 2 * self.bits };
        program.iteration_work(next) as u64 <= work / FEWEST_ITERATIONS
    }

    pub fn is_settled(&self) -> bool {
        self.ending >= Ending::Converged
    }

    /// Whether the solve came so near in doubles that only digits are lacking.
    pub fn is_nearly_solved(&self) -> bool {
        self.noise <= self.scaled.nearly_solved()[0]
    }

    /// Whether nothing is left to learn.
    pub fn is_final(&self) -> bool {
        self.ending == Ending::Empty || (self.is_settled() && (self.minimizers.resolved || self.error == 0.0))
    }

    /// The chart that the moments suggest, if they are far from filling this one. It magnifies only if it may.
    pub fn better_chart(&self, magnify: bool) -> Option<Chart> {
        let zoom = magnify.then(|| (-ZOOM_POWER * self.noise.log2()).max(0.0));
        self.scaled.chart.better(&self.spreads, zoom, !self.is_settled())
    }

    /// Whether the moments have a spread that stands clear of the noise, as those of a single point do not.
    pub fn is_spread(&self) -> bool {
        self.spreads
            .iter()
            .any(|spread| spread.deviation.is_some_and(|it| it > self.noise.powf(SPREAD_POWER)))
    }

    /// The chart in which these moments are of size one.
    pub fn fitted_chart(&self) -> Option<Chart> {
        let zoom = -ZOOM_POWER * f64::EPSILON.log2();
        (!self.spreads.is_empty()).then(|| self.scaled.chart.refit(&self.spreads, zoom))
    }

    /// The better of this solve and a later one.
    pub fn or(self, later: Self) -> Self {
        let merit = |solved: &Self| {
            let points = solved.is_settled() && !solved.minimizers.points.is_empty();
            (solved.ending, solved.is_final(), points)
        };
        let better = if self.is_settled() || later.is_settled() {
            merit(&later) >= merit(&self)
        } else {
            (later.ending, -later.error) > (self.ending, -self.error)
        };
        if better { later } else { self }
    }
}
