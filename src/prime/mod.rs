//! Exact decomposition into absolutely prime ideals, and their real points.

mod arc;
mod component;
mod compositum;
mod contraction;
mod decompose;
mod deflation;
mod embedding;
mod fibre;
mod finite;
mod graph_variety;
mod number_field;
mod orbit;
mod primality;
mod residual;
mod rur;
mod series;
mod singular;
#[cfg(test)]
mod tests;

#[cfg(test)]
use crate::sign::RealityTest;
pub(crate) use component::PrimeIdeal;
pub(crate) use compositum::Compositum;
pub(crate) use decompose::Decomposition;
pub(crate) use fibre::{dependent, generic_near, simple_fibre, sliced, sliced_in};
pub(crate) use finite::real_parts;
pub(crate) use graph_variety::{GenericFibre, GraphVariety};
pub(crate) use rur::{Rur, RurOrBasis, until_settled, vanishing_ideal};
pub(crate) use singular::singular_equations;
