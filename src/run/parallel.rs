//! One function on many items, on all threads.

use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};

use rayon::ThreadPool;

use super::control::{TICK, locked};
use super::{Control, Result};

/// Less work than this on each item does not pay for waking a thread.
const SHARED_WORK: u64 = 100_000;

impl Control {
    /// The values in order, or the error of the first item that fails, for items of about this much work each. The
    /// function counts its own work and takes no random stream.
    ///
    /// The calling thread takes part, since only it may run the progress callback.
    pub fn map<T, U: Send>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
        each: u64,
        function: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let items = items.into_iter();
        let count = items.len();
        let Some(pool) = (count > 1 && each >= SHARED_WORK).then(|| self.pool()).flatten() else {
            return items.map(function).collect();
        };
        let waiting = Mutex::new(Some(items.enumerate()));
        let next = || locked(&waiting).as_mut()?.next();
        let slots = Vec::from_iter((0..count).map(|_| Mutex::new(None)));
        let drain = || {
            while let Some((number, item)) = next() {
                let value = function(item);
                // Items are taken in order, so every one before a failure is still finished.
                if value.is_err() {
                    *locked(&waiting) = None;
                }
                *locked(&slots[number]) = Some(value);
            }
        };
        self.run_on_threads(pool, count, &drain);
        slots.iter().map_while(|slot| locked(slot).take()).collect()
    }

    /// Runs a function here and on other threads, at most `count` in all, and waits for them.
    fn run_on_threads(&self, pool: &ThreadPool, count: usize, function: &(dyn Fn() + Sync)) {
        let (sender, receiver) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            for _ in 1..pool.current_num_threads().min(count) {
                let sender = sender.clone();
                scope.spawn(move |_| {
                    function();
                    drop(sender);
                });
            }
            drop(sender);
            function();
            // A cancellation is recorded, and the other threads meet it.
            while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                drop(self.check());
            }
        });
    }
}
