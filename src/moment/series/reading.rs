//! Which reading of a series gives its points: as exact, as noisy, or as the positive series of a solver.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::atoms::ComplexAtom;
use super::charted::{ChartedMoments, NOISE};
use super::functional::Series;
use super::orthogonal::OrthogonalBasis;
use super::pencil::HankelPencil;
use super::prony::{self, FEW, FittedTerms, LIGHT, SOLVER_RESIDUAL, with_conjugates};
use super::scaled::{Exponential, ScaledMoments, envelope};
use super::sizes::MonomialSizes;
use crate::numeric::Real;
use crate::poly::Monomial;
use crate::run::{Control, Error, Result};

/// How well a flat series that is right to rounding must be reproduced. The eigenvalues may cost half its digits.
const SHARP_RESIDUAL: f64 = 1e-8;

/// The pivots of points that are not crowded fall by less than this factor from one to the next.
const ABRUPT: f64 = 1e4;

/// Moments whose sizes differ by no more than this factor gain nothing from scaling.
const LEVEL: f64 = 10.0;

/// Unscaled moments can show the points only if their size is within this factor of 1.
const MODERATE: f64 = 8.0;

/// A real or complex series in one chart.
pub(super) struct ComplexSeries<'a> {
    pub real: Cow<'a, ChartedMoments>,
    imaginary: Option<Cow<'a, ChartedMoments>>,
    pub sharp: bool,
}

impl<'a> ComplexSeries<'a> {
    pub fn new(real: &'a Series, imaginary: Option<&'a Series>) -> Result<Self> {
        let Some(other) = imaginary else {
            return Ok(Self { real: real.local(), imaginary: None, sharp: real.sharp });
        };
        let both = real.beside(other)?;
        Ok(Self { real: both.0, imaginary: Some(both.1), sharp: real.sharp && other.sharp })
    }

    /// The logarithms of the radii that make the moments up to a degree level, none below `least`.
    fn log_radii(&self, degree: usize, least: f64) -> Vec<f64> {
        let parts = [Some(&self.real), self.imaginary.as_ref()].into_iter().flatten();
        let sizes = parts.flat_map(|part| &part.values).filter(|(m, _)| m.degree() <= degree);
        let logs = envelope(sizes.map(|(m, x)| (m, x.to_f64().abs())), self.real.variables());
        logs.iter().map(|log| log.max(least.ln())).collect()
    }

    fn scaled_by(&self, degree: usize, log_radii: &[f64], control: &Control) -> Result<ScaledMoments> {
        ScaledMoments::new(&self.real, self.imaginary.as_deref(), degree, log_radii, control)
    }

    /// The moments, scaled so that those up to a degree are level.
    pub fn scaled(&self, degree: usize, control: &Control) -> Result<ScaledMoments> {
        self.scaled_by(degree, &self.log_radii(degree, 0.0), control)
    }

    /// The moments under each model of noise that is worth a fit: noise that follows their size, and noise of one size
    /// in all. The moments up to `whole` are all there, and those up to `top` give the radii.
    pub fn noise_models(&self, [whole, top]: [usize; 2], control: &Control) -> Result<Vec<ScaledMoments>> {
        let logs = self.log_radii(top, 0.0);
        let is_level = logs.iter().all(|log| log.abs() * top as f64 <= LEVEL.ln());
        let is_moderate = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max).abs() <= MODERATE.ln();
        let unscaled = (is_level || is_moderate).then(|| vec![0.0; logs.len()]);
        let models = [(!is_level).then_some(logs), unscaled];
        models.iter().flatten().map(|logs| self.scaled_by(whole, logs, control)).collect()
    }

    /// Fails with [`Error::Invalid`] unless the series is positive.
    pub fn orthogonal(&self, control: &Control) -> Result<OrthogonalBasis> {
        if self.imaginary.is_some() {
            return Err(Error::invalid("the series is complex"));
        }
        let list = Monomial::up_to(self.real.variables(), self.real.whole_degree(1)? / 2);
        OrthogonalBasis::new(&MonomialSizes::centred(&self.real, self.sharp), &list, control)
    }

    /// Takes the moments at their word if points reproduce them to rounding, and else allows for noise.
    pub fn decompose(&self, control: &Control) -> Result<Vec<ComplexAtom>> {
        let degree = self.real.whole_degree(1)?;
        let moments = self.scaled(degree, control)?;
        let matrix = HankelPencil::new(&moments, [degree / 2; 2], usize::MAX, control)?;
        let (rank, side) = (matrix.pivots.len(), matrix.side());
        // Any 2r numbers are the moments of r points on a line, so there a full rank may be that of noise.
        let unconfirmed = !self.sharp && rank == side && !moments.overdetermine(rank);
        let has_floor = !self.sharp && rank == side && rank > FEW && matrix.pivot(rank - FEW) <= NOISE;
        let exact = |candidate: Result<FittedTerms>| {
            let candidate = candidate?;
            if unconfirmed && may_fit_noise(&candidate, &moments) {
                return Err(not_confirmed(rank));
            }
            candidate.check_exact(&moments).map(|()| sorted(&moments, candidate.terms()))
        };

        // The terms of a high rank are costly, so where they are likely to be noise the other readings come first.
        let deferred = has_floor || (unconfirmed && rank > FEW);
        let candidate = if deferred { Err(not_confirmed(rank)) } else { prony::of_exact(&matrix, control) };
        // With no light term, an abrupt last pivot is either two close points or one that noise has split.
        let is_abrupt = rank > 2 && matrix.pivot(rank - 1) <= NOISE.min(matrix.pivot(rank - 2) / ABRUPT);
        if unconfirmed
            && is_abrupt
            && candidate.as_ref().is_ok_and(|candidate| !may_fit_noise(candidate, &moments))
        {
            match self.decompose_noisy(&matrix, control) {
                Err(Error::Inconclusive(_)) => {}
                fewer => return fewer.and(Err(not_confirmed(rank))),
            }
        }
        // Noise reaches every pivot and every moment, so a small pivot is signal if the matrix is singular to rounding,
        // or if the points reproduce more moments than they have parameters.
        let is_faint = rank < side && matrix.pivots.last().is_some_and(|&last| last <= SOLVER_RESIDUAL);
        let is_exact = self.sharp || is_faint || (candidate.is_ok() && !unconfirmed);
        let refusal = match exact(candidate) {
            Err(refusal @ Error::Inconclusive(_)) => refusal,
            outcome => return outcome,
        };
        let noisy = match if is_exact { Err(refusal.clone()) } else { self.decompose_noisy(&matrix, control) }
        {
            // One point has no extent to judge the noise by, so it is left to the orthogonal polynomials.
            Ok(atoms) if atoms.len() <= 1 => Ok(atoms),
            Err(Error::Inconclusive(_)) if unconfirmed => Err(refusal.clone()),
            Err(failure @ Error::Inconclusive(_)) => Err(failure),
            outcome => return outcome,
        };

        let (outcome, is_positive) = match self.orthogonal(control) {
            Err(Error::Invalid(_)) => (noisy.map_err(not_positive), false),
            Ok(found) if found.closing_degree() > degree / 2 && degree % 2 == 0 => {
                (Err(not_flat(degree)), true)
            }
            Ok(_) | Err(Error::Inconclusive(_)) if self.sharp => return Err(refusal),
            // Signed points whose variance nearly cancels. A solver's error on a curve would have a higher rank.
            Ok(found) if found.certain_error() > 0.0 && is_faint && rank <= degree / 2 => {
                return Err(refusal);
            }
            Ok(found) if found.closing_degree() <= degree / 2 => (self.decompose_flat(&found, control), true),
            Ok(found) => (
                noisy.and_then(
                    |atoms| if atoms.len() == found.p.len() { Ok(atoms) } else { Err(not_flat(degree)) },
                ),
                true,
            ),
            Err(failure) => (Err(failure), true),
        };
        match outcome {
            Err(Error::Inconclusive(_)) if deferred && (is_positive || !unconfirmed) => {
                exact(prony::of_exact(&matrix, control))
            }
            outcome => outcome,
        }
    }

    /// Reads the noise as following the size of the moments. If they decay, it may also be of one size in all.
    fn decompose_noisy(&self, level: &HankelPencil, control: &Control) -> Result<Vec<ComplexAtom>> {
        let degree = level.moments.degree;
        let read = |matrix: &HankelPencil| Ok(sorted(matrix.moments, &prony::of_noisy(matrix, control)?));
        let read_with = |logs: &[f64]| {
            let moments = self.scaled_by(degree, logs, control)?;
            read(&HankelPencil::new(&moments, [degree / 2; 2], usize::MAX, control)?)
        };
        // A coordinate that is all noise must not be magnified.
        let (logs, least) = (self.log_radii(degree, 0.0), self.real.resolution().ln());
        let floored: Vec<f64> = logs.iter().map(|log| log.max(least)).collect();
        let outcome = if floored == logs { read(level) } else { read_with(&floored) };
        let decays = floored.iter().any(|&log| log < 0.0) && floored.iter().any(|&log| log > -MODERATE.ln());
        match outcome {
            Err(Error::Inconclusive(_)) if decays => {
                read_with(&Vec::from_iter(floored.iter().map(|log| log.max(0.0))))
            }
            outcome => outcome,
        }
    }

    /// The points of a positive flat series, checked against the moments past its flat degree too.
    fn decompose_flat(&self, found: &OrthogonalBasis, control: &Control) -> Result<Vec<ComplexAtom>> {
        let (moments, terms) = self.flat_terms(found, control)?;
        let top = moments.monomials.last().map_or(0, Monomial::degree);
        let loose_top = found.noise() > 0.0 && top % 2 == 0;
        let tolerance = if found.noise() > 0.0 { SOLVER_RESIDUAL } else { SHARP_RESIDUAL };
        for (m, residual) in moments.monomials.iter().zip(moments.residuals(&terms, usize::MAX, control)?) {
            let excess = residual.re > 0.0 || !m.is_square();
            if residual.size() > tolerance && !(loose_top && m.degree() == top && excess) {
                return Err(Error::inconclusive(format!(
                    "no points reproduce all the moments, though {} reproduce those up to degree {}",
                    terms.len(),
                    moments.degree
                )));
            }
        }
        Ok(sorted(&moments, &terms))
    }

    /// The terms of a positive series up to twice its flat degree.
    pub fn flat_terms(
        &self,
        found: &OrthogonalBasis,
        control: &Control,
    ) -> Result<(ScaledMoments, Vec<Exponential>)> {
        let (rank, order) = (found.p.len(), found.closing_degree());
        let (resolution, tolerance) =
            if self.sharp { (0.0, SHARP_RESIDUAL) } else { (self.real.resolution(), SOLVER_RESIDUAL) };
        let moments = self.scaled_by(2 * order, &self.log_radii(2 * order, resolution), control)?;
        let pencil = HankelPencil::new(&moments, [order - 1; 2], rank, control)?;
        match pencil.terms(rank, found.noise().max(moments.rounding), control) {
            Ok((found, residual)) if residual <= tolerance => Ok((moments, found.terms)),
            Ok(_) | Err(Error::Inconclusive(_)) => {
                Err(Error::inconclusive("the series looks flat, but no points reproduce its moments"))
            }
            Err(failure) => Err(failure),
        }
    }
}

/// Whether terms that no spare moment confirms include one that noise could have added. Noise seldom leaves a series
/// positive unless it is small: a light term of a positive series is otherwise a node of a Gaussian quadrature rule.
fn may_fit_noise(candidate: &FittedTerms, moments: &ScaledMoments) -> bool {
    let is_small = candidate.last <= 10.0 * NOISE || candidate.lightest() <= NOISE;
    candidate.lightest() < LIGHT && (is_small || !candidate.is_positive(moments))
}

fn not_confirmed(rank: usize) -> Error {
    Error::inconclusive(format!(
        "no moment is left to confirm {rank} points, some of which may be noise: if the moments are exact, add one \
         or give the rank {rank}"
    ))
}

fn not_positive(failure: Error) -> Error {
    match failure {
        Error::Inconclusive(cause) => Error::inconclusive(format!("the series is not positive, and {cause}")),
        other => other,
    }
}

pub(super) fn not_flat(degree: usize) -> Error {
    Error::inconclusive(format!(
        "the series is not flat up to degree {degree}: its support is infinite, or it needs order {} or more",
        degree / 2 + 1
    ))
}

/// The terms in the user's variables, with exact conjugate pairs if the series is real.
pub(super) fn to_atoms(moments: &ScaledMoments, terms: &[Exponential]) -> Vec<ComplexAtom> {
    with_conjugates(terms, moments).iter().map(|term| ComplexAtom::rounded(&moments.leave(term))).collect()
}

/// [`to_atoms`], in lexicographic order.
pub(super) fn sorted(moments: &ScaledMoments, terms: &[Exponential]) -> Vec<ComplexAtom> {
    let mut atoms = to_atoms(moments, terms);
    atoms.sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(Ordering::Equal));
    atoms
}
