//! Finding the variables of a problem that declares none, where any name might be something else.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keywords::{self, sympy_comparison};
use crate::poly::{MAX_VARIABLES, Variables};
use crate::run::{Control, Result, cost};
use crate::text::function::{DEGREE_SIGN, Function, is_pi};
use crate::text::names;
use crate::text::naming::{Lookup, too_many_variables};
use crate::text::source::quote;
use crate::text::token::{Dialect, Kind, Token, Tokens};

/// Names that some program or paper reserves for a number that is not rational.
const CONSTANTS: [&str; 15] =
    ["ℯ", "ⅇ", "ⅈ", "im", "ii", "e", "E", "i", "I", "inf", "Inf", "Infinity", "oo", "nan", "NaN"];

/// Where no `*` is written, a name of this many letters or fewer is likely a product, as in ax² + bx + c.
const SHORT_PRODUCT: usize = 3;

/// A refusal spells out a `variables:` line of up to this many names.
const LISTED_NAMES: usize = 40;

/// Letters that name polynomials.
const POLYNOMIALS: [&str; 6] = ["f", "g", "F", "eq", "eqn", "poly"];

/// Letters that name ideals, whose generators Singular prints as `I[1]=…`.
const IDEALS: [&str; 5] = ["i", "j", "I", "J", ""];

/// How a name is used.
struct Usage<'a> {
    first: Token<'a>,
    /// Whether a bracket follows it everywhere, as in f(x).
    always_called: bool,
    /// Whether it has no operator beside it anywhere, like a title.
    always_alone: bool,
    /// Whether it stands beside another name somewhere, like a word in a sentence.
    beside_name: bool,
    /// Whether it ends a number everywhere, as in Python's 2j or Fortran's 1.5d-3.
    always_suffix: bool,
    once: bool,
    /// Whether it stands only once, and then as in `f = …`.
    only_defined: bool,
}

#[derive(Default)]
pub(in crate::text) struct Census<'a> {
    uses: FxHashMap<&'a str, Usage<'a>>,
    writes_times: bool,
    writes_power: bool,
    has_angles: bool,
    keywords: Vec<&'static str>,
    /// The names that `let` defines.
    defined: FxHashSet<&'a str>,
}

impl<'a> Census<'a> {
    /// Counts the names from here to the end.
    pub fn new(tokens: Tokens<'a>, control: &Control) -> Result<Self> {
        Self::beyond(&Variables::default(), &[], tokens, control)
    }

    /// [`Census::new`] without the names of known variables and angles, and of earlier definitions.
    pub fn beyond(
        known: &Variables,
        defined: &[&'a str],
        mut tokens: Tokens<'a>,
        control: &Control,
    ) -> Result<Self> {
        let (mut census, is_native) = (Self::default(), tokens.dialect == Dialect::Native);
        census.defined.extend(defined);
        if is_native {
            census.keywords = keywords::used(tokens, control)?;
        }
        tokens.previous.kind = Kind::Newline;
        while tokens.next.kind != Kind::End {
            census.take(&mut tokens, control)?;
        }
        let (lookup, has_pi) = (Lookup::new(known), census.has_angles || is_native);
        let is_known = |name: &str| {
            !known.names().is_empty() && lookup.variable(name).or_else(|| lookup.angle(name)).is_some()
        };
        census
            .uses
            .retain(|name, _| !(has_pi && is_pi(name) || census.defined.contains(name) || is_known(name)));
        Ok(census)
    }

    fn take(&mut self, tokens: &mut Tokens<'a>, control: &Control) -> Result<()> {
        control.spend(cost::lookups(2))?;
        let (before, ideal) = (tokens.previous, tokens.at_ideal());
        let is_sympy = tokens.dialect == Dialect::Native && sympy_comparison(*tokens, control)?.is_some();
        let (token, after) = (tokens.advance()?, tokens.next.kind);
        self.writes_times |= token.kind == Kind::Times;
        self.writes_power |= matches!(token.kind, Kind::Power | Kind::Superscript);
        let function = Function::called(token, &Variables::default());
        self.has_angles |= matches!(function, Some((Function::Angle(_), _)));
        if token.kind != Kind::Name || ideal || function.is_some() || token.text == DEGREE_SIGN {
            return Ok(());
        }
        if after == Kind::Colon {
            let cause = "the only headings are `variables:` and `parameters:`, before the constraints";
            return Err(tokens.error(token.at, cause));
        }
        let is_keyword = |token: Token| self.keywords.contains(&token.text);
        if before.text == "let" && is_keyword(before) {
            self.defined.insert(token.text);
        }
        if is_sympy || is_keyword(token) {
            return Ok(());
        }
        let is_beside_name =
            [before, tokens.next].into_iter().any(|t| t.kind == Kind::Name && !is_keyword(t));
        let fresh = Usage {
            first: token,
            always_called: true,
            always_alone: true,
            beside_name: false,
            always_suffix: true,
            once: true,
            only_defined: false,
        };
        let usage = self.uses.entry(token.text).or_insert(fresh);
        usage.always_called &= matches!(after, Kind::Open(_));
        usage.always_alone &= before.kind == Kind::Newline && matches!(after, Kind::Newline | Kind::End);
        usage.once = usage.first.at == token.at;
        usage.only_defined = usage.once
            && tokens.next.text == "="
            && matches!(before.kind, Kind::Newline | Kind::Semicolon | Kind::Comma);
        usage.beside_name |= is_beside_name;
        usage.always_suffix &= before.kind == Kind::Number
            && before.end() == token.at
            && is_suffix(before.text, token.text, &tokens.text[token.at..]);
        if self.uses.len() > MAX_VARIABLES {
            return Err(tokens.error(token.at, too_many_variables().to_string()));
        }
        Ok(())
    }

    /// The names met, in natural order. Fails at the first to which `objection` objects.
    pub fn variables(
        &self,
        tokens: &Tokens,
        objection: impl Fn(&str) -> Option<String>,
    ) -> Result<Variables> {
        let mut names: Vec<Token> = self.uses.values().map(|usage| usage.first).collect();
        names.sort_by_key(|name| name.at);
        for name in &names {
            let function = || names::is_function(name.text).then(|| Variables::default().refusal(name.text));
            if let Some(cause) = function().or_else(|| objection(name.text)) {
                return Err(tokens.error(name.at, cause));
            }
        }
        names.sort_by_cached_key(|name| (names::parts(name.text), name.text.replace(' ', "")));
        names.dedup_by_key(|name| name.text.replace(' ', ""));
        let mut variables = Variables::default();
        names.iter().try_for_each(|name| variables.declare(*name, tokens))?;
        Ok(variables)
    }

    /// The names met, in natural order. Fails if one may be something other than a variable.
    pub(super) fn undoubted_variables(&self, tokens: &Tokens) -> Result<Variables> {
        let mut names: Vec<Token> = self.uses.values().map(|usage| usage.first).collect();
        names.sort_by_key(|name| std::cmp::Reverse(name.at));
        let spellings = names.iter().map(|name| (names::parts(name.text), name.text)).collect();
        self.variables(tokens, |name| {
            let doubt = self.doubt(name, &spellings)?;
            Some(format!(
                "{} may be {doubt}; if it is a variable, start with {}",
                quote(name),
                self.declaration()
            ))
        })
    }

    /// The line that would declare every name, to be copied.
    fn declaration(&self) -> String {
        if self.uses.len() > LISTED_NAMES {
            return "a `variables:` line".into();
        }
        let mut names: Vec<String> = self.uses.keys().map(|name| name.replace(' ', "")).collect();
        names.sort_by_cached_key(|name| (names::parts(name), name.clone()));
        names.dedup();
        format!("the line `variables: {}`", names.join(" "))
    }

    /// Whether a name stands only once, and is not one of the coordinates that graphs and curves are given by.
    pub(super) fn may_be_label(&self, name: &str) -> bool {
        self.uses.get(name).is_some_and(|usage| usage.once) && !matches!(name, "x" | "y" | "z")
    }

    /// What a name may be other than a variable.
    fn doubt(&self, name: &str, spellings: &FxHashMap<Vec<names::NamePart>, &str>) -> Option<String> {
        let usage = self.uses.get(name)?;
        let (word, stem) = (names::is_word(name), names::stem(name));
        let other = spellings
            .get(&names::parts(name))
            .filter(|other| other.replace(' ', "") != name.replace(' ', ""));
        Some(if self.may_be_constant(name) {
            "a constant that is not rational".into()
        } else if usage.always_suffix {
            "part of the number before it".into()
        } else if usage.only_defined
            && (POLYNOMIALS.contains(&stem) || IDEALS.contains(&stem) && name.ends_with(']'))
        {
            "the name of a polynomial, not a part of its equation".into()
        } else if self.may_be_power(name) {
            "Singular's short form of a power, which needs `^` here".into()
        } else if names::is_heading(name) {
            "a heading without its colon".into()
        } else if let Some(other) = other {
            format!("the same variable as {}", quote(other))
        } else if usage.always_called
            || name[stem.len()..].starts_with('(')
                && (stem.chars().count() > 1 || stem == "S" || self.uses.contains_key(stem))
        {
            "a function or a factor".into()
        } else if word && (usage.beside_name || usage.always_alone) {
            "a word of text (a comment starts with `#`)".into()
        } else if word && self.may_be_product(name) {
            format!("the product {}", quote(&names::factors(name).join("*")))
        } else {
            return None;
        })
    }

    /// The letters e and i are variables when they follow d and h, as the entries of a matrix do.
    fn may_be_constant(&self, name: &str) -> bool {
        let in_sequence = matches!(name.as_bytes(), [letter] if self.uses.contains_key(&*char::from(letter - 1).to_string()));
        CONSTANTS.contains(&name) && !in_sequence
    }

    /// Whether a name such as x2, in text without `*` or `^`, is no member of a family x1, x2, ….
    fn may_be_power(&self, name: &str) -> bool {
        let stem = names::stem(name);
        let exponent = name[stem.len()..].parse::<u32>().is_ok_and(|exponent| exponent > 1);
        let alone = || self.uses.keys().all(|other| *other == name || names::stem(other) != stem);
        !self.writes_times
            && !self.writes_power
            && stem.len() == 1
            && exponent
            && (self.uses.contains_key(stem) || alone())
            && !self.uses.contains_key(format!("{stem}1").as_str())
    }

    fn may_be_product(&self, name: &str) -> bool {
        let factors = names::factors(name);
        let likely = |factor: &&str| self.uses.contains_key(factor) || factor.starts_with(['x', 'y', 'z']);
        factors.iter().all(likely) || !self.writes_times && factors.len() <= SHORT_PRODUCT
    }
}

/// Whether some language reads a name, at the start of `rest`, as part of the number before it.
fn is_suffix(number: &str, name: &str, rest: &str) -> bool {
    let exponent =
        rest.strip_prefix(['d', 'D', 'f']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let scaled = number.contains('.')
        && exponent.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    scaled || name == "j" || name.starts_with('_')
}
