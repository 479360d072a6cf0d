//! The flatness test, and the weighted points of a series.
//!
//! Flatness is the criterion of Curto and Fialkow, *Solution of the truncated complex moment problem for flat
//! data*, 1996.

use super::atoms::{Atom, ComplexAtom};
use super::functional::{Series, check_entries};
use super::gauge::Gauge;
use super::orthogonal::Orthogonal;
use super::parts::{Parts, not_flat, sorted};
use super::pencil::{HankelPencil, shape};
use super::prony::{self, unfit, with_conjugates};
use super::refine::{refine, square_misfit};
use super::samples::{Exponential, Samples};
use crate::numeric::dense::Matrix;
use crate::poly::Monomial;
use crate::run::{Control, DOUBLE_BITS, Error, Options, Result, cost};

/// The flatness test: the least d for which the moment matrices of degrees d − 1 and d have the same rank.
///
/// The moments up to degree 2d are then those of finitely many points. `None` if the series has no such d. Unless
/// the series is positive the rank can rise again, and d is where it does so no more.
///
/// Fails with [`Error::Inconclusive`] if the moments have too few digits to show the ranks.
pub fn flat_degree(series: &Series, options: &Options) -> Result<Option<usize>> {
    let (control, parts) = (Control::new(options, series), Parts::new(series, None)?);
    let order = parts.real.whole_degree(2)? / 2;
    match parts.orthogonal(&control) {
        Err(Error::Invalid(_)) => {}
        found => return Ok(Some(found?.closing_degree()).filter(|&degree| degree <= order)),
    }
    let samples = parts.samples(false, &control)?;
    let pivots =
        |degree| HankelPencil::new(&samples, [degree; 2], usize::MAX, &control).map(|pencil| pencil.pivots);
    let rank = match parts.decompose(&control) {
        Err(Error::Inconclusive(_)) if series.sharp && pivots(order - 1)?.len() < pivots(order)?.len() => {
            return Ok(None);
        }
        found => found?.len(),
    };
    // Whatever follows the rank is error, and a smaller matrix has no more of that.
    let error = pivots(order)?.get(rank).copied().unwrap_or(0.0);
    for degree in 1..=order {
        if pivots(degree - 1)?.iter().filter(|&&pivot| pivot > 10.0 * error).count() >= rank {
            return Ok(Some(degree));
        }
    }
    Ok(None)
}

/// The real points of a series with their weights, which may have either sign, in lexicographic order.
///
/// They reproduce every moment. The one exception is a positive series that shows a solver's error: a relaxation
/// bounds the moments of the top degree only from below, so those may be in excess.
///
/// Fails with [`Error::Inconclusive`] if the moments determine no such points.
///
/// ```
/// use realradical::moment::{Series, decompose};
/// let sigma = Series::from_moments(1, [([0], 1.0), ([1], 0.0), ([2], 4.0), ([3], 0.0), ([4], 16.0)])?;
/// let atoms = decompose(&sigma, &Default::default())?;
/// assert!((atoms[0].point[0] + 2.0).abs() < 1e-12 && (atoms[1].weight - 0.5).abs() < 1e-12);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn decompose(series: &Series, options: &Options) -> Result<Vec<Atom>> {
    let atoms = decompose_complex(series, None, None, options)?;
    let real: Option<Vec<Atom>> = atoms.iter().map(ComplexAtom::to_real).collect();
    real.ok_or_else(|| Error::inconclusive("the series is not positive, and not all of its points are real"))
}

/// [`decompose`] with complex weights and points, by Prony's method. A complex series has an `imaginary` part.
///
/// With a `rank`, that many points fit the moments by least squares, and may miss them by what it leaves out.
///
/// ```
/// use realradical::moment::{Series, decompose_complex};
/// let cosine = Series::from_moments(1, (0..4).map(|k| ([k], f64::from(k).cos())))?;
/// let atoms = decompose_complex(&cosine, None, None, &Default::default())?;
/// assert!((atoms[1].point[0][1] - 1f64.sin()).abs() < 1e-12);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn decompose_complex(
    real: &Series,
    imaginary: Option<&Series>,
    rank: Option<usize>,
    options: &Options,
) -> Result<Vec<ComplexAtom>> {
    let (control, parts) = (Control::new(options, &(real, imaginary)), Parts::new(real, imaginary)?);
    let Some(rank) = rank else { return parts.decompose(&control) };
    let samples = parts.samples(false, &control)?;
    Ok(sorted(&samples, &prony::of_rank(&samples, rank, &control)?))
}

/// The singular values, largest first, of the Hankel matrix from which [`decompose_complex`] takes its rank.
pub fn singular_values(real: &Series, imaginary: Option<&Series>, options: &Options) -> Result<Vec<f64>> {
    let degree = Parts::new(real, imaginary)?.real.whole_degree(1)?;
    let [rows, columns] = shape(degree).map(|degree| Monomial::up_to(real.variables(), degree));
    let (height, width, copies) = (rows.len(), columns.len(), 1 + usize::from(imaginary.is_some()));
    check_entries((copies * width) as f64 * (copies * width) as f64 / 16.0)?;
    Control::new(options, &(real, imaginary))
        .spend(cost::kernel(20 * (copies * width).pow(3), DOUBLE_BITS))?;
    // The real form of a complex matrix has each of its singular values twice.
    let mut matrix = Matrix::zeros(copies * height, copies * width);
    for (i, row) in rows.iter().enumerate() {
        for (j, m) in columns.iter().map(|column| row * column).enumerate() {
            matrix[(i, j)] = real.at(&m)?;
            if let Some(part) = imaginary {
                matrix[(height + i, width + j)] = matrix[(i, j)];
                (matrix[(height + i, j)], matrix[(i, width + j)]) = (part.at(&m)?, -part.at(&m)?);
            }
        }
    }
    let values = matrix.singular_values();
    let values = values.ok_or_else(|| Error::inconclusive("the singular values did not converge"))?;
    Ok(values.into_iter().step_by(copies).collect())
}

/// Improves weighted points by at most `steps` of Newton's method, until they fit all the moments best.
///
/// A step shorter than `tolerance`, beside the size of the points, is the last. If Prony's method leads to a
/// better fit than the given start does, that is returned. Fails with [`Error::Inconclusive`] if neither converges.
pub fn refine_decomposition(
    real: &Series,
    imaginary: Option<&Series>,
    start: &[ComplexAtom],
    steps: usize,
    tolerance: f64,
    options: &Options,
) -> Result<Vec<ComplexAtom>> {
    if tolerance.is_nan() || tolerance <= 0.0 {
        return Err(Error::invalid(format!("the tolerance {tolerance} is not a positive number")));
    }
    let (control, parts) = (Control::new(options, &(real, imaginary)), Parts::new(real, imaginary)?);
    let mut samples = Samples::new(&parts.real, parts.imaginary.as_deref(), real.degree(), 0.0, &control)?;
    let entered = |atom: &ComplexAtom| atom.checked(real.variables()).map(|term| samples.enter(&term));
    let mut starts = vec![start.iter().map(entered).collect::<Result<Vec<_>>>()?];
    if let Ok(degree) = parts.real.whole_degree(1) {
        samples.degree = degree;
        match prony::of_rank(&samples, start.len(), &control) {
            Ok(terms) => starts.push(matched(terms, &starts[0])),
            Err(Error::Inconclusive(_)) => {}
            Err(failure) => return Err(failure),
        }
    }
    let mut best: Option<(f64, Vec<Exponential>)> = None;
    for mut terms in starts {
        if refine(&samples, &mut terms, steps, tolerance, &control)? {
            let misfit = square_misfit(&samples, &terms, &control)?.max(samples.rounding.powi(2));
            if best.as_ref().is_none_or(|(least, _)| misfit < least / 2.0) {
                best = Some((misfit, terms));
            }
        }
    }
    let (_, terms) = best
        .ok_or_else(|| Error::inconclusive(format!("Newton's method did not converge in {steps} steps")))?;
    Ok(with_conjugates(terms, &samples)
        .iter()
        .map(|term| ComplexAtom::rounded(&samples.leave(term)))
        .collect())
}

/// The terms, each in the place of a near one of `order`.
fn matched(mut terms: Vec<Exponential>, order: &[Exponential]) -> Vec<Exponential> {
    for (k, wanted) in order.iter().enumerate() {
        terms[k..].sort_by(|a, b| a.distance(wanted).total_cmp(&b.distance(wanted)));
    }
    terms
}

/// Candidates for the minimizers in a solver's series: the points of its lowest flat truncation, which are
/// checked only against that. The caller must test them.
pub(crate) fn atoms(series: &Series, control: &Control) -> Result<Vec<Atom>> {
    let parts = Parts::new(series, None)?;
    let (gauge, order) = (Gauge::uncentred(&parts.real, series.sharp), parts.real.whole_degree(2)? / 2);
    for degree in 1..=order {
        let found = Orthogonal::at_gap(&gauge, &Monomial::up_to(series.variables(), degree), control)?;
        if found.closing_degree() <= degree {
            let (samples, terms) = parts.flat_terms(&found, control)?;
            let positive =
                |atom: &ComplexAtom| atom.to_real().filter(|atom| atom.weight > 0.0).ok_or_else(unfit);
            return sorted(&samples, &terms).iter().map(positive).collect();
        }
    }
    Err(not_flat(2 * order))
}
