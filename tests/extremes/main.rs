//! Problems of extreme shape must end within both limits, with an honest status.
//!
//! `EXTREME_SEEDS=0..300 cargo test --release --test extremes` runs a longer campaign, and `EXTREME_PROBLEMS=FOLDER`
//! writes its problems out.

#![cfg(all(feature = "cli", target_os = "linux"))]

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const TIME_LIMIT: Duration = Duration::from_millis(500);

/// Steps that cannot be interrupted take some twenty times as long without optimisation.
const OVERRUN: Duration = Duration::from_secs(if cfg!(debug_assertions) { 20 } else { 1 });

const MEMORY_LIMIT: &str = "100M";

/// The limit, the process's own needs, and one step's growth between two looks.
const MOST_KILOBYTES: usize = 250 << 10;

const SHAPES: u64 = 12;

/// A problem that has a real solution.
fn problem(seed: u64) -> String {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    let mut size = |least: f64, most: f64| generator.random_range(least.ln()..most.ln()).exp() as usize;
    let lines =
        |count: usize, line: &dyn Fn(usize) -> String| Vec::from_iter((1..=count).map(line)).join("\n");
    let (degree, depth, digits, many) = (size(30.0, 9000.0), size(2.0, 60.0), size(1e3, 9e4), size(2e3, 3e4));
    let relation = ["=", ">=", ">", "!="][size(1.0, 5.0) - 1];
    match seed % SHAPES {
        0 => format!("{}\nx{depth} {relation} 2", lines(depth, &|i| format!("x{i} = x{}^{degree}", i - 1))),
        1 => format!(
            "x0 = 3/2\n{}",
            lines(depth + 20, &|i| format!("x{i} = x{}^{} + 1", i - 1, 2 + degree % 5))
        ),
        2 => format!("x0 = 3\n{}", lines(depth + 20, &|i| format!("x{i} = x{}^{degree}", i - 1))),
        3 => format!("x^{degree} + y^{} {relation} x*y + 1", degree / 2 + 1),
        4 => format!("x^{degree} - 3*x^7 + 1 = 0\ny^{} = x + 5\ny {relation} z", degree | 1),
        5 => format!("x^2 + 1e{digits}*y^2 = 3e{digits}\nx^3 - y^3/7e{digits} {relation} z^3 + 1"),
        6 => format!("x^5 - 1e{digits}*x + 1 = 0\ny^3 = x + 3e-{digits}\nz^3 = x*y + 1"),
        7 => format!("x^2 + y^2 = 1\n{}", lines(many, &|i| format!("x + {i}*y != {}", i + 2))),
        8 => format!(
            "x^2 + y^2 + z^2 = 1\n{}",
            lines(many, &|i| format!("{i}*x^2 + y*z {} -{i}", [">", ">="][i % 2]))
        ),
        9 => lines(many, &|i| format!("{i}*x + {}*y + z^2 >= -{}", i * i % 1009, i % 7)),
        10 => lines(many / 8, &|i| format!("x{i}^2 + x{}^2 {relation} 2", i - 1)),
        _ => lines(many, &|i| format!("(x - 1)*(y + {i}) + (y - 2)^2*(z - {i}) = 0")),
    }
}

fn peak_kilobytes(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?.trim().parse().ok()
}

/// What went wrong, if anything did.
fn fault(seed: u64) -> Option<String> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_realradical"))
        .args([
            "--json",
            "--memory-limit",
            MEMORY_LIMIT,
            "--time-limit",
            &TIME_LIMIT.as_secs_f64().to_string(),
            "-",
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(problem(seed).as_bytes()).unwrap();
    let (start, mut peak, stdout) = (Instant::now(), 0, child.stdout.take().unwrap());
    let output = std::thread::spawn(|| std::io::read_to_string(stdout).unwrap());
    let status = loop {
        peak = peak_kilobytes(child.id()).unwrap_or(peak);
        if start.elapsed() > TIME_LIMIT + OVERRUN || peak > MOST_KILOBYTES {
            child.kill().unwrap();
            child.wait().unwrap();
            return Some(format!("seed {seed}: {} MB after {:?}", peak >> 10, start.elapsed()));
        }
        match child.try_wait().unwrap() {
            Some(status) => break status.code(),
            None => std::thread::sleep(Duration::from_millis(5)),
        }
    };
    let is_empty = output.join().unwrap().contains("\"components\":[]");
    let is_honest = matches!(status, Some(2 | 3)) || status == Some(0) && !is_empty;
    (!is_honest).then(|| format!("seed {seed}: exit {status:?}"))
}

#[test]
fn extreme_shapes_end_within_both_limits() {
    let seeds = std::env::var("EXTREME_SEEDS").map_or(0..SHAPES, |range| {
        let (from, to) = range.split_once("..").unwrap();
        from.parse().unwrap()..to.parse().unwrap()
    });
    if let Ok(folder) = std::env::var("EXTREME_PROBLEMS") {
        seeds.clone().for_each(|seed| std::fs::write(format!("{folder}/{seed}.txt"), problem(seed)).unwrap());
    }
    assert_eq!(Vec::from_iter(seeds.filter_map(fault)), Vec::<String>::new());
}
