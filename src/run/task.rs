//! A computation that can be set aside, or run ahead on an idle core, without any effect on its result.
//!
//! A task has random streams of its own, and is always stopped at a count of work. So whether it has ended by that
//! count depends neither on when it ran nor on the number of cores.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::turn::{Ended, Holder, STACK_BYTES};
use super::{Control, Result};

/// A waiting thread looks this often for a core that has fallen idle.
const POLL: Duration = Duration::from_millis(2);

pub(crate) struct Task<T> {
    own: Arc<Control>,
    thread: Option<JoinHandle<Result<T>>>,
    /// The part of its work that the enclosing computation has been charged for.
    charged: u64,
}

impl<T: Send + 'static> Task<T> {
    /// Starts on a thread of its own, with the random streams of a number. `None` if the system refuses a thread.
    pub fn start(
        number: usize,
        limit: u64,
        run: impl FnOnce(&Control) -> Result<T> + Send + 'static,
        control: &Control,
    ) -> Option<Self> {
        if !control.may_start_threads() {
            return None;
        }
        let own = Arc::new(control.for_task(number));
        own.turn.allow(limit);
        own.turn.pass(Holder::Strategy);
        let shared = own.clone();
        let started = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _ended = Ended(&shared.turn);
            shared.turn.begin();
            let outcome = run(&shared);
            // Work that was counted on worker threads is waited for here.
            shared.turn.wait_for(shared.work()).and(outcome)
        });
        let thread = started.inspect_err(|_| control.start_no_more_threads()).ok()?;
        Some(Self { own, thread: Some(thread), charged: 0 })
    }

    /// Lets it go on until its work in all reaches a limit, and does not wait.
    pub fn allow(&self, limit: u64) {
        if limit > self.own.turn.allowance() {
            self.own.turn.resume(limit);
        }
    }

    /// Whether it keeps a core busy.
    pub fn is_running(&self) -> bool {
        self.own.turn.watch(Duration::ZERO) == Holder::Strategy
    }

    /// The bytes that it has reserved.
    pub fn held(&self) -> f64 {
        self.own.held()
    }

    /// Waits until it ends, or until it reaches its limit, which gives `None`. Meanwhile `idle` is called now and then.
    pub fn wait(&mut self, control: &Control, mut idle: impl FnMut() -> Result<()>) -> Result<Option<T>> {
        let turn = &self.own.turn;
        let holder = loop {
            idle()?;
            let holder = turn.watch(POLL);
            control.update(|progress| *progress = self.own.progress());
            control.check()?;
            match holder {
                Holder::Strategy => {}
                // It gave way only to have its memory counted.
                Holder::Scheduler if self.own.work() <= turn.allowance() => turn.pass(Holder::Strategy),
                holder => break holder,
            }
        };
        let done = self.own.work().min(turn.allowance());
        control.charge(done.saturating_sub(std::mem::replace(&mut self.charged, done)))?;
        let joined = self.thread.take_if(|_| holder == Holder::Nobody).map(JoinHandle::join).transpose();
        joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)).transpose()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        if let Some(thread) = self.thread.take() {
            self.own.turn.lose();
            drop(thread.join());
        }
    }
}
