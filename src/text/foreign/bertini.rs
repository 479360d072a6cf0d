//! Bertini: declarations and assignments, each ending in `;`, up to `END`. Each `function` is an equation.

use super::line::{CodeLine, lines};
use crate::poly::{Problem, Relation, Variables};
use crate::run::{Control, Result, cost};
use crate::text::algebra::{Fraction, Meter};
use crate::text::names;
use crate::text::reader::Reader;
use crate::text::source::{error_at, is_blank, quote};
use crate::text::token::{Comparison, Dialect, Kind, Token, Tokens};

const VARIABLE_GROUPS: [&str; 3] = ["variable_group", "hom_variable_group", "variable"];
const DEFINED: [&str; 3] = ["function", "constant", "subfunction"];
const WITHOUT_VALUE: [&str; 5] = ["parameter", "pathvariable", "random", "random_real", "definedSubfunction"];

#[derive(Default)]
struct Declarations<'a> {
    variables: Variables,
    functions: Vec<Token<'a>>,
    /// Where each assignment starts.
    assignments: Vec<usize>,
}

pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    start(text).map(|start| system(text, start, meter))
}

/// Where the statements start: after `INPUT`, or else at the top.
fn start(text: &str) -> Option<usize> {
    let opens = |line: &CodeLine, keyword: &str| {
        let rest = line.text.strip_prefix(keyword);
        rest.is_some_and(|rest| {
            rest.is_empty() || rest.starts_with(is_blank) && rest.trim_start().starts_with(names::is_letter)
        })
    };
    let first = lines(text).next()?;
    if VARIABLE_GROUPS.iter().chain(&DEFINED).any(|keyword| opens(&first, keyword))
        && text.contains("function")
    {
        return Some(first.at);
    }
    let input = || lines(text).find(|line| opens(line, "INPUT")).map(|line| line.at + "INPUT".len());
    text.contains("INPUT").then(input)?
}

fn system(text: &str, start: usize, meter: &mut Meter) -> Result<Problem> {
    let tokens = Tokens::starting_at(text, start, Dialect::Bertini)?;
    let Declarations { variables, functions, assignments } = declarations(tokens, &meter.control)?;
    let mut reader = Reader::new(tokens, &variables, meter);
    for at in assignments {
        reader.tokens = Tokens::starting_at(text, at, Dialect::Bertini)?;
        assignment(&mut reader)?;
    }
    for function in functions {
        let Some(value) = reader.definitions.remove(function.text) else {
            let cause = format!("the function {} needs one definition", quote(function.text));
            return Err(error_at(text, function.at, cause));
        };
        reader.algebra.meter.release_from::<Fraction>(&value.above);
        reader.constrain(value, Relation::Zero)?;
    }
    Ok(reader.finish([]))
}

fn declarations<'a>(mut tokens: Tokens<'a>, control: &Control) -> Result<Declarations<'a>> {
    let mut found = Declarations::default();
    while tokens.next.kind != Kind::End && tokens.next.text != "END" {
        let word = tokens.expect(Kind::Name, "a declaration or an assignment")?;
        if VARIABLE_GROUPS.contains(&word.text) {
            tokens.names(|name, tokens| found.variables.declare(name, tokens))?;
        } else if DEFINED.contains(&word.text) {
            tokens.names(|name, _| {
                if word.text == "function" {
                    found.functions.push(name);
                }
                control.spend(cost::lookups(2))
            })?;
        } else if WITHOUT_VALUE.contains(&word.text) {
            let cause =
                format!("Bertini's `{}` has no fixed value: make it a constant or a variable", word.text);
            return Err(tokens.error(word.at, cause));
        } else {
            found.assignments.push(word.at);
            while !matches!(tokens.next.kind, Kind::Semicolon | Kind::End) {
                control.spend(cost::lookups(2))?;
                tokens.advance()?;
            }
        }
        tokens.expect(Kind::Semicolon, "`;` after a statement of a Bertini file")?;
    }
    if found.functions.is_empty() {
        return Err(tokens.error(tokens.next.at, "this Bertini file declares no function"));
    }
    Ok(found)
}

fn assignment(reader: &mut Reader) -> Result<()> {
    let name = reader.tokens.advance()?;
    if reader.definitions.contains_key(name.text) || reader.variables().has(name.text) {
        let cause = format!("{} is already a variable or has a value", quote(name.text));
        return Err(reader.tokens.error(name.at, cause));
    }
    reader.tokens.expect(Kind::Compare(Comparison::Equal), "`=`")?;
    let value = reader.expression()?;
    if reader.tokens.next.kind != Kind::Semicolon {
        return Err(reader.tokens.expected("`;`"));
    }
    reader.define(name.text, value)
}
