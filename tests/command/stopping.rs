//! Runs that end early.

use std::io::{BufRead, BufReader};
use std::process::Command;

use crate::{Outcome, PROGRAM, feed, run, start};

/// Far more complex solutions than any run can go through.
fn endless() -> String {
    let equation = |i: usize| {
        format!("x{i}^7 + {}*x{}^3*x{}^4 - x{}^2 = {i};", i + 2, (i + 1) % 12, (i + 3) % 12, (i + 7) % 12)
    };
    (0..12).map(equation).collect()
}

#[track_caller]
fn assert_undecided(outcome: &Outcome, variables: usize, reason: &str) {
    assert_eq!(outcome.status, Some(3), "{}", outcome.stderr);
    let result = outcome.json();
    assert_eq!(result["status"], "undecided");
    assert_eq!(result["variables"].as_array().unwrap().len(), variables);
    assert!(result["reason"].as_str().unwrap().contains(reason), "{result}");
}

#[test]
fn the_time_limit_gives_the_partial_result() {
    assert_undecided(&run(&["--json", "--time-limit", "1", "-e", &endless()], ""), 12, "time");
}

#[test]
fn the_time_limit_covers_input_that_never_comes() {
    let mut child = start(PROGRAM, &["--json", "--time-limit", "0.1", "-"]).unwrap();
    let _open = child.stdin.take();
    assert_undecided(&Outcome::of(child), 0, "input");
}

#[test]
fn an_interrupt_gives_the_partial_result() {
    let mut child = start(PROGRAM, &["--json", "-v", "--time-limit", "60", "-e", &endless()]).unwrap();
    // The first explanation shows that the computation has begun.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_undecided(&Outcome::of(child), 12, "cancel");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start(PROGRAM, &["-"]).unwrap();
    drop(child.stdout.take());
    let outcome = feed(child, "x^2 + y^2");
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn the_allocators_leave_room_for_blas_under_a_memory_cap() {
    for kilobytes in [400_000, 1_180_000] {
        let job = "minimize --threads 1 --order 3 --objective 'x^4 + y^4 + z^4 + x*y*z' -";
        let script = format!("ulimit -t 30; ulimit -v {kilobytes}; exec \"$0\" {job}");
        let outcome = feed(start("sh", &["-c", &script, PROGRAM]).unwrap(), "x^2 + y^2 + z^2 <= 1");
        assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn huge_input_is_refused_under_a_memory_cap() {
    for input in ["(x+y+z)^100000", "(x+y+z)^3000", "x - 10^(10^10)", &"(".repeat(100_000)] {
        let outcome = feed(start("sh", &["-c", "ulimit -v 1000000; exec \"$0\" -", PROGRAM]).unwrap(), input);
        assert!(outcome.status == Some(2) && outcome.stderr.contains("limit"), "{}", outcome.stderr);
    }
}

#[test]
fn the_cause_of_an_undecided_run_is_a_code_that_is_stored() {
    let outcome = run(&["--json", "--time-limit", "0", "-e", &endless()], "");
    assert_eq!(outcome.json()["cause"], "time_limit");
    let result = realradical::RealRadical::from_json(&outcome.stdout).unwrap();
    assert_eq!(result.cause, Some(realradical::Cause::TimeLimit));
}
