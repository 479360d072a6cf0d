//! The ideal of the solutions that are left when `!=` is dropped and `>` is made weak.
//!
//! No sum of squares knows of those conditions, so its terms lie in this ideal. It is smaller than the answer,
//! and it is rational even where the excluded points are not. A program restricted to it has faces that round.

use crate::ideal::Basis;
use crate::poly::{Condition, System};
use crate::radical::over_rationals;
use crate::run::{Control, Phase, Result};
use crate::search::Search;

pub(super) fn ideal_without_nonzero(system: &System, control: &Control) -> Result<Basis> {
    let conditions = system.inequalities().into_iter().map(Condition::nonnegative).collect();
    let mut search = Search::new(&System { conditions, ..system.clone() });
    let searched = search.run(control);
    control.enter(Phase::Certificate);
    searched?;
    let answer = over_rationals::components(&mut search.cover, 1, control)?;
    Ok(Basis::from_reduced(
        over_rationals::basis(&answer.components, control)?.into_iter().map(|g| g.0).collect(),
    ))
}
