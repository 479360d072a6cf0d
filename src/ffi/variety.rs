//! Witness sets, irreducible components and the reality test.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::matrix::rr_matrix;
use super::options::{or_default, rr_options};
use super::pointers::{item, offer, offer_string};
use super::polynomials::rr_polynomials;
use super::problem::rr_problem;
use super::status::{call, produce, rr_status};
use crate::poly::Variables;
use crate::variety::{Complex, Component, Reality, WitnessSet, components, is_real, witness_sets};

/// The real solutions are dense in the component.
pub const RR_REALITY_REAL: u32 = 0;
/// The real solutions on the component, if there are any, lie in a smaller variety.
pub const RR_REALITY_NOT_REAL: u32 = 1;
/// Neither could be shown.
pub const RR_REALITY_UNDECIDED: u32 = 2;

/// The complex solutions of a problem's equations, in parts: by dimension, or by irreducible component.
pub struct rr_variety {
    variables: Variables,
    parts: Vec<WitnessSet>,
    /// Empty if the parts are by dimension.
    components: Vec<Component>,
}

fn complex_matrix(rows: usize, columns: &[Vec<Complex>]) -> rr_matrix {
    let interleave = |column: &Vec<Complex>| Vec::from_iter(column.iter().flat_map(|z| [z.re, z.im]));
    rr_matrix::new(2 * rows, columns.iter().map(interleave))
}

/// Splits the complex solutions of the equations by decreasing dimension. Inequalities are ignored. It
/// fails with `RR_INCONCLUSIVE` rather than lose a path.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_witness_sets(
    problem: Option<&rr_problem>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_variety>>>,
) -> rr_status {
    produce(out, || {
        let problem = &need!(problem).0;
        let parts = witness_sets(problem, &or_default(options))?;
        Ok(rr_variety { variables: problem.variables().clone(), parts, components: Vec::new() })
    })
}

/// Splits the complex solutions of the equations into irreducible components, by decreasing dimension.
/// Inequalities bear only on `rr_variety_is_real`. It fails with `RR_INCONCLUSIVE` rather than lose a path.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_components(
    problem: Option<&rr_problem>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_variety>>>,
) -> rr_status {
    produce(out, || {
        let problem = &need!(problem).0;
        let components = components(problem, &or_default(options))?;
        let parts = components.iter().map(|component| component.witness.clone()).collect();
        Ok(rr_variety { variables: problem.variables().clone(), parts, components })
    })
}

/// Frees a variety. NULL is ignored.
///
/// Ownership: takes `variety`. Threads: one per `variety`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_variety_free(variety: Option<Box<rr_variety>>) {
    drop(variety);
}

/// The number of parts.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_variety_size(
    variety: Option<&rr_variety>,
    out: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    produce(out, || Ok(need!(variety).parts.len()))
}

/// The witness set of a part. `*points` has a column for each point, as many as the degree. `*slice` has a
/// column a1, ..., an, b for each hyperplane a1 x1 + ... + an xn + b = 0. Both are complex: each number takes
/// two rows, real part first. Each output is optional.
///
/// Ownership: the caller frees `*points` and `*slice`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_variety_witness(
    variety: Option<&rr_variety>,
    index: size_t,
    dimension: Option<&mut MaybeUninit<size_t>>,
    points: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    slice: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let variety = need!(variety);
        let (part, variables) = (item(&variety.parts, index, "part")?, variety.variables.names().len());
        offer(dimension, part.dimension);
        offer(points, complex_matrix(variables, &part.points));
        offer(slice, complex_matrix(variables + 1, &part.slice));
        Ok(())
    })
}

/// The reduced Groebner basis of a part from `rr_components`, as its real and imaginary parts, which are
/// exact or else rounded to `*digits` digits. Each output is optional.
///
/// Ownership: the caller frees `*real` and `*imaginary`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_variety_equations(
    variety: Option<&rr_variety>,
    index: size_t,
    real: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    imaginary: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    exact: Option<&mut MaybeUninit<bool>>,
    digits: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let variety = need!(variety);
        let component = item(&variety.components, index, "irreducible component")?;
        offer(real, rr_polynomials::new(&variety.variables, &component.equations[..]));
        offer(imaginary, rr_polynomials::new(&variety.variables, &component.imaginary[..]));
        offer(exact, component.exact);
        offer(digits, component.digits);
        Ok(())
    })
}

/// Algorithm 2, on a part from `rr_components`. `*verdict` is an `RR_REALITY_` constant. If the component is
/// real, `*point` has one column, a smooth real point that meets the inequalities, and `*reason` is NULL;
/// otherwise it has none, and `*reason` tells why. Each output is optional.
///
/// Ownership: the caller frees `*point` and `*reason`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_variety_is_real(
    variety: Option<&rr_variety>,
    index: size_t,
    options: Option<&rr_options>,
    verdict: Option<&mut MaybeUninit<u32>>,
    point: Option<&mut MaybeUninit<Box<rr_matrix>>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    call(|| {
        let variety = need!(variety);
        let component = item(&variety.components, index, "irreducible component")?;
        let (answer, found, why) = match is_real(component, &or_default(options))? {
            Reality::Real { point } => (RR_REALITY_REAL, Some(point), None),
            Reality::NotReal { reason } => (RR_REALITY_NOT_REAL, None, Some(reason)),
            Reality::Undecided { reason } => (RR_REALITY_UNDECIDED, None, Some(reason)),
        };
        offer(verdict, answer);
        offer(point, rr_matrix::new(variety.variables.names().len(), found));
        offer_string(reason, why);
        Ok(())
    })
}
