//! Circular arithmetic: complex numbers with a bound on their error, in any precision.
//!
//! Gargantini and Henrici, *Circular arithmetic and the determination of polynomial zeros*, 1972.

use dashu_base::Sign;
use dashu_ratio::RBig;

use super::Complex;
use super::dense::vectorized;
use crate::numeric::exact::Ring;
use crate::numeric::{BigFloat, Real, power_of_two};
use crate::run::{DOUBLE_BITS, cost};

/// One complex operation errs by less than 2³ units of the last place, in each of the precisions.
const LOST_BITS: isize = 3;

/// Radii are rounded to nearest, in doubles at worst. This factor makes them upper bounds.
const INFLATION: f64 = 1.0 + 1e-12;

/// Just above √2 − 1, so that the larger part plus this share of the smaller bounds the modulus.
const SHARE: f64 = 0.4143;

/// The real operations in a product and a sum of discs.
const OPERATIONS: usize = 32;

/// The complex numbers within `radius` of `centre`.
#[derive(Clone, Debug)]
pub(crate) struct Disc<T = BigFloat> {
    pub centre: Complex<T>,
    pub radius: T,
}

/// After an overflow each of these tests is false.
impl<T: Real> Disc<T> {
    pub fn excludes_zero(&self) -> bool {
        self.centre.re.abs() > self.radius || self.excludes_reals()
    }

    pub fn excludes_reals(&self) -> bool {
        self.centre.im.abs() > self.radius
    }

    /// The sign of the real part, if it has only one.
    pub fn sign(&self) -> Option<Sign> {
        let sign = if self.centre.re > T::zero() { Sign::Positive } else { Sign::Negative };
        (self.centre.re.abs() > self.radius).then_some(sign)
    }

    /// The disc of half the radius.
    pub fn halved(&self) -> Self {
        Self { centre: self.centre.clone(), radius: self.radius.times(&T::from_f64(0.5, DOUBLE_BITS)) }
    }

    pub fn conjugate(&self) -> Self {
        Self { centre: self.centre.conjugate(), radius: self.radius.clone() }
    }
}

impl Disc {
    /// Whether the centre is right to this many significant bits.
    pub fn is_accurate(&self, bits: usize) -> bool {
        let size = self.centre.re.magnitude().max(self.centre.im.magnitude());
        self.radius.is_zero() || self.radius.magnitude() + (bits as isize) < size
    }

    /// The real part of the centre.
    pub fn real_part(&self) -> RBig {
        self.centre.re.to_rational().unwrap_or_default()
    }

    /// The simplest fraction in the disc, if it is too simple to be there by chance.
    pub fn fraction(&self) -> Option<RBig> {
        /// An interval of width w holds a fraction of denominator q by a chance of about w q².
        const CHANCE: f64 = 1e-4;
        let (centre, radius) = (self.real_part(), self.radius.to_rational()?);
        let simplest = RBig::simplest_in(&centre - &radius, &centre + &radius);
        let chance = f64::from_rational(&(radius * RBig::from(simplest.denominator().sqr())), DOUBLE_BITS);
        (chance <= CHANCE && !self.excludes_reals()).then_some(simplest)
    }
}

/// Discs in one precision. Each result holds every value that its operands allow.
pub(crate) struct Discs<T = BigFloat> {
    pub bits: usize,
    epsilon: T,
    /// ε³, added to each radius. It covers underflow, and keeps subnormal numbers away.
    floor: T,
    inflation: T,
    share: T,
    one: T,
}

impl<T: Real> Discs<T> {
    pub fn new(bits: usize) -> Self {
        let bits = T::precision(bits);
        let epsilon = T::from_rational(&power_of_two(LOST_BITS - bits as isize), DOUBLE_BITS);
        let [inflation, share] = [INFLATION, SHARE].map(|x| T::from_f64(x, DOUBLE_BITS));
        let floor = epsilon.times(&epsilon).times(&epsilon);
        Self { bits, epsilon, floor, inflation, share, one: T::from_f64(1.0, bits) }
    }

    /// A bound on the modulus, too large by a twelfth at most.
    #[inline(always)]
    pub fn size(&self, z: &Complex<T>) -> T {
        let (a, b) = (z.re.abs(), z.im.abs());
        if a < b { b + &a.times(&self.share) } else { a + &b.times(&self.share) }
    }

    /// A bound on the modulus of every number in a disc.
    pub fn bound(&self, a: &Disc<T>) -> T {
        self.upward(self.size(&a.centre) + &a.radius)
    }

    /// An upper bound for a nonnegative number that was computed with rounding.
    #[inline(always)]
    pub fn upward(&self, x: T) -> T {
        x * &self.inflation + &self.floor
    }

    /// The disc about a centre that has just been rounded.
    #[inline]
    fn rounded(&self, centre: Complex<T>, radius: T) -> Disc<T> {
        Disc { radius: self.radius(&centre, radius), centre }
    }

    /// A radius, widened by the rounding of its centre.
    #[inline(always)]
    fn radius(&self, centre: &Complex<T>, radius: T) -> T {
        self.upward(radius + &self.size(centre).times(&self.epsilon))
    }

    /// How far a product of numbers in two discs may lie from the product of the centres.
    #[inline(always)]
    fn spread(&self, a: &Disc<T>, b: &Disc<T>) -> T {
        self.size(&a.centre) * &b.radius + &((self.size(&b.centre) + &b.radius) * &a.radius)
    }

    /// A disc that holds only this number, which must not have more bits than the ring.
    pub fn point(&self, z: &Complex<T>) -> Disc<T> {
        Disc { centre: z.scaled(&self.one), radius: T::zero() }
    }

    /// A disc that holds any number that rounds to x.
    pub fn of_rounded(&self, x: &T) -> Disc<T> {
        self.rounded(Complex { re: x.clone(), im: T::from_f64(0.0, self.bits) }, T::zero())
    }

    pub fn of_rational(&self, x: &RBig) -> Disc<T> {
        if x.is_zero() { self.zero() } else { self.of_rounded(&T::from_rational(x, self.bits)) }
    }

    /// A disc around one of another precision. `None` after an overflow.
    pub fn cast<U: Real>(&self, a: &Disc<U>) -> Option<Disc<T>> {
        let cast = |x: &U| x.to_rational().map(|x| T::from_rational(&x, self.bits));
        Some(self.rounded(Complex { re: cast(&a.centre.re)?, im: cast(&a.centre.im)? }, cast(&a.radius)?))
    }

    /// `None` if the disc may hold zero.
    pub fn inverse(&self, a: &Disc<T>) -> Option<Disc<T>> {
        // For any y, 1/a = y / (1 − δ) with δ = 1 − y a.
        let y = self.point(&a.centre.inverse());
        let δ = self.bound(&self.sub(&self.one(), &self.mul(&y, a)));
        let twice = δ.clone() + &δ;
        (twice < self.one).then(|| Disc { radius: self.upward(self.size(&y.centre) * &twice), ..y })
    }

    pub fn are_apart(&self, a: &Disc<T>, b: &Disc<T>) -> bool {
        self.sub(a, b).excludes_zero()
    }

    pub fn is_inside(&self, inner: &Disc<T>, outer: &Disc<T>) -> bool {
        self.bound(&self.sub(inner, &self.point(&outer.centre))) < outer.radius
    }

    /// The work of this many products and sums. A big float is no cheaper for having few bits.
    pub fn work(&self, count: usize) -> usize {
        cost::floats(count.saturating_mul(OPERATIONS), T::precision(self.bits.max(3 * DOUBLE_BITS)))
    }
}

impl<T: Real> Ring for Discs<T> {
    type Element = Disc<T>;

    fn zero(&self) -> Disc<T> {
        self.point(&Complex::zero())
    }
    fn one(&self) -> Disc<T> {
        self.point(&Complex::one())
    }
    fn integer(&self, n: i64) -> Disc<T> {
        self.of_rational(&n.into())
    }
    fn is_zero(&self, a: &Disc<T>) -> bool {
        a.centre.is_zero() && a.radius.is_zero()
    }
    #[inline]
    fn add(&self, a: &Disc<T>, b: &Disc<T>) -> Disc<T> {
        self.rounded(&a.centre + &b.centre, a.radius.clone() + &b.radius)
    }
    #[inline]
    fn sub(&self, a: &Disc<T>, b: &Disc<T>) -> Disc<T> {
        self.rounded(&a.centre - &b.centre, a.radius.clone() + &b.radius)
    }
    #[inline]
    fn mul(&self, a: &Disc<T>, b: &Disc<T>) -> Disc<T> {
        self.rounded(&a.centre * &b.centre, self.spread(a, b))
    }
    /// The inner loop of Krawczyk's test. Double-doubles need the processor's fused multiply-add to be quick.
    fn add_product(&self, sum: &mut Disc<T>, a: &Disc<T>, b: &Disc<T>) {
        vectorized(
            #[inline(always)]
            || {
                let product = &a.centre * &b.centre;
                let radius = self.radius(&product, self.spread(a, b)) + &sum.radius;
                sum.centre = &sum.centre + &product;
                sum.radius = self.radius(&sum.centre, radius);
            },
        );
    }
    fn cost(&self, _: &Disc<T>, _: &Disc<T>) -> usize {
        self.work(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::DoubleDouble;

    /// The terms of (x − 1/3)⁹ cancel, so that rounding is all that is left of its value.
    fn holds_the_true_value<T: Real>(bits: usize) {
        let (discs, third) = (Discs::<T>::new(bits), RBig::ONE / RBig::from(3));
        let binomials = [1, 9, 36, 84, 126, 126, 84, 36, 9, 1];
        for k in 1..200 {
            let x = &third + RBig::ONE / RBig::from(7 * k * k * k + 2);
            let reciprocal = discs.inverse(&discs.of_rational(&(RBig::ONE / &x))).unwrap();
            let value = binomials.iter().zip(0..).fold(discs.zero(), |value, (&binomial, i)| {
                let mut sum = discs.of_rational(&(RBig::from(binomial) * (-&third).pow(i)));
                discs.add_product(&mut sum, &value, &reciprocal);
                sum
            });
            let error = value.centre.re.to_rational().unwrap() - (x - &third).pow(9);
            let radius = value.radius.to_rational().unwrap();
            assert!(-&radius <= error && error <= radius && radius < power_of_two(16 - bits as isize));
        }
    }

    #[test]
    fn discs_hold_the_true_value_in_each_precision() {
        holds_the_true_value::<f64>(DOUBLE_BITS);
        holds_the_true_value::<DoubleDouble>(104);
        holds_the_true_value::<BigFloat>(1500);
    }
}
