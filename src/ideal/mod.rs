//! Exact Gröbner bases, whole or truncated at a degree.

mod basis;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod buchberger;
mod division;
mod f4;
mod fglm;
mod finite;
mod hilbert;
mod interpolation;
mod ledger;
mod linear;
mod operations;
mod order;
mod public;
#[cfg(test)]
mod tests;

pub(crate) use basis::{Basis, FieldReducer, Reducer};
pub(crate) use f4::{Element, Engine, Learned, Tracer, images};
pub(crate) use fglm::Representation;
pub(crate) use finite::{Finite, RurLayout, Zeros};
pub(crate) use hilbert::Hilbert;
pub(crate) use interpolation::{interpolate, interpolate_beyond};
pub(crate) use ledger::{Combination, Ledger};
pub(crate) use operations::eliminate;
pub use public::GroebnerBasis;
