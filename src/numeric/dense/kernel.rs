//! The inner loops, written once over the lanes of each scalar.

use std::array::from_fn;

use super::blas;
use super::lanes::{DoubleDoubles, Doubles, Single, vectorized};
use crate::numeric::kernels::{Kernels, Lanes, View};
use crate::numeric::{BigFloat, DoubleDouble, Real};

/// Columns of a product computed together: enough to hide latency, and few enough to stay in registers.
const COLUMNS: usize = 4;

/// A loop over fewer doubles than this is done before the vector instructions could be chosen.
const SHORT: usize = 8;

impl Kernels for f64 {
    type Lanes = Doubles;

    fn add_matrix_product(c: &mut [Self], stride: usize, sign: f64, a: View<Self>, b: View<Self>) {
        match [a.rows, a.columns, b.columns].contains(&0) {
            true => {}
            false if blas::has_blas() => blas::gemm(c, stride, sign, a, b),
            false => product_by_lanes(c, stride, sign, a, b),
        }
    }
}

impl Kernels for DoubleDouble {
    type Lanes = DoubleDoubles;

    fn add_matrix_product(c: &mut [Self], stride: usize, sign: f64, a: View<Self>, b: View<Self>) {
        product_by_lanes(c, stride, sign, a, b);
    }
}

impl Kernels for BigFloat {
    type Lanes = Single<Self>;

    fn add_matrix_product(c: &mut [Self], stride: usize, sign: f64, a: View<Self>, b: View<Self>) {
        for j in 0..b.columns {
            for (i, k) in (0..a.rows).flat_map(|i| (0..a.columns).map(move |k| (i, k))) {
                if !a.at(i, k).is_zero() && !b.at(k, j).is_zero() {
                    c[i + j * stride] += &signed(sign, a.at(i, k).times(b.at(k, j)));
                }
            }
        }
    }
}

#[inline(always)]
fn signed<T: Real>(sign: f64, value: T) -> T {
    if sign < 0.0 { -value } else { value }
}

/// Packs A's rows into lanes and B's columns into groups, so that the inner loop reads both in order.
fn product_by_lanes<T: Real>(c: &mut [T], stride: usize, sign: f64, a: View<T>, b: View<T>) {
    let (width, depth, zero) = (T::Lanes::WIDTH, a.columns, T::Lanes::splat(&T::zero()));
    let mut right: Vec<[T; COLUMNS]> = Vec::with_capacity(depth * b.columns.div_ceil(COLUMNS));
    for j in (0..b.columns).step_by(COLUMNS) {
        right.extend((0..depth).map(|k| from_fn(|q| b.at(k, (j + q).min(b.columns - 1)).clone())));
    }
    let mut left = vec![zero.clone(); depth];
    for i in (0..a.rows).step_by(width) {
        let height = width.min(a.rows - i);
        for (k, lanes) in left.iter_mut().enumerate() {
            (0..height).for_each(|l| lanes.set(l, &signed(sign, a.at(i + l, k).clone())));
        }
        for (j, right) in (0..b.columns).step_by(COLUMNS).zip(right.chunks(depth.max(1))) {
            let mut sums: [T::Lanes; COLUMNS] = from_fn(|_| zero.clone());
            for (j, sum) in (j..b.columns).zip(&mut sums) {
                *sum = load(&c[i + j * stride..][..height]);
            }
            accumulate(&mut sums, &left, right);
            for (j, sum) in (j..b.columns).zip(&sums) {
                store(&mut c[i + j * stride..][..height], sum);
            }
        }
    }
}

fn accumulate<T: Real>(sums: &mut [T::Lanes; COLUMNS], left: &[T::Lanes], right: &[[T; COLUMNS]]) {
    vectorized(
        #[inline(always)]
        || {
            let mut local = sums.clone();
            for (a, b) in left.iter().zip(right) {
                for q in 0..COLUMNS {
                    local[q].add_product(a, &T::Lanes::splat(&b[q]));
                }
            }
            *sums = local;
        },
    );
}

#[inline(always)]
fn load<T: Real>(values: &[T]) -> T::Lanes {
    let mut lanes = T::Lanes::splat(&values[0]);
    for (l, value) in values.iter().enumerate().take(T::Lanes::WIDTH) {
        lanes.set(l, value);
    }
    lanes
}

#[inline(always)]
fn store<T: Real>(values: &mut [T], lanes: &T::Lanes) {
    for (l, value) in values.iter_mut().enumerate().take(T::Lanes::WIDTH) {
        *value = lanes.get(l);
    }
}

/// Runs a loop of a length, with vector instructions if they pay.
#[inline(always)]
fn sized<T, R>(length: usize, kernel: impl FnOnce() -> R) -> R {
    if length < SHORT && size_of::<T>() == size_of::<f64>() { kernel() } else { vectorized(kernel) }
}

/// Σ aᵢ bᵢ.
#[inline]
pub(crate) fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    sized::<T, _>(
        a.len(),
        #[inline(always)]
        || {
            let (n, width) = (a.len().min(b.len()), T::Lanes::WIDTH);
            let (a, b) = (a[..n].chunks_exact(2 * width), b[..n].chunks_exact(2 * width));
            let mut sum = T::zero();
            for (a, b) in a.remainder().iter().zip(b.remainder()) {
                sum += &a.times(b);
            }
            if n >= 2 * width {
                // Two running sums hide the latency of addition.
                let (mut first, mut second) = (T::Lanes::splat(&T::zero()), T::Lanes::splat(&T::zero()));
                for (a, b) in a.zip(b) {
                    first.add_product(&load(&a[..width]), &load(&b[..width]));
                    second.add_product(&load(&a[width..]), &load(&b[width..]));
                }
                for l in 0..width {
                    sum += &(first.get(l) + &second.get(l));
                }
            }
            sum
        },
    )
}

/// y += a x.
#[inline]
pub(crate) fn axpy<T: Real>(y: &mut [T], a: &T, x: &[T]) {
    if !a.is_zero() {
        sized::<T, _>(
            y.len(),
            #[inline(always)]
            || {
                for (y, x) in y.iter_mut().zip(x) {
                    *y += &a.times(x);
                }
            },
        );
    }
}
