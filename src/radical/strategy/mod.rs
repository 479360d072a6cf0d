//! The ways to work on a piece. Each is one function in a file of its own, and one line of a list here.

mod blocks;
mod cells;
mod decomposition;
mod factors;
mod graphs;
mod linear;
mod relaxation;
mod sign;
mod subsystems;
mod tidy;
mod witness;

use super::cover::Cover;
use super::piece::{Outcome, Piece};
use crate::run::schedule::{self, Schedule, budget};
use crate::run::{Contender, Control, Result, portfolio};

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// The real components found so far.
    pub cover: &'a Cover,
    /// Whether the piece holds all of the real solutions.
    pub alone: bool,
    pub control: &'a Control,
}

/// `None` if it has nothing to offer. It may run for ever: [`Control::spend`] lets the others take their turns.
type Work = fn(&Piece, &Context) -> Result<Option<Outcome>>;

struct Strategy(Schedule, Work);

/// Steps that are cheap and never a mistake. The first that applies is taken.
const RULES: &[&[Work]] = &[&[tidy::tidy, covered], sign::RULES, &[linear::linear, graphs::graph]];

/// In the order of their trials. Each trial covers most of the wins that the strategy has on small problems.
const STRATEGIES: &[&[Strategy]] = &[
    &[Strategy(schedule::FIRST_WITNESS, witness::first_starts)],
    sign::STRATEGIES,
    &[
        Strategy(schedule::BLOCKS, blocks::blocks),
        Strategy(schedule::LEAST_RELAXATION, relaxation::lowest),
        Strategy(schedule::FACTORS, factors::factors),
        Strategy(schedule::DECOMPOSITION, decomposition::decomposition),
        Strategy(schedule::RELAXATIONS, relaxation::relaxation),
        Strategy(schedule::SATURATION, decomposition::saturation),
        Strategy(schedule::SUBSYSTEMS, subsystems::whole),
        Strategy(schedule::BRANCH_SUBSYSTEMS, subsystems::branch),
        Strategy(schedule::FIBRES_OVER_CELLS, cells::cells),
        Strategy(schedule::CHAIN, graphs::chain),
        Strategy(schedule::BRANCHING_CHAIN, graphs::branching_chain),
        Strategy(schedule::PARTIAL_CHAIN, graphs::partial_chain),
        Strategy(schedule::LATER_WITNESS, witness::later_starts),
    ],
];

pub(super) fn work_on(piece: &Piece, context: &Context) -> Result<Outcome> {
    for rule in RULES.iter().copied().flatten() {
        if let Some(Some(outcome)) = context.control.within(budget::RULE, || rule(piece, context))? {
            return Ok(outcome);
        }
    }
    let Context { cover, alone, control } = *context;
    let contender = |&Strategy(schedule, work): &Strategy| {
        Contender::new(schedule, move |control: &Control| work(piece, &Context { cover, alone, control }))
    };
    portfolio(&STRATEGIES.iter().copied().flatten().map(contender).collect::<Vec<_>>(), control)
}

/// A prime that lies on real components adds nothing.
fn covered(piece: &Piece, context: &Context) -> Result<Option<Outcome>> {
    let Some(prime) = &piece.prime else { return Ok(None) };
    Ok(context.cover.holds(prime, &piece.graph, context.control)?.then(|| Outcome::Split(Vec::new())))
}
