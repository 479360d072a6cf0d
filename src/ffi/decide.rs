//! Whether there is a solution, and whether a claim holds.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{give, give_if_any, offer, offer_string, string};
use super::polynomials::rr_polynomials;
use super::problem::rr_problem;
use super::radical::{RR_FORMAT_JSON, RR_FORMAT_TEXT, status_of};
use super::status::{CallFailure, call, produce, rr_status};
use crate::decide::{Verdict, decide, decide_claim};

/// Whether a problem has a solution, or whether a claim holds on all of them.
pub struct rr_verdict(Verdict);

/// Looks for one real solution. `claim` is NULL, or a formula in the syntax of a problem; then the solution that is
/// sought is a counterexample. A limit or a cancellation is not a failure: it gives a verdict with that cause.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_decide(
    problem: Option<&rr_problem>,
    claim: *const c_char,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_verdict>>>,
) -> rr_status {
    produce(out, || {
        let (problem, options) = (&need!(problem).0, or_default(options));
        Ok(rr_verdict(match claim.is_null() {
            true => decide(problem, &options)?,
            // SAFETY: the caller gives a string.
            false => decide_claim(problem, unsafe { string(claim, "claim") }?, &options)?,
        }))
    })
}

/// Frees a verdict. NULL is ignored.
///
/// Ownership: takes `verdict`. Threads: one per `verdict`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_verdict_free(verdict: Option<Box<rr_verdict>>) {
    drop(verdict);
}

/// `*cause` is `RR_OK` if the question was decided, and otherwise as in `rr_radical_cause`, with a `*reason` that is
/// not NULL. `*satisfiable` says that there is a solution or a counterexample, `*unsatisfiable` that there is none, so
/// that a claim holds. Both are false in an undecided verdict. Each output is optional.
///
/// Ownership: the caller frees `*reason`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_verdict_summary(
    verdict: Option<&rr_verdict>,
    satisfiable: Option<&mut MaybeUninit<bool>>,
    unsatisfiable: Option<&mut MaybeUninit<bool>>,
    cause: Option<&mut MaybeUninit<rr_status>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    call(|| {
        let verdict = &need!(verdict).0;
        offer(satisfiable, verdict.satisfiable == Some(true));
        offer(unsatisfiable, verdict.satisfiable == Some(false));
        offer(cause, status_of(verdict.cause));
        offer_string(reason, verdict.reason.clone());
        Ok(())
    })
}

/// An empty list in the verdict's variables; the solution, as a column that has no rows if there is none; whether that
/// is exact; and otherwise its digits. `rr_matrix_entry` gives a coordinate in full. Each output is optional.
///
/// Ownership: the caller frees `*variables` and `*point`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_verdict_point(
    verdict: Option<&rr_verdict>,
    variables: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    point: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    exact: Option<&mut MaybeUninit<bool>>,
    digits: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let verdict = &need!(verdict).0;
        offer(variables, rr_polynomials::new(&verdict.variables, []));
        offer(point, rr_matrix::precise(verdict.point.as_deref().unwrap_or_default()));
        offer(exact, verdict.exact);
        offer(digits, verdict.digits);
        Ok(())
    })
}

/// A warning about the problem or the claim, or NULL past the last one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_verdict_warning(
    verdict: Option<&rr_verdict>,
    index: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give_if_any(need!(verdict).0.warnings.get(index).cloned())))
}

/// The verdict as the command prints it. `format` is `RR_FORMAT_TEXT` or `RR_FORMAT_JSON`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_verdict_format(
    verdict: Option<&rr_verdict>,
    format: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || match format {
        RR_FORMAT_TEXT => Ok(give(need!(verdict).0.to_string())),
        RR_FORMAT_JSON => Ok(give(need!(verdict).0.to_json())),
        _ => Err(CallFailure::invalid(format!("a verdict has no format {format}"))),
    })
}
