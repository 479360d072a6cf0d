//! The baton that a strategy and the scheduler of a portfolio pass between them. Only its holder runs.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use super::{Error, Result};

/// The stack of a main thread, which the recursive algorithms were sized for.
pub(super) const STACK_BYTES: usize = 8 << 20;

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
    /// The multiple of its weight that it claims.
    priority: AtomicU64,
    lost: AtomicBool,
    thread: OnceLock<ThreadId>,
    holder: Mutex<Holder>,
    passed: Condvar,
}

impl Turn {
    pub fn new() -> Self {
        Self {
            allowance: AtomicU64::new(0),
            priority: AtomicU64::new(1),
            lost: AtomicBool::new(false),
            thread: OnceLock::new(),
            holder: Mutex::new(Holder::Scheduler),
            passed: Condvar::new(),
        }
    }

    /// The turn of a computation that has no rival.
    pub fn endless() -> Self {
        Self { allowance: AtomicU64::new(u64::MAX), ..Self::new() }
    }

    /// Names this thread as the strategy's. Its worker threads count work, but never wait.
    pub fn begin(&self) {
        self.thread.get_or_init(|| thread::current().id());
    }

    /// The strategy waits until it is allowed this much work in all. Fails if the portfolio ends first.
    #[inline]
    pub fn wait_for(&self, work: u64) -> Result<()> {
        if work <= self.allowance() && !self.is_lost() { Ok(()) } else { self.park(work) }
    }

    #[cold]
    fn park(&self, work: u64) -> Result<()> {
        while self.is_own_thread() && work > self.allowance() {
            self.give_way()?;
        }
        if self.is_lost() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Lets the scheduler run, and waits for the next turn. Fails if the portfolio ends first.
    pub fn give_way(&self) -> Result<()> {
        if self.is_own_thread() && !self.is_lost() {
            self.pass(Holder::Scheduler);
            let waits = |holder: &mut Holder| *holder == Holder::Scheduler && !self.is_lost();
            drop(self.passed.wait_while(self.holder(), waits));
        }
        if self.is_lost() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn is_own_thread(&self) -> bool {
        self.thread.get() == Some(&thread::current().id())
    }

    pub fn allowance(&self) -> u64 {
        self.allowance.load(Relaxed)
    }

    /// Sets the work that the strategy may have done in all.
    pub fn allow(&self, work: u64) {
        self.allowance.store(work, Relaxed);
    }

    /// Raises the allowance of a strategy that may be running, and wakes it if it sleeps.
    pub fn resume(&self, work: u64) {
        let mut holder = self.holder();
        self.allow(work);
        if *holder == Holder::Scheduler {
            *holder = Holder::Strategy;
            self.passed.notify_all();
        }
    }

    pub fn priority(&self) -> u64 {
        self.priority.load(Relaxed)
    }

    pub fn set_priority(&self, priority: u64) {
        self.priority.store(priority, Relaxed);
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

    /// Drops the strategy from its portfolio: each later check or count of work fails.
    pub fn lose(&self) {
        self.lost.store(true, Relaxed);
        self.pass(Holder::Strategy);
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Relaxed)
    }

    fn holder(&self) -> MutexGuard<'_, Holder> {
        self.holder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Gives the baton back, also when the strategy panics.
pub(super) struct Ended<'a>(pub &'a Turn);

impl Drop for Ended<'_> {
    fn drop(&mut self) {
        self.0.pass(Holder::Nobody);
    }
}
