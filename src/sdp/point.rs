//! The variables of the self-dual embedding, and the data that only a program with an objective has.

use super::operator::add_scaled;
use super::pencil::Program;
use crate::numeric::Real;
use crate::numeric::dense::Matrix;

/// Minimise bᵀy subject to C + A(y) ⪰ 0.
pub(super) struct Objective<T> {
    pub c: Vec<Matrix<T>>,
    pub b: Vec<T>,
}

/// What one iteration of the homogeneous path found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathState {
    /// μ fell.
    Moved,
    /// S is now A(y), and positive definite.
    Interior,
    /// X is now orthogonal to the span, and positive definite.
    DualInterior,
    /// The precision is used up. The iterate is as the last step left it.
    Stalled,
}

#[derive(Clone)]
pub(super) struct PrimalDual<T> {
    pub y: Vec<T>,
    pub s: Vec<Matrix<T>>,
    pub x: Vec<Matrix<T>>,
    pub tau: T,
    pub kappa: T,
}

impl<T: Real> Objective<T> {
    pub fn new(program: &Program<T>) -> Self {
        let mut c: Vec<Matrix<T>> =
            program.pencil.sides.iter().map(|&side| Matrix::zeros(side, side)).collect();
        for entry in &program.constant {
            let block = &mut c[entry.block];
            block[(entry.row, entry.column)] += &entry.value;
            block[(entry.column, entry.row)] = block[(entry.row, entry.column)].clone();
        }
        Self { c, b: program.objective.clone() }
    }
}

impl<T: Real> PrimalDual<T> {
    pub fn converted<U: Real>(&self, bits: usize) -> PrimalDual<U> {
        let blocks =
            |blocks: &[Matrix<T>]| blocks.iter().map(|b| b.map(|entry| entry.converted(bits))).collect();
        PrimalDual {
            y: self.y.iter().map(|y| y.converted(bits)).collect(),
            s: blocks(&self.s),
            x: blocks(&self.x),
            tau: self.tau.converted(bits),
            kappa: self.kappa.converted(bits),
        }
    }

    /// p · self + q · other.
    pub fn blend(&self, p: &T, q: &T, other: &Self) -> Self {
        let mix = |a: &T, b: &T| a.times(p) + &b.times(q);
        let blocks = |a: &[Matrix<T>], b: &[Matrix<T>]| {
            let mut sum: Vec<_> = a.iter().map(|a| a.map(|entry| entry.times(p))).collect();
            add_scaled(&mut sum, q, b);
            sum
        };
        Self {
            y: self.y.iter().zip(&other.y).map(|(a, b)| mix(a, b)).collect(),
            s: blocks(&self.s, &other.s),
            x: blocks(&self.x, &other.x),
            tau: mix(&self.tau, &other.tau),
            kappa: mix(&self.kappa, &other.kappa),
        }
    }
}
