//! A problem's formula over a table of distinct polynomials.

use rustc_hash::FxHashMap;

use crate::poly::{Condition, Gate, HIDDEN, Literal, Poly, Problem, Signs};
use crate::run::{Control, Result, cost};

/// What has a sign in a branch.
pub(super) struct CircuitAtom {
    /// In normal form. A free truth value has none, and is true where its sign is positive.
    pub polynomial: Option<Poly>,
    /// The definitions of its hidden variables.
    pub definitions: Vec<Literal>,
}

pub(super) enum CircuitNode {
    /// The number of an atom, and the signs at which this is true.
    Sign(usize, Signs),
    All(Vec<Literal>),
}

/// Its symbols are numbered without gaps: the variables, the hidden ones, and the constants.
pub(crate) struct Circuit {
    pub(super) atoms: Vec<CircuitAtom>,
    pub(super) nodes: Vec<CircuitNode>,
    pub(super) required: Vec<Literal>,
    pub(super) variables: usize,
    pub(super) hidden: usize,
    pub(super) constants: usize,
    /// See [`System::written`](crate::poly::System::written).
    pub(super) written: Vec<Vec<Poly>>,
}

impl Circuit {
    pub(super) fn new(problem: &Problem, control: &Control) -> Result<Self> {
        let (plain, formula) = (problem.system(), &problem.formula);
        let (variables, hidden) = (plain.variables - plain.constants, formula.definitions.len());
        let number = |i: usize| match i {
            HIDDEN.. => i - HIDDEN + variables,
            _ if i >= variables => i + hidden,
            _ => i,
        };
        let equations =
            plain.equations.into_iter().map(|polynomial| Condition { polynomial, signs: Signs::ZERO });
        let constraints: Vec<Gate> = equations.chain(plain.conditions).map(Gate::Sign).collect();
        let (mut atoms, mut nodes, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
        for gate in formula.gates.iter().chain(&constraints) {
            nodes.push(match gate {
                Gate::All(parts) => CircuitNode::All(parts.clone()),
                Gate::Boolean => {
                    atoms.push(CircuitAtom { polynomial: None, definitions: Vec::new() });
                    CircuitNode::Sign(atoms.len() - 1, Signs::POSITIVE)
                }
                Gate::Sign(Condition { polynomial: p, signs }) => {
                    control.spend(cost::terms(3 * p.len()))?;
                    let Condition { polynomial, signs } = Condition::new(&p.rename(number), *signs);
                    let place = places.entry(polynomial).or_insert_with_key(|polynomial: &Poly| {
                        let own = Poly::support(std::slice::from_ref(polynomial)).into_iter();
                        let definitions =
                            own.filter_map(|i| formula.definitions.get(i.checked_sub(variables)?));
                        let definitions = definitions.copied().filter(|&l| l != Literal::TRUE).collect();
                        atoms.push(CircuitAtom { polynomial: Some(polynomial.clone()), definitions });
                        atoms.len() - 1
                    });
                    CircuitNode::Sign(*place, signs)
                }
            });
        }
        let required =
            (formula.gates.len()..nodes.len()).map(Literal::of_gate).chain(formula.required.clone());
        let renamed = |summands: &Vec<Poly>| summands.iter().map(|p| p.rename(number)).collect();
        let (required, written) = (required.collect(), plain.written.iter().map(renamed).collect());
        Ok(Self { atoms, nodes, required, variables, hidden, constants: plain.constants, written })
    }

    pub fn symbols(&self) -> usize {
        self.variables + self.hidden + self.constants
    }

    /// The polynomials that have only the problem's variables.
    pub fn visible(&self) -> impl Iterator<Item = &Poly> {
        self.atoms.iter().flat_map(|atom| &atom.polynomial).filter(|p| p.width() <= self.variables)
    }

    /// The atom and its signs, if the literal is a condition on one.
    pub(super) fn condition(&self, literal: Literal) -> Option<(usize, Signs)> {
        match self.nodes[literal.gate()] {
            CircuitNode::Sign(atom, signs) => Some((atom, if literal.is_negated() { !signs } else { signs })),
            CircuitNode::All(_) => None,
        }
    }

    /// The alternatives of a disjunction.
    pub(super) fn alternatives(&self, disjunction: Literal) -> impl Iterator<Item = Literal> {
        let parts = match &self.nodes[disjunction.gate()] {
            CircuitNode::All(parts) => &parts[..],
            CircuitNode::Sign(..) => &[],
        };
        parts.iter().map(|&part| !part)
    }

    /// For each literal, whether it is true wherever the atoms have these signs, or is among those granted.
    pub(super) fn entailed(&self, signs: &[Signs], granted: &[Literal]) -> Vec<bool> {
        let mut holds = vec![false; 2 * self.nodes.len()];
        granted.iter().for_each(|literal| holds[literal.index()] = true);
        for (gate, node) in self.nodes.iter().enumerate() {
            let (yes, no) = match node {
                &CircuitNode::Sign(atom, wanted) => (wanted.allow(signs[atom]), (!wanted).allow(signs[atom])),
                CircuitNode::All(parts) => {
                    (parts.iter().all(|p| holds[p.index()]), parts.iter().any(|&p| holds[(!p).index()]))
                }
            };
            holds[Literal::of_gate(gate).index()] |= yes;
            holds[(!Literal::of_gate(gate)).index()] |= no;
        }
        holds
    }

    /// The work of one pass over the nodes.
    pub(super) fn pass(&self) -> usize {
        let edges = |node: &CircuitNode| if let CircuitNode::All(parts) = node { parts.len() } else { 1 };
        cost::scan(8 * self.nodes.iter().map(edges).sum::<usize>())
    }
}
