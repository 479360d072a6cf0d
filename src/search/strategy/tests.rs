//! Each rule and each strategy alone, on a piece that shows its job.

use super::*;
use crate::ideal::Basis;
use crate::poly::{Problem, System};
use crate::prime::PrimeIdeal;
use crate::search::cover::Found;

/// Enough for every example here. A strategy that needs more has stopped doing its job.
const BUDGET: u64 = 2_000_000_000;

/// The name of a rule or a strategy, a piece, and what the one makes of the other: the outcome, then the reason.
///
/// Where the scope is [`Scope::Prime`], the equations must generate a prime ideal.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("tidy", "x^2*y = 0; 2*z >= 0; z != 0; 1 > 0", "x*y = 0; 2*z > 0: Normalised"),
    ("tidy", "x - y >= 0; 3*y - 3*x >= 0", "x - y = 0: Normalised"),
    ("tidy", "x*y = 0; x*y^2 > 0", "empty: Contradiction"),
    ("even powers", "(y - x^2)^2 + (z - 1)^4 <= 0", "x^2 - y = 0; z^2 - 2*z + 1 = 0: EvenPowers(2)"),
    ("even powers", "(y - x^2)^2 + (z - 1)^4 < 0", "empty: EvenPowers(2)"),
    ("propagation", "x^2 + y^2 <= 1; x*y >= 2", "1 = 0; -x^2 - y^2 + 1 >= 0; x*y - 2 >= 0: Propagation"),
    (
        "linear program",
        "x - y >= 0; y - z >= 0; z - x >= 0",
        "x - y = 0; y - z = 0; x - z = 0: LinearProgram(3)",
    ),
    ("linear equations", "x + y = 1; x*z = 2", "-x*y + y - 2 = 0: Solved(1)"),
    ("graph", "x = y^3 + z; y^2 + z^2 = 1", "x^2 + y^2 - 1 = 0: Solved(1)"),
    ("first witness", "x^2 + y^2 + z^2 = 1; x > 1/2", "1 real, 0 left: SmoothPoints"),
    ("later witness", "x^2 + y^2 + z^2 = 1; x > 1/2", "1 real, 0 left: SmoothPoints"),
    ("fibres over cells", "x^2 + y^2 + z^2 = 0", "0 real, 1 left: SmoothPoints"),
    ("fibres over cells", "(x - 10^9)^2 + y^2 = 1/10^30", "1 real, 0 left: SmoothPoints"),
    ("long sums", "(a - b)^2 + (b - c)^2 + (c - d)^2 + (d - e)^2 + (e - f)^2 = 0", "LongSum(6)"),
    ("virtual substitution", "x^2 + y^2 < 1; x + y > 2", "empty: Boundaries(0)"),
    ("branch and bound", "x^4 + y^4 <= 1; x^3*y + x*y >= 3/2; x^2 <= 1; y^2 <= 1", "empty: BranchAndBound"),
    ("open cells", "x^4 + y^4 <= 2; x^3*y^3 >= 1", "2 pieces: Boundaries(2)"),
    ("products", "x >= 1; y >= 1; x + y >= x*y + 1", "LinearProgram"),
    ("blocks", "x*y = 0; z*(a^2 - b^3) = 0", "4 pieces: Blocks(2)"),
    ("least relaxation", "x^2 - 2*x*y + 2*y^2 = 0", "enlarged to y = 0; x = 0: SumOfSquares { order: 1 }"),
    ("relaxations", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 = 0", "SumOfSquares"),
    ("factors", "(x^2 - y^3)*(x + y + 1) = 0", "2 pieces: Factors(2)"),
    ("factors of low degree", "x*y = x*z; x^2 + y^2 + z^2 = 1", "2 pieces: Factors(2)"),
    ("decomposition", "x*y = 0; x*z = 0", "2 pieces: Decomposition(2)"),
    ("decomposition", "x^3 = 2; y^2 = x; z = y", "2 real, 0 left: FiniteSet(6)"),
    ("saturation", "x*y = 0; x*z = 0; y != 0", "Decomposition(1)"),
    ("subsystems", RHOMBUS, "3 pieces: Subsystem(3)"),
    ("subsystems, in a branch", RHOMBUS, "3 pieces: Subsystem(3)"),
    ("chain", "x = y^2 + z^2; x^2 + x*y + z^3 = 1", "Solved(1)"),
    ("branching chain", "x*y = z^2 + 1; x^2 + y^2 + z^2 = 9", "2 pieces: Solved(1)"),
    ("partial chain", "x = a^2 + b^2; x^2 + y^2 + a^2 = 1; x^2*y^2 + b^2*z^2 = 2", "Solved(1)"),
];

/// A rhombus, which has three motions, with a further link.
const RHOMBUS: &str = "a^2 + b^2 = 1; (c - 1)^2 + d^2 = 1; (a - c)^2 + (b - d)^2 = 1; (x - a)^2 + (y - b)^2 = 4; (x - 3)^2 + y^2 = 5";

fn all() -> impl Iterator<Item = (&'static str, Scope, Work)> {
    RULES
        .iter()
        .copied()
        .chain(STRATEGIES.iter().map(|&(schedule, scope, work)| (schedule.name, scope, work)))
}

fn problem(text: &str) -> Problem {
    let declared = if text.contains('a') { "a b c d e f x y z" } else { "x y z" };
    let used = declared.split(' ').filter(|name| declared.len() == 5 || text.contains(name));
    Problem::parse(&format!("variables: {}\n{text}", Vec::from_iter(used).join(" "))).unwrap()
}

/// Runs one rule or strategy without the others.
fn alone(name: &str, text: &str) -> Option<Inference> {
    let (_, scope, work) = all().find(|&(own, ..)| own == name).unwrap();
    let (control, mut piece) = (&Control::default(), Piece::whole(problem(text).system()));
    if let Scope::Prime = scope {
        let ideal = Basis::new(&piece.system.equations, None, control).unwrap();
        piece = piece.on_prime(PrimeIdeal::absolute(ideal, piece.system.variables, control).unwrap());
    }
    let context = Context { alone: !matches!(scope, Scope::Branch), control };
    assert!(scope.holds(&piece, &context), "{name} does not apply to {text}");
    control.on_budget(BUDGET, || work(&piece, &context)).unwrap()
}

/// A piece in the first few of the variables x, y and z.
fn constraints(System { variables, equations, conditions, .. }: &System) -> String {
    if *variables > 3 {
        return format!("{} equations", equations.len());
    }
    let print = |p: &crate::poly::Poly| problem("").variables().format(&crate::Polynomial(p.clone()));
    let relation = |c: &crate::poly::Condition| match (c.is_inequality(), c.excludes_zero()) {
        (true, false) => ">=",
        (true, true) => ">",
        (false, _) => "!=",
    };
    let conditions = conditions.iter().map(|c| format!("{} {} 0", print(&c.polynomial), relation(c)));
    Vec::from_iter(equations.iter().map(|f| format!("{} = 0", print(f))).chain(conditions)).join("; ")
}

fn summary(Inference { outcome, reason }: Inference) -> String {
    let real = |found: &Found| match found {
        Found::Components(reality) => reality.proved(),
        Found::Points(solutions) => solutions.roots.len(),
    };
    let outcome = match outcome {
        Outcome::Empty => "empty".into(),
        Outcome::Covered => "covered".into(),
        Outcome::Rewritten(piece) => constraints(&piece.system),
        Outcome::Enlarged(piece) => format!("enlarged to {}", constraints(&piece.system)),
        Outcome::Split(pieces) => format!("{} pieces", pieces.len()),
        Outcome::Settled { found, rest } => {
            format!("{} real, {} left", found.iter().map(real).sum::<usize>(), rest.len())
        }
    };
    format!("{outcome}: {reason:?}")
}

#[test]
fn each_does_its_job_alone() {
    let mut wrong = Vec::new();
    for &(name, text, expected) in EXAMPLES {
        let found = alone(name, text).map_or("nothing".into(), summary);
        wrong.extend((!found.contains(expected)).then(|| format!("{name} on {text}: {found}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_has_an_example() {
    for (name, ..) in all() {
        assert!(EXAMPLES.iter().any(|&(own, ..)| own == name), "{name} has no example");
    }
}
