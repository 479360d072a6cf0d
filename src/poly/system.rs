//! A problem as the algorithms take it: equations and sign conditions, in numbered variables.

use rustc_hash::FxHashSet;

use super::{Condition, Poly, Signs};
use crate::run::{Result, input_by};

/// A [`Problem`](super::Problem) without its names.
#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    pub variables: usize,
    /// So many of the last variables are no unknowns: the constraints pin each to one real number.
    pub constants: usize,
    pub equations: Vec<Poly>,
    /// Each is g ≥ 0, g > 0 or g ≠ 0.
    pub conditions: Vec<Condition>,
    /// A hint: for constraints whose text has an even power of a sum, the summands as written, each expanded.
    /// They add up to the constraint's polynomial or to its negative.
    pub written: Vec<Vec<Poly>>,
}

input_by!(System, |system| (&system.equations, &system.conditions));

impl System {
    pub fn new(variables: usize, equations: Vec<Poly>, conditions: Vec<Condition>) -> Self {
        Self { variables, equations, conditions, ..Self::default() }
    }

    /// The polynomials of all constraints, the equations first.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.equations.iter().chain(self.conditions.iter().map(|condition| &condition.polynomial))
    }

    pub fn has_inequalities(&self) -> bool {
        self.conditions.iter().any(Condition::is_inequality)
    }

    /// The g with g ≥ 0 or g > 0, in order.
    pub fn inequalities(&self) -> Vec<Poly> {
        self.conditions.iter().filter(|c| c.is_inequality()).map(|c| c.polynomial.clone()).collect()
    }

    /// The h with h ≠ 0 or h > 0, in order.
    pub fn nonzero(&self) -> Vec<Poly> {
        self.conditions.iter().filter(|c| c.excludes_zero()).map(|c| c.polynomial.clone()).collect()
    }

    /// The same with each variable that divides one apart from its cofactor: monic, distinct and not constant.
    pub fn nonzero_factors(&self) -> Vec<Poly> {
        let (mut seen, mut factors) = (FxHashSet::default(), Vec::new());
        for h in self.conditions.iter().filter(|c| c.excludes_zero()).map(|c| &c.polynomial) {
            let common = h.monomial_content();
            let parts = common.powers().map(|(i, _)| Poly::variable(i)).chain([h.without(&common).monic()]);
            factors.extend(parts.filter(|p| p.degree() > 0 && seen.insert(p.clone())));
        }
        factors
    }

    /// For each variable, the first of those that constraints link it with.
    pub fn linked_variables(&self) -> Vec<usize> {
        linked_variables(self.polynomials(), self.variables)
    }

    /// Whether a point meets the conditions, given the sign there of any polynomial.
    pub fn admits(&self, mut sign: impl FnMut(&Poly) -> Result<Signs>) -> Result<bool> {
        for Condition { polynomial, signs } in &self.conditions {
            if !signs.allow(sign(polynomial)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// For each variable, the first of those that a chain of these polynomials links it with.
pub(crate) fn linked_variables<'a>(
    polynomials: impl Iterator<Item = &'a Poly>,
    variables: usize,
) -> Vec<usize> {
    let mut parents = Vec::from_iter(0..variables);
    let root = |parents: &mut [usize], mut i: usize| {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    };
    for p in polynomials {
        let mut support = p.monomials().flat_map(|m| m.powers()).map(|(i, _)| i);
        let Some(first) = support.next() else { continue };
        for i in support {
            let (a, b) = (root(&mut parents, first), root(&mut parents, i));
            parents[a.max(b)] = a.min(b);
        }
    }
    (0..variables).map(|i| root(&mut parents, i)).collect()
}
