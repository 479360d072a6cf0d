//! The flatness test, and the weighted points of a series.
//!
//! Flatness is the criterion of Curto and Fialkow, *Solution of the truncated complex moment problem for flat
//! data*, 1996.

use super::atoms::{Atom, ComplexAtom};
use super::fit::{self, SplitHankel, not_converged};
use super::functional::{Series, check_entries};
use super::orthogonal::OrthogonalBasis;
use super::pencil::{HankelPencil, shape, unfit};
use super::reading::{ComplexSeries, not_flat, sorted, to_atoms};
use super::refine::refine;
use super::scaled::{Exponential, ScaledMoments};
use super::sizes::MonomialSizes;
use crate::numeric::Complex;
use crate::numeric::dense::Matrix;
use crate::poly::Monomial;
use crate::run::{Control, Error, Options, Result};

/// A refusal looks among this many singular values for a rank to suggest.
const SUGGESTED_RANKS: usize = 24;

/// Singular values of noise seldom fall by this factor, except at the very end.
const CLEAR_FALL: f64 = 5.0;

/// The flatness test: the least d for which the moment matrices of degrees d − 1 and d have the same rank.
///
/// The moments up to degree 2d are then those of finitely many points. `None` if the series has no such d. Unless
/// the series is positive the rank can rise again, and d is where it does so no more.
///
/// Fails with [`Error::Inconclusive`] if the moments have too few digits to show the ranks.
pub fn flat_degree(series: &Series, options: &Options) -> Result<Option<usize>> {
    let (control, parts) = (Control::new(options, series), ComplexSeries::new(series, None)?);
    let order = parts.real.whole_degree(2)? / 2;
    match parts.orthogonal(&control) {
        Err(Error::Invalid(_)) => {}
        found => return Ok(Some(found?.closing_degree()).filter(|&degree| degree <= order)),
    }
    let moments = parts.scaled(parts.real.whole_degree(1)?, &control)?;
    let pivots =
        |degree| HankelPencil::new(&moments, [degree; 2], usize::MAX, &control).map(|pencil| pencil.pivots);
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
/// For measured data, give a `rank`: that many points then fit the moments by least squares. Without one, noise above
/// a millionth of the moments fails with [`Error::Inconclusive`], which suggests a rank if the data show one.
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
    let (control, parts) = (Control::new(options, &(real, imaginary)), ComplexSeries::new(real, imaginary)?);
    let degree = parts.real.whole_degree(1)?;
    let Some(rank) = rank else {
        return match parts.decompose(&control) {
            Err(Error::Inconclusive(cause)) if !parts.sharp => {
                Err(Error::inconclusive(format!("{cause}; {}", remedy(&parts, degree, &control)?)))
            }
            outcome => outcome,
        };
    };
    let models = parts.noise_models([degree; 2], &control)?;
    let fits = models.iter().map(|moments| Ok((moments, fit::of_rank(moments, rank, &control)?)));
    likeliest(fits, 1.0, &control).map(|(moments, terms)| sorted(moments, &terms))
}

/// What to do about measured moments, with the rank after which their singular values fall most, if that is clear.
fn remedy(parts: &ComplexSeries, degree: usize, control: &Control) -> Result<String> {
    let mut values = Vec::new();
    if let Some(moments) = parts.noise_models([degree; 2], control)?.pop() {
        values = SplitHankel::new(&moments, None, control)?.dominant(SUGGESTED_RANKS, control)?.values;
        values.retain(|&value| value > moments.rounding);
    }
    let falls =
        values.windows(3).zip(1..).map(|(three, rank)| (three[0] / three[1], three[1] / three[2], rank));
    let clear = falls.filter(|&(fall, next, _)| fall >= CLEAR_FALL * next.sqrt().max(1.0));
    Ok(match clear.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((fall, _, rank)) => {
            format!(
                "for measured data, give a rank such as {rank}, after which the singular values fall by a factor of {fall:.0}"
            )
        }
        None => "for measured data, give the rank".into(),
    })
}

type Fit<'a> = (&'a ScaledMoments, Vec<Exponential>);

/// The fit whose residuals are likeliest as Gaussian noise: that with the least geometric mean of their deviations in
/// the user's units. A later fit must be better by a `margin`. If all are inconclusive, it fails as the first does.
fn likeliest<'a>(
    fits: impl Iterator<Item = Result<Fit<'a>>>,
    margin: f64,
    control: &Control,
) -> Result<Fit<'a>> {
    let (mut best, mut least) = (None::<Result<Fit>>, f64::INFINITY);
    for fit in fits {
        let (moments, terms) = match fit {
            Err(refusal @ Error::Inconclusive(_)) => {
                best.get_or_insert(Err(refusal));
                continue;
            }
            fit => fit?,
        };
        let residual = moments.mean_residual(&terms, control)?;
        if residual <= moments.rounding {
            return Ok((moments, terms));
        }
        if (margin * residual).ln() + moments.log_divisor < least {
            (best, least) = (Some(Ok((moments, terms))), residual.ln() + moments.log_divisor);
        }
    }
    best.unwrap_or_else(|| Err(unfit()))
}

/// The singular values, largest first, of the Hankel matrix from which [`decompose_complex`] takes its rank.
pub fn singular_values(real: &Series, imaginary: Option<&Series>, options: &Options) -> Result<Vec<f64>> {
    let degree = ComplexSeries::new(real, imaginary)?.real.whole_degree(1)?;
    let [rows, columns] = shape(degree).map(|degree| Monomial::up_to(real.variables(), degree));
    check_entries(rows.len() as f64 * columns.len() as f64 / 8.0)?;
    let mut matrix = Matrix::from_fn(rows.len(), columns.len(), |_, _| Complex::zero());
    for (i, row) in rows.iter().enumerate() {
        for (j, m) in columns.iter().map(|column| row * column).enumerate() {
            matrix[(i, j)] = Complex { re: real.at(&m)?, im: imaginary.map_or(Ok(0.0), |part| part.at(&m))? };
        }
    }
    matrix.singular_values(&Control::new(options, &(real, imaginary)))?.ok_or_else(not_converged)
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
    let (control, parts) = (Control::new(options, &(real, imaginary)), ComplexSeries::new(real, imaginary)?);
    let start = start.iter().map(|atom| atom.checked(real.variables())).collect::<Result<Vec<_>>>()?;
    let whole = parts.real.whole_degree(1).unwrap_or(0);
    let models = parts.noise_models([whole, real.degree()], &control)?;
    let refined = |(moments, by_prony): (&ScaledMoments, bool)| {
        let mut terms: Vec<_> = start.iter().map(|term| moments.enter(term)).collect();
        if by_prony {
            terms = matched(fit::of_rank(moments, terms.len(), &control)?, &terms);
        }
        let failure = || Error::inconclusive(format!("Newton's method did not converge in {steps} steps"));
        refine(moments, &mut terms, steps, tolerance, &control)?.then_some(terms).ok_or_else(failure)
    };
    let tries = [false, true].into_iter().filter(|&by_prony| !by_prony || whole > 0);
    let tries = tries.flat_map(|by_prony| models.iter().map(move |moments| (moments, by_prony)));
    // The given start is kept unless another fit has half its sum of squares.
    let fits = tries.map(|attempt| Ok((attempt.0, refined(attempt)?)));
    likeliest(fits, std::f64::consts::SQRT_2, &control).map(|(moments, terms)| to_atoms(moments, &terms))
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
    let parts = ComplexSeries::new(series, None)?;
    let (sizes, order) =
        (MonomialSizes::uncentred(&parts.real, series.sharp), parts.real.whole_degree(2)? / 2);
    for degree in 1..=order {
        let found = OrthogonalBasis::at_gap(&sizes, &Monomial::up_to(series.variables(), degree), control)?;
        if found.closing_degree() <= degree {
            let (moments, terms) = parts.flat_terms(&found, control)?;
            let positive =
                |atom: &ComplexAtom| atom.to_real().filter(|atom| atom.weight > 0.0).ok_or_else(unfit);
            return sorted(&moments, &terms).iter().map(positive).collect();
        }
    }
    Err(not_flat(2 * order))
}
