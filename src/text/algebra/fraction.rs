//! Quotients of polynomials whose coefficients may have roots. Denominators are kept in factors, so that a sum
//! takes each factor once and an inequality needs only those of odd power.

use std::cmp::Ordering;

use dashu_ratio::RBig;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::meter::{Meter, Term, Terms, constant, negate, over_limit, to_poly};
use super::piecewise::{HiddenKind, Proviso};
use crate::poly::algebra::trial_quotient;
use crate::poly::{Constants, Formula, MAX_DEGREE, Monomial, Poly, Relation};
use crate::run::{Error, Result, cost};

/// A new divisor is tried for this many of the latest factors. Missing one costs degree, never correctness.
const RECENT_FACTORS: usize = 32;

/// A trial division is given up after the work of this many products of the two polynomials.
const TRIAL_PRODUCTS: usize = 8;

#[derive(Clone, Default, PartialEq)]
pub(in crate::text) struct Fraction {
    pub above: Terms,
    /// The denominator, as a monomial in the numbers of its factors.
    pub below: Monomial,
}

impl From<Terms> for Fraction {
    fn from(above: Terms) -> Self {
        Self { above, below: Monomial::one() }
    }
}

impl Fraction {
    pub fn as_rational(&self) -> Option<RBig> {
        super::meter::as_constant(&self.above).filter(|_| self.below.is_one())
    }
}

/// A monic factor of a divisor.
struct DivisorFactor {
    polynomial: Poly,
    /// Its sign, if it is a number.
    sign: Option<Ordering>,
}

pub(in crate::text) struct Expander<'m> {
    pub meter: &'m mut Meter,
    pub constants: Constants,
    /// For each constant that is the root of a rational number: its variable, that number and the index.
    pub(super) simple_roots: Vec<(usize, RBig, usize)>,
    /// The value of each root that was met, by its radicand and index.
    pub(super) known_roots: FxHashMap<(Poly, usize), Terms>,
    /// The statements about what was read, and the definitions of its hidden variables.
    pub formula: Formula,
    /// The hidden variable of each function that was met, with the numerators and denominators of its arguments.
    pub(super) known_hidden: FxHashMap<(HiddenKind, Vec<(Poly, Monomial)>), usize>,
    /// What the values so far need in order to be defined. Those that no formula takes hold for the whole problem.
    pub provisos: Vec<Proviso>,
    factors: Vec<DivisorFactor>,
    factor_numbers: FxHashMap<Poly, usize>,
}

impl<'m> Expander<'m> {
    pub fn new(variables: usize, meter: &'m mut Meter) -> Self {
        Self {
            meter,
            constants: Constants { first: variables, radicals: Vec::new() },
            simple_roots: Vec::new(),
            known_roots: FxHashMap::default(),
            formula: Formula::default(),
            known_hidden: FxHashMap::default(),
            provisos: Vec::new(),
            factors: Vec::new(),
            factor_numbers: FxHashMap::default(),
        }
    }

    /// The factors of divisors that must not vanish anywhere in the problem.
    pub fn poles(&self) -> impl Iterator<Item = &Poly> {
        let needed: FxHashSet<&Proviso> = self.provisos.iter().collect();
        let poles = self.factors.iter().enumerate().filter(move |&(k, _)| needed.contains(&Proviso::Pole(k)));
        poles.map(|(_, factor)| &factor.polynomial)
    }

    /// Takes the provisos after the first so many, each once.
    pub fn provisos_since(&mut self, earlier: usize) -> Vec<Proviso> {
        let mut seen = FxHashSet::default();
        self.provisos.drain(earlier..).filter(|&proviso| seen.insert(proviso)).collect()
    }

    /// Whether the value has no unknown.
    pub fn is_number(&self, value: &Fraction) -> bool {
        self.has_no_unknown(&value.above) && value.below.powers().all(|(k, _)| self.factors[k].sign.is_some())
    }

    fn has_no_unknown(&self, terms: &[Term]) -> bool {
        let constants = self.constants.variables();
        terms.iter().flat_map(|(m, _)| m.powers()).all(|(i, _)| constants.contains(&i))
    }

    pub(super) fn sign(&self, number: &[Term]) -> Result<Ordering> {
        self.meter.allow(|control| self.constants.sign(&to_poly(number.into()), control))
    }

    pub fn add(&mut self, left: Fraction, right: Fraction) -> Result<Fraction> {
        let below = left.below.lcm(&right.below);
        let mut sum = Terms::new();
        for mut part in [left, right] {
            if part.below != below {
                let cofactor = self.expand(&below.without(&part.below))?;
                part.above = self.product(&part.above, &cofactor)?;
            }
            self.meter.append(&mut sum, part.above)?;
        }
        Ok(Fraction { above: self.meter.collect(sum)?, below })
    }

    pub fn multiply(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        if left.below.degree() + right.below.degree() > MAX_DEGREE {
            return Err(over_limit("the degree", MAX_DEGREE));
        }
        self.meter.spend(cost::scan(left.below.powers().len() + right.below.powers().len()))?;
        Ok(Fraction { above: self.product(&left.above, &right.above)?, below: &left.below * &right.below })
    }

    pub fn power(&mut self, base: &Fraction, exponent: usize) -> Result<Fraction> {
        if base.below.degree().saturating_mul(exponent) > MAX_DEGREE {
            return Err(over_limit("the degree", MAX_DEGREE));
        }
        let above = self.meter.power(&base.above, exponent)?;
        Ok(Fraction { above: self.reduce(above)?, below: self.meter.monomial_power(&base.below, exponent)? })
    }

    /// 1 / value. The factors of its numerator become poles.
    pub fn invert(&mut self, value: &Fraction) -> Result<Fraction> {
        let Some((first, lead)) = value.above.first() else { return Err(Error::invalid("division by zero")) };
        let scale = constant(RBig::ONE / lead);
        let above = self.expand(&value.below)?;
        let above = self.meter.multiply(&above, &scale)?;
        let common =
            value.above.iter().fold(first.clone(), |common, (m, _)| common.without(&common.without(m)));
        let mut below = Monomial::one();
        for (i, exponent) in common.powers() {
            self.meter.spend(cost::terms(1) + cost::scan(below.powers().len()))?;
            below = &below * &Monomial::power(self.factor(Poly::variable(i))?, exponent);
        }
        if value.above.len() > 1 {
            let mut rest = self.meter.multiply(&value.above, &scale)?;
            rest.iter_mut().for_each(|(m, _)| *m = m.without(&common));
            below = &below * &self.split(to_poly(rest))?;
        }
        let poles = below.powers().filter(|&(k, _)| self.factors[k].sign.is_none());
        self.provisos.extend(poles.map(|(k, _)| Proviso::Pole(k)));
        Ok(Fraction { above, below })
    }

    /// A monic polynomial as a product of factors, known ones where that is seen.
    fn split(&mut self, mut rest: Poly) -> Result<Monomial> {
        let mut product = Monomial::one();
        if !self.factor_numbers.contains_key(&rest) {
            for k in self.factors.len().saturating_sub(RECENT_FACTORS)..self.factors.len() {
                while let Some(cofactor) = self.divide_exactly(&rest, k)? {
                    (rest, product) = (cofactor, &product * &Monomial::variable(k));
                }
            }
        }
        if rest.degree() > 0 {
            product = &product * &Monomial::variable(self.factor(rest)?);
        }
        Ok(product)
    }

    /// The number of a factor, which is added if it is new.
    fn factor(&mut self, polynomial: Poly) -> Result<usize> {
        if let Some(&k) = self.factor_numbers.get(&polynomial) {
            return Ok(k);
        }
        let terms = polynomial.terms();
        let sign = if self.has_no_unknown(terms) { Some(self.sign(terms)?) } else { None };
        if sign == Some(Ordering::Equal) {
            return Err(Error::invalid("division by zero"));
        }
        self.meter.keep_in::<Poly>(terms)?;
        self.meter.keep_in::<Poly>(terms)?;
        self.factor_numbers.insert(polynomial.clone(), self.factors.len());
        self.factors.push(DivisorFactor { polynomial, sign });
        Ok(self.factors.len() - 1)
    }

    fn divide_exactly(&self, f: &Poly, factor: usize) -> Result<Option<Poly>> {
        let g = &self.factors[factor].polynomial;
        self.meter.spend(cost::lookups(2))?;
        let ends_divide =
            |f: Option<&Term>, g: Option<&Term>| f.zip(g).is_some_and(|(f, g)| g.0.divides(&f.0));
        if !ends_divide(f.lead(), g.lead()) || !ends_divide(f.terms().last(), g.terms().last()) {
            return Ok(None);
        }
        let budget = cost::terms(TRIAL_PRODUCTS * f.len() * g.len());
        Ok(self.meter.attempt(budget, |control| trial_quotient(f, g, control))?.flatten())
    }

    /// The value without the factors that its numerator is seen to share with its denominator.
    pub fn cancel(&self, value: Fraction) -> Result<Fraction> {
        if value.below.is_one() || value.above.is_empty() {
            return Ok(value.above.into());
        }
        let (mut above, mut below) = (to_poly(value.above), value.below.clone());
        for (k, exponent) in value.below.powers() {
            for _ in 0..exponent {
                let Some(cofactor) = self.divide_exactly(&above, k)? else { break };
                self.meter.spend(cost::scan(below.powers().len()))?;
                (above, below) = (cofactor, below.without(&Monomial::variable(k)));
            }
        }
        Ok(Fraction { above: above.into_terms().into(), below })
    }

    /// A polynomial that stands in this relation to zero where the value does, away from the poles.
    pub fn clear(&mut self, value: Fraction, relation: Relation) -> Result<Terms> {
        let Fraction { mut above, below } = self.cancel(value)?;
        if matches!(relation, Relation::Nonnegative | Relation::Positive) {
            for (k, _) in below.powers().filter(|(_, exponent)| exponent % 2 == 1) {
                match self.factors[k].sign {
                    Some(Ordering::Less) => negate(&mut above),
                    Some(_) => {}
                    None => {
                        let product = self.meter.multiply(&above, self.factors[k].polynomial.terms())?;
                        above = self.reduce(product)?;
                    }
                }
            }
        }
        Ok(above)
    }

    /// A denominator, multiplied out.
    pub(super) fn expand(&mut self, below: &Monomial) -> Result<Terms> {
        let mut product = constant(RBig::ONE);
        for (k, exponent) in below.powers() {
            let power = self.meter.power(self.factors[k].polynomial.terms(), exponent as usize)?;
            product = self.product(&product, &power)?;
        }
        Ok(product)
    }

    pub(super) fn product(&mut self, left: &[Term], right: &[Term]) -> Result<Terms> {
        let product = self.meter.multiply(left, right)?;
        self.reduce(product)
    }

    /// Brings the power of each root below its index, from the last root down.
    fn reduce(&mut self, mut terms: Terms) -> Result<Terms> {
        while let Some(i) = self.last_high_root(&terms) {
            let radical = &self.constants.radicals[i - self.constants.first];
            let mut sum = Terms::new();
            for (m, c) in terms {
                let whole = m.exponent(i) as usize / radical.index;
                let rest: Terms =
                    smallvec![(m.without(&Monomial::power(i, (whole * radical.index) as u32)), c)];
                let power = self.meter.power(radical.radicand.terms(), whole)?;
                let part = self.meter.multiply(&rest, &power)?;
                self.meter.append(&mut sum, part)?;
            }
            terms = self.meter.collect(sum)?;
        }
        Ok(terms)
    }

    fn last_high_root(&self, terms: &[Term]) -> Option<usize> {
        let Constants { first, radicals } = &self.constants;
        let constants = self.constants.variables();
        if constants.is_empty() {
            return None;
        }
        let powers = terms.iter().flat_map(|(m, _)| m.powers()).filter(|(i, _)| constants.contains(i));
        powers.filter(|&(i, exponent)| exponent as usize >= radicals[i - first].index).map(|(i, _)| i).max()
    }
}
