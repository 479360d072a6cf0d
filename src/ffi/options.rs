//! Options.

use std::mem::MaybeUninit;
use std::time::Duration;

use super::status::{CallFailure, CallResult, call, produce, rr_status};
use crate::run::{Method, Options, Over, Solver};

/// The built-in Schur-complement solver.
pub const RR_SOLVER_NATIVE: u32 = 0;
/// Clarabel, which suits small programs only.
pub const RR_SOLVER_CLARABEL: u32 = 1;

/// Floating point proposes, and exact arithmetic decides.
pub const RR_METHOD_EXACT: u32 = 0;
/// Algorithm 3 as the paper prints it, in floating point. Its result is not proved.
pub const RR_METHOD_PAPER: u32 = 1;

/// All real polynomials that vanish on the solutions.
pub const RR_OVER_REALS: u32 = 0;
/// All rational polynomials that vanish on the solutions, and the components over the rationals.
pub const RR_OVER_RATIONALS: u32 = 1;

/// Settings of a computation.
pub struct rr_options(Options);

pub(super) fn or_default(options: Option<&rr_options>) -> Options {
    options.map_or_else(Options::default, |options| options.0.clone())
}

pub(super) fn set(
    options: Option<&mut rr_options>,
    change: impl FnOnce(Options) -> CallResult<Options>,
) -> rr_status {
    call(|| {
        let options = need!(options);
        options.0 = change(options.0.clone())?;
        Ok(())
    })
}

/// Makes the default options.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_new(out: Option<&mut MaybeUninit<Box<rr_options>>>) -> rr_status {
    produce(out, || Ok(rr_options(Options::default())))
}

/// Frees options. NULL is ignored.
///
/// Ownership: takes `options`. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_free(options: Option<Box<rr_options>>) {
    drop(options);
}

/// Stops each computation after a finite number of seconds. By default there is no limit.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_time_limit(options: Option<&mut rr_options>, seconds: f64) -> rr_status {
    set(options, |options| {
        if !(0.0..f64::INFINITY).contains(&seconds) {
            return Err(CallFailure::invalid(format!("the time limit cannot be {seconds} seconds")));
        }
        Ok(options.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
    })
}

/// Refuses any step whose estimated memory passes this many bytes. The default is 4 GiB.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_memory_limit(options: Option<&mut rr_options>, bytes: usize) -> rr_status {
    set(options, |options| Ok(options.memory_limit(bytes)))
}

/// Seeds every random choice. The default is 0.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_seed(options: Option<&mut rr_options>, seed: u64) -> rr_status {
    set(options, |options| Ok(options.seed(seed)))
}

/// Uses this many threads; 0, the default, is one for each core. Answers do not depend on it.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_threads(options: Option<&mut rr_options>, threads: usize) -> rr_status {
    set(options, |options| Ok(options.threads(threads)))
}

/// Selects the semidefinite solver by an `RR_SOLVER_` constant. The default is `RR_SOLVER_NATIVE`.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_solver(options: Option<&mut rr_options>, solver: u32) -> rr_status {
    set(options, |options| match solver {
        RR_SOLVER_NATIVE => Ok(options.solver(Solver::Native)),
        RR_SOLVER_CLARABEL => Ok(options.solver(Solver::Clarabel)),
        _ => Err(CallFailure::invalid(format!("there is no solver {solver}"))),
    })
}

/// Asks `rr_real_radical` for a certificate. The default is not to.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_certificate(options: Option<&mut rr_options>, wanted: bool) -> rr_status {
    set(options, |options| Ok(options.certificate(wanted)))
}

/// Gives irrational numbers to this many significant digits, from 1 to 10,000. The default is 17.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_digits(options: Option<&mut rr_options>, digits: usize) -> rr_status {
    set(options, |options| match digits {
        1..=Options::MAX_DIGITS => Ok(options.digits(digits)),
        _ => Err(CallFailure::invalid(format!("the digits must be from 1 to {}", Options::MAX_DIGITS))),
    })
}

/// Asks `rr_real_radical` only for the components, without waiting for any Groebner basis. A component may then have
/// no equations, but an `rr_radical_parametrisation`.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_brief(options: Option<&mut rr_options>, brief: bool) -> rr_status {
    set(options, |options| Ok(options.brief(brief)))
}

/// Whether `rr_real_radical` intersects the components into a basis, as by default. That can take longer than
/// finding them.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_basis(options: Option<&mut rr_options>, wanted: bool) -> rr_status {
    set(options, |options| Ok(options.basis(wanted)))
}

/// Selects the field of the answer by an `RR_OVER_` constant. The default is `RR_OVER_REALS`.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_over(options: Option<&mut rr_options>, over: u32) -> rr_status {
    set(options, |options| match over {
        RR_OVER_REALS => Ok(options.over(Over::Reals)),
        RR_OVER_RATIONALS => Ok(options.over(Over::Rationals)),
        _ => Err(CallFailure::invalid(format!("there is no field {over}"))),
    })
}

/// Also gives each irrational component by exact equations over a number field. The default is not to.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_exact(options: Option<&mut rr_options>, wanted: bool) -> rr_status {
    set(options, |options| Ok(options.exact(wanted)))
}

/// Selects the method of `rr_real_radical` by an `RR_METHOD_` constant. The default is `RR_METHOD_EXACT`.
/// With `RR_METHOD_PAPER`, `rr_witness_sets` and `rr_components` leave out the exact decomposition too.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_method(options: Option<&mut rr_options>, method: u32) -> rr_status {
    set(options, |options| match method {
        RR_METHOD_EXACT => Ok(options.method(Method::Exact)),
        RR_METHOD_PAPER => Ok(options.method(Method::Paper)),
        _ => Err(CallFailure::invalid(format!("there is no method {method}"))),
    })
}

/// The order at which `RR_METHOD_PAPER` starts. By default it is the least that holds the constraints.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_order(options: Option<&mut rr_options>, order: usize) -> rr_status {
    set(options, |options| Ok(options.order(order)))
}

/// The annihilator's threshold in `RR_METHOD_PAPER`, a positive number. By default it follows from the solver's
/// accuracy.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_threshold(options: Option<&mut rr_options>, threshold: f64) -> rr_status {
    set(options, |options| {
        if !(threshold > 0.0 && threshold.is_finite()) {
            return Err(CallFailure::invalid(format!("the threshold cannot be {threshold}")));
        }
        Ok(options.threshold(threshold))
    })
}

/// Lets `rr_minimize` use correlative and term sparsity. The default is not to.
///
/// Ownership: none. Threads: one per `options`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_options_set_sparse(options: Option<&mut rr_options>, wanted: bool) -> rr_status {
    set(options, |options| Ok(options.sparse(wanted)))
}
