//! Rational functions as products of powers of irreducible polynomials, and how they are printed.

use dashu_base::{Abs, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::poly::algebra::{divide_out, factors};
use crate::poly::{Condition, Poly, Variables};
use crate::run::{Control, Result};

/// Squares of numbers up to this are taken out of a square root.
const SMALL_SQUARES: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Factored {
    pub constant: RBig,
    /// Distinct polynomials in the normal form of a condition, with exponents that are not zero.
    pub powers: Vec<(Poly, isize)>,
}

impl Factored {
    pub fn new(p: &Poly, control: &Control) -> Result<Self> {
        let mut result =
            Self { constant: p.lead().map_or(RBig::ZERO, |(_, c)| c.clone()), powers: Vec::new() };
        for factor in if p.degree() == 0 { Vec::new() } else { factors(p, control)? } {
            let power = divide_out(p.clone(), &factor, control)?.1;
            let normal = Condition::normal(&factor);
            result.constant /= normal.terms()[0].1.pow(power as _);
            result.powers.push((normal, power as isize));
        }
        Ok(result)
    }

    /// The product with a power of another, which is not zero.
    pub fn times(mut self, other: &Self, exponent: isize) -> Self {
        if self.constant.is_zero() {
            return self;
        }
        let power = other.constant.pow(exponent.unsigned_abs() as _);
        self.constant = if exponent < 0 { self.constant / power } else { self.constant * power };
        for (factor, own) in &other.powers {
            match self.powers.iter_mut().find(|(known, _)| known == factor) {
                Some((_, power)) => *power += own * exponent,
                None => self.powers.push((factor.clone(), own * exponent)),
            }
        }
        self.powers.retain(|(_, power)| *power != 0);
        self.powers.sort_by_key(|(p, _)| (p.len(), p.degree(), std::cmp::Reverse(p.initial())));
        self
    }

    /// The numerator and the denominator, multiplied out.
    pub fn expanded(&self, control: &Control) -> Result<[Poly; 2]> {
        let mut sides =
            [self.constant.numerator().clone().into(), self.constant.denominator().clone().into()]
                .map(Poly::constant);
        for (factor, power) in &self.powers {
            let side = &mut sides[usize::from(*power < 0)];
            for _ in 0..power.unsigned_abs() {
                *side = side.try_mul(factor, control)?;
            }
        }
        Ok(sides)
    }

    /// For a polynomial, s and r with s²·r equal to it, where r has integer coefficients and no repeated factor.
    pub fn without_squares(&self) -> [Self; 2] {
        let part = |constant: RBig, exponent: fn(isize) -> isize| {
            let powers = self.powers.iter().map(|(p, power)| (p.clone(), exponent(*power)));
            Self { constant, powers: powers.filter(|(_, power)| *power != 0).collect() }
        };
        let (mut outside, mut inside) = (IBig::ONE, self.constant.numerator() * self.constant.denominator());
        for k in 2..=SMALL_SQUARES {
            while !inside.is_zero() && (&inside % IBig::from(k * k)).is_zero() {
                (outside, inside) = (outside * k, inside / (k * k));
            }
        }
        [
            part(RBig::from_parts(outside, self.constant.denominator().clone()), |e| e / 2),
            part(inside.into(), |e| e % 2),
        ]
    }

    pub fn size(&self) -> usize {
        self.powers.iter().map(|(p, _)| p.len()).sum()
    }

    /// The sign and the rest, as in `2*a*(b - c)^2/(3*d)`, with one more factor in the numerator if that is given.
    ///
    /// A minus sign goes into a difference where it can, since `c*r - a*d` reads better than `-(a*d - c*r)`.
    pub fn signed_text(&self, names: &Variables, more: Option<String>) -> (Sign, String) {
        let (style, mut sign) = (names.style(), self.constant.sign());
        let number = |n: UBig| Vec::from_iter((!n.is_one()).then(|| n.to_string()));
        let (numerator, denominator) = self.constant.clone().abs().into_parts();
        let mut sides = [number(numerator.into_parts().1), number(denominator)];
        let is_alone =
            sides.iter().all(Vec::is_empty) && more.is_none() && matches!(self.powers[..], [(_, 1)]);
        for (factor, power) in &self.powers {
            let is_difference = factor.coefficients().any(|c| c.sign() == Sign::Negative);
            let turns = sign == Sign::Negative && power % 2 != 0 && is_difference;
            let mut terms: Vec<_> = factor.terms().iter().map(|(m, c)| style.term(c, m.powers())).collect();
            if turns {
                sign = Sign::Positive;
                terms.iter_mut().for_each(|(own, _)| *own = -*own);
                terms.sort_by_key(|(own, _)| *own == Sign::Negative);
            }
            let text = crate::text::join_terms(terms);
            let text = if factor.len() > 1 && !(is_alone && sign == Sign::Positive) {
                format!("({text})")
            } else {
                text
            };
            sides[usize::from(*power < 0)].push(if power.abs() == 1 {
                text
            } else {
                format!("{text}^{}", power.abs())
            });
        }
        let [mut above, below] = sides;
        above.extend(more);
        let above = if above.is_empty() { "1".into() } else { above.join("*") };
        let text = match &below[..] {
            [] => above,
            [only] => format!("{above}/{only}"),
            _ => format!("{above}/({})", below.join("*")),
        };
        (sign, text)
    }

    pub fn text(&self, names: &Variables) -> String {
        crate::text::join_terms([self.signed_text(names, None)])
    }
}
