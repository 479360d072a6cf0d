//! The facts found so far with their reasons, and the certificate that they make.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::certificate::{Certificate, Quotient, Square, Step};
use crate::ideal::{Combination, Ledger};
use crate::moment::face::WeightedSquare;
use crate::numeric::Rational;
use crate::numeric::exact::{Integers, common_denominator, height};
use crate::poly::{Poly, Polynomial, System};
use crate::run::{Control, Result, cost};

pub(super) struct Record<'a> {
    pub system: &'a System,
    /// The system's, as the certificate numbers them.
    pub inequalities: Vec<Poly>,
    pub nonzero: Vec<Poly>,
    pub ledger: Ledger,
    /// The steps that are more than combinations, with the ledger's numbers for the facts that they use.
    steps: Vec<Step>,
    /// For each fact that such a step appends, the step and the fact's place among those of the step.
    origins: FxHashMap<usize, (usize, usize)>,
}

impl<'a> Record<'a> {
    pub fn new(system: &'a System) -> Self {
        let mut ledger = Ledger::default();
        system.equations.iter().for_each(|f| _ = ledger.assume(f.clone()));
        Self {
            system,
            inequalities: system.inequalities(),
            nonzero: system.nonzero(),
            ledger,
            steps: Vec::new(),
            origins: FxHashMap::default(),
        }
    }

    /// Records that the terms vanish, if their sum reduces to zero by the basis. Gives the essential facts.
    pub fn squares(
        &mut self,
        terms: Vec<WeightedSquare>,
        basis: &[usize],
        control: &Control,
    ) -> Result<Vec<usize>> {
        self.squares_near(terms, Combination::new(), basis, control)
    }

    /// The same, for a sum that reduces to zero once a known combination is taken from it.
    pub fn squares_near(
        &mut self,
        terms: Vec<WeightedSquare>,
        known: Combination,
        basis: &[usize],
        control: &Control,
    ) -> Result<Vec<usize>> {
        let terms: Vec<WeightedSquare> = terms.into_iter().map(with_integer_coefficients).collect();
        // One denominator for all, as rational sums would spend their time on common divisors.
        let denominator = common_denominator(terms.iter().map(|term| &term.weight));
        let (mut sum, mut squares, mut facts) = (Vec::new(), Vec::new(), Vec::new());
        for (place, WeightedSquare { weight, polynomial, inequalities, essential }) in
            terms.into_iter().enumerate()
        {
            let factors = inequalities.iter().map(|&i| &self.inequalities[i]);
            let multiplier = product(factors, control)?;
            let weight = weight * &denominator;
            let root = polynomial.primitive();
            let square = root.try_mul_in(&root, &Integers, control)?.scale_in(weight.numerator(), &Integers);
            control.spend(
                cost::terms(square.len()) + cost::integers(square.len(), height(&weight), height(&weight)),
            )?;
            sum.extend(square.to_rational().try_mul(&multiplier, control)?.into_terms());
            if essential {
                facts.push((place, polynomial.try_mul(&multiplier, control)?));
            }
            squares.push(Square {
                weight: Rational(weight),
                polynomial: Polynomial(polynomial),
                inequalities,
            });
        }
        let mut combination = Combination::new();
        for (fact, multiplier) in known {
            let multiplier = multiplier.scale(&denominator.clone().into());
            sum.extend((-&multiplier).try_mul(&self.ledger.facts[fact], control)?.into_terms());
            combination.push((fact, multiplier));
        }
        let Some(rest) = self.ledger.express(&Poly::sum(sum), basis, control)? else { return Ok(Vec::new()) };
        combination.extend(rest);
        Ok(self.append(Step { combination: public(combination), squares, quotient: None }, facts))
    }

    /// Records that `p` vanishes, if its product with some nonzero polynomials reduces to zero by the basis.
    pub fn quotient(
        &mut self,
        p: &Poly,
        nonzero: Vec<usize>,
        basis: &[usize],
        control: &Control,
    ) -> Result<Option<usize>> {
        let multiple = product([p].into_iter().chain(nonzero.iter().map(|&k| &self.nonzero[k])), control)?;
        let Some(combination) = self.ledger.express(&multiple, basis, control)? else {
            return Ok(None);
        };
        let quotient = Some(Quotient { polynomial: Polynomial(p.clone()), nonzero });
        let step = Step { combination: public(combination), squares: Vec::new(), quotient };
        Ok(self.append(step, vec![(0, p.clone())]).pop())
    }

    fn append(&mut self, step: Step, facts: Vec<(usize, Poly)>) -> Vec<usize> {
        let assume = |(place, fact)| {
            let number = self.ledger.assume(fact);
            self.origins.insert(number, (self.steps.len(), place));
            number
        };
        let numbers = facts.into_iter().map(assume).collect();
        self.steps.push(step);
        numbers
    }

    /// The steps that lead to these facts, and no others.
    pub fn certificate(mut self, goals: &[usize]) -> Certificate {
        let needed = self.needed(goals);
        let mut numbers: Vec<usize> = (0..needed.len()).collect();
        let mut next = self.system.equations.len();
        let (mut steps, mut starts) = (Vec::new(), vec![None; self.steps.len()]);
        let mut push = |mut step: Step, numbers: &[usize]| {
            step.combination.iter_mut().for_each(|(fact, _)| *fact = numbers[*fact]);
            let start = next;
            next += step.squares.len().max(1);
            steps.push(step);
            start
        };
        for fact in (0..needed.len()).filter(|&fact| needed[fact]) {
            if let Some(combination) = self.ledger.reasons[fact].take() {
                numbers[fact] = push(Step { combination: public(combination), ..Step::default() }, &numbers);
            } else if let Some(&(step, place)) = self.origins.get(&fact) {
                let start =
                    starts[step].get_or_insert_with(|| push(std::mem::take(&mut self.steps[step]), &numbers));
                numbers[fact] = *start + place;
            }
        }
        Certificate { steps }
    }

    fn needed(&self, goals: &[usize]) -> Vec<bool> {
        let mut needed = vec![false; self.ledger.facts.len()];
        goals.iter().for_each(|&goal| needed[goal] = true);
        for fact in (0..needed.len()).rev() {
            if needed[fact] {
                let step = self.origins.get(&fact).map(|&(step, _)| &self.steps[step].combination);
                step.into_iter().flatten().for_each(|&(used, _)| needed[used] = true);
                self.ledger.reasons[fact].iter().flatten().for_each(|&(used, _)| needed[used] = true);
            }
        }
        needed
    }
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Poly>, control: &Control) -> Result<Poly> {
    factors.into_iter().try_fold(Poly::one(), |product, factor| product.try_mul(factor, control))
}

fn public(combination: Combination) -> Vec<(usize, Polynomial)> {
    combination.into_iter().map(|(fact, multiplier)| (fact, Polynomial(multiplier))).collect()
}

/// The same term with a primitive polynomial.
fn with_integer_coefficients(term: WeightedSquare) -> WeightedSquare {
    let polynomial = term.polynomial.primitive().to_rational();
    let ratio = term.polynomial.lead().zip(polynomial.lead()).map_or(RBig::ONE, |(old, new)| &old.1 / &new.1);
    WeightedSquare { weight: term.weight * ratio.sqr(), polynomial, ..term }
}
