//! Systems of constraints.

use std::mem::MaybeUninit;

use libc::{c_char, c_void, size_t};

use super::options::{or_default, rr_options};
use super::pointers::{array, give_if_any, offer, string, strings};
use super::polynomials::rr_polynomials;
use super::status::{CallFailure, CallResult, call, produce, rr_status};
use crate::poly::{Problem, Relation};

/// f = 0
pub const RR_RELATION_ZERO: u32 = 0;
/// f >= 0
pub const RR_RELATION_NONNEGATIVE: u32 = 1;
/// f > 0
pub const RR_RELATION_POSITIVE: u32 = 2;
/// f != 0
pub const RR_RELATION_NONZERO: u32 = 3;

/// Polynomial equations and inequalities.
pub struct rr_problem(pub(super) Problem);

fn constrain(problem: &mut Problem, list: &rr_polynomials, relation: Relation) -> CallResult<()> {
    let polynomials = list.over(problem.variables())?;
    Ok(polynomials.iter().try_for_each(|p| problem.constrain(p.clone(), relation))?)
}

/// Makes a problem from its equations, in their variables. The list may be empty.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_new(
    equations: Option<&rr_polynomials>,
    out: Option<&mut MaybeUninit<Box<rr_problem>>>,
) -> rr_status {
    produce(out, || {
        let equations = need!(equations);
        let mut problem = Problem::new(equations.variables.clone());
        constrain(&mut problem, equations, Relation::Zero)?;
        Ok(rr_problem(problem))
    })
}

/// Reads a problem in any form that the command takes. `text` has `length` bytes and needs no NUL, so it
/// may be the contents of a file in UTF-16.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_problem_parse(
    text: *const c_void,
    length: size_t,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_problem>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives that many bytes.
        let bytes = unsafe { array(text.cast::<u8>(), length, 1, "text") }?;
        Ok(rr_problem(Problem::from_bytes(bytes, &or_default(options))?))
    })
}

/// The problem without the contradictions that rounding has put into its equations. One that follows from others to
/// the digits of the long decimals is left out, or need hold only to those digits. No solution is lost, and the
/// warnings of the new problem and of its results say what was changed.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_reconcile(
    problem: Option<&rr_problem>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_problem>>>,
) -> rr_status {
    produce(out, || Ok(rr_problem(need!(problem).0.reconcile(&or_default(options))?)))
}

/// The problem with the constraints of a further text, which may use its variables and the names of its `let` lines.
/// Other variables of the text come last.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_problem_and(
    problem: Option<&rr_problem>,
    text: *const c_char,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_problem>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives a string.
        let text = unsafe { string(text, "text") }?;
        Ok(rr_problem(need!(problem).0.and(text, &or_default(options))?))
    })
}

/// The projection of the solutions onto `count` variables, in this order; or with `eliminate`, onto all the others.
/// The name of an angle stands for its cosine and its sine.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_problem_project(
    problem: Option<&rr_problem>,
    names: *const *const c_char,
    count: size_t,
    eliminate: bool,
    out: Option<&mut MaybeUninit<Box<rr_problem>>>,
) -> rr_status {
    produce(out, || {
        // SAFETY: the caller gives that many strings.
        let (problem, names) = (&need!(problem).0, unsafe { strings(names, count, "names") }?);
        Ok(rr_problem(if eliminate { problem.eliminate(&names) } else { problem.keep(&names) }?))
    })
}

/// Whether the problem is a list of polynomial constraints that all hold. One with `or`, with a function such as `abs`
/// of an unknown, or with eliminated variables is not. Only `rr_real_radical`, its samples and `rr_decide` take those.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_is_conjunction(
    problem: Option<&rr_problem>,
    out: Option<&mut MaybeUninit<bool>>,
) -> rr_status {
    produce(out, || Ok(need!(problem).0.is_conjunction()))
}

/// Frees a problem. NULL is ignored.
///
/// Ownership: takes `problem`. Threads: one per `problem`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_free(problem: Option<Box<rr_problem>>) {
    drop(problem);
}

/// Adds a constraint for each polynomial of a list. `relation` is an `RR_RELATION_` constant.
///
/// Ownership: none. Threads: one per `problem`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_constrain(
    problem: Option<&mut rr_problem>,
    list: Option<&rr_polynomials>,
    relation: u32,
) -> rr_status {
    call(|| {
        let relation = match relation {
            RR_RELATION_ZERO => Relation::Zero,
            RR_RELATION_NONNEGATIVE => Relation::Nonnegative,
            RR_RELATION_POSITIVE => Relation::Positive,
            RR_RELATION_NONZERO => Relation::Nonzero,
            _ => return Err(CallFailure::invalid(format!("there is no relation {relation}"))),
        };
        constrain(&mut need!(problem).0, need!(list), relation)
    })
}

/// The polynomials that must be zero, nonnegative and nonzero, in input order. One that must be positive is
/// in the last two lists. Each output is optional. Where the text had irrational roots, each is a further
/// variable of these lists, which their last constraints pin to its value. It fails unless
/// `rr_problem_is_conjunction`, since the lists would be only a part of the problem.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_constraints(
    problem: Option<&rr_problem>,
    equations: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    inequalities: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    nonzero: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    call(|| {
        let problem = &need!(problem).0;
        problem.require_conjunction()?;
        offer(equations, rr_polynomials::new(problem.symbols(), problem.equations()));
        offer(inequalities, rr_polynomials::new(problem.symbols(), problem.inequalities()));
        offer(nonzero, rr_polynomials::new(problem.symbols(), problem.nonzero()));
        Ok(())
    })
}

/// An empty list in the problem's variables, which are those of its answers.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_variables(
    problem: Option<&rr_problem>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || Ok(rr_polynomials::new(need!(problem).0.variables(), [])))
}

/// A warning that the text may have meant something else than was read, or NULL past the last one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_problem_warning(
    problem: Option<&rr_problem>,
    index: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give_if_any(need!(problem).0.warnings().get(index).cloned())))
}
