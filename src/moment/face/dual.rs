//! Facial reduction on the side of the squares: the zeros at infinity that leave a dual without an interior.
//!
//! If A(y) ⪰ 0 and bᵀy ≤ 0, every X of the dual has ⟨A(y), X⟩ = bᵀy. So there is none if bᵀy < 0, and otherwise
//! its range lies in the kernel of A(y). See Borwein and Wolkowicz, "Regularizing the abstract convex program",
//! J. Math. Anal. Appl. 83 (1981).

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::cone::{Cone, GramSide};
use super::search::{SosOutcome, search};
use super::subspace::{Sparse, Subspace, integral};
use crate::poly::Poly;
use crate::run::{Control, Result, cost};
use crate::sdp::{BlockPencil, Entry, Program};

pub(crate) enum DualFace {
    /// An exact ray shows that the dual is infeasible.
    Empty,
    /// A program with smaller blocks, and the same unknowns and dual.
    Smaller(Program<RBig>),
    /// The dual has an interior, as far as floating point can tell.
    Whole,
    Unresolved,
}

/// One exact reduction of the dual of a program.
pub(crate) fn reduce_dual(program: &Program<RBig>, max_bits: usize, control: &Control) -> Result<DualFace> {
    let Program { pencil, objective, .. } = program;
    // The exact linear algebra is dense in the unknowns.
    control.spend(cost::residues(objective.len().saturating_pow(3) / 6))?;
    let last = pencil.sides.len();
    let cone = bordered(&pencil.sides, pencil.matrices.iter().zip(objective.iter().map(|b| -b)));
    let grams = match search(cone, max_bits, control)? {
        SosOutcome::Found(grams) if grams[last].rank() > 0 => return Ok(DualFace::Empty),
        SosOutcome::Found(grams) => grams,
        SosOutcome::Interior => return Ok(DualFace::Whole),
        SosOutcome::Unresolved => return Ok(DualFace::Unresolved),
    };
    let mut kernels = Vec::new();
    for (gram, &side) in grams.iter().zip(&pencil.sides) {
        let vector = |p: &Poly| p.terms().iter().map(|(m, c)| (m.width() - 1, c.clone())).collect();
        let range: Vec<Sparse> = gram.range.iter().map(vector).collect();
        kernels.push(Subspace::orthogonal_to(&range, side, control)?);
    }
    let columns: Vec<_> = kernels.iter().map(Subspace::columns).collect();
    let restricted = |matrix: &Vec<Entry<RBig>>| congruent(matrix, &columns, control);
    Ok(DualFace::Smaller(Program {
        pencil: BlockPencil {
            sides: kernels.iter().map(|kernel| kernel.vectors.len()).collect(),
            matrices: pencil.matrices.iter().map(restricted).collect::<Result<_>>()?,
        },
        constant: restricted(&program.constant)?,
        objective: objective.clone(),
        offset: program.offset.clone(),
    }))
}

/// The span of matrices that each get a number as one more block. Its rows are named by variables.
fn bordered<'a>(sides: &[usize], matrices: impl Iterator<Item = (&'a Vec<Entry<RBig>>, RBig)>) -> Cone {
    let rows = sides.iter().chain(&[1]).map(|&count| (0..count).map(Poly::variable).collect()).collect();
    let cleared = |(matrix, value): (&Vec<Entry<RBig>>, RBig)| {
        let corner = Entry { block: sides.len(), row: 0, column: 0, value };
        let entries = || matrix.iter().chain([&corner]);
        entries().zip(integral(entries().map(|e| &e.value))).map(|(e, value)| e.with(value)).collect()
    };
    Cone::new(GramSide::Span, rows, matrices.map(cleared))
}

/// R A Rᵀ, from the columns of R in each block.
fn congruent(matrix: &[Entry<RBig>], columns: &[Vec<Sparse>], control: &Control) -> Result<Vec<Entry<RBig>>> {
    let mut sums: BTreeMap<(usize, usize, usize), RBig> = BTreeMap::new();
    for Entry { block, row, column, value } in matrix {
        let transposed = if row == column { None } else { Some((column, row)) };
        for (a, b) in transposed.into_iter().chain([(row, column)]) {
            let (left, right) = (&columns[*block][*a], &columns[*block][*b]);
            control.spend(cost::terms(left.len() * right.len()))?;
            for (i, p) in left {
                for (j, q) in right.iter().filter(|(j, _)| i <= j) {
                    *sums.entry((*block, *i, *j)).or_default() += value * p * q;
                }
            }
        }
    }
    let nonzero = sums.into_iter().filter(|(_, value)| !value.is_zero());
    Ok(nonzero.map(|((block, row, column), value)| Entry { block, row, column, value }).collect())
}
