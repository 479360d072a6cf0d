//! The matrix type and its arithmetic.

use std::ops::{Index, IndexMut};

use super::kernel::{axpy, dot};
use crate::numeric::kernels::View;
use crate::numeric::{Complex, Real};
use crate::run::DOUBLE_BITS;

/// A dense matrix, stored by columns and indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix<T> {
    rows: usize,
    columns: usize,
    data: Vec<T>,
}

impl<T> Matrix<T> {
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut data = Vec::with_capacity(rows * columns);
        (0..columns).for_each(|j| data.extend((0..rows).map(|i| entry(i, j))));
        Self { rows, columns, data }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All the entries, column after column.
    pub fn entries(&self) -> &[T] {
        &self.data
    }

    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.data
    }

    pub fn column(&self, j: usize) -> &[T] {
        &self.data[j * self.rows..][..self.rows]
    }

    pub fn column_mut(&mut self, j: usize) -> &mut [T] {
        &mut self.data[j * self.rows..][..self.rows]
    }

    /// Columns `i` and `j`, for `i < j`.
    pub(super) fn two_columns(&mut self, i: usize, j: usize) -> (&mut [T], &mut [T]) {
        let (left, right) = self.data.split_at_mut(j * self.rows);
        (&mut left[i * self.rows..][..self.rows], &mut right[..self.rows])
    }

    pub fn map<U>(&self, f: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix { rows: self.rows, columns: self.columns, data: self.data.iter().map(f).collect() }
    }

    pub fn transpose(&self) -> Self
    where
        T: Clone,
    {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }
}

impl<T: Real> Matrix<Complex<T>> {
    /// The conjugate transpose.
    pub fn adjoint(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].conjugate())
    }

    /// A B.
    pub fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(self.columns, other.rows);
        let mut product = Self::from_fn(self.rows, other.columns, |_, _| Complex::zero());
        for j in 0..other.columns {
            for (k, factor) in other.column(j).iter().enumerate() {
                factor.add_multiple_to(product.column_mut(j), self.column(k));
            }
        }
        product
    }
}

impl<T: Real> Matrix<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, data: vec![T::zero(); rows * columns] }
    }

    pub fn identity(side: usize, bits: usize) -> Self {
        let mut identity = Self::zeros(side, side);
        identity.shift(&T::from_f64(1.0, bits));
        identity
    }

    /// Σ v vᵀ, for vectors v of a length that are stored one after another.
    pub fn gram(vectors: &[T], length: usize) -> Self {
        let view = || View::new(vectors, length, vectors.len() / length.max(1), length);
        Self::product_of(view(), view().transpose())
    }

    pub fn scale(&mut self, factor: &T) {
        self.data.iter_mut().for_each(|entry| *entry = entry.times(factor));
    }

    /// Adds `factor · other`.
    pub fn add_scaled(&mut self, factor: &T, other: &Self) {
        axpy(&mut self.data, factor, &other.data);
    }

    /// Adds a multiple of the identity.
    pub fn shift(&mut self, amount: &T) {
        self.data.iter_mut().step_by(self.rows + 1).for_each(|entry| *entry += amount);
    }

    /// Replaces A by (A + Aᵀ)/2.
    pub fn symmetrize(&mut self) {
        let half = T::from_f64(0.5, DOUBLE_BITS);
        for j in 0..self.columns {
            for i in 0..j {
                let mean = (self[(i, j)].clone() + &self[(j, i)]) * &half;
                self[(i, j)] = mean.clone();
                self[(j, i)] = mean;
            }
        }
    }

    /// The trace of AᵀB.
    pub fn inner(&self, other: &Self) -> T {
        dot(&self.data, &other.data)
    }

    /// A v.
    pub fn apply(&self, vector: &[T]) -> Vec<T> {
        let mut image = vec![T::zero(); self.rows];
        vector.iter().enumerate().for_each(|(j, v)| axpy(&mut image, v, self.column(j)));
        image
    }

    /// A B.
    pub fn product(&self, other: &Self) -> Self {
        Self::product_of(self.view(), other.view())
    }

    /// A Bᵀ.
    pub fn product_transposed(&self, other: &Self) -> Self {
        Self::product_of(self.view(), other.view().transpose())
    }

    /// Aᵀ B.
    pub fn transposed_product(&self, other: &Self) -> Self {
        Self::product_of(self.view().transpose(), other.view())
    }

    fn view(&self) -> View<'_, T> {
        View::new(&self.data, self.rows, self.columns, self.rows)
    }

    fn product_of(a: View<T>, b: View<T>) -> Self {
        debug_assert_eq!(a.columns, b.rows);
        let mut product = Self::zeros(a.rows, b.columns);
        T::add_matrix_product(&mut product.data, a.rows, 1.0, a, b);
        product
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(i < self.rows);
        &self.data[i + j * self.rows]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(i < self.rows);
        &mut self.data[i + j * self.rows]
    }
}
