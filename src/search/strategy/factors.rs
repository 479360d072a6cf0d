//! Branches on the factors of an equation.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::Basis;
use crate::poly::Poly;
use crate::poly::algebra;
use crate::run::{Control, Phase, Result};

/// An equation of lower degree than this, such as x² − x, has low degree.
const HIGH_DEGREE: usize = 4;

pub(super) fn factors(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    branch_on(piece, piece.system.equations.iter().filter(|f| f.degree() >= HIGH_DEGREE), context.control)
}

pub(super) fn low_factors(piece: &Piece, context: &Context) -> Result<Option<Inference>> {
    let is_low = |f: &&Poly| f.degree() < HIGH_DEGREE && Poly::support(std::slice::from_ref(f)).len() > 1;
    branch_on(piece, piece.system.equations.iter().filter(is_low), context.control)
}

/// Splits a piece by the first that factors of some polynomials that vanish on it.
pub(super) fn branch_on<'a>(
    piece: &Piece,
    vanishing: impl Iterator<Item = &'a Poly>,
    control: &Control,
) -> Result<Option<Inference>> {
    if piece.system.variables == 1 {
        return Ok(None);
    }
    control.enter(Phase::Decomposition);
    for f in vanishing.filter(|f| f.degree() > 1) {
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
