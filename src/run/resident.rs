//! The memory that the process really uses, as a check on the estimates of [`Control::reserve`](super::Control::reserve).

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The calls that are being watched.
static WATCHED: AtomicUsize = AtomicUsize::new(0);

/// Measures how far the process has grown since a call began.
pub(super) struct ResidentGrowth {
    start: usize,
}

impl ResidentGrowth {
    /// `None` where the system does not tell.
    pub fn watch() -> Option<Self> {
        let start = resident_bytes()?;
        WATCHED.fetch_add(1, Relaxed);
        Some(Self { start })
    }

    /// `None` while other calls are watched too, since the growth may be theirs.
    pub fn bytes(&self) -> Option<usize> {
        (WATCHED.load(Relaxed) == 1).then(resident_bytes)??.checked_sub(self.start)
    }
}

impl Drop for ResidentGrowth {
    fn drop(&mut self) {
        WATCHED.fetch_sub(1, Relaxed);
    }
}

/// Without the pages that belong to files, such as the code.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("RssAnon:")?.strip_suffix("kB"))?;
    kilobytes.trim().parse::<usize>().ok()?.checked_mul(1024)
}
