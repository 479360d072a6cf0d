//! The homogeneous path: does a span of matrices meet the interior of the cone, and if not, in which face?

use super::clarabel;
use super::iterate::{Advance, Direction, Iterate};
use super::operator::Operator;
use super::pencil::BlockPencil;
use super::point::{PathState, PrimalDual};
use crate::numeric::Real;
use crate::numeric::dense::Matrix;
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Error, Result, Solver};

/// A matrix counts as interior when it dominates this multiple of the iterate. On the boundary the
/// multiple is at most the error of the direction, and with an interior it tends to one.
const INTERIOR_MARGIN: f64 = 0.05;

/// No interior is claimed once μ is within this factor of the rounding errors, which could fake one.
const TRUSTED_NOISE: f64 = 256.0;

/// Positive definite S = A(y) + μI and X, with X − μI orthogonal to the span and S X ≈ μI.
///
/// With n the sum of the sides, ⟨S, X⟩ = nμ and tr S + tr X = n(1 + μ). The path starts at μ = 1. As μ falls,
/// S tends to a semidefinite matrix of greatest rank in the span, and X to one in its orthogonal complement.
///
/// With [`Solver::Clarabel`] and in doubles, the first step is Clarabel's whole run and the second stalls. Then
/// S and X each have a trace of about n, and μ is the size of their residuals.
pub(crate) struct HomogeneousPath<T> {
    /// The pencil, until Clarabel has had it.
    for_clarabel: Option<BlockPencil<f64>>,
    iterate: Iterate<T>,
    state: PathState,
}

impl<T: Real> HomogeneousPath<T> {
    pub fn new(pencil: &BlockPencil<T>, bits: usize, control: &Control) -> Result<Self> {
        let iterate = Iterate::new(Operator::new(pencil, bits), control)?;
        let state = if iterate.operator.size(1) == 0 { PathState::Interior } else { PathState::Moved };
        let clarabel = control.options.solver == Solver::Clarabel && iterate.operator.bits == DOUBLE_BITS;
        let for_clarabel = (clarabel && state == PathState::Moved).then(|| pencil.map(T::to_f64));
        Ok(Self { for_clarabel, iterate, state })
    }

    /// One iteration. Any outcome but [`PathState::Moved`] is final, and is repeated.
    pub fn step(&mut self, control: &Control) -> Result<PathState> {
        if let Some(pencil) = self.for_clarabel.take() {
            self.state = PathState::Stalled;
            let (step, point, mu) = match clarabel::limit(&pencil, control) {
                Err(Error::Inconclusive(_)) => return Ok(PathState::Stalled),
                other => other?,
            };
            (self.iterate.point, self.iterate.mu) = (point.converted(DOUBLE_BITS), mu);
            self.state = if step == PathState::Moved { PathState::Stalled } else { step };
            return Ok(step);
        }
        if self.state == PathState::Moved {
            match self.iterate.advance(|iterate, predictor| interior(iterate, predictor), control)? {
                Advance::Moved => {}
                Advance::Stalled => self.state = PathState::Stalled,
                Advance::Stopped((state, aim)) => {
                    let point = &mut self.iterate.point;
                    if state == PathState::Interior {
                        (point.y, point.s) = (aim.y, aim.s);
                    } else {
                        point.x = aim.x;
                    }
                    self.state = state;
                }
            }
        }
        Ok(self.state)
    }

    /// It stays above 2⁻⁹⁰⁰ at any precision.
    #[cfg(test)]
    pub fn mu(&self) -> f64 {
        self.iterate.mu
    }

    pub fn s(&self) -> &[Matrix<T>] {
        &self.iterate.point.s
    }

    pub fn x(&self) -> &[Matrix<T>] {
        &self.iterate.point.x
    }

    pub fn y(&self) -> &[T] {
        &self.iterate.point.y
    }
}

/// The predictor aims at a matrix in the span and one orthogonal to it. Either may be definite.
fn interior<T: Real>(iterate: &Iterate<T>, predictor: &Direction<T>) -> Option<(PathState, PrimalDual<T>)> {
    let dominates = |change: &Matrix<T>| {
        let mut aim = change.map(T::to_f64);
        aim.shift(&(1.0 - INTERIOR_MARGIN));
        aim.cholesky().is_some()
    };
    let definite = |&k: &usize| {
        predictor.least[k] > INTERIOR_MARGIN - 1.0 && predictor.relative[k].iter().all(dominates)
    };
    let side = (0..2).find(definite).filter(|_| iterate.mu > TRUSTED_NOISE * iterate.noise())?;
    Some(([PathState::Interior, PathState::DualInterior][side], predictor.aim.clone()))
}
