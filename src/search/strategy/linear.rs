//! Solves the equations of degree 1.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::Basis;
use crate::poly::{Poly, Solved};
use crate::run::Result;

pub(super) fn linear(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let (linear, others): (Vec<Poly>, Vec<Poly>) =
        piece.system.equations.iter().cloned().partition(|f| f.degree() == 1);
    if linear.is_empty() || piece.prime.is_some() && !others.is_empty() {
        return Ok(None);
    }
    let echelon = Basis::new(&linear, None, control)?;
    if echelon.is_unit() {
        return Ok(Outcome::Empty.because(Reason::Contradiction));
    }
    let solved = |f: &Poly| {
        let variable = f.initial().width() - 1;
        Solved::new(variable, &Poly::variable(variable) - f, Poly::one())
    };
    let solved: Vec<Solved> = echelon.elements().iter().map(solved).collect();
    Ok(Outcome::rewritten(piece.on(others).solve_all(&solved, control)?)
        .because(Reason::Solved(solved.len())))
}
