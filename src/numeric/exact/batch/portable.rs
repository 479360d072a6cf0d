//! The kernels, one lane at a time.

use super::words::{LANES, LaneSums, Moduli, PRIME_BITS, Residues, RowCoefficient};

/// Takes p from a number below 2p, if it can.
fn lowered(x: u32, p: u32) -> u32 {
    x.min(x.wrapping_sub(p))
}

fn accumulate(moduli: &Moduli, sum: &mut LaneSums, a: &Residues, b: &Residues) {
    for k in 0..LANES {
        let x = sum.0[k] + u64::from(a.0[k]) * u64::from(b.0[k]);
        sum.0[k] = x.min(x.wrapping_sub(u64::from(moduli.primes.0[k]) << 32));
    }
}

pub(super) fn take(moduli: &Moduli, sum: &mut LaneSums) -> Residues {
    reduce(moduli, &std::mem::take(sum))
}

fn reduce(Moduli { primes, reducers }: &Moduli, sum: &LaneSums) -> Residues {
    Residues::from_fn(|k| {
        let multiple = u64::from((sum.0[k] as u32).wrapping_mul(reducers.0[k])) * u64::from(primes.0[k]);
        lowered(((sum.0[k] + multiple) >> 32) as u32, primes.0[k])
    })
}

pub(super) fn add(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    Residues::from_fn(|k| lowered(a.0[k] + b.0[k], moduli.primes.0[k]))
}

pub(super) fn sub(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    Residues::from_fn(|k| lowered(a.0[k] + moduli.primes.0[k] - b.0[k], moduli.primes.0[k]))
}

pub(super) fn neg(moduli: &Moduli, a: &Residues) -> Residues {
    sub(moduli, &Residues::default(), a)
}

pub(super) fn mul(moduli: &Moduli, a: &Residues, b: &Residues) -> Residues {
    dot(moduli, [(*a, *b)].into_iter())
}

/// For odd exponents.
pub(super) fn power(moduli: &Moduli, a: &Residues, exponents: &Residues) -> Residues {
    let (mut square, mut power) = (*a, *a);
    for bit in 1..PRIME_BITS {
        square = mul(moduli, &square, &square);
        let product = mul(moduli, &power, &square);
        power = Residues::from_fn(|k| if exponents.0[k] >> bit & 1 == 1 { product.0[k] } else { power.0[k] });
    }
    power
}

pub(super) fn dot(moduli: &Moduli, pairs: impl Iterator<Item = (Residues, Residues)>) -> Residues {
    let mut sum = LaneSums::default();
    for (a, b) in pairs {
        accumulate(moduli, &mut sum, &a, &b);
    }
    reduce(moduli, &sum)
}

pub(super) fn add_multiple(moduli: &Moduli, sums: &mut [Residues], row: &[Residues], factor: &Residues) {
    for (sum, c) in sums.iter_mut().zip(row) {
        *sum = add(moduli, sum, &mul(moduli, c, factor));
    }
}

pub(super) fn scatter<C: RowCoefficient>(
    moduli: &Moduli,
    sums: &mut [LaneSums],
    columns: &[u32],
    row: &[C],
    factor: &Residues,
) {
    for (&column, c) in columns.iter().zip(row) {
        accumulate(moduli, &mut sums[column as usize], &c.residues(), factor);
    }
}
