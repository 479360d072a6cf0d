//! Absolute values, extremes and roots of unknowns. Each is a hidden variable, which a formula defines.

use std::cmp::Ordering;

use super::fraction::{Expander, Fraction};
use super::meter::{Terms, negate, over_limit, to_poly, variable};
use crate::poly::{Literal, MAX_VARIABLES, Monomial, Poly, Relation, Signs};
use crate::run::Result;

/// What must hold for a value to be defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::text) enum Proviso {
    /// The factor of a divisor with this number is not zero.
    Pole(usize),
    /// The argument of an even root is not negative.
    Root(Literal),
}

/// The function that a hidden variable stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum HiddenKind {
    Maximum,
    Minimum,
    /// The real root of this index.
    Root(usize),
    /// 2·cos(2π/n), for this n.
    Cosine(usize),
}

impl Expander<'_> {
    /// The statement that a value stands in a relation to zero, away from its poles.
    pub fn test(&mut self, value: Fraction, relation: Relation) -> Result<Literal> {
        let terms = self.clear(value, relation)?;
        self.meter.keep_in::<Poly>(&terms)?;
        Ok(self.formula.sign(to_poly(terms), relation.signs()))
    }

    /// The statement that all of the provisos hold.
    pub fn granting(&mut self, provisos: &[Proviso]) -> Result<Literal> {
        let mut literals = Vec::new();
        for &proviso in provisos {
            literals.push(match proviso {
                Proviso::Root(literal) => literal,
                Proviso::Pole(k) => {
                    let pole = self.expand(&Monomial::variable(k))?;
                    self.test(pole.into(), Relation::Nonzero)?
                }
            });
        }
        Ok(self.formula.all(literals))
    }

    pub fn subtract(&mut self, left: Fraction, mut right: Fraction) -> Result<Fraction> {
        negate(&mut right.above);
        self.add(left, right)
    }

    pub fn absolute(&mut self, value: Fraction) -> Result<Fraction> {
        let negative = self.subtract(Fraction::default(), value.clone())?;
        self.extreme([value, negative], true)
    }

    /// The larger or the smaller of two values. Over their common denominator, its numerator is one of theirs.
    pub fn extreme(&mut self, [a, b]: [Fraction; 2], largest: bool) -> Result<Fraction> {
        let difference = self.subtract(a.clone(), b.clone())?;
        let is_number = self.is_number(&difference);
        let (below, excess) = (difference.below.clone(), self.clear(difference, Relation::Nonnegative)?);
        // The values where a is ahead of b, and where it is behind.
        let [ahead, behind] = if largest { [a, b] } else { [b, a] };
        if is_number {
            return Ok(if self.sign(&excess)? == Ordering::Less { behind } else { ahead });
        }
        let zero = Fraction { above: Terms::new(), below: below.clone() };
        let values = [self.add(ahead, zero.clone())?, self.add(behind, zero)?];
        let hidden = self.hidden(
            if largest { HiddenKind::Maximum } else { HiddenKind::Minimum },
            &values,
            |algebra| {
                let test = algebra.test(excess.into(), Relation::Nonnegative)?;
                let [first, second] = values.clone().map(|value| to_poly(value.above));
                Ok(algebra.formula.piecewise(test, &first, &second))
            },
        )?;
        Ok(Fraction { above: variable(hidden), below })
    }

    /// The real root r of a/b, with rⁱⁿᵈᵉˣ·b = a. Where it has no value, the hidden variable is zero.
    pub(super) fn root_of_unknown(&mut self, value: &Fraction, index: usize) -> Result<Fraction> {
        let is_even = index.is_multiple_of(2);
        let is_real = if is_even { self.test(value.clone(), Relation::Nonnegative)? } else { Literal::TRUE };
        self.provisos.extend(is_even.then_some(Proviso::Root(is_real)));
        let hidden = self.hidden(HiddenKind::Root(index), std::slice::from_ref(value), |algebra| {
            let (root, below) = (algebra.formula.next_hidden(), to_poly(algebra.expand(&value.below)?));
            let equation = &below.shift(&Monomial::power(root, index as u32)) - &to_poly(value.above.clone());
            let formula = &mut algebra.formula;
            let is_finite = formula.sign(below, Signs::NONZERO);
            let sign =
                if is_even { formula.sign(Poly::variable(root), Signs::NONNEGATIVE) } else { Literal::TRUE };
            let (equation, zero) =
                (formula.sign(equation, Signs::ZERO), formula.sign(Poly::variable(root), Signs::ZERO));
            let (is_defined, is_root) = (formula.all([is_finite, is_real]), formula.all([equation, sign]));
            let definition = formula.choice(is_defined, is_root, zero);
            formula.definitions.push(definition);
            Ok(root)
        })?;
        Ok(variable(hidden).into())
    }

    /// The hidden variable for a function of some values, which `define` makes the first time.
    pub(super) fn hidden(
        &mut self,
        function: HiddenKind,
        arguments: &[Fraction],
        define: impl FnOnce(&mut Self) -> Result<usize>,
    ) -> Result<usize> {
        let key = (function, arguments.iter().map(|x| (to_poly(x.above.clone()), x.below.clone())).collect());
        if let Some(&known) = self.known_hidden.get(&key) {
            return Ok(known);
        }
        if self.formula.definitions.len() == MAX_VARIABLES {
            return Err(over_limit("the number of functions of unknowns", MAX_VARIABLES));
        }
        // The key and the definition hold each argument about three times.
        arguments.iter().flat_map(|x| [x; 3]).try_for_each(|x| self.meter.keep_in::<Poly>(&x.above))?;
        let new = define(self)?;
        self.known_hidden.insert(key, new);
        Ok(new)
    }
}
