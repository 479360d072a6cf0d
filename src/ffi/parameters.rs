//! Problems with parameters: formulas for the solutions, and their number.

use std::mem::MaybeUninit;

use libc::{c_char, c_double, size_t};

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{give, item, offer, offer_string, string, strings};
use super::polynomials::rr_polynomials;
use super::problem::rr_problem;
use super::radical::{RR_FORMAT_FULL_TEXT, RR_FORMAT_JSON, RR_FORMAT_TEXT};
use super::status::{CallFailure, CallResult, call, produce, rr_status};
use crate::numeric::Rational;
use crate::parameters::{Classification, Endpoint, Formulas, classify, count_at, find_count, formulas};
use crate::radical::Status;

/// The numbers of real solutions of a problem, over the space of its parameters.
pub struct rr_classification(Classification);

/// The real solutions of a problem, as formulas in its parameters.
pub struct rr_formulas(Formulas);

/// Finds how many real solutions a problem has, for which values of the `count` variables named in `parameters`. A limit
/// or a cancellation is not a failure: it gives a result that is not complete, with some regions and their exact counts.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_classify(
    problem: Option<&rr_problem>,
    parameters: *const *const c_char,
    count: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_classification>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives so many strings.
        let parameters = unsafe { strings(parameters, count, "parameters") }?;
        Ok(rr_classification(classify(&need!(problem).0, &parameters, &or_default(options))?))
    })
}

/// Frees a classification. NULL is ignored.
///
/// Ownership: takes `classification`. Threads: one per `classification`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_free(classification: Option<Box<rr_classification>>) {
    drop(classification);
}

/// Whether the result is complete, and the numbers of its regions and intervals. `*reason` tells what stopped a run that is
/// not complete, and is otherwise NULL. If `*dimension` is positive, the solutions have that dimension over an open set
/// of parameters, and nothing is counted. Only a complete result for one parameter has intervals. Each output is optional.
///
/// Ownership: the caller frees `*reason`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_summary(
    classification: Option<&rr_classification>,
    complete: Option<&mut MaybeUninit<bool>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
    dimension: Option<&mut MaybeUninit<size_t>>,
    regions: Option<&mut MaybeUninit<size_t>>,
    intervals: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let result = &need!(classification).0;
        offer(complete, result.status == Status::Complete);
        offer(dimension, result.dimension);
        offer(regions, result.regions.len());
        offer(intervals, result.intervals.as_ref().map_or(0, Vec::len));
        offer_string(reason, result.reason.clone());
        Ok(())
    })
}

/// Irreducible polynomials in the parameters, off whose zeros the count is locally constant. If `*known` is false there
/// are none to give, and the empty list says nothing. Each output is optional.
///
/// Ownership: the caller frees `*boundary`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_boundary(
    classification: Option<&rr_classification>,
    boundary: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    known: Option<&mut MaybeUninit<bool>>,
) -> rr_status {
    call(|| {
        let result = &need!(classification).0;
        offer(boundary, rr_polynomials::new(&result.parameters, result.boundary.clone().unwrap_or_default()));
        offer(known, result.boundary.is_some());
        Ok(())
    })
}

/// A region's sample, as one column whose exact entries `rr_matrix_entry` gives, and its count. Each output is optional.
///
/// Ownership: the caller frees `*sample`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_region(
    classification: Option<&rr_classification>,
    index: size_t,
    sample: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let region = item(&need!(classification).0.regions, index, "region")?;
        offer(sample, rr_matrix::precise(&region.sample));
        offer(count, region.count);
        Ok(())
    })
}

/// An interval of the one parameter: its ends, which may be infinite, whether it holds each, and its count, which is
/// `SIZE_MAX` for infinitely many. The JSON has the exact ends. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_interval(
    classification: Option<&rr_classification>,
    index: size_t,
    low: Option<&mut MaybeUninit<c_double>>,
    high: Option<&mut MaybeUninit<c_double>>,
    holds_low: Option<&mut MaybeUninit<bool>>,
    holds_high: Option<&mut MaybeUninit<bool>>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let interval =
            item(need!(classification).0.intervals.as_deref().unwrap_or_default(), index, "interval")?;
        let value = |end: &Endpoint| end.value.to_f64();
        offer(low, interval.low.as_ref().map_or(f64::NEG_INFINITY, value));
        offer(high, interval.high.as_ref().map_or(f64::INFINITY, value));
        offer(holds_low, interval.low.as_ref().is_some_and(|end| end.closed));
        offer(holds_high, interval.high.as_ref().is_some_and(|end| end.closed));
        offer(count, interval.count.unwrap_or(usize::MAX));
        Ok(())
    })
}

/// The result with only the regions and intervals that have this count.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_only(
    classification: Option<&rr_classification>,
    count: size_t,
    out: Option<&mut MaybeUninit<Box<rr_classification>>>,
) -> rr_status {
    produce(out, || Ok(rr_classification(need!(classification).0.clone().only(count))))
}

fn formatted(
    result: &impl std::fmt::Display,
    json: impl Fn() -> String,
    format: u32,
) -> CallResult<*mut c_char> {
    Ok(give(match format {
        RR_FORMAT_TEXT => result.to_string(),
        RR_FORMAT_FULL_TEXT => format!("{result:#}"),
        RR_FORMAT_JSON => json(),
        _ => return Err(CallFailure::invalid(format!("a result with parameters has no format {format}"))),
    }))
}

/// The result as `RR_FORMAT_TEXT`, `RR_FORMAT_FULL_TEXT` or `RR_FORMAT_JSON`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_classification_format(
    classification: Option<&rr_classification>,
    format: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let result = &need!(classification).0;
        formatted(result, || result.to_json(), format)
    })
}

/// A picture in SVG: for one parameter the bifurcation diagram of an `unknown`, or of the first if that is NULL; for two,
/// a map coloured by count.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_classification_svg(
    classification: Option<&rr_classification>,
    unknown: *const c_char,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives a string or NULL.
        let unknown = (!unknown.is_null()).then(|| unsafe { string(unknown, "unknown") }).transpose()?;
        Ok(give(need!(classification).0.to_svg(unknown, &or_default(options))?))
    })
}

/// The exact number of real solutions where `count` parameters have some `values`, such as "-3/2" or "0.1". It is
/// `SIZE_MAX` for infinitely many.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_count_at(
    problem: Option<&rr_problem>,
    parameters: *const *const c_char,
    count: size_t,
    values: *const *const c_char,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives so many strings in each list.
        let (parameters, values) =
            unsafe { (strings(parameters, count, "parameters")?, strings(values, count, "values")?) };
        let point = values.into_iter().map(str::parse).collect::<Result<Vec<Rational>, _>>()?;
        Ok(count_at(&need!(problem).0, &parameters, &point, &or_default(options))?.unwrap_or(usize::MAX))
    })
}

/// Seeks values of `count` parameters with so many `solutions`, and stops at the first. `*out` has them as one column, or
/// has no column if no open set of parameters has that many.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_find_count(
    problem: Option<&rr_problem>,
    parameters: *const *const c_char,
    count: size_t,
    solutions: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives so many strings.
        let parameters = unsafe { strings(parameters, count, "parameters") }?;
        let witness = find_count(&need!(problem).0, &parameters, solutions, &or_default(options))?;
        Ok(witness.map_or_else(|| rr_matrix::new(count, None::<&[f64]>), |point| rr_matrix::precise(&point)))
    })
}

/// Solves a problem for its other variables, in terms of the `count` that are named in `parameters`. A limit or a
/// cancellation is not a failure: it gives a result that is not complete, with the branches found so far.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_solve_formulas(
    problem: Option<&rr_problem>,
    parameters: *const *const c_char,
    count: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_formulas>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives so many strings.
        let parameters = unsafe { strings(parameters, count, "parameters") }?;
        Ok(rr_formulas(formulas(&need!(problem).0, &parameters, &or_default(options))?))
    })
}

/// Frees formulas. NULL is ignored.
///
/// Ownership: takes `formulas`. Threads: one per `formulas`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_formulas_free(formulas: Option<Box<rr_formulas>>) {
    drop(formulas);
}

/// Whether the result is complete, and the number of its branches. `*reason` tells what stopped a run that is not
/// complete, and is otherwise NULL. Each output is optional.
///
/// Ownership: the caller frees `*reason`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_formulas_summary(
    formulas: Option<&rr_formulas>,
    complete: Option<&mut MaybeUninit<bool>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
    branches: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let result = &need!(formulas).0;
        offer(complete, result.status == Status::Complete);
        offer(branches, result.solutions.len());
        offer_string(reason, result.reason.clone());
        Ok(())
    })
}

/// A branch: its degree, and for each unknown a numerator and a denominator. Their variables are the unknowns, the
/// parameters, and last a generator. Above degree 1, `*minimal` has the generator's minimal polynomial, and otherwise it
/// is empty. An unknown that is free equals itself. The formulas may fail where one of `*exceptions` is zero. Each output
/// is optional.
///
/// Ownership: the caller frees the four lists. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_formulas_branch(
    formulas: Option<&rr_formulas>,
    index: size_t,
    degree: Option<&mut MaybeUninit<size_t>>,
    numerators: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    denominators: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    minimal: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    exceptions: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    call(|| {
        let Formulas { symbols, solutions, .. } = &need!(formulas).0;
        let branch = item(solutions, index, "branch")?;
        let (above, below): (Vec<_>, Vec<_>) =
            branch.values.iter().map(|value| (value.numerator.clone(), value.denominator.clone())).unzip();
        offer(degree, branch.degree);
        offer(numerators, rr_polynomials::new(symbols, above));
        offer(denominators, rr_polynomials::new(symbols, below));
        offer(minimal, rr_polynomials::new(symbols, branch.minimal.as_slice()));
        offer(exceptions, rr_polynomials::new(symbols, &branch.exceptions[..]));
        Ok(())
    })
}

/// The formulas as `RR_FORMAT_TEXT` or `RR_FORMAT_JSON`, in factors.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_formulas_format(
    formulas: Option<&rr_formulas>,
    format: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let result = &need!(formulas).0;
        formatted(result, || result.to_json(), format)
    })
}
