//! The Gauss–Newton method for the weights and points that fit some moments best.

use super::scaled::{Exponential, ScaledMoments, rounded, widened};
use crate::numeric::{Complex, Corrector, Damping, LeastSquares, Newton};
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// Keeps the step finite where points coincide or a weight is zero, and is too small to slow it elsewhere.
const DAMPING: Damping = Damping { relative: 0.0, absolute: 1e-26 };

/// A step is halved at most this often in search of a better fit.
const HALVINGS: usize = 30;

/// From eigenvalues, three or four steps reach the best fit. One that takes many more is not near a good one.
const POLISHING_STEPS: usize = 12;

/// A step of this share of the residual is far below what the error of the moments does to the terms.
const NEGLIGIBLE_STEP: f64 = 1e-4;

/// Improves the terms, and says whether a step was as short as `enough`.
pub(super) fn refine(
    moments: &ScaledMoments,
    terms: &mut [Exponential],
    max_steps: usize,
    enough: f64,
    control: &Control,
) -> Result<bool> {
    let newton = Newton { max_steps, enough, contraction: f64::INFINITY };
    let mut corrector = GaussNewton { moments, enough, next: Vec::new() };
    Ok(terms.is_empty() || newton.run(&mut corrector, terms, control)? <= enough)
}

/// Takes terms that miss the moments by `residual` to the best fit nearby.
pub(super) fn polish(
    moments: &ScaledMoments,
    terms: &mut [Exponential],
    residual: f64,
    control: &Control,
) -> Result<()> {
    refine(moments, terms, POLISHING_STEPS, (NEGLIGIBLE_STEP * residual).max(1e-14), control).map(drop)
}

struct GaussNewton<'a> {
    moments: &'a ScaledMoments,
    enough: f64,
    next: Vec<Exponential>,
}

impl GaussNewton<'_> {
    /// The step for each weight and coordinate, and the root of the mean square of the residuals before it.
    fn step(&self, terms: &[Exponential], control: &Control) -> Result<Option<(Vec<Complex>, f64)>> {
        let moments = self.moments;
        let residuals = moments.residuals(terms, usize::MAX, control)?;
        // A complex unknown is two real ones, and a complex equation too.
        let parts = if moments.real && terms.iter().all(Exponential::is_real) { 1 } else { 2 };
        let (width, top) = (1 + moments.variables(), moments.monomials.last().map_or(0, |m| m.degree()));
        let unknowns = parts * terms.len() * width;
        control
            .reserve(24.0 * (parts * residuals.len() + unknowns) as f64 * unknowns as f64, "a refinement")?;
        let powers_of =
            |x: Complex| std::iter::successors(Some(Complex::one()), move |power| Some(power * &x));
        let tabulate = |term: &Exponential| -> Vec<Vec<Complex>> {
            term.point.iter().map(|x| powers_of(rounded(x)).take(top + 1).collect()).collect()
        };
        let tables: Vec<_> = terms.iter().map(tabulate).collect();

        let (mut system, mut row) = (LeastSquares::orthogonal(unknowns, DOUBLE_BITS), Vec::new());
        let mut gradient = vec![Complex::zero(); terms.len() * width];
        for (m, residual) in moments.monomials.iter().zip(&residuals) {
            control.spend(cost::floats(unknowns * (1 + 4 * m.powers().len()), DOUBLE_BITS))?;
            gradient.fill(Complex::zero());
            for ((term, table), gradient) in terms.iter().zip(&tables).zip(gradient.chunks_mut(width)) {
                let without = |lowered: Option<usize>, factor: Complex| {
                    m.powers().fold(factor, |z, (i, e)| {
                        &z * &table[i][e as usize - usize::from(lowered == Some(i))]
                    })
                };
                gradient[0] = without(None, Complex::one());
                for (i, exponent) in m.powers() {
                    gradient[1 + i] = without(Some(i), rounded(&term.weight).scaled(&exponent.into()));
                }
            }
            for part in 0..parts {
                row.clear();
                for z in &gradient {
                    row.extend_from_slice(&[[z.re, -z.im], [z.im, z.re]][part][..parts]);
                }
                system.push(-[residual.re, residual.im][part], &row);
            }
        }
        let step = system.step(DAMPING, control)?.filter(|step| step.iter().all(|x| x.is_finite()));
        let number = |z: &[f64]| Complex { re: z[0], im: z.get(1).copied().unwrap_or(0.0) };
        let before = (system.misfit() / residuals.len() as f64).sqrt();
        Ok(step.map(|step| (step.chunks(parts).map(number).collect(), before)))
    }
}

impl Corrector<Exponential> for GaussNewton<'_> {
    fn correction(&mut self, terms: &[Exponential], control: &Control) -> Result<f64> {
        let Some((step, before)) = self.step(terms, control)? else { return Ok(f64::NAN) };
        let (length, mut share) = (step.iter().map(|z| z.re.abs().max(z.im.abs())).fold(0.0, f64::max), 1.0);
        for _ in 0..HALVINGS {
            self.next = terms.to_vec();
            let unknowns =
                self.next.iter_mut().flat_map(|term| [&mut term.weight].into_iter().chain(&mut term.point));
            unknowns.zip(&step).for_each(|(z, change)| *z = &*z + &widened(&change.scaled(&share)));
            // Near the best fit, the gain of a step is below the rounding of the sum of squares.
            if self.moments.mean_residual(&self.next, control)? <= before * (1.0 + 1e-12) {
                return Ok(length);
            }
            if length <= self.enough {
                break;
            }
            share /= 2.0;
        }
        self.next = terms.to_vec();
        Ok(if length <= self.enough { length } else { f64::NAN })
    }

    fn apply(&self, terms: &mut [Exponential]) {
        terms.clone_from_slice(&self.next);
    }
}
