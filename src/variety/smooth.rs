//! A smooth real point on an exact component of positive dimension, or an exact reason that there is none.
//!
//! Newton's method and Algorithm 2 propose points. Each is proved in the exact fibre over its free coordinates.

use dashu_ratio::RBig;

use super::real::{Locus, seeds};
use super::sign_change::{Sign, sign_change};
use crate::moment::face::{self, Face};
use crate::numeric::{gaussian, rationals};
use crate::poly::{Affine, Poly, System};
use crate::prime::PrimeIdeal;
use crate::run::{Control, DOUBLE_BITS, Method, Result};
use crate::sign;

/// The bits of a point that is to be rounded to doubles: the most that double-doubles readily give.
pub(super) const POINT_BITS: usize = 88;

/// Newton's method starts from this many random points, at scales from 1 up by factors of two.
const RANDOM_STARTS: i32 = 12;

/// The most proposals whose fibres are examined. The first nearly always passes.
const CANDIDATES: usize = 3;

/// The bits of irrational equations beyond those that centring may cancel: well past a double-double's.
const EQUATION_BITS: usize = 200;

/// The work allowed for each method.
const WORK: u64 = 10_000_000_000;

pub(super) enum Realness {
    Real(Vec<RBig>),
    NotReal(&'static str),
}

type RealityMethod<'a> = fn(&mut SmoothPointSearch<'a>) -> Result<Option<Realness>>;

/// The verdict on the component of a prime at its k-th real θ.
pub(super) fn smooth_point(
    prime: PrimeIdeal,
    k: usize,
    system: &System,
    control: &Control,
) -> Result<Option<Realness>> {
    let Some(reality) = sign::RealityTest::new(prime, system, control)? else {
        return Ok(Some(Realness::NotReal("a polynomial that must be nonzero vanishes on it")));
    };
    let mut test = SmoothPointSearch::new(reality, k, system, control)?;
    // Cells are quick on what is small, and may be out of reach on what a relaxation settles.
    let mut steps: [(RealityMethod, u64); 5] = [
        (SmoothPointSearch::by_newton, WORK),
        (SmoothPointSearch::by_cells, WORK / 50),
        (SmoothPointSearch::by_squares, WORK),
        (SmoothPointSearch::by_sign_change, WORK),
        (SmoothPointSearch::by_cells, WORK),
    ];
    if control.options.method == Method::Paper {
        steps[..4].rotate_right(1);
    }
    for (step, budget) in steps {
        if let Some(verdict) = control.within(budget, || step(&mut test))?.flatten() {
            return Ok(Some(verdict));
        }
    }
    Ok(None)
}

struct SmoothPointSearch<'a> {
    reality: sign::RealityTest,
    k: usize,
    /// The locus is in the coordinates of this change.
    balance: Affine,
    locus: Locus,
    control: &'a Control,
}

impl<'a> SmoothPointSearch<'a> {
    fn new(mut reality: sign::RealityTest, k: usize, system: &System, control: &'a Control) -> Result<Self> {
        let (prime, inequalities) = (&reality.prime, reality.inequalities.clone());
        let bits = EQUATION_BITS + 2 * prime.equations.iter().map(Poly::height).max().unwrap_or(0);
        let equations = reality.conjugates[k].equations(prime, bits, control)?;
        let noise =
            if prime.conjugates() == 1 { 0.0 } else { (-(bits as f64)).exp2().max(f64::MIN_POSITIVE) };
        let shape = if equations.is_empty() { &inequalities } else { &equations };
        let balance = Affine::balancing(shape, system.variables, noise, control)?;
        let own = balance.pull_system(
            &System {
                equations,
                conditions: inequalities
                    .iter()
                    .cloned()
                    .map(crate::poly::Condition::nonnegative)
                    .chain(system.nonzero().into_iter().map(crate::poly::Condition::nonzero))
                    .collect(),
                ..system.clone()
            },
            control,
        )?;
        let locus = Locus::new(own, prime.free.len(), 0.0, control)?;
        Ok(Self { reality, k, balance, locus, control })
    }

    /// The point that has been proved on the component, if any.
    fn proved(&mut self) -> Result<Option<Realness>> {
        let Some((fibre, root)) = &mut self.reality.conjugates[self.k].witness else { return Ok(None) };
        let mut point = fibre.coordinates(root, POINT_BITS, self.control)?;
        point.truncate(self.reality.prime.variables);
        Ok(Some(Realness::Real(point)))
    }

    fn prove(&mut self, candidates: &[Vec<f64>]) -> Result<Option<Realness>> {
        for u in candidates.iter().take(CANDIDATES) {
            let u = rationals(u);
            self.reality.try_near(&self.balance.push(&u), self.control)?;
            if let Some(verdict) = self.proved()? {
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }

    fn by_newton(&mut self) -> Result<Option<Realness>> {
        let (mut generator, variables) = (self.control.generator(), self.locus.system.variables);
        let mut candidates = Vec::new();
        for scale in (0..RANDOM_STARTS).map(|k| f64::from(k / 2).exp2()) {
            let start = (0..variables).map(|_| scale * gaussian(&mut generator)).collect();
            candidates.extend(self.locus.project(start, self.control)?);
        }
        if candidates.is_empty() {
            candidates = seeds(&self.locus, self.control)?;
        }
        self.prove(&candidates)
    }

    fn by_sign_change(&mut self) -> Result<Option<Realness>> {
        let System { equations, variables, .. } = &self.locus.system;
        if equations.is_empty() {
            return Ok(None);
        }
        match sign_change(equations, *variables, self.locus.dimension, self.control)? {
            Some(Sign::Changes(mut points)) => {
                points.retain(|u| self.locus.admits(u));
                self.prove(&points)
            }
            Some(Sign::Constant) if self.control.options.method == Method::Paper => {
                Ok(Some(Realness::NotReal("the equation of a generic projection is positive everywhere")))
            }
            _ => Ok(None),
        }
    }

    /// Looks for a polynomial that an exact sum of squares shows to vanish on the real solutions, and that the
    /// prime lacks.
    fn by_squares(&mut self) -> Result<Option<Realness>> {
        let (PrimeIdeal { ideal, variables, .. }, inequalities) =
            (&self.reality.prime, &self.reality.inequalities);
        let least =
            ideal.elements().iter().chain(inequalities).map(|p| p.degree().div_ceil(2)).max().unwrap_or(1);
        for order in least.max(1)..=least + 1 {
            let face = face::reduce(
                *variables,
                ideal.elements(),
                inequalities,
                order,
                2 * DOUBLE_BITS,
                self.control,
            )?;
            if let Face::Reduced(found) = face
                && !ideal.contains(&found, self.control)?
            {
                return Ok(Some(Realness::NotReal(
                    "an exact sum of squares confines its real solutions to a smaller variety",
                )));
            }
        }
        Ok(None)
    }

    /// Looks at one fibre over each cell of a cylindrical decomposition.
    fn by_cells(&mut self) -> Result<Option<Realness>> {
        self.reality.decide(self.control)?;
        let none = Realness::NotReal("no cell of an exact decomposition has a smooth real solution on it");
        Ok(Some(self.proved()?.unwrap_or(none)))
    }
}
