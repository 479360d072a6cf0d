//! The baton that a strategy and the scheduler of a race pass between them. Only its holder runs.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use super::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    Strategy,
    Scheduler,
    /// The strategy has ended.
    Nobody,
}

pub(super) struct Turn {
    /// The work that the strategy may have done in all.
    allowance: AtomicU64,
    /// The multiple of its share that it claims.
    haste: AtomicU64,
    lost: AtomicBool,
    thread: OnceLock<ThreadId>,
    holder: Mutex<Holder>,
    passed: Condvar,
}

impl Turn {
    pub fn new() -> Self {
        Self {
            allowance: AtomicU64::new(0),
            haste: AtomicU64::new(1),
            lost: AtomicBool::new(false),
            thread: OnceLock::new(),
            holder: Mutex::new(Holder::Scheduler),
            passed: Condvar::new(),
        }
    }

    /// Names this thread as the strategy's. Its worker threads count work, but never wait.
    pub fn begin(&self) {
        self.thread.get_or_init(|| thread::current().id());
    }

    /// The strategy waits until it is allowed this much work in all. Fails if the race ends first.
    #[inline]
    pub fn wait_for(&self, work: u64) -> Result<()> {
        if work <= self.allowance.load(Relaxed) { Ok(()) } else { self.park(work) }
    }

    #[cold]
    fn park(&self, work: u64) -> Result<()> {
        let own = self.thread.get() == Some(&thread::current().id());
        while own && !self.is_lost() && work > self.allowance.load(Relaxed) {
            self.pass(Holder::Scheduler);
            let waits = |holder: &mut Holder| *holder == Holder::Scheduler && !self.is_lost();
            drop(self.passed.wait_while(self.holder(), waits));
        }
        if self.is_lost() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Allows more work, and gives the new total.
    pub fn allow(&self, work: u64) -> u64 {
        let total = self.allowance.load(Relaxed).saturating_add(work);
        self.allowance.store(total, Relaxed);
        total
    }

    pub fn haste(&self) -> u64 {
        self.haste.load(Relaxed)
    }

    pub fn set_haste(&self, haste: u64) {
        self.haste.store(haste, Relaxed);
    }

    pub fn pass(&self, to: Holder) {
        *self.holder() = to;
        self.passed.notify_all();
    }

    /// The scheduler waits for the baton, at most this long, and learns who has it.
    pub fn watch(&self, time: Duration) -> Holder {
        let waited =
            self.passed.wait_timeout_while(self.holder(), time, |holder| *holder == Holder::Strategy);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }

    /// Ends the race for this strategy: each later check or count of work fails.
    pub fn lose(&self) {
        self.lost.store(true, Relaxed);
        self.allowance.store(0, Relaxed);
        self.pass(Holder::Strategy);
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Relaxed)
    }

    fn holder(&self) -> MutexGuard<'_, Holder> {
        self.holder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
