//! The Cholesky factorisation of a sum of small dense matrices, in any precision.
//!
//! Each clique of a chordal extension is one dense front, as in Ng and Peyton, "Block sparse Cholesky algorithms
//! on advanced uniprocessor computers", SIAM J. Sci. Comput. 14 (1993). A dense matrix is a single front.

use super::Real;
use super::chordal::{Clique, chordal_cliques};
use super::dense::{Matrix, axpy, dot};
use crate::run::{Control, Result, cost};

/// Up to this side a dense factorisation costs no more than finding the fronts.
const ALWAYS_DENSE: usize = 48;

/// A symmetric matrix, and after [`Supernodal::factor`] its factor L, with the rows in the order of elimination.
pub(crate) struct Supernodal<T> {
    fronts: Vec<Front<T>>,
    /// The place of each row in the order of elimination.
    ranks: Vec<usize>,
    bits: usize,
}

/// Consecutive columns of the lower triangle.
struct Front<T> {
    /// The rank of the first.
    start: usize,
    /// The increasing ranks of the later rows in which they may be nonzero.
    shared: Vec<usize>,
    diagonal: Matrix<T>,
    /// The transpose of those rows.
    across: Matrix<T>,
}

/// The memory of this many scalars.
pub(crate) fn bytes<T>(scalars: f64, bits: usize) -> f64 {
    scalars * (size_of::<T>() + if bits > 128 { bits / 8 + 16 } else { 0 }) as f64
}

impl<T: Real> Supernodal<T> {
    /// The zero matrix of a side, with room for a dense matrix on each set of rows.
    pub fn new(side: usize, sets: &[&[usize]], bits: usize, control: &Control) -> Result<Self> {
        let cliques = if side <= ALWAYS_DENSE || sets.iter().any(|set| 3 * set.len() >= 2 * side) {
            vec![Clique { own: (0..side).collect(), shared: Vec::new() }]
        } else {
            chordal_cliques(side, sets, control)?
        };
        let entries =
            |clique: &Clique| clique.own.len() as f64 * (clique.own.len() + clique.shared.len()) as f64;
        control.reserve(bytes::<T>(cliques.iter().map(entries).sum(), bits), "the semidefinite program")?;
        let mut ranks = vec![0; side];
        for (rank, &row) in cliques.iter().flat_map(|clique| &clique.own).enumerate() {
            ranks[row] = rank;
        }
        let (mut fronts, mut start) = (Vec::new(), 0);
        for Clique { own, shared } in cliques {
            let mut shared: Vec<usize> = shared.iter().map(|&row| ranks[row]).collect();
            shared.sort_unstable();
            let (diagonal, across) =
                (Matrix::zeros(own.len(), own.len()), Matrix::zeros(own.len(), shared.len()));
            fronts.push(Front { start, shared, diagonal, across });
            start += own.len();
        }
        Ok(Self { fronts, ranks, bits })
    }

    /// The whole matrix, in its own order, if it is a single front.
    pub fn dense(&mut self) -> Option<&mut Matrix<T>> {
        match &mut self.fronts[..] {
            [front] => Some(&mut front.diagonal),
            _ => None,
        }
    }

    /// The multiply-adds of one factorisation.
    pub fn operations(&self) -> usize {
        let front = |front: &Front<T>| {
            let (own, shared) = (front.diagonal.rows(), front.shared.len());
            own.pow(3) / 6 + own * shared * (own + shared) / 2
        };
        self.fronts.iter().map(front).sum()
    }

    pub fn clear(&mut self) {
        for front in &mut self.fronts {
            front.diagonal.entries_mut().fill(T::zero());
            front.across.entries_mut().fill(T::zero());
        }
    }

    /// Adds a symmetric matrix on one of the sets of rows. `entry(i, j)` is asked only for i ≥ j.
    pub fn add(&mut self, rows: &[usize], entry: impl Fn(usize, usize) -> T) {
        let mut ranked: Vec<(usize, usize)> = rows.iter().map(|&row| self.ranks[row]).zip(0..).collect();
        ranked.sort_unstable();
        scatter(&mut self.fronts, &ranked, |i, j| entry(i.max(j), i.min(j)));
    }

    /// Replaces each diagonal entry d by factor · d + shift.
    pub fn raise_diagonal(&mut self, factor: &T, shift: &T) {
        for Front { diagonal, .. } in &mut self.fronts {
            for i in 0..diagonal.rows() {
                diagonal[(i, i)] = diagonal[(i, i)].times(factor) + shift;
            }
        }
    }

    /// Replaces the matrix by its factor, and says whether it is positive definite.
    pub fn factor(&mut self, control: &Control) -> Result<bool> {
        let mut rest = &mut self.fronts[..];
        while let Some((front, later)) = rest.split_first_mut() {
            if !front.diagonal.factor_in_place(self.bits, control)? {
                return Ok(false);
            }
            let (own, shared) = (front.diagonal.rows(), front.shared.len());
            for j in 0..shared {
                control
                    .spend(cost::kernel(own * (own + shared), self.bits) + cost::floats(shared, self.bits))?;
                front.diagonal.solve_lower(front.across.column_mut(j));
            }
            let update = front.across.transposed_product(&front.across);
            let ranked: Vec<(usize, usize)> = front.shared.iter().copied().zip(0..).collect();
            scatter(later, &ranked, |i, j| -update[(i, j)].clone());
            rest = later;
        }
        Ok(true)
    }

    /// L⁻¹ b, in the order of elimination.
    pub fn forward(&self, b: Vec<T>) -> Vec<T> {
        let mut z = vec![T::zero(); b.len()];
        for (value, &rank) in b.into_iter().zip(&self.ranks) {
            z[rank] = value;
        }
        for Front { start, shared, diagonal, across } in &self.fronts {
            let own = *start..start + diagonal.rows();
            diagonal.solve_lower(&mut z[own.clone()]);
            for (j, &rank) in shared.iter().enumerate() {
                let part = dot(across.column(j), &z[own.clone()]);
                z[rank] -= &part;
            }
        }
        z
    }

    /// L⁻ᵀ z, for a z in the order of elimination.
    pub fn backward(&self, mut z: Vec<T>) -> Vec<T> {
        for Front { start, shared, diagonal, across } in self.fronts.iter().rev() {
            let own = *start..start + diagonal.rows();
            for (j, &rank) in shared.iter().enumerate() {
                let known = -z[rank].clone();
                axpy(&mut z[own.clone()], &known, across.column(j));
            }
            diagonal.solve_lower_transposed(&mut z[own]);
        }
        self.ranks.iter().map(|&rank| z[rank].clone()).collect()
    }
}

/// Adds a symmetric matrix, given the increasing ranks of its rows with their numbers for `entry`.
fn scatter<T: Real>(fronts: &mut [Front<T>], ranked: &[(usize, usize)], entry: impl Fn(usize, usize) -> T) {
    let mut rest = ranked;
    while let Some(&(first, _)) = rest.first() {
        let owner = fronts.partition_point(|front| front.start <= first) - 1;
        let Front { start, shared, diagonal, across } = &mut fronts[owner];
        let (own, later) = rest.split_at(rest.partition_point(|&(rank, _)| rank < *start + diagonal.rows()));
        for (k, &(column, j)) in own.iter().enumerate() {
            for &(row, i) in &own[k..] {
                diagonal[(row - *start, column - *start)] += &entry(i, j);
            }
        }
        for &(row, i) in later {
            let place = shared.partition_point(|&rank| rank < row);
            for &(column, j) in own {
                across[(column - *start, place)] += &entry(j, i);
            }
        }
        rest = later;
    }
}
