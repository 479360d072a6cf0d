//! Scripts of Macaulay2: one ring over `QQ` or `RR`, then polynomials and ideals.

use super::script::{Script, function_name, skip_setting};
use crate::poly::{Problem, Variables};
use crate::run::{Control, Error, Result, cost};
use crate::text::algebra::Meter;
use crate::text::reader::Reader;
use crate::text::source::{ends_line, quote};
use crate::text::token::{Dialect, Kind, Tokens};
use crate::text::{names, native};

/// Statements that may precede the ring.
const SETTINGS: [&str; 4] = ["restart", "clearAll", "needsPackage", "loadPackage"];

/// Commands that only print.
const QUERIES: [&str; 10] =
    ["print", "toString", "netList", "dim", "codim", "degree", "gens", "gb", "mingens", "isPrime"];

/// Our own format takes a ring too. A text is ours if it states a constraint, and else a script if it has an ideal.
/// One that has neither may be either, and if both readers refuse it, the one that got further tells why.
pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let (name, tokens) = ring_start(text, &meter.control).ok()??;
    let further = |first: Error, second: Error| if place(&second) > place(&first) { second } else { first };
    Some(script_signs(tokens, &meter.control).and_then(|signs| {
        match signs {
            ScriptSigns { has_constraint: true, .. }
            | ScriptSigns { is_script: false, clash: Some(_), .. } => native::read(text, meter),
            ScriptSigns { clash: Some(clash), .. } => Err(clash),
            ScriptSigns { is_script: true, .. } => script(name, tokens, meter),
            _ => native::read(text, meter)
                .or_else(|first| script(name, tokens, meter).map_err(|second| further(first, second))),
        }
    }))
}

fn place(error: &Error) -> (usize, usize) {
    match error {
        Error::Syntax { line, column, .. } => (*line, *column),
        _ => (usize::MAX, 0),
    }
}

/// The name of the ring and the place of its field, if the text starts like `R = QQ[…`.
fn ring_start<'a>(text: &'a str, control: &Control) -> Result<Option<(&'a str, Tokens<'a>)>> {
    let mut tokens = Tokens::starting_at(text, 0, Dialect::Macaulay2)?;
    loop {
        if SETTINGS.contains(&tokens.next.text) {
            skip_setting(&mut tokens, control)?;
        } else if !tokens.accept(Kind::Newline)? && !tokens.accept(Kind::Semicolon)? {
            break;
        }
    }
    let (name, mut named) = (tokens.next.text, tokens);
    if named.accept(Kind::Name)? && assigns(&mut named)? {
        tokens = named;
    }
    let mut ahead = tokens;
    let field = ahead.advance()?.text.split('_').next();
    if field == Some("ZZ") && ahead.accept(Kind::Over)? {
        ahead.advance()?;
    }
    let is_field = matches!(field, Some("QQ" | "RR" | "CC" | "ZZ")) && ahead.next.text == "[";
    Ok(is_field.then_some((name, tokens)))
}

/// Takes `=` or `:=`.
fn assigns(tokens: &mut Tokens) -> Result<bool> {
    let mut ahead = *tokens;
    ahead.accept(Kind::Colon)?;
    let found = ahead.accept_text("=")?;
    if found {
        *tokens = ahead;
    }
    Ok(found)
}

/// What tells a script from a problem in our own format.
#[derive(Default)]
struct ScriptSigns {
    /// Whether the text has an `ideal`, or an index into a list.
    is_script: bool,
    /// Whether a statement is a comparison such as `x >= 0` or `x^2 = 1`, which does nothing in Macaulay2.
    has_constraint: bool,
    /// The first operator that means one thing in Macaulay2 and another to us.
    clash: Option<Error>,
}

fn script_signs(mut tokens: Tokens, control: &Control) -> Result<ScriptSigns> {
    let (mut signs, mut first) = (ScriptSigns::default(), tokens.next);
    while tokens.next.kind != Kind::End {
        control.spend(cost::lookups(1))?;
        let (before, token, ends) = (tokens.previous, tokens.next, tokens.at_statement_end());
        let assigns = token.text == "="
            && (before.at == first.at && first.kind == Kind::Name || before.kind == Kind::Colon);
        let compares = matches!(token.kind, Kind::Compare(_)) && tokens.depth == 0 && !assigns;
        signs.has_constraint |= compares && !QUERIES.contains(&first.text);
        signs.is_script |= function_name(token.text) == "ideal"
            || (before.text, token.text) == ("}", "#") && before.end() == token.at;
        let clash = match token.text {
            "**" => Some("in Macaulay2 `**` is a tensor product: write `^`"),
            "//" => Some("in Macaulay2 `//` drops the remainder: write `/`"),
            _ => None,
        };
        signs.clash = signs.clash.or_else(|| clash.map(|cause| tokens.error(token.at, cause)));
        // In our own format, `#` takes the rest of its line.
        let line = || names::span(&tokens.text[token.at..], |c| !ends_line(c));
        if tokens.advance_by(if token.text == "#" { line() } else { token.text.len() }).is_err() {
            break;
        }
        first = if ends { tokens.next } else { first };
    }
    Ok(signs)
}

fn script<'a>(name: &'a str, mut tokens: Tokens<'a>, meter: &mut Meter) -> Result<Problem> {
    let variables = ring(&mut tokens, &meter.control)?;
    let mut script = Script::new(Reader::new(tokens, &variables, meter));
    script.ring = name;
    while matches!(script.reader.tokens.next.kind, Kind::Newline | Kind::Semicolon) {
        script.reader.algebra.meter.control.spend(cost::lookups(1))?;
        script.reader.tokens.advance()?;
        let word = script.reader.tokens.next.text;
        if matches!(word, "end" | "exit" | "quit") && !variables.has(word) {
            return script.finish();
        }
        statement(&mut script)?;
    }
    script.reader.tokens.expect(Kind::End, "the end of the statement")?;
    script.finish()
}

/// Reads `QQ[x, y_1..y_3]`. Options such as the order are passed over.
fn ring(tokens: &mut Tokens, control: &Control) -> Result<Variables> {
    if !tokens.next.text.starts_with(['Q', 'R']) {
        return Err(
            tokens.expected("`QQ` or `RR`, since real solutions need characteristic 0 and real numbers")
        );
    }
    tokens.advance()?;
    tokens.expect(Kind::Open(']'), "`[`")?;
    let mut variables = Variables::default();
    loop {
        tokens.skip_newlines()?;
        let mut ahead = *tokens;
        ahead.advance()?;
        if ahead.next.text == "=>" {
            skip_option(tokens, control)?;
        } else {
            variables.declare_next(tokens)?;
        }
        tokens.skip_newlines()?;
        if !tokens.accept(Kind::Comma)? {
            return tokens.expect(Kind::Close(']'), "`,` or `]`").map(|_| variables);
        }
    }
}

fn skip_option(tokens: &mut Tokens, control: &Control) -> Result<()> {
    let name = tokens.advance()?;
    if !matches!(name.text, "MonomialOrder" | "MonomialSize" | "Degrees" | "Weights") {
        return Err(tokens.error(name.at, format!("the option {} is not read", quote(name.text))));
    }
    let depth = tokens.depth;
    while tokens.next.kind != Kind::End
        && (tokens.depth > depth || !matches!(tokens.next.kind, Kind::Comma | Kind::Close(_)))
    {
        control.spend(cost::lookups(1))?;
        tokens.advance()?;
    }
    Ok(())
}

fn statement(script: &mut Script) -> Result<()> {
    let mut ahead = script.reader.tokens;
    let word = ahead.advance()?;
    let is_variable = script.reader.variables().has(word.text);
    let is_named = script.is_ideal(word.text) || script.reader.definitions.contains_key(word.text);
    let stands_alone = ahead.at_statement_end();
    if script.reader.tokens.at_statement_end() {
        Ok(())
    } else if word.kind == Kind::Name && assigns(&mut ahead)? {
        script.reader.tokens = ahead;
        script.reader.tokens.skip_newlines()?;
        if script.at_ideal() {
            let generators = script.ideal(0)?;
            script.name_ideal(word, generators);
            return Ok(());
        }
        let value = script.reader.expression()?;
        script.name_polynomial(word, value)
    } else if is_named && stands_alone || !is_variable && (QUERIES.contains(&word.text) || script.at_solver())
    {
        script.query()
    } else if !is_variable && SETTINGS.contains(&word.text) {
        skip_setting(&mut script.reader.tokens, &script.reader.algebra.meter.control)
    } else if word.kind == Kind::Name && script.at_ideal() {
        let generators = script.ideal(0)?;
        script.name_unnamed(word, generators);
        Ok(())
    } else {
        let cause =
            format!("{} is not read here: keep one ring, its polynomials and its ideal", quote(word.text));
        Err(ahead.error(word.at, cause))
    }
}
