//! Evaluating a term of SMT-LIB. Open brackets are kept on a stack of their own, so nesting cannot overflow ours.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::logic::{Logic, has_cases};
use super::token::{Class, Lexeme, Lexemes};
use super::value::{Denotation, apply, is_operator};
use crate::run::{Error, Result, cost};
use crate::text::algebra::{Meter, constant};
use crate::text::expression::{MAX_NESTING, too_deep};
use crate::text::source::quote;

/// A `define-fun` with parameters. Its body is read again at each call.
pub(super) struct Macro<'a> {
    pub parameters: Vec<&'a str>,
    /// Where the body starts, and its bytes.
    pub body: usize,
    pub length: usize,
}

/// A term that waits for the value of an inner one.
enum OpenTerm<'a> {
    Operator {
        head: Lexeme<'a>,
        arguments: Vec<Denotation>,
    },
    /// The bindings of a `let` take effect together.
    Binding {
        name: &'a str,
        earlier: Vec<(&'a str, Denotation)>,
    },
    LetBody {
        names: Vec<&'a str>,
    },
    MacroBody {
        names: Vec<&'a str>,
        caller: usize,
    },
    Annotation {
        open: usize,
    },
}

pub(super) struct Interpreter<'a, 'm> {
    pub lexemes: Lexemes<'a>,
    pub meter: &'m mut Meter,
    pub logic: Logic,
    globals: FxHashMap<&'a str, Denotation>,
    macros: FxHashMap<&'a str, Rc<Macro<'a>>>,
    /// The values of a bound name, innermost last, each with the depth of calls at which it is visible.
    locals: FxHashMap<&'a str, Vec<(usize, Denotation)>>,
    calls: usize,
}

impl<'a, 'm> Interpreter<'a, 'm> {
    pub fn new(lexemes: Lexemes<'a>, meter: &'m mut Meter) -> Self {
        let truths = [("true", Denotation::truth(true)), ("false", Denotation::truth(false))];
        let (macros, locals) = Default::default();
        Self {
            lexemes,
            meter,
            logic: Logic::default(),
            globals: truths.into_iter().collect(),
            macros,
            locals,
            calls: 0,
        }
    }

    pub fn define(&mut self, name: Lexeme<'a>, value: Denotation) -> Result<()> {
        self.check_new(name)?;
        value.keep(self.meter)?;
        self.globals.insert(name.text, value);
        Ok(())
    }

    pub fn define_macro(&mut self, name: Lexeme<'a>, definition: Macro<'a>) -> Result<()> {
        self.check_new(name)?;
        self.macros.insert(name.text, Rc::new(definition));
        Ok(())
    }

    fn check_new(&self, name: Lexeme) -> Result<()> {
        if self.globals.contains_key(name.text)
            || self.macros.contains_key(name.text)
            || is_operator(name.text)
        {
            return Err(self.lexemes.error(name.at, format!("{} is declared twice", quote(name.text))));
        }
        Ok(())
    }

    pub fn term(&mut self) -> Result<Denotation> {
        let mut stack = Vec::new();
        loop {
            self.meter.spend(cost::lookups(2))?;
            let lexeme = self.lexemes.advance()?;
            let mut finished = match (lexeme.class, stack.last()) {
                (Class::Open, _) if stack.len() == MAX_NESTING => {
                    return Err(self.lexemes.error(lexeme.at, too_deep()));
                }
                (Class::Open, _) => {
                    stack.push(self.open(lexeme)?);
                    None
                }
                (Class::Close, Some(OpenTerm::Operator { .. })) => self.close(&mut stack)?,
                (Class::Word | Class::Quoted, _) => Some(self.leaf(lexeme)?),
                _ => return Err(self.lexemes.unexpected(lexeme, "a term")),
            };
            while let Some(value) = finished {
                let Some(pending) = stack.pop() else { return Ok(value) };
                finished = self.deliver(value, pending, &mut stack)?;
            }
        }
    }

    fn open(&mut self, bracket: Lexeme) -> Result<OpenTerm<'a>> {
        let head = self.lexemes.advance()?;
        match head.text {
            _ if !matches!(head.class, Class::Word | Class::Quoted) => {
                Err(self.lexemes.unexpected(head, "an operator"))
            }
            "let" => {
                self.lexemes.expect(Class::Open, "the bindings of `let`")?;
                self.lexemes.expect(Class::Open, "a binding")?;
                Ok(OpenTerm::Binding { name: self.lexemes.symbol()?.text, earlier: Vec::new() })
            }
            "!" => Ok(OpenTerm::Annotation { open: bracket.at }),
            word if is_operator(word) || has_cases(word) || self.macros.contains_key(word) => {
                Ok(OpenTerm::Operator { head, arguments: Vec::new() })
            }
            word @ ("exists" | "forall") => {
                let cause =
                    format!("{} is a quantifier, and only formulas without one are read", quote(word));
                Err(self.lexemes.error(head.at, cause))
            }
            word => {
                let cause = format!("{} is not a polynomial operation or a defined function", quote(word));
                Err(self.lexemes.error(head.at, cause))
            }
        }
    }

    /// Applies the innermost operator. A macro gives no value yet, but goes to its body.
    fn close(&mut self, stack: &mut Vec<OpenTerm<'a>>) -> Result<Option<Denotation>> {
        let Some(OpenTerm::Operator { head, arguments }) = stack.pop() else { return Ok(None) };
        let Some(called) = self.macros.get(head.text).cloned() else {
            arguments.iter().try_for_each(|argument| argument.release(self.meter))?;
            return match apply(head.text, arguments, &mut self.logic, self.meter) {
                Err(Error::Invalid(cause)) => Err(self.lexemes.error(head.at, cause)),
                other => other.map(Some),
            };
        };
        if arguments.len() != called.parameters.len() {
            return Err(self
                .lexemes
                .error(head.at, format!("{} has the wrong number of arguments", quote(head.text))));
        }
        self.meter.spend(cost::scan(called.length))?;
        self.calls += 1;
        let names = self.bind(called.parameters.iter().copied().zip(arguments));
        stack.push(OpenTerm::MacroBody {
            names,
            caller: std::mem::replace(&mut self.lexemes.at, called.body),
        });
        Ok(None)
    }

    /// Hands a value to the term that waits for it. Gives the value of that term, if it is now complete.
    fn deliver(
        &mut self,
        value: Denotation,
        pending: OpenTerm<'a>,
        stack: &mut Vec<OpenTerm<'a>>,
    ) -> Result<Option<Denotation>> {
        match pending {
            OpenTerm::Operator { head, mut arguments } => {
                value.keep(self.meter)?;
                arguments.push(value);
                stack.push(OpenTerm::Operator { head, arguments });
                return Ok(None);
            }
            OpenTerm::Binding { name, mut earlier } => {
                value.keep(self.meter)?;
                earlier.push((name, value));
                self.lexemes.expect(Class::Close, "`)` after a binding")?;
                if self.lexemes.accept(Class::Open)? {
                    stack.push(OpenTerm::Binding { name: self.lexemes.symbol()?.text, earlier });
                } else {
                    self.lexemes.expect(Class::Close, "a binding or `)`")?;
                    stack.push(OpenTerm::LetBody { names: self.bind(earlier) });
                }
                return Ok(None);
            }
            OpenTerm::LetBody { names } => {
                self.lexemes.expect(Class::Close, "`)` after the body of `let`")?;
                self.unbind(&names)?;
            }
            OpenTerm::MacroBody { names, caller } => {
                self.unbind(&names)?;
                (self.lexemes.at, self.calls) = (caller, self.calls - 1);
            }
            OpenTerm::Annotation { open } => {
                let mut ahead = self.lexemes;
                if ahead.advance()?.text == ":named" && self.calls == 0 {
                    self.define(ahead.symbol()?, value.clone())?;
                }
                self.lexemes.skip_to_close(open)?;
            }
        }
        Ok(Some(value))
    }

    fn bind(&mut self, bindings: impl IntoIterator<Item = (&'a str, Denotation)>) -> Vec<&'a str> {
        let mut names = Vec::new();
        for (name, value) in bindings {
            self.locals.entry(name).or_default().push((self.calls, value));
            names.push(name);
        }
        names
    }

    fn unbind(&mut self, names: &[&str]) -> Result<()> {
        for name in names {
            if let Some((_, value)) = self.locals.get_mut(*name).and_then(Vec::pop) {
                value.release(self.meter)?;
            }
        }
        Ok(())
    }

    fn leaf(&mut self, lexeme: Lexeme) -> Result<Denotation> {
        let local = self.locals.get(lexeme.text).and_then(|values| values.last());
        let local = local.filter(|(calls, _)| *calls == self.calls).map(|(_, value)| value);
        let is_literal = lexeme.class == Class::Word && lexeme.text.starts_with(|c: char| c.is_ascii_digit());
        if let Some(value) = local.or_else(|| self.globals.get(lexeme.text)).filter(|_| !is_literal) {
            return Ok(value.clone());
        }
        // Solvers take -1 for (- 1), though the standard does not.
        let digits = lexeme.text.strip_prefix('-').unwrap_or(lexeme.text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let is_digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
        if lexeme.class == Class::Word && !whole.is_empty() && is_digits(whole) && is_digits(fraction) {
            return Ok(Denotation::real(constant(self.meter.number(lexeme.text)?)));
        }
        Err(self
            .lexemes
            .error(lexeme.at, format!("{} is not a declared symbol or a decimal", quote(lexeme.text))))
    }
}
