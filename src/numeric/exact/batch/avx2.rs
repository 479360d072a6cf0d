//! The kernels in AVX2. Sums hold the even lanes in one vector and the odd lanes in another.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::words::{LaneSums, Moduli, PRIME_BITS, Residues, RowCoefficient};

/// The even and the odd lanes, each in a word of 64 bits.
type Halves = [__m256i; 2];

#[inline(always)]
fn vector(a: &Residues) -> __m256i {
    // SAFETY: the two types have one size, and every pattern of bits is valid for both.
    unsafe { transmute(*a) }
}

#[inline(always)]
fn residues(a: __m256i) -> Residues {
    // SAFETY: as in `vector`.
    unsafe { transmute(a) }
}

#[inline(always)]
fn load(sum: &LaneSums) -> Halves {
    // SAFETY: as in `vector`.
    unsafe { transmute(*sum) }
}

#[inline(always)]
fn store(sum: Halves) -> LaneSums {
    // SAFETY: as in `vector`.
    unsafe { transmute(sum) }
}

/// The upper halves of the words are left as they fall, since a product reads only the lower ones.
#[inline]
#[target_feature(enable = "avx2")]
fn halves(a: &Residues) -> Halves {
    [vector(a), _mm256_shuffle_epi32::<0b11_11_01_01>(vector(a))]
}

/// Takes each 32-bit entry of `p` from that of `x`, where it can.
#[inline]
#[target_feature(enable = "avx2")]
fn lowered(x: __m256i, p: __m256i) -> __m256i {
    _mm256_min_epu32(x, _mm256_sub_epi32(x, p))
}

/// p·2³²
#[inline]
#[target_feature(enable = "avx2")]
fn bounds(moduli: &Moduli) -> Halves {
    let [even, odd] = halves(&moduli.primes);
    [_mm256_slli_epi64::<32>(even), _mm256_slli_epi64::<32>(odd)]
}

#[inline]
#[target_feature(enable = "avx2")]
fn product(a: Halves, b: Halves) -> Halves {
    [_mm256_mul_epu32(a[0], b[0]), _mm256_mul_epu32(a[1], b[1])]
}

#[inline]
#[target_feature(enable = "avx2")]
fn plus(a: Halves, b: Halves) -> Halves {
    [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])]
}

#[inline]
#[target_feature(enable = "avx2")]
fn accumulate(sum: Halves, term: Halves, bounds: Halves) -> Halves {
    let [even, odd] = plus(sum, term);
    [lowered(even, bounds[0]), lowered(odd, bounds[1])]
}

#[inline]
#[target_feature(enable = "avx2")]
fn montgomery(moduli: &Moduli, sum: Halves) -> __m256i {
    let [even, odd] = plus(sum, product(product(sum, halves(&moduli.reducers)), halves(&moduli.primes)));
    lowered(_mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(even), odd), vector(&moduli.primes))
}

#[target_feature(enable = "avx2")]
pub(super) fn take(moduli: &Moduli, sum: &mut LaneSums) -> Residues {
    residues(montgomery(moduli, load(&std::mem::take(sum))))
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn add(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    residues(lowered(_mm256_add_epi32(vector(a), vector(b)), vector(&moduli.primes)))
}

#[target_feature(enable = "avx2")]
pub(super) fn sub(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    add(moduli, a, &residues(_mm256_sub_epi32(vector(&moduli.primes), vector(b))))
}

#[target_feature(enable = "avx2")]
pub(super) fn neg(moduli: &Moduli, a: &Residues) -> Residues {
    sub(moduli, &Residues::default(), a)
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn mul(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    residues(montgomery(moduli, product(halves(a), halves(b))))
}

/// For odd exponents.
#[target_feature(enable = "avx2")]
pub(super) fn power(moduli: &Moduli, a: &Residues, exponents: &Residues) -> Residues {
    let (mut square, mut power, mut bits, one) = (*a, *a, vector(exponents), _mm256_set1_epi32(1));
    for _ in 1..PRIME_BITS {
        (square, bits) = (mul(moduli, &square, &square), _mm256_srli_epi32::<1>(bits));
        let is_set = _mm256_cmpeq_epi32(_mm256_and_si256(bits, one), one);
        power = residues(_mm256_blendv_epi8(vector(&power), vector(&mul(moduli, &power, &square)), is_set));
    }
    power
}

/// Two products fit between the bound and twice the bound, so the sum is lowered half as often.
#[target_feature(enable = "avx2")]
pub(super) fn dot(moduli: &Moduli, mut pairs: impl Iterator<Item = (Residues, Residues)>) -> Residues {
    let (bounds, mut sum) = (bounds(moduli), load(&LaneSums::default()));
    while let Some((a, b)) = pairs.next() {
        let first = product(halves(&a), halves(&b));
        let Some((c, d)) = pairs.next() else {
            sum = accumulate(sum, first, bounds);
            break;
        };
        sum = accumulate(sum, plus(first, product(halves(&c), halves(&d))), bounds);
    }
    residues(montgomery(moduli, sum))
}

#[target_feature(enable = "avx2")]
pub(super) fn add_multiple(moduli: &Moduli, sums: &mut [Residues], row: &[Residues], factor: &Residues) {
    for (sum, c) in sums.iter_mut().zip(row) {
        *sum = add(moduli, sum, &mul(moduli, c, factor));
    }
}

#[target_feature(enable = "avx2")]
pub(super) fn scatter<C: RowCoefficient>(
    moduli: &Moduli,
    sums: &mut [LaneSums],
    columns: &[u32],
    row: &[C],
    factor: &Residues,
) {
    let (bounds, factor) = (bounds(moduli), halves(factor));
    for (&column, c) in columns.iter().zip(row) {
        let sum = &mut sums[column as usize];
        *sum = store(accumulate(load(sum), product(halves(&c.residues()), factor), bounds));
    }
}
