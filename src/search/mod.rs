//! Algorithm 3 of Baldi and Mourrain (2021): shrink and split the variety until every component is real.
//!
//! The real solutions always lie in the union of the components found and the pieces pending.

mod cover;
mod enclosed;
mod outcome;
mod piece;
mod strategy;
mod tree;

pub(crate) use cover::{Cover, Solutions};
pub(crate) use enclosed::SolutionEnclosures;
use outcome::{Inference, Outcome, Reason};
pub(crate) use piece::Piece;
use strategy::Context;
use tree::Tree;

use crate::poly::{Poly, System};
use crate::run::{Control, Priority, Result};

pub(crate) struct Search {
    pub cover: Cover,
    /// Each with its number in the tree. The piece that is being worked on comes last.
    pending: Vec<(usize, Piece)>,
    tree: Tree,
    /// The last piece that held all of the real solutions.
    whole: Piece,
    /// Whether more than one system was given.
    is_union: bool,
}

impl Search {
    pub fn new(system: &System) -> Self {
        let whole = Piece::whole(system.clone());
        Self {
            cover: Cover::default(),
            pending: vec![(0, whole.clone())],
            tree: Tree::new(),
            whole,
            is_union: false,
        }
    }

    /// Adds the solutions of another system in the same variables to those that are sought.
    pub fn add(&mut self, system: &System) {
        self.whole = Piece::whole(System::new(system.variables, Vec::new(), Vec::new()));
        self.is_union = true;
        self.pending.insert(0, (self.tree.plant(), Piece::whole(system.clone())));
    }

    /// [`Search::run`] until the cover has a real point.
    pub fn run_to_first(&mut self, control: &Control) -> Result<()> {
        while !self.pending.is_empty() && self.cover.is_empty() {
            control.on_budget(u64::MAX, || self.step(control))?;
        }
        Ok(())
    }

    /// After an error, the cover and the pending pieces still hold every real solution, and another call goes on.
    pub fn run(&mut self, control: &Control) -> Result<()> {
        while !self.pending.is_empty() {
            control.on_budget(u64::MAX, || self.step(control))?;
        }
        Ok(())
    }

    /// Replaces the last pending piece by what the first strategy to end makes of it.
    fn step(&mut self, control: &Control) -> Result<()> {
        let Some(&(number, ref piece)) = self.pending.last() else { return Ok(()) };
        let alone = self.pending.len() == 1 && self.cover.is_empty();
        if alone && !self.is_union {
            self.whole = piece.clone();
        }
        let work = || strategy::work_on(piece, &Context { cover: &self.cover, alone, control });
        let Inference { outcome, reason } =
            control.with_priority(if alone { Priority::NORMAL } else { Priority::SPLIT }, work)?;
        let verb = outcome.verb();
        let next = match outcome {
            Outcome::Empty | Outcome::Covered => Vec::new(),
            Outcome::Rewritten(simpler) => vec![*simpler],
            Outcome::Enlarged(found) => vec![piece.enlarged(&found, control)?],
            Outcome::Split(pieces) => pieces,
            Outcome::Settled { found, rest } => {
                found.into_iter().try_for_each(|part| self.cover.add(part, &piece.graph, control))?;
                rest
            }
        };
        debug_assert!(next.iter().all(Piece::is_consistent), "after {reason}");
        let numbers = self.tree.close(number, verb, reason, next.len());
        control.explain(|| self.tree.describe(number));
        self.pending.pop();
        self.pending.extend(numbers.zip(next).rev());
        Ok(())
    }

    pub fn pending(&self) -> impl Iterator<Item = &Piece> {
        self.pending.iter().map(|(_, piece)| piece)
    }

    /// Polynomials that are known to vanish on all of the real solutions.
    pub fn known(&self) -> Vec<Poly> {
        self.whole.known()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Problem;

    #[test]
    fn the_tree_tells_why_each_piece_ended() {
        let system = Problem::parse("(x^2 + y^2 + 1)*(x^2 - y^3 + 1) = 0").unwrap().system();
        let mut search = Search::new(&system);
        search.run(&Control::default()).unwrap();
        let root = search.tree.node(0).unwrap();
        assert_eq!((&root.reason, root.children.clone()), (&Reason::Factors(2), 1..3));
        let mut leaves = Vec::new();
        for mut piece in root.children.clone() {
            while let Some(child) = search.tree.node(piece).unwrap().children.clone().next() {
                piece = child;
            }
            leaves.push(search.tree.node(piece).unwrap().verb);
        }
        leaves.sort();
        assert_eq!(leaves, ["is empty", "is settled"]);
    }
}
