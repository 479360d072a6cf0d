//! The main loop and its results.

mod answer;
mod assemble;
mod constants;
mod cover;
mod enclosed;
mod fields;
mod initial_ideal;
mod irrational;
mod membership;
mod over_rationals;
mod paper;
mod part;
mod piece;
mod proof;
mod report;
mod samples;
mod search;
mod solve;
mod strategy;

pub use answer::*;
pub use report::Language;
pub use samples::samples;
pub use solve::real_radical;
