//! Reading the constraints of a problem: its lists and its chains of comparisons.

use super::ambiguity::Statement;
use super::formula::Conjuncts;
use super::keywords::is_word;
use super::list::{Separators, separators};
use super::row::CommaLists;
use super::undeclared::Census;
use crate::run::{Result, cost};
use crate::text::algebra::Terms;
use crate::text::expression::MAX_NESTING;
use crate::text::reader::{LineEnd, Reader};
use crate::text::token::{Comparison, Kind, Token};
use crate::text::written::Comparand;

const NAMED_EQUATIONS: &str = "each equation has the form `name = …`, and these names are read as unknowns: \
                               if they are labels, remove them; if not, start with a `variables:` line";

impl<'a> Reader<'a, '_> {
    /// Reads all statements, and gives the formulas among them. `census` is that of a problem that declares no
    /// variables. In a claim every statement counts as a formula.
    pub(super) fn constraints(&mut self, census: Option<&Census>, is_claim: bool) -> Result<Conjuncts> {
        let (mut formulas, mut plain_until) = (Conjuncts::default(), 0);
        let (mut rows, undeclared) = (CommaLists::default(), census.map(|_| self.variables().names().len()));
        let mut lists: Vec<Token> = Vec::new();
        // The constraint before, if only the end of its line separates it from the next.
        let mut above = None;
        // The separators of the outermost open list.
        let mut separated = Separators::Lines;
        let (mut first_equation, mut all_named) = (None, true);
        loop {
            let token = self.tokens.next;
            if lists.is_empty() {
                let opens = matches!(token.kind, Kind::Open(']' | '}')) || self.opens_ideal();
                separated = if opens {
                    separators(self.tokens, &self.algebra.meter.control)?
                } else {
                    Separators::Lines
                };
            }
            if matches!(
                token.kind,
                Kind::End | Kind::Newline | Kind::Semicolon | Kind::Open(']' | '}') | Kind::Close(_)
            ) {
                rows.end(matches!(token.kind, Kind::Close(_)), undeclared);
            }
            match token.kind {
                Kind::End => break,
                Kind::Newline => {}
                Kind::Comma | Kind::Semicolon => above = None,
                Kind::Open(']' | '}') if lists.len() < MAX_NESTING => lists.push(token),
                Kind::Name if lists.is_empty() && self.opens_ideal() => {
                    lists.push(self.tokens.advance().map(|_| self.tokens.next)?)
                }
                Kind::Close(close) if lists.pop().is_some_and(|list| list.kind == Kind::Open(close)) => {
                    self.tokens.advance()?;
                    self.end_of_constraint(
                        "a separator after the list (a factor takes round brackets, and a name such as [A] none)",
                        separated,
                    )?;
                    above = None;
                    continue;
                }
                Kind::Close(_) => {
                    return Err(self.tokens.error(token.at, format!("`{}` closes nothing", token.text)));
                }
                Kind::Name if is_word(token, "let", self.variables()) => {
                    self.abbreviate()?;
                    self.end_of_constraint("an operator or the end of the definition", separated)?;
                    // A next line that starts with a sign may be the rest of the expression.
                    above = Some(Statement::other(token, None));
                    continue;
                }
                _ => {
                    // Where separators end the constraints of a list, the ends of lines need not.
                    self.line_end =
                        if separated == Separators::Lines { LineEnd::Ends } else { LineEnd::EndsUnlessSign };
                    if token.at >= plain_until {
                        plain_until = self.plain_statement_end()?.unwrap_or(0);
                    }
                    let statement = match token.at < plain_until {
                        true if is_claim => self.claimed_chain(&mut formulas)?,
                        true => self.chain()?,
                        false => {
                            self.disjunction(&mut formulas, 0)?;
                            Statement::other(token, Some(Comparison::Equal))
                        }
                    };
                    self.end_of_constraint("an operator or the end of the constraint", separated)?;
                    above.map_or(Ok(()), |above| self.check_new_line(above, statement))?;
                    rows.push(statement, &self.tokens)?;
                    if statement.comparison.is_none_or(|comparison| comparison == Comparison::Equal) {
                        first_equation.get_or_insert(token.at);
                        all_named &=
                            statement.defines && census.is_some_and(|census| census.may_be_label(token.text));
                    }
                    above = Some(statement);
                    continue;
                }
            }
            self.algebra.meter.control.spend(cost::lookups(1))?;
            self.tokens.advance()?;
        }
        if let Some(at) = first_equation.filter(|_| all_named) {
            self.warn(at, NAMED_EQUATIONS);
        }
        match lists.pop() {
            Some(list) => Err(self.tokens.error(list.at, format!("`{}` is not closed", list.text))),
            None => rows.finish(&self.tokens).map(|()| formulas),
        }
    }

    /// Whether the next token starts `ideal(f, g)`.
    fn opens_ideal(&self) -> bool {
        self.tokens.at_ideal() && !self.variables().has("ideal")
    }

    /// Reads `f`, `f = g` or a chain such as `0 <= f <= 1`.
    fn chain(&mut self) -> Result<Statement<'a>> {
        self.check_numbering()?;
        let first = self.tokens.next;
        let mut left = self.side()?;
        let mut statement = Statement {
            first,
            comparison: None,
            constant: self.unknowns_end <= first.at,
            zero: left.value.above.is_empty(),
            subject: self.lone_name(first),
            bounded: None,
            defines: false,
        };
        let mut unequal = false;
        while let Kind::Compare(comparison) = self.tokens.next.kind {
            unequal |= comparison == Comparison::Unequal;
            if unequal && statement.comparison.is_some() {
                let cause = "a chain with `!=` is ambiguous: write each constraint apart";
                return Err(self.tokens.error(self.tokens.next.at, cause));
            }
            self.tokens.advance()?;
            let (start, right) = (self.tokens.next, self.side()?);
            let constant = self.unknowns_end <= start.at;
            statement.bounded =
                self.lone_name(start).filter(|_| statement.constant && comparison != Comparison::Equal);
            statement.defines = statement.is_name() && comparison == Comparison::Equal && !constant;
            statement.constant &= constant;
            statement.comparison.get_or_insert(comparison);
            self.compare(left, comparison, right.clone())?;
            left = right;
        }
        if statement.comparison.is_none() {
            self.compare(left, Comparison::Equal, Comparand::default())?;
        }
        Ok(statement)
    }

    /// Reads a chain, and makes a formula of its constraints.
    fn claimed_chain(&mut self, formulas: &mut Conjuncts) -> Result<Statement<'a>> {
        let (earlier, statement) = (self.algebra.provisos.len(), self.chain()?);
        let provisos = self.algebra.provisos_since(earlier);
        for (polynomial, relation) in std::mem::take(&mut self.constraints) {
            let truth = self.truth(Terms::from(polynomial.into_terms()).into(), relation, &provisos);
            formulas.truths.push(truth.map_err(|error| self.locate(error))?);
        }
        Ok(statement)
    }

    /// The token that started a polynomial, if it is the name of a variable and also ended it.
    fn lone_name(&self, start: Token<'a>) -> Option<Token<'a>> {
        Some(start).filter(|start| start.kind == Kind::Name && start.at == self.tokens.previous.at)
    }

    fn end_of_constraint(&self, expected: &str, separators: Separators) -> Result<()> {
        match self.tokens.next.kind {
            Kind::Comma => self.check_comma(separators),
            Kind::Semicolon | Kind::Newline | Kind::End | Kind::Close(_) => Ok(()),
            _ => Err(self.tokens.expected(expected)),
        }
    }
}
