//! How many real solutions there are, for which parameters: the boundary, its open cells, and one fibre for each.

use std::ops::ControlFlow;
use std::time::Duration;

use dashu_ratio::RBig;
use rand::RngExt;

use super::boundary::{FibreShape, generic_fibre};
use super::family::ParametricSystem;
use super::intervals::{ParameterInterval, intervals};
use crate::numeric::exact::height;
use crate::numeric::{Rational, power_of_two};
use crate::poly::{Poly, Polynomial, Problem, Variables};
use crate::prime::generic_near;
use crate::radical::{Cause, Status};
use crate::run::{Control, Error, Options, Phase, Result};
use crate::sign::OpenCells;

/// The time that a stopped run takes to count at random points.
const GRACE: Duration = Duration::from_millis(300);

/// Random points that are counted: before the boundary is sought, if any one count is wanted; and after a limit.
const PROBES: usize = 64;

/// Random values that are drawn for each probe, before it is given up for the domain being small.
const DRAWS: usize = 400;

/// The numbers of real solutions of a problem, over the space of its parameters.
///
/// A count is the number of distinct real solutions that meet all conditions. The conditions on the parameters alone
/// give the *domain*.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classification {
    /// Whether every region was found.
    pub status: Status,
    /// What stopped an undecided run, and what to try.
    pub reason: Option<String>,
    /// The kind of that reason.
    pub cause: Option<Cause>,
    /// The unknowns.
    pub variables: Variables,
    /// The parameters, in the order given.
    pub parameters: Variables,
    /// Irreducible polynomials in the parameters. The count is constant on each connected part of the domain without
    /// their zeros. `None` if a limit came first, or if `dimension` is positive.
    pub boundary: Option<Vec<Polynomial>>,
    /// At least one point of each such part. An undecided result has some points, each with its exact count.
    pub regions: Vec<Region>,
    /// With one parameter, intervals that cover the domain, in order.
    pub intervals: Option<Vec<ParameterInterval>>,
    /// If positive, there are infinitely many solutions over some open set of parameters, and this is their largest
    /// dimension there. Nothing is counted then.
    pub dimension: usize,
    /// The [warnings](Problem::warnings) of the problem.
    pub warnings: Vec<String>,
    /// The one count that [`only`](Self::only) has left.
    pub(super) selected: Option<usize>,
    pub(super) digits: usize,
    pub(super) family: ParametricSystem,
    pub(super) cells: Option<OpenCells>,
}

/// A point of the domain that is off the boundary, and its count.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// The values of the parameters.
    pub sample: Vec<Rational>,
    /// The number of solutions there.
    pub count: usize,
}

/// Finds how many real solutions a problem has, for which values of some of its variables.
///
/// A run that meets a limit or is cancelled is no error: it gives [`Status::Undecided`], with the counts seen so far.
///
/// # Errors
///
/// Fails if the parameters are not some, but not all, of the variables.
pub fn classify(problem: &Problem, parameters: &[&str], options: &Options) -> Result<Classification> {
    let mut result = Classification::new(problem, parameters, options)?;
    let control = Control::new(options, problem);
    // One count comes first, since it may take longer than the time of grace.
    let outcome = result
        .family
        .split(&control)
        .and_then(|()| probes(&result.family, 1, None, &control, &mut result.regions))
        .and_then(|()| result.explore(None, &control));
    if let Err(error) = outcome {
        let reason = format!(
            "{error}, in the {}; allow more time or memory, or fix some parameters",
            control.progress().phase
        );
        (result.status, result.reason, result.cause) =
            (Status::Undecided, Some(reason), Some(Cause::of(error)?));
        let grace = Control::new(&options.clone().unattended().time_limit(GRACE), problem);
        probes(&result.family, PROBES, None, &grace, &mut result.regions)
            .or_else(|error| Cause::of(error).map(drop))?;
        let boundary = result.boundary.as_deref().unwrap_or_default();
        let first_and_last = |k: usize| k == 0 || k + PROBES >= result.regions.len();
        let is_off =
            |region: &Region| boundary.iter().all(|p| !p.0.evaluate(&exact(&region.sample)).is_zero());
        let kept =
            result.regions.iter().enumerate().filter(|(k, region)| !first_and_last(*k) || is_off(region));
        result.regions = kept.map(|(_, region)| region.clone()).collect();
    }
    Ok(result)
}

/// Seeks values of the parameters with this many solutions, and stops at the first. `None` if no open set has them.
///
/// # Errors
///
/// Fails as [`classify`] does, at a limit, and if the solutions are infinitely many over an open set before any is found.
pub fn find_count(
    problem: &Problem,
    parameters: &[&str],
    count: usize,
    options: &Options,
) -> Result<Option<Vec<Rational>>> {
    let mut result = Classification::new(problem, parameters, options)?;
    let control = Control::new(options, problem);
    result.family.split(&control)?;
    probes(&result.family, PROBES, Some(count), &control, &mut result.regions)?;
    if result.witness(count).is_none() {
        result.explore(Some(count), &control)?;
    }
    if result.dimension > 0 {
        return Err(Error::inconclusive(
            "there are infinitely many solutions over an open set of parameters",
        ));
    }
    Ok(result.witness(count).map(<[_]>::to_vec))
}

/// The exact number of solutions at any values of the parameters; `None` for infinitely many.
///
/// # Errors
///
/// Fails as [`classify`] does, at a limit, and if there is not one value for each parameter.
pub fn count_at(
    problem: &Problem,
    parameters: &[&str],
    point: &[Rational],
    options: &Options,
) -> Result<Option<usize>> {
    Classification::new(problem, parameters, options)?.count_at(point, options)
}

impl Classification {
    fn new(problem: &Problem, parameters: &[&str], options: &Options) -> Result<Self> {
        if !(1..=Options::MAX_DIGITS).contains(&options.digits) {
            return Err(Error::invalid(format!(
                "the number of digits must be from 1 to {}",
                Options::MAX_DIGITS
            )));
        }
        let family = ParametricSystem::new(problem, parameters)?;
        Ok(Self {
            status: Status::Complete,
            reason: None,
            cause: None,
            variables: family.names.clone(),
            parameters: family.parameters.clone(),
            boundary: None,
            regions: Vec::new(),
            intervals: None,
            dimension: 0,
            warnings: problem.warnings().to_vec(),
            selected: None,
            digits: options.digits,
            family,
            cells: None,
        })
    }

    /// Counts in each region, or until one has the count that is sought. At the end they replace the earlier probes.
    fn explore(&mut self, sought: Option<usize>, control: &Control) -> Result<()> {
        let boundary = match generic_fibre(&self.family, control)? {
            FibreShape::Finite(boundary) => boundary,
            FibreShape::Infinite(dimension) => {
                (self.dimension, self.regions) = (dimension, Vec::new());
                return Ok(());
            }
        };
        self.boundary =
            Some(boundary.factors.iter().chain(&boundary.thin).cloned().map(Polynomial).collect());
        control.enter(Phase::Cells);
        let cells = OpenCells::new(&boundary.factors, &boundary.thin, &self.family.domain, control)?;
        let (probed, mut gaps, mut seen) = (self.regions.len(), Vec::new(), 0usize);
        let flow = cells.visit(control, |cell| {
            seen += 1;
            if cell.joins_earlier {
                return Ok(ControlFlow::Continue(()));
            }
            let count = self.family.count(&cell.sample, control)?;
            let count = count.ok_or_else(|| Error::bug("infinitely many solutions off the boundary"))?;
            control.enter(Phase::Cells);
            control
                .reserve(128.0 * (self.regions.len() * cell.sample.len()) as f64, "the list of regions")?;
            self.regions.push(Region { sample: cell.sample.iter().cloned().map(Rational).collect(), count });
            gaps.push((cell.index[0], count));
            Ok(if sought == Some(count) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        self.regions.drain(..probed);
        control.explain(|| format!("open cells: {seen}, of which {} were counted", self.regions.len()));
        if cells.order.len() == 1 && flow.is_continue() && sought.is_none() {
            self.intervals = Some(intervals(&self.family, &boundary, &cells, &gaps, control)?);
        }
        self.cells = Some(cells);
        Ok(())
    }

    /// The counts of the regions, in increasing order.
    pub fn counts(&self) -> Vec<usize> {
        std::collections::BTreeSet::from_iter(self.regions.iter().map(|region| region.count))
            .into_iter()
            .collect()
    }

    /// The shortest sample with this count.
    pub fn witness(&self, count: usize) -> Option<&[Rational]> {
        let samples =
            self.regions.iter().filter(|region| region.count == count).map(|region| &region.sample[..]);
        samples.min_by_key(|sample| sample.iter().map(|x| height(&x.0)).sum::<usize>())
    }

    /// The result with only the regions and intervals that have this count.
    #[must_use]
    pub fn only(mut self, count: usize) -> Self {
        self.regions.retain(|region| region.count == count);
        self.intervals.iter_mut().for_each(|all| all.retain(|interval| interval.count == Some(count)));
        Self { selected: Some(count), ..self }
    }

    /// The exact number of solutions at any point, on the boundary too; `None` for infinitely many. Outside the domain
    /// there are none.
    ///
    /// # Errors
    ///
    /// Fails at a limit, and if there is not one value for each parameter.
    pub fn count_at(&self, point: &[Rational], options: &Options) -> Result<Option<usize>> {
        let size = self.family.domain.variables;
        if point.len() != size {
            return Err(Error::invalid(format!(
                "the point has {} values, and the parameters are {size}",
                point.len()
            )));
        }
        let point = exact(point);
        let values: Vec<Poly> = point.iter().cloned().map(Poly::constant).collect();
        let (mut family, control) = (self.family.clone(), Control::new(options, &(&self.family, &values)));
        family.split(&control)?;
        family.count(&point, &control)
    }
}

fn exact(point: &[Rational]) -> Vec<RBig> {
    point.iter().map(|x| x.0.clone()).collect()
}

/// Counts at random points of the domain, which have sizes of many orders, until one has the count that is sought.
fn probes(
    family: &ParametricSystem,
    wanted: usize,
    sought: Option<usize>,
    control: &Control,
    regions: &mut Vec<Region>,
) -> Result<()> {
    let (mut generator, conditions) = (control.generator(), family.domain.conditions());
    for probe in 0..wanted {
        let (mut point, orders) = (vec![RBig::ZERO; family.domain.variables], 1 + probe as i32 % 9);
        let mut redrawn: Vec<usize> = (0..point.len()).collect();
        for _ in 0..DRAWS {
            for &i in &redrawn {
                let size = power_of_two(generator.random_range(-orders..=orders) as isize);
                let centre = &size * RBig::from(if generator.random() { 1 } else { -1 });
                point[i] = generic_near(&centre, &size, &mut generator);
            }
            control.check()?;
            let broken =
                conditions.iter().filter(|c| !c.holds_at(&point) || c.polynomial.evaluate(&point).is_zero());
            redrawn = Poly::support(&broken.map(|c| c.polynomial.clone()).collect::<Vec<_>>());
            if redrawn.is_empty() {
                break;
            }
        }
        if let Some(count) =
            family.domain.holds_at(&point).then(|| family.count(&point, control)).transpose()?.flatten()
        {
            regions.push(Region { sample: point.into_iter().map(Rational).collect(), count });
            if sought == Some(count) {
                break;
            }
        }
    }
    Ok(())
}
