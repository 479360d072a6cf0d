//! The smooth real points of a variety that meet some inequalities, and Newton's projection onto them.

use super::dot;
use crate::homotopy::{Circuit, Linearisation, Precision, normalise, unit};
use crate::numeric::{Corrector, DoubleDouble, Newton, Real, gaussian};
use crate::poly::{Poly, System};
use crate::run::{Control, DOUBLE_BITS, Generator, Result, cost};

/// The relative error of a projected point. Where doubles cannot give it, the equations are evaluated in more.
const ACCURACY: f64 = 1e-12;

/// An inequality holds when it does so by more than the error of the point can explain.
const CLEARANCE: f64 = 10.0 * ACCURACY;

/// Newton's method converges quadratically, and so to a smooth point, once its step is this far below the slope.
const KANTOROVICH: f64 = 1e-3;

/// Far from a tiny oval, each iteration only halves the distance to it.
const MAX_ITERATIONS: usize = 60;

/// A real variety of one dimension, cut by inequalities of which none vanishes on all of it.
pub(crate) struct Locus {
    pub dimension: usize,
    /// Whether it is a thin part of a larger locus.
    pub thin: bool,
    /// The equations are a reduced Gröbner basis, so their Jacobian has full rank at smooth points.
    pub system: System,
    /// The linear equations, at the origin.
    flat: Linearisation,
    curved: Circuit<f64>,
    precise: Circuit<DoubleDouble>,
    conditions: Circuit<f64>,
    /// The relative error of the equations' coefficients.
    error: f64,
}

impl Locus {
    pub fn new(system: System, dimension: usize, error: f64, control: &Control) -> Result<Self> {
        let n = system.variables;
        let compile = |list: &[Poly]| Circuit::new(list, n, Precision::DOUBLE, control);
        let (linear, curved): (Vec<_>, Vec<_>) =
            system.equations.iter().cloned().partition(|p| p.degree() == 1);
        control.spend(cost::floats(3 * linear.len().pow(2) * n, DOUBLE_BITS))?;
        let mut flat = Linearisation::default();
        flat.extend(compile(&linear)?.relative_jets(&vec![0.0; n]), n);
        let conditions = compile(&[system.inequalities(), system.nonzero()].concat())?;
        let precise = Circuit::new(&curved, n, Precision::DOUBLE_DOUBLE, control)?;
        Ok(Self {
            dimension,
            thin: false,
            flat,
            curved: compile(&curved)?,
            precise,
            conditions,
            error,
            system,
        })
    }

    /// A smooth point of the locus near x, if Newton's method finds one.
    pub fn project(&self, mut x: Vec<f64>, control: &Control) -> Result<Option<Vec<f64>>> {
        let newton =
            Newton { max_steps: MAX_ITERATIONS, enough: KANTOROVICH * ACCURACY, contraction: f64::INFINITY };
        let mut approach = Approach { locus: self, precise: false, last: Linearisation::default() };
        let converged = newton.run(&mut approach, &mut x, control)? <= newton.enough;
        let Linearisation { slope, misfit, .. } = approach.last;
        let smooth = self.error.min(f64::EPSILON) / slope <= KANTOROVICH * slope;
        let fits = misfit <= ACCURACY + self.error / KANTOROVICH;
        let found = converged && smooth && fits && self.admits(&x);
        Ok(found.then_some(x))
    }

    /// Whether a point clearly meets the inequalities.
    pub fn admits(&self, x: &[f64]) -> bool {
        self.margins(x).all(|margin| margin > CLEARANCE)
    }

    /// Random tangents of length 1 at a point.
    pub fn tangents(
        &self,
        x: &[f64],
        count: usize,
        generator: &mut Generator,
        control: &Control,
    ) -> Result<Vec<Vec<f64>>> {
        let normals = self.linearise(x, false, control)?;
        let tangent = |_| {
            let mut row: Vec<f64> = (0..=x.len()).map(|_| gaussian(generator)).collect();
            normals.reduce(&mut row);
            normalise(&mut row);
            row.split_off(1)
        };
        Ok((0..count).map(tangent).collect())
    }

    /// By how much each inequality holds, relative to the size of its terms.
    fn margins(&self, x: &[f64]) -> impl Iterator<Item = f64> {
        let signed = self.system.conditions.iter().filter(|c| c.is_inequality()).count();
        let rows = self.conditions.relative_jets(x).into_iter().enumerate();
        rows.map(move |(i, jet)| if i < signed { jet[0] } else { jet[0].abs() })
    }

    /// The equations to first order. The slope is relative to the size of their terms, and zero at a singular point.
    fn linearise(&self, x: &[f64], precise: bool, control: &Control) -> Result<Linearisation> {
        let jets = if precise {
            let x: Vec<DoubleDouble> = x.iter().map(|&x| Real::from_f64(x, DOUBLE_BITS)).collect();
            self.precise.relative_jets(&x).iter().map(|jet| jet.iter().map(Real::to_f64).collect()).collect()
        } else {
            self.curved.relative_jets(x)
        };
        let (rank, evaluation) =
            (x.len() - self.dimension, if precise { self.precise.work() } else { self.curved.work() });
        control.spend(
            cost::terms(5) + 2 * evaluation + cost::floats((jets.len() + 2) * x.len() * rank, DOUBLE_BITS),
        )?;
        let mut linearisation = Linearisation { rows: self.flat.rows.clone(), ..Linearisation::default() };
        linearisation.rows.iter_mut().for_each(|row| row[0] += dot(&row[1..], x));
        linearisation.extend(jets, rank);
        let full = linearisation.rows.len() == rank;
        linearisation.slope = if full { (linearisation.slope * unit(x)).min(1.0) } else { 0.0 };
        Ok(linearisation)
    }
}

/// One projection, which evaluates in more precision once rounding would spoil it.
struct Approach<'a> {
    locus: &'a Locus,
    precise: bool,
    last: Linearisation,
}

impl Corrector<f64> for Approach<'_> {
    /// The length is the error that the step leaves, and is infinite until convergence is sure to be quadratic.
    fn correction(&mut self, x: &[f64], control: &Control) -> Result<f64> {
        self.last = self.locus.linearise(x, self.precise, control)?;
        let (step, slope) = (self.last.step_length() / unit(x), self.last.slope);
        if !step.is_finite() || slope == 0.0 {
            return Ok(f64::NAN);
        }
        let rounding = f64::EPSILON / slope;
        if !self.precise && rounding > ACCURACY && step <= rounding.sqrt() {
            self.precise = true;
            return Ok(f64::INFINITY);
        }
        Ok(if step <= KANTOROVICH * slope { step * step / slope } else { f64::INFINITY })
    }

    /// A step is never longer than the point, so a flat spot does not fling it away.
    fn apply(&self, x: &mut [f64]) {
        self.last.step(x, (unit(x) / self.last.step_length()).min(1.0));
    }
}
