//! Sparse polynomials over any ring.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::{Monomial, check_working_degree};
use crate::numeric::exact::{Field, Ring};
use crate::run::{Control, Result, cost, input_by};

/// A power that is further than this from those in a table is computed by squaring.
const POWER_GAP: usize = 32;

/// A value of up to this many bits costs too little to be announced.
const SHORT_VALUE_BITS: f64 = 20_000.0;

/// Nonzero terms in decreasing order. Methods that end in `_in` take the coefficient ring; over ℚ, the
/// default, there are operators too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Poly<C = RBig> {
    pub(super) terms: Vec<(Monomial, C)>,
}

input_by!(Poly, |p| p.terms);

impl<C> Default for Poly<C> {
    fn default() -> Self {
        Self { terms: Vec::new() }
    }
}

impl<C: Clone> Poly<C> {
    pub fn zero() -> Self {
        Self::default()
    }

    /// From nonzero terms with distinct monomials, in any order.
    pub fn from_distinct(mut terms: Vec<(Monomial, C)>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        debug_assert!(terms.is_sorted_by(|a, b| a.0 != b.0), "the monomials are distinct");
        Self { terms }
    }

    pub fn variable_in<R: Ring<Element = C>>(variable: usize, ring: &R) -> Self {
        Self { terms: vec![(Monomial::variable(variable), ring.one())] }
    }

    /// The sum of any terms.
    pub fn sum_in<R: Ring<Element = C>>(terms: impl IntoIterator<Item = (Monomial, C)>, ring: &R) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = ring.add(&kept.1, &next.1);
            }
            same
        });
        terms.retain(|(_, c)| !ring.is_zero(c));
        Self { terms }
    }

    pub fn terms(&self) -> &[(Monomial, C)] {
        &self.terms
    }

    pub fn into_terms(self) -> Vec<(Monomial, C)> {
        self.terms
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|(m, _)| m)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.terms.iter().map(|(_, c)| c)
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The leading term.
    pub fn lead(&self) -> Option<&(Monomial, C)> {
        self.terms.first()
    }

    /// The leading monomial; of zero, 1.
    pub fn initial(&self) -> Monomial {
        self.monomials().next().cloned().unwrap_or_default()
    }

    /// The total degree; of zero, 0.
    pub fn degree(&self) -> usize {
        self.lead().map_or(0, |(m, _)| m.degree())
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.monomials().map(|m| m.exponent(variable) as usize).max().unwrap_or(0)
    }

    /// One more than the last variable present.
    pub fn width(&self) -> usize {
        self.monomials().map(Monomial::width).max().unwrap_or(0)
    }

    /// The variables that occur in any of the polynomials, in increasing order.
    pub fn support(polynomials: &[Self]) -> Vec<usize> {
        let mut occurs = vec![false; polynomials.iter().map(Self::width).max().unwrap_or(0)];
        polynomials
            .iter()
            .flat_map(Self::monomials)
            .flat_map(Monomial::powers)
            .for_each(|(i, _)| occurs[i] = true);
        (0..occurs.len()).filter(|&i| occurs[i]).collect()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Option<&C> {
        self.terms.binary_search_by(|(m, _)| monomial.cmp(m)).ok().map(|i| &self.terms[i].1)
    }

    /// The product with a monomial.
    pub fn shift(&self, monomial: &Monomial) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (m * monomial, c.clone())).collect() }
    }

    /// The largest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        let mut common = self.monomials().last().cloned().unwrap_or_default();
        for m in self.monomials() {
            if common.is_one() {
                break;
            }
            common = common.without(&common.without(m));
        }
        common
    }

    /// The quotient by a monomial that divides every term.
    pub fn without(&self, monomial: &Monomial) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (m.without(monomial), c.clone())).collect() }
    }

    /// The polynomial with each variable i replaced by `new(i)`, which must be one to one.
    pub fn rename(&self, new: impl Fn(usize) -> usize) -> Self {
        Self::from_distinct(self.terms.iter().map(|(m, c)| (m.rename(&new), c.clone())).collect())
    }

    /// The image under a map of the coefficients into `ring`.
    pub fn map_in<R: Ring>(&self, map: impl Fn(&C) -> R::Element, ring: &R) -> Poly<R::Element> {
        let images = self.terms.iter().map(|(m, c)| (m.clone(), map(c)));
        Poly { terms: images.filter(|(_, c)| !ring.is_zero(c)).collect() }
    }

    pub fn scale_in<R: Ring<Element = C>>(&self, factor: &C, ring: &R) -> Self {
        self.map_in(|c| ring.mul(c, factor), ring)
    }

    pub fn monic_in<F: Field<Element = C>>(&self, field: &F) -> Self {
        self.lead().map_or_else(Self::zero, |(_, c)| self.scale_in(&field.inverse(c), field))
    }

    pub fn add_in<R: Ring<Element = C>>(&self, other: &Self, ring: &R) -> Self {
        // The sort finds the two sorted runs and merges them in linear time.
        Self::sum_in(self.terms.iter().chain(&other.terms).cloned(), ring)
    }

    pub fn sub_in<R: Ring<Element = C>>(&self, other: &Self, ring: &R) -> Self {
        let negated = other.terms.iter().map(|(m, c)| (m.clone(), ring.neg(c)));
        Self::sum_in(self.terms.iter().cloned().chain(negated), ring)
    }

    pub fn mul_in<R: Ring<Element = C>>(&self, other: &Self, ring: &R) -> Self {
        let mut sums = FxHashMap::default();
        self.terms.iter().for_each(|term| other.add_multiple_to(&mut sums, term, ring));
        Self::from_sums(sums, ring)
    }

    /// The product, as work that can be refused or interrupted.
    pub fn try_mul_in<R: Ring<Element = C>>(
        &self,
        other: &Self,
        ring: &R,
        control: &Control,
    ) -> Result<Self> {
        let Some((_, typical)) = other.lead() else { return Ok(Self::zero()) };
        check_working_degree(self.degree() + other.degree())?;
        let mut sums = FxHashMap::default();
        for term in &self.terms {
            let each = ring.cost(&term.1, typical);
            control.spend(cost::lookups(2 * other.len()) + cost::operations(other.len(), each))?;
            control
                .reserve((sums.len() + other.len()) as f64 * (200 + 16 * each.isqrt()) as f64, "a product")?;
            other.add_multiple_to(&mut sums, term, ring);
        }
        Ok(Self::from_sums(sums, ring))
    }

    fn add_multiple_to<R: Ring<Element = C>>(
        &self,
        sums: &mut FxHashMap<Monomial, C>,
        by: &(Monomial, C),
        ring: &R,
    ) {
        for (m, c) in &self.terms {
            ring.add_product(sums.entry(m * &by.0).or_insert_with(|| ring.zero()), c, &by.1);
        }
    }

    fn from_sums<R: Ring<Element = C>>(sums: FxHashMap<Monomial, C>, ring: &R) -> Self {
        let mut terms: Vec<_> = sums.into_iter().filter(|(_, c)| !ring.is_zero(c)).collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self { terms }
    }

    pub fn derivative_in<R: Ring<Element = C>>(&self, variable: usize, ring: &R) -> Self {
        let x = Monomial::variable(variable);
        let terms = self.terms.iter().filter(|(m, _)| x.divides(m));
        Self::sum_in(
            terms.map(|(m, c)| (m.without(&x), ring.mul(c, &ring.integer(m.exponent(variable).into())))),
            ring,
        )
    }

    /// The value at a point whose coordinates lie in `ring`, where `embed` takes the coefficients.
    pub fn evaluate_in<R: Ring>(
        &self,
        point: &[R::Element],
        embed: impl Fn(&C) -> R::Element,
        ring: &R,
    ) -> R::Element {
        // For each coordinate, its powers from the square up.
        let mut powers: Vec<Vec<R::Element>> = vec![Vec::new(); point.len()];
        let mut value = ring.zero();
        for (m, c) in &self.terms {
            let mut term = embed(c);
            for (i, exponent) in m.powers() {
                let (x, higher, needed) = (&point[i], &mut powers[i], exponent as usize - 1);
                if needed > higher.len() + POWER_GAP && needed > self.len() {
                    term = ring.mul(&term, &ring.pow(x, exponent.into()));
                    continue;
                }
                while higher.len() < needed {
                    higher.push(ring.mul(higher.last().unwrap_or(x), x));
                }
                term = ring.mul(&term, higher[..needed].last().unwrap_or(x));
            }
            value = ring.add(&value, &term);
        }
        value
    }

    /// Counts the work and the memory of a value that is long, where each variable i has `bits(i)` bits.
    pub fn announce_value(
        &self,
        bits: impl Fn(usize) -> usize,
        is_fraction: bool,
        control: &Control,
    ) -> Result<()> {
        let length = |m: &Monomial| m.powers().map(|(i, e)| bits(i) as f64 * f64::from(e)).sum::<f64>();
        let longest = self.monomials().map(length).fold(0.0, f64::max);
        if longest <= SHORT_VALUE_BITS {
            return Ok(());
        }
        control.reserve(longest * (4.0 + self.len().min(self.degree()) as f64 / 8.0), "a number")?;
        let (count, longest) = (2 * self.len(), longest as usize);
        control.spend(if is_fraction {
            cost::fractions(count, longest)
        } else {
            cost::integers(8 * count, longest, longest)
        })
    }

    /// The coefficients of the powers of one variable, from the power 0 up.
    pub fn by_powers_of(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::zero(); self.degree_in(variable) + 1];
        for (m, c) in &self.terms {
            coefficients[m.exponent(variable) as usize]
                .terms
                .push((m.restrict(|i| i != variable), c.clone()));
        }
        coefficients
    }

    /// The polynomial with `images[i]` in place of each variable i, by Horner's rule.
    pub fn compose_in<R: Ring<Element = C>>(
        &self,
        images: &[Self],
        ring: &R,
        control: &Control,
    ) -> Result<Self> {
        let mut value = Self::zero();
        let mut rest = self.clone();
        while let Some(last) = rest.width().checked_sub(1) {
            let mut coefficients = rest.by_powers_of(last);
            let mut part = Self::zero();
            for coefficient in coefficients.drain(1..).rev() {
                part = part.add_in(&coefficient.compose_in(images, ring, control)?, ring);
                part = part.try_mul_in(&images[last], ring, control)?;
            }
            value = value.add_in(&part, ring);
            rest = coefficients.swap_remove(0);
        }
        Ok(value.add_in(&rest, ring))
    }
}
