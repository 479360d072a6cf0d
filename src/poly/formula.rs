//! Boolean combinations of sign conditions, and the hidden variables that they define.
//!
//! A formula is a list of gates, each of which refers only to earlier ones. So a part that is used twice is held
//! once, and no walk over a formula needs recursion.

use std::ops::Not;

use super::{Condition, MAX_VARIABLES, Poly, Signs};

/// The number of the first hidden variable. Variables, roots of numbers and the reader's π come before it.
pub(crate) const HIDDEN: usize = MAX_VARIABLES + 1;

/// A gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal(usize);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of_gate(gate: usize) -> Self {
        Self(2 * gate)
    }

    pub fn gate(self) -> usize {
        self.0 / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its place in a table of all literals.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    Sign(Condition),
    /// A truth value that may be chosen freely.
    Boolean,
    /// A conjunction. Its negation is a disjunction.
    All(Vec<Literal>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    pub gates: Vec<Gate>,
    /// What must hold.
    pub required: Vec<Literal>,
    /// The definition of each hidden variable. Some value meets it, whatever values the variables and the earlier
    /// hidden ones have. So it matters only where a condition on that variable does.
    pub definitions: Vec<Literal>,
}

impl Default for Formula {
    fn default() -> Self {
        Self { gates: vec![Gate::All(Vec::new())], required: Vec::new(), definitions: Vec::new() }
    }
}

impl Formula {
    fn add(&mut self, gate: Gate) -> Literal {
        self.gates.push(gate);
        Literal::of_gate(self.gates.len() - 1)
    }

    pub fn sign(&mut self, polynomial: Poly, signs: Signs) -> Literal {
        let condition = Condition { polynomial, signs };
        match condition.polynomial.degree() {
            0 if condition.holds_at(&[]) => Literal::TRUE,
            0 => Literal::FALSE,
            _ => self.add(Gate::Sign(condition)),
        }
    }

    pub fn boolean(&mut self) -> Literal {
        self.add(Gate::Boolean)
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        let parts: Vec<Literal> = parts.into_iter().filter(|&part| part != Literal::TRUE).collect();
        match parts[..] {
            _ if parts.contains(&Literal::FALSE) => Literal::FALSE,
            [] => Literal::TRUE,
            [only] => only,
            _ => self.add(Gate::All(parts)),
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        !self.all(parts.into_iter().map(Not::not))
    }

    /// If the test holds then the first, and otherwise the second.
    pub fn choice(&mut self, test: Literal, first: Literal, second: Literal) -> Literal {
        let cases = [self.all([test, first]), self.all([!test, second])];
        self.any(cases)
    }

    /// The number of the next hidden variable. A push to `definitions` makes it.
    pub fn next_hidden(&self) -> usize {
        HIDDEN + self.definitions.len()
    }

    /// A hidden variable that is one polynomial where the test holds, and another elsewhere.
    pub fn piecewise(&mut self, test: Literal, first: &Poly, second: &Poly) -> usize {
        let variable = self.next_hidden();
        let gaps = [first, second].map(|p| &Poly::variable(variable) - p);
        let mut parts = Vec::new();
        // A maximum or a minimum has bounds that hold in both cases, and may refute a branch before it is split.
        if let Some(signs) = self.implied(test, &(first - second)) {
            let sign = (first + second).is_zero().then(|| Poly::variable(variable));
            parts.extend(gaps.iter().cloned().chain(sign).map(|gap| self.sign(gap, signs)));
        }
        let [first, second] = gaps.map(|gap| self.sign(gap, Signs::ZERO));
        parts.push(self.choice(test, first, second));
        let definition = self.all(parts);
        self.definitions.push(definition);
        variable
    }

    /// The weak inequality that a test says of a polynomial, if the test is an inequality on a multiple of it.
    fn implied(&self, test: Literal, p: &Poly) -> Option<Signs> {
        let Gate::Sign(Condition { polynomial, signs }) = &self.gates[test.gate()] else { return None };
        let stated =
            Condition::new(polynomial, if test.is_negated() { !*signs } else { *signs } | Signs::ZERO);
        [Signs::NONNEGATIVE, Signs::NONPOSITIVE].into_iter().find(|&signs| Condition::new(p, signs) == stated)
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.gates.iter().filter_map(|gate| match gate {
            Gate::Sign(condition) => Some(&condition.polynomial),
            _ => None,
        })
    }

    /// Takes the required conditions that have no hidden variable, in order. Disjunctions stay.
    pub fn take_plain(&mut self) -> Vec<Condition> {
        let (mut plain, mut seen) = (Vec::new(), vec![false; 2 * self.gates.len()]);
        let mut pending: Vec<Literal> = self.required.drain(..).rev().collect();
        while let Some(literal) = pending.pop() {
            if std::mem::replace(&mut seen[literal.index()], true) {
                continue;
            }
            match &self.gates[literal.gate()] {
                Gate::All(parts) if !literal.is_negated() => pending.extend(parts.iter().rev()),
                _ if literal == Literal::FALSE => {
                    plain.push(Condition { polynomial: Poly::one(), signs: Signs::ZERO });
                }
                Gate::Sign(Condition { polynomial, signs }) if polynomial.width() <= HIDDEN => {
                    let signs = if literal.is_negated() { !*signs } else { *signs };
                    plain.push(Condition { polynomial: polynomial.clone(), signs }.upright());
                }
                _ => self.required.push(literal),
            }
        }
        if self.required.is_empty() {
            *self = Self::default();
        }
        plain
    }

    /// Adds all of another formula. `new` numbers its variables; its hidden ones follow those that are here.
    pub fn include(&mut self, other: &Self, new: impl Fn(usize) -> usize) {
        let (gates, hidden) = (self.gates.len() - 1, self.definitions.len());
        let moved = |l: &Literal| if l.gate() == 0 { *l } else { Literal(l.0 + 2 * gates) };
        let new = |i: usize| if i < HIDDEN { new(i) } else { i + hidden };
        self.gates.extend(other.gates[1..].iter().map(|gate| match gate {
            Gate::Sign(c) => Gate::Sign(Condition { polynomial: c.polynomial.rename(new), signs: c.signs }),
            Gate::Boolean => Gate::Boolean,
            Gate::All(parts) => Gate::All(parts.iter().map(moved).collect()),
        }));
        self.required.extend(other.required.iter().map(moved));
        self.definitions.extend(other.definitions.iter().map(moved));
    }
}
