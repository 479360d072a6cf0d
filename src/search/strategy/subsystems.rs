//! Decomposes a few equations in a few of the variables, and branches on their components.
//!
//! A triangle of a linkage has two orientations, and a rhombus three motions. Each gives equations of lower degree,
//! which the basis of the whole system holds only in products.

use std::collections::BTreeSet;
use std::slice::from_ref;

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::Basis;
use crate::poly::Poly;
use crate::poly::algebra::{factor, real_roots};
use crate::prime::{Decomposition, Rur};
use crate::run::schedule::budget;
use crate::run::{Control, Phase, Result, cost};

/// The most variables of a subsystem: those of four joints in space.
const MAX_VARIABLES: usize = 12;

/// The most sets of variables that are looked at.
const MAX_SETS: usize = 4000;

pub(super) fn subsystems(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let equations = &piece.system.equations;
    if equations.len() < 3 {
        return Ok(None);
    }
    control.enter(Phase::Decomposition);
    let supports: Vec<Vec<usize>> = equations.iter().map(|f| Poly::support(from_ref(f))).collect();
    let most = MAX_VARIABLES.min(3 * piece.system.variables / 4);
    // Unions of supports that meet, the smallest first.
    let mut sets: BTreeSet<(usize, Vec<usize>)> = supports.iter().map(|s| (s.len(), s.clone())).collect();
    for _ in 0..MAX_SETS {
        let Some((_, set)) = sets.pop_first().filter(|&(size, _)| size <= most) else { break };
        control.spend(cost::terms(supports.len()))?;
        let mut own = Vec::new();
        for (f, support) in equations.iter().zip(&supports) {
            let union = Vec::from_iter(BTreeSet::from_iter(set.iter().chain(support).copied()));
            if union.len() == set.len() {
                own.push((f, support));
            } else if union.len() < set.len() + support.len() && union.len() <= most {
                sets.insert((union.len(), union));
            }
        }
        // An equation with a variable to itself seldom adds a component.
        if set.iter().any(|i| own.iter().filter(|(_, support)| support.contains(i)).count() < 2) {
            continue;
        }
        let own: Vec<Poly> = own.iter().map(|(f, _)| f.rename(|i| set.partition_point(|&j| j < i))).collect();
        if let Some(Some(branches)) =
            control.within(budget::SUBSYSTEM, || branches(&own, set.len(), control))?
        {
            let back = |new: &[Poly]| new.iter().map(|g| g.rename(|i| set[i])).collect::<Vec<_>>();
            let pieces = branches.iter().map(|new| piece.and(&back(new), &[])).collect();
            return Ok(Outcome::union(pieces).because(Reason::Subsystem(own.len())));
        }
    }
    Ok(None)
}

/// For each component that may have a real point, the equations that it adds. `None` if the ideal is prime.
fn branches(equations: &[Poly], variables: usize, control: &Control) -> Result<Option<Vec<Vec<Poly>>>> {
    let ideal = Basis::new(equations, None, control)?;
    let components = components(&ideal, equations, variables, control)?;
    if components == [ideal.clone()] {
        return Ok(None);
    }
    let added = |component: &Basis| {
        let (mut known, mut new) = (ideal.clone(), Vec::new());
        for g in component.elements().chunks(1) {
            if !known.contains(g, control)? {
                known = known.with(g, control)?;
                new.extend_from_slice(g);
            }
        }
        Ok(new)
    };
    components.iter().map(added).collect::<Result<_>>().map(Some)
}

/// The minimal primes, the largest first, without the finite ones that have no real point.
fn components(ideal: &Basis, equations: &[Poly], variables: usize, control: &Control) -> Result<Vec<Basis>> {
    let mut parts = Decomposition::new(ideal.clone(), equations, variables);
    parts.complete(control)?;
    parts.primes.sort_by_key(|prime| std::cmp::Reverse(prime.free.len()));
    let mut primes: Vec<Basis> = parts.primes.into_iter().map(|prime| prime.ideal).collect();
    if !parts.rest.is_unit() {
        let points = Rur::new(&parts.rest, variables, control)?;
        for orbit in factor(&points.eliminant, control)? {
            if !real_roots(&orbit, control)?.is_empty() {
                primes.push(Rur::ideal_of(&[(&points, orbit)], control)?);
            }
        }
    }
    let mut minimal: Vec<Basis> = Vec::new();
    'primes: for prime in primes {
        for larger in &minimal {
            if prime.contains(larger.elements(), control)? {
                continue 'primes;
            }
        }
        minimal.push(prime);
    }
    Ok(minimal)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Problem;

    /// The degrees of the equations that each branch adds.
    fn degrees(text: &str) -> Option<Vec<Vec<usize>>> {
        let system = Problem::parse(text).unwrap().system();
        let branches = branches(&system.equations, system.variables, &Control::default()).unwrap()?;
        let mut degrees: Vec<Vec<usize>> =
            branches.iter().map(|new| new.iter().map(Poly::degree).collect()).collect();
        degrees.sort();
        Some(degrees)
    }

    #[test]
    fn only_special_cycles_branch() {
        let four_bar = |coupler: &str| {
            degrees(&format!("a^2 + b^2 = 1; (c - 1)^2 + d^2 = 1; (a - c)^2 + (b - d)^2 = {coupler}"))
        };
        assert_eq!(four_bar("1"), Some(vec![vec![1, 1]; 3]));
        assert_eq!(four_bar("2"), None);
        let triangle = |side: &str| degrees(&format!("a^2 + b^2 = {side}; (a - 6)^2 + b^2 = {side}"));
        assert_eq!(triangle("25"), Some(vec![vec![1]; 2]));
        assert_eq!(triangle("11"), None);
        assert_eq!(triangle("4"), Some(Vec::new()));
    }
}
