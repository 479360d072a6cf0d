//! Damped least squares: the step d that minimizes |J d + r|² + dᵀ D d, for a diagonal damping D.
//!
//! Levenberg, 1944, and Marquardt, 1963. A caller supplies the residuals r and the rows of their Jacobian J.

use super::dense::{Matrix, Qr, axpy, dot, require_lapack};
use super::{Real, Supernodal};
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// The damping is divided by the first after a step that helps, and multiplied by the second after one that does
/// not. They differ, so that the damping does not cycle.
const ADAPTATION: (f64, f64) = (5.0, 6.0);

/// D = relative · diag(JᵀJ) + absolute · I. With any positive damping, redundant equations give a step of least norm.
#[derive(Clone, Copy)]
pub(crate) struct Damping {
    pub relative: f64,
    pub absolute: f64,
}

/// Equations, linearised at a point.
pub(crate) struct LeastSquares<T> {
    unknowns: usize,
    bits: usize,
    residuals: Vec<T>,
    /// The rows of J, one after another.
    gradients: Vec<T>,
    factorisation: Factorisation<T>,
}

/// Equations are few if there are this many unknowns for each.
const FEW_EQUATIONS: usize = 8;

enum Factorisation<T> {
    /// Of JᵀJ + D. It keeps JᵀJ for the next damping.
    Cholesky(Option<Matrix<T>>),
    /// Of JᵀJ + D, where each equation has only the unknowns of its support.
    Sparse { supports: Vec<Vec<usize>>, normal: Supernodal<T> },
    /// Of J with √D below it.
    Qr,
}

impl<T: Real> LeastSquares<T> {
    /// Solves by the normal equations, which is quickest but squares the condition number.
    pub fn dense(unknowns: usize, bits: usize) -> Self {
        let factorisation = Factorisation::Cholesky(None);
        Self { unknowns, bits, residuals: Vec::new(), gradients: Vec::new(), factorisation }
    }

    /// Solves by orthogonal transformations, for an ill-conditioned Jacobian.
    pub fn orthogonal(unknowns: usize, bits: usize) -> Self {
        Self { factorisation: Factorisation::Qr, ..Self::dense(unknowns, bits) }
    }

    /// Solves by sparse normal equations, so that a chain of unknowns costs its length. Each equation has a support,
    /// and its gradient is given there alone.
    pub fn sparse(
        unknowns: usize,
        supports: Vec<Vec<usize>>,
        bits: usize,
        control: &Control,
    ) -> Result<Self> {
        let sets: Vec<&[usize]> = supports.iter().map(Vec::as_slice).collect();
        let normal = Supernodal::new(unknowns, &sets, bits, control)?;
        Ok(Self { factorisation: Factorisation::Sparse { supports, normal }, ..Self::dense(unknowns, bits) })
    }

    /// Forgets the equations.
    pub fn clear(&mut self) {
        self.residuals.clear();
        self.gradients.clear();
        if let Factorisation::Cholesky(gram) = &mut self.factorisation {
            *gram = None;
        }
    }

    /// Adds an equation. All are added before the first step.
    pub fn push(&mut self, residual: T, gradient: &[T]) {
        debug_assert!(match &self.factorisation {
            Factorisation::Sparse { supports, .. } => gradient.len() == supports[self.residuals.len()].len(),
            Factorisation::Cholesky(Some(_)) => false,
            _ => gradient.len() == self.unknowns,
        });
        self.residuals.push(residual);
        self.gradients.extend_from_slice(gradient);
    }

    /// |r|²
    pub fn misfit(&self) -> f64 {
        dot(&self.residuals, &self.residuals).to_f64()
    }

    /// The step to add to the point. `None` if the damping is too small to give one.
    pub fn step(&mut self, damping: Damping, control: &Control) -> Result<Option<Vec<T>>> {
        let Self { unknowns: n, bits, ref residuals, ref gradients, .. } = *self;
        let [relative, absolute] = [damping.relative, damping.absolute].map(|x| T::from_f64(x, bits));
        let (count, growth, mut step) = (residuals.len(), relative.clone() + &T::one(), vec![T::zero(); n]);
        match &mut self.factorisation {
            // With few equations, d = −Jᵀ(JJᵀ + λI)⁻¹r is the same step from a far smaller matrix.
            Factorisation::Cholesky(_) if FEW_EQUATIONS * count < n && damping.relative == 0.0 => {
                control.spend(cost::terms(5) + cost::floats(2 * n * count * (count + 1), bits))?;
                let rows = Vec::from_iter(gradients.chunks_exact(n));
                let mut small = Matrix::from_fn(count, count, |i, j| dot(rows[i], rows[j]));
                (0..count).for_each(|i| small[(i, i)] += &absolute);
                let (Some(factor), mut weights) = (small.cholesky(), residuals.clone()) else {
                    return Ok(None);
                };
                factor.solve_lower(&mut weights);
                factor.solve_lower_transposed(&mut weights);
                weights.into_iter().zip(rows).for_each(|(weight, row)| axpy(&mut step, &-weight, row));
                Ok(Some(step))
            }
            Factorisation::Cholesky(gram) => {
                control.spend(cost::terms(5) + cost::kernel(3 * n * n * (n + count), bits))?;
                let mut normal = gram.get_or_insert_with(|| Matrix::gram(gradients, n)).clone();
                (0..n).for_each(|i| normal[(i, i)] = normal[(i, i)].times(&growth) + &absolute);
                let Some(factor) = normal.cholesky() else { return Ok(None) };
                for (residual, gradient) in residuals.iter().zip(gradients.chunks_exact(n.max(1))) {
                    axpy(&mut step, &-residual.clone(), gradient);
                }
                factor.solve_lower(&mut step);
                factor.solve_lower_transposed(&mut step);
                Ok(Some(step))
            }
            Factorisation::Sparse { supports, normal } => {
                normal.clear();
                let mut rest = &gradients[..];
                for (residual, support) in residuals.iter().zip(supports) {
                    control.spend(cost::floats(support.len().pow(2), bits))?;
                    let gradient;
                    (gradient, rest) = rest.split_at(support.len());
                    support.iter().zip(gradient).for_each(|(&k, slope)| step[k] -= &slope.times(residual));
                    normal.add(support, |i, j| gradient[i].times(&gradient[j]));
                }
                normal.raise_diagonal(&growth, &absolute);
                Ok(normal.factor(control)?.then(|| normal.backward(normal.forward(step))))
            }
            Factorisation::Qr => {
                let mut a = Matrix::from_fn(count + n, n, |k, j| {
                    gradients.get(k * n + j).map_or(T::zero(), T::clone)
                });
                for j in 0..n {
                    a[(count + j, j)] = (dot(a.column(j), a.column(j)) * &relative + &absolute).sqrt();
                }
                let b =
                    Matrix::from_fn(count + n, 1, |k, _| residuals.get(k).map_or(T::zero(), |r| -r.clone()));
                by_qr(a, b, bits, control)
            }
        }
    }
}

/// The x that minimizes |A x − b|.
fn by_qr<T: Real>(a: Matrix<T>, b: Matrix<T>, bits: usize, control: &Control) -> Result<Option<Vec<T>>> {
    if T::precision(bits) == DOUBLE_BITS && require_lapack().is_ok() {
        let x = a.map(T::to_f64).least_squares(&b.map(T::to_f64), control)?;
        return Ok(x.map(|x| x.entries().iter().map(|&x| T::from_f64(x, bits)).collect()));
    }
    let (unknowns, mut x) = (a.columns(), b.entries().to_vec());
    Ok(Qr::new(a, bits, control)?.map(|qr| {
        qr.apply_transposed(&mut x);
        x.truncate(unknowns);
        qr.lower.solve_lower_transposed(&mut x);
        x
    }))
}

/// An absolute damping that adapts, so that every step lowers the misfit.
#[derive(Clone, Copy)]
pub(crate) struct Marquardt {
    damping: f64,
    first: f64,
    least: f64,
    greatest: f64,
}

impl Marquardt {
    pub const fn new(first: f64, least: f64, greatest: f64) -> Self {
        Self { damping: first, first, least, greatest }
    }

    /// Raises the damping until a step d has a lower `misfit(d)` than the point itself, and gives both. If even the
    /// greatest damping does not help, it gives `None` and returns to the first.
    pub fn step<T: Real>(
        &mut self,
        system: &mut LeastSquares<T>,
        control: &Control,
        mut misfit: impl FnMut(&[T]) -> Result<f64>,
    ) -> Result<Option<(Vec<T>, f64)>> {
        debug_assert!(0.0 < self.least && self.least <= self.first);
        let before = system.misfit();
        while self.damping < self.greatest {
            if let Some(step) = system.step(Damping { relative: 0.0, absolute: self.damping }, control)? {
                let after = misfit(&step)?;
                if after < before {
                    self.damping = (self.damping / ADAPTATION.0).max(self.least);
                    return Ok(Some((step, after)));
                }
            }
            self.damping *= ADAPTATION.1;
        }
        self.damping = self.first;
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::DoubleDouble;

    /// For d₀ = 1, d₀ + d₁ = 3 and d₁ = 5, JᵀJ + D is [[4, 1], [1, 4]] and −Jᵀr is (4, 8).
    fn each_factorisation_gives_the_step<T: Real>(bits: usize) {
        let (control, number) = (Control::default(), |x| T::from_f64(x, bits));
        let sparse = LeastSquares::sparse(2, vec![vec![0, 1]; 3], bits, &control).unwrap();
        for mut system in [LeastSquares::dense(2, bits), LeastSquares::orthogonal(2, bits), sparse] {
            for (residual, gradient) in [(-1.0, [1.0, 0.0]), (-3.0, [1.0, 1.0]), (-5.0, [0.0, 1.0])] {
                system.push(number(residual), &gradient.map(number));
            }
            let step = system.step(Damping { relative: 0.5, absolute: 1.0 }, &control).unwrap().unwrap();
            for (found, fifteenths) in step.iter().zip([8.0, 28.0]) {
                let error = found.times(&number(15.0)) - &number(fifteenths);
                assert!(error.to_f64().abs() < 0.5f64.powi(bits as i32 - 10));
            }
        }
    }

    #[test]
    fn the_factorisations_agree_in_each_precision() {
        each_factorisation_gives_the_step::<f64>(53);
        each_factorisation_gives_the_step::<DoubleDouble>(104);
    }

    #[test]
    fn adaptive_damping_converges_where_newton_overshoots() {
        let (mut marquardt, mut system) = (Marquardt::new(1e-6, 1e-12, 1e4), LeastSquares::dense(1, 53));
        let mut x = 10.0f64;
        for _ in 0..30 {
            system.clear();
            system.push(x.atan(), &[1.0 / (1.0 + x * x)]);
            let found = marquardt.step(&mut system, &Control::default(), |d| Ok((x + d[0]).atan().powi(2)));
            x += found.unwrap().map_or(0.0, |(step, _)| step[0]);
        }
        assert!(x.abs() < 1e-12);
    }
}
