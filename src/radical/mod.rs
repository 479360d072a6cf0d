//! The answer: what the search found, written out as components and a basis, with its certificate and its reports.

mod answer;
mod assemble;
mod fields;
mod initial_ideal;
mod irrational;
mod membership;
mod over_rationals;
mod paper;
mod parametrisation;
mod product;
mod projection;
mod proof;
mod report;
mod samples;
mod solve;
mod union;
mod unrounded;

pub use answer::*;
pub use parametrisation::{Parametrisation, Value};
pub(crate) use projection::Projection;
pub use report::Language;
pub use samples::samples;
pub use solve::real_radical;
pub(crate) use solve::reason;
