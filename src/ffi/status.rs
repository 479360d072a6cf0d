//! Status codes, the last error, and the guard around every call.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::CString;
use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use libc::{c_char, size_t};

use crate::run::Error;

/// How a call went. Mathematical outcomes, such as an infeasible program, are not failures.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum rr_status {
    /// The call succeeded.
    RR_OK = 0,
    /// A required pointer was NULL.
    RR_NULL_POINTER = 1,
    /// An argument makes no sense: a NaN, an index out of range, mismatched variables, too low an order.
    RR_INVALID = 2,
    /// Text cannot be read. `rr_last_error_position` tells where.
    RR_SYNTAX = 3,
    /// The time limit passed.
    RR_TIME_LIMIT = 4,
    /// The callback asked to stop.
    RR_CANCELLED = 5,
    /// The work would pass a limit on size or memory.
    RR_TOO_LARGE = 6,
    /// A numerical or randomised step did not reach an answer that it could stand by.
    RR_INCONCLUSIVE = 7,
    /// A bug in the library. The handles are still valid.
    RR_INTERNAL = 8,
}

pub(super) struct CallFailure {
    status: rr_status,
    message: CString,
    position: (usize, usize),
}

pub(super) type CallResult<T> = Result<T, CallFailure>;

/// An error message may quote a NUL from its input.
pub(super) fn c_string(text: String) -> CString {
    let bytes = text.into_bytes().into_iter().map(|byte| if byte == 0 { b' ' } else { byte });
    CString::new(bytes.collect::<Vec<_>>()).unwrap_or_default()
}

impl CallFailure {
    fn new(status: rr_status, message: String) -> Self {
        Self { status, message: c_string(message), position: (0, 0) }
    }

    pub fn null(argument: &str) -> Self {
        Self::new(rr_status::RR_NULL_POINTER, format!("`{argument}` is NULL"))
    }

    pub fn invalid(message: String) -> Self {
        Self::new(rr_status::RR_INVALID, message)
    }

    fn panic(payload: Box<dyn Any + Send>) -> Self {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Self::new(rr_status::RR_INTERNAL, format!("internal error: {}", cause.unwrap_or("unknown cause")))
    }
}

impl From<Error> for CallFailure {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::Syntax { line, column, excerpt, .. } => {
                let failure = Self::new(rr_status::RR_SYNTAX, format!("{error}\n{excerpt}"));
                return Self { position: (*line, *column), ..failure };
            }
            Error::Invalid(_) => rr_status::RR_INVALID,
            Error::TimeLimit => rr_status::RR_TIME_LIMIT,
            Error::Cancelled => rr_status::RR_CANCELLED,
            Error::TooLarge(_) | Error::OverBudget => rr_status::RR_TOO_LARGE,
            Error::Inconclusive(_) => rr_status::RR_INCONCLUSIVE,
            Error::Internal(_) => rr_status::RR_INTERNAL,
        };
        Self::new(status, error.to_string())
    }
}

thread_local! {
    static LAST: RefCell<Option<CallFailure>> = const { RefCell::new(None) };
}

/// The calls under way. A panic may start on a worker thread, so this cannot be thread-local.
static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Keeps a panic during a call from printing. A Rust host's hook still sees those at other times.
fn silence_panics() {
    // A `Once` would hang a child that was forked while another thread ran it.
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    if !INSTALLED.swap(true, Relaxed) {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if RUNNING.load(Relaxed) == 0 {
                previous(info);
            }
        }));
    }
}

/// Runs the body of a C function, and turns its failure or panic into a status and the last error.
pub(super) fn call(body: impl FnOnce() -> CallResult<()>) -> rr_status {
    silence_panics();
    RUNNING.fetch_add(1, Relaxed);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    RUNNING.fetch_sub(1, Relaxed);
    let Err(failure) = outcome.unwrap_or_else(|payload| Err(CallFailure::panic(payload))) else {
        return rr_status::RR_OK;
    };
    let status = failure.status;
    // While the thread is ending its storage may be gone, and only the status is reported.
    let _ = LAST.try_with(|last| last.replace(Some(failure)));
    status
}

/// [`call`] for a function with one required output.
pub(super) fn produce<T, V: Into<T>>(
    out: Option<&mut MaybeUninit<T>>,
    body: impl FnOnce() -> CallResult<V>,
) -> rr_status {
    call(|| {
        let out = need!(out);
        out.write(body()?.into());
        Ok(())
    })
}

fn last<T>(read: impl FnOnce(&CallFailure) -> T) -> Option<T> {
    LAST.try_with(|last| last.borrow().as_ref().map(read)).ok()?
}

/// The version of the library's ABI. A program should compare it with `RR_ABI_VERSION`.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_abi_version() -> u32 {
    const {
        match u32::from_str_radix(env!("RR_ABI_VERSION"), 10) {
            Ok(version) => version,
            Err(_) => panic!("build.rs gives a number"),
        }
    }
}

/// The release of the library, in the form of `RR_VERSION`.
///
/// Ownership: the text is static. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failed call, or "" if there was none.
///
/// Ownership: the library keeps the text until this thread's next failure. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_last_error() -> *const c_char {
    last(|failure| failure.message.as_ptr()).unwrap_or(c"".as_ptr())
}

/// The place of this thread's last failure in its text, counted from 1, if it was `RR_SYNTAX`; otherwise
/// zeros. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_last_error_position(
    line: Option<&mut MaybeUninit<size_t>>,
    column: Option<&mut MaybeUninit<size_t>>,
) {
    let position = last(|failure| failure.position).unwrap_or_default();
    if let Some(line) = line {
        line.write(position.0);
    }
    if let Some(column) = column {
        column.write(position.1);
    }
}
