//! The operators of SMT-LIB that have cases: the connectives, `ite`, and division by what may be zero.

use super::value::{Conjunct, Constraint, Denotation};
use crate::poly::{Formula, Literal, MAX_VARIABLES, Poly, Signs};
use crate::run::{Error, Result, cost};
use crate::text::algebra::{Meter, Terms, over_limit, to_poly, variable};
use crate::text::source::quote;

#[derive(Default)]
pub(super) struct Logic {
    pub formula: Formula,
    /// The dividend, the divisor and the hidden variable of each quotient.
    quotients: Vec<(Poly, Poly, usize)>,
}

pub(super) fn has_cases(word: &str) -> bool {
    matches!(word, "or" | "=>" | "implies" | "xor" | "ite" | "abs")
}

impl Logic {
    /// The statement that all of the conjuncts hold.
    pub fn all(&mut self, conjuncts: Vec<Conjunct>, meter: &mut Meter) -> Result<Literal> {
        let mut literals = Vec::new();
        for conjunct in conjuncts {
            literals.push(match conjunct {
                Conjunct::Literal(literal) => meter.keep_in::<Literal>(&[]).map(|()| literal)?,
                Conjunct::Constraint(Constraint { terms, relation, .. }) => {
                    meter.keep_in::<Constraint>(&terms)?;
                    self.formula.sign(to_poly(terms), relation.signs())
                }
            });
        }
        Ok(self.formula.all(literals))
    }

    fn statement(&mut self, operator: &str, argument: Denotation, meter: &mut Meter) -> Result<Literal> {
        match argument {
            Denotation::Formula(conjuncts) => self.all(conjuncts, meter),
            Denotation::Real(_) => {
                Err(Error::invalid(format!("{} needs a formula here, not a number", quote(operator))))
            }
        }
    }

    /// Applies `or`, `=>`, `xor`, or `=`, `distinct` or `ite` on formulas.
    pub fn connect(
        &mut self,
        operator: &str,
        arguments: Vec<Denotation>,
        meter: &mut Meter,
    ) -> Result<Denotation> {
        let parts = arguments.into_iter().map(|argument| self.statement(operator, argument, meter));
        let (parts, formula) = (parts.collect::<Result<Vec<_>>>()?, &mut self.formula);
        let literal = match (operator, &parts[..]) {
            ("or", _) => formula.any(parts),
            ("=>" | "implies", [premises @ .., conclusion]) => {
                formula.any(premises.iter().map(|&premise| !premise).chain([*conclusion]))
            }
            ("ite", &[test, first, second]) => formula.choice(test, first, second),
            ("xor", _) | ("distinct", [_, _]) => {
                parts.into_iter().fold(Literal::FALSE, |sum, part| formula.choice(sum, !part, part))
            }
            // There are only two truth values.
            ("distinct", _) => Literal::FALSE,
            ("=", _) => {
                let alike =
                    Vec::from_iter(parts.windows(2).map(|pair| formula.choice(pair[0], pair[1], !pair[1])));
                formula.all(alike)
            }
            _ => return Err(Error::invalid(format!("{} takes numbers, not formulas", quote(operator)))),
        };
        Ok(Denotation::literal(literal))
    }

    /// `ite` on numbers.
    pub fn choose(&mut self, test: Denotation, values: [Terms; 2], meter: &mut Meter) -> Result<Terms> {
        let (test, [first, second]) = (self.statement("ite", test, meter)?, values);
        match test {
            Literal::TRUE => return Ok(first),
            Literal::FALSE => return Ok(second),
            _ => self.make_room(&[&first, &second], meter)?,
        }
        Ok(variable(self.formula.piecewise(test, &to_poly(first), &to_poly(second))))
    }

    /// Where the divisor is zero, the quotient is some function of the dividend, which a solution may choose.
    pub fn divide(&mut self, dividend: Terms, divisor: Terms, meter: &mut Meter) -> Result<Terms> {
        meter.spend(cost::lookups(self.quotients.len()))?;
        let (a, b) = (to_poly(dividend.clone()), to_poly(divisor.clone()));
        if let Some(&(_, _, known)) = self.quotients.iter().find(|(c, d, _)| (c, d) == (&a, &b)) {
            return Ok(variable(known));
        }
        self.make_room(&[&dividend, &divisor], meter)?;
        let (q, formula) = (self.formula.next_hidden(), &mut self.formula);
        let mut agreements = Vec::new();
        for (c, d, other) in &self.quotients {
            [c, d, &a].into_iter().try_for_each(|p| meter.keep_in::<Constraint>(p.terms()))?;
            let gap = &Poly::variable(q) - &Poly::variable(*other);
            let cases = [(d.clone(), Signs::NONZERO), (&a - c, Signs::NONZERO), (gap, Signs::ZERO)];
            let cases = cases.map(|(p, signs)| formula.sign(p, signs));
            agreements.push(formula.any(cases));
        }
        let product = to_poly(meter.multiply(&divisor, &variable(q))?);
        let (divides, is_quotient) =
            (formula.sign(b.clone(), Signs::NONZERO), formula.sign(&product - &a, Signs::ZERO));
        let agrees = formula.all(agreements);
        let definition = formula.choice(divides, is_quotient, agrees);
        formula.definitions.push(definition);
        self.quotients.push((a, b, q));
        Ok(variable(q))
    }

    /// Counts one more hidden variable, whose definition holds these polynomials.
    fn make_room(&self, polynomials: &[&Terms], meter: &mut Meter) -> Result<()> {
        if self.formula.definitions.len() == MAX_VARIABLES {
            return Err(over_limit("the number of `ite` terms and quotients", MAX_VARIABLES));
        }
        polynomials.iter().try_for_each(|terms| meter.keep_in::<Constraint>(terms))
    }
}
