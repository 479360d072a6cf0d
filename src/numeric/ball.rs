//! Fixed-point intervals, which bound the value of a polynomial at an algebraic point.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::exact::{Integers, Ring};
use crate::run::cost;

/// The numbers within `radius` of `centre`, both in the unit of their ring.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub centre: IBig,
    pub radius: UBig,
}

impl Ball {
    /// The sign, unless the ball holds zero.
    pub fn sign(&self) -> Option<Sign> {
        ((&self.centre).unsigned_abs() > self.radius).then(|| self.centre.sign())
    }

    /// The bits of relative accuracy.
    pub fn accuracy(&self) -> usize {
        self.centre.bit_len().saturating_sub(self.radius.bit_len() + 1)
    }
}

/// Balls in the unit 2⁻ᵇⁱᵗˢ. Each result holds every value that its operands allow.
pub(crate) struct Balls {
    pub bits: usize,
}

impl Balls {
    pub fn of_rational(&self, x: &RBig) -> Ball {
        Ball { centre: (x.numerator() << self.bits) / x.denominator(), radius: u8::from(!x.is_int()).into() }
    }

    pub fn centre(&self, a: &Ball) -> RBig {
        RBig::from_parts(a.centre.clone(), UBig::ONE << self.bits)
    }

    /// The value of an integer polynomial, over the power of two that brings its coefficients below 1; and that
    /// exponent. Their bits past the unit are not read.
    pub fn scaled_value(&self, f: &[IBig], t: &Ball) -> (Ball, usize) {
        let exponent = f.iter().map(IBig::bit_len).max().unwrap_or(0);
        let coefficient = |c: &IBig| match exponent.checked_sub(self.bits) {
            Some(shift @ 1..) => Ball { centre: c >> shift, radius: u8::from(!c.is_zero()).into() },
            _ => Ball { centre: c << (self.bits - exponent), radius: UBig::ZERO },
        };
        (
            f.iter().rev().fold(self.zero(), |value, c| self.add(&self.mul(&value, t), &coefficient(c))),
            exponent,
        )
    }

    /// a · factor · 2ᵉ
    pub fn scale(&self, a: &Ball, factor: &RBig, exponent: isize) -> Ball {
        let (up, down) = (exponent.max(0) as usize, (-exponent).max(0) as usize);
        let (above, below) = (factor.numerator() << up, factor.denominator() << down);
        let rounding = if self.is_zero(a) { 0u8 } else { 2 };
        Ball {
            centre: &a.centre * &above / &below,
            radius: &a.radius * above.unsigned_abs() / below + rounding,
        }
    }

    /// `None` if the divisor holds zero.
    pub fn div(&self, a: &Ball, b: &Ball) -> Option<Ball> {
        b.sign()?;
        if self.is_zero(a) {
            return Some(self.zero());
        }
        let centre = (&a.centre << self.bits) / &b.centre;
        let spread = (&a.radius << self.bits) + ((&centre).unsigned_abs() + 1u8) * &b.radius;
        Some(Ball { centre, radius: spread / ((&b.centre).unsigned_abs() - &b.radius) + 2u8 })
    }
}

impl Ring for Balls {
    type Element = Ball;

    fn zero(&self) -> Ball {
        self.integer(0)
    }
    fn integer(&self, n: i64) -> Ball {
        Ball { centre: IBig::from(n) << self.bits, radius: UBig::ZERO }
    }
    fn is_zero(&self, a: &Ball) -> bool {
        a.centre.is_zero() && a.radius.is_zero()
    }
    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        Ball { centre: &a.centre + &b.centre, radius: &a.radius + &b.radius }
    }
    fn sub(&self, a: &Ball, b: &Ball) -> Ball {
        Ball { centre: &a.centre - &b.centre, radius: &a.radius + &b.radius }
    }
    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        let spread =
            (&a.centre).unsigned_abs() * &b.radius + ((&b.centre).unsigned_abs() + &b.radius) * &a.radius;
        Ball { centre: (&a.centre * &b.centre) >> self.bits, radius: (spread >> self.bits) + 2u8 }
    }
    fn cost(&self, a: &Ball, b: &Ball) -> usize {
        cost::terms(3) + Integers.cost(&a.centre, &b.centre)
    }
}
