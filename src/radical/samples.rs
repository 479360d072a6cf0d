//! Real points spread over the components of an answer.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::solve::solve;
use super::{Component, RealRadical, Status, real_radical};
use crate::formula;
use crate::ideal::Basis;
use crate::numeric::Real;
use crate::numeric::dense::Matrix;
use crate::poly::{Condition, Poly, Polynomial, Problem, System};
use crate::prime::{PrimeIdeal, singular_equations};
use crate::run::{Control, DOUBLE_BITS, Error, Options, Over, Phase, Result, cost};
use crate::variety::{Stratum, sample};

/// The digits of a double.
const DIGITS: usize = 17;

/// The most digits that are worked with. Their error is still a double.
const MAX_DIGITS: usize = 300;

/// The work allowed for the thin parts of one component. Those found by then are kept.
const THIN_WORK: u64 = 400_000_000;

/// At a point rounded to some digits, a polynomial that vanishes may keep this many units of the last one.
const ROUNDING_UNITS: f64 = 100.0;

/// Far above the rounding of a point, so that a degenerate part is never taken for a plain boundary.
const NEGLIGIBLE: f64 = 1e-8;

const BRIEF: &str = "samples need the equations of each component, and this result is brief";

/// So many samples of a component tell on which other its image lies. One alone may be where two cross.
const PROBES: usize = 5;

/// Up to `count` real solutions on each component of a result, evenly spread, in the order of the components.
///
/// Every connected piece is covered, and thin parts too, such as the handle of Whitney's umbrella, as far as a
/// budget of work finds them. An unbounded component is sampled in a ball around the features of all of them.
/// An isolated point gives only itself. The points meet the inequalities, and are right to about twelve digits.
/// For that, irrational components are computed again with more digits. Where the problem has hidden variables, the
/// points are the images of points that are spread over the solutions in those too.
///
/// ```
/// use realradical::{Options, Problem, real_radical, samples};
/// let (problem, options) = (Problem::parse("x^2 + y^2 = 1\ny >= 0")?, Options::default());
/// let points = samples(&problem, &real_radical(&problem, &options)?, 100, &options)?;
/// assert_eq!(points[0].len(), 100);
/// assert!(points[0].iter().all(|p| p[1] >= 0.0 && (p[0].hypot(p[1]) - 1.0).abs() < 1e-10));
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn samples(
    problem: &Problem,
    result: &RealRadical,
    count: usize,
    options: &Options,
) -> Result<Vec<Vec<Vec<f64>>>> {
    if &result.variables != problem.variables() {
        return Err(Error::invalid("the result has other variables than the problem"));
    }
    if result.over != Over::Reals {
        return Err(Error::invalid("samples need the components over the reals"));
    }
    let digits = working_digits(problem.system().polynomials().chain(problem.formula.polynomials()));
    let options =
        options.clone().digits(digits).over(Over::Reals).certificate(false).exact(false).brief(false);
    let control = Control::new(&options, problem);
    let finer = finer(problem, result, &options)?;
    if !problem.is_conjunction() {
        return of_cases(problem, finer.as_ref().unwrap_or(result), count, &control);
    }
    let (result, system) = (finer.as_ref().unwrap_or(result), with_constants(problem, digits, &control)?);
    let strata = |component| strata(component, result.digits, &system, &control);
    let components = result.components.iter().map(strata).collect::<Result<Vec<_>>>()?;
    control.enter(Phase::Tracking);
    sample(&components, count, &control)
}

/// Samples each case of a formula, and gives the points of each of its components to the one that holds their images.
fn of_cases(
    problem: &Problem,
    result: &RealRadical,
    count: usize,
    control: &Control,
) -> Result<Vec<Vec<Vec<f64>>>> {
    let variables = problem.variables().names().len();
    if !result.components.iter().all(Component::has_equations) {
        return Err(Error::invalid(BRIEF));
    }
    let mut clouds = vec![Vec::new(); result.components.len()];
    for system in formula::systems(problem, control)? {
        let answer = solve(&system, control)?;
        let strata = |component| strata(component, answer.digits, &system, control);
        let components = answer.components.iter().map(strata).collect::<Result<Vec<_>>>()?;
        control.enter(Phase::Tracking);
        for mut cloud in sample(&components, count, control)? {
            cloud.iter_mut().for_each(|point| point.truncate(variables));
            let probes = || cloud.iter().step_by(cloud.len().div_ceil(PROBES).max(1));
            let total = |c: &Component| probes().map(|point| misfit(c, point, control)).sum::<Result<f64>>();
            let misfits = result.components.iter().map(total).collect::<Result<Vec<_>>>()?;
            if let Some(k) = (0..misfits.len()).min_by(|&i, &j| misfits[i].total_cmp(&misfits[j])) {
                clouds[k].append(&mut cloud);
            }
        }
    }
    let spread = |(component, cloud): (&Component, Vec<Vec<f64>>)| match component.dimension {
        0 => Ok(Vec::from_iter((count > 0).then(|| component.point.iter().map(|x| x.to_f64()).collect()))),
        _ => farthest(cloud, count, control),
    };
    result.components.iter().zip(clouds).map(spread).collect()
}

/// About the distance from a point to a component: the longest of Newton's steps to its equations.
fn misfit(component: &Component, point: &[f64], control: &Control) -> Result<f64> {
    let exact: Vec<RBig> = point.iter().map(|x| x.to_rational().unwrap_or_default()).collect();
    let (mut longest, size) = (0f64, |p: &Poly| p.evaluate(&exact).to_f64().value().abs());
    for g in &component.equations {
        let g = g.checked(point.len())?;
        control.spend(cost::fractions(g.len() * (point.len() + 1), DOUBLE_BITS * g.degree()))?;
        let slope = (0..point.len()).map(|i| size(&g.derivative(i))).fold(f64::MIN_POSITIVE, f64::max);
        longest = longest.max(size(g) / slope);
    }
    Ok(longest)
}

/// Up to `count` of the points, each the farthest from those before it.
fn farthest(cloud: Vec<Vec<f64>>, count: usize, control: &Control) -> Result<Vec<Vec<f64>>> {
    if cloud.len() <= count {
        return Ok(cloud);
    }
    let (mut chosen, mut gaps) = (Vec::new(), vec![f64::INFINITY; cloud.len()]);
    while let Some(next) = (0..cloud.len()).max_by(|&i, &j| gaps[i].total_cmp(&gaps[j]))
        && chosen.len() < count
        && gaps[next] > 0.0
    {
        control.spend(cost::scan(cloud.len() * (cloud[next].len() + 1)))?;
        for (gap, point) in gaps.iter_mut().zip(&cloud) {
            *gap = gap.min(point.iter().zip(&cloud[next]).map(|(x, y)| (x - y).powi(2)).sum());
        }
        chosen.push(cloud[next].clone());
    }
    Ok(chosen)
}

/// A small component far from the origin cancels about as many digits as the coefficients have. There is room for
/// that twice, at less than a third of a digit for each bit.
fn working_digits<'a>(polynomials: impl Iterator<Item = &'a Poly>) -> usize {
    let height = polynomials.map(|p| p.primitive().to_rational().height()).max().unwrap_or(0);
    (DIGITS + 2 * height / 3).min(MAX_DIGITS)
}

/// The same components with the digits of the options, if the result needs them.
fn finer(problem: &Problem, result: &RealRadical, options: &Options) -> Result<Option<RealRadical>> {
    let needed = |c: &Component| if c.dimension == 0 { DIGITS } else { options.digits };
    let coarse = result.components.iter().any(|c| !c.exact && result.digits < needed(c));
    let coarse = coarse || !result.components.iter().all(Component::has_equations);
    if !coarse || result.status != Status::Complete || !result.proved {
        return Ok(None);
    }
    let again = real_radical(problem, &options.clone().basis(false))?;
    let shapes = |result: &RealRadical| {
        Vec::from_iter(result.components.iter().map(|c| (c.dimension, c.degree, c.exact)))
    };
    Ok((shapes(&again) == shapes(result)).then_some(again))
}

/// The constraints, with a close fraction in place of each irrational constant.
fn with_constants(problem: &Problem, digits: usize, control: &Control) -> Result<System> {
    let (pinned, variables) = (problem.system(), problem.variables().names().len());
    if pinned.constants == 0 {
        return Ok(pinned);
    }
    let values = problem.constant_values(4 * digits, control)?.into_iter().map(Poly::constant);
    let images: Vec<Poly> = (0..variables).map(Poly::variable).chain(values).collect();
    let is_varying =
        |c: &&Condition| Poly::support(std::slice::from_ref(&c.polynomial)).iter().any(|&i| i < variables);
    let put_in =
        |c: &Condition| Ok(Condition { polynomial: c.polynomial.compose(&images, control)?, signs: c.signs });
    Ok(System::new(
        variables,
        Vec::new(),
        pinned.conditions.iter().filter(is_varying).map(put_in).collect::<Result<_>>()?,
    ))
}

/// A component, then the smaller varieties in it that can hold a thin part.
fn strata(component: &Component, digits: usize, system: &System, control: &Control) -> Result<Vec<Stratum>> {
    let mut strata = vec![stratum(component, digits, system, control)?];
    control.within(THIN_WORK, || stratify(&mut strata, system, control))?;
    for mut part in strata.split_off(1) {
        part.edge = is_plain_boundary(&part, &strata[0]);
        // The edges of what can be drawn show where it is narrower than the spacing of the samples.
        let drawn = (2..=3).contains(&component.dimension) && part.dimension + 1 == component.dimension;
        if !part.edge || drawn {
            strata.push(part);
        }
    }
    Ok(strata)
}

/// Appends the components of each stratum's singular locus and boundaries, of theirs, and so on.
fn stratify(strata: &mut Vec<Stratum>, system: &System, control: &Control) -> Result<()> {
    let mut next = 0;
    while let Some(Stratum { system: own, dimension, error, .. }) = strata.get(next) {
        next += 1;
        if *dimension == 0 || *error > 0.0 {
            continue;
        }
        let (own, dimension) = (own.clone(), *dimension);
        let prime =
            PrimeIdeal::absolute(Basis::from_unchecked(own.equations.clone()), own.variables, control)?;
        let boundaries = own.inequalities().into_iter().map(|g| vec![g]);
        for more in [singular_equations(&prime, control)?].into_iter().chain(boundaries) {
            let equations = [own.equations.clone(), more].concat();
            let answer = solve(&System { equations, written: Vec::new(), ..system.clone() }, control)?;
            for component in answer.components.iter().filter(|component| component.dimension < dimension) {
                let part = stratum(component, answer.digits, system, control)?;
                if strata.iter().all(|known| known.system.equations != part.system.equations) {
                    strata.push(part);
                }
            }
        }
    }
    Ok(())
}

/// Whether the constraints that vanish on a part of a component have independent gradients there. Then the
/// part is only the edge of a thick one.
fn is_plain_boundary(part: &Stratum, whole: &Stratum) -> bool {
    let System { variables, equations, conditions, .. } = &whole.system;
    let active = Vec::from_iter(
        conditions.iter().filter(|c| !part.system.conditions.contains(c)).map(|c| &c.polynomial),
    );
    let rank = variables - whole.dimension + active.len();
    let normal = |p: &Poly| {
        let entry = |p: Poly| match relative_value(&p, &part.point) > NEGLIGIBLE {
            true => f64::from_rational(&p.evaluate(&part.point), DOUBLE_BITS),
            false => 0.0,
        };
        let gradient: Vec<f64> = (0..*variables).map(|i| entry(p.derivative(i))).collect();
        let size = gradient.iter().fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
        gradient.iter().map(|x| x / size).collect::<Vec<f64>>()
    };
    let normals: Vec<Vec<f64>> = equations.iter().chain(active.iter().copied()).map(normal).collect();
    let values = || Matrix::from_fn(*variables, normals.len(), |i, j| normals[j][i]).singular_values();
    !active.is_empty() && values().is_some_and(|values| values.get(rank - 1).is_some_and(|&σ| σ > NEGLIGIBLE))
}

fn stratum(component: &Component, digits: usize, system: &System, control: &Control) -> Result<Stratum> {
    let (variables, dimension) = (system.variables, component.dimension);
    let checked = |p: &Polynomial| p.checked(variables).cloned();
    let equations = component.equations.iter().map(checked).collect::<Result<Vec<_>>>()?;
    let point: Vec<RBig> = component.point.iter().map(|x| x.0.clone()).collect();
    if !component.has_equations() {
        return Err(Error::invalid(BRIEF));
    }
    if point.len() != variables || dimension > variables || equations.iter().any(|p| p.degree() == 0) {
        return Err(Error::invalid("a component does not fit the problem's variables"));
    }
    let error = if component.exact { 0.0 } else { 0.1f64.powi(digits.min(MAX_DIGITS) as i32 - 1) };
    let ideal = Basis::from_unchecked(equations.clone());
    let mut conditions = Vec::new();
    for condition @ Condition { polynomial: g, .. } in &system.conditions {
        let vanishes = match component.exact {
            _ if condition.excludes_zero() => false,
            true => ideal.contains(std::slice::from_ref(g), control)?,
            false => relative_value(g, &point) <= ROUNDING_UNITS * error,
        };
        if !vanishes {
            conditions.push(condition.clone());
        }
    }
    let system = System::new(variables, equations, conditions);
    Ok(Stratum { system, dimension, point, error, edge: false })
}

/// The size of a value beside that of its terms.
fn relative_value(p: &Poly, point: &[RBig]) -> f64 {
    let terms = p.terms().iter().map(|term| Poly::sum([term.clone()]).evaluate(point).abs());
    let bulk = terms.fold(RBig::ZERO, |sum, term| sum + term);
    if bulk.is_zero() { 0.0 } else { f64::from_rational(&(p.evaluate(point).abs() / bulk), DOUBLE_BITS) }
}
