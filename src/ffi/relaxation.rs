//! Moment relaxations.

use std::mem::MaybeUninit;

use libc::{c_char, c_double, size_t};

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{give, give_if_any, item, offer, string};
use super::polynomials::rr_polynomials;
use super::problem::rr_problem;
use super::series::{offer_atoms, rr_series};
use super::status::{CallFailure, call, produce, rr_status};
use crate::moment::{Solution, Termination, export_sdpa, import_sdpa, minimize, polar_ideal};

/// The value is the relaxation's, and so a lower bound on the minimum. `rr_solution_proof` says how far that is proved.
pub const RR_TERMINATION_OPTIMAL: u32 = 0;
/// It is proved that no real point meets the constraints.
pub const RR_TERMINATION_INFEASIBLE: u32 = 1;
/// It is proved that the relaxation has no lower bound.
pub const RR_TERMINATION_UNBOUNDED: u32 = 2;
/// None of these could be shown. The value and the series are the best that were met.
pub const RR_TERMINATION_INACCURATE: u32 = 3;

/// A solved moment relaxation.
pub struct rr_solution {
    pub(super) variables: usize,
    pub(super) solution: Solution,
}

/// Minimises a polynomial of a list on a problem, by the moment relaxation of an order. With a constant
/// objective the series is generic. The bound is for the closed set in which > counts as >=, and != and poles are
/// dropped. No point that those exclude is given.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_minimize(
    list: Option<&rr_polynomials>,
    index: size_t,
    problem: Option<&rr_problem>,
    order: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_solution>>>,
) -> rr_status {
    produce(out, || {
        let (list, problem) = (need!(list), &need!(problem).0);
        let objective = item(list.over(problem.variables())?, index, "polynomial")?;
        Ok(rr_solution {
            variables: list.width(),
            solution: minimize(objective, problem, order, &or_default(options))?,
        })
    })
}

/// Equations that hold at every local minimizer of a polynomial of a list on a problem: the problem's own, and
/// those of the polar variety. With them `rr_minimize` has the same minimum, if one is attained. Otherwise its
/// value is that of a critical point, and no bound.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polar_ideal(
    list: Option<&rr_polynomials>,
    index: size_t,
    problem: Option<&rr_problem>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let problem = &need!(problem).0;
        let objective = item(need!(list).over(problem.variables())?, index, "polynomial")?;
        Ok(rr_polynomials::new(problem.variables(), polar_ideal(objective, problem, &or_default(options))?))
    })
}

/// Frees a solution. NULL is ignored.
///
/// Ownership: takes `solution`. Threads: one per `solution`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_free(solution: Option<Box<rr_solution>>) {
    drop(solution);
}

/// How the relaxation ended, as an `RR_TERMINATION_` constant, and its value, which is infinite if it is
/// infeasible or unbounded. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_summary(
    solution: Option<&rr_solution>,
    termination: Option<&mut MaybeUninit<u32>>,
    value: Option<&mut MaybeUninit<c_double>>,
) -> rr_status {
    call(|| {
        let solution = &need!(solution).solution;
        let code = match solution.status {
            Termination::Optimal => RR_TERMINATION_OPTIMAL,
            Termination::Infeasible => RR_TERMINATION_INFEASIBLE,
            Termination::Unbounded => RR_TERMINATION_UNBOUNDED,
            Termination::Inaccurate => RR_TERMINATION_INACCURATE,
        };
        offer(termination, code);
        offer(value, solution.value);
        Ok(())
    })
}

/// What the value rests on. `proved` says whether exact arithmetic alone shows that no solution is lower, or that there
/// is none. No solution is below `bound`, with every rounding error enclosed; without such a proof it is minus infinity.
/// Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_proof(
    solution: Option<&rr_solution>,
    proved: Option<&mut MaybeUninit<bool>>,
    bound: Option<&mut MaybeUninit<c_double>>,
) -> rr_status {
    call(|| {
        let solution = &need!(solution).solution;
        offer(proved, solution.proved);
        offer(bound, solution.bound);
        Ok(())
    })
}

/// A sentence on what the value or the minimizers must not be taken for, or NULL past the last one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_warning(
    solution: Option<&rr_solution>,
    index: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give_if_any(need!(solution).solution.warnings.get(index).cloned())))
}

/// The moments up to twice the order, with mass 1: all of them, or in a sparse relaxation those within its cliques.
/// It fails with `RR_INVALID` if there are none, as when the relaxation is infeasible or unbounded.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_series(
    solution: Option<&rr_solution>,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        let Solution { series, status, .. } = &need!(solution).solution;
        let absent = || CallFailure::invalid(format!("the relaxation is {status}, and has no series"));
        series.clone().map(rr_series).ok_or_else(absent)
    })
}

/// The weights as one row and the minimizers as columns, if the series is that of finitely many feasible
/// points at which the value is reached. Otherwise there are no columns. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_solution_measure(
    solution: Option<&rr_solution>,
    weights: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let rr_solution { variables, solution } = need!(solution);
        offer_atoms(&solution.measure, *variables, weights, points);
        Ok(())
    })
}

/// The relaxation that `rr_minimize` starts from, in SDPA's sparse format, for another solver.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_sdpa_export(
    list: Option<&rr_polynomials>,
    index: size_t,
    problem: Option<&rr_problem>,
    order: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let problem = &need!(problem).0;
        let objective = item(need!(list).over(problem.variables())?, index, "polynomial")?;
        Ok(give(export_sdpa(objective, problem, order, &or_default(options))?))
    })
}

/// The series of a solution of what `rr_sdpa_export` gave for the same problem and order. `text` is CSDP's
/// solution file, SDPA's output, or the unknowns alone. A ray or an infeasible point is `RR_INVALID`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_sdpa_import(
    text: *const c_char,
    problem: Option<&rr_problem>,
    order: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_series>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives a string.
        let text = unsafe { string(text, "text") }?;
        Ok(rr_series(import_sdpa(text, &need!(problem).0, order, &or_default(options))?))
    })
}
