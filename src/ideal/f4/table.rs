//! Monomials packed into words, and numbered by a hash table.

use std::cmp::Ordering;

use crate::ideal::order::Order;
use crate::poly::Monomial;
use crate::run::{Error, Result};

/// Fields of 16 bits in a word, the first one highest.
const FIELDS: usize = 4;

/// The top bit of each field. It is clear in a valid monomial, so that fields can be compared without a borrow.
const GUARDS: u64 = 0x8000_8000_8000_8000;

/// The lower fields of a word.
const AFTER_DEGREE: u64 = u64::MAX >> 16;

/// Where the exponents stand. Each block of the order starts a word with its degree, and goes on with its
/// variables from the last. So monomials compare as their words do, once the exponents are complemented.
pub(super) struct Packing {
    pub words: usize,
    /// Each variable with its field, by increasing variable.
    fields: Vec<(usize, usize)>,
    /// The words of each block.
    blocks: Vec<std::ops::Range<usize>>,
    complement: Vec<u64>,
    /// The hash is linear, with these weights on the variables. That of a product is a sum.
    weights: Vec<u64>,
}

impl Packing {
    pub fn new(variables: &[usize], order: &Order) -> Self {
        let (mut fields, mut blocks, mut complement) = (Vec::new(), Vec::new(), Vec::new());
        for block in order.blocks(variables) {
            let start = complement.len();
            fields.extend(block.iter().rev().copied().zip(start * FIELDS + 1..));
            complement.push(AFTER_DEGREE);
            complement.resize(start + (block.len() + 1).div_ceil(FIELDS), u64::MAX);
            blocks.push(start..complement.len());
        }
        fields.sort_unstable();
        let scramble = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let weights = (1..=fields.len() as u64).map(|k| scramble(scramble(scramble(k)))).collect();
        Self { words: complement.len(), fields, blocks, complement, weights }
    }

    fn exponents(&self, m: &[u64]) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        self.fields.iter().map(|(_, field)| m[field / FIELDS] >> (48 - 16 * (field % FIELDS)) & 0xffff)
    }

    /// Variables that the packing lacks are left out.
    pub fn pack(&self, monomial: &Monomial) -> Result<Vec<u64>> {
        if monomial.degree() > i16::MAX as usize {
            return Err(overflow());
        }
        let mut m = vec![0; self.words];
        for (variable, exponent) in monomial.powers() {
            if let Ok(place) = self.fields.binary_search_by_key(&variable, |&(i, _)| i) {
                let field = self.fields[place].1;
                m[field / FIELDS] |= u64::from(exponent) << (48 - 16 * (field % FIELDS));
            }
        }
        self.set_degrees(&mut m);
        Ok(m)
    }

    pub fn unpack(&self, m: &[u64]) -> Monomial {
        Monomial::descending(
            self.fields.iter().zip(self.exponents(m)).map(|(&(i, _), e)| (i, e as u32)).rev(),
        )
    }

    fn set_degrees(&self, m: &mut [u64]) {
        for block in &self.blocks {
            m[block.start] &= AFTER_DEGREE;
            let columns: u64 = m[block.clone()].iter().sum();
            m[block.start] |= columns.wrapping_mul(GUARDS >> 15) & !AFTER_DEGREE;
        }
    }

    pub fn degree(&self, m: &[u64]) -> usize {
        self.blocks.iter().map(|block| (m[block.start] >> 48) as usize).sum()
    }

    pub fn hash(&self, m: &[u64]) -> u64 {
        self.exponents(m)
            .zip(&self.weights)
            .fold(0, |hash, (e, weight)| hash.wrapping_add(weight.wrapping_mul(e)))
    }

    /// Bits that a multiple has too. They rule out most divisors at once.
    pub fn mask(&self, m: &[u64]) -> u64 {
        let width = (64 / self.fields.len().max(1)).clamp(1, 16);
        let bits = |(k, e): (usize, u64)| ((1u64 << e.min(width as u64)) - 1) << (k * width % 64);
        self.exponents(m).enumerate().map(bits).fold(0, |mask, bits| mask | bits)
    }

    pub fn lcm(&self, a: &[u64], b: &[u64], lcm: &mut [u64]) {
        for ((lcm, a), b) in lcm.iter_mut().zip(a).zip(b) {
            let larger = ((((a | GUARDS) - b) & GUARDS) >> 15) * 0xffff;
            *lcm = a & larger | b & !larger;
        }
        self.set_degrees(lcm);
    }

    #[inline]
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        for ((a, b), complement) in a.iter().zip(b).zip(&self.complement) {
            if a != b {
                return (a ^ complement).cmp(&(b ^ complement));
            }
        }
        Ordering::Equal
    }
}

#[inline]
pub(super) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (b | GUARDS).wrapping_sub(*a) & GUARDS == GUARDS)
}

fn overflow() -> Error {
    Error::TooLarge(format!("a Groebner basis passes degree {}", i16::MAX))
}

/// Numbers for monomials, in the order of their first appearance.
pub(super) struct MonomialTable {
    words: usize,
    monomials: Vec<u64>,
    hashes: Vec<u64>,
    /// Open addressing, at most half full. A slot holds the lower half of a hash, and one more than a number.
    slots: Vec<(u32, u32)>,
}

impl MonomialTable {
    pub fn new(words: usize) -> Self {
        Self { words, monomials: Vec::new(), hashes: Vec::new(), slots: vec![(0, 0); 64] }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn bytes(&self) -> usize {
        8 * (self.monomials.capacity() + self.hashes.capacity() + self.slots.len())
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u64] {
        &self.monomials[number as usize * self.words..][..self.words]
    }

    #[inline]
    pub fn hash(&self, number: u32) -> u64 {
        self.hashes[number as usize]
    }

    /// Frees the slots of a table that is only read from now on.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    pub fn number(&mut self, m: &[u64], hash: u64) -> Result<u32> {
        self.find_or_add(m.iter().copied(), hash)
    }

    /// The number of a product whose hash is known.
    #[inline]
    pub fn product(&mut self, a: &[u64], b: &[u64], hash: u64) -> Result<u32> {
        self.find_or_add(a.iter().zip(b).map(|(a, b)| a + b), hash)
    }

    #[inline]
    fn find_or_add(&mut self, m: impl Iterator<Item = u64> + Clone, hash: u64) -> Result<u32> {
        let mut slot = self.home(hash);
        while let (tag, next @ 1..) = self.slots[slot] {
            if tag == hash as u32 && self.get(next - 1).iter().zip(m.clone()).all(|(a, b)| *a == b) {
                return Ok(next - 1);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        if m.clone().any(|word| word & GUARDS != 0) {
            return Err(overflow());
        }
        self.monomials.extend(m);
        self.hashes.push(hash);
        self.slots[slot] = (hash as u32, self.len() as u32);
        if 2 * self.len() > self.slots.len() {
            self.grow();
        }
        Ok(self.len() as u32 - 1)
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![(0, 0); 4 * self.slots.len()];
        for (&hash, next) in self.hashes.iter().zip(1..) {
            let mut slot = self.home(hash);
            while self.slots[slot].1 != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = (hash as u32, next);
        }
    }
}
