//! What the constraints show at a glance: constants, repeats, repeated factors, and bounds that meet.

use dashu_base::Sign;
use rustc_hash::FxHashSet;

use super::{Context, Outcome, Piece};
use crate::poly::algebra::square_free_part;
use crate::poly::{Monomial, Poly, System};
use crate::run::schedule::budget;
use crate::run::{Control, Result, cost};

pub(super) fn tidy(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Outcome>> {
    let old = &piece.system;
    control.spend(cost::terms(
        old.equations.iter().chain(&old.inequalities).chain(&old.nonzero).map(Poly::len).sum(),
    ))?;
    if is_absurd(old) {
        return Ok(Some(Outcome::Split(Vec::new())));
    }
    let mut new = old.clone();
    new.inequalities = distinct(new.inequalities, Poly::primitive);
    new.nonzero = distinct(new.nonzero.into_iter().flat_map(monomial_apart).collect(), Poly::monic);
    let bounds: FxHashSet<_> = new.inequalities.iter().map(Poly::primitive).collect();
    let pinched: Vec<Poly> =
        new.inequalities.extract_if(.., |g| bounds.contains(&(-&*g).primitive())).collect();
    if piece.prime.is_none() || !pinched.is_empty() {
        let mut equations = Vec::new();
        for f in new.equations.iter().chain(&pinched) {
            equations.push(square_free(without_nonzero_variables(f, &new.nonzero), control)?);
        }
        let nonzero: FxHashSet<Poly> = new.nonzero.iter().map(Poly::monic).collect();
        if equations.iter().any(|f| f.degree() == 0 || !nonzero.is_empty() && nonzero.contains(&f.monic())) {
            return Ok(Some(Outcome::Split(Vec::new())));
        }
        new.equations = distinct(equations, Poly::monic);
    }
    let same = (&new.equations, &new.inequalities, &new.nonzero)
        == (&old.equations, &old.inequalities, &old.nonzero);
    Ok((!same).then(|| Outcome::Split(vec![piece.with(new)])))
}

/// Whether a constant constraint is false.
fn is_absurd(system: &System) -> bool {
    let is_negative = |g: &Poly| g.lead().is_some_and(|(m, c)| m.is_one() && c.sign() == Sign::Negative);
    system.equations.iter().any(|f| f.degree() == 0)
        || system.inequalities.iter().any(is_negative)
        || system.nonzero.iter().any(Poly::is_zero)
}

/// The polynomials that are not constant, one for each key.
fn distinct<K: Eq + std::hash::Hash>(mut list: Vec<Poly>, key: impl Fn(&Poly) -> K) -> Vec<Poly> {
    let mut seen = FxHashSet::default();
    list.retain(|p| p.degree() > 0 && seen.insert(key(p)));
    list
}

/// The variables that divide a polynomial, and its cofactor.
fn monomial_apart(h: Poly) -> Vec<Poly> {
    let common = h.monomial_content();
    if common.is_one() || h.degree() == 1 {
        return vec![h];
    }
    common.powers().map(|(i, _)| Poly::variable(i)).chain([h.without(&common)]).collect()
}

fn without_nonzero_variables(f: &Poly, nonzero: &[Poly]) -> Poly {
    let is_nonzero = |i: usize| nonzero.iter().any(|h| h.len() == 1 && h.initial() == Monomial::variable(i));
    f.without(&f.monomial_content().restrict(is_nonzero))
}

fn square_free(f: Poly, control: &Control) -> Result<Poly> {
    if f.degree() <= 2 && f.len() > 1 {
        return Ok(f);
    }
    let part = control.within(budget::SQUARE_FREE, || square_free_part(&f, control))?;
    Ok(part.filter(|part| part.degree() < f.degree()).unwrap_or(f))
}
