//! Emptiness beside z3, on random small systems with mixed signs, tangencies and sets without interior.
//!
//! `SIGN_SEEDS=0..3000 cargo test --release --test signs z3 -- --nocapture` runs a longer campaign.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use realradical::{Options, Problem, Status, real_radical};

use crate::smtlib::script;

/// Each side's time for one system.
const SECONDS: u64 = 2;

struct Generator {
    random: ChaCha8Rng,
    /// Most constraints pass through this point, or just miss it.
    centre: Vec<i32>,
}

impl Generator {
    /// A polynomial that vanishes at the centre.
    fn polynomial(&mut self, degree: usize) -> String {
        let mut terms = Vec::new();
        for _ in 0..self.random.random_range(1..=3) {
            let mut term = [-3, -2, -1, -1, 1, 1, 2, 5].choose(&mut self.random).unwrap().to_string();
            for _ in 0..self.random.random_range(1..=degree) {
                let i = self.random.random_range(0..self.centre.len());
                term += &format!("*(x{i} - ({}))", self.centre[i]);
            }
            terms.push(term);
        }
        format!("({})", terms.join(" + "))
    }

    fn constraint(&mut self, shared: &str) -> String {
        let left = match self.random.random_range(0..8) {
            0 => format!("{}^2 + {}^2", self.polynomial(2), self.polynomial(1)),
            1 => format!("{}*{}", self.polynomial(1), self.polynomial(2)),
            2 => format!("{shared} + {}^2", self.polynomial(1)),
            3 => format!("-{shared}"),
            4 => self.polynomial(1),
            5 => self.polynomial(3),
            _ => self.polynomial(2),
        };
        let relation = ["=", ">=", ">=", "<=", "<=", ">", "<", "!="].choose(&mut self.random).unwrap();
        let right =
            ["0", "0", "0", "0", "0", "1", "-1", "2", "1/3", "-1e-9"].choose(&mut self.random).unwrap();
        format!("{left} {relation} {right}\n")
    }
}

fn system(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (variables, constraints) = (random.random_range(2..=4), random.random_range(2..=6));
    let centre = (0..variables).map(|_| *[0, 0, 0, 1, -2].choose(&mut random).unwrap()).collect();
    let mut generator = Generator { random, centre };
    let shared = generator.polynomial(2);
    (0..constraints).map(|_| generator.constraint(&shared)).collect()
}

fn is_empty_by_z3(problem: &Problem) -> Option<bool> {
    let mut command = Command::new("z3");
    command.args(["-in", &format!("-T:{SECONDS}")]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child =
        command.spawn().expect("z3 is not on the PATH: `make test` or `scripts/find-peers` provides it");
    child.stdin.take().unwrap().write_all(script(problem).as_bytes()).unwrap();
    match String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().trim() {
        "unsat" => Some(true),
        "sat" => Some(false),
        "timeout" | "unknown" => None,
        other => panic!("z3 says {other}"),
    }
}

#[test]
fn emptiness_agrees_with_z3() {
    let seeds = std::env::var("SIGN_SEEDS").unwrap_or("0..60".into());
    let (first, end) = seeds.split_once("..").expect("a range such as 0..3000");
    let options = Options::default().basis(false).threads(1).time_limit(Duration::from_secs(SECONDS));
    let (mut agreed, mut undecided, mut disagreements) = ([0; 2], [0; 2], Vec::new());
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let problem = Problem::parse(&system(seed)).unwrap();
        let result = real_radical(&problem, &options).unwrap();
        let ours = (result.status == Status::Complete).then_some(result.components.is_empty());
        match (ours, is_empty_by_z3(&problem)) {
            (Some(ours), Some(theirs)) if ours == theirs => agreed[usize::from(ours)] += 1,
            (Some(_), Some(_)) => disagreements.push(format!("seed {seed}:\n{}", system(seed))),
            (Some(_), None) => undecided[1] += 1,
            (None, _) => {
                undecided[0] += 1;
                println!("seed {seed} is undecided: {:?}\n{}", result.reason, system(seed));
            }
        }
    }
    println!("agreed on {} sets with points and {} without", agreed[0], agreed[1]);
    println!("undecided: {} by us, {} by z3 alone", undecided[0], undecided[1]);
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
    let compared: usize = agreed.iter().sum();
    assert!(compared > undecided.iter().sum(), "most systems were not decided by both");
}
