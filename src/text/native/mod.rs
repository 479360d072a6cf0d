//! Our own format: a constraint a line, written as people write it.

mod ambiguity;
mod angles;
mod arcs;
mod constraints;
mod formula;
mod keywords;
mod list;
mod row;
mod undeclared;

use super::algebra::{Meter, circle};
use super::names;
use super::naming::Lookup;
use super::reader::Reader;
use super::token::{Kind, Tokens};
use crate::poly::{Literal, Problem, Variables};
use crate::run::{Control, Result};
use formula::Truth;
pub(super) use keywords::is_connective;
pub(super) use undeclared::Census;

/// The solutions that a text stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Holds,
    Fails,
    /// It neither holds nor fails.
    Undefined,
}

pub(super) fn read(text: &str, meter: &mut Meter) -> Result<Problem> {
    read_after(&Problem::new(Variables::default()), text, Sense::Holds, meter)?.ok_or_else(|| empty(text))
}

pub(super) fn empty(text: &str) -> crate::run::Error {
    super::source::error_at(text, 0, "the input is empty: it has no constraint")
}

/// Reads a text that may use the names of an earlier problem. Its variables start with that problem's. `None` if there
/// is nothing to read, or the text is a claim that has no statement, or is asked where it is undefined and has nothing
/// that could be.
pub(super) fn read_after(
    earlier: &Problem,
    text: &str,
    sense: Sense,
    meter: &mut Meter,
) -> Result<Option<Problem>> {
    let (mut tokens, definitions) = (Tokens::new(text)?, Tokens::new(&earlier.written.definitions)?);
    let mut parameters = declaration(&mut tokens, true)?;
    let declared = declaration(&mut tokens, false)?;
    if parameters.is_none() {
        parameters = declaration(&mut tokens, true)?;
    }
    let parameters = parameters.unwrap_or_default();
    skip_list_name(&mut tokens, &meter.control)?;
    let mut variables = earlier.variables().clone();
    let (mut unknowns, census) = match declared {
        Some(declared) => (declared, None),
        None => {
            let known = extended(variables.clone(), &parameters, &tokens)?;
            let census = Census::beyond(&known, &defined_names(definitions)?, tokens, &meter.control)?;
            (census.undoubted_variables(&tokens)?, Some(census))
        }
    };
    unknowns = extended(unknowns, &parameters, &tokens)?;
    if !variables.names().is_empty() {
        let known = Lookup::new(&variables);
        unknowns = Variables::new(
            unknowns.names().iter().filter(|n| known.variable(n).or(known.angle(n)).is_none()),
        )?;
    }
    let (unknowns, cosines) = angles::replace(unknowns, tokens, &meter.control)?;
    let first = variables.names().len();
    for name in unknowns.names() {
        variables.push(name.clone()).map_err(|error| tokens.error(0, error.to_string()))?;
    }

    let mut reader = Reader::new(definitions, &variables, meter);
    (reader.is_model, reader.quotients) = (true, true);
    let known = super::angles(earlier.variables()).into_iter().map(|(_, cosine)| cosine);
    reader.angles = known.chain(cosines.iter().map(|i| first + i)).collect();
    reader.constraints(None, false)?;
    reader.restart(tokens);
    let formulas = reader.constraints(census.as_ref().filter(|_| first == 0), sense != Sense::Holds)?;
    let is_empty = formulas.is_empty();
    let Truth { holds, fails } = reader.all_of(formulas)?;
    let formula = &mut reader.algebra.formula;
    let required = match sense {
        Sense::Holds => holds,
        Sense::Fails if !is_empty => fails,
        Sense::Undefined if fails != !holds => formula.all([!holds, !fails]),
        _ => return Ok(None),
    };
    formula.required.extend(Some(required).filter(|&required| required != Literal::TRUE));
    let problem = reader.finish(cosines.into_iter().map(|i| circle(first + i)));
    if is_empty && problem == Problem::new(Variables::default()) {
        return Ok(None);
    }
    problem.with_parameters(parameters.names()).map(Some)
}

/// The variables, and then those of the others that are new.
fn extended(mut variables: Variables, others: &Variables, tokens: &Tokens) -> Result<Variables> {
    for name in others.names() {
        if !variables.has(name) {
            variables.push(name.clone()).map_err(|error| tokens.error(0, error.to_string()))?;
        }
    }
    Ok(variables)
}

/// The names in a text of nothing but `let` statements.
fn defined_names(mut tokens: Tokens<'_>) -> Result<Vec<&str>> {
    let mut names = Vec::new();
    while tokens.next.kind != Kind::End {
        if tokens.advance()?.text == "let" {
            names.push(tokens.next.text);
        }
    }
    Ok(names)
}

/// Reads `variables: x, y` or `R = QQ[x, y]`, or else `parameters: a, b`, if that comes next.
fn declaration(tokens: &mut Tokens, of_parameters: bool) -> Result<Option<Variables>> {
    let mut ahead = *tokens;
    while ahead.accept(Kind::Newline)? || ahead.accept(Kind::Semicolon)? {}
    let (first, second) = (ahead.advance()?, ahead.advance()?);
    let ring = second.text == "=" && matches!(ahead.advance()?.text, "QQ" | "RR") && ahead.next.text == "[";
    let is_heading = match of_parameters {
        true => ["parameters", "parameter"].iter().any(|heading| heading.eq_ignore_ascii_case(first.text)),
        false => names::is_heading(first.text),
    };
    if !(ring && !of_parameters || is_heading && second.kind == Kind::Colon) {
        return Ok(None);
    }
    *tokens = ahead;
    let close = match tokens.next.kind {
        Kind::Open(close) => tokens.advance().map(|_| Some(close))?,
        _ => None,
    };
    let mut variables = Variables::default();
    while tokens.next.kind == Kind::Name {
        variables.declare_next(tokens)?;
        if tokens.accept(Kind::Comma)? || close.is_some() {
            tokens.skip_newlines()?;
        }
    }
    let closed = close.map_or(Ok(true), |close| tokens.accept(Kind::Close(close)))?;
    if !closed || !matches!(tokens.next.kind, Kind::Newline | Kind::Semicolon | Kind::End) {
        return Err(tokens.expected("the name of a variable"));
    }
    Ok(Some(variables))
}

/// Passes over the name in `F = [f, g]` or `I := ideal(f)`.
fn skip_list_name(tokens: &mut Tokens, control: &Control) -> Result<()> {
    let mut ahead = *tokens;
    while ahead.accept(Kind::Newline)? || ahead.accept(Kind::Semicolon)? {}
    let named = ahead.accept(Kind::Name)?;
    ahead.accept(Kind::Colon)?;
    if !named || ahead.advance()?.text != "=" {
        return Ok(());
    }
    let is_list = matches!(ahead.next.kind, Kind::Open(']' | '}'));
    if ahead.at_ideal() || is_list && list::separators(ahead, control)? != list::Separators::Lines {
        *tokens = ahead;
    }
    Ok(())
}
