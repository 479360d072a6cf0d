//! The matrix product of BLAS, in place on strided views, which nalgebra-lapack does not offer.
//!
//! build.rs says which BLAS that is.
#![allow(unsafe_code)]

use libc::{c_char, c_int};

use crate::numeric::kernels::View;
use crate::run::{Error, Result};

unsafe extern "C" {
    fn dgemm_(
        transpose_a: &c_char,
        transpose_b: &c_char,
        m: &c_int,
        n: &c_int,
        k: &c_int,
        alpha: &f64,
        a: *const f64,
        stride_a: &c_int,
        b: *const f64,
        stride_b: &c_int,
        beta: &f64,
        c: *mut f64,
        stride_c: &c_int,
    );

    /// From openblas.c.
    #[cfg(private_blas)]
    safe fn realradical_blas_ready_() -> bool;
}

/// Whether BLAS and LAPACK may be called. Under a tight cap on the address space, OpenBLAS has no room to work in.
pub(super) fn has_blas() -> bool {
    #[cfg(private_blas)]
    return realradical_blas_ready_();
    #[cfg(not(private_blas))]
    true
}

/// For a step that cannot do without LAPACK.
pub(crate) fn require_lapack() -> Result<()> {
    const CAUSE: &str = "this step needs LAPACK, and LAPACK needs 256 MB of free address space: \
                         raise the limit that `ulimit -v` or `ulimit -d` sets";
    if has_blas() { Ok(()) } else { Err(Error::TooLarge(CAUSE.into())) }
}

/// C += α A B, for matrices that are not empty.
pub(super) fn gemm(c: &mut [f64], stride: usize, alpha: f64, a: View<f64>, b: View<f64>) {
    let holds = |length: usize, rows: usize, columns: usize, stride: usize| {
        rows > 0 && columns > 0 && rows <= stride && (columns - 1) * stride + rows <= length
    };
    let is_sound = |v: &View<f64>| match v.transposed {
        false => holds(v.data.len(), v.rows, v.columns, v.stride),
        true => holds(v.data.len(), v.columns, v.rows, v.stride),
    };
    assert!(a.columns == b.rows && is_sound(&a) && is_sound(&b) && holds(c.len(), a.rows, b.columns, stride));
    let [m, n, k, lda, ldb, ldc] = [a.rows, b.columns, a.columns, a.stride, b.stride, stride]
        .map(|size| c_int::try_from(size).expect("a side beyond 2³¹ is beyond any memory limit"));
    let [ta, tb] =
        [a.transposed, b.transposed].map(|transposed| if transposed { b'T' } else { b'N' } as c_char);
    let (a, b, c) = (a.data.as_ptr(), b.data.as_ptr(), c.as_mut_ptr());
    // SAFETY: each slice holds its matrix, as asserted, and C is borrowed alone.
    unsafe { dgemm_(&ta, &tb, &m, &n, &k, &alpha, a, &lda, b, &ldb, &1.0, c, &ldc) }
}
