//! The annihilator of a series, and its real or complex points.

use std::mem::MaybeUninit;

use libc::{c_double, size_t};

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{array, offer, parts};
use super::polynomials::rr_polynomials;
use super::series::{offer_atoms, rr_series};
use super::status::{CallResult, call, produce, rr_status};
use crate::moment::{
    ComplexAtom, Series, annihilator, decompose, decompose_complex, flat_degree, refine_decomposition,
    singular_values,
};

/// Algorithm 1: the annihilator of a positive series in the span of `monomials`, which are listed smallest
/// first. It gives a graded basis with its initial monomials, and orthogonal polynomials with the monomial
/// basis of the quotient. With the optional `threshold`, p annihilates when s(p^2) is at most that; without
/// it the cut is chosen from the data. It fails with `RR_INCONCLUSIVE` if the moments have too few digits to
/// show the rank. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_annihilator(
    series: Option<&rr_series>,
    monomials: Option<&rr_polynomials>,
    threshold: Option<&c_double>,
    options: Option<&rr_options>,
    kernel: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    initials: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    orthogonal: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    basis: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    call(|| {
        let series = need!(series);
        let list = series.matching(need!(monomials))?;
        let found = annihilator(&series.0, &list.exponents()?, threshold.copied(), &or_default(options))?;
        offer(kernel, rr_polynomials::new(&list.variables, found.kernel));
        offer(initials, rr_polynomials::from_exponents(&list.variables, &found.initials));
        offer(orthogonal, rr_polynomials::new(&list.variables, found.orthogonal));
        offer(basis, rr_polynomials::from_exponents(&list.variables, &found.basis));
        Ok(())
    })
}

/// The flatness test: the least d for which the moment matrices of degrees d - 1 and d have the same rank,
/// or -1 if there is none.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_flat_degree(
    series: Option<&rr_series>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<i64>>,
) -> rr_status {
    produce(out, || Ok(flat_degree(&need!(series).0, &or_default(options))?.map_or(-1, |d| d as i64)))
}

/// The real points of a series, with weights of either sign: the weights as one row, and the points as columns.
/// It fails with `RR_INCONCLUSIVE` unless they reproduce every moment. Only in a positive series that shows a
/// solver's error may those of the top degree be in excess. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_decompose(
    series: Option<&rr_series>,
    options: Option<&rr_options>,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let series = &need!(series).0;
        offer_atoms(&decompose(series, &or_default(options))?, series.variables(), weights, points);
        Ok(())
    })
}

/// # Safety
/// The arrays are null, or have the lengths that `rr_series_from_complex_points` asks for.
unsafe fn complex_atoms(
    count: usize,
    variables: usize,
    weights: *const f64,
    points: *const f64,
) -> CallResult<Vec<ComplexAtom>> {
    // SAFETY: by the contract above.
    let (weights, points) = unsafe {
        (array(weights, count, 2, "weights")?, array(points, count, variables.saturating_mul(2), "points")?)
    };
    let atom = |(weight, point): (&[f64; 2], &[f64])| ComplexAtom::new(*weight, point.as_chunks().0.to_vec());
    Ok(weights.as_chunks().0.iter().zip(parts(points, count)).map(atom).collect())
}

fn offer_complex_atoms(
    atoms: &[ComplexAtom],
    variables: usize,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) {
    offer(weights, rr_matrix::new(2, atoms.iter().map(|atom| atom.weight)));
    offer(points, rr_matrix::new(2 * variables, atoms.iter().map(|atom| atom.point.as_flattened())));
}

/// `rr_series_from_points` for complex numbers, each given as its real and its imaginary part: `weights` has
/// 2 * `count` entries, and `points` 2 * `count` * `variables`. It gives the two parts of the series. Each output
/// is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_from_complex_points(
    count: size_t,
    variables: size_t,
    weights: *const c_double,
    points: *const c_double,
    degree: size_t,
    real_part: Option<&mut MaybeUninit<Box<rr_series>>>,
    imaginary_part: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    call(|| {
        // SAFETY: the caller gives arrays of these lengths.
        let atoms = unsafe { complex_atoms(count, variables, weights, points) }?;
        let [real, imaginary] = Series::from_complex_atoms(variables, &atoms, degree)?;
        offer(real_part, rr_series(real));
        offer(imaginary_part, rr_series(imaginary));
        Ok(())
    })
}

/// `rr_series_decompose` with complex weights and points, whose real and imaginary parts take alternate rows. The
/// `imaginary` part of the series is optional. With the optional `rank`, that many points fit the moments by least
/// squares. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_decompose_complex(
    series: Option<&rr_series>,
    imaginary: Option<&rr_series>,
    rank: Option<&size_t>,
    options: Option<&rr_options>,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let series = &need!(series).0;
        let atoms =
            decompose_complex(series, imaginary.map(|part| &part.0), rank.copied(), &or_default(options))?;
        offer_complex_atoms(&atoms, series.variables(), weights, points);
        Ok(())
    })
}

/// The singular values of the Hankel matrix of `rr_series_decompose_complex`, as one column, largest first.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_singular_values(
    series: Option<&rr_series>,
    imaginary: Option<&rr_series>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    produce(out, || {
        let values = singular_values(&need!(series).0, imaginary.map(|part| &part.0), &or_default(options))?;
        Ok(rr_matrix::new(values.len(), [values]))
    })
}

/// Improves `count` weighted points, given as to `rr_series_from_complex_points`, by at most `steps` of Newton's
/// method. A step shorter than `tolerance` is the last, and without one it fails with `RR_INCONCLUSIVE`. The
/// outputs are those of `rr_series_decompose_complex`.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_refine(
    series: Option<&rr_series>,
    imaginary: Option<&rr_series>,
    count: size_t,
    start_weights: *const c_double,
    start_points: *const c_double,
    steps: size_t,
    tolerance: c_double,
    options: Option<&rr_options>,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let (series, imaginary) = (&need!(series).0, imaginary.map(|part| &part.0));
        // SAFETY: the caller gives arrays of these lengths.
        let start = unsafe { complex_atoms(count, series.variables(), start_weights, start_points) }?;
        let atoms = refine_decomposition(series, imaginary, &start, steps, tolerance, &or_default(options))?;
        offer_complex_atoms(&atoms, series.variables(), weights, points);
        Ok(())
    })
}
