//! SMT-LIB 2.

use super::{reads_as, refused, warned};
use crate::poly::Problem;
use crate::run::Error;

fn file(commands: &str) -> String {
    format!(
        "; a title\n(set-logic QF_NRA)\n(declare-fun x () Real)\n(declare-const y Real)\n{commands}\n(check-sat)"
    )
}

#[track_caller]
fn asserts(clean: &str, formulas: &[&str]) {
    for formula in formulas {
        reads_as(&format!("x y: {clean}"), &[&file(&format!("(assert {formula})"))]);
    }
}

#[test]
fn terms() {
    asserts(
        "x^2 - 1/2*y - 1 = 0",
        &[
            "(= (- (* x x) (/ y 2) 1) 0)",
            "(= (^ x 2) (+ (* 0.5 |y|) (to_real 1)))",
            "(= (+ (* x x) (/ y (- 4) 0.5) -1) 0.0)",
            "(let ((s (* x x)) (h (/ 1 2))) (= s (+ (* h y) 1)))",
            "(let ((x y) (y x)) (let ((x (/ x 2))) (= (* y y) (+ x 1))))",
            "(! (and true (not (distinct (* x x) (+ 1 (/ y 2))))) :named first)",
        ],
    );
}

#[test]
fn formulas() {
    asserts(
        "x >= 0, -x + y >= 0",
        &["(<= 0 x y)", "(and (not (< x 0)) (and (>= y x)))", "(let ((a (>= x 0))) (and a (<= x y)))"],
    );
    asserts("x - y >= 0, x - y != 0", &["(> x y)", "(not (<= x y))", "(not (not (< y x)))"]);
    asserts("x - y != 0, x - 1 != 0, y - 1 != 0", &["(distinct x y 1)"]);
    asserts("x - y = 0, y - 1 = 0", &["(= x y 1)"]);
    asserts("1 = 0", &["false", "(not true)"]);
}

#[test]
fn definitions_and_other_commands() {
    let commands = "(set-info :source |two\nlines (|) (set-option :produce-models true) (echo \"a \"\")\"\" b\")\n\
                    (define-fun c () Real 2) (define-fun f ((y Real)) Real (* c x y))\n\
                    (define-fun big ((t Real)) Bool (>= (f t) 1))\n\
                    (assert (let ((x y) (c 7)) (big (+ x 1))))";
    reads_as("x y: 2*x*y + 2*x - 1 >= 0", &[&(file(commands) + "(get-model)(exit) anything")]);
    let odd =
        "(declare-const x.1 Real)(declare-const x_1 Real)(declare-const |2 b| Real)(assert (= x.1 |2 b|))";
    reads_as("x_1_0 x_1 _2_b: x_1_0 - _2_b = 0", &[odd]);
    warned(&[(odd, "`x.1` is `x_1_0`"), (&file(""), "")]);
    reads_as("assert: assert + 1 = 0", &["(assert + 1)"]);
}

#[test]
fn what_is_no_formula_over_the_reals_is_named() {
    for (commands, words) in [
        ("(assert (‸or (> x 0) y))", "needs a formula"),
        ("(assert (= x (‸ite y 1 2)))", "needs a formula"),
        ("(assert (‸< (> x 0) (> y 0)))", "takes numbers"),
        ("(assert (‸exists ((z Real)) (> z x)))", "`exists` is a quantifier"),
        ("(assert (= 1 (‸^ x 0)))", "positive"),
        ("(assert (= 1 (‸sin x)))", "`sin`"),
        ("(assert (= x ‸z))", "not a declared"),
        ("(assert (‸> x))", "arguments"),
        ("(‸assert x)", "formula"),
        ("(declare-const n ‸Int)", "`Real`"),
        ("(declare-fun f (‸Real) Real)", "arguments"),
        ("(declare-const ‸x Real)", "twice"),
        ("(‸push 1)", "`push`"),
        ("(check-sat)(‸assert (> x 0))", "second question"),
        ("‸(set-info :a (b", "not closed"),
    ] {
        refused(&[(&file(commands), words)]);
    }
}

#[test]
fn the_limits_hold() {
    let doubling = |first: &str, step: &dyn Fn(usize) -> String| {
        (0..100).map(step).fold(first.to_string(), |a, b| a + &b)
    };
    for commands in [
        format!("(assert (= 0 {}x{}))", "(- ".repeat(100_000), ")".repeat(100_000)),
        "(define-fun f ((t Real)) Real (f t)) (assert (= 0 (f x)))".into(),
        "(assert (= 0 (^ (+ x y 1) 5000)))".into(),
        format!("(assert (distinct {}))", "x y ".repeat(5_000)),
        (0..5_000).map(|i| format!("(declare-const z{i} Real)")).collect(),
        doubling("(define-fun a0 () Real 3)", &|i| format!("(define-fun a{} () Real (* a{i} a{i}))", i + 1)),
        doubling("(define-fun a0 () Bool (> x 0))", &|i| {
            format!("(define-fun a{} () Bool (and a{i} a{i}))", i + 1)
        }),
        doubling("(define-fun f0 ((t Real)) Real t)", &|i| {
            format!("(define-fun f{} ((t Real)) Real (f{i} (f{i} t)))", i + 1)
        }) + "(assert (= 0 (f100 x)))",
    ] {
        let outcome = Problem::parse(&file(&commands));
        assert!(
            matches!(&outcome, Err(Error::Syntax { cause, .. }) if cause.contains("limit")),
            "{outcome:?}"
        );
    }
}
