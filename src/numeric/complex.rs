//! Complex numbers and points in any precision.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use dashu_ratio::RBig;
use rand::RngExt;

use crate::numeric::Real;
use crate::numeric::dense::vectorized;
use crate::run::Generator;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Complex<T = f64> {
    pub re: T,
    pub im: T,
}

pub(crate) type Point<T> = Vec<Complex<T>>;

impl Complex {
    pub fn polar(radius: f64, angle: f64) -> Self {
        Self { re: radius * angle.cos(), im: radius * angle.sin() }
    }

    /// A random number of modulus near 1: generic, but never so small or large as to cost accuracy.
    pub fn random(generator: &mut Generator) -> Self {
        Self::polar(generator.random_range(0.6..1.4), generator.random_range(0.0..TAU))
    }

    pub fn random_unit(generator: &mut Generator) -> Self {
        Self::polar(1.0, generator.random_range(0.0..TAU))
    }

    pub fn modulus(&self) -> f64 {
        self.re.hypot(self.im)
    }
}

impl<T: Real> Complex<T> {
    pub fn real(re: T) -> Self {
        Self { re, im: T::zero() }
    }

    pub fn zero() -> Self {
        Self::real(T::zero())
    }

    pub fn one() -> Self {
        Self::real(T::one())
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// |re| + |im|: within √2 of the modulus, and cheaper.
    #[inline]
    pub fn size(&self) -> f64 {
        self.re.to_f64().abs() + self.im.to_f64().abs()
    }

    /// The unit in which an error in this coordinate is measured: absolute up to 1, and relative beyond.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.size().max(1.0)
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -self.im.clone() }
    }

    pub fn negated(&self) -> Self {
        Self { re: -self.re.clone(), im: -self.im.clone() }
    }

    #[inline]
    pub fn scaled(&self, factor: &T) -> Self {
        Self { re: self.re.times(factor), im: self.im.times(factor) }
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        self.conjugate().scaled(&T::one().over(&(self.re.times(&self.re) + &self.im.times(&self.im))))
    }

    /// self ← self + a·b
    #[inline(always)]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.re += &(a.re.times(&b.re) - &a.im.times(&b.im));
        self.im += &(a.re.times(&b.im) + &a.im.times(&b.re));
    }

    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        let mut sum = Self::zero();
        a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    /// y ← y + self·x
    #[inline]
    pub fn add_multiple_to(&self, y: &mut [Self], x: &[Self]) {
        vectorized(
            #[inline(always)]
            || {
                for (y, x) in y.iter_mut().zip(x) {
                    y.add_product(self, x);
                }
            },
        );
    }

    pub fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::one(), |power, _| &power * self)
    }

    /// The number in another precision.
    pub fn to<U: Real>(&self, bits: usize) -> Complex<U> {
        Complex { re: self.re.converted(bits), im: self.im.converted(bits) }
    }
}

pub(crate) fn convert<T: Real, U: Real>(point: &[Complex<T>], bits: usize) -> Point<U> {
    point.iter().map(|z| z.to(bits)).collect()
}

/// The weighted distance in each coordinate that both points have.
pub(crate) fn separation<T: Real>(a: &[Complex<T>], b: &[Complex<T>]) -> impl Iterator<Item = f64> {
    a.iter().zip(b).map(|(a, b)| (a - b).size() / a.weight())
}

/// A random fraction in [−1, 1]: short, yet special less than once in a thousand runs.
pub(crate) fn short_fraction(generator: &mut Generator) -> RBig {
    const GRAIN: i32 = 4096;
    RBig::from(generator.random_range(-GRAIN..=GRAIN)) / RBig::from(GRAIN)
}

/// A standard normal number.
pub(crate) fn gaussian(generator: &mut Generator) -> f64 {
    let radius = (-2.0 * (1.0 - generator.random::<f64>()).ln()).sqrt();
    radius * generator.random_range(0.0..TAU).cos()
}

impl<T: Real> Add for &Complex<T> {
    type Output = Complex<T>;

    #[inline]
    fn add(self, other: Self) -> Complex<T> {
        Complex { re: self.re.clone() + &other.re, im: self.im.clone() + &other.im }
    }
}

impl<T: Real> Sub for &Complex<T> {
    type Output = Complex<T>;

    #[inline]
    fn sub(self, other: Self) -> Complex<T> {
        Complex { re: self.re.clone() - &other.re, im: self.im.clone() - &other.im }
    }
}

impl<T: Real> Mul for &Complex<T> {
    type Output = Complex<T>;

    #[inline(always)]
    fn mul(self, other: Self) -> Complex<T> {
        let re = self.re.times(&other.re) - &self.im.times(&other.im);
        Complex { re, im: self.re.times(&other.im) + &self.im.times(&other.re) }
    }
}
