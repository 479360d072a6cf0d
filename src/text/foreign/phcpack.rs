//! PHCpack: the number of polynomials, perhaps that of the variables, then polynomials that each end in `;`.
//! A title or solutions may follow.

use super::line::{CodeLine, is_natural, lines};
use crate::poly::Problem;
use crate::run::{Control, Result, cost};
use crate::text::algebra::Meter;
use crate::text::native::Census;
use crate::text::reader::Reader;
use crate::text::source::error_at;
use crate::text::token::{Dialect, Kind, Tokens};

const SPARE: &str = "this PHCpack file has more polynomials than its first line counts; \
                     as in PHCpack, those from here on are left out";

const MISREAD: &str = "this is read as mathematics, but PHCpack misreads a power of a bare number, \
                       a sign after `*`, and a name that starts with e or E";

pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let mut head = lines(text);
    let (header, _) = (head.next()?, head.next()?);
    if header.words().count() > 2 || !header.words().all(is_natural) || !text.contains(';') {
        return None;
    }
    let mut counts = header.words().map(|count| count.parse().unwrap_or(usize::MAX));
    // A lone 0 is an equation.
    let polynomials = counts.next().filter(|&count| count > 0)?;
    Some(system(text, &header, (polynomials, counts.next()), meter))
}

fn system(
    text: &str,
    header: &CodeLine,
    counts: (usize, Option<usize>),
    meter: &mut Meter,
) -> Result<Problem> {
    let miscount = |what: &str| {
        error_at(text, header.at, format!("this PHCpack file has {what} than its first line says"))
    };
    let mut ends =
        lines(text).flat_map(|line| line.text.match_indices(';').map(move |(at, _)| line.at + at + 1));
    let end = ends.nth(counts.0 - 1).ok_or_else(|| miscount("fewer polynomials that end in `;`"))?;
    let tokens = Tokens::starting_at(&text[..end], header.end(), Dialect::Plain)?;
    let reserved = |name: &str| {
        matches!(name, "i" | "I")
            .then(|| "in a PHCpack file this is the imaginary unit, and coefficients must be real".into())
    };
    let variables = Census::new(tokens, &meter.control)?.variables(&tokens, reserved)?;
    let spare = polynomial_at(text, end);
    // The count of variables may include those of the polynomials that are left out.
    let fits = |declared: usize| {
        declared == variables.names().len() || spare.is_some() && declared > variables.names().len()
    };
    if !counts.1.is_none_or(fits) {
        return Err(miscount("another number of variables"));
    }
    let mut reader = Reader::new(tokens, &variables, meter);
    // PHCpack takes Laurent polynomials.
    reader.quotients = true;
    while reader.tokens.next.kind != Kind::End {
        reader.equation()?;
        reader.tokens.expect(Kind::Semicolon, "`;` after a polynomial of a PHCpack file")?;
    }
    if let Some(at) = first_departure(tokens, &reader.algebra.meter.control)? {
        reader.warn(at, MISREAD);
    }
    if let Some(at) = spare {
        reader.tokens.text = text;
        reader.warn(at, SPARE);
    }
    Ok(reader.finish([]))
}

/// The start of the text after a place, if that is arithmetic that ends in `;`, and not prose.
fn polynomial_at(text: &str, at: usize) -> Option<usize> {
    let mut tokens = Tokens::starting_at(text, at, Dialect::Plain).ok()?;
    let start = tokens.next.at;
    loop {
        match (tokens.advance().ok()?.kind, tokens.next.kind) {
            (Kind::End | Kind::Colon | Kind::Semicolon, _) | (Kind::Name, Kind::Name) => return None,
            (_, Kind::Semicolon) => return Some(start),
            _ => {}
        }
    }
}

/// The first token that PHCpack accepts with another meaning.
fn first_departure(mut tokens: Tokens, control: &Control) -> Result<Option<usize>> {
    while tokens.next.kind != Kind::End {
        control.spend(cost::lookups(1))?;
        let token = tokens.advance()?;
        match (token.kind, tokens.next.kind) {
            (Kind::Number, Kind::Power) | (Kind::Times, Kind::Plus | Kind::Minus) => {
                return Ok(Some(token.at));
            }
            (Kind::Name, _) if token.text.starts_with(['e', 'E']) => return Ok(Some(token.at)),
            _ => {}
        }
    }
    Ok(None)
}
