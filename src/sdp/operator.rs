//! The map y ↦ A(y) and its adjoint, stored block by block.

use super::pencil::BlockPencil;
use crate::numeric::Real;
use crate::numeric::dense::{Matrix, axpy};
use crate::numeric::supernodal::bytes;

/// The matrix `weight · (E_rc + E_cr)`, so a diagonal entry has half its value as weight.
#[derive(Clone)]
pub(super) struct OperatorTerm<T> {
    pub row: usize,
    pub column: usize,
    pub weight: T,
}

/// One diagonal block of every Aᵢ.
pub(super) struct OperatorBlock<T> {
    pub side: usize,
    pub terms: Vec<OperatorTerm<T>>,
    /// The i whose Aᵢ meets this block, in increasing order.
    pub unknowns: Vec<usize>,
    /// The terms of the k-th of them are `starts[k]..starts[k + 1]`.
    pub starts: Vec<usize>,
}

pub(super) struct Operator<T> {
    pub blocks: Vec<OperatorBlock<T>>,
    pub unknowns: usize,
    pub bits: usize,
}

impl<T: Real> OperatorBlock<T> {
    /// Each i that meets this block, with the terms of Aᵢ.
    pub fn matrices(&self) -> impl Iterator<Item = (usize, &[OperatorTerm<T>])> {
        self.unknowns.iter().zip(self.starts.windows(2)).map(|(&i, ends)| (i, &self.terms[ends[0]..ends[1]]))
    }

    pub fn evaluate(&self, y: &[T]) -> Matrix<T> {
        let mut sum = Matrix::<T>::zeros(self.side, self.side);
        for (i, terms) in self.matrices() {
            for term in terms {
                let value = term.weight.times(&y[i]);
                sum[(term.row, term.column)] += &value;
                sum[(term.column, term.row)] += &value;
            }
        }
        sum
    }
}

/// ⟨A, X⟩ for the A with these terms, where X need not be symmetric.
#[inline]
fn pair<T: Real>(terms: &[OperatorTerm<T>], x: &Matrix<T>) -> T {
    terms.iter().fold(T::zero(), |sum, term| {
        sum + &((x[(term.row, term.column)].clone() + &x[(term.column, term.row)]) * &term.weight)
    })
}

/// P A Qᵀ for the A with these terms.
pub(super) fn transformed<T: Real>(terms: &[OperatorTerm<T>], p: &Matrix<T>, q: &Matrix<T>) -> Matrix<T> {
    let mut left = Matrix::zeros(p.rows(), p.rows());
    for OperatorTerm { row, column, weight } in terms {
        axpy(left.column_mut(*column), weight, p.column(*row));
        axpy(left.column_mut(*row), weight, p.column(*column));
    }
    left.product_transposed(q)
}

impl<T: Real> Operator<T> {
    pub fn new(pencil: &BlockPencil<T>, bits: usize) -> Self {
        let empty = |&side: &usize| OperatorBlock {
            side,
            terms: Vec::new(),
            unknowns: Vec::new(),
            starts: Vec::new(),
        };
        let mut blocks: Vec<OperatorBlock<T>> = pencil.sides.iter().map(empty).collect();
        let half = T::from_f64(0.5, bits);
        for (i, matrix) in pencil.matrices.iter().enumerate() {
            for entry in matrix.iter().filter(|entry| !entry.value.is_zero()) {
                let block = &mut blocks[entry.block];
                debug_assert!(entry.row <= entry.column && entry.column < block.side);
                if block.unknowns.last() != Some(&i) {
                    block.unknowns.push(i);
                    block.starts.push(block.terms.len());
                }
                let weight =
                    if entry.row == entry.column { entry.value.times(&half) } else { entry.value.clone() };
                block.terms.push(OperatorTerm { row: entry.row, column: entry.column, weight });
            }
        }
        blocks.iter_mut().for_each(|block| block.starts.push(block.terms.len()));
        Self { blocks, unknowns: pencil.matrices.len(), bits: T::precision(bits) }
    }

    /// A(y).
    pub fn evaluate(&self, y: &[T]) -> Vec<Matrix<T>> {
        self.blocks.iter().map(|block| block.evaluate(y)).collect()
    }

    /// A*(X), the vector of the ⟨Aᵢ, X⟩.
    pub fn adjoint(&self, x: &[Matrix<T>]) -> Vec<T> {
        let mut sums = vec![T::zero(); self.unknowns];
        for (block, x) in self.blocks.iter().zip(x) {
            for (i, terms) in block.matrices() {
                sums[i] += &pair(terms, x);
            }
        }
        sums
    }

    /// The sum of a power of the sides.
    pub fn size(&self, power: u32) -> usize {
        self.blocks.iter().map(|block| block.side.pow(power)).sum()
    }

    /// The unit roundoff, kept within the range of doubles.
    pub fn epsilon(&self) -> f64 {
        0.5f64.powi(self.bits.min(900) as i32)
    }

    pub fn scalar(&self, x: f64) -> T {
        T::from_f64(x, self.bits)
    }

    /// The memory of this many scalars.
    pub fn bytes(&self, scalars: f64) -> f64 {
        bytes::<T>(scalars, self.bits)
    }
}

/// ⟨P, Q⟩ for block-diagonal matrices.
pub(super) fn inner<T: Real>(p: &[Matrix<T>], q: &[Matrix<T>]) -> T {
    p.iter().zip(q).fold(T::zero(), |sum, (p, q)| sum + &p.inner(q))
}

/// P += factor · Q for block-diagonal matrices.
pub(super) fn add_scaled<T: Real>(p: &mut [Matrix<T>], factor: &T, q: &[Matrix<T>]) {
    p.iter_mut().zip(q).for_each(|(p, q)| p.add_scaled(factor, q));
}
