//! Finding the unknowns that are angles.

use crate::poly::Variables;
use crate::run::{Control, Error, Result, cost};
use crate::text::function::{Function, cosine_and_sine, may_have_angles};
use crate::text::naming::Lookup;
use crate::text::source::quote;
use crate::text::token::{Kind, Token, Tokens};

/// Where an unknown occurs.
#[derive(Clone, Copy, Default)]
struct Occurrence<'a> {
    /// The first function of an angle whose argument has it.
    inside: Option<Token<'a>>,
    /// Whether it stands elsewhere, other than as one whole side of a comparison.
    outside: bool,
}

/// The variables with a cosine and a sine in place of each angle, and the numbers of those cosines.
pub(super) fn replace(
    unknowns: Variables,
    tokens: Tokens,
    control: &Control,
) -> Result<(Variables, Vec<usize>)> {
    if !may_have_angles(tokens.text) {
        return Ok((unknowns, Vec::new()));
    }
    let (mut variables, mut cosines) = (Variables::default(), Vec::new());
    let mut last_call = 0;
    for (name, occurrence) in unknowns.names().iter().zip(occurrences(&unknowns, tokens, control)?) {
        let mut names = vec![name.clone()];
        if let Some(call) = occurrence.inside {
            if occurrence.outside {
                return Err(not_algebraic(name, call, &tokens));
            }
            names = cosine_and_sine(name).into();
            if let Some(taken) = names.iter().find(|name| unknowns.has(name)) {
                let cause = format!(
                    "the angle {} needs the name {}: rename that variable",
                    quote(name),
                    quote(taken)
                );
                return Err(tokens.error(call.at, cause));
            }
            cosines.push(variables.names().len());
            last_call = call.at;
        }
        for name in names {
            variables.push(name).map_err(|error| tokens.error(last_call, error.to_string()))?;
        }
    }
    Ok((variables, cosines))
}

/// The error for an angle that is compared with anything but a multiple of π, if a function in the text has it.
pub(super) fn misuse(name: &str, text: &str, control: &Control) -> Result<Option<Error>> {
    let tokens = Tokens::new(text)?;
    let found = occurrences(&Variables::new([name])?, tokens, control)?;
    Ok(found[0].inside.map(|call| not_algebraic(name, call, &tokens)))
}

fn not_algebraic(name: &str, call: Token, tokens: &Tokens) -> Error {
    let (angle, function) = (quote(name), quote(call.text));
    let cause = format!(
        "{angle} occurs both in {function} and outside it, which is not algebraic: \
         an angle can only be bounded there, as in 0 <= t <= pi/2"
    );
    tokens.error(call.at, cause)
}

/// Whether a token may stand beside one side of a comparison.
fn ends_side(token: Token) -> bool {
    match token.kind {
        Kind::Name => matches!(token.text, "or" | "and" | "not"),
        Kind::Number
        | Kind::Plus
        | Kind::Minus
        | Kind::Times
        | Kind::Over
        | Kind::Power
        | Kind::Superscript => false,
        _ => true,
    }
}

fn occurrences<'a>(
    unknowns: &Variables,
    mut tokens: Tokens<'a>,
    control: &Control,
) -> Result<Vec<Occurrence<'a>>> {
    let lookup = Lookup::new(unknowns);
    let mut occurrences = vec![Occurrence::default(); unknowns.names().len()];
    // The function whose argument comes next or is open, and the open brackets of that argument.
    let (mut call, mut depth): (Option<Token>, usize) = (None, 0);
    while tokens.next.kind != Kind::End {
        control.spend(cost::lookups(2))?;
        let (before, token) = (tokens.previous, tokens.next);
        let function = Function::called(token, unknowns);
        tokens.advance_by(function.map_or(token.text.len(), |(_, length)| length))?;
        match (token.kind, function) {
            (_, Some((Function::Angle(_), _))) if depth == 0 => call = Some(tokens.previous),
            (_, Some(_)) => {}
            (Kind::Open(_), _) if call.is_some() => depth += 1,
            (Kind::Close(_), _) if depth > 1 => depth -= 1,
            (Kind::Close(_), _) => (call, depth) = (None, 0),
            (Kind::Name, _) => match lookup.variable(token.text) {
                Some(i) if depth > 0 => occurrences[i].inside = occurrences[i].inside.or(call),
                Some(i) => {
                    let sides = [before, tokens.next];
                    occurrences[i].outside |= !sides.iter().all(|&token| ends_side(token))
                        || !sides.iter().any(|token| matches!(token.kind, Kind::Compare(_)));
                }
                None => {}
            },
            _ => {}
        }
        if depth == 0
            && !matches!(tokens.next.kind, Kind::Open(_) | Kind::Power | Kind::Number | Kind::Superscript)
        {
            call = None;
        }
    }
    Ok(occurrences)
}
