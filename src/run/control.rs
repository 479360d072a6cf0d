//! The object that carries the deadline, cancellation, randomness and progress through every loop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};

use super::threads::Workers;
use super::turn::Turn;
use super::{Error, Fingerprint, Input, Options, Phase, Progress, Result};

/// ChaCha's stream is fixed across versions of `rand`, so a seed keeps its meaning.
pub(crate) type Generator = rand::rngs::ChaCha8Rng;

/// Often enough that cancelling feels immediate, and seldom enough to cost nothing.
pub(super) const TICK: Duration = Duration::from_millis(50);

/// Work between two looks at the clock, in the units of [`Control::spend`].
const WORK_PER_CHECK: u64 = 1 << 16;

/// A random choice is seldom unlucky, so this many failures in a row have another cause.
const TRIES: usize = 6;

/// What all the strategies of one call have in common.
struct Call {
    deadline: Option<Instant>,
    caller: ThreadId,
    cancelled: AtomicBool,
    /// When the callback last ran, and the explanations that wait for the calling thread.
    outbox: Mutex<(Instant, Vec<Progress>)>,
    pool: OnceLock<Option<Workers>>,
}

pub(crate) struct Control {
    pub options: Options,
    call: Arc<Call>,
    seed: [u8; 32],
    streams: AtomicU64,
    work: AtomicU64,
    budget: AtomicU64,
    progress: Mutex<Progress>,
    /// In a race, the work that this strategy may do before it waits for the others.
    pub(super) turn: Option<Turn>,
}

impl Control {
    /// Every random choice of the call follows from the seed and this input, so that no input can be written to
    /// meet unlucky primes.
    pub fn new(options: &Options, input: &(impl Input + ?Sized)) -> Self {
        let now = Instant::now();
        let call = Call {
            deadline: options.time_limit.and_then(|limit| now.checked_add(limit)),
            caller: thread::current().id(),
            cancelled: AtomicBool::new(false),
            outbox: Mutex::new((now, Vec::new())),
            pool: OnceLock::new(),
        };
        Self::of(options, Arc::new(call), Fingerprint::of(&(options.seed, input)), None)
    }

    fn of(options: &Options, call: Arc<Call>, seed: [u8; 32], turn: Option<Turn>) -> Self {
        Self {
            options: options.clone(),
            call,
            seed,
            streams: AtomicU64::new(0),
            work: AtomicU64::new(0),
            budget: AtomicU64::new(u64::MAX),
            progress: Mutex::default(),
            turn,
        }
    }

    /// The control of one strategy in a race, with its own count of work and its own randomness.
    pub(super) fn for_turns(&self, turn: Turn) -> Self {
        let own = Self::of(&self.options, self.call.clone(), self.generator().random(), Some(turn));
        own.update(|progress| *progress = self.progress());
        own
    }

    /// Fails once the time is up or the caller has cancelled. Any thread may ask.
    pub fn check(&self) -> Result<()> {
        let now = Instant::now();
        if self.call.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Error::TimeLimit);
        }
        self.report(now);
        let stopped = self.call.cancelled.load(Relaxed) || self.turn.as_ref().is_some_and(Turn::is_lost);
        if stopped { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Counts work, in rough nanoseconds of one core, and checks the limits.
    ///
    /// Strategies compete by this count and never by the clock, so the answer is the same on a busy machine. In a
    /// race the call returns once the strategy can afford the work, so a large step is counted before it is taken.
    pub fn spend(&self, work: usize) -> Result<()> {
        let work = (work as u64).min(1 << 50);
        let before = self.work.fetch_add(work, Relaxed);
        if before + work > self.budget.load(Relaxed) {
            return Err(Error::OverBudget);
        }
        if let Some(turn) = &self.turn {
            turn.wait_for(before + work)?;
        }
        if before / WORK_PER_CHECK == (before + work) / WORK_PER_CHECK { Ok(()) } else { self.check() }
    }

    /// Whether the budget of the innermost strategy has run out.
    pub fn is_over_budget(&self) -> bool {
        self.work() > self.budget.load(Relaxed)
    }

    /// The work spent so far.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Runs one strategy on a budget of work. `None` if it was too large or inconclusive.
    pub fn within<T>(&self, budget: u64, strategy: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outer = self.budget.load(Relaxed);
        let limit = outer.min(self.work().saturating_add(budget));
        self.budget.store(limit, Relaxed);
        let outcome = strategy();
        self.budget.store(outer, Relaxed);
        match outcome {
            Err(error) if error.is_recoverable() => {
                // A step may be refused on its estimate alone: charge no more than it was allowed.
                self.work.fetch_min(limit, Relaxed);
                self.check()?;
                self.spend(usize::from(limit == outer)).map(|()| None)
            }
            other => other.map(Some),
        }
    }

    /// Takes a step that makes this strategy likely to win its race, on a multiple of its share.
    pub fn hastened<T>(&self, haste: u64, step: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(turn) = &self.turn else { return step() };
        // Work that worker threads have counted is waited for at the haste that it was done at.
        let change = |haste| turn.wait_for(self.work()).map(|()| turn.set_haste(haste));
        let outer = turn.haste();
        change(outer.max(haste))?;
        let outcome = step();
        change(outer).and(outcome)
    }

    /// Repeats a randomised step while it is inconclusive, a few times.
    pub fn retry<T>(&self, mut step: impl FnMut() -> Result<T>) -> Result<T> {
        for _ in 1..TRIES {
            match step() {
                Err(Error::Inconclusive(_)) => {}
                outcome => return outcome,
            }
        }
        step()
    }

    /// Refuses a step, before it allocates, if its estimated memory is over the limit.
    pub fn reserve(&self, bytes: f64, what: &str) -> Result<()> {
        if bytes <= self.options.memory_limit as f64 {
            return Ok(());
        }
        let (need, limit) = ((bytes / 1e6).ceil(), (self.options.memory_limit as f64 / 1e6).floor());
        Err(Error::TooLarge(format!("{what} needs about {need:.0} MB, and the limit is {limit:.0} MB")))
    }

    /// A fresh random stream. Take streams on the calling thread only, so that their order is fixed.
    pub fn generator(&self) -> Generator {
        let mut generator = Generator::from_seed(self.seed);
        generator.set_stream(self.streams.fetch_add(1, Relaxed));
        generator
    }

    /// The worker threads, started on first use. `None` when the work is to stay on this thread.
    pub fn pool(&self) -> Option<&rayon::ThreadPool> {
        self.call.pool.get_or_init(|| Workers::start(self.options.threads)).as_ref().map(Workers::pool)
    }

    /// Starts a phase, with its counts at zero.
    pub fn enter(&self, phase: Phase) {
        self.update(|progress| *progress = Progress { phase, ..Progress::default() });
    }

    /// Changes what the next tick reports.
    pub fn update(&self, change: impl FnOnce(&mut Progress)) {
        change(&mut locked(&self.progress));
    }

    /// What is under way.
    pub fn progress(&self) -> Progress {
        locked(&self.progress).clone()
    }

    /// Explains a step. The sentence is built only if someone listens.
    pub fn explain(&self, message: impl FnOnce() -> String) {
        if self.options.callback.is_some() {
            let step = Progress { message: Some(message()), ..self.progress() };
            locked(&self.call.outbox).1.push(step);
            self.report(Instant::now());
        }
    }

    /// On the calling thread, passes on the explanations that wait, or else a tick if one is due.
    fn report(&self, now: Instant) {
        let Some(callback) = &self.options.callback else { return };
        if thread::current().id() != self.call.caller {
            return;
        }
        let mut outbox = locked(&self.call.outbox);
        let mut steps = std::mem::take(&mut outbox.1);
        if steps.is_empty() {
            if now.saturating_duration_since(outbox.0) < TICK {
                return;
            }
            steps.push(self.progress());
        }
        outbox.0 = now;
        drop(outbox);
        for step in &steps {
            if !self.call.cancelled.load(Relaxed) && !callback(step) {
                self.call.cancelled.store(true, Relaxed);
            }
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
impl Default for Control {
    fn default() -> Self {
        Self::new(&Options::default(), "")
    }
}
