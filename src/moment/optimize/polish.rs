//! Feasible points from rough ones, by Newton's method on the Karush–Kuhn–Tucker equations.

use std::ops::Range;

use dashu_ratio::RBig;
use rand::RngExt;

use super::model::Model;
use crate::moment::sizes::{normalised, without_constant};
use crate::numeric::{Corrector, Damping, LeastSquares, Newton, Real};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// Enough for the linear convergence at a degenerate minimizer to gain the digits of a double.
const MAX_STEPS: usize = 80;

/// Newton's method gives up at a correction that is this many times the one before.
const GROWTH: f64 = 2.0;

/// A solution is isolated within a radius if, from that far, the second correction is below this share of the first.
/// At a double root it is a half, and among roots that are closer than the radius it is as large.
const ISOLATION: f64 = 0.1;

/// The share of the bits to which a correction or a constraint must vanish. The rest is left for conditioning.
const SETTLED_BITS: f64 = 0.6;

/// The shares of the bits by which the diagonal of the normal equations is raised, relatively and absolutely. The
/// steps are then of least norm where the equations are redundant.
const DAMPING_BITS: (f64, f64) = (0.8, 1.5);

/// A feasible point, and the objective's exact value there.
#[derive(Clone)]
pub(super) struct Feasible {
    pub point: Vec<RBig>,
    pub value: RBig,
    /// The inequalities that were held at zero.
    pub active: Vec<usize>,
    /// Whether it is known that Newton's method converges quadratically here.
    pub isolated: bool,
}

/// A model without a basis, in floating point.
pub(super) struct Polisher<'a, T> {
    model: &'a Model,
    objective: Poly<T>,
    equations: Vec<Poly<T>>,
    inequalities: Vec<Poly<T>>,
    bits: usize,
    control: &'a Control,
}

impl<'a, T: Real> Polisher<'a, T> {
    pub fn new(model: &'a Model, bits: usize, control: &'a Control) -> Self {
        debug_assert!(model.basis.elements().is_empty(), "a basis would go unchecked");
        let all = |list: &[Poly]| list.iter().map(|p| normalised(p).approximate(bits)).collect();
        let objective = normalised(&without_constant(&model.objective)).approximate(bits);
        Self {
            model,
            objective,
            equations: all(&model.equations),
            inequalities: all(&model.inequalities),
            bits,
            control,
        }
    }

    pub fn rounded(&self, point: &[RBig]) -> Vec<T> {
        point.iter().map(|x| T::from_rational(x, self.bits)).collect()
    }

    /// The inequalities that are at most `threshold` at a point.
    pub fn active(&self, point: &[T], threshold: f64) -> Vec<usize> {
        (0..self.inequalities.len())
            .filter(|&k| value(&self.inequalities[k], point).0.to_f64() <= threshold)
            .collect()
    }

    /// A critical point of the objective where the equations and these inequalities vanish, if it is feasible.
    pub fn critical(&self, start: &[T], active: &[usize]) -> Result<Option<Feasible>> {
        self.feasible(&self.approach(start, active, MAX_STEPS)?.0, active)
    }

    /// Whether no other critical point seems to lie within a radius of this one.
    pub fn is_isolated(&self, found: &Feasible, radius: f64) -> Result<bool> {
        let (mut start, mut generator) = (self.rounded(&found.point), self.control.generator());
        for x in &mut start {
            *x += &T::from_f64(radius * generator.random_range(0.5..1.0), self.bits);
        }
        let (_, lengths) = self.approach(&start, &found.active, 2)?;
        Ok(lengths.last().is_some_and(|&last| lengths.len() == 1 || last <= ISOLATION * lengths[0]))
    }

    /// Some steps towards a critical point, and their lengths.
    fn approach(&self, start: &[T], active: &[usize], max_steps: usize) -> Result<(Vec<T>, Vec<f64>)> {
        let (n, constraints) = (start.len(), self.constraints(active));
        // The gradient of the Lagrangian, with the multipliers as further variables.
        let mut gradient = vec![Vec::new(); n];
        let multiplied = constraints.iter().enumerate().map(|(k, h)| (h, Monomial::variable(n + k)));
        for (p, multiplier) in multiplied.chain([(&self.objective, Monomial::one())]) {
            self.control.spend(cost::terms(p.len()))?;
            for (m, c) in p.terms() {
                for (i, exponent) in m.powers() {
                    let lowered = &m.without(&Monomial::variable(i)) * &multiplier;
                    gradient[i].push((lowered, c.times(&T::from_f64(exponent.into(), self.bits))));
                }
            }
        }
        let mut equations: Vec<Poly<T>> = gradient.into_iter().map(Poly::from_distinct).collect();
        let mut unknowns = [start, &vec![T::zero(); constraints.len()]].concat();
        if !constraints.is_empty() {
            self.solve(&equations, &mut unknowns, n..n + constraints.len(), 1)?;
        }
        equations.extend(constraints);
        let all = 0..unknowns.len();
        let lengths = self.solve(&equations, &mut unknowns, all, max_steps)?;
        unknowns.truncate(n);
        Ok((unknowns, lengths))
    }

    /// A point nearby where the equations and these inequalities vanish, if it is feasible.
    pub fn projected(&self, start: &[T], active: &[usize]) -> Result<Option<Feasible>> {
        let mut point = start.to_vec();
        self.solve(&self.constraints(active), &mut point, 0..start.len(), MAX_STEPS)?;
        self.feasible(&point, active)
    }

    fn constraints(&self, active: &[usize]) -> Vec<Poly<T>> {
        self.equations.iter().chain(active.iter().map(|&k| &self.inequalities[k])).cloned().collect()
    }

    /// Gives the length of each correction.
    fn solve(
        &self,
        equations: &[Poly<T>],
        x: &mut [T],
        moving: Range<usize>,
        max_steps: usize,
    ) -> Result<Vec<f64>> {
        let support = |p: &Poly<T>| {
            let all = Poly::support(std::slice::from_ref(p)).into_iter();
            all.filter(|i| moving.contains(i)).map(|i| i - moving.start).collect()
        };
        let supports: Vec<Vec<usize>> = equations.iter().map(support).collect();
        let system = LeastSquares::sparse(moving.len(), supports.clone(), self.bits, self.control)?;
        let (step, lengths) = (Vec::new(), Vec::new());
        let mut corrector =
            KktCorrector { polisher: self, equations, supports, moving, system, step, lengths };
        let newton = Newton { max_steps, enough: share(SETTLED_BITS, self.bits), contraction: GROWTH };
        newton.run(&mut corrector, x, self.control)?;
        Ok(corrector.lengths)
    }

    fn feasible(&self, point: &[T], active: &[usize]) -> Result<Option<Feasible>> {
        let violation = |p: &Poly<T>| {
            let (value, bulk) = value(p, point);
            -value.to_f64() / (1.0 + bulk)
        };
        let slack = share(SETTLED_BITS, self.bits);
        let holds = self.equations.iter().all(|h| violation(h).abs() <= slack)
            && self.inequalities.iter().all(|g| violation(g) <= slack);
        let Some(point) = point.iter().map(T::to_rational).collect::<Option<Vec<_>>>().filter(|_| holds)
        else {
            return Ok(None);
        };
        let objective = &self.model.objective;
        self.control.spend(cost::fractions(objective.len(), objective.degree() * self.bits))?;
        Ok(Some(Feasible {
            value: objective.evaluate(&point),
            point,
            active: active.to_vec(),
            isolated: false,
        }))
    }
}

/// 2 to the power of minus a share of the bits, within the range of doubles.
fn share(share: f64, bits: usize) -> f64 {
    (-share * bits as f64).exp2().max(f64::MIN_POSITIVE)
}

/// c · m(x), with one factor left out for the variable `lowered`.
fn term<T: Real>(m: &Monomial, c: &T, x: &[T], lowered: Option<usize>) -> T {
    let mut product = c.clone();
    for (i, exponent) in m.powers() {
        for _ in u32::from(lowered == Some(i))..exponent {
            product = product.times(&x[i]);
        }
    }
    product
}

/// The value of a polynomial, and the sum of the sizes of its terms.
fn value<T: Real>(p: &Poly<T>, x: &[T]) -> (T, f64) {
    let terms = p.terms().iter().map(|(m, c)| term(m, c, x, None));
    terms.fold((T::zero(), 0.0), |(sum, bulk), term| (sum + &term, bulk + term.to_f64().abs()))
}

/// Gauss–Newton steps in some of the variables and multipliers.
struct KktCorrector<'a, T> {
    polisher: &'a Polisher<'a, T>,
    equations: &'a [Poly<T>],
    /// The moving variables of each equation, counted from the first that moves.
    supports: Vec<Vec<usize>>,
    moving: Range<usize>,
    system: LeastSquares<T>,
    step: Vec<T>,
    /// The relative length of each step, without the multipliers.
    lengths: Vec<f64>,
}

impl<T: Real> Corrector<T> for KktCorrector<'_, T> {
    fn correction(&mut self, x: &[T], control: &Control) -> Result<f64> {
        let Polisher { bits, model, .. } = *self.polisher;
        self.system.clear();
        for (p, support) in self.equations.iter().zip(&self.supports) {
            control.spend(cost::floats(p.len() * p.degree().pow(2), bits))?;
            let mut gradient = vec![T::zero(); support.len()];
            for (m, c) in p.terms() {
                for (i, exponent) in m.powers().filter(|(i, _)| self.moving.contains(i)) {
                    let place = support.partition_point(|&k| k < i - self.moving.start);
                    gradient[place] += &term(m, c, x, Some(i)).times(&T::from_f64(exponent.into(), bits));
                }
            }
            self.system.push(value(p, x).0, &gradient);
        }
        let damping =
            Damping { relative: share(DAMPING_BITS.0, bits), absolute: share(DAMPING_BITS.1, bits) };
        let Some(step) = self.system.step(damping, control)? else { return Ok(f64::NAN) };
        let moved = step.iter().zip(&x[self.moving.start..model.variables]);
        let lengths = moved.map(|(step, x)| (step.to_f64() / (1.0 + x.to_f64().abs())).abs());
        let length = lengths.max_by(f64::total_cmp).unwrap_or(0.0);
        self.step = step;
        self.lengths.push(length);
        Ok(length)
    }

    fn apply(&self, x: &mut [T]) {
        x[self.moving.clone()].iter_mut().zip(&self.step).for_each(|(x, step)| *x += step);
    }
}
