//! Moments in a chart where they are of size one, with their extra digits and a bound on their rounding.
//!
//! Far from the origin, the doubles nearest to a measure's moments say little about its shape. A series that was
//! made in a chart therefore keeps it, and every decision about a rank is taken there.

use rustc_hash::FxHashMap;

use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Affine, Monomial};
use crate::run::{Control, DOUBLE_BITS, Error, Result, cost};

/// The bits of a double-double.
pub(super) const BITS: usize = 104;

/// The relative error that rounding to doubles can give to a sum of many moments.
pub(super) const ROUNDING: f64 = 1e-14;

/// The same in double-double.
pub(super) const FINE_ROUNDING: f64 = 1e-29;

/// The largest relative error taken for a solver's: a hundred times the usual 1e-8.
pub(super) const NOISE: f64 = 1e-6;

/// A rank is given only if rounding could not hide a feature of this size, relative to the support.
pub(super) const RESOLUTION: f64 = 1e-3;

pub(super) type MomentMap<T> = FxHashMap<Monomial, T>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ChartedMoments {
    /// Diagonal. If a variable has a centre, the quotient by it of each monomial of `values` is there too.
    pub chart: Affine,
    /// The moments in the chart's variables.
    pub values: MomentMap<DoubleDouble>,
    /// Their error from rounding, relative to their sizes.
    pub rounding: f64,
    /// How far rounding may have moved the support along each variable of the chart.
    pub point_error: Vec<f64>,
    /// The number of points, if the series was made of points.
    pub support: Option<usize>,
}

impl ChartedMoments {
    pub fn new(chart: Affine, values: MomentMap<DoubleDouble>, rounding: f64) -> Self {
        let point_error = vec![0.0; chart.axes().count()];
        Self { chart, values, rounding, point_error, support: None }
    }

    pub fn variables(&self) -> usize {
        self.point_error.len()
    }

    pub fn at(&self, monomial: &Monomial) -> Result<DoubleDouble> {
        self.values.get(monomial).copied().ok_or_else(|| missing(monomial, self.variables()))
    }

    /// The centre and the scale of each variable.
    pub fn axes(&self) -> Vec<[DoubleDouble; 2]> {
        let both = |(centre, scale)| [centre, scale].map(|x| DoubleDouble::from_rational(&x, BITS));
        self.chart.axes().map(both).collect()
    }

    /// The largest degree up to which no moment is missing. Fails if that is less than `least`.
    pub fn whole_degree(&self, least: usize) -> Result<usize> {
        let (variables, mut counts) = (self.variables(), FxHashMap::<usize, u64>::default());
        if variables == 0 {
            return self.at(&Monomial::one()).map(|_| least.max(2));
        }
        self.values.keys().for_each(|m| *counts.entry(m.degree()).or_default() += 1);
        let (mut degree, mut needed) = (0, 1);
        while counts.get(&degree) == Some(&needed) {
            degree += 1;
            needed = needed * (variables + degree - 1) as u64 / degree as u64;
        }
        if degree <= least {
            Monomial::up_to(variables, degree).iter().try_for_each(|m| self.at(m).map(drop))?;
        }
        Ok(degree - 1)
    }

    /// The length below which a coordinate may be all solver's error: 1, or less if the whole support is
    /// smaller. Error shows in σ(x⁴) as much as in σ(x²), whereas a small support shrinks σ(x⁴) far more.
    pub fn resolution(&self) -> f64 {
        let radius = |i| match [2, 4].map(|power| self.values.get(&Monomial::power(i, power))) {
            [Some(second), Some(fourth)] => (fourth.to_f64() / second.to_f64()).abs().sqrt(),
            _ => 1.0,
        };
        (0..self.variables()).map(radius).fold(0.0, f64::max).min(1.0)
    }

    /// The moments in the user's variables, each rounded once. One that cancels to rounding is zero.
    pub fn leave(&self, control: &Control) -> Result<MomentMap<f64>> {
        let mut monomials: Vec<&Monomial> = self.values.keys().collect();
        monomials.sort_unstable();
        let places: FxHashMap<&Monomial, usize> = monomials.iter().copied().zip(0..).collect();
        let mut values: Vec<DoubleDouble> = monomials.iter().map(|&m| self.values[m]).collect();
        let mut sizes: Vec<f64> = values.iter().map(|value| value.to_f64().abs()).collect();
        let mut steps = vec![Vec::new(); self.variables()];
        for (k, m) in monomials.iter().enumerate().rev() {
            control.spend(cost::lookups(2 * m.powers().len()))?;
            for (i, exponent) in m.powers() {
                let below = places.get(&m.without(&Monomial::variable(i))).copied().unwrap_or(k);
                steps[i].push((k, below, exponent));
            }
        }
        for (mut steps, [centre, scale]) in steps.into_iter().zip(self.axes()) {
            // Each pass turns one more factor u into x = centre + scale · u.
            let mut pass = 1;
            while !steps.is_empty() {
                control.spend(cost::floats(4 * steps.len(), BITS))?;
                for &(k, below, _) in &steps {
                    values[k] = scale.times(&values[k]) + &centre.times(&values[below]);
                    sizes[k] = scale.to_f64().abs() * sizes[k] + centre.to_f64().abs() * sizes[below];
                }
                pass += 1;
                steps.retain(|&(_, _, exponent)| exponent >= pass);
            }
        }
        if !sizes.iter().all(|size| size.is_finite()) {
            let cause = "the moments are beyond the range of doubles: rescale the variables";
            return Err(Error::TooLarge(cause.into()));
        }
        let rounded = values.iter().zip(sizes).map(|(value, size)| cleared(*value, size).to_f64());
        Ok(monomials.into_iter().cloned().zip(rounded).collect())
    }

    /// Everything as doubles, with the moments in the order of the list.
    pub fn encode(&self, monomials: &[&Monomial]) -> Vec<f64> {
        let parts = |x: &DoubleDouble| [x.to_f64(), (*x - &wide(x.to_f64())).to_f64()];
        let mut code = vec![self.rounding, self.support.map_or(-1.0, |count| count as f64)];
        code.extend(&self.point_error);
        code.extend(self.axes().iter().flatten().flat_map(parts));
        code.extend(monomials.iter().flat_map(|&m| parts(&self.values[m])));
        code
    }

    /// The inverse of [`ChartedMoments::encode`]; `None` for anything that it cannot have given.
    pub fn decode(code: &[f64], variables: usize, monomials: &[&Monomial]) -> Option<Self> {
        if code.len() != 2 + 5 * variables + 2 * monomials.len() || !code.iter().all(|x| x.is_finite()) {
            return None;
        }
        let (rounding, support, point_error) = (code[0], code[1], code[2..2 + variables].to_vec());
        let mut numbers = code[2 + variables..].chunks(2).map(|parts| wide(parts[0]) + &wide(parts[1]));
        let mut axes = Vec::new();
        for _ in 0..variables {
            let (centre, scale) = (numbers.next()?.to_rational()?, numbers.next()?.to_rational()?);
            axes.push((centre, Some(scale).filter(|scale| !scale.is_zero())?));
        }
        let values = monomials.iter().map(|&m| m.clone()).zip(numbers).collect();
        let support = (support >= 0.0).then_some(support as usize);
        (rounding > 0.0).then(|| Self {
            chart: Affine::diagonal(axes),
            values,
            rounding,
            point_error,
            support,
        })
    }
}

pub(super) fn wide(x: f64) -> DoubleDouble {
    DoubleDouble::from_f64(x, DOUBLE_BITS)
}

/// A sum of terms whose sizes add up to `size`, or zero if it is only their rounding.
pub(super) fn cleared(sum: DoubleDouble, size: f64) -> DoubleDouble {
    if size.is_finite() && sum.to_f64().abs() <= FINE_ROUNDING * size { DoubleDouble::zero() } else { sum }
}

pub(super) fn missing(monomial: &Monomial, variables: usize) -> Error {
    Error::invalid(format!(
        "the series lacks the moment with exponents {:?}: it takes all moments to degree {}, \
         from a relaxation of order {}",
        monomial.exponents(variables),
        monomial.degree(),
        monomial.degree().div_ceil(2)
    ))
}
