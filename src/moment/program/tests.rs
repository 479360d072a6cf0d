use rand::{RngExt, SeedableRng};

use super::*;
use crate::moment::optimize::Termination;
use crate::poly::Relation::{self, Nonnegative, Zero};
use crate::poly::{Polynomial, Problem, Variables};
use crate::run::{Error, Generator, Options};

fn parse(text: &str) -> Polynomial {
    Variables::new(["x", "y"]).unwrap().parse(text).unwrap()
}

/// A linear form, with `;` between its parts.
fn form(text: &str) -> Vec<Polynomial> {
    text.split(';').map(parse).collect()
}

/// Positive measures on the line, each where a polynomial is nonnegative.
fn program(degree: usize, supports: &[&str], constraints: &[(&str, Relation)]) -> MomentProgram {
    let mut program = MomentProgram::new(2);
    for support in supports {
        let measure = program.add_measure(&[0], degree).unwrap();
        form(&format!("1;{support}"))
            .iter()
            .for_each(|g| program.constrain_measure(measure, g, Nonnegative).unwrap());
    }
    constraints.iter().for_each(|(text, relation)| program.constrain(&form(text), *relation).unwrap());
    program
}

fn solve(program: &MomentProgram, objective: &str) -> MomentSolution {
    program.minimize(&form(objective), &Options::default()).unwrap()
}

/// Cantelli's inequality: with mean c and deviation s, at most 1/(1 + k²) of the mass lies beyond c + k·s.
#[test]
fn a_tail_bound_is_right_wherever_it_is_moved() {
    let rounds = std::env::var("REALRADICAL_ROUNDS").map_or(12, |text| text.parse().unwrap());
    let mut refused = 0;
    for seed in 0..rounds {
        let mut generator = Generator::seed_from_u64(seed);
        let [s, mass] = [(); 2].map(|()| 10f64.powf(generator.random_range(-8.0..8.0)));
        let (c, k) = (s * 10f64.powf(generator.random_range(-2.0..6.0)), generator.random_range(0.5..4.0f64));
        let u = format!("((x - {c:e})/{s:e})");
        let moments = [format!("-{mass:e};1;1"), format!("0;{u};{u}"), format!("-{mass:e};{u}^2;{u}^2")];
        let tail =
            program(2, &[&format!("{u} - {k}"), "1"], &moments.each_ref().map(|text| (&text[..], Zero)));
        let solution = solve(&tail, &format!("0;-1/{mass:e}"));
        if solution.status == Termination::Inaccurate {
            refused += 1;
            continue;
        }
        assert!((solution.value * (1.0 + k * k) + 1.0).abs() < 1e-5, "seed {seed}: {solution:?}");
        for atom in solution.measures[0].iter().flatten() {
            assert!(((atom.point[0] - c) / s - k).abs() < 1e-4, "seed {seed}: {solution:?}");
        }
    }
    println!("tail bound: {refused} of {rounds} refused");
    assert!(10 * refused <= rounds);
}

#[test]
fn points_are_given_only_if_they_meet_the_constraints() {
    let two = solve(&program(6, &["1"], &[("-2;1", Zero), ("-8;x^2", Zero)]), "0;x^4");
    let points = two.measures[0].as_ref().unwrap();
    assert!(
        (two.value - 32.0).abs() < 1e-7 && points.iter().all(|atom| (atom.point[0].abs() - 2.0).abs() < 1e-6)
    );
    let escaping = solve(&program(4, &["1"], &[("-1;1", Zero), ("-5;x^4", Zero)]), "0;x^2");
    assert!(escaping.value.abs() < 1e-7 && escaping.measures == [None]);
}

#[test]
fn infeasible_and_unbounded_are_proved() {
    let status = |constraints: &[(&str, Relation)], objective| {
        solve(&program(4, &["1"], constraints), objective).status
    };
    assert_eq!(status(&[("-1;1", Zero), ("-2;1", Zero)], "0"), Termination::Infeasible);
    assert_eq!(
        status(&[("-1;1", Zero), ("-1;x", Zero), ("1 - 1e-9;-x^2", Nonnegative)], "0;x^4"),
        Termination::Infeasible
    );
    assert_eq!(
        status(&[("-1;1", Zero), ("-1;x", Zero), ("1 + 1e-9;-x^2", Nonnegative)], "0;x^4"),
        Termination::Optimal
    );
    assert_eq!(status(&[("-2;1", Zero)], "0;x"), Termination::Unbounded);

    let far = solve(&program(4, &["1"], &[("-2;1", Zero), ("-2e9;x", Nonnegative)]), "0;x^4");
    assert!(far.status == Termination::Optimal && (far.value / 2e36 - 1.0).abs() < 1e-6);
}

#[test]
fn a_minimum_far_from_the_others_is_not_missed() {
    let solution = solve(&program(8, &["1"], &[("-2;1", Zero)]), "0;((x + 1)^2*(x + 2)^2 + 1)*(x - 3462)^2");
    assert!(solution.status == Termination::Inaccurate || solution.value.abs() < 1e-4, "{solution:?}");
}

#[test]
fn measures_have_their_own_variables_equations_and_signs() {
    let mut program = MomentProgram::new(2);
    let (circle, signed) = (program.add_measure(&[1, 0], 4).unwrap(), program.add_measure(&[1], 1).unwrap());
    program.constrain_measure(circle, &parse("1"), Nonnegative).unwrap();
    program.constrain_measure(circle, &parse("x^2 + y^2 - 25"), Zero).unwrap();
    program.constrain(&form("-1;1"), Zero).unwrap();
    program.constrain(&form("0;y;y"), Zero).unwrap();
    let solution = solve(&program, "1;3*x;-4*y");
    assert!(
        (solution.value + 24.0).abs() < 1e-7
            && (solution.series[signed].moment(&[1]).unwrap() - 4.0).abs() < 1e-6
    );
    assert!((solution.measures[circle].as_ref().unwrap()[0].point[1] + 3.0).abs() < 1e-6);
    assert_eq!(solve(&program, "0;0;1").status, Termination::Unbounded);

    for wrong in ["x", "0;x^5", "0;0;x", "0;0;0;1"] {
        assert!(matches!(program.constrain(&form(wrong), Zero), Err(Error::Invalid(_))), "{wrong}");
    }
    assert!(
        program.constrain(&form("1"), Relation::Positive).is_err()
            && program.add_measure(&[0, 0], 2).is_err()
    );
}

/// f less its decomposition.
fn remainder(f: &str, constraints: &str, order: usize) -> Result<(bool, Polynomial), Error> {
    let problem = Problem::parse(&format!("variables: x y\n{constraints}")).unwrap();
    let found = sos_decompose(&parse(f), &problem, order, &Options::default())?;
    let mut rest = parse(f);
    for (squares, g) in found.squares.iter().zip([&parse("1")].into_iter().chain(problem.inequalities())) {
        for (weight, p) in squares {
            assert!(*weight > 0.into() && 2 * p.degree() + g.degree() <= 2 * order);
            rest = &rest - &(&(&Polynomial::constant(weight.clone()) * g) * &(p * p));
        }
    }
    Ok((
        found.exact,
        found.multipliers.iter().zip(problem.equations()).fold(rest, |rest, (p, h)| &rest - &(p * h)),
    ))
}

#[test]
fn sums_of_squares_are_exact() {
    for (f, constraints, order) in [
        ("2*x^4 - x*y^3 + y^4 + 1", "0 = 0", 2),
        ("(x^2 - 2)^2 + (x*y - 1)^2", "0 = 0", 2),
        ("(x - 1e8)^2 + 1e-8*(y + 7)^4 + 1e-6", "0 = 0", 2),
        ("y - 1", "y^5 = 3\nx*y = 1", 3),
        ("1 - x*y", "x^2 + y^2 <= 2\nx >= 0", 2),
        ("1 + y", "x^2 = 0\ny^2 <= 1/4", 2),
        ("x^3 - x", "x^2 = 1", 2),
        ("-1", "x >= 1\nx <= 0", 1),
    ] {
        assert_eq!(remainder(f, constraints, order), Ok((true, parse("0"))), "{f}");
    }
    for (f, order) in [("x^2 - 1e-6", 1), ("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1", 3)] {
        assert!(matches!(remainder(f, "0 = 0", order), Err(Error::Inconclusive(_))), "{f}");
    }
    assert!(matches!(remainder("x^4", "0 = 0", 1), Err(Error::Invalid(_))));
}

#[test]
fn a_polynomial_on_the_edge_gets_a_near_decomposition() {
    let (exact, rest) = remainder("(x - 1)^2 - 1e-13", "x^2 <= 4", 1).unwrap();
    assert!(!exact && !rest.is_zero() && rest.terms(2).all(|(_, c)| c.to_f64().abs() < 1e-9));
}

#[test]
fn a_program_gives_its_enclosed_bound() {
    let solution = solve(&program(2, &["1"], &[("-1;1", Zero), ("-3;x", Zero)]), "0;x^2");
    assert!(!solution.proved && solution.warnings.is_empty() && (9.0 - 1e-6..=9.0).contains(&solution.bound));
    assert!(solve(&program(2, &["1"], &[("-1;1", Zero), ("-2;1", Zero)]), "0").proved);
}
