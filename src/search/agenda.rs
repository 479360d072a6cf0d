//! The pending pieces, and who works on them when.
//!
//! Pieces are taken depth first, since a large component covers many later pieces. One that has used up its turn goes
//! to the back, so that it holds up no other. Idle cores work ahead on the next ones. The order in which results are
//! used follows from counts of work alone, so it is the same with any number of threads.

use std::collections::VecDeque;

use super::strategy::{self, Context};
use super::{Inference, Piece};
use crate::run::schedule::{LOOK_AHEAD, MOST_SET_ASIDE, PIECE_TRIAL, PIECE_TURN, TURN_GROWTH};
use crate::run::{Control, Result, Task};

/// Steps that follow each other. Each but the last leaves one piece, on which the next was taken.
pub(super) type Steps = Vec<Inference>;

struct PendingPiece {
    /// Its number in the tree.
    number: usize,
    piece: Piece,
    /// The work in all at which its present turn ends.
    limit: u64,
    /// Whether it has had its try on the calling thread.
    is_tried: bool,
    /// Whether it has gone to the back.
    is_aside: bool,
    task: Option<Task<Steps>>,
}

impl PendingPiece {
    /// Sets its task going. False if there can be none.
    fn start(&mut self, streams: usize, control: &Control) -> bool {
        match &self.task {
            Some(task) => task.allow(self.limit),
            None => {
                let piece = self.piece.clone();
                self.task = Task::start(
                    streams + self.number,
                    self.limit,
                    move |own| steps(&piece, false, own),
                    control,
                );
            }
        }
        self.task.is_some()
    }
}

#[derive(Default)]
pub(super) struct Agenda {
    /// The next piece comes first.
    queue: VecDeque<PendingPiece>,
    /// The pieces that have gone to the back, each of which keeps a sleeping thread.
    set_aside: usize,
    /// With the number of a piece, this chooses its random streams.
    streams: usize,
}

impl Agenda {
    pub fn len(&self) -> usize {
        self.queue.len()
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.queue.iter().map(|pending| &pending.piece)
    }

    /// The next piece, unless work on it has begun.
    pub fn fresh(&self) -> Option<&Piece> {
        self.queue.front().filter(|pending| !pending.is_tried).map(|pending| &pending.piece)
    }

    pub fn front(&self) -> Option<(usize, &Piece)> {
        self.queue.front().map(|pending| (pending.number, &pending.piece))
    }

    pub fn push_back(&mut self, number: usize, piece: Piece) {
        self.queue.push_back(PendingPiece {
            number,
            piece,
            limit: PIECE_TURN,
            is_tried: false,
            is_aside: false,
            task: None,
        });
    }

    /// Puts pieces in the place of the next one.
    pub fn replace_front(&mut self, pieces: impl DoubleEndedIterator<Item = (usize, Piece)>) {
        if self.queue.pop_front().is_some_and(|done| done.is_aside) {
            self.set_aside -= 1;
        }
        for (number, piece) in pieces.rev() {
            self.push_back(number, piece);
            self.queue.rotate_right(1);
        }
    }

    /// Gives the pieces other random streams than those of any earlier run.
    pub fn draw_streams(&mut self, control: &Control) {
        self.streams = control.fresh_streams();
    }

    /// Ends all threads. Their pieces start again when they are next taken.
    pub fn pause(&mut self) {
        self.queue.iter_mut().for_each(|pending| pending.task = None);
    }

    /// Gives the next piece one turn. `None` if it has gone to the back.
    pub fn work(&mut self, alone: bool, control: &Control) -> Result<Option<Steps>> {
        let (count, streams, may_set_aside) = (self.len(), self.streams, self.set_aside < MOST_SET_ASIDE);
        let Some((next, later)) = self.queue.make_contiguous().split_first_mut() else { return Ok(None) };
        let inline = |next: &PendingPiece| {
            control.on_streams(streams + next.number, || steps(&next.piece, alone, control))
        };
        // A piece without a rival needs no thread, unless an idle core has begun it.
        let needs_trial = !std::mem::replace(&mut next.is_tried, true);
        if alone || control.has_budget() || count == 1 && next.task.is_none() {
            return inline(next).map(Some);
        }
        if needs_trial
            && count > 1
            && let Some(steps) = control.within(PIECE_TRIAL, || inline(next))?
        {
            return Ok(Some(steps));
        }
        while next.start(streams, control) {
            let Some(task) = &mut next.task else { break };
            let held = task.held();
            if let Some(steps) = task.wait(control, || work_ahead(later, streams, held, control))? {
                return Ok(Some(steps));
            }
            next.limit = next.limit.saturating_mul(TURN_GROWTH);
            if count > 1 && (next.is_aside || may_set_aside) {
                self.set_aside += usize::from(!std::mem::replace(&mut next.is_aside, true));
                self.queue.rotate_left(1);
                return Ok(None);
            }
        }
        inline(next).map(Some)
    }
}

/// Keeps the other cores busy with later pieces, as far as memory allows.
fn work_ahead(later: &mut [PendingPiece], streams: usize, held: f64, control: &Control) -> Result<()> {
    let window = later.len().min(LOOK_AHEAD);
    let tasks = || later[..window].iter().filter_map(|pending| pending.task.as_ref());
    let (total, mut running) =
        (tasks().map(Task::held).sum::<f64>(), tasks().filter(|t| t.is_running()).count());
    if control.admit(held + total, "the pieces under way").is_err() {
        later.iter_mut().for_each(|pending| pending.task = None);
        return Ok(());
    }
    for pending in &mut later[..window] {
        let is_running = |pending: &PendingPiece| pending.task.as_ref().is_some_and(Task::is_running);
        if running + 1 < control.cores()
            && !is_running(pending)
            && pending.start(streams, control)
            && is_running(pending)
        {
            running += 1;
        }
    }
    Ok(())
}

/// Works on a piece, and goes on while the outcome is one piece that need not be compared with the known components.
fn steps(piece: &Piece, alone: bool, control: &Control) -> Result<Steps> {
    let mut steps = vec![strategy::work_on(piece, &Context { alone, control })?];
    // The piece that holds all solutions is reported after each step, since its equations are the partial answer.
    while let Some(next) = steps.last().and_then(|step| step.outcome.only_piece()).filter(|_| !alone) {
        if next.prime.is_some() && (piece.prime.is_none() || next.system.equations != piece.system.equations)
        {
            break;
        }
        let step = strategy::work_on(next, &Context { alone, control })?;
        steps.push(step);
    }
    Ok(steps)
}
