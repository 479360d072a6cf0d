//! The checker.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use serde::Deserialize;

use super::arithmetic::{Arithmetic, Power, TermMap};
use super::json::{SquareText, StepText, read_result};
use crate::poly::{Polynomial, Problem};
use crate::run::{Error, Options, Phase, Result};
use crate::text::quote;

/// A term of a problem counts for the checker's limits like this many bytes of a result.
const BYTES_PER_TERM: usize = 10;

#[derive(Deserialize)]
struct StoredResult {
    status: String,
    variables: Vec<String>,
    basis: Option<Vec<String>>,
    exact: bool,
    certificate: Option<Vec<StepText>>,
}

/// Checks the certificate in a result's JSON against a problem, in exact arithmetic.
///
/// `Ok` proves that the basis vanishes on every real solution, so that none was lost. For a complete
/// result it also proves that the equations lie in the ideal of the basis. It does not prove that the zeros
/// of the basis meet the inequalities, or that its ideal is real radical, and it says nothing of the components.
///
/// [`Error::Invalid`] tells why a result is rejected. Any other error is a limit, and decides nothing.
///
/// ```
/// use realradical::{Options, Problem, certificate::verify};
/// let result = r#"{"status": "complete", "variables": ["x"], "basis": ["x"], "exact": true,
///     "certificate": [{"combination": [{"fact": 0, "multiplier": "1"}],
///                      "squares": [{"weight": "3", "polynomial": "x", "inequalities": []}]}]}"#;
/// assert!(verify(&Problem::parse("3x^2 = 0")?, result, &Options::default()).is_ok());
/// assert!(verify(&Problem::parse("3x^2 = 1")?, result, &Options::default()).is_err());
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn verify(problem: &Problem, result_json: &str, options: &Options) -> Result<()> {
    problem.rational_system()?;
    let claim: StoredResult = read_result(result_json)?;
    let names = problem.variables().names();
    require(claim.variables == names, "the result's variables are not the problem's")?;
    require(matches!(&*claim.status, "complete" | "undecided"), "the result's status is unknown")?;
    require(claim.exact, "the result is numerical, and only an exact one has a certificate")?;
    let basis =
        claim.basis.ok_or_else(|| Error::invalid("the result has no basis: solve without skipping it"))?;
    let steps = claim
        .certificate
        .ok_or_else(|| Error::invalid("the result has no certificate: ask for one when solving"))?;

    let mut checker = Checker::new(problem, result_json.len(), options)?;
    for (number, step) in steps.iter().enumerate() {
        checker.step(step).map_err(|error| match error {
            Error::Invalid(cause) => Error::invalid(format!("step {number}: {cause}")),
            limit => limit,
        })?;
    }
    let basis = checker.proved(&basis)?;
    if claim.status == "complete" { checker.check_generates(&basis) } else { Ok(()) }
}

fn require(holds: bool, cause: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(cause)) }
}

fn numbered<'a>(list: &'a [TermMap], number: usize, kind: &str) -> Result<&'a TermMap> {
    list.get(number).ok_or_else(|| Error::invalid(format!("there is no {kind} number {number}")))
}

struct Checker<'a> {
    arithmetic: Arithmetic<'a>,
    /// Polynomials that vanish on the set.
    facts: Vec<TermMap>,
    /// Polynomials that are nonnegative on the set.
    inequalities: Vec<TermMap>,
    /// Polynomials that vanish nowhere on the set.
    nonzero: Vec<TermMap>,
}

impl<'a> Checker<'a> {
    fn new(problem: &'a Problem, bytes: usize, options: &Options) -> Result<Self> {
        let lists = [problem.equations(), problem.inequalities(), problem.nonzero()];
        let terms: usize = lists.iter().copied().flatten().map(|p| 1 + p.0.len()).sum();
        let mut arithmetic =
            Arithmetic::new(problem.variables().names(), bytes + BYTES_PER_TERM * terms, options);
        arithmetic.control().enter(Phase::Certificate);
        let [facts, inequalities, nonzero] = lists.map(|list: &[Polynomial]| {
            let sums = list.iter().map(|p| arithmetic.convert(p)).collect::<Result<Vec<_>>>();
            sums.inspect(|sums| arithmetic.settle(sums))
        });
        Ok(Self { arithmetic, facts: facts?, inequalities: inequalities?, nonzero: nonzero? })
    }

    fn step(&mut self, step: &StepText) -> Result<()> {
        let mut combination = TermMap::new();
        for term in &step.combination {
            let multiplier = self.arithmetic.read(&term.multiplier)?;
            self.arithmetic.add_product(
                &mut combination,
                &multiplier,
                numbered(&self.facts, term.fact, "fact")?,
            )?;
        }
        let facts = match (&step.squares[..], &step.quotient) {
            ([], None) => vec![combination],
            (squares, None) => {
                let mut sum = TermMap::new();
                let roots =
                    squares.iter().map(|square| self.add_square(&mut sum, square)).collect::<Result<_>>()?;
                require(sum == combination, "the sum of squares is not the combination of facts")?;
                roots
            }
            ([], Some(quotient)) => {
                let fact = self.arithmetic.read(&quotient.polynomial)?;
                let product = quotient.nonzero.iter().try_fold(fact.clone(), |product, &i| {
                    self.arithmetic.product(&product, numbered(&self.nonzero, i, "nonzero polynomial")?)
                })?;
                require(
                    product == combination,
                    "the quotient times its divisors is not the combination of facts",
                )?;
                vec![fact]
            }
            _ => return Err(Error::invalid("it has both squares and a quotient")),
        };
        self.arithmetic.settle(&facts);
        self.facts.extend(facts);
        Ok(())
    }

    /// Adds weight · p² · Π gᵢ to the sum, and gives p · Π gᵢ, which vanishes where that term does.
    fn add_square(&mut self, sum: &mut TermMap, square: &SquareText) -> Result<TermMap> {
        let weight = self.arithmetic.read(&square.weight)?;
        let positive = weight.len() == 1 && weight.get(&Power::default()).is_some_and(|w| *w > RBig::ZERO);
        require(positive, "a weight is not a positive number")?;
        let polynomial = self.arithmetic.read(&square.polynomial)?;
        let root = square.inequalities.iter().try_fold(polynomial.clone(), |product, &i| {
            self.arithmetic.product(&product, numbered(&self.inequalities, i, "inequality")?)
        })?;
        let weighted = self.arithmetic.product(&weight, &polynomial)?;
        self.arithmetic.add_product(sum, &weighted, &root)?;
        Ok(root)
    }

    /// The basis, if each element is a fact.
    fn proved(&mut self, basis: &[String]) -> Result<Vec<TermMap>> {
        let facts: BTreeSet<&TermMap> = self.facts.iter().collect();
        let element = |text: &String| match self.arithmetic.read(text)? {
            element if facts.contains(&element) => Ok(element),
            _ => Err(Error::invalid(format!(
                "the certificate does not reach the basis element {}",
                quote(text)
            ))),
        };
        basis.iter().map(element).collect()
    }

    /// The reduced basis of all that vanishes on the set divides every fact, the equations among them.
    fn check_generates(&mut self, basis: &[TermMap]) -> Result<()> {
        for (i, element) in basis.iter().enumerate() {
            require(element.last_key_value().is_some_and(|(_, c)| c.is_one()), "the basis is not monic")?;
            for m in element.keys() {
                let others = basis[..i].iter().chain(&basis[i + 1..]);
                require(self.arithmetic.divisor(m, others)?.is_none(), "the basis is not reduced")?;
            }
        }
        for (number, fact) in self.facts.drain(..).enumerate() {
            if !self.arithmetic.reduces_to_zero(fact, basis)? {
                return Err(Error::invalid(format!(
                    "the basis is not complete: fact {number} does not reduce to zero"
                )));
            }
        }
        Ok(())
    }
}
