//! Proposes real points in doubles, by descents from random starts. The caller proves them.

use rand::RngExt;

use super::conjunction::Conjunction;
use super::orthant::Orthant;
use crate::homotopy::FeasibilityDescent;
use crate::poly::{Condition, Poly, Signs};
use crate::run::{Control, Generator, Result};

/// Starts range over at most this many powers of two, up and down.
const MAX_REACH: f64 = 60.0;

/// Of this many attempts, one is made in the coordinates that suit the constraints less.
const PERIOD: usize = 4;

pub(super) struct Proposals<'a> {
    plain: FeasibilityDescent,
    logarithmic: Orthant,
    variables: usize,
    generator: Generator,
    control: &'a Control,
}

impl<'a> Proposals<'a> {
    /// The polynomials may have one more variable, θ, which stays fixed.
    pub fn new(
        equations: &[Poly],
        inequalities: &[Poly],
        variables: usize,
        control: &'a Control,
    ) -> Result<Self> {
        let zero = equations.iter().map(|f| Condition::new(f, Signs::ZERO));
        let positive = inequalities.iter().map(|g| Condition::new(g, Signs::POSITIVE));
        Ok(Self {
            plain: FeasibilityDescent::new(equations, inequalities, variables + 1, variables, control)?,
            logarithmic: Orthant::new(
                &Conjunction::new(variables + 1, zero.chain(positive)),
                variables,
                control,
            )?,
            variables,
            generator: control.generator(),
            control,
        })
    }

    /// One descent. Later attempts start from a wider range of scales.
    pub fn run(&mut self, attempt: usize, theta: f64) -> Result<Option<Vec<f64>>> {
        if self.logarithmic.is_apt() != (attempt % PERIOD == 2) {
            return self.logarithmic.run(attempt, &[theta], &mut self.generator, self.control);
        }
        let reach = (attempt as f64).min(MAX_REACH) * self.generator.random::<f64>();
        let scale = self.generator.random_range(-reach..=reach).exp2();
        let mut point: Vec<f64> =
            (0..self.variables).map(|_| scale * self.generator.random_range(-2.0..2.0)).collect();
        point.push(theta);
        Ok(self.plain.run(&mut point, self.control)?.then_some(point))
    }
}
