//! The real radical and its certificate.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr;

use super::matrix::rr_matrix;
use super::options::{RR_OVER_RATIONALS, RR_OVER_REALS, or_default, rr_options};
use super::pointers::{give, give_if_any, offer, offer_string, string};
use super::polynomials::rr_polynomials;
use super::problem::rr_problem;
use super::status::{CallFailure, call, produce, rr_status};
use crate::certificate::verify;
use crate::radical::{Cause, Language, RealRadical, Status, real_radical, samples};
use crate::run::Over;

/// The report that the command prints, in which long lists are cut short.
pub const RR_FORMAT_TEXT: u32 = 0;
/// The command's JSON, with the certificate if there is one.
pub const RR_FORMAT_JSON: u32 = 1;
/// A ring and an ideal of Singular.
pub const RR_FORMAT_SINGULAR: u32 = 2;
/// A ring and an ideal of Macaulay2.
pub const RR_FORMAT_MACAULAY2: u32 = 3;
/// A vector of DynamicPolynomials.
pub const RR_FORMAT_JULIA: u32 = 4;
/// A formula for LaTeX's math mode.
pub const RR_FORMAT_LATEX: u32 = 5;
/// The isolated points, a row for each, under the names of the variables.
pub const RR_FORMAT_CSV: u32 = 6;
/// The report with nothing cut short.
pub const RR_FORMAT_FULL_TEXT: u32 = 7;

/// The ideal of the real solutions of a problem, and its irreducible components.
pub struct rr_radical(pub(super) RealRadical);

/// Algorithm 3: the ideal of the real solutions of a problem. A limit or a cancellation is not a failure:
/// it gives a result that is not complete, with the components found so far and a basis that is known to vanish
/// on the solutions.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_real_radical(
    problem: Option<&rr_problem>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_radical>>>,
) -> rr_status {
    produce(out, || Ok(rr_radical(real_radical(&need!(problem).0, &or_default(options))?)))
}

/// Reopens a result that was stored as JSON. It checks the form, not the mathematics.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_radical_from_json(
    json: *const c_char,
    out: Option<&mut MaybeUninit<Box<rr_radical>>>,
) -> rr_status {
    // SAFETY: the caller gives a string.
    produce(out, || Ok(rr_radical(RealRadical::from_json(unsafe { string(json, "json") }?)?)))
}

/// Frees a result. NULL is ignored.
///
/// Ownership: takes `radical`. Threads: one per `radical`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_free(radical: Option<Box<rr_radical>>) {
    drop(radical);
}

/// Whether the result is complete, the digits of its inexact numbers, and the number of its components.
/// `*reason` tells what stopped a run that is not complete, and is otherwise NULL. Each output is optional.
///
/// Ownership: the caller frees `*reason`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_summary(
    radical: Option<&rr_radical>,
    complete: Option<&mut MaybeUninit<bool>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
    digits: Option<&mut MaybeUninit<usize>>,
    components: Option<&mut MaybeUninit<usize>>,
) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        offer(complete, radical.status == Status::Complete);
        offer(digits, radical.digits);
        offer(components, radical.components.len());
        offer_string(reason, radical.reason.clone());
        Ok(())
    })
}

/// What stopped a run that is not complete: `RR_TIME_LIMIT`, `RR_CANCELLED`, `RR_TOO_LARGE` or `RR_INCONCLUSIVE`. It is
/// `RR_OK` for a complete result, and for one that was stored without a cause.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_cause(
    radical: Option<&rr_radical>,
    out: Option<&mut MaybeUninit<rr_status>>,
) -> rr_status {
    produce(out, || Ok(status_of(need!(radical).0.cause)))
}

pub(super) fn status_of(cause: Option<Cause>) -> rr_status {
    match cause {
        None => rr_status::RR_OK,
        Some(Cause::TimeLimit) => rr_status::RR_TIME_LIMIT,
        Some(Cause::Cancelled) => rr_status::RR_CANCELLED,
        Some(Cause::TooLarge) => rr_status::RR_TOO_LARGE,
        Some(Cause::Inconclusive) => rr_status::RR_INCONCLUSIVE,
    }
}

/// Whether the result is proved, which that of `RR_METHOD_PAPER` is not; its field, as an `RR_OVER_` constant;
/// whether it has a basis; whether that, or else each component, is exact; and the numbers of its partial
/// components and of its number fields. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_details(
    radical: Option<&rr_radical>,
    proved: Option<&mut MaybeUninit<bool>>,
    over: Option<&mut MaybeUninit<u32>>,
    has_basis: Option<&mut MaybeUninit<bool>>,
    exact: Option<&mut MaybeUninit<bool>>,
    partial: Option<&mut MaybeUninit<usize>>,
    fields: Option<&mut MaybeUninit<usize>>,
) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        offer(proved, radical.proved);
        offer(over, if radical.over == Over::Rationals { RR_OVER_RATIONALS } else { RR_OVER_REALS });
        offer(has_basis, radical.has_basis);
        offer(exact, radical.exact);
        offer(partial, radical.partial.len());
        offer(fields, radical.fields.len());
        Ok(())
    })
}

/// As `rr_problem_warning`, for the problem that was solved.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_warning(
    radical: Option<&rr_radical>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give_if_any(need!(radical).0.warnings.get(index).cloned())))
}

/// The reduced monic Groebner basis: 1 for the empty set, and empty for a set with interior. The optional output
/// `exact` is false if its coefficients are rounded. It fails if no basis was asked for.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_basis(
    radical: Option<&rr_radical>,
    exact: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let radical = &need!(radical).0;
        if !radical.has_basis {
            return Err(CallFailure::invalid("the result was computed without a basis".into()));
        }
        offer(exact, radical.exact);
        Ok(rr_polynomials::new(&radical.variables, &radical.basis[..]))
    })
}

/// Up to `count` real solutions on each component, evenly spread. `problem` is the one that was solved.
/// `*points` has them in columns, component by component, and the one row of `*counts` tells how many each
/// has. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_samples(
    radical: Option<&rr_radical>,
    problem: Option<&rr_problem>,
    count: usize,
    options: Option<&rr_options>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    counts: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        let found = samples(&need!(problem).0, radical, count, &or_default(options))?;
        offer(points, rr_matrix::new(radical.variables.names().len(), found.iter().flatten()));
        offer(counts, rr_matrix::new(1, found.iter().map(|points| [points.len() as f64])));
        Ok(())
    })
}

/// The steps of the certificate as a JSON list, or NULL if none was asked for or found.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_certificate(
    radical: Option<&rr_radical>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let radical = &need!(radical).0;
        let Some(certificate) = &radical.certificate else { return Ok(ptr::null_mut()) };
        let json = serde_json::to_string(&certificate.to_text(&radical.variables));
        Ok(give(json.map_err(|error| CallFailure::invalid(error.to_string()))?))
    })
}

/// The result as text, in the form that an `RR_FORMAT_` constant names.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_format(
    radical: Option<&rr_radical>,
    format: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let radical = &need!(radical).0;
        Ok(give(match format {
            RR_FORMAT_TEXT => radical.to_string(),
            RR_FORMAT_JSON => radical.to_json(),
            RR_FORMAT_SINGULAR => radical.to_language(Language::Singular),
            RR_FORMAT_MACAULAY2 => radical.to_language(Language::Macaulay2),
            RR_FORMAT_JULIA => radical.to_language(Language::Julia),
            RR_FORMAT_LATEX => radical.to_language(Language::Latex),
            RR_FORMAT_CSV => radical.to_csv(),
            RR_FORMAT_FULL_TEXT => format!("{radical:#}"),
            _ => return Err(CallFailure::invalid(format!("there is no format {format}"))),
        }))
    })
}

/// Checks the certificate in a result's JSON against a problem, in exact arithmetic. `RR_OK` proves that the
/// basis vanishes on every real solution. `RR_INVALID` rejects the result, and `rr_last_error` tells why.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_verify(
    problem: Option<&rr_problem>,
    json: *const c_char,
    options: Option<&rr_options>,
) -> rr_status {
    // SAFETY: the caller gives a string.
    call(|| Ok(verify(&need!(problem).0, unsafe { string(json, "json") }?, &or_default(options))?))
}
