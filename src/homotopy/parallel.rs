//! Many paths at once.

use crate::run::{Control, Result};

/// Fewer paths than this are done before another thread would wake.
const MIN_PARALLEL: usize = 8;

/// The result of `track` for each task, in order, or the error of the first task that fails.
pub(crate) fn track_all<A: Sync, B: Send>(
    tasks: &[A],
    control: &Control,
    track: impl Fn(&A) -> Result<B> + Sync,
) -> Result<Vec<B>> {
    control.update(|progress| (progress.paths, progress.paths_done) = (tasks.len(), 0));
    let work = if tasks.len() >= MIN_PARALLEL { u64::MAX } else { 0 };
    control.map(tasks, work, |task| {
        let result = track(task);
        control.update(|progress| progress.paths_done += 1);
        result
    })
}
