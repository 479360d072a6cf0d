//! Input on which floating point or machine words would give a wrong answer.

use std::time::Duration;

use realradical::{Cause, Options, Problem, RealRadical, Status, real_radical};

use crate::solve;

fn leads(result: &RealRadical) -> Vec<String> {
    let lead = |g| result.variables.format(g).split(' ').next().unwrap().to_owned();
    result.basis.iter().map(lead).collect()
}

#[test]
fn a_degree_past_the_limit_is_undecided_and_never_empty() {
    let problem = Problem::parse("y = x^8192; z = y^8192; z^64 >= 1; x < 0").unwrap();
    let result = real_radical(&problem, &Options::default().time_limit(Duration::from_secs(1))).unwrap();
    assert!(result.status == Status::Undecided && result.cause.is_some() || result.components.len() == 1);
}

#[test]
fn a_degree_past_a_machine_word_is_not_reported() {
    let circles = Vec::from_iter((0..65).map(|i| format!("x{i}^2 + y{i}^2 = 1"))).join(";");
    let options = Options::default().time_limit(Duration::from_secs(1));
    let result = real_radical(&Problem::parse(&circles).unwrap(), &options).unwrap();
    assert!(matches!(result.cause, Some(Cause::TooLarge | Cause::TimeLimit)), "{result}");
}

#[test]
fn cancellation_beyond_two_precisions_adds_no_polynomial() {
    for power in [15, 40] {
        for (s, constant) in [("s^3 = 1.001;", "s"), ("", "1.001^(1/3)")] {
            let result =
                solve(&format!("{s} x^3 = x; y = x + x^2*({constant} - 1)^{power}"), &Options::default());
            assert_eq!(
                leads(&result)[usize::from(!s.is_empty())..],
                ["y^2", "x*y", "x^2"],
                "{power} {constant}"
            );
            assert!(result.warnings.is_empty());
        }
    }
    // The same three points, each on a line.
    let result =
        solve("variables: s x y z\ns^3 = 1.001; x^3 = x; y = x + x^2*(s - 1)^15", &Options::default());
    assert_eq!(leads(&result), ["s", "y^2", "x*y", "x^2"]);
}

#[test]
fn true_relations_with_irrational_coefficients_are_confirmed() {
    for (text, expected) in [
        ("s^3 = 2; x^3 = x; y = s*x", vec!["x", "s", "y^3"]),
        ("x^4 = 2; y^4 = 3; z^4 = 5", vec!["z^2", "y^2", "x^2"]),
        ("x^5 - 4*x + 1 = 0; y = sqrt(2)*x + sqrt(3)", vec!["x", "y^3"]),
        ("(x^3 - 2)*(y^2 - 1) = 0; (x^3 - 2)*(x^3 - 3) = 0", vec!["x^2", "x*y^2"]),
    ] {
        let result = solve(text, &Options::default());
        assert_eq!(
            (leads(&result), result.warnings),
            (Vec::from_iter(expected.iter().map(|&m| m.into())), vec![])
        );
    }
}

#[test]
fn a_basis_whose_field_is_out_of_reach_says_that_it_is_not_proved() {
    let result = solve("x^17 - 17*x^3 + 9*x + 1 = 0; y*z = 0; z*x = z", &Options::default());
    assert!(result.components.len() == 5 && result.warnings[0].contains("the basis is not"), "{result}");
}

#[test]
fn doubles_are_those_nearest_to_the_true_point() {
    for digits in [3, 17, 30] {
        for n in 2..40 {
            let result = solve(&format!("x^2 = {n}; x > 0"), &Options::default().digits(digits));
            assert_eq!(result.components[0].point_f64(), [f64::from(n).sqrt()], "{n}");
        }
    }
}

#[test]
fn a_number_next_to_a_tie_is_rounded_to_its_own_side() {
    for (sign, rounded) in [('+', "1.3"), ('-', "1.2")] {
        let result = solve(&format!("x^2 = 1.25^2 {sign} 1e-50; x > 0"), &Options::default().digits(2));
        assert_eq!(result.components[0].point[0].to_decimal(17), rounded);
    }
}

#[test]
fn an_overflow_in_polynomial_arithmetic_stays_an_error() {
    let squared = |times| (0..times).fold(realradical::Polynomial::variable(0), |p, _| &p * &p);
    let mut problem = Problem::parse("x = 1").unwrap();
    assert!(problem.constrain(&squared(40) - &squared(41), realradical::poly::Relation::Zero).is_err());
}
