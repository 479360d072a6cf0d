//! Algorithm 3 of Baldi and Mourrain (2021): shrink and split the variety until every component is real.
//!
//! The real solutions always lie in the union of the components found and the pieces pending.

use super::cover::Cover;
use super::piece::{Outcome, Piece};
use super::strategy::{self, Context};
use crate::poly::{Poly, System};
use crate::run::{Control, Priority, Result};

pub(super) struct Search {
    pub cover: Cover,
    /// The piece that is being worked on comes last.
    pub pending: Vec<Piece>,
    /// The last piece that held all of the real solutions.
    whole: Piece,
}

impl Search {
    pub fn new(system: &System) -> Self {
        let whole = Piece::whole(system.clone());
        Self { cover: Cover::default(), pending: vec![whole.clone()], whole }
    }

    /// After an error, the cover and the pending pieces still hold every real solution.
    pub fn run(&mut self, control: &Control) -> Result<()> {
        while let Some(piece) = self.pending.last() {
            let alone = self.pending.len() == 1 && self.cover.is_empty();
            if alone {
                self.whole = piece.clone();
            }
            let work = || strategy::work_on(piece, &Context { cover: &self.cover, alone, control });
            let next =
                match control.with_priority(if alone { Priority::NORMAL } else { Priority::SPLIT }, work)? {
                    Outcome::Enlarged(found) => vec![piece.enlarged(&found, control)?],
                    Outcome::Split(pieces) => pieces,
                    Outcome::Settled { found, rest } => {
                        for part in found {
                            self.cover.add(part, &piece.graph, control)?;
                        }
                        rest
                    }
                };
            self.pending.pop();
            self.pending.extend(next.into_iter().rev());
        }
        Ok(())
    }

    /// Polynomials that are known to vanish on all of the real solutions.
    pub fn known(&self) -> Vec<Poly> {
        self.whole.known()
    }
}
