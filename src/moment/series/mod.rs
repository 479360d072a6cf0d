//! Truncated moment series, their annihilators, and their decomposition into weighted points.

mod annihilator;
mod arithmetic;
mod atoms;
mod charted;
mod decompose;
mod fit;
mod functional;
mod orthogonal;
mod pencil;
#[cfg(test)]
mod planted;
mod prony;
mod reading;
mod refine;
mod scaled;
mod sizes;
#[cfg(test)]
mod tests;

pub use annihilator::{Annihilator, annihilator};
pub use atoms::{Atom, ComplexAtom};
pub use decompose::{decompose, decompose_complex, flat_degree, refine_decomposition, singular_values};
pub use functional::{Series, monomials};

pub(crate) use annihilator::annihilate;
pub(crate) use decompose::atoms;
pub(crate) use functional::sized_monomials;
