//! Formulas, real functions, projections and claims, through the public interface.

mod claims;
mod projections;
mod random;
mod reading;

use realradical::{Options, Problem, RealRadical, Status, real_radical};

#[track_caller]
fn parse(text: &str) -> Problem {
    Problem::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn solve(problem: &Problem) -> RealRadical {
    let result = real_radical(problem, &Options::default()).unwrap();
    assert_eq!(result.status, Status::Complete);
    result
}

fn basis(result: &RealRadical) -> String {
    result.basis.iter().map(|g| result.variables.format(g)).collect::<Vec<_>>().join(", ")
}

/// The coordinates of the point of each component, one after another.
fn coordinates(result: &RealRadical) -> Vec<f64> {
    result.components.iter().flat_map(|c| &c.point).map(|x| x.to_f64()).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], context: &str) {
    let near = found.iter().zip(expected).all(|(x, y)| (x - y).abs() <= 1e-14 * y.abs().max(1.0));
    assert!(near && found.len() == expected.len(), "{context}: {found:?}");
}
