//! Rational powers. An irrational root becomes a constant of the problem, unless earlier ones give it.
//!
//! Real roots of positive rationals have no relations other than multiplicative ones (Mordell, "On the linear
//! independence of algebraic numbers", 1953), so only those are sought. One that is missed costs a variable,
//! never correctness.

use std::cmp::Ordering;

use dashu_base::{Gcd, Sign, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use smallvec::smallvec;

use super::fraction::{Expander, Fraction};
use super::meter::{Terms, as_constant, constant, negate, over_limit, to_poly, variable};
use crate::numeric::exact::height;
use crate::poly::{MAX_VARIABLES, Monomial, NthRoot, Poly};
use crate::run::{Error, Result, cost};

/// Enough for an exponent of three decimals, as in 10^-4.756.
const MAX_INDEX: usize = 1_000;

/// Each root at least doubles the degree of the problem, so far fewer can be solved.
const MAX_ROOTS: usize = 256;

/// The most products of earlier roots that a new one is compared with, and the most bits of their powers.
const MAX_PRODUCTS: usize = 256;
const MAX_PRODUCT_BITS: usize = 1 << 12;

impl Expander<'_> {
    /// The real power.
    pub fn raise(&mut self, base: &Fraction, exponent: &RBig) -> Result<Fraction> {
        if exponent.is_int() {
            return self.whole_power(base, exponent.numerator());
        }
        let index = usize::try_from(exponent.denominator()).ok().filter(|&index| index <= MAX_INDEX);
        let index = index.ok_or_else(|| over_limit("the index of a root", MAX_INDEX))?;
        if !self.is_number(base) {
            let root = self.root_of_unknown(base, index)?;
            return self.whole_power(&root, exponent.numerator());
        }
        let whole = exponent.floor();
        let radicand = self.whole_power(base, &(exponent.numerator() - &whole * index))?;
        let (root, rest) = (self.root(radicand, index)?, self.whole_power(base, &whole)?);
        self.multiply(&root, &rest)
    }

    fn whole_power(&mut self, base: &Fraction, exponent: &IBig) -> Result<Fraction> {
        let Ok(size) = usize::try_from(exponent.unsigned_abs()) else {
            return Err(Error::invalid("the exponent is over the limit"));
        };
        if exponent.sign() == Sign::Positive {
            return self.power(base, size);
        }
        let inverse = self.invert(base)?;
        self.power(&inverse, size)
    }

    /// The real root of a number a/b with b > 0 is that of a·bⁱⁿᵈᵉˣ⁻¹, over b.
    fn root(&mut self, radicand: Fraction, index: usize) -> Result<Fraction> {
        let Fraction { mut above, below } = self.cancel(radicand)?;
        let mut below = self.expand(&below)?;
        if self.sign(&below)? == Ordering::Less {
            negate(&mut above);
            negate(&mut below);
        }
        let sign = self.sign(&above)?;
        match sign {
            Ordering::Equal => return Ok(Fraction::default()),
            Ordering::Less if index.is_multiple_of(2) => {
                return Err(Error::invalid("an even root of a negative number is not real"));
            }
            Ordering::Less => negate(&mut above),
            Ordering::Greater => {}
        }
        let below = Fraction::from(below);
        let power = self.power(&below, index - 1)?;
        let radicand = self.product(&above, &power.above)?;
        let mut root = self.positive_root(radicand, index)?;
        if sign == Ordering::Less {
            negate(&mut root);
        }
        let inverse = self.invert(&below)?;
        self.multiply(&root.into(), &inverse)
    }

    fn positive_root(&mut self, radicand: Terms, index: usize) -> Result<Terms> {
        let key = (to_poly(radicand.clone()), index);
        if let Some(known) = self.known_roots.get(&key) {
            return self.meter.multiply(known, &constant(RBig::ONE));
        }
        self.meter.keep_in::<Poly>(&radicand)?;
        let root = match as_constant(&radicand) {
            Some(number) => self.simple_root(number, index)?,
            None => variable(self.new_constant(radicand, index)?),
        };
        self.known_roots.insert(key, root.clone());
        Ok(root)
    }

    /// The root of a positive rational. Its least power that earlier roots give defines it.
    fn simple_root(&mut self, number: RBig, index: usize) -> Result<Terms> {
        let (order, products) = self.products(&number, index)?;
        let mut definition = (constant(number.clone()), index);
        'search: for least in (1..index).filter(|&least| index.is_multiple_of(least)) {
            // Each side is compared by its power to `order`, which is rational.
            let common = if products.len() == 1 { index / least } else { order };
            let power = number.pow((common * least / index) as _);
            for (m, product) in &products {
                if let Some(factor) = self.rational_root(&(&power / product), common)? {
                    definition = (smallvec![(m.clone(), factor)], least);
                    break 'search;
                }
            }
        }
        let (radicand, least) = definition;
        if least == 1 {
            return Ok(radicand);
        }
        let new = self.new_constant(radicand, least)?;
        self.simple_roots.push((new, number, index));
        Ok(variable(new))
    }

    /// A common multiple of the indices, and products of earlier roots, each with its power to that multiple.
    fn products(&self, number: &RBig, index: usize) -> Result<(usize, Vec<(Monomial, RBig)>)> {
        let (mut order, mut count, mut bits, mut chosen) = (index, 1, height(number), Vec::new());
        for (i, radicand, own) in &self.simple_roots {
            let degree = self.constants.radicals[i - self.constants.first].index;
            let multiple = order / order.gcd(*own) * own;
            if count * degree <= MAX_PRODUCTS && multiple * (bits + height(radicand)) <= MAX_PRODUCT_BITS {
                (order, count, bits) = (multiple, count * degree, bits + height(radicand));
                chosen.push((*i, radicand, own, degree));
            }
        }
        self.meter.spend(cost::lookups(self.simple_roots.len()) + cost::terms(count))?;
        let mut products = vec![(Monomial::one(), RBig::ONE)];
        for (i, radicand, own, degree) in chosen {
            let (step, earlier) = (radicand.pow((order / own) as _), products.len());
            for k in 0..earlier * (degree - 1) {
                products.push((&products[k].0 * &Monomial::variable(i), &products[k].1 * &step));
            }
        }
        Ok((order, products))
    }

    fn rational_root(&self, number: &RBig, index: usize) -> Result<Option<RBig>> {
        self.meter.spend(cost::integers(4, height(number), height(number)) + cost::terms(2))?;
        let parts = [number.numerator().unsigned_abs(), number.denominator().clone()];
        let [above, below] = parts.map(|n| Some(n.nth_root(index)).filter(|root| root.pow(index) == n));
        Ok(above.zip(below).map(|(above, below)| RBig::from_parts(above.into(), below)))
    }

    fn new_constant(&mut self, radicand: Terms, index: usize) -> Result<usize> {
        let new = self.constants.variables().end;
        if self.constants.radicals.len() == MAX_ROOTS {
            return Err(over_limit("the number of irrational roots", MAX_ROOTS));
        }
        if new == MAX_VARIABLES {
            return Err(over_limit("the number of variables and roots", MAX_VARIABLES));
        }
        self.constants.radicals.push(NthRoot { index, radicand: to_poly(radicand) });
        Ok(new)
    }
}
