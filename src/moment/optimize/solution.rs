//! What a minimisation gives.

use std::fmt;

use crate::moment::series::{Atom, Series};

/// How a relaxation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Termination {
    /// The value is the relaxation's, or a feasible point attains it, as a rule to 10⁻⁸ and at worst to 10⁻⁶. A sparse
    /// relaxation is allowed that much for every eight cliques. It is a lower bound on the minimum as far as
    /// [`Solution::bound`] shows.
    Optimal,
    /// It is proved that no real point meets the constraints.
    Infeasible,
    /// It is proved that the relaxation has no lower bound. The problem may have one, at a higher order or in a ball.
    Unbounded,
    /// None of these could be shown. The value and the series are the best that were met.
    Inaccurate,
}

impl fmt::Display for Termination {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Inaccurate => "inaccurate",
        })
    }
}

/// The result of [`minimize`](crate::moment::minimize).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// How the relaxation ended.
    pub status: Termination,
    /// If optimal, a lower bound on the minimum. It is ∞ if infeasible and −∞ if unbounded.
    pub value: f64,
    /// Whether exact arithmetic alone shows that no solution has a lower value, or that there is no solution.
    pub proved: bool,
    /// No solution has a value below this. Its proof may use floating point, with every rounding error enclosed. It is
    /// −∞ where there is no such proof.
    pub bound: f64,
    /// What the value or the minimizers must not be taken for: sentences to show with the result.
    pub warnings: Vec<String>,
    /// The moments up to twice the order, with mass 1: all of them, or with
    /// [`Options::sparse`](crate::Options::sparse) those within the cliques. `None` if infeasible or unbounded.
    pub series: Option<Series>,
    /// The minimizers in lexicographic order and with equal weights, if the relaxation shows them to be finitely
    /// many. The value is then the minimum, and the series is that of this measure. Otherwise empty. Points that
    /// `>`, `!=` or a pole may exclude are left out, with a warning.
    pub measure: Vec<Atom>,
}

impl Solution {
    pub(super) fn without_bound(status: Termination, value: f64) -> Self {
        let bound = f64::NEG_INFINITY;
        Self { status, value, proved: false, bound, warnings: Vec::new(), series: None, measure: Vec::new() }
    }

    pub(super) fn infeasible() -> Self {
        Self { bound: f64::INFINITY, ..Self::without_bound(Termination::Infeasible, f64::INFINITY) }
    }
}
