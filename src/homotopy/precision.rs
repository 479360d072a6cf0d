//! The working precision, and the tolerances that follow from it.
//!
//! Each tolerance is a power of the unit roundoff ε, and bounds a quantity relative to the size of its terms.

use crate::numeric::{Complex, Real, separation};
use crate::run::{DOUBLE_BITS, Error, Result};

/// A number of bits in which decisions are taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision(pub usize);

impl Precision {
    pub const DOUBLE: Self = Self(DOUBLE_BITS);
    pub const DOUBLE_DOUBLE: Self = Self(104);

    fn epsilon_to(self, power: f64) -> f64 {
        (-power * self.0 as f64).exp2()
    }

    /// The error of a well-conditioned result: rounding, and some digits to spare.
    pub fn rounding(self) -> f64 {
        self.epsilon_to(0.85)
    }

    /// The error allowed in an endpoint. It leaves three tenths of the digits to conditioning.
    pub fn accuracy(self) -> f64 {
        self.epsilon_to(0.7)
    }

    /// What counts as zero: the error of an endpoint, magnified by the degrees.
    pub fn noise(self) -> f64 {
        self.epsilon_to(0.65)
    }

    /// The error allowed along a path, which need only keep paths apart.
    pub fn tracking(self) -> f64 {
        self.epsilon_to(0.6)
    }

    /// What counts as nonzero: so far above the noise that no error explains it.
    pub fn signal(self) -> f64 {
        self.epsilon_to(0.45)
    }

    /// Whether a relative size is zero. Between noise and signal, only more precision can tell.
    pub fn vanishes(self, size: f64, what: &str) -> Result<bool> {
        if size <= self.noise() || size >= self.signal() {
            return Ok(size <= self.noise());
        }
        Err(Error::inconclusive(format!("{what} is {size:.0e}, which {} bits cannot tell from zero", self.0)))
    }

    /// Whether two points agree in the coordinates that both have.
    pub fn same<T: Real>(self, a: &[Complex<T>], b: &[Complex<T>]) -> Result<bool> {
        let signal = self.signal();
        if separation(a, b).any(|distance| distance >= signal) {
            return Ok(false);
        }
        self.vanishes(separation(a, b).sum(), "the distance between two points")
    }
}
