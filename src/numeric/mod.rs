//! Real and complex scalars of each precision, enclosures, exact rings, linear algebra and Newton's method.

mod ball;
mod chordal;
mod complex;
pub(crate) mod dense;
mod disc;
pub(crate) mod exact;
mod float;
mod kernels;
mod least_squares;
mod newton;
mod rational;
mod real;
pub(crate) mod supernodal;

pub(crate) use ball::{Ball, Balls};
pub(crate) use chordal::chordal_cliques;
pub(crate) use complex::{Complex, Point, convert, gaussian, separation, short_fraction};
pub(crate) use disc::{Disc, Discs};
pub(crate) use float::BigFloat;
pub(crate) use least_squares::{Damping, LeastSquares, Marquardt};
pub(crate) use newton::{Corrector, Newton};
pub use rational::Rational;
pub(crate) use rational::{decimal, power_of_two, round_for_doubles, round_to_digits};
pub(crate) use real::{DoubleDouble, Real, rationals};
pub(crate) use supernodal::Supernodal;
