//! Isolating real roots by Descartes's rule in the Bernstein basis, on coefficients cut to the bits that matter.
//!
//! Eigenwillig, Kettner, Krandick, Mehlhorn, Schmitt and Wolpert, "A Descartes algorithm for polynomials with
//! bit-stream coefficients" (2005). Each coefficient has a rigorous error bound, and signs at the ends are exact.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Univariates;
use crate::numeric::exact::Integers;
use crate::run::{Control, Result, cost};

/// Coefficients are computed anew when the largest has fewer bits than this above the error.
const LEAST_BITS: usize = 24;

/// New coefficients have this many bits, and more for each degree, since a halving can lose one for each.
const FRESH_BITS: usize = 56;
const BITS_PER_DEGREE: usize = 2;

/// The open interval from index·2ᵉ to (index + 1)·2ᵉ with one root; or, if it is `exact`, the root index·2ᵉ.
pub(super) struct IsolatingInterval {
    pub index: IBig,
    pub exponent: isize,
    pub exact: bool,
}

/// An interval, with the Bernstein coefficients of the polynomial there in some unit.
struct BernsteinInterval {
    index: IBig,
    exponent: isize,
    coefficients: Vec<IBig>,
    /// No coefficient is off by more than this many units.
    error: usize,
    /// The signs at the two ends.
    ends: [Ordering; 2],
    /// Whether no earlier interval started here.
    new_start: bool,
    /// The bits that cancelled when coefficients were last computed.
    cancelled: usize,
}

/// x·2ᵉ, rounded down.
pub(super) fn scaled(x: &IBig, exponent: isize) -> IBig {
    if exponent < 0 { x >> exponent.unsigned_abs() } else { x << exponent as usize }
}

fn largest_bits(list: &[IBig]) -> usize {
    list.iter().map(IBig::bit_len).max().unwrap_or(0)
}

fn additions(degree: usize, bits: usize) -> usize {
    cost::lookups(degree * degree / 2 + 4 * degree) + cost::scan(degree * degree / 2 * (bits / 128))
}

/// The changes of sign in the coefficients of f(t), or of f(−t).
fn variations(f: &[IBig], is_mirrored: bool) -> usize {
    let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let signs = Vec::from_iter(terms.map(|(k, c)| (*c < IBig::ZERO) != (is_mirrored && k % 2 == 1)));
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The places of the real roots of a square-free polynomial, in increasing order. `sign_at(n, e)` is its exact sign
/// at n·2ᵉ.
pub(super) fn isolate(
    f: &[IBig],
    sign_at: impl Fn(&IBig, isize) -> Ordering,
    control: &Control,
) -> Result<Vec<IsolatingInterval>> {
    let Some(degree) = f.len().checked_sub(1).filter(|&degree| degree > 0) else { return Ok(Vec::new()) };
    // Fujiwara's bound: every root is below 2^bound in size.
    let excess = |i: usize| (f[i].bit_len() + 2).saturating_sub(f[degree].bit_len()).div_ceil(degree - i);
    let bound = 2 + (0..degree).map(excess).max().unwrap_or(0) as isize;
    let (at_zero, right) = (f[0].cmp(&IBig::ZERO), f[degree].cmp(&IBig::ZERO));
    let left = if degree % 2 == 0 { right } else { right.reverse() };
    let half = |index, ends| BernsteinInterval {
        index,
        exponent: bound,
        coefficients: Vec::new(),
        error: 1,
        ends,
        new_start: true,
        cancelled: 0,
    };
    let (mut intervals, mut places) =
        (vec![half(IBig::ZERO, [at_zero, right]), half(IBig::NEG_ONE, [left, at_zero])], Vec::new());
    while let Some(mut interval) = intervals.pop() {
        let (index, exponent) = (interval.index.clone(), interval.exponent);
        // The signs of f's own coefficients settle a half line at no cost, as they do for most sparse polynomials.
        if interval.coefficients.is_empty() && at_zero.is_ne() && variations(f, !index.is_zero()) <= 1 {
            places.extend((interval.ends[0] != interval.ends[1]).then_some(IsolatingInterval {
                index,
                exponent,
                exact: false,
            }));
            continue;
        }
        if interval.new_start && interval.ends[0].is_eq() {
            places.push(IsolatingInterval { index: index.clone(), exponent, exact: true });
        }
        if largest_bits(&interval.coefficients) < interval.error.bit_len() + LEAST_BITS {
            interval.refresh(f, control)?;
        }
        match interval.most_variations() {
            0 => {}
            1 if interval.ends.iter().all(|sign| sign.is_ne()) => {
                places.push(IsolatingInterval { index, exponent, exact: false })
            }
            _ => {
                control.spend(additions(degree, largest_bits(&interval.coefficients) + degree))?;
                intervals.extend(interval.halves(&sign_at).into_iter().rev());
            }
        }
    }
    Ok(places)
}

impl BernsteinInterval {
    /// The sign of a coefficient, unless the error hides it.
    fn sign(&self, coefficient: &IBig) -> Option<Ordering> {
        (coefficient.unsigned_abs() > UBig::from(self.error)).then(|| coefficient.cmp(&IBig::ZERO))
    }

    /// The most changes of sign that the true coefficients can have. Between nonzero ends, the number of roots is
    /// this or less by an even number.
    fn most_variations(&self) -> usize {
        let inner = self.coefficients[1..self.coefficients.len() - 1].iter().map(|c| self.sign(c));
        let signs = [Some(self.ends[0])].into_iter().chain(inner).chain([Some(self.ends[1])]);
        // The most changes so far that end in a negative and in a positive coefficient.
        let mut most: Option<[Option<usize>; 2]> = None;
        for sign in signs.filter(|&sign| sign != Some(Ordering::Equal)) {
            let ending =
                |own: usize| most.map_or(Some(0), |most| most[own].max(most[1 - own].map(|n| n + 1)));
            most = Some(match sign {
                Some(Ordering::Less) => [ending(0), None],
                Some(_) => [None, ending(1)],
                None => [ending(0), ending(1)],
            });
        }
        most.and_then(|[negative, positive]| negative.max(positive)).unwrap_or(0)
    }

    /// De Casteljau's subdivision. The sums are exact, so each new coefficient is rounded once.
    fn halves(mut self, sign_at: impl Fn(&IBig, isize) -> Ordering) -> [Self; 2] {
        let mut row = std::mem::take(&mut self.coefficients);
        let (degree, mut lower) = (row.len() - 1, vec![row[0].clone()]);
        for level in 1..=degree {
            for i in 0..=degree - level {
                let (low, high) = row.split_at_mut(i + 1);
                low[i] += &high[0];
            }
            lower.push(&row[0] >> level);
        }
        let upper = row.into_iter().enumerate().map(|(i, c)| c >> (degree - i)).collect();
        self.error += 1;
        let (index, exponent): (IBig, _) = (&self.index << 1, self.exponent - 1);
        let middle = self.sign(&lower[degree]).unwrap_or_else(|| sign_at(&(&index + 1), exponent));
        let half = |index, coefficients, ends, new_start| Self {
            index,
            exponent,
            coefficients,
            ends,
            new_start,
            ..self
        };
        [
            half(index.clone(), lower, [self.ends[0], middle], false),
            half(index + 1, upper, [middle, self.ends[1]], true),
        ]
    }

    /// Computes the coefficients from f, with more bits until enough survive the cancellation.
    fn refresh(&mut self, f: &[IBig], control: &Control) -> Result<()> {
        let degree = f.len() - 1;
        let wanted = FRESH_BITS + BITS_PER_DEGREE * degree;
        // The shift by the index magnifies a unit at most (|index| + 1)ⁿ times, and the change of basis 2ⁿ times.
        let reach = (&self.index).unsigned_abs().bit_len();
        let noise = degree * (reach + 1) + f.len().bit_len() + 1;
        let size =
            |(j, c): (usize, &IBig)| c.bit_len() as isize + j as isize * (self.exponent + reach as isize);
        let top = f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(size).max().unwrap_or(0);
        loop {
            let bits = wanted + self.cancelled + noise;
            control.spend(additions(degree, bits) * (1 + reach.div_ceil(32)))?;
            let unit = top - bits as isize;
            let powers = f.iter().zip(0..).map(|(c, j)| scaled(c, j * self.exponent - unit)).collect();
            let coefficients = bernstein(Univariates(&Integers).translated(powers, &self.index));
            let found = largest_bits(&coefficients).saturating_sub(noise);
            if found >= wanted / 2 {
                let cut = noise + found.saturating_sub(wanted);
                (self.coefficients, self.error) = (coefficients.into_iter().map(|c| c >> cut).collect(), 2);
                self.cancelled = (self.cancelled + wanted).saturating_sub(found);
                return Ok(());
            }
            self.cancelled = 2 * self.cancelled + wanted;
        }
    }
}

/// The Bernstein coefficients on [0, 1]: bₖ = Σ C(k, j)·fⱼ / C(n, j), with each quotient rounded.
fn bernstein(mut f: Vec<IBig>) -> Vec<IBig> {
    let (degree, mut binomial) = (f.len() - 1, IBig::ONE);
    for (j, c) in f.iter_mut().enumerate() {
        *c /= &binomial;
        binomial = binomial * (degree - j) / (j + 1);
    }
    for level in 1..=degree {
        for k in (level..=degree).rev() {
            let (low, high) = f.split_at_mut(k);
            high[0] += &low[k - 1];
        }
    }
    f
}
