use rand::{RngExt, SeedableRng};

use super::*;
use crate::numeric::{BigFloat, Complex, DoubleDouble, Real};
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

fn random_complex(rows: usize, columns: usize, imaginary: f64) -> Matrix<Complex> {
    let parts = random::<f64>(rows, 2 * columns, 53);
    Matrix::from_fn(rows, columns, |i, j| Complex {
        re: parts[(i, j)],
        im: imaginary * parts[(i, columns + j)],
    })
}

fn assert_near(a: &Matrix<Complex>, b: &Matrix<Complex>) {
    assert_close(&a.map(|z| z.re), &b.map(|z| z.re), 50);
    assert_close(&a.map(|z| z.im), &b.map(|z| z.im), 50);
}

fn diagonal(values: &[Complex]) -> Matrix<Complex> {
    Matrix::from_fn(values.len(), values.len(), |i, j| if i == j { values[i] } else { Complex::zero() })
}

#[test]
fn lapack_factors_real_and_complex_matrices() {
    let control = Control::default();
    for imaginary in [0.0, 1.0] {
        for (m, n) in [(1, 1), (9, 4), (4, 9), (30, 30)] {
            let a = random_complex(m, n, imaginary);
            let Svd { u, values, v } = a.svd(&control).unwrap().unwrap();
            let alone = a.singular_values(&control).unwrap().unwrap();
            let [values, alone] =
                [values, alone].map(|list| Vec::from_iter(list.into_iter().map(Complex::real)));
            assert_near(&u.times(&diagonal(&values)).times(&v.adjoint()), &a);
            assert_near(&u.adjoint().times(&u), &diagonal(&vec![Complex::one(); m.min(n)]));
            assert_near(&diagonal(&alone), &diagonal(&values));
        }
        let (a, tall, x) = [(7, 7), (12, 7), (7, 2)].map(|(m, n)| random_complex(m, n, imaginary)).into();
        let vectors = a.eigenvectors(&control).unwrap().unwrap();
        let quotients = vectors.adjoint().times(&a).times(&vectors);
        let values = Vec::from_iter((0..7).map(|j| quotients[(j, j)]));
        assert!(values.iter().any(|value| value.im.abs() > 0.1));
        assert_near(&a.times(&vectors), &vectors.times(&diagonal(&values)));
        assert_near(&tall.least_squares(&tall.times(&x), &control).unwrap().unwrap(), &x);
    }
    assert!(random_complex(0, 3, 1.0).svd(&control).unwrap().is_none());
    assert!(random_complex(3, 3, f64::NAN).eigenvectors(&control).unwrap().is_none());
}

#[test]
fn each_rule_of_pivoting_solves_or_finds_the_rank() {
    let (control, a, x) = (Control::default(), random_complex(6, 6, 1.0), random_complex(6, 1, 1.0));
    let rows = |a: &Matrix<Complex>| Vec::from_iter((0..a.rows()).map(|i| a.transpose().column(i).to_vec()));
    let column = |entries: Vec<Complex>| Matrix::from_fn(entries.len(), 1, |i, _| entries[i]);
    let b = a.times(&x);
    assert_near(&column(Lu::square(rows(&a), 53, &control).unwrap().unwrap().solve(b.entries())), &x);

    let (mut augmented, mut found) = (Lu::zeros(6, 7), b.clone());
    let entries = Matrix::from_fn(7, 6, |j, i| if j < 6 { a[(i, j)] } else { b[(i, 0)] });
    augmented.cleared().copy_from_slice(entries.entries());
    assert!(augmented.solve_augmented(&[1.0; 6], &mut [0.0; 6], &mut found));
    assert_near(&found, &x);

    let (mut growing, tall) = (Lu::zeros(0, 9), random_complex(9, 6, 1.0));
    let mut push = |vector: &[Complex]| growing.push(vector, |size| Ok(size < 1e-10)).unwrap();
    assert!((0..6).all(|j| push(tall.column(j)).is_none()));
    assert_near(&column(push(tall.times(&x).entries()).unwrap()), &x);
    let rank = Lu::complete(rows(&tall.times(&tall.adjoint())), 9, 1e-10, 53, &control).unwrap().pivots.len();
    assert_eq!(rank, 6);
}
