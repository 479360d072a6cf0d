//! Generalized moment problems, and decompositions into sums of squares.
//!
//! Lasserre, *A semidefinite programming approach to the generalized problem of moments*, 2008.

mod assembly;
mod charts;
mod solve;
mod solved;
mod squares;
mod statement;
#[cfg(test)]
mod tests;

pub use solve::MomentSolution;
pub use squares::{SumOfSquares, sos_decompose};
pub use statement::MomentProgram;
