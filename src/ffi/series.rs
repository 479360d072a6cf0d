//! Moment series.

use std::mem::MaybeUninit;

use libc::{c_double, size_t};

use super::matrix::rr_matrix;
use super::pointers::{array, buffer, fill, offer, parts, same_count};
use super::polynomials::rr_polynomials;
use super::status::{CallResult, call, produce, rr_status};
use crate::moment::{Atom, Series};

/// A linear functional s on polynomials, known by finitely many moments. A call that needs a moment that it
/// lacks fails with `RR_INVALID`. A list that meets it in a call must have as many variables.
pub struct rr_series(pub(super) Series);

impl rr_series {
    pub(super) fn matching<'a>(&self, list: &'a rr_polynomials) -> CallResult<&'a rr_polynomials> {
        same_count(list.width(), self.0.variables(), "variables").map(|()| list)
    }
}

/// Writes the weights as one row, and the points as columns.
pub(super) fn offer_atoms(
    atoms: &[Atom],
    variables: usize,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) {
    offer(weights, rr_matrix::new(1, atoms.iter().map(|atom| [atom.weight])));
    offer(points, rr_matrix::new(variables, atoms.iter().map(|atom| &atom.point)));
}

/// Makes a series from its moments. `exponents` has `count` * `variables` entries, monomial by monomial, and
/// `values` has `count`. `sharp` vouches that they are right to rounding, so that nothing larger is taken
/// for a solver's error.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_new(
    count: size_t,
    variables: size_t,
    exponents: *const u32,
    values: *const c_double,
    sharp: bool,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives arrays of these lengths.
        let (exponents, values) =
            unsafe { (array(exponents, count, variables, "exponents")?, array(values, count, 1, "values")?) };
        let series = Series::from_moments(variables, parts(exponents, count).zip(values.iter().copied()))?;
        Ok(rr_series(if sharp { series.sharpened() } else { series }))
    })
}

/// Makes the moments, up to a degree, of weighted points. `weights` has `count` entries, and `points` has
/// `count` * `variables`, point by point.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_from_points(
    count: size_t,
    variables: size_t,
    weights: *const c_double,
    points: *const c_double,
    degree: size_t,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives arrays of these lengths.
        let (weights, points) =
            unsafe { (array(weights, count, 1, "weights")?, array(points, count, variables, "points")?) };
        let atoms = weights.iter().zip(parts(points, count)).map(|(&w, point)| Atom::new(w, point.to_vec()));
        Ok(rr_series(Series::from_atoms(variables, &Vec::from_iter(atoms), degree)?))
    })
}

/// Makes the series whose moments, up to a polynomial's degree, are its coefficients.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_from_polynomial(
    list: Option<&rr_polynomials>,
    index: size_t,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        let list = need!(list);
        Ok(rr_series(Series::from_polynomial(list.width(), list.get(index)?)?))
    })
}

/// Frees a series. NULL is ignored.
///
/// Ownership: takes `series`. Threads: one per `series`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_free(series: Option<Box<rr_series>>) {
    drop(series);
}

/// The numbers of moments and of variables, and `sharp` as in `rr_series_new`. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_size(
    series: Option<&rr_series>,
    count: Option<&mut MaybeUninit<size_t>>,
    variables: Option<&mut MaybeUninit<size_t>>,
    sharp: Option<&mut MaybeUninit<bool>>,
) -> rr_status {
    call(|| {
        let series = &need!(series).0;
        offer(count, series.count());
        offer(variables, series.variables());
        offer(sharp, series.is_sharp());
        Ok(())
    })
}

/// Copies out the moments, smallest monomial first. `count` and `variables` must be the series' own.
/// `exponents` has room for `count` * `variables` entries, and `values` for `count`.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_get(
    series: Option<&rr_series>,
    count: size_t,
    variables: size_t,
    exponents: *mut u32,
    values: *mut c_double,
) -> rr_status {
    call(|| {
        let series = &need!(series).0;
        same_count(count, series.count(), "moments")?;
        same_count(variables, series.variables(), "variables")?;
        // SAFETY: the caller gives separate arrays of these lengths.
        let (exponents, values) = unsafe {
            (buffer(exponents, count, variables, "exponents")?, buffer(values, count, 1, "values")?)
        };
        fill(series.moments().into_iter(), exponents, values);
        Ok(())
    })
}

/// What a series knows beyond the doubles of `rr_series_get`: its centre, its scale and its further digits, as one
/// column, which may be empty. Store it with the moments, and give it to `rr_series_with_detail`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_detail(
    series: Option<&rr_series>,
    out: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    produce(out, || {
        let detail = need!(series).0.detail();
        Ok(rr_matrix::new(detail.len(), [detail]))
    })
}

/// A copy of a series with the `count` values that `rr_series_detail` gave. They are ignored if the moments have
/// changed since.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_series_with_detail(
    series: Option<&rr_series>,
    count: size_t,
    detail: *const c_double,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives an array of this length.
        let detail = unsafe { array(detail, count, 1, "detail") }?;
        Ok(rr_series(need!(series).0.with_detail(detail)?))
    })
}

/// The value s(p) on a polynomial of a list.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_apply(
    series: Option<&rr_series>,
    list: Option<&rr_polynomials>,
    index: size_t,
    out: Option<&mut MaybeUninit<c_double>>,
) -> rr_status {
    produce(out, || {
        let series = need!(series);
        Ok(series.0.apply(series.matching(need!(list))?.get(index)?)?)
    })
}

/// The series q -> s(pq), for a polynomial p of a list, with every moment that those of s determine.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_convolve(
    series: Option<&rr_series>,
    list: Option<&rr_polynomials>,
    index: size_t,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        let series = need!(series);
        Ok(rr_series(series.0.convolve(series.matching(need!(list))?.get(index)?)?))
    })
}

/// The series a * `series` + b * `other`, with the moments that both have.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_combine(
    a: c_double,
    series: Option<&rr_series>,
    b: c_double,
    other: Option<&rr_series>,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || Ok(rr_series(need!(series).0.combine(a, &need!(other).0, b)?)))
}

/// The monomials whose convolution with a series is not zero, in the variables of a list. Those convolutions
/// span the inverse system that it generates.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_inverse_system(
    series: Option<&rr_series>,
    list: Option<&rr_polynomials>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let series = need!(series);
        let list = series.matching(need!(list))?;
        Ok(rr_polynomials::from_exponents(&list.variables, &series.0.inverse_system()?))
    })
}

/// The moments up to a degree.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_truncate(
    series: Option<&rr_series>,
    degree: size_t,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || Ok(rr_series(need!(series).0.truncate(degree))))
}

/// The Hankel matrix s(row * column), for two lists of monomials.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_series_hankel(
    series: Option<&rr_series>,
    rows: Option<&rr_polynomials>,
    columns: Option<&rr_polynomials>,
    out: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    produce(out, || {
        let (series, rows, columns) = (need!(series), need!(rows), need!(columns));
        columns.over(&series.matching(rows)?.variables)?;
        let transpose = series.0.hankel(&columns.exponents()?, &rows.exponents()?)?;
        Ok(rr_matrix::new(rows.items.len(), transpose))
    })
}
