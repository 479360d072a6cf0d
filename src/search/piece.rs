//! A part of the real set, in variables of its own.

use super::cover::Found;
use super::{Inference, Outcome, Reason};
use crate::ideal::Basis;
use crate::poly::{Condition, Graph, Poly, Signs, Solved, System};
use crate::prime::PrimeIdeal;
use crate::run::{Control, Result};
use crate::sign::RealityTest;

/// The real solutions of a system, carried into the user's space by a graph.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub system: System,
    /// Its denominators vanish at no solution of the system.
    pub graph: Graph,
    /// Set where the equations are known to generate a prime ideal of positive dimension.
    pub prime: Option<PrimeIdeal>,
}

impl Piece {
    pub fn whole(system: System) -> Self {
        Self::new(Graph::identity(system.variables), system)
    }

    fn new(graph: Graph, mut system: System) -> Self {
        system.equations.retain(|f| !f.is_zero());
        let prime = (system.equations.is_empty() && system.variables > 0)
            .then(|| PrimeIdeal::space(system.variables));
        Self { system, graph, prime }
    }

    /// A piece in the same variables, with other constraints. These must keep the graph's denominators from zero.
    pub fn with(&self, system: System) -> Self {
        if system.equations == self.system.equations {
            return Self { system, graph: self.graph.clone(), prime: self.prime.clone() };
        }
        Self::new(self.graph.clone(), system)
    }

    /// The solutions at which more polynomials vanish, and others do not.
    pub fn and(&self, equations: &[Poly], nonzero: &[Poly]) -> Self {
        let mut system = self.system.clone();
        system.equations.extend_from_slice(equations);
        system.conditions.extend(nonzero.iter().cloned().map(Condition::nonzero));
        self.with(system)
    }

    /// The solutions on a variety that lies in that of the equations.
    pub fn on(&self, equations: Vec<Poly>) -> Self {
        self.with(System::new(self.system.variables, equations, self.system.conditions.clone()))
    }

    /// The solutions on a prime that holds the equations.
    pub fn on_prime(&self, prime: PrimeIdeal) -> Self {
        Self { prime: Some(prime.clone()), ..self.on(prime.ideal.into_elements()) }
    }

    /// The solutions at which the denominator is not zero and the variable equals the quotient, without that variable.
    pub fn solve(
        &self,
        variable: usize,
        numerator: Poly,
        denominator: Poly,
        control: &Control,
    ) -> Result<Self> {
        self.solve_all(&[Solved::new(variable, numerator, denominator)], control)
    }

    /// [`Piece::solve`] for several variables in turn. None occurs in a later quotient.
    pub fn solve_all(&self, solved: &[Solved], control: &Control) -> Result<Self> {
        let (mut equations, mut conditions) = (self.system.equations.clone(), self.system.conditions.clone());
        for step in solved {
            for f in &mut equations {
                step.substitute(f, control)?;
            }
            for condition in &mut conditions {
                step.substitute_in(condition, Signs::NONZERO, control)?;
            }
            if step.denominator.degree() > 0 {
                conditions.push(Condition::nonzero(step.denominator.clone()));
            }
        }
        let mut gone = Vec::from_iter(solved.iter().map(|step| step.variable));
        gone.sort_unstable();
        for p in equations.iter_mut().chain(conditions.iter_mut().map(|c| &mut c.polynomial)) {
            *p = p.rename(|i| i - gone.partition_point(|&j| j < i));
        }
        let system = System::new(self.system.variables - gone.len(), equations, conditions);
        Ok(Self::new(self.graph.solving(solved), system))
    }

    /// The piece with more equations, interreduced.
    pub fn enlarged(&self, found: &[Poly], control: &Control) -> Result<Self> {
        let generators = [found, &self.system.equations].concat();
        Ok(self.on(Basis::new(&generators, Some(0), control)?.into_elements()))
    }

    /// A fresh test of the piece's prime. `None` if a polynomial that must be nonzero vanishes on it.
    pub fn reality(&self, prime: &PrimeIdeal, control: &Control) -> Result<Option<RealityTest>> {
        RealityTest::new(prime.clone(), &self.system, control)
    }

    /// Ends a prime piece, once each component that has a witness has been given one.
    ///
    /// On a component without one, a real solution is singular or on the boundary of an inequality.
    pub fn settle(&self, reality: RealityTest, control: &Control) -> Result<Option<Inference>> {
        let (prime, real) = (&reality.prime, reality.proved());
        let shape = (prime.free.len(), prime.degree, prime.conjugates());
        let mut rest = Vec::new();
        if !reality.is_settled() {
            let (mut reducer, mut inside) = (prime.ideal.reducer(), Vec::new());
            for g in self.system.conditions.iter().filter(|c| c.signs.is_weak()).map(|c| &c.polynomial) {
                if reality.boundaries.contains(&reducer.normal_form(g, control)?) {
                    rest.push(self.and(std::slice::from_ref(g), &inside));
                    inside.push(g.clone());
                }
            }
            rest.push(self.and(&prime.singular_equations(control)?, &inside));
        } else if !reality.is_whole() {
            rest.push(self.and(&prime.crossing_equations(control)?, &[]));
        }
        let found = if real > 0 { vec![Found::Components(Box::new(reality))] } else { Vec::new() };
        let (dimension, degree, conjugates) = shape;
        Ok(Outcome::Settled { found, rest }.because(Reason::SmoothPoints {
            dimension,
            degree,
            real,
            conjugates,
        }))
    }

    /// Polynomials in the user's variables that vanish on the piece.
    pub fn known(&self) -> Vec<Poly> {
        self.graph.equations(&self.system.equations)
    }

    /// Whether the invariants that the fields state can be seen to hold.
    pub fn is_consistent(&self) -> bool {
        let System { variables, equations, conditions, .. } = &self.system;
        let is_upright =
            |c: &Condition| [Signs::NONNEGATIVE, Signs::POSITIVE, Signs::NONZERO].contains(&c.signs);
        self.graph.kept.len() == *variables
            && self.graph.kept.len() + self.graph.solved.len() == self.graph.ambient
            && self.system.polynomials().all(|p| p.width() <= *variables)
            && conditions.iter().all(is_upright)
            && self
                .prime
                .as_ref()
                .is_none_or(|prime| prime.variables == *variables && prime.ideal.elements() == equations)
    }

    /// An upper bound on the dimension.
    pub fn dimension(&self) -> usize {
        self.prime.as_ref().map_or(self.system.variables.saturating_sub(1), |prime| prime.free.len())
    }
}
