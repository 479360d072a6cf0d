//! Gröbner bases.

use std::mem::MaybeUninit;

use libc::size_t;

use super::options::{or_default, rr_options};
use super::pointers::offer;
use super::polynomials::rr_polynomials;
use super::status::{produce, rr_status};
use crate::ideal::GroebnerBasis;
use crate::run::Result;

/// The reduced monic Groebner basis over the rationals, in the graded reverse lexicographic order, by
/// increasing leading monomial. With the optional `degree`, only the S-polynomials up to that degree are
/// reduced, and the optional output `complete` tells whether that was all of them.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_groebner_basis(
    generators: Option<&rr_polynomials>,
    degree: Option<&size_t>,
    options: Option<&rr_options>,
    complete: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let generators = need!(generators);
        let basis = GroebnerBasis::new(&generators.items, degree.copied(), &or_default(options))?;
        offer(complete, basis.is_complete());
        Ok(rr_polynomials::new(&generators.variables, basis.elements()))
    })
}

/// The remainder of each polynomial of a list by the Groebner basis of `generators`. It is zero just on
/// their ideal.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_normal_forms(
    list: Option<&rr_polynomials>,
    generators: Option<&rr_polynomials>,
    options: Option<&rr_options>,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        let (list, options) = (need!(list), or_default(options));
        let basis = GroebnerBasis::new(need!(generators).over(&list.variables)?, None, &options)?;
        let remainders: Result<Vec<_>> = list.items.iter().map(|p| basis.normal_form(p, &options)).collect();
        Ok(rr_polynomials::new(&list.variables, remainders?))
    })
}
