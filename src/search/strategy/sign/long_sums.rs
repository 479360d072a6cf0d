//! Takes on its own a constraint in many variables that may be a sum of squares. A chain is then small blocks.

use std::slice::from_ref;

use dashu_base::Sign;

use super::boundary::restricted;
use super::{Context, Inference, Outcome, Piece, Reason};
use crate::moment::face::{self, Face};
use crate::poly::Poly;
use crate::run::schedule::budget;
use crate::run::{Control, DOUBLE_BITS, Result};
use crate::sign::{Squares, sign_as_long_sum};

pub fn long_sums(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let system = &piece.system;
    let equations = system.equations.iter().map(|f| (f, true));
    let inequalities = system.conditions.iter().filter(|c| c.is_inequality()).map(|c| (&c.polynomial, false));
    for (p, is_equation) in equations.chain(inequalities) {
        if !sign_as_long_sum(p, control)?.is_some_and(|sign| is_equation || sign == Sign::Negative) {
            continue;
        }
        let budget = budget::LONG_SUM_TERM * p.len() as u64;
        if let Some(found) =
            control.within(budget, || vanishing(p, is_equation, system.variables, control))?
            && let Some(smaller) = restricted(piece, &found, control)?
        {
            return Ok(Outcome::rewritten(smaller).because(Reason::LongSum(found.len())));
        }
    }
    Ok(None)
}

/// Polynomials that vanish where p is zero, or where p is nonnegative and leads with a negative term.
fn vanishing(p: &Poly, is_equation: bool, variables: usize, control: &Control) -> Result<Vec<Poly>> {
    if let Some(Squares { terms, .. }) = Squares::completed(p, control)? {
        return Ok(terms.into_iter().map(|(_, root)| root).chain([p.clone()]).collect());
    }
    let (equations, inequalities) = if is_equation { (from_ref(p), &[][..]) } else { (&[][..], from_ref(p)) };
    Ok(match face::reduce(variables, equations, inequalities, p.degree() / 2, 2 * DOUBLE_BITS, control)? {
        Face::Reduced(found) => found,
        Face::Interior | Face::Unresolved => Vec::new(),
    })
}
