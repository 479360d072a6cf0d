//! Programs with an objective: when to stop, what to claim, and when to raise the precision.
//!
//! Every claim is judged from the residuals of the iterate itself, whichever back end gave it.

use dashu_ratio::RBig;

use super::bound::Extent;
use super::iterate::{Advance, Iterate};
use super::operator::{Operator, add_scaled, inner};
use super::pencil::Program;
use super::point::{Objective, PrimalDual};
use super::{clarabel, presolve};
use crate::numeric::dense::{Matrix, axpy, dot};
use crate::numeric::{BigFloat, DoubleDouble, Real};
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Result, Solver};

/// The precisions after double-double.
const BIG_PRECISIONS: [usize; 2] = [256, 512];

/// Arbitrary precision is tried only if an iteration takes less work than this, since it may take a hundred.
const BIG_ITERATION_WORK: usize = 100_000_000;

/// A program is large if an iteration past doubles takes more work than this. It then gets no spare digits.
const LARGE_WORK: usize = 20_000_000;

/// A large program stays in doubles if they come within this factor of the tolerance.
const ROUGH: f64 = 8.0;

/// A higher precision resumes from an iterate this far above the rounding errors, where it is still central.
const RESUME_NOISE: f64 = 1e3;

/// Clarabel's default tolerance, so its rays are no better than this.
const CLARABEL_HORIZON: f64 = 1e8;

/// Clarabel scales its residuals otherwise than we do, so it is asked for this share of the tolerance.
const CLARABEL_MARGIN: f64 = 0.05;

/// Above this error, iterates are compared by their noise.
const SEPARATED: f64 = 0.1;

/// What counts as an answer, for data scaled to about one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// The error at which a solution is optimal. The precision climbs until it is reached.
    pub tolerance: f64,
    /// The error sought for as long as the precision in use lasts.
    pub target: f64,
    /// Below this size of the value, its error is absolute.
    pub unit: f64,
    /// A program counts as infeasible once a ray shows that any solution would be larger than this.
    pub horizon: f64,
    /// The precision is raised to double-double, and then beyond, only if the error or the noise is below these.
    pub climb_below: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SdpStatus {
    Optimal,
    Infeasible,
    /// The dual is infeasible, so the program is unbounded if it has an interior.
    DualInfeasible,
    Inaccurate,
}

/// The verdict, and the best y met on the way.
#[derive(Clone, Debug)]
pub(crate) struct SdpSolution {
    pub verdict: SdpStatus,
    pub y: Vec<DoubleDouble>,
    /// All the digits of y, if it has more than double-double holds. Otherwise empty.
    pub long_y: Vec<BigFloat>,
    /// The dual matrix that goes with y.
    pub x: Vec<Matrix<DoubleDouble>>,
    /// The precision at which y was found.
    pub bits: usize,
    pub value: f64,
    /// The largest of the relative residuals and the relative gap.
    pub error: f64,
    /// The larger of the primal residual and μ: the size of what should be zero in S.
    pub noise: f64,
    /// The greatest lower bound that was shown for the y within the extent.
    pub bound: Option<RBig>,
    /// How far the bound is below the value, relative as the gap is. Zero without an extent.
    pub shortfall: f64,
}

/// Solves a program with the selected back end. Its small residuals say little of a y that is far larger than one.
pub(crate) fn solve(program: &Program<RBig>, accuracy: Accuracy, control: &Control) -> Result<SdpSolution> {
    solve_within(program, None, accuracy, control)
}

/// Solves a program, and goes on until a lower bound that holds throughout an extent is within the tolerance too.
pub(crate) fn solve_within(
    program: &Program<RBig>,
    extent: Option<&Extent>,
    accuracy: Accuracy,
    control: &Control,
) -> Result<SdpSolution> {
    let best = SdpSolution {
        verdict: SdpStatus::Inaccurate,
        y: vec![DoubleDouble::zero(); program.objective.len()],
        long_y: Vec::new(),
        x: Vec::new(),
        bits: DOUBLE_BITS,
        value: f64::NAN,
        error: f64::INFINITY,
        noise: f64::INFINITY,
        bound: None,
        shortfall: if extent.is_some() { f64::INFINITY } else { 0.0 },
    };
    let mut precisions =
        PrecisionLoop { program, extent, accuracy, best, exact_value: RBig::ZERO, scale: 0.0, control };
    if presolve::live_rows(program, control)?.is_none() {
        precisions.best.verdict = SdpStatus::DualInfeasible;
    } else if control.options.solver == Solver::Clarabel && !program.objective.is_empty() {
        precisions.by_clarabel()?;
    } else {
        precisions.climb()?;
    }
    Ok(precisions.best)
}

/// One solve, through all its precisions.
struct PrecisionLoop<'a> {
    program: &'a Program<RBig>,
    extent: Option<&'a Extent>,
    accuracy: Accuracy,
    best: SdpSolution,
    /// The best value with all its digits, and the size to which its errors are relative.
    exact_value: RBig,
    scale: f64,
    control: &'a Control,
}

/// An iterate and its μ.
type Checkpoint<T> = Option<(PrimalDual<T>, f64)>;

impl PrecisionLoop<'_> {
    fn by_clarabel(&mut self) -> Result<()> {
        let program = self.program.map(|value| f64::from_rational(value, DOUBLE_BITS));
        let mut point = clarabel::solve(&program, CLARABEL_MARGIN * self.accuracy.tolerance, self.control)?;
        point.x.iter_mut().for_each(make_definite);
        self.accuracy.horizon = self.accuracy.horizon.min(CLARABEL_HORIZON);
        self.judge(&Operator::new(&program.pencil, DOUBLE_BITS), &Objective::new(&program), &point);
        Ok(())
    }

    fn climb(&mut self) -> Result<()> {
        let checkpoint = self.follow::<f64, f64>(DOUBLE_BITS, None)?;
        let rough = self.best.error.max(self.best.shortfall) <= ROUGH * self.accuracy.tolerance;
        if !self.climbs(0) || (rough && self.program.iteration_work(DoubleDouble::precision(0)) > LARGE_WORK)
        {
            return Ok(());
        }
        let checkpoint = self.follow::<DoubleDouble, _>(DoubleDouble::precision(0), checkpoint)?;
        let affordable = |&bits: &usize| self.program.iteration_work(bits) <= BIG_ITERATION_WORK;
        let precisions: Vec<usize> = BIG_PRECISIONS.into_iter().filter(affordable).collect();
        if !self.climbs(1) || precisions.is_empty() {
            return Ok(());
        }
        let mut checkpoint = checkpoint.map(|(point, mu)| (point.converted::<BigFloat>(precisions[0]), mu));
        for bits in precisions {
            if self.climbs(1) {
                checkpoint = self.follow(bits, checkpoint)?;
            }
        }
        Ok(())
    }

    fn climbs(&self, stage: usize) -> bool {
        let SdpSolution { verdict, error, noise, .. } = self.best;
        verdict == SdpStatus::Inaccurate && error.min(noise) <= self.accuracy.climb_below[stage]
    }

    /// Follows the path at one precision, and gives the iterate to resume from.
    fn follow<T: Real, U: Real>(&mut self, bits: usize, start: Checkpoint<U>) -> Result<Checkpoint<T>> {
        self.control.update(|progress| progress.precision = bits);
        if bits > DOUBLE_BITS && self.program.iteration_work(bits) > LARGE_WORK {
            self.accuracy.target = self.accuracy.tolerance;
        }
        let program = self.program.map(|value| T::from_rational(value, bits));
        let mut iterate = Iterate::new(Operator::new(&program.pencil, bits), self.control)?;
        iterate.objective = Some(Objective::new(&program));
        start.into_iter().for_each(|(point, mu)| _ = iterate.move_to(point.converted(bits), mu));
        let mut checkpoint = None;
        loop {
            let sound =
                (iterate.mu > RESUME_NOISE * iterate.noise()).then(|| (iterate.point.clone(), iterate.mu));
            let done = iterate
                .objective
                .iter()
                .any(|objective| self.judge(&iterate.operator, objective, &iterate.point));
            if done || !matches!(iterate.advance(|_, _| None::<()>, self.control)?, Advance::Moved) {
                let SdpSolution { error, shortfall, .. } = self.best;
                self.control
                    .explain(|| format!("{bits} bits reach an error of {:.0e}", error.max(shortfall)));
                return Ok(checkpoint);
            }
            checkpoint = sound.or(checkpoint);
        }
    }

    /// Keeps the point if it is the best so far, and says whether to stop.
    fn judge<T: Real>(
        &mut self,
        operator: &Operator<T>,
        objective: &Objective<T>,
        point: &PrimalDual<T>,
    ) -> bool {
        let (Objective { c, b }, PrimalDual { y, s, x, tau, .. }) = (objective, point);
        let (mut primal, mut dual) = (operator.evaluate(y), operator.adjoint(x));
        add_scaled(&mut primal, &-T::one(), s);
        let (descent, ascent) = (-dot(b, y), -inner(c, x));
        let (matrix_norm, norm) =
            (|p: &[_]| inner::<T>(p, p).sqrt().to_f64(), |v: &[T]| dot(v, v).sqrt().to_f64());
        let is_ray = |gain: &T, residual: f64| {
            gain.to_f64() > self.accuracy.horizon * residual.max(operator.epsilon())
        };
        let rays = (is_ray(&ascent, norm(&dual)), is_ray(&descent, matrix_norm(&primal)));

        add_scaled(&mut primal, tau, c);
        axpy(&mut dual, &-tau.clone(), b);
        let t = tau.to_f64();
        let varying = -descent.over(tau);
        let value = (T::from_rational(&self.program.offset, operator.bits) + &varying).to_f64();
        let product = inner(s, x).to_f64().abs() / (t * t);
        let scale = self.accuracy.unit + value.abs().min(varying.to_f64().abs());
        let errors = [
            matrix_norm(&primal) / (t * (1.0 + matrix_norm(c))),
            norm(&dual) / (t * (1.0 + norm(b))),
            ((descent + &ascent).to_f64().abs() / t).max(product) / scale,
        ];
        let noise = (matrix_norm(&primal) / t).max(product / operator.size(1).max(1) as f64);
        // While the gap is larger than the value, the relative error does not fall with it.
        let closes_in =
            self.best.error > SEPARATED && noise < self.best.noise && errors.iter().all(|e| e.is_finite());
        if closes_in || errors.iter().all(|&error| error < self.best.error) {
            self.keep(point, operator.bits);
            (self.best.value, self.best.error) = (value, errors.into_iter().fold(0.0, f64::max));
            self.best.noise = noise.max(operator.epsilon());
            (self.exact_value, self.scale) =
                (&self.program.offset + varying.to_rational().unwrap_or_default(), scale);
        }
        if let Some(bound) = self.extent.and_then(|extent| extent.lower_bound(operator, objective, x, tau)) {
            self.best.bound = self.best.bound.take().max(Some(bound + &self.program.offset));
        }
        if let Some(bound) = &self.best.bound {
            self.best.shortfall =
                f64::from_rational(&(&self.exact_value - bound), DOUBLE_BITS).abs() / self.scale;
        }

        let Accuracy { tolerance, target, .. } = self.accuracy;
        self.best.verdict = match rays {
            _ if self.best.error <= tolerance && self.best.shortfall <= tolerance => SdpStatus::Optimal,
            (true, _) => SdpStatus::Infeasible,
            (_, true) => SdpStatus::DualInfeasible,
            _ => return false,
        };
        self.best.verdict != SdpStatus::Optimal || self.best.error <= target
    }

    fn keep<T: Real>(&mut self, PrimalDual { y, x, tau, .. }: &PrimalDual<T>, bits: usize) {
        let short = DoubleDouble::precision(bits);
        self.best.y = y.iter().map(|y| y.over(tau).converted(short)).collect();
        self.best.x = x.iter().map(|x| x.map(|entry| entry.over(tau).converted(short))).collect();
        if bits > short {
            self.best.long_y = y.iter().map(|y| y.over(tau).converted(bits)).collect();
        }
        self.best.bits = bits;
    }
}

/// Shifts a finite matrix that is semidefinite but for rounding, until it has a Cholesky factor.
fn make_definite(x: &mut Matrix<f64>) {
    let mut shift = (f64::EPSILON * x.inner(x).sqrt()).max(f64::MIN_POSITIVE);
    while x.cholesky().is_none() && shift.is_finite() {
        x.shift(&shift);
        shift *= 2.0;
    }
}
