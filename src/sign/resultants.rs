//! Large resultants, interpolated in eight prime fields at once.
//!
//! The nodes and cusps of a hypersurface give multiple factors of its discriminant. So a resultant in one or two
//! variables is split by multiplicity modulo each prime, and only these square-free and far smaller parts are lifted.

use std::iter::successors;

use crate::ideal::Learned;
use crate::numeric::exact::{Batch, Field, Residues, Ring};
use crate::poly::algebra::{Univariates, dense, sparse, zippel};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// Polynomials that together have the zeros of the resultant in the last of some variables, and perhaps also those of
/// its leading coefficient in the last but one. With two or three variables they are square-free.
pub(super) fn resultant_parts(pair: [&Poly; 2], variables: &[usize], control: &Control) -> Result<Vec<Poly>> {
    let &[ref outer @ .., inner, last] = variables else {
        return Err(Error::bug("a projection has no base"));
    };
    let ([p, q], [m, n]) = (pair, pair.map(|p| p.degree_in(last)));
    let mut bounds = vec![0; variables.iter().max().map_or(0, |i| i + 1)];
    outer.iter().for_each(|&i| bounds[i] = m * q.degree_in(i) + n * p.degree_in(i));
    let by_powers = |p: &Poly| {
        p.primitive().to_rational().by_powers_of(last).iter().map(|c| c.by_powers_of(inner)).collect()
    };
    let pair: [Vec<Vec<Poly>>; 2] = pair.map(by_powers);
    Learned::polynomials(control, |tracer| {
        let (batch, ring) = (tracer.batch, Univariates(tracer.batch));
        let images =
            |p: &[Vec<Poly>]| p.iter().map(|c| tracer.images(c, control)).collect::<Result<Vec<_>>>();
        let (images, mut random) = ([images(&pair[0])?, images(&pair[1])?], batch.elements());
        let nodes = [(); 2].map(|()| random.next().unwrap_or_default());
        let on_line = |point: &[Residues]| {
            control.spend(cost::terms(p.len() + q.len()))?;
            let list =
                |c: &Vec<Poly<Residues>>| c.iter().map(|c| c.evaluate_in(point, |&c| c, batch)).collect();
            plane_resultant(&images.each_ref().map(|p| p.iter().map(list).collect()), nodes, batch, control)
        };
        let square_free = |f: Vec<Residues>, variable: usize| -> Result<Vec<_>> {
            Ok(by_multiplicity(f, batch, control)?.iter().map(|part| sparse(part, variable, batch)).collect())
        };
        let joined = |coefficients: &[Poly<Residues>]| {
            let terms = coefficients
                .iter()
                .zip(0..)
                .flat_map(|(c, e)| c.shift(&Monomial::power(inner, e)).into_terms());
            Poly::from_distinct(terms.collect()).monic_in(batch)
        };
        match *outer {
            [] => square_free(on_line(&[])?, inner),
            [base] => {
                // Times the leading coefficient of the whole, each monic part is a polynomial in both variables.
                let mut lengths = None;
                let found = zippel::interpolate(&bounds, batch, random, control, |point| {
                    let whole = on_line(point)?;
                    let lead = *whole.last().ok_or_else(Error::unlucky_prime)?;
                    let parts = by_multiplicity(whole, batch, control)?;
                    let own = Vec::from_iter(parts.iter().map(Vec::len));
                    let values =
                        [lead].into_iter().chain(parts.iter().flatten().map(|c| batch.mul(c, &lead)));
                    (*lengths.get_or_insert(own.clone()) == own)
                        .then(|| values.collect())
                        .ok_or_else(Error::unlucky_prime)
                })?;
                let mut lists = found.iter().map(|c| dense(c, batch));
                let mut parts = square_free(lists.next().unwrap_or_default(), base)?;
                for length in lengths.unwrap_or_default() {
                    let part: Vec<_> = lists.by_ref().take(length).collect();
                    let content = part
                        .iter()
                        .fold(Vec::new(), |gcd, c| if gcd.len() == 1 { gcd } else { ring.gcd(&gcd, c) });
                    if content.is_empty() || batch.is_spoiled() {
                        return Err(Error::unlucky_prime());
                    }
                    let primitive =
                        part.into_iter().map(|c| sparse(&ring.divide(c, &content).0, base, batch));
                    parts.push(joined(&primitive.collect::<Vec<_>>()));
                }
                Ok(parts)
            }
            _ => {
                let mut length = None;
                let found = zippel::interpolate(&bounds, batch, random, control, |point| {
                    let whole = on_line(point)?;
                    (*length.get_or_insert(whole.len()) == whole.len())
                        .then_some(whole)
                        .ok_or_else(Error::unlucky_prime)
                })?;
                Ok(vec![joined(&found)])
            }
        }
    })
}

/// The resultant of two polynomials whose coefficients are polynomials in one variable.
///
/// It is Newton's interpolation at the nodes r·qⁱ, until one more changes nothing. With uₖ = (q − 1)⋯(qᵏ − 1) and
/// tₖ = q^(k(k − 1)/2), the divided difference of order i is Σⱼ (vⱼ/uⱼ)·((−1)ⁱ⁻ʲ tᵢ₋ⱼ/uᵢ₋ⱼ) / (tᵢ rⁱ), one dot product (Bostan and
/// Schost, *Polynomial evaluation and interpolation on special sets of points*, 2005).
fn plane_resultant(
    pair: &[Vec<Vec<Residues>>; 2],
    [r, q]: [Residues; 2],
    batch: &Batch,
    control: &Control,
) -> Result<Vec<Residues>> {
    let (ring, longest) = (Univariates(batch), pair.iter().flatten().map(Vec::len).max().unwrap_or(0));
    let each = cost::residues((pair[0].len() + pair[1].len()) * (longest + pair[1].len() + 20));
    let (mut values, mut weights, mut newton) = (Vec::new(), Vec::new(), Vec::new());
    // The power qⁱ, then uᵢ, (−1)ⁱ tᵢ and tᵢ rⁱ.
    let [mut power, mut u, mut signed, mut scale] = [batch.one(); 4];
    loop {
        control.spend(each + cost::residues(values.len()))?;
        let node = batch.mul(&r, &power);
        let powers =
            Vec::from_iter(successors(Some(batch.one()), |x| Some(batch.mul(x, &node))).take(longest));
        let [f, g] =
            pair.each_ref().map(|p| ring.trim(p.iter().map(|c| batch.dot(c.iter().zip(&powers))).collect()));
        let both = batch.inverse(&batch.mul(&u, &scale));
        if batch.is_spoiled() || f.len() < pair[0].len() || g.len() < pair[1].len() {
            return Err(Error::unlucky_prime());
        }
        let inverse = batch.mul(&both, &scale);
        values.push(batch.mul(&ring.resultant(&f, &g), &inverse));
        weights.push(batch.mul(&signed, &inverse));
        let sum = batch.dot(values.iter().zip(weights.iter().rev()));
        if batch.is_zero(&sum) {
            break;
        }
        newton.push((batch.mul(&sum, &batch.mul(&both, &u)), batch.neg(&node)));
        (signed, scale, power) =
            (batch.neg(&batch.mul(&signed, &power)), batch.mul(&scale, &node), batch.mul(&power, &q));
        u = batch.mul(&u, &batch.sub(&power, &batch.one()));
    }
    control.spend(cost::residues(newton.len() * newton.len()))?;
    Ok(newton.iter().rev().fold(Vec::new(), |higher, (difference, minus_node)| {
        let mut list = [&[*difference], &higher[..]].concat();
        batch.add_multiple(&mut list[..higher.len()], &higher, minus_node);
        list
    }))
}

/// For each multiplicity that occurs, the monic product of the factors that have it.
fn by_multiplicity(f: Vec<Residues>, batch: &Batch, control: &Control) -> Result<Vec<Vec<Residues>>> {
    if f.is_empty() {
        return Err(Error::unlucky_prime());
    }
    let (ring, mut parts) = (Univariates(batch), Vec::new());
    control.spend(cost::residues(3 * f.len() * f.len()))?;
    let mut repeated = ring.gcd(&f, &ring.derivative(&f));
    let mut distinct = ring.divide(ring.monic(&f), &repeated).0;
    while distinct.len() > 1 && !batch.is_spoiled() {
        let higher = ring.gcd(&distinct, &repeated);
        parts.extend(Some(ring.divide(distinct, &higher).0).filter(|part| part.len() > 1));
        repeated = ring.divide(repeated, &higher).0;
        distinct = higher;
    }
    Ok(parts)
}
