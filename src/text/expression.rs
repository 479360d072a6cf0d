//! Reading one expression. Open brackets are kept on a stack of their own, so nesting cannot overflow ours.

use std::mem::take;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::algebra::{Fraction, Terms, negate, to_poly};
use super::function::Function;
use super::names::is_differential;
use super::native::is_connective;
use super::operand::{FunctionCall, NOT_POLYNOMIAL};
use super::reader::{LineEnd, Reader};
use super::source::{NUMBERING, after_label};
use super::token::{Comparison, Dialect, Kind, Token};
use super::written::{Comparand, MAX_WRITTEN_TERMS};
use crate::poly::Poly;
use crate::run::{Error, Result};

/// Horner's form of any polynomial that can be solved is far shallower.
pub(super) const MAX_NESTING: usize = 1_000;

const DERIVATIVE: &str = "a form like dx/dt is read as a quotient of two unknowns, not as a derivative: \
                          for steady states, write 0 in its place";

pub(super) fn too_deep() -> String {
    format!("the nesting of brackets is over the limit of {MAX_NESTING}")
}

/// How a factor joins the product before it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Join {
    #[default]
    Times,
    Over,
    /// No sign, directly after a divisor, as in 1/2x.
    BesideDivisor,
}

/// The sum being read inside one pair of brackets.
#[derive(Default)]
struct OpenSum<'a> {
    bracket: Option<Token<'a>>,
    /// The function whose argument this is.
    call: Option<FunctionCall>,
    /// Its earlier arguments, which are held.
    arguments: Vec<Fraction>,
    /// The terms without a denominator, not yet collected.
    sum: Terms,
    /// Where in `sum` each summand ends, outside all brackets, and whether one has an even power of a sum.
    ends: Vec<usize>,
    has_square: bool,
    /// The sum of the terms with a denominator.
    fractions: Option<Fraction>,
    product: Option<Fraction>,
    join: Join,
    /// Where the product and the factor being read start.
    product_at: usize,
    at: usize,
    negative: bool,
    /// A base that waits for its exponent, and whether a minus sign precedes the exponent.
    base: Option<(Fraction, bool)>,
}

impl OpenSum<'_> {
    /// What the level holds, besides its sum, while an inner bracket is read.
    fn waiting(&self) -> impl Iterator<Item = &Terms> {
        let base = self.base.iter().map(|(base, _)| base);
        self.fractions.iter().chain(&self.product).chain(base).map(|value| &value.above)
    }

    fn summands(&self) -> Option<Vec<Poly>> {
        if !self.has_square
            || self.bracket.is_some()
            || self.fractions.is_some()
            || self.sum.len() > MAX_WRITTEN_TERMS
        {
            return None;
        }
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        Some(starts.zip(&self.ends).map(|(start, &end)| to_poly(self.sum[start..end].into())).collect())
    }
}

impl Reader<'_, '_> {
    /// Reads as far as an expression goes, and gives it expanded.
    pub fn expression(&mut self) -> Result<Fraction> {
        self.side().map(|side| side.value)
    }

    /// Reads one side of a comparison, and keeps its summands as they were written.
    pub fn side(&mut self) -> Result<Comparand> {
        self.sum().map_err(|error| self.locate(error))
    }

    /// Reads an expression that must vanish.
    pub fn equation(&mut self) -> Result<()> {
        let side = self.side()?;
        self.compare(side, Comparison::Equal, Comparand::default())
    }

    fn sum(&mut self) -> Result<Comparand> {
        let (mut level, mut outer) = (OpenSum::default(), Vec::new());
        'operands: loop {
            self.signs(&mut level)?;
            let call = self.call()?;
            if let Kind::Open(_) = self.tokens.next.kind {
                if outer.len() == MAX_NESTING {
                    return Err(self.tokens.error(self.tokens.next.at, too_deep()));
                }
                level.waiting().try_for_each(|terms| self.algebra.meter.keep(terms))?;
                self.in_angle |= matches!(call, Some(FunctionCall { function: Function::Angle(_), .. }));
                let inner = OpenSum { bracket: Some(self.tokens.advance()?), call, ..OpenSum::default() };
                outer.push(std::mem::replace(&mut level, inner));
                continue;
            }
            let mut value = self.operand(level.base.is_some())?;
            value = self.apply(call, Vec::new(), value)?;
            while !self.factor(&mut level, value)? {
                let summands = level.summands();
                value = self.algebra.meter.collect(take(&mut level.sum))?.into();
                if let Some(fractions) = level.fractions.take() {
                    value = self.algebra.add(value, fractions)?;
                }
                let Some(bracket) = level.bracket else { return Ok(Comparand { value, summands }) };
                let goes_on =
                    level.call.is_some_and(|call| call.function.takes_more_than(level.arguments.len() + 1));
                if goes_on && self.tokens.accept(Kind::Comma)? {
                    self.algebra.meter.keep_in::<Fraction>(&value.above)?;
                    level.arguments.push(value);
                    continue 'operands;
                }
                self.close(bracket)?;
                value = self.apply(level.call, take(&mut level.arguments), value)?;
                level = outer.pop().unwrap_or_default();
                level.waiting().for_each(|terms| self.algebra.meter.release(terms));
            }
        }
    }

    fn signs(&mut self, level: &mut OpenSum) -> Result<()> {
        self.tokens.skip_newlines()?;
        while let Kind::Plus | Kind::Minus = self.tokens.next.kind {
            let negative = level.base.as_mut().map_or(&mut level.negative, |(_, negative)| negative);
            *negative ^= self.tokens.advance()?.kind == Kind::Minus;
            self.tokens.skip_newlines()?;
        }
        if level.base.is_none() {
            level.at = self.tokens.next.at;
            if level.product.is_none() {
                level.product_at = level.at;
            }
        }
        Ok(())
    }

    fn close(&mut self, bracket: Token) -> Result<()> {
        match (bracket.kind, self.tokens.next.kind) {
            (Kind::Open(wanted), Kind::Close(found)) if wanted == found => self.tokens.advance().map(drop),
            (_, Kind::Comma) => Err(self.tokens.error(
                self.tokens.next.at,
                "a comma within a polynomial: write a decimal with a point, and a list in [ ] or { }",
            )),
            (_, Kind::Close(_) | Kind::Colon | Kind::Range | Kind::Other) => {
                Err(self.tokens.expected(&format!("the bracket that closes `{}`", bracket.text)))
            }
            _ => Err(self.tokens.error(bracket.at, format!("`{}` is not closed", bracket.text))),
        }
    }

    fn apply(
        &mut self,
        call: Option<FunctionCall>,
        earlier: Vec<Fraction>,
        last: Fraction,
    ) -> Result<Fraction> {
        let Some(FunctionCall { function, at, power }) = call else { return Ok(last) };
        earlier.iter().for_each(|value| self.algebra.meter.release_from::<Fraction>(&value.above));
        let is_plain = match function {
            Function::Angle(_) => true,
            Function::Exp | Function::Log => false,
            _ => earlier.iter().chain([&last]).all(|value| self.algebra.is_number(value)),
        };
        if !is_plain && !self.takes_functions() {
            return Err(self.tokens.error(at, NOT_POLYNOMIAL));
        }
        if let Function::Exp | Function::Log = function {
            self.rounded.get_or_insert(at);
        }
        let algebra = &mut self.algebra;
        let value = match (function, &earlier[..]) {
            (Function::Root(index), _) => algebra.raise(&last, &(RBig::ONE / RBig::from(index))),
            (Function::Angle(ratio), _) => {
                self.in_angle = false;
                algebra.ratio(ratio, last).and_then(|value| algebra.power(&value, power))
            }
            (Function::Abs, _) => algebra.absolute(last),
            (Function::Min | Function::Max, []) => {
                Err(Error::invalid("this function needs two or more arguments"))
            }
            (Function::Min | Function::Max, _) => {
                earlier.into_iter().try_fold(last, |a, b| algebra.extreme([b, a], function == Function::Max))
            }
            (Function::Exp, _) => algebra.exponential(&last),
            (Function::Log, _) => algebra.logarithm(&last),
            (Function::Rational, [above]) => {
                algebra.invert(&last).and_then(|below| algebra.multiply(above, &below))
            }
            (Function::Rational, _) => Ok(last),
        };
        self.blame(at, value)
    }

    /// Takes a value into the level, and the operator after it. False if there is none.
    fn factor(&mut self, level: &mut OpenSum, mut value: Fraction) -> Result<bool> {
        self.after_exponent = level.base.is_some();
        if let Some((base, negative)) = level.base.take() {
            if negative {
                negate(&mut value.above);
            }
            value = self.raise(&base, &value, level)?;
        } else if self.tokens.accept(Kind::Power)? {
            level.base = Some((value, false));
            return Ok(true);
        } else if self.tokens.accept(Kind::Superscript)? {
            let exponent = self.superscript(self.tokens.previous)?;
            value = self.raise(&value, &exponent, level)?;
        }
        self.join(level, value)?;
        self.operator(level)
    }

    fn raise(&mut self, base: &Fraction, exponent: &Fraction, level: &mut OpenSum) -> Result<Fraction> {
        let at = level.at;
        let refuse = |cause| Err(self.tokens.error(at, cause));
        if let Kind::Power | Kind::Superscript = self.tokens.next.kind {
            return refuse("programs differ on a power of a power: write a^(b^c) or (a^b)^c");
        }
        let Some(rational) = exponent.as_rational() else {
            return refuse(match self.algebra.is_number(exponent) {
                true => "an irrational exponent gives no algebraic number",
                false => "a variable in an exponent is not a polynomial",
            });
        };
        if !self.algebra.is_number(base) {
            if !rational.is_int() && !self.takes_functions() {
                return refuse(NOT_POLYNOMIAL);
            }
            if rational < RBig::ZERO && !self.takes_quotients() {
                return refuse("a negative exponent is not read here: clear the denominator");
            }
        }
        level.has_square |= base.above.len() > 1 && !rational.numerator().bit(0);
        let power = self.algebra.raise(base, &rational);
        let power = self.blame(at, power)?;
        self.check_integer(&power, at, false)?;
        Ok(power)
    }

    fn takes_quotients(&self) -> bool {
        self.quotients && !self.in_angle
    }

    fn takes_functions(&self) -> bool {
        self.is_model && !self.in_angle
    }

    fn join(&mut self, level: &mut OpenSum, mut value: Fraction) -> Result<()> {
        let refuse = |cause| Err(self.tokens.error(level.at, cause));
        let Some(product) = &level.product else {
            level.product = Some(value);
            return Ok(());
        };
        match level.join {
            Join::Over if !self.takes_quotients() && !self.algebra.is_number(&value) => {
                return refuse("division by a variable is not read here: clear the denominator");
            }
            Join::Over => {
                if self.tokens.text[level.product_at..].starts_with('d')
                    && is_differential(&self.tokens.text[level.at..])
                {
                    self.warn(level.product_at, DERIVATIVE);
                }
                let inverse = self.algebra.invert(&value);
                value = self.blame(level.at, inverse)?;
            }
            Join::BesideDivisor if product.as_rational().is_none() || self.algebra.is_number(&value) => {
                return refuse("this factor may be above or below the fraction bar: write `*` or brackets");
            }
            // 1/2x is how Singular and Julia print x/2.
            Join::BesideDivisor => _ = self.beside_divisor.get_or_insert(level.at),
            Join::Times => {}
        }
        let product = self.algebra.multiply(product, &value)?;
        self.check_integer(&product, level.product_at, level.join == Join::Over)?;
        level.product = Some(product);
        Ok(())
    }

    fn operator(&mut self, level: &mut OpenSum) -> Result<bool> {
        let new_line = self.tokens.next.kind == Kind::Newline;
        let line_end = if level.bracket.is_some() { LineEnd::Nothing } else { self.line_end };
        if new_line && line_end != LineEnd::Ends {
            let mut ahead = self.tokens;
            ahead.skip_newlines()?;
            if line_end == LineEnd::Nothing || matches!(ahead.next.kind, Kind::Plus | Kind::Minus) {
                self.tokens = ahead;
            }
        }
        let next = self.tokens.next;
        let juxtaposes = matches!(self.tokens.dialect, Dialect::Native | Dialect::Macaulay2);
        match next.kind {
            Kind::Name if self.is_model && is_connective(next, self.variables()) => {
                return self.end_term(level).map(|()| false);
            }
            Kind::Times | Kind::Over => {
                level.join = if self.tokens.advance()?.kind == Kind::Over { Join::Over } else { Join::Times };
            }
            Kind::Name | Kind::Open(_) | Kind::NthRoot(_) | Kind::Number if !juxtaposes => {
                return Err(self.tokens.expected("an operator or the end of the polynomial"));
            }
            Kind::Name | Kind::Open(_) | Kind::NthRoot(_) if !new_line => {
                self.check_juxtaposition()?;
                level.join = if level.join == Join::Over { Join::BesideDivisor } else { Join::Times };
            }
            Kind::Number if !new_line => {
                let cause = format!("an operator is missing before {}", next.describe());
                return Err(self.tokens.error(next.at, cause));
            }
            _ => {
                self.end_term(level)?;
                return Ok(matches!(next.kind, Kind::Plus | Kind::Minus));
            }
        }
        Ok(true)
    }

    fn end_term(&mut self, level: &mut OpenSum) -> Result<()> {
        let mut term = level.product.take().unwrap_or_default();
        if take(&mut level.negative) {
            negate(&mut term.above);
        }
        level.join = Join::Times;
        if term.below.is_one() {
            self.algebra.meter.append(&mut level.sum, term.above)?;
            if level.bracket.is_none() && level.ends.last() != Some(&level.sum.len()) {
                level.ends.push(level.sum.len());
            }
            return Ok(());
        }
        level.fractions = Some(self.algebra.add(level.fractions.take().unwrap_or_default(), term)?);
        Ok(())
    }

    /// Refuses, as a factor without `*`: a substitution, an index that is no number, and an equation's number.
    fn check_juxtaposition(&self) -> Result<()> {
        let (before, next) = (self.tokens.previous, self.tokens.next);
        if self.tokens.dialect == Dialect::Macaulay2 && (before.kind != Kind::Number || self.after_exponent) {
            let cause = "in Macaulay2 a polynomial before a value substitutes it: write `*` for a product, \
                         and write a substitution out";
            return Err(self.tokens.error(next.at, cause));
        }
        if before.kind == Kind::Name && matches!(next.kind, Kind::Open(']' | '}')) {
            let cause = "an index is digits directly after the name, and a product needs `*` here";
            return Err(self.tokens.error(next.at, cause));
        }
        if before.end() < next.at && after_label(&self.tokens.text[next.at..]).is_some() {
            return Err(self.tokens.error(next.at, NUMBERING));
        }
        Ok(())
    }
}
