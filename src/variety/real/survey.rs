//! Samples of real components: where each one is, which window shows it, and points spread over that window.

use dashu_base::{EstimatedLog2, Sign};
use dashu_ratio::RBig;

use super::critical::critical_points;
use super::spread::{Node, Window, spread};
use super::{Locus, distance, moved};
use crate::numeric::{Real, gaussian, rationals};
use crate::poly::{Affine, Poly, System};
use crate::run::{Control, DOUBLE_BITS, Error, Generator, Result};

/// The work allowed for the critical points of a locus, and again for those of all its boundaries.
const CRITICAL_WORK: u64 = 400_000_000;

/// A critical point may be singular or on a boundary. Smooth points inside are sought at these distances from it.
const NUDGES: [f64; 9] = [0.0, 1e-9, 1e-6, 1e-6, 1e-4, 1e-3, 1e-2, 1e-2, 0.1];

/// The least radius of a window, in coordinates where the equations have features of size 1.
const LEAST_RADIUS: f64 = 2.5;

/// In the same coordinates, a seed beyond this may be no feature.
const FAR: f64 = 10.0;

/// A component that stays well inside this multiple of its window is taken as bounded, and is not clipped.
const HORIZON: f64 = 32.0;

/// Enough points for an unbounded component to reach its horizon.
const PROBES: usize = 100;

/// The error that the points may have, and the factor by which they may pass that of rounded equations.
const TOLERATED: (f64, f64) = (1e-12, 1e4);

/// An irreducible real variety, with one of its smooth points.
pub(crate) struct Stratum {
    /// A reduced Gröbner basis, and the inequalities that do not vanish on all of the variety.
    pub system: System,
    pub dimension: usize,
    pub point: Vec<RBig>,
    /// The relative error of the basis's coefficients.
    pub error: f64,
    /// Whether it only bounds the first stratum of its component.
    pub edge: bool,
}

/// Up to `count` real points of each component. A component is a stratum, then any thinner ones that lie in it.
pub(crate) fn sample(
    components: &[Vec<Stratum>],
    count: usize,
    control: &Control,
) -> Result<Vec<Vec<Vec<f64>>>> {
    let surveys = components.iter().map(|strata| Survey::new(strata, control)).collect::<Result<Vec<_>>>()?;
    let landmarks: Vec<_> = surveys.iter().flat_map(Survey::landmarks).collect();
    let points = |(strata, survey): (&Vec<Stratum>, &Survey)| match strata[0].dimension {
        0 => Ok(std::iter::repeat_n(rounded(&strata[0].point), count.min(1)).collect()),
        _ => {
            let mut points = Vec::new();
            for (stratum, x) in survey.sample(&landmarks, count, control)? {
                if meets_conditions(&strata[stratum].system, &x)? {
                    points.push(x);
                }
            }
            Ok(points)
        }
    };
    components.iter().zip(&surveys).map(points).collect()
}

/// Smooth points of a locus: one on each connected piece, as far as a budget of work allows.
pub(crate) fn seeds(locus: &Locus, control: &Control) -> Result<Vec<Vec<f64>>> {
    let (system, mut generator) = (&locus.system, control.generator());
    let inequalities = system.inequalities();
    let share = CRITICAL_WORK / inequalities.len().max(1) as u64;
    let boundaries = inequalities.iter().map(|g| (Some(g), share));
    let mut seeds = Vec::new();
    for (boundary, budget) in [(None, CRITICAL_WORK)].into_iter().chain(boundaries) {
        let critical =
            control.within(budget, || critical_points(system, locus.dimension, boundary, control))?;
        for x in critical.unwrap_or_default() {
            seeds.extend(smooth_point_near(locus, &x, &mut generator, control)?);
        }
    }
    Ok(seeds)
}

/// [`seeds`] that show the true size of a locus. A path that ends on a singular line can end anywhere on it, and would
/// blow up the window. So where seeds lie far out, they are drawn three times, and the middle reach is taken.
fn typical_seeds(locus: &Locus, control: &Control) -> Result<Vec<Vec<f64>>> {
    let reach = |seeds: &Vec<Vec<f64>>| seeds.iter().flatten().fold(0.0, |reach: f64, x| reach.max(x.abs()));
    let first = seeds(locus, control)?;
    if reach(&first) <= FAR {
        return Ok(first);
    }
    let mut draws = [first, seeds(locus, control)?, seeds(locus, control)?];
    draws.sort_by(|a, b| reach(a).total_cmp(&reach(b)));
    Ok(std::mem::take(&mut draws[1]))
}

fn smooth_point_near(
    locus: &Locus,
    x: &[f64],
    generator: &mut Generator,
    control: &Control,
) -> Result<Option<Vec<f64>>> {
    for nudge in NUDGES {
        let direction: Vec<f64> = x.iter().map(|x| gaussian(generator) * x.abs().max(1.0)).collect();
        for nudge in [nudge, -nudge] {
            if let Some(point) = locus.project(moved(x, nudge, &direction), control)? {
                return Ok(Some(point));
            }
        }
    }
    Ok(None)
}

/// Whether a point meets the sign conditions as it stands. Rounding it to doubles may have moved it out.
fn meets_conditions(system: &System, x: &[f64]) -> Result<bool> {
    let exact = rationals(x);
    let sign = |value: RBig| -> Option<Sign> { (!value.is_zero()).then(|| value.sign()) };
    system.admits(|p| Ok(sign(p.evaluate(&exact)).into()))
}

/// The relative error of a stratum's equations in other coordinates, where their terms may cancel.
fn error_after(balance: &Affine, stratum: &Stratum, control: &Control) -> Result<f64> {
    let size = |p: Poly| p.coefficients().map(|c| f64::from(c.log2_est())).fold(f64::NEG_INFINITY, f64::max);
    let mut error = stratum.error;
    for p in stratum.system.equations.iter().filter(|_| stratum.error > 0.0) {
        let cancelled = size(balance.pull_bound(p, control)?) - size(balance.pull(p, control)?);
        error = error.max(stratum.error * cancelled.exp2());
    }
    if error > TOLERATED.0.max(TOLERATED.1 * stratum.error) {
        return Err(Error::inconclusive("the result has too few digits to place points on a component"));
    }
    Ok(error)
}

fn rounded(point: &[RBig]) -> Vec<f64> {
    point.iter().map(|x| f64::from_rational(x, DOUBLE_BITS)).collect()
}

/// A component in its own coordinates.
struct Survey {
    balance: Affine,
    loci: Vec<Locus>,
    /// The points that the window must hold.
    features: Vec<Node>,
    /// The strata's own points, which may lie anywhere.
    given: Vec<Node>,
}

impl Survey {
    fn new(strata: &[Stratum], control: &Control) -> Result<Self> {
        let Stratum { system: top, error, .. } = &strata[0];
        let balance = Affine::balancing(
            &[&top.equations[..], &top.inequalities()].concat(),
            top.variables,
            *error,
            control,
        )?;
        let (mut loci, mut features, mut given) = (Vec::new(), Vec::new(), Vec::new());
        for (i, stratum) in strata.iter().enumerate() {
            let mut locus = Locus::new(
                balance.pull_system(&stratum.system, control)?,
                stratum.dimension,
                if i == 0 { error_after(&balance, stratum, control)? } else { stratum.error },
                control,
            )?;
            locus.thin = i > 0 && !stratum.edge;
            let point = rounded(&balance.inverse().push(&stratum.point));
            let point = locus.project(point.clone(), control)?.unwrap_or(point);
            let mut found = if stratum.dimension == 0 { Vec::new() } else { typical_seeds(&locus, control)? };
            if found.is_empty() {
                found.push(point.clone());
            }
            features.extend(found.into_iter().map(|x| (i, x)));
            given.push((i, point));
            loci.push(locus);
        }
        Ok(Self { balance, loci, features, given })
    }

    fn landmarks(&self) -> impl Iterator<Item = Vec<f64>> {
        self.features.iter().map(|(_, u)| self.balance.push_rounded(u))
    }

    fn sample(&self, landmarks: &[Vec<f64>], count: usize, control: &Control) -> Result<Vec<Node>> {
        let seeds = [&self.given[..], &self.features].concat();
        let own = enclose(self.features.iter().map(|(_, u)| u.clone()).collect());
        let horizon = Window { radius: HORIZON * own.radius, ..own };
        let probes = spread(&self.loci, &seeds, &horizon, PROBES, control)?;
        let window = if probes.iter().all(|(_, u)| distance(u, &horizon.centre) < horizon.radius / 2.0) {
            horizon
        } else {
            // An unbounded component runs past all the others, so that one picture shows them together.
            let back = self.balance.inverse();
            enclose(
                landmarks
                    .iter()
                    .map(|x| back.push_rounded(x))
                    .chain(self.features.iter().map(|(_, u)| u.clone()))
                    .collect(),
            )
        };
        let mut generator = control.generator();
        let inside = |(locus, u): Node| {
            // Rounding could put a point of an edge on either side of it.
            let edge = locus > 0 && !self.loci[locus].thin;
            let moved =
                edge.then(|| smooth_point_near(&self.loci[0], &u, &mut generator, control)).transpose()?;
            let (on, u) = moved.flatten().map_or((locus, u), |inner| (0, inner));
            // A projection is accurate beside the largest coordinate. A second one serves the smaller ones too.
            let closer = self.loci[on].project(u.clone(), control)?;
            Ok((locus, self.balance.push_rounded(&closer.unwrap_or(u))))
        };
        spread(&self.loci, &seeds, &window, count, control)?.into_iter().map(inside).collect()
    }
}

/// A ball about the middle of some points, twice as wide as they are.
fn enclose(points: Vec<Vec<f64>>) -> Window {
    let middle = |i: usize| {
        let coordinates = || points.iter().map(|x| x[i]);
        coordinates().fold(f64::INFINITY, f64::min).midpoint(coordinates().fold(f64::NEG_INFINITY, f64::max))
    };
    let centre: Vec<f64> = (0..points[0].len()).map(middle).collect();
    let radius = points.iter().map(|x| 2.0 * distance(x, &centre)).fold(LEAST_RADIUS, f64::max);
    Window { centre, radius }
}
