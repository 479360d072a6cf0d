//! What scripts of Singular and Macaulay2 share: named polynomials and ideals, of which one is the problem.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::poly::{Problem, Relation};
use crate::run::{Control, Result, cost};
use crate::text::algebra::Fraction;
use crate::text::reader::{LineEnd, Reader};
use crate::text::source::quote;
use crate::text::token::{Dialect, Kind, Token, Tokens};

/// Functions that give an ideal with the same real zeros as their argument.
const SAME_ZEROS: [&str; 10] =
    ["sub", "ideal", "std", "groebner", "slimgb", "interred", "radical", "trim", "realrad", "realzero"];

/// Functions that ask for the real radical.
const ASKS: [&str; 2] = ["realrad", "realzero"];

/// Commands that solve or decompose an ideal, which therefore must be the problem.
const SOLVERS: &str = "facstd primdecGTZ primdecSY minAssGTZ minAssChar solve \
                       decompose minimalPrimes primaryDecomposition solveSystem";

/// No script nests more of these, and each takes a frame of our stack.
const MAX_CALLS: usize = 16;

struct NamedIdeal {
    at: usize,
    generators: Vec<Fraction>,
    /// Whether another ideal was made from it.
    used: bool,
}

pub(super) struct Script<'a, 'm> {
    pub reader: Reader<'a, 'm>,
    ideals: FxHashMap<&'a str, NamedIdeal>,
    /// The ideals whose real radical is asked for.
    asked: Vec<NamedIdeal>,
    /// The names of what a solver or a query gave, which can only be printed.
    pub results: FxHashSet<&'a str>,
    /// The name of the ring, if `sub` may name it.
    pub ring: &'a str,
    /// Whether a list in braces was named. `+` adds such lists entry by entry.
    has_lists: bool,
}

impl<'a, 'm> Script<'a, 'm> {
    pub fn new(reader: Reader<'a, 'm>) -> Self {
        let (ideals, results) = Default::default();
        Self { reader, ideals, asked: Vec::new(), results, ring: "", has_lists: false }
    }

    pub fn is_ideal(&self, name: &str) -> bool {
        self.ideals.contains_key(name)
    }

    /// Whether an ideal comes next, and not a polynomial.
    pub fn at_ideal(&self) -> bool {
        let next = self.reader.tokens.next;
        self.is_ideal(next.text) || self.at_function() || self.at_braces()
    }

    fn at_function(&self) -> bool {
        let text = self.reader.tokens.next.text;
        let is_taken = self.reader.variables().has(text) || self.reader.definitions.contains_key(text);
        SAME_ZEROS.contains(&function_name(text)) && !is_taken
    }

    fn at_braces(&self) -> bool {
        self.reader.tokens.dialect == Dialect::Macaulay2 && self.reader.tokens.next.kind == Kind::Open('}')
    }

    pub fn name_polynomial(&mut self, name: Token<'a>, value: Fraction) -> Result<()> {
        if self.reader.variables().has(name.text) {
            return Err(self
                .reader
                .tokens
                .error(name.at, format!("{} is already a variable", quote(name.text))));
        }
        self.ideals.remove(name.text);
        self.reader.define(name.text, value)
    }

    pub fn name_ideal(&mut self, name: Token<'a>, generators: Vec<Fraction>) {
        self.reader.definitions.remove(name.text);
        self.ideals.insert(name.text, NamedIdeal { at: name.at, generators, used: false });
    }

    /// Keeps the value of a statement such as `ideal(f, g)`. A second one is a second ideal.
    pub fn name_unnamed(&mut self, start: Token<'a>, generators: Vec<Fraction>) {
        let statement = &self.reader.tokens.text[start.at..self.reader.tokens.previous.end()];
        self.name_ideal(Token { text: statement, ..start }, generators);
    }

    /// Reads polynomials and ideals between commas.
    pub fn generators(&mut self, depth: usize) -> Result<Vec<Fraction>> {
        let mut generators = Vec::new();
        loop {
            generators.extend(self.argument(depth)?);
            if depth > 0 {
                self.reader.tokens.skip_newlines()?;
            }
            if !self.reader.tokens.accept(Kind::Comma)? {
                return Ok(generators);
            }
        }
    }

    /// Reads one polynomial or ideal.
    fn argument(&mut self, depth: usize) -> Result<Vec<Fraction>> {
        self.reader.tokens.skip_newlines()?;
        if self.at_ideal() {
            return self.ideal(depth);
        }
        let generators = vec![self.reader.expression()?];
        self.hold(&generators).map(|()| generators)
    }

    /// Reads a sum of ideals.
    pub fn ideal(&mut self, depth: usize) -> Result<Vec<Fraction>> {
        let is_list = self.at_braces();
        self.has_lists |= is_list && depth == 0;
        let mut generators = self.summand(depth)?;
        while !is_list && !self.has_lists && self.reader.tokens.accept(Kind::Plus)? {
            self.reader.tokens.skip_newlines()?;
            if !self.at_ideal() {
                return Err(self.reader.tokens.expected("an ideal after `+` (add a generator with a comma)"));
            }
            generators.extend(self.summand(depth)?);
        }
        Ok(generators)
    }

    fn summand(&mut self, depth: usize) -> Result<Vec<Fraction>> {
        let first = self.reader.tokens.next;
        if depth == MAX_CALLS {
            let cause = format!("the nesting of ideals is over the limit of {MAX_CALLS}");
            return Err(self.reader.tokens.error(first.at, cause));
        }
        if let Some(named) = self.ideals.get_mut(first.text) {
            named.used = true;
            let generators = named.generators.clone();
            self.reader.tokens.advance()?;
            return self.hold(&generators).map(|()| generators);
        }
        let function = function_name(first.text);
        if self.at_function() {
            self.reader.tokens.advance_by(function.len())?;
        }
        let generators = match self.reader.tokens.next.kind {
            Kind::Open(close @ (')' | '}')) => self.bracket(function, close, depth + 1)?,
            _ if self.at_ideal() => self.summand(depth + 1)?,
            _ => return Err(self.reader.tokens.expected("`(`")),
        };
        if ASKS.contains(&function) {
            self.hold(&generators)?;
            self.asked.push(NamedIdeal { at: first.at, generators: generators.clone(), used: false });
        }
        Ok(generators)
    }

    /// Only `ideal`, `std` and a list take several generators. In `radical(i, 1)` the 1 is an option.
    fn bracket(&mut self, function: &str, close: char, depth: usize) -> Result<Vec<Fraction>> {
        self.reader.tokens.advance()?;
        let outer = std::mem::replace(&mut self.reader.line_end, LineEnd::Nothing);
        let takes_list = close == '}' || matches!(function, "ideal" | "std");
        let generators = if takes_list { self.generators(depth)? } else { self.argument(depth)? };
        self.reader.line_end = outer;
        let tokens = &mut self.reader.tokens;
        if function == "sub" && !(tokens.accept(Kind::Comma)? && tokens.accept_text(self.ring)?) {
            return Err(tokens.expected("the name of the ring, since a substitution is not read"));
        }
        tokens.skip_newlines()?;
        let expected = if takes_list { format!("`,` or `{close}`") } else { "`)` after one ideal".into() };
        tokens.expect(Kind::Close(close), &expected).map(|_| generators)
    }

    /// Whether a command that solves an ideal comes next.
    pub fn at_solver(&self) -> bool {
        SOLVERS.split(' ').any(|solver| solver == self.reader.tokens.next.text)
    }

    /// Passes over a statement that prints, and notes the ideals that it asks about.
    pub fn query(&mut self) -> Result<()> {
        while !self.reader.tokens.at_statement_end() {
            self.reader.algebra.meter.control.spend(cost::lookups(4))?;
            let (token, solves) = (self.reader.tokens.next, self.at_solver());
            if token.text == "=" {
                let cause = "an assignment within a command is not read: make it a statement of its own";
                return Err(self.reader.tokens.error(token.at, cause));
            }
            if self.at_function() && ASKS.contains(&function_name(token.text)) {
                self.summand(0)?;
                continue;
            }
            self.reader.tokens.advance()?;
            if solves {
                self.reader.tokens.accept(Kind::Open(')'))?;
            }
            if solves && self.at_ideal() {
                let generators = self.ideal(0)?;
                self.name_unnamed(token, generators);
            }
        }
        Ok(())
    }

    /// Counts generators as held, since copies of copies can double a list in each line.
    fn hold(&mut self, generators: &[Fraction]) -> Result<()> {
        let meter = &mut self.reader.algebra.meter;
        let held = generators.iter().try_for_each(|value| meter.keep_in::<Fraction>(&value.above));
        held.map_err(|error| self.reader.locate(error))
    }

    /// The problem is the ideal that was asked for, or else the only one that no other was made from.
    pub fn finish(mut self) -> Result<Problem> {
        let tokens = self.reader.tokens;
        let (mut candidates, cause) = match self.asked.is_empty() {
            true => {
                (self.ideals.into_values().collect(), "this script has several ideals: keep the one to solve")
            }
            false => (self.asked, "this asks for a second real radical: keep one"),
        };
        candidates.retain(|ideal| !ideal.used);
        candidates.sort_by_key(|ideal| ideal.at);
        let mut candidates = candidates.into_iter();
        let generators = candidates.next().ok_or_else(|| tokens.expected("an ideal"))?.generators;
        if let Some(other) = candidates.find(|other| other.generators != generators) {
            return Err(tokens.error(other.at, cause));
        }
        for value in generators {
            self.reader.algebra.meter.release_from::<Fraction>(&value.above);
            self.reader.constrain(value, Relation::Zero)?;
        }
        Ok(self.reader.finish([]))
    }
}

/// `ideal(1)` is one token, like `x(1)`.
pub(super) fn function_name(token: &str) -> &str {
    token.split('(').next().unwrap_or(token)
}

/// Passes over a setting, such as `option(redSB)` or `short = 0`.
pub(super) fn skip_setting(tokens: &mut Tokens, control: &Control) -> Result<()> {
    tokens.advance()?;
    tokens.accept_text("=")?;
    while !tokens.at_statement_end() && tokens.next.text != "=" {
        control.spend(cost::lookups(1))?;
        tokens.advance()?;
    }
    if tokens.at_statement_end() { Ok(()) } else { Err(tokens.expected("the end of the statement")) }
}
