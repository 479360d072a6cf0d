//! From the moments to points that attain a bound. The moments propose, and the objective's exact value decides.

use dashu_base::Abs;
use dashu_ratio::RBig;
use rand::RngExt;

use super::extract::support;
use super::moments::Moments;
use super::polish::{Feasible, Polisher};
use crate::numeric::{Real, rationals};
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Result};

/// A pivot counts as noise below these powers of the solver's noise. The first holds where the minimizers are
/// regular; each degree of singularity then halves the digits.
const FLOOR_POWERS: [f64; 5] = [0.75, 0.6, 0.45, 0.3, 0.2];

/// However small the noise, a pivot this many times as large is not taken for it at the first floor. A far
/// minimizer has such a weight.
const CLEAR: f64 = 1e6;

/// Pivots that were a multiple of the noise in a coarser solve are noise if they now are at most this many times that
/// multiple. So a large multiple, which ill conditioning gives, is told from a small true pivot.
const PROPORTION: f64 = 1e3;

/// An inequality counts as active below these powers of the noise. The strictest that works is taken.
const ACTIVE_POWERS: [f64; 4] = [0.75, 0.5, 0.3, 0.15];

/// Extracted points have no more digits than this.
const POINT_ERROR: f64 = 1e-14;

/// The share of the distance to its neighbour by which polishing may move a regular minimizer. Two rough points that
/// stand for three evenly spread ones move by a seventh.
const STRAY: f64 = 0.01;

/// Points closer than this in a chart are checked for a barrier between them.
const NEIGHBOURS: f64 = 0.1;

/// Where the barrier is sought between two points. The middle could be a third minimizer.
const BETWEEN: (u8, u8) = (5, 13);

/// The distances in bits from which far points are sought, and the tries at each.
const FAR_BITS: [i32; 5] = [0, 4, 8, 12, 16];
const FAR_TRIES: usize = 4;

/// What a minimizer must meet, in the units of the objective.
#[derive(Clone)]
pub(super) struct Target {
    pub bound: RBig,
    /// Whether the bound is proved everywhere. Otherwise it holds only within a guessed radius.
    pub enclosed: bool,
    /// How far above the bound a minimizer's value may be.
    pub slack: RBig,
    /// Two minimizers' values may differ by this much, since the solver cannot tell them apart.
    pub tie: RBig,
    /// The values of two isolated minimizers, which Newton's method gives far better, may differ by this much.
    pub rounding: RBig,
}

impl Target {
    pub fn is_met(&self, value: &RBig) -> bool {
        (value - &self.bound).abs() <= self.slack
    }
}

#[derive(Clone, Default)]
pub(super) struct Minimizers {
    /// All the minimizers, or none.
    pub points: Vec<Feasible>,
    /// Whether the points account for the moments down to the solver's noise, so that more digits would show no others.
    pub resolved: bool,
    /// The largest pivot that the points leave, over the noise.
    pub multiple: f64,
    /// Whether minimizers were met and are withheld, since others seem to lie among them.
    pub crowded: bool,
}

/// The search for points in one solved relaxation.
pub(super) struct Locator<'a, T> {
    pub polisher: Polisher<'a, T>,
    pub target: &'a Target,
    pub noise: f64,
    /// [`Minimizers::multiple`] of a coarser solve, or zero.
    pub multiple: f64,
    /// The lowest feasible point that was met.
    pub lowest: Option<Feasible>,
    pub control: &'a Control,
}

impl<T: Real> Locator<'_, T> {
    pub fn minimizers<U: Real>(
        &mut self,
        moments: &Moments<U>,
        cliques: &[Vec<usize>],
        variables: usize,
    ) -> Result<Minimizers> {
        let floors = FLOOR_POWERS.map(|power| self.noise.powf(power));
        let clear = floors[0].min(CLEAR * self.noise).max(PROPORTION * self.multiple * self.noise);
        let mut tried = 0;
        for floor in [clear].into_iter().chain(floors.into_iter().filter(|&floor| floor > clear)) {
            let Some(rough) = support(moments, cliques, variables, floor, self.control)? else { continue };
            if std::mem::replace(&mut tried, rough.points.len()) == rough.points.len() {
                continue;
            }
            let Some(candidates) = self.all_attain(&rough.points)? else { continue };
            let least =
                candidates.iter().map(|candidate| &candidate.value).min().cloned().unwrap_or_default();
            let (mut points, mut resolved) = (Vec::new(), floor == clear);
            for (k, candidate) in candidates.into_iter().enumerate() {
                // Two points closer than the root of the floor would have passed for one.
                let isolated = self.polisher.is_isolated(&candidate, floor.sqrt())?;
                if isolated && has_strayed(&candidate.point, &rough.points, k) {
                    return Ok(Minimizers { crowded: true, ..Minimizers::default() });
                }
                resolved &= isolated;
                if !isolated || &candidate.value - &least <= self.target.rounding {
                    points.push(Feasible { isolated, ..candidate });
                }
            }
            let multiple = rough.residue / self.noise;
            return Ok(Minimizers { points, resolved, multiple, crowded: false });
        }
        Ok(Minimizers::default())
    }

    /// The polished points, if all are minimizers and no two are the same.
    fn all_attain(&mut self, rough: &[Vec<f64>]) -> Result<Option<Vec<Feasible>>> {
        let mut points: Vec<Feasible> = Vec::new();
        for start in rough {
            let Some(point) = self.attaining(&rationals(start))? else { return Ok(None) };
            for (k, other) in points.iter().enumerate() {
                // A third minimizer between the two would pass for the floor of a common basin.
                let is_between = |(j, third): (usize, &Vec<f64>)| {
                    let apart = distance(&other.point, &point.point);
                    let is_nearer = |end: &Feasible| distance(&rationals(third), &end.point) < apart;
                    j != k && j != points.len() && is_nearer(other) && is_nearer(&point)
                };
                if (&other.value - &point.value).abs() > self.target.tie
                    || (self.share_basin(other, &point)? && !rough.iter().enumerate().any(is_between))
                {
                    return Ok(None);
                }
            }
            points.push(point);
        }
        Ok(Some(points))
    }

    /// A point that meets the target, found from a rough one.
    pub fn attaining(&mut self, start: &[RBig]) -> Result<Option<Feasible>> {
        let start = self.polisher.rounded(start);
        let threshold = |power: f64| self.noise.powf(power).max(POINT_ERROR);
        let mut sets: Vec<_> =
            ACTIVE_POWERS.map(|power| self.polisher.active(&start, threshold(power))).into();
        sets.dedup();
        // Where no multipliers exist, as at a cusp, the nearest feasible point has to do.
        for polish in [Polisher::critical, Polisher::projected] {
            for active in &sets {
                let Some(point) = polish(&self.polisher, &start, active)? else { continue };
                self.offer(&point);
                if self.target.is_met(&point.value) {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }

    /// Whether two points are one flat minimizer, or lie on a curve of them.
    fn share_basin(&self, a: &Feasible, b: &Feasible) -> Result<bool> {
        let apart = distance(&a.point, &b.point);
        if apart > NEIGHBOURS || apart <= POINT_ERROR.powi(2) {
            return Ok(apart <= NEIGHBOURS);
        }
        let share = RBig::from(BETWEEN.0) / RBig::from(BETWEEN.1);
        let between: Vec<RBig> = a.point.iter().zip(&b.point).map(|(a, b)| a + (b - a) * &share).collect();
        let start = self.polisher.rounded(&between);
        let Some(found) = self.polisher.projected(&start, &self.polisher.active(&start, 0.0))? else {
            return Ok(false);
        };
        Ok(distance(&found.point, &between) <= apart / 4.0
            && (found.value <= a.value || found.value <= b.value))
    }

    /// Looks far from the chart's centre for a low point, where nothing proves that there is none.
    pub fn explore(&mut self, variables: usize) -> Result<()> {
        let mut generator = self.control.generator();
        for bits in FAR_BITS.into_iter().flat_map(|bits| [bits; FAR_TRIES]) {
            let coordinate =
                |_| (generator.random_range(-1.0..1.0) * 2f64.powi(bits)).to_rational().unwrap_or_default();
            let start = self.polisher.rounded(&(0..variables).map(coordinate).collect::<Vec<_>>());
            let violated = self.polisher.active(&start, 0.0);
            for polish in [Polisher::critical, Polisher::projected] {
                if let Some(point) = polish(&self.polisher, &start, &violated)? {
                    self.offer(&point);
                }
            }
        }
        Ok(())
    }

    fn offer(&mut self, point: &Feasible) {
        if self.lowest.as_ref().is_none_or(|lowest| point.value < lowest.value) {
            self.lowest = Some(point.clone());
        }
    }
}

/// Whether polishing took rough point `k` a fair part of the way to another, or as far away. The rough points then only
/// stand in for more minimizers, whose further pivots the noise hides.
fn has_strayed(polished: &[RBig], rough: &[Vec<f64>], k: usize) -> bool {
    let from_start =
        |other: &[f64]| other.iter().zip(&rough[k]).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let others = rough.iter().enumerate().filter(|&(j, _)| j != k);
    let nearest = others.map(|(_, other)| from_start(other)).fold(f64::INFINITY, f64::min);
    let polished: Vec<f64> = polished.iter().map(|x| f64::from_rational(x, DOUBLE_BITS)).collect();
    from_start(&polished) > (STRAY * nearest).max(POINT_ERROR)
}

fn distance(a: &[RBig], b: &[RBig]) -> f64 {
    a.iter().zip(b).map(|(a, b)| f64::from_rational(&(a - b), DOUBLE_BITS).abs()).fold(0.0, f64::max)
}
