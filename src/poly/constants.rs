//! Real roots of numbers, nested ones too, with their exact signs.
//!
//! Zero is told from a small number by a separation bound, after Burnikel, Fleischer, Mehlhorn and Schirra,
//! "A strong and easily computable separation bound for arithmetic expressions involving radicals" (2000).

use std::cmp::Ordering;
use std::ops::Range;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Monomial, Poly};
use crate::numeric::exact::{Ring, common_denominator};
use crate::numeric::{Ball, Balls};
use crate::run::{Control, Result, cost};

/// The precision of the first try, which shows nearly every sign.
const FIRST_BITS: usize = 64;

/// The products that Newton's method takes for the root of an integer, about.
const ROOT_PRODUCTS: usize = 20;

/// The positive number t with tⁱⁿᵈᵉˣ = radicand. The radicand is a positive polynomial in earlier roots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NthRoot {
    pub index: usize,
    pub radicand: Poly,
}

/// Roots, which stand in polynomials as the variables from number `first` on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Constants {
    pub first: usize,
    pub radicals: Vec<NthRoot>,
}

/// A number times some integer below 2^`denominator` is an algebraic integer, and no conjugate of the number
/// passes 2^`conjugates` in size.
#[derive(Clone, Copy, Default)]
struct Size {
    denominator: usize,
    conjugates: usize,
}

impl Constants {
    /// The variables that stand for roots.
    pub fn variables(&self) -> Range<usize> {
        self.first..self.first + self.radicals.len()
    }

    /// For each root, whether these monomials have it or a root that is built on it.
    pub fn needed<'a>(&self, monomials: impl IntoIterator<Item = &'a Monomial>) -> Vec<bool> {
        let mut needed = vec![false; self.radicals.len()];
        let mark = |needed: &mut [bool], m: &Monomial| {
            let roots = m.powers().filter(|(i, _)| self.variables().contains(i));
            roots.for_each(|(i, _)| needed[i - self.first] = true);
        };
        monomials.into_iter().for_each(|m| mark(&mut needed, m));
        for (k, radical) in self.radicals.iter().enumerate().rev() {
            if needed[k] {
                radical.radicand.monomials().for_each(|m| mark(&mut needed, m));
            }
        }
        needed
    }

    /// How a polynomial in the roots alone compares with zero.
    pub fn sign(&self, number: &Poly, control: &Control) -> Result<Ordering> {
        let Some((_, lead)) = number.lead() else { return Ok(Ordering::Equal) };
        if number.coefficients().all(|c| c.sign() == lead.sign()) {
            return Ok(lead.cmp(&RBig::ZERO));
        }
        let needed = self.needed(number.monomials());
        let (separation, mut bits) = (self.separation(number, &needed), FIRST_BITS);
        loop {
            let balls = Balls { bits };
            let value = evaluate(number, &self.point(&needed, &balls, control)?, &balls, control)?;
            let size = (&value.centre).unsigned_abs() + &value.radius;
            match value.sign() {
                Some(Sign::Positive) => return Ok(Ordering::Greater),
                Some(Sign::Negative) => return Ok(Ordering::Less),
                None if size.bit_len().saturating_add(separation) < bits => return Ok(Ordering::Equal),
                None => bits *= 2,
            }
        }
    }

    /// Each root, to at least this many significant bits.
    pub fn values(&self, accuracy: usize, control: &Control) -> Result<Vec<RBig>> {
        let (needed, mut bits) = (vec![true; self.radicals.len()], accuracy + FIRST_BITS);
        loop {
            let balls = Balls { bits };
            let roots = self.point(&needed, &balls, control)?.split_off(self.first);
            if roots.iter().all(|root| root.accuracy() >= accuracy) {
                return Ok(roots.iter().map(|root| balls.centre(root)).collect());
            }
            bits *= 2;
        }
    }

    /// A ball for each variable, which is zero unless that is a needed root.
    fn point(&self, needed: &[bool], balls: &Balls, control: &Control) -> Result<Vec<Ball>> {
        let mut point = vec![balls.zero(); self.variables().end];
        for (k, NthRoot { index, radicand }) in self.radicals.iter().enumerate().filter(|&(k, _)| needed[k]) {
            let Ball { centre, radius } = evaluate(radicand, &point, balls, control)?;
            let bits = (index - 1) * balls.bits + centre.bit_len();
            control.spend(cost::integers(2 * ROOT_PRODUCTS, bits, bits))?;
            let root = |end: IBig| {
                (UBig::try_from(end).unwrap_or_default() << ((index - 1) * balls.bits)).nth_root(*index)
            };
            let (low, high) = (root(&centre - &radius), root(centre + radius) + 1u8);
            point[self.first + k] = Ball { radius: high - &low, centre: low.into() };
        }
        Ok(point)
    }

    /// The number is zero or at least 2 to the minus this: a nonzero algebraic integer has norm 1 or more.
    fn separation(&self, number: &Poly, needed: &[bool]) -> usize {
        let (mut sizes, mut degree) = (Vec::new(), 1usize);
        for (radical, &needed) in self.radicals.iter().zip(needed) {
            let size = self.size(&radical.radicand, &sizes);
            sizes.push(Size { conjugates: size.conjugates.div_ceil(radical.index), ..size });
            if needed {
                degree = degree.saturating_mul(radical.index);
            }
        }
        let size = self.size(number, &sizes);
        degree.saturating_mul(size.denominator.saturating_add(size.conjugates))
    }

    fn size(&self, number: &Poly, roots: &[Size]) -> Size {
        let weigh = |m: &Monomial, start: usize, bits: fn(Size) -> usize| {
            let each = m.powers().map(|(i, e)| bits(roots[i - self.first]).saturating_mul(e as usize));
            each.fold(start, usize::saturating_add)
        };
        let multiple = number.monomials().fold(Monomial::one(), |multiple, m| multiple.lcm(m));
        let rational = common_denominator(number.coefficients()).bit_len();
        let term = |(m, c): &(Monomial, RBig)| weigh(m, c.numerator().bit_len(), |size| size.conjugates);
        let largest = number.terms().iter().map(term).max().unwrap_or(0);
        Size {
            denominator: weigh(&multiple, rational, |size| size.denominator),
            conjugates: largest.saturating_add(number.len().bit_len()),
        }
    }
}

fn evaluate(number: &Poly, point: &[Ball], balls: &Balls, control: &Control) -> Result<Ball> {
    let bits = balls.bits + number.height() + point.iter().map(|x| x.centre.bit_len()).max().unwrap_or(0);
    let products = number.monomials().map(|m| 1 + m.degree()).sum();
    control.spend(cost::terms(point.len()) + cost::integers(products, bits, bits))?;
    Ok(number.evaluate_in(point, |c| balls.of_rational(c), balls))
}
