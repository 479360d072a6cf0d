//! The one error type.

/// Why a call gave no value. Mathematical outcomes, such as an infeasible program, are not errors.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// The line, from 1.
        line: usize,
        /// The column in characters, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
        /// The line's text around the place, with a caret under it on a second line.
        excerpt: String,
    },
    /// An argument that makes no sense, such as an order below an equation's degree.
    #[error("{0}")]
    Invalid(String),
    /// The time limit passed.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The progress callback asked to stop.
    #[error("the computation was cancelled")]
    Cancelled,
    /// The work would pass a limit on size or memory.
    #[error("{0}")]
    TooLarge(String),
    /// A numerical or randomised step did not reach an answer that it could stand by.
    #[error("{0}")]
    Inconclusive(String),
    /// An invariant of this library does not hold. That is a bug, whatever the input.
    #[error("internal error: {0}; please report this as a bug, with the input and the seed")]
    Internal(String),
    /// A step has used the work that it was given. The step's caller handles this, so no public call gives it.
    #[doc(hidden)]
    #[error("a step ran out of its share of the work")]
    OverBudget,
}

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }

    /// Bad luck: another random choice or more precision may succeed.
    pub(crate) fn inconclusive(cause: impl Into<String>) -> Self {
        Self::Inconclusive(cause.into())
    }

    /// The bad luck of a prime that divides a denominator, a leading coefficient or a pivot.
    pub(crate) fn unlucky_prime() -> Self {
        Self::inconclusive("a prime was unlucky")
    }

    /// A broken invariant: no choice of input, seed or limits should lead here.
    pub(crate) fn bug(cause: impl Into<String>) -> Self {
        Self::Internal(cause.into())
    }

    /// Whether another way to the same end may still succeed: this one ran out of work, memory or luck.
    pub(crate) fn is_recoverable(&self) -> bool {
        matches!(self, Self::OverBudget | Self::TooLarge(_) | Self::Inconclusive(_))
    }
}
