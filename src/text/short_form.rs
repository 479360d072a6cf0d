//! Where Singular reads an expression otherwise than we do: its short terms and its integers.

use dashu_ratio::RBig;

use super::algebra::{Fraction, constant, over_limit};
use super::names::span;
use super::reader::Reader;
use super::token::{Dialect, Kind};
use crate::poly::{MAX_DEGREE, Monomial, Variables};
use crate::run::{Result, cost};

impl Reader<'_, '_> {
    /// Reads what Singular takes as one token and we would not: `3/10`, `x2y`, `3/10x2y`.
    pub fn short_term(&mut self) -> Result<Option<Fraction>> {
        let (before, token) = (self.tokens.previous, self.tokens.next);
        if self.variables().has(token.text) || self.definitions.contains_key(token.text) {
            return Ok(None);
        }
        let text = &self.tokens.text[token.at..];
        let whole = span(text, |c| c.is_ascii_digit());
        let below = text[whole..].strip_prefix('/').map_or(0, |rest| span(rest, |c| c.is_ascii_digit()));
        let number = if whole > 0 && below > 0 { whole + 1 + below } else { whole };
        let length = number + span(&text[number..], |c| c.is_ascii_alphanumeric());
        let goes_on =
            text[length..].starts_with('.') || token.kind == Kind::Name && length < token.text.len();
        let monomial = short_monomial(&text[number..length], self.variables());
        let Some(monomial) = monomial.filter(|_| length > whole && !goes_on) else { return Ok(None) };
        self.algebra.meter.spend(cost::lookups(length))?;
        let mut coefficient = if whole > 0 { self.algebra.meter.number(&text[..whole])? } else { RBig::ONE };
        if number > whole {
            let divisor = self.algebra.meter.number(&text[whole + 1..number])?;
            if divisor.is_zero() {
                return Err(self.tokens.error(token.at + whole + 1, "division by zero"));
            }
            coefficient /= divisor;
        }
        self.tokens.advance_by(length)?;
        let monomial = monomial?;
        self.non_integers_end = token.at + length;
        let several = number > whole || usize::from(whole > 0) + monomial.powers().len() > 1;
        if several && (self.tokens.next.kind == Kind::Power || before.kind == Kind::Over) {
            self.warn(
                token.at,
                "as in Singular, a term like 3/10 or 2x is one factor before `^` and after `/`",
            );
        }
        let term = self.algebra.meter.multiply(&[(monomial, RBig::ONE)], &constant(coefficient))?;
        Ok(Some(term.into()))
    }

    /// Singular computes with integers in 32 bits, and drops the remainder of their division.
    pub fn check_integer(&mut self, value: &Fraction, at: usize, divided: bool) -> Result<()> {
        if self.tokens.dialect != Dialect::Singular || self.non_integers_end > at {
            return Ok(());
        }
        let Some(number) = value.as_rational() else { return Ok(()) };
        if !number.is_int() && divided {
            let cause = "Singular drops the remainder of this division: write a fraction like 3/10, \
                         without spaces or brackets";
            return Err(self.tokens.error(at, cause));
        }
        if !number.is_int() {
            self.non_integers_end = self.tokens.previous.end();
        } else if i32::try_from(number.numerator()).is_err() {
            self.warn(at, "this integer is read exactly, but may overflow in Singular");
        }
        Ok(())
    }
}

/// The monomial that Singular writes as `x2y`, if each letter is a variable.
fn short_monomial(mut text: &str, variables: &Variables) -> Option<Result<Monomial>> {
    let mut monomial = Monomial::one();
    while !text.is_empty() {
        let (letter, rest) = text.split_at(1);
        let (digits, rest) = rest.split_at(span(rest, |c| c.is_ascii_digit()));
        let exponent = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(usize::MAX) };
        let variable = variables.number(letter)?;
        if exponent > MAX_DEGREE - monomial.degree() {
            return Some(Err(over_limit("the degree", MAX_DEGREE)));
        }
        (monomial, text) = (&monomial * &Monomial::power(variable, exponent as u32), rest);
    }
    Some(Ok(monomial))
}
