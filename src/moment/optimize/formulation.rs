//! The semidefinite program of a model: Lasserre's relaxation ("Global optimization with polynomials and the problem
//! of moments", SIAM J. Optim. 11, 2001), or a sparse part of it.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::level::{BlockStructure, Level};
use super::model::Model;
use crate::moment::relaxation::{LocalizingBlock, Multiplier, Relaxation};
use crate::moment::sparsity::{Sparsity, split_by_terms};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result};
use crate::sdp::Program;

pub(super) struct Formulation {
    pub order: usize,
    pub sparsity: Sparsity,
    /// The mass is 1, and the unknowns are the moments of these monomials, in increasing order.
    pub monomials: Vec<Monomial>,
    pub program: Program<RBig>,
}

impl Formulation {
    /// The ideal must not be the unit ideal.
    pub fn new(model: &Model, Level { order, structure }: Level, control: &Control) -> Result<Self> {
        debug_assert!(!model.basis.is_unit(), "the unit ideal has no relaxation");
        debug_assert!(structure == BlockStructure::Dense || model.basis.elements().is_empty());
        let sparsity = match structure {
            BlockStructure::Dense => Sparsity::dense(model.variables, order),
            _ => Sparsity::new(model.pattern(order), control)?,
        };
        let Relaxation { mut moments, mut pencil, .. } =
            if structure == BlockStructure::Dense && model.equations.is_empty() {
                Relaxation::new(model.variables, &model.basis, &model.inequalities, 1, order, control)?
            } else {
                Relaxation::of_blocks(
                    &model.basis,
                    blocks(model, &sparsity, order, structure, control)?,
                    control,
                )?
            };
        // A term that no block holds gets an unknown too, which then shows the relaxation to be unbounded.
        for monomial in model.objective.monomials() {
            if let Err(place) = moments.binary_search(monomial) {
                moments.insert(place, monomial.clone());
                pencil.matrices.insert(place, Vec::new());
            }
        }
        debug_assert!(moments[0].is_one(), "the first moment is the mass");
        let coefficient = |m: &Monomial| model.objective.coefficient(m).cloned().unwrap_or_default();
        let (offset, constant) = (coefficient(&moments.remove(0)), pencil.matrices.remove(0));
        let program =
            Program { pencil, constant, objective: moments.iter().map(coefficient).collect(), offset };
        Ok(Self { order, sparsity, monomials: moments, program })
    }
}

/// The blocks of a model without a basis. A multiple of an equation becomes two opposite blocks of side 1: the
/// self-dual embedding needs no interior, and the coefficients stay as short and as few as they were given.
fn blocks(
    model: &Model,
    sparsity: &Sparsity,
    order: usize,
    structure: BlockStructure,
    control: &Control,
) -> Result<Vec<LocalizingBlock>> {
    let mut blocks;
    let mut held = FxHashSet::default();
    if structure == BlockStructure::Terms {
        let whole = sparsity.blocks(&model.inequalities, &[], control)?;
        blocks = split_by_terms(&whole, model.pattern(order), control)?;
        for LocalizingBlock { rows, .. } in blocks.iter().filter(|block| block.multiplier.factors.is_empty())
        {
            held.extend(rows.iter().flat_map(|left| rows.iter().map(move |right| left * right)));
        }
    } else {
        blocks = sparsity.blocks(&model.inequalities, &model.equations, control)?;
    }
    let scalar = |polynomial: Poly| LocalizingBlock {
        multiplier: Multiplier { factors: Vec::new(), polynomial },
        rows: vec![Monomial::one()],
    };
    for h in &model.equations {
        for shift in sparsity.shifts(h, control)? {
            let multiple = h.shift(&shift);
            if structure != BlockStructure::Terms
                || shift.is_one()
                || multiple.monomials().all(|m| held.contains(m))
            {
                blocks.extend([scalar(-&multiple), scalar(multiple)]);
            }
        }
    }
    if model.variables == 0 {
        blocks.push(scalar(Poly::one()));
    }
    Ok(blocks)
}
