//! The one type of constraint: a polynomial, and the signs that it may take.

use std::ops::{BitAnd, BitOr, Mul, Neg, Not};

use dashu_base::Sign;
use dashu_ratio::RBig;

use super::Poly;
use crate::run::input_by;

/// A subset of {−, 0, +}.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0b000);
    pub const NEGATIVE: Self = Self(0b100);
    pub const ZERO: Self = Self(0b010);
    pub const POSITIVE: Self = Self(0b001);
    pub const NONNEGATIVE: Self = Self(0b011);
    pub const NONPOSITIVE: Self = Self(0b110);
    pub const NONZERO: Self = Self(0b101);
    pub const ANY: Self = Self(0b111);

    pub fn of(x: &RBig) -> Self {
        (!x.is_zero()).then(|| x.sign()).into()
    }

    /// Whether every one of the other signs is among these.
    pub fn allow(self, other: Self) -> bool {
        self & other == other
    }

    /// Whether these are the signs of `>` or `<`.
    pub fn is_strict(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    /// Whether these are the signs of `>=` or `<=`.
    pub fn is_weak(self) -> bool {
        self == Self::NONNEGATIVE || self == Self::NONPOSITIVE
    }
}

/// `None` stands for zero.
impl From<Option<Sign>> for Signs {
    fn from(sign: Option<Sign>) -> Self {
        sign.map_or(Self::ZERO, |sign| if sign == Sign::Positive { Self::POSITIVE } else { Self::NEGATIVE })
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The other signs.
impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}

impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }
}

/// The signs that a product can have.
impl Mul for Signs {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let images = [(Self::POSITIVE, other), (Self::ZERO, Self::ZERO), (Self::NEGATIVE, -other)];
        let possible = images.into_iter().filter(|&(sign, _)| self.allow(sign));
        possible.map(|(_, image)| image).fold(Self::NONE, BitOr::bitor)
    }
}

/// The claim that a polynomial has one of some signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub polynomial: Poly,
    pub signs: Signs,
}

input_by!(Condition, |condition| (&condition.polynomial, u32::from(condition.signs.0)));

impl Condition {
    /// The multiple of a polynomial that every condition on it has.
    pub fn normal(p: &Poly) -> Poly {
        Self::new(p, Signs::ANY).polynomial
    }

    pub fn nonnegative(polynomial: Poly) -> Self {
        Self { polynomial, signs: Signs::NONNEGATIVE }
    }

    pub fn nonzero(polynomial: Poly) -> Self {
        Self { polynomial, signs: Signs::NONZERO }
    }

    /// The condition in normal form: its polynomial has coprime integer coefficients, the first of them positive.
    pub fn new(p: &Poly, signs: Signs) -> Self {
        let polynomial = p.primitive().to_rational();
        match p.lead() {
            Some((_, c)) if c.sign() == Sign::Negative => Self { polynomial: -&polynomial, signs: -signs },
            _ => Self { polynomial, signs },
        }
    }

    /// The same condition, with `<` and `<=` turned into `>` and `>=`.
    pub fn upright(self) -> Self {
        let is_downward = self.signs & Signs::NONZERO == Signs::NEGATIVE;
        if is_downward { Self { polynomial: -&self.polynomial, signs: -self.signs } } else { self }
    }

    pub fn is_inequality(&self) -> bool {
        self.signs.is_weak() || self.signs.is_strict()
    }

    pub fn excludes_zero(&self) -> bool {
        !self.signs.allow(Signs::ZERO)
    }

    pub fn holds_at(&self, point: &[RBig]) -> bool {
        self.signs.allow(Signs::of(&self.polynomial.evaluate(point)))
    }

    /// The variable, if the condition compares one with a number.
    pub fn bounded_variable(&self) -> Option<usize> {
        let (lead, rest) = self.polynomial.terms().split_first()?;
        (lead.0.degree() == 1 && rest.iter().all(|(m, _)| m.is_one())).then(|| lead.0.width() - 1)
    }

    /// The polynomial of an inequality, with the sign that makes it nonnegative.
    pub fn oriented(&self) -> Poly {
        if self.signs.allow(Signs::NEGATIVE) { -&self.polynomial } else { self.polynomial.clone() }
    }
}
