//! The complex solutions of a problem: witness sets, irreducible components, and the test of whether one is real.
//!
//! `solve.rs` says which of the three ways to a decomposition is taken, and what each rests on.

mod algebraic;
mod balanced;
mod component;
mod decomposition;
mod orbit;
mod parts;
mod real;
mod reality;
mod rounding;
mod sets;
mod sign_change;
mod smooth;
mod solve;

pub use component::Component;
pub(crate) use real::{Stratum, sample};
pub(crate) use reality::reality;
pub use reality::{Reality, is_real};
pub use sets::{Complex, WitnessSet};
pub(crate) use solve::decompose;
pub use solve::{components, witness_sets};
