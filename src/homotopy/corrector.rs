//! The corrector of a square homotopy H(x, t): Gaussian elimination for Newton's step and the path's velocity.

use super::Precision;
use crate::numeric::dense::{Lu, Matrix, vectorized};
use crate::numeric::{Complex, Corrector, Newton, Point, Real};
use crate::run::{Control, Result, cost};

/// As many equations as variables, with a parameter t.
pub(super) trait Family<T> {
    /// Adds to a matrix of zeros a row for each equation: the gradient of H in x, then H, then ∂H/∂t.
    fn assemble(&mut self, x: &[Complex<T>], t: &Complex<T>, matrix: &mut [Complex<T>]);

    /// The complex products that this takes.
    fn products(&self) -> usize;
}

/// A family in one precision, with room to evaluate and solve it.
pub(super) struct SquareCorrector<'a, T> {
    family: Box<dyn Family<T> + 'a>,
    pub precision: Precision,
    work: usize,
    t: Complex<T>,
    matrix: Lu<T>,
    weights: Vec<f64>,
    scales: Vec<f64>,
    /// Minus the correction, and minus dx/dt, where the last iteration began.
    solutions: Matrix<Complex<T>>,
}

impl<'a, T: Real> SquareCorrector<'a, T> {
    pub fn new(family: impl Family<T> + 'a, n: usize, precision: Precision) -> Self {
        Self {
            work: cost::terms(2) + cost::floats(2 * (family.products() + n * n * (n + 9) / 3), precision.0),
            family: Box::new(family),
            precision,
            t: Complex::zero(),
            matrix: Lu::zeros(n, n + 2),
            weights: vec![0.0; n],
            scales: vec![0.0; n],
            solutions: Matrix::from_fn(n, 2, |_, _| Complex::zero()),
        }
    }

    /// One iteration. Gives the weighted length of the correction, which is NaN at a singular matrix.
    pub fn iterate(&mut self, x: &mut [Complex<T>], t: &Complex<T>, control: &Control) -> Result<f64> {
        self.t.clone_from(t);
        let length = self.correction(x, control)?;
        self.apply(x);
        Ok(length)
    }

    /// Iterates until a correction is below `enough`, or convergence is not fast. Gives the last correction.
    pub fn refine(
        &mut self,
        x: &mut [Complex<T>],
        t: &Complex<T>,
        enough: f64,
        control: &Control,
    ) -> Result<f64> {
        self.t.clone_from(t);
        Newton::quadratic(enough).run(self, x, control)
    }

    /// Gives dx/dt where the last iteration began.
    pub fn write_velocity(&self, velocity: &mut Point<T>) {
        velocity.clear();
        velocity.extend(self.solutions.column(1).iter().map(Complex::negated));
    }
}

impl<T: Real> Corrector<Complex<T>> for SquareCorrector<'_, T> {
    fn correction(&mut self, x: &[Complex<T>], control: &Control) -> Result<f64> {
        control.spend(self.work)?;
        self.family.assemble(x, &self.t, self.matrix.cleared());
        self.weights.iter_mut().zip(x).for_each(|(weight, x)| *weight = x.weight());
        Ok(vectorized(
            #[inline(always)]
            || {
                if !self.matrix.solve_augmented(&self.weights, &mut self.scales, &mut self.solutions) {
                    return f64::NAN;
                }
                self.solutions
                    .column(0)
                    .iter()
                    .zip(&self.weights)
                    .map(|(step, weight)| step.size() / weight)
                    .sum()
            },
        ))
    }

    fn apply(&self, x: &mut [Complex<T>]) {
        x.iter_mut().zip(self.solutions.column(0)).for_each(|(x, step)| *x = &*x - step);
    }
}
