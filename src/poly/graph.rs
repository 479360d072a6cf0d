//! The graph of a rational map: some variables are kept, and the others are quotients of polynomials in them.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::{Condition, Monomial, Poly, Signs, check_working_degree};
use crate::numeric::exact::Ring;
use crate::run::{Control, Result, cost};

/// variable = numerator / denominator
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub variable: usize,
    pub numerator: Poly,
    pub denominator: Poly,
}

impl Solved {
    pub fn new(variable: usize, numerator: Poly, denominator: Poly) -> Self {
        debug_assert!(
            numerator.degree_in(variable) + denominator.degree_in(variable) == 0 && !denominator.is_zero()
        );
        let scale = denominator.lead().map_or(RBig::ONE, |(_, c)| RBig::ONE / c);
        Self { variable, numerator: numerator.scale(&scale), denominator: denominator.scale(&scale) }
    }

    /// Puts the quotient in place of the variable, and clears the denominator. Gives the power of it that this took.
    pub fn substitute(&self, p: &mut Poly, control: &Control) -> Result<usize> {
        control.spend(cost::scan(p.len()))?;
        if p.degree_in(self.variable) == 0 {
            return Ok(0);
        }
        check_working_degree(
            p.degree_in(self.variable) * self.numerator.degree().max(self.denominator.degree()),
        )?;
        // Horner's rule over the powers that occur, from the highest down.
        let mut parts: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for (m, c) in p.terms() {
            parts
                .entry(m.exponent(self.variable))
                .or_default()
                .push((m.restrict(|i| i != self.variable), c.clone()));
        }
        parts.entry(0).or_default();
        let (degree, mut power, mut value) = (p.degree_in(self.variable), Poly::one(), Poly::zero());
        let mut above = degree as u32;
        for (exponent, terms) in parts.into_iter().rev() {
            power = power.try_mul(&self.denominator.try_pow(above - exponent, control)?, control)?;
            value = value.try_mul(&self.numerator.try_pow(above - exponent, control)?, control)?;
            value = &value + &power.try_mul(&Poly::from_distinct(terms), control)?;
            above = exponent;
        }
        *p = value;
        Ok(degree)
    }

    /// [`Solved::substitute`] in a condition, where the denominator has one of these signs.
    pub fn substitute_in(
        &self,
        condition: &mut Condition,
        denominator: Signs,
        control: &Control,
    ) -> Result<()> {
        let power = self.substitute(&mut condition.polynomial, control)?;
        if power % 2 == 1 && condition.is_inequality() && self.denominator.degree() > 0 {
            match denominator & Signs::NONZERO {
                Signs::POSITIVE => {}
                Signs::NEGATIVE => condition.polynomial = -&condition.polynomial,
                _ => condition.polynomial = condition.polynomial.try_mul(&self.denominator, control)?,
            }
        }
        Ok(())
    }

    pub fn equation(&self) -> Poly {
        &self.denominator.shift(&Monomial::variable(self.variable)) - &self.numerator
    }
}

/// An embedding of the space of the kept variables, away from the zeros of the denominators, in the ambient space.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub ambient: usize,
    /// The ambient number of each kept variable, increasing.
    pub kept: Vec<usize>,
    /// In ambient numbers. Each is written in the kept variables and those that are solved after it.
    pub solved: Vec<Arc<Solved>>,
}

impl Graph {
    pub fn identity(variables: usize) -> Self {
        Self { ambient: variables, kept: (0..variables).collect(), solved: Vec::new() }
    }

    /// A polynomial in the kept variables, in ambient numbers.
    pub fn embed(&self, p: &Poly) -> Poly {
        if self.solved.is_empty() { p.clone() } else { p.rename(|i| self.kept[i]) }
    }

    /// The equations of the solved variables, and some in the kept ones.
    pub fn equations(&self, more: &[Poly]) -> Vec<Poly> {
        self.solved.iter().map(|solved| solved.equation()).chain(more.iter().map(|f| self.embed(f))).collect()
    }

    /// The graph with more variables solved. These come in the numbers of the kept ones.
    pub fn solving<'a>(&self, more: impl IntoIterator<Item = &'a Solved>) -> Self {
        let (mut graph, mut is_solved) = (self.clone(), vec![false; self.ambient]);
        for Solved { variable, numerator, denominator } in more {
            let (numerator, denominator) = (self.embed(numerator), self.embed(denominator));
            is_solved[self.kept[*variable]] = true;
            graph.solved.push(Arc::new(Solved { variable: self.kept[*variable], numerator, denominator }));
        }
        graph.kept.retain(|&i| !is_solved[i]);
        graph
    }

    /// Whether every value is a polynomial of degree 1 at most, so that the map keeps degrees.
    pub fn is_affine(&self) -> bool {
        self.solved.iter().all(|solved| solved.numerator.degree() <= 1 && solved.denominator.degree() == 0)
    }

    /// The same map with one more kept variable, the last on both sides.
    pub fn with_parameter(&self) -> Self {
        let kept = [&self.kept[..], &[self.ambient]].concat();
        Self { ambient: self.ambient + 1, kept, solved: self.solved.clone() }
    }

    /// The image of a point. `None` where a function gives none. `announce` hears of each polynomial and the
    /// point so far before it is evaluated there, since a tower of powers can make the numbers huge.
    pub fn apply<R: Ring>(
        &self,
        point: Vec<R::Element>,
        embed: impl Fn(&RBig) -> Option<R::Element>,
        divide: impl Fn(&R::Element, &R::Element) -> Option<R::Element>,
        mut announce: impl FnMut(&Poly, &[R::Element]) -> Option<()>,
        ring: &R,
    ) -> Option<Vec<R::Element>> {
        let mut image = vec![ring.zero(); self.ambient];
        for (&i, x) in self.kept.iter().zip(point) {
            image[i] = x;
        }
        for solved in self.solved.iter().rev() {
            let mut value = |p: &Poly| {
                announce(p, &image)?;
                let terms = p.terms().iter().map(|(m, c)| Some((m.clone(), embed(c)?)));
                Some(Poly { terms: terms.collect::<Option<_>>()? }.evaluate_in(&image, Clone::clone, ring))
            };
            let mut x = value(&solved.numerator)?;
            if solved.denominator != Poly::one() {
                x = divide(&x, &value(&solved.denominator)?)?;
            }
            image[solved.variable] = x;
        }
        Some(image)
    }
}
