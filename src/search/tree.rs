//! The history of a search: which piece came from which, and by what argument.

use std::ops::Range;

use super::outcome::Reason;

/// The pieces by number. The problem itself is piece 0.
pub(crate) struct Tree {
    /// `None` while the piece is pending.
    nodes: Vec<Option<ClosedPiece>>,
}

/// What became of one piece.
#[derive(Clone, Debug)]
pub(crate) struct ClosedPiece {
    pub verb: &'static str,
    pub reason: Reason,
    /// The pieces that took its place.
    pub children: Range<usize>,
}

impl Tree {
    pub fn new() -> Self {
        Self { nodes: vec![None] }
    }

    /// Records the end of a pending piece, and gives the numbers of those that take its place.
    pub fn close(&mut self, piece: usize, verb: &'static str, reason: Reason, count: usize) -> Range<usize> {
        debug_assert!(self.nodes[piece].is_none(), "a piece ends once");
        let children = self.nodes.len()..self.nodes.len() + count;
        self.nodes.resize(children.end, None);
        self.nodes[piece] = Some(ClosedPiece { verb, reason, children: children.clone() });
        children
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, piece: usize) -> Option<&ClosedPiece> {
        self.nodes[piece].as_ref()
    }

    /// One sentence on a piece, which people count from 1.
    pub fn describe(&self, piece: usize) -> String {
        let Some(ClosedPiece { verb, reason, children }) = self.node(piece) else {
            return format!("piece {} is pending", piece + 1);
        };
        let next = match children.len() {
            0 => String::new(),
            1 => format!(" (piece {} follows)", children.end),
            _ => format!(" (pieces {} to {} follow)", children.start + 1, children.end),
        };
        format!("piece {} {verb}{next}: {reason}", piece + 1)
    }
}
