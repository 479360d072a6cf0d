//! Quotients, roots and angles.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{reads_as, refused, warned};
use crate::poly::{Polynomial, Problem, Variables};
use crate::run::Control;

#[test]
fn denominators_are_cleared_and_do_not_vanish() {
    reads_as("x: -4*x^2 + 1 = 0, x != 0", &["x^-2 = 4", "1/x² = 4", "x⁻² = 4", "(1/x)^2 = 4", "1/x/x - 4"]);
    reads_as("x: x - 1 = 0, x - 1 != 0", &["(x^2 - 1)/(x - 1) = 2"]);
    reads_as("x: x = 0, x != 0", &["1/(1/x)", "x + 0/x", "x*(1/x)^0"]);
    reads_as("x: x + 2 = 0, x + 1 != 0", &["1/(x + 1) + 1/(x + 1)^2"]);
    reads_as("K S: -K + S = 0, K + S != 0", &["2S/(K + S) = 1"]);
}

#[test]
fn an_inequality_keeps_its_direction() {
    reads_as("x: -x >= 0, x != 0", &["1/x <= 0", "1/(-x) >= 0", "-x^-3 >= 0"]);
    reads_as("x y: y >= 0, x != 0", &["y/x^2 >= 0"]);
    reads_as("x: x >= 0", &["x/(1 - √2) <= 0", "x/(√2 - 1) >= 0"]);
}

#[test]
fn roots_that_are_rational_leave_no_trace() {
    reads_as(
        "x: x - 4 = 0",
        &[
            "x = sqrt(16)",
            "x = √2√8",
            "x = Sqrt[2]^4",
            "x = 8^(2/3)",
            "x = (-8)^(2/3)",
            "x = -2cbrt(-8)",
            "x = 0.25^-1.0*4^0.5/∛8",
            "x = 2√8/√2",
            "x = 2/3*√2√3√6",
            "x = (√5 + 1)(√5 - 1)",
            "x = 2*2^(1/6)*2^(1/2)*2^(1/3)",
            "x = 4*10^(-4.76)*10^4.76",
            "x = 4 + sqrt(sqrt(3 + 2√2) - 1 - √2)",
            "x = 8cos(pi/3)",
            "x = 8sin(45°)^2",
            "x = 16sin(π/12)cos(π/12)",
            "x = 4tan(-3pi/4)",
        ],
    );
}

#[test]
fn an_irrational_root_is_pinned_and_is_no_variable() {
    reads_as("x root1: x - root1 = 0, root1^2 - 3 = 0, root1 >= 0", &["x = √3", "x = 3^0.5", "x = 9^(1/4)"]);
    reads_as("x root1: x + root1 = 0, root1^3 - 2 = 0", &["x = cbrt(-2)", "x = (-2)^(1/3)", "x + ∛2 + 0√5"]);
    reads_as(
        "x root1 root2: x - root2 = 0, root1^2 - 2 = 0, root2^2 - root1 - 2 = 0, root1 >= 0, root2 >= 0",
        &["x = sqrt(2 + sqrt(2))"],
    );
    let problem = Problem::parse("root1 = √2").unwrap();
    assert_eq!((problem.variables().names().len(), &*problem.symbols().names()[1]), (1, "root1_"));
    assert!(problem.rational_system().is_err());
}

#[test]
fn the_sign_of_a_radicand_is_exact() {
    assert!(Problem::parse("x = sqrt(sqrt(10^80 + 1) - 10^40)").is_ok());
    refused(&[
        ("x = ‸sqrt(10^40 - sqrt(10^80 + 1))", "negative"),
        ("x = ‸sqrt(-2)", "negative"),
        ("x = ‸(-8)^0.25", "negative"),
        ("x = ‸√(1/(1 - √2))", "negative"),
        ("x/‸(sqrt(5 + 2√6) - √2 - √3)", "zero"),
        ("x = ‸0^(-1/2)", "zero"),
        ("x = ‸tan(pi/2)", "zero"),
    ]);
}

#[test]
fn an_angle_becomes_a_point_of_its_circle() {
    let circle = "cos_t^2 + sin_t^2 - 1 = 0";
    reads_as(
        &format!("r cos_t sin_t: r*cos_t - 3 = 0, {circle}"),
        &["r*cos(t) = 3", "r Cos[-t] = 3", "r sin(t + π/2) = 3"],
    );
    reads_as(&format!("cos_t sin_t: 2*cos_t*sin_t = 0, {circle}"), &["sin(2t)", "sin(3*t - t)"]);
    reads_as(&format!("cos_t sin_t: sin_t^2 = 0, {circle}"), &["sin²(t)", "sin^2(t)", "sin(t)^2"]);
    reads_as(&format!("cos_t sin_t: -cos_t + sin_t = 0, {circle}, cos_t != 0"), &["tan(t) = 1"]);
    reads_as("sin x: sin*x = 0", &["variables: sin x\nsin(x)"]);
    let variables = Variables::new(["cos_t", "sin_t"]).unwrap();
    assert_eq!(variables.parse("cos(2t)"), variables.parse("cos_t^2 - sin_t^2"));
}

#[test]
fn what_is_not_algebraic_is_refused() {
    refused(&[
        ("t*‸sin(t) = 1", "both in `sin` and outside"),
        ("‸sin(a*b)", "sum of angles"),
        ("‸sin(t/2)", "whole multiples"),
        ("‸sin(√2*t)", "whole multiples"),
        ("sin(1/(1/‸t))", "division by a variable"),
        ("x = ‸sin(1)", "radians"),
        ("sin(‸cos(t))", "no angle"),
        ("‸sin^-1(x)", "inverse"),
        ("‸sin t", "brackets"),
        ("cos_t + ‸cos(t)", "rename"),
        ("variables: cos_t sin_t\ncos(‸t)", "not a declared"),
        ("‸√x", "brackets"),
        ("x = ‸2^sqrt(2)", "irrational exponent"),
        ("1/x ‸y", "fraction bar"),
        ("1/2‸√3*x", "fraction bar"),
    ]);
    let variables = Variables::new(["x", "cos_t", "sin_t"]).unwrap();
    for text in ["1/x", "x^-1", "x/x", "√2*x", "x/√2", "tan(t)", "cos(x)"] {
        assert!(variables.parse(text).is_err(), "{text}");
    }
}

#[test]
fn warnings() {
    warned(&[
        ("# two curves\ne1 = x^2 + y^2 - 5\ne2 = x*y - 2", "line 2: each equation has the form"),
        ("p = x^2 - 2; x > 0", "labels"),
        ("variables: e1 x\ne1 = x^2", ""),
        ("e1 = x^2 - 5\nx*y = 2", ""),
        ("a = b^2\nb = c^2", ""),
        ("a = 1\nb = 2", ""),
        ("x = t^2\ny = t^3", ""),
        ("1/2x + 1/y = 1", "read as x/2"),
        ("1/2x + y = 1", ""),
    ]);
}

#[test]
fn sums_of_even_powers_are_kept_as_written() {
    let written = |text| {
        let problem = Problem::parse(text).unwrap();
        let print = |p| problem.variables().format(&Polynomial(p));
        problem.system().written.into_iter().flatten().map(print).collect::<Vec<_>>()
    };
    assert_eq!(written("(x - 1)^2 + 2(x + y)^2 = -y^4"), ["x^2 - 2*x + 1", "2*x^2 + 4*x*y + 2*y^2", "y^4"]);
    let smtlib = "(declare-const x Real) (assert (let ((d (- x 1))) (= (+ (* d d) (* x x)) 0)))";
    assert_eq!(written(smtlib), ["x^2 - 2*x + 1", "x^2"]);
    assert!(written("(x - 1)^3 + y^2").is_empty());
}

/// The point at which random expressions are evaluated: the angles a and b, then x and y.
const POINT: [f64; 4] = [0.7, -2.3, 1.37, -0.59];

/// A text with its value at the point.
fn expression() -> impl Strategy<Value = (String, f64)> {
    let [a, b, x, y] = POINT;
    let angle = (-3..4, -2..3, -13..14, 0..3).prop_map(move |(m, n, k, function)| {
        let angle = f64::from(m) * a + f64::from(n) * b + f64::from(k) * std::f64::consts::PI / 12.0;
        let (name, value) =
            [("sin", angle.sin()), ("cos", angle.cos()), ("tan", angle.tan())][function as usize];
        (format!("{name}({m}*a + {n}*b + {k}*pi/12)"), value)
    });
    let root = (1..13, -4..5, 1..5, -3..4).prop_map(|(n, p, q, shift)| {
        let inner = f64::from(n).powf(f64::from(p) / f64::from(q)) + f64::from(shift);
        (format!("cbrt({n}^({p}/{q}) + {shift})"), if inner.abs() < 1e-9 { 0.0 } else { inner.cbrt() })
    });
    let whole = (-3..4).prop_map(|n| (format!("({n})"), f64::from(n)));
    let leaf = prop_oneof![Just(("x".to_string(), x)), Just(("y".to_string(), y)), whole, angle, root];
    leaf.prop_recursive(3, 6, 2, |inner| {
        (inner.clone(), inner, 0..5).prop_map(|((left, u), (right, v), operator)| match operator {
            0 => (format!("({left} + {right})"), u + v),
            1 => (format!("({left} - {right})"), u - v),
            2 => (format!("({left}*{right})"), u * v),
            3 if v.abs() > 1e-3 => (format!("({left}/{right})"), u / v),
            _ => (format!("({left}^2)"), u * u),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_constraints_hold_where_the_inequality_does((text, value) in expression(), above in any::<bool>()) {
        prop_assume!(value.abs() < 1e6 && !text.contains("tan(0*a + 0*b"));
        let bound = value + if above { 1e-6 } else { -1e-6 } * (1.0 + value.abs());
        let problem = Problem::parse(&format!("variables: a b x y\n{text} + 0*sin(a + b) >= {bound}"))?;
        let [a, b, x, y] = POINT;
        let point = [a.cos(), a.sin(), b.cos(), b.sin(), x, y].map(|x| RBig::try_from(x).unwrap());
        let point = [point.to_vec(), problem.constant_values(100, &Control::default())?].concat();
        let at = |p: &Polynomial| p.0.evaluate(&point).to_f64().value();
        prop_assert_eq!(at(&problem.inequalities()[0]) > 0.0, !above);
        prop_assert!(problem.equations().iter().all(|p| at(p).abs() < 1e-12));
        prop_assert!(problem.nonzero().iter().all(|p| at(p).abs() > 1e-12));
    }
}
