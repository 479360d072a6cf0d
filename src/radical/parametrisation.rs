//! A component by formulas in some of the variables.

use crate::poly::algebra::{gcd, quotient};
use crate::poly::{Poly, Polynomial, Solved};
use crate::prime::GraphVariety;
use crate::run::schedule::budget;
use crate::run::{Control, Result};

/// A component as the closure of a graph: the free variables satisfy the relations, and each other one has a value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parametrisation {
    /// The numbers of the free variables, increasing.
    pub free: Vec<usize>,
    /// The values of the other variables. Each is a quotient of polynomials in the free variables. Only where that
    /// would be very long does a value use variables that come before it in this list.
    pub values: Vec<Value>,
    /// The reduced Gröbner basis of the relations among the free variables.
    pub relations: Vec<Polynomial>,
}

/// variable = numerator / denominator
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// The variable's number.
    pub variable: usize,
    /// The numerator.
    pub numerator: Polynomial,
    /// The denominator, which does not vanish on all of the component.
    pub denominator: Polynomial,
}

impl Value {
    pub(crate) fn new(variable: usize, numerator: Poly, denominator: Poly) -> Self {
        Self { variable, numerator: Polynomial(numerator), denominator: Polynomial(denominator) }
    }

    fn solved(&self) -> Solved {
        Solved::new(self.variable, self.numerator.0.clone(), self.denominator.0.clone())
    }
}

impl Parametrisation {
    pub(super) fn of(variety: &GraphVariety, control: &Control) -> Result<Self> {
        let (graph, mut values) = (&variety.graph, Vec::<Value>::new());
        let mut is_short = true;
        for solved in graph.solved.iter().rev() {
            let composed = match is_short {
                true => control.within(budget::COMPOSITION, || compose(solved, &values, control))?,
                false => None,
            };
            is_short = composed.is_some();
            let Solved { variable, numerator, denominator } =
                composed.unwrap_or_else(|| Solved::clone(solved));
            values.push(Value::new(variable, numerator, denominator));
        }
        if is_short {
            values.sort_by_key(|value| value.variable);
        }
        let relations = variety.prime.ideal.elements().iter().map(|g| Polynomial(graph.embed(g))).collect();
        Ok(Self { free: graph.kept.clone(), values, relations })
    }

    /// The number of terms in all.
    pub(super) fn size(&self) -> usize {
        let quotients = self.values.iter().flat_map(|value| [&value.numerator, &value.denominator]);
        quotients.chain(&self.relations).map(|p| p.0.len()).sum()
    }

    /// The numerator of a polynomial in the free variables alone.
    pub(super) fn pull_back(&self, p: &Poly, control: &Control) -> Result<Poly> {
        let mut p = p.clone();
        self.values
            .iter()
            .rev()
            .try_for_each(|value| value.solved().substitute(&mut p, control).map(drop))?;
        Ok(p)
    }
}

/// A quotient in lowest terms, with the values in place of their variables.
fn compose(solved: &Solved, values: &[Value], control: &Control) -> Result<Solved> {
    let mut sides = [solved.numerator.clone(), solved.denominator.clone()];
    for value in values {
        if sides.iter().all(|side| side.degree_in(value.variable) == 0) {
            continue;
        }
        let value = value.solved();
        let powers = [value.substitute(&mut sides[0], control)?, value.substitute(&mut sides[1], control)?];
        let lower = usize::from(powers[0] > powers[1]);
        for _ in 0..powers[0].abs_diff(powers[1]) {
            sides[lower] = sides[lower].try_mul(&value.denominator, control)?;
        }
        if sides[1].degree() > 0 && !sides[0].is_zero() {
            let common = gcd(&sides[0], &sides[1], control)?;
            sides = [quotient(&sides[0], &common, control)?, quotient(&sides[1], &common, control)?];
        }
    }
    let [numerator, denominator] = sides;
    Ok(Solved::new(solved.variable, numerator, denominator))
}
