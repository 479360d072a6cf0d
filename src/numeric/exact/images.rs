//! Fractions from their images modulo many numbers: Garner's form of the Chinese remainder theorem, and Monagan's
//! maximal-quotient reconstruction (2004) with Lehmer's speed-up.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::ring::least_multiple;
use super::{Field, Modular, Ring};
use crate::run::{Control, Result, cost};

/// A quotient this large in Euclid's algorithm is seldom an accident, so the fraction before it is tested.
const TELLING_QUOTIENT: i128 = 1 << 16;

/// The leading bits from which Lehmer's method reads quotients. Their cofactors then fit in a word.
const LEADING_BITS: usize = 124;

/// Not in lowest terms, since that takes longer than finding it.
#[derive(Clone, Debug)]
pub(crate) struct UnreducedFraction {
    pub numerator: IBig,
    pub denominator: UBig,
}

impl From<UnreducedFraction> for RBig {
    fn from(fraction: UnreducedFraction) -> Self {
        Self::from_parts(fraction.numerator, fraction.denominator)
    }
}

/// The numerators over a common denominator, and that.
pub(crate) fn over_one_denominator(fractions: &[UnreducedFraction]) -> (Vec<IBig>, UBig) {
    let common = least_multiple(fractions.iter().rev().map(|fraction| &fraction.denominator));
    (
        fractions.iter().map(|fraction| &fraction.numerator * (&common / &fraction.denominator)).collect(),
        common,
    )
}

/// The images of one vector modulo coprime numbers.
#[derive(Default)]
pub(super) struct Images {
    images: Vec<(Modular, Vec<u64>)>,
    /// Modulo each number: the products of the first few before it, and the inverse of the product of them all.
    places: Vec<(Vec<u64>, u64)>,
    /// The entries that are known. Neighbours mostly share their denominator, and then each is an integer to find.
    found: Vec<UnreducedFraction>,
}

impl Images {
    pub fn len(&self) -> usize {
        self.images.len()
    }

    pub fn push(&mut self, ring: Modular, values: Vec<u64>, control: &Control) -> Result<()> {
        let count = self.len() + 1;
        control.reserve((8 * count) as f64 * (values.len() + count) as f64, "a lift from primes")?;
        control.spend(cost::residues(values.len() + 4 * count))?;
        let (mut places, mut product) = (Vec::with_capacity(count), ring.one());
        for (earlier, _) in &self.images {
            places.push(product);
            product = ring.mul(&product, &ring.of_word(earlier.p));
        }
        self.places.push((places, ring.inverse(&product)));
        self.images.push((ring, values));
        Ok(())
    }

    /// The vector, once each entry is made from all but the last `spare` images and agrees with those too.
    pub fn reconstruct(&mut self, spare: usize, control: &Control) -> Result<Option<Vec<UnreducedFraction>>> {
        let Some(used) = self.len().checked_sub(spare).filter(|&used| used > 0) else { return Ok(None) };
        let modulus: UBig = self.images[..used].iter().map(|(ring, _)| UBig::from(ring.p)).product();
        let mut shared = self.scale(self.found.last().map_or(UBig::ONE, |last| last.denominator.clone()));
        while self.found.len() < self.images[0].1.len() {
            let mut entry = self.entry(&shared, used, &modulus, control)?;
            if entry.is_none() && !shared.0.is_one() {
                entry = self.entry(&self.scale(UBig::ONE), used, &modulus, control)?;
            }
            let Some(entry) = entry else { return Ok(None) };
            if entry.denominator != shared.0 {
                shared = self.scale(entry.denominator.clone());
            }
            self.found.push(entry);
        }
        Ok(Some(std::mem::take(&mut self.found)))
    }

    /// A number with its images.
    fn scale(&self, number: UBig) -> (UBig, Vec<u64>) {
        let images = self.images.iter().map(|(ring, _)| ring.of_natural(&number)).collect();
        (number, images)
    }

    /// The next entry, from its multiple by a likely denominator.
    fn entry(
        &self,
        scale: &(UBig, Vec<u64>),
        used: usize,
        modulus: &UBig,
        control: &Control,
    ) -> Result<Option<UnreducedFraction>> {
        let image = |j: usize| self.images[j].0.mul(&self.images[j].1[self.found.len()], &scale.1[j]);
        let is_confirmed = |numerator: &IBig, denominator: &UBig| {
            (used..self.len()).all(|j| {
                let (ring, _) = &self.images[j];
                let below = ring.of_natural(denominator);
                below != 0 && scale.1[j] != 0 && ring.of_integer(numerator) == ring.mul(&image(j), &below)
            })
        };
        let integer = self.integer(image, used);
        control.spend(cost::terms(2) + cost::integers(2, integer.bit_len(), integer.bit_len()))?;
        if is_confirmed(&integer, &UBig::ONE) {
            return Ok(Some(UnreducedFraction { numerator: integer, denominator: scale.0.clone() }));
        }
        let fraction = small_fraction(&integer, modulus, is_confirmed, control)?;
        Ok(fraction.map(|(numerator, denominator)| UnreducedFraction {
            numerator,
            denominator: denominator * &scale.0,
        }))
    }

    /// The integer of least size with these images. A short one shows in its digits, and takes few of them.
    fn integer(&self, image: impl Fn(usize) -> u64, used: usize) -> IBig {
        let (mut digits, mut negative) = (Vec::new(), false);
        for (j, ((ring, _), (places, inverse))) in self.images.iter().zip(&self.places).take(used).enumerate()
        {
            let rest = ring.sub(&ring.residue(image(j)), &ring.dot(digits.iter().zip(places)));
            let digit = ring.mul(&rest, inverse);
            digits.push(digit);
            negative = digit > ring.p / 2;
            if j > 0 && (digit == 0 || digit == ring.p - 1) {
                break;
            }
        }
        let mut size = UBig::ZERO;
        for (&digit, (ring, _)) in digits.iter().zip(&self.images).rev() {
            size *= ring.p;
            size += if negative { ring.p - 1 - digit } else { digit };
        }
        if negative { -IBig::from(size + 1u8) } else { size.into() }
    }
}

/// A fraction that is congruent to `value`, far shorter than the modulus, and accepted.
fn small_fraction(
    value: &IBig,
    modulus: &UBig,
    accepts: impl Fn(&IBig, &UBig) -> bool,
    control: &Control,
) -> Result<Option<(IBig, UBig)>> {
    // Throughout, r ≡ s · value.
    let (mut r, mut s) =
        ([IBig::from(modulus.clone()), value.unsigned_abs().into()], [IBig::ZERO, value.signum()]);
    while !r[1].is_zero() {
        control.spend(cost::terms(15) + cost::integers(6, modulus.bit_len(), 0))?;
        if let Some(steps) = small_steps(&r) {
            let apply = |x: &[IBig; 2]| steps.map(|[a, b]| &x[0] * a + &x[1] * b);
            (r, s) = (apply(&r), apply(&s));
            continue;
        }
        let candidate = (r[1].clone() * s[1].sign(), (&s[1]).unsigned_abs());
        if accepts(&candidate.0, &candidate.1) {
            return Ok(Some(candidate));
        }
        let (quotient, remainder) = (&r[0]).div_rem(&r[1]);
        s[0] -= quotient * &s[1];
        r[0] = remainder;
        r.swap(0, 1);
        s.swap(0, 1);
    }
    Ok(None)
}

/// The product of the next steps of Euclid's algorithm, as far as the leading bits show them and none is telling.
fn small_steps(r: &[IBig; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = r[0].bit_len().saturating_sub(LEADING_BITS);
    let [mut x, mut y] = [0, 1].map(|k| i128::try_from(&r[k] >> shift).unwrap_or(0));
    let ([mut a, mut b], [mut c, mut d]) = ([1i128, 0], [0i128, 1]);
    while y + c > 0 && y + d > 0 {
        let q = (x + a) / (y + c);
        if q != (x + b) / (y + d)
            || q >= TELLING_QUOTIENT
            || i64::try_from((b - q * d).abs() + (a - q * c).abs()).is_err()
        {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a - q * c, b - q * d, y, x - q * y);
    }
    (b != 0).then_some([[a as i64, b as i64], [c as i64, d as i64]])
}
