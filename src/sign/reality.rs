//! Which components of a prime ideal hold a real smooth point that meets the inequalities.
//!
//! By the simple point criterion, those are the ones in which the real solutions are dense.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use dashu_base::{Abs, Sign};
use dashu_ratio::RBig;

use super::cells::{Covering, cover, ordered};
use super::conjunction::Conjunction;
use super::propagation::Network;
use super::proposal::Proposals;
use super::quadrics::Quadric;
use super::sections::Sections;
use crate::numeric::exact::{Rationals, Ring};
use crate::numeric::{Real, power_of_two};
use crate::poly::algebra::{RealRoot, real_roots};
use crate::poly::{Condition, Graph, Poly, Signs, System};
use crate::prime::{PrimeIdeal, Rur, generic_near, simple_fibre, until_settled};
use crate::run::{Control, Error, Result};

/// How far a numerical point is moved to reach short decimals, in bits below its size. Thin sets need
/// the smaller steps.
const SPREAD_BITS: [isize; 3] = [4, 16, 30];

/// θ is known to this many bits where it meets doubles.
const THETA_BITS: isize = 64;

/// With no more lone quadrics than this the fibre is small, and the free coordinates can stay short decimals.
const FEW_QUADRICS: usize = 2;

/// A real root of a prime's minimal polynomial. The components of the other roots are not self-conjugate.
#[derive(Clone, Debug)]
pub(crate) struct Conjugate {
    pub theta: RealRoot,
    /// A point that proves the component real. θ is its last coordinate.
    pub witness: Option<(Rur, RealRoot)>,
    /// Whether the conditions are seen to fail at every real point of the component.
    excluded: bool,
}

impl Conjugate {
    fn is_open(&self) -> bool {
        self.witness.is_none() && !self.excluded
    }

    /// Whether propagation refutes the conditions on the component, as it does r ≥ 0 where r is −√2.
    fn is_refuted(&mut self, prime: &PrimeIdeal, system: &System, control: &Control) -> Result<bool> {
        self.theta.refine(THETA_BITS, control)?;
        let (theta, (low, high)) = (Poly::variable(prime.variables), self.theta.bounds());
        let near = [&theta - &Poly::constant(low), &Poly::constant(high) - &theta];
        let conditions = [&system.conditions[..], &near.map(Condition::nonnegative)].concat();
        let on_component = System::new(prime.variables + 1, prime.equations.clone(), conditions);
        Ok(Network::new(&Conjunction::of(&on_component), control)?.ranges(control)?.is_none())
    }

    /// The component's reduced basis, each coefficient right to `bits` significant bits.
    pub fn equations(&mut self, prime: &PrimeIdeal, bits: usize, control: &Control) -> Result<Vec<Poly>> {
        if prime.conjugates() == 1 {
            return Ok(prime.equations.clone());
        }
        until_settled(2 * bits, |balls| {
            let theta = self.theta.ball(balls, control)?;
            let specialise = |g: &Poly| {
                let terms = g.terms().iter().map(|(m, c)| {
                    let power = balls.pow(&theta, m.exponent(prime.variables).into());
                    (m.restrict(|i| i < prime.variables), balls.mul(&balls.of_rational(c), &power))
                });
                let enclosure = Poly::sum_in(terms, balls);
                let accurate = enclosure.coefficients().all(|c| c.accuracy() >= bits);
                accurate.then(|| enclosure.map_in(|c| balls.centre(c), &Rationals))
            };
            Ok(prime.equations.iter().map(specialise).collect())
        })
    }
}

/// What is known of the components of one prime.
#[derive(Clone, Debug)]
pub(crate) struct RealityTest {
    pub prime: PrimeIdeal,
    pub conjugates: Vec<Conjugate>,
    /// The inequalities that do not vanish on the whole variety. A witness meets them strictly.
    pub inequalities: Vec<Poly>,
    /// Some of those. On a component that is not real, one of them vanishes at each smooth solution.
    pub boundaries: Vec<Poly>,
    nonzero: Vec<Poly>,
    separated: Vec<Poly>,
}

impl RealityTest {
    /// `None` if a polynomial that must be nonzero vanishes on the whole variety.
    pub fn new(prime: PrimeIdeal, system: &System, control: &Control) -> Result<Option<Self>> {
        let mut reducer = prime.ideal.reducer();
        let (mut inequalities, mut nonzero) = (Vec::new(), Vec::new());
        for condition in &system.conditions {
            let p = reducer.normal_form(&condition.polynomial, control)?;
            match (p.is_zero(), condition.is_inequality()) {
                (true, _) if condition.excludes_zero() => return Ok(None),
                (true, _) => {}
                (false, true) => inequalities.push(p),
                (false, false) => nonzero.push(p),
            }
        }
        let mut conjugates = Vec::new();
        for theta in real_roots(&prime.minimal, control)? {
            let mut conjugate = Conjugate { theta, witness: None, excluded: false };
            if prime.conjugates() > 1 && !inequalities.is_empty() {
                conjugate.excluded = conjugate.is_refuted(&prime, system, control)?;
            }
            conjugates.push(conjugate);
        }
        Ok(Some(Self {
            separated: prime.separated(),
            prime,
            conjugates,
            boundaries: inequalities.clone(),
            inequalities,
            nonzero,
        }))
    }

    /// The images under a graph, without the sign conditions.
    pub fn along(self, graph: &Graph, control: &Control) -> Result<Self> {
        let (prime, mut conjugates) = (self.prime.along(graph, control)?, self.conjugates);
        for conjugate in &mut conjugates {
            let moved = |(points, root): (Rur, RealRoot)| (points.along(&graph.with_parameter()), root);
            conjugate.witness = conjugate.witness.take().map(moved);
        }
        Ok(Self {
            separated: prime.separated(),
            prime,
            conjugates,
            inequalities: Vec::new(),
            boundaries: Vec::new(),
            nonzero: Vec::new(),
        })
    }

    /// The number of components proved real.
    pub fn proved(&self) -> usize {
        self.conjugates.iter().filter(|conjugate| conjugate.witness.is_some()).count()
    }

    /// Whether every component is proved real, so that the prime ideal is part of the answer as it stands.
    pub fn is_whole(&self) -> bool {
        self.proved() == self.prime.conjugates()
    }

    /// Whether every self-conjugate component is proved real, or to hold no solution.
    pub fn is_settled(&self) -> bool {
        !self.conjugates.iter().any(Conjugate::is_open)
    }

    /// Looks for witnesses by Newton's method, from random starts. Finding none proves nothing.
    pub fn search(&mut self, starts: Range<usize>, control: &Control) -> Result<()> {
        let mut proposals =
            Proposals::new(&self.prime.equations, &self.inequalities, self.prime.variables, control)?;
        for k in 0..self.conjugates.len() {
            self.conjugates[k].theta.refine(THETA_BITS, control)?;
            let theta = self.conjugates[k].theta.bounds().0.to_f64().value();
            for start in starts.clone() {
                if !self.conjugates[k].is_open() {
                    break;
                }
                let point = proposals.run(start, theta)?;
                if let Some(point) =
                    point.and_then(|point| point.iter().map(Real::to_rational).collect::<Option<Vec<_>>>())
                {
                    self.try_near(&point, control)?;
                }
            }
        }
        Ok(())
    }

    /// Looks for a new witness over short decimals near a point's free coordinates, and then over those themselves.
    pub fn try_near(&mut self, point: &[RBig], control: &Control) -> Result<()> {
        let (mut generator, free, proved) = (control.generator(), self.prime.free.clone(), self.proved());
        let mut quadrics = Quadric::among(&self.prime.equations, self.prime.variables, control)?;
        if quadrics.len() <= FEW_QUADRICS {
            quadrics.clear();
        }
        for bits in SPREAD_BITS {
            let near = |x: &RBig| {
                let size = if x.is_zero() { RBig::ONE } else { x.clone().abs() };
                generic_near(x, &(size * power_of_two(-bits)), &mut generator)
            };
            let (mut near, mut fixed): (Vec<RBig>, _) =
                (point.iter().map(near).collect(), BTreeSet::from_iter(free.clone()));
            for quadric in &quadrics {
                if quadric.snap(&mut near) {
                    fixed.extend(&quadric.support);
                }
            }
            let fixed = Vec::from_iter(fixed);
            self.examine(&fixed, &fixed.iter().map(|&i| near[i].clone()).collect::<Vec<_>>(), control)?;
            if self.proved() > proved {
                return Ok(());
            }
        }
        self.examine(&free, &free.iter().map(|&i| point[i].clone()).collect::<Vec<_>>(), control).map(drop)
    }

    /// Takes witnesses from one fibre. Gives its number of points and the inequalities that turned a real one
    /// down, or `None` if it is not generic.
    fn examine(
        &mut self,
        free: &[usize],
        values: &[RBig],
        control: &Control,
    ) -> Result<Option<(usize, BTreeSet<usize>)>> {
        // A simple point of a fibre is a smooth point of the variety.
        let Some(points) = simple_fibre(&self.separated, self.prime.variables + 1, free, values, control)?
        else {
            return Ok(None);
        };
        let (mut generic, mut broken) = (true, BTreeSet::new());
        'points: for mut root in points.real(control)? {
            let k = self.conjugate_at(&points, &mut root, control)?;
            if !self.conjugates[k].is_open() {
                continue;
            }
            for (number, g) in self.inequalities.iter().chain(&self.nonzero).enumerate() {
                match points.sign(g, &mut root, control)? {
                    None => generic = false,
                    Some(Sign::Negative) if number < self.inequalities.len() => _ = broken.insert(number),
                    Some(_) => continue,
                }
                continue 'points;
            }
            self.conjugates[k].witness = Some((points.clone(), root));
        }
        Ok(generic.then_some((points.count(), broken)))
    }

    /// The number of the component that a real point lies on.
    pub(super) fn conjugate_at(&self, points: &Rur, root: &mut RealRoot, control: &Control) -> Result<usize> {
        for (k, conjugate) in self.conjugates.iter().enumerate().skip(1).rev() {
            let above = &Poly::variable(self.prime.variables) - &Poly::constant(conjugate.theta.bounds().0);
            if points.sign(&above, root, control)? != Some(Sign::Negative) {
                return Ok(k);
            }
        }
        Ok(0)
    }

    /// Finds a witness on every component that has one.
    ///
    /// Over a cell that avoids the factors of the [`Sections`], the real points form disjoint sections. The cell around a
    /// sample is cut further only by the inequalities that fail there, so one fibre shows all that lies over it.
    pub fn decide(&mut self, control: &Control) -> Result<()> {
        let sections = Sections::new(&self.prime, control)?;
        let is_free =
            |g: &&Poly| Poly::support(std::slice::from_ref(g)).iter().all(|i| sections.free.contains(i));
        let below = self.inequalities.iter().filter(is_free).map(|g| Condition::new(g, Signs::POSITIVE));
        let below = Conjunction::new(self.prime.variables, below);
        let variables = ordered(
            sections.free.clone(),
            &sections.factors.iter().chain(&self.inequalities).collect::<Vec<_>>(),
        );
        let mut factors_of = vec![None; self.inequalities.len()];
        let covering = cover(&below, &variables, control, |point| {
            let values: Vec<RBig> = sections.free.iter().map(|&i| point[i].clone()).collect();
            let Some((_, broken)) =
                self.examine(&sections.free, &values, control)?.filter(|&(count, _)| count == sections.count)
            else {
                return Err(Error::inconclusive("a fibre over a cell was not generic"));
            };
            if self.is_settled() {
                return Ok(ControlFlow::Break(()));
            }
            let mut factors = sections.factors.clone();
            for k in broken {
                if factors_of[k].is_none() {
                    factors_of[k] = Some(sections.factors_of(&self.inequalities[k], control)?);
                }
                factors.extend(factors_of[k].iter().flatten().cloned());
            }
            Ok(ControlFlow::Continue(factors))
        })?;
        if let Covering::Whole(core) = covering {
            let in_core =
                |g: &Poly| core.iter().any(|&k| below.conditions()[k].polynomial == Condition::normal(g));
            let needed = self
                .inequalities
                .iter()
                .zip(factors_of)
                .filter(|(g, factors)| factors.is_some() || in_core(g));
            self.boundaries = needed.map(|(g, _)| g.clone()).collect();
        }
        Ok(())
    }
}
