//! Cholesky factorisations and triangular solves.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::kernel::{axpy, dot};
use super::matrix::Matrix;
use crate::numeric::Real;
use crate::numeric::kernels::View;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// Columns in a panel, in doubles and in slower scalars: enough for products to run at their full rate, and
/// few enough that a task is short.
const PANEL: [usize; 3] = [128, 64, 4];

/// A panel no wider than this is factored one column at a time.
const NARROW: usize = 8;

/// A ≈ F Fᵀ for a positive semidefinite A, taking the largest remaining diagonal entry at each step.
#[derive(Clone, Debug)]
pub(crate) struct PivotedCholesky<T> {
    /// The row chosen at each step.
    pub order: Vec<usize>,
    /// The remaining diagonal entry at each step: positive and decreasing.
    pub pivots: Vec<T>,
    /// F, with A's rows and a column for each step. Column k is zero in the rows `order[..k]`.
    pub factor: Matrix<T>,
}

impl<T: Real> Matrix<T> {
    /// The lower triangular L with A = L Lᵀ, if A is positive definite. Reads the lower triangle.
    pub fn cholesky(&self) -> Option<Self> {
        debug_assert_eq!(self.rows(), self.columns());
        let (mut l, n) = (self.clone(), self.rows());
        factor_panel(l.entries_mut(), n, 0).then(|| {
            (0..n).for_each(|j| l.column_mut(j)[..j].fill(T::zero()));
            l
        })
    }

    /// Replaces the lower triangle by its Cholesky factor, on all threads, and says whether there is one.
    /// The upper triangle is left arbitrary.
    pub fn factor_in_place(&mut self, bits: usize, control: &Control) -> Result<bool> {
        let (n, width) = (self.rows(), PANEL[bits.div_ceil(DOUBLE_BITS).clamp(1, PANEL.len()) - 1]);
        control.spend(cost::kernel(n * n.min(width).pow(2), bits))?;
        let definite = AtomicBool::new(factor_panel(&mut self.entries_mut()[..n * n.min(width)], n, 0));
        for start in (width..n).step_by(width).take_while(|_| definite.load(Relaxed)) {
            let (done, rest) = self.entries_mut().split_at_mut(start * n);
            let last = &done[(start - width) * n..];
            let work = cost::kernel(width * (n - start).pow(2) / 2, bits);
            control.spend(work)?;
            let panels = rest.chunks_mut(width * n).enumerate();
            // A thread takes several panels, so what matters is its share of the whole.
            control.map(panels, work as u64 / 4, |(k, panel)| {
                control.check()?;
                update_panel(panel, last, n, start + k * width);
                // The next panel is factored while the others are still being updated.
                if k == 0 {
                    definite.store(factor_panel(panel, n, start), Relaxed);
                }
                Ok(())
            })?;
        }
        Ok(definite.into_inner())
    }

    /// Factors a symmetric matrix until no positive pivot is left.
    pub fn pivoted_cholesky(&self) -> PivotedCholesky<T> {
        let n = self.rows();
        let mut diagonal: Vec<T> = (0..n).map(|i| self[(i, i)].clone()).collect();
        let (mut order, mut pivots, mut columns) = (Vec::new(), Vec::new(), Vec::<Vec<T>>::new());
        while let Some(p) = (0..n)
            .filter(|&i| diagonal[i] > T::zero())
            .reduce(|best, i| if diagonal[i] > diagonal[best] { i } else { best })
        {
            let mut column = self.column(p).to_vec();
            columns.iter().for_each(|done| axpy(&mut column, &-done[p].clone(), done));
            order.iter().for_each(|&i: &usize| column[i] = T::zero());
            column[p] = diagonal[p].clone();
            pivots.push(diagonal[p].clone());
            let reciprocal = T::one().over(&diagonal[p].sqrt());
            for (entry, rest) in column.iter_mut().zip(&mut diagonal) {
                *entry = entry.times(&reciprocal);
                *rest -= &entry.times(entry);
            }
            diagonal[p] = T::zero();
            order.push(p);
            columns.push(column);
        }
        PivotedCholesky { factor: Self::from_fn(n, order.len(), |i, k| columns[k][i].clone()), order, pivots }
    }

    /// Replaces b by L⁻¹ b, where L is the lower triangle.
    pub fn solve_lower(&self, b: &mut [T]) {
        for j in 0..b.len() {
            if !b[j].is_zero() {
                b[j] = b[j].over(&self[(j, j)]);
                let factor = -b[j].clone();
                axpy(&mut b[j + 1..], &factor, &self.column(j)[j + 1..]);
            }
        }
    }

    /// Replaces b by L⁻ᵀ b, where L is the lower triangle.
    pub fn solve_lower_transposed(&self, b: &mut [T]) {
        for j in (0..b.len()).rev() {
            b[j] = (b[j].clone() - &dot(&self.column(j)[j + 1..], &b[j + 1..])).over(&self[(j, j)]);
        }
    }

    /// The inverse of the lower triangle.
    pub fn lower_inverse(&self) -> Self {
        let mut inverse = Self::identity(self.rows(), DOUBLE_BITS);
        (0..self.rows()).for_each(|j| self.solve_lower(inverse.column_mut(j)));
        inverse
    }
}

/// Factors whole columns of a matrix of side n, from column `first` on, once all earlier ones are subtracted.
fn factor_panel<T: Real>(panel: &mut [T], n: usize, first: usize) -> bool {
    let width = panel.len() / n.max(1);
    if width > NARROW {
        let half = (width / 2).next_multiple_of(NARROW);
        let (left, right) = panel.split_at_mut(half * n);
        return factor_panel(left, n, first) && {
            update_panel(right, left, n, first + half);
            factor_panel(right, n, first + half)
        };
    }
    (0..width).all(|k| {
        let (done, rest) = panel.split_at_mut(k * n);
        let (j, column) = (first + k, &mut rest[first + k..n]);
        done.chunks(n).for_each(|done| axpy(column, &-done[j].clone(), &done[j..]));
        let (positive, reciprocal) = (column[0] > T::zero(), T::one().over(&column[0].sqrt()));
        column.iter_mut().for_each(|entry| *entry = entry.times(&reciprocal));
        positive
    })
}

/// Subtracts the factored columns `done` from a panel that starts at column `first`.
fn update_panel<T: Real>(panel: &mut [T], done: &[T], n: usize, first: usize) {
    let rows = |count| View::new(&done[first..], count, done.len() / n, n);
    let across = rows(panel.len() / n).transpose();
    T::add_matrix_product(&mut panel[first..], n, -1.0, rows(n - first), across);
}
