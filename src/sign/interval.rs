//! Intervals of doubles with open and closed ends (Moore, *Interval Analysis*, 1966).
//!
//! Every result holds all the values that its operands allow. The rounding error of each operation is
//! computed exactly, and an end moves outward only if there is one. So zero stays zero, and `>` stays strict.

use crate::poly::Signs;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Approximation, Sign};
use dashu_ratio::RBig;

/// Below this, the rounding error of a product can underflow.
const TINY: f64 = 1e-280;

/// How far a root from `powf` is moved outward: far more than that function's error.
const ROOT_SLACK: f64 = 1e-12;

/// The claim x < value, or x ≤ value if it is closed. The derived order puts the stronger claim first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Bound {
    value: f64,
    closed: bool,
}

impl Bound {
    const NONE: Self = Self::open(f64::INFINITY);

    const fn open(value: f64) -> Self {
        Self { value, closed: false }
    }

    /// The bound for a rounded value, from the sign of what the exact one has more.
    fn rounded(value: f64, excess: f64, closed: bool) -> Self {
        match excess.partial_cmp(&0.0) {
            _ if value.is_infinite() => Self::open(value.max(f64::MIN)),
            Some(Ordering::Equal) => Self { value, closed },
            Some(Ordering::Less) => Self::open(value),
            _ => Self::open(value.next_up()),
        }
    }

    fn plus(self, other: Self) -> Self {
        let sum = self.value + other.value;
        let part = sum - self.value;
        Self::rounded(sum, (self.value - (sum - part)) + (other.value - part), self.closed && other.closed)
    }

    /// An upper bound on the product of the two ends.
    fn times(self, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        if a == 0.0 || b == 0.0 {
            return Self { value: 0.0, closed: a == 0.0 && self.closed || b == 0.0 && other.closed };
        }
        let product = a * b;
        if product.abs() < TINY {
            return Self::open(if (a > 0.0) == (b > 0.0) { 2.0 * TINY } else { 0.0 });
        }
        Self::rounded(product, a.mul_add(b, -product), self.closed && other.closed)
    }

    /// An upper bound on the reciprocal of a nonzero end.
    fn reciprocal(self) -> Self {
        let (a, inverse) = (self.value, self.value.recip());
        if inverse.abs() < TINY {
            return Self::open(if a > 0.0 { 2.0 * TINY } else { 0.0 });
        }
        Self::rounded(inverse, -inverse.mul_add(a, -1.0) * a.signum(), self.closed)
    }

    fn mirrored(self) -> Self {
        Self { value: -self.value, ..self }
    }

    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

/// An interval, perhaps without the point 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    /// The bound on −x.
    below: Bound,
    /// The bound on x.
    above: Bound,
    has_zero: bool,
}

impl Interval {
    pub const ALL: Self = Self { below: Bound::NONE, above: Bound::NONE, has_zero: true };

    fn new(mut below: Bound, mut above: Bound, may_vanish: bool) -> Self {
        let zero = Bound { value: 0.0, closed: true };
        let has_zero = may_vanish && below >= zero && above >= zero;
        if !may_vanish {
            below.closed &= below.value != 0.0;
            above.closed &= above.value != 0.0;
        }
        Self { below, above, has_zero }
    }

    pub fn point(x: f64) -> Self {
        Self::new(Bound { value: -x, closed: true }, Bound { value: x, closed: true }, true)
    }

    pub fn around(x: &RBig) -> Self {
        match x.to_f64() {
            Approximation::Exact(value) => Self::point(value),
            Approximation::Inexact(value, _) => {
                let range = Self::new(Bound::open(-value.next_down()), Bound::open(value.next_up()), false);
                range.with_signs(if x.sign() == Sign::Positive { Signs::POSITIVE } else { Signs::NEGATIVE })
            }
        }
    }

    pub fn low(self) -> f64 {
        -self.below.value
    }

    pub fn high(self) -> f64 {
        self.above.value
    }

    pub fn width(self) -> f64 {
        self.high() - self.low()
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.high().max(-self.low())
    }

    pub fn is_empty(self) -> bool {
        self.low() > self.high() || self.low() == self.high() && !(self.below.closed && self.above.closed)
    }

    pub fn signs(self) -> Signs {
        let mut signs = if self.has_zero { Signs::ZERO } else { Signs::NONE };
        if self.high() > 0.0 {
            signs = signs | Signs::POSITIVE;
        }
        if self.low() < 0.0 {
            signs = signs | Signs::NEGATIVE;
        }
        if self.is_empty() { Signs::NONE } else { signs }
    }

    /// The part that has one of these signs.
    pub fn with_signs(self, signs: Signs) -> Self {
        let bound = |sign| if signs.allow(sign) { Bound::NONE } else { Bound { value: 0.0, closed: true } };
        self.meet(Self::new(bound(Signs::NEGATIVE), bound(Signs::POSITIVE), signs.allow(Signs::ZERO)))
    }

    pub fn meet(self, other: Self) -> Self {
        Self::new(self.below.min(other.below), self.above.min(other.above), self.has_zero && other.has_zero)
    }

    fn hull(self, other: Self) -> Self {
        if self.is_empty() {
            other
        } else if other.is_empty() {
            self
        } else {
            Self::new(
                self.below.max(other.below),
                self.above.max(other.above),
                self.has_zero || other.has_zero,
            )
        }
    }

    /// A bounded interval with its ends and all between them.
    pub fn closure(self) -> Self {
        Self::new(Bound { closed: true, ..self.below }, Bound { closed: true, ..self.above }, true)
    }

    /// The parts up to a number and past it.
    pub fn split(self, at: f64) -> [Self; 2] {
        let left = Self::new(Bound::NONE, Bound { value: at, closed: true }, true);
        [self.meet(left), self.meet(Self::new(Bound::open(-at), Bound::NONE, true))]
    }

    /// The image under a function that is even or odd, from its images of nonnegative intervals.
    fn by_symmetry(self, even: bool, image: impl Fn(Self) -> Self) -> Self {
        let of = |part: Self| if part.is_empty() { part } else { image(part) };
        let mirrored = of((-self).with_signs(Signs::POSITIVE));
        of(self.with_signs(Signs::NONNEGATIVE)).hull(if even { mirrored } else { -mirrored })
    }

    pub fn pow(self, exponent: u32) -> Self {
        let raise = |base: Self| {
            (0..exponent.ilog2()).rev().fold(base, |power, bit| {
                if exponent >> bit & 1 == 1 { power * power * base } else { power * power }
            })
        };
        if exponent == 1 || self.low() >= 0.0 {
            raise(self)
        } else {
            self.by_symmetry(exponent.is_multiple_of(2), raise)
        }
    }

    /// The part whose power can lie in an interval.
    pub fn with_power(self, exponent: u32, power: Self) -> Self {
        if exponent == 1 {
            return self.meet(power);
        }
        let roots = |power: Self| {
            let power = power.with_signs(Signs::NONNEGATIVE);
            if power.is_empty() { power } else { power.root(exponent) }
        };
        let negative = -roots(if exponent.is_multiple_of(2) { power } else { -power });
        self.meet(roots(power)).hull(self.meet(negative))
    }

    /// The roots of a nonnegative interval. Each end is guessed, and then checked by raising it.
    fn root(self, exponent: u32) -> Self {
        let end = |bound: Bound, outward: f64| {
            let value = bound.value.abs();
            let guess = value.powf(f64::from(exponent).recip());
            if value.is_infinite() || Self::point(guess).pow(exponent) == Self::point(value) {
                return Some(Bound { value: outward * guess, ..bound });
            }
            let moved = guess * (1.0 + outward * ROOT_SLACK);
            let power = Self::point(moved).pow(exponent);
            let holds = if outward > 0.0 { power.low() > value } else { power.high() < value };
            holds.then_some(Bound::open(outward * moved))
        };
        let below = end(self.below, -1.0).unwrap_or(Bound::open(0.0));
        Self::new(below, end(self.above, 1.0).unwrap_or(Bound::NONE), self.has_zero)
    }

    /// The part whose product with a cofactor can lie in an interval.
    pub fn with_product(self, cofactor: Self, product: Self) -> Self {
        if cofactor.has_zero && product.has_zero {
            return self;
        }
        let over = |product: Self, divisor: Self| {
            if divisor.is_empty() { divisor } else { self.meet(product * divisor.reciprocal()) }
        };
        let positive = over(product, cofactor.with_signs(Signs::POSITIVE));
        positive.hull(over(-product, (-cofactor).with_signs(Signs::POSITIVE)))
    }

    /// The reciprocals of a positive interval.
    fn reciprocal(self) -> Self {
        let above = if self.low() == 0.0 { Bound::NONE } else { self.below.mirrored().reciprocal() };
        Self::new(self.above.mirrored().reciprocal(), above, false)
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { below: self.above, above: self.below, ..self }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.below.plus(other.below), self.above.plus(other.above), true)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let may_vanish = self.has_zero || other.has_zero;
        if self.low() >= 0.0 && other.low() >= 0.0 {
            return Self::new(
                self.below.times(other.below.mirrored()),
                self.above.times(other.above),
                may_vanish,
            );
        }
        let largest = |a: Self, b: Self| {
            let outer = a.above.times(b.above).max(a.below.times(b.below));
            outer.max(a.above.times(b.below.mirrored())).max(a.below.mirrored().times(b.above))
        };
        Self::new(largest(-self, other), largest(self, other), may_vanish)
    }
}

#[cfg(test)]
impl Interval {
    pub fn contains(self, x: &RBig) -> bool {
        let meets = |bound: Bound, x: &RBig| match RBig::try_from(bound.value) {
            Ok(value) => *x < value || bound.closed && *x == value,
            Err(_) => bound.value > 0.0,
        };
        meets(self.above, x) && meets(self.below, &-x) && (self.has_zero || !x.is_zero())
    }
}
