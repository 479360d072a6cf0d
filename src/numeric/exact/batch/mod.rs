//! Eight prime fields of 31 bits side by side, so that one vector instruction works in all of them.
//!
//! Elements are in Montgomery's form (1985). The batch serves as a field, since a nonzero rational number almost
//! never vanishes modulo one of the primes. Inverting one that does spoils the batch.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
#[cfg(test)]
mod tests;
mod words;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dashu_int::{IBig, UBig};
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;
pub(crate) use words::{LANES, LaneSums, PRIME_BITS, Residues, RowCoefficient};

use self::words::Moduli;
use super::{Field, Modular, PrimeField, Ring};
use crate::run::{Generator, cost};

/// Calls the kernel that the processor can run.
macro_rules! kernel {
    ($batch:ident.$name:ident($($argument:expr),*)) => {
        match $batch.vectors {
            #[cfg(target_arch = "x86_64")]
            #[allow(unsafe_code)]
            // SAFETY: `vectors` is set only where the processor has AVX2.
            true => unsafe { avx2::$name(&$batch.moduli, $($argument),*) },
            _ => portable::$name(&$batch.moduli, $($argument),*),
        }
    };
}

pub(crate) struct Batch {
    moduli: Moduli,
    one: Residues,
    /// 2⁶⁴ modulo each prime
    radix_squared: Residues,
    vectors: bool,
    spoiled: AtomicBool,
}

/// A supply of batches in which no prime comes twice.
pub(crate) struct Batches {
    generator: Generator,
    used: FxHashSet<u32>,
}

impl Batches {
    pub fn new(generator: Generator) -> Self {
        Self { generator, used: FxHashSet::default() }
    }

    pub fn draw(&mut self) -> Batch {
        Batch::new(std::array::from_fn(|_| {
            loop {
                let p = Modular::random_of(PRIME_BITS, &mut self.generator).p as u32;
                if self.used.insert(p) {
                    return p;
                }
            }
        }))
    }
}

impl Batch {
    /// From odd primes below 2³¹, which may repeat.
    pub fn new(primes: [u32; LANES]) -> Self {
        #[cfg(target_arch = "x86_64")]
        let vectors = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let vectors = false;
        let radix = primes.map(|p| (1u64 << 32) % u64::from(p));
        Self {
            moduli: Moduli::new(primes),
            one: Residues(radix.map(|r| r as u32)),
            radix_squared: Residues::from_fn(|k| (radix[k] * radix[k] % u64::from(primes[k])) as u32),
            vectors,
            spoiled: AtomicBool::new(false),
        }
    }

    pub fn primes(&self) -> [u32; LANES] {
        self.moduli.primes.0
    }

    /// Whether an element was inverted that is zero in only some of the fields. Results are then void.
    pub fn is_spoiled(&self) -> bool {
        self.spoiled.load(Relaxed)
    }

    /// Endless random elements. They depend on the primes alone, so any thread may draw them.
    pub fn elements(&self) -> impl Iterator<Item = Residues> + use<> {
        let primes = self.primes();
        let mut generator = Generator::from_seed(std::array::from_fn(|i| primes[i / 4].to_le_bytes()[i % 4]));
        std::iter::repeat_with(move || Residues(primes.map(|p| generator.random_range(1..p))))
    }

    /// The representatives in 0..p.
    pub fn plain(&self, a: &Residues) -> [u32; LANES] {
        self.mul(a, &Residues([1; LANES])).0
    }

    pub fn of_plain(&self, a: [u32; LANES]) -> Residues {
        self.mul(&Residues(a), &self.radix_squared)
    }

    /// Empties a sum, and gives its value unless that is zero.
    #[inline]
    pub fn take(&self, sum: &mut LaneSums) -> Option<Residues> {
        if sum.is_empty() {
            return None;
        }
        Some(kernel!(self.take(sum))).filter(|value| !self.is_zero(value))
    }

    /// Adds a multiple of a sparse row to a dense one.
    #[inline]
    pub fn scatter<C: RowCoefficient>(
        &self,
        sums: &mut [LaneSums],
        columns: &[u32],
        row: &[C],
        factor: &Residues,
    ) {
        kernel!(self.scatter(sums, columns, row, factor))
    }
}

impl Ring for Batch {
    type Element = Residues;

    fn zero(&self) -> Residues {
        Residues::default()
    }
    fn one(&self) -> Residues {
        self.one
    }
    fn integer(&self, n: i64) -> Residues {
        self.of_plain(self.primes().map(|p| n.rem_euclid(p.into()) as u32))
    }
    #[inline]
    fn is_zero(&self, a: &Residues) -> bool {
        *a == Residues::default()
    }
    #[inline]
    fn add(&self, a: &Residues, b: &Residues) -> Residues {
        kernel!(self.add(a, b))
    }
    #[inline]
    fn sub(&self, a: &Residues, b: &Residues) -> Residues {
        kernel!(self.sub(a, b))
    }
    #[inline]
    fn neg(&self, a: &Residues) -> Residues {
        kernel!(self.neg(a))
    }
    #[inline]
    fn mul(&self, a: &Residues, b: &Residues) -> Residues {
        kernel!(self.mul(a, b))
    }
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Residues, &'a Residues)>) -> Residues {
        kernel!(self.dot(pairs.map(|(a, b)| (*a, *b))))
    }
    fn add_multiple(&self, sums: &mut [Residues], row: &[Residues], factor: &Residues) {
        kernel!(self.add_multiple(sums, row, factor))
    }
    fn cost(&self, _: &Residues, _: &Residues) -> usize {
        cost::residues(1)
    }
}

impl PrimeField for Batch {
    fn of_integer(&self, n: &IBig) -> Residues {
        if n.is_one() {
            return self.one;
        }
        let primes = self.primes().map(i64::from);
        let pairs: [i64; LANES / 2] = std::array::from_fn(|k| n % (primes[2 * k] * primes[2 * k + 1]));
        self.of_plain(std::array::from_fn(|k| pairs[k / 2].rem_euclid(primes[k]) as u32))
    }

    fn of_natural(&self, n: &UBig) -> Residues {
        self.of_integer(n.as_ibig())
    }
}

impl Field for Batch {
    /// By Fermat's little theorem.
    fn inverse(&self, a: &Residues) -> Residues {
        if *a == self.one {
            return *a;
        }
        if a.0.contains(&0) && !self.is_zero(a) {
            self.spoiled.store(true, Relaxed);
        }
        kernel!(self.power(a, &Residues(self.primes().map(|p| p - 2))))
    }
}
