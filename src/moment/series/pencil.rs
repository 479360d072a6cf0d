//! The matrix pencil: the points of a series are the joint eigenvalues of its shifted Hankel matrices.
//!
//! Let H have the entries σ(a·b) and Hᵢ the entries σ(xᵢ·a·b). For r points and r rows and columns, the matrices H⁻¹Hᵢ
//! have common eigenvectors, and their eigenvalues are the i-th coordinates. Mourrain, *Polynomial–exponential
//! decomposition from moments*, 2018.

use rand::RngExt;

use super::charted::{BITS, wide};
use super::scaled::{Exponential, Number, ScaledMoments, products, rounded, widened};
use crate::numeric::Real;
use crate::numeric::dense::{Lu, Matrix};
use crate::run::{Control, DOUBLE_BITS, Error, Result};

/// A random linear form separates the points with probability one; more tries guard against a near miss.
const TRIES: usize = 3;

/// Eigenvectors in doubles resolve a cluster of m points by another factor of 10^(16/m) in each pass.
const PASSES: usize = 5;

/// A unit eigenvector with an entry this large is nearly an axis, so the matrix was nearly diagonal already.
const ALIGNED: f64 = 1.0 - 1e-6;

/// The degrees of the rows and columns of the squarest Hankel matrix whose shifts stay within a degree.
pub(super) fn shape(degree: usize) -> [usize; 2] {
    [(degree - 1) / 2, degree / 2]
}

/// Terms whose points are joint eigenvalues.
#[derive(Default)]
pub(super) struct Eigenterms {
    pub terms: Vec<Exponential>,
    /// An error ε in the moments moves each point by about ε times its condition number.
    pub conditions: Vec<f64>,
}

/// A Hankel matrix after elimination with complete pivoting, which shows its rank and a well-conditioned submatrix.
pub(super) struct HankelPencil<'a> {
    pub moments: &'a ScaledMoments,
    places: Matrix<usize>,
    /// The rows and the columns in the order of the pivots.
    order: [Vec<usize>; 2],
    /// The sizes of the pivots that stand above rounding.
    pub pivots: Vec<f64>,
}

impl<'a> HankelPencil<'a> {
    /// Takes at most `most` pivots among the monomials up to two degrees.
    pub fn new(
        moments: &'a ScaledMoments,
        degrees: [usize; 2],
        most: usize,
        control: &Control,
    ) -> Result<Self> {
        let (places, floor) = (moments.hankel_places(degrees, control)?, moments.rounding);
        let hankel = places.map(|&place| moments.values[place]);
        let (order, pivots) = if moments.is_fine() {
            let lu = Lu::complete(rows(&hankel), most, floor, BITS, control)?;
            ([lu.rows, lu.columns], lu.pivots)
        } else {
            let lu = Lu::complete(rows(&hankel.map(rounded)), most, floor, DOUBLE_BITS, control)?;
            ([lu.rows, lu.columns], lu.pivots)
        };
        Ok(Self { moments, places, order, pivots })
    }

    /// The size of pivot k, counted from 0, or the rounding error if there is none.
    pub fn pivot(&self, k: usize) -> f64 {
        self.pivots.get(k).copied().unwrap_or(self.moments.rounding)
    }

    /// The number of rows.
    pub fn side(&self) -> usize {
        self.places.rows()
    }

    /// The terms of the submatrix of the first `rank` pivots, with their largest residual among the moments up to
    /// `moments.degree`. The search for a smaller one stops at a residual that is `enough`.
    pub fn terms(&self, rank: usize, enough: f64, control: &Control) -> Result<(Eigenterms, f64)> {
        if rank > self.pivots.len() {
            return Err(unfit());
        }
        let (moments, [rows, columns]) = (self.moments, &self.order);
        control.reserve(32.0 * (rank * rank) as f64 * (moments.variables() + 8) as f64, "a decomposition")?;
        let places = Matrix::from_fn(rank, rank, |i, j| self.places[(rows[i], columns[j])]);
        let shift = |i| places.map(|&place| moments.values[moments.multiple(place, i)]);
        let shifts: Vec<_> = (0..moments.variables()).map(shift).collect();
        let base = places.map(|&place| moments.values[place]);

        let mut best = None;
        for _ in 0..TRIES {
            let Some(mut found) = diagonalize(&base, &shifts, moments.is_fine(), control)? else { continue };
            let powers: Vec<_> =
                found.terms.iter().map(|t| moments.moments_of(t, moments.degree / 2)).collect();
            let vandermonde = rows[..rank].iter().map(|&i| powers.iter().map(|column| column[i]).collect());
            let Some(vandermonde) = Lu::square(vandermonde.collect(), BITS, control)? else { continue };
            let weights = vandermonde.solve(&Vec::from_iter(rows[..rank].iter().map(|&i| moments.values[i])));
            found.terms.iter_mut().zip(weights).for_each(|(term, weight)| term.weight = weight);
            let residual = moments.largest_residual(&found.terms, moments.degree, control)?;
            if best.as_ref().is_none_or(|&(_, least)| residual < least) {
                best = Some((found, residual));
            }
            // In one variable, another linear form changes only the rounding.
            if residual <= enough || (moments.variables() == 1 && !moments.is_fine()) {
                break;
            }
        }
        best.ok_or_else(unfit)
    }
}

pub(super) fn unfit() -> Error {
    Error::inconclusive("no points reproduce all the moments")
}

/// The joint eigenvalues of the matrices H⁻¹Hᵢ, as terms of weight 1. `None` if H is singular or an eigenvalue defective.
///
/// The eigenvectors V of one random combination are found in doubles. If the entries are `fine`, the combination is
/// written in that basis, in double-double, and the step repeated. The coordinates are the diagonal of (HV)⁻¹HᵢV, whose
/// error is of the second order in that of V.
pub(super) fn diagonalize(
    base: &Matrix<Number>,
    shifts: &[Matrix<Number>],
    fine: bool,
    control: &Control,
) -> Result<Option<Eigenterms>> {
    let (rank, mut generator) = (base.rows(), control.generator());
    if rank == 0 {
        return Ok(Some(Eigenterms::default()));
    }
    let mut combination = base.map(|_| Number::zero());
    for shift in shifts {
        let share = Number::real(wide(generator.random_range(-1.0..1.0)));
        share.add_multiple_to(combination.entries_mut(), shift.entries());
    }
    let product = |a: &Matrix<_>, b: &Matrix<_>| control.spend(products(rank.pow(3))).map(|()| a.times(b));
    let Some(mut left) = inverse(base, control)? else { return Ok(None) };
    let (mut operator, mut right) = (product(&left, &combination)?, None);
    let mut passes = if fine { PASSES } else { 1 };
    let right = loop {
        let Some(eigenvectors) = operator.map(rounded).eigenvectors(control)? else { return Ok(None) };
        let step = eigenvectors.map(widened);
        let vectors = if let Some(earlier) = &right { product(earlier, &step)? } else { step };
        let Some(dual) = inverse(&product(base, &vectors)?, control)? else { return Ok(None) };
        (left, passes) = (dual, passes - 1);
        if passes == 0 || (0..rank).all(|k| eigenvectors.column(k).iter().any(|z| z.modulus() > ALIGNED)) {
            break vectors;
        }
        operator = product(&left, &product(&combination, &vectors)?)?;
        right = Some(vectors);
    };
    let left = left.transpose();
    let images = shifts.iter().map(|shift| product(shift, &right)).collect::<Result<Vec<_>>>()?;
    let length =
        |v: &[Number]| v.iter().map(|z| z.re.to_f64().powi(2) + z.im.to_f64().powi(2)).sum::<f64>().sqrt();
    let point = |k| images.iter().map(|image| Number::dot(left.column(k), image.column(k))).collect();
    Ok(Some(Eigenterms {
        terms: (0..rank).map(|k| Exponential { weight: Number::one(), point: point(k) }).collect(),
        conditions: (0..rank).map(|k| length(left.column(k)) * length(right.column(k))).collect(),
    }))
}

fn rows<T: Copy>(matrix: &Matrix<T>) -> Vec<Vec<T>> {
    (0..matrix.rows()).map(|i| (0..matrix.columns()).map(|j| matrix[(i, j)]).collect()).collect()
}

fn inverse(matrix: &Matrix<Number>, control: &Control) -> Result<Option<Matrix<Number>>> {
    let Some(lu) = Lu::square(rows(matrix), BITS, control)? else { return Ok(None) };
    let mut inverse = matrix.map(|_| Number::zero());
    for j in 0..matrix.rows() {
        control.spend(products(matrix.entries().len()))?;
        inverse[(j, j)] = Number::one();
        let column = lu.solve(inverse.column(j));
        inverse.column_mut(j).copy_from_slice(&column);
    }
    Ok(Some(inverse))
}
