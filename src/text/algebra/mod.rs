//! The arithmetic of reading: polynomials, their quotients, roots of numbers and sums of angles.
//!
//! A cause that lies in the text is an `Error::Invalid` here, and a limit an `Error::TooLarge`. The reader gives
//! each its place.

mod angles;
mod cyclotomic;
mod fraction;
mod meter;
mod piecewise;
mod roots;
mod transcendental;

pub(super) use angles::{Ratio, circle, half_turn, has_square_roots, multiple_of_pi};
pub(super) use fraction::{Expander, Fraction};
pub(super) use meter::{Meter, Term, Terms, as_constant, constant, negate, over_limit, to_poly, variable};
pub(super) use piecewise::Proviso;
pub(super) use transcendental::ROUNDED;
