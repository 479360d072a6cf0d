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
use crate::run::{Control, Ration, Result, Runner, race};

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

struct Strategy {
    work: Work,
    ration: Ration,
    /// Whether it ends with an outcome wherever it applies, given the time and the memory.
    decisive: bool,
}

/// The work after which a rule leaves the piece to the strategies.
const RULE_WORK: u64 = 2_000_000_000;

/// Steps that are cheap and never a mistake. The first that applies is taken.
const RULES: &[&[Work]] = &[&[tidy::tidy, covered], sign::RULES, &[linear::linear, graphs::graph]];

/// In the order of their trials. Each trial covers most of the wins that the strategy has on small problems.
const STRATEGIES: &[&[Strategy]] = &[
    &[Strategy { work: witness::first_starts, ration: Ration::of(32), decisive: false }],
    sign::STRATEGIES,
    &[
        Strategy { work: blocks::blocks, ration: Ration::of(16), decisive: false },
        Strategy { work: relaxation::lowest, ration: Ration::of(2).trial(1_800_000), decisive: false },
        Strategy { work: factors::factors, ration: Ration::of(3).trial(700_000), decisive: false },
        Strategy {
            work: decomposition::decomposition,
            ration: Ration::of(16).trial(2_500_000).lead(12_000_000),
            decisive: true,
        },
        Strategy { work: relaxation::relaxation, ration: Ration::of(1).trial(500_000), decisive: false },
        Strategy { work: decomposition::saturation, ration: Ration::of(12), decisive: true },
        Strategy { work: subsystems::subsystems, ration: Ration::of(8), decisive: false },
        Strategy { work: cells::cells, ration: Ration::of(8).trial(1_200_000), decisive: true },
        Strategy { work: graphs::chain, ration: Ration::of(4), decisive: false },
        Strategy { work: witness::later_starts, ration: Ration::of(4).trial(400_000), decisive: false },
    ],
];

pub(super) fn work_on(piece: &Piece, context: &Context) -> Result<Outcome> {
    for rule in RULES.iter().copied().flatten() {
        if let Some(Some(outcome)) = context.control.within(RULE_WORK, || rule(piece, context))? {
            return Ok(outcome);
        }
    }
    let Context { cover, alone, control } = *context;
    let runner = |&Strategy { work, ration, decisive }: &Strategy| Runner {
        ration,
        decisive,
        run: Box::new(move |control: &Control| work(piece, &Context { cover, alone, control })),
    };
    race(&STRATEGIES.iter().copied().flatten().map(runner).collect::<Vec<_>>(), control)
}

/// A prime that lies on real components adds nothing.
fn covered(piece: &Piece, context: &Context) -> Result<Option<Outcome>> {
    let Some(prime) = &piece.prime else { return Ok(None) };
    Ok(context.cover.holds(prime, &piece.graph, context.control)?.then(|| Outcome::Split(Vec::new())))
}
