//! A problem made ready for decomposition: simpler equations, and coordinates in which they are of size 1.

use std::sync::Arc;

use dashu_ratio::RBig;
use rand::RngExt;

use super::component::Source;
use crate::ideal::Basis;
use crate::numeric::power_of_two;
use crate::poly::algebra::square_free_part;
use crate::poly::{Affine, Monomial, Poly, System};
use crate::run::{Control, Phase, Result};

/// The work allowed for each step that merely simplifies.
const SIMPLIFYING_WORK: u64 = 100_000_000;

pub(super) struct Balanced<'a> {
    pub source: Arc<Source>,
    pub variables: usize,
    pub balance: Affine,
    pub control: &'a Control,
}

impl<'a> Balanced<'a> {
    pub fn new(system: System, control: &'a Control) -> Result<Self> {
        control.enter(Phase::Groebner);
        let mut equations = Vec::new();
        for p in system.equations.iter().filter(|p| !p.is_zero()) {
            equations.push(
                control
                    .within(SIMPLIFYING_WORK, || square_free_part(p, control))?
                    .unwrap_or_else(|| p.clone()),
            );
        }
        if let Some(fewer) = control.within(SIMPLIFYING_WORK, || needed(&equations, control))? {
            equations = fewer;
        }
        let (variables, balance) =
            (system.variables, Affine::balancing(&equations, system.variables, 0.0, control)?);
        Ok(Self { source: Source::new(system, equations), variables, balance, control })
    }

    /// Random rational hyperplanes that pass near the variety.
    pub fn slice(&self, count: usize, bits: u32) -> Result<Vec<Poly>> {
        let (mut generator, unit) = (self.control.generator(), power_of_two(-(bits as isize)));
        let hyperplane = |_| {
            let monomials = (0..self.variables).map(Monomial::variable).chain([Monomial::one()]);
            let terms =
                monomials.map(|m| (m, RBig::from(generator.random_range(-1i64 << bits..1 << bits)) * &unit));
            self.balance.pull_back(&Poly::sum(terms), self.control)
        };
        (0..count).map(hyperplane).collect()
    }
}

/// The equations without those that follow from others of lower degree. Each one left out would multiply the paths.
fn needed(equations: &[Poly], control: &Control) -> Result<Vec<Poly>> {
    let mut sorted = equations.to_vec();
    sorted.sort_by_key(Poly::degree);
    let mut kept = Vec::new();
    for group in sorted.chunk_by(|p, q| p.degree() == q.degree()) {
        let mut reducer = Basis::new(&kept, Some(group[0].degree() + 1), control)?.reducer();
        for p in group {
            if !reducer.normal_form(p, control)?.is_zero() {
                kept.push(p.clone());
            }
        }
    }
    Ok(kept)
}
