//! Bytes build an expression with quotients, roots and angles. Once cleared, it has the same sign at a point.
#![no_main]

use libfuzzer_sys::fuzz_target;
use realradical::{Error, Options, Polynomial, Problem};

/// The angle t, then x.
const POINT: [f64; 2] = [0.7, -1.37];

/// Doubles decide the sign of a value that is above this fraction of its parts.
const MARGIN: f64 = 1e-6;

/// A text and its value. `None` where doubles could be wrong about the value, or it is not real.
fn build(bytes: &mut impl Iterator<Item = u8>, depth: usize) -> Option<(String, f64)> {
    let (byte, [t, x]) = (bytes.next().unwrap_or(0), POINT);
    let n = f64::from(byte / 16) - 7.0;
    let (text, value) = match byte % if depth == 0 { 6 } else { 13 } {
        0 => ("x".into(), x),
        1 => (format!("{n}"), n),
        2 => (format!("sin({n}*t + pi/4)"), (n * t + std::f64::consts::FRAC_PI_4).sin()),
        3 => (format!("tan({n}*t + 30°)"), (n * t + std::f64::consts::FRAC_PI_6).tan()),
        4 => (format!("sqrt({})", n + 8.0), (n + 8.0).sqrt()),
        5 => (format!("12^({n}/6)"), 12f64.powf(n / 6.0)),
        operator @ 6..=8 => {
            let (text, u) = build(bytes, depth - 1)?;
            match operator {
                6 => (format!("sqrt{text}"), u.sqrt()),
                7 => (format!("∛{text}"), u.cbrt()),
                _ => (format!("{text}^{}", n % 4.0), u.powf(n % 4.0)),
            }
        }
        operator => {
            let ((left, u), (right, v)) = (build(bytes, depth - 1)?, build(bytes, depth - 1)?);
            let (sign, value) =
                [('+', u + v), ('-', u - v), ('*', u * v), ('/', u / v)][usize::from(operator - 9)];
            (format!("{left} {sign} {right}"), value)
        }
    };
    (1e-3..1e3).contains(&value.abs()).then(|| (format!("({text})"), value))
}

/// The value of a polynomial, and the sum of the sizes of its terms.
fn evaluate(polynomial: &Polynomial, point: &[f64]) -> (f64, f64) {
    polynomial.terms(point.len()).fold((0.0, 0.0), |(sum, size), (exponents, c)| {
        let term = c.to_f64() * point.iter().zip(exponents).map(|(x, e)| x.powi(e as i32)).product::<f64>();
        (sum + term, size + term.abs())
    })
}

fuzz_target!(|bytes: &[u8]| {
    let Some((text, value)) = build(&mut bytes.iter().copied(), 4) else { return };
    let text = format!("variables: t x\n0*cos(t) + {text} >= 0");
    let problem = match Problem::from_bytes(text.as_bytes(), &Options::default().memory_limit(1 << 20)) {
        // The target `formula` has the roots of unknowns.
        Ok(problem) if !problem.is_conjunction() => return,
        Ok(problem) => problem,
        Err(Error::Syntax { cause, .. }) if cause.contains("limit") => return,
        Err(error) => panic!("{text}: {error}"),
    };
    // After the circle, each equation is rⁿ − radicand for the next root r.
    let mut point = vec![POINT[0].cos(), POINT[0].sin(), POINT[1]];
    for pin in &problem.equations()[1..] {
        let symbols = problem.symbols().names().len();
        let index = pin.terms(symbols).map(|(exponents, _)| exponents[point.len()]).max().unwrap();
        let (radicand, size) = evaluate(pin, &[&point[..], &[0.0]].concat());
        if radicand.abs() <= MARGIN * size {
            return;
        }
        point.push((-radicand).powf(1.0 / f64::from(index)));
    }
    let (cleared, size) = evaluate(&problem.inequalities()[0], &point);
    if cleared.abs() > MARGIN * size {
        assert_eq!(cleared > 0.0, value > 0.0, "{text}");
    }
});
