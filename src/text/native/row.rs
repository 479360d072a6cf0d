//! Refusals of constraints between commas that may be one statement about several variables.

use super::ambiguity::Statement;
use crate::run::Result;
use crate::text::token::{Comparison, Token, Tokens};

/// The constraints read so far, and the last few of them that only commas separate.
#[derive(Default)]
pub(super) struct CommaLists<'a> {
    statements: usize,
    row: Vec<Statement<'a>>,
    /// The start and the length of a row that names each variable and says nothing else.
    roll: Option<(Token<'a>, usize)>,
}

impl<'a> CommaLists<'a> {
    /// Refuses `x, y >= 0` and `0 <= x, y <= 1`.
    pub fn push(&mut self, this: Statement<'a>, tokens: &Tokens) -> Result<()> {
        if let Some((before, name)) = self.row.last().zip(this.subject) {
            let shares_right = before.is_name() && this.comparison.is_some_and(|c| c != Comparison::Equal);
            let shares_left = before.bounded.is_some_and(|other| other.text != name.text)
                && this
                    .comparison
                    .is_none_or(|c| Some(c.rises()) == before.comparison.map(Comparison::rises));
            if shares_right || shares_left {
                let cause =
                    "a bound may hold for both sides of this comma: write it for each, or `;` if it does not";
                return Err(tokens.error(name.at, cause));
            }
        }
        self.statements += 1;
        self.row.push(this);
        Ok(())
    }

    /// Ends the row. `variables` is their number, unless they were declared.
    pub fn end(&mut self, in_list: bool, variables: Option<usize>) {
        let row = std::mem::take(&mut self.row);
        if Some(row.len()) == variables && (in_list || row.len() > 1) && row.iter().all(Statement::is_name) {
            self.roll = row.first().map(|statement| (statement.first, row.len()));
        }
    }

    /// Refuses `{f, g}, {x, y}`, where x = y = 0 would leave the other constraints nothing to say.
    pub fn finish(self, tokens: &Tokens) -> Result<()> {
        match self.roll.filter(|&(_, length)| length < self.statements) {
            Some((first, _)) => {
                let cause =
                    "this may be the list of variables: start with `variables:` and it, or write `= 0`";
                Err(tokens.error(first.at, cause))
            }
            None => Ok(()),
        }
    }
}
