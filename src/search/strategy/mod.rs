//! The ways to work on a piece. `docs/internals/architecture.md` tells how to add one.

mod blocks;
mod cells;
mod decomposition;
mod factors;
mod graphs;
mod linear;
mod relaxation;
mod sign;
mod subsystems;
#[cfg(test)]
mod tests;
mod tidy;
mod witness;

use super::{Inference, Outcome, Piece, Reason};
use crate::run::schedule::{self, Schedule, budget};
use crate::run::{Contender, Control, Result, portfolio};

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// Whether the piece holds all of the real solutions.
    pub alone: bool,
    pub control: &'a Control,
}

/// `None` if it has nothing to offer. It may run for ever: [`Control::spend`] lets the others take their turns.
type Work = fn(&Piece, &Context) -> Result<Option<Inference>>;

/// The pieces that a rule or a strategy is given.
#[derive(Clone, Copy)]
enum Scope {
    All,
    /// The equations are known to generate a prime ideal.
    Prime,
    /// The equations may have several components.
    Composite,
    /// A composite piece that holds all of the real solutions.
    Whole,
    /// A composite piece, once the problem has split.
    Branch,
    /// There is an inequality.
    Signed,
}

/// Steps that are cheap and never a mistake. The first that applies is taken.
const RULES: &[(&str, Scope, Work)] = &[
    ("tidy", Scope::All, tidy::tidy),
    ("even powers", Scope::All, sign::written),
    ("propagation", Scope::All, sign::propagation),
    ("linear program", Scope::Signed, sign::constraints),
    ("linear equations", Scope::All, linear::linear),
    ("graph", Scope::Composite, graphs::graph),
];

/// The portfolio for a piece to which no rule applies, in the order of the trials.
const STRATEGIES: &[(Schedule, Scope, Work)] = &[
    (schedule::FIRST_WITNESS, Scope::Prime, witness::first_starts),
    (schedule::LONG_SUMS, Scope::All, sign::long_sums),
    (schedule::SUBSTITUTION, Scope::Signed, sign::by_substitution),
    (schedule::BRANCH_AND_BOUND, Scope::Signed, sign::boxes),
    (schedule::OPEN_CELLS, Scope::Signed, sign::by_cells),
    (schedule::PRODUCTS, Scope::Signed, sign::products),
    (schedule::BLOCKS, Scope::Composite, blocks::blocks),
    (schedule::LEAST_RELAXATION, Scope::All, relaxation::lowest),
    (schedule::FACTORS, Scope::Composite, factors::factors),
    (schedule::LOW_FACTORS, Scope::Composite, factors::low_factors),
    (schedule::DECOMPOSITION, Scope::Composite, decomposition::decomposition),
    (schedule::RELAXATIONS, Scope::All, relaxation::relaxation),
    (schedule::SATURATION, Scope::Composite, decomposition::saturation),
    (schedule::SUBSYSTEMS, Scope::Whole, subsystems::subsystems),
    (schedule::BRANCH_SUBSYSTEMS, Scope::Branch, subsystems::subsystems),
    (schedule::FIBRES_OVER_CELLS, Scope::Prime, cells::cells),
    (schedule::CHAIN, Scope::Composite, graphs::chain),
    (schedule::BRANCHING_CHAIN, Scope::Composite, graphs::branching_chain),
    (schedule::PARTIAL_CHAIN, Scope::Composite, graphs::partial_chain),
    (schedule::LATER_WITNESS, Scope::Prime, witness::later_starts),
];

impl Scope {
    fn holds(self, piece: &Piece, context: &Context) -> bool {
        let is_prime = piece.prime.is_some();
        match self {
            Self::All => true,
            Self::Prime => is_prime,
            Self::Composite => !is_prime,
            Self::Whole => !is_prime && context.alone,
            Self::Branch => !is_prime && !context.alone,
            Self::Signed => piece.system.has_inequalities(),
        }
    }
}

pub(super) fn work_on(piece: &Piece, context: &Context) -> Result<Inference> {
    let Context { alone, control } = *context;
    for &(name, _, rule) in RULES.iter().filter(|(_, scope, _)| scope.holds(piece, context)) {
        if let Some(Some(inference)) =
            control.within(budget::RULE, || control.counted(name, || rule(piece, context)))?
        {
            return Ok(inference);
        }
    }
    let contender = |&(schedule, _, work): &(Schedule, Scope, Work)| {
        Contender::new(schedule, move |control: &Control| work(piece, &Context { alone, control }))
    };
    let applicable = STRATEGIES.iter().filter(|(_, scope, _)| scope.holds(piece, context));
    portfolio(&Vec::from_iter(applicable.map(contender)), control)
}
