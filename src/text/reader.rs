//! What is known while a problem is read: its names, its constraints so far, and the warnings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::abbreviation::Abbreviation;
use super::algebra::{Expander, Fraction, Meter, Proviso, ROUNDED, to_poly};
use super::naming::Lookup;
use super::source::line_of;
use super::token::{Comparison, Tokens};
use super::written::{Comparand, MAX_WRITTEN_TERMS, orient, summands};
use crate::poly::{Poly, Problem, Relation, Variables};
use crate::run::{Error, Result};

/// What the end of a line means outside brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineEnd {
    Ends,
    /// A next line that starts with a sign goes on.
    EndsUnlessSign,
    Nothing,
}

pub(super) struct Reader<'a, 'm> {
    pub tokens: Tokens<'a>,
    pub names: Lookup<'m>,
    pub algebra: Expander<'m>,
    /// Names that stand for polynomials.
    pub definitions: FxHashMap<&'a str, Fraction>,
    /// The names of `let`, the text of its statements, and how many names are being read again in an angle.
    pub abbreviations: FxHashMap<&'a str, Abbreviation<'a>>,
    pub abbreviated: String,
    pub expansions: usize,
    /// The names that have one of Singular's integer types.
    pub integers: FxHashSet<&'a str>,
    pub line_end: LineEnd,
    /// Whether the text is a problem in our own format. Only that may have formulas, rounded constants, and functions
    /// of unknowns.
    pub is_model: bool,
    /// Whether a divisor may have an unknown.
    pub quotients: bool,
    /// The numbers of the cosines of the problem's angles.
    pub angles: Vec<usize>,
    /// The first place of a constant that was rounded.
    pub rounded: Option<usize>,
    /// Whether the argument of a sine or the like is being read.
    pub in_angle: bool,
    /// Whether the last number read was an exponent.
    pub after_exponent: bool,
    /// The end of the last unknown that was read.
    pub unknowns_end: usize,
    /// The end of the last operand that is not an integer to Singular.
    pub non_integers_end: usize,
    /// The first place like that of x in 1/2x.
    pub beside_divisor: Option<usize>,
    pub constraints: Vec<(Poly, Relation)>,
    written: Vec<Vec<Poly>>,
    written_terms: usize,
    warnings: Vec<(usize, &'static str)>,
}

impl<'a, 'm> Reader<'a, 'm> {
    pub fn new(tokens: Tokens<'a>, variables: &'m Variables, meter: &'m mut Meter) -> Self {
        Self {
            tokens,
            names: Lookup::new(variables),
            algebra: Expander::new(variables.names().len(), meter),
            definitions: FxHashMap::default(),
            integers: FxHashSet::default(),
            line_end: LineEnd::Ends,
            abbreviations: FxHashMap::default(),
            abbreviated: String::new(),
            expansions: 0,
            is_model: false,
            quotients: false,
            angles: Vec::new(),
            rounded: None,
            in_angle: false,
            after_exponent: false,
            unknowns_end: 0,
            non_integers_end: 0,
            beside_divisor: None,
            constraints: Vec::new(),
            written: Vec::new(),
            written_terms: 0,
            warnings: Vec::new(),
        }
    }

    pub fn variables(&self) -> &'m Variables {
        self.names.variables
    }

    /// Gives a refusal on size the place that the reader has reached.
    pub fn locate(&self, error: Error) -> Error {
        match error {
            Error::TooLarge(cause) => self.tokens.error(self.tokens.previous.at, cause),
            other => other,
        }
    }

    /// Gives a fault of the arithmetic the place of its operand.
    pub fn blame<T>(&self, at: usize, outcome: Result<T>) -> Result<T> {
        match outcome {
            Err(Error::Invalid(cause)) => Err(self.tokens.error(at, cause)),
            other => other,
        }
    }

    /// Notes a warning, at its first place only.
    pub fn warn(&mut self, at: usize, warning: &'static str) {
        if self.warnings.iter().all(|&(_, known)| known != warning) {
            self.warnings.push((at, warning));
        }
    }

    pub fn compare(
        &mut self,
        mut left: Comparand,
        comparison: Comparison,
        mut right: Comparand,
    ) -> Result<()> {
        let relation = orient(&mut left, comparison, &mut right);
        if let Some(summands) =
            summands([&mut left, &mut right]).filter(|_| self.written_terms < MAX_WRITTEN_TERMS)
        {
            self.written_terms += summands.iter().map(Poly::len).sum::<usize>();
            self.written.push(summands);
        }
        if right.value.above.is_empty() {
            return self.constrain(left.value, relation);
        }
        let difference = self.algebra.add(left.value, right.value).map_err(|error| self.locate(error))?;
        self.constrain(difference, relation)
    }

    pub fn constrain(&mut self, value: Fraction, relation: Relation) -> Result<()> {
        let cleared = self.algebra.clear(value, relation).and_then(|terms| {
            self.algebra.meter.keep_relation(&terms, relation)?;
            Ok(to_poly(terms))
        });
        self.constraints.push((cleared.map_err(|error| self.locate(error))?, relation));
        Ok(())
    }

    /// Gives a name its value, which is held for good.
    pub fn define(&mut self, name: &'a str, value: Fraction) -> Result<()> {
        self.algebra.meter.keep_in::<Fraction>(&value.above).map_err(|error| self.locate(error))?;
        if let Some(old) = self.definitions.insert(name, value) {
            self.algebra.meter.release_from::<Fraction>(&old.above);
        }
        Ok(())
    }

    /// Forgets the places that were noted, which belong to another text.
    pub fn restart(&mut self, tokens: Tokens<'a>) {
        (self.tokens, self.beside_divisor, self.unknowns_end) = (tokens, None, 0);
        self.warnings.clear();
        self.abbreviated.clear();
    }

    /// The problem: what was written, then these equations, and that no divisor vanishes.
    pub fn finish(mut self, implied: impl IntoIterator<Item = Poly>) -> Problem {
        if let Some(at) = self.beside_divisor.filter(|_| self.algebra.poles().next().is_some()) {
            self.warn(at, "a form like 1/2x is read as x/2: write 1/(2*x) to divide by x");
        }
        if let Some(at) = self.rounded {
            self.warn(at, ROUNDED);
        }
        let strict =
            |(_, relation): &&(Poly, Relation)| matches!(relation, Relation::Positive | Relation::Nonzero);
        let stated: FxHashSet<&Poly> = self.constraints.iter().filter(strict).map(|(p, _)| p).collect();
        let poles: Vec<Poly> = self.algebra.poles().filter(|pole| !stated.contains(pole)).cloned().collect();
        self.constraints.extend(implied.into_iter().map(|p| (p, Relation::Zero)));
        self.constraints.extend(poles.into_iter().map(|p| (p, Relation::Nonzero)));
        self.warnings.sort_unstable();
        let placed = |&(at, warning)| format!("line {}: {warning}", line_of(self.tokens.text, at));
        let warnings = self.warnings.iter().map(placed).collect();
        let (variables, mut formula) = (self.variables().clone(), self.algebra.formula);
        formula.required.extend(self.algebra.provisos.iter().filter_map(|proviso| match proviso {
            Proviso::Root(literal) => Some(literal),
            Proviso::Pole(_) => None,
        }));
        let mut problem = Problem::assemble(variables, &self.algebra.constants, self.constraints, formula);
        problem.written.definitions = self.abbreviated;
        problem.annotate(warnings, self.written)
    }
}
