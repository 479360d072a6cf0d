//! The answer in a few words.

use crate::radical::{Component, RealRadical, Status};
use crate::run::Over;
use crate::text::{count, enumerate};

/// More degrees than this are given as a range.
const LISTED_DEGREES: usize = 5;

impl RealRadical {
    /// Such as "54 real points" or "a curve of degree 3 and 2 points".
    pub(super) fn headline(&self) -> String {
        if self.status == Status::Undecided {
            return format!("undecided: {}", self.reason.as_deref().unwrap_or("a limit was reached"));
        }
        let words = self.describe(&self.components);
        match (self.over, self.proved) {
            (_, false) => format!("{words} (not proved)"),
            (Over::Rationals, _) if !self.components.iter().all(Component::is_point) => {
                format!("{words}, over ℚ")
            }
            _ => words,
        }
    }

    pub(super) fn describe(&self, components: &[Component]) -> String {
        let variables = self.variables.names().len();
        if components.is_empty() {
            return "no real solution".into();
        }
        if variables == 0 {
            return "every constraint holds".into();
        }
        if components.iter().all(Component::is_point) {
            return count(components.len(), "real point");
        }
        let mut shapes: Vec<_> = components.iter().map(|c| (c.dimension, c.degree)).collect();
        shapes.sort_by(|a, b| b.cmp(a));
        let kinds = shapes.chunk_by(|a, b| a.0 == b.0 && (a.1 == 1) == (b.1 == 1));
        enumerate(kinds.map(|kind| describe_kind(kind, variables)).collect())
    }
}

impl Component {
    /// Over ℚ, a finite component may be several conjugate points.
    pub(super) fn is_point(&self) -> bool {
        (self.dimension, self.degree) == (0, 1)
    }
}

/// Components of one dimension, by decreasing degree, that are all linear or all not.
fn describe_kind(shapes: &[(usize, usize)], variables: usize) -> String {
    let (dimension, highest) = shapes[0];
    let noun = match (dimension, highest) {
        _ if dimension == variables => return format!("a set with interior, of dimension {dimension}"),
        (0, 1) => "point",
        (0, _) => "finite set",
        (1, 1) => "line",
        (1, _) => "curve",
        (2, 1) => "plane",
        (2, _) => "surface",
        (_, 1) => "linear space",
        _ => "component",
    };
    let subject = if shapes.len() == 1 { format!("a {noun}") } else { count(shapes.len(), noun) };
    let lowest = shapes[shapes.len() - 1].1;
    let degrees = match shapes.len() {
        _ if lowest == highest => format!("degree {highest}"),
        ..=LISTED_DEGREES => {
            format!("degrees {}", enumerate(shapes.iter().map(|shape| shape.1.to_string()).collect()))
        }
        _ => format!("degrees {lowest} to {highest}"),
    };
    match (dimension, highest) {
        (..=2, 1) => subject,
        (..=2, _) => format!("{subject} of {degrees}"),
        (_, 1) => format!("{subject} of dimension {dimension}"),
        _ => format!("{subject} of dimension {dimension} and {degrees}"),
    }
}
