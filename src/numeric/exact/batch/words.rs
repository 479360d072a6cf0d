//! The data that the kernels work on.

pub(crate) const LANES: usize = 8;

/// The product of two residues and a sum below p·2³² then fits in a word.
pub(crate) const PRIME_BITS: u32 = 31;

/// A residue modulo each prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Residues(pub [u32; LANES]);

/// For each prime p, a sum of products that is kept below p·2³². The kernels choose the order of the lanes.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct LaneSums(pub(super) [u64; LANES]);

/// A coefficient of a row: a residue for each lane, or one for all where the primes are equal.
pub(crate) trait RowCoefficient: Copy {
    fn residues(self) -> Residues;
}

pub(super) struct Moduli {
    pub primes: Residues,
    /// −1/p modulo 2³²
    pub reducers: Residues,
}

impl Residues {
    #[inline]
    pub fn from_fn(lane: impl FnMut(usize) -> u32) -> Self {
        Self(std::array::from_fn(lane))
    }
}

impl LaneSums {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        let [a, b, c, d, e, f, g, h] = self.0;
        a | b | c | d | e | f | g | h == 0
    }
}

impl RowCoefficient for Residues {
    #[inline(always)]
    fn residues(self) -> Residues {
        self
    }
}

impl RowCoefficient for u32 {
    #[inline(always)]
    fn residues(self) -> Residues {
        Residues([self; LANES])
    }
}

impl Moduli {
    pub fn new(primes: [u32; LANES]) -> Self {
        let inverse = |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        Self { primes: Residues(primes), reducers: Residues(primes.map(|p| inverse(p).wrapping_neg())) }
    }
}
