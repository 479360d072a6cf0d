//! Charts: coordinates x = centre + 2ᵉ u in which the moments are of size one.
//!
//! The change is exact and keeps leading monomials, so it alters only the conditioning of a relaxation.

use dashu_ratio::RBig;

use super::sizes::bits;
use crate::numeric::{Real, power_of_two};
use crate::poly::Affine;
use crate::run::DOUBLE_BITS;

/// A centre is rounded to this many bits below the scale, to keep the coefficients short.
const CENTRE_BITS: isize = 1;

/// Charts tried after the first. Each may magnify a thousand times or more.
pub(super) const REFITS: usize = 4;

/// Points closer than this in a chart may pass for one, and points beyond its reciprocal lose their moments' digits.
pub(super) const RESOLVED_SPREAD: f64 = 1.0 / 16.0;

/// Where some moments lie along one variable of a chart.
#[derive(Clone)]
pub(super) struct Spread {
    pub mean: RBig,
    pub deviation: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ChartAxis {
    pub centre: RBig,
    pub exponent: isize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Chart(pub Vec<ChartAxis>);

impl Chart {
    /// The chart nearest to a diagonal change.
    pub fn of(change: &Affine) -> Self {
        Self(change.axes().map(|(centre, scale)| ChartAxis { centre, exponent: bits(&scale) }).collect())
    }

    /// The chart that some moments suggest, if they lie far outside this one. With a `zoom`, which is the most bits to
    /// magnify by, they also suggest one if they are narrow, or if this chart has `failed`.
    pub fn better(&self, spreads: &[Spread], zoom: Option<f64>, failed: bool) -> Option<Self> {
        let widest = spreads.iter().filter_map(|spread| spread.deviation).reduce(f64::max);
        let means = spreads.iter().map(|spread| f64::from_rational(&spread.mean, DOUBLE_BITS).abs());
        let outside = means.chain(widest).any(|size| size > 1.0 / RESOLVED_SPREAD);
        let narrow = widest.is_some_and(|widest| widest < RESOLVED_SPREAD);
        let wanted = !spreads.is_empty() && (outside || (zoom.is_some() && (narrow || failed)));
        wanted.then(|| self.refit(spreads, zoom.unwrap_or(0.0))).filter(|chart| chart != self)
    }

    /// The chart in which these moments have mean about 0 and standard deviation about 1/2, as far as magnifying by
    /// `zoom` bits gets there.
    pub fn refit(&self, spreads: &[Spread], zoom: f64) -> Self {
        let refit = |(axis, Spread { mean, deviation }): (&ChartAxis, &Spread)| {
            let change = match deviation.filter(|deviation| deviation.is_finite()) {
                Some(deviation) => (2.0 * deviation).log2().max(-zoom).round() as isize,
                None => 0,
            };
            ChartAxis::rounded(&axis.centre + mean * power_of_two(axis.exponent), axis.exponent + change)
        };
        Self(self.0.iter().zip(spreads).map(refit).collect())
    }

    /// The chart with a point at its centre, and wide enough to hold the old centre.
    pub fn around(&self, point: &[RBig]) -> Self {
        let around = |(axis, x): (&ChartAxis, &RBig)| {
            let shift = x - &axis.centre;
            ChartAxis::rounded(
                x.clone(),
                if shift.is_zero() { axis.exponent } else { axis.exponent.max(bits(&shift)) },
            )
        };
        Self(self.0.iter().zip(point).map(around).collect())
    }

    /// The change for the first variables.
    pub fn affine(&self, variables: usize) -> Affine {
        Affine::diagonal(
            self.0[..variables].iter().map(|axis| (axis.centre.clone(), power_of_two(axis.exponent))),
        )
    }

    /// The u of a coordinate x.
    pub fn enter(&self, variable: usize, x: &RBig) -> RBig {
        let ChartAxis { centre, exponent } = &self.0[variable];
        (x - centre) * power_of_two(-exponent)
    }
}

impl ChartAxis {
    pub fn rounded(centre: RBig, exponent: isize) -> Self {
        let grid = power_of_two(exponent - CENTRE_BITS);
        Self { centre: RBig::from((centre / &grid).round()) * grid, exponent }
    }
}

impl Spread {
    /// From the first two moments.
    pub fn new<T: Real>(first: &T, second: Option<T>) -> Self {
        let deviation = second.map(|second| (second - &first.times(first)).sqrt().to_f64());
        Self { mean: first.to_rational().unwrap_or_default(), deviation }
    }
}
