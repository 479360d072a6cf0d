//! SMT-LIB 2 in the logic `QF_NRA`: formulas over the reals without quantifiers.
//!
//! Barrett, Fontaine and Tinelli, "The SMT-LIB Standard: Version 2.6".

mod logic;
mod term;
mod token;
mod value;

use rustc_hash::FxHashSet;

use crate::poly::{Constants, MAX_VARIABLES, Problem, Variables};
use crate::run::{Error, Result, cost};
use crate::text::algebra::{Meter, to_poly, variable};
use crate::text::names::{self, MAX_NAME_BYTES};
use crate::text::naming::too_many_variables;
use crate::text::source::quote;
use term::{Interpreter, Macro};
use token::{Class, Lexeme, Lexemes};
use value::{Conjunct, Denotation};

/// Commands that a file can start with, and that no polynomial does.
const OPENINGS: [&str; 11] = [
    "set-logic",
    "set-info",
    "set-option",
    "declare-fun",
    "declare-const",
    "declare-sort",
    "define-fun",
    "define-const",
    "define-sort",
    "assert",
    "check-sat",
];

/// The most changed names that the warning lists.
const LISTED_NAMES: usize = 8;

struct Benchmark<'a, 'm> {
    interpreter: Interpreter<'a, 'm>,
    symbols: Vec<&'a str>,
    constraints: Vec<Conjunct>,
    /// Whether `check-sat` has been met.
    checked: bool,
}

pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let lexemes = Lexemes { text, at: 0 };
    let mut ahead = lexemes;
    ahead.expect(Class::Open, "").ok()?;
    let (command, next) = (ahead.advance().ok()?, ahead.advance().ok()?);
    let goes_on = next.class == Class::Word && next.text.starts_with(['+', '-', '*', '/', '^']);
    if !OPENINGS.contains(&command.text) || command.text == "assert" && goes_on {
        return None;
    }
    let interpreter = Interpreter::new(lexemes, meter);
    let mut benchmark =
        Benchmark { interpreter, symbols: Vec::new(), constraints: Vec::new(), checked: false };
    Some(match benchmark.commands() {
        Ok(()) => Ok(benchmark.problem()),
        Err(Error::TooLarge(cause)) => Err(lexemes.error(benchmark.interpreter.lexemes.at, cause)),
        Err(other) => Err(other),
    })
}

impl<'a> Benchmark<'a, '_> {
    fn lexemes(&mut self) -> &mut Lexemes<'a> {
        &mut self.interpreter.lexemes
    }

    fn commands(&mut self) -> Result<()> {
        while !self.lexemes().accept(Class::End)? {
            self.interpreter.meter.spend(cost::lookups(2))?;
            let open = self.lexemes().expect(Class::Open, "`(` before a command")?;
            let command = self.lexemes().expect(Class::Word, "a command")?;
            match command.text {
                "exit" => break,
                "declare-fun" | "declare-const" => self.declare(command)?,
                "define-fun" | "define-const" => self.define(command, open)?,
                "assert" => self.assert(command)?,
                word if word.starts_with("set-") || word.starts_with("get-") || word == "echo" => {
                    self.lexemes().skip_to_close(open.at)?;
                }
                "check-sat" | "check-sat-using" => {
                    self.checked = true;
                    self.lexemes().skip_to_close(open.at)?;
                }
                word => {
                    let cause =
                        format!("the command {} is not read: give one set of assertions", quote(word));
                    return Err(self.lexemes().error(command.at, cause));
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, command: Lexeme) -> Result<()> {
        let name = self.lexemes().symbol()?;
        if command.text == "declare-fun" {
            self.lexemes().expect(Class::Open, "`()`")?;
            self.lexemes().expect(Class::Close, "`)`, since a function with arguments is no unknown")?;
        }
        let sort = self.sort(&["Real", "Bool"])?;
        self.lexemes().expect(Class::Close, "`)`")?;
        if sort == "Bool" {
            let value = Denotation::literal(self.interpreter.logic.formula.boolean());
            return self.interpreter.define(name, value);
        }
        if self.symbols.len() == MAX_VARIABLES {
            return Err(too_many_variables());
        }
        self.interpreter.define(name, Denotation::real(variable(self.symbols.len())))?;
        self.symbols.push(name.text);
        Ok(())
    }

    fn sort(&mut self, allowed: &[&str]) -> Result<&'a str> {
        let sort = self.lexemes().advance()?;
        if allowed.contains(&sort.text) {
            Ok(sort.text)
        } else {
            Err(self.lexemes().unexpected(sort, "the sort `Real` or `Bool`"))
        }
    }

    fn define(&mut self, command: Lexeme, open: Lexeme) -> Result<()> {
        // A defined integer is made of numerals, since no unknown is one.
        let sorts = ["Real", "Bool", "Int"];
        let (name, mut parameters) = (self.lexemes().symbol()?, Vec::new());
        if command.text == "define-fun" {
            self.lexemes().expect(Class::Open, "the parameters")?;
            while self.lexemes().accept(Class::Open)? {
                parameters.push(self.lexemes().symbol()?.text);
                self.sort(&sorts)?;
                self.lexemes().expect(Class::Close, "`)`")?;
            }
            self.lexemes().expect(Class::Close, "a parameter or `)`")?;
        }
        self.sort(&sorts)?;
        if parameters.is_empty() {
            let value = self.interpreter.term()?;
            self.lexemes().expect(Class::Close, "`)`")?;
            return self.interpreter.define(name, value);
        }
        let body = self.lexemes().at;
        self.lexemes().skip_to_close(open.at)?;
        let length = self.lexemes().at - body;
        self.interpreter.define_macro(name, Macro { parameters, body, length })
    }

    fn assert(&mut self, command: Lexeme) -> Result<()> {
        if self.checked {
            return Err(self
                .lexemes()
                .error(command.at, "an `assert` after `check-sat` asks a second question"));
        }
        let value = self.interpreter.term()?;
        value.keep(self.interpreter.meter)?;
        let Denotation::Formula(constraints) = value else {
            return Err(self.lexemes().error(command.at, "`assert` takes a formula, not a number"));
        };
        self.lexemes().expect(Class::Close, "`)` after the formula")?;
        self.constraints.extend(constraints);
        Ok(())
    }

    fn problem(self) -> Problem {
        let variables = variables(&self.symbols);
        let changed = variables.names().iter().zip(&self.symbols).filter(|(name, symbol)| name != *symbol);
        let mut changes: Vec<_> =
            changed.map(|(name, symbol)| format!("{} is `{name}`", quote(symbol))).collect();
        if changes.len() > LISTED_NAMES {
            changes.splice(LISTED_NAMES.., ["and so on".into()]);
        }
        let warning =
            (!changes.is_empty()).then(|| format!("some names are respelled: {}", changes.join(", ")));
        let (mut constraints, mut written) = (Vec::new(), Vec::new());
        let mut formula = self.interpreter.logic.formula;
        for conjunct in self.constraints {
            match conjunct {
                Conjunct::Literal(literal) => formula.required.push(literal),
                Conjunct::Constraint(constraint) => {
                    constraints.push((to_poly(constraint.terms), constraint.relation));
                    written.extend(constraint.written);
                }
            }
        }
        let constants = Constants { first: self.symbols.len(), radicals: Vec::new() };
        let mut problem = Problem::assemble(variables, &constants, constraints, formula);
        problem.written.is_smtlib = true;
        problem.annotate(warning.into_iter().collect(), written)
    }
}

/// A variable for each symbol. One that is no valid name gets `_` for each character that a name cannot have.
fn variables(symbols: &[&str]) -> Variables {
    let keeps = |symbol: &str| names::is_valid(symbol) && !symbol.contains(' ');
    let mut taken: FxHashSet<String> = symbols.iter().filter(|s| keeps(s)).map(|&s| s.into()).collect();
    let mut variables = Variables::default();
    for (number, &symbol) in symbols.iter().enumerate() {
        let mut name = symbol.to_string();
        if !keeps(symbol) {
            let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
            let mut stem: String = symbol.chars().map(plain).take(MAX_NAME_BYTES / 2).collect();
            if !stem.starts_with(names::is_letter) {
                stem.insert(0, '_');
            }
            let mut numbered = (number..).map(|n| format!("{stem}_{n}"));
            name.clone_from(&stem);
            while !taken.insert(name.clone()) {
                name = numbered.next().unwrap_or_default();
            }
        }
        variables.append(name);
    }
    variables
}
