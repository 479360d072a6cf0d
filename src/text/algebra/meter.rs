//! Sums, products and powers of polynomials. A few characters can ask for any amount of it, so each operation is metered.

use std::cell::Cell;

use dashu_base::BitTest;
use dashu_ratio::RBig;
use smallvec::{SmallVec, smallvec};

use crate::numeric::Rational;
use crate::numeric::exact::height;
use crate::poly::{MAX_DEGREE, Monomial, Poly, Relation};
use crate::run::{Control, Error, Options, Result};
use crate::text::rounded::long_decimal;

/// The most terms of one polynomial before like terms are collected: they fill about 200 MB.
const MAX_TERMS: usize = 2_000_000;

/// The most digits of a number. One greatest common divisor at this size takes a tenth of a second.
const MAX_DIGITS: usize = 100_000;
const MAX_BITS: usize = MAX_DIGITS * 10 / 3;

/// The work of any input, in nanoseconds, so that a short one is read or refused within a second.
const BASE_WORK: u64 = 600_000_000;

/// Further work for each byte. It is well above what expanded text needs, and keeps reading linear.
const WORK_PER_BYTE: u64 = 1_000;

/// The memory of the terms held at one time. With a vector's spare room it stays under 1 GB.
const MAX_MEMORY: usize = 320 << 20;

/// The work of making, sorting and collecting one term with a small coefficient.
const TERM_WORK: usize = 200;

/// The work of a product of two terms apart from their coefficients, and more for each of their variables.
const STEP_WORK: usize = 20;
const POWER_WORK: usize = 8;

pub(in crate::text) type Term = (Monomial, RBig);

/// A polynomial. Most are one term, and need no allocation.
pub(in crate::text) type Terms = SmallVec<[Term; 1]>;

pub(in crate::text) fn constant(c: RBig) -> Terms {
    if c.is_zero() { Terms::new() } else { smallvec![(Monomial::one(), c)] }
}

pub(in crate::text) fn variable(number: usize) -> Terms {
    smallvec![(Monomial::variable(number), RBig::ONE)]
}

pub(in crate::text) fn to_poly(terms: Terms) -> Poly {
    Poly::from_distinct(terms.into_vec())
}

/// The value of a collected polynomial, if it is constant.
pub(in crate::text) fn as_constant(terms: &[Term]) -> Option<RBig> {
    match terms {
        [] => Some(RBig::ZERO),
        [(m, c)] if m.is_one() => Some(c.clone()),
        _ => None,
    }
}

pub(in crate::text) fn negate(terms: &mut [Term]) {
    terms.iter_mut().for_each(|(_, c)| *c = -std::mem::take(c));
}

fn memory((m, c): &Term) -> usize {
    size_of::<Term>() + 8 * m.powers().len().saturating_sub(4) + height(c) / 4
}

/// The work of one operation. Greatest common divisors make fractions far dearer than integers.
///
/// It is not taken from the model of cost, which may be tuned: what is within the limit must stay so.
fn cost(a: &RBig, b: &RBig) -> usize {
    let (m, n) = (height(a) / 64, height(b) / 64);
    let denominators = (a.denominator().bit_len() + b.denominator().bit_len()) / 64;
    (m + n) * (4 + if a.is_int() && b.is_int() { 0 } else { 100 + 4 * denominators }) + m * n.min(256)
}

pub(in crate::text) fn over_limit(what: &str, limit: usize) -> Error {
    Error::TooLarge(format!("{what} is over the limit of {limit}"))
}

fn over_work() -> Error {
    Error::TooLarge("expanding this is over the limit on work".into())
}

pub(in crate::text) struct Meter {
    pub control: Control,
    allowance: u64,
    /// The memory of the terms held.
    held: usize,
    /// The fewest significant digits of a long decimal so far.
    pub decimal_digits: Cell<Option<usize>>,
}

impl Meter {
    pub fn new(text: &str, options: &Options) -> Self {
        Self {
            control: Control::new(options, text),
            allowance: BASE_WORK + WORK_PER_BYTE * text.len() as u64,
            held: 0,
            decimal_digits: Cell::default(),
        }
    }

    /// Fails if this much more work is not allowed.
    fn afford(&self, work: f64) -> Result<()> {
        if self.control.work() as f64 + work > self.allowance as f64 {
            return Err(over_work());
        }
        Ok(())
    }

    pub fn spend(&self, work: usize) -> Result<()> {
        self.afford(work as f64)?;
        self.control.spend(work)
    }

    /// Runs a step that counts its own work, and refuses it at the limit.
    pub fn allow<T>(&self, step: impl FnOnce(&Control) -> Result<T>) -> Result<T> {
        self.attempt(usize::MAX, step)?.ok_or_else(over_work)
    }

    /// Runs a step that counts its own work, on a budget. `None` if it gave up.
    pub fn attempt<T>(&self, budget: usize, step: impl FnOnce(&Control) -> Result<T>) -> Result<Option<T>> {
        let left = self.allowance.saturating_sub(self.control.work());
        self.control.within(left.min(budget as u64), || step(&self.control))
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held += bytes;
        let limit = MAX_MEMORY.min(self.control.options.memory_limit);
        if self.held > limit { Err(over_limit("the expanded input's size in bytes", limit)) } else { Ok(()) }
    }

    /// Counts terms as held until they are [released](Self::release).
    pub fn keep(&mut self, terms: &[Term]) -> Result<()> {
        let bytes = terms.iter().map(memory).sum();
        self.spend(bytes / 2)?;
        self.hold(bytes)
    }

    pub fn release(&mut self, terms: &[Term]) {
        self.held = self.held.saturating_sub(terms.iter().map(memory).sum());
    }

    /// Counts terms as held, with the `Holder` that has them and its spare room in a vector.
    pub fn keep_in<Holder>(&mut self, terms: &[Term]) -> Result<()> {
        self.spend(STEP_WORK)?;
        self.hold(2 * size_of::<Holder>())?;
        self.keep(terms)
    }

    pub fn release_from<Holder>(&mut self, terms: &[Term]) {
        self.held = self.held.saturating_sub(2 * size_of::<Holder>());
        self.release(terms);
    }

    /// Counts a constraint once for each list of the problem that it goes in.
    pub fn keep_relation(&mut self, terms: &[Term], relation: Relation) -> Result<()> {
        if relation == Relation::Positive {
            self.keep_in::<Poly>(terms)?;
        }
        self.keep_in::<Poly>(terms)
    }

    fn bounded(c: RBig) -> Result<RBig> {
        if height(&c) > MAX_BITS { Err(over_limit("a number's count of digits", MAX_DIGITS)) } else { Ok(c) }
    }

    pub fn number(&self, text: &str) -> Result<RBig> {
        if let Ok(small) = text.parse::<u64>() {
            return Ok(small.into());
        }
        self.decimal_digits.set(long_decimal(text).into_iter().chain(self.decimal_digits.get()).min());
        let parsed = (text.len() <= MAX_DIGITS).then(|| text.replace('−', "-").parse::<Rational>().ok());
        let value = parsed.flatten().ok_or_else(|| over_limit("a number's count of digits", MAX_DIGITS))?.0;
        self.spend(TERM_WORK + cost(&value, &value))?;
        Self::bounded(value)
    }

    /// Appends terms to a sum that is not yet collected.
    pub fn append(&mut self, sum: &mut Terms, terms: Terms) -> Result<()> {
        if sum.len() + terms.len() > MAX_TERMS {
            return Err(over_limit("the number of terms", MAX_TERMS));
        }
        self.keep(&terms)?;
        if sum.is_empty() {
            *sum = terms
        } else {
            sum.extend(terms)
        }
        Ok(())
    }

    /// Sorts a held sum, adds like terms and releases it.
    pub fn collect(&mut self, mut sum: Terms) -> Result<Terms> {
        self.release(&sum);
        sum.sort_by(|a, b| b.0.cmp(&a.0));
        let mut outcome = self.control.check();
        sum.dedup_by(|next, kept| {
            let like = next.0 == kept.0;
            if like && outcome.is_ok() {
                let total =
                    self.spend(cost(&kept.1, &next.1)).and_then(|()| Self::bounded(&kept.1 + &next.1));
                outcome = total.map(|total| kept.1 = total);
            }
            like
        });
        sum.retain(|(_, c)| !c.is_zero());
        sum.shrink_to_fit();
        outcome.map(|()| sum)
    }

    pub fn add(&mut self, parts: impl IntoIterator<Item = Terms>) -> Result<Terms> {
        let mut sum = Terms::new();
        parts.into_iter().try_for_each(|part| self.append(&mut sum, part))?;
        self.collect(sum)
    }

    pub fn multiply(&mut self, left: &[Term], right: &[Term]) -> Result<Terms> {
        let (Some(first), Some(second)) = (left.first(), right.first()) else { return Ok(Terms::new()) };
        if first.0.degree() + second.0.degree() > MAX_DEGREE {
            return Err(over_limit("the degree", MAX_DEGREE));
        }
        let pairs = left.len().saturating_mul(right.len());
        if pairs == 1 {
            return Ok(smallvec![self.term_product(first, second)?]);
        }
        if pairs > MAX_TERMS {
            return Err(over_limit("the number of terms", MAX_TERMS));
        }
        self.afford((pairs * TERM_WORK) as f64)?;
        let mut sum = Terms::with_capacity(pairs);
        // Few long runs, each in order, sort fastest.
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        for b in short {
            for a in long {
                let term = self.term_product(a, b)?;
                self.spend(TERM_WORK)?;
                self.hold(memory(&term))?;
                sum.push(term);
            }
        }
        self.collect(sum)
    }

    fn term_product(&self, a: &Term, b: &Term) -> Result<Term> {
        let plain = b.1.is_one();
        let arithmetic = if plain { height(&a.1) / 32 } else { cost(&a.1, &b.1) };
        self.spend(STEP_WORK + POWER_WORK * (a.0.powers().len() + b.0.powers().len()) + arithmetic)?;
        Ok((&a.0 * &b.0, if plain { a.1.clone() } else { Self::bounded(&a.1 * &b.1)? }))
    }

    pub fn power(&mut self, base: &[Term], exponent: usize) -> Result<Terms> {
        if base.first().is_some_and(|(m, _)| m.degree().saturating_mul(exponent) > MAX_DEGREE) {
            return Err(over_limit("the degree", MAX_DEGREE));
        }
        match base {
            _ if exponent == 0 => Ok(constant(RBig::ONE)),
            [] => Ok(Terms::new()),
            [term] => Ok(smallvec![self.term_power(term, exponent)?]),
            _ => self.repeated_product(base, exponent),
        }
    }

    /// Powers gain terms ever faster, so the last gain foretells at least the work that remains.
    fn repeated_product(&mut self, base: &[Term], exponent: usize) -> Result<Terms> {
        let (mut power, mut before) = (base.iter().cloned().collect::<Terms>(), 1);
        for steps in (1..exponent).rev() {
            let (steps, gain) = (steps as f64, power.len().saturating_sub(before) as f64);
            let terms = steps * (power.len() as f64 + gain * (steps - 1.0) / 2.0);
            self.afford(terms * (base.len() * TERM_WORK) as f64)?;
            before = power.len();
            power = self.multiply(&power, base)?;
        }
        Ok(power)
    }

    fn term_power(&self, (m, c): &Term, exponent: usize) -> Result<Term> {
        if (height(c) - 1).saturating_mul(exponent) > MAX_BITS {
            return Err(over_limit("a number's count of digits", MAX_DIGITS));
        }
        let coefficient = match height(c) {
            1 if exponent.is_multiple_of(2) => RBig::ONE,
            1 => c.clone(),
            _ => c.pow(exponent as _),
        };
        self.spend(STEP_WORK + cost(&coefficient, &coefficient))?;
        Ok((self.monomial_power(m, exponent)?, Self::bounded(coefficient)?))
    }

    pub fn monomial_power(&self, m: &Monomial, exponent: usize) -> Result<Monomial> {
        self.spend(POWER_WORK * m.powers().len().pow(2))?;
        let raise = |product, (i, e): (usize, u32)| &product * &Monomial::power(i, e * exponent as u32);
        Ok(m.powers().fold(Monomial::one(), raise))
    }
}
