//! The solver's inner parts, for `cargo bench --features bench` alone. Nothing here is stable.

use dashu_ratio::RBig;

use super::sdpa::exported;
use crate::numeric::DoubleDouble;
use crate::poly::{Polynomial, Problem};
use crate::run::{Control, Options, Result};
use crate::sdp::{self, Accuracy, timing};

/// The semidefinite program that [`export_sdpa`](crate::moment::export_sdpa) writes.
pub struct Exported(sdp::Program<RBig>);

impl Exported {
    pub fn new(objective: &Polynomial, problem: &Problem, order: usize) -> Result<Self> {
        let control = Control::new(&Options::default(), &(objective, problem));
        Ok(Self(exported(&objective.0, problem, order, &control)?.1.program))
    }

    /// The largest side, and the number of unknowns.
    pub fn size(&self) -> (usize, usize) {
        (self.0.pencil.sides[0], self.0.objective.len())
    }

    /// The value, and the largest of its relative residuals and gap.
    pub fn solve(&self, tolerance: f64, options: &Options) -> Result<(f64, f64)> {
        let (horizon, climb_below) = (f64::INFINITY, [f64::INFINITY; 2]);
        let accuracy = Accuracy { tolerance, target: tolerance, unit: 1.0, horizon, climb_below };
        sdp::solve(&self.0, accuracy, &Control::new(options, &self.0.objective))
            .map(|outcome| (outcome.value, outcome.error))
    }

    /// The seconds of an iteration in doubles, and in double-double.
    pub fn iteration_seconds(&self, options: &Options) -> Result<(f64, f64)> {
        let control = Control::new(options, &self.0.objective);
        Ok((
            timing::iteration::<f64>(&self.0, &control)?,
            timing::iteration::<DoubleDouble>(&self.0, &control)?,
        ))
    }

    /// The operations a second of the Schur complement, and of one thread of `dgemm` on matrices of its side.
    pub fn rates(&self, options: &Options) -> Result<(f64, f64)> {
        Ok((
            timing::schur_rate(&self.0, &Control::new(options, &self.0.objective))?,
            timing::dgemm_rate(self.size().1)?,
        ))
    }
}
