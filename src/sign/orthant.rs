//! Descent in logarithmic coordinates, inside one orthant. It proposes points, and the caller proves them.
//!
//! There a polynomial is P − N, two sums of exponentials, and its residual is log P − log N. That knows no
//! scale, so rate constants many orders apart do no harm. Far from the origin each sum is its largest term, and
//! the descent heads for a vertex of the Newton polytope: the subtropical search of Fontaine, Ogawa, Sturm and
//! Vu, *Subtropical satisfiability*, 2017.

use dashu_base::{BitTest, Sign};
use dashu_ratio::RBig;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::conjunction::Conjunction;
use super::interval::Interval;
use super::propagation::Network;
use crate::numeric::dense::axpy;
use crate::numeric::{Corrector, LeastSquares, Marquardt, Newton, power_of_two};
use crate::poly::{Monomial, Poly, Signs};
use crate::run::{Control, DOUBLE_BITS, Generator, Result, cost};

/// Most descents that arrive need a third of these.
const MAX_STEPS: usize = 100;

/// The residual of the equations that counts as arrival: some thousand roundings.
const ARRIVAL: f64 = 1e-12;

/// The first residual that inequalities are aimed at, and the last. Thin sets need the small ones.
const MARGINS: (f64, f64) = (0.3, 1e-11);

/// The first damping, and the least and greatest. Past the greatest, no step helps.
const DAMPING: Marquardt = Marquardt::new(0.1, 1e-12, 1e4);

/// A step that leaves this share of the squared residual has stalled.
const STALLED: f64 = 0.98;

/// How far the logarithms of the starts range. The first attempts keep near.
const REACHES: [f64; 4] = [0.5, 2.0, 6.0, 20.0];

/// Changes of one sign, for each variable, in search of an orthant where every constraint can hold.
const FLIPS: usize = 4;

/// A term, by the logarithm of its coefficient's size.
struct LogTerm {
    logarithm: f64,
    sign: Sign,
    monomial: Monomial,
}

impl LogTerm {
    fn sign_in(&self, orthant: &[Sign]) -> Sign {
        self.monomial.powers().filter(|&(_, e)| e % 2 == 1).fold(self.sign, |sign, (i, _)| sign * orthant[i])
    }
}

/// The residuals that are not met, with their gradients.
struct Residuals {
    system: LeastSquares<f64>,
    /// The least residual of an inequality, and the largest in size of an equation.
    slack: f64,
    error: f64,
}

pub(super) struct Orthant {
    /// The terms of each constraint, and whether it is an equation.
    constraints: Vec<(Vec<LogTerm>, bool)>,
    ranges: Vec<Interval>,
    /// The number of variables that move. They come first.
    moving: usize,
    signs: Vec<Sign>,
    margin: f64,
    damping: Marquardt,
    step: Vec<f64>,
}

impl Orthant {
    pub fn new(conjunction: &Conjunction, moving: usize, control: &Control) -> Result<Self> {
        let network = Network::new(conjunction, control)?;
        let mut ranges = network.ranges(control)?.unwrap_or_else(|| network.whole_space());
        ranges.truncate(conjunction.variables);
        let terms = |p: &Poly| {
            let term = |(m, c): &(Monomial, RBig)| LogTerm {
                logarithm: logarithm(c),
                sign: c.sign(),
                monomial: m.clone(),
            };
            p.terms().iter().map(term).collect()
        };
        let signed = conjunction.conditions().iter().filter(|c| c.signs != Signs::NONZERO);
        let constraints = signed.map(|c| (terms(&c.oriented()), c.signs == Signs::ZERO)).collect();
        Ok(Self {
            constraints,
            ranges,
            moving,
            signs: Vec::new(),
            margin: 0.0,
            damping: DAMPING,
            step: Vec::new(),
        })
    }

    /// Whether the constraints fix the sign of most variables, so that a random orthant is a likely one.
    pub fn is_apt(&self) -> bool {
        2 * self.ranges.iter().filter(|range| !range.signs().allow(Signs::NONZERO)).count() > self.moving
    }

    /// One descent. The variables that do not move have the values given.
    pub fn run(
        &mut self,
        attempt: usize,
        fixed: &[f64],
        generator: &mut Generator,
        control: &Control,
    ) -> Result<Option<Vec<f64>>> {
        let sign_of = |x: f64| if x < 0.0 { Sign::Negative } else { Sign::Positive };
        let random = |range: &Interval| match range.signs() & Signs::NONZERO {
            Signs::NONZERO => sign_of(generator.random_range(-1.0..1.0)),
            _ => sign_of(range.low()),
        };
        self.signs =
            self.ranges[..self.moving].iter().map(random).chain(fixed.iter().map(|&x| sign_of(x))).collect();
        if !self.repair_signs(generator, control)? {
            return Ok(None);
        }
        let reach = REACHES[generator.random_range(0..=attempt.min(REACHES.len() - 1))];
        let start = |(range, &sign): (&Interval, &Sign)| {
            let sizes = if sign == Sign::Positive { *range } else { -*range };
            let (low, high) = (sizes.low().max(0.0).ln(), sizes.high().ln());
            let (from, to) = ((-reach).min(high - reach).max(low), reach.max(low + reach).min(high));
            from + (to - from) * generator.random::<f64>()
        };
        let mut logarithms: Vec<f64> =
            self.ranges[..self.moving].iter().zip(&self.signs).map(start).collect();
        logarithms.extend(fixed.iter().map(|x| x.abs().max(f64::MIN_POSITIVE).ln()));
        (self.margin, self.damping) = (MARGINS.0, DAMPING);
        let newton = Newton { max_steps: MAX_STEPS, enough: ARRIVAL, contraction: f64::INFINITY };
        let arrived = newton.run(self, &mut logarithms, control)? <= ARRIVAL;
        let point: Vec<f64> = logarithms.iter().zip(&self.signs).map(|(u, &sign)| u.exp() * sign).collect();
        Ok((arrived && point.iter().all(|x| x.is_finite())).then_some(point))
    }

    /// Flips signs until each inequality has a positive term, and each equation terms of both signs.
    fn repair_signs(&mut self, generator: &mut Generator, control: &Control) -> Result<bool> {
        for _ in 0..=FLIPS * self.moving {
            control.spend(cost::lookups(self.constraints.len()))?;
            let lacks = |terms: &[LogTerm], sign| terms.iter().all(|term| term.sign_in(&self.signs) != sign);
            let hopeless = |(terms, equation): &&(Vec<LogTerm>, bool)| {
                lacks(terms, Sign::Positive) || *equation && lacks(terms, Sign::Negative)
            };
            let Some((terms, _)) = self.constraints.iter().find(hopeless) else { return Ok(true) };
            let odd = terms.iter().flat_map(|term| term.monomial.powers()).filter(|&(_, e)| e % 2 == 1);
            let free: Vec<usize> = odd
                .map(|(i, _)| i)
                .filter(|&i| i < self.moving && self.ranges[i].signs().allow(Signs::NONZERO))
                .collect();
            let Some(&i) = free.choose(generator) else { break };
            self.signs[i] = -self.signs[i];
        }
        Ok(false)
    }

    fn linearise(&self, u: &[f64], control: &Control) -> Result<Residuals> {
        let system = LeastSquares::dense(self.moving, DOUBLE_BITS);
        let mut linear = Residuals { system, slack: f64::INFINITY, error: 0.0 };
        for (terms, equation) in &self.constraints {
            control.spend(cost::lookups(2 * terms.len() + 4))?;
            let exponent = |term: &LogTerm| {
                term.monomial.powers().fold(term.logarithm, |sum, (i, e)| sum + f64::from(e) * u[i])
            };
            let sides: Vec<(usize, f64)> = terms
                .iter()
                .map(|term| (usize::from(term.sign_in(&self.signs) == Sign::Negative), exponent(term)))
                .collect();
            let (mut largest, mut sums) = ([f64::NEG_INFINITY; 2], [0.0; 2]);
            sides.iter().for_each(|&(side, exponent)| largest[side] = largest[side].max(exponent));
            sides.iter().for_each(|&(side, exponent)| sums[side] += (exponent - largest[side]).exp());
            let residual = largest[0] - largest[1] + (sums[0] / sums[1]).ln();
            if *equation {
                linear.error = linear.error.max(residual.abs());
            } else {
                linear.slack = linear.slack.min(residual);
                if residual >= self.margin {
                    continue;
                }
            }
            let mut gradient = vec![0.0; u.len()];
            for (term, (side, exponent)) in terms.iter().zip(sides) {
                let share = [1.0, -1.0][side] * (exponent - largest[side]).exp() / sums[side];
                term.monomial.powers().for_each(|(i, e)| gradient[i] += share * f64::from(e));
            }
            linear
                .system
                .push(if *equation { residual } else { residual - self.margin }, &gradient[..self.moving]);
        }
        Ok(linear)
    }

    /// Finds a step that lowers the squared residual. Gives the share of it that is left.
    fn find_step(&mut self, u: &[f64], system: &mut LeastSquares<f64>, control: &Control) -> Result<f64> {
        let (mut damping, before) = (self.damping, system.misfit());
        let found = damping.step(system, control, |step| {
            control.spend(cost::terms(5))?;
            let mut moved = u.to_vec();
            axpy(&mut moved[..self.moving], &1.0, step);
            Ok(self.linearise(&moved, control)?.system.misfit())
        })?;
        let left = found.as_ref().map_or(1.0, |(_, after)| after / before);
        (self.damping, self.step) = (damping, found.map_or(vec![0.0; self.moving], |(step, _)| step));
        Ok(left)
    }
}

impl Corrector<f64> for Orthant {
    /// The length is the residual of the equations, and is infinite while an inequality is broken.
    fn correction(&mut self, u: &[f64], control: &Control) -> Result<f64> {
        let mut linear = self.linearise(u, control)?;
        let feasible = linear.slack > self.margin / 100.0;
        if feasible && linear.error <= ARRIVAL {
            self.step = vec![0.0; self.moving];
            return Ok(linear.error);
        }
        if !linear.system.misfit().is_finite() {
            return Ok(f64::NAN);
        }
        if self.find_step(u, &mut linear.system, control)? > STALLED {
            // Either the margin is more than the set has room for, or this is a false minimum.
            let miss = linear.error.max(-linear.slack);
            if miss > 10.0 * self.margin || self.margin < MARGINS.1 {
                return Ok(f64::NAN);
            }
            self.margin /= 10.0;
        }
        Ok(if feasible { linear.error } else { f64::INFINITY })
    }

    fn apply(&self, u: &mut [f64]) {
        axpy(&mut u[..self.moving], &1.0, &self.step);
    }
}

/// log |n|, for an integer of any size.
fn logarithm(n: &RBig) -> f64 {
    let excess = n.numerator().bit_len().saturating_sub(4 * DOUBLE_BITS);
    (n / power_of_two(excess as isize)).to_f64().value().abs().ln() + excess as f64 * std::f64::consts::LN_2
}
