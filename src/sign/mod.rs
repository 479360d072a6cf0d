//! Real points and signs: propagation, linear programs, descent, virtual substitution and cells, and with them
//! the reality of a prime's components.

mod bernstein;
mod branching;
mod cells;
mod conjunction;
mod containment;
mod decision;
mod dependence;
mod interval;
mod line;
mod open_cells;
mod orthant;
mod products;
mod projection;
mod propagation;
mod proposal;
mod quadrics;
mod reality;
mod resultants;
mod sections;
mod simplification;
mod squares;
mod substitution;
#[cfg(test)]
mod tests;

pub(crate) use branching::branch_and_bound;
pub(crate) use conjunction::{Conjunction, Satisfiability};
pub(crate) use decision::{Decision, Reach};
pub(crate) use line::{Cut, Line};
pub(crate) use open_cells::{OpenCells, simplest_between};
pub(crate) use products::{Product, Products};
pub(crate) use propagation::vanishing;
pub(crate) use reality::RealityTest;
pub(crate) use simplification::{Evident, exact_cofactor, refutes};
pub(crate) use squares::{Squares, sign_as_long_sum};
