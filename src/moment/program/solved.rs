//! One solve of a generalized moment problem in some charts, and what may be claimed from it.

use dashu_ratio::RBig;

use super::assembly::Assembly;
use super::statement::{MomentForm, MomentProgram};
use crate::moment::bound::{self, LowerBound, TARGET, TOLERANCE, is_infeasible, lower_bound, rounded_down};
use crate::moment::optimize::Termination;
use crate::moment::sizes::magnitude;
use crate::numeric::{DoubleDouble, Real, power_of_two};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, DOUBLE_BITS, Result};
use crate::sdp::{self, Accuracy, Independent, Program, SdpSolution, SdpStatus};

/// The error of a second solve. A degenerate program has only half these digits in its moments.
const FINE_TOLERANCE: f64 = 1e-20;

/// A value agrees with a bound or with another value if it is this near, relatively.
pub(super) const AGREEMENT: f64 = 1e-6;

/// A program whose iteration in double-double takes less work than this is always solved finely.
const FINE_WORK: usize = 3_000_000;

/// The solver gives up once a ray puts every solution this far away. What is claimed is proved apart from that.
const HORIZON: f64 = 1e24;

/// The weight, in bits, of the trace that breaks a tie: under the tolerance, and far above the fine one.
const TIE_BITS: isize = -30;

pub(super) struct SolvedProgram {
    pub status: Termination,
    pub value: f64,
    /// A lower bound that is proved, or −∞.
    pub bound: f64,
    /// Whether the value took no floating point.
    pub proved: bool,
    /// The size to which the error of the value is relative.
    pub scale: f64,
    pub error: f64,
    /// The moments of each measure; none if the program is infeasible or unbounded.
    pub moments: Vec<Vec<(Monomial, DoubleDouble)>>,
}

impl SolvedProgram {
    fn without_moments(status: Termination, value: f64) -> Self {
        Self {
            status,
            value,
            bound: value,
            proved: false,
            scale: 1.0,
            error: f64::INFINITY,
            moments: Vec::new(),
        }
    }

    /// `free` has the measures of which the least is wanted, since nothing bounds their mass.
    pub fn new(
        statement: &MomentProgram,
        objective: &MomentForm,
        free: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let infeasible = Self::without_moments(Termination::Infeasible, f64::INFINITY);
        let Some(assembly) = Assembly::new(statement, control)? else {
            return Ok(Self { proved: true, ..infeasible });
        };
        let mut program = assembly.constraints(statement, control)?;
        let mut costs = assembly.linear(objective, control)?;
        let unit = magnitude(costs[1..].iter());
        costs.iter_mut().for_each(|c| *c /= &unit);
        (program.offset, program.objective) = (costs[0].clone(), costs[1..].to_vec());

        let size = f64::from_rational(&unit, DOUBLE_BITS);
        let accuracy = |tolerance: f64| Accuracy {
            tolerance,
            target: tolerance.min(TARGET),
            unit: size.recip().min(1.0),
            horizon: HORIZON,
            climb_below: [f64::INFINITY; 2],
        };
        let small = program.iteration_work(DoubleDouble::precision(0)) <= FINE_WORK;
        let strict = accuracy(if small { TOLERANCE * TOLERANCE.sqrt() } else { TOLERANCE });
        let is_constant = program.objective.iter().all(RBig::is_zero);
        let bound = match is_constant {
            true => LowerBound::Proved(program.offset.clone()),
            false => lower_bound(&program, strict, control)?,
        };
        if matches!(bound, LowerBound::Absent) && has_interior(&program, control)? {
            return Ok(Self::without_moments(Termination::Unbounded, f64::NEG_INFINITY));
        }

        let coarse = ProgramPoint::new(&program, accuracy(TOLERANCE), control)?;
        let mut fine = None;
        if coarse.verdict == SdpStatus::Optimal && (small || matches!(bound, LowerBound::Unknown)) {
            let mut tied = program.clone();
            for &k in free {
                let mut trace = MomentForm { constant: RBig::ZERO, parts: vec![Poly::zero(); k] };
                trace
                    .parts
                    .push(assembly.trace(k, statement.measures[k].degree).scale(&power_of_two(TIE_BITS)));
                tied.objective
                    .iter_mut()
                    .zip(&assembly.linear(&trace, control)?[1..])
                    .for_each(|(b, c)| *b += c);
            }
            fine = Some(ProgramPoint::new(&tied, accuracy(FINE_TOLERANCE), control)?);
        }
        let doubted = fine.as_ref().is_some_and(|fine| fine.verdict == SdpStatus::Infeasible);
        if (doubted || coarse.verdict != SdpStatus::Optimal)
            && is_infeasible(&program, accuracy(FINE_TOLERANCE), control)?
        {
            return Ok(infeasible);
        }

        let finer = fine.as_ref().filter(|fine| fine.error < coarse.error);
        let best = finer.unwrap_or(&coarse);
        let value = best.value(&costs);
        let scale = size.recip().min(1.0) + value.abs();
        let claim = match &bound {
            _ if doubted || coarse.verdict != SdpStatus::Optimal => None,
            LowerBound::Proved(bound) => Some(f64::from_rational(bound, DOUBLE_BITS)),
            // Without a proof, two precisions must agree.
            LowerBound::Unknown if best.error <= TOLERANCE * TOLERANCE => Some(coarse.value(&costs)),
            LowerBound::Unknown | LowerBound::Absent => None,
        };
        let (status, value) = match claim {
            Some(claim) if (claim - value).abs() <= AGREEMENT * scale => {
                (Termination::Optimal, claim.min(value))
            }
            _ => (Termination::Inaccurate, value),
        };
        let bound = match bound {
            LowerBound::Proved(bound) if status == Termination::Optimal => rounded_down(&(bound * unit)),
            _ => f64::NEG_INFINITY,
        };
        Ok(Self {
            status,
            value: value * size,
            bound,
            proved: is_constant && status == Termination::Optimal,
            scale: scale * size,
            error: best.error,
            moments: assembly.moments(&best.y),
        })
    }
}

fn has_interior(program: &Program<RBig>, control: &Control) -> Result<bool> {
    let mut feasibility = program.clone();
    feasibility.objective.fill(RBig::ZERO);
    let Some(independent) = Independent::new(&feasibility, control)? else { return Ok(false) };
    Ok(bound::interior(&bound::with_unit_block(independent.program), control)?.is_some())
}

/// A solve of a program whose matrices may be dependent.
struct ProgramPoint {
    verdict: SdpStatus,
    error: f64,
    /// 1, then the unknowns. Those that the blocks do not see are zero.
    y: Vec<DoubleDouble>,
}

impl ProgramPoint {
    fn new(program: &Program<RBig>, accuracy: Accuracy, control: &Control) -> Result<Self> {
        let mut y = vec![DoubleDouble::zero(); 1 + program.objective.len()];
        y[0] = DoubleDouble::one();
        let Some(independent) = Independent::new(program, control)? else {
            return Ok(Self { verdict: SdpStatus::DualInfeasible, error: f64::INFINITY, y });
        };
        if program.pencil.sides.is_empty() {
            return Ok(Self { verdict: SdpStatus::Optimal, error: 0.0, y });
        }
        let SdpSolution { verdict, error, y: found, .. } =
            sdp::solve(&independent.program, accuracy, control)?;
        independent.unknowns.iter().zip(found).for_each(|(&i, value)| y[1 + i] = value);
        Ok(Self { verdict, error, y })
    }

    fn value(&self, costs: &[RBig]) -> f64 {
        let terms = costs
            .iter()
            .zip(&self.y)
            .map(|(c, y)| DoubleDouble::from_rational(c, DoubleDouble::precision(0)) * y);
        terms.fold(DoubleDouble::zero(), |sum, term| sum + &term).to_f64()
    }
}
