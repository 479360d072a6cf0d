//! What bounds on single variables say of other polynomials, and conjunctions made simpler by it.

use dashu_ratio::RBig;

use super::conjunction::Conjunction;
use super::interval::Interval;
use super::propagation::{Network, monomial_range};
use crate::poly::algebra::trial_quotient;
use crate::poly::{Condition, Poly, Signs, System};
use crate::run::{Control, Result, cost};

/// The box that the conditions on single variables state.
pub(super) struct Bounds(Vec<Interval>);

impl Bounds {
    pub fn new(conjunction: &Conjunction) -> Self {
        let mut ranges = vec![Interval::ALL; conjunction.variables];
        for condition in conjunction.conditions() {
            let Some(i) = condition.bounded_variable() else { continue };
            let offset = Interval::ALL.with_signs(condition.signs);
            ranges[i] = ranges[i].meet(match condition.polynomial.terms() {
                [(_, a), (_, b)] => offset - Interval::around(&(b / a)),
                _ => offset,
            });
        }
        Self(ranges)
    }

    /// The signs that a polynomial can have in the box.
    pub fn signs(&self, p: &Poly) -> Signs {
        if self.0.iter().any(|range| range.is_empty()) {
            return Signs::NONE;
        }
        let terms = p.terms().iter().map(|(m, c)| Interval::around(c) * monomial_range(m, &self.0));
        terms.reduce(|a, b| a + b).map_or(Signs::ZERO, Interval::signs)
    }
}

/// The signs that a system states outright: of its own polynomials, and through its bounds on single variables.
pub(crate) struct Evident {
    stated: Conjunction,
    bounds: Bounds,
}

impl Evident {
    pub fn new(system: &System, control: &Control) -> Result<Self> {
        control
            .spend(cost::terms(3 * system.conditions.iter().map(|c| c.polynomial.len()).sum::<usize>()))?;
        let stated = Conjunction::with_equations(system, &[]);
        Ok(Self { bounds: Bounds::new(&stated), stated })
    }

    /// The signs that a polynomial can have on the solutions.
    pub fn signs(&self, p: &Poly) -> Signs {
        let common = p.monomial_content();
        let rest = p.without(&common);
        let normal = Condition::new(&rest, Signs::POSITIVE);
        let of_rest = (self.stated.stated(&normal.polynomial) * normal.signs) & self.bounds.signs(&rest);
        of_rest * self.bounds.signs(&Poly::monomial(common))
    }
}

/// A conjunction with the same solutions, or `None` if it has none. It states the signs of variables that
/// propagation finds. It lacks factors of known sign, and conditions that follow from the bounds.
pub(super) fn simplified(conjunction: &Conjunction, control: &Control) -> Result<Option<Conjunction>> {
    let mut conjunction = conjunction.clone();
    loop {
        let network = Network::new(&conjunction, control)?;
        let Some(ranges) = network.ranges(control)? else { return Ok(None) };
        for p in network.vanishing(&conjunction, &ranges) {
            conjunction.require(Condition::new(&p, Signs::ZERO));
        }
        let stated = Bounds::new(&conjunction);
        for (i, range) in ranges[..conjunction.variables].iter().enumerate() {
            if !(range.signs() == Signs::NONZERO || range.signs().allow(stated.0[i].signs())) {
                conjunction.require(Condition::new(&Poly::variable(i), range.signs()));
            }
        }
        control.spend(cost::terms(3 * conjunction.size()))?;
        let bounds = Bounds::new(&conjunction);
        conjunction = conjunction.filter(|c| match c.bounded_variable() {
            Some(i) => !conjunction
                .conditions()
                .iter()
                .any(|other| other.bounded_variable() == Some(i) && is_tighter(other, c)),
            None => !c.signs.allow(bounds.signs(&c.polynomial)),
        });
        let divided = conjunction.conditions().iter().map(|c| divided(c, &conjunction, &bounds, control));
        let divided = divided.collect::<Result<Vec<_>>>()?;
        if divided == conjunction.conditions() {
            return Ok(Some(conjunction).filter(|conjunction| !conjunction.is_false()));
        }
        conjunction = Conjunction::new(conjunction.variables, divided);
    }
}

/// Whether one bound on a variable lies strictly inside another on the same side.
fn is_tighter(bound: &Condition, other: &Condition) -> bool {
    let offset = |c: &Condition| c.polynomial.monic().terms().get(1).map_or(RBig::ZERO, |(_, c)| c.clone());
    let side = bound.signs & Signs::NONZERO;
    side.is_strict()
        && other.signs & Signs::NONZERO == side
        && Signs::of(&(offset(other) - offset(bound))) == side
}

/// A condition without the variables, and the other conditions' polynomials, that divide it and have one sign.
fn divided(
    condition: &Condition,
    all: &Conjunction,
    bounds: &Bounds,
    control: &Control,
) -> Result<Condition> {
    let Condition { polynomial: p, signs } = condition;
    if p.degree() < 2 {
        return Ok(condition.clone());
    }
    let signed = p.monomial_content().restrict(|i| bounds.0[i].signs().is_strict());
    if !signed.is_one() {
        return Ok(Condition::new(&p.without(&signed), *signs * monomial_range(&signed, &bounds.0).signs()));
    }
    for Condition { polynomial: divisor, signs: known } in all.conditions() {
        if known.is_strict()
            && divisor.degree() < p.degree()
            && divisor.len() > 1
            && let Some(rest) = exact_cofactor(p, divisor, control)?
        {
            return Ok(Condition::new(&rest, *signs * *known));
        }
    }
    Ok(condition.clone())
}

/// p over the monic form of a polynomial that is not constant, if that divides it.
pub(crate) fn exact_cofactor(p: &Poly, divisor: &Poly, control: &Control) -> Result<Option<Poly>> {
    if divisor.degree() == 0 { Ok(None) } else { trial_quotient(p, &divisor.monic(), control) }
}

/// Whether propagation shows that there is no solution.
pub(crate) fn refutes(conjunction: &Conjunction, control: &Control) -> Result<bool> {
    Ok(simplified(conjunction, control)?.is_none())
}
