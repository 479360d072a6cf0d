//! Gaussian elimination on complex matrices in any precision, with three rules for choosing the pivots.
//!
//! Golub and Van Loan, *Matrix Computations*, section 3.4.

use super::matrix::Matrix;
use crate::numeric::{Complex, Real};
use crate::run::{Control, Result, cost};

/// P A Q = L U, for permutations P and Q and a unit lower triangular L.
pub(crate) struct Lu<T> {
    /// Row by row: −L below the diagonal, the reciprocals of the pivots on it, and U above it.
    entries: Vec<Complex<T>>,
    width: usize,
    /// The row and the column of each pivot in A, then the others.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The size of each pivot.
    pub pivots: Vec<f64>,
}

impl<T: Real> Lu<T> {
    /// A matrix of zeros, not yet factored.
    pub fn zeros(height: usize, width: usize) -> Self {
        let (rows, columns) = ((0..height).collect(), (0..width).collect());
        Self { entries: vec![Complex::zero(); height * width], width, rows, columns, pivots: Vec::new() }
    }

    /// Takes the largest entry left as each pivot, which reveals the rank. Stops after `most` pivots, or once no
    /// entry is above `floor`.
    pub fn complete(
        a: Vec<Vec<Complex<T>>>,
        most: usize,
        floor: f64,
        bits: usize,
        control: &Control,
    ) -> Result<Self> {
        let (height, width) = (a.len(), a.first().map_or(0, Vec::len));
        let mut lu = Self { entries: a.concat(), rows: (0..height).collect(), ..Self::zeros(0, width) };
        for k in 0..most.min(height).min(width) {
            control.spend(cost::floats(8 * (height - k) * (width - k), bits))?;
            let (mut i, mut j, mut size) = (k, k, floor);
            for row in k..height {
                let (column, largest) = lu.largest(row, k);
                if largest > size {
                    (i, j, size) = (row, column, largest);
                }
            }
            if size == floor {
                break;
            }
            lu.rows.swap(k, i);
            lu.choose_column(j, size);
            super::vectorized(
                #[inline(always)]
                || lu.eliminate(k, i),
            );
        }
        Ok(lu)
    }

    /// The factors of a square matrix, unless it is singular.
    pub fn square(a: Vec<Vec<Complex<T>>>, bits: usize, control: &Control) -> Result<Option<Self>> {
        let side = a.len();
        Ok(Some(Self::complete(a, side, 0.0, bits, control)?).filter(|lu| lu.pivots.len() == side))
    }

    /// The x with A x = b, for the factors of a square matrix.
    pub fn solve(&self, b: &[Complex<T>]) -> Vec<Complex<T>> {
        debug_assert!(self.pivots.len() == b.len() && self.width == b.len());
        let mut y: Vec<Complex<T>> = self.rows.iter().map(|&i| b[i].clone()).collect();
        for k in 0..y.len() {
            y[k] = &y[k] + &Complex::dot(&self.row(k)[..k], &y);
        }
        let mut x = y.clone();
        for k in (0..y.len()).rev() {
            y[k] = back_substituted(self.row(k), k, &y[k], &y);
            x[self.columns[k]] = y[k].clone();
        }
        x
    }

    /// Clears the matrix, and gives its entries row by row, to be filled in.
    pub fn cleared(&mut self) -> &mut [Complex<T>] {
        self.entries.fill(Complex::zero());
        &mut self.entries
    }

    /// Reads the matrix as [A | B] with a square A, and solves A X = B, without allocating. Says whether A is
    /// nonsingular. A pivot is the entry of its column that is largest beside its own row, where column j counts
    /// with `weights[j]`. `scales` is room for a number for each row.
    #[inline(always)]
    pub fn solve_augmented(
        &mut self,
        weights: &[f64],
        scales: &mut [f64],
        x: &mut Matrix<Complex<T>>,
    ) -> bool {
        let (n, width) = (weights.len(), self.width);
        debug_assert!(self.rows.len() == n && x.rows() == n && n + x.columns() == width);
        for (scale, row) in scales.iter_mut().zip(self.entries.chunks_exact(width.max(1))) {
            *scale = 1.0 / row.iter().zip(weights).map(|(entry, weight)| entry.size() * weight).sum::<f64>();
        }
        for k in 0..n {
            let (mut best, mut largest) = (None, 0.0);
            for (i, scale) in scales.iter().enumerate().skip(k) {
                let size = self.entries[i * width + k].size() * scale;
                if size > largest {
                    (best, largest) = (Some(i), size);
                }
            }
            // Sizes are doubles, so they cannot rank entries that lie beyond the range of doubles.
            let Some(best) = best.or_else(|| (k..n).find(|i| !self.entries[i * width + k].is_zero())) else {
                return false;
            };
            scales.swap(k, best);
            self.eliminate(k, best);
        }
        for k in (0..n).rev() {
            let row = self.row(k);
            for (j, right) in row[n..].iter().enumerate() {
                let x = x.column_mut(j);
                x[k] = back_substituted(row, k, right, x);
            }
        }
        true
    }

    /// Adds a row to a matrix in which every row has a pivot, and takes the largest entry of its remainder as its
    /// pivot. If `vanishes` holds for the size of that entry, the row is not added, and the result is the
    /// coefficients with which the earlier rows combine to it.
    pub fn push(
        &mut self,
        row: &[Complex<T>],
        vanishes: impl FnOnce(f64) -> Result<bool>,
    ) -> Result<Option<Vec<Complex<T>>>> {
        let (rank, width) = (self.pivots.len(), self.width);
        debug_assert!(self.rows.len() == rank && row.len() == width);
        self.entries.truncate(rank * width);
        self.entries.extend(self.columns.iter().map(|&j| row[j].clone()));
        let (above, row) = self.entries.split_at_mut(rank * width);
        super::vectorized(
            #[inline(always)]
            || (0..rank).for_each(|k| reduce(row, &above[k * width..][..width], k)),
        );
        let (j, size) = self.largest(rank, rank);
        if vanishes(size)? {
            // The row is l U = l L⁻¹ A, where l holds its multipliers.
            let mut relation: Vec<Complex<T>> = self.row(rank)[..rank].iter().map(Complex::negated).collect();
            for k in (1..rank).rev() {
                relation[k].clone().add_multiple_to(&mut relation[..k], self.row(k));
            }
            return Ok(Some(relation));
        }
        self.rows.push(rank);
        self.choose_column(j, size);
        self.eliminate(rank, rank);
        Ok(None)
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[Complex<T>] {
        &self.entries[i * self.width..][..self.width]
    }

    /// The column and the size of the largest entry of row i, from column `first` on.
    fn largest(&self, i: usize, first: usize) -> (usize, f64) {
        let sizes = self.row(i).iter().map(Complex::size).enumerate().skip(first);
        sizes.reduce(|best, next| if next.1 > best.1 { next } else { best }).unwrap_or((first, 0.0))
    }

    /// Moves column j to the place of the next pivot.
    fn choose_column(&mut self, j: usize, size: f64) {
        let k = self.pivots.len();
        self.entries.chunks_exact_mut(self.width).for_each(|row| row.swap(k, j));
        self.columns.swap(k, j);
        self.pivots.push(size);
    }

    /// Moves row i to place k, and with it clears column k in the rows below.
    #[inline(always)]
    fn eliminate(&mut self, k: usize, i: usize) {
        let (pivot, below) = self.entries[k * self.width..].split_at_mut(self.width);
        if i > k {
            pivot.swap_with_slice(&mut below[(i - k - 1) * self.width..][..self.width]);
        }
        pivot[k] = pivot[k].inverse();
        for row in below.chunks_exact_mut(self.width) {
            reduce(row, pivot, k);
        }
    }
}

/// Adds to a row the multiple of the pivot's row that clears column k, and keeps the multiplier there.
#[inline(always)]
fn reduce<T: Real>(row: &mut [Complex<T>], pivot: &[Complex<T>], k: usize) {
    if !row[k].is_zero() {
        let factor = (&row[k] * &pivot[k]).negated();
        for (entry, above) in row[k + 1..].iter_mut().zip(&pivot[k + 1..]) {
            entry.add_product(&factor, above);
        }
        row[k] = factor;
    }
}

/// Unknown k of U x = b, from row k of the factors, entry k of b, and the later unknowns.
#[inline(always)]
fn back_substituted<T: Real>(
    row: &[Complex<T>],
    k: usize,
    right: &Complex<T>,
    x: &[Complex<T>],
) -> Complex<T> {
    let mut sum = right.negated();
    for (entry, known) in row[k + 1..x.len()].iter().zip(&x[k + 1..]).rev() {
        sum.add_product(entry, known);
    }
    (&sum * &row[k]).negated()
}
