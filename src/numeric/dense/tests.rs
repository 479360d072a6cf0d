use rand::{RngExt, SeedableRng};

use super::*;
use crate::numeric::{BigFloat, DoubleDouble, Real};
use crate::run::{Control, Generator, Options};

fn random<T: Real>(rows: usize, columns: usize, bits: usize) -> Matrix<T> {
    let mut generator = Generator::seed_from_u64((rows * 1000 + columns) as u64);
    let third = T::one().over(&T::from_f64(3.0, bits));
    Matrix::from_fn(rows, columns, |_, _| T::from_f64(generator.random_range(-3.0..3.0), bits) * &third)
}

fn assert_close<T: Real>(a: &Matrix<T>, b: &Matrix<T>, bits: usize) {
    assert_eq!((a.rows(), a.columns()), (b.rows(), b.columns()));
    for (a, b) in a.entries().iter().zip(b.entries()) {
        assert!((a.clone() - b).to_f64().abs() < 0.5f64.powi(bits as i32 - 12), "{a:?} {b:?}");
    }
}

fn definite<T: Real>(n: usize, bits: usize) -> Matrix<T> {
    let half = random::<T>(n, n, bits);
    let mut a = half.product_transposed(&half);
    a.shift(&T::one());
    a
}

fn check_algebra<T: Real>(bits: usize, sides: &[usize]) {
    let control = Control::default();
    for &n in sides {
        let (a, b) = (random::<T>(n + 2, n, bits), random::<T>(n, 5, bits));
        let entry = |i, j| (0..n).fold(T::zero(), |sum, k| sum + &a[(i, k)].times(&b[(k, j)]));
        let product = Matrix::from_fn(n + 2, 5, entry);
        assert_close(&a.product(&b), &product, bits);
        assert_close(&a.transpose().transposed_product(&b), &product, bits);
        assert_close(&a.product_transposed(&b.transpose()), &product, bits);

        let (m, mut shared) = (definite::<T>(n, bits), definite::<T>(n, bits));
        let l = m.cholesky().unwrap();
        assert_close(&l.product_transposed(&l), &m, bits);
        assert_eq!(shared.factor_in_place(bits, &control), Ok(true));
        assert_close(&shared.lower_inverse().product(&l), &Matrix::identity(n, bits), bits);

        let qr = Qr::new(a.clone(), bits, &control).unwrap().unwrap();
        let mut rebuilt =
            Matrix::from_fn(n + 2, n, |i, j| if i < n { qr.lower[(j, i)].clone() } else { T::zero() });
        (0..n).for_each(|j| qr.apply(rebuilt.column_mut(j)));
        assert_close(&rebuilt, &a, bits);
    }
}

#[test]
fn products_and_factors_hold_to_each_precision() {
    check_algebra::<f64>(53, &[0, 1, 3, 9, 22, 141]);
    check_algebra::<DoubleDouble>(104, &[0, 1, 3, 9, 22, 70]);
    check_algebra::<BigFloat>(200, &[0, 1, 11]);
}

#[test]
fn an_indefinite_matrix_has_no_factor() {
    let mut a = definite::<f64>(200, 53);
    a[(190, 190)] = -1.0;
    assert!(a.cholesky().is_none());
    assert_eq!(a.factor_in_place(53, &Control::default()), Ok(false));
}

#[test]
fn threads_do_not_change_a_factor() {
    let [one, three] = [1, 3].map(|threads| {
        let mut a = definite::<f64>(600, 53);
        assert_eq!(a.factor_in_place(53, &Control::new(&Options::default().threads(threads), "")), Ok(true));
        a
    });
    assert!(one == three);
}

#[test]
fn pivots_reveal_the_rank() {
    let half = random::<f64>(9, 4, 53);
    let a = half.product_transposed(&half);
    let found = a.pivoted_cholesky();
    assert_eq!(found.pivots.iter().filter(|&&pivot| pivot > 1e-12).count(), 4);
    assert_close(&found.factor.product_transposed(&found.factor), &a, 53);
}

#[test]
fn lanczos_finds_the_least_eigenvalue() {
    for n in [1, 2, 5, 20, 90] {
        let mut a = random::<f64>(n, n, 53);
        a.symmetrize();
        let vectors = a.eigenvectors().unwrap();
        let least = dot(vectors.column(0), &a.apply(vectors.column(0)));
        assert!((a.least_eigenvalue_estimate() - least).abs() < 0.01 * least.abs(), "side {n}");
    }
}
