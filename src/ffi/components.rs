//! The components of a real radical, and the number fields of the irrational ones.

use std::mem::MaybeUninit;

use libc::size_t;

use super::matrix::rr_matrix;
use super::pointers::{item, offer};
use super::polynomials::rr_polynomials;
use super::radical::rr_radical;
use super::status::{CallFailure, CallResult, call, rr_status};
use crate::poly::Variables;
use crate::poly::{Poly, Polynomial};
use crate::radical::{Component, RealRadical, Value};

fn part(radical: &RealRadical, partial: bool, index: usize) -> CallResult<&Component> {
    if partial {
        item(&radical.partial, index, "part")
    } else {
        item(&radical.components, index, "component")
    }
}

/// The outputs that describe a component.
struct Outputs<'a> {
    dimension: Option<&'a mut MaybeUninit<usize>>,
    degree: Option<&'a mut MaybeUninit<usize>>,
    equations: Option<&'a mut MaybeUninit<Box<rr_polynomials>>>,
    exact: Option<&'a mut MaybeUninit<bool>>,
    point: Option<&'a mut MaybeUninit<Box<rr_matrix>>>,
}

fn describe(radical: Option<&rr_radical>, partial: bool, index: usize, out: Outputs) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        let component = part(radical, partial, index)?;
        offer(out.dimension, component.dimension);
        offer(out.degree, component.degree);
        offer(out.equations, rr_polynomials::new(&radical.variables, &component.equations[..]));
        offer(out.exact, component.exact);
        offer(out.point, rr_matrix::rounded(&component.point, component.point_f64()));
        Ok(())
    })
}

/// An irreducible component: its dimension and degree, the basis of its prime ideal and whether that is
/// exact, and a real smooth point that meets the inequalities, as one column. Each output is optional.
///
/// Ownership: the caller frees `*equations` and `*point`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_component(
    radical: Option<&rr_radical>,
    index: size_t,
    dimension: Option<&mut MaybeUninit<size_t>>,
    degree: Option<&mut MaybeUninit<size_t>>,
    equations: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    exact: Option<&mut MaybeUninit<bool>>,
    point: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    describe(radical, false, index, Outputs { dimension, degree, equations, exact, point })
}

/// As `rr_radical_component`, for a part of an undecided result that is proved real but may lie in a larger
/// component. `rr_radical_details` counts them.
///
/// Ownership: the caller frees `*equations` and `*point`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_partial(
    radical: Option<&rr_radical>,
    index: size_t,
    dimension: Option<&mut MaybeUninit<size_t>>,
    degree: Option<&mut MaybeUninit<size_t>>,
    equations: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    exact: Option<&mut MaybeUninit<bool>>,
    point: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    describe(radical, true, index, Outputs { dimension, degree, equations, exact, point })
}

/// The number that makes an irrational component exact, or with `partial` such a part: the index of its field,
/// and an interval that holds just that root of the field's minimal polynomial. `rr_matrix_entry` gives its two
/// ends exactly. Each output is optional. A component that is exact has no root, nor has any without
/// `rr_options_set_exact`.
///
/// Ownership: the caller frees `*interval`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_root(
    radical: Option<&rr_radical>,
    partial: bool,
    index: size_t,
    field: Option<&mut MaybeUninit<size_t>>,
    interval: Option<&mut MaybeUninit<Box<rr_matrix>>>,
) -> rr_status {
    call(|| {
        let Some(root) = &part(&need!(radical).0, partial, index)?.root else {
            return Err(CallFailure::invalid(
                "the component is rational, or exact equations were not asked for".into(),
            ));
        };
        offer(field, root.field);
        offer(interval, rr_matrix::precise(&[root.low.clone(), root.high.clone()]));
        Ok(())
    })
}

/// The exact equations that conjugate components share. `*minimal` holds one polynomial, whose variable is the
/// field's generator. `*equations` are in the result's variables and then the generator. Each output is optional.
///
/// Ownership: the caller frees each output. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_field(
    radical: Option<&rr_radical>,
    index: size_t,
    minimal: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    equations: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        let field = item(&radical.fields, index, "field")?;
        offer(minimal, rr_polynomials::new(&field.after(&Variables::default()), [field.minimal.clone()]));
        offer(equations, rr_polynomials::new(&field.after(&radical.variables), &field.equations[..]));
        Ok(())
    })
}

/// The formulas of a component, or of a `partial` one. For each k, the variable `(*variables)[k]` equals
/// `(*numerators)[k] / (*denominators)[k]`. The other variables are free, but for the `relations`. All four lists are
/// empty if the component has no parametrisation. `has_equations` is false if it has nothing else, and then the
/// equations of `rr_radical_component` say nothing. Each output is optional.
///
/// Ownership: the caller frees the four lists. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_radical_parametrisation(
    radical: Option<&rr_radical>,
    partial: bool,
    index: size_t,
    has_equations: Option<&mut MaybeUninit<bool>>,
    variables: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    numerators: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    denominators: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
    relations: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    call(|| {
        let radical = &need!(radical).0;
        let component = part(radical, partial, index)?;
        let formulas = component.parametrisation.clone().unwrap_or_default();
        let list = |entry: fn(&Value) -> Polynomial| {
            rr_polynomials::new(&radical.variables, Vec::from_iter(formulas.values.iter().map(entry)))
        };
        offer(has_equations, component.has_equations());
        offer(variables, list(|value| Polynomial(Poly::variable(value.variable))));
        offer(numerators, list(|value| value.numerator.clone()));
        offer(denominators, list(|value| value.denominator.clone()));
        offer(relations, rr_polynomials::new(&radical.variables, formulas.relations));
        Ok(())
    })
}
