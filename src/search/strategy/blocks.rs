//! Decomposes groups of equations that share no variable, each on its own.
//!
//! A product of varieties that are irreducible over ℂ is so too, and the union of their reduced bases is its own.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::Basis;
use crate::poly::{Condition, Poly, Signs};
use crate::prime::{Decomposition, PrimeIdeal};
use crate::run::{Control, Phase, Result};
use crate::sign::Conjunction;

/// Past this many products, the inequalities and relaxations are likelier to help than a list of them all.
const MAX_PRODUCTS: usize = 256;

pub(super) fn blocks(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let system = &piece.system;
    if system.equations.len() >= system.variables {
        return Ok(None);
    }
    let blocks =
        Conjunction::new(system.variables, system.equations.iter().map(|f| Condition::new(f, Signs::ZERO)))
            .blocks();
    if blocks.len() < 2 {
        return Ok(None);
    }
    control.enter(Phase::Decomposition);
    let mut products = vec![PrimeIdeal::space(system.variables)];
    for block in &blocks {
        let Some(primes) = primes(block, control)? else { return Ok(None) };
        let has_conjugates = |primes: &[PrimeIdeal]| primes.iter().any(|prime| prime.conjugates() > 1);
        let degree = |primes: &[PrimeIdeal]| primes.iter().map(|prime| prime.degree).max().unwrap_or(0);
        if degree(&products).checked_mul(degree(&primes)).is_none()
            || products.len() * primes.len() > MAX_PRODUCTS
            || has_conjugates(&products) && has_conjugates(&primes)
        {
            return Ok(None);
        }
        products = products.iter().flat_map(|a| primes.iter().map(|b| intersection(a, b))).collect();
    }
    let pieces = products.into_iter().map(|prime| piece.on_prime(prime)).collect();
    Ok(Outcome::union(pieces).because(Reason::Blocks(blocks.len())))
}

/// The primes of a block, as cylinders in the whole space. `None` if it has isolated points.
fn primes(block: &Conjunction, control: &Control) -> Result<Option<Vec<PrimeIdeal>>> {
    let (support, variables) = (block.support(), block.variables);
    let own = |c: &Condition| c.polynomial.rename(|i| support.partition_point(|&j| j < i));
    let equations: Vec<Poly> = block.conditions().iter().map(own).collect();
    let mut parts = Decomposition::new(Basis::new(&equations, None, control)?, &equations, support.len());
    control.retry(|| parts.complete(control))?;
    // θ is the variable after the last, on both sides.
    let back =
        |list: &[Poly]| list.iter().map(|g| g.rename(|i| *support.get(i).unwrap_or(&variables))).collect();
    let cylinder = |prime: PrimeIdeal| PrimeIdeal {
        ideal: Basis::from_reduced(back(prime.ideal.elements())),
        equations: back(&prime.equations),
        free: (0..variables)
            .filter(|i| support.binary_search(i).map_or(true, |own| prime.free.contains(&own)))
            .collect(),
        variables,
        ..prime
    };
    Ok(parts.rest.is_unit().then(|| parts.primes.into_iter().map(cylinder).collect()))
}

/// The intersection of two cylinders over distinct variables. At most one has conjugate components.
fn intersection(a: &PrimeIdeal, b: &PrimeIdeal) -> PrimeIdeal {
    let merged = |these: &[Poly], those: &[Poly]| {
        let mut all = [these, those].concat();
        all.sort_by_cached_key(|g| g.monomials().map(|m| m.restrict(|i| i < a.variables)).max());
        all
    };
    PrimeIdeal {
        ideal: Basis::from_reduced(merged(a.ideal.elements(), b.ideal.elements())),
        variables: a.variables,
        free: a.free.iter().copied().filter(|i| b.free.contains(i)).collect(),
        degree: a.degree * b.degree,
        minimal: if a.conjugates() > 1 { a.minimal.clone() } else { b.minimal.clone() },
        equations: merged(&a.equations, &b.equations),
    }
}
