//! The C ABI: translation only. The doc comments here become `include/realradical.h`.
//!
//! Handles and outputs are typed as optional references and boxes, which have the layout of C's pointers.
//! So only strings and arrays need `unsafe`.

#![allow(unsafe_code, non_camel_case_types)]

/// Unwraps a pointer argument, or fails with its name.
macro_rules! need {
    ($argument:ident) => {
        $argument.ok_or_else(|| crate::ffi::status::CallFailure::null(stringify!($argument)))?
    };
}

mod status;

mod pointers;

mod options;

mod progress;

mod matrix;

mod polynomials;

mod problem;

mod radical;

mod decide;

mod components;

mod membership;

mod ideal;

mod series;

mod decomposition;

mod relaxation;

mod program;

mod variety;

mod parameters;

#[cfg(test)]
mod tests;
