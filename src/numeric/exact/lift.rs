//! Rational vectors from their images modulo random primes.
//!
//! Each entry is confirmed by primes that took no part in making it: two of 62 bits, or eight of 31. A wrong one
//! needs all of them to divide a number fixed beforehand. For one of up to a million bits, the chance is below 2⁻⁸³.

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::batch::{Batch, Batches, LANES, Residues};
use super::images::{Images, UnreducedFraction};
use super::{Field, Modular, Ring};
use crate::run::{Control, Error, Result, cost};

/// The primes of 62 bits that confirm an entry.
const CONFIRMING_PRIMES: usize = 2;

/// Changes of shape, or spoiled batches in a row, before the computation itself is taken to be at fault.
const UNLUCKY_PRIMES: usize = 4;

/// Primes in a row that may be unusable. Where a root is needed, only one in its degree may have one.
const UNUSABLE_PRIMES: usize = 1000;

/// The images grow by one part in this many between two attempts at reconstruction.
const ATTEMPT_SPACING: usize = 8;

/// Recovers a vector from one prime at a time.
///
/// `image` gives the vector with its *shape*, whatever must agree between two primes for their images to
/// be comparable, or `None` if the prime is unusable.
pub(crate) fn lift<S: PartialEq>(
    control: &Control,
    mut image: impl FnMut(&Modular) -> Result<Option<(S, Vec<u64>)>>,
) -> Result<(S, Vec<RBig>)> {
    let mut generator = control.generator();
    let (mut known, mut images, mut next_attempt) = (None, Images::default(), 0);
    let (mut unlucky, mut unusable) = (0, 0);
    while unlucky < UNLUCKY_PRIMES && unusable < UNUSABLE_PRIMES {
        control.spend(cost::primes(1))?;
        let field = Modular::random(&mut generator);
        let Some((shape, values)) = image(&field)? else {
            unusable += 1;
            continue;
        };
        unusable = 0;
        let shape = (shape, values.len());
        if known.as_ref().is_some_and(|known| *known != shape) {
            (unlucky, images, next_attempt) = (unlucky + 1, Images::default(), 0);
        }
        images.push(field, values, control)?;
        if images.len() >= next_attempt {
            if let Some(vector) = images.reconstruct(CONFIRMING_PRIMES, control)? {
                return Ok((shape.0, in_lowest_terms(vector, control)?));
            }
            next_attempt = images.len() + images.len() / ATTEMPT_SPACING;
        }
        known = Some(shape);
    }
    Err(disagreement())
}

/// Recovers a vector from batches of primes, on all threads. Its image in one batch is given, and `image` gives
/// it in any other, or is inconclusive if that is unlucky.
pub(crate) fn lift_batches(
    first: (Batch, Vec<Residues>),
    mut batches: Batches,
    control: &Control,
    image: impl Fn(&Batch) -> Result<Vec<Residues>> + Sync,
) -> Result<Vec<UnreducedFraction>> {
    let (length, mut images, mut unlucky) = (first.1.len(), Images::default(), 0);
    let push = |images: &mut Images, pairs: Vec<(Modular, Vec<u64>)>| {
        pairs.into_iter().try_for_each(|(ring, values)| images.push(ring, values, control))
    };
    push(&mut images, in_pairs(&first.0, &first.1))?;
    let (mut done, mut each) = (1usize, 0);
    while unlucky < UNLUCKY_PRIMES {
        // After the first few, an even number keeps two threads busy.
        let count = if done < 2 { 1 } else { (done / ATTEMPT_SPACING).max(1).next_multiple_of(2) };
        control.spend(cost::primes(LANES * count) / 4)?;
        let (wave, start): (Vec<Batch>, _) = ((0..count).map(|_| batches.draw()).collect(), control.work());
        let usable = |batch: &Batch| match image(batch) {
            Ok(values) => {
                Ok((values.len() == length && !batch.is_spoiled()).then(|| in_pairs(batch, &values)))
            }
            Err(Error::Inconclusive(_)) => Ok(None),
            Err(error) => Err(error),
        };
        for pairs in control.map(&wave, each, usable)? {
            unlucky = if pairs.is_some() { 0 } else { unlucky + 1 };
            push(&mut images, pairs.unwrap_or_default())?;
        }
        (done, each) = (done + count, (control.work() - start) / count as u64);
        if let Some(vector) = images.reconstruct(LANES / 2, control)? {
            return Ok(vector);
        }
    }
    Err(disagreement())
}

/// The images modulo products of two primes, which fill a word.
fn in_pairs(batch: &Batch, values: &[Residues]) -> Vec<(Modular, Vec<u64>)> {
    let plain: Vec<[u32; LANES]> = values.iter().map(|value| batch.plain(value)).collect();
    let pair = |k: usize| {
        let [p, q] = [k, k + 1].map(|lane| u64::from(batch.primes()[lane]));
        let (ring, second) = (Modular::new(p * q), Modular::new(q));
        // The number that is 0 modulo p and 1 modulo q.
        let idempotent = ring.of_word(p * second.residue(second.inverse(&second.of_word(p))));
        let combine = |lanes: &[u32; LANES]| {
            let [a, b] = [k, k + 1].map(|lane| ring.of_word(lanes[lane].into()));
            ring.add(&a, &ring.mul(&ring.sub(&b, &a), &idempotent))
        };
        (ring, plain.iter().map(combine).collect())
    };
    (0..LANES).step_by(2).map(pair).collect()
}

pub(crate) fn in_lowest_terms(fractions: Vec<UnreducedFraction>, control: &Control) -> Result<Vec<RBig>> {
    let reduce = |fraction: UnreducedFraction| {
        control.spend(cost::fractions(1, fraction.denominator.bit_len()) / 2)?;
        Ok(fraction.into())
    };
    fractions.into_iter().map(reduce).collect()
}

fn disagreement() -> Error {
    Error::inconclusive("the images modulo different primes do not agree")
}

#[cfg(test)]
mod tests {
    use dashu_int::{IBig, UBig};

    use super::*;
    use crate::numeric::exact::PrimeField;

    fn fractions() -> Vec<RBig> {
        let big = RBig::from_parts(-IBig::from(3).pow(400), UBig::from(7u8).pow(250));
        vec![RBig::ZERO, RBig::from(-5), big.clone(), big * RBig::from(11), "2/3".parse().unwrap()]
    }

    #[test]
    fn lifting_recovers_fractions_of_any_size() {
        let vector = fractions();
        let image = |field: &Modular| vector.iter().map(|x| field.of_rational(x)).collect::<Option<Vec<_>>>();
        let ((), lifted) = lift(&Control::default(), |field| Ok(image(field).map(|v| ((), v)))).unwrap();
        assert_eq!(lifted, vector);
    }

    #[test]
    fn batches_recover_fractions_despite_one_false_image() {
        let (control, mut vector) = (Control::default(), fractions());
        vector.push(RBig::from_parts(IBig::ONE << 9000, UBig::from(5u8).pow(20)));
        let image = |batch: &Batch| vector.iter().map(|x| batch.of_rational(x).unwrap()).collect::<Vec<_>>();
        let mut batches = Batches::new(control.generator());
        let first = batches.draw();
        let mut values = image(&first);
        values[2].0[3] ^= 1;
        let lifted = lift_batches((first, values), batches, &control, |batch| Ok(image(batch))).unwrap();
        assert_eq!(in_lowest_terms(lifted, &control).unwrap(), vector);
    }
}
