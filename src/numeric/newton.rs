//! Newton's method: the one iteration, and its rules for stopping.
//!
//! What differs between its uses is the linear solve, which a [`Corrector`] supplies: elimination for a square
//! system, least norm for a projection, and damped least squares for a descent from afar.

use crate::run::{Control, Result};

/// Equations that can be solved to first order at a point with coordinates of type `S`.
pub(crate) trait Corrector<S> {
    /// Finds the correction at x. Gives its length relative to x, or NaN if there is none.
    fn correction(&mut self, x: &[S], control: &Control) -> Result<f64>;

    /// Adds the correction that was found last.
    fn apply(&self, x: &mut [S]);
}

/// When to stop.
#[derive(Clone, Copy)]
pub(crate) struct Newton {
    pub max_steps: usize,
    /// A correction this short is the last.
    pub enough: f64,
    /// A correction longer than this multiple of the one before is not applied.
    pub contraction: f64,
}

impl Newton {
    /// For a nonsingular zero. From one correct digit, twelve steps give more than a thousand bits. At a double
    /// root each correction is half of the one before, and this stops.
    pub fn quadratic(enough: f64) -> Self {
        Self { max_steps: 12, enough, contraction: 0.25 }
    }

    /// Improves x, and gives the length of the last correction. It has converged if that is at most `enough`.
    pub fn run<S>(&self, corrector: &mut impl Corrector<S>, x: &mut [S], control: &Control) -> Result<f64> {
        let mut last = f64::INFINITY;
        for _ in 0..self.max_steps {
            let previous = std::mem::replace(&mut last, corrector.correction(x, control)?);
            if last.is_nan() || last > self.contraction * previous {
                break;
            }
            corrector.apply(x);
            if last <= self.enough {
                break;
            }
        }
        Ok(last)
    }
}
