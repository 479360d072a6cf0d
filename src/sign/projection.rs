//! Projection factors: the irreducible polynomials whose zeros bound open cells (McCallum, *Solving polynomial strict
//! inequalities using cylindrical algebraic decomposition*, 1993).

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::poly::algebra::{factors, resultant};
use crate::poly::{Condition, Poly};
use crate::run::{Control, Error, Result, cost};

/// The numbers of some factors.
pub(super) type FactorSet = BTreeSet<usize>;

/// Irreducible polynomials, and their projections as far as they have been needed.
pub(super) struct ProjectionFactors<'a> {
    pub variables: &'a [usize],
    /// Each polynomial, with the place of its last variable.
    pub all: Vec<(Poly, Option<usize>)>,
    factors: FxHashMap<Poly, FactorSet>,
    projections: FxHashMap<(usize, usize), FactorSet>,
}

impl<'a> ProjectionFactors<'a> {
    pub fn new(variables: &'a [usize]) -> Self {
        Self { variables, all: Vec::new(), factors: FxHashMap::default(), projections: FxHashMap::default() }
    }

    /// The place of a polynomial's last variable.
    pub fn level(&self, p: &Poly) -> Option<usize> {
        self.variables.iter().rposition(|&i| p.degree_in(i) > 0)
    }

    /// The number of an irreducible polynomial.
    pub fn number(&mut self, factor: &Poly) -> usize {
        let factor = Condition::normal(factor);
        self.all.iter().position(|(known, _)| *known == factor).unwrap_or_else(|| {
            self.all.push((factor.clone(), self.level(&factor)));
            self.all.len() - 1
        })
    }

    /// The factors of a polynomial.
    pub fn of(&mut self, p: &Poly, control: &Control) -> Result<FactorSet> {
        control.spend(cost::lookups(p.len()))?;
        if let Some(known) = self.factors.get(p) {
            return Ok(known.clone());
        }
        if p.is_zero() {
            return Err(Error::bug("two projection factors have a zero resultant"));
        }
        let numbers: FactorSet = factors(p, control)?.iter().map(|factor| self.number(factor)).collect();
        self.factors.insert(p.clone(), numbers.clone());
        Ok(numbers)
    }

    /// The factors of the resultant of two factors. For one, those of its discriminant and its leading coefficient.
    pub fn resultant(&mut self, a: usize, b: usize, variable: usize, control: &Control) -> Result<FactorSet> {
        let key = (a.min(b), a.max(b));
        if let Some(known) = self.projections.get(&key) {
            return Ok(known.clone());
        }
        let (p, q) = (&self.all[a].0, &self.all[b].0);
        let projection = match &p.by_powers_of(variable)[..] {
            _ if a != b => vec![resultant(p, q, variable, control)?],
            [_, lead] => vec![lead.clone()],
            [c, b, a] => vec![a.clone(), &b.try_mul(b, control)? - &a.try_mul(c, control)?.scale(&4.into())],
            _ => vec![resultant(p, &p.derivative(variable), variable, control)?],
        };
        let mut numbers = FactorSet::new();
        for p in &projection {
            numbers.extend(self.of(p, control)?);
        }
        self.projections.insert(key, numbers.clone());
        Ok(numbers)
    }
}
