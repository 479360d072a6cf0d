//! Cutting text into tokens.

use super::names::{self, MAX_NAME_BYTES, span};
use super::source::{ends_line, error_at, is_blank, quote};
use crate::run::{Error, Result};

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Whose rules the text follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Native,
    /// That of msolve and PHCpack: lines mean nothing, and `%` starts a comment anywhere.
    Plain,
    /// Lines mean nothing, `%` starts a comment, and a line may end in `...`.
    Bertini,
    /// Lines mean nothing, and comments are as in C.
    Singular,
    /// Comments start with `--`, or stand between `-*` and `*-`.
    Macaulay2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    AtLeast,
    AtMost,
    Above,
    Below,
}

impl Comparison {
    /// Whether the right side is the larger.
    pub fn rises(self) -> bool {
        matches!(self, Self::AtMost | Self::Below)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Superscript,
    /// The sign of a root of this index.
    NthRoot(u8),
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    Compare(Comparison),
    Comma,
    /// A semicolon, or `&&` or `∧`, which in a formula bind as `and` does.
    Semicolon,
    Or,
    And,
    Not,
    Colon,
    /// `..`
    Range,
    /// In a script: a string, an option's arrow, or the `#` of an index.
    Other,
    Newline,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The offset in bytes.
    pub at: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn describe(&self) -> String {
        match self.kind {
            Kind::Newline => "the end of the line".into(),
            Kind::End => "the end of the input".into(),
            _ => quote(self.text),
        }
    }
}

/// A place in a text, with the token there. A copy looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub next: Token<'a>,
    pub previous: Token<'a>,
    pub dialect: Dialect,
    /// The brackets that are open before the next token.
    pub depth: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        Self::starting_at(text, 0, Dialect::Native)
    }

    pub fn starting_at(text: &'a str, at: usize, dialect: Dialect) -> Result<Self> {
        let start = Token { kind: Kind::Newline, text: "", at };
        let mut tokens = Self { text, next: start, previous: start, dialect, depth: 0 };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn error(&self, at: usize, cause: impl Into<String>) -> Error {
        error_at(self.text, at, cause)
    }

    pub fn expected(&self, what: &str) -> Error {
        let at = if self.next.kind == Kind::End { self.previous.end() } else { self.next.at };
        self.error(at, format!("expected {what}, found {}", self.next.describe()))
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        match self.next.kind {
            Kind::Open(_) => self.depth += 1,
            Kind::Close(_) if self.depth > 0 => self.depth -= 1,
            _ => {}
        }
        let at = self.skip_blanks(self.next.end())?;
        let rest = &self.text[at..];
        let (kind, length) = scan(rest, self.dialect).map_err(|cause| self.error(at, cause))?;
        self.previous = std::mem::replace(&mut self.next, Token { kind, text: &rest[..length], at });
        Ok(self.previous)
    }

    /// Takes so many bytes as one token, wherever the next token would end.
    pub fn advance_by(&mut self, length: usize) -> Result<Token<'a>> {
        self.next.text = &self.text[self.next.at..][..length];
        self.advance()
    }

    /// Takes the next token if it is this text.
    pub fn accept_text(&mut self, text: &str) -> Result<bool> {
        if self.next.text == text { self.advance().map(|_| true) } else { Ok(false) }
    }

    /// Takes the next token if it is of this kind.
    pub fn accept(&mut self, kind: Kind) -> Result<bool> {
        if self.next.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    /// Takes the next token, which must be of this kind.
    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<Token<'a>> {
        if self.next.kind == kind { self.advance() } else { Err(self.expected(what)) }
    }

    /// Reads names between commas.
    pub fn names(&mut self, mut take: impl FnMut(Token<'a>, &Self) -> Result<()>) -> Result<()> {
        loop {
            take(self.expect(Kind::Name, "a name")?, self)?;
            if !self.accept(Kind::Comma)? || self.next.kind != Kind::Name {
                return Ok(());
            }
        }
    }

    /// Whether the statement of a script ends here.
    pub fn at_statement_end(&self) -> bool {
        matches!(self.next.kind, Kind::End | Kind::Semicolon)
            || self.next.kind == Kind::Newline && self.depth == 0
    }

    /// Whether `ideal(` comes next.
    pub fn at_ideal(&self) -> bool {
        self.next.text == "ideal"
            && self.text[self.next.end()..].trim_start_matches(is_blank).starts_with('(')
    }

    /// Goes to the next line's first token. The end of the input stays where the last line ended.
    pub fn skip_newlines(&mut self) -> Result<()> {
        let previous = self.previous;
        while self.accept(Kind::Newline)? {}
        self.previous = previous;
        Ok(())
    }

    fn skip_blanks(&self, mut at: usize) -> Result<usize> {
        use Dialect::{Bertini, Macaulay2, Native, Plain, Singular};
        // Within a constraint or a statement, `//` divides and `%` may be a remainder.
        let between = self.at_statement_end()
            || self.next.kind == Kind::Comma
            || self.next.kind == Kind::Newline && self.dialect != Macaulay2;
        let has_lines = matches!(self.dialect, Native | Macaulay2);
        loop {
            at += span(&self.text[at..], |c| is_blank(c) || !has_lines && ends_line(c));
            let rest = &self.text[at..];
            let line = || span(rest, |c| !ends_line(c));
            let block = |end: &str| {
                let length = rest[2..].find(end).ok_or_else(|| self.error(at, "this comment is not closed"));
                length.map(|length| length + 4)
            };
            at += match (rest.as_bytes(), self.dialect) {
                ([b'#', ..], Macaulay2) if !self.at_statement_end() && self.may_index(&rest[1..]) => {
                    return Ok(at);
                }
                ([b'#', ..], _) | ([b'%', ..], Plain | Bertini) => line(),
                ([b'%', ..] | [b'/', b'/', ..], _) if between => line(),
                ([b'/', b'/', ..], Singular) | ([b'-', b'-', ..], Macaulay2) => line(),
                ([b'/', b'*', ..], Singular) => block("*/")?,
                ([b'-', b'*', ..], Macaulay2) => block("*-")?,
                ([b'.', b'.', b'.', ..], Bertini) if ends_code(&rest[3..]) => 3,
                ([b'\\', b'\r', b'\n', ..], _) => 3,
                ([b'\\', b'\r' | b'\n', ..], _) => 2,
                _ => return Ok(at),
            };
        }
    }

    /// Whether a `#` before this text may be Macaulay2's operator, as in `L#0`, `L # i` and `#L`.
    fn may_index(&self, rest: &str) -> bool {
        let mut words = rest[..span(rest, |c| !ends_line(c))].split(is_blank).filter(|word| !word.is_empty());
        let may_be_list = matches!(self.next.kind, Kind::Name | Kind::Close('}'));
        let is_prose = (0..=usize::from(may_be_list))
            .all(|_| words.next().is_some_and(|word| word.starts_with(names::is_letter)));
        !(rest.starts_with(is_blank) && is_prose)
    }
}

/// Whether the line has no more than a comment of Bertini left.
fn ends_code(text: &str) -> bool {
    text.trim_start_matches(is_blank).starts_with(|c| ends_line(c) || c == '%')
}

/// The kind and length of the token that starts `text`.
fn scan(text: &str, dialect: Dialect) -> std::result::Result<(Kind, usize), String> {
    let Some(first) = text.chars().next() else { return Ok((Kind::End, 0)) };
    let kind = match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            return Ok((Kind::Number, number_length(text, dialect)));
        }
        [b'"', ..] if matches!(dialect, Dialect::Singular | Dialect::Macaulay2) => {
            return string_length(text).map(|length| (Kind::Other, length));
        }
        [b'$', ..] if dialect == Dialect::Singular => return Ok((Kind::End, 0)),
        [b'=', b'>', ..] if dialect == Dialect::Macaulay2 => Kind::Other,
        [b'#', ..] => return Ok((Kind::Other, 1)),
        [b'.', b'.', ..] => Kind::Range,
        [b'*', b'*', ..] => Kind::Power,
        [b'/', b'/', ..] => Kind::Over,
        [b'&', b'&', ..] => Kind::Semicolon,
        [b'|', b'|', ..] if dialect == Dialect::Native => Kind::Or,
        [b'\r', b'\n', ..] => Kind::Newline,
        [b'=', b'=', ..] => Kind::Compare(Comparison::Equal),
        [b'!', b'=', ..] | [b'<', b'>', ..] => Kind::Compare(Comparison::Unequal),
        [b'>', b'=', ..] => Kind::Compare(Comparison::AtLeast),
        [b'<', b'=', ..] => Kind::Compare(Comparison::AtMost),
        [b'=', b'<' | b'>', ..] => return Err("write an inequality with `<=` or `>=`".into()),
        [b'-', b'-', ..] => return Err("`--` may be a comment or two signs: write `#` or `+`".into()),
        _ if names::is_letter(first) => {
            let mut length = names::length(text);
            if dialect == Dialect::Macaulay2 && text[length..].starts_with('\'') {
                length += span(&text[length..], |c| c == '\'' || c.is_ascii_alphanumeric());
            }
            return match length {
                ..=MAX_NAME_BYTES => Ok((Kind::Name, length)),
                _ => Err(format!("the name is over the limit of {MAX_NAME_BYTES} bytes")),
            };
        }
        _ if first == '⁻' || !first.is_ascii() && SUPERSCRIPTS.contains(first) => {
            let sign = first.len_utf8();
            return Ok((Kind::Superscript, sign + span(&text[sign..], |c| SUPERSCRIPTS.contains(c))));
        }
        _ => {
            let kind = symbol(first).or_else(|| connective(first).filter(|_| dialect == Dialect::Native));
            return kind.map(|kind| (kind, first.len_utf8())).ok_or_else(|| refusal(first));
        }
    };
    Ok((kind, 2))
}

fn string_length(text: &str) -> std::result::Result<usize, String> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return Ok(at + 1),
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    Err("this string is not closed".into())
}

fn number_length(text: &str, dialect: Dialect) -> usize {
    let digits = |from: usize| from + span(&text[from..], |c| c.is_ascii_digit());
    let whole = digits(0);
    let has_point = text[whole..].starts_with('.') && !text[whole..].starts_with("..");
    let mut mantissa = if has_point { digits(whole + 1) } else { whole };
    // Macaulay2 writes a precision of 64 bits as in 1.5p64e3.
    if dialect == Dialect::Macaulay2
        && text[mantissa..].starts_with('p')
        && digits(mantissa + 1) > mantissa + 1
    {
        mantissa = digits(mantissa + 1);
    }
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let unsigned = text.len() - exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent).len();
    if digits(unsigned) > unsigned { digits(unsigned) } else { mantissa }
}

fn symbol(c: char) -> Option<Kind> {
    Some(match c {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' | '－' => Kind::Minus,
        '*' | '×' | '·' | '⋅' | '∙' | '∗' => Kind::Times,
        '/' | '÷' | '⁄' | '∕' => Kind::Over,
        '^' => Kind::Power,
        '√' => Kind::NthRoot(2),
        '∛' => Kind::NthRoot(3),
        '∜' => Kind::NthRoot(4),
        '°' => Kind::Name,
        '(' | '（' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        ')' | '）' => Kind::Close(')'),
        ']' | '}' => Kind::Close(c),
        '=' | '＝' => Kind::Compare(Comparison::Equal),
        '≠' => Kind::Compare(Comparison::Unequal),
        '≥' | '⩾' | '≧' => Kind::Compare(Comparison::AtLeast),
        '≤' | '⩽' | '≦' => Kind::Compare(Comparison::AtMost),
        '>' => Kind::Compare(Comparison::Above),
        '<' => Kind::Compare(Comparison::Below),
        ',' => Kind::Comma,
        ';' | '∧' => Kind::Semicolon,
        ':' => Kind::Colon,
        _ if ends_line(c) => Kind::Newline,
        _ => return None,
    })
}

fn connective(c: char) -> Option<Kind> {
    match c {
        '|' | '∨' => Some(Kind::Or),
        '&' => Some(Kind::And),
        '~' | '¬' => Some(Kind::Not),
        _ => None,
    }
}

fn refusal(c: char) -> String {
    match c {
        char::REPLACEMENT_CHARACTER => {
            "this character is in an unknown encoding: save the file as UTF-8".into()
        }
        '@' | '\'' | '"' => {
            format!("unexpected `{c}`: give only the constraints, after `variables: x, y` if need be")
        }
        '\\' => "LaTeX commands are not read: write *, /, <= and >=".into(),
        '%' => "unexpected `%`: a comment starts with `#`".into(),
        _ if c.is_ascii_graphic() => format!("unexpected `{c}`"),
        _ if c.is_control() => {
            format!("unexpected control character U+{:04X}: is this a text file?", c as u32)
        }
        _ => format!("unexpected `{c}` (U+{:04X})", c as u32),
    }
}
