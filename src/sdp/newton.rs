//! The linear algebra of one step in the HKM direction (Helmberg, Rendl, Vanderbei and Wolkowicz, "An interior-point
//! method for semidefinite programming", SIAM J. Optim. 6, 1996).
//!
//! With S = L Lᵀ and X = R Rᵀ, scale a change of S to Rᵀ dS L⁻ᵀ and a change of X to R⁻¹ dX L. Newton's
//! equations then split a matrix H into a part B u in the scaled span, where B u = Rᵀ A(u) L⁻ᵀ, and a part
//! W with BᵀW given. That is a least-squares problem. Its normal matrix BᵀB is the Schur complement, which
//! is cheap but has condition 1/μ². A QR factorisation of B costs more, and lasts until μ is near ε.

use super::operator::{Operator, add_scaled, transformed};
use super::pencil::PRODUCTS;
use super::schur::Schur;
use crate::numeric::Real;
use crate::numeric::dense::{Matrix, Qr, axpy, dot};
use crate::run::{Control, Result, cost};

/// The error allowed in W, against the norm √μ of a column of the scaled iterate. It leaves the
/// residual a hundredth of the way to mattering, after a step that cuts μ a hundredfold.
const DIRECTION_ERROR: f64 = 1e-4;

/// Rounds of iterative refinement. If these fail, the factor is too poor for more to help.
const REFINEMENTS: usize = 3;

/// The factors of one block of the iterate.
pub(super) struct Scaling<T> {
    pub l_inverse: Matrix<T>,
    pub r: Matrix<T>,
    pub r_inverse: Matrix<T>,
    /// RᵀL, the scaled image of both S and X.
    pub point: Matrix<T>,
}

impl<T: Real> Scaling<T> {
    pub fn new(l: &Matrix<T>, r: &Matrix<T>) -> Self {
        let point = r.transposed_product(l);
        Self { l_inverse: l.lower_inverse(), r_inverse: r.lower_inverse(), r: r.clone(), point }
    }

    pub fn scale_primal(&self, s: &Matrix<T>) -> Matrix<T> {
        self.r.transposed_product(s).product_transposed(&self.l_inverse)
    }

    fn unscale_dual(&self, w: &Matrix<T>) -> Matrix<T> {
        let mut x = self.r.product(w).product(&self.l_inverse);
        x.symmetrize();
        x
    }
}

/// The most multiply-adds that a QR factorisation may take however cheap the normal equations are.
const SMALL_QR: usize = 1 << 22;

/// How many times the operations of the normal equations QR may take. Beyond that the next precision is faster.
const QR_RATIO: usize = 8;

/// A triangular factor of BᵀB.
pub(super) enum NormalFactor<T> {
    Normal(Schur<T>),
    Orthogonal(Option<Qr<T>>),
}

impl<T: Real> NormalFactor<T> {
    pub fn new(operator: &Operator<T>, control: &Control) -> Result<Self> {
        Schur::new(operator, control).map(Self::Normal)
    }

    /// Factors at an iterate, and says whether the system is regular at this precision.
    pub fn update(
        &mut self,
        operator: &Operator<T>,
        scalings: &[Scaling<T>],
        x: &[Matrix<T>],
        control: &Control,
    ) -> Result<bool> {
        match self {
            Self::Normal(schur) => {
                let inverses =
                    scalings.iter().map(|scaling| scaling.l_inverse.transposed_product(&scaling.l_inverse));
                schur.update(operator, &x.iter().zip(inverses).collect::<Vec<_>>(), control)
            }
            Self::Orthogonal(qr) => {
                *qr = Qr::new(scaled_span(operator, scalings, control)?, operator.bits, control)?;
                Ok(qr.is_some())
            }
        }
    }

    /// Turns to QR, and says so, if that is new and costs less than the next precision would.
    pub fn strengthen(&mut self, operator: &Operator<T>, control: &Control) -> bool {
        let Self::Normal(schur) = self else { return false };
        let (m, rows) = (operator.unknowns, operator.size(2));
        let normal = schur.operations() + PRODUCTS * operator.size(3);
        let affordable = rows.saturating_mul(m * m) <= SMALL_QR.max(QR_RATIO * normal)
            && control.reserve(operator.bytes(2.0 * (rows + m) as f64 * m as f64), "").is_ok();
        if affordable {
            *self = Self::Orthogonal(None);
        }
        affordable
    }
}

/// H = B u + W.
pub(super) struct Split<T> {
    pub u: Vec<T>,
    pub w: Vec<Matrix<T>>,
    /// W unscaled and made symmetric.
    pub v: Vec<Matrix<T>>,
}

pub(super) struct StepEquations<'a, T> {
    pub operator: &'a Operator<T>,
    pub scalings: &'a [Scaling<T>],
    pub factor: &'a NormalFactor<T>,
    pub mu: f64,
    pub control: &'a Control,
}

impl<T: Real> StepEquations<'_, T> {
    /// Splits H with BᵀW = c, where an empty c is zero. `None` if that cannot be done accurately, or in time.
    pub fn split(&self, h: Vec<Matrix<T>>, c: &[T]) -> Option<Split<T>> {
        match self.factor {
            NormalFactor::Normal(schur) => self.split_normal(schur, h, c),
            NormalFactor::Orthogonal(qr) => Some(self.split_orthogonal(qr.as_ref()?, h, c)),
        }
    }

    fn split_normal(&self, schur: &Schur<T>, mut w: Vec<Matrix<T>>, c: &[T]) -> Option<Split<T>> {
        let (mut u, minus_one) = (vec![T::zero(); self.operator.unknowns], -T::one());
        for round in 0..=REFINEMENTS + 1 {
            self.control.check().ok()?;
            let v = self.unscale(&w);
            let mut change = self.operator.adjoint(&v);
            axpy(&mut change, &minus_one, c);
            let change = schur.matrix.forward(change);
            if round > 0 && dot(&change, &change).to_f64() <= DIRECTION_ERROR.powi(2) * self.mu {
                return Some(Split { u, w, v });
            }
            let change = schur.matrix.backward(change);
            axpy(&mut u, &T::one(), &change);
            let image = self.operator.evaluate(&change);
            let scaled: Vec<_> = self.scalings.iter().zip(&image).map(|(f, s)| f.scale_primal(s)).collect();
            add_scaled(&mut w, &minus_one, &scaled);
        }
        None
    }

    fn split_orthogonal(&self, qr: &Qr<T>, mut w: Vec<Matrix<T>>, c: &[T]) -> Split<T> {
        let mut flat: Vec<T> = w.iter().flat_map(Matrix::entries).cloned().collect();
        qr.apply_transposed(&mut flat);
        let mut u = c.to_vec();
        u.resize(self.operator.unknowns, T::zero());
        qr.lower.solve_lower(&mut u);
        for (u, kept) in u.iter_mut().zip(&mut flat) {
            std::mem::swap(u, kept);
            *u -= kept;
        }
        qr.lower.solve_lower_transposed(&mut u);
        qr.apply(&mut flat);
        w.iter_mut().flat_map(Matrix::entries_mut).zip(flat).for_each(|(entry, value)| *entry = value);
        Split { u, v: self.unscale(&w), w }
    }

    fn unscale(&self, w: &[Matrix<T>]) -> Vec<Matrix<T>> {
        self.scalings.iter().zip(w).map(|(scaling, w)| scaling.unscale_dual(w)).collect()
    }
}

/// B, with a column for each matrix.
fn scaled_span<T: Real>(
    operator: &Operator<T>,
    scalings: &[Scaling<T>],
    control: &Control,
) -> Result<Matrix<T>> {
    let (m, rows) = (operator.unknowns, operator.size(2));
    let (mut b, mut offset) = (Matrix::zeros(rows, m), 0);
    for (block, scaling) in operator.blocks.iter().zip(scalings) {
        let r_transposed = scaling.r.transpose();
        for (i, terms) in block.matrices() {
            control.spend(cost::kernel(2 * block.side.pow(3), operator.bits))?;
            let image = transformed(terms, &r_transposed, &scaling.l_inverse);
            b.column_mut(i)[offset..][..block.side.pow(2)].clone_from_slice(image.entries());
        }
        offset += block.side.pow(2);
    }
    Ok(b)
}
