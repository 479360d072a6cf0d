//! From the best solved relaxation to a solution in the user's variables.

use std::collections::BTreeMap;

use dashu_base::{Abs, BitTest};
use dashu_ratio::RBig;

use super::claims::{has_exact_proof, is_allowed};
use super::level::BlockStructure;
use super::polish::Feasible;
use super::scaled::ScaledRelaxation;
use super::solution::{Solution, Termination};
use super::solved::{Ending, SolvedRelaxation};
use crate::moment::bound::rounded_down;
use crate::moment::series::{Atom, Series};
use crate::moment::sparsity::Sparsity;
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Monomial, System};
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Error, Result};

type MomentTable = BTreeMap<Monomial, DoubleDouble>;

/// A coordinate this small in the chart may be what Newton's method leaves of a zero.
const RESIDUE: f64 = 1e-24;

/// A value is tried as an exact one if it is the rounding of a fraction of so few bits. By chance it would have 53.
const SHORT_BITS: usize = 40;

const NOT_PROVED: &str = "the bound is not proved: it was checked out to a distance guessed from the coefficients. \
                          Bound every variable to have it proved";
const EXCLUDED: &str = "`>`, `!=` or a pole excludes them, or comes too near to tell";
const CLOSED_SET: &str = "the bound is for the closed set in which `>` counts as `>=`, and `!=` and poles are dropped. \
                          The problem's own solutions may not come near it";

/// The solution in the system's own variables. If it is to be `checked`, it loses the points that the system's `nonzero`
/// polynomials may exclude, and an exact proof is sought.
pub(super) fn solution(
    best: &SolvedRelaxation,
    system: &System,
    checked: bool,
    control: &Control,
) -> Result<Solution> {
    let (scaled, variables) = (&*best.scaled, system.variables - system.constants);
    if best.ending == Ending::Empty {
        return Ok(Solution::infeasible());
    }
    let Some(target) = best.target.as_ref().filter(|_| best.is_settled()) else {
        let series = match series(best, &[], variables, control) {
            Err(Error::TooLarge(_) | Error::OverBudget) => None,
            other => other?,
        };
        return Ok(Solution { series, ..Solution::without_bound(Termination::Inaccurate, best.value) });
    };
    let round = |x: &RBig| f64::from_rational(x, DOUBLE_BITS);
    let rounded = |minimizer: &Feasible| {
        Vec::from_iter(scaled.change.push(&minimizer.point)[..variables].iter().map(round))
    };
    let nonzero = if checked { &system.nonzero()[..] } else { &[] };
    let (mut points, mut values) = (Vec::new(), Vec::new());
    for minimizer in &best.minimizers.points {
        let minimizer = with_zeros(scaled, minimizer, &target.rounding, control)?;
        values.extend(exact_value(scaled, &rounded(&minimizer), control)?);
        values.push(minimizer.value.clone());
        if nonzero.is_empty() || is_allowed(scaled, &minimizer, nonzero, control)? {
            points.push(minimizer);
        }
    }
    let mut measure =
        Vec::from_iter(points.iter().map(|point| Atom::new(1.0 / points.len() as f64, rounded(point))));
    measure.sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(std::cmp::Ordering::Equal));

    let value = match values.iter().min() {
        None if scaled.has_objective() => rounded_down(&target.bound),
        least => round(least.unwrap_or(&target.bound)),
    };
    let exact = match RBig::simplest_from_f64(value) {
        _ if values.is_empty() || !scaled.has_objective() => Some(target.bound.clone()),
        simplest => simplest.filter(|c| c.numerator().bit_len() + c.denominator().bit_len() <= SHORT_BITS),
    };
    let proved = match &exact {
        Some(exact) => !scaled.has_objective() || (checked && has_exact_proof(scaled, exact, control)?),
        None => false,
    };
    let bound = exact.as_ref().filter(|_| proved).or(target.enclosed.then_some(&target.bound));

    let (left_out, all) = (best.minimizers.points.len() - points.len(), best.minimizers.points.len());
    let warnings = [
        bound.is_none().then(|| NOT_PROVED.into()),
        (left_out > 0)
            .then(|| format!("left out: {left_out} of {all} points that attain the bound. {EXCLUDED}")),
        (points.is_empty() && !nonzero.is_empty()).then(|| CLOSED_SET.into()),
    ];
    let warnings = warnings.into_iter().flatten().collect();
    let (bound, series) =
        (bound.map_or(f64::NEG_INFINITY, rounded_down), series(best, &points, variables, control)?);
    Ok(Solution { status: Termination::Optimal, value, proved, bound, warnings, series, measure })
}

/// A minimizer with zeros for its tiny coordinates, if that is no worse: rounding to doubles would keep them. Its value
/// may rise by `rounding` only where it comes nearer to the set.
fn with_zeros(
    scaled: &ScaledRelaxation,
    minimizer: &Feasible,
    rounding: &RBig,
    control: &Control,
) -> Result<Feasible> {
    let (ScaledRelaxation { given, chart, .. }, mut cleared) = (scaled, minimizer.clone());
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
fn exact_value(scaled: &ScaledRelaxation, point: &[f64], control: &Control) -> Result<Option<RBig>> {
    let ScaledRelaxation { given, chart, .. } = scaled;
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
    best: &SolvedRelaxation,
    points: &[Feasible],
    variables: usize,
    control: &Control,
) -> Result<Option<Series>> {
    let scaled = &best.scaled;
    let (order, all) = (scaled.given.order, scaled.given.variables);
    let dense = Sparsity::dense(all, order);
    let sparse = control.options.sparse && scaled.level.structure != BlockStructure::Dense;
    let sparsity = if sparse { &scaled.formulation.sparsity } else { &dense };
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
    Series::charted(&scaled.chart.affine(variables), table, error, control).map(Some)
}

/// The moments that are known together with those of all their divisors.
fn solver_moments(best: &SolvedRelaxation, monomials: &[Monomial]) -> MomentTable {
    let mut table = MomentTable::new();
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
fn point_moments(points: &[Feasible], monomials: &[Monomial], control: &Control) -> Result<MomentTable> {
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
