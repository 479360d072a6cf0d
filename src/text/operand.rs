//! Reading a number, a name or the start of a call.

use dashu_ratio::RBig;

use super::algebra::{Fraction, constant, half_turn, variable};
use super::function::{DEGREE_SIGN, Function, is_pi};
use super::reader::Reader;
use super::source::quote;
use super::token::{Dialect, Kind, SUPERSCRIPTS, Token};
use crate::run::{Result, cost};

const DEGREES_IN_PI: u8 = 180;

pub(super) const NOT_POLYNOMIAL: &str =
    "this root or function is not polynomial, and is read only in the constraints of our own format";

/// A function that waits for its argument.
#[derive(Clone, Copy)]
pub(super) struct FunctionCall {
    pub function: Function,
    pub at: usize,
    /// The 2 of sin²(t), or else 1.
    pub power: usize,
}

impl Reader<'_, '_> {
    /// Takes the name of a function, if one comes next.
    pub fn call(&mut self) -> Result<Option<FunctionCall>> {
        let token = self.tokens.next;
        let function = Function::called(token, self.variables());
        let is_named =
            self.definitions.contains_key(token.text) || self.abbreviations.contains_key(token.text);
        // To Singular, `max` is the monomial m·a·x.
        let is_read = |&(function, _): &_| {
            self.tokens.dialect == Dialect::Native
                || matches!(function, Function::Root(_) | Function::Angle(_))
        };
        let Some((function, length)) = function.filter(|found| !is_named && is_read(found)) else {
            return Ok(None);
        };
        self.tokens.advance_by(length)?;
        self.non_integers_end = self.tokens.previous.end();
        let mut call = FunctionCall { function, at: token.at, power: 1 };
        if let Function::Angle(_) = function {
            if self.in_angle {
                return Err(self.tokens.error(token.at, "a function of an angle is no angle"));
            }
            call.power = self.power_of_function(token)?;
        }
        match (token.kind, self.tokens.next.kind) {
            (_, Kind::Open(_)) | (Kind::NthRoot(_), Kind::Number) => Ok(Some(call)),
            _ => {
                let cause =
                    format!("the function {} needs its argument in brackets", quote(&token.text[..length]));
                Err(self.tokens.error(token.at, cause))
            }
        }
    }

    fn power_of_function(&mut self, name: Token) -> Result<usize> {
        let digits = match self.tokens.next.kind {
            Kind::Superscript => plain_digits(self.tokens.advance()?.text),
            Kind::Power => self.tokens.advance().and_then(|_| self.tokens.advance())?.text.into(),
            _ => return Ok(1),
        };
        digits.parse().map_err(|_| {
            self.tokens.error(name.at, "this may be an inverse function: write a power after the argument")
        })
    }

    /// Reads a number or a name.
    pub fn operand(&mut self, in_exponent: bool) -> Result<Fraction> {
        let token = self.tokens.next;
        if !matches!(token.kind, Kind::Number | Kind::Name) {
            return Err(self.tokens.expected("a number, a variable or a bracket"));
        }
        self.algebra.meter.spend(cost::lookups(2))?;
        if self.tokens.dialect == Dialect::Singular
            && !in_exponent
            && let Some(term) = self.short_term()?
        {
            return Ok(term);
        }
        self.tokens.advance()?;
        if !token.text.bytes().all(|b| b.is_ascii_digit()) && !self.integers.contains(token.text) {
            self.non_integers_end = token.end();
        }
        if token.kind == Kind::Number {
            self.check_exponent(token)?;
            // The `p64` of 1.5p64e3 gives only a precision.
            let number = match token.text.split_once('p') {
                Some((mantissa, rest)) => {
                    &[mantissa, rest.trim_start_matches(|c: char| c.is_ascii_digit())].concat()
                }
                None => token.text,
            };
            return Ok(constant(self.algebra.meter.number(number)?).into());
        }
        if let Some(value) = self.expand(token)? {
            return Ok(value);
        }
        if self.in_angle {
            return self.angle(token);
        }
        if let Some(value) = self.definitions.get(token.text) {
            return self.algebra.multiply(value, &constant(RBig::ONE).into());
        }
        match self.names.variable(token.text) {
            Some(i) => {
                self.unknowns_end = token.end();
                Ok(variable(i).into())
            }
            None if self.is_model && (is_pi(token.text) || token.text == DEGREE_SIGN) => {
                self.rounded.get_or_insert(token.at);
                self.algebra.pi(RBig::ONE / RBig::from(if is_pi(token.text) { 1 } else { DEGREES_IN_PI }))
            }
            None if self.is_angle(token) => {
                let cause = format!("{} is an angle, and this use of it is not algebraic", quote(token.text));
                Err(self.tokens.error(token.at, cause))
            }
            None => Err(self.tokens.error(token.at, self.variables().refusal(token.text))),
        }
    }

    fn angle(&mut self, name: Token) -> Result<Fraction> {
        let is_read =
            |i: &usize| self.tokens.dialect == Dialect::Native && (!self.is_model || self.angles.contains(i));
        match self.names.angle(name.text).filter(is_read) {
            Some(cosine) => {
                self.unknowns_end = name.end();
                Ok(variable(cosine).into())
            }
            None if is_pi(name.text) && !self.variables().has(name.text) => Ok(half_turn(RBig::ONE).into()),
            None if name.text == DEGREE_SIGN => Ok(half_turn(RBig::ONE / RBig::from(DEGREES_IN_PI)).into()),
            None => {
                let cause = match self.is_model && self.names.variable(name.text).is_none() {
                    true => self.variables().refusal(name.text),
                    false => {
                        format!("{} is no angle here, so it is not read in or beside one", quote(name.text))
                    }
                };
                Err(self.tokens.error(name.at, cause))
            }
        }
    }

    /// The exponent that a superscript spells.
    pub fn superscript(&self, token: Token) -> Result<Fraction> {
        match token.text {
            "⁻" => Err(self.tokens.error(token.at, "the exponent has no digits")),
            text => Ok(constant(self.algebra.meter.number(&plain_digits(text))?).into()),
        }
    }

    /// Refuses 2e-1 where e is a variable.
    fn check_exponent(&self, number: Token) -> Result<()> {
        let clash = self.variables().exponent_clash(number.text);
        let Some(at) = clash.filter(|_| self.tokens.dialect == Dialect::Native) else { return Ok(()) };
        let (mantissa, rest) = number.text.split_at(at);
        let (mark, digits) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let (product, power) =
            (quote(&format!("{mantissa}*{rest}")), quote(&format!("{mantissa}{mark}0{digits}")));
        let cause = format!("this may be a product or a power of ten: write {product} or {power}");
        Err(self.tokens.error(number.at, cause))
    }
}

fn plain_digits(superscript: &str) -> String {
    let digit =
        |c| SUPERSCRIPTS.chars().position(|digit| digit == c).map_or('-', |n| char::from(b'0' + n as u8));
    superscript.chars().map(digit).collect()
}
