//! What the constraints show at a glance: constants, repeats, repeated factors, and bounds that meet.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::poly::algebra::square_free_part;
use crate::poly::{Condition, Poly, Signs, System};
use crate::run::schedule::budget;
use crate::run::{Control, Result, cost};

pub(super) fn tidy(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let old = &piece.system;
    control.spend(cost::terms(old.polynomials().map(Poly::len).sum()))?;
    let contradiction = || Ok(Outcome::Empty.because(Reason::Contradiction));
    let Some(mut conditions) = merged(&old.conditions) else { return contradiction() };
    let pinched = Vec::from_iter(conditions.extract_if(.., |c| c.signs == Signs::ZERO).map(|c| c.polynomial));
    let mut new = System { conditions, equations: Vec::new(), written: old.written.clone(), ..*old };
    if piece.prime.is_some() && pinched.is_empty() {
        new.equations.clone_from(&old.equations);
    } else {
        let (nonzero, mut seen) = (FxHashSet::from_iter(new.nonzero_factors()), FxHashSet::default());
        for f in old.equations.iter().chain(&pinched) {
            let excluded = f.monomial_content().restrict(|i| nonzero.contains(&Poly::variable(i)));
            let f = square_free(f.without(&excluded), control)?;
            let monic = f.monic();
            if f.degree() == 0 || nonzero.contains(&monic) {
                return contradiction();
            }
            new.equations.extend(seen.insert(monic).then_some(f));
        }
    }
    if (&new.equations, &new.conditions) == (&old.equations, &old.conditions) {
        return Ok(None);
    }
    Ok(Outcome::rewritten(piece.with(new)).because(Reason::Normalised))
}

/// One condition for all multiples of a polynomial, and none on a constant. `None` if they cannot all hold.
fn merged(conditions: &[Condition]) -> Option<Vec<Condition>> {
    // For each normal form, the place of its condition and the sign of the multiple that stands there.
    let (mut places, mut kept) = (FxHashMap::<Poly, (usize, Signs)>::default(), Vec::<Condition>::new());
    for condition in conditions {
        if condition.polynomial.degree() == 0 {
            condition.holds_at(&[]).then_some(())?;
            continue;
        }
        let Condition { polynomial: normal, signs: multiple } =
            Condition::new(&condition.polynomial, Signs::POSITIVE);
        match places.entry(normal) {
            Entry::Occupied(known) => {
                let &(place, other) = known.get();
                kept[place].signs = kept[place].signs & (condition.signs * multiple * other);
            }
            Entry::Vacant(free) => {
                free.insert((kept.len(), multiple));
                kept.push(condition.clone());
            }
        }
    }
    kept.into_iter().map(|condition| (condition.signs != Signs::NONE).then(|| condition.upright())).collect()
}

fn square_free(f: Poly, control: &Control) -> Result<Poly> {
    if f.degree() <= 2 && f.len() > 1 {
        return Ok(f);
    }
    let part = control.within(budget::SQUARE_FREE, || square_free_part(&f, control))?;
    Ok(part.filter(|part| part.degree() < f.degree()).unwrap_or(f))
}
