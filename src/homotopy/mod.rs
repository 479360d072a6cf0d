//! Numerical roots: compiled polynomials, path tracking with its endgame, and Krawczyk's test.

mod aberth;
mod circuit;
mod corrector;
mod descent;
mod enclosure;
mod endgame;
mod finite;
mod krawczyk;
mod least_norm;
mod parallel;
mod precision;
mod rows;
mod span;
mod tracker;
mod triangular;

pub(crate) use aberth::Aberth;
pub(crate) use circuit::{Circuit, Equations, Jets, normalised, square_distance};
pub(crate) use descent::FeasibilityDescent;
pub(crate) use enclosure::Enclosures;
pub(crate) use endgame::End;
pub(crate) use finite::CertifiedZeros;
use krawczyk::{is_real, krawczyk, krawczyk_real};
pub(crate) use least_norm::{Linearisation, normalise, unit};
pub(crate) use parallel::track_all;
pub(crate) use precision::Precision;
pub(crate) use rows::{AffineForm, Homotopy, HomotopyRow};
pub(crate) use span::Span;
pub(crate) use triangular::{BaseZeros, TriangularSet, core_equations};
