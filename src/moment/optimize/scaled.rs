//! One relaxation in one chart, scaled for the solver.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::extent::farthest_reach;
use super::formulation::Formulation;
use super::level::Level;
use super::model::Model;
use super::ranges::VariableRange;
use crate::moment::bound::{TARGET, TOLERANCE, interior};
use crate::moment::chart::Chart;
use crate::moment::sizes::{absolute, magnitude, normalised, span, without_constant};
use crate::numeric::{DoubleDouble, Real};
use crate::poly::Affine;
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Result};
use crate::sdp::{Accuracy, Program};

/// The error must be this far below the smallest coefficient of any polynomial, or that term goes unseen.
const TERM_RESOLUTION: f64 = 1e-3;

/// No coefficient tightens the tolerance beyond this, which 256 bits can reach.
const FINEST_TOLERANCE: f64 = 1e-36;

/// A brief solve that gets this near in doubles, or in double-double, needs only more digits.
const NEARLY_SOLVED: [f64; 2] = [1e-5, 1e-14];

/// A brief solve takes no iteration of more work than this in double-double, or in 256 bits.
const BRIEF_WORK: [usize; 2] = [1_000_000_000, 10_000_000];

/// An iteration of less work than this in double-double is taken however far the doubles got.
const SLIGHT_WORK: usize = 1_000_000;

/// Bits of the horizon, and more for each degree: a ray must rule out points 256 times as far as the data reach.
const HORIZON_BITS: (f64, f64) = (48.0, 8.0);

/// So many cliques are held to the tolerance of one.
const SHORT_CHAIN: f64 = 8.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// Give up early, since facial reduction or another chart may be the cheaper cure.
    Brief,
    Full,
}

pub(super) struct ScaledRelaxation {
    pub level: Level,
    pub chart: Chart,
    pub change: Affine,
    /// What is relaxed, in the chart's variables and with every polynomial of size one.
    pub model: Model,
    /// The problem as it was given, in the chart's variables.
    pub given: Model,
    pub ranges: Vec<VariableRange>,
    pub formulation: Formulation,
    /// The model's objective is the user's divided by this.
    pub unit: RBig,
}

impl ScaledRelaxation {
    pub fn new(
        given: &Model,
        reduced: Option<&Model>,
        ranges: &[VariableRange],
        level: Level,
        chart: Chart,
        control: &Control,
    ) -> Result<Self> {
        let change = chart.affine(given.variables);
        let pulled = given.pulled(&change, control)?;
        let mut model = reduced.map_or_else(|| Ok(pulled.clone()), |model| model.pulled(&change, control))?;
        for p in model.equations.iter_mut().chain(&mut model.inequalities) {
            *p = normalised(p);
        }
        let unit = magnitude(without_constant(&model.objective).coefficients());
        model.objective = model.objective.scale(&(RBig::ONE / &unit));
        let ranges =
            ranges.iter().enumerate().map(|(i, range)| range.mapped(|x| chart.enter(i, x))).collect();
        let formulation = Formulation::new(&model, level, control)?;
        control.update(|progress| {
            progress.order = level.order;
            progress.matrix_size = formulation.program.pencil.sides.iter().copied().fold(0, usize::max);
        });
        Ok(Self { level, chart, change, model, given: pulled, ranges, formulation, unit })
    }

    pub fn has_objective(&self) -> bool {
        self.model.objective.degree() > 0
    }

    /// The size to which errors in a value are relative, in the user's units. It is at most 1 plus the value, and
    /// less where the objective varies less within the chart.
    pub fn scale(&self, value: &RBig) -> RBig {
        let varying = value - &self.formulation.program.offset * &self.unit;
        self.unit.clone().min(RBig::ONE) + varying.abs().min(value.clone().abs())
    }

    /// Errors add up along a chain of cliques, so it is allowed this many times those of one.
    pub fn leeway(&self) -> f64 {
        (self.formulation.sparsity.cliques.len() as f64 / SHORT_CHAIN).max(1.0)
    }

    /// The noise in doubles, and in double-double, below which only digits are lacking.
    pub fn nearly_solved(&self) -> [f64; 2] {
        NEARLY_SOLVED.map(|noise| noise * self.leeway())
    }

    pub fn accuracy(&self, program: &Program<RBig>, effort: Effort) -> Accuracy {
        let varying = without_constant(&self.model.objective);
        let widest = self.model.constraints().chain([&varying]).map(span).fold(0, isize::max);
        let work = [DoubleDouble::precision(0), 256].map(|bits| program.iteration_work(bits));
        let tolerance = (TERM_RESOLUTION * (-widest as f64).exp2()).clamp(FINEST_TOLERANCE, TOLERANCE);
        let mut climb_below = [f64::INFINITY; 2];
        if effort == Effort::Brief {
            climb_below =
                [0, 1].map(|k| if work[k] <= BRIEF_WORK[k] { self.nearly_solved()[k] } else { 0.0 });
            if work[0] <= SLIGHT_WORK {
                climb_below[0] = f64::INFINITY;
            }
        }
        let reach = HORIZON_BITS.1 + farthest_reach(&self.model);
        Accuracy {
            tolerance,
            target: TARGET,
            unit: f64::from_rational(&(RBig::ONE / &self.unit), DOUBLE_BITS).min(1.0),
            horizon: (HORIZON_BITS.0 + (2 * self.level.order) as f64 * reach).exp2(),
            climb_below,
        }
    }

    /// An upper bound on the objective over the set, in the user's units, if the set is in a box.
    pub fn ceiling(&self) -> Option<RBig> {
        let radii: Vec<RBig> = self.ranges.iter().map(VariableRange::radius).collect::<Option<_>>()?;
        Some(absolute(&self.given.objective).evaluate(&radii))
    }

    /// Unknowns at which every block is positive definite, if there are any.
    pub fn interior(&self, control: &Control) -> Result<Option<Vec<DoubleDouble>>> {
        if !self.model.equations.is_empty() {
            return Ok(None);
        }
        interior(&self.formulation.program, control)
    }
}
