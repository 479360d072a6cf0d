//! Using a result: values of polynomials at points, and polynomials that vanish on the solutions.

use std::mem::MaybeUninit;

use libc::{c_char, c_double, size_t};

use super::options::{or_default, rr_options};
use super::pointers::{array, give, item, same_count, strings};
use super::polynomials::rr_polynomials;
use super::radical::rr_radical;
use super::status::{CallResult, produce, rr_status};
use crate::numeric::Rational;
use crate::numeric::exact::height;
use crate::run::{Error, Result};

/// Evaluation has no time limit, and sums of fractions with more bits than this take seconds.
const MAX_VALUE_BITS: usize = 1 << 20;

fn evaluate(list: &rr_polynomials, index: usize, point: Result<Vec<Rational>>) -> CallResult<Rational> {
    let (polynomial, point) = (list.get(index)?, point?);
    same_count(point.len(), list.width(), "variables")?;
    let bits = point.iter().map(|x| height(&x.0)).max().unwrap_or(0);
    if bits.saturating_mul(polynomial.degree()) > MAX_VALUE_BITS {
        return Err(Error::TooLarge(format!("the value may have more than {MAX_VALUE_BITS} bits")).into());
    }
    Ok(polynomial.evaluate(&point)?)
}

/// The value of a polynomial at a point of `variables` coordinates. Each is read as the shortest decimal that
/// rounds to it. The value is the nearest double to the exact one, so no cancellation spoils it.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_evaluate_doubles(
    list: Option<&rr_polynomials>,
    index: size_t,
    variables: size_t,
    point: *const c_double,
    out: Option<&mut MaybeUninit<c_double>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives that many numbers.
        let point = unsafe { array(point, variables, 1, "point") }?;
        Ok(evaluate(need!(list), index, point.iter().map(|&x| Rational::from_f64(x)).collect())?.to_f64())
    })
}

/// The exact value of a polynomial, as `n` or `n/d`, at a point of `variables` coordinates such as `-22/7` or
/// `1.5e-40`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_evaluate_exact(
    list: Option<&rr_polynomials>,
    index: size_t,
    variables: size_t,
    point: *const *const c_char,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives that many strings.
        let point = unsafe { strings(point, variables, "point") }?;
        Ok(give(evaluate(need!(list), index, point.into_iter().map(str::parse).collect())?.to_string()))
    })
}

/// The remainder of each polynomial of a list by the basis. It is zero just if the polynomial vanishes on the
/// real solutions. The result must be complete and proved, with an exact basis.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_reduce(
    radical: Option<&rr_radical>,
    list: Option<&rr_polynomials>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let radical = &need!(radical).0;
        let remainders = radical.reduce(need!(list).over(&radical.variables)?, &or_default(options))?;
        Ok(rr_polynomials::new(&radical.variables, remainders))
    })
}

/// Whether a polynomial vanishes on every real solution, decided exactly. It gives `RR_INCONCLUSIVE` if the
/// result does not settle that: an irrational one needs `rr_options_set_exact` or `RR_OVER_RATIONALS`.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_vanishes(
    radical: Option<&rr_radical>,
    list: Option<&rr_polynomials>,
    index: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<bool>>,
) -> rr_status {
    produce(out, || {
        let (radical, list) = (&need!(radical).0, need!(list));
        let polynomial = item(list.over(&radical.variables)?, index, "polynomial")?;
        Ok(radical.vanishes(polynomial, &or_default(options))?)
    })
}
