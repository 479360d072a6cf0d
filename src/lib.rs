//! Real radicals and S-radicals: the polynomials that vanish on the real solutions of a system.
//!
//! [`real_radical`] does the whole job. The modules hold its parts, each of use alone.

mod run;

mod numeric;

pub mod poly;

mod text;

pub mod ideal;

mod homotopy;

mod prime;

mod sign;

mod sdp;

pub mod moment;

pub mod variety;

pub mod certificate;

mod search;

mod formula;

mod radical;

mod decide;

#[doc(hidden)]
pub mod plot;

pub mod parameters;

mod ffi;

pub use decide::{Verdict, decide, decide_claim};
pub use numeric::Rational;
pub use poly::{Polynomial, Problem, Variables};
pub use radical::{
    Cause, Component, Language, NumberField, Parametrisation, RealRadical, Root, Status, Value, real_radical,
    samples,
};
pub use run::{Error, Method, Options, Over, Phase, Progress, Result, Solver};

/// Runs the examples of the manual's Rust page.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
