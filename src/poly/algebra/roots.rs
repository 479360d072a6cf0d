//! Real roots of integer polynomials, isolated and refined exactly.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::isolation::{IsolatingInterval, isolate, scaled};
use crate::numeric::{Ball, Balls};
use crate::run::{Control, Result, cost};

/// Long coefficients are first tried without their low bits, if that drops at least this many.
const WORTH_DROPPING: usize = 256;

/// The only root of a square-free polynomial between index·2ᵉ and (index + 1)·2ᵉ, ends excluded; or, if
/// it is `exact`, the number index·2ᵉ.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    polynomial: Arc<[IBig]>,
    index: IBig,
    exponent: isize,
    exact: bool,
    /// An exponent at which the interval already isolates the root.
    isolating: isize,
}

/// Twice the bits that tell n·2ᵉ from its neighbours, and those that Horner's rule loses.
fn precision(f: &[IBig], n: &IBig, exponent: isize) -> usize {
    let whole = (n.bit_len() as isize + exponent).max(0) as usize;
    2 * exponent.unsigned_abs() + f.len() * (1 + whole) + 32
}

/// About f(n·2ᵉ) · 2ᵇⁱᵗˢ, with exactly its sign.
fn value(f: &[IBig], n: &IBig, exponent: isize, bits: usize) -> IBig {
    let (n, shift) = (n << exponent.max(0) as usize, (-exponent).max(0) as usize);
    let horner =
        |bits: isize| f.iter().rev().fold(IBig::ZERO, |value, c| ((value * &n) >> shift) + scaled(c, bits));
    // Each step of Horner's rule in fixed point loses two units at most, which the later steps magnify.
    let noise = f.len() * (1 + n.bit_len().saturating_sub(shift));
    // The largest term has about `top` bits, and a few for each degree are expected to cancel.
    let size = |(j, c): (usize, &IBig)| (c.bit_len() + j * n.bit_len()).saturating_sub(j * shift);
    let top = f.iter().enumerate().map(size).max().unwrap_or(0);
    let dropped = top.saturating_sub(noise + 2 * f.len());
    if dropped >= WORTH_DROPPING {
        let rough = horner(bits as isize - dropped as isize);
        if rough.bit_len() > noise + shift / 2 {
            return rough << dropped;
        }
    }
    let rough = horner(bits as isize);
    if rough.bit_len() > noise {
        return rough;
    }
    let exact = f.iter().rev().enumerate().fold(IBig::ZERO, |value, (i, c)| value * &n + (c << (i * shift)));
    let rounded = (&exact << bits) >> (f.len().saturating_sub(1) * shift);
    if rounded.is_zero() { exact.signum() } else { rounded }
}

impl RealRoot {
    /// A lower and an upper bound.
    pub fn bounds(&self) -> (RBig, RBig) {
        let power = UBig::ONE << self.exponent.unsigned_abs();
        let step = if self.exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() };
        (&step * &self.index, step * (&self.index + u8::from(!self.exact)))
    }

    /// What tells it from the other roots of its polynomial, however far it is refined.
    pub fn name(&self) -> (IBig, isize) {
        (&self.index >> (self.isolating - self.exponent) as usize, self.isolating)
    }

    /// Bounds with short numbers, at most 1 apart.
    pub fn short_bounds(&self, control: &Control) -> Result<(RBig, RBig)> {
        let (mut root, exponent) = (self.clone(), self.isolating.min(0));
        root.refine(-exponent, control)?;
        if root.exact {
            return Ok(root.bounds());
        }
        Ok(Self { index: &root.index >> (exponent - root.exponent) as usize, exponent, ..root }.bounds())
    }

    /// The values at both ends, in one unit.
    fn ends(&self, f: &[IBig]) -> [IBig; 2] {
        let bits = precision(f, &self.index, self.exponent);
        [0u8, 1].map(|k| value(f, &(&self.index + k), self.exponent, bits))
    }

    /// Whether this is a root of a divisor of its polynomial.
    pub fn is_root_of(&self, divisor: &[IBig]) -> bool {
        let [low, high] = self.ends(divisor);
        if self.exact { low.is_zero() } else { low.sign() != high.sign() }
    }

    fn cost(&self) -> usize {
        let bits = precision(&self.polynomial, &self.index, self.exponent);
        let shifts = cost::scan(self.polynomial.len() * self.polynomial[0].bit_len() / 128);
        cost::integers(self.polynomial.len(), self.index.bit_len(), bits) + shifts
    }

    /// Narrows the interval to 2⁻ᵇⁱᵗˢ, by Abbott's quadratic interval refinement.
    pub fn refine(&mut self, bits: isize, control: &Control) -> Result<()> {
        if self.exact || self.exponent <= -bits {
            return Ok(());
        }
        let (f, mut gain) = (self.polynomial.clone(), 2);
        let [mut low, mut high] = self.ends(&f);
        while !self.exact && self.exponent > -bits {
            control.spend(2 * self.cost())?;
            // The secant picks one of 2^gain parts. When it misses, the next try is less bold.
            gain = gain.min((self.exponent + bits) as usize);
            let guess = (&low << gain) / (&low - &high);
            let mut part = Self {
                index: (&self.index << gain) + guess,
                exponent: self.exponent - gain as isize,
                ..self.clone()
            };
            let mut ends = part.ends(&f);
            if gain == 1 && ends.iter().all(|end| !end.is_zero()) && ends[0].sign() == ends[1].sign() {
                part.index ^= IBig::ONE;
                ends = part.ends(&f);
            }
            if let Some(k) = ends.iter().position(IBig::is_zero) {
                *self = Self { index: part.index + k, exact: true, ..part };
            } else if ends[0].sign() == ends[1].sign() {
                gain /= 2;
            } else {
                (*self, [low, high], gain) = (part, ends, 2 * gain);
            }
        }
        Ok(())
    }

    /// The root, to the precision of a ring of balls.
    pub fn ball(&mut self, balls: &Balls, control: &Control) -> Result<Ball> {
        self.refine(balls.bits as isize, control)?;
        let centre = scaled(&self.index, self.exponent + balls.bits as isize);
        Ok(Ball { centre, radius: UBig::from(2u8) })
    }
}

/// The real roots of a square-free polynomial, in increasing order.
pub(crate) fn real_roots(f: &[IBig], control: &Control) -> Result<Vec<RealRoot>> {
    let sign_at = |n: &IBig, exponent| value(f, n, exponent, precision(f, n, exponent)).cmp(&IBig::ZERO);
    let polynomial = Arc::<[IBig]>::from(f);
    let root = |IsolatingInterval { index, exponent, exact }| RealRoot {
        polynomial: polynomial.clone(),
        index,
        exponent,
        exact,
        isolating: exponent,
    };
    Ok(isolate(f, sign_at, control)?.into_iter().map(root).collect())
}
