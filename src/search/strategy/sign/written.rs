//! A sum of even powers that is zero, or at most zero, makes each of them vanish.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::poly::{Condition, System};
use crate::run::Result;
use crate::sign::Squares;

pub fn written(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    if piece.system.written.is_empty() {
        return Ok(None);
    }
    let (mut system, mut found) = (System { written: Vec::new(), ..piece.system.clone() }, 0);
    for summands in &piece.system.written {
        let Some(Squares { sum, terms }) = Squares::new(summands, control)? else { continue };
        let (monic, negated) = (sum.monic(), (-&sum).primitive());
        let equations = system.equations.extract_if(.., |f| f.monic() == monic).count();
        let is_negated = |c: &Condition| c.is_inequality() && c.polynomial.primitive() == negated;
        if system.conditions.iter().any(|c| c.signs.is_strict() && is_negated(c)) {
            return Ok(Outcome::Empty.because(Reason::EvenPowers(terms.len())));
        }
        if equations + system.conditions.extract_if(.., |c| is_negated(c)).count() > 0 {
            found += terms.len();
            system.equations.extend(terms.into_iter().map(|(_, root)| root));
        }
    }
    if found == 0 {
        return Ok(None);
    }
    Ok(Outcome::rewritten(piece.with(system)).because(Reason::EvenPowers(found)))
}
