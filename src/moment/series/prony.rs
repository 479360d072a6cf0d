//! Prony's method with no rank given: the rank that the pivots show, and the checks that its terms must pass.
//!
//! Each function takes the `matrix` of the moments of degree ⌊D/2⌋ by ⌊D/2⌋, the largest square one, with its pivots.

use super::charted::{NOISE, RESOLUTION, wide};
use super::pencil::{Eigenterms, HankelPencil, shape, unfit};
use super::refine::polish;
use super::scaled::{Exponential, Number, ScaledMoments};
use crate::numeric::Real;
use crate::run::{Control, Error, Result};

/// Signal stands above rounding by this factor, and exact terms may miss a moment by this multiple of it.
const GAP: f64 = 1e3;

/// Signal stands above noise by this factor. Pivots of noise seldom fall so far from one to the next.
const NOISY_GAP: f64 = 50.0;

/// A further point must stand above noise by the first factor where quadrics tell the points apart, and else by the
/// second. The pivots of an interval or a curve fall less than this, though ever faster as the degree grows.
const FURTHER_POINT: [f64; 2] = [200.0, 1e4];

/// The largest multiple of the rounding of a moment that elimination makes of it. At low ranks it is their square.
const GROWTH: f64 = 100.0;

/// A residual that is always forgiven: a little more than doubles can show.
pub(super) const LEAST_RESIDUAL: f64 = 1e-13;

/// The largest residual of eigenvalues from moments that carry a solver's error: a hundred times that error.
pub(super) const SOLVER_RESIDUAL: f64 = 100.0 * NOISE;

/// Rounding may move a point by this share of its distance to the nearest other.
pub(super) const STABLE: f64 = 1e-3;

/// The same for noise. The bound is for the pivots' submatrix, and the fit to all the moments moves less.
const NOISY_STABLE: f64 = 0.25;

/// More small pivots than this in a row are a floor of noise, and not a few faint points.
pub(super) const FEW: usize = 8;

/// A weight below this share of the largest is light: noise gives such weights to the points that it adds.
pub(super) const LIGHT: f64 = 1e-2;

/// Terms that reproduce the moments, before the checks that the moments determine them.
pub(super) struct FittedTerms {
    found: Eigenterms,
    /// The last pivot that was kept.
    pub last: f64,
    /// The error of the moments, as the next pivot shows it.
    error: f64,
}

impl FittedTerms {
    /// The terms of the first `rank` pivots of the pencil, and their largest residual.
    fn new(matrix: &HankelPencil, rank: usize, control: &Control) -> Result<(Self, f64)> {
        let (moments, error) = (matrix.moments, matrix.pivot(rank));
        // At an even degree, the shifts leave room for fewer rows than the square matrix has.
        let shorter = (moments.degree % 2 == 0)
            .then(|| HankelPencil::new(moments, shape(moments.degree), rank, control));
        let shorter = shorter.transpose()?;
        let pencil = shorter.as_ref().unwrap_or(matrix);
        let (found, mut residual) = pencil.terms(rank, (GAP * error).max(LEAST_RESIDUAL), control)?;
        if moments.count(moments.degree) < moments.values.len() {
            residual = moments.largest_residual(&found.terms, usize::MAX, control)?;
        }
        Ok((Self { found, last: rank.checked_sub(1).map_or(1.0, |k| pencil.pivot(k)), error }, residual))
    }

    pub fn terms(&self) -> &[Exponential] {
        &self.found.terms
    }

    /// The least weight beside the largest.
    pub fn lightest(&self) -> f64 {
        let weights = || self.terms().iter().map(|term| term.weight.size());
        weights().fold(f64::INFINITY, f64::min) / weights().fold(0.0, f64::max)
    }

    /// Whether the points are real and the weights positive.
    pub fn is_positive(&self, moments: &ScaledMoments) -> bool {
        with_conjugates(self.terms(), moments)
            .iter()
            .all(|term| term.is_real() && term.weight.re.to_f64() > 0.0)
    }

    /// Whether a term is as faint and as light as one that only fits noise.
    fn fits_noise(&self) -> bool {
        self.last <= NOISE && self.lightest() < LIGHT
    }

    /// Fits the terms by least squares, and gives their new largest residual.
    fn polish(&mut self, moments: &ScaledMoments, residual: f64, control: &Control) -> Result<f64> {
        polish(moments, &mut self.found.terms, residual, control)?;
        moments.largest_residual(self.terms(), usize::MAX, control)
    }

    /// Checks that rounding could neither hide a further point nor move these.
    pub fn check_exact(&self, moments: &ScaledMoments) -> Result<()> {
        self.check_complete(moments, GAP)?;
        check_stable(&self.found, self.error, |_| STABLE)
    }

    /// A further point among these would give a pivot of about the last one times the square of their extent. That
    /// must stand above the error by a `gap`.
    fn check_complete(&self, moments: &ScaledMoments, gap: f64) -> Result<()> {
        let (rank, hidden) =
            (self.terms().len(), (gap * self.error).max(moments.rounding / RESOLUTION.powi(2)));
        let further = || self.last * relative_extent(moments, self.terms()).powi(2);
        match moments.support {
            Some(count) if rank < count => Err(Error::inconclusive(format!(
                "the moments of {count} points are also those of {rank}, as far as they go"
            ))),
            // Moments that are just enough for these points say nothing of a further one at any precision.
            None if rank > 1 && moments.overdetermine(rank) && further() < hidden => {
                Err(Error::inconclusive(
                    "the moments have too few digits to rule out a further point: take them about the centre",
                ))
            }
            _ => Ok(()),
        }
    }
}

/// Whether the pivots fall by a `gap` after a rank, and then stay level, as error does. Those of a small cluster of
/// points fall again after one for each variable.
fn shows_rank(matrix: &HankelPencil, rank: usize, gap: f64) -> bool {
    let (last, error) = (rank.checked_sub(1).map_or(1.0, |k| matrix.pivot(k)), matrix.pivot(rank));
    let later = rank + matrix.moments.variables();
    last >= gap * error && (later >= matrix.side() || error <= GAP * matrix.pivot(later))
}

fn no_rank() -> Error {
    Error::inconclusive("the moments show no clear rank")
}

/// The terms that reproduce the moments to rounding.
pub(super) fn of_exact(matrix: &HankelPencil, control: &Control) -> Result<FittedTerms> {
    let moments = matrix.moments;
    let ceiling = |rank: usize| moments.rounding * GROWTH.min(rank.max(1).pow(2) as f64);
    let is_rank = |&rank: &usize| matrix.pivot(rank) <= ceiling(rank) && shows_rank(matrix, rank, GAP);
    let rank = (0..=matrix.pivots.len()).find(is_rank).ok_or_else(no_rank)?;
    let (mut candidate, mut residual) = FittedTerms::new(matrix, rank, control)?;
    let mut allowed = (GAP * candidate.error).clamp(LEAST_RESIDUAL, SOLVER_RESIDUAL);
    // The eigenvalues magnify the error by the last pivot's reciprocal. Least squares do not, so they get less slack.
    let is_noise = rank == matrix.side() && !moments.is_fine() && candidate.fits_noise();
    if residual > allowed && residual <= allowed / candidate.last && !is_noise {
        residual = candidate.polish(moments, residual, control)?;
        allowed = (GROWTH.sqrt() * candidate.error).max(LEAST_RESIDUAL);
    }
    if residual <= allowed { Ok(candidate) } else { Err(unfit()) }
}

/// The terms that fit the moments within [`NOISE`], by least squares, and that such noise determines.
pub(super) fn of_noisy(matrix: &HankelPencil, control: &Control) -> Result<Vec<Exponential>> {
    let moments = matrix.moments;
    let least = matrix.pivots.iter().take_while(|&&pivot| pivot > NOISE).count();
    let most = (least + FEW).min(matrix.pivots.len()).min(matrix.side() - 1).max(least);
    let is_rank = |&rank: &usize| {
        matrix.pivot(rank) <= NOISE && shows_rank(matrix, rank, NOISY_GAP) && moments.overdetermine(rank)
    };
    // A second gap, among pivots that could be noise, shows faint points. So the higher rank is tried first.
    for rank in (least..=most).rev().filter(is_rank) {
        let (mut candidate, residual) = match FittedTerms::new(matrix, rank, control) {
            Ok(fit) if !fit.0.fits_noise() && fit.1 * fit.0.last <= SOLVER_RESIDUAL => fit,
            Ok(_) | Err(Error::Inconclusive(_)) => continue,
            Err(failure) => return Err(failure),
        };
        // A lone last pivot can be small because noise cancels it. Many positive points may then be the nodes of a
        // quadrature rule for an interval.
        let is_deep = rank > moments.count(2);
        if is_deep && rank + 1 == matrix.side() && candidate.is_positive(moments) {
            continue;
        }
        candidate.error = candidate.polish(moments, residual, control)?.max(candidate.error);
        if candidate.error <= NOISE.min(candidate.last / NOISY_GAP) {
            candidate.check_complete(moments, FURTHER_POINT[usize::from(is_deep)])?;
            // Noise splits a multiple point into near ones with large weights that cancel.
            let share = |term: &Exponential| (NOISY_STABLE / term.weight.weight().powi(2)).max(STABLE);
            return check_stable(&candidate.found, candidate.error, share).map(|()| candidate.found.terms);
        }
    }
    Err(no_rank())
}

/// Requires that an `error` in the moments move each point by less than a `share` of its distance to the nearest other.
/// A multiple point fails this.
pub(super) fn check_stable(
    found: &Eigenterms,
    error: f64,
    share: impl Fn(&Exponential) -> f64,
) -> Result<()> {
    let stays = |k: usize| error * found.conditions[k] < share(&found.terms[k]) * separation(&found.terms, k);
    if (0..found.terms.len()).all(stays) {
        return Ok(());
    }
    Err(Error::inconclusive(
        "the points are multiple, or too close to be told apart at the precision of the moments",
    ))
}

/// The distance between the points, beside the largest scale of a variable.
fn relative_extent(moments: &ScaledMoments, terms: &[Exponential]) -> f64 {
    let scales = || moments.axes.iter().map(|[_, scale]| scale.to_f64().abs()).enumerate();
    let offsets = |i: usize| terms.iter().map(move |term| (&term.point[i] - &terms[0].point[i]).size());
    let extent =
        scales().flat_map(|(i, scale)| offsets(i).map(move |offset| offset * scale)).fold(0.0, f64::max);
    // A variable that is zero throughout has no scale of its own.
    let present = scales().filter(|&(i, _)| terms.iter().any(|term| !term.point[i].is_zero()));
    present.map(|(_, scale)| extent / scale).fold(1.0, f64::min)
}

/// The distance from a term to the nearest other, and 1 at most.
fn separation(terms: &[Exponential], k: usize) -> f64 {
    terms
        .iter()
        .enumerate()
        .filter(|&(j, _)| j != k)
        .map(|(_, other)| other.distance(&terms[k]))
        .fold(1.0, f64::min)
}

/// The terms of a real series come in conjugate pairs, and a real one is its own partner. This makes that exact.
pub(super) fn with_conjugates(terms: &[Exponential], moments: &ScaledMoments) -> Vec<Exponential> {
    let mean = |a: &Number, b: &Number| (a + &b.conjugate()).scaled(&wide(0.5));
    let paired = |(k, term): (usize, &Exponential)| {
        let mirror =
            Exponential { weight: term.weight, point: term.point.iter().map(Number::conjugate).collect() };
        let reach = separation(terms, k) / 4.0;
        let Some(other) = terms.iter().find(|other| moments.real && other.distance(&mirror) < reach) else {
            return term.clone();
        };
        let point = term.point.iter().zip(&other.point).map(|(a, b)| mean(a, b)).collect();
        Exponential { weight: mean(&term.weight, &other.weight), point }
    };
    terms.iter().enumerate().map(paired).collect()
}
