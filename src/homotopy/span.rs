//! Numerical linear dependence, one vector at a time.

use super::Precision;
use crate::numeric::dense::Lu;
use crate::numeric::{Point, Real};
use crate::run::Result;

/// The span of some vectors, as a factorisation that grows by one row for each.
pub(crate) struct Span<T> {
    precision: Precision,
    lu: Lu<T>,
    /// The least relative pivot: about the reciprocal of the condition number.
    pub least_pivot: f64,
    /// The largest relative remainder that was taken for zero.
    pub misfit: f64,
}

impl<T: Real> Span<T> {
    pub fn new(length: usize, precision: Precision) -> Self {
        Self { precision, lu: Lu::zeros(0, length), least_pivot: 1.0, misfit: 0.0 }
    }

    /// Adds a vector whose entries are small if they are so beside `scale`. If it is Σ cᵢ vᵢ, for the vectors vᵢ
    /// added so far, gives the cᵢ instead.
    pub fn absorb(&mut self, vector: Point<T>, scale: f64) -> Result<Option<Point<T>>> {
        self.lu.push(&vector, |pivot| {
            let vanishes = self.precision.vanishes(pivot / scale, "a pivot")?;
            match vanishes {
                true => self.misfit = self.misfit.max(pivot / scale),
                false => self.least_pivot = self.least_pivot.min(pivot / scale),
            }
            Ok(vanishes)
        })
    }
}
