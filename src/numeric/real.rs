//! Floating-point scalars of each precision, behind one trait.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use dashu_ratio::RBig;

/// A real number in floating point.
///
/// Only [`BigFloat`](super::BigFloat) heeds a `bits` argument, and its operations keep the larger precision of their
/// operands. So convert the data at the working precision, and let constants follow.
pub(crate) trait Real:
    Clone
    + Debug
    + PartialOrd
    + Send
    + Sync
    + 'static
    + super::kernels::Kernels
    + Neg<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    /// The precision that this type has when `bits` are asked for.
    fn precision(bits: usize) -> usize;
    fn from_f64(x: f64, bits: usize) -> Self;
    fn from_rational(x: &RBig, bits: usize) -> Self;
    fn to_f64(&self) -> f64;
    /// The exact value; `None` for an infinity or NaN.
    fn to_rational(&self) -> Option<RBig>;
    /// The square root; of a negative number, zero.
    fn sqrt(&self) -> Self;
    fn abs(&self) -> Self;
    fn is_zero(&self) -> bool;
    fn times(&self, other: &Self) -> Self;
    /// The quotient. Division by zero gives an unspecified value and never panics.
    fn over(&self, other: &Self) -> Self;

    /// The same number in another type or precision, as a sum of doubles.
    fn converted<U: Real>(&self, bits: usize) -> U {
        let mut part = self.to_f64();
        let (mut rest, mut sum) = (self.clone(), U::from_f64(part, bits));
        for _ in 0..(Self::precision(bits).min(U::precision(bits)) - 2) / 52 {
            rest -= &Self::from_f64(part, bits);
            part = rest.to_f64();
            sum += &U::from_f64(part, bits);
        }
        sum
    }

    fn zero() -> Self {
        Self::from_f64(0.0, 53)
    }

    fn one() -> Self {
        Self::from_f64(1.0, 53)
    }
}

impl Real for f64 {
    fn precision(_: usize) -> usize {
        53
    }
    fn from_f64(x: f64, _: usize) -> Self {
        x
    }
    fn from_rational(x: &RBig, _: usize) -> Self {
        x.to_f64().value()
    }
    fn to_f64(&self) -> f64 {
        *self
    }
    fn to_rational(&self) -> Option<RBig> {
        RBig::try_from(*self).ok()
    }
    fn sqrt(&self) -> Self {
        if *self < 0.0 { 0.0 } else { f64::sqrt(*self) }
    }
    fn abs(&self) -> Self {
        f64::abs(*self)
    }
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
}

/// The exact values of doubles. One that is not finite counts as zero.
pub(crate) fn rationals(point: &[f64]) -> Vec<RBig> {
    point.iter().map(|x| x.to_rational().unwrap_or_default()).collect()
}

/// The operators of [`Real`], from the type's own `plus`, `minus`, `times`, `over` and `negated`.
macro_rules! operators {
    ($type:ty) => {
        operators!($type, Add add plus, Sub sub minus, Mul mul times, Div div over);
        impl AddAssign<&$type> for $type {
            #[inline]
            fn add_assign(&mut self, other: &Self) {
                *self = self.plus(other);
            }
        }
        impl SubAssign<&$type> for $type {
            #[inline]
            fn sub_assign(&mut self, other: &Self) {
                *self = self.minus(other);
            }
        }
        impl Neg for $type {
            type Output = Self;
            fn neg(self) -> Self {
                self.negated()
            }
        }
    };
    ($type:ty, $($operator:ident $method:ident $function:ident),*) => {$(
        impl $operator<&$type> for $type {
            type Output = Self;
            #[inline]
            fn $method(self, other: &Self) -> Self {
                self.$function(other)
            }
        }
    )*};
}

pub(super) use operators;

/// An unevaluated sum of two doubles, good to 104 bits.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[repr(transparent)]
pub(crate) struct DoubleDouble(pub qd::Quad);

// `qd`'s own `+` and `-` lose relative accuracy under cancellation.
impl DoubleDouble {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.add_accurate(other.0))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self(self.0.sub_accurate(other.0))
    }

    #[inline]
    fn negated(self) -> Self {
        Self(-self.0)
    }
}

operators!(DoubleDouble);

impl Real for DoubleDouble {
    fn precision(_: usize) -> usize {
        104
    }
    fn from_f64(x: f64, _: usize) -> Self {
        Self(qd::Quad(x, 0.0))
    }
    fn from_rational(x: &RBig, _: usize) -> Self {
        let high = x.to_f64().value();
        Self(qd::Quad(high, high.to_rational().map_or(0.0, |high| (x - high).to_f64().value())))
    }
    fn to_f64(&self) -> f64 {
        self.0.0
    }
    fn to_rational(&self) -> Option<RBig> {
        Some(self.0.0.to_rational()? + self.0.1.to_rational()?)
    }
    fn sqrt(&self) -> Self {
        if self.0.0 <= 0.0 { Self::zero() } else { Self(self.0.sqrt()) }
    }
    fn abs(&self) -> Self {
        Self(self.0.abs())
    }
    fn is_zero(&self) -> bool {
        self.0.0 == 0.0
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }
    fn over(&self, other: &Self) -> Self {
        Self(self.0 / other.0)
    }
}
