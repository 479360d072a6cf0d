//! The answer of `decide`, as text and as JSON.

use std::fmt;

use serde::Serialize;
use serde_json::value::RawValue;

use super::solution::FoundPoint;
use crate::certificate::FORMAT;
use crate::numeric::{Rational, decimal};
use crate::poly::{Problem, Variables};
use crate::radical::{Cause, Status, reason};
use crate::run::{Control, Error, Options, Result};

/// Whether a problem has a solution, or whether a claim holds on all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the question was decided.
    pub status: Status,
    /// What stopped an undecided run, and what to try.
    pub reason: Option<String>,
    /// The kind of that reason, for programs.
    pub cause: Option<Cause>,
    /// The problem's variables, and then those that only a claim has.
    pub variables: Variables,
    /// Whether there is a solution; with a claim, one at which the claim fails. `None` if undecided.
    pub satisfiable: Option<bool>,
    /// Whether the claim holds at every solution at which it is defined. `None` without a claim, or if undecided.
    pub holds: Option<bool>,
    /// Such a solution.
    pub point: Option<Vec<Rational>>,
    /// Whether the point is exact. Otherwise it is an exact solution rounded to `digits` digits.
    pub exact: bool,
    /// The significant digits of a point that is not exact.
    pub digits: usize,
    /// The warnings of the problem and of the claim.
    pub warnings: Vec<String>,
    pub(super) is_claim: bool,
    is_smtlib: bool,
}

#[derive(Serialize)]
struct VerdictText<'a> {
    format: u64,
    status: &'a str,
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<&'a str>,
    variables: &'a [String],
    satisfiable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    holds: Option<Option<bool>>,
    point: Option<Vec<Option<Box<RawValue>>>>,
    sample: Option<Vec<String>>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    warnings: &'a [String],
}

impl Verdict {
    pub(super) fn new(problem: &Problem, warnings: Vec<String>, options: &Options) -> Result<Self> {
        if !(1..=Options::MAX_DIGITS).contains(&options.digits) {
            return Err(Error::invalid(format!(
                "the number of digits must be from 1 to {}",
                Options::MAX_DIGITS
            )));
        }
        Ok(Self {
            status: Status::Undecided,
            reason: None,
            cause: None,
            variables: problem.variables().clone(),
            satisfiable: None,
            holds: None,
            point: None,
            exact: true,
            digits: options.digits,
            warnings,
            is_claim: false,
            is_smtlib: problem.written.is_smtlib,
        })
    }

    /// The verdict of a run that a limit stopped before it had a problem.
    ///
    /// # Errors
    ///
    /// Gives the error back if it is no limit.
    pub fn stopped(error: Error) -> Result<Self> {
        let mut verdict = Self::new(&Problem::new(Variables::default()), Vec::new(), &Options::default())?;
        verdict.reason = Some(format!("{error}, while the input was read"));
        (verdict.cause, verdict.is_smtlib) = (Some(Cause::of(error)?), true);
        Ok(verdict)
    }

    pub(super) fn record(&mut self, outcome: Result<Option<FoundPoint>>, control: &Control) -> Result<()> {
        match outcome {
            Ok(found) => {
                (self.status, self.satisfiable) = (Status::Complete, Some(found.is_some()));
                self.holds = self.is_claim.then_some(found.is_none());
                if let Some(FoundPoint { point, digits }) = found {
                    (self.exact, self.digits) = (digits.is_none(), digits.unwrap_or(self.digits));
                    self.point = Some(point.into_iter().map(Rational).collect());
                }
            }
            Err(error) => {
                self.reason = Some(reason(&error, false, control));
                self.cause = Some(Cause::of(error)?);
            }
        }
        Ok(())
    }

    /// The verdict as one line of JSON, which docs/formulas.md describes.
    pub fn to_json(&self) -> String {
        let number = |x: &Rational| RawValue::from_string(decimal(&x.0, self.digits)).ok();
        let exact = self.point.as_ref().filter(|_| self.exact);
        let text = VerdictText {
            format: FORMAT,
            status: if self.status == Status::Complete { "complete" } else { "undecided" },
            reason: self.reason.as_deref(),
            cause: self.cause.and_then(Cause::code),
            variables: self.variables.names(),
            satisfiable: self.satisfiable,
            holds: self.is_claim.then_some(self.holds),
            point: self.point.as_ref().map(|point| point.iter().map(number).collect()),
            sample: exact.map(|point| point.iter().map(Rational::to_string).collect()),
            warnings: &self.warnings,
        };
        serde_json::to_string(&text).unwrap_or_default()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_smtlib {
            writeln!(
                f,
                "{}",
                self.satisfiable.map_or("unknown", |found| if found { "sat" } else { "unsat" })
            )?;
        }
        match (self.satisfiable, self.is_claim) {
            (None, _) => write!(f, "Undecided: {}.", self.reason.as_deref().unwrap_or_default()),
            (Some(false), false) => write!(f, "There is no real solution."),
            (Some(false), true) => write!(f, "The claim holds."),
            (Some(true), false) => write!(f, "There is a real solution:"),
            (Some(true), true) => write!(f, "The claim is false. A counterexample:"),
        }?;
        for (name, x) in self.variables.names().iter().zip(self.point.iter().flatten()) {
            match self.exact {
                true => write!(f, "\n  {name} = {x}")?,
                false => write!(f, "\n  {name} ≈ {}", decimal(&x.0, self.digits))?,
            }
        }
        Ok(())
    }
}
