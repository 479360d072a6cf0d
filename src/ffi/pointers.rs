//! Strings, arrays and outputs.

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use libc::c_char;

use super::status::{CallFailure, CallResult, c_string};

/// Writes an optional output.
pub(super) fn offer<T>(out: Option<&mut MaybeUninit<T>>, value: impl Into<T>) {
    if let Some(out) = out {
        out.write(value.into());
    }
}

/// A string that the caller frees with [`rr_string_free`].
pub(super) fn give(text: String) -> *mut c_char {
    c_string(text).into_raw()
}

/// As [`give`], or NULL.
pub(super) fn give_if_any(text: Option<String>) -> *mut c_char {
    text.map_or(ptr::null_mut(), give)
}

/// Writes an optional output that is a string for the caller to free, or NULL.
pub(super) fn offer_string(out: Option<&mut MaybeUninit<*mut c_char>>, text: Option<String>) {
    if let Some(out) = out {
        out.write(give_if_any(text));
    }
}

/// Frees a string that a function gave as `char *`. NULL is ignored.
///
/// Ownership: takes `string`. Threads: one per `string`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: the caller hands back, once, what `give` made.
        drop(unsafe { CString::from_raw(string) });
    }
}

/// # Safety
/// `pointer` is null, or a NUL-terminated string that lasts for `'a`.
pub(super) unsafe fn string<'a>(pointer: *const c_char, name: &str) -> CallResult<&'a str> {
    if pointer.is_null() {
        return Err(CallFailure::null(name));
    }
    // SAFETY: by the contract above.
    unsafe { CStr::from_ptr(pointer) }
        .to_str()
        .map_err(|_| CallFailure::invalid(format!("`{name}` is not UTF-8")))
}

/// # Safety
/// As for [`array`], and each entry as for [`string`].
pub(super) unsafe fn strings<'a>(
    pointer: *const *const c_char,
    count: usize,
    name: &str,
) -> CallResult<Vec<&'a str>> {
    // SAFETY: by the contract above.
    unsafe { array(pointer, count, 1, name)?.iter().map(|&entry| string(entry, name)).collect() }
}

/// # Safety
/// `pointer` is null, or points to `count` * `width` values that last for `'a`.
pub(super) unsafe fn array<'a, T>(
    pointer: *const T,
    count: usize,
    width: usize,
    name: &str,
) -> CallResult<&'a [T]> {
    Ok(match length(pointer, count, width, name)? {
        0 => &[],
        // SAFETY: by the contract above.
        length => unsafe { slice::from_raw_parts(pointer, length) },
    })
}

/// # Safety
/// `pointer` is null, or points to room for `count` * `width` values that nothing else uses for `'a`.
pub(super) unsafe fn buffer<'a, T>(
    pointer: *mut T,
    count: usize,
    width: usize,
    name: &str,
) -> CallResult<&'a mut [MaybeUninit<T>]> {
    Ok(match length(pointer, count, width, name)? {
        0 => &mut [],
        // SAFETY: by the contract above.
        length => unsafe { slice::from_raw_parts_mut(pointer.cast(), length) },
    })
}

fn length<T>(pointer: *const T, count: usize, width: usize, name: &str) -> CallResult<usize> {
    match count.checked_mul(width).filter(|&length| length <= isize::MAX as usize / size_of::<T>()) {
        None => Err(CallFailure::invalid(format!("`{name}` cannot have {count} × {width} entries"))),
        Some(1..) if pointer.is_null() => Err(CallFailure::null(name)),
        Some(length) => Ok(length),
    }
}

/// The `count` equal parts of a flat array. Unlike `chunks`, it allows parts that are empty.
pub(super) fn parts<T>(flat: &[T], count: usize) -> impl Iterator<Item = &[T]> {
    let width = flat.len().checked_div(count).unwrap_or(0);
    (0..count).map(move |i| &flat[i * width..][..width])
}

/// Writes pairs of exponents and a number to two flat arrays.
pub(super) fn fill(
    terms: impl Iterator<Item = (Vec<u32>, f64)>,
    exponents: &mut [MaybeUninit<u32>],
    numbers: &mut [MaybeUninit<f64>],
) {
    let mut slots = exponents.iter_mut();
    for ((powers, value), number) in terms.zip(numbers) {
        number.write(value);
        powers.into_iter().zip(&mut slots).for_each(|(power, slot)| offer(Some(slot), power));
    }
}

pub(super) fn item<'a, T>(list: &'a [T], index: usize, what: &str) -> CallResult<&'a T> {
    let count = list.len();
    list.get(index).ok_or_else(|| CallFailure::invalid(format!("there is no {what} {index} among {count}")))
}

/// Checks a count that the caller gave against the true one.
pub(super) fn same_count(given: usize, actual: usize, what: &str) -> CallResult<()> {
    if given == actual {
        return Ok(());
    }
    Err(CallFailure::invalid(format!("the number of {what} is {given}, where {actual} is needed")))
}
