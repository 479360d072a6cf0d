//! Cutting SMT-LIB into brackets and atoms.

use crate::run::{Error, Result};
use crate::text::names::span;
use crate::text::source::{ends_line, error_at, is_blank, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Open,
    Close,
    /// A number, a keyword or a symbol without bars.
    Word,
    /// A symbol between bars, which its text leaves out.
    Quoted,
    String,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub class: Class,
    pub text: &'a str,
    pub at: usize,
}

/// A place in a text. A copy looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Lexemes<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Lexemes<'a> {
    pub fn error(&self, at: usize, cause: impl Into<String>) -> Error {
        error_at(self.text, at, cause)
    }

    pub fn unexpected(&self, lexeme: Lexeme, what: &str) -> Error {
        let found =
            if lexeme.class == Class::End { "the end of the input".into() } else { quote(lexeme.text) };
        self.error(lexeme.at, format!("expected {what}, found {found}"))
    }

    pub fn advance(&mut self) -> Result<Lexeme<'a>> {
        let is_space = |c| is_blank(c) || ends_line(c);
        self.at += span(&self.text[self.at..], is_space);
        while self.text[self.at..].starts_with(';') {
            self.at += span(&self.text[self.at..], |c| !matches!(c, '\n' | '\r'));
            self.at += span(&self.text[self.at..], is_space);
        }
        let (at, rest) = (self.at, &self.text[self.at..]);
        let (class, length) = match rest.chars().next() {
            None => (Class::End, 0),
            Some('(') => (Class::Open, 1),
            Some(')') => (Class::Close, 1),
            // A doubled quote within a string reads as two strings, which are passed over alike.
            Some(mark @ ('|' | '"')) => {
                let inside =
                    rest[1..].find(mark).ok_or_else(|| self.error(at, format!("`{mark}` is not closed")))?;
                (if mark == '|' { Class::Quoted } else { Class::String }, inside + 2)
            }
            Some(_) => (Class::Word, span(rest, |c| !is_space(c) && !"()|\";".contains(c))),
        };
        self.at += length;
        let text = if class == Class::Quoted { &rest[1..length - 1] } else { &rest[..length] };
        Ok(Lexeme { class, text, at })
    }

    /// Takes the next atom if it is of this class.
    pub fn accept(&mut self, class: Class) -> Result<bool> {
        let mut ahead = *self;
        let found = ahead.advance()?.class == class;
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    pub fn expect(&mut self, class: Class, what: &str) -> Result<Lexeme<'a>> {
        let lexeme = self.advance()?;
        if lexeme.class == class { Ok(lexeme) } else { Err(self.unexpected(lexeme, what)) }
    }

    pub fn symbol(&mut self) -> Result<Lexeme<'a>> {
        let lexeme = self.advance()?;
        let is_word =
            lexeme.class == Class::Word && !lexeme.text.starts_with(|c: char| c.is_ascii_digit() || c == ':');
        if is_word || lexeme.class == Class::Quoted {
            Ok(lexeme)
        } else {
            Err(self.unexpected(lexeme, "a symbol"))
        }
    }

    /// Passes the bracket that closes the one at `open`.
    pub fn skip_to_close(&mut self, open: usize) -> Result<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.advance()?.class {
                Class::Open => depth += 1,
                Class::Close => depth -= 1,
                Class::End => return Err(self.error(open, "`(` is not closed")),
                _ => {}
            }
        }
        Ok(())
    }
}
