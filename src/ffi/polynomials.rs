//! Lists of polynomials.

use std::mem::MaybeUninit;

use libc::{c_char, c_double, size_t};

use super::pointers::{array, buffer, fill, give, item, offer, parts, same_count, string, strings};
use super::status::{CallFailure, CallResult, call, produce, rr_status};
use crate::moment::monomials;
use crate::numeric::Rational;
use crate::poly::{MAX_VARIABLES, Polynomial, Variables};
use crate::run::{Error, Result};

/// A list of polynomials with exact rational coefficients, in named variables. Lists that meet in a call
/// must have the same variables.
pub struct rr_polynomials {
    pub(super) variables: Variables,
    pub(super) items: Vec<Polynomial>,
}

impl rr_polynomials {
    pub(super) fn new(variables: &Variables, items: impl Into<Vec<Polynomial>>) -> Self {
        Self { variables: variables.clone(), items: items.into() }
    }

    pub(super) fn from_exponents(variables: &Variables, exponents: &[Vec<u32>]) -> Self {
        Self::new(
            variables,
            Vec::from_iter(exponents.iter().map(|e| Polynomial::from_terms([(e, 1.into())]))),
        )
    }

    pub(super) fn width(&self) -> usize {
        self.variables.names().len()
    }

    pub(super) fn get(&self, index: usize) -> CallResult<&Polynomial> {
        item(&self.items, index, "polynomial")
    }

    /// The polynomials, if they are in just these variables.
    pub(super) fn over(&self, variables: &Variables) -> CallResult<&[Polynomial]> {
        if self.variables == *variables {
            return Ok(&self.items);
        }
        let (given, needed) = (self.variables.names().join(", "), variables.names().join(", "));
        Err(CallFailure::invalid(format!("the polynomials are in ({given}), where ({needed}) is needed")))
    }

    /// The exponents of a list of monomials.
    pub(super) fn exponents(&self) -> CallResult<Vec<Vec<u32>>> {
        let exponents = |p: &Polynomial| match p.0.terms() {
            [(monomial, c)] if c.is_one() => Ok(monomial.exponents(self.width())),
            _ => Err(CallFailure::invalid(format!("{} is not a monomial", self.variables.format(p)))),
        };
        self.items.iter().map(exponents).collect()
    }

    fn push_terms(
        &mut self,
        variables: usize,
        exponents: &[u32],
        coefficients: Result<Vec<Rational>>,
    ) -> CallResult<()> {
        same_count(variables, self.width(), "variables")?;
        let coefficients = coefficients?;
        let polynomial = Polynomial::from_terms(parts(exponents, coefficients.len()).zip(coefficients));
        polynomial.checked(variables)?;
        self.items.push(polynomial);
        Ok(())
    }
}

/// Makes an empty list. `names` has `variables` entries, largest variable first. It is optional, and NULL
/// means x1, x2 and so on.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_new(
    variables: size_t,
    names: *const *const c_char,
    out: Option<&mut MaybeUninit<Box<rr_polynomials>>>,
) -> rr_status {
    produce(out, || {
        if variables > MAX_VARIABLES {
            return Err(Error::TooLarge(format!("there may be {MAX_VARIABLES} variables at most")).into());
        }
        let variables = if names.is_null() {
            Variables::new((1..=variables).map(|i| format!("x{i}")))?
        } else {
            // SAFETY: the caller gives that many strings.
            Variables::new(unsafe { strings(names, variables, "names") }?)?
        };
        Ok(rr_polynomials { variables, items: Vec::new() })
    })
}

/// Frees a list. NULL is ignored.
///
/// Ownership: takes `list`. Threads: one per `list`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_free(list: Option<Box<rr_polynomials>>) {
    drop(list);
}

/// Appends a polynomial given as text, such as `(x - 1/3)^2 + 0.1*y`.
///
/// Ownership: none. Threads: one per `list`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_push_text(
    list: Option<&mut rr_polynomials>,
    text: *const c_char,
) -> rr_status {
    call(|| {
        // SAFETY: the caller gives a string.
        let (list, text) = (need!(list), unsafe { string(text, "text") }?);
        list.items.push(list.variables.parse(text)?);
        Ok(())
    })
}

/// Appends a sum of terms. `exponents` has `terms` * `variables` entries, term by term, and `coefficients`
/// has `terms`. Each is read as the shortest decimal that rounds to it, so 0.1 is 1/10.
///
/// Ownership: none. Threads: one per `list`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_push_doubles(
    list: Option<&mut rr_polynomials>,
    terms: size_t,
    variables: size_t,
    exponents: *const u32,
    coefficients: *const c_double,
) -> rr_status {
    call(|| {
        // SAFETY: the caller gives arrays of these lengths.
        let (exponents, numbers) = unsafe {
            (array(exponents, terms, variables, "exponents")?, array(coefficients, terms, 1, "coefficients")?)
        };
        need!(list).push_terms(variables, exponents, numbers.iter().map(|&c| Rational::from_f64(c)).collect())
    })
}

/// Appends a sum of terms. `exponents` has `terms` * `variables` entries, term by term, and `coefficients`
/// has `terms` numbers of any size, such as `-22/7` or `1.5e-40`.
///
/// Ownership: none. Threads: one per `list`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_push_exact(
    list: Option<&mut rr_polynomials>,
    terms: size_t,
    variables: size_t,
    exponents: *const u32,
    coefficients: *const *const c_char,
) -> rr_status {
    call(|| {
        // SAFETY: the caller gives arrays of these lengths.
        let (exponents, texts) = unsafe {
            (array(exponents, terms, variables, "exponents")?, strings(coefficients, terms, "coefficients")?)
        };
        need!(list).push_terms(variables, exponents, texts.into_iter().map(str::parse).collect())
    })
}

/// Appends every monomial up to a degree, in increasing graded reverse lexicographic order.
///
/// Ownership: none. Threads: one per `list`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_push_monomials(
    list: Option<&mut rr_polynomials>,
    degree: size_t,
) -> rr_status {
    call(|| {
        let list = need!(list);
        let all = rr_polynomials::from_exponents(&list.variables, &monomials(list.width(), degree)?);
        list.items.extend(all.items);
        Ok(())
    })
}

/// The numbers of polynomials and of variables. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_size(
    list: Option<&rr_polynomials>,
    count: Option<&mut MaybeUninit<size_t>>,
    variables: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    call(|| {
        let list = need!(list);
        offer(count, list.items.len());
        offer(variables, list.width());
        Ok(())
    })
}

/// The name of a variable.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_name(
    list: Option<&rr_polynomials>,
    variable: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give(item(need!(list).variables.names(), variable, "variable")?.clone())))
}

/// A polynomial as text: exact if `digits` is 0, and otherwise with decimals of that many digits.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_format(
    list: Option<&rr_polynomials>,
    index: size_t,
    digits: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let list = need!(list);
        Ok(give(match digits {
            0 => list.variables.format(list.get(index)?),
            _ => list.variables.format_decimal(list.get(index)?, digits),
        }))
    })
}

/// The number of terms of a polynomial.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_terms(
    list: Option<&rr_polynomials>,
    index: size_t,
    out: Option<&mut MaybeUninit<size_t>>,
) -> rr_status {
    produce(out, || Ok(need!(list).get(index)?.0.terms().len()))
}

/// Copies out a polynomial, largest term first. `terms` and `variables` must be its own. `exponents` has
/// room for `terms` * `variables` entries, and `coefficients` for `terms`, each the nearest double.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_polynomials_get(
    list: Option<&rr_polynomials>,
    index: size_t,
    terms: size_t,
    variables: size_t,
    exponents: *mut u32,
    coefficients: *mut c_double,
) -> rr_status {
    call(|| {
        let list = need!(list);
        same_count(variables, list.width(), "variables")?;
        let all = list.get(index)?.terms(variables);
        same_count(terms, all.len(), "terms")?;
        // SAFETY: the caller gives separate arrays of these lengths.
        let (exponents, numbers) = unsafe {
            (
                buffer(exponents, terms, variables, "exponents")?,
                buffer(coefficients, terms, 1, "coefficients")?,
            )
        };
        fill(all.map(|(powers, c)| (powers, c.to_f64())), exponents, numbers);
        Ok(())
    })
}

/// The exact coefficient of a term, as `n` or `n/d`. Terms are in the order of `rr_polynomials_get`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_polynomials_coefficient(
    list: Option<&rr_polynomials>,
    index: size_t,
    term: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || Ok(give(item(need!(list).get(index)?.0.terms(), term, "term")?.1.to_string())))
}
