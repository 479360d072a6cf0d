//! Gram matrices that are proved semidefinite, by writing them as sums of squares.

use dashu_base::{Abs, Signed};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::cone::Cone;
use super::subspace::{Sparse, Subspace, combine, sparse};
use crate::numeric::exact::{Integers, Ring, content};
use crate::poly::Poly;
use crate::run::{Control, Result, cost};
use crate::sdp::Entry;

/// The matrix Σ weight · vector vectorᵀ, with positive weights, on some rows.
#[derive(Clone, Debug)]
pub(crate) struct Gram {
    rows: Vec<Poly>,
    /// The first `rank` vectors are a basis of the range.
    squares: Vec<(RBig, Vec<(usize, IBig)>)>,
    /// The range in reduced echelon form. Its coefficients are small where those of the squares are not.
    pub(super) range: Vec<Poly>,
}

impl Gram {
    pub fn rank(&self) -> usize {
        self.range.len()
    }

    /// The weights and the polynomials that are squared. The first [`Gram::rank`] span them all.
    pub fn squares(&self, control: &Control) -> Result<Vec<(RBig, Poly)>> {
        let square = |(weight, vector): &(RBig, Vec<(usize, IBig)>)| {
            let common = content(vector.iter().map(|(_, c)| c));
            let vector: Sparse = vector.iter().map(|(i, c)| (*i, (c / &common).into())).collect();
            Ok((weight * common.sqr(), combine(&vector, &self.rows, control)?))
        };
        self.squares.iter().map(square).collect()
    }

    /// The blocks of a nonzero matrix on a cone's rows; `None` unless it is positive semidefinite.
    pub(super) fn semidefinite(
        cone: &Cone,
        matrix: &[Entry<IBig>],
        control: &Control,
    ) -> Result<Option<Vec<Self>>> {
        if matrix.iter().any(|entry| entry.row == entry.column && entry.value.is_negative()) {
            return Ok(None);
        }
        let mut blocks: Vec<_> =
            cone.rows.iter().map(|rows| vec![vec![IBig::ZERO; rows.len()]; rows.len()]).collect();
        for Entry { block, row, column, value } in matrix {
            blocks[*block][*row][*column] = value.clone();
            blocks[*block][*column][*row] = value.clone();
        }
        let mut grams = Vec::new();
        for (block, rows) in blocks.iter().zip(&cone.rows) {
            let Some(squares) = eliminate(block.clone(), control)? else { return Ok(None) };
            let range = if squares.len() == rows.len() {
                rows.clone()
            } else {
                range(block, control)?.polynomials(rows, control)?
            };
            grams.push(Self { rows: rows.clone(), squares, range });
        }
        Ok(grams.iter().any(|gram| gram.rank() > 0).then_some(grams))
    }

    /// The matrix D (scale · F Fᵀ + E) D with D = diag 2^shifts, from the columns of F and the entries of E.
    /// `None` unless E is strictly diagonally dominant, and so a sum of squares of monomials and binomials.
    pub(super) fn dominant(
        rows: &[Poly],
        shifts: &[usize],
        (scale, columns): (&IBig, &[Vec<IBig>]),
        excess: &[&Entry<IBig>],
    ) -> Option<Self> {
        let mut diagonal = vec![IBig::ZERO; rows.len()];
        let mut binomials = Vec::new();
        for Entry { row, column, value, .. } in excess.iter().filter(|entry| !entry.value.is_zero()) {
            if row == column {
                diagonal[*row] += value;
            } else {
                [row, column].into_iter().for_each(|&i| diagonal[i] -= value.abs());
                binomials.push((value.abs(), vec![(*row, IBig::ONE), (*column, value.signum())]));
            }
        }
        if !diagonal.iter().chain([scale]).all(|weight| *weight > IBig::ZERO) {
            return None;
        }
        let monomials = diagonal.into_iter().enumerate().map(|(i, weight)| (weight, vec![(i, IBig::ONE)]));
        let dense =
            columns.iter().map(|column| (scale.clone(), support(column))).filter(|(_, v)| !v.is_empty());
        let shifted = |(weight, vector): (IBig, Vec<(usize, IBig)>)| {
            (weight.into(), vector.into_iter().map(|(i, c)| (i, c << shifts[i])).collect())
        };
        let squares = monomials.chain(binomials).chain(dense).map(shifted).collect();
        Some(Self { rows: rows.to_vec(), squares, range: rows.to_vec() })
    }
}

fn support(vector: &[IBig]) -> Vec<(usize, IBig)> {
    vector.iter().cloned().enumerate().filter(|(_, c)| !c.is_zero()).collect()
}

type LdlFactors = Vec<(RBig, Vec<(usize, IBig)>)>;

/// The LDLᵀ factors of a symmetric matrix by Bareiss's elimination, whose divisions are exact. `None` at
/// a negative pivot, or at a zero pivot in a nonzero row.
fn eliminate(mut matrix: Vec<Vec<IBig>>, control: &Control) -> Result<Option<LdlFactors>> {
    let (mut squares, mut previous) = (Vec::new(), IBig::ONE);
    for k in 0..matrix.len() {
        let mut row = std::mem::take(&mut matrix[k]);
        row[..k].fill(IBig::ZERO);
        if row.iter().all(IBig::is_zero) {
            continue;
        }
        let pivot = &row[k];
        if *pivot <= IBig::ZERO {
            return Ok(None);
        }
        for (i, below) in matrix.iter_mut().enumerate().skip(k + 1) {
            control.spend(cost::operations(4 * (row.len() - i), Integers.cost(pivot, pivot)))?;
            for (entry, above) in below.iter_mut().zip(&row).skip(i) {
                *entry = (&*entry * pivot - &row[i] * above) / &previous;
            }
        }
        squares.push((RBig::from_parts_signed(IBig::ONE, pivot * &previous), support(&row)));
        previous = pivot.clone();
    }
    Ok(Some(squares))
}

/// The range of a symmetric matrix, as the orthogonal complement of its kernel.
fn range(matrix: &[Vec<IBig>], control: &Control) -> Result<Subspace> {
    let rows: Vec<Sparse> = matrix.iter().map(|row| sparse(row.iter().cloned().map(RBig::from))).collect();
    let kernel = Subspace::orthogonal_to(&rows, matrix.len(), control)?;
    Subspace::orthogonal_to(&kernel.vectors, matrix.len(), control)
}
