//! Worker threads that belong to one computation, and end with it.
//!
//! The process has no pool of ours, so a host may fork or unload the library once a call has returned, and a child
//! forked during a call starts threads of its own. For the same reason rayon's parallel iterators run only inside
//! `ThreadPool::install`: elsewhere they would start its global pool.

use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// More threads than this is a typing error, and could exhaust the process.
const MAX_THREADS: usize = 1024;

/// A pool whose threads have all ended once it is dropped.
pub(super) struct Workers {
    // Fields drop in order: the pool tells its threads to stop, and then they are joined.
    pool: ThreadPool,
    _threads: Joined,
}

impl Workers {
    /// The number of threads for a setting, in which 0 stands for one on each core.
    pub fn count(threads: usize) -> usize {
        match threads {
            0 => thread::available_parallelism().map_or(1, usize::from),
            _ => threads.min(MAX_THREADS),
        }
    }

    /// Starts this many threads. `None` if that is one, or if the system refuses.
    pub fn start(count: usize) -> Option<Self> {
        if count == 1 {
            return None;
        }
        let mut started = Joined(Vec::with_capacity(count));
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            started.0.push(thread::Builder::new().name("realradical".into()).spawn(|| worker.run())?);
            Ok(())
        });
        let pool = builder.build().ok()?;
        Some(Self { pool, _threads: started })
    }

    pub fn pool(&self) -> &ThreadPool {
        &self.pool
    }
}

/// Threads that are waited for on drop.
struct Joined(Vec<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        for thread in self.0.drain(..) {
            // The pool hands a task's panic to the caller, so a worker has none to report.
            drop(thread.join());
        }
    }
}
