//! Sign conditions in one normal form: each polynomial once, with the signs that it may take.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::poly::{Condition, Poly, Signs, System, linked_variables};

/// Up to this many conditions, a search through all is quicker than a table.
const FEW: usize = 16;

/// Conditions on distinct polynomials, which all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conjunction {
    pub variables: usize,
    conditions: Vec<Condition>,
}

impl Conjunction {
    /// From conditions in normal form.
    pub fn new(variables: usize, conditions: impl IntoIterator<Item = Condition>) -> Self {
        let (mut conjunction, mut conditions) =
            (Self { variables, conditions: Vec::new() }, conditions.into_iter());
        conditions.by_ref().take(FEW).for_each(|condition| conjunction.require(condition));
        let mut places = FxHashMap::default();
        for condition in conditions.map(without_constant).filter(|condition| condition.signs != Signs::ANY) {
            let all = &mut conjunction.conditions;
            places.extend((places.len()..all.len()).map(|k| (all[k].polynomial.clone(), k)));
            match places.get(&condition.polynomial) {
                Some(&k) => all[k].signs = all[k].signs & condition.signs,
                None => all.push(condition),
            }
        }
        conjunction
    }

    pub fn of(system: &System) -> Self {
        Self::with_equations(system, &system.equations)
    }

    /// The conditions of a system, with these equations in place of its own.
    pub fn with_equations(system: &System, equations: &[Poly]) -> Self {
        let equations = equations.iter().map(|f| Condition::new(f, Signs::ZERO));
        let conditions = system.conditions.iter().map(|c| Condition::new(&c.polynomial, c.signs));
        let factors = system.nonzero_factors().into_iter().map(|h| Condition::new(&h, Signs::NONZERO));
        Self::new(system.variables, equations.chain(conditions).chain(factors))
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The number of terms in all.
    pub fn size(&self) -> usize {
        self.conditions.iter().map(|condition| condition.polynomial.len()).sum()
    }

    /// The variables that occur.
    pub fn support(&self) -> Vec<usize> {
        let mut occurs = vec![false; self.variables];
        let monomials = self.conditions.iter().flat_map(|condition| condition.polynomial.monomials());
        monomials.flat_map(|m| m.powers()).for_each(|(i, _)| occurs[i] = true);
        (0..self.variables).filter(|&i| occurs[i]).collect()
    }

    pub fn require(&mut self, condition: Condition) {
        let condition = without_constant(condition);
        match self.conditions.iter_mut().find(|known| known.polynomial == condition.polynomial) {
            Some(known) => known.signs = known.signs & condition.signs,
            None if condition.signs == Signs::ANY => {}
            None => self.conditions.push(condition),
        }
    }

    /// The conjunction of some of the conditions.
    pub fn filter(&self, keep: impl Fn(&Condition) -> bool) -> Self {
        Self {
            variables: self.variables,
            conditions: self.conditions.iter().filter(|c| keep(c)).cloned().collect(),
        }
    }

    /// The signs that a condition states for a polynomial in normal form.
    pub fn stated(&self, polynomial: &Poly) -> Signs {
        self.conditions
            .iter()
            .find(|known| known.polynomial == *polynomial)
            .map_or(Signs::ANY, |known| known.signs)
    }

    /// Whether some polynomial is left without a sign.
    pub fn is_false(&self) -> bool {
        self.has(Signs::NONE)
    }

    pub fn has(&self, signs: Signs) -> bool {
        self.conditions.iter().any(|condition| condition.signs == signs)
    }

    /// Whether no polynomial may vanish, so that the solutions are an open set.
    pub fn is_open(&self) -> bool {
        self.conditions.iter().all(|condition| !condition.signs.allow(Signs::ZERO))
    }

    /// The places of the weak inequalities.
    pub fn weak(&self) -> Vec<usize> {
        (0..self.conditions.len()).filter(|&i| self.conditions[i].signs.is_weak()).collect()
    }

    /// The conjunction with the inequalities at these places made strict.
    pub fn strict(&self, places: &[usize]) -> Self {
        let mut strict = self.clone();
        for &i in places {
            strict.conditions[i].signs = self.conditions[i].signs & Signs::NONZERO;
        }
        strict
    }

    /// Strict inequalities whose solutions differ from these by a set without interior.
    pub fn generic(&self) -> Self {
        let strict = |c: &Condition| Condition { signs: c.signs & Signs::NONZERO, ..c.clone() };
        let conditions = self.conditions.iter().map(strict).filter(|c| c.signs != Signs::NONZERO);
        Self { variables: self.variables, conditions: conditions.collect() }
    }

    pub fn holds_at(&self, point: &[RBig]) -> bool {
        self.conditions.iter().all(|condition| condition.holds_at(point))
    }

    /// The parts that share no variable, smallest first.
    pub fn blocks(&self) -> Vec<Self> {
        let labels = linked_variables(self.conditions.iter().map(|c| &c.polynomial), self.variables);
        let label = |c: &Condition| c.polynomial.width().checked_sub(1).map(|i| labels[i]);
        let mut distinct: Vec<_> = self.conditions.iter().map(label).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let mut blocks: Vec<Self> =
            distinct.into_iter().map(|own| self.filter(|c| label(c) == own)).collect();
        blocks.sort_by_key(Self::size);
        blocks
    }
}

/// A condition on a number as one on 1, which allows every sign or none.
fn without_constant(condition: Condition) -> Condition {
    if condition.polynomial.degree() > 0 {
        return condition;
    }
    Condition {
        polynomial: Poly::one(),
        signs: if condition.holds_at(&[]) { Signs::ANY } else { Signs::NONE },
    }
}

/// What a search made of a conjunction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Satisfiability {
    /// It is proved to have no solution.
    Empty,
    /// A solution.
    Point(Vec<RBig>),
    /// There may be solutions.
    Unknown,
}
