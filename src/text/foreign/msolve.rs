//! msolve: a line of variables, a line with the characteristic, then polynomials between commas.

use super::line::{CodeLine, is_natural, lines};
use crate::poly::{Problem, Variables};
use crate::run::{Control, Result, cost};
use crate::text::algebra::Meter;
use crate::text::names;
use crate::text::reader::Reader;
use crate::text::source::{error_at, is_blank, quote};
use crate::text::token::{Dialect, Kind, Tokens};

const NOT_EXPANDED: &str = "this is read as mathematics, but msolve misreads anything other than \
                            sums of terms like 3/2*x^2*y";

pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let mut head = lines(text);
    let (declaration, characteristic, _) = (head.next()?, head.next()?, head.next()?);
    let is_name = |word: &str| names::length(word) == word.len();
    let declares =
        declaration.text.trim_end_matches(',').split(',').all(|word| is_name(word.trim_matches(is_blank)));
    (declares && is_natural(characteristic.text)).then(|| system(text, &declaration, &characteristic, meter))
}

fn system(
    text: &str,
    declaration: &CodeLine,
    characteristic: &CodeLine,
    meter: &mut Meter,
) -> Result<Problem> {
    if characteristic.text.bytes().any(|digit| digit != b'0') {
        let found = quote(characteristic.text);
        let cause = format!("this msolve file has characteristic {found}, and real solutions need 0");
        return Err(error_at(text, characteristic.at, cause));
    }
    let mut variables = Variables::default();
    let mut tokens = Tokens::starting_at(text, declaration.at, Dialect::Plain)?;
    tokens.names(|name, tokens| variables.declare(name, tokens))?;
    let tokens = Tokens::starting_at(text, characteristic.end(), Dialect::Plain)?;
    let mut reader = Reader::new(tokens, &variables, meter);
    while reader.tokens.next.kind != Kind::End {
        reader.equation()?;
        if !reader.tokens.accept(Kind::Comma)? {
            reader.tokens.expect(Kind::End, "`,` between the polynomials of an msolve file")?;
        }
    }
    if let Some(at) = first_departure(tokens, &reader.algebra.meter.control)? {
        reader.warn(at, NOT_EXPANDED);
    }
    Ok(reader.finish([]))
}

/// The first token that does not belong to a sum of terms, each a whole or fractional coefficient times powers.
fn first_departure(mut tokens: Tokens, control: &Control) -> Result<Option<usize>> {
    let mut earlier = Kind::Comma;
    tokens.previous.kind = Kind::Comma;
    while tokens.next.kind != Kind::End {
        control.spend(cost::lookups(1))?;
        let before = tokens.previous.kind;
        let token = tokens.advance()?;
        let plain = match token.kind {
            Kind::Name => matches!(before, Kind::Comma | Kind::Plus | Kind::Minus | Kind::Times),
            Kind::Number => is_natural(token.text) && before != Kind::Times,
            Kind::Plus | Kind::Minus => matches!(before, Kind::Comma | Kind::Name | Kind::Number),
            Kind::Power => token.text == "^" && before == Kind::Name,
            Kind::Over => {
                token.text == "/" && before == Kind::Number && !matches!(earlier, Kind::Power | Kind::Over)
            }
            kind => matches!(kind, Kind::Times | Kind::Comma),
        };
        if !plain {
            return Ok(Some(token.at));
        }
        earlier = before;
    }
    Ok(None)
}
