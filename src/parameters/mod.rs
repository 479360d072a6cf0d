//! Problems with parameters: their solutions as [`formulas`], and how many there are for which values, by [`classify`].
//!
//! ```
//! use realradical::parameters::classify;
//! use realradical::{Options, Problem};
//! let result = classify(&Problem::parse("x^2 + a*x + b = 0")?, &["a", "b"], &Options::default())?;
//! assert_eq!(result.counts(), [0, 2]);
//! assert_eq!(result.parameters.format(&result.boundary.as_ref().unwrap()[0]), "a^2 - 4*b");
//! assert_eq!(result.count_at(&[2.into(), 1.into()], &Options::default())?, Some(1));
//! # Ok::<(), realradical::Error>(())
//! ```

mod boundary;
mod classification;
mod factored;
mod family;
mod formulas;
mod interpolation;
mod intervals;
mod plot;
mod report;
mod sheets;

pub use classification::{Classification, Region, classify, count_at, find_count};
pub use formulas::{Branch, Formulas, RationalFunction, formulas};
pub use intervals::{Endpoint, ParameterInterval};
