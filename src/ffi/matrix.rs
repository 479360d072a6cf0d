//! Arrays of numbers that the library returns.

use std::mem::MaybeUninit;

use libc::{c_char, c_double, size_t};

use super::pointers::{give, item, offer};
use super::status::{call, produce, rr_status};
use crate::numeric::Rational;

/// A real matrix, stored by columns. Points are columns, so the coordinates of each are adjacent.
pub struct rr_matrix {
    rows: usize,
    columns: usize,
    values: Vec<f64>,
    /// Empty if the doubles are all that is known.
    precise: Vec<Rational>,
}

impl rr_matrix {
    pub(super) fn new<C: AsRef<[f64]>>(rows: usize, columns: impl IntoIterator<Item = C>) -> Self {
        let mut matrix = Self { rows, columns: 0, values: Vec::new(), precise: Vec::new() };
        for column in columns {
            matrix.values.extend(column.as_ref());
            matrix.columns += 1;
        }
        matrix
    }

    pub(super) fn precise(column: &[Rational]) -> Self {
        Self::rounded(column, column.iter().map(Rational::to_f64).collect())
    }

    /// A column that is known as decimals and as doubles, each rounded from the true values.
    pub(super) fn rounded(column: &[Rational], values: Vec<f64>) -> Self {
        Self { rows: column.len(), columns: 1, values, precise: column.to_vec() }
    }
}

/// Frees a matrix. NULL is ignored.
///
/// Ownership: takes `matrix`. Threads: one per `matrix`.
#[unsafe(no_mangle)]
pub extern "C" fn rr_matrix_free(matrix: Option<Box<rr_matrix>>) {
    drop(matrix);
}

/// The size of a matrix and its `rows` * `columns` values. Each output is optional.
///
/// Ownership: `*values` belongs to the matrix. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_matrix_view(
    matrix: Option<&rr_matrix>,
    rows: Option<&mut MaybeUninit<size_t>>,
    columns: Option<&mut MaybeUninit<size_t>>,
    values: Option<&mut MaybeUninit<*const c_double>>,
) -> rr_status {
    call(|| {
        let matrix = need!(matrix);
        offer(rows, matrix.rows);
        offer(columns, matrix.columns);
        offer(values, matrix.values.as_ptr());
        Ok(())
    })
}

/// The value at `index` with every digit that is known, as `n` or `n/d`.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_matrix_entry(
    matrix: Option<&rr_matrix>,
    index: size_t,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> rr_status {
    produce(out, || {
        let matrix = need!(matrix);
        let value = match matrix.precise.get(index) {
            Some(value) => value.clone(),
            None => Rational::from_f64(*item(&matrix.values, index, "entry")?)?,
        };
        Ok(give(value.to_string()))
    })
}
