//! Block semidefinite programs: the native Schur-complement solver, and the Clarabel back end.

mod bound;
mod clarabel;
mod homogeneous;
mod iterate;
mod newton;
mod operator;
mod pencil;
mod point;
mod presolve;
mod schur;
mod solve;
mod staircase;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
pub(crate) mod timing;

pub(crate) use bound::Extent;
pub(crate) use homogeneous::HomogeneousPath;
pub(crate) use pencil::{Entry, Pencil, Program};
pub(crate) use point::Step;
pub(crate) use presolve::Independent;
pub(crate) use solve::{Accuracy, Outcome, Verdict, solve, solve_within};
pub(crate) use staircase::Staircase;

use crate::numeric::supernodal;
pub(crate) use crate::numeric::{Supernodal, chordal_cliques};
