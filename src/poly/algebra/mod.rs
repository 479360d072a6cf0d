//! Univariate polynomials, greatest common divisors, factors, resultants and real roots.

mod division;
mod factor;
mod finite_field;
mod gcd;
mod isolation;
mod knapsack;
mod lifting;
mod multivariate;
mod roots;
#[cfg(test)]
mod tests;
mod univariate;
pub(crate) mod zippel;

pub(crate) use division::{divide_out, quotient, trial_quotient};
pub(crate) use factor::{exact_quotient, factor, may_have_factor};
pub(crate) use finite_field::{degree_sums, distinct_degrees, linear_part, some_root};
pub(crate) use gcd::{coprime_basis, gcd, resultant, square_free_part};
pub(crate) use lifting::{lift_polynomials, modulo};
pub(crate) use multivariate::factors;
pub(crate) use roots::{RealRoot, real_roots};
pub(crate) use univariate::{Extension, Univariates, dense, sparse};
