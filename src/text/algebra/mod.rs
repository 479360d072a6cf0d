//! The arithmetic of reading: polynomials, their quotients, roots of numbers and sums of angles.
//!
//! A cause that lies in the text is an `Error::Invalid` here, and a limit an `Error::TooLarge`. The reader gives
//! each its place.

mod angles;
mod fraction;
mod meter;
mod roots;

pub(super) use angles::{Ratio, circle, half_turn};
pub(super) use fraction::{Expander, Fraction};
pub(super) use meter::{Meter, Term, Terms, as_constant, constant, negate, over_limit, to_poly, variable};
