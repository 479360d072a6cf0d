//! Dense matrices in any precision, their factorisations, and LAPACK's in doubles.

mod blas;
mod cholesky;
mod kernel;
mod lanczos;
mod lanes;
mod lapack;
mod lu;
mod matrix;
mod qr;
#[cfg(test)]
mod tests;

pub(crate) use super::kernels::{Kernels, Lanes};
pub(crate) use blas::require_lapack;
pub(crate) use cholesky::PivotedCholesky;
pub(crate) use kernel::{axpy, dot};
pub(crate) use lanes::vectorized;
pub(crate) use lapack::Svd;
pub(crate) use lu::Lu;
pub(crate) use matrix::Matrix;
pub(crate) use qr::Qr;
