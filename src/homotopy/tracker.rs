//! The predictor-corrector tracker, which climbs to a higher precision where a lower one fails.
//!
//! The precision adapts as in Bates, Hauenstein, Sommese and Wampler, *Adaptive multiprecision path tracking*, 2008.

use std::fmt;

use super::corrector::SquareCorrector;
use super::{Homotopy, Precision};
use crate::numeric::{Complex, DoubleDouble, Point, Real, convert};
use crate::run::{Control, DOUBLE_BITS, Error};

/// The targets by which the length of a step is chosen.
#[derive(Clone, Copy)]
pub(super) struct StepControl {
    /// The ratio of one of Newton's corrections to the one before. It estimates the predictor's error as a share of
    /// the distance to the nearest other path, whatever the scale.
    contraction: f64,
    /// The first correction, so that a path with no neighbour is still followed closely.
    correction: f64,
    /// The ratios that are looked at. The first correction may lie in an easy direction and hide a near path.
    contractions: usize,
}

impl StepControl {
    pub const CAREFUL: Self = Self { contraction: 0.01, correction: 0.02, contractions: 2 };
    /// For paths whose jumps will be noticed, and which are then tracked again.
    pub const BOLD: Self = Self { contraction: 0.06, correction: 0.1, contractions: 1 };
}

/// A step is refused when it misses either aim by this factor.
const SLACK: f64 = 6.0;

/// The first step, as a share of t. It is short because the predictor has no history yet.
const FIRST_STEP: f64 = 0.03;

/// The cubic predictor extrapolates badly beyond this multiple of the step before.
const MAX_GROWTH: f64 = 2.5;

/// Below this share of t, a step is lost in the rounding of t, which is a double.
const MIN_STEP: f64 = 1e-14;

/// Paths take tens of steps. This many means that the tracker is stuck.
const MAX_STEPS: usize = 2000;

/// A nonsingular endpoint is a few steps away once the endgame has begun.
const FINAL_STEPS: usize = 5;

/// Why a path has no endpoint.
#[derive(Debug)]
pub(super) enum PathFailure {
    IllConditioned,
    StepTooSmall,
    TooManySteps,
    NoLimit,
    Stopped(Error),
}

pub(super) type Tracked<T> = Result<T, PathFailure>;

impl From<Error> for PathFailure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

impl fmt::Display for PathFailure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::IllConditioned => f.write_str("rounding error swamped Newton's method"),
            Self::StepTooSmall => f.write_str("the step became too small"),
            Self::TooManySteps => f.write_str("it took too many steps"),
            Self::NoLimit => f.write_str("the endgame found no limit"),
            Self::Stopped(error) => error.fmt(f),
        }
    }
}

/// A point of a path, with dx/dt.
#[derive(Clone)]
struct Knot<T> {
    t: Complex,
    x: Point<T>,
    velocity: Point<T>,
}

#[derive(Clone)]
struct State<T> {
    now: Knot<T>,
    before: Option<Knot<T>>,
    /// The next step as a share of |t|, which is the natural unit near a singular endpoint.
    step: f64,
}

impl<T: Real> State<T> {
    /// Hermite's cubic through the last two knots, or the tangent at the only one.
    fn predict(&self, t: Complex, bits: usize, x: &mut Point<T>) {
        let Knot { t: t1, x: x1, velocity: v1 } = &self.now;
        let h = &t - t1;
        x.clone_from(x1);
        h.to::<T>(bits).add_multiple_to(x, v1);
        let Some(Knot { t: t0, x: x0, velocity: v0 }) = &self.before else { return };
        let span = t1 - t0;
        let s = &h * &span.inverse();
        let (square, cube) = (&s * &s, s.power(3));
        let (of_value, of_slope) = (&square.scaled(&3.0) + &cube.scaled(&2.0), &(&square + &cube) * &span);
        let [span, of_value, of_slope] = [span, of_value, of_slope].map(|z| z.to::<T>(bits));
        for (i, x) in x.iter_mut().enumerate() {
            x.add_product(&of_value, &(&(&x0[i] - &x1[i]) + &(&span * &v1[i])));
            x.add_product(&of_slope, &(&v0[i] - &v1[i]));
        }
    }
}

/// A path in one precision.
pub(super) struct Tracker<'a, T> {
    newton: SquareCorrector<'a, T>,
    state: State<T>,
    steps: StepControl,
    /// The tracker stops short once |t| is below this.
    pause: f64,
}

impl<'a, T: Real> Tracker<'a, T> {
    pub fn new<U: Real>(newton: SquareCorrector<'a, T>, x: &[Complex<U>], t: Complex) -> Self {
        let now = Knot { t, x: convert(x, newton.precision.0), velocity: Vec::new() };
        Self {
            newton,
            state: State { now, before: None, step: FIRST_STEP },
            steps: StepControl::CAREFUL,
            pause: 0.0,
        }
    }

    /// Heads for t = 0 with no endgame, until it arrives, fails or passes `pause`. Gives the t and x where it stopped.
    pub fn track_until(
        self,
        pause: f64,
        steps: StepControl,
        control: &Control,
    ) -> Result<(f64, Point<f64>), Error> {
        let mut tracker = Self { pause, steps, ..self };
        match tracker.run(Complex::zero(), MAX_STEPS, control) {
            Err(PathFailure::Stopped(error)) => Err(error),
            _ => Ok((tracker.state.now.t.re, convert(&tracker.state.now.x, DOUBLE_BITS))),
        }
    }

    fn run(&mut self, to: Complex, steps: usize, control: &Control) -> Tracked<()> {
        if self.state.now.velocity.is_empty() {
            self.settle(control)?;
        }
        let mut spare = self.state.now.clone();
        for _ in 0..steps {
            let (from, rest) = (self.state.now.t, &to - &self.state.now.t);
            let pieces = (rest.modulus() / (self.state.step * from.modulus())).ceil();
            spare.t = if pieces <= 1.0 { to } else { &from + &rest.scaled(&pieces.recip()) };
            let taken = (&spare.t - &from).modulus() / from.modulus();
            let miss = self.try_step(&mut spare, control)?;
            if miss <= SLACK {
                // The predictor's error is of fourth order in the step.
                self.state.step = taken * miss.sqrt().sqrt().recip().min(MAX_GROWTH);
                self.newton.write_velocity(&mut spare.velocity);
                std::mem::swap(&mut self.state.now, &mut spare);
                std::mem::swap(self.state.before.get_or_insert_with(|| spare.clone()), &mut spare);
            } else {
                self.state.step = taken * 0.4;
            }
            if self.state.now.t == to {
                return self.settle(control);
            } else if self.state.step < MIN_STEP || self.state.now.t.size() < self.pause {
                return Err(PathFailure::StepTooSmall);
            }
        }
        Err(PathFailure::TooManySteps)
    }

    /// Predicts and corrects. Gives the factor by which the step missed its aims.
    fn try_step(&mut self, next: &mut Knot<T>, control: &Control) -> Tracked<f64> {
        let precision = self.newton.precision;
        let (t, floor) = (next.t.to(precision.0), precision.tracking());
        self.state.predict(next.t, precision.0, &mut next.x);
        let mut last = self.newton.iterate(&mut next.x, &t, control)?;
        let mut miss = last / self.steps.correction;
        for _ in 0..self.steps.contractions {
            if last <= floor || miss.is_nan() || miss > SLACK {
                break;
            }
            let previous = std::mem::replace(&mut last, self.newton.iterate(&mut next.x, &t, control)?);
            let contraction = if last <= floor { 0.0 } else { last / previous / self.steps.contraction };
            if contraction > SLACK && previous * self.steps.contraction <= floor {
                return Err(PathFailure::IllConditioned);
            }
            miss = if contraction <= miss { miss } else { contraction };
        }
        Ok(miss)
    }

    /// Makes the current knot accurate.
    fn settle(&mut self, control: &Control) -> Tracked<()> {
        let (precision, now) = (self.newton.precision, &mut self.state.now);
        let mut x = now.x.clone();
        if self.newton.refine(&mut x, &now.t.to(precision.0), precision.tracking(), control)?
            <= precision.tracking()
        {
            now.x = x;
            self.newton.write_velocity(&mut now.velocity);
            return Ok(());
        }
        Err(PathFailure::IllConditioned)
    }
}

/// A tracker of any precision, seen from the working precision `W`.
pub(super) trait AnyTracker<W> {
    fn advance(&mut self, to: Complex, control: &Control) -> Tracked<()>;
    /// The point at t = 0, if a few steps reach it. The tracker stays where it was.
    fn try_endpoint(&mut self, bits: usize, control: &Control) -> Tracked<Point<W>>;
    fn position(&self, bits: usize) -> (Complex, Point<W>);
}

impl<T: Real, W: Real> AnyTracker<W> for Tracker<'_, T> {
    fn advance(&mut self, to: Complex, control: &Control) -> Tracked<()> {
        if self.state.now.t == to { self.settle(control) } else { self.run(to, MAX_STEPS, control) }
    }

    fn try_endpoint(&mut self, bits: usize, control: &Control) -> Tracked<Point<W>> {
        let saved = self.state.clone();
        self.state.step *= MAX_GROWTH;
        let outcome = self.run(Complex::zero(), FINAL_STEPS, control);
        let reached = std::mem::replace(&mut self.state, saved);
        outcome.map(|()| convert(&reached.now.x, bits))
    }

    fn position(&self, bits: usize) -> (Complex, Point<W>) {
        (self.state.now.t, convert(&self.state.now.x, bits))
    }
}

/// A path tracked in doubles for as long as they suffice, then in double-doubles, then in the working precision.
pub(super) struct AdaptivePath<'a, T> {
    homotopy: &'a Homotopy<'a, T>,
    pub tracker: Box<dyn AnyTracker<T> + 'a>,
    bits: usize,
}

impl<'a, T: Real> AdaptivePath<'a, T> {
    pub fn new(homotopy: &'a Homotopy<'a, T>, start: &[Complex<T>]) -> Self {
        let tracker = Tracker::new(homotopy.newton(&homotopy.equations.fast), start, Complex::one());
        Self { homotopy, tracker: Box::new(tracker), bits: Precision::DOUBLE.0 }
    }

    /// The error of the current position.
    pub fn tolerance(&self) -> f64 {
        Precision(self.bits).tracking()
    }

    pub fn advance(&mut self, to: Complex, control: &Control) -> Tracked<()> {
        let (homotopy, working) = (self.homotopy, self.homotopy.precision().0);
        loop {
            match self.tracker.advance(to, control) {
                Err(failure) if self.bits < working && !matches!(failure, PathFailure::Stopped(_)) => {}
                outcome => return outcome,
            }
            let (t, x) = self.tracker.position(working);
            (self.tracker, self.bits) = if self.bits < Precision::DOUBLE_DOUBLE.0 {
                let tracker =
                    Tracker::<DoubleDouble>::new(homotopy.newton(&homotopy.equations.middle), &x, t);
                (Box::new(tracker) as Box<dyn AnyTracker<T>>, Precision::DOUBLE_DOUBLE.0)
            } else {
                (Box::new(Tracker::new(homotopy.newton(&homotopy.equations.full), &x, t)) as _, working)
            };
        }
    }
}
