//! A part of a formula's solutions: the signs that are settled, and the disjunctions that are not.

use super::circuit::{Circuit, CircuitNode};
use crate::poly::{Literal, Poly, Signs};
use crate::run::{Control, Result};

#[derive(Clone)]
pub(crate) struct Branch {
    /// The signs that each atom may have.
    pub(super) signs: Vec<Signs>,
    /// For each literal, whether it has been required.
    asserted: Vec<bool>,
    /// The disjunctions that must still be made true, each with the alternatives that it has left.
    pub(super) open: Vec<(Literal, Vec<Literal>)>,
    /// The negations of alternatives that another branch has taken. They rule those out, but make nothing true.
    granted: Vec<Literal>,
    /// Whether the signs are narrower than those of the branch that this was split from.
    pub is_narrowed: bool,
}

impl Branch {
    pub(super) fn root(circuit: &Circuit) -> Self {
        let (signs, asserted) = (vec![Signs::ANY; circuit.atoms.len()], vec![false; 2 * circuit.nodes.len()]);
        let mut root = Self { signs, asserted, open: Vec::new(), granted: Vec::new(), is_narrowed: true };
        circuit.required.iter().for_each(|&literal| root.require(literal, circuit));
        root
    }

    /// Whether every point with its signs is a solution.
    pub fn is_leaf(&self) -> bool {
        self.open.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        let open: usize = self.open.iter().map(|(_, alternatives)| 4 + alternatives.len()).sum();
        self.signs.len() + self.asserted.len() + size_of::<Literal>() * (open + self.granted.len())
    }

    /// Requires a literal, and the definitions of the hidden variables in its conditions.
    pub(super) fn require(&mut self, literal: Literal, circuit: &Circuit) {
        let mut pending = vec![literal];
        while let Some(literal) = pending.pop() {
            if std::mem::replace(&mut self.asserted[literal.index()], true) {
                continue;
            }
            match (circuit.condition(literal), &circuit.nodes[literal.gate()]) {
                (Some((atom, signs)), _) => {
                    self.is_narrowed |= !signs.allow(self.signs[atom]);
                    self.signs[atom] = self.signs[atom] & signs;
                    pending.extend(&circuit.atoms[atom].definitions);
                }
                (_, CircuitNode::All(parts)) if !literal.is_negated() => pending.extend(parts),
                _ => self.open.push((literal, circuit.alternatives(literal).collect())),
            }
        }
    }

    /// Leaves the points at which a literal is true to another branch. Its negation is required too, where that is
    /// one condition and brings no definition with it.
    pub(super) fn rule_out(&mut self, literal: Literal, circuit: &Circuit) {
        match circuit.condition(literal) {
            Some((atom, _)) if self.defines(atom, circuit) => self.require(!literal, circuit),
            _ => self.granted.push(!literal),
        }
    }

    /// Whether the hidden variables of an atom have their definitions here.
    fn defines(&self, atom: usize, circuit: &Circuit) -> bool {
        circuit.atoms[atom].definitions.iter().all(|definition| self.asserted[definition.index()])
    }

    /// Drops the disjunctions that are true, and requires each alternative that is the last of its disjunction.
    /// False if the branch is seen to be empty.
    pub(super) fn propagate(&mut self, circuit: &Circuit, control: &Control) -> Result<bool> {
        while !self.signs.contains(&Signs::NONE) {
            control.spend(2 * circuit.pass())?;
            let (holds, assumed) =
                (circuit.entailed(&self.signs, &[]), circuit.entailed(&self.signs, &self.granted));
            self.open.retain(|(disjunction, _)| !holds[disjunction.index()]);
            self.open.iter_mut().for_each(|(_, left)| left.retain(|&literal| !assumed[(!literal).index()]));
            let forced: Vec<_> = self.open.extract_if(.., |(_, left)| left.len() < 2).collect();
            if forced.is_empty() {
                return Ok(true);
            }
            for (_, left) in forced {
                let Some(&only) = left.first() else { return Ok(false) };
                self.require(only, circuit);
            }
        }
        Ok(false)
    }

    /// For each open disjunction, whether it is true at a point with the branch's signs.
    pub fn satisfied(
        &self,
        circuit: &Circuit,
        mut sign: impl FnMut(&Poly) -> Result<Signs>,
    ) -> Result<Vec<bool>> {
        if self.is_leaf() {
            return Ok(Vec::new());
        }
        let mut signs = self.signs.clone();
        for (k, atom) in circuit.atoms.iter().enumerate().filter(|&(k, _)| self.defines(k, circuit)) {
            if let Some(p) =
                atom.polynomial.as_ref().filter(|_| !signs[k].is_strict() && signs[k] != Signs::ZERO)
            {
                signs[k] = sign(p)?;
            }
        }
        let holds = circuit.entailed(&signs, &[]);
        Ok(self.open.iter().map(|(disjunction, _)| holds[disjunction.index()]).collect())
    }
}
