//! Block semidefinite programs: the native Schur-complement solver, and the Clarabel back end.

mod bound;
mod clarabel;
mod echelon;
mod homogeneous;
mod iterate;
mod newton;
mod operator;
mod pencil;
mod point;
mod presolve;
mod schur;
mod solve;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
pub(crate) mod timing;

pub(crate) use bound::Extent;
pub(crate) use echelon::BandedEchelon;
pub(crate) use homogeneous::HomogeneousPath;
pub(crate) use pencil::{BlockPencil, Entry, Program};
pub(crate) use point::PathState;
pub(crate) use presolve::Independent;
pub(crate) use solve::{Accuracy, SdpSolution, SdpStatus, solve, solve_within};
