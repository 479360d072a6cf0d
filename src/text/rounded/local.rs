//! Equations that follow from others only near some solutions, as those of an overconstrained linkage do.
//!
//! Least squares finds a point that meets all equations to the digits of the data. The independent rows of the
//! Jacobian there choose a basis of the equations. The point is moved along the solutions of that basis, and refined
//! far beyond those digits. An equation is surplus if it then still holds to those digits, but does not hold exactly.

use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng};

use super::row_space::RowSpace;
use super::{Dependence, Ranked};
use crate::numeric::dense::dot;
use crate::numeric::{Damping, LeastSquares};
use crate::poly::{Monomial, Poly, Problem};
use crate::run::{Control, DOUBLE_BITS, Generator, Result, cost};

/// A start reaches a linkage's motion about every third time.
const STARTS: usize = 12;

/// The boxes that starts are drawn from in turn. Those from afar pass by the local minima near the origin.
const BOXES: [(f64, f64); 4] = [(-30.0, 30.0), (-2.0, 2.0), (-30.0, 30.0), (0.0, 5.0)];

/// Enough to come in from afar.
const MAX_STEPS: usize = 40;

/// A step changes no coordinate by more than this many times its scale.
const LONGEST_STEP: f64 = 3.0;

/// Just enough for a step to exist where the rows, each of length 1, are dependent.
const DAMPING: Damping = Damping { relative: 0.0, absolute: 1e-11 };

/// A coordinate near zero is measured against this share of the largest, or of 1 if that is less.
const LEAST_SCALE: f64 = 0.1;

/// The relative length of the move that tells a curve of solutions from a tangency.
const MOVE: f64 = 0.3;

/// Newton's steps that return to the solutions after that move.
const RETURN_STEPS: usize = 8;

/// Rounding leaves an error in the digits of the data. An equation that holds to twice as many and these more is exact.
const SPARE_DIGITS: usize = 20;

/// Longer data count as this long, so that every residual stays within the range of doubles.
const MAX_DIGITS: usize = 100;

/// Leaves in `best` the dependence of highest dimension that was found, even if the work runs out.
pub(super) fn search(
    ranked: &Ranked,
    problem: &Problem,
    best: &mut Option<Dependence>,
    control: &Control,
) -> Result<()> {
    let (unknowns, symbols) = (problem.variables().names().len(), problem.symbols().names().len());
    control.spend(cost::scan(symbols * (symbols + ranked.equations.len())))?;
    control.reserve(32.0 * ((symbols + ranked.equations.len()) as f64).powi(2), "a Jacobian")?;
    let roots: Vec<f64> =
        problem.constant_values(DOUBLE_BITS, control)?.iter().map(|x| x.to_f64().value()).collect();
    let doubles = ranked.equations.iter().map(|f| f.approximate(DOUBLE_BITS)).collect();
    // The starts are fixed, so that a problem is reconciled alike under every seed.
    let mut search = NearSolutions { ranked, doubles, generator: Generator::seed_from_u64(0), control };
    for start in 0..STARTS {
        let (low, high) = BOXES[start % BOXES.len()];
        let random = (0..unknowns).map(|_| search.generator.random_range(low..high));
        let mut x: Vec<f64> = random.chain(roots.iter().copied()).collect();
        if search.descend(&mut x)? {
            let rank = best.as_ref().map_or(ranked.equations.len(), |known| known.basis.len());
            *best = search.dependence(x, rank)?.or(best.take());
        }
    }
    Ok(())
}

struct NearSolutions<'a> {
    ranked: &'a Ranked<'a>,
    doubles: Vec<Poly<f64>>,
    generator: Generator,
    control: &'a Control,
}

/// The equations at a point, with each unknown in units of its scale and each equation in units of its size.
struct ScaledJacobian {
    scales: Vec<f64>,
    sizes: Vec<f64>,
    values: Vec<f64>,
    rows: Vec<Vec<f64>>,
}

impl ScaledJacobian {
    fn moved(&self, x: &[f64], step: &[f64], share: f64) -> Vec<f64> {
        x.iter().zip(step).zip(&self.scales).map(|((x, d), scale)| x + share * d * scale).collect()
    }
}

fn term((m, c): &(Monomial, f64), x: &[f64]) -> f64 {
    m.powers().fold(*c, |product, (j, e)| product * x[j].powi(e as i32))
}

/// The sum of the terms' absolute values.
fn size(f: &Poly<f64>, x: &[f64]) -> f64 {
    f.terms().iter().map(|t| term(t, x).abs()).sum()
}

impl NearSolutions<'_> {
    fn jacobian(&self, x: &[f64]) -> Result<ScaledJacobian> {
        let least = LEAST_SCALE * x.iter().fold(0.0, |largest, x| x.abs().max(largest)).min(1.0);
        let scales: Vec<f64> = x.iter().map(|x| x.abs() + least).collect();
        let sizes: Vec<f64> = self.doubles.iter().map(|f| size(f, &scales)).collect();
        let mut rows = vec![vec![0.0; x.len()]; sizes.len()];
        for ((f, size), row) in self.doubles.iter().zip(&sizes).zip(&mut rows) {
            self.control.spend(cost::terms(f.len()) + cost::scan(x.len()))?;
            for (m, c) in f.terms() {
                for (i, exponent) in m.powers() {
                    let slope = m
                        .powers()
                        .fold(*c, |product, (j, e)| product * x[j].powi(e as i32 - i32::from(j == i)));
                    row[i] += slope * f64::from(exponent) * scales[i] / size;
                }
            }
        }
        let value = |(f, size): (&Poly<f64>, &f64)| f.terms().iter().map(|t| term(t, x)).sum::<f64>() / size;
        Ok(ScaledJacobian {
            values: self.doubles.iter().zip(&sizes).map(value).collect(),
            scales,
            sizes,
            rows,
        })
    }

    /// Moves x by Gauss–Newton steps, and says whether it then meets all equations to the digits of the data. The
    /// steps need not lower the misfit, since those that must end in local minima far more often.
    fn descend(&self, x: &mut Vec<f64>) -> Result<bool> {
        let mut system = LeastSquares::dense(x.len(), DOUBLE_BITS);
        for _ in 0..MAX_STEPS {
            let mut at = self.jacobian(x)?;
            let misfit = dot(&at.values, &at.values).sqrt();
            if !misfit.is_finite() || misfit <= self.ranked.tolerance() {
                return Ok(misfit.is_finite());
            }
            system.clear();
            for (value, row) in at.values.iter().zip(&mut at.rows) {
                let length = dot(row, row).sqrt() + self.ranked.tolerance();
                row.iter_mut().for_each(|entry| *entry /= length);
                system.push(value / length, row);
            }
            let Some(step) = system.step(DAMPING, self.control)? else { break };
            let longest = step.iter().fold(LONGEST_STEP, |longest, d| d.abs().max(longest));
            *x = at.moved(x, &step, LONGEST_STEP / longest);
        }
        Ok(false)
    }

    /// The Jacobian at x, and the span of its rows in `basis`.
    fn restricted(&self, x: &[f64], basis: &[usize]) -> Result<(ScaledJacobian, RowSpace)> {
        let mut at = self.jacobian(x)?;
        let mut rows = std::mem::take(&mut at.rows);
        rows.iter_mut().enumerate().filter(|(k, _)| !basis.contains(k)).for_each(|(_, row)| row.fill(0.0));
        Ok((at, RowSpace::new(rows, 0, self.ranked.tolerance(), self.control)?))
    }

    /// The dependence at an approximate solution, if its basis has fewer equations than `rank`.
    fn dependence(&mut self, mut x: Vec<f64>, rank: usize) -> Result<Option<Dependence>> {
        let (at, tolerance) = (self.jacobian(&x)?, self.ranked.tolerance());
        let space = RowSpace::new(at.rows.clone(), self.ranked.exact, tolerance.sqrt(), self.control)?;
        let basis: Vec<usize> = space.basis.iter().map(|(k, _)| *k).collect();
        if basis.len() >= rank || basis.is_empty() {
            return Ok(None);
        }
        if basis.len() < x.len() {
            let mut tangent: Vec<f64> = x.iter().map(|_| self.generator.random_range(-1.0..1.0)).collect();
            let normal = space.step(&at.rows.iter().map(|row| dot(row, &tangent)).collect::<Vec<_>>());
            tangent.iter_mut().zip(normal).for_each(|(entry, normal)| *entry += normal);
            x = at.moved(&x, &tangent, MOVE / dot(&tangent, &tangent).sqrt());
        }
        for _ in 0..RETURN_STEPS {
            let (at, space) = self.restricted(&x, &basis)?;
            x = at.moved(&x, &space.step(&at.values), 1.0);
        }
        let (at, space) = self.restricted(&x, &basis)?;
        if !at.values.iter().all(|value| value.abs() <= tolerance) || self.is_at_infinity(&at) {
            return Ok(None);
        }
        let Some(surplus) = self.inexact(&x, &at, &space)? else { return Ok(None) };
        // The scales overstate the terms of a coordinate near zero, so the terms themselves decide.
        let holds = |&k: &usize| (at.values[k] * at.sizes[k]).abs() <= tolerance * size(&self.doubles[k], &x);
        let all_hold = surplus.iter().all(holds);
        let dimension = Some(x.len() - basis.len());
        Ok((all_hold && !surplus.is_empty()).then(|| self.ranked.dependence(&surplus, &basis, dimension)))
    }

    /// Far away, even x + y = 1 and x + y = 2 agree to many digits. There an equation's last term is lost in its size.
    fn is_at_infinity(&self, at: &ScaledJacobian) -> bool {
        let tolerance = self.ranked.tolerance();
        self.doubles.iter().zip(&at.sizes).any(|(f, size)| {
            let noise = tolerance * f.coefficients().fold(0.0, |largest, c| c.abs().max(largest));
            let last = f.terms().iter().rfind(|(_, c)| c.abs() > noise);
            last.is_none_or(|last| term(last, &at.scales).abs() <= tolerance * size)
        })
    }

    /// The equations that fail at the solution of the basis near x, which is refined with exact residuals. `None` if
    /// the refinement does not converge.
    fn inexact(&self, x: &[f64], at: &ScaledJacobian, space: &RowSpace) -> Result<Option<Vec<usize>>> {
        let digits = 2 * self.ranked.digits.min(MAX_DIGITS) + SPARE_DIGITS;
        let (zero, mut point) = (0.1f64.powi(digits as i32), vec![RBig::ZERO; x.len()]);
        let (mut step, mut error) = (x.to_vec(), f64::INFINITY);
        loop {
            point.iter_mut().zip(&step).for_each(|(x, &d)| *x += RBig::try_from(d).unwrap_or_default());
            let mut values = Vec::new();
            for (f, size) in self.ranked.equations.iter().zip(&at.sizes) {
                self.control.spend(cost::fractions(f.len(), f.degree() * 4 * digits))?;
                values.push(f.evaluate(&point).to_f64().value() / size);
            }
            let before =
                std::mem::replace(&mut error, space.basis.iter().map(|(k, _)| values[*k].abs()).sum());
            if error <= zero * f64::EPSILON {
                return Ok(Some((0..values.len()).filter(|&k| values[k].abs() > zero).collect()));
            }
            if !error.is_finite() || error > 0.01 * before {
                return Ok(None);
            }
            step = at.moved(&vec![0.0; x.len()], &space.step(&values), 1.0);
        }
    }
}
