//! A problem with alternatives, as a union of systems. docs/formulas.md gives the method.
//!
//! The formula is split lazily, one disjunction at a time, as in the procedure of Davis, Logemann and Loveland. It is
//! never expanded to a normal form.

mod branch;
mod case;
mod circuit;
mod splitter;
mod turns;

pub(crate) use branch::Branch;
pub(crate) use splitter::Splitter;
pub(crate) use turns::Turns;

use crate::poly::{Problem, System};
use crate::run::{Control, Result, cost};

/// Systems whose solutions, without their hidden variables, are together those of the problem. Each has the
/// problem's variables, then hidden ones of its own, then the constants. They may overlap.
pub(crate) fn systems(problem: &Problem, control: &Control) -> Result<Vec<System>> {
    if problem.is_conjunction() {
        return Ok(vec![problem.system()]);
    }
    let (mut splitter, mut systems, mut terms) = (Splitter::new(problem, control)?, Vec::new(), 0);
    while let Some(branch) = splitter.next(control)? {
        if branch.is_leaf() {
            let system = splitter.circuit.case(&branch, control)?;
            terms += system.size();
            control.spend(cost::terms(system.size()))?;
            control.reserve(turns::TERM_BYTES * terms as f64, "the cases of a formula")?;
            systems.push(system);
        } else {
            splitter.split(branch, None);
        }
    }
    Ok(systems)
}
