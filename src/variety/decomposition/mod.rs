//! Numerical irreducible decomposition, in one working precision.

mod cascade;
mod deflation;
mod interpolation;
mod monodromy;
mod witness;

pub(super) use cascade::witnesses;
pub(super) use interpolation::NumericalPoly;
pub(super) use monodromy::{irreducible, trace_test};
pub(super) use witness::Witness;
