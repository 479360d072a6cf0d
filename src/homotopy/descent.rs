//! Newton's method with damped steps, which finds a real solution from afar. The caller proves it.
//!
//! Levenberg, 1944, and Marquardt, 1963, with the damping of Yamashita and Fukushima, 2001.

use super::{Circuit, Jets, Precision};
use crate::numeric::dense::{axpy, dot};
use crate::numeric::{Corrector, Damping, LeastSquares, Newton};
use crate::poly::Poly;
use crate::run::{Control, DOUBLE_BITS, Result};

/// Enough to come in from afar. Convergence to a singular point is linear and does not finish in these.
const MAX_STEPS: usize = 28;

/// The distance to the variety, relative to the point, that counts as arrival. Rounding hides a double
/// root only from a distance of about 1e-8, so this is not met near one.
const ARRIVAL: f64 = 1e-11;

/// Bounds on the damping: positive, as the equations are dependent; small, so that long steps are taken.
const DAMPING: (f64, f64) = (1e-11, 0.05);

/// A broken inequality is aimed past its boundary, by this multiple of the distance.
const OVERSHOOT: f64 = 1.4;

/// Seeks a point where some polynomials vanish and some others are positive.
pub(crate) struct FeasibilityDescent {
    /// The equations, then the inequalities.
    circuit: Circuit<f64>,
    equations: usize,
    jets: Jets<f64>,
    system: LeastSquares<f64>,
    step: Vec<f64>,
}

impl FeasibilityDescent {
    /// Only the first `moving` of the variables move.
    pub fn new(
        equations: &[Poly],
        inequalities: &[Poly],
        variables: usize,
        moving: usize,
        control: &Control,
    ) -> Result<Self> {
        let circuit =
            Circuit::new(&[equations, inequalities].concat(), variables, Precision::DOUBLE, control)?;
        let system = LeastSquares::dense(moving, DOUBLE_BITS);
        Ok(Self {
            circuit,
            equations: equations.len(),
            jets: Jets::default(),
            system,
            step: vec![0.0; moving],
        })
    }

    /// Moves x, and says whether it arrived at a solution.
    pub fn run(&mut self, x: &mut [f64], control: &Control) -> Result<bool> {
        let newton = Newton { max_steps: MAX_STEPS, enough: ARRIVAL, contraction: f64::INFINITY };
        Ok(newton.run(self, x, control)? <= ARRIVAL)
    }

    /// Each equation and each broken inequality becomes its distance to first order, with its unit normal. Says
    /// whether every inequality holds strictly.
    fn linearise(&mut self, x: &[f64]) -> bool {
        self.circuit.evaluate(x, &mut self.jets);
        self.system.clear();
        let (mut normal, mut feasible) = (vec![0.0; self.step.len()], true);
        for (k, jet) in self.jets.rows().enumerate() {
            let inequality = k >= self.equations;
            if inequality && jet[0] > 0.0 {
                continue;
            }
            feasible &= !inequality;
            let gradient = &jet[1..=self.step.len()];
            let norm = dot(gradient, gradient).sqrt();
            normal.iter_mut().zip(gradient).for_each(|(entry, slope)| *entry = slope * norm.recip());
            self.system.push(jet[0] / norm * if inequality { OVERSHOOT } else { 1.0 }, &normal);
        }
        feasible
    }
}

impl Corrector<f64> for FeasibilityDescent {
    /// The length is the distance to the solutions, and is infinite while an inequality is broken.
    fn correction(&mut self, x: &[f64], control: &Control) -> Result<f64> {
        control.spend(4 * self.circuit.work())?;
        let size = x[..self.step.len()].iter().fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
        let (feasible, distance) = (self.linearise(x), self.system.misfit().sqrt() / size);
        let damping = Damping { relative: 0.0, absolute: (distance * distance).clamp(DAMPING.0, DAMPING.1) };
        let Some(step) = self.system.step(damping, control)?.filter(|_| distance.is_finite()) else {
            return Ok(f64::NAN);
        };
        self.step = step;
        Ok(if feasible { distance } else { f64::INFINITY })
    }

    fn apply(&self, x: &mut [f64]) {
        axpy(&mut x[..self.step.len()], &1.0, &self.step);
    }
}
