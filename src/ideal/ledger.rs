//! Gröbner bases that keep the reason for every polynomial, for certificates.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::basis::Basis;
use super::buchberger::{Buchberger, Derivation, Origin};
use super::division::{Cancellation, Division};
use crate::numeric::exact::{Integers, height};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// Σ multiplier · fact, as pairs of a fact's number and its multiplier.
pub(crate) type Combination = Vec<(usize, Poly)>;

/// Numbered polynomials, each either assumed or a combination of earlier ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    pub facts: Vec<Poly>,
    /// For each fact, its combination; `None` if it was assumed.
    pub reasons: Vec<Option<Combination>>,
}

impl Ledger {
    /// Appends a fact that is justified elsewhere, and gives its number.
    pub fn assume(&mut self, fact: Poly) -> usize {
        self.append(fact, None)
    }

    /// Appends a fact that equals the combination, and gives its number.
    pub fn derive(&mut self, fact: Poly, combination: Combination) -> usize {
        self.append(fact, Some(combination))
    }

    fn append(&mut self, fact: Poly, reason: Option<Combination>) -> usize {
        self.facts.push(fact);
        self.reasons.push(reason);
        self.facts.len() - 1
    }

    /// The basis of some facts, as by [`Basis::new`], and the numbers of its elements as facts.
    pub fn basis(
        &mut self,
        generators: &[usize],
        degree: Option<usize>,
        control: &Control,
    ) -> Result<(Basis, Vec<usize>)> {
        let integral: Vec<_> = generators.iter().map(|&i| self.facts[i].primitive()).collect();
        let mut buchberger = Buchberger::new(&Integers).recording();
        let complete = buchberger.run(&integral, degree, control)?;
        let serials: Vec<usize> = buchberger.basis().into_iter().map(|(serial, _)| serial).collect();

        // Each row of the computation is a multiple of a monic fact.
        let (division, mut rows) = (&buchberger.division, Vec::<(usize, RBig)>::new());
        for Derivation { origin, start, steps, divided_by, row } in
            std::mem::take(&mut buchberger.derivations)
        {
            let (fact, lead) =
                (division.polynomial(&row).to_monic(), RBig::from(row.coefficients[0].clone()));
            let (source, ratio) = match origin {
                Origin::Generator(i) => {
                    (generators[i], leading_ratio(&integral[i], &self.facts[generators[i]]))
                }
                Origin::Multiple(serial) => rows[serial].clone(),
            };
            let (mut terms, factor) =
                self.unwind(steps, RBig::ONE / (&lead * divided_by), &rows, division, control)?;
            terms.entry(source).or_default().push((self.shift(source, start[0], division), factor * ratio));
            let number = if fact == self.facts[source] { source } else { self.derive(fact, collect(terms)) };
            rows.push((number, lead));
        }
        let numbers: Vec<usize> = serials.into_iter().map(|serial| rows[serial].0).collect();
        Ok((Basis::from_parts(numbers.iter().map(|&i| self.facts[i].clone()).collect(), complete), numbers))
    }

    /// `p` as a combination of the facts of a basis; `None` if it leaves a remainder.
    pub fn express(&self, p: &Poly, basis: &[usize], control: &Control) -> Result<Option<Combination>> {
        let mut division = Division::new(&Integers);
        division.steps = Some(Vec::new());
        let mut rows = Vec::new();
        for &number in basis {
            let row = self.facts[number].monic().primitive();
            rows.push((number, leading_ratio(&row, &self.facts[number])));
            division.adopt(&row);
        }
        let integral = p.primitive();
        let (remainder, scale) = division.remainder(&integral, control)?;
        if !remainder.is_zero() {
            return Ok(None);
        }
        let factor = RBig::NEG_ONE / (leading_ratio(&integral, p) * scale);
        let steps = division.steps.take().unwrap_or_default();
        Ok(Some(collect(self.unwind(steps, factor, &rows, &division, control)?.0)))
    }

    /// The monomial that takes a fact's leading monomial to a column.
    fn shift(&self, fact: usize, column: u32, division: &Division<Integers>) -> Monomial {
        division.monomial(column).without(&self.facts[fact].initial())
    }

    /// What the steps added to a dividend, times `factor`, and the factor that the dividend itself then has.
    fn unwind(
        &self,
        steps: Vec<Cancellation<IBig>>,
        mut factor: RBig,
        rows: &[(usize, RBig)],
        division: &Division<Integers>,
        control: &Control,
    ) -> Result<(MultiplierTerms, RBig)> {
        let mut terms = MultiplierTerms::new();
        for Cancellation { scale, multiplier, serial, columns } in steps.into_iter().rev() {
            control.spend(cost::terms(5) + cost::lookups(2 * height(&factor)))?;
            let (fact, ratio) = &rows[serial];
            terms
                .entry(*fact)
                .or_default()
                .push((self.shift(*fact, columns[0], division), &factor * multiplier * ratio));
            factor *= RBig::from(scale.unwrap_or(IBig::ONE));
        }
        Ok((terms, factor))
    }
}

/// The r with row = r · p, for a row that is a multiple of p.
fn leading_ratio(row: &Poly<IBig>, p: &Poly) -> RBig {
    row.lead().zip(p.lead()).map_or(RBig::ONE, |((_, n), (_, c))| RBig::from(n.clone()) / c)
}

type MultiplierTerms = BTreeMap<usize, Vec<(Monomial, RBig)>>;

fn collect(terms: MultiplierTerms) -> Combination {
    terms.into_iter().map(|(fact, terms)| (fact, Poly::sum(terms))).filter(|(_, p)| !p.is_zero()).collect()
}
