//! Declaring variables, and finding the one that a name means.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::function::{DEGREE_SIGN, cosine_and_sine, is_pi};
use super::names::{self, MAX_NAME_BYTES, NamePart};
use super::source::quote;
use super::token::{Kind, Token, Tokens};
use crate::poly::{MAX_VARIABLES, Variables};
use crate::run::{Error, Result};

pub(super) fn too_many_variables() -> Error {
    Error::TooLarge(format!("the number of variables is over the limit of {MAX_VARIABLES}"))
}

impl Variables {
    /// Variables with these names, such as `x`, `x_1`, `x[1,2]`, `x₁` or `θ`. Fails on a name that is
    /// repeated or could not be read back, and beyond [`MAX_VARIABLES`].
    pub fn new<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Result<Self> {
        let mut variables = Self::default();
        names.into_iter().try_for_each(|name| variables.push(name.into()))?;
        Ok(variables)
    }

    pub(super) fn push(&mut self, name: String) -> Result<()> {
        if self.names().len() == MAX_VARIABLES {
            return Err(too_many_variables());
        }
        if !names::is_valid(&name) {
            let rule = "a name is a letter, then letters, digits and `_`, then perhaps an index";
            return Err(Error::invalid(format!("{} cannot name a variable: {rule}", quote(&name))));
        }
        if self.has(&name) {
            return Err(Error::invalid(format!("the variable {} is declared twice", quote(&name))));
        }
        self.append(name);
        Ok(())
    }

    /// Adds the variable that a token names.
    pub(super) fn declare(&mut self, name: Token, tokens: &Tokens) -> Result<()> {
        self.push(name.text.replace(' ', "").replace('\'', "′"))
            .map_err(|error| tokens.error(name.at, error.to_string()))
    }

    /// Reads a name, or a range of them such as `x1..x5`, and adds the variables.
    pub(super) fn declare_next(&mut self, tokens: &mut Tokens) -> Result<()> {
        let first = tokens.expect(Kind::Name, "the name of a variable")?;
        if !tokens.accept(Kind::Range)? {
            return self.declare(first, tokens);
        }
        let last = tokens.expect(Kind::Name, "the last name of the range")?;
        let [from, to] = [first, last].map(|name| name.text.replace(' ', ""));
        let outcome = match names::parts(&from) <= names::parts(&to) {
            true => self.push_range(&from, &to),
            false => Err(Error::invalid("this range runs backwards")),
        };
        outcome.map_err(|error| tokens.error(first.at, error.to_string()))
    }

    /// Adds the letters from one to another, or the names whose indices run from those of one to those of another.
    pub(super) fn push_range(&mut self, first: &str, last: &str) -> Result<()> {
        if let (&[from], &[to]) = (first.as_bytes(), last.as_bytes()) {
            return (from..=to).try_for_each(|letter| self.push(char::from(letter).into()));
        }
        let unlike = || Error::invalid("the ends of a range differ only in their indices, as in x_1..x_5");
        let (first, last) = (runs(first), runs(last));
        if first.len() != last.len() {
            return Err(unlike());
        }
        let mut names = vec![String::new()];
        for (from, to) in first.into_iter().zip(last) {
            let pieces = match (from.parse::<usize>(), to.parse::<usize>()) {
                _ if from == to => vec![from.to_string()],
                (Ok(from), Ok(to)) if from.abs_diff(to) >= MAX_VARIABLES / names.len() => {
                    return Err(too_many_variables());
                }
                (Ok(from), Ok(to)) if from <= to => (from..=to).map(|i| i.to_string()).collect(),
                (Ok(from), Ok(to)) => (to..=from).rev().map(|i| i.to_string()).collect(),
                _ => return Err(unlike()),
            };
            names =
                names.iter().flat_map(|name| pieces.iter().map(move |piece| name.clone() + piece)).collect();
            if names[0].len() > MAX_NAME_BYTES {
                break;
            }
        }
        names.into_iter().try_for_each(|name| self.push(name))
    }

    /// Why a name that is no variable cannot be read.
    pub(super) fn refusal(&self, name: &str) -> String {
        if names::is_function(name) {
            let stem = quote(names::stem(name));
            return format!(
                "{stem} is a function that is not algebraic, or is not read: give its value a name"
            );
        }
        let factors = names::factors(name);
        let hint = if is_pi(name) || name == DEGREE_SIGN {
            ": π is not algebraic, and here stands only in an angle, as in cos(t + pi/3)".into()
        } else if factors.iter().all(|factor| self.has(factor)) {
            format!(": for a product write {}", quote(&factors.join("*")))
        } else if factors.iter().all(|factor| self.has(names::stem(factor))) {
            ": write a product with `*` and a power with `^`".into()
        } else {
            String::new()
        };
        format!("{} is not a declared variable{hint}", quote(name))
    }

    /// Where the exponent of a number such as 2e-1 or 2e3 starts, if it could be a variable instead.
    /// Nobody writes the factor 1, or an integer with a leading zero.
    pub(super) fn exponent_clash(&self, number: &str) -> Option<usize> {
        let at = number.find(['e', 'E'])?;
        let digits = number[at + 1..].trim_start_matches(['+', '-', '−']);
        let variable = if at + 1 + digits.len() < number.len() { &number[at..=at] } else { &number[at..] };
        let padded = digits.len() > 1 && digits.starts_with('0');
        (self.has(variable) && &number[..at] != "1" && !padded).then_some(at)
    }
}

/// A name cut where its digits start and end.
fn runs(mut name: &str) -> Vec<&str> {
    let mut runs = Vec::new();
    while let Some(first) = name.chars().next() {
        let (run, rest) = name.split_at(names::span(name, |c| c.is_ascii_digit() == first.is_ascii_digit()));
        runs.push(run);
        name = rest;
    }
    runs
}

/// Finds variables by any spelling of their names.
pub(super) struct Lookup<'v> {
    pub variables: &'v Variables,
    /// The variable that has these parts; `None` if several do. Most text never needs it.
    spellings: OnceCell<FxHashMap<Vec<NamePart>, Option<usize>>>,
}

impl<'v> Lookup<'v> {
    pub fn new(variables: &'v Variables) -> Self {
        Self { variables, spellings: OnceCell::new() }
    }

    /// The variable with this name, or the only one with the same letters and indices.
    pub fn variable(&self, name: &str) -> Option<usize> {
        match self.variables.number(name) {
            None if !names::is_function(name) => *self.spellings().get(&names::parts(name))?,
            exact => exact,
        }
    }

    /// The cosine of the angle with this name. Its sine is the next variable.
    pub fn angle(&self, name: &str) -> Option<usize> {
        let [cosine, sine] = cosine_and_sine(name).map(|name| self.variable(&name));
        cosine.filter(|cosine| sine == Some(cosine + 1))
    }

    fn spellings(&self) -> &FxHashMap<Vec<NamePart>, Option<usize>> {
        self.spellings.get_or_init(|| {
            let mut spellings = FxHashMap::default();
            for (i, name) in self.variables.names().iter().enumerate() {
                spellings.entry(names::parts(name)).and_modify(|only| *only = None).or_insert(Some(i));
            }
            spellings
        })
    }
}
