//! Rings with a test for zero, and linear algebra over them.

mod approximate;
mod batch;
mod echelon;
mod images;
mod lattice;
mod lift;
mod modular;
mod ring;

pub(crate) use approximate::Approximate;
pub(crate) use batch::{Batch, Batches, LANES, LaneSums, PRIME_BITS, Residues, RowCoefficient};
pub(crate) use echelon::{Echelon, kernel};
pub(crate) use images::{UnreducedFraction, over_one_denominator};
pub(crate) use lattice::short_vectors;
pub(crate) use lift::{in_lowest_terms, lift, lift_batches};
pub(crate) use modular::Modular;
pub(crate) use ring::{
    Field, Integers, PrimeField, Rationals, Ring, common_denominator, content, height, without_content,
};
