//! The annihilator as an ideal that can be decomposed.
//!
//! Equations with rounding errors seldom have the common zeros that they should. So the coefficients are replaced
//! by simple fractions where some fit, and either way the ideal must keep its initial monomials.

use dashu_base::Abs;
use dashu_ratio::RBig;

use crate::ideal::Basis;
use crate::moment::Series;
use crate::moment::series::annihilate;
use crate::numeric::{Real, round_to_digits};
use crate::poly::{Monomial, Poly, System};
use crate::run::{Control, DOUBLE_BITS, Error, Result};

/// The errors tried for a coefficient: from that of a face found exactly to that of a singular program's solution.
const ERRORS: [f64; 5] = [1e-14, 1e-11, 1e-8, 1e-6, 1e-4];

/// An interval of width w holds a fraction of denominator q by a chance of about w q². It must be less than this.
const CHANCE: f64 = 1e-2;

/// The relative size of a remainder that rounded equations may leave of a polynomial in their ideal.
const NEGLIGIBLE: f64 = 1e-9;

/// An ideal that holds the problem's equations.
pub(super) struct Kernel {
    pub basis: Basis,
    /// Whether it does so exactly.
    pub exact: bool,
}

/// Algorithm 1 up to a degree. `None` if the series is too inaccurate to show its rank.
pub(super) fn annihilator(
    σ: &Series,
    degree: usize,
    threshold: Option<f64>,
    control: &Control,
) -> Result<Option<Vec<Poly>>> {
    match annihilate(σ, &Monomial::up_to(σ.variables(), degree), threshold, control) {
        // σ has mass, so only a threshold that is too high can put 1 in its annihilator.
        Ok(found) if found.basis.is_empty() => Ok(None),
        Ok(found) => Ok(Some(found.kernel.into_iter().map(|k| k.0).collect())),
        Err(Error::Inconclusive(_) | Error::Invalid(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

impl Kernel {
    /// `None` if the degree is too low to hold the equations, or the errors are too large.
    pub fn new(k: &[Poly], degree: usize, f: &System, control: &Control) -> Result<Option<Self>> {
        let ideal = |generators: &[Poly]| {
            let basis = Basis::new(generators, None, control)?;
            Ok(basis.up_to(degree).iter().map(Poly::initial).eq(k.iter().map(Poly::initial)).then_some(basis))
        };
        // Errors are taken as relative to each coefficient, and then to the monic polynomial.
        for (error, least) in ERRORS.into_iter().flat_map(|error| [(error, RBig::ZERO), (error, RBig::ONE)]) {
            if let Some(fractions) = k.iter().map(|p| simplest(p, error, &least)).collect::<Option<Vec<_>>>()
                && let Some(basis) = ideal(&fractions)?
                && basis.contains(&f.equations, control)?
            {
                return Ok(Some(Self { basis, exact: true }));
            }
        }
        let decimal = |p: &Poly| {
            Poly::sum(p.terms().iter().map(|(m, c)| (m.clone(), round_to_digits(c, super::DIGITS))))
        };
        let Some(basis) = ideal(&k.iter().map(decimal).collect::<Vec<_>>())? else { return Ok(None) };
        for p in &f.equations {
            if !vanishes(p, &basis, false, control)? {
                return Ok(None);
            }
        }
        Ok(Some(Self { basis, exact: false }))
    }

    /// The problem with these equations. A weak inequality that they turn into a rounding error is left out.
    pub fn system(&self, f: &System, control: &Control) -> Result<System> {
        let mut conditions = Vec::new();
        for condition in &f.conditions {
            if condition.excludes_zero()
                || !vanishes(&condition.polynomial, &self.basis, self.exact, control)?
            {
                conditions.push(condition.clone());
            }
        }
        Ok(System { equations: self.basis.elements().to_vec(), conditions, ..f.clone() })
    }
}

/// Each coefficient as the simplest fraction within an error, relative to it or to `least`.
fn simplest(p: &Poly, error: f64, least: &RBig) -> Option<Poly> {
    let term = |(m, c): &(Monomial, RBig)| {
        let size = c.clone().abs().max(least.clone());
        let radius = error.to_rational()? * &size;
        let fraction = RBig::simplest_in(c - &radius, c + &radius);
        let chance = f64::from_rational(&(radius * RBig::from(fraction.denominator().sqr())), DOUBLE_BITS);
        (chance <= CHANCE).then(|| (m.clone(), fraction))
    };
    p.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Poly::sum)
}

/// Whether a polynomial is in an ideal, exactly or else to rounding.
fn vanishes(p: &Poly, ideal: &Basis, exact: bool, control: &Control) -> Result<bool> {
    let mut reducer = ideal.reducer();
    let size = |p: Poly| p.coefficients().map(|c| f64::from_rational(c, DOUBLE_BITS).abs()).sum::<f64>();
    let remainder = reducer.normal_form(p, control)?;
    if exact || remainder.is_zero() {
        return Ok(remainder.is_zero());
    }
    let mut bulk = 0.0;
    for term in p.terms() {
        bulk += size(reducer.normal_form(&Poly::sum([term.clone()]), control)?);
    }
    Ok(size(remainder) <= NEGLIGIBLE * bulk)
}

/// Whether one of some polynomials vanishes on the variety of a reduced basis.
pub(super) fn any_vanishes(list: &[Poly], basis: &[Poly], exact: bool, control: &Control) -> Result<bool> {
    let ideal = Basis::from_reduced(basis.to_vec());
    for p in list {
        if vanishes(p, &ideal, exact, control)? {
            return Ok(true);
        }
    }
    Ok(false)
}
