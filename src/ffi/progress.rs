//! The progress callback.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use super::options::{rr_options, set};
use super::pointers::offer;
use super::status::{c_string, call, rr_status};
use crate::run::Progress;

/// A snapshot of a running computation. It lasts until the callback returns.
pub struct rr_progress {
    counts: Progress,
    phase: CString,
    message: Option<CString>,
}

/// Hears of each step, and ticks about twenty times a second between steps. It returns `false` to cancel.
/// It runs only on the thread that made the call, and must not throw or jump out.
pub type rr_callback = Option<unsafe extern "C" fn(data: *mut c_void, progress: *const rr_progress) -> bool>;

/// The caller's `data`, which the library only hands back.
struct CallbackData(*mut c_void);

// SAFETY: the pointer is never dereferenced here, and the callback runs on the thread that made the call.
unsafe impl Send for CallbackData {}
// SAFETY: as for `Send`.
unsafe impl Sync for CallbackData {}

impl CallbackData {
    fn pointer(&self) -> *mut c_void {
        self.0
    }
}

/// Sets the progress callback. `data` is optional, and is handed back to it.
///
/// Ownership: the caller keeps `data` alive while the options are in use. Threads: one per `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rr_options_set_callback(
    options: Option<&mut rr_options>,
    callback: rr_callback,
    data: *mut c_void,
) -> rr_status {
    set(options, |options| {
        let (callback, data) = (need!(callback), CallbackData(data));
        Ok(options.progress(move |progress| {
            let mut counts = progress.clone();
            let (phase, message) = (c_string(counts.phase.to_string()), counts.message.take().map(c_string));
            // SAFETY: the caller vouches for the function and its data, and the snapshot outlives the call.
            unsafe { callback(data.pointer(), &rr_progress { counts, phase, message }) }
        }))
    })
}

/// The name of the phase, and a sentence on the step just taken, which is NULL on a routine tick. Each
/// output is optional.
///
/// Ownership: the texts last until the callback returns. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_progress_text(
    progress: Option<&rr_progress>,
    phase: Option<&mut MaybeUninit<*const c_char>>,
    message: Option<&mut MaybeUninit<*const c_char>>,
) -> rr_status {
    call(|| {
        let progress = need!(progress);
        offer(phase, progress.phase.as_ptr());
        offer(message, progress.message.as_ref().map_or(ptr::null(), |message| message.as_ptr()));
        Ok(())
    })
}

/// The relaxation's order and largest block, the precision in bits, and the paths tracked and to track. A
/// count that does not apply to the phase is 0. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_progress_counts(
    progress: Option<&rr_progress>,
    order: Option<&mut MaybeUninit<usize>>,
    matrix_size: Option<&mut MaybeUninit<usize>>,
    precision: Option<&mut MaybeUninit<usize>>,
    paths_done: Option<&mut MaybeUninit<usize>>,
    paths: Option<&mut MaybeUninit<usize>>,
) -> rr_status {
    call(|| {
        let counts = &need!(progress).counts;
        offer(order, counts.order);
        offer(matrix_size, counts.matrix_size);
        offer(precision, counts.precision);
        offer(paths_done, counts.paths_done);
        offer(paths, counts.paths);
        Ok(())
    })
}

/// The pieces of the real set that the search has finished and that are still open, and the real components found so
/// far. Each output is optional.
///
/// Ownership: none. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn rr_progress_search(
    progress: Option<&rr_progress>,
    pieces_done: Option<&mut MaybeUninit<usize>>,
    pieces_pending: Option<&mut MaybeUninit<usize>>,
    components: Option<&mut MaybeUninit<usize>>,
) -> rr_status {
    call(|| {
        let counts = &need!(progress).counts;
        offer(pieces_done, counts.pieces_done);
        offer(pieces_pending, counts.pieces_pending);
        offer(components, counts.components);
        Ok(())
    })
}
