//! Moment relaxations, series, annihilators and atoms.

mod bound;
mod chart;
pub(crate) mod face;
mod optimize;
mod program;
pub(crate) mod relaxation;
pub(crate) mod series;
mod sizes;
mod sparsity;
mod symmetry;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use optimize::bench;
pub(crate) use optimize::minimize_system;
pub use optimize::{Solution, Termination, export_sdpa, import_sdpa, minimize, polar_ideal};
pub use program::{MomentProgram, MomentSolution, SumOfSquares, sos_decompose};
pub use series::{
    Annihilator, Atom, ComplexAtom, Series, annihilator, decompose, decompose_complex, flat_degree,
    monomials, refine_decomposition, singular_values,
};
