//! The names that `let` gives to expressions.

use dashu_ratio::RBig;

use super::algebra::{Fraction, Proviso, constant};
use super::reader::{LineEnd, Reader};
use super::source::quote;
use super::token::{Kind, Token, Tokens};
use crate::run::{Result, cost};

/// In an angle a name is read again from its text, and each name in that takes frames of our stack.
const MAX_DEPTH: usize = 32;

pub(super) struct Abbreviation<'a> {
    value: Fraction,
    provisos: Vec<Proviso>,
    is_rounded: bool,
    /// The start of its expression.
    text: Tokens<'a>,
}

impl<'a> Reader<'a, '_> {
    /// Reads `let NAME = EXPRESSION`.
    pub fn abbreviate(&mut self) -> Result<()> {
        let (start, name) =
            (self.tokens.advance()?.at, self.tokens.expect(Kind::Name, "a name after `let`")?);
        let is_variable = self.names.variable(name.text).or_else(|| self.names.angle(name.text)).is_some();
        if is_variable || self.abbreviations.contains_key(name.text) {
            let what = if is_variable { "a variable" } else { "defined" };
            return Err(self.tokens.error(name.at, format!("{} is already {what}", quote(name.text))));
        }
        if !self.tokens.accept_text("=")? {
            return Err(self.tokens.expected("`=`"));
        }
        let (text, earlier, rounded) = (self.tokens, self.algebra.provisos.len(), self.rounded.take());
        self.line_end = LineEnd::Ends;
        let value = self.expression()?;
        self.algebra.meter.keep_in::<Abbreviation>(&value.above).map_err(|error| self.locate(error))?;
        let is_rounded = std::mem::replace(&mut self.rounded, rounded).is_some();
        let provisos = self.algebra.provisos_since(earlier);
        self.abbreviations.insert(name.text, Abbreviation { value, provisos, is_rounded, text });
        self.abbreviated.extend([&self.tokens.text[start..self.tokens.previous.end()], "\n"]);
        Ok(())
    }

    /// The value of a name, if `let` gave it one.
    pub fn expand(&mut self, name: Token) -> Result<Option<Fraction>> {
        let Some(known) = self.abbreviations.get(name.text) else { return Ok(None) };
        if !self.in_angle {
            self.algebra.meter.spend(cost::lookups(known.provisos.len()))?;
            self.algebra.provisos.extend(&known.provisos);
            self.rounded = self.rounded.or(known.is_rounded.then_some(name.at));
            if !self.algebra.is_number(&known.value) {
                self.unknowns_end = name.end();
            }
            return self.algebra.multiply(&known.value, &constant(RBig::ONE).into()).map(Some);
        }
        if self.expansions == MAX_DEPTH {
            let cause = format!("the nesting of names in an angle is over the limit of {MAX_DEPTH}");
            return Err(self.tokens.error(name.at, cause));
        }
        let tokens = std::mem::replace(&mut self.tokens, known.text);
        let line_end = std::mem::replace(&mut self.line_end, LineEnd::Ends);
        self.expansions += 1;
        // A place in the definition may be one of another text.
        let (beside_divisor, value) = (self.beside_divisor, self.expression()?);
        self.beside_divisor = beside_divisor;
        (self.tokens, self.line_end, self.expansions) = (tokens, line_end, self.expansions - 1);
        Ok(Some(value))
    }
}
