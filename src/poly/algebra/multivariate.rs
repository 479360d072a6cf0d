//! Irreducible factors over ℚ in any number of variables.
//!
//! A polynomial without content in one variable is irreducible if its image in that variable is. Otherwise a factor
//! of the image is followed along lines to other points, after Kaltofen and Trager, "Computing with polynomials given
//! by black boxes for their evaluations" (1990), and interpolated. Exact division checks each factor.

use dashu_int::IBig;
use dashu_ratio::RBig;
use rand::RngExt;

use super::division::{divide_out, restriction_cost, trial_quotient};
use super::factor::{distinct_factors, exact_quotient};
use super::lifting::lift_polynomials;
use super::{Extension, Univariates, dense, sparse, zippel};
use crate::numeric::exact::{Field, Integers, Modular, Ring};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// The bits of the coordinates at each attempt. An image splits further than its polynomial at a share of the
/// points that falls like the square root of their range.
const POINT_BITS: [u32; 12] = [5, 7, 9, 12, 16, 20, 24, 30, 36, 44, 52, 60];

/// The distinct monic irreducible factors, by increasing degree. A constant has none.
pub(crate) fn factors(f: &Poly, control: &Control) -> Result<Vec<Poly>> {
    let support = Poly::support(std::slice::from_ref(f));
    control.spend(cost::terms(2 * f.len()))?;
    let compact = f.rename(|i| support.partition_point(|&j| j < i));
    let content = compact.monomial_content();
    let mut found: Vec<Poly> = content.powers().map(|(i, _)| Poly::variable(i)).collect();
    let mut pending = vec![compact.without(&content).monic()];
    while let Some(mut p) = pending.pop() {
        for known in &found {
            p = divide_out(p, known, control)?.0;
        }
        match p.degree() {
            0 => {}
            1 => found.push(p),
            _ => split(p, &mut found, &mut pending, control)?,
        }
    }
    found.sort_by_key(|p| (p.degree(), p.len()));
    Ok(found.iter().map(|p| p.rename(|i| support[i])).collect())
}

/// Puts the parts of a monic p without monomial factor among the irreducible or the pending ones.
fn split(p: Poly, irreducible: &mut Vec<Poly>, pending: &mut Vec<Poly>, control: &Control) -> Result<()> {
    control.spend(cost::terms(2 * p.len()))?;
    let degrees = degrees(&p);
    let present: Vec<usize> = (0..degrees.len()).filter(|&i| degrees[i] > 0).collect();
    let x = present.iter().copied().min_by_key(|&i| degrees[i]).unwrap_or(0);
    if present.len() == 1 {
        let factors = distinct_factors(&dense(&p.primitive(), &Integers), control)?;
        irreducible.extend(factors.iter().map(|g| sparse(g, x, &Integers).to_monic()));
        return Ok(());
    }
    let (p, content) = without_content(p, x, control)?;
    if !content.is_empty() {
        irreducible.extend(content);
        pending.push(p);
    } else if degrees[x] == 1 {
        irreducible.push(p);
    } else if let Some(parts) = two_parts(&p, x, control)? {
        pending.extend(parts);
    } else {
        irreducible.push(p);
    }
    Ok(())
}

/// The degree in each variable.
fn degrees(p: &Poly) -> Vec<usize> {
    let mut degrees = vec![0; p.width()];
    for (i, exponent) in p.monomials().flat_map(Monomial::powers) {
        degrees[i] = degrees[i].max(exponent as usize);
    }
    degrees
}

/// p without its irreducible factors that lack x, and those. They divide its shortest coefficient.
fn without_content(mut p: Poly, x: usize, control: &Control) -> Result<(Poly, Vec<Poly>)> {
    let shortest = p.by_powers_of(x).into_iter().filter(|c| !c.is_zero()).min_by_key(Poly::len);
    let mut content = Vec::new();
    for candidate in factors(&shortest.unwrap_or_default(), control)? {
        let (rest, power) = divide_out(p, &candidate, control)?;
        p = rest;
        if power > 0 {
            content.push(candidate);
        }
    }
    Ok((p, content))
}

/// A cofactor and a proper factor of a p without content in x. `None` if p is irreducible.
fn two_parts(p: &Poly, x: usize, control: &Control) -> Result<Option<[Poly; 2]>> {
    let (coefficients, mut generator) = (p.primitive().by_powers_of(x), control.generator());
    for bits in POINT_BITS {
        let point: Vec<IBig> =
            (0..p.width()).map(|_| generator.random_range(2..1i64 << bits).into()).collect();
        control.spend(cost::integers(
            p.len() * p.degree(),
            bits as usize * p.degree() + p.height(),
            bits as usize,
        ))?;
        let image: Vec<IBig> =
            coefficients.iter().map(|c| c.evaluate_in(&point, IBig::clone, &Integers)).collect();
        if image.last().is_none_or(IBig::is_zero) {
            continue;
        }
        let mut parts = distinct_factors(&image, control)?;
        parts.sort_by_key(Vec::len);
        if parts[0].len() == image.len() {
            return Ok(None);
        }
        for part in &parts {
            // A factor of multiplicity k is a simple one of the derivative of order k − 1.
            let (mut simple, mut rest) = (p.clone(), exact_quotient(&image, part));
            while let Some(next) = rest.and_then(|rest| exact_quotient(&rest, part)) {
                (simple, rest) = (simple.derivative(x), Some(next));
            }
            let Some(scaled) = follow(&simple, x, &point, part, control)? else { continue };
            let factor = without_content(scaled.monic(), x, control)?.0;
            if let Some(cofactor) = trial_quotient(p, &factor, control)?.filter(|_| factor.degree() > 0) {
                return Ok(Some([cofactor, factor]));
            }
        }
    }
    Err(Error::inconclusive("no point showed the factors of a polynomial"))
}

/// The factor of p that has this image at the point, scaled to the leading coefficient of p in x.
/// `None` if it is seen that there is none.
fn follow(p: &Poly, x: usize, point: &[IBig], image: &[IBig], control: &Control) -> Result<Option<Poly>> {
    let (coefficients, mut bounds) = (p.by_powers_of(x), degrees(p));
    bounds[x] = 0;
    let mut generator = control.generator();
    let field = Modular::random(&mut generator);
    let Some(lines) = Lines::new(&coefficients, point, image, &field) else { return Ok(None) };
    let somewhere: Vec<u64> = bounds.iter().map(|_| field.element(&mut generator)).collect();
    if !lines.factor_at(&somewhere, control)?.1 {
        return Ok(None);
    }
    let lifted = lift_polynomials(control, |field| {
        let Some(lines) = Lines::new(&coefficients, point, image, field) else { return Ok(None) };
        let mut generator = control.generator();
        let random = std::iter::repeat_with(|| field.element(&mut generator));
        zippel::interpolate(&bounds, field, random, control, |point| Ok(lines.factor_at(point, control)?.0))
            .map(Some)
    })?;
    let terms =
        lifted.iter().zip(0..).flat_map(|(c, power)| c.shift(&Monomial::power(x, power)).into_terms());
    Ok(Some(Poly::from_distinct(terms.collect::<Vec<(Monomial, RBig)>>())).filter(|factor| !factor.is_zero()))
}

/// A polynomial modulo a prime, with a simple factor of its image at the point where all lines start.
struct Lines<'a> {
    coefficients: Vec<Poly<u64>>,
    start: Vec<u64>,
    /// The residues modulo the monic factor.
    ring: Extension<'a, Modular>,
    cofactor: Vec<u64>,
    /// The inverse of the cofactor in that ring.
    inverse: Vec<u64>,
}

impl<'a> Lines<'a> {
    /// `None` if the prime does not keep the factor apart.
    fn new(coefficients: &[Poly], point: &[IBig], factor: &[IBig], field: &'a Modular) -> Option<Self> {
        let reduce = |list: &[IBig]| list.iter().map(|c| field.of_integer(c)).collect::<Vec<u64>>();
        let coefficients: Vec<Poly<u64>> =
            coefficients.iter().map(|c| c.modulo(field)).collect::<Option<_>>()?;
        let (start, factor, polynomials) = (reduce(point), reduce(factor), Univariates(field));
        let image: Vec<u64> = coefficients.iter().map(|c| c.evaluate_in(&start, |&c| c, field)).collect();
        if image.last() == Some(&0) || factor.last() == Some(&0) {
            return None;
        }
        let ring = Extension::new(field, polynomials.monic(&factor));
        let cofactor = polynomials.divide(image, &ring.modulus).0;
        let inverse = ring.inverse(&ring.reduce(cofactor.clone()));
        (ring.mul(&inverse, &cofactor) == ring.one()).then_some(Self {
            coefficients,
            start,
            ring,
            cofactor,
            inverse,
        })
    }

    /// The coefficients of the scaled factor at a point, by Hensel's lifting along the line to it, and whether its
    /// series ends where that of a polynomial would.
    fn factor_at(&self, end: &[u64], control: &Control) -> Result<(Vec<u64>, bool)> {
        let (polynomials, field) = (&self.ring.polynomials, self.ring.polynomials.0);
        let degree = self.coefficients.iter().map(Poly::degree).max().unwrap_or(0);
        let terms = self.coefficients.iter().map(Poly::len).sum();
        let products = (degree + 3) * (degree + 3) / 2;
        control.spend(
            restriction_cost(terms, degree)
                + cost::operations(products, polynomials.cost(&self.ring.modulus, &self.cofactor)),
        )?;
        let line: Vec<Vec<u64>> =
            self.start.iter().zip(end).map(|(a, b)| vec![*a, field.sub(b, a)]).collect();
        let restricted: Vec<Vec<u64>> =
            self.coefficients.iter().map(|c| c.evaluate_in(&line, |&c| vec![c], polynomials)).collect();
        let at = |list: &Vec<u64>, k: usize| list.get(k).copied().unwrap_or(0);

        // The polynomial is (Σ gₖtᵏ)·(Σ hₖtᵏ), and the first is monic in x.
        let (mut g, mut h) = (vec![self.ring.modulus.clone()], vec![self.cofactor.clone()]);
        for k in 1..=degree + 1 {
            let wanted = polynomials.trim(restricted.iter().map(|list| at(list, k)).collect());
            let error = polynomials.sub(&wanted, &polynomials.dot(g[1..].iter().zip(h[1..].iter().rev())));
            g.push(self.ring.mul(&error, &self.inverse));
            h.push(polynomials.divide(polynomials.sub(&error, &polynomials.mul(&g[k], &h[0])), &g[0]).0);
        }
        let lead = &restricted[restricted.len() - 1];
        let (mut value, mut beyond, mut lead_sum) = (vec![0; g[0].len()], vec![0; g[0].len()], 0);
        for (j, part) in g.iter().rev().enumerate() {
            field.add_multiple(&mut value, part, &lead_sum);
            field.add_multiple(&mut beyond, part, &at(lead, j));
            lead_sum = field.add(&lead_sum, &at(lead, j));
        }
        Ok((value, beyond.iter().all(|&c| c == 0)))
    }
}
