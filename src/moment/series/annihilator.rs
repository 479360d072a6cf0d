//! Algorithm 1: the annihilator of a positive functional, in the user's variables.
//!
//! Baldi and Mourrain, *Computing real radicals by moment optimization*, 2021.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::functional::Series;
use super::orthogonal::{OrthogonalBasis, OrthogonalPolynomial};
use super::sizes::MonomialSizes;
use crate::numeric::Real;
use crate::poly::{Monomial, Poly, Polynomial};
use crate::run::{Control, DOUBLE_BITS, Error, Options, Result};

/// The output of Algorithm 1. A monomial is written as its exponents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annihilator {
    /// K: a graded basis of the annihilator, each with coefficient 1 on its initial monomial.
    pub kernel: Vec<Polynomial>,
    /// In: the initial monomial of each element of K.
    pub initials: Vec<Vec<u32>>,
    /// P: orthogonal polynomials that span the quotient, each with coefficient 1 on its monomial of B.
    pub orthogonal: Vec<Polynomial>,
    /// B: the monomial basis of the quotient.
    pub basis: Vec<Vec<u32>>,
}

/// Algorithm 1: the annihilator of a positive series σ within the span of a list of monomials.
///
/// The list gives the monomial order, smallest first; [`monomials`](super::monomials) makes one from a degree.
/// A polynomial p counts as annihilating when σ(p²) ≤ `threshold`. Without a threshold, σ(p²) is compared with
/// the size of its terms, and the cut is made at a gap in those ratios or else at rounding error. It must also be
/// small after centring and scaling the support.
///
/// Fails with [`Error::Invalid`] if σ is not positive or lacks a moment, and with [`Error::Inconclusive`] if the
/// moments have too few digits to show the rank.
///
/// ```
/// use realradical::moment::{Atom, Series, annihilator, monomials};
/// let atoms = [Atom::new(0.5, vec![1.0, 1.0]), Atom::new(0.5, vec![-1.0, 1.0])];
/// let sigma = Series::from_atoms(2, &atoms, 4)?;
/// let found = annihilator(&sigma, &monomials(2, 2)?, None, &Default::default())?;
/// assert_eq!(found.initials, [[0, 1], [2, 0]]); // y - 1 and x² - 1
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn annihilator<E: AsRef<[u32]>>(
    series: &Series,
    monomials: &[E],
    threshold: Option<f64>,
    options: &Options,
) -> Result<Annihilator> {
    annihilate(series, &series.monomials(monomials)?, threshold, &Control::new(options, series))
}

/// [`annihilator`], within a larger computation.
pub(crate) fn annihilate(
    series: &Series,
    list: &[Monomial],
    threshold: Option<f64>,
    control: &Control,
) -> Result<Annihilator> {
    // A translation keeps the spans of the list only if each monomial comes after its divisors.
    let (mut seen, mut ordered) = (FxHashSet::default(), true);
    for m in list {
        ordered &= m.powers().all(|(i, _)| seen.contains(&m.without(&Monomial::variable(i))));
        if !seen.insert(m.clone()) {
            return Err(Error::invalid("a monomial is listed twice"));
        }
    }
    let local = if ordered { series.local() } else { series.uncharted() };
    let sizes = MonomialSizes::centred(&local, series.sharp);
    let found = match threshold {
        None => OrthogonalBasis::new(&sizes, list, control)?,
        Some(t) if t >= 0.0 && t.is_finite() => OrthogonalBasis::below(&sizes, list, t, control)?,
        Some(t) => return Err(Error::invalid(format!("the threshold {t} is not a nonnegative number"))),
    };
    let exponents = |p: &OrthogonalPolynomial| p.initial.exponents(series.variables());
    let polynomials = |list: &[OrthogonalPolynomial]| -> Result<Vec<Polynomial>> {
        list.iter().map(|p| polynomial(p, &found, series, &sizes, control).map(Polynomial)).collect()
    };
    Ok(Annihilator {
        kernel: polynomials(&found.k)?,
        initials: found.k.iter().map(exponents).collect(),
        orthogonal: polynomials(&found.p)?,
        basis: found.p.iter().map(exponents).collect(),
    })
}

/// The polynomial in the user's variables, without the terms that are rounding error on the support. Far from
/// the origin its terms cancel, so the change of variables is exact.
fn polynomial(
    p: &OrthogonalPolynomial,
    found: &OrthogonalBasis,
    series: &Series,
    sizes: &MonomialSizes,
    control: &Control,
) -> Result<Poly> {
    let local = sizes.local;
    let negligible = (local.rounding
        + local.point_error.iter().copied().fold(0.0, f64::max).min(f64::EPSILON))
        * p.absolute_sum;
    let mut terms = vec![(p.initial.clone(), RBig::ONE)];
    for (b, c) in found.p.iter().zip(&p.coefficients[..p.coefficients.len() - 1]) {
        if sizes.size(&b.initial) * c.to_f64().abs() > negligible {
            let c = if series.local.is_some() { c.to_rational() } else { c.to_f64().to_rational() };
            terms.push((b.initial.clone(), c.unwrap_or_default()));
        }
    }
    if local.chart.is_identity() {
        return Ok(Poly::sum(terms));
    }
    let moved = local.chart.pull_back(&Poly::sum(terms), control)?;
    let unit = moved.coefficient(&p.initial).map_or(RBig::ONE, |lead| RBig::ONE / lead);
    let mut terms = moved.into_terms();
    terms.retain(|(m, c)| {
        let size = series.at(&(m * m)).map_or(f64::INFINITY, |square| square.abs().sqrt());
        *m == p.initial || size == 0.0 || size * f64::from_rational(c, DOUBLE_BITS).abs() > negligible
    });
    Ok(Poly::from_distinct(terms).scale(&unit))
}
