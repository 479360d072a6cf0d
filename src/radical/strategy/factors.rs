//! Branches on the factors of an equation.

use super::{Context, Outcome, Piece};
use crate::ideal::Basis;
use crate::poly::Poly;
use crate::poly::algebra;
use crate::run::{Control, Phase, Result};

/// Equations from this degree up are factored. Lower ones, such as x² − x, are left to relaxations, which
/// can settle at once what would be exponentially many branches.
const FACTORED_DEGREE: usize = 4;

pub(super) fn factors(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Outcome>> {
    let system = &piece.system;
    if piece.prime.is_some() || system.variables == 1 {
        return Ok(None);
    }
    control.enter(Phase::Decomposition);
    for f in system.equations.iter().filter(|f| f.degree() >= FACTORED_DEGREE) {
        let factors = algebra::factors(f, control)?;
        if factors.iter().all(|factor| factor.degree() < f.degree()) {
            control.explain(|| format!("an equation splits; distinct factors: {}", factors.len()));
            let branch = |k: usize| branch(piece, &factors[k], &factors[..k], control);
            return (0..factors.len())
                .map(branch)
                .collect::<Result<_>>()
                .map(|all| Some(Outcome::Split(all)));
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
