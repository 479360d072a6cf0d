//! Printing polynomials over a number field.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::surd::{Notation, Surd};
use crate::poly::{Monomial, Poly, Polynomial};
use crate::radical::{Component, NumberField, RealRadical};
use crate::text::{Style, join_terms};

/// The terms of a polynomial in the variables, largest first, with coefficients that are rational or quadratic.
pub(super) type SurdTerms = Vec<(Monomial, Surd)>;

/// The monomials in the variables, largest first, each with its polynomial in the generator, as variable 0.
pub(super) fn coefficients(polynomial: &Polynomial, generator: usize) -> Vec<(Monomial, Poly)> {
    let mut groups: BTreeMap<Monomial, Vec<(Monomial, RBig)>> = BTreeMap::new();
    for (m, c) in polynomial.0.terms() {
        let power = Monomial::power(0, m.exponent(generator));
        groups.entry(m.restrict(|i| i != generator)).or_default().push((power, c.clone()));
    }
    groups.into_iter().rev().map(|(m, terms)| (m, Poly::from_distinct(terms))).collect()
}

/// Prints it expanded, in the order of the variables' monomials and with the generator first, as in `x - t*y`.
pub(super) fn print_over_field(polynomial: &Polynomial, generator: usize, style: &Style) -> String {
    let mut terms = Vec::new();
    for (m, coefficient) in coefficients(polynomial, generator) {
        for (power, c) in coefficient.terms() {
            let powers = power.powers().map(|(_, exponent)| (generator, exponent));
            terms.push(style.term(c, powers.chain(m.powers())));
        }
    }
    join_terms(terms)
}

pub(super) fn print_surds(terms: &SurdTerms, notation: Notation, style: &Style) -> String {
    join_terms(terms.iter().map(|(m, surd)| {
        let (sign, number) = surd.as_coefficient(notation);
        (sign, style.product(number, m.powers()))
    }))
}

impl RealRadical {
    pub(super) fn field_of(&self, component: &Component) -> Option<&NumberField> {
        self.fields.get(component.root.as_ref()?.field)
    }

    /// One of the exact equations of a component with square roots, if it can be written so.
    pub(super) fn surd_terms(&self, component: &Component, equation: &Polynomial) -> Option<SurdTerms> {
        let (field, root) = (self.field_of(component)?, component.root.as_ref()?);
        let terms = coefficients(equation, self.variables.names().len()).into_iter();
        terms.map(|(m, number)| Some((m, Surd::of(&number, &field.minimal.0, root)?))).collect()
    }

    /// The exact equations of a component with square roots, if all can be written so.
    pub(super) fn surd_equations(&self, component: &Component) -> Option<Vec<SurdTerms>> {
        self.field_of(component)?.equations.iter().map(|p| self.surd_terms(component, p)).collect()
    }
}
