//! The public rational number, and decimal rounding and printing.

use std::fmt;
use std::str::FromStr;

use dashu_base::{DivRem, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::run::{Error, Result};

/// A decimal exponent beyond this would make a number of many megabytes from a few characters.
const MAX_EXPONENT: isize = 100_000;

/// The digits that tell any two doubles apart.
const DOUBLE_DIGITS: usize = 17;

/// An exact rational number of any size.
///
/// ```
/// use realradical::Rational;
/// assert_eq!("1.25e-2".parse::<Rational>()?, "1/80".parse()?);
/// assert_eq!(Rational::from_f64(0.1)?.to_string(), "1/10");
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) RBig);

impl Rational {
    /// The shortest decimal that rounds to `x`. Fails on NaN and infinity.
    pub fn from_f64(x: f64) -> Result<Self> {
        if x.is_finite() {
            format!("{x:e}").parse()
        } else {
            Err(Error::invalid(format!("{x} is not a finite number")))
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// The number as a decimal of at most `digits` significant digits, such as `-1.25e-7`.
    pub fn to_decimal(&self, digits: usize) -> String {
        decimal(&self.0, digits)
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        Self(n.into())
    }
}

/// Prints `n` or `n/d`.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads an integer, a decimal with an optional exponent, or a quotient of two such.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = match text.split_once('/') {
            None => read_decimal(text),
            Some((above, below)) => {
                read_decimal(above).zip(read_decimal(below).filter(|d| !d.is_zero())).map(|(n, d)| n / d)
            }
        };
        value.map(Self).ok_or_else(|| {
            Error::invalid(format!(
                "`{}` is not a rational number",
                text.chars().take(40).collect::<String>()
            ))
        })
    }
}

fn read_decimal(text: &str) -> Option<RBig> {
    let text = text.trim();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse().ok().filter(|e| (-MAX_EXPONENT..=MAX_EXPONENT).contains(e))?;
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let integer: IBig = digits.bytes().all(|b| b.is_ascii_digit()).then(|| digits.parse().ok())??;
    let value = RBig::from(integer) * power_of_ten(exponent - fraction.len() as isize);
    Some(if mantissa.starts_with('-') { -value } else { value })
}

fn power_of_ten(exponent: isize) -> RBig {
    let power = UBig::from(10u8).pow(exponent.unsigned_abs());
    if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() }
}

/// The m and e for which m·10ᵉ is a nonzero `x` rounded to `digits` significant digits.
///
/// It divides integers, since a product of fractions would take a gcd of numbers that may be huge.
fn significand(x: &RBig, digits: usize) -> (IBig, isize) {
    let digits = digits.clamp(1, MAX_EXPONENT as usize);
    let ten_to = |exponent: isize| UBig::from(10u8).pow(exponent.max(0) as usize);
    let least = ten_to(digits as isize - 1);
    let mut exponent =
        (f64::from(x.log2_est()) * std::f64::consts::LOG10_2).floor() as isize + 1 - digits as isize;
    loop {
        let divisor = x.denominator() * ten_to(exponent);
        let (quotient, remainder) = (x.numerator().unsigned_abs() * ten_to(-exponent)).div_rem(&divisor);
        if quotient < least {
            exponent -= 1;
        } else if quotient >= &least * 10u8 {
            exponent += 1;
        } else {
            return (IBig::from_parts(x.sign(), quotient + u8::from(remainder << 1 >= divisor)), exponent);
        }
    }
}

/// The nearest decimal of `digits` significant digits.
pub(crate) fn round_to_digits(x: &RBig, digits: usize) -> RBig {
    if x.is_zero() {
        return RBig::ZERO;
    }
    let (m, exponent) = significand(x, digits);
    RBig::from(m) * power_of_ten(exponent)
}

/// [`round_to_digits`] for a result that may be read as a double. The nearest decimal of 17 digits can lie on the
/// other side of a tie between two doubles. It then gets more digits, until it rounds as `x` does in both ways.
pub(crate) fn round_for_doubles(x: &RBig, digits: usize) -> RBig {
    let (nearest, double) = (round_to_digits(x, digits), x.to_f64().value());
    let (mut rounded, mut kept) = (nearest.clone(), digits);
    while digits >= DOUBLE_DIGITS
        && (rounded.to_f64().value() != double
            || kept > digits && round_to_digits(&rounded, digits) != nearest)
    {
        kept += kept / 4;
        if kept > MAX_EXPONENT as usize {
            return x.clone();
        }
        rounded = round_to_digits(x, kept);
    }
    rounded
}

/// `x` to `digits` significant digits, with a decimal point and without trailing zeros. It is valid JSON.
pub(crate) fn decimal(x: &RBig, digits: usize) -> String {
    if x.is_zero() {
        return "0.0".into();
    }
    let (m, exponent) = significand(x, digits);
    let sign = if m < IBig::ZERO { "-" } else { "" };
    let figures = m.unsigned_abs().to_string();
    let point = figures.len() as isize + exponent;
    let join = |whole: &str, fraction: &str| {
        let fraction = fraction.trim_end_matches('0');
        format!("{sign}{whole}.{}", if fraction.is_empty() { "0" } else { fraction })
    };
    match point {
        -3..=0 => join("0", &("0".repeat(point.unsigned_abs()) + &figures)),
        1..=16 if exponent <= 0 => join(&figures[..point as usize], &figures[point as usize..]),
        _ => format!("{}e{}", join(&figures[..1], &figures[1..]), point - 1),
    }
}

pub(crate) fn power_of_two(exponent: isize) -> RBig {
    let power = UBig::ONE << exponent.unsigned_abs();
    if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_rounded_and_read_back() {
        for (exact, digits, printed) in [
            ("2/3", 5, "0.66667"),
            ("-1/800", 17, "-0.00125"),
            ("1e-7", 3, "1.0e-7"),
            ("9.9996", 4, "10.0"),
            ("123456", 2, "1.2e5"),
            ("-1/8", 2, "-0.13"),
            ("1e-5000", 3, "1.0e-5000"),
            ("999999999999e4000", 12, "9.99999999999e4011"),
            ("42", 17, "42.0"),
        ] {
            let x: Rational = exact.parse().unwrap();
            assert_eq!(x.to_decimal(digits), printed);
            assert_eq!(printed.parse::<Rational>().unwrap().0, round_to_digits(&x.0, digits));
        }
    }

    #[test]
    fn a_rounded_root_keeps_its_double_and_its_digits() {
        for n in 2..200u32 {
            let root = RBig::from(dashu_base::SquareRoot::sqrt(&(UBig::from(n) << 400))) * power_of_two(-200);
            let rounded = round_for_doubles(&root, 17);
            assert_eq!(Rational(rounded.clone()).to_f64(), f64::from(n).sqrt());
            assert_eq!(decimal(&rounded, 17), decimal(&root, 17));
        }
    }

    #[test]
    fn malformed_numbers_are_refused() {
        for text in ["", ".", "1/0", "1e", "--1", "1_0", "0x10", "1e999999999", "1/2/3", "NaN"] {
            assert!(text.parse::<Rational>().is_err(), "{text}");
        }
    }
}
