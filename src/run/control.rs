//! The object that carries the deadline, cancellation, randomness and progress through every loop.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};

use super::resident::ResidentGrowth;
use super::threads::Workers;
use super::turn::Turn;
use super::{Error, Fingerprint, Input, Options, Phase, Priority, Progress, Result};

/// ChaCha's stream is fixed across versions of `rand`, so a seed keeps its meaning.
pub(crate) type Generator = rand::rngs::ChaCha8Rng;

/// Often enough that cancelling feels immediate, and seldom enough to cost nothing.
pub(super) const TICK: Duration = Duration::from_millis(50);

/// Work between two looks at the clock, in the units of [`Control::spend`].
const WORK_PER_CHECK: u64 = 1 << 16;

/// A random choice is seldom unlucky, so this many failures in a row have another cause.
const TRIES: usize = 6;

/// The model of cost may overestimate a step by this factor.
const COST_ERROR: u64 = 4;

/// A call may end this long after its time limit.
const OVERRUN: Duration = Duration::from_millis(500);

/// The time between two looks at the memory that is really in use. A process grows by some megabytes in it.
const MEMORY_PERIOD: Duration = Duration::from_millis(10);

/// The memory of stacks, buffers and the allocator's own pages, which no estimate covers.
const MEMORY_OVERHEAD: usize = 32 << 20;

/// The scheduler adds up the strategies' memory each time that one has grown by this fraction of the limit.
const MEMORY_STEPS: f64 = 32.0;

/// What all the strategies of one call have in common.
struct Call {
    deadline: Option<Instant>,
    caller: ThreadId,
    cancelled: AtomicBool,
    /// When the callback last ran, and the explanations that wait for the calling thread.
    outbox: Mutex<(Instant, Vec<Progress>)>,
    pool: OnceLock<Option<Workers>>,
    threads_refused: AtomicBool,
    cores: OnceLock<usize>,
    /// The pieces of the search that are done and pending, and its components so far.
    search: Mutex<[usize; 3]>,
    /// Set where the caller chose a memory limit, with the time of the next look.
    growth: Option<(ResidentGrowth, Mutex<Instant>)>,
    /// The work and the wins of each strategy, if someone listens.
    tally: Mutex<BTreeMap<&'static str, (u64, usize)>>,
}

pub(crate) struct Control {
    pub options: Options,
    call: Arc<Call>,
    seed: [u8; 32],
    streams: AtomicU64,
    work: AtomicU64,
    budget: AtomicU64,
    progress: Mutex<Progress>,
    /// The bytes of the largest reservation in the steps that are still under way.
    held: AtomicU64,
    /// In a portfolio, the work that this strategy may do before it waits for the others.
    pub(super) turn: Turn,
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
            threads_refused: AtomicBool::new(false),
            cores: OnceLock::new(),
            search: Mutex::default(),
            growth: options
                .watch_memory
                .then(ResidentGrowth::watch)
                .flatten()
                .map(|growth| (growth, Mutex::new(now))),
            tally: Mutex::default(),
        };
        Self::of(options, Arc::new(call), Fingerprint::of(&(options.seed, input)), Turn::endless())
    }

    fn of(options: &Options, call: Arc<Call>, seed: [u8; 32], turn: Turn) -> Self {
        Self {
            options: options.clone(),
            call,
            seed,
            streams: AtomicU64::new(0),
            work: AtomicU64::new(0),
            budget: AtomicU64::new(u64::MAX),
            progress: Mutex::default(),
            held: AtomicU64::new(0),
            turn,
        }
    }

    /// The control of one strategy in a portfolio, with its own count of work and its own randomness.
    pub(super) fn for_turns(&self, turn: Turn) -> Self {
        let own = Self::of(&self.options, self.call.clone(), self.generator().random(), turn);
        own.update(|progress| *progress = self.progress());
        own
    }

    /// The control of a task, with its own count of work and the streams of [`Control::on_streams`].
    pub(super) fn for_task(&self, number: usize) -> Self {
        let own = Self::of(&self.options, self.call.clone(), self.seed, Turn::new());
        own.streams.store(first_stream(number), Relaxed);
        own
    }

    /// Runs a step on the random streams of a number, so that its result does not depend on what ran before.
    pub fn on_streams<T>(&self, number: usize, step: impl FnOnce() -> T) -> T {
        let outer = self.streams.swap(first_stream(number), Relaxed);
        let outcome = step();
        self.streams.store(outer, Relaxed);
        outcome
    }

    /// A first number for [`Control::on_streams`] that no other use of this control has.
    pub fn fresh_streams(&self) -> usize {
        (self.generator().random::<u32>() >> 1) as usize
    }

    /// Fails once the time is up, the caller has cancelled or the memory is used up. Any thread may ask.
    pub fn check(&self) -> Result<()> {
        let now = Instant::now();
        if self.call.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Error::TimeLimit);
        }
        self.report(now);
        if self.call.cancelled.load(Relaxed) || self.turn.is_lost() {
            return Err(Error::Cancelled);
        }
        let Some((growth, next)) = &self.call.growth else { return Ok(()) };
        let mut next = locked(next);
        if now < *next {
            return Ok(());
        }
        *next = now + MEMORY_PERIOD;
        self.admit(growth.bytes().unwrap_or(0).saturating_sub(MEMORY_OVERHEAD) as f64, "the work under way")
    }

    /// Counts the work of the next step, in rough nanoseconds of one core, and checks the limits.
    ///
    /// Strategies compete by this count and never by the clock, so the answer is the same on a busy machine. In a
    /// portfolio the call returns once the strategy can afford the work. Nothing can interrupt the step itself, so
    /// one that would run far past the time limit is refused.
    pub fn spend(&self, work: usize) -> Result<()> {
        let work = work as u64;
        self.charge(work)?;
        let end = || Instant::now().checked_add(Duration::from_nanos(work / COST_ERROR));
        let is_late = |deadline: Instant| end().is_none_or(|end| end.duration_since(deadline) > OVERRUN);
        if work > OVERRUN.as_nanos() as u64 && self.call.deadline.is_some_and(is_late) {
            return Err(Error::TooLarge("one step would take longer than the time limit allows".into()));
        }
        Ok(())
    }

    /// Counts work that is done, and checks the limits.
    pub(super) fn charge(&self, work: u64) -> Result<()> {
        // The estimate of a hopeless step is cut to two weeks, so that the total cannot wrap.
        let work = work.min(1 << 50);
        let before = self.work.fetch_add(work, Relaxed);
        if before + work > self.budget.load(Relaxed) {
            return Err(Error::OverBudget);
        }
        self.turn.wait_for(before + work)?;
        if before / WORK_PER_CHECK == (before + work) / WORK_PER_CHECK { Ok(()) } else { self.check() }
    }

    /// Whether the budget of the innermost strategy has run out.
    pub fn is_over_budget(&self) -> bool {
        self.work() > self.budget.load(Relaxed)
    }

    /// Whether some enclosing step has a budget.
    pub fn has_budget(&self) -> bool {
        self.budget.load(Relaxed) < u64::MAX
    }

    /// The work spent so far.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Runs a step on a budget of work. `None` if it ran out of work, memory or luck.
    pub fn within<T>(&self, budget: u64, step: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        match self.on_budget(budget, step) {
            // The error stands if an enclosing budget is spent too.
            Err(error) if error.is_recoverable() => self.check().and(self.charge(0)).map(|()| None),
            other => other.map(Some),
        }
    }

    /// Runs a step on a budget of work. The memory that it reserved counts as free afterwards.
    pub fn on_budget<T>(&self, budget: u64, step: impl FnOnce() -> Result<T>) -> Result<T> {
        let (outer, held) = (self.budget.load(Relaxed), self.held.load(Relaxed));
        let limit = outer.min(self.work().saturating_add(budget));
        self.budget.store(limit, Relaxed);
        let outcome = step();
        self.budget.store(outer, Relaxed);
        self.held.store(held, Relaxed);
        // A step may be refused on its estimate alone, and is then charged only its budget.
        self.work.fetch_min(limit.saturating_add(1), Relaxed);
        outcome
    }

    /// Takes a step that makes this strategy likely to win its portfolio, on a multiple of its weight.
    pub fn with_priority<T>(&self, priority: Priority, step: impl FnOnce() -> Result<T>) -> Result<T> {
        // Work that worker threads have counted is waited for at the priority that it was done at.
        let change = |to| self.turn.wait_for(self.work()).map(|()| self.turn.set_priority(to));
        let outer = self.turn.priority();
        change(outer.max(priority.0))?;
        let outcome = step();
        change(outer).and(outcome)
    }

    /// Runs a strategy, and adds its work, and its win if it has an answer, to the tally of its name.
    pub fn counted<T>(
        &self,
        name: &'static str,
        run: impl FnOnce() -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (start, outcome) = (self.work(), run());
        if self.options.callback.is_some() {
            // A strategy that is stopped has counted a step that it never took.
            let reached =
                if outcome.is_ok() { u64::MAX } else { self.budget.load(Relaxed).min(self.turn.allowance()) };
            let mut tally = locked(&self.call.tally);
            let (work, wins) = tally.entry(name).or_default();
            *work += self.work().min(reached).saturating_sub(start);
            *wins += usize::from(matches!(outcome, Ok(Some(_))));
        }
        outcome
    }

    /// Explains the work and the wins of each strategy so far, the busiest first.
    pub fn explain_tally(&self) {
        let mut tally = Vec::from_iter(std::mem::take(&mut *locked(&self.call.tally)));
        tally.sort_by_key(|&(_, (work, _))| std::cmp::Reverse(work));
        for (name, (work, wins)) in tally.into_iter().filter(|&(_, entry)| entry != (0, 0)) {
            self.explain(|| format!("strategy {name}: work {:.3} ms, wins {wins}", work as f64 / 1e6));
        }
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

    /// Announces the memory that a step needs in all, before it allocates, and refuses it if that is over the limit.
    /// Where the strategies of a portfolio are over the limit together, its scheduler drops the largest.
    pub fn reserve(&self, bytes: f64, what: &str) -> Result<()> {
        self.admit(bytes, what)?;
        let before = self.held();
        if bytes <= before {
            return Ok(());
        }
        self.held.fetch_max(bytes.ceil() as u64, Relaxed);
        let steps = |bytes: f64| (bytes * MEMORY_STEPS / self.options.memory_limit as f64) as u64;
        if steps(bytes) > steps(before) { self.turn.give_way() } else { Ok(()) }
    }

    /// The bytes that the steps under way have reserved.
    pub(super) fn held(&self) -> f64 {
        self.held.load(Relaxed) as f64
    }

    /// Refuses a need of memory that is over the limit.
    pub fn admit(&self, bytes: f64, what: &str) -> Result<()> {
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
    pub(super) fn pool(&self) -> Option<&rayon::ThreadPool> {
        self.call.pool.get_or_init(|| Workers::start(self.cores())).as_ref().map(Workers::pool)
    }

    /// The number of threads that may be busy at once.
    pub fn cores(&self) -> usize {
        *self.call.cores.get_or_init(|| Workers::count(self.options.threads))
    }

    /// False once the system has refused a thread.
    pub(super) fn may_start_threads(&self) -> bool {
        !self.call.threads_refused.load(Relaxed)
    }

    pub(super) fn start_no_more_threads(&self) {
        self.call.threads_refused.store(true, Relaxed);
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
        let [pieces_done, pieces_pending, components] = *locked(&self.call.search);
        Progress { pieces_done, pieces_pending, components, ..locked(&self.progress).clone() }
    }

    /// Tells how far the search has come. These counts last through all phases.
    pub fn report_search(&self, pieces_done: usize, pieces_pending: usize, components: usize) {
        *locked(&self.call.search) = [pieces_done, pieces_pending, components];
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

/// Each number has 2³² streams, and the lowest are for steps without a number.
fn first_stream(number: usize) -> u64 {
    (number as u64 + 1) << 32
}

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
impl Default for Control {
    fn default() -> Self {
        Self::new(&Options::default(), "")
    }
}
