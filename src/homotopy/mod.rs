//! Numerical roots: compiled polynomials, path tracking with its endgame, and Krawczyk's test.

mod aberth;
mod circuit;
mod descent;
mod elimination;
mod enclosure;
mod endgame;
mod finite;
mod krawczyk;
mod least_norm;
mod parallel;
mod precision;
mod rows;
mod span;
mod tower;
mod tracker;

pub(crate) use aberth::Aberth;
pub(crate) use circuit::{Circuit, Equations, Jets, normalised, square_distance};
pub(crate) use descent::Descent;
pub(crate) use enclosure::{Enclosures, admits};
pub(crate) use endgame::End;
pub(crate) use finite::CountedZeros;
use krawczyk::{is_real, krawczyk, krawczyk_real};
pub(crate) use least_norm::{Linearisation, normalise, unit};
pub(crate) use parallel::each_path;
pub(crate) use precision::Precision;
pub(crate) use rows::{Homotopy, Linear, Row};
pub(crate) use span::Span;
pub(crate) use tower::Tower;

pub(crate) use crate::numeric::{Complex, Corrector, Disc, Discs, Newton};
