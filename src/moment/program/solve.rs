//! Solving a generalized moment problem: the charts that are tried, and the points that are read off.

use dashu_ratio::RBig;

use super::charts;
use super::solved::{AGREEMENT, SolvedProgram};
use super::statement::{MeasureChart, MomentForm, MomentProgram, constant_term};
use crate::moment::chart::REFITS;
use crate::moment::optimize::{Solution, Termination, minimize_checked};
use crate::moment::series::{Atom, Series, atoms};
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Monomial, Poly, Polynomial, System};
use crate::run::{Control, DOUBLE_BITS, Error, Options, Phase, Result};

/// A mass below this, in a chart, may be all solver's error.
const NO_MASS: f64 = 1e-9;

/// The least error that a series is said to have: that of its points, which are doubles.
const LEAST_ERROR: f64 = 1e-14;

/// The result of [`MomentProgram::minimize`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MomentSolution {
    /// How the relaxation ended.
    pub status: Termination,
    /// If optimal, a lower bound as far as `bound` and `warnings` say. It is ∞ if infeasible and −∞ if unbounded.
    pub value: f64,
    /// As [`Solution::proved`].
    pub proved: bool,
    /// As [`Solution::bound`].
    pub bound: f64,
    /// As [`Solution::warnings`].
    pub warnings: Vec<String>,
    /// The moments of each measure, in its own variables. Empty if infeasible or unbounded.
    pub series: Vec<Series>,
    /// For each series, its points, if they are finitely many and meet every constraint at the optimal value.
    pub measures: Vec<Option<Vec<Atom>>>,
}

impl MomentProgram {
    /// Minimises a linear form, by the relaxation in which each nonnegative p·μ has a semidefinite moment matrix.
    ///
    /// Equations on a measure hold with all their consequences. A program with one measure, of mass 1 and with no
    /// other linear constraint, is solved by [`minimize`](crate::moment::minimize). Where neither a constraint nor
    /// the objective has the mass of a measure, a small program gives the optimum of least trace.
    pub fn minimize(&self, objective: &[Polynomial], options: &Options) -> Result<MomentSolution> {
        let (objective, control) = (self.form(objective)?, Control::new(options, &(objective, self)));
        if let Some(solution) = self.minimize_polynomial(&objective, &control)? {
            return Ok(solution);
        }
        control.enter(Phase::Relaxation);
        let is_free = |&k: &usize| {
            self.measures[k].is_positive()
                && !self.forms().chain([&objective]).any(|form| form.has_mass_of(k))
        };
        let free: Vec<usize> = (0..self.measures.len()).filter(is_free).collect();

        let solve = |charts: &[MeasureChart]| {
            SolvedProgram::new(
                &self.entered(charts, &control)?,
                &objective.entered(charts, &control)?,
                &free,
                &control,
            )
        };
        let mut charts = charts::initial(self, &control)?;
        let mut best = solve(&charts)?;
        for _ in 0..REFITS {
            let unsettled = best.status == Termination::Inaccurate;
            let refit = |(chart, series)| charts::refit(chart, &series, unsettled);
            let next: Vec<_> = charts.iter().zip(self.series_of(&best)).map(refit).collect::<Result<_>>()?;
            if best.moments.is_empty() || next == charts {
                break;
            }
            let later = solve(&next)?;
            if !unsettled && later.status != Termination::Optimal {
                break;
            }
            (best, charts) = (later, next);
        }
        self.solution(best, &objective, &charts, &control)
    }

    /// The solution, if the program is the relaxation of a polynomial optimisation problem.
    fn minimize_polynomial(
        &self,
        objective: &MomentForm,
        control: &Control,
    ) -> Result<Option<MomentSolution>> {
        let ([measure], [mass], []) = (&self.measures[..], &self.equations[..], &self.inequalities[..])
        else {
            return Ok(None);
        };
        let unit_mass = !mass.constant.is_zero() && mass.parts == [Poly::constant(-&mass.constant)];
        if !unit_mass || !measure.is_positive() || measure.degree == 0 || measure.degree % 2 == 1 {
            return Ok(None);
        }
        let inequalities =
            measure.inequalities.iter().filter(|g| g.degree() > 0 || constant_term(g) < RBig::ZERO);
        let system = System {
            variables: measure.variables.len(),
            equations: measure.equations.clone(),
            conditions: inequalities.cloned().map(crate::poly::Condition::nonnegative).collect(),
            ..System::default()
        };
        let f = objective.parts.iter().fold(Poly::constant(objective.constant.clone()), |sum, p| &sum + p);
        let Solution { status, value, proved, bound, warnings, series, measure } =
            minimize_checked(&f, &system, measure.degree / 2, control)?;
        let points = Some(measure).filter(|points| !points.is_empty());
        let (series, measures) = series.map(|series| (series, points)).into_iter().unzip();
        Ok(Some(MomentSolution { status, value, proved, bound, warnings, series, measures }))
    }

    /// The moments in the charts, as doubles.
    fn series_of(&self, solved: &SolvedProgram) -> Vec<Series> {
        let rounded = |moments: &[(Monomial, DoubleDouble)]| {
            Vec::from_iter(moments.iter().map(|(m, x)| (m.clone(), x.to_f64())))
        };
        self.measures
            .iter()
            .zip(&solved.moments)
            .map(|(measure, moments)| Series::new(measure.variables.len(), rounded(moments)))
            .collect()
    }

    /// Leaves the charts. A series is replaced by that of its points wherever the solution stays optimal.
    fn solution(
        &self,
        mut solved: SolvedProgram,
        objective: &MomentForm,
        charts: &[MeasureChart],
        control: &Control,
    ) -> Result<MomentSolution> {
        let (entered, mut local) = (self.entered(charts, control)?, self.series_of(&solved));
        let objective = objective.entered(charts, control)?;
        let SolvedProgram { status, value, proved, bound, .. } = solved;
        let unproved = status == Termination::Optimal && bound == f64::NEG_INFINITY;
        let warnings = Vec::from_iter(
            unproved.then(|| "the bound is not proved: it rests on two precisions that agree".into()),
        );
        let mut solution = MomentSolution {
            status,
            value,
            proved,
            bound,
            warnings,
            series: Vec::new(),
            measures: Vec::new(),
        };
        for (k, chart) in charts.iter().enumerate().take(local.len()) {
            let mut points = if solved.status == Termination::Optimal {
                entered.points(k, &local[k], control)?
            } else {
                None
            };
            if let Some(found) = &points {
                let mut trial = local.clone();
                trial[k] = Series::from_atoms(local[k].variables(), found, self.measures[k].degree)?;
                if entered.is_met(&trial)?
                    && (evaluate(&objective, &trial)?.0 - solved.value).abs()
                        <= 2.0 * AGREEMENT * solved.scale
                {
                    for (m, value) in &mut solved.moments[k] {
                        *value = DoubleDouble::from_f64(trial[k].at(m)?, DOUBLE_BITS);
                    }
                    local = trial;
                } else {
                    points = None;
                }
            }
            let mass = DoubleDouble::from_rational(&chart.mass, DoubleDouble::precision(0));
            let moments = solved.moments[k].iter().map(|(m, value)| (m.clone(), mass * value));
            solution.series.push(Series::charted(
                &chart.change,
                moments,
                solved.error.max(LEAST_ERROR),
                control,
            )?);
            let leave =
                |atom: &Atom| Atom::new(atom.weight * mass.to_f64(), chart.change.push_rounded(&atom.point));
            solution.measures.push(points.map(|points| points.iter().map(leave).collect()));
        }
        Ok(solution)
    }

    /// Points within the support of a measure, that its moments of low degree show.
    fn points(&self, number: usize, series: &Series, control: &Control) -> Result<Option<Vec<Atom>>> {
        if series.moments().iter().all(|(_, moment)| moment.abs() <= NO_MASS) {
            return Ok(Some(Vec::new()));
        }
        let points = match atoms(series, control) {
            Err(Error::Inconclusive(_) | Error::Invalid(_)) => return Ok(None),
            other => other?,
        };
        let measure = &self.measures[number];
        for Atom { point, .. } in &points {
            let mass = [Series::from_atoms(point.len(), &[Atom::new(1.0, point.clone())], measure.degree)?];
            let on_point = |polynomials: &[Poly]| {
                Vec::from_iter(
                    polynomials.iter().map(|p| MomentForm { constant: RBig::ZERO, parts: vec![p.clone()] }),
                )
            };
            if !are_met(&on_point(&measure.equations), &on_point(&measure.inequalities), &mass)? {
                return Ok(None);
            }
        }
        Ok(Some(points))
    }

    fn is_met(&self, series: &[Series]) -> Result<bool> {
        are_met(&self.equations, &self.inequalities, series)
    }
}

/// Whether forms are zero, and others nonnegative, as nearly as a solver makes them.
fn are_met(equations: &[MomentForm], inequalities: &[MomentForm], series: &[Series]) -> Result<bool> {
    for (k, form) in equations.iter().chain(inequalities).enumerate() {
        let (value, size) = evaluate(form, series)?;
        let violation = if k < equations.len() { value.abs() } else { -value };
        if violation > AGREEMENT * size {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The value of a form on series in their charts, and the size of its terms.
fn evaluate(form: &MomentForm, series: &[Series]) -> Result<(f64, f64)> {
    let mut value = f64::from_rational(&form.constant, DOUBLE_BITS);
    let mut size = value.abs();
    for (p, series) in form.parts.iter().zip(series) {
        for (m, c) in p.approximate::<f64>(DOUBLE_BITS).terms() {
            value += c * series.at(m)?;
            size += c.abs() * series.at(m)?.abs().max(1.0);
        }
    }
    Ok((value, size))
}
