//! An interval for each variable that holds the whole set, by exact propagation through the constraints.
//!
//! Each constraint is taken as a sum of polynomials in one variable and of mixed terms. The largest values of the
//! others then bound each of the former from below.

use dashu_base::{Abs, EstimatedLog2};
use dashu_ratio::RBig;

use super::model::Model;
use super::sizes::bits;
use crate::numeric::exact::{Rationals, height};
use crate::numeric::{Real, power_of_two};
use crate::poly::algebra::Univariates;
use crate::poly::{Monomial, Poly};
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Result};

/// Passes over the constraints. Bounds that still move after these are creeping.
const PASSES: usize = 8;

/// A bound is rounded outwards to this many bits, so that products of bounds stay short.
const KEPT_BITS: usize = 256;

/// A bound beyond 2 to this power is of no use to a chart.
const FARTHEST_BITS: isize = 4096;

/// Up to this degree, a polynomial is cheap to expand about the mean of its roots.
const CENTRED_DEGREE: usize = 16;

/// The relative margin on a square root taken in doubles.
const ROOT_MARGIN: f64 = 1e-12;

/// The ends of an interval. `None` is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Interval {
    pub low: Option<RBig>,
    pub high: Option<RBig>,
}

/// A part of a constraint.
enum Summand {
    /// A variable, and the coefficients of its powers from 0 on.
    Axis(usize, Vec<RBig>),
    Mixed(Monomial, RBig),
}

/// The interval of each variable. `None` if the set is shown to be empty.
pub(super) fn ranges(model: &Model, control: &Control) -> Result<Option<Vec<Interval>>> {
    let negated: Vec<Poly> = model.equations.iter().map(|h| -h).collect();
    let constraints: Vec<Vec<Summand>> = model.constraints().chain(&negated).map(summands).collect();
    let mut ranges = vec![Interval::default(); model.variables];
    for _ in 0..PASSES {
        let before = ranges.clone();
        for summands in &constraints {
            control.spend(cost::fractions(summands.len(), KEPT_BITS))?;
            if !narrow(summands, &mut ranges) {
                return Ok(None);
            }
        }
        if ranges == before {
            break;
        }
    }
    Ok(Some(ranges))
}

fn summands(p: &Poly) -> Vec<Summand> {
    let (mut powers, mixed): (Vec<_>, Vec<_>) = p.terms().iter().partition(|(m, _)| m.powers().len() == 1);
    powers.sort_by_key(|(m, _)| m.width());
    let mut summands: Vec<_> = mixed.into_iter().map(|(m, c)| Summand::Mixed(m.clone(), c.clone())).collect();
    for axis in powers.chunk_by(|a, b| a.0.width() == b.0.width()) {
        let mut coefficients = vec![RBig::ZERO; axis[0].0.degree() + 1];
        axis.iter().for_each(|(m, c)| coefficients[m.degree()] = c.clone());
        summands.push(Summand::Axis(axis[0].0.width() - 1, coefficients));
    }
    summands
}

/// Narrows the ranges to where the sum may be nonnegative, and says whether any point is left.
fn narrow(summands: &[Summand], ranges: &mut [Interval]) -> bool {
    let tops: Vec<Option<RBig>> = summands.iter().map(|summand| summand.greatest(ranges)).collect();
    let total = tops.iter().flatten().fold(RBig::ZERO, |sum, top| sum + top);
    let infinite = tops.iter().filter(|top| top.is_none()).count();
    if infinite == 0 && total < RBig::ZERO {
        return false;
    }
    for (summand, top) in summands.iter().zip(tops) {
        if let Summand::Axis(i, coefficients) = summand
            && infinite == usize::from(top.is_none())
        {
            let mut coefficients = coefficients.clone();
            coefficients[0] = &total - top.unwrap_or_default();
            if !ranges[*i].meet(nonnegative_hull(&coefficients)) {
                return false;
            }
        }
    }
    true
}

impl Summand {
    /// An upper bound on the ranges.
    fn greatest(&self, ranges: &[Interval]) -> Option<RBig> {
        match self {
            Self::Mixed(monomial, c) => {
                let mut product = Interval { low: Some(c.clone()), high: Some(c.clone()) };
                for (i, exponent) in monomial.powers() {
                    product = product.times(&ranges[i].power(exponent as usize));
                }
                product.high
            }
            Self::Axis(i, coefficients) => match &coefficients[..] {
                [_, b, a] => {
                    // a (x + shift)² − a shift²
                    let shift = b / (a + a);
                    let square = ranges[*i].mapped(|x| x + &shift).power(2);
                    Some(square.greatest_multiple(a)? - a * &shift * &shift)
                }
                _ => {
                    let terms = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
                    let mut tops = terms.map(|(k, c)| ranges[*i].power(k).greatest_multiple(c));
                    tops.try_fold(RBig::ZERO, |sum, top| Some(sum + top?))
                }
            },
        }
    }
}

/// An interval outside which a polynomial in one variable is negative.
fn nonnegative_hull(coefficients: &[RBig]) -> Interval {
    let (degree, lead) = (coefficients.len() - 1, &coefficients[coefficients.len() - 1]);
    let (centre, radius) = match coefficients {
        [c, b] => (-c / b, RBig::ZERO),
        [c, b, a] => {
            let centre = -b / (a + a);
            let square = &centre * &centre - c / a;
            (centre, root_above(&square))
        }
        _ => {
            let mut disc = (RBig::ZERO, root_radius(coefficients));
            // Roots that crowd together far from the origin lie in a much smaller disc about their mean.
            if degree <= CENTRED_DEGREE {
                let mean = -&coefficients[degree - 1] / (lead * RBig::from(degree));
                let radius = root_radius(&Univariates(&Rationals).translated(coefficients.to_vec(), &mean));
                if radius < mean.clone().abs() {
                    disc = (mean, radius);
                }
            }
            disc
        }
    };
    let falls_right = *lead < RBig::ZERO;
    let falls_left = falls_right == (degree % 2 == 0);
    Interval { low: falls_left.then(|| &centre - &radius), high: falls_right.then(|| &centre + &radius) }
}

/// Fujiwara's bound on the roots.
fn root_radius(coefficients: &[RBig]) -> RBig {
    let (degree, lead) = (coefficients.len() - 1, &coefficients[coefficients.len() - 1]);
    let lower = coefficients[..degree].iter().enumerate().filter(|(_, c)| !c.is_zero());
    let root = |(k, c): (usize, &RBig)| ((c / lead).log2_bounds().1 / (degree - k) as f32).ceil() as isize;
    lower.map(root).max().map_or(RBig::ZERO, |bits| power_of_two(bits + 1))
}

/// A number just above the square root; of a negative number, zero.
fn root_above(square: &RBig) -> RBig {
    if *square <= RBig::ZERO {
        return RBig::ZERO;
    }
    let half = bits(square) / 2;
    let near_one = f64::from_rational(&(square * power_of_two(-2 * half)), DOUBLE_BITS);
    (near_one.sqrt() * (1.0 + ROOT_MARGIN)).to_rational().unwrap_or(RBig::from(4)) * power_of_two(half)
}

impl Interval {
    pub fn ends(&self) -> Option<(&RBig, &RBig)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    /// The image under an increasing map.
    pub fn mapped(&self, map: impl Fn(&RBig) -> RBig) -> Self {
        Self { low: self.low.as_ref().map(&map), high: self.high.as_ref().map(&map) }
    }

    /// The largest size of a point.
    pub fn radius(&self) -> Option<RBig> {
        self.ends().map(|(low, high)| low.clone().abs().max(high.clone().abs()))
    }

    /// Intersects, and says whether a point is left.
    fn meet(&mut self, other: Self) -> bool {
        if let Some(low) = other.low.and_then(|low| rounded_up(-low)).map(|low| -low) {
            self.low = self.low.take().max(Some(low));
        }
        if let Some(high) = other.high.and_then(rounded_up) {
            self.high = Some(self.high.take().map_or(high.clone(), |old| old.min(high)));
        }
        self.ends().is_none_or(|(low, high)| low <= high)
    }

    fn greatest_multiple(&self, factor: &RBig) -> Option<RBig> {
        let end = if *factor > RBig::ZERO { &self.high } else { &self.low };
        end.as_ref().map(|end| end * factor)
    }

    fn power(&self, exponent: usize) -> Self {
        let raise = |x: &RBig| x.pow(exponent as isize);
        if exponent % 2 == 1 {
            return self.mapped(raise);
        }
        let nearest = [self.low.clone(), self.high.as_ref().map(|high| -high), Some(RBig::ZERO)];
        Self { low: nearest.into_iter().flatten().max(), high: self.radius() }.mapped(raise)
    }

    /// The product, or the whole line unless both are bounded.
    fn times(&self, other: &Self) -> Self {
        let Some(((a, b), (c, d))) = self.ends().zip(other.ends()) else { return Self::default() };
        let corners = [a * c, a * d, b * c, b * d];
        Self { low: corners.iter().min().cloned(), high: corners.iter().max().cloned() }
    }
}

/// A short number that is not below x. `None` if x is too large to be of use.
fn rounded_up(x: RBig) -> Option<RBig> {
    if height(&x) <= KEPT_BITS {
        return Some(x);
    }
    let size = bits(&x).max(-FARTHEST_BITS);
    let grid = (size <= FARTHEST_BITS).then(|| power_of_two(size - KEPT_BITS as isize))?;
    Some(RBig::from((x / &grid).ceil()) * grid)
}
