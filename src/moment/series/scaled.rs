//! Complex moments, scaled so that their errors are all of one size.

use std::collections::BTreeMap;

use super::charted::{BITS, ChartedMoments, MomentMap, cleared, wide};
use crate::numeric::dense::{Matrix, vectorized};
use crate::numeric::{Complex, DoubleDouble, Real};
use crate::poly::Monomial;
use crate::run::{Control, Error, Result, cost};

pub(super) type Number = Complex<DoubleDouble>;

/// The work of some products of two [`Number`]s.
pub(super) fn products(count: usize) -> usize {
    cost::floats(count.saturating_mul(8), BITS)
}

pub(super) fn rounded(z: &Number) -> Complex {
    Complex { re: z.re.to_f64(), im: z.im.to_f64() }
}

pub(super) fn widened(z: &Complex) -> Number {
    Number { re: wide(z.re), im: wide(z.im) }
}

/// The series α ↦ weight · pointᵅ.
#[derive(Clone, Debug)]
pub(super) struct Exponential {
    pub weight: Number,
    pub point: Vec<Number>,
}

impl Exponential {
    /// The largest difference in a coordinate.
    pub fn distance(&self, other: &Self) -> f64 {
        self.point.iter().zip(&other.point).map(|(a, b)| rounded(&(a - b)).size()).fold(0.0, f64::max)
    }

    pub fn is_real(&self) -> bool {
        self.point.iter().chain([&self.weight]).all(|z| z.im.is_zero())
    }
}

/// The moments, of size 1 at most, of a series in the variables u with x = centre + scale · u.
#[derive(Clone)]
pub(super) struct ScaledMoments {
    /// In increasing order, so those up to `degree` come first. A monomial's place is its index here.
    pub monomials: Vec<Monomial>,
    pub values: Vec<Number>,
    /// Every moment up to this degree is there.
    pub degree: usize,
    /// The error of each from rounding.
    pub rounding: f64,
    pub real: bool,
    /// The number of points, if the series was made of points.
    pub support: Option<usize>,
    /// The centre and the scale of each variable.
    pub axes: Vec<[DoubleDouble; 2]>,
    /// The mean of the logarithms of the factors by which the moments were divided.
    pub log_divisor: f64,
    /// The factor by which the moment of 1 was divided.
    unit: DoubleDouble,
    /// For each monomial, a variable of it and the place of the quotient by that, if it is there.
    quotients: Vec<Option<(usize, usize)>>,
    /// For each monomial below `degree`, the places of its products with each variable.
    multiples: Vec<usize>,
}

impl ScaledMoments {
    /// The moments up to `degree` must all be there, and the two parts have one chart. Variable i is divided by
    /// the exponential of `log_radii[i]`.
    pub fn new(
        real: &ChartedMoments,
        imaginary: Option<&ChartedMoments>,
        degree: usize,
        log_radii: &[f64],
        control: &Control,
    ) -> Result<Self> {
        control.spend(cost::terms(real.values.len().saturating_mul(4)))?;
        imaginary.iter().flat_map(|part| part.values.keys()).try_for_each(|m| real.at(m).map(drop))?;
        let mut monomials: Vec<Monomial> = real.values.keys().cloned().collect();
        monomials.sort_unstable();
        let value = |m| {
            let im = imaginary.map_or(Ok(DoubleDouble::zero()), |part| part.at(m))?;
            Ok(Number { re: real.values[m], im })
        };
        let values = monomials.iter().map(value).collect::<Result<Vec<_>>>()?;

        let (variables, places) =
            (real.variables(), monomials.iter().cloned().zip(0..).collect::<MomentMap<_>>());
        let mut multiples = vec![0; variables * monomials.partition_point(|m| m.degree() < degree)];
        let mut quotients = vec![None; monomials.len()];
        for (place, m) in monomials.iter().enumerate() {
            for (i, _) in m.powers() {
                let Some(&below) = places.get(&m.without(&Monomial::variable(i))) else { continue };
                quotients[place] = Some((i, below));
                if let Some(multiple) = multiples.get_mut(below * variables + i) {
                    *multiple = place;
                }
            }
        }

        let sizes = monomials.iter().zip(&values).take_while(|(m, _)| m.degree() <= degree);
        let largest = log_size(sizes.map(|(m, z)| (m, z.size())), log_radii);
        let unit = wide(if largest.is_finite() { largest.exp() } else { 1.0 });
        let radii: Vec<Number> = log_radii.iter().map(|log| Number::real(wide(log.exp()))).collect();
        let axes = real.axes().into_iter().zip(&radii).map(|([centre, scale], r)| [centre, scale * &r.re]);
        let is_real = values.iter().all(|z| z.im.is_zero());
        let mut scaled = Self {
            rounding: real.rounding.max(imaginary.map_or(0.0, |part| part.rounding)),
            real: is_real,
            support: real.support.filter(|_| is_real),
            axes: axes.collect(),
            log_divisor: 0.0,
            monomials,
            values,
            degree,
            unit,
            quotients,
            multiples,
        };
        let divisors =
            scaled.moments_of(&Exponential { weight: Number::real(unit), point: radii }, usize::MAX);
        for (value, Number { re: divisor, .. }) in scaled.values.iter_mut().zip(&divisors) {
            *value = Number { re: value.re.over(divisor), im: value.im.over(divisor) };
            scaled.rounding = scaled.rounding.max(f64::MIN_POSITIVE / divisor.to_f64());
            scaled.log_divisor += divisor.to_f64().ln() / divisors.len() as f64;
        }
        if scaled.values.iter().all(|z| z.size().is_finite()) {
            return Ok(scaled);
        }
        Err(Error::inconclusive("the moments span more than the range of doubles: rescale the variables"))
    }

    pub fn variables(&self) -> usize {
        self.axes.len()
    }

    /// Whether the moments have more digits than doubles hold.
    pub fn is_fine(&self) -> bool {
        self.rounding < f64::EPSILON
    }

    /// The number of monomials up to a degree.
    pub fn count(&self, degree: usize) -> usize {
        self.monomials.partition_point(|m| m.degree() <= degree)
    }

    /// Whether the moments outnumber the weights and coordinates of so many points.
    pub fn overdetermine(&self, rank: usize) -> bool {
        self.values.len() > rank * (1 + self.variables())
    }

    /// The place of a monomial below `degree` times a variable.
    pub fn multiple(&self, place: usize, variable: usize) -> usize {
        self.multiples[place * self.variables() + variable]
    }

    /// The places of the products of the monomials up to two degrees, whose sum is at most `degree`.
    pub fn hankel_places(&self, degrees: [usize; 2], control: &Control) -> Result<Matrix<usize>> {
        let [height, width] = degrees.map(|degree| self.count(degree));
        control.reserve(80.0 * height as f64 * width as f64, "a decomposition")?;
        control.spend(cost::scan(4 * height * width))?;
        let mut places = Matrix::from_fn(height, width, |i, _| i);
        for (j, &(variable, below)) in (1..width).zip(self.quotients.iter().flatten()) {
            (0..height).for_each(|i| places[(i, j)] = self.multiple(places[(i, below)], variable));
        }
        Ok(places)
    }

    /// The moments of one term, for the monomials up to a degree.
    pub fn moments_of(&self, term: &Exponential, degree: usize) -> Vec<Number> {
        let mut moments: Vec<Number> = Vec::with_capacity(self.count(degree));
        vectorized(
            #[inline(always)]
            || {
                for (m, quotient) in self.monomials[..self.count(degree)].iter().zip(&self.quotients) {
                    moments.push(match *quotient {
                        Some((i, below)) => &moments[below] * &term.point[i],
                        None => {
                            m.powers().fold(term.weight, |z, (i, e)| &z * &term.point[i].power(e as usize))
                        }
                    });
                }
            },
        );
        moments
    }

    /// Each moment less that of the terms, for the monomials up to a degree.
    pub fn residuals(&self, terms: &[Exponential], degree: usize, control: &Control) -> Result<Vec<Complex>> {
        let mut residuals = self.values[..self.count(degree)].to_vec();
        for term in terms {
            control.spend(products(residuals.len()))?;
            residuals.iter_mut().zip(self.moments_of(term, degree)).for_each(|(rest, z)| *rest = &*rest - &z);
        }
        Ok(residuals.iter().map(rounded).collect())
    }

    /// The largest residual up to a degree; infinite if one is not a number.
    pub fn largest_residual(&self, terms: &[Exponential], degree: usize, control: &Control) -> Result<f64> {
        let size = |z: Complex| if z.size().is_nan() { f64::INFINITY } else { z.size() };
        Ok(self.residuals(terms, degree, control)?.into_iter().map(size).fold(0.0, f64::max))
    }

    /// The root of the mean square of the residuals.
    pub fn mean_residual(&self, terms: &[Exponential], control: &Control) -> Result<f64> {
        let residuals = self.residuals(terms, usize::MAX, control)?;
        let sum: f64 = residuals.iter().map(|z| z.re * z.re + z.im * z.im).sum();
        Ok(if sum.is_nan() { f64::INFINITY } else { (sum / residuals.len().max(1) as f64).sqrt() })
    }

    /// A term in the user's variables.
    pub fn leave(&self, term: &Exponential) -> Exponential {
        let coordinate = |(u, [centre, scale]): (&Number, &[DoubleDouble; 2])| {
            let (x, size) = (&u.scaled(scale) + &Number::real(*centre), scale.to_f64().abs() * u.weight());
            Number { re: cleared(x.re, size), im: cleared(x.im, size) }
        };
        let point = term.point.iter().zip(&self.axes).map(coordinate).collect();
        Exponential { weight: term.weight.scaled(&self.unit), point }
    }

    /// The inverse of [`ScaledMoments::leave`].
    pub fn enter(&self, term: &Exponential) -> Exponential {
        let reciprocal = |x: &DoubleDouble| DoubleDouble::one().over(x);
        let coordinate = |(x, [centre, scale]): (&Number, &[DoubleDouble; 2])| {
            (x - &Number::real(*centre)).scaled(&reciprocal(scale))
        };
        let point = term.point.iter().zip(&self.axes).map(coordinate).collect();
        Exponential { weight: term.weight.scaled(&reciprocal(&self.unit)), point }
    }
}

/// The logarithms of radii r for which a multiple of rᵅ bounds the sizes tightly: first one for all variables,
/// and then each on its own.
pub(super) fn envelope<'a>(sizes: impl Iterator<Item = (&'a Monomial, f64)>, variables: usize) -> Vec<f64> {
    let mut logs: Vec<(&Monomial, f64)> =
        sizes.filter(|(_, size)| *size > 0.0).map(|(m, size)| (m, size.ln())).collect();
    let mut flatten = |exponent: &dyn Fn(&Monomial) -> usize| {
        let slope = middle_slope(logs.iter().map(|&(m, log)| (exponent(m), log)));
        logs.iter_mut().for_each(|(m, log)| *log -= slope * exponent(m) as f64);
        slope
    };
    let common = flatten(&Monomial::degree);
    (0..variables).map(|i| common + flatten(&|m| m.exponent(i) as usize)).collect()
}

/// The logarithm of the largest size / rᵅ, from the logarithms of the radii.
pub(super) fn log_size<'a>(sizes: impl Iterator<Item = (&'a Monomial, f64)>, radii: &[f64]) -> f64 {
    let scaled =
        |(m, size): (&Monomial, f64)| m.powers().fold(size.ln(), |log, (i, e)| log - radii[i] * f64::from(e));
    sizes.map(scaled).fold(f64::NEG_INFINITY, f64::max)
}

/// The slope of the upper hull of some points, above the middle of their range.
fn middle_slope(points: impl Iterator<Item = (usize, f64)>) -> f64 {
    let mut highest = BTreeMap::new();
    for (x, y) in points {
        highest.entry(x).and_modify(|top: &mut f64| *top = top.max(y)).or_insert(y);
    }
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for point in highest {
        while let [.., a, b] = hull[..]
            && slope(a, b) <= slope(b, point)
        {
            hull.pop();
        }
        hull.push(point);
    }
    let ends = hull.first().zip(hull.last()).map_or(0, |(first, last)| first.0 + last.0);
    hull.windows(2).find(|edge| 2 * edge[1].0 > ends).map_or(0.0, |edge| slope(edge[0], edge[1]))
}
