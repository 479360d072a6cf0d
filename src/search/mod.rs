//! Algorithm 3 of Baldi and Mourrain (2021): shrink and split the variety until every component is real.
//!
//! The real solutions always lie in the union of the components found and the pieces pending.

mod agenda;
mod cover;
mod enclosed;
mod outcome;
mod piece;
mod strategy;
mod tree;

use agenda::Agenda;
pub(crate) use cover::{Cover, GraphComponent, Solutions};
pub(crate) use enclosed::SolutionEnclosures;
use outcome::{Inference, Outcome, Reason};
pub(crate) use piece::Piece;
use tree::Tree;

use crate::poly::{Poly, System};
use crate::run::schedule::budget;
use crate::run::{Control, Error, Priority, Result};

pub(crate) struct Search {
    pub cover: Cover,
    agenda: Agenda,
    tree: Tree,
    /// The last piece that held all of the real solutions.
    whole: Piece,
}

impl Search {
    pub fn new(system: &System) -> Self {
        let (whole, mut agenda) = (Piece::whole(system.clone()), Agenda::default());
        agenda.push_back(0, whole.clone());
        Self { cover: Cover::default(), agenda, tree: Tree::new(), whole }
    }

    /// After an error, the cover and the pending pieces still hold every real solution, and another call goes on.
    pub fn run(&mut self, control: &Control) -> Result<()> {
        self.run_while(|_| true, control)
    }

    /// [`Search::run`] until the cover has a real point.
    pub fn run_to_first(&mut self, control: &Control) -> Result<()> {
        self.run_while(Cover::is_empty, control)
    }

    fn run_while(&mut self, is_wanted: impl Fn(&Cover) -> bool, control: &Control) -> Result<()> {
        let mut outcome = Ok(());
        self.agenda.draw_streams(control);
        while outcome.is_ok() && self.agenda.len() > 0 && is_wanted(&self.cover) {
            let alone = self.agenda.len() == 1 && self.cover.is_empty();
            let priority = if alone { Priority::NORMAL } else { Priority::SPLIT };
            outcome =
                control.on_budget(u64::MAX, || control.with_priority(priority, || self.turn(alone, control)));
        }
        self.agenda.pause();
        outcome
    }

    /// Works on the next piece, and puts what becomes of it in its place.
    fn turn(&mut self, alone: bool, control: &Control) -> Result<()> {
        if let Some(piece) = self.agenda.fresh() {
            if alone {
                self.whole = piece.clone();
            }
            if let Some(prime) = &piece.prime
                && control.within(budget::RULE, || self.cover.holds(prime, &piece.graph, control))?
                    == Some(true)
            {
                return self.apply(
                    Inference { outcome: Outcome::Covered, reason: Reason::InsideKnownComponent },
                    control,
                );
            }
        }
        self.agenda.work(alone, control)?.into_iter().flatten().try_for_each(|step| self.apply(step, control))
    }

    fn apply(&mut self, Inference { outcome, reason }: Inference, control: &Control) -> Result<()> {
        let (number, piece) = self.agenda.front().ok_or_else(|| Error::bug("a step has no piece"))?;
        let verb = outcome.verb();
        let next = match outcome {
            Outcome::Empty | Outcome::Covered => Vec::new(),
            Outcome::Rewritten(same) | Outcome::Enlarged(same) => vec![*same],
            Outcome::Split(pieces) => pieces,
            Outcome::Settled { found, rest } => {
                found.into_iter().try_for_each(|part| self.cover.add(part, &piece.graph, control))?;
                rest
            }
        };
        debug_assert!(next.iter().all(Piece::is_consistent), "after {reason}");
        let numbers = self.tree.close(number, verb, reason, next.len());
        self.agenda.replace_front(numbers.zip(next));
        control.report_search(self.tree.len() - self.agenda.len(), self.agenda.len(), self.cover.count());
        control.explain(|| self.tree.describe(number));
        Ok(())
    }

    pub fn pending(&self) -> impl Iterator<Item = &Piece> {
        self.agenda.pieces()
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
