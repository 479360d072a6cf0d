//! What work on a piece ends in, and why.

use std::fmt;

use super::Piece;
use super::cover::Found;

/// One step of the search.
pub(crate) struct Inference {
    pub outcome: Outcome,
    pub reason: Reason,
}

/// What becomes of a piece. No outcome loses a real solution.
pub(crate) enum Outcome {
    /// It has no real solution.
    Empty,
    /// Its solutions all lie on components that are known.
    Covered,
    /// A simpler piece has the same solutions.
    Rewritten(Box<Piece>),
    /// More polynomials vanish on it than its equations show, and this piece has them.
    Enlarged(Box<Piece>),
    /// It is the union of two or more simpler pieces. They are taken in order, so the largest should come first.
    Split(Vec<Piece>),
    /// It has these real components, in its own variables. The other pieces hold every solution that lies on none.
    Settled { found: Vec<Found>, rest: Vec<Piece> },
}

impl Outcome {
    pub fn rewritten(piece: Piece) -> Self {
        Self::Rewritten(Box::new(piece))
    }

    /// The piece is the union of any number of pieces.
    pub fn union(mut pieces: Vec<Piece>) -> Self {
        if pieces.len() > 1 { Self::Split(pieces) } else { pieces.pop().map_or(Self::Empty, Self::rewritten) }
    }

    /// The end of a strategy that has this outcome.
    pub fn because(self, reason: Reason) -> Option<Inference> {
        Some(Inference { outcome: self, reason })
    }

    /// The piece that has the same solutions, if the outcome is one.
    pub fn only_piece(&self) -> Option<&Piece> {
        if let Self::Rewritten(piece) | Self::Enlarged(piece) = self { Some(piece) } else { None }
    }

    pub fn verb(&self) -> &'static str {
        match self {
            Self::Empty => "is empty",
            Self::Covered => "is covered",
            Self::Rewritten(_) => "is rewritten",
            Self::Enlarged(_) => "gains equations",
            Self::Split(_) => "splits",
            Self::Settled { .. } => "is settled",
        }
    }
}

/// The argument for an outcome.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// Two constraints contradict each other outright, or one is a false statement about numbers.
    Contradiction,
    /// Constants, repeated constraints and repeated factors were removed.
    Normalised,
    /// The piece is a prime variety inside a wholly real one.
    InsideKnownComponent,
    /// A sum of so many even powers is at most zero.
    EvenPowers(usize),
    /// Interval arithmetic forces polynomials to vanish.
    Propagation,
    /// So many weak inequalities cannot all be strict. With none, the conditions cannot hold at all.
    Boundaries(usize),
    /// A positive combination of so many products of constraints is zero.
    LinearProgram(usize),
    /// One constraint is a sum of squares of so many polynomials.
    LongSum(usize),
    /// Interval arithmetic excludes every box of a subdivision.
    BranchAndBound,
    /// So many variables are solved for, each from an equation that is linear in it.
    Solved(usize),
    /// The equations fall into so many groups that share no variable.
    Blocks(usize),
    /// The moment relaxation of this order has no interior, and its dual is a sum of squares in the ideal.
    SumOfSquares { order: usize },
    /// An equation has so many distinct factors.
    Factors(usize),
    /// The ideal of so many of the equations is not prime.
    Subsystem(usize),
    /// The variety has so many prime components of positive dimension, and perhaps some points.
    Decomposition(usize),
    /// The variety has so many points that may be real, and each real one was tested.
    FiniteSet(usize),
    /// A polynomial that must be nonzero vanishes on the whole variety.
    Excluded,
    /// Of a prime's conjugate components, so many have a smooth real point. Other solutions are singular or on a boundary.
    SmoothPoints { dimension: usize, degree: usize, real: usize, conjugates: usize },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Contradiction => write!(f, "its constraints contradict each other"),
            Self::Normalised => write!(f, "constants, repeats and repeated factors are removed"),
            Self::InsideKnownComponent => write!(f, "it lies on a component that is known"),
            Self::EvenPowers(count) => write!(f, "even powers that vanish with their sum: {count}"),
            Self::Propagation => write!(f, "signs and bounds force more polynomials to vanish"),
            Self::Boundaries(0) => write!(f, "the sign conditions cannot all hold"),
            Self::Boundaries(count) => write!(f, "inequalities that cannot all be strict: {count}"),
            Self::LinearProgram(count) => {
                write!(f, "products of constraints that a linear program shows to vanish: {count}")
            }
            Self::LongSum(count) => write!(f, "a long sum of squares shows {count} polynomials to vanish"),
            Self::BranchAndBound => write!(f, "branch and bound leaves no box"),
            Self::Solved(count) => write!(f, "variables solved for: {count}"),
            Self::Blocks(count) => write!(f, "the equations fall into {count} blocks"),
            Self::SumOfSquares { order } => write!(f, "at order {order}, a sum of squares is in the ideal"),
            Self::Factors(count) => write!(f, "an equation splits; distinct factors: {count}"),
            Self::Subsystem(count) => write!(f, "{count} of the equations split"),
            Self::Decomposition(count) => write!(f, "prime components of positive dimension: {count}"),
            Self::FiniteSet(count) => write!(f, "complex points that were tested: {count}"),
            Self::Excluded => write!(f, "a polynomial that must be nonzero vanishes on all of it"),
            Self::SmoothPoints { dimension, degree, real, conjugates } => {
                write!(
                    f,
                    "dimension {dimension}, degree {degree}: {real} of {conjugates} conjugate components real"
                )
            }
        }
    }
}
