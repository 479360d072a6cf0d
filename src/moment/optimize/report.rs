//! From the best attempt to a solution in the user's variables.

use std::collections::BTreeMap;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::attempt::{Attempt, Ending};
use super::formulation::Layout;
use super::polish::Feasible;
use super::solution::{Solution, Termination};
use super::stage::Stage;
use crate::moment::series::{Atom, Series};
use crate::moment::sparsity::Sparsity;
use crate::numeric::{DoubleDouble, Real};
use crate::poly::Monomial;
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Error, Result};

type Table = BTreeMap<Monomial, DoubleDouble>;

/// A coordinate this small in the chart may be what Newton's method leaves of a zero.
const RESIDUE: f64 = 1e-24;

/// The solution in the first `variables` variables.
pub(super) fn solution(best: &Attempt, variables: usize, control: &Control) -> Result<Solution> {
    let round = |x: &RBig| f64::from_rational(x, DOUBLE_BITS);
    let Some(target) = best.target.as_ref().filter(|_| best.is_settled()) else {
        let series = match series(best, &[], variables, control) {
            Err(Error::TooLarge(_) | Error::OverBudget) => None,
            other => other?,
        };
        return Ok(Solution { series, ..Solution::without_series(Termination::Inaccurate, best.value) });
    };
    let cleared = |point| with_zeros(&best.stage, point, &target.rounding, control);
    let points = &best.minimizers.points.iter().map(cleared).collect::<Result<Vec<_>>>()?;
    let atom = |minimizer: &Feasible| {
        let point = best.stage.change.push(&minimizer.point);
        Atom::new(1.0 / points.len() as f64, point[..variables].iter().map(round).collect())
    };
    let mut measure: Vec<Atom> = points.iter().map(atom).collect();
    measure.sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(std::cmp::Ordering::Equal));
    let mut values: Vec<RBig> = points.iter().map(|minimizer| minimizer.value.clone()).collect();
    for atom in &measure {
        values.extend(exact_value(&best.stage, &atom.point, control)?);
    }
    let value = round(values.iter().min().unwrap_or(&target.bound));
    Ok(Solution {
        status: Termination::Optimal,
        value,
        series: series(best, points, variables, control)?,
        measure,
    })
}

/// A minimizer with zeros for its tiny coordinates, if that is no worse: rounding to doubles would keep them. Its value
/// may rise by `rounding` only where it comes nearer to the set.
fn with_zeros(stage: &Stage, minimizer: &Feasible, rounding: &RBig, control: &Control) -> Result<Feasible> {
    let (Stage { given, chart, .. }, mut cleared) = (stage, minimizer.clone());
    for (i, u) in cleared.point.iter_mut().enumerate() {
        let zero = chart.enter(i, &RBig::ZERO);
        if f64::from_rational(&(&*u - &zero), DOUBLE_BITS).abs() <= RESIDUE {
            *u = zero;
        }
    }
    if cleared.point == minimizer.point {
        return Ok(cleared);
    }
    let mut nearer = false;
    let equations = given.equations.iter().map(|h| (h, true));
    for (p, is_equation) in equations.chain(given.inequalities.iter().map(|g| (g, false))) {
        control.spend(cost::fractions(2 * p.len(), p.degree() * DoubleDouble::precision(0)))?;
        let [before, after] = [minimizer, &cleared].map(|at| match p.evaluate(&at.point) {
            value if is_equation => value.abs(),
            value => RBig::ZERO.max(-value),
        });
        if after > before {
            return Ok(minimizer.clone());
        }
        nearer |= after < before;
    }
    let objective = &given.objective;
    control.spend(cost::fractions(objective.len(), objective.degree() * DoubleDouble::precision(0)))?;
    cleared.value = objective.evaluate(&cleared.point);
    let rise = &cleared.value - &minimizer.value;
    Ok(if rise <= RBig::ZERO || (nearer && rise <= *rounding) { cleared } else { minimizer.clone() })
}

/// The objective at a point in doubles, if that is feasible. Rounding often hits a minimizer exactly.
fn exact_value(stage: &Stage, point: &[f64], control: &Control) -> Result<Option<RBig>> {
    let Stage { given, chart, .. } = stage;
    let enter = |(i, x): (usize, &f64)| Some(chart.enter(i, &x.to_rational()?));
    let entered: Option<Vec<RBig>> = point.iter().enumerate().map(enter).collect();
    let Some(point) = entered.filter(|point| point.len() == given.variables) else { return Ok(None) };
    for p in given.constraints().chain([&given.objective]) {
        control.spend(cost::fractions(p.len(), p.degree() * DOUBLE_BITS))?;
    }
    let feasible = given.equations.iter().all(|h| h.evaluate(&point).is_zero())
        && given.inequalities.iter().all(|g| g.evaluate(&point) >= RBig::ZERO);
    Ok(feasible.then(|| given.objective.evaluate(&point)))
}

/// The series of the minimizers, or else the solver's. Where that lacks moments, a point that attains the bound
/// gives an optimal series too.
fn series(
    best: &Attempt,
    points: &[Feasible],
    variables: usize,
    control: &Control,
) -> Result<Option<Series>> {
    let stage = &best.stage;
    let (order, all) = (stage.given.order, stage.given.variables);
    let dense = Sparsity::dense(all, order);
    let sparse = control.options.sparse && stage.rung.layout != Layout::Dense;
    let sparsity = if sparse { &stage.formulation.sparsity } else { &dense };
    let mut monomials = Vec::new();
    for clique in 0..sparsity.cliques.len() {
        monomials.extend(sparsity.monomials(clique, 2 * order, control)?);
    }
    monomials.retain(|m| m.width() <= variables);
    monomials.sort_unstable();
    monomials.dedup();

    let (mut table, mut error) = (solver_moments(best, &monomials), best.error.min(best.noise));
    let witness = best.lowest.as_slice();
    if !points.is_empty() {
        (table, error) = (point_moments(points, &monomials, control)?, 0.0);
    } else if table.len() < monomials.len() && best.ending == Ending::Tight && !sparse {
        (table, error) = (point_moments(witness, &monomials, control)?, 0.0);
    } else if table.is_empty() {
        return Ok(None);
    }
    Series::charted(&stage.chart.affine(variables), table, error, control).map(Some)
}

/// The moments that are known together with those of all their divisors.
fn solver_moments(best: &Attempt, monomials: &[Monomial]) -> Table {
    let mut table = Table::new();
    let Some(moments) = &best.moments else { return table };
    for m in monomials {
        let has_divisors = m.powers().all(|(i, _)| table.contains_key(&m.without(&Monomial::variable(i))));
        if has_divisors && let Some(value) = moments.at(m) {
            table.insert(m.clone(), value);
        }
    }
    table
}

/// The moments of equal weights on some points.
fn point_moments(points: &[Feasible], monomials: &[Monomial], control: &Control) -> Result<Table> {
    let bits = DoubleDouble::precision(0);
    let weight = DoubleDouble::from_rational(&(RBig::ONE / RBig::from(points.len())), bits);
    let mut sums = vec![DoubleDouble::zero(); monomials.len()];
    for Feasible { point, .. } in points {
        control.spend(cost::lookups(monomials.len()))?;
        let point: Vec<DoubleDouble> = point.iter().map(|x| DoubleDouble::from_rational(x, bits)).collect();
        for (sum, m) in sums.iter_mut().zip(monomials) {
            let factors =
                m.powers().flat_map(|(i, exponent)| std::iter::repeat_n(&point[i], exponent as usize));
            *sum += &factors.fold(weight, |product, x| product * x);
        }
    }
    Ok(monomials.iter().cloned().zip(sums).collect())
}
