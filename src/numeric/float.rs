//! Binary floats of any precision, whose exponents count whole words.
//!
//! No operation shifts bits, and a short number needs no allocation. That makes them several times as fast as a
//! correctly rounded type. Results are cut to one word more than the precision, so each errs by less than 2⁻ᵇⁱᵗˢ.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, RangeInclusive, Sub, SubAssign};

use dashu_base::{Sign, SquareRoot, UnsignedAbs};
use dashu_int::{DoubleWord, IBig, UBig, Word};
use dashu_ratio::RBig;
use smallvec::{SmallVec, smallvec};

use super::power_of_two;
use super::real::{Real, operators};
use crate::run::DOUBLE_BITS;

const WORD_BITS: usize = Word::BITS as usize;

/// Up to this many words in all, a product is taken by the schoolbook method and on the stack.
const SHORT: usize = 32;

/// The magnitudes of the numbers that round to subnormal doubles.
const SUBNORMAL: RangeInclusive<isize> = -1074..=-1022;

type Scratch = SmallVec<[Word; SHORT]>;

/// ± words · 2^(WORD_BITS · exponent). It has no infinity or NaN.
#[derive(Clone, Debug)]
pub(crate) struct BigFloat {
    /// The least significant first, and no zero at either end.
    words: SmallVec<[Word; 6]>,
    exponent: isize,
    /// The most words that a result keeps.
    length: u32,
    negative: bool,
}

fn length_for(bits: usize) -> u32 {
    u32::try_from(bits.max(DOUBLE_BITS).div_ceil(WORD_BITS) + 1).unwrap_or(u32::MAX)
}

impl BigFloat {
    #[inline]
    fn new(negative: bool, words: &[Word], exponent: isize, length: u32) -> Self {
        let Some(last) = words.iter().rposition(|&word| word != 0) else {
            return Self { words: SmallVec::new(), exponent: 0, length, negative: false };
        };
        let mut first = (last + 1).saturating_sub(length as usize);
        while words[first] == 0 {
            first += 1;
        }
        let words = SmallVec::from_slice(&words[first..=last]);
        Self { words, exponent: exponent + first as isize, length, negative }
    }

    /// ± numerator / denominator · 2^(WORD_BITS · exponent)
    fn quotient(negative: bool, numerator: UBig, denominator: &UBig, exponent: isize, length: u32) -> Self {
        let shift =
            (length as usize + denominator.as_words().len()).saturating_sub(numerator.as_words().len());
        let quotient = (numerator << (WORD_BITS * shift)) / denominator;
        Self::new(negative, quotient.as_words(), exponent - shift as isize, length)
    }

    /// The exponent of the word above the leading one.
    #[inline]
    fn top(&self) -> isize {
        self.exponent + self.words.len() as isize
    }

    fn significand(&self) -> UBig {
        UBig::from_words(&self.words)
    }

    /// The least e with |self| < 2ᵉ; for zero, a huge negative number.
    #[inline]
    pub fn magnitude(&self) -> isize {
        let of = |leading: &Word| WORD_BITS as isize * self.top() - leading.leading_zeros() as isize;
        self.words.last().map_or(isize::MIN / 2, of)
    }

    #[inline]
    fn compare_sizes(&self, other: &Self) -> Ordering {
        let by_words = || self.words.iter().rev().cmp(other.words.iter().rev());
        self.magnitude().cmp(&other.magnitude()).then_with(by_words)
    }

    /// The words from some exponent up, and how far above it they start.
    #[inline]
    fn above(&self, exponent: isize) -> (usize, &[Word]) {
        let cut = (exponent - self.exponent).clamp(0, self.words.len() as isize);
        ((self.exponent - exponent).max(0) as usize, &self.words[cut as usize..])
    }

    /// The sum with the size of `other` under the given sign.
    fn sum(&self, other: &Self, negative: bool) -> Self {
        let length = self.length.max(other.length);
        let (large, small, sign) = match self.compare_sizes(other) {
            Ordering::Less => (other, self, negative),
            _ => (self, other, self.negative),
        };
        if small.is_zero() {
            return Self::new(sign, &large.words, large.exponent, length);
        }
        // Where words of the smaller fall outside, less than one word cancels.
        let low = large.exponent.min(small.exponent).max(large.top() - length as isize - 2);
        let mut words: Scratch = smallvec![0; (large.top() - low) as usize + 1];
        let ((start, first), (offset, second)) = (large.above(low), small.above(low));
        words[start..][..first.len()].copy_from_slice(first);
        if self.negative == negative {
            ripple(&mut words[offset..], second, Word::overflowing_add);
        } else {
            ripple(&mut words[offset..], second, Word::overflowing_sub);
        }
        Self::new(sign, &words, low, length)
    }

    fn plus(&self, other: &Self) -> Self {
        self.sum(other, other.negative)
    }

    fn minus(&self, other: &Self) -> Self {
        self.sum(other, !other.negative)
    }

    fn negated(self) -> Self {
        Self { negative: !self.negative && !self.is_zero(), ..self }
    }
}

/// Adds or subtracts words in place. The last carry must end inside.
#[inline]
fn ripple(words: &mut [Word], operand: &[Word], step: impl Fn(Word, Word) -> (Word, bool)) {
    let ((both, rest), mut carry) = (words.split_at_mut(operand.len()), false);
    for (word, &other) in both.iter_mut().zip(operand) {
        let (partial, first) = step(*word, other);
        let (whole, second) = step(partial, carry.into());
        (*word, carry) = (whole, first | second);
    }
    for word in rest {
        (*word, carry) = step(*word, carry.into());
    }
}

operators!(BigFloat);

impl PartialEq for BigFloat {
    fn eq(&self, other: &Self) -> bool {
        (self.negative, self.exponent, &self.words) == (other.negative, other.exponent, &other.words)
    }
}

impl PartialOrd for BigFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(match (self.negative, other.negative) {
            (false, false) => self.compare_sizes(other),
            (true, true) => other.compare_sizes(self),
            (ours, theirs) => theirs.cmp(&ours),
        })
    }
}

impl Real for BigFloat {
    fn precision(bits: usize) -> usize {
        bits.max(DOUBLE_BITS)
    }

    fn from_f64(x: f64, bits: usize) -> Self {
        let (mantissa, exponent) = dashu_base::FloatEncoding::decode(x).unwrap_or((0, 0));
        let (exponent, word) = (isize::from(exponent), WORD_BITS as isize);
        let aligned = UBig::from(mantissa.unsigned_abs()) << exponent.rem_euclid(word) as usize;
        Self::new(mantissa < 0, aligned.as_words(), exponent.div_euclid(word), length_for(bits))
    }

    fn from_rational(x: &RBig, bits: usize) -> Self {
        let (negative, size) = (x.sign() == Sign::Negative, x.numerator().unsigned_abs());
        Self::quotient(negative, size, x.denominator(), 0, length_for(bits))
    }

    fn to_f64(&self) -> f64 {
        // A subnormal double has fewer bits, so rounding to 53 first would round twice.
        if SUBNORMAL.contains(&self.magnitude()) {
            return self.to_rational().map_or(0.0, |x| x.to_f64().value());
        }
        let (_, leading) = self.above(self.top() - (u128::BITS / Word::BITS) as isize);
        let integer = leading.iter().rev().fold(0u128, |high, &word| high << WORD_BITS | u128::from(word));
        // The last bit tells a tie from what lies just above it.
        let size = (integer | u128::from(leading.len() < self.words.len())) as f64;
        // In two steps, since the power alone may be out of range.
        let half = ((self.top() - leading.len() as isize) * WORD_BITS as isize / 2).clamp(-1000, 1000);
        let scale = 2f64.powi(half as i32);
        (if self.negative { -size } else { size }) * scale * scale
    }

    fn to_rational(&self) -> Option<RBig> {
        let (size, exponent) = (self.significand(), WORD_BITS as isize * self.exponent);
        let sign = if self.negative { Sign::Negative } else { Sign::Positive };
        Some(RBig::from(IBig::from_parts(sign, size)) * power_of_two(exponent))
    }

    fn sqrt(&self) -> Self {
        if self.negative {
            return Self::zero();
        }
        let shift = 2 * self.length as isize + self.exponent.rem_euclid(2);
        let root = (self.significand() << (WORD_BITS * shift as usize)).sqrt();
        Self::new(false, root.as_words(), (self.exponent - shift) / 2, self.length)
    }

    fn abs(&self) -> Self {
        Self { negative: false, ..self.clone() }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    fn times(&self, other: &Self) -> Self {
        let (negative, exponent) = (self.negative != other.negative, self.exponent + other.exponent);
        let (length, size) = (self.length.max(other.length), self.words.len() + other.words.len());
        if size > SHORT {
            return Self::new(
                negative,
                (self.significand() * other.significand()).as_words(),
                exponent,
                length,
            );
        }
        let (mut words, factor) = ([0; SHORT], &other.words[..]);
        for (i, &a) in self.words.iter().enumerate() {
            let mut carry = 0;
            for (word, &b) in words[i..].iter_mut().zip(factor) {
                let wide = DoubleWord::from(a) * DoubleWord::from(b) + DoubleWord::from(*word) + carry;
                (*word, carry) = (wide as Word, wide >> WORD_BITS);
            }
            words[i + factor.len()] = carry as Word;
        }
        Self::new(negative, &words[..size], exponent, length)
    }

    fn over(&self, other: &Self) -> Self {
        if other.is_zero() {
            return Self::zero();
        }
        let (negative, exponent) = (self.negative != other.negative, self.exponent - other.exponent);
        Self::quotient(
            negative,
            self.significand(),
            &other.significand(),
            exponent,
            self.length.max(other.length),
        )
    }
}

#[cfg(test)]
mod tests {
    use dashu_base::Abs;
    use rand::RngExt;

    use super::*;
    use crate::run::{Control, Generator};

    /// Runs of zeros and of ones make long carries, and deep cancellation.
    fn random(bits: usize, generator: &mut Generator) -> BigFloat {
        let length = length_for(bits);
        let words: Vec<Word> = (0..generator.random_range(0..=length))
            .map(|_| [0, 1, Word::MAX, generator.random()][generator.random_range(0..4)])
            .collect();
        let top = generator.random_range(-2..=2i32) as isize * [1, 9][generator.random_range(0..2)];
        BigFloat::new(generator.random(), &words, top - words.len() as isize, length)
    }

    #[test]
    fn each_operation_is_within_the_precision_of_the_exact_result() {
        let mut generator = Control::default().generator();
        for bits in [64, 192, 1280] {
            let is_close = |found: BigFloat, exact: RBig| {
                (found.to_rational().unwrap() - &exact).abs() <= exact.abs() * power_of_two(-(bits as isize))
            };
            for _ in 0..2000 {
                let (a, b) = (random(bits, &mut generator), random(bits, &mut generator));
                let (x, y) = (a.to_rational().unwrap(), b.to_rational().unwrap());
                assert!(is_close(a.plus(&b), &x + &y) && is_close(a.minus(&b), &x - &y), "{a:?} {b:?}");
                assert!(is_close(a.times(&b), &x * &y) && (y.is_zero() || is_close(a.over(&b), &x / &y)));
                assert!(
                    is_close(a.times(&a).sqrt(), x.clone().abs()) || a.words.len() > bits / WORD_BITS / 2
                );
                assert_eq!((a.partial_cmp(&b), a == b), (x.partial_cmp(&y), x == y));
                assert_eq!(BigFloat::from_rational(&x, bits), a);
                assert!(a.to_f64() == x.to_f64().value(), "{a:?}");
            }
        }
    }

    #[test]
    fn a_subnormal_double_is_rounded_once() {
        for (halves, units) in [(1, 1), (5, 3), (-1, 0)] {
            let above_tie = RBig::from(halves) * power_of_two(-1075) + power_of_two(-1175);
            assert_eq!(BigFloat::from_rational(&above_tie, 200).to_f64().abs(), f64::from_bits(units));
        }
    }

    #[test]
    fn doubles_come_back_unchanged() {
        for x in [0.0, -1.0, 0.1, 1e300, -3e-300, f64::MAX, f64::MIN_POSITIVE, 5e-324] {
            assert_eq!(BigFloat::from_f64(x, DOUBLE_BITS).to_f64(), x);
        }
    }
}
