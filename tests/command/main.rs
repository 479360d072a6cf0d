//! The command, as a user runs it.
#![cfg(all(feature = "cli", unix))]

mod docs;
mod exact;
mod formats;
mod models;
mod people;
mod plot;
mod questions;
mod solve;
mod stopping;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_realradical");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

fn start(program: &str, arguments: &[&str]) -> std::io::Result<Child> {
    let mut command = Command::new(program);
    command
        .args(arguments)
        .current_dir(ROOT)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
}

fn feed(mut child: Child, input: &str) -> Outcome {
    // A usage error ends the process before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    Outcome::of(child)
}

/// Runs the command in the repository's root.
fn run(arguments: &[&str], input: &str) -> Outcome {
    feed(start(PROGRAM, arguments).unwrap(), input)
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}
