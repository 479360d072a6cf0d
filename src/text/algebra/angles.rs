//! Sines and cosines of sums of angles, by de Moivre's formula.
//!
//! An angle is two variables, its cosine and next to it its sine. Inside an argument, the first of them stands
//! for the angle itself.

use dashu_base::{RemEuclid, Sign, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fraction::{Expander, Fraction};
use super::meter::{Terms, constant, negate, over_limit, variable};
use crate::poly::{MAX_DEGREE, MAX_VARIABLES, Monomial, Poly};
use crate::run::{Error, Result};

/// The variable that stands for π inside an argument. No problem has it.
const PI: usize = MAX_VARIABLES;

/// For a multiple of π over this, that is of 15°, √2 and √3 give the cosine.
const PARTS_OF_PI: i32 = 12;

/// A function of an angle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::text) enum Ratio {
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
}

/// π times a factor, inside an argument.
pub(in crate::text) fn half_turn(factor: RBig) -> Terms {
    constant(factor).into_iter().map(|(_, c)| (Monomial::variable(PI), c)).collect()
}

/// The factor of π, if that is all of an argument.
pub(in crate::text) fn multiple_of_pi(argument: &Fraction) -> Option<RBig> {
    let factor = argument.above.first().map_or(RBig::ZERO, |(_, c)| c.clone());
    (*argument == half_turn(factor.clone()).into()).then_some(factor)
}

/// Whether √2 and √3 give the cosine of this multiple of π.
pub(in crate::text) fn has_square_roots(multiple: &RBig) -> bool {
    (multiple * RBig::from(PARTS_OF_PI)).is_int()
}

/// cos² + sin² − 1
pub(in crate::text) fn circle(cosine: usize) -> Poly {
    let square = |i| (Monomial::power(i, 2), RBig::ONE);
    Poly::sum([square(cosine), square(cosine + 1), (Monomial::one(), RBig::NEG_ONE)])
}

/// A point of the unit circle.
#[derive(Clone)]
struct Rotation {
    cosine: Terms,
    sine: Terms,
}

impl Rotation {
    fn identity() -> Self {
        Self { cosine: constant(RBig::ONE), sine: Terms::new() }
    }
}

impl Expander<'_> {
    pub fn ratio(&mut self, ratio: Ratio, argument: Fraction) -> Result<Fraction> {
        let Rotation { cosine, sine } = self.rotation(argument)?;
        let (above, below) = match ratio {
            Ratio::Sine => return Ok(sine.into()),
            Ratio::Cosine => return Ok(cosine.into()),
            Ratio::Tangent => (sine, cosine),
            Ratio::Cotangent => (cosine, sine),
            Ratio::Secant => (constant(RBig::ONE), cosine),
            Ratio::Cosecant => (constant(RBig::ONE), sine),
        };
        let inverse = self.invert(&below.into())?;
        self.multiply(&above.into(), &inverse)
    }

    fn rotation(&mut self, argument: Fraction) -> Result<Rotation> {
        let not_linear = || {
            Error::invalid(
                "the argument is not a sum of angles with whole multiples: give a product its own name, \
                 and for t/2 take the half as the angle",
            )
        };
        let Fraction { above, below } = self.cancel(argument)?;
        let mut total = Rotation::identity();
        for (m, c) in above {
            let part = match m.powers().next() {
                _ if m.degree() > 1 || !below.is_one() => return Err(not_linear()),
                Some((PI, _)) => self.constant_rotation(c)?,
                Some((i, _)) if i < self.constants.first && c.is_int() => {
                    self.multiple(Rotation { cosine: variable(i), sine: variable(i + 1) }, c.numerator())?
                }
                Some(_) => return Err(not_linear()),
                None => {
                    return Err(Error::invalid(
                        "the sine of a number of radians is not algebraic: write a decimal for it, or an angle \
                         such as pi/6 or 30°",
                    ));
                }
            };
            total = self.compose(&total, &part)?;
        }
        Ok(total)
    }

    /// The rotation by a multiple of π. That by k·π/12 is k times that by π/3 − π/4.
    fn constant_rotation(&mut self, multiple: RBig) -> Result<Rotation> {
        if !has_square_roots(&multiple) {
            let [cosine, sine] = self.on_the_circle(&multiple)?;
            return Ok(Rotation { cosine, sine });
        }
        let (parts, half) = (multiple * RBig::from(PARTS_OF_PI), RBig::ONE / RBig::from(2));
        let mut half_root = |n: i32| {
            Ok::<_, Error>(self.raise(&constant(RBig::from(n) / RBig::from(4)).into(), &half)?.above)
        };
        let (root_two, root_three) = (half_root(2)?, half_root(3)?);
        let eighth = Rotation { cosine: root_two.clone(), sine: root_two };
        let sixth = Rotation { cosine: constant(half), sine: root_three };
        let parts = IBig::from(parts.numerator().rem_euclid(IBig::from(2 * PARTS_OF_PI)));
        let (forth, back) = (self.multiple(sixth, &parts)?, self.multiple(eighth, &-parts)?);
        self.compose(&forth, &back)
    }

    fn multiple(&mut self, mut base: Rotation, times: &IBig) -> Result<Rotation> {
        let count = usize::try_from(times.unsigned_abs()).ok().filter(|&count| count <= MAX_DEGREE);
        let count = count.ok_or_else(|| over_limit("the degree", MAX_DEGREE))?;
        if times.sign() == Sign::Negative {
            negate(&mut base.sine);
        }
        let mut total = Rotation::identity();
        for bit in (0..usize::BITS - count.leading_zeros()).rev() {
            total = self.compose(&total, &total)?;
            if count >> bit & 1 == 1 {
                total = self.compose(&total, &base)?;
            }
        }
        Ok(total)
    }

    fn compose(&mut self, a: &Rotation, b: &Rotation) -> Result<Rotation> {
        let mut sines = self.product(&a.sine, &b.sine)?;
        negate(&mut sines);
        let cosines = self.product(&a.cosine, &b.cosine)?;
        let cosine = self.meter.add([cosines, sines])?;
        let (first, second) = (self.product(&a.sine, &b.cosine)?, self.product(&a.cosine, &b.sine)?);
        Ok(Rotation { cosine, sine: self.meter.add([first, second])? })
    }
}
