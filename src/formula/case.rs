//! The signs of a branch as the algorithms take them.

use dashu_ratio::RBig;

use super::Branch;
use super::circuit::Circuit;
use crate::poly::{Condition, Monomial, Poly, Signs, Solved, System};
use crate::run::{Control, Result, cost};
use crate::sign::Conjunction;

impl Circuit {
    fn conditions(&self, signs: &[Signs]) -> impl Iterator<Item = Condition> {
        let settled = self.atoms.iter().zip(signs).filter(|&(_, &signs)| signs != Signs::ANY);
        settled.filter_map(|(atom, &signs)| Some(Condition { polynomial: atom.polynomial.clone()?, signs }))
    }

    pub(super) fn conjunction_of(&self, signs: &[Signs]) -> Conjunction {
        Conjunction::new(self.symbols(), self.conditions(signs))
    }

    pub fn conjunction(&self, branch: &Branch) -> Conjunction {
        self.conjunction_of(&branch.signs)
    }

    /// The system in all symbols.
    pub fn system(&self, branch: &Branch) -> System {
        let (equations, others): (Vec<_>, Vec<_>) =
            self.conditions(&branch.signs).partition(|condition| condition.signs == Signs::ZERO);
        System {
            variables: self.symbols(),
            constants: self.constants,
            equations: equations.into_iter().map(|condition| condition.polynomial).collect(),
            conditions: others.into_iter().map(Condition::upright).collect(),
            written: self.written.clone(),
        }
    }

    /// The system without the hidden variables that it lacks, or that an equation gives as polynomials.
    pub fn case(&self, branch: &Branch, control: &Control) -> Result<System> {
        let (mut system, hidden) = (self.system(branch), self.variables..self.variables + self.hidden);
        for variable in hidden.clone().rev() {
            control.spend(cost::scan(system.size()))?;
            let value = |(k, f): (usize, &Poly)| Some((k, polynomial_for(variable, f)?));
            let values = system.equations.iter().enumerate().filter_map(value);
            let Some((k, value)) = values.min_by_key(|(_, value)| (value.degree(), value.len())) else {
                continue;
            };
            system.equations.remove(k);
            let solved = Solved::new(variable, value, Poly::one());
            for p in polynomials_mut(&mut system) {
                solved.substitute(p, control)?;
            }
        }
        let mut kept = Poly::support(&Vec::from_iter(system.polynomials().cloned()));
        kept.retain(|i| hidden.contains(i));
        let is_left = |i: &usize| !hidden.contains(i) || kept.contains(i);
        system.written.retain(|summands| Poly::support(summands).iter().all(is_left));
        let number = |i: usize| match i {
            _ if i < hidden.start => i,
            _ if i < hidden.end => hidden.start + kept.partition_point(|&j| j < i),
            _ => i - self.hidden + kept.len(),
        };
        polynomials_mut(&mut system).for_each(|p| *p = p.rename(number));
        Ok(System { variables: self.variables + kept.len() + self.constants, ..system })
    }
}

/// The polynomial that an equation makes a variable equal to, if there is one.
fn polynomial_for(variable: usize, equation: &Poly) -> Option<Poly> {
    let slope = equation.coefficient(&Monomial::variable(variable))?;
    let value = &Poly::variable(variable) - &equation.scale(&(RBig::ONE / slope));
    (value.degree_in(variable) == 0).then_some(value)
}

fn polynomials_mut(system: &mut System) -> impl Iterator<Item = &mut Poly> {
    let conditions = system.conditions.iter_mut().map(|condition| &mut condition.polynomial);
    system.equations.iter_mut().chain(conditions).chain(system.written.iter_mut().flatten())
}

impl System {
    /// The number of terms in all constraints.
    pub(super) fn size(&self) -> usize {
        self.polynomials().map(Poly::len).sum()
    }
}
