//! Branches on the factors of an equation.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::Basis;
use crate::poly::Poly;
use crate::poly::algebra;
use crate::run::{Control, Phase, Result};

/// Equations from this degree up are factored. Lower ones, such as x² − x, are left to relaxations, which
/// can settle at once what would be exponentially many branches.
const FACTORED_DEGREE: usize = 4;

pub(super) fn factors(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let system = &piece.system;
    if system.variables == 1 {
        return Ok(None);
    }
    control.enter(Phase::Decomposition);
    for f in system.equations.iter().filter(|f| f.degree() >= FACTORED_DEGREE) {
        let factors = algebra::factors(f, control)?;
        if factors.iter().all(|factor| factor.degree() < f.degree()) {
            let branches = (0..factors.len()).map(|k| branch(piece, &factors[k], &factors[..k], control));
            return Ok(
                Outcome::union(branches.collect::<Result<_>>()?).because(Reason::Factors(factors.len()))
            );
        }
    }
    Ok(None)
}

/// Where one factor vanishes and the earlier ones do not. The equations that it divides are dropped.
fn branch(piece: &Piece, factor: &Poly, earlier: &[Poly], control: &Control) -> Result<Piece> {
    let mut kept = vec![factor.clone()];
    let mut divisor = Basis::from_reduced(vec![factor.monic()]).reducer();
    for g in &piece.system.equations {
        if !divisor.normal_form(g, control)?.is_zero() {
            kept.push(g.clone());
        }
    }
    Ok(piece.on(kept).and(&[], earlier))
}
