//! Life under `ulimit -v`, which counts the addresses that are reserved as well as those that are used.

/// Settings with which mimalloc and the C library reserve little more than they use. By default they take a gigabyte,
/// and 64 MB for each thread. OpenBLAS would then wait for ever for its buffer.
const FRUGAL: [(&str, &str); 2] = [("MIMALLOC_ARENA_RESERVE", "32M"), ("MALLOC_ARENA_MAX", "1")];

/// The cap in bytes, if there is one and the system tells it.
pub fn cap() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next()?.parse().ok())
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
