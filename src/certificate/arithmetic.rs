//! The checker's own polynomials. They share only the big numbers with the search, so that one mistake
//! cannot both make a false proof and accept it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::numeric::Rational;
use crate::poly::Polynomial;
use crate::run::{Control, Error, Options, Result, cost};
use crate::text::quote;

/// Far above the degree of any proof, and low enough that exponents cannot overflow.
const MAX_DEGREE: u32 = 1 << 20;

/// One operation on numbers of this many bits takes under a second.
const MAX_BITS: usize = 1 << 19;

/// Without a time limit, a check may take this many nanoseconds, and so many more for each byte read.
const WORK: (u64, u64) = (3_000_000_000, 20_000);

/// A check may make this many bytes of terms, and so many more for each byte read.
const MEMORY: (usize, usize) = (256 << 20, 200);

/// The degree, then each variable with its exponent from the last down. The order is grevlex.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Power(u32, Reverse<Vec<(usize, u32)>>);

impl Power {
    fn new(mut factors: Vec<(usize, u32)>) -> Result<Self> {
        let degree = factors.iter().try_fold(0u32, |degree, &(_, e)| degree.checked_add(e));
        let Some(degree) = degree.filter(|&degree| degree <= MAX_DEGREE) else {
            return Err(Error::TooLarge(format!("a degree is over the checker's limit of {MAX_DEGREE}")));
        };
        factors.retain(|&(_, e)| e > 0);
        factors.sort_by_key(|&(i, _)| Reverse(i));
        factors.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        Ok(Self(degree, Reverse(factors)))
    }

    fn factors(&self) -> &[(usize, u32)] {
        &self.1.0
    }

    /// The quotient, if there is one.
    fn over(&self, divisor: &Self) -> Option<Self> {
        let degree = self.0.checked_sub(divisor.0)?;
        let mut factors = self.factors().to_vec();
        for (i, e) in divisor.factors() {
            let at = factors.binary_search_by(|(j, _)| i.cmp(j)).ok()?;
            factors[at].1 = factors[at].1.checked_sub(*e)?;
        }
        factors.retain(|&(_, e)| e > 0);
        Some(Self(degree, Reverse(factors)))
    }
}

/// The nonzero terms.
pub(super) type TermMap = BTreeMap<Power, RBig>;

fn bits(c: &RBig) -> usize {
    c.numerator().bit_len() + c.denominator().bit_len()
}

/// Arithmetic within limits on time and memory.
pub(super) struct Arithmetic<'a> {
    names: BTreeMap<&'a str, usize>,
    control: Control,
    work: u64,
    memory: usize,
    /// The bytes of terms made since the last [`settle`](Self::settle), and of those kept then.
    made: usize,
    kept: usize,
}

impl<'a> Arithmetic<'a> {
    pub fn new(names: &'a [String], bytes: usize, options: &Options) -> Self {
        Self {
            names: names.iter().map(String::as_str).zip(0..).collect(),
            control: Control::new(options, names),
            work: options.time_limit.map_or(WORK.0.saturating_add(WORK.1 * bytes as u64), |_| u64::MAX),
            memory: MEMORY.0.saturating_add(MEMORY.1.saturating_mul(bytes)).min(options.memory_limit),
            made: 0,
            kept: 0,
        }
    }

    pub fn control(&self) -> &Control {
        &self.control
    }

    fn spend(&self, work: usize) -> Result<()> {
        if self.control.work() > self.work {
            return Err(Error::TooLarge(
                "the check is too long for a result of this size; a time limit allows more".into(),
            ));
        }
        self.control.spend(work)
    }

    fn size(m: &Power, c: &RBig) -> usize {
        200 + 16 * m.factors().len() + bits(c) / 4
    }

    /// Declares that of what was made, only these sums live on.
    pub fn settle(&mut self, sums: &[TermMap]) {
        self.kept += sums
            .iter()
            .map(|sum| 1000 + sum.iter().map(|(m, c)| Self::size(m, c)).sum::<usize>())
            .sum::<usize>();
        self.made = 0;
    }

    fn multiply_numbers(&self, a: &RBig, b: &RBig) -> Result<RBig> {
        self.charge(a, b).map(|()| a * b)
    }

    fn charge(&self, a: &RBig, b: &RBig) -> Result<()> {
        if bits(a).max(bits(b)) > MAX_BITS {
            return Err(Error::TooLarge(format!("a number is over the checker's limit of {MAX_BITS} bits")));
        }
        let both = bits(a) + bits(b);
        self.spend(cost::terms(1) + cost::lookups(both / 64) + cost::integers(1, both, both))
    }

    fn add_term(&mut self, sum: &mut TermMap, m: Power, c: RBig) -> Result<()> {
        self.spend(cost::lookups(m.factors().len()))?;
        let old = sum.remove(&m).unwrap_or_default();
        self.charge(&old, &c)?;
        self.made = self.made.saturating_sub(if old.is_zero() { 0 } else { Self::size(&m, &old) });
        let new = old + c;
        if !new.is_zero() {
            self.made += Self::size(&m, &new);
            sum.insert(m, new);
        }
        if self.kept + self.made > self.memory {
            return Err(Error::TooLarge(format!("the check needs more than {} MB", self.memory / 1_000_000)));
        }
        Ok(())
    }

    /// sum ← sum + a·b
    pub fn add_product(&mut self, sum: &mut TermMap, a: &TermMap, b: &TermMap) -> Result<()> {
        self.spend(cost::lookups(2) + cost::scan(a.len()))?;
        for (m, c) in a {
            for (n, d) in b {
                let power = Power::new([m.factors(), n.factors()].concat())?;
                self.add_term(sum, power, self.multiply_numbers(c, d)?)?;
            }
        }
        Ok(())
    }

    pub fn product(&mut self, a: &TermMap, b: &TermMap) -> Result<TermMap> {
        let mut sum = TermMap::new();
        self.add_product(&mut sum, a, b).map(|()| sum)
    }

    /// The first of the divisors whose leading monomial divides `m`, with the quotient.
    pub fn divisor<'s>(
        &self,
        m: &Power,
        divisors: impl IntoIterator<Item = &'s TermMap>,
    ) -> Result<Option<(&'s TermMap, Power)>> {
        for divisor in divisors {
            self.spend(cost::lookups(2 + m.factors().len()))?;
            if let Some(quotient) = divisor.last_key_value().and_then(|(lead, _)| m.over(lead)) {
                return Ok(Some((divisor, quotient)));
            }
        }
        Ok(None)
    }

    /// Whether division by monic polynomials leaves no remainder.
    pub fn reduces_to_zero(&mut self, mut sum: TermMap, divisors: &[TermMap]) -> Result<bool> {
        while let Some((m, c)) = sum.last_key_value() {
            let Some((divisor, quotient)) = self.divisor(m, divisors)? else { return Ok(false) };
            let term = TermMap::from([(quotient, -c)]);
            self.add_product(&mut sum, &term, divisor)?;
        }
        Ok(true)
    }

    pub fn convert(&mut self, polynomial: &Polynomial) -> Result<TermMap> {
        let mut sum = TermMap::new();
        for (m, c) in polynomial.0.terms() {
            self.add_term(&mut sum, Power::new(m.powers().collect())?, c.clone())?;
        }
        Ok(sum)
    }

    /// Reads an expanded polynomial, such as `x^2 - 3/2*y*z + 1.25e-3`.
    pub fn read(&mut self, text: &str) -> Result<TermMap> {
        let (text, mut sum) = (text.trim(), TermMap::new());
        let (mut term, mut factor) = (0, 0);
        for (at, symbol) in text.match_indices(['+', '-', '*']).chain([(text.len(), "+")]) {
            let before = text[factor..at].trim_start_matches(' ');
            let in_exponent = at < text.len()
                && before.starts_with(|c: char| c.is_ascii_digit())
                && before.ends_with(['e', 'E']);
            if symbol != "*" && !in_exponent && (at > 0 || text.is_empty()) {
                let (m, c) = self.read_term(&text[term..at])?;
                self.add_term(&mut sum, m, c)?;
                term = at;
            }
            factor = at + 1;
        }
        Ok(sum)
    }

    fn read_term(&self, text: &str) -> Result<(Power, RBig)> {
        let malformed =
            || Error::invalid(format!("{} is not a term in the problem's variables", quote(text)));
        let mut coefficient = if text.starts_with('-') { RBig::NEG_ONE } else { RBig::ONE };
        let mut factors = Vec::new();
        for factor in text.strip_prefix(['+', '-']).unwrap_or(text).split('*') {
            let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
            if let Some(&i) = self.names.get(name.trim()) {
                self.spend(cost::terms(1))?;
                factors.push((i, exponent.trim().parse().map_err(|_| malformed())?));
            } else if factor.len() < MAX_BITS / 4 {
                let number: Rational = factor.parse().map_err(|_| malformed())?;
                coefficient = self.multiply_numbers(&coefficient, &number.0)?;
            } else {
                return Err(Error::TooLarge(format!(
                    "a number is over the checker's limit of {MAX_BITS} bits"
                )));
            }
        }
        Ok((Power::new(factors)?, coefficient))
    }
}
