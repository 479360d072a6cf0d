//! What each form means, told by the solutions that it has.

use std::f64::consts::{E, LN_2, PI};
use std::time::Duration;

use realradical::moment::minimize;
use realradical::{Cause, Method, Options, Problem, certificate, decide, real_radical};

use crate::{assert_near, basis, coordinates, parse, solve};

#[track_caller]
fn have_bases(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(basis(&solve(&parse(text))), *expected, "{text}");
    }
}

#[test]
fn connectives_bind_as_stated() {
    have_bases(&[
        ("x = 1 or x = 2 and x = 3", "x - 1"),
        ("x = 1 && x = 2 || x = 3", "x - 3"),
        ("(x = 1 | x = 2) & ~(x < 2)", "x - 2"),
        ("not x = 1 and x^2 = 1", "x + 1"),
        ("x = 1 or x = 2, x > 1", "x - 2"),
        ("x*x = 4 or\n -x = 3\nx < 0", "x^2 + 5*x + 6"),
        ("(x + 1)*x = 0 or (x) = 1", "x^3 - x"),
        ("[Eq(Max(x, 0), Rational(1, 2)), Ne(x, 3)]", "x - 1/2"),
    ]);
}

#[test]
fn a_comparison_and_its_opposite_are_false_where_it_is_undefined() {
    have_bases(&[
        ("sqrt(x) = 1 or x = -1", "x^2 - 1"),
        ("not sqrt(x) > 1, x^2 = 1", "x - 1"),
        ("not 1/x = 1, x^2 = x", "1"),
        ("1/x = 1 or x = 0", "x^2 - x"),
        ("0*sqrt(x) = 0, x^2 = 1", "x - 1"),
        ("let r = 1/x\nx^2 = x", "x^2 - x"),
        ("let r = 1/x\nx^2 = x\n0*r = 0 or x = 5", "x - 1"),
    ]);
}

#[test]
fn functions_of_unknowns_have_their_real_values() {
    have_bases(&[
        ("x^(2/3) = 4", "x^2 - 64"),
        ("cbrt(1/x) = -2", "x + 1/8"),
        ("x^-0.5 = 2", "x - 1/4"),
        ("sqrt(sqrt(x) - 1) = 1", "x - 4"),
        ("abs(1/x) = 2", "x^2 - 1/4"),
        ("max(1/x, -1) = -1/2", "x + 2"),
        ("min(x, 3, 2*x) = -2", "x + 1"),
        ("min(x + 1, x) = max(-1, -√2)", "x + 1"),
        ("abs(x - y) + sqrt(x) = 0", "y, x"),
    ]);
}

#[test]
fn constants_and_angles_have_their_values() {
    let cases: [(&str, &[f64]); 9] = [
        ("let a = 40°\nx = cos(a) + sin(pi/7)", &[40f64.to_radians().cos() + (PI / 7.0).sin()]),
        ("x = tan(-100°)", &[(-100f64).to_radians().tan()]),
        ("x = pi + exp(-1) + log(sqrt(2))", &[PI + 1.0 / E + LN_2 / 2.0]),
        ("sin(t) = 0\n0 <= t\nt < pi", &[1.0, 0.0]),
        ("cos(t) = 0, pi <= t <= 2*pi", &[0.0, -1.0]),
        ("sin(2t) = 0, not (-100° < t < 170°)", &[-1.0, 0.0]),
        ("sin(t) = sin(20°), 20° <= t < 160°", &[20f64.to_radians().cos(), 20f64.to_radians().sin()]),
        ("sin(t) = 0, 179° <= t <= 359°", &[-1.0, 0.0]),
        ("cos(t) != 2, t = 200°", &[200f64.to_radians().cos(), 200f64.to_radians().sin()]),
    ];
    for (text, expected) in cases {
        let result = solve(&parse(text));
        assert_near(&coordinates(&result), expected, text);
        assert_eq!(result.warnings.iter().any(|warning| warning.contains("25 digits")), text.contains("exp"));
    }
    for (text, digits) in [("pi", "3.141592653589793238462643"), ("exp(1)", "2.718281828459045235360287")] {
        assert_eq!(parse(&format!("x = {text}")).equations(), parse(&format!("x = {digits}")).equations());
    }
}

#[test]
fn a_variable_with_the_name_of_a_keyword_stays_one() {
    have_bases(&[
        ("variables: or not abs let pi exp\nor + not + abs + let = pi(exp - exp)", "or + not + abs + let"),
        ("2*or + and = 0", "and + 2*or"),
        ("x*x = 2 or - 1", "x^2 - 2*or + 1"),
        ("let*Ne = Ne(let + 1)", "Ne"),
        ("ring r = 0, (m, a, x, l, n), dp; ideal i = max - ln;", "m*a*x - l*n"),
        ("(declare-const or Real) (assert (or (= or 1) (= or 0)))", "or^2 - or"),
    ]);
}

#[test]
fn smtlib_and_singular_have_their_own_meanings() {
    let start = "(declare-const x Real) (declare-const b Bool)";
    for (assertions, expected) in [
        ("(assert (= x (ite b 1 0)))", "x^2 - x"),
        ("(assert (= b (= x 1) true))", "x - 1"),
        ("(assert (distinct b (> x 0) (< x 0)))", "1"),
        ("(assert (= (/ 1 x) 1))", "x^2 - x"),
        ("(assert (= x 0)) (assert (distinct (/ 1 x) (/ (+ x 1) 0)))", "1"),
        ("(assert (= x 0)) (assert (distinct (/ 1 x) (/ 2 x)))", "x"),
    ] {
        have_bases(&[(&format!("{start} {assertions}"), expected)]);
    }
    have_bases(&[
        (
            "ring r = (real, 30), x, dp; def f = x2 - 0.25; def I = ideal(f); list L = solve(I); L[1];",
            "x^2 - 1/4",
        ),
        ("ring r = 0, x, lp; ideal I = x - 1; def T = solve(I, 30, \"nodisplay\"); setring T; SOL;", "x - 1"),
    ]);
}

#[test]
fn a_further_text_knows_the_names_of_the_first() {
    let problem = parse("parameters: e\nlet a = 30°\nx = e*cos(t)");
    let joined = problem.and("t = a, e = √3 or y^2 = -1, y = 0", &Options::default()).unwrap();
    assert_eq!(joined.variables().names(), ["cos_t", "sin_t", "x", "e", "y"]);
    assert_eq!(joined.parameters(), ["e"]);
    assert_near(&coordinates(&solve(&joined)), &[0.75f64.sqrt(), 0.5, 1.5, 3f64.sqrt(), 0.0], "joined");
}

#[test]
fn the_calls_that_take_only_conjunctions_refuse_the_rest() {
    let (options, projected) = (Options::default(), parse("x = t^2").keep(&["x"]).unwrap());
    for problem in [parse("x = 1 or x = 2"), parse("abs(x) = 1"), parse("x = cos(40°)"), projected] {
        let (x, json) = (problem.variables().parse("x").unwrap(), solve(&problem).to_json());
        let errors = [
            minimize(&x, &problem, 2, &options).err(),
            certificate::verify(&problem, &json, &options).err(),
            real_radical(&problem, &options.clone().method(Method::Paper)).err(),
        ];
        assert!(errors.iter().all(|error| error.as_ref().unwrap().to_string().contains("alternatives")));
        let result = real_radical(&problem, &options.clone().certificate(true)).unwrap();
        assert!(result.certificate.is_none() && result.warnings[0].contains("no certificate"));
    }
    assert_eq!(parse("not (x < 0 or y = 0) and x <= 1"), parse("x >= 0, y != 0, 1 - x >= 0"));
}

#[test]
fn a_formula_is_never_expanded() {
    let sum = |sign: &str| (0..60).map(|i| format!("abs(x{i})")).collect::<Vec<_>>().join(" + ") + sign;
    assert_eq!(decide(&parse(&sum(" < 0")), &Options::default()).unwrap().satisfiable, Some(false));
    let limited = Options::default().time_limit(Duration::from_millis(100));
    let result = real_radical(&parse(&sum(" = 1")), &limited).unwrap();
    assert!(result.cause == Some(Cause::TimeLimit) && result.components.is_empty());
    // Each definition uses the one before it twice.
    let steps = (0..200).map(|i| format!("(define-fun a{} () Bool (xor a{i} (> x 0)))", i + 1));
    let parity = format!(
        "(declare-const x Real) (define-fun a0 () Bool (= x 7)) {} (assert a200)",
        steps.collect::<String>()
    );
    have_bases(&[(&parity, "x - 7")]);
    let deep = format!("{}x > 0{}", "(".repeat(5_000), ")".repeat(5_000));
    assert!(Problem::parse(&deep).unwrap_err().to_string().contains("limit"));
}

#[test]
fn a_formula_without_variables_is_true_or_false() {
    assert_eq!(basis(&solve(&parse("1 = 1 or 1 = 2"))), "");
    assert_eq!(basis(&solve(&parse("1 = 2 or 3 = 4"))), "1");
}
