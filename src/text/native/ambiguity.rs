//! Refusals of text that the grammar could read, but that its writer may have meant otherwise.

use super::list::Separators;
use crate::run::Result;
use crate::text::reader::Reader;
use crate::text::source::{NUMBERING, after_label, ends_line, is_blank};
use crate::text::token::{Comparison, Kind, Token};

/// A constraint that was read.
#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub first: Token<'a>,
    /// The first comparison.
    pub comparison: Option<Comparison>,
    /// Whether it names no unknown.
    pub constant: bool,
    /// Whether the left side is zero.
    pub zero: bool,
    /// The left side, if it is just a name.
    pub subject: Option<Token<'a>>,
    /// The name in an inequality such as `0 <= x`.
    pub bounded: Option<Token<'a>>,
    /// Whether it is a name, `=` and an expression with unknowns.
    pub defines: bool,
}

impl<'a> Statement<'a> {
    /// A formula or a definition, which is none of the forms that may be ambiguous.
    pub fn other(first: Token<'a>, comparison: Option<Comparison>) -> Self {
        Self { first, comparison, constant: false, zero: false, subject: None, bounded: None, defines: false }
    }

    pub fn is_name(&self) -> bool {
        self.subject.is_some() && self.comparison.is_none()
    }
}

impl Reader<'_, '_> {
    /// Refuses a constraint that starts like an item of a numbered list.
    pub(super) fn check_numbering(&self) -> Result<()> {
        let (text, first) = (self.tokens.text, self.tokens.next);
        let item = (first.kind == Kind::Number && first.text.ends_with('.')).then(|| &text[first.end()..]);
        match item.or_else(|| after_label(&text[first.at..])) {
            Some(rest)
                if rest.starts_with(is_blank) && !rest.trim_start().starts_with(['*', '<', '>', '=']) =>
            {
                Err(self.tokens.error(first.at, NUMBERING))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a comma between digits, except as in `x^2,3*y` and `[x-1,3*y]`, which is how programs print a list.
    pub(super) fn check_comma(&self, separators: Separators) -> Result<()> {
        let (before, mut ahead) = (self.tokens.previous, self.tokens);
        let (comma, after) = (ahead.advance()?, ahead.advance()?);
        let between_digits = [before.kind, after.kind] == [Kind::Number; 2] && before.end() + 1 == after.at;
        let starts_term = matches!(ahead.next.kind, Kind::Times | Kind::Name);
        let goes_on = !matches!(ahead.next.kind, Kind::Comma | Kind::Close(_) | Kind::Newline | Kind::End);
        let in_tight_list = separators == Separators::TightCommas && goes_on && !after.text.starts_with('0');
        let listed = before.text != "0" && (self.after_exponent && starts_term || in_tight_list);
        if between_digits && !listed {
            let cause =
                "this may be a decimal comma: write a point, or a space after a comma between constraints";
            return Err(self.tokens.error(comma.at, cause));
        }
        Ok(())
    }

    /// Refuses a line after a lone number, or one that starts with a sign and is laid out like the rest of the
    /// line above.
    pub(super) fn check_new_line(&self, above: Statement, this: Statement) -> Result<()> {
        let (text, sign) = (self.tokens.text, this.first);
        if above.constant && above.comparison.is_none() && !above.zero {
            let cause = "this may be a count or an exponent of the next line: remove it, or write `= 0`";
            return Err(self.tokens.error(above.first.at, cause));
        }
        if !matches!(sign.kind, Kind::Plus | Kind::Minus) || above.comparison.and(this.comparison).is_some() {
            return Ok(());
        }
        let indent = |at: usize| {
            let line = text[..at].rsplit(ends_line).next().unwrap_or("");
            line.chars().take_while(|&c| is_blank(c)).count()
        };
        let spaced = text[sign.end()..].starts_with(is_blank);
        if sign.kind == Kind::Plus || spaced || this.constant || indent(sign.at) > indent(above.first.at) {
            let cause = "this line may continue the one before: end that one with the sign if so, and with `;` if not";
            return Err(self.tokens.error(sign.at, cause));
        }
        Ok(())
    }
}
