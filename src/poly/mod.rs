//! Polynomials with exact rational coefficients, their variables, and systems of them.

mod affine;
pub(crate) mod algebra;
mod combination;
mod condition;
mod constants;
mod formula;
mod graph;
mod monomial;
mod polynomial;
mod problem;
mod rational;
#[cfg(test)]
pub(crate) mod samples;
mod sparse;
mod system;
mod variables;

pub(crate) use affine::Affine;
pub(crate) use condition::{Condition, Signs};
pub(crate) use constants::{Constants, NthRoot};
pub(crate) use formula::{Formula, Gate, HIDDEN, Literal};
pub(crate) use graph::{Graph, Solved};
pub(crate) use monomial::Monomial;
pub use polynomial::Polynomial;
pub use problem::{Problem, Relation};
pub(crate) use sparse::Poly;
pub(crate) use system::{System, linked_variables};
pub use variables::Variables;

/// The largest total degree that any function accepts.
pub const MAX_DEGREE: usize = 10_000;

/// The largest degree that a computation may reach on its way, as by substituting one power in another.
pub(crate) const MAX_WORKING_DEGREE: usize = 1 << 20;

/// Refuses a degree over [`MAX_WORKING_DEGREE`].
pub(crate) fn check_working_degree(degree: usize) -> crate::run::Result<()> {
    if degree <= MAX_WORKING_DEGREE {
        return Ok(());
    }
    Err(crate::run::Error::TooLarge(format!(
        "a degree would be {degree}, and the limit is {MAX_WORKING_DEGREE}"
    )))
}

/// The most variables that any function accepts.
pub const MAX_VARIABLES: usize = 4_096;
