//! Polynomials over ℚ and ℤ: operators, contents, and images modulo a prime or in floating point.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Monomial, Poly};
use crate::numeric::Real;
use crate::numeric::exact::{PrimeField, Rationals, common_denominator, content, height};
use crate::run::{Control, Result};

impl Poly {
    pub fn sum(terms: impl IntoIterator<Item = (Monomial, RBig)>) -> Self {
        Self::sum_in(terms, &Rationals)
    }

    pub fn constant(c: RBig) -> Self {
        Self::sum([(Monomial::one(), c)])
    }

    pub fn one() -> Self {
        Self::constant(RBig::ONE)
    }

    pub fn monomial(m: Monomial) -> Self {
        Self { terms: vec![(m, RBig::ONE)] }
    }

    pub fn variable(variable: usize) -> Self {
        Self::monomial(Monomial::variable(variable))
    }

    pub fn scale(&self, factor: &RBig) -> Self {
        self.scale_in(factor, &Rationals)
    }

    pub fn monic(&self) -> Self {
        if self.lead().is_some_and(|(_, c)| c.is_one()) { self.clone() } else { self.monic_in(&Rationals) }
    }

    pub fn try_mul(&self, other: &Self, control: &Control) -> Result<Self> {
        self.try_mul_in(other, &Rationals, control)
    }

    /// A monomial is squared. Any other polynomial is multiplied up one factor at a time, which takes fewer terms.
    pub fn try_pow(&self, exponent: u32, control: &Control) -> Result<Self> {
        match exponent {
            0 => Ok(Self::one()),
            _ if self.len() > 1 || exponent == 1 => {
                (1..exponent).try_fold(self.clone(), |power, _| power.try_mul(self, control))
            }
            _ => {
                let half = self.try_pow(exponent / 2, control)?;
                half.try_mul(&half, control)?.try_mul(&self.try_pow(exponent % 2, control)?, control)
            }
        }
    }

    pub fn derivative(&self, variable: usize) -> Self {
        self.derivative_in(variable, &Rationals)
    }

    pub fn evaluate(&self, point: &[RBig]) -> RBig {
        self.evaluate_in(point, RBig::clone, &Rationals)
    }

    /// [`Poly::evaluate`], as work that can be refused.
    pub fn try_evaluate(&self, point: &[RBig], control: &Control) -> Result<RBig> {
        self.announce_value(|i| height(&point[i]), true, control)?;
        Ok(self.evaluate(point))
    }

    pub fn compose(&self, images: &[Self], control: &Control) -> Result<Self> {
        self.compose_in(images, &Rationals, control)
    }

    /// The bits of the largest numerator or denominator.
    pub fn height(&self) -> usize {
        self.coefficients().map(height).max().unwrap_or(0)
    }

    /// The positive multiple with coprime integer coefficients.
    pub fn primitive(&self) -> Poly<IBig> {
        let denominator = common_denominator(self.coefficients());
        let cleared =
            self.terms.iter().map(|(m, c)| (m.clone(), c.numerator() * (&denominator / c.denominator())));
        Poly { terms: cleared.collect() }.without_content()
    }

    /// The image modulo a prime; `None` if it divides a denominator.
    pub fn modulo<F: PrimeField>(&self, field: &F) -> Option<Poly<F::Element>> {
        // One inversion serves all terms: each numerator takes the denominators before it, then those after.
        let (mut terms, mut denominators, mut product) =
            (Vec::with_capacity(self.len()), Vec::new(), field.one());
        for (m, c) in &self.terms {
            terms.push((m.clone(), field.mul(&field.of_integer(c.numerator()), &product)));
            denominators.push(field.of_natural(c.denominator()));
            product = field.mul(&product, &denominators[denominators.len() - 1]);
        }
        let mut inverse = field.inverse(&product);
        for ((_, c), denominator) in terms.iter_mut().zip(&denominators).rev() {
            (*c, inverse) = (field.mul(c, &inverse), field.mul(&inverse, denominator));
        }
        terms.retain(|(_, c)| !field.is_zero(c));
        (!field.is_zero(&product)).then_some(Poly { terms })
    }

    /// The terms in floating point.
    pub fn approximate<T: Real>(&self, bits: usize) -> Poly<T> {
        Poly { terms: self.terms.iter().map(|(m, c)| (m.clone(), T::from_rational(c, bits))).collect() }
    }
}

impl Poly<IBig> {
    pub fn without_content(mut self) -> Self {
        let content = content(self.coefficients());
        if !content.is_one() {
            self.terms.iter_mut().for_each(|(_, c)| *c /= &content);
        }
        self
    }

    pub fn to_monic(&self) -> Poly {
        let Some((_, lead)) = self.lead() else { return Poly::zero() };
        self.map_in(|c| RBig::from_parts_signed(c.clone(), lead.clone()), &Rationals)
    }

    pub fn to_rational(&self) -> Poly {
        self.map_in(|c| c.clone().into(), &Rationals)
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        self.add_in(other, &Rationals)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        self.sub_in(other, &Rationals)
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        self.mul_in(other, &Rationals)
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.scale(&RBig::NEG_ONE)
    }
}
