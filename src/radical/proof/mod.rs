//! The search for a certificate that a known answer vanishes on the set.
//!
//! The facts generate an ideal J inside the answer I. While they differ, find a weighted sum of squares in
//! J, and add its terms to the facts. Only squares from I can take part, which keeps the programs small.

mod closure;
mod hypersurface;
mod nilpotent;
mod record;
mod signs;
#[cfg(test)]
mod tests;

use dashu_ratio::RBig;

use self::record::Record;
use crate::certificate::Certificate;
use crate::ideal::Basis;
use crate::moment::face::{SosIdentity, SosOutcome, SosProblem, WeightedSquare};
use crate::numeric::exact::Modular;
use crate::poly::{Poly, System};
use crate::run::{Control, Phase, Result};

/// The work after which the search gives up: about half a minute, as exact arithmetic runs over its estimates.
const TOTAL_WORK: u64 = 18_000_000_000;

/// The work allowed to each attempt, in rounds: a cheap attempt at the next order comes before a dear one at this.
const ROUNDS: [u64; 4] = [20_000_000, 200_000_000, 2_000_000_000, 8_000_000_000];

/// A round ends once this many orders have run out of work, since the later ones are larger still.
const EXHAUSTED_ORDERS: usize = 3;

/// Orders tried beyond the degrees of the data. Multipliers of higher degree have not been seen to help.
const SPARE_ORDERS: usize = 4;

/// The work runs out before the precision does, on all but the smallest programs.
const MAX_BITS: usize = 1024;

/// A certificate that `basis`, the exact answer, vanishes on the solutions; `None` if the search gave up.
pub(crate) fn certify(system: &System, basis: &[Poly], control: &Control) -> Result<Option<Certificate>> {
    control.enter(Phase::Certificate);
    let answer = Basis::from_reduced(basis.to_vec());
    let prover = Prover {
        system,
        answer: &answer,
        control,
        record: Record::new(system),
        closure: None,
        basis: None,
        generators: (0..system.equations.len()).collect(),
        facts: Vec::new(),
    };
    Ok(control.within(TOTAL_WORK, || prover.prove())?.flatten())
}

struct Prover<'a> {
    system: &'a System,
    answer: &'a Basis,
    /// The ideal of the set without its nonzero conditions, once it is known.
    closure: Option<Basis>,
    control: &'a Control,
    record: Record<'a>,
    /// The numbers of facts that generate J.
    generators: Vec<usize>,
    /// Their basis, once it is computed, and the degree up to which it is whole.
    basis: Option<(Basis, usize)>,
    /// The numbers of its elements.
    facts: Vec<usize>,
}

impl Prover<'_> {
    fn prove(mut self) -> Result<Option<Certificate>> {
        let roots = signs::plain_squares(&mut self.record, self.control)?;
        self.generators.extend(roots);
        loop {
            if let Some(goals) = self.goals()? {
                return Ok(Some(self.record.certificate(&goals)));
            }
            let Some(new) = self.advance()? else { return Ok(None) };
            if !new.is_empty() {
                self.generators.extend(new);
                self.basis = None;
            }
        }
    }

    /// The answer's elements as facts, if they all reduce to zero.
    fn goals(&mut self) -> Result<Option<Vec<usize>>> {
        if !self.is_done()? {
            return Ok(None);
        }
        let (ledger, mut goals) = (&mut self.record.ledger, Vec::new());
        for g in self.answer.elements() {
            if let Some(known) = ledger.facts.iter().position(|fact| fact == g) {
                goals.push(known);
            } else {
                let Some(combination) = ledger.express(g, &self.facts, self.control)? else {
                    return Ok(None);
                };
                goals.push(ledger.derive(g.clone(), combination));
            }
        }
        Ok(Some(goals))
    }

    fn is_done(&self) -> Result<bool> {
        let elements = self.answer.elements();
        self.basis
            .as_ref()
            .map_or(Ok(elements.is_empty()), |(basis, _)| basis.contains(elements, self.control))
    }

    /// New facts, or none if the basis turns out to hold the answer. `None` if nothing was found.
    fn advance(&mut self) -> Result<Option<Vec<usize>>> {
        let control = self.control;
        if let Some(new) = self.by_signs(ROUNDS[0])? {
            return Ok(Some(new));
        }
        if let Some(new) = self.by_quadrics()? {
            return Ok(Some(new));
        }
        let mut settled = Vec::new();
        for work in ROUNDS {
            if work > ROUNDS[0]
                && let Some(new) = self.by_signs(work)?
            {
                return Ok(Some(new));
            }
            control.within(work, || self.complete(usize::MAX))?;
            if let Some((basis, _)) = self.basis.clone() {
                if self.is_done()? {
                    return Ok(Some(Vec::new()));
                }
                for shortcut in [Self::by_algebra, Self::by_saturation, Self::by_hypersurface] {
                    let new = control.within(work, || shortcut(self, &basis))?;
                    if new.as_ref().is_some_and(|new| !new.is_empty()) {
                        return Ok(new);
                    }
                }
            }
            if self.closure.is_none() && !self.record.nonzero.is_empty() {
                self.closure =
                    control.within(work, || closure::ideal_without_nonzero(self.system, control))?;
                if self.closure.is_some() {
                    settled.clear();
                }
            }
            let mut exhausted = 0;
            for order in 1..=self.highest_order() {
                if settled.contains(&order) {
                    continue;
                }
                match control.within(work, || self.attempt(order))? {
                    Some(Some(new)) => return Ok(Some(new)),
                    Some(None) => settled.push(order),
                    None if exhausted + 1 == EXHAUSTED_ORDERS => break,
                    None => exhausted += 1,
                }
            }
        }
        Ok(None)
    }

    fn highest_order(&self) -> usize {
        let facts = self.generators.iter().map(|&fact| &self.record.ledger.facts[fact]);
        let data = facts.chain(self.answer.elements()).chain(&self.record.inequalities);
        data.map(Poly::degree).max().unwrap_or(0) + SPARE_ORDERS
    }

    /// A basis of J that is whole up to a degree.
    fn complete(&mut self, degree: usize) -> Result<Basis> {
        if let Some((basis, _)) =
            self.basis.as_ref().filter(|(basis, whole)| basis.is_complete() || *whole >= degree)
        {
            return Ok(basis.clone());
        }
        let (basis, facts) = self.record.ledger.basis(&self.generators, Some(degree), self.control)?;
        if basis.is_complete() {
            self.generators.clone_from(&facts);
        }
        (self.basis, self.facts) = (Some((basis.clone(), degree)), facts);
        Ok(basis)
    }

    fn program(&self) -> SosProblem<'_> {
        SosProblem {
            variables: self.system.variables,
            inequalities: &self.record.inequalities,
            max_bits: MAX_BITS,
            within: self.closure.as_ref().or(Some(self.answer)),
        }
    }

    /// Divides by nonzero factors, or solves linear programs. Neither needs more than a truncated basis.
    fn by_signs(&mut self, work: u64) -> Result<Option<Vec<usize>>> {
        let control = self.control;
        if self.record.inequalities.is_empty() && self.record.nonzero.is_empty() {
            return Ok(None);
        }
        let basis = self.complete(1)?;
        if self.is_done()? {
            return Ok(Some(Vec::new()));
        }
        let new = control.within(work, || {
            let cofactors = signs::cofactors(&mut self.record, &self.facts, control)?;
            if cofactors.is_empty() {
                signs::products(&mut self.record, &basis, &self.facts, control)
            } else {
                Ok(cofactors)
            }
        })?;
        Ok(new.filter(|new| !new.is_empty()))
    }

    fn by_saturation(&mut self, basis: &Basis) -> Result<Vec<usize>> {
        if basis.is_complete() {
            signs::saturation(&mut self.record, basis, &self.facts, self.control)
        } else {
            Ok(Vec::new())
        }
    }

    /// With many variables and few quadrics, this is within reach when no Gröbner basis is.
    fn by_quadrics(&mut self) -> Result<Option<Vec<usize>>> {
        let basis = self.complete(2)?;
        if self.is_done()? {
            return Ok(Some(Vec::new()));
        }
        if !basis.elements().iter().any(|f| f.degree() == 2) {
            return Ok(None);
        }
        let solve = || self.program().solve_quadrics(basis.elements(), self.control);
        match self.control.within(ROUNDS[0].max(self.control.work()), solve)? {
            Some(SosOutcome::Found(identity)) => self.adopt(&identity),
            _ => Ok(None),
        }
    }

    fn attempt(&mut self, order: usize) -> Result<Option<Vec<usize>>> {
        let control = self.control;
        control.update(|progress| progress.order = order);
        let basis = self.complete(2 * order)?;
        if self.is_done()? {
            return Ok(Some(Vec::new()));
        }
        match self.program().solve(&basis, order, control)? {
            SosOutcome::Found(identity) => self.adopt(&identity),
            SosOutcome::Interior | SosOutcome::Unresolved => Ok(None),
        }
    }

    /// Divides by the nonzero polynomials, or takes a square root.
    fn by_algebra(&mut self, basis: &Basis) -> Result<Vec<usize>> {
        let (control, mut new) = (self.control, Vec::new());
        let field = Modular::random(&mut control.generator());
        for g in self.answer.elements() {
            if !self.record.nonzero.is_empty() && !basis.contains(std::slice::from_ref(g), control)? {
                let all = (0..self.record.nonzero.len()).collect();
                new.extend(self.record.quotient(g, all, &self.facts, control)?);
            }
            if let Some(polynomial) = nilpotent::square_root(g, basis, &field, control)? {
                let square = WeightedSquare {
                    weight: RBig::ONE,
                    polynomial,
                    inequalities: Vec::new(),
                    essential: true,
                };
                new.extend(self.record.squares(vec![square], &self.facts, control)?);
            }
            if !new.is_empty() {
                break;
            }
        }
        Ok(new)
    }

    fn by_hypersurface(&mut self, basis: &Basis) -> Result<Vec<usize>> {
        let mut new = Vec::new();
        for terms in hypersurface::identities(&self.program(), basis, self.answer, self.control)? {
            new.extend(self.record.squares(terms, &self.facts, self.control)?);
        }
        // A repeated factor can leave them all inside the ideal.
        let facts: Vec<Poly> = new.iter().map(|&fact| self.record.ledger.facts[fact].clone()).collect();
        Ok(if basis.contains(&facts, self.control)? { Vec::new() } else { new })
    }

    fn adopt(&mut self, identity: &SosIdentity) -> Result<Option<Vec<usize>>> {
        let new = self.record.squares(identity.terms(self.control)?, &self.facts, self.control)?;
        Ok(Some(new).filter(|new| !new.is_empty()))
    }
}
