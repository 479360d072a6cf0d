//! Random formulas, written both in our format and in SMT-LIB, beside z3. `FORMULA_SEEDS=0..3000` runs more.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use realradical::{Options, Over, Polynomial, Problem, Rational, Status, decide, real_radical};

use crate::parse;

const NAMES: [&str; 3] = ["x", "y", "z"];
const SECONDS: u64 = 5;

/// An expression in both languages, with what must hold for it to have a value.
struct Expression {
    ours: String,
    smtlib: String,
    domain: String,
}

/// A formula in our format, and in SMT-LIB that it holds and that it fails.
struct Statement {
    ours: String,
    holds: String,
    fails: String,
}

struct Generator {
    random: ChaCha8Rng,
    /// The declarations of the variables and of each root.
    preamble: String,
}

impl Generator {
    fn expression(&mut self, depth: usize) -> Expression {
        if depth == 0 || self.random.random_bool(0.2) {
            let leaf = *["x", "y", "z", "x", "y", "0", "1", "2"].choose(&mut self.random).unwrap();
            return Expression { ours: leaf.into(), smtlib: leaf.into(), domain: String::new() };
        }
        let (a, b) = (self.expression(depth - 1), self.expression(depth - 1));
        let (p, q, mut domain) = (&a.smtlib, &b.smtlib, a.domain.clone());
        let operator =
            *["+", "-", "-", "*", "*", "/", "abs", "max", "min", "sqrt"].choose(&mut self.random).unwrap();
        let (ours, smtlib) = match operator {
            "abs" => (format!("abs({})", a.ours), format!("(ite (< {p} 0) (- {p}) {p})")),
            "sqrt" => {
                let r = format!("r{}", self.preamble.len());
                self.preamble += &format!(
                    "(declare-const {r} Real) (assert (=> (>= {p} 0) (and (>= {r} 0) (= (* {r} {r}) {p}))))"
                );
                domain += &format!(" (>= {p} 0)");
                (format!("sqrt({})", a.ours), r)
            }
            "max" => (format!("max({}, {})", a.ours, b.ours), format!("(ite (> {p} {q}) {p} {q})")),
            "min" => (format!("min({}, {})", a.ours, b.ours), format!("(ite (> {p} {q}) {q} {p})")),
            _ => (format!("({} {operator} {})", a.ours, b.ours), format!("({operator} {p} {q})")),
        };
        domain += if matches!(operator, "abs" | "sqrt") { "" } else { &b.domain };
        if operator == "/" {
            domain += &format!(" (distinct {q} 0)");
        }
        Expression { ours, smtlib, domain }
    }

    fn statement(&mut self, depth: usize) -> Statement {
        if depth == 0 || self.random.random_bool(0.25) {
            let (a, b) = (self.expression(2), self.expression(1));
            let sign = *["=", "=", "=", "<", "<=", ">=", "!="].choose(&mut self.random).unwrap();
            let test =
                format!("({} {} {})", if sign == "!=" { "distinct" } else { sign }, a.smtlib, b.smtlib);
            let [holds, fails] = [test.clone(), format!("(not {test})")]
                .map(|test| format!("(and {test}{}{})", a.domain, b.domain));
            return Statement { ours: format!("{} {sign} {}", a.ours, b.ours), holds, fails };
        }
        let (a, b) = (self.statement(depth - 1), self.statement(depth - 1));
        let (own, dual) = if self.random.random_bool(0.6) { ("and", "or") } else { ("or", "and") };
        let ours = format!("({} {own} {})", a.ours, b.ours);
        let (holds, fails) =
            (format!("({own} {} {})", a.holds, b.holds), format!("({dual} {} {})", a.fails, b.fails));
        match self.random.random_bool(0.15) {
            true => Statement { ours: format!("not {ours}"), holds: fails, fails: holds },
            false => Statement { ours, holds, fails },
        }
    }

    /// A formula with the connectives that only SMT-LIB has, and with its quotients by zero.
    fn script_only(&mut self, depth: usize) -> String {
        if depth == 0 {
            let (a, b) = (self.expression(2), self.expression(1));
            return format!(
                "({} {} {})",
                ["=", "=", "<", "distinct"].choose(&mut self.random).unwrap(),
                a.smtlib,
                b.smtlib
            );
        }
        let (a, b) = (self.script_only(depth - 1), self.script_only(depth - 1));
        let form = ["and", "and", "xor", "=>", "=", "ite b", "xor b"].choose(&mut self.random).unwrap();
        format!("({form} {a} {b})")
    }
}

/// Whether each further assertion can hold together with a script. `None` where z3 does not tell.
fn z3(script: &str, further: &[String]) -> Vec<Option<bool>> {
    let question = |more: &String| {
        format!("(set-option :timeout {SECONDS}000) {script} (assert {more}) (check-sat) (reset)")
    };
    let mut command = Command::new("z3");
    command.args(["-in", &format!("-T:{}", 4 * SECONDS)]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child =
        command.spawn().expect("z3 is not on the PATH: `make test` or `scripts/find-peers` provides it");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(further.iter().map(question).collect::<String>().as_bytes())
        .unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(!output.contains("error"), "{output}");
    let mut lines = output.lines();
    further
        .iter()
        .map(|_| lines.next().filter(|line| line.ends_with("sat")).map(|line| line == "sat"))
        .collect()
}

fn number(x: &Rational) -> String {
    let text = x.to_string();
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    format!("(/ {above} {below})")
}

fn polynomial(p: &Polynomial, variables: usize) -> String {
    let term = |(exponents, c): (Vec<u32>, Rational)| {
        let powers = NAMES.iter().zip(exponents).map(|(name, e)| format!(" {name}").repeat(e as usize));
        format!(" (* 1 {}{})", number(&c), powers.collect::<String>())
    };
    format!(
        "(+ 0{})",
        p.terms(variables).map(|(exponents, c)| term((exponents, c.clone()))).collect::<String>()
    )
}

fn near(point: &[Rational]) -> String {
    let bound = |(name, x): (&&str, &Rational)| format!(" (< -0.000001 (- {name} {}) 0.000001)", number(x));
    format!("(and true{})", NAMES.iter().zip(point).map(bound).collect::<String>())
}

/// Asks z3 about each thing that we say of a problem in its first few variables. Gives our verdict if z3 has one too.
fn compare(problem: &Problem, script: &str, kept: usize) -> Option<bool> {
    let options =
        Options::default().threads(1).over(Over::Rationals).time_limit(Duration::from_secs(SECONDS));
    let verdict = decide(problem, &options).unwrap();
    let result = real_radical(&problem.keep(&NAMES[..kept]).unwrap(), &options).unwrap();
    let mut said = Vec::from_iter(verdict.satisfiable.map(|found| ("true".to_string(), found)));
    said.extend(verdict.point.iter().map(|point| (near(point), true)));
    said.extend(result.basis.iter().map(|g| (format!("(distinct 0 {})", polynomial(g, kept)), false)));
    said.extend(result.components.iter().map(|component| (near(&component.point), true)));
    let (questions, answers): (Vec<String>, Vec<bool>) = said.into_iter().unzip();
    let theirs = z3(script, &questions);
    for ((question, ours), theirs) in questions.iter().zip(answers).zip(&theirs) {
        assert!(theirs.is_none_or(|theirs| theirs == ours), "{script}\n{question}: we say {ours}\n{result}");
    }
    verdict.satisfiable.filter(|_| result.status == Status::Complete && theirs[0].is_some())
}

#[test]
fn verdicts_points_and_ideals_agree_with_z3() {
    let seeds = std::env::var("FORMULA_SEEDS").unwrap_or("0..24".into());
    let (first, end) = seeds.split_once("..").expect("a range such as 0..3000");
    let mut verdicts = Vec::new();
    for seed in first.parse().unwrap()..end.parse::<u64>().unwrap() {
        let preamble =
            NAMES.map(|name| format!("(declare-const {name} Real)")).concat() + "(declare-const b Bool)";
        let mut generator = Generator { random: ChaCha8Rng::seed_from_u64(seed), preamble };
        let (kept, statement) = (1 + seed as usize % NAMES.len(), generator.statement(3));
        let script = format!("{} (assert {})", generator.preamble, statement.holds);
        println!("{seed}: {}", statement.ours);
        match Problem::parse(&format!("variables: x y z\n{}", statement.ours)) {
            Ok(problem) => verdicts.push(compare(&problem, &script, kept)),
            Err(error) => {
                assert!(["by zero", "negative"].iter().any(|cause| error.to_string().contains(cause)))
            }
        }
        let formula = generator.script_only(2);
        let script = format!("{} (assert {formula})", generator.preamble);
        verdicts.push(compare(&parse(&script), &script, kept));
    }
    let [empty, solvable, open] =
        [Some(false), Some(true), None].map(|v| verdicts.iter().filter(|&&w| w == v).count());
    println!("{empty} empty, {solvable} solvable, {open} undecided by one side");
    assert!(empty > 0 && solvable > 0 && 10 * open <= verdicts.len());
}
