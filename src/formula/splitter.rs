//! The branches of a formula, depth first, without those that a cheap test or an earlier refutation shows empty.

use super::Branch;
use super::circuit::Circuit;
use crate::poly::{Problem, Signs};
use crate::run::{Control, Result, cost};
use crate::sign::{Conjunction, Decision, Reach, Satisfiability, refutes};

/// The work of virtual substitution on one branch. It refutes most that it can within this.
const SUBSTITUTION_WORK: u64 = 400_000;

/// The work of propagating bounds on one branch.
const PROPAGATION_WORK: u64 = 20_000_000;

/// A formula with fewer empty branches than this is quicker to search than to learn from.
const FIRST_LESSON: usize = 8;

/// Learning takes at most one part in this many of all work.
const LEARNING_SHARE: u64 = 3;

pub(crate) struct Splitter {
    pub circuit: Circuit,
    pending: Vec<Branch>,
    /// Signs of a few atoms that no point has together.
    cores: Vec<Vec<(usize, Signs)>>,
    refuted: usize,
    learning_work: u64,
}

impl Splitter {
    pub fn new(problem: &Problem, control: &Control) -> Result<Self> {
        let circuit = Circuit::new(problem, control)?;
        let pending = vec![Branch::root(&circuit)];
        Ok(Self { circuit, pending, cores: Vec::new(), refuted: 0, learning_work: 0 })
    }

    pub fn is_finished(&self) -> bool {
        self.pending.is_empty()
    }

    /// The next branch that may have a solution. Unless it is a leaf or is shown to be of no use, split it.
    pub fn next(&mut self, control: &Control) -> Result<Option<Branch>> {
        while let Some(mut branch) = self.pending.pop() {
            control.reserve((branch.bytes() * self.pending.len()) as f64, "the branches of a formula")?;
            if !branch.propagate(&self.circuit, control)? {
                continue;
            }
            if !branch.is_narrowed {
                return Ok(Some(branch));
            }
            control.spend(cost::lookups(self.cores.len()))?;
            if self.cores.iter().any(|core| core.iter().all(|&(atom, signs)| signs.allow(branch.signs[atom])))
            {
                continue;
            }
            if !is_refuted(&self.circuit.conjunction(&branch), control)? {
                return Ok(Some(branch));
            }
            self.learn(branch, control)?;
        }
        Ok(None)
    }

    /// Keeps the conditions that refute a branch, so that the others need not find them again.
    fn learn(&mut self, Branch { mut signs, .. }: Branch, control: &Control) -> Result<()> {
        self.refuted += 1;
        let start = control.work();
        if self.refuted < FIRST_LESSON || self.is_finished() || self.learning_work * LEARNING_SHARE > start {
            return Ok(());
        }
        // What the oldest pending branch has too, all have, and to drop it would gain nothing.
        let common = &self.pending[0].signs;
        for atom in 0..signs.len() {
            let own = signs[atom];
            signs[atom] = own | common[atom];
            if own != signs[atom] && !is_refuted(&self.circuit.conjunction_of(&signs), control)? {
                signs[atom] = own;
            }
        }
        self.cores.push(signs.into_iter().enumerate().filter(|&(_, signs)| signs != Signs::ANY).collect());
        self.learning_work += control.work() - start;
        Ok(())
    }

    /// Splits a branch on the shortest of its disjunctions, among those that a trial point has not satisfied. An
    /// alternative without an equation comes first, since its solutions may hold those of the others in their closure.
    pub fn split(&mut self, mut branch: Branch, satisfied: Option<&[bool]>) {
        let failed = branch.open.iter().enumerate().filter(|&(k, _)| satisfied.is_none_or(|holds| !holds[k]));
        let shortest = failed.map(|(_, (_, alternatives))| alternatives).min_by_key(|left| left.len());
        let is_equation = |&literal: &_| {
            self.circuit
                .condition(literal)
                .is_some_and(|(atom, signs)| signs & branch.signs[atom] == Signs::ZERO)
        };
        let Some(first) = shortest.and_then(|left| left.iter().copied().min_by_key(is_equation)) else {
            return;
        };
        branch.is_narrowed = false;
        let mut rest = branch.clone();
        rest.rule_out(first, &self.circuit);
        // The disjunction is now true, though the signs may show that only once the alternative is split in turn.
        branch.open.retain(|(_, left)| !left.contains(&first));
        branch.require(first, &self.circuit);
        self.pending.extend([rest, branch]);
    }
}

fn is_refuted(conjunction: &Conjunction, control: &Control) -> Result<bool> {
    let substitute = || Decision { reach: Reach::Quadratic, control }.decide(conjunction);
    Ok(control.within(PROPAGATION_WORK, || refutes(conjunction, control))? == Some(true)
        || control.within(SUBSTITUTION_WORK, substitute)? == Some(Satisfiability::Empty))
}
