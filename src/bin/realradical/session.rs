//! What spans all the steps of one run: the clock, Ctrl-C and the display of progress.

use std::fmt::Display;
use std::io::{IsTerminal, stderr};
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use realradical::{Options, Progress};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::arguments::Common;
use crate::failure::remark;

/// A run that ends sooner shows no progress, which would only flicker.
const QUIET_START: Duration = Duration::from_millis(500);

/// Under `-v`, a phase that explains nothing for this long is named, so that a log shows where the time goes.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);

/// The status of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 128 + SIGINT;

const DEFAULT_MEMORY: u64 = 4 << 30;

pub struct Session {
    start: Instant,
    time_limit: Option<Duration>,
    memory_limit: usize,
    verbose: bool,
    pub reconcile: bool,
    /// When the last line of `-v` was printed, in milliseconds from the start.
    last_explained: AtomicU64,
    interrupted: Arc<AtomicBool>,
    bar: OnceLock<Option<ProgressBar>>,
}

impl Session {
    pub fn new(common: &Common, address_cap: Option<u64>) -> Arc<Self> {
        Arc::new(Self {
            start: Instant::now(),
            time_limit: common.time_limit,
            memory_limit: common.memory_limit.unwrap_or_else(|| default_memory_limit(address_cap)),
            verbose: common.verbose,
            reconcile: common.reconcile,
            last_explained: AtomicU64::new(0),
            interrupted: Arc::default(),
            bar: OnceLock::new(),
        })
    }

    /// From now on Ctrl-C cancels the computation, and a second one ends the process.
    pub fn catch_interrupt(&self) {
        // If a handler cannot be set, Ctrl-C still ends the process.
        let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, self.interrupted.clone())
            .and_then(|_| flag::register(SIGINT, self.interrupted.clone()));
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    /// The options of the next step, with the time that is left.
    pub fn options(self: &Arc<Self>) -> Options {
        let session = self.clone();
        let options = Options::default()
            .memory_limit(self.memory_limit)
            .progress(move |progress| session.report(progress));
        self.remaining().into_iter().fold(options, Options::time_limit)
    }

    /// Takes the progress line off the terminal, before anything else is printed.
    pub fn clear(&self) {
        self.bar.get().into_iter().flatten().for_each(ProgressBar::finish_and_clear);
    }

    /// Prints a line on standard error, above the progress line.
    pub fn say(&self, line: impl Display) {
        match self.bar.get() {
            Some(Some(bar)) => bar.suspend(|| remark(line)),
            _ => remark(line),
        }
    }

    /// Says what was done, under `-v`.
    pub fn explain(&self, message: impl Display) {
        if self.verbose {
            self.say(format_args!("[{:7.3} s] {message}", self.start.elapsed().as_secs_f64()));
        }
    }

    fn report(&self, progress: &Progress) -> bool {
        match &progress.message {
            Some(tally) if tally.starts_with("strategy ") => self.explain(tally),
            Some(message) => self.explain(format_args!("{}: {message}", progress.phase)),
            None => {}
        }
        if self.verbose {
            self.remind(progress);
        }
        let elapsed = self.start.elapsed();
        let bar = (elapsed >= QUIET_START).then(|| self.bar.get_or_init(spinner).as_ref()).flatten();
        if let Some(bar) = bar {
            bar.set_message(format!("{} s  {}", elapsed.as_secs(), describe(progress)));
            bar.tick();
        }
        !self.is_interrupted()
    }

    /// Names the phase that is running when nothing has been explained for a while.
    fn remind(&self, progress: &Progress) {
        let now = self.start.elapsed().as_millis() as u64;
        let silence = Duration::from_millis(now.saturating_sub(self.last_explained.load(Relaxed)));
        if progress.message.is_some() {
            self.last_explained.store(now, Relaxed);
        } else if silence >= LONGEST_SILENCE {
            self.last_explained.store(now, Relaxed);
            self.explain(format_args!("{}: running", describe(progress)));
        }
    }
}

/// Runs a step that cannot be interrupted, and gives it up at the limit. It then ends with the process.
pub fn within<T: Send + 'static>(
    limit: Option<Duration>,
    step: impl Fn() -> T + Clone + Send + 'static,
) -> Option<T> {
    let Some(limit) = limit else { return Some(step()) };
    let ((sender, receiver), copy) = (mpsc::channel(), step.clone());
    let Ok(thread) = thread::Builder::new().spawn(move || sender.send(copy())) else { return Some(step()) };
    match receiver.recv_timeout(limit) {
        Err(mpsc::RecvTimeoutError::Disconnected) => thread.join().err().map(|panic| resume_unwind(panic)),
        outcome => outcome.ok(),
    }
}

fn spinner() -> Option<ProgressBar> {
    let style =
        stderr().is_terminal().then(|| ProgressStyle::with_template("{spinner} {wide_msg}").ok())??;
    Some(ProgressBar::new_spinner().with_style(style))
}

fn describe(progress: &Progress) -> String {
    let Progress { phase, order, matrix_size, precision, paths_done, paths, .. } = progress;
    let Progress { pieces_done, pieces_pending, components, .. } = progress;
    let counts = [
        (order, format!("order {order}")),
        (matrix_size, format!("matrix {matrix_size}×{matrix_size}")),
        (precision, format!("{precision} bits")),
        (paths, format!("paths {paths_done}/{paths}")),
        (pieces_pending, format!("pieces {pieces_done} done and {pieces_pending} pending")),
        (components, format!("components so far {components}")),
    ];
    counts
        .iter()
        .filter(|(count, _)| **count > 0)
        .fold(phase.to_string(), |line, (_, text)| line + ", " + text)
}

/// Under `ulimit -v` a failed allocation would end the process. A step gets a third of that cap, since
/// libraries, thread stacks and earlier results count against it too.
fn default_memory_limit(address_cap: Option<u64>) -> usize {
    let bytes = address_cap.map_or(DEFAULT_MEMORY, |cap| DEFAULT_MEMORY.min(cap / 3));
    usize::try_from(bytes).unwrap_or(usize::MAX)
}
