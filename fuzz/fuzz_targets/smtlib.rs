//! Any commands of SMT-LIB are refused or read. The same bytes build a formula, which has a given point
//! as a solution exactly if it holds there.
#![no_main]

use libfuzzer_sys::fuzz_target;
use realradical::{Error, Options, Problem, decide};

const START: &str = "(declare-fun x () Real) (declare-const y Real) (define-fun f ((y Real)) Real (- y x))\n";

/// The values of x and y.
const POINT: [i64; 2] = [2, -1];

/// A term and its value, where x and y have these values. Its depth keeps that within 128 bits.
fn term(bytes: &mut impl Iterator<Item = u8>, [x, y]: [i128; 2], depth: usize) -> (String, i128) {
    let byte = bytes.next().unwrap_or(0);
    let operator = match byte % if depth == 0 { 3 } else { 11 } {
        0 => return ("x".into(), x),
        1 => return ("y".into(), y),
        2 => return (format!("(/ {}.0 2)", byte / 64 * 2), (byte / 64).into()),
        operator => operator,
    };
    let (left, u) = term(bytes, [x, y], depth - 1);
    let (right, v) = term(bytes, if operator == 3 { [u, x] } else { [x, y] }, depth - 1);
    match operator {
        3 => (format!("(let ((x {left}) (y x)) {right})"), v),
        4 => (format!("(+ {left} {right})"), u + v),
        5 => (format!("(- {left} {right} 1)"), u - v - 1),
        6 => (format!("(* {left} {right})"), u * v),
        7 => (format!("(- {left})"), -u),
        8 => (format!("(ite (< {left} {right}) {right} 1)"), if u < v { v } else { 1 }),
        9 if v != 0 => (format!("(/ (* {left} {right}) {right})"), u),
        _ => (format!("(f {left})"), u - i128::from(POINT[0])),
    }
}

fn comparison(bytes: &mut impl Iterator<Item = u8>) -> (String, bool) {
    let byte = usize::from(bytes.next().unwrap_or(0));
    let [(a, u), (b, v), (c, w)] = [(); 3].map(|()| term(bytes, POINT.map(i128::from), 2));
    let (operator, first, rest) = [
        ("=", u == v, v == w),
        ("distinct", u != v, v != w && u != w),
        ("<", u < v, v < w),
        ("<=", u <= v, v <= w),
        (">", u > v, v > w),
        (">=", u >= v, v >= w),
    ][byte % 6];
    match byte / 6 % 3 {
        0 => (format!("({operator} {a} {b} {c})"), first && rest),
        1 => (format!("(not ({operator} {a} {b}))"), !first),
        _ => (format!("(and ({operator} {a} {b}) (not (= {b} {c})))"), first && v != w),
    }
}

fn formula(bytes: &mut impl Iterator<Item = u8>, depth: usize) -> (String, bool) {
    let byte = bytes.next().unwrap_or(0) % 7;
    if depth == 0 || byte == 0 {
        return comparison(bytes);
    }
    let [(a, p), (b, q)] = [(); 2].map(|()| formula(bytes, depth - 1));
    let connectives = [
        ("and", p && q),
        ("or", p || q),
        ("=>", !p || q),
        ("xor", p != q),
        ("=", p == q),
        ("ite (< x y)", q),
    ];
    let (connective, holds) = connectives[usize::from(byte - 1)];
    (format!("({connective} {a} {b})"), holds)
}

fuzz_target!(|bytes: &[u8]| {
    let options = Options::default().memory_limit(1 << 20);
    if let Err(error) = Problem::from_bytes(&[START.as_bytes(), bytes].concat(), &options) {
        assert!(matches!(error, Error::Syntax { .. }), "{error}");
    }

    let (text, holds) = formula(&mut bytes.iter().copied(), 2);
    let problem =
        Problem::parse(&format!("{START}(assert (and {text} (= x {}) (= y {})))", POINT[0], POINT[1]));
    let verdict = decide(&problem.unwrap(), &Options::default().threads(1)).unwrap();
    assert_eq!(verdict.satisfiable, Some(holds), "{text}");
});
