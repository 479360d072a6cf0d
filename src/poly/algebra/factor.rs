//! Factors of univariate polynomials over ℚ, by Zassenhaus's method.
//!
//! The test on traces is from Abbott, Shoup and Zimmermann, "Factorization in ℤ\[x\]: the searching phase" (2000).

use dashu_base::{BitTest, RemEuclid};
use dashu_int::IBig;

use super::finite_field::{degree_sums, distinct_degrees, irreducible_factors, linear_part};
use super::knapsack::classes;
use super::lifting::lift_polynomials;
use super::{Extension, Univariates, dense, sparse};
use crate::numeric::exact::{Field, Integers, Modular, Ring, content, without_content};
use crate::run::{Control, Result, cost};

/// Primes tried for the one with the fewest factors. Recombination is exponential in that number.
const PRIMES: usize = 3;

/// More primes are tried, up to this many, while their degrees may still show that lifting is not needed, if that
/// would go past so many bits.
const MORE_PRIMES: usize = 8;
const LONG_LIFT: usize = 500;

/// Past this many modular factors, and this size of the subsets tried, a lattice is quicker than going on.
const MANY_FACTORS: usize = 20;
const SMALL_SUBSET: usize = 3;

/// Bits lifted beyond the bound on a factor. A false product passes the test on its trace once in 2 to this power.
const TRACE_BITS: usize = 32;

/// An irreducible polynomial mostly shows within three primes that it has no factor of a given degree.
const SIEVING_PRIMES: usize = 12;

/// Small enough for a quick Frobenius map, and large enough to divide few discriminants.
const PRIME_BITS: u32 = 16;

/// ℤ modulo a prime power.
struct PrimePowerRing(IBig);

impl PrimePowerRing {
    fn reduce(&self, a: IBig) -> IBig {
        a.rem_euclid(&self.0).into()
    }

    /// A residue over the modulus, in units of 2⁻⁶⁴.
    fn share(&self, a: IBig) -> u64 {
        u64::try_from((a << u64::BITS as usize) / &self.0).unwrap_or(0)
    }

    fn centred(&self, a: IBig) -> IBig {
        if &a << 1 > self.0 { a - &self.0 } else { a }
    }
}

impl Ring for PrimePowerRing {
    type Element = IBig;

    fn zero(&self) -> IBig {
        IBig::ZERO
    }
    fn integer(&self, n: i64) -> IBig {
        self.reduce(n.into())
    }
    fn is_zero(&self, a: &IBig) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(a + b)
    }
    fn sub(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(a - b)
    }
    fn mul(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(a * b)
    }
    fn add_product(&self, sum: &mut IBig, a: &IBig, b: &IBig) {
        *sum = self.reduce(a * b + &*sum);
    }
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a IBig, &'a IBig)>) -> IBig {
        self.reduce(Integers.dot(pairs))
    }
    fn cost(&self, _: &IBig, _: &IBig) -> usize {
        4 * Integers.cost(&self.0, &self.0)
    }
}

/// The distinct irreducible factors of a polynomial of positive degree, each primitive.
pub(super) fn distinct_factors(f: &[IBig], control: &Control) -> Result<Vec<Vec<IBig>>> {
    let image = |field: &Modular| {
        control.spend(cost::terms(3 * f.len()) + cost::residues(3 * f.len() * f.len()))?;
        Ok(Some(f.iter().map(|c| field.of_integer(c)).collect::<Vec<u64>>())
            .filter(|image| image.last() != Some(&0)))
    };
    let field = Modular::random_of(PRIME_BITS, &mut control.generator());
    if image(&field)?.is_some_and(|image| Univariates(&field).is_square_free(&image)) {
        return factor(&without_content(f.to_vec()), control);
    }
    let part = lift_polynomials(control, |field| {
        Ok(image(field)?.map(|image| vec![sparse(&Univariates(field).square_free_part(&image), 0, field)]))
    })?;
    factor(&dense(&part[0].primitive(), &Integers), control)
}

/// The irreducible factors of a square-free primitive polynomial of positive degree.
pub(crate) fn factor(f: &[IBig], control: &Control) -> Result<Vec<Vec<IBig>>> {
    // Mignotte's bound, for a factor scaled to the leading coefficient of f.
    let bits = f.iter().map(IBig::bit_len).max().unwrap_or(0) + f.len() + f.len().ilog2() as usize + 3;
    let (mut generator, mut candidates) = (control.generator(), Vec::new());
    // The degrees that a factor can have, and whether the last prime ruled some out.
    let (mut possible, mut narrowed) = (vec![true; f.len()], true);
    while candidates.len() < if narrowed && bits > LONG_LIFT { MORE_PRIMES } else { PRIMES } {
        if possible.iter().filter(|&&possible| possible).count() <= 2 {
            return Ok(vec![f.to_vec()]);
        }
        control.spend(cost::terms(10) + cost::residues(3 * f.len() * f.len()))?;
        let field = Modular::random_of(PRIME_BITS, &mut generator);
        let image: Vec<u64> = f.iter().map(|c| field.of_integer(c)).collect();
        if image.last() != Some(&0) && Univariates(&field).is_square_free(&image) {
            let parts = distinct_degrees(&Univariates(&field).monic(&image), &field, control)?;
            let both: Vec<bool> = possible.iter().zip(degree_sums(&parts)).map(|(a, b)| *a && b).collect();
            (narrowed, possible) = (both != possible, both);
            let count: usize = parts.iter().map(|(degree, part)| (part.len() - 1) / degree).sum();
            candidates.push((count, field, parts));
        }
    }
    let best = candidates.into_iter().min_by_key(|&(count, ..)| count);
    let Some((_, field, parts)) = best.filter(|_| possible[1..f.len() - 1].contains(&true)) else {
        return Ok(vec![f.to_vec()]);
    };
    let exponent = (bits + TRACE_BITS + f.len().bit_len()).div_ceil(PRIME_BITS as usize - 1);
    let modular = irreducible_factors(parts, &field, control)?;
    let lifted =
        modular.into_iter().map(|g| hensel(f, g, &field, exponent, control)).collect::<Result<_>>()?;
    recombine(f.to_vec(), lifted, &possible, &PrimePowerRing(IBig::from(field.p).pow(exponent)), control)
}

/// False if the degrees of the factors modulo a few primes leave no room for a factor of this degree over ℚ.
pub(crate) fn may_have_factor(f: &[IBig], degree: usize, control: &Control) -> Result<bool> {
    let mut generator = control.generator();
    for _ in 0..SIEVING_PRIMES {
        control.spend(cost::primes(1) + cost::residues(3 * f.len() * f.len()))?;
        let field = Modular::random_of(PRIME_BITS, &mut generator);
        let image: Vec<u64> = f.iter().map(|c| field.of_integer(c)).collect();
        if image.last() == Some(&0) || !Univariates(&field).is_square_free(&image) {
            continue;
        }
        let image = Univariates(&field).monic(&image);
        let possible = match degree {
            1 => linear_part(&image, &field, control)?.len() > 1,
            _ => degree_sums(&distinct_degrees(&image, &field, control)?)[degree],
        };
        if !possible {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Lifts a monic factor g of f from p to a power of p, by Newton's iteration g ← g + (f / h mod g),
/// where h is the cofactor.
fn hensel(f: &[IBig], g: Vec<u64>, field: &Modular, exponent: usize, control: &Control) -> Result<Vec<IBig>> {
    let ring = Extension::new(field, g);
    let cofactor = ring.polynomials.divide(f.iter().map(|c| field.of_integer(c)).collect(), &ring.modulus).0;
    let integers = |a: &[u64]| a.iter().map(|&c| IBig::from(field.residue(c))).collect::<Vec<_>>();
    let (mut inverse, mut g) = (integers(&ring.inverse(&ring.reduce(cofactor))), integers(&ring.modulus));
    let mut reached = 1;
    while reached < exponent {
        reached = exponent.min(2 * reached);
        let residues = PrimePowerRing(IBig::from(field.p).pow(reached));
        control.spend(cost::operations(4 * f.len() * g.len(), residues.cost(&f[0], &f[0])))?;
        let ring = Extension::new(&residues, g);
        let (cofactor, remainder) =
            ring.polynomials.divide(f.iter().map(|c| residues.reduce(c.clone())).collect(), &ring.modulus);
        inverse =
            ring.mul(&inverse, &ring.sub(&ring.integer(2), &ring.mul(&inverse, &ring.reduce(cofactor))));
        g = ring.add(&ring.modulus, &ring.mul(&inverse, &remainder));
    }
    Ok(g)
}

/// Finds the products of lifted factors that divide f over ℤ, fewest first.
fn recombine(
    mut f: Vec<IBig>,
    mut lifted: Vec<Vec<IBig>>,
    possible: &[bool],
    residues: &PrimePowerRing,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    let (mut factors, mut subset, mut is_merged) = (Vec::new(), vec![0], false);
    // The second coefficient of each factor, times the leading one of f, as a share of the modulus. For a true factor
    // these add up to nearly a whole number.
    let lead = f[f.len() - 1].clone();
    let share = |g: &Vec<IBig>| residues.share(residues.mul(&lead, &g[g.len() - 2]));
    let mut traces: Vec<u64> = lifted.iter().map(share).collect();
    while 2 * subset.len() <= lifted.len() {
        if !is_merged && lifted.len() > MANY_FACTORS && subset.len() > SMALL_SUBSET {
            lifted = merged(&f, &lifted, residues, control)?;
            (traces, subset, is_merged) = (lifted.iter().map(share).collect(), vec![0], true);
            continue;
        }
        control.spend(cost::lookups(1) + cost::scan(subset.len()))?;
        let trace = subset.iter().fold(0u64, |sum, &i| sum.wrapping_add(traces[i]));
        let is_small = trace.min(trace.wrapping_neg()) >> (u64::BITS as usize - TRACE_BITS) == 0;
        if !is_small || !possible[subset.iter().map(|&i| lifted[i].len() - 1).sum::<usize>()] {
            advance(&mut subset, lifted.len());
            continue;
        }
        control.spend(cost::operations(subset.len() + 2, residues.cost(&f[0], &f[0])))?;
        let lead = residues.reduce(f[f.len() - 1].clone());
        let constant =
            residues.centred(subset.iter().fold(lead.clone(), |c, &i| residues.mul(&c, &lifted[i][0])));
        if f[0].is_zero() || !constant.is_zero() && (&f[0] * &f[f.len() - 1] % constant).is_zero() {
            control.spend(cost::operations(f.len() * f.len(), residues.cost(&f[0], &f[0])))?;
            let product =
                subset.iter().fold(vec![lead], |product, &i| Univariates(residues).mul(&product, &lifted[i]));
            let product: Vec<IBig> = product.into_iter().map(|c| residues.centred(c)).collect();
            let content = content(&product);
            let candidate: Vec<IBig> = product.into_iter().map(|c| c / &content).collect();
            if let Some(quotient) = exact_quotient(&f, &candidate) {
                for &i in subset.iter().rev() {
                    lifted.remove(i);
                    traces.remove(i);
                }
                (f, subset) = (quotient, (0..subset.len()).collect());
                factors.push(candidate);
                continue;
            }
        }
        advance(&mut subset, lifted.len());
    }
    factors.push(f);
    Ok(factors)
}

/// Products of lifted factors that no true factor separates.
///
/// The coefficients of f·g′/g add up over the factors g, and for a true factor they are far below the modulus.
fn merged(
    f: &[IBig],
    lifted: &[Vec<IBig>],
    residues: &PrimePowerRing,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    control.spend(cost::operations(3 * f.len() * f.len(), residues.cost(&f[0], &f[0])))?;
    let (ring, image) = (Univariates(residues), Vec::from_iter(f.iter().map(|c| residues.reduce(c.clone()))));
    let derivatives: Vec<Vec<IBig>> =
        lifted.iter().map(|g| ring.mul(&ring.divide(image.clone(), g).0, &ring.derivative(g))).collect();
    let column = |j: usize| {
        let share =
            |d: &Vec<IBig>| (residues.share(d.get(j).cloned().unwrap_or_default()) >> u32::BITS) as u32;
        derivatives.iter().map(share).collect()
    };
    let product =
        |class: Vec<usize>| class.iter().fold(ring.one(), |product, &i| ring.mul(&product, &lifted[i]));
    Ok(classes(lifted.len(), (0..f.len() - 2).rev().map(column), control)?.into_iter().map(product).collect())
}

/// The next subset of 0..n of the same size, or else the first of the next size.
fn advance(subset: &mut Vec<usize>, n: usize) {
    let size = subset.len();
    match (0..size).rfind(|&i| subset[i] + size - i < n) {
        Some(i) => (subset[i] + 1..).zip(&mut subset[i..]).for_each(|(next, entry)| *entry = next),
        None => *subset = (0..=size).collect(),
    }
}

/// f / g, if g divides f over ℤ.
pub(crate) fn exact_quotient(f: &[IBig], g: &[IBig]) -> Option<Vec<IBig>> {
    let (lead, mut rest) = (g.last()?, f.to_vec());
    let mut quotient = vec![IBig::ZERO; (f.len() + 1).checked_sub(g.len())?];
    for i in (0..quotient.len()).rev() {
        quotient[i] = &rest[i + g.len() - 1] / lead;
        rest[i..].iter_mut().zip(g).for_each(|(r, c)| *r -= c * &quotient[i]);
        rest[i + g.len() - 1].is_zero().then_some(())?;
    }
    rest.iter().all(IBig::is_zero).then_some(quotient)
}
