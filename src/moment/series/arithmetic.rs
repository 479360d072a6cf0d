//! The values of a series on polynomials, and the series that are linear in others.
//!
//! All of these can cancel. They are formed in the series' chart, and a new series knows the digits that it lost.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::charted::{BITS, ChartedMoments, FINE_ROUNDING, MomentMap, cleared, wide};
use super::functional::{Series, check_entries};
use super::scaled::{envelope, log_size};
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Monomial, Poly, Polynomial};
use crate::run::{Control, Error, Options, Result};

/// A sum that is at least this share of its terms has lost no digit worth a change of chart.
const MILD_CANCELLATION: f64 = 0.25;

/// A sum, and the sum of the sizes of its terms.
#[derive(Clone, Copy)]
struct BoundedSum {
    value: DoubleDouble,
    size: f64,
}

impl BoundedSum {
    fn of(terms: impl IntoIterator<Item = Result<DoubleDouble>>) -> Result<Self> {
        let (mut value, mut size) = (DoubleDouble::zero(), 0.0);
        for term in terms {
            let term = term?;
            value += &term;
            size += term.to_f64().abs();
        }
        Ok(Self { value: cleared(value, size), size })
    }

    /// σ(p · shift).
    fn applying(local: &ChartedMoments, p: &Poly<DoubleDouble>, shift: &Monomial) -> Result<Self> {
        Self::of(p.terms().iter().map(|(m, c)| Ok(c.times(&local.at(&(m * shift))?))))
    }
}

impl Series {
    /// The value σ(p).
    pub fn apply(&self, polynomial: &Polynomial) -> Result<f64> {
        let p = polynomial.checked(self.variables())?;
        let terms = p.approximate::<DoubleDouble>(BITS).into_terms();
        let mut sum = BoundedSum::of(terms.iter().map(|(m, c)| Ok(c.times(&wide(self.at(m)?)))))?;
        if let Some(local) = self.local.as_deref()
            && sum.value.to_f64().abs() < MILD_CANCELLATION * sum.size
        {
            let pulled = local.chart.pull(p, &Control::new(&Options::default(), p))?.approximate(BITS);
            let fine = BoundedSum::applying(local, &pulled, &Monomial::one())?;
            if FINE_ROUNDING * fine.size < f64::EPSILON * sum.size {
                sum = fine;
            }
        }
        if !sum.size.is_finite() {
            return Err(Error::TooLarge("the value is beyond the range of doubles".into()));
        }
        Ok(sum.value.to_f64())
    }

    /// The series p ⋆ σ : q ↦ σ(pq), with every moment that those of σ determine. Fails if there is none.
    pub fn convolve(&self, polynomial: &Polynomial) -> Result<Self> {
        let p = polynomial.checked(self.variables())?;
        let whole = p.degree() <= self.degree() && self.local().whole_degree(0) == Ok(self.degree());
        let local = if whole { self.local() } else { self.uncharted() };
        let p = local.chart.pull(p, &Control::new(&Options::default(), p))?.approximate(BITS);
        let (lead, mut sums) = (p.initial(), MomentMap::default());
        for shift in local.values.keys().filter(|m| lead.divides(m)).map(|m| m.without(&lead)) {
            if let Ok(sum) = BoundedSum::applying(&local, &p, &shift) {
                sums.insert(shift, sum);
            }
        }
        if sums.is_empty() {
            BoundedSum::applying(&local, &p, &Monomial::one())?;
        }
        from_sums(&sums, &[&local], self.sharp)
    }

    /// The series a·σ + b·τ, with the moments that both have. Fails if there is none.
    ///
    /// ```
    /// use realradical::moment::Series;
    /// let sigma = Series::from_moments(1, [([0], 1.0), ([1], 2.0)])?;
    /// assert_eq!(sigma.combine(3.0, &sigma.truncate(0), -1.0)?.moments(), [(vec![0], 2.0)]);
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn combine(&self, a: f64, other: &Self, b: f64) -> Result<Self> {
        let (left, right) = self.beside(other)?;
        let mut sums = MomentMap::default();
        for (m, value) in &left.values {
            if let Some(other) = right.values.get(m) {
                sums.insert(m.clone(), BoundedSum::of([Ok(wide(a).times(value)), Ok(wide(b).times(other))])?);
            }
        }
        if sums.is_empty() {
            return Err(Error::invalid("the two series have no moment in common"));
        }
        from_sums(&sums, &[&left, &right], self.sharp && other.sharp)
    }

    /// The exponents of the monomials xᵅ for which xᵅ ⋆ σ is not zero, in increasing order. Those series span the
    /// inverse system that σ generates.
    pub fn inverse_system(&self) -> Result<Vec<Vec<u32>>> {
        let nonzero = self.moments.iter().filter(|(_, value)| **value != 0.0);
        let (mut waiting, mut shifts) = (Vec::from_iter(nonzero.map(|(m, _)| m.clone())), BTreeSet::new());
        while let Some(m) = waiting.pop() {
            if shifts.insert(m.clone()) {
                check_entries((shifts.len() * (1 + self.variables() / 16)) as f64)?;
                waiting.extend(m.powers().map(|(i, _)| m.without(&Monomial::variable(i))));
            }
        }
        Ok(shifts.iter().map(|m| m.exponents(self.variables())).collect())
    }

    /// The moments of two series in one chart.
    pub(super) fn beside<'a>(
        &'a self,
        other: &'a Self,
    ) -> Result<(Cow<'a, ChartedMoments>, Cow<'a, ChartedMoments>)> {
        if self.variables() != other.variables() {
            let (one, other) = (self.variables(), other.variables());
            return Err(Error::invalid(format!("one series has {one} variables, and the other {other}")));
        }
        let (left, right) = (self.local(), other.local());
        Ok(if left.chart == right.chart { (left, right) } else { (self.uncharted(), other.uncharted()) })
    }
}

/// The series of these sums, whose terms are moments of the `sources`, all in one chart.
fn from_sums(sums: &MomentMap<BoundedSum>, sources: &[&ChartedMoments], sharp: bool) -> Result<Series> {
    if !sums.values().all(|sum| sum.size.is_finite()) {
        return Err(Error::invalid("a moment is not a finite number"));
    }
    let rounding = sources.iter().map(|source| source.rounding).fold(0.0, f64::max);
    let values: MomentMap<_> = sums.iter().map(|(m, sum)| (m.clone(), sum.value)).collect();
    let radii = envelope(sums.iter().map(|(m, sum)| (m, sum.size)), sources[0].variables());
    let before = log_size(sums.iter().map(|(m, sum)| (m, sum.size)), &radii);
    let after = log_size(values.iter().map(|(m, value)| (m, value.to_f64().abs())), &radii);
    let loss = if after.is_finite() { (before - after).exp() } else { 1.0 };
    let mut local = ChartedMoments::new(sources[0].chart.clone(), values, (rounding * loss).min(1.0));
    for source in sources {
        local
            .point_error
            .iter_mut()
            .zip(&source.point_error)
            .for_each(|(point_error, other)| *point_error = point_error.max(*other));
    }
    let control = Control::new(&Options::default(), &radii);
    Series::from_local(local, sharp, &control)
}
