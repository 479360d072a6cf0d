//! Which ideals of a result go to another program, and over which fields.

use crate::poly::Polynomial;
use crate::radical::unrounded::DOUBLE_DIGITS;
use crate::radical::{Component, NumberField, RealRadical};

/// Bits beyond those of the digits, so that a literal prints back as it was written.
const SPARE_BITS: usize = 8;

/// The field that some ideals are written over.
#[derive(Clone, Copy)]
pub(super) enum BaseField<'a> {
    Rational,
    /// Decimals, with their precision in bits if doubles cannot hold them.
    Rounded(Option<usize>),
    Algebraic(&'a NumberField),
}

/// A ring, and named ideals in it.
pub(super) struct RingSection<'a> {
    pub ring: String,
    pub coefficients: BaseField<'a>,
    pub ideals: Vec<(String, &'a [Polynomial])>,
    pub comments: Vec<String>,
}

impl RealRadical {
    pub(super) fn shows_components(&self) -> bool {
        !self.has_basis || !self.fields.is_empty()
    }

    /// The exact ideals, the rounded ones, then those of each field.
    pub(super) fn blocks(&self) -> Vec<RingSection<'_>> {
        let (mut exact, mut rounded) = (Vec::new(), Vec::new());
        if self.has_basis && self.exact {
            exact.push(("J".into(), &self.basis[..]));
        } else if !self.shows_components() {
            rounded.push(("J".into(), &self.basis[..]));
        }
        let components = (1..).zip(&self.components).filter(|_| self.shows_components());
        let brief = components.clone().filter(|(_, c)| !c.has_equations());
        let comments = Vec::from_iter(
            brief.map(|(number, _)| format!("Component {number} is left out: the result is brief.")),
        );
        for (number, component) in
            components.clone().filter(|(_, c)| self.field_of(c).is_none() && c.has_equations())
        {
            let ideals = if component.exact { &mut exact } else { &mut rounded };
            ideals.push((format!("P{number}"), &component.equations[..]));
        }
        let note = format!("The coefficients are rounded to {} digits.", self.digits);
        let coefficients = BaseField::Rounded(self.bits(&rounded));
        let mut blocks = vec![
            RingSection { ring: "R".into(), coefficients: BaseField::Rational, ideals: exact, comments },
            RingSection { ring: "R".into(), coefficients, ideals: rounded, comments: vec![note] },
        ];
        for (k, field) in self.fields.iter().enumerate() {
            let is_own = |(_, c): &(usize, &Component)| c.root.as_ref().is_some_and(|root| root.field == k);
            let conjugates: Vec<_> = components.clone().filter(is_own).collect();
            let Some((first, _)) = conjugates.first() else { continue };
            let place = |(number, component): &(usize, &Component)| {
                let root = component.root.as_ref()?;
                Some(format!(
                    "For component {number}, the generator is the root from {} to {}.",
                    root.low, root.high
                ))
            };
            blocks.push(RingSection {
                ring: format!("R{first}"),
                coefficients: BaseField::Algebraic(field),
                ideals: vec![(format!("P{first}"), &field.equations[..])],
                comments: conjugates.iter().filter_map(place).collect(),
            });
        }
        let is_brief = self.components.iter().any(|c| !c.has_equations());
        blocks.retain(|block| {
            !block.ideals.is_empty() || is_brief && matches!(block.coefficients, BaseField::Rational)
        });
        blocks
    }

    /// The precision of rounded coefficients, if they have too many digits for doubles or leave their range.
    fn bits(&self, ideals: &[(String, &[Polynomial])]) -> Option<usize> {
        let mut coefficients = ideals.iter().flat_map(|(_, list)| *list).flat_map(|p| p.0.coefficients());
        let digits = self.digits;
        let fits = digits <= DOUBLE_DIGITS && coefficients.all(|c| c.to_f64().value().is_normal());
        (!fits).then_some(digits.max(DOUBLE_DIGITS) * 10 / 3 + SPARE_BITS)
    }
}
