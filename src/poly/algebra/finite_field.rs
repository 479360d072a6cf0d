//! Factors of square-free monic polynomials over a prime field, after Cantor and Zassenhaus.

use super::{Extension, Univariates};
use crate::numeric::exact::{Modular, Ring};
use crate::run::{Control, Generator, Result, cost};

type QuotientRing<'a> = Extension<'a, Modular>;

fn power(ring: &QuotientRing, base: &Vec<u64>, exponent: u64, control: &Control) -> Result<Vec<u64>> {
    (0..=exponent.ilog2()).rev().try_fold(ring.one(), |power, bit| {
        control.spend(ring.cost(base, base))?;
        let square = ring.mul(&power, &power);
        Ok(if exponent >> bit & 1 == 1 { ring.mul(base, &square) } else { square })
    })
}

/// A linear map of a quotient ring, by the rows of its matrix.
struct LinearMap(Vec<Vec<u64>>);

impl LinearMap {
    /// The map that takes 1 to `first`, and each further power of t to the next of the image before.
    fn from_images(
        ring: &QuotientRing,
        first: Vec<u64>,
        next: impl Fn(Vec<u64>) -> Result<Vec<u64>>,
    ) -> Result<Self> {
        let (mut rows, mut image) = (vec![vec![0; ring.degree()]; ring.degree()], first);
        for column in 0..ring.degree() {
            rows.iter_mut().zip(&image).for_each(|(row, &c)| row[column] = c);
            image = next(image)?;
        }
        Ok(Self(rows))
    }

    /// a ↦ aᵖ, from tᵖ. One product with its matrix takes the place of all the squarings of a power.
    fn frobenius(ring: &QuotientRing, t_to_p: &[u64], control: &Control) -> Result<Self> {
        let field = ring.polynomials.0;
        control
            .reserve((2 * size_of::<u64>() * ring.degree() * ring.degree()) as f64, "a Frobenius matrix")?;
        control.spend(cost::residues(2 * ring.degree() * ring.degree()))?;
        let times = Self::from_images(ring, t_to_p.to_vec(), |a| Ok(ring.reduce([&[0], &a[..]].concat())))?;
        Self::from_images(ring, ring.one(), |a| times.apply(&a, field, control))
    }

    fn apply(&self, a: &[u64], field: &Modular, control: &Control) -> Result<Vec<u64>> {
        control.spend(cost::lookups(2) + cost::scan(self.0.len() * a.len()))?;
        Ok(Univariates(field).trim(self.0.iter().map(|row| field.dot(row.iter().zip(a))).collect()))
    }
}

/// For each degree that occurs, that degree and the product of the irreducible factors that have it.
pub(crate) fn distinct_degrees(
    f: &[u64],
    field: &Modular,
    control: &Control,
) -> Result<Vec<(usize, Vec<u64>)>> {
    let polynomials = Univariates(field);
    let (mut rest, mut parts) = (f.to_vec(), Vec::new());
    // t to the power p^degree, and the map that takes it to the next, both modulo a multiple of the rest.
    let (mut conjugate, mut frobenius) = (polynomials.t(), None);
    for degree in 1.. {
        if rest.len() <= 2 * degree {
            break;
        }
        if degree == 1 {
            conjugate = power(&Extension::new(field, rest.clone()), &conjugate, field.p, control)?;
        } else {
            if frobenius.is_none() {
                let ring = Extension::new(field, rest.clone());
                conjugate = ring.reduce(conjugate);
                frobenius = Some(LinearMap::frobenius(&ring, &conjugate, control)?);
            }
            if let Some(map) = &frobenius {
                conjugate = map.apply(&conjugate, field, control)?;
            }
        }
        control.spend(cost::terms(3 * rest.len()) + cost::residues(rest.len() * conjugate.len()))?;
        let part = polynomials.gcd(&polynomials.sub(&conjugate, &polynomials.t()), &rest);
        if part.len() > 1 {
            rest = polynomials.divide(rest, &part).0;
            parts.push((degree, part));
        }
    }
    if rest.len() > 1 {
        parts.push((rest.len() - 1, rest));
    }
    Ok(parts)
}

/// For each number up to the degree, whether a divisor has that degree; from the result of [`distinct_degrees`].
pub(crate) fn degree_sums(parts: &[(usize, Vec<u64>)]) -> Vec<bool> {
    let mut sums = vec![false; 1 + parts.iter().map(|(_, part)| part.len() - 1).sum::<usize>()];
    sums[0] = true;
    for (size, part) in parts {
        for _ in 0..(part.len() - 1) / size {
            (*size..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - size]);
        }
    }
    sums
}

/// Splits a product of two or more irreducible factors of one degree in two.
fn split(
    f: Vec<u64>,
    degree: usize,
    field: &Modular,
    generator: &mut Generator,
    control: &Control,
) -> Result<[Vec<u64>; 2]> {
    let ring = Extension::new(field, f);
    loop {
        // The norm of a random element is a square modulo about half of the factors.
        let mut conjugate: Vec<u64> = (0..ring.degree()).map(|_| field.element(generator)).collect();
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = power(&ring, &conjugate, field.p, control)?;
            norm = ring.mul(&norm, &conjugate);
        }
        let character = power(&ring, &norm, field.p / 2, control)?;
        let part = ring.polynomials.gcd(&ring.modulus, &ring.sub(&character, &ring.one()));
        if (2..ring.modulus.len()).contains(&part.len()) {
            return Ok([ring.polynomials.divide(ring.modulus, &part).0, part]);
        }
    }
}

/// The irreducible factors, from the result of [`distinct_degrees`].
pub(super) fn irreducible_factors(
    mut parts: Vec<(usize, Vec<u64>)>,
    field: &Modular,
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let (mut generator, mut factors) = (control.generator(), Vec::new());
    while let Some((degree, part)) = parts.pop() {
        if part.len() == degree + 1 {
            factors.push(part);
        } else {
            parts.extend(split(part, degree, field, &mut generator, control)?.map(|half| (degree, half)));
        }
    }
    Ok(factors)
}

/// The product of the linear factors.
pub(crate) fn linear_part(f: &[u64], field: &Modular, control: &Control) -> Result<Vec<u64>> {
    let ring = Extension::new(field, f.to_vec());
    let t = ring.reduce(ring.polynomials.t());
    Ok(ring.polynomials.gcd(f, &ring.sub(&power(&ring, &t, field.p, control)?, &t)))
}

/// A root in the field, if there is one.
pub(crate) fn some_root(f: &[u64], field: &Modular, control: &Control) -> Result<Option<u64>> {
    let (mut linear, mut generator) = (linear_part(f, field, control)?, control.generator());
    while linear.len() > 2 {
        [linear, _] = split(linear, 1, field, &mut generator, control)?;
    }
    Ok((linear.len() == 2).then(|| field.neg(&linear[0])))
}
