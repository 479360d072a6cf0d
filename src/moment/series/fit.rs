//! The best fit of a chosen number of points to measured moments.
//!
//! The pencil is projected on the dominant singular vectors of the whole Hankel matrix, which averages the noise of all
//! the moments: Hua and Sarkar's matrix pencil method. Least squares then finish the fit.

use super::pencil::{Eigenterms, HankelPencil, diagonalize, shape, unfit};
use super::prony::{LEAST_RESIDUAL, SOLVER_RESIDUAL, STABLE, check_stable};
use super::refine::polish;
use super::scaled::{Exponential, ScaledMoments, rounded, widened};
use crate::numeric::dense::{Matrix, Svd};
use crate::numeric::{Complex, gaussian};
use crate::run::{Control, DOUBLE_BITS, Error, Result, cost};

/// Subspace iteration carries this many vectors beyond those wanted. It converges with the ratio of their singular values.
const OVERSAMPLING: usize = 8;

/// Subspace iteration stops at this error, or after so many rounds. Least squares remove what is left.
const CONVERGED: (f64, i32) = (1e-3, 6);

/// A pivot this small leaves doubles less than half of their digits.
const FAINT_PIVOT: f64 = 1e-8;

/// A fit may miss the moments by this multiple of the noise that its rank leaves out.
const SLACK: f64 = 10.0;

/// A residual of this share of the weakest direction that is kept does not put that direction in doubt.
const HARMLESS: f64 = 0.03;

/// A Hankel matrix in doubles, as its real part and any imaginary one, so that BLAS makes its products.
pub(super) struct SplitHankel {
    real: Matrix<f64>,
    imaginary: Option<Matrix<f64>>,
}

impl SplitHankel {
    /// The matrix whose shifts give the points, or its shift by a variable.
    pub fn new(moments: &ScaledMoments, shift: Option<usize>, control: &Control) -> Result<Self> {
        let places = moments.hankel_places(shape(moments.degree), control)?;
        let entry = |place| rounded(&moments.values[shift.map_or(place, |i| moments.multiple(place, i))]);
        let imaginary = (!moments.real).then(|| places.map(|&place| entry(place).im));
        Ok(Self { real: places.map(|&place| entry(place).re), imaginary })
    }

    /// H B, or H* B for the `adjoint`. If H is real, B must be.
    fn times(&self, adjoint: bool, b: &Matrix<Complex>, control: &Control) -> Result<Matrix<Complex>> {
        control.spend(cost::kernel(8 * self.real.entries().len() * b.columns(), DOUBLE_BITS))?;
        let times =
            |h: &Matrix<f64>, b: &Matrix<f64>| if adjoint { h.transposed_product(b) } else { h.product(b) };
        let (p, q, sign) = (b.map(|z| z.re), b.map(|z| z.im), if adjoint { -1.0 } else { 1.0 });
        let mut re = times(&self.real, &p);
        let Some(part) = &self.imaginary else { return Ok(re.map(|&re| Complex::real(re))) };
        let mut im = times(&self.real, &q);
        re.add_scaled(&-sign, &times(part, &q));
        im.add_scaled(&sign, &times(part, &p));
        Ok(Matrix::from_fn(re.rows(), re.columns(), |i, j| Complex { re: re[(i, j)], im: im[(i, j)] }))
    }

    /// The `count` largest singular values with their vectors, and a few more that are less accurate, by subspace
    /// iteration. Halko, Martinsson and Tropp, *Finding structure with randomness*, 2011.
    pub fn dominant(&self, count: usize, control: &Control) -> Result<Svd> {
        let svd = |adjoint, b: &_| self.times(adjoint, b, control)?.svd(control)?.ok_or_else(not_converged);
        let (height, mut generator) = (self.real.rows(), control.generator());
        let carried = count.saturating_add(OVERSAMPLING).min(height);
        let mut right =
            Matrix::from_fn(self.real.columns(), carried, |_, _| Complex::real(gaussian(&mut generator)));
        let mut rounds = 0;
        loop {
            let left = svd(false, &right)?.u;
            // H* L = U S V* gives H ≈ L L* H = (L V) S U*, with equality if L is square.
            let Svd { u, values, v } = svd(true, &left)?;
            rounds += 1;
            let rate = || values[carried - 1] / values[count - 1].max(f64::MIN_POSITIVE);
            if carried == height || rate().powi(2 * rounds - 1) <= CONVERGED.0 || rounds == CONVERGED.1 {
                return Ok(Svd { u: left.times(&v), values, v: u });
            }
            right = u;
        }
    }
}

/// The terms of a rank that fit the moments by least squares. They may miss them by what that rank leaves out.
pub(super) fn of_rank(moments: &ScaledMoments, rank: usize, control: &Control) -> Result<Vec<Exponential>> {
    if rank == 0 {
        return Ok(Vec::new());
    }
    let (mut found, allowed) = match by_pivots(moments, rank, control)? {
        Some(found) => (found, SOLVER_RESIDUAL),
        None => by_singular_vectors(moments, rank, control)?,
    };
    check_stable(&found, moments.rounding, |_| STABLE)?;
    let mut residual = moments.mean_residual(&found.terms, control)?;
    if residual > LEAST_RESIDUAL {
        polish(moments, &mut found.terms, residual, control)?;
        residual = moments.mean_residual(&found.terms, control)?;
    }
    if residual <= allowed { Ok(found.terms) } else { Err(unfit()) }
}

/// The terms of moments in double-double, if they have exactly this rank or doubles would lose it.
fn by_pivots(moments: &ScaledMoments, rank: usize, control: &Control) -> Result<Option<Eigenterms>> {
    if !moments.is_fine() {
        return Ok(None);
    }
    let pencil = HankelPencil::new(moments, shape(moments.degree), rank.saturating_add(1), control)?;
    check_rank(moments, pencil.pivots.len(), rank)?;
    let is_exact = pencil.pivots.len() == rank && rank < pencil.side();
    if !is_exact && pencil.pivot(rank - 1) > FAINT_PIVOT {
        return Ok(None);
    }
    Ok(Some(pencil.terms(rank, pencil.pivot(rank).max(LEAST_RESIDUAL), control)?.0))
}

/// The terms of the projected pencil, and the mean residual that their best fit may have.
fn by_singular_vectors(moments: &ScaledMoments, rank: usize, control: &Control) -> Result<(Eigenterms, f64)> {
    let base = SplitHankel::new(moments, None, control)?;
    let Svd { u, values, v } = base.dominant(rank, control)?;
    let (height, width) = (u.rows(), v.rows());
    let floor = moments.rounding.max(f64::EPSILON * values[0]);
    check_rank(moments, values.iter().filter(|&&value| value > floor).count(), rank)?;

    let leading = |vectors: &Matrix<Complex>| Matrix::from_fn(vectors.rows(), rank, |i, j| vectors[(i, j)]);
    let (left, right) = (leading(&u).adjoint(), leading(&v));
    let project = |h: &SplitHankel| Ok(left.times(&h.times(false, &right, control)?).map(widened));
    let shifts = (0..moments.variables()).map(|i| project(&SplitHankel::new(moments, Some(i), control)?));
    let shifts = shifts.collect::<Result<Vec<_>>>()?;
    let mut found = diagonalize(&project(&base)?, &shifts, false, control)?.ok_or_else(unfit)?;

    let powers: Vec<_> = found.terms.iter().map(|term| moments.moments_of(term, usize::MAX)).collect();
    let vandermonde = Matrix::from_fn(moments.values.len(), rank, |i, j| rounded(&powers[j][i]));
    let measured = Matrix::from_fn(moments.values.len(), 1, |i, _| rounded(&moments.values[i]));
    let weights = vandermonde.least_squares(&measured, control)?.ok_or_else(unfit)?;
    found.terms.iter_mut().zip(weights.entries()).for_each(|(term, weight)| term.weight = widened(weight));

    let whole: f64 = base.imaginary.iter().chain([&base.real]).map(|part| part.inner(part)).sum();
    let left_out = (whole - values[..rank].iter().map(|value| value * value).sum::<f64>()).max(0.0);
    let noise = (left_out / ((height - rank) * (width - rank)).max(1) as f64).sqrt();
    let weakest = values[rank - 1] / ((height * width) as f64).sqrt();
    Ok((found, SOLVER_RESIDUAL.max(SLACK * noise).max(HARMLESS * weakest)))
}

fn check_rank(moments: &ScaledMoments, shown: usize, rank: usize) -> Result<()> {
    if shown >= rank {
        return Ok(());
    }
    Err(Error::inconclusive(format!(
        "the moments to degree {} show rank {shown}, not {rank}",
        moments.degree
    )))
}

pub(super) fn not_converged() -> Error {
    Error::inconclusive("the singular values did not converge")
}
