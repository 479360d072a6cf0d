//! Propagation of signs and intervals through sums of monomials, forward and backward (Benhamou, Goualard,
//! Granvilliers and Puget, *Revising hull and box consistency*, 1999).

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::conjunction::Conjunction;
use super::interval::Interval;
use crate::poly::{Condition, Monomial, Poly, Signs};
use crate::run::{Control, Result, cost};

/// Rounds beyond one for each variable. Bounds can creep on for ever, and signs cannot.
const SPARE_ROUNDS: usize = 8;

/// A round that shrinks no interval to this share of its width is the last.
const PROGRESS: f64 = 0.9;

/// The range of a monomial over a box.
pub(super) fn monomial_range(m: &Monomial, ranges: &[Interval]) -> Interval {
    m.powers().map(|(i, e)| ranges[i].pow(e)).reduce(|a, b| a * b).unwrap_or(Interval::point(1.0))
}

/// A conjunction as linear conditions on monomials. Its *ranges* are an interval for each variable, and
/// then one for each other monomial.
pub(super) struct Network {
    variables: usize,
    monomials: Vec<Monomial>,
    /// The signs of each condition, and its coefficients with the places of their monomials.
    rows: Vec<(Signs, Vec<(Interval, usize)>)>,
}

impl Network {
    pub fn new(conjunction: &Conjunction, control: &Control) -> Result<Self> {
        control.spend(cost::terms(conjunction.size()))?;
        let (variables, mut places, mut monomials) =
            (conjunction.variables, FxHashMap::default(), Vec::new());
        let mut place = |m: &Monomial| match m.degree() {
            1 => m.width() - 1,
            _ => *places.entry(m.clone()).or_insert_with(|| {
                monomials.push(m.clone());
                variables + monomials.len() - 1
            }),
        };
        let row = |Condition { polynomial, signs }: &Condition| {
            (*signs, polynomial.terms().iter().map(|(m, c)| (Interval::around(c), place(m))).collect())
        };
        let rows = conjunction.conditions().iter().map(row).collect();
        Ok(Self { variables, monomials, rows })
    }

    pub fn whole_space(&self) -> Vec<Interval> {
        vec![Interval::ALL; self.variables + self.monomials.len()]
    }

    /// Ranges that hold every solution, or `None` if there is none.
    pub fn ranges(&self, control: &Control) -> Result<Option<Vec<Interval>>> {
        self.narrow(self.whole_space(), self.variables + SPARE_ROUNDS, control)
    }

    /// Smaller ranges with the same solutions, or `None` if there is none.
    pub fn narrow(
        &self,
        mut ranges: Vec<Interval>,
        rounds: usize,
        control: &Control,
    ) -> Result<Option<Vec<Interval>>> {
        let terms: usize = self.rows.iter().map(|(_, terms)| terms.len()).sum();
        let powers: usize = self.monomials.iter().map(|m| m.powers().len()).sum();
        for _ in 0..rounds {
            control.spend(cost::terms(terms + powers))?;
            let before = ranges.clone();
            if self.round(&mut ranges).is_none() {
                return Ok(None);
            }
            let progressed = |(old, new): (&Interval, &Interval)| {
                let ends = |range: &Interval| [range.low().is_finite(), range.high().is_finite()];
                old.signs() != new.signs() || ends(old) != ends(new) || new.width() < PROGRESS * old.width()
            };
            if !before.iter().zip(&ranges).any(progressed) {
                break;
            }
        }
        Ok(Some(ranges))
    }

    /// One pass from the variables up to the conditions and down again. `None` if a range is left empty.
    fn round(&self, ranges: &mut [Interval]) -> Option<()> {
        let nonempty = |range: Interval| (!range.is_empty()).then_some(range);
        for (m, place) in self.monomials.iter().zip(self.variables..) {
            ranges[place] = nonempty(ranges[place].meet(monomial_range(m, ranges)))?;
        }
        let (evaluated, mut others) = (ranges.to_vec(), Vec::new());
        for (signs, terms) in &self.rows {
            let values: Vec<Interval> = terms.iter().map(|&(c, place)| c * ranges[place]).collect();
            let sum = all_but_one(&values, Interval::point(0.0), |a, b| a + b, &mut others);
            let sum = nonempty(sum.with_signs(*signs))?;
            for (&(c, place), &others) in terms.iter().zip(&others) {
                let term = if terms.len() == 1 { sum } else { sum - others };
                ranges[place] = nonempty(ranges[place].with_product(c, term))?;
            }
        }
        for (m, place) in self.monomials.iter().zip(self.variables..) {
            let powers: Vec<Interval> = m.powers().map(|(i, e)| ranges[i].pow(e)).collect();
            let product = all_but_one(&powers, Interval::point(1.0), |a, b| a * b, &mut others);
            if product == evaluated[place] && product == ranges[place] {
                continue;
            }
            for (((i, e), power), &others) in m.powers().zip(powers).zip(&others) {
                let power = nonempty(power.with_product(others, ranges[place]))?;
                ranges[i] = nonempty(ranges[i].with_power(e, power))?;
            }
        }
        Some(())
    }

    /// The polynomials that the ranges show to vanish: variables less their one value, monomials, and the
    /// polynomials of conditions.
    pub fn vanishing(&self, conjunction: &Conjunction, ranges: &[Interval]) -> Vec<Poly> {
        let mut found = Vec::new();
        for (i, range) in ranges[..self.variables].iter().enumerate() {
            if let (true, Ok(value)) = (range.low() == range.high(), RBig::try_from(range.low())) {
                found.push(&Poly::variable(i) - &Poly::constant(value));
            }
        }
        let is_zero = |place: usize| ranges[place].signs() == Signs::ZERO;
        for (m, place) in self.monomials.iter().zip(self.variables..) {
            if is_zero(place) && !m.powers().any(|(i, _)| is_zero(i)) {
                found.push(Poly::monomial(m.restrict(|i| ranges[i].signs().allow(Signs::ZERO)).radical()));
            }
        }
        for ((signs, terms), condition) in self.rows.iter().zip(conjunction.conditions()) {
            let sum = terms.iter().fold(Interval::point(0.0), |sum, &(c, place)| sum + c * ranges[place]);
            if signs.is_weak() && sum.signs() & *signs == Signs::ZERO {
                found.push(condition.polynomial.clone());
            }
        }
        found
    }
}

/// Combines all the values, and leaves in `others` the combination of all but each one.
fn all_but_one(
    values: &[Interval],
    unit: Interval,
    combine: impl Fn(Interval, Interval) -> Interval,
    others: &mut Vec<Interval>,
) -> Interval {
    others.clear();
    let mut before = unit;
    for &value in values {
        others.push(before);
        before = combine(before, value);
    }
    let mut after = unit;
    for (others, &value) in others.iter_mut().zip(values).rev() {
        *others = combine(*others, after);
        after = combine(after, value);
    }
    before
}

impl Conjunction {
    /// For each variable the ends of an interval that holds every solution, or `None` if there is no solution.
    pub fn bounds(&self, control: &Control) -> Result<Option<Vec<[f64; 2]>>> {
        let ranges = Network::new(self, control)?.ranges(control)?;
        Ok(ranges
            .map(|ranges| ranges[..self.variables].iter().map(|range| [range.low(), range.high()]).collect()))
    }
}

/// The polynomials that propagation shows to vanish on the solutions; 1 if there are none.
pub(crate) fn vanishing(conjunction: &Conjunction, control: &Control) -> Result<Vec<Poly>> {
    let network = Network::new(conjunction, control)?;
    Ok(network
        .ranges(control)?
        .map_or_else(|| vec![Poly::one()], |ranges| network.vanishing(conjunction, &ranges)))
}
