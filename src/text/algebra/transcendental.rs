//! π, and exponentials and logarithms of numbers. They are not algebraic, so each is rounded to a decimal.

use dashu_base::{Abs, BitTest, EstimatedLog2};
use dashu_ratio::RBig;

use super::fraction::{Expander, Fraction};
use super::meter::{constant, over_limit, to_poly};
use crate::numeric::{power_of_two, round_to_digits};
use crate::poly::Relation;
use crate::run::{Error, Result, cost};

/// The significant digits of each value. Those beyond a double's serve a function of another's value.
const DIGITS: usize = 25;

pub(in crate::text) const ROUNDED: &str = "pi, exp and log are not algebraic: each value is rounded to 25 digits, and the answer is for those decimals";

/// The digits of each step of a series.
const WORKING_DIGITS: usize = 50;

/// At an argument of 1/3 or less, this many terms give the working digits.
const TERMS: usize = 55;

/// The largest argument of `exp`. Its value has about 4000 digits.
const MAX_EXPONENT: usize = 10_000;

fn short(x: RBig) -> RBig {
    round_to_digits(&x, WORKING_DIGITS)
}

/// Σ x·ratioᵏ/(2k + 1), which is artanh x for the ratio x², and arctan x for −x².
fn odd_series(x: RBig, ratio: RBig) -> RBig {
    let step = |sum: RBig, k: usize| short(sum * &ratio + RBig::ONE / RBig::from(2 * k + 1));
    x * (0..TERMS).rev().fold(RBig::ZERO, step)
}

/// log x = 2·artanh((x − 1)/(x + 1)), for x from 1/2 to 2.
fn log_near_one(x: &RBig) -> RBig {
    let y = short((x - RBig::ONE) / (x + RBig::ONE));
    odd_series(y.clone(), short(y.sqr())) * RBig::from(2)
}

impl Expander<'_> {
    fn rounded(&self, value: impl FnOnce() -> RBig) -> Result<Fraction> {
        self.meter.spend(cost::fractions(6 * TERMS, 8 * WORKING_DIGITS))?;
        Ok(constant(round_to_digits(&value(), DIGITS)).into())
    }

    /// A multiple of π, by Machin's formula π = 16·arctan(1/5) − 4·arctan(1/239).
    pub fn pi(&self, factor: RBig) -> Result<Fraction> {
        let arctangent = |n: i32| odd_series(RBig::ONE / RBig::from(n), RBig::NEG_ONE / RBig::from(n * n));
        self.rounded(|| factor * (RBig::from(16) * arctangent(5) - RBig::from(4) * arctangent(239)))
    }

    pub fn exponential(&mut self, argument: &Fraction) -> Result<Fraction> {
        let x = short(self.approximate(argument)?);
        if x.clone().abs() > RBig::from(MAX_EXPONENT) {
            return Err(over_limit("the argument of exp", MAX_EXPONENT));
        }
        let halvings = x.clone().abs().ceil().bit_len() + 2;
        let small = x * power_of_two(-(halvings as isize));
        let step = |sum: RBig, k: usize| short(sum * &small / RBig::from(k) + RBig::ONE);
        self.rounded(|| (0..halvings).fold((1..TERMS).rev().fold(RBig::ONE, step), |y, _| short(y.sqr())))
    }

    pub fn logarithm(&mut self, argument: &Fraction) -> Result<Fraction> {
        let x = self.approximate(argument)?;
        if x <= RBig::ZERO {
            return Err(Error::invalid("the logarithm of a number that is not positive is not real"));
        }
        let exponent = x.log2_est().round() as isize;
        self.rounded(|| {
            log_near_one(&(x * power_of_two(-exponent))) + log_near_one(&RBig::from(2)) * RBig::from(exponent)
        })
    }

    /// A number, or a fraction very near it if it has roots.
    fn approximate(&mut self, number: &Fraction) -> Result<RBig> {
        if !self.is_number(number) {
            return Err(Error::invalid(
                "this function of an unknown is not algebraic: give its value a name",
            ));
        }
        if let Some(rational) = number.as_rational() {
            return Ok(rational);
        }
        let zero = self.clear(number.clone(), Relation::Zero)?;
        if self.sign(&zero)?.is_eq() {
            return Ok(RBig::ZERO);
        }
        let [above, below] = [to_poly(number.above.clone()), to_poly(self.expand(&number.below)?)];
        // The terms may cancel, and a number near 1 has a small logarithm. So the digits that matter are those of x − 1.
        let (mut bits, mut previous) = (8 * WORKING_DIGITS, None);
        loop {
            let mut point = vec![RBig::ZERO; self.constants.first];
            point.extend(self.meter.allow(|control| self.constants.values(bits, control))?);
            self.meter.spend(cost::fractions(above.len() + below.len(), bits))?;
            let divisor = below.evaluate(&point);
            let x = (!divisor.is_zero()).then(|| above.evaluate(&point) / divisor);
            let digits = x.as_ref().map(|x| (short(x.clone()), short(x - RBig::ONE)));
            match x {
                Some(x) if digits == previous => return Ok(x),
                _ => (bits, previous) = (2 * bits, digits),
            }
        }
    }
}
