//! Factorisations in doubles, from LAPACK. nalgebra-lapack gives all but the complex SVD and eigenproblem.
//!
//! Each gives `None` for a matrix that is empty or not finite, or if LAPACK does not converge. None can be
//! interrupted, so each counts its work before it starts.
#![allow(unsafe_code)]

use lapack::c64;
use nalgebra::DMatrix;
use nalgebra_lapack::{QR, QrDecomposition, SVD, SymmetricEigen};

use super::blas::{has_blas, require_lapack};
use super::matrix::Matrix;
use crate::numeric::Complex;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// The iterations allowed for each eigenvalue or singular value. LAPACK allows as many.
const SWEEPS: usize = 30;

/// A = U diag(values) V*, where U and V have orthonormal columns, one for each value.
pub(crate) struct Svd {
    pub u: Matrix<Complex>,
    /// Decreasing, and as many as the shorter side of A.
    pub values: Vec<f64>,
    pub v: Matrix<Complex>,
}

/// Where LAPACK has no room, the two spectra come from nalgebra's own slower routines.
impl Matrix<f64> {
    /// Orthonormal eigenvectors of a symmetric matrix, by increasing eigenvalue.
    pub fn eigenvectors(&self) -> Option<Self> {
        if has_blas() {
            return Some(imported(&SymmetricEigen::try_new(self.exported()?)?.eigenvectors, |&x| x));
        }
        let found = self.exported()?.try_symmetric_eigen(f64::EPSILON, SWEEPS * self.rows())?;
        let mut order = Vec::from_iter(0..self.rows());
        order.sort_by(|&i, &j| found.eigenvalues[i].total_cmp(&found.eigenvalues[j]));
        Some(Self::from_fn(self.rows(), self.rows(), |i, j| found.eigenvectors[(i, order[j])]))
    }

    /// Decreasing.
    pub fn singular_values(&self) -> Option<Vec<f64>> {
        if has_blas() {
            return Some(real_svd(self.exported()?)?.values);
        }
        let found = self.exported()?.try_svd(false, false, f64::EPSILON, SWEEPS * self.rows())?;
        Some(found.singular_values.as_slice().to_vec())
    }

    /// The X that minimizes |A X − B|, for an A of full column rank.
    pub fn least_squares(&self, b: &Self, control: &Control) -> Result<Option<Self>> {
        self.admit(4, control)?;
        let x = || QR::new(self.exported()?).ok()?.solve(b.exported()?).ok();
        Ok(x().map(|x| imported(&x, |&x| x)))
    }

    fn exported(&self) -> Option<DMatrix<f64>> {
        let fit = !self.entries().is_empty() && self.entries().iter().all(|entry| entry.is_finite());
        fit.then(|| DMatrix::from_column_slice(self.rows(), self.columns(), self.entries()))
    }
}

/// A real matrix takes the real routine, which is quicker and gives conjugate pairs exactly.
impl Matrix<Complex> {
    pub fn svd(&self, control: &Control) -> Result<Option<Svd>> {
        self.admit(40, control)?;
        Ok(match self.real() {
            Some(real) => real.exported().and_then(real_svd),
            None => self.exported().and_then(|a| complex_svd(a, true)),
        })
    }

    /// Decreasing.
    pub fn singular_values(&self, control: &Control) -> Result<Option<Vec<f64>>> {
        self.admit(20, control)?;
        Ok(self.exported().and_then(|a| complex_svd(a, false)).map(|svd| svd.values))
    }

    /// The right eigenvectors of a square matrix, as columns of length 1.
    pub fn eigenvectors(&self, control: &Control) -> Result<Option<Self>> {
        self.admit(150, control)?;
        Ok(match self.real() {
            Some(real) => real.exported().and_then(real_eigen),
            None => self.exported().and_then(complex_eigen),
        })
    }

    /// The X that minimizes |A X − B|, for an A of full column rank.
    pub fn least_squares(&self, b: &Self, control: &Control) -> Result<Option<Self>> {
        if let (Some(a), Some(b)) = (self.real(), b.real()) {
            return Ok(a.least_squares(&b, control)?.map(|x| x.map(|&re| Complex::real(re))));
        }
        // Each entry z of A becomes the real matrix of multiplication by z.
        let block = |z: Complex| [[z.re, -z.im], [z.im, z.re]];
        let height = 2 * self.rows();
        let a = Matrix::from_fn(height, 2 * self.columns(), |i, j| block(self[(i / 2, j / 2)])[i % 2][j % 2]);
        let b = Matrix::from_fn(height, b.columns(), |i, j| block(b[(i / 2, j)])[i % 2][0]);
        Ok(a.least_squares(&b, control)?.map(|x| {
            Self::from_fn(self.columns(), x.columns(), |i, j| Complex {
                re: x[(2 * i, j)],
                im: x[(2 * i + 1, j)],
            })
        }))
    }

    fn real(&self) -> Option<Matrix<f64>> {
        self.entries().iter().all(|z| z.im == 0.0).then(|| self.map(|z| z.re))
    }

    fn exported(&self) -> Option<DMatrix<c64>> {
        let fit = !self.entries().is_empty() && self.entries().iter().all(|z| z.size().is_finite());
        let entries = self.entries().iter().map(|z| c64::new(z.re, z.im));
        fit.then(|| DMatrix::from_iterator(self.rows(), self.columns(), entries))
    }
}

impl<T> Matrix<T> {
    /// Counts the memory and the work of a factorisation that takes this multiple of m·n·min(m, n) operations.
    fn admit(&self, multiple: usize, control: &Control) -> Result<()> {
        /// The copy that LAPACK overwrites, its results and its workspace.
        const COPIES: f64 = 8.0;
        require_lapack()?;
        control.reserve(COPIES * size_of_val(self.entries()) as f64, "a factorisation")?;
        let operations = self.entries().len().saturating_mul(multiple * self.rows().min(self.columns()));
        control.spend(cost::kernel(operations, DOUBLE_BITS))
    }
}

fn imported<S, T>(matrix: &DMatrix<S>, convert: impl Fn(&S) -> T) -> Matrix<T> {
    Matrix::from_fn(matrix.nrows(), matrix.ncols(), |i, j| convert(&matrix[(i, j)]))
}

fn complex(z: &c64) -> Complex {
    Complex { re: z.re, im: z.im }
}

/// nalgebra-lapack always makes a square U, so a tall matrix is first reduced to its triangular factor.
fn real_svd(a: DMatrix<f64>) -> Option<Svd> {
    if a.nrows() < a.ncols() {
        return real_svd(a.transpose()).map(|Svd { u, values, v }| Svd { u: v, values, v: u });
    }
    let (height, side, qr) = (a.nrows(), a.ncols(), QR::new(a).ok()?);
    let svd = SVD::new(qr.r())?;
    let mut u = DMatrix::from_fn(height, side, |i, j| if i < side { svd.u[(i, j)] } else { 0.0 });
    qr.q_mul_mut(&mut u).ok()?;
    let [u, v] = [u, svd.vt.transpose()].map(|vectors| imported(&vectors, |&x| Complex::real(x)));
    Some(Svd { u, values: svd.singular_values.as_slice().to_vec(), v })
}

/// LAPACK stores the vectors of a conjugate pair as a real and an imaginary part, in neighbouring columns.
fn real_eigen(a: DMatrix<f64>) -> Option<Matrix<Complex>> {
    let (side, found) = (a.nrows(), nalgebra_lapack::Eigen::new(a, false, true)?);
    let (im, parts) = (found.eigenvalues_im, found.eigenvectors?);
    let entry = |i: usize, j: usize| match im[j] {
        0.0 => Complex::real(parts[(i, j)]),
        0.0.. => Complex { re: parts[(i, j)], im: parts[(i, j + 1)] },
        _ => Complex { re: parts[(i, j - 1)], im: -parts[(i, j)] },
    };
    Some(Matrix::from_fn(side, side, entry))
}

/// Without `vectors`, U and V have no columns.
fn complex_svd(mut a: DMatrix<c64>, vectors: bool) -> Option<Svd> {
    let (m, n) = a.shape();
    let (short, long) = (m.min(n), m.max(n));
    let (job, kept) = if vectors { (b'S', short) } else { (b'N', 0) };
    let (mut u, mut adjoint, mut values) =
        (DMatrix::zeros(m, kept), DMatrix::zeros(kept, n), vec![0.0; short]);
    let mut reals = vec![0.0; 7 * short + kept * (5 * short).max(2 * (short + long))];
    let mut integers = vec![0; 8 * short];
    let [m, n, stride] = [m, n, kept.max(1)].map(|size| i32::try_from(size).ok());
    let (m, n, stride) = (m?, n?, stride?);
    with_workspace(|work, length, info| {
        let (a, u, vt, s) = (a.as_mut_slice(), u.as_mut_slice(), adjoint.as_mut_slice(), &mut values[..]);
        // SAFETY: each array has the length that ZGESDD asks for. With job N it does not touch U and V*.
        unsafe {
            lapack::zgesdd(
                job,
                m,
                n,
                a,
                m,
                s,
                u,
                m,
                vt,
                stride,
                work,
                length,
                &mut reals,
                &mut integers,
                info,
            )
        }
    })?;
    Some(Svd { u: imported(&u, complex), values, v: imported(&adjoint, complex).adjoint() })
}

fn complex_eigen(mut a: DMatrix<c64>) -> Option<Matrix<Complex>> {
    assert!(a.is_square());
    let (side, n) = (a.nrows(), i32::try_from(a.nrows()).ok()?);
    let (mut values, mut vectors) = (vec![c64::default(); side], DMatrix::zeros(side, side));
    let mut reals = vec![0.0; 2 * side];
    with_workspace(|work, length, info| {
        let (a, v) = (a.as_mut_slice(), vectors.as_mut_slice());
        // SAFETY: each array has the length that ZGEEV asks for. With job N it does not touch the left vectors.
        unsafe {
            lapack::zgeev(b'N', b'V', n, a, n, &mut values, &mut [], 1, v, n, work, length, &mut reals, info)
        }
    })?;
    Some(imported(&vectors, complex))
}

/// Runs a routine once with the length −1, which asks how much workspace it wants, and then with that much.
fn with_workspace(mut routine: impl FnMut(&mut [c64], i32, &mut i32)) -> Option<()> {
    let (mut wanted, mut info) = ([c64::default()], 0);
    routine(&mut wanted, -1, &mut info);
    let length = i32::try_from(wanted[0].re as u64).ok().filter(|_| info == 0)?;
    routine(&mut vec![c64::default(); length as usize], length, &mut info);
    (info == 0).then_some(())
}
