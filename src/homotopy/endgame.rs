//! The end of a path: Newton's method at a nonsingular endpoint, and Cauchy's integral at any other.
//!
//! Near t = 0 a path is a power series in s = t^(1/w). Its mean over w turns of a circle is then its limit. The
//! Fourier modes s⁻¹, s⁻², … must vanish: they measure the error, and betray a branch point inside the circle.
//!
//! Morgan, Sommese and Wampler, *Computing singular solutions to nonlinear analytic systems*, 1991.

use std::f64::consts::TAU;

use super::tracker::{AdaptivePath, AnyTracker, PathFailure, Tracked, Tracker};
use super::{Homotopy, Precision};
use crate::numeric::{Complex, Point, Real, convert, separation};
use crate::run::{Control, Error, Result, cost};

/// The ratio of one radius to the next.
const SHRINK: f64 = 32.0;

/// Circles begin at this radius. Most nonsingular paths have ended before it.
const FIRST_CIRCLE: f64 = 1e-3;

/// After a circle fails, the next has its radius to this power: soon at first, and ever more seldom on the long
/// way into a tight cluster.
const DEEPENING: f64 = 1.2;

/// Bits of accuracy that each point on a turn gives, when the nearest branch point is 64 radii away.
const BITS_PER_NODE: usize = 6;

/// The most turns that a path may take to close.
const MAX_WINDING: usize = 128;

/// How far a sum over a circle may pass the error of one of its points.
const MARGIN: f64 = 100.0;

/// The values of t at which a rough path is looked at. Between them a diverging path grows visibly.
const ROUGH_STOPS: [f64; 2] = [1e-6, 1e-13];

/// Where a path ends.
#[derive(Debug)]
pub(crate) enum End<T> {
    Regular(Point<T>),
    /// Only the observed coordinates are known.
    Singular(Point<T>),
    Infinite,
}

impl<T> End<T> {
    /// The endpoint of a path that should end at a nonsingular point.
    pub fn regular(self) -> Result<Point<T>> {
        match self {
            Self::Regular(point) => Ok(point),
            _ => Err(Error::inconclusive("a path between generic slices did not end at a nonsingular point")),
        }
    }
}

impl<T: Real> Homotopy<'_, T> {
    /// Follows the path from a nonsingular zero of the start system. A failure is inconclusive, with its reason.
    pub fn follow(&self, start: &[Complex<T>], control: &Control) -> Result<End<T>> {
        self.end(&mut AdaptivePath::new(self, start), control).map_err(|failure| match failure {
            PathFailure::Stopped(error) => error,
            _ => Error::inconclusive(format!("a path failed in {} bits: {failure}", self.precision().0)),
        })
    }

    /// A guess at the endpoint, in doubles and with no endgame. `None` if the path seems to diverge.
    pub fn approach(&self, start: &[Complex], control: &Control) -> Result<Option<Point<f64>>> {
        let mut tracker = Tracker::new(self.newton(&self.equations.fast), start, Complex::one());
        let mut points: Vec<Point<f64>> = Vec::new();
        for t in ROUGH_STOPS {
            let outcome = AnyTracker::<f64>::advance(&mut tracker, Complex::real(t), control);
            if let Err(PathFailure::Stopped(error)) = outcome {
                return Err(error);
            }
            points.push(tracker.position(Precision::DOUBLE.0).1);
        }
        let size = |x: &Point<f64>| x.iter().map(Complex::weight).sum::<f64>();
        let growth = size(&points[1]) / size(&points[0]);
        Ok(points.pop().filter(|_| growth < 2.0))
    }

    fn end(&self, path: &mut AdaptivePath<T>, control: &Control) -> Tracked<End<T>> {
        let precision = self.precision();
        let (mut radius, mut next_circle) = (1.0, FIRST_CIRCLE);
        while radius > precision.accuracy() {
            radius /= SHRINK;
            path.advance(Complex::real(radius), control)?;
            let guess = match path.tracker.try_endpoint(precision.0, control) {
                Ok(x) => self.regular_zero(x, control)?,
                Err(PathFailure::Stopped(error)) => return Err(error.into()),
                Err(_) => None,
            };
            if let Some(x) = guess {
                return Ok(End::Regular(x));
            }
            if radius <= next_circle {
                if let Some(samples) = self.circle(path, radius, control)?
                    && let Some(end) = self.limit(samples, radius, control)?
                {
                    return Ok(end);
                }
                next_circle = radius.powf(DEEPENING).max(SHRINK * precision.accuracy());
            }
        }
        Err(PathFailure::NoLimit)
    }

    fn nodes(&self) -> usize {
        self.precision().0 / BITS_PER_NODE
    }

    /// The path at equal angles, over as many turns as it takes to close. The path ends where it began.
    fn circle(
        &self,
        path: &mut AdaptivePath<T>,
        radius: f64,
        control: &Control,
    ) -> Tracked<Option<Vec<Point<T>>>> {
        let (nodes, bits) = (self.nodes(), self.precision().0);
        // The first sample keeps this error even if the path climbs to a higher precision on the way.
        let tolerance = MARGIN * path.tolerance();
        let mut samples = vec![path.tracker.position(bits).1];
        for _ in 0..MAX_WINDING {
            for node in 1..=nodes {
                path.advance(Complex::polar(radius, TAU * (node % nodes) as f64 / nodes as f64), control)?;
                samples.push(path.tracker.position(bits).1);
            }
            let gap: f64 = separation(&samples[0], &samples[samples.len() - 1]).sum();
            if gap <= tolerance {
                samples.pop();
                return Ok(Some(samples));
            }
        }
        Ok(None)
    }

    /// The limit, if the samples are those of a power series in affine space or near infinity.
    fn limit(&self, mut samples: Vec<Point<T>>, radius: f64, control: &Control) -> Result<Option<End<T>>> {
        let (precision, nodes) = (self.precision(), self.nodes());
        let winding = samples.len() / nodes;
        let double = Precision::DOUBLE;
        let rough: Vec<Point<f64>> = samples.iter().map(|x| convert(&x[..self.observed], double.0)).collect();
        let plausible = |samples: &[Point<f64>]| {
            cauchy(samples, winding, double, control).map(|(_, error)| error <= MARGIN * double.tracking())
        };
        let finite = plausible(&rough)?;
        if !finite && !plausible(&projective(&rough))? {
            return Ok(None);
        }
        let mut newton = self.newton(&self.equations.full);
        let rotation = root_of_unity::<T>(nodes, precision.0);
        let mut t = Complex::real(T::from_f64(radius, precision.0));
        for x in &mut samples {
            newton.refine(x, &t, precision.signal(), control)?;
            x.truncate(self.observed);
            t = &t * &rotation;
        }
        if !finite {
            let (mean, error) = cauchy(&projective(&samples), winding, precision, control)?;
            let infinite = error <= precision.signal() / MARGIN
                && mean[0].size() <= MARGIN * error.max(precision.accuracy());
            return Ok(infinite.then_some(End::Infinite));
        }
        let (mean, error) = cauchy(&samples, winding, precision, control)?;
        if error.is_nan() || error > precision.accuracy() {
            return Ok(None);
        }
        let whole = winding == 1 && mean.len() == self.rows.len();
        let regular = if whole { self.regular_zero(mean.clone(), control)? } else { None };
        let regular = regular.filter(|x| separation(x, &mean).sum::<f64>() <= precision.noise());
        Ok(Some(regular.map_or(End::Singular(mean), End::Regular)))
    }
}

/// The mean of samples over a closed loop, and the relative size of its modes s⁻¹ to s⁻ʷ⁻¹.
fn cauchy<T: Real>(
    samples: &[Point<T>],
    winding: usize,
    precision: Precision,
    control: &Control,
) -> Result<(Point<T>, f64)> {
    let bits = precision.0;
    let root = root_of_unity::<T>(samples.len(), bits);
    let mode = |k: usize| {
        let mut sum = vec![Complex::zero(); samples[0].len()];
        let mut factor = Complex::real(T::one().over(&T::from_f64(samples.len() as f64, bits)));
        let rotation = root.power(k);
        for x in samples {
            factor.add_multiple_to(&mut sum, x);
            factor = &factor * &rotation;
        }
        sum
    };
    let mean = mode(0);
    let mut error = 0.0;
    for k in 1..=winding + 1 {
        control.spend(cost::floats(4 * samples.len() * (mean.len() + 1), bits))?;
        error += mode(k).iter().zip(&mean).map(|(c, x)| c.size() / x.weight()).sum::<f64>();
    }
    Ok((mean, error))
}

/// The points (1 : x), in the chart centred on the first of them.
fn projective<T: Real>(samples: &[Point<T>]) -> Vec<Point<T>> {
    let lift = |x: &Point<T>| [Complex::one()].into_iter().chain(x.iter().cloned()).collect::<Point<T>>();
    let chart: Point<T> = lift(&samples[0]).iter().map(Complex::conjugate).collect();
    let length = Complex::dot(&chart, &lift(&samples[0])).re.sqrt();
    let normalise = |y: Point<T>| {
        let factor = Complex::dot(&chart, &y).inverse().scaled(&length);
        y.iter().map(|y| y * &factor).collect()
    };
    samples.iter().map(lift).map(normalise).collect()
}

/// e^(2πi/order), by Newton's method from a double.
fn root_of_unity<T: Real>(order: usize, bits: usize) -> Complex<T> {
    let mut root = Complex::polar(1.0, TAU / order as f64).to::<T>(bits);
    let share = T::one().over(&T::from_f64(order as f64, bits));
    for _ in 0..(bits / 16).ilog2() {
        let excess = &Complex::one() - &root.power(order).inverse();
        root = &root - &(&root * &excess).scaled(&share);
    }
    root
}
