//! Rational functions of the parameters, from their values modulo primes.
//!
//! On a line they are found by Cauchy's interpolation. That gives the values of their denominator, after Kaltofen and
//! Trager (1990). Once its factors are known, what is left is polynomials, which Zippel's interpolation finds.

use super::sheets::SheetFunctions;
use crate::ideal::{Learned, Tracer};
use crate::numeric::exact::{Batch, Field, Residues, Ring};
use crate::poly::algebra::{Univariates, factors, zippel};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// With more terms than this, two monomials too often take one value modulo a prime of 31 bits.
const DISTINCT_TERMS: usize = 6000;

/// A rational function, as a polynomial times powers of known ones.
pub(super) struct Remainder {
    pub polynomial: Poly,
    pub powers: Vec<isize>,
}

/// A numerator and a denominator in one variable.
type Restriction = (Vec<Residues>, Vec<Residues>);

impl SheetFunctions<'_> {
    /// Whether each function is zero.
    pub fn vanish(&self, control: &Control) -> Result<Vec<bool>> {
        let learned = Learned::new(control, |tracer| {
            let point: Vec<Residues> = self.random(tracer.batch).take(self.sheets.roles.parameters).collect();
            Ok(self.modulo(tracer.batch, control)?(&point)?
                .iter()
                .map(|value| tracer.batch.is_zero(value))
                .collect())
        });
        Ok(learned?.value)
    }

    /// The irreducible factors of the denominators.
    pub fn poles(&self, control: &Control) -> Result<Vec<Poly>> {
        let size = self.sheets.roles.parameters;
        let product = lift(control, |tracer, first| {
            let (batch, ring, mut random) =
                (tracer.batch, Univariates(tracer.batch), self.random(tracer.batch));
            let values = self.modulo(batch, control)?;
            let mut draw = |count: usize| -> Vec<Residues> { random.by_ref().take(count).collect() };
            let (start, somewhere) = (draw(size), draw(size));
            let weights = draw(values(&start)?.len());
            let sum = |point: &[Residues]| Ok(vec![batch.dot(values(point)?.iter().zip(&weights))]);
            let (mut nodes, mut seed) = (2, self.random(batch).skip(2 * size + weights.len()).step_by(2));
            let mut denominator = |end: &[Residues]| -> Result<Vec<Residues>> {
                let (above, below) =
                    on_line(sum, [&start, end], nodes, &mut seed, batch, control)?.swap_remove(0);
                nodes = above.len() + below.len();
                Ok(ring.square_free_part(&below))
            };
            let degrees = vec![denominator(&somewhere)?.len().saturating_sub(1); size];
            let random = self.random(batch).skip(2 * size + weights.len() + 1).step_by(2);
            let ratio = polynomials(first, &degrees, batch, random, control, |end| {
                let below = denominator(end)?;
                Ok(vec![
                    batch.div(&ring.evaluate(&below, &batch.one()), &ring.evaluate(&below, &batch.zero())),
                ])
            })?;
            Ok(vec![ratio[0].monic_in(batch)])
        })?;
        factors(&product[0], control)
    }

    /// The functions, given some distinct irreducible polynomials among which are all of their poles.
    pub fn interpolate(&self, known: &[Poly], control: &Control) -> Result<Vec<Remainder>> {
        let size = self.sheets.roles.parameters;
        let shapes = Learned::new(control, |tracer| {
            let (batch, ring, mut random) =
                (tracer.batch, Univariates(tracer.batch), self.random(tracer.batch));
            let ends: Vec<Residues> = random.by_ref().take(2 * size).collect();
            let (start, end) = ends.split_at(size);
            let line: Vec<_> = start.iter().zip(end).map(|(a, b)| vec![*a, batch.sub(b, a)]).collect();
            let restrict = |p: &Poly<Residues>| ring.monic(&p.evaluate_in(&line, |&c| vec![c], &ring));
            let known: Vec<_> = tracer.images(known, control)?.iter().map(restrict).collect();
            let shape = |(mut above, mut below): Restriction| {
                let mut power =
                    |p: &Vec<Residues>| divide_out(&mut above, p, batch) - divide_out(&mut below, p, batch);
                let powers: Vec<isize> = known.iter().map(&mut power).collect();
                (below.len() == 1).then_some((above.len(), powers)).ok_or_else(Error::unlucky_prime)
            };
            let functions =
                on_line(self.modulo(batch, control)?, [start, end], 2, &mut random, batch, control)?;
            functions.into_iter().map(shape).collect::<Result<Vec<_>>>()
        })?;
        let (lengths, powers): (Vec<usize>, Vec<Vec<isize>>) = shapes.value.into_iter().unzip();
        let degree = lengths.into_iter().max().unwrap_or(0).saturating_sub(1);
        control.explain(|| format!("interpolating {} polynomials of degrees up to {degree}", powers.len()));
        let found = lift(control, |tracer, first| {
            let (batch, known) = (tracer.batch, tracer.images(known, control)?);
            let functions = self.modulo(batch, control)?;
            polynomials(first, &vec![degree; size], batch, self.random(batch), control, |point| {
                let mut values = functions(point)?;
                for (j, p) in known.iter().enumerate() {
                    let base = p.evaluate_in(point, |&c| c, batch);
                    let inverse = batch.inverse(&base);
                    for (value, power) in values.iter_mut().zip(&powers).map(|(value, own)| (value, own[j])) {
                        let factor =
                            batch.pow(if power < 0 { &base } else { &inverse }, power.unsigned_abs() as u64);
                        *value = batch.mul(value, &factor);
                    }
                }
                Ok(values)
            })
        })?;
        Ok(found
            .into_iter()
            .zip(powers)
            .map(|(polynomial, powers)| Remainder { polynomial, powers })
            .collect())
    }
}

/// Polynomials over ℚ from their images. Every batch of primes but the first is given the images in that one.
fn lift(
    control: &Control,
    image: impl Fn(&Tracer, Option<&[Poly<Residues>]>) -> Result<Vec<Poly<Residues>>> + Sync,
) -> Result<Vec<Poly>> {
    let mut learned = Learned::new(control, |tracer| image(tracer, None))?;
    let first = std::mem::take(&mut learned.value);
    learned.lift(&first, control, |tracer| image(tracer, Some(&first)))
}

/// Polynomials from their values. Once their images modulo other primes show the monomials, each takes one value: those
/// at the powers of a point give a transposed Vandermonde system.
fn polynomials(
    first: Option<&[Poly<Residues>]>,
    degrees: &[usize],
    batch: &Batch,
    mut random: impl Iterator<Item = Residues>,
    control: &Control,
    mut values_at: impl FnMut(&[Residues]) -> Result<Vec<Residues>>,
) -> Result<Vec<Poly<Residues>>> {
    let longest = first.iter().copied().flatten().map(Poly::len).max();
    let Some((first, longest @ ..=DISTINCT_TERMS)) = first.zip(longest) else {
        return zippel::interpolate(degrees, batch, random, control, values_at);
    };
    let ratio: Vec<Residues> = random.by_ref().take(degrees.len()).collect();
    let (mut point, mut samples) = (ratio.clone(), Vec::new());
    for _ in 0..longest {
        samples.push(values_at(&point)?);
        point.iter_mut().zip(&ratio).for_each(|(x, r)| *x = batch.mul(x, r));
    }
    let solve = |(k, p): (usize, &Poly<Residues>)| {
        let value = |m: &Monomial| {
            m.powers().fold(batch.one(), |v, (i, e)| batch.mul(&v, &batch.pow(&ratio[i], e.into())))
        };
        let nodes: Vec<Residues> = p.monomials().map(value).collect();
        control.spend(cost::residues(4 * p.len() * p.len()))?;
        let product = nodes.iter().fold(vec![batch.one()], |lower, node| {
            let mut list = [&[batch.zero()], &lower[..]].concat();
            batch.add_multiple(&mut list[..lower.len()], &lower, &batch.neg(node));
            list
        });
        // Σ sⱼ / Tʲ⁺¹ is this over the product, and its residue at a node is the node times its coefficient.
        let above: Vec<Residues> = (1..product.len())
            .map(|j| batch.dot(product[j..].iter().zip(samples.iter().map(|s| &s[k]))))
            .collect();
        let at_nodes = |f: &[Residues]| {
            let mut values = vec![batch.zero(); nodes.len()];
            for c in f.iter().rev() {
                values
                    .iter_mut()
                    .zip(&nodes)
                    .for_each(|(value, node)| *value = batch.add(&batch.mul(value, node), c));
            }
            values
        };
        let (above, below) = (at_nodes(&above), at_nodes(&Univariates(batch).derivative(&product)));
        let coefficient = |j: usize| batch.div(&above[j], &batch.mul(&below[j], &nodes[j]));
        Ok(Poly::from_distinct(p.monomials().cloned().zip((0..nodes.len()).map(coefficient)).collect()))
    };
    first.iter().enumerate().map(solve).collect()
}

/// Removes every power of a monic polynomial, and gives that power.
fn divide_out(f: &mut Vec<Residues>, divisor: &[Residues], batch: &Batch) -> isize {
    let mut power = 0;
    while divisor.len() > 1 && !f.is_empty() {
        let (quotient, remainder) = Univariates(batch).divide(f.clone(), divisor);
        if !remainder.is_empty() {
            break;
        }
        (*f, power) = (quotient, power + 1);
    }
    power
}

/// Rational functions on the line that is at `start` for 0 and at `end` for 1, from at least so many nodes.
fn on_line(
    values: impl Fn(&[Residues]) -> Result<Vec<Residues>>,
    [start, end]: [&[Residues]; 2],
    mut wanted: usize,
    random: &mut impl Iterator<Item = Residues>,
    batch: &Batch,
    control: &Control,
) -> Result<Vec<Restriction>> {
    let ring = Univariates(batch);
    let (mut interpolants, mut nodes): (Vec<Vec<Residues>>, _) = (Vec::new(), ring.one());
    loop {
        for node in random.by_ref().take(wanted + 1 - nodes.len()) {
            let between = |(a, b): (&Residues, &Residues)| batch.add(a, &batch.mul(&node, &batch.sub(b, a)));
            let found = values(&start.iter().zip(end).map(between).collect::<Vec<_>>())?;
            control.spend(cost::residues(4 * (found.len() + 1) * nodes.len()))?;
            interpolants.resize(found.len(), Vec::new());
            let weight = batch.inverse(&ring.evaluate(&nodes, &node));
            for (list, value) in interpolants.iter_mut().zip(found) {
                let error = batch.sub(&value, &ring.evaluate(list, &node));
                *list = ring.add(list, &ring.scale(&nodes, &batch.mul(&error, &weight)));
            }
            nodes = ring.mul(&nodes, &vec![batch.neg(&node), batch.one()]);
        }
        if batch.is_spoiled() {
            return Err(Error::unlucky_prime());
        }
        control.spend(cost::residues(8 * wanted * wanted))?;
        if let Some(all) = interpolants.iter().map(|f| short_quotient(f, &nodes, batch)).collect() {
            return Ok(all);
        }
        wanted += 1 + wanted / 3;
    }
}

/// A quotient that agrees with a polynomial at the roots of another, and has fewer free coefficients than there are
/// roots. Euclid's algorithm passes it, if there is one.
fn short_quotient(f: &[Residues], nodes: &[Residues], batch: &Batch) -> Option<Restriction> {
    let ring = Univariates(batch);
    let (mut before, mut now) = ((nodes.to_vec(), ring.zero()), (f.to_vec(), ring.one()));
    while now.0.len() + now.1.len() >= nodes.len() {
        let inverse = batch.inverse(now.0.last()?);
        let monic = (ring.scale(&now.0, &inverse), ring.scale(&now.1, &inverse));
        let (quotient, remainder) = ring.divide(before.0, &monic.0);
        now = (remainder, ring.sub(&before.1, &ring.mul(&quotient, &monic.1)));
        before = monic;
    }
    Some(now)
}
