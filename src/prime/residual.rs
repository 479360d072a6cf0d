//! The other components of a variety, once some primes are known: the saturation by those.
//!
//! It is the intersection of the saturations by each generator. Those are sparse and of low degree, while one generic
//! combination of them can cost far more than they all do.

use super::PrimeIdeal;
use crate::ideal::{Basis, Learned, Tracer};
use crate::numeric::exact::Residues;
use crate::run::{Control, Error, Result};

/// Up to this many primes are removed one at a time. More are removed at once, by their intersection.
const FEW_PRIMES: usize = 3;

/// A saturation modulo primes, and the numbers of the generators whose saturations it is the intersection of.
type Plan = (Basis<Residues>, Vec<usize>);

pub(super) fn residual(ideal: &Basis, primes: &[PrimeIdeal], control: &Control) -> Result<Basis> {
    let ideals: Vec<&Basis> = primes.iter().map(|prime| &prime.ideal).collect();
    let groups = || ideals.chunks(if ideals.len() <= FEW_PRIMES { 1 } else { ideals.len() });
    let mut learned = Learned::new(control, |tracer| {
        let (mut rest, mut plans) = (ideal.image(tracer, control)?, Vec::new());
        for group in groups() {
            let (smaller, needed) =
                plan(&rest, &Basis::intersection_in(group, tracer, control)?, tracer, control)?;
            rest = smaller;
            plans.push(needed);
        }
        Ok((rest.into_elements(), plans))
    })?;
    let (first, plans) = std::mem::take(&mut learned.value);
    let replay = |tracer: &Tracer| {
        let mut rest = ideal.image(tracer, control)?;
        for (group, needed) in groups().zip(&plans) {
            let union = Basis::intersection_in(group, tracer, control)?;
            rest = needed.iter().try_fold(Basis::unit_in(tracer.batch), |all, &k| {
                let g = union.elements().get(k).ok_or_else(Error::unlucky_prime)?;
                all.intersect_in(&rest.saturate_in(&[], g, tracer, control)?, tracer, control)
            })?;
        }
        Ok(rest.into_elements())
    };
    learned.lift(&first, control, replay).map(Basis::from_reduced)
}

/// The saturation of an ideal by another. Only the steps that it needs stay in the trace.
fn plan(ideal: &Basis<Residues>, by: &Basis<Residues>, tracer: &Tracer, control: &Control) -> Result<Plan> {
    let holds =
        |larger: &Basis<Residues>, smaller: &[_]| larger.reducer_in(tracer.batch).contains(smaller, control);
    let (mut all, mut needed, start) = (Basis::unit_in(tracer.batch), Vec::new(), tracer.bases());
    let mut simplest: Vec<usize> = (0..by.elements().len()).collect();
    simplest.sort_by_key(|&k| (by.elements()[k].degree(), by.elements()[k].len()));
    // A generator adds nothing if it follows from the ideal and the earlier ones.
    let mut generated = ideal.clone();
    for k in simplest {
        let g = &by.elements()[k..=k];
        if holds(&generated, g)? {
            continue;
        }
        generated = generated.with_in(g, tracer.batch, control)?;
        let before = tracer.bases();
        let part = ideal.saturate_in(&[], &g[0], tracer, control)?;
        if holds(&part, all.elements())? {
            tracer.forget(before..tracer.bases());
        } else if holds(&all, part.elements())? {
            tracer.forget(start..before);
            (all, needed) = (part, vec![k]);
        } else {
            all = all.intersect_in(&part, tracer, control)?;
            needed.push(k);
        }
    }
    Ok((all, needed))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Problem;

    fn basis(text: &str) -> Basis {
        let system =
            Problem::parse(&format!("variables: x y z w\n{}", text.replace(';', "\n"))).unwrap().system();
        Basis::new(&system.equations, None, &Control::default()).unwrap()
    }

    /// The generators of the first line vanish on different ones of the others, or on none, or on all.
    #[test]
    fn components_that_share_generators_with_a_prime_are_kept() {
        let control = Control::default();
        let lines =
            ["x; y; z", "x; y; w - 2", "x; z - 3; w", "y - 5; z; w", "x - z; y - 7; w^2 - 2*z"].map(basis);
        let thick = basis("x^2; x*y; y^3; z");
        let meet = |ideals: &[&Basis]| Basis::intersection(ideals, &control).unwrap();
        for (removed, kept) in [(1, 2), (1, 3), (1, 5), (3, 5), (4, 5), (5, 5)] {
            let whole = meet(&Vec::from_iter(lines[1..kept].iter().chain([&thick])));
            let prime = |ideal: &Basis| PrimeIdeal::absolute(ideal.clone(), 4, &control).unwrap();
            let primes: Vec<PrimeIdeal> = lines[..removed].iter().map(prime).collect();
            assert_eq!(residual(&whole, &primes, &control), Ok(meet(&Vec::from_iter(&lines[removed..kept]))));
        }
    }
}
