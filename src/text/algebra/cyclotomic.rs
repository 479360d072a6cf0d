//! The cosine and the sine of any rational part of a turn, exactly.
//!
//! With y = 2·cos(2π/n), each 2·cos(2πk/n) is the polynomial Vₖ(y), where Vₖ₊₁ = y·Vₖ − Vₖ₋₁. The number y is a hidden
//! variable: the largest root of its minimal polynomial, which the cyclotomic polynomial Φₙ gives.

use std::f64::consts::PI;

use dashu_base::{Gcd, RemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fraction::Expander;
use super::meter::{Terms, over_limit};
use super::piecewise::HiddenKind;
use crate::numeric::exact::{Rationals, Ring};
use crate::poly::algebra::{Extension, Univariates, sparse};
use crate::poly::{Poly, Signs};
use crate::run::{Result, cost};

/// The finest division of a turn: half a degree. Its cosine has degree 96.
const MAX_PARTS: usize = 720;

impl Expander<'_> {
    /// The cosine and the sine of a multiple of π.
    pub(super) fn on_the_circle(&mut self, multiple: &RBig) -> Result<[Terms; 2]> {
        let turn = multiple / RBig::from(2);
        // With a multiple of four parts, a sine is a cosine too.
        let order = usize::try_from(turn.denominator()).ok().filter(|&order| order <= MAX_PARTS);
        let least = order.map(|order| order * 4 / order.gcd(4usize)).filter(|&parts| parts <= MAX_PARTS);
        let least = least.ok_or_else(|| over_limit("the division of a turn", MAX_PARTS))?;
        let known = |&parts: &usize| self.known_hidden.contains_key(&(HiddenKind::Cosine(parts), Vec::new()));
        let parts = (least..=MAX_PARTS).step_by(least).find(known).unwrap_or(least);
        self.meter.spend(cost::terms(parts * parts / 4))?;
        let minimal = minimal(parts);
        let y = self.hidden(HiddenKind::Cosine(parts), &[], |algebra| {
            let (formula, square) = (&mut algebra.formula, parts * parts);
            let y = formula.next_hidden();
            // The next root is at most 2·cos(4π/n). Both are farther than 1/n² from 2·cos(3π/n).
            let between = (2.0 * (3.0 * PI / parts as f64).cos() * square as f64).round() as i64;
            let above = &Poly::variable(y) - &Poly::constant(RBig::from_parts(between.into(), square.into()));
            let pins = [
                formula.sign(sparse(&minimal, y, &Rationals), Signs::ZERO),
                formula.sign(above, Signs::POSITIVE),
            ];
            let definition = formula.all(pins);
            formula.definitions.push(definition);
            Ok(y)
        })?;
        let field = Extension::new(&Rationals, minimal);
        let values = multiples(parts / 2, field.polynomials.t(), &field);
        let steps = (turn * RBig::from(parts)).floor();
        Ok([IBig::ZERO, IBig::from(parts / 4)].map(|shift| {
            let k = usize::try_from((&steps - shift).rem_euclid(IBig::from(parts))).unwrap_or_default();
            let half = RBig::ONE / RBig::from(2);
            sparse(&values[k.min(parts - k)], y, &Rationals).scale(&half).into_terms().into()
        }))
    }
}

/// V₀(y) to Vₗₐₛₜ(y).
fn multiples<R: Ring>(last: usize, y: R::Element, ring: &R) -> Vec<R::Element> {
    let mut values = vec![ring.integer(2), y];
    for k in 1..last {
        values.push(ring.sub(&ring.mul(&values[1], &values[k]), &values[k - 1]));
    }
    values
}

/// The minimal polynomial of 2·cos(2π/n): Φₙ(z)/zᵈ in y = z + 1/z, where 2d is the degree of Φₙ.
fn minimal(parts: usize) -> Vec<RBig> {
    let polynomials = Univariates(&Rationals);
    let degree = (1..parts).filter(|&k| k.gcd(parts) == 1).count() / 2;
    // Φₙ is the product of (1 − z^(n/m))^μ(m) over the square-free divisors m of n. Its first half is enough.
    let (mut series, mut divisors) = (vec![0i64; degree + 1], vec![(parts, true)]);
    series[0] = 1;
    for prime in (2..=parts).filter(|&p| parts.is_multiple_of(p) && (2..p).all(|q| !p.is_multiple_of(q))) {
        divisors.extend(divisors.clone().into_iter().map(|(step, multiplies)| (step / prime, !multiplies)));
    }
    for (step, multiplies) in divisors {
        match multiplies {
            true => (step..=degree).rev().for_each(|i| series[i] -= series[i - step]),
            false => (step..=degree).for_each(|i| series[i] += series[i - step]),
        }
    }
    let values = multiples(degree, polynomials.t(), &polynomials);
    let term = |j: usize| polynomials.scale(&values[j], &RBig::from(series[degree - j]));
    (1..=degree).fold(polynomials.integer(series[degree]), |sum, j| polynomials.add(&sum, &term(j)))
}
