//! Generalized moment problems, and sums of squares.

use std::mem::MaybeUninit;

use libc::size_t;

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{array, buffer, item, offer, same_count};
use super::polynomials::rr_polynomials;
use super::problem::{RR_RELATION_NONNEGATIVE, RR_RELATION_ZERO, rr_problem};
use super::relaxation::rr_solution;
use super::status::{CallFailure, CallResult, call, produce, rr_status};
use crate::moment::{MomentProgram, MomentSolution, Solution, sos_decompose};
use crate::poly::{Polynomial, Relation, Variables};

/// Several truncated measures, with constraints on their supports and linear constraints on their moments. A
/// linear form c + m0(p0) + m1(p1) + ... is the list c, p0, p1, ..., which may stop early.
pub struct rr_program {
    variables: Variables,
    program: MomentProgram,
    /// The number of variables of each measure.
    widths: Vec<usize>,
}

fn relation_of(code: u32) -> CallResult<Relation> {
    match code {
        RR_RELATION_ZERO => Ok(Relation::Zero),
        RR_RELATION_NONNEGATIVE => Ok(Relation::Nonnegative),
        _ => Err(CallFailure::invalid(format!("a constraint on moments cannot have the relation {code}"))),
    }
}

/// Makes a program without measures, in the variables of a list.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_program_new(
    list: Option<&rr_polynomials>,
    out: Option<&mut MaybeUninit<Box<rr_program>>>,
) -> rr_status {
    produce(out, || {
        let list = need!(list);
        Ok(rr_program {
            variables: list.variables.clone(),
            program: MomentProgram::new(list.width()),
            widths: Vec::new(),
        })
    })
}

/// Frees a program. NULL is ignored.
///
/// Ownership: takes `program`. Threads: one per `program`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_program_free(program: Option<Box<rr_program>>) {
    drop(program);
}

/// Adds the moments up to a degree of a signed measure, on the `count` variables with these numbers. Measures are
/// numbered from 0 as they are added.
///
/// Ownership: none. Threads: one per `program`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_program_add_measure(
    program: Option<&mut rr_program>,
    count: size_t,
    variables: *const size_t,
    degree: size_t,
) -> rr_status {
    call(|| {
        let program = need!(program);
        // SAFETY: the caller gives an array of this length.
        program.program.add_measure(unsafe { array(variables, count, 1, "variables") }?, degree)?;
        program.widths.push(count);
        Ok(())
    })
}

/// Requires the product of a measure with a polynomial of a list to be `RR_RELATION_ZERO` or
/// `RR_RELATION_NONNEGATIVE`. The polynomial 1 makes the measure positive.
///
/// Ownership: none. Threads: one per `program`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_program_constrain_measure(
    program: Option<&mut rr_program>,
    measure: size_t,
    list: Option<&rr_polynomials>,
    index: size_t,
    relation: u32,
) -> rr_status {
    call(|| {
        let program = need!(program);
        let p = item(need!(list).over(&program.variables)?, index, "polynomial")?;
        Ok(program.program.constrain_measure(measure, p, relation_of(relation)?)?)
    })
}

/// Requires a linear form to be `RR_RELATION_ZERO` or `RR_RELATION_NONNEGATIVE`.
///
/// Ownership: none. Threads: one per `program`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_program_constrain(
    program: Option<&mut rr_program>,
    form: Option<&rr_polynomials>,
    relation: u32,
) -> rr_status {
    call(|| {
        let program = need!(program);
        Ok(program.program.constrain(need!(form).over(&program.variables)?, relation_of(relation)?)?)
    })
}

/// Minimises a linear form. `solutions` has room for one for each of the `count` measures. They share the status
/// and the value, and each has its measure's series and points, in that measure's variables.
///
/// Ownership: the caller frees each solution. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_program_minimize(
    program: Option<&rr_program>,
    objective: Option<&rr_polynomials>,
    count: size_t,
    options: Option<&rr_options>,
    solutions: *mut *mut rr_solution,
) -> rr_status {
    call(|| {
        let rr_program { variables, program, widths } = need!(program);
        same_count(count, widths.len(), "measures")?;
        // SAFETY: the caller gives room for that many.
        let slots = unsafe { buffer(solutions, count, 1, "solutions") }?;
        let found = program.minimize(need!(objective).over(variables)?, &or_default(options))?;
        for (k, slot) in slots.iter_mut().enumerate() {
            let (series, measure) =
                (found.series.get(k).cloned(), found.measures.get(k).cloned().flatten().unwrap_or_default());
            let MomentSolution { status, value, proved, bound, .. } = found;
            let solution =
                Solution { status, value, proved, bound, warnings: found.warnings.clone(), series, measure };
            slot.write(Box::into_raw(Box::new(rr_solution { variables: widths[k], solution })));
        }
        Ok(())
    })
}

/// Writes a polynomial of a list as the sum of weight * square^2 * g, plus a multiplier times each equation of a
/// problem, by the relaxation of an order. `weights` are positive constants. `factors` is one row, with 0 where g is
/// 1, and j where it is the j-th inequality. Unless `exact`, the polynomial was first raised by 1e-10 of its size.
/// It fails with `RR_INCONCLUSIVE` if there seems to be no such sum. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_sos_decompose(
    list: Option<&rr_polynomials>,
    index: size_t,
    problem: Option<&rr_problem>,
    order: size_t,
    options: Option<&rr_options>,
    weights: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    squares: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    factors: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    multipliers: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    exact: Option<&mut MaybeUninit<bool>>,
) -> rr_status {
    call(|| {
        let problem = &need!(problem).0;
        let variables = problem.variables();
        let found = sos_decompose(
            item(need!(list).over(variables)?, index, "polynomial")?,
            problem,
            order,
            &or_default(options),
        )?;
        let terms = || {
            found.squares.iter().enumerate().flat_map(|(j, terms)| terms.iter().map(move |term| (j, term)))
        };
        let constants = terms().map(|(_, (weight, _))| Polynomial::constant(weight.clone()));
        offer(weights, rr_polynomials::new(variables, Vec::from_iter(constants)));
        offer(squares, rr_polynomials::new(variables, Vec::from_iter(terms().map(|(_, (_, p))| p.clone()))));
        offer(factors, rr_matrix::new(1, terms().map(|(j, _)| [j as f64])));
        offer(multipliers, rr_polynomials::new(variables, found.multipliers));
        offer(exact, found.exact);
        Ok(())
    })
}
