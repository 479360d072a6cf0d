//! What can be proved of a semidefinite program: a lower bound, that it has none, or that it is infeasible. Every
//! claim of `minimize` and of a moment program is made here.
//!
//! Small residuals give a bound only once the size of the unknowns is known. A box around the set tells it, and so
//! does a strictly feasible point of the dual. Where the dual has none, its face is reduced exactly until it has.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::face::{DualFace, reduce_dual};
use crate::numeric::exact::height;
use crate::numeric::{DoubleDouble, Real};
use crate::run::{Control, DOUBLE_BITS, Result};
use crate::sdp::{
    self, Accuracy, BlockPencil, Entry, Extent, HomogeneousPath, Independent, PathState, Program,
};

/// The error of an optimal solution, as other solvers have it.
pub(super) const TOLERANCE: f64 = 1e-8;

/// The error sought while doubles last. The two further digits keep the rank of the moments clear.
pub(super) const TARGET: f64 = 1e-10;

/// The work for one exact reduction of the dual's face.
const FACE_WORK: u64 = 200_000_000;

/// The precisions beyond double-double at which a dual interior is sought.
pub(super) const LONG_PRECISIONS: [usize; 2] = [256, 512];

/// The most work for an iteration past doubles, in the search for a dual interior that facial reduction has seen.
pub(super) const INTERIOR_WORK: usize = 20_000_000;

/// The most work for an iteration past doubles, in a search that may well be in vain.
const DOUBTFUL_WORK: usize = 1_000_000;

/// The size of a box that is known to hold the set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BoxSize {
    /// The box costs fewer digits than a search for something better.
    Snug,
    Wide,
    Infinite,
}

/// A program with independent matrices and the same dual as another.
pub(super) struct Confined {
    pub independent: Rc<Independent>,
    /// A proved bound on the trace at every low point, if one was needed and found.
    pub trace: Option<Extent>,
}

impl Confined {
    /// `None` if the dual is proved infeasible.
    pub fn new(program: &Program<RBig>, size: BoxSize, control: &Control) -> Result<Option<Self>> {
        let mut next = program.pruned(control)?;
        while let Some(pruned) = next {
            let Some(independent) = Independent::new(&pruned, control)?.map(Rc::new) else { break };
            if size == BoxSize::Snug || pruned.pencil.sides.is_empty() {
                return Ok(Some(Self { independent, trace: None }));
            }
            let mut trace = Extent::from_dual_interior(&independent, DOUBLE_BITS, control)?;
            if trace.is_none() && size == BoxSize::Infinite {
                let face = control.within(FACE_WORK, || reduce_dual(&pruned, face_bits(&pruned), control))?;
                let (longer, work) = match face {
                    Some(DualFace::Empty) => break,
                    Some(DualFace::Smaller(smaller)) => {
                        next = smaller.pruned(control)?;
                        continue;
                    }
                    Some(DualFace::Whole) => (&LONG_PRECISIONS[..], INTERIOR_WORK),
                    Some(DualFace::Unresolved) | None => (&[][..], DOUBTFUL_WORK),
                };
                for &bits in [DoubleDouble::precision(0)].iter().chain(longer) {
                    if trace.is_none() && independent.program.iteration_work(bits) <= work {
                        trace = Extent::from_dual_interior(&independent, bits, control)?;
                    }
                }
            }
            return Ok(Some(Self { independent, trace }));
        }
        Ok(None)
    }
}

/// The precision at which the dual's face is sought. Costs of h bits can cancel to 2⁻ʰ along a ray, as in
/// (x − y)² − x²/10³¹, so a small program gets several times the bits of its costs.
fn face_bits(program: &Program<RBig>) -> usize {
    let (wide, long) = (DoubleDouble::precision(0), LONG_PRECISIONS[1]);
    let longest = program.objective.iter().map(height).fold(0, usize::max);
    if program.iteration_work(long) <= DOUBTFUL_WORK { (4 * longest).clamp(wide, long) } else { wide }
}

pub(super) enum LowerBound {
    /// No feasible point has a lower value.
    Proved(RBig),
    /// The dual is infeasible.
    Absent,
    Unknown,
}

/// A lower bound on a program whose unknowns have no box.
pub(super) fn lower_bound(
    program: &Program<RBig>,
    accuracy: Accuracy,
    control: &Control,
) -> Result<LowerBound> {
    let Some(Confined { independent, mut trace }) = Confined::new(program, BoxSize::Infinite, control)?
    else {
        return Ok(LowerBound::Absent);
    };
    if independent.program.objective.iter().all(RBig::is_zero) {
        return Ok(LowerBound::Proved(independent.program.offset.clone()));
    }
    // With no box to fall back on, double-double is worth any price.
    let wide = DoubleDouble::precision(0);
    if trace.is_none() && independent.program.iteration_work(wide) > DOUBTFUL_WORK {
        trace = Extent::from_dual_interior(&independent, wide, control)?;
    }
    let Some(trace) = trace else { return Ok(LowerBound::Unknown) };
    let solution = sdp::solve_within(&independent.program, Some(&trace), accuracy, control)?;
    Ok(solution.bound.map_or(LowerBound::Unknown, LowerBound::Proved))
}

/// Whether it is proved that C + A(y) + tI ⪰ 0 needs a positive t.
pub(super) fn is_infeasible(program: &Program<RBig>, accuracy: Accuracy, control: &Control) -> Result<bool> {
    // The block 1 + t keeps the program bounded.
    let mut shifted = with_unit_block(program.clone());
    let diagonal = |(block, &side): (usize, &usize)| (0..side).map(move |row| one_at(block, row));
    shifted.pencil.matrices.push(shifted.pencil.sides.iter().enumerate().flat_map(diagonal).collect());
    shifted.objective.fill(RBig::ZERO);
    shifted.objective.push(RBig::ONE);
    shifted.offset = RBig::ZERO;
    Ok(matches!(lower_bound(&shifted, accuracy, control)?, LowerBound::Proved(t) if t > RBig::ZERO))
}

/// The program with a last block that is the constant 1.
pub(super) fn with_unit_block(mut program: Program<RBig>) -> Program<RBig> {
    program.constant.push(one_at(program.pencil.sides.len(), 0));
    program.pencil.sides.push(1);
    program
}

fn one_at(block: usize, row: usize) -> Entry<RBig> {
    Entry { block, row, column: row, value: RBig::ONE }
}

/// Unknowns at which every block is positive definite, if there are any. A program that has them, and whose dual is
/// infeasible, is unbounded. Some diagonal entry must be a positive constant, as the mass of a moment matrix is.
pub(super) fn interior(program: &Program<RBig>, control: &Control) -> Result<Option<Vec<DoubleDouble>>> {
    let mut pencil = program.pencil.clone();
    pencil.matrices.insert(0, program.constant.clone());
    match interior_in::<f64>(&pencil, DOUBLE_BITS, control)? {
        None => interior_in::<DoubleDouble>(&pencil, DoubleDouble::precision(0), control),
        found => Ok(found),
    }
}

fn interior_in<T: Real>(
    pencil: &BlockPencil<RBig>,
    bits: usize,
    control: &Control,
) -> Result<Option<Vec<DoubleDouble>>> {
    let mut path = HomogeneousPath::new(&pencil.map(|value| T::from_rational(value, bits)), bits, control)?;
    while path.step(control)? == PathState::Moved {}
    let end = path.step(control)?;
    let found = path.y().split_first().filter(|_| end == PathState::Interior);
    let wide = DoubleDouble::precision(bits);
    Ok(found.map(|(mass, rest)| rest.iter().map(|y| y.over(mass).converted(wide)).collect()))
}

/// The greatest double that is not above a bound.
pub(super) fn rounded_down(bound: &RBig) -> f64 {
    let nearest = f64::from_rational(bound, DOUBLE_BITS);
    if nearest.to_rational().is_some_and(|nearest| nearest <= *bound) { nearest } else { nearest.next_down() }
}
