//! Reading comparisons joined by `or`, `and` and `not`.
//!
//! A comparison is false at a pole or outside the domain of a root, and so is its opposite. So each formula has two
//! statements: that it holds, and that it fails.

use super::arcs::{AngleBound, AngleOrSide};
use super::keywords::{is_connective, is_word, sympy_comparison};
use crate::poly::{Literal, Relation};
use crate::run::{Result, cost};
use crate::text::algebra::{Fraction, Proviso};
use crate::text::reader::{LineEnd, Reader};
use crate::text::token::{Comparison, Kind, Token, Tokens};
use crate::text::written::{Comparand, orient};

/// Each level of brackets around a formula takes a few frames of our stack.
const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy)]
pub(in crate::text) struct Truth {
    pub holds: Literal,
    pub fails: Literal,
}

impl Truth {
    pub fn of(holds: Literal) -> Self {
        Self { holds, fails: !holds }
    }

    fn negated(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

/// Formulas that all hold. A bound on an angle waits among them for the other end of its arc.
#[derive(Default)]
pub(in crate::text) struct Conjuncts {
    pub truths: Vec<Truth>,
    pub(super) bounds: Vec<AngleBound>,
}

impl Conjuncts {
    pub fn is_empty(&self) -> bool {
        self.truths.is_empty() && self.bounds.is_empty()
    }
}

impl Reader<'_, '_> {
    /// Whether the statement that starts here is more than chains of comparisons between expressions. If not, gives
    /// where it ends.
    pub(super) fn plain_statement_end(&self) -> Result<Option<usize>> {
        let (mut ahead, outside) = (self.tokens, self.tokens.depth);
        loop {
            let (before, token) = (ahead.previous, ahead.next);
            self.algebra.meter.control.spend(cost::lookups(1))?;
            if self.marks_formula(ahead, ahead.depth > outside)?
                || ahead.depth == outside && self.is_angle(token)
            {
                return Ok(None);
            }
            let ends = match token.kind {
                Kind::End => true,
                _ if ahead.depth > outside => false,
                Kind::Semicolon => token.text == ";",
                Kind::Comma | Kind::Close(_) => true,
                Kind::Newline => {
                    ahead.skip_newlines()?;
                    let goes_on =
                        self.line_end != LineEnd::Ends && matches!(ahead.next.kind, Kind::Plus | Kind::Minus);
                    if goes_on
                        || !matches!(
                            before.kind,
                            Kind::Name | Kind::Number | Kind::Close(_) | Kind::Superscript
                        )
                    {
                        continue;
                    }
                    true
                }
                _ => false,
            };
            // A token that cannot be read is left to the reader, which may meet an earlier fault.
            if ends || ahead.advance().is_err() {
                return Ok(Some(token.at.max(self.tokens.next.at + 1)));
            }
        }
    }

    /// Whether the next token belongs to no expression. In brackets, a comparison does not either.
    fn marks_formula(&self, tokens: Tokens, in_brackets: bool) -> Result<bool> {
        Ok(match tokens.next.kind {
            Kind::Or | Kind::And | Kind::Not => true,
            Kind::Compare(_) => in_brackets,
            Kind::Name => {
                is_connective(tokens.next, self.variables())
                    || is_word(tokens.next, "not", self.variables())
                    || sympy_comparison(tokens, &self.algebra.meter.control)?.is_some()
            }
            _ => false,
        })
    }

    /// Reads alternatives, and adds them as one formula. The conjuncts of a lone alternative are added as they are.
    pub(super) fn disjunction(&mut self, conjuncts: &mut Conjuncts, depth: usize) -> Result<()> {
        let mut first = self.conjunction(depth)?;
        if !self.accept_connective("or", Kind::Or, depth)? {
            conjuncts.truths.append(&mut first.truths);
            conjuncts.bounds.append(&mut first.bounds);
            return Ok(());
        }
        let mut negations = vec![self.all_of(first)?.negated()];
        loop {
            let next = self.conjunction(depth)?;
            negations.push(self.all_of(next)?.negated());
            if !self.accept_connective("or", Kind::Or, depth)? {
                conjuncts
                    .truths
                    .push(self.all_of(Conjuncts { truths: negations, bounds: Vec::new() })?.negated());
                return Ok(());
            }
        }
    }

    fn conjunction(&mut self, depth: usize) -> Result<Conjuncts> {
        let mut conjuncts = Conjuncts::default();
        loop {
            let mut negations = 0;
            while self.accept_connective("not", Kind::Not, 0)? {
                negations += 1;
            }
            if negations % 2 == 0 {
                self.primary(&mut conjuncts, depth)?;
            } else {
                let mut inner = Conjuncts::default();
                self.primary(&mut inner, depth)?;
                conjuncts.truths.push(self.all_of(inner)?.negated());
            }
            if !self.accept_connective("and", Kind::And, depth)? {
                return Ok(conjuncts);
            }
        }
    }

    /// A line may end after a connective, and in brackets before one too.
    fn accept_connective(&mut self, word: &str, kind: Kind, depth: usize) -> Result<bool> {
        if depth > 0 {
            self.tokens.skip_newlines()?;
        }
        let next = self.tokens.next;
        let is_separator = kind == Kind::And && next.kind == Kind::Semicolon && next.text != ";";
        let found = next.kind == kind || is_separator || is_word(next, word, self.variables());
        if found {
            self.tokens.advance()?;
            self.tokens.skip_newlines()?;
        }
        Ok(found)
    }

    pub fn all_of(&mut self, Conjuncts { mut truths, bounds }: Conjuncts) -> Result<Truth> {
        truths.extend(self.arcs(bounds).map_err(|error| self.locate(error))?);
        let formula = &mut self.algebra.formula;
        let holds = formula.all(truths.iter().map(|truth| truth.holds));
        if truths.iter().all(|truth| truth.fails == !truth.holds) {
            return Ok(Truth::of(holds));
        }
        Ok(Truth { holds, fails: formula.any(truths.iter().map(|truth| truth.fails)) })
    }

    /// Reads a formula in brackets, `Eq(a, b)`, or a chain of comparisons.
    fn primary(&mut self, conjuncts: &mut Conjuncts, depth: usize) -> Result<()> {
        let (first, line_end) = (self.tokens.next, self.line_end);
        if let Some(comparison) = sympy_comparison(self.tokens, &self.algebra.meter.control)? {
            self.tokens.advance().and_then(|_| self.tokens.advance())?;
            self.line_end = LineEnd::Nothing;
            let left = self.side_with_provisos()?;
            self.tokens.expect(Kind::Comma, "`,`")?;
            let right = self.side_with_provisos()?;
            conjuncts.truths.push(self.comparison(left, comparison, right)?);
        } else if self.opens_formula()? {
            if depth == MAX_DEPTH {
                let cause = format!("the nesting of formulas is over the limit of {MAX_DEPTH}");
                return Err(self.tokens.error(first.at, cause));
            }
            self.tokens.advance()?;
            self.tokens.skip_newlines()?;
            self.line_end = LineEnd::Nothing;
            self.disjunction(conjuncts, depth + 1)?;
        } else {
            return self.comparisons(conjuncts, first);
        }
        self.line_end = line_end;
        self.tokens.expect(Kind::Close(')'), "`and`, `or` or the bracket that closes the formula").map(drop)
    }

    /// Whether a bracket comes next that holds a formula, and not an expression.
    fn opens_formula(&self) -> Result<bool> {
        let mut ahead = self.tokens;
        if !ahead.accept(Kind::Open(')'))? {
            return Ok(false);
        }
        while ahead.depth > self.tokens.depth && ahead.next.kind != Kind::End {
            self.algebra.meter.spend(cost::lookups(1))?;
            if self.marks_formula(ahead, true)? {
                return Ok(true);
            }
            ahead.advance()?;
        }
        Ok(false)
    }

    fn comparisons(&mut self, conjuncts: &mut Conjuncts, first: Token) -> Result<()> {
        if first.kind == Kind::Or || is_connective(first, self.variables()) {
            let cause = match first.text {
                "|" => "`|` stands between comparisons: write an absolute value as abs(x)".into(),
                word => format!(
                    "`{word}` needs a comparison before it: to go on in a new line, end the line with it"
                ),
            };
            return Err(self.tokens.error(first.at, cause));
        }
        let on_angle = self.compares_angle()?;
        let (mut left, mut links) = (self.angle_or_side(on_angle)?, Vec::new());
        while let Kind::Compare(comparison) = self.tokens.next.kind {
            let at = self.tokens.advance()?.at;
            links.push(comparison);
            if links.len() > 1 && links.contains(&Comparison::Unequal) {
                return Err(self
                    .tokens
                    .error(at, "a chain with `!=` is ambiguous: write each constraint apart"));
            }
            links.dedup();
            let right = self.angle_or_side(on_angle)?;
            match (left, right.clone()) {
                (AngleOrSide::Side(left), AngleOrSide::Side(right)) if !on_angle => {
                    conjuncts.truths.push(self.comparison(left, comparison, right)?);
                }
                sides => self.bound(sides, comparison, at, conjuncts)?,
            }
            left = right;
        }
        match (links.is_empty(), self.tokens.next.text) {
            (false, _) => Ok(()),
            (true, "|") => Err(self.tokens.expected("a comparison (write an absolute value as abs(x))")),
            (true, _) => Err(self.tokens.expected("a comparison, which each part of a formula needs")),
        }
    }

    pub(super) fn side_with_provisos(&mut self) -> Result<(Fraction, Vec<Proviso>)> {
        let earlier = self.algebra.provisos.len();
        Ok((self.expression()?, self.algebra.provisos_since(earlier)))
    }

    pub(super) fn comparison(
        &mut self,
        (left, mut provisos): (Fraction, Vec<Proviso>),
        comparison: Comparison,
        (right, more): (Fraction, Vec<Proviso>),
    ) -> Result<Truth> {
        provisos.extend(more);
        let [mut left, mut right] = [left, right].map(|value| Comparand { value, summands: None });
        let relation = orient(&mut left, comparison, &mut right);
        let difference = self.algebra.add(left.value, right.value);
        difference
            .and_then(|value| self.truth(value, relation, &provisos))
            .map_err(|error| self.locate(error))
    }

    pub(super) fn truth(
        &mut self,
        value: Fraction,
        relation: Relation,
        provisos: &[Proviso],
    ) -> Result<Truth> {
        let (test, is_defined) = (self.algebra.test(value, relation)?, self.algebra.granting(provisos)?);
        let formula = &mut self.algebra.formula;
        Ok(Truth { holds: formula.all([is_defined, test]), fails: formula.all([is_defined, !test]) })
    }
}
