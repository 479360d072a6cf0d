//! What a running computation tells its caller.

use std::fmt;

/// The kind of work under way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Computing a Gröbner basis.
    #[default]
    Groebner,
    /// Building or solving a moment relaxation.
    Relaxation,
    /// Rounding a face of the moment cone and checking it exactly.
    FaceReduction,
    /// Splitting a variety into irreducible components.
    Decomposition,
    /// Tracking homotopy paths.
    Tracking,
    /// Deciding whether a component is real.
    Reality,
    /// Computing the ideal of the real components.
    Intersection,
    /// Searching for or checking a certificate.
    Certificate,
    /// Computing where the number of solutions may change with the parameters.
    Boundary,
    /// Cutting the space of the parameters into cells, and counting the solutions over each.
    Cells,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Groebner => "Groebner basis",
            Self::Relaxation => "relaxation",
            Self::FaceReduction => "face reduction",
            Self::Decomposition => "decomposition",
            Self::Tracking => "path tracking",
            Self::Reality => "reality test",
            Self::Intersection => "intersection",
            Self::Certificate => "certificate",
            Self::Boundary => "boundary",
            Self::Cells => "cells",
        })
    }
}

/// A snapshot of a running computation. A count that does not apply to the phase is zero.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The kind of work under way.
    pub phase: Phase,
    /// The order of the relaxation.
    pub order: usize,
    /// The side of the largest moment block.
    pub matrix_size: usize,
    /// The working precision in bits.
    pub precision: usize,
    /// Paths tracked so far.
    pub paths_done: usize,
    /// Paths to track.
    pub paths: usize,
    /// The pieces of the real set that the search has finished, in any phase.
    pub pieces_done: usize,
    /// The pieces that are still open. Each may split into more.
    pub pieces_pending: usize,
    /// The real components found so far. A larger one may still replace some.
    pub components: usize,
    /// A sentence on the step just taken. `None` on a routine tick.
    pub message: Option<String>,
}
