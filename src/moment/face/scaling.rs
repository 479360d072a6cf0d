//! A cone in floating point, with its rows scaled by powers of two.
//!
//! The scales bring the logarithms of the entries nearest to zero in least squares (Curtis and Reid,
//! "On the automatic scaling of matrices for Gaussian elimination", 1972), so
//! rescaling the variables or the constraints leaves the scaled pencil all but unchanged.

use dashu_base::{BitTest, EstimatedLog2};
use dashu_int::IBig;

use super::cone::{Cone, GramSide};
use crate::numeric::{Real, power_of_two};
use crate::run::{Control, Result, cost};
use crate::sdp::{BlockPencil, Entry};

/// Entries of at most this many bits cost the solver too little accuracy to be worth scaling.
const BALANCED_BITS: usize = 5;

/// The scales are rounded to powers of two, so a gradient of this size, in bits, changes nothing.
const SETTLED_GRADIENT: f64 = 0.02;

/// Conjugate gradients settle in far fewer steps on the shallow graphs of moment matrices.
const MAX_STEPS: usize = 60;

pub(super) struct Scaled {
    pub cone: Cone,
    /// The numbers of the matrices that are a basis of the pencil.
    pub basis: Vec<usize>,
    /// Entry (i, j) of a block is multiplied by 2^(shifts[i] + shifts[j]).
    shifts: Vec<Vec<isize>>,
    /// Each matrix of the basis is then multiplied by 2 to this power, to bring its largest entry near 1.
    pub weights: Vec<isize>,
}

impl Scaled {
    pub fn new(cone: Cone, basis: Vec<usize>, control: &Control) -> Result<Self> {
        let matrices: Vec<&[Entry<IBig>]> = basis.iter().map(|&k| &cone.pencil.matrices[k][..]).collect();
        let shifts = equilibrate(&cone.pencil.sides, &matrices, control)?;
        let size =
            |e: &Entry<IBig>| e.value.bit_len() as isize + shifts[e.block][e.row] + shifts[e.block][e.column];
        let weights = matrices.iter().map(|matrix| -matrix.iter().map(size).max().unwrap_or(0)).collect();
        Ok(Self { cone, basis, shifts, weights })
    }

    /// The e for which a Gram matrix of the scaled pencil is one in the rows 2ᵉ · row.
    pub fn unit(&self, block: usize, row: usize) -> isize {
        match self.cone.side {
            GramSide::Complement => self.shifts[block][row],
            GramSide::Span => -self.shifts[block][row],
        }
    }

    pub fn pencil<T: Real>(&self, bits: usize) -> BlockPencil<T> {
        let matrix = |(&k, weight): (&usize, &isize)| {
            let exponent =
                |e: &Entry<IBig>| weight + self.shifts[e.block][e.row] + self.shifts[e.block][e.column];
            self.cone.pencil.matrices[k].iter().map(|e| e.with(float(&e.value, exponent(e), bits))).collect()
        };
        let matrices = self.basis.iter().zip(&self.weights).map(matrix).collect();
        BlockPencil { sides: self.cone.pencil.sides.clone(), matrices }
    }
}

/// n · 2^exponent
pub(super) fn float<T: Real>(n: &IBig, exponent: isize, bits: usize) -> T {
    match (i32::try_from(n), i8::try_from(exponent)) {
        (Ok(n), Ok(exponent)) => T::from_f64(f64::from(n) * 2f64.powi(exponent.into()), bits),
        _ => T::from_rational(&(power_of_two(exponent) * n), bits),
    }
}

/// Minimises Σ (log₂|a| + matrix's + row's + column's shift)² over the entries.
fn equilibrate(sides: &[usize], matrices: &[&[Entry<IBig>]], control: &Control) -> Result<Vec<Vec<isize>>> {
    if matrices.iter().copied().flatten().all(|entry| entry.value.bit_len() <= BALANCED_BITS) {
        return Ok(sides.iter().map(|&side| vec![0; side]).collect());
    }
    let mut starts = vec![matrices.len()];
    sides.iter().enumerate().for_each(|(block, side)| starts.push(starts[block] + side));
    let (mut equations, mut targets) = (Vec::new(), Vec::new());
    for (k, matrix) in matrices.iter().enumerate() {
        equations.extend(matrix.iter().map(|e| [k, starts[e.block] + e.row, starts[e.block] + e.column]));
        targets.extend(matrix.iter().map(|e| -f64::from(e.value.log2_est())));
    }
    let shifts = least_squares(&equations, &targets, starts[sides.len()], control)?;
    Ok(starts
        .windows(2)
        .map(|ends| shifts[ends[0]..ends[1]].iter().map(|s| s.round() as isize).collect())
        .collect())
}

/// Fits sums of three unknowns to targets, by conjugate gradients with a diagonal preconditioner.
fn least_squares(
    equations: &[[usize; 3]],
    targets: &[f64],
    unknowns: usize,
    control: &Control,
) -> Result<Vec<f64>> {
    let scatter = |value: &dyn Fn(usize) -> f64| {
        let mut sums = vec![0.0; unknowns];
        for (e, equation) in equations.iter().enumerate() {
            let value = value(e);
            equation.iter().for_each(|&i| sums[i] += value);
        }
        sums
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let counts = scatter(&|_| 1.0);
    let (mut solution, mut direction) = (vec![0.0; unknowns], vec![0.0; unknowns]);
    let (mut residual, mut previous) = (scatter(&|e| targets[e]), f64::INFINITY);
    for _ in 0..MAX_STEPS {
        control.spend(cost::scan(3 * equations.len()))?;
        let gradient: Vec<f64> = residual.iter().zip(&counts).map(|(r, count)| r / count.max(1.0)).collect();
        let size = dot(&gradient, &residual);
        if size < SETTLED_GRADIENT.powi(2) {
            break;
        }
        direction.iter_mut().zip(&gradient).for_each(|(d, g)| *d = g + size / previous * *d);
        let image = scatter(&|e| equations[e].iter().map(|&i| direction[i]).sum());
        let length = size / dot(&direction, &image);
        solution.iter_mut().zip(&direction).for_each(|(x, d)| *x += length * d);
        residual.iter_mut().zip(&image).for_each(|(r, a)| *r -= length * a);
        previous = size;
    }
    Ok(solution)
}
