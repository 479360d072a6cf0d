//! Scripts of Singular: one ring of characteristic 0, then polynomials and ideals.

use super::script::{Script, function_name, skip_setting};
use crate::poly::{MAX_VARIABLES, Problem, Variables};
use crate::run::{Control, Result, cost};
use crate::text::algebra::{Fraction, Meter};
use crate::text::reader::Reader;
use crate::text::source::quote;
use crate::text::token::{Dialect, Kind, Token, Tokens};

/// Statements that may precede the ring.
const SETTINGS: [&str; 6] = ["LIB", "option", "short", "printlevel", "echo", "timer"];

/// Commands that only print.
const QUERIES: [&str; 11] =
    ["print", "printf", "dim", "vdim", "degree", "mult", "size", "lead", "hilb", "nrroots", "basering"];

const LOCAL_ORDERS: [&str; 6] = ["ls", "rs", "ds", "Ds", "ws", "Ws"];

pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let tokens = Tokens::starting_at(text, 0, Dialect::Singular).ok()?;
    let mut ahead = tokens;
    let loads = ahead.next.text == "LIB" && text[ahead.next.end()..].trim_start().starts_with('"');
    let has_ring = skip_settings(&mut ahead, &meter.control).is_ok() && {
        let [keyword, name, equals] = [(); 3].map(|()| ahead.advance().ok());
        keyword.zip(name).zip(equals).is_some_and(|((keyword, name), equals)| {
            keyword.text == "ring" && name.kind == Kind::Name && equals.text == "="
        })
    };
    (loads || has_ring).then(|| script(tokens, meter))
}

fn skip_settings(tokens: &mut Tokens, control: &Control) -> Result<()> {
    while SETTINGS.contains(&tokens.next.text) {
        skip_setting(tokens, control)?;
        tokens.advance()?;
    }
    Ok(())
}

fn script(mut tokens: Tokens, meter: &mut Meter) -> Result<Problem> {
    skip_settings(&mut tokens, &meter.control)?;
    let variables = ring(&mut tokens)?;
    let mut local = None;
    while !tokens.at_statement_end() && tokens.next.text != "=" {
        meter.control.spend(cost::lookups(1))?;
        let token = tokens.advance()?;
        if LOCAL_ORDERS.contains(&function_name(token.text)) {
            local = Some(token.at);
        }
    }
    let mut script = Script::new(Reader::new(tokens, &variables, meter));
    if let Some(at) = local {
        script
            .reader
            .warn(at, "this order is local, but all real solutions are given, not only those near 0");
    }
    while script.reader.tokens.accept(Kind::Semicolon)? {
        if matches!(script.reader.tokens.next.text, "quit" | "exit") {
            return script.finish();
        }
        statement(&mut script)?;
    }
    script.reader.tokens.expect(Kind::End, "`;`")?;
    script.finish()
}

/// Reads `ring R = 0, (x, y)`, `ring R = (real, 30), (x, y)` or `ring R = QQ[x, y]`, and stops before the order.
fn ring(tokens: &mut Tokens) -> Result<Variables> {
    if !tokens.accept_text("ring")? {
        return Err(tokens.expected("`ring`"));
    }
    tokens.expect(Kind::Name, "the name of the ring")?;
    if !tokens.accept_text("=")? {
        return Err(tokens.expected("`=` and characteristic 0, which real solutions need"));
    }
    let bracketed = tokens.accept(Kind::Open(')'))?;
    let is_real = tokens.accept_text("real")?;
    // The digits of its floating point do not bear on the problem.
    while is_real && bracketed && tokens.accept(Kind::Comma)? {
        tokens.expect(Kind::Number, "a number of digits (make each parameter a variable)")?;
    }
    if !(is_real || tokens.accept_text("0")? || tokens.accept_text("QQ")?) {
        return Err(tokens.expected("characteristic 0, which real solutions need"));
    }
    if bracketed {
        tokens.expect(Kind::Close(')'), "`)` (make each parameter a variable)")?;
    }
    if tokens.next.kind != Kind::Open(']') {
        tokens.expect(Kind::Comma, "`,`")?;
    }
    let mut variables = Variables::default();
    let Kind::Open(close) = tokens.next.kind else {
        return family(tokens, &mut variables).map(|()| variables);
    };
    tokens.advance()?;
    family(tokens, &mut variables)?;
    while tokens.accept(Kind::Comma)? && tokens.next.kind == Kind::Name {
        family(tokens, &mut variables)?;
    }
    tokens.expect(Kind::Close(close), &format!("`{close}`"))?;
    if close == ']' && tokens.next.kind != Kind::Semicolon {
        return Err(tokens.expected("`;`"));
    }
    Ok(variables)
}

/// Declares `x`, `x(1..3)` or `a(1..2)(1..2)`.
fn family(tokens: &mut Tokens, variables: &mut Variables) -> Result<()> {
    let name = tokens.expect(Kind::Name, "a name")?;
    let (mut first, mut last) = (name.text.replace(' ', ""), name.text.replace(' ', ""));
    while tokens.accept(Kind::Open(')'))? {
        let from = tokens.expect(Kind::Number, "an index")?;
        let to =
            if tokens.accept(Kind::Range)? { tokens.expect(Kind::Number, "the last index")? } else { from };
        tokens.expect(Kind::Close(')'), "`)`")?;
        first += &format!("({})", from.text);
        last += &format!("({})", to.text);
    }
    variables.push_range(&first, &last).map_err(|error| tokens.error(name.at, error.to_string()))
}

fn statement(script: &mut Script) -> Result<()> {
    let mut ahead = script.reader.tokens;
    let word = ahead.advance()?;
    let assigns = ahead.next.text == "=";
    let is_polynomial = script.reader.definitions.contains_key(word.text);
    match word.text {
        _ if matches!(word.kind, Kind::Semicolon | Kind::End) => Ok(()),
        "ideal" if ahead.next.kind == Kind::Name => {
            script.reader.tokens = ahead;
            ideal(script)
        }
        "poly" | "number" | "int" | "bigint" => {
            script.reader.tokens = ahead;
            polynomials(script, word.text.ends_with("int"))
        }
        "def" | "list" if ahead.next.kind == Kind::Name => {
            script.reader.tokens = ahead;
            untyped(script, word.text == "list")
        }
        "setring" if script.results.contains(ahead.next.text) => {
            // The ring that `solve` gives holds its solutions under this name.
            script.results.insert("SOL");
            script.query()
        }
        name if script.results.contains(name.split('[').next().unwrap_or(name)) => script.query(),
        name if assigns && script.is_ideal(name) => ideal(script),
        name if assigns && is_polynomial => polynomials(script, script.reader.integers.contains(name)),
        name if !script.is_ideal(name) && script.at_ideal() => {
            let generators = script.ideal(0)?;
            script.name_unnamed(word, generators);
            Ok(())
        }
        _ if prints(script, word, ahead.next) => script.query(),
        name if SETTINGS.contains(&name) => {
            skip_setting(&mut script.reader.tokens, &script.reader.algebra.meter.control)
        }
        name => {
            let cause = format!("{} is not read: keep one ring, its polynomials and its ideals", quote(name));
            Err(ahead.error(word.at, cause))
        }
    }
}

fn prints(script: &Script, word: Token, next: Token) -> bool {
    let is_named = script.is_ideal(word.text) || script.reader.definitions.contains_key(word.text);
    let is_command = QUERIES.contains(&word.text) || script.at_solver();
    word.kind == Kind::Other || is_command || is_named && next.kind == Kind::Semicolon
}

/// Reads what follows `def` or `list`: a name for the result of a solver, for an ideal or a list of polynomials,
/// or for one polynomial.
fn untyped(script: &mut Script, is_list: bool) -> Result<()> {
    let start = script.reader.tokens;
    let name = script.reader.tokens.advance()?;
    script.reader.tokens.accept_text("=")?;
    if script.at_solver() || QUERIES.contains(&script.reader.tokens.next.text) {
        script.results.insert(name.text);
        return script.query();
    }
    let is_ideal = is_list || script.at_ideal();
    // Singular gives a name the type of its value, and divides integers in its own way.
    let value = &script.reader.tokens.text[script.reader.tokens.next.at..];
    let words = value.split(';').next().unwrap_or(value).split(|c: char| " \t\r\n+-*^()".contains(c));
    let is_integer =
        |word: &str| word.bytes().all(|b| b.is_ascii_digit()) || script.reader.integers.contains(word);
    let is_integer = words.into_iter().all(is_integer);
    script.reader.tokens = start;
    if is_ideal { ideal(script) } else { polynomials(script, is_integer) }
}

/// Reads `i` or `i = f, g`.
fn ideal(script: &mut Script) -> Result<()> {
    let name = script.reader.tokens.advance()?;
    let generators = if script.reader.tokens.accept_text("=")? { script.generators(0)? } else { Vec::new() };
    script.name_ideal(name, generators);
    Ok(())
}

/// Reads `f`, `f = p` or `f, g = p, q`.
fn polynomials(script: &mut Script, integer: bool) -> Result<()> {
    let mut names = Vec::new();
    script.reader.tokens.names(|name, tokens| {
        if names.len() == MAX_VARIABLES {
            return Err(
                tokens.error(name.at, format!("the number of names is over the limit of {MAX_VARIABLES}"))
            );
        }
        names.push(name);
        Ok(())
    })?;
    let values = match script.reader.tokens.accept_text("=")? {
        true => script.generators(0)?,
        false => vec![Fraction::default(); names.len()],
    };
    if values.len() != names.len() {
        return Err(script.reader.tokens.error(names[0].at, "each name needs one value"));
    }
    for (name, value) in names.into_iter().zip(values) {
        if integer && value.as_rational().is_none_or(|number| !number.is_int()) {
            return Err(script.reader.tokens.error(name.at, "this value is no integer"));
        }
        if integer {
            script.reader.integers.insert(name.text);
        } else {
            script.reader.integers.remove(name.text);
        }
        script.reader.algebra.meter.release_from::<Fraction>(&value.above);
        script.name_polynomial(name, value)?;
    }
    Ok(())
}
