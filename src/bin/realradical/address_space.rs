//! Life under `ulimit -v`, which counts the addresses that are reserved as well as those that are used.

/// Settings with which mimalloc and the C library reserve little more than they use. By default they take a gigabyte,
/// and 64 MB for each thread. That would leave no room for BLAS.
const FRUGAL: [(&str, &str); 2] = [("MIMALLOC_ARENA_RESERVE", "32M"), ("MALLOC_ARENA_MAX", "1")];

/// The lesser of the caps that `ulimit -v` and `ulimit -d` set, in bytes, if there is one.
#[cfg(unix)]
#[allow(unsafe_code, clippy::useless_conversion)]
pub fn cap() -> Option<u64> {
    let read = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: getrlimit only writes to the struct that it is given.
        let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(u64::from(limit.rlim_cur))
    };
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(read).min()
}

#[cfg(not(unix))]
pub fn cap() -> Option<u64> {
    None
}

/// Starts the process anew with the frugal settings that it lacks, since allocators read them only then. If that
/// fails, it goes on as it is.
pub fn economize() {
    let missing = Vec::from_iter(FRUGAL.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()));
    #[cfg(unix)]
    if let (false, Ok(program)) = (missing.is_empty(), std::env::current_exe()) {
        use std::os::unix::process::CommandExt;
        drop(std::process::Command::new(program).args(std::env::args_os().skip(1)).envs(missing).exec());
    }
}
