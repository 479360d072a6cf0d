//! Bytes build a formula with functions of unknowns. At a point it holds, fails or is undefined, as integers tell.
#![no_main]

use libfuzzer_sys::fuzz_target;
use realradical::{Options, Problem, decide};

const START: &str = "variables: x y\nlet u = 1/(x + 2*y)\nx = 2, y = -1\n";

/// A text and its value at the point, if it has one there.
fn term(bytes: &mut impl Iterator<Item = u8>, depth: usize) -> (String, Option<i64>) {
    let byte = bytes.next().unwrap_or(0);
    let operator = match byte % if depth == 0 { 4 } else { 12 } {
        0 => return ("x".into(), Some(2)),
        1 => return ("y".into(), Some(-1)),
        2 => return ((byte / 64).to_string(), Some((byte / 64).into())),
        3 => return ("u".into(), None),
        operator => operator,
    };
    let ((a, u), (b, v)) = (term(bytes, depth - 1), term(bytes, depth - 1));
    let both = u.zip(v);
    match operator {
        4 => (format!("({a} - {b})"), both.map(|(u, v)| u - v)),
        5 => (format!("({a} * {b})"), both.map(|(u, v)| u * v)),
        6 => (format!("abs({a})"), u.map(i64::abs)),
        7 => (format!("min({a}, {b})"), both.map(|(u, v)| u.min(v))),
        8 => (format!("Max({a}, {b})"), both.map(|(u, v)| u.max(v))),
        9 => (format!("cbrt(({a})^3)"), u),
        10 => (format!("(sqrt({a} + x - 2))^2"), u.filter(|&u| u >= 0)),
        _ => (format!("({a}*(x + {b}*y^2)/(x + {b}*y^2))"), both.filter(|&(_, v)| v != -2).map(|(u, _)| u)),
    }
}

/// A text, and whether it holds or fails, if it does either.
fn formula(bytes: &mut impl Iterator<Item = u8>, depth: usize) -> (String, Option<bool>) {
    let byte = usize::from(bytes.next().unwrap_or(0));
    if depth == 0 || byte % 4 == 0 {
        let ((a, u), (b, v)) = (term(bytes, 2), term(bytes, 1));
        let order = u.zip(v).map(|(u, v)| u.cmp(&v));
        return match byte / 4 % 4 {
            0 => (format!("{a} = {b}"), order.map(|order| order.is_eq())),
            1 => (format!("Ne(x*{a}, x*{b})"), order.map(|order| order.is_ne())),
            2 => (format!("{a} < {b}"), order.map(|order| order.is_lt())),
            _ => (format!("{a} >= {b}"), order.map(|order| order.is_ge())),
        };
    }
    let (a, p) = formula(bytes, depth - 1);
    if byte % 4 == 1 {
        return (format!("{} {a}", ["not", "~"][byte / 4 % 2]), p.map(|p| !p));
    }
    let ((b, q), is_or) = (formula(bytes, depth - 1), byte % 4 == 2);
    let word = [["and", "&", "&&"], ["or", "|", "||"]][usize::from(is_or)][byte / 4 % 3];
    let truth = if [p, q].contains(&Some(is_or)) { Some(is_or) } else { p.and(q) };
    (format!("({a} {word} {b})"), truth)
}

fuzz_target!(|bytes: &[u8]| {
    let (text, truth) = formula(&mut bytes.iter().copied(), 2);
    for (prefix, expected) in [("", true), ("not ", false)] {
        let problem = match Problem::parse(&format!("{START}{prefix}({text})")) {
            Err(error) if ["by zero", "negative"].iter().any(|cause| error.to_string().contains(cause)) => {
                return;
            }
            other => other.unwrap_or_else(|error| panic!("{text}: {error}")),
        };
        let verdict = decide(&problem, &Options::default().threads(1)).unwrap();
        assert_eq!(verdict.satisfiable, Some(truth == Some(expected)), "{prefix}{text}");
    }
});
