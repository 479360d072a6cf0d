//! The data of a program.

use crate::run::cost;

/// Products of blocks in one iteration.
pub(super) const PRODUCTS: usize = 30;

/// An entry of a block-diagonal symmetric matrix, with `row ≤ column`. Repeated positions add up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry<T> {
    pub block: usize,
    pub row: usize,
    pub column: usize,
    pub value: T,
}

/// The span of linearly independent symmetric matrices Aᵢ, with A(y) = Σ yᵢ Aᵢ.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BlockPencil<T> {
    /// The side of each diagonal block.
    pub sides: Vec<usize>,
    pub matrices: Vec<Vec<Entry<T>>>,
}

impl<T> Entry<T> {
    pub fn with<U>(&self, value: U) -> Entry<U> {
        Entry { block: self.block, row: self.row, column: self.column, value }
    }
}

impl<T> BlockPencil<T> {
    /// The same pencil with each value converted.
    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> BlockPencil<U> {
        let matrix = |entries: &Vec<Entry<T>>| entries.iter().map(|e| e.with(convert(&e.value))).collect();
        BlockPencil { sides: self.sides.clone(), matrices: self.matrices.iter().map(matrix).collect() }
    }
}

/// Minimise `offset` + bᵀy subject to C + A(y) ⪰ 0. The dual maximises `offset` − ⟨C, X⟩ subject to
/// ⟨Aᵢ, X⟩ = bᵢ and X ⪰ 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Program<T> {
    pub pencil: BlockPencil<T>,
    /// C.
    pub constant: Vec<Entry<T>>,
    /// b.
    pub objective: Vec<T>,
    pub offset: T,
}

impl<T> Program<T> {
    /// An estimate of the work of one iteration at a precision.
    pub fn iteration_work(&self, bits: usize) -> usize {
        let BlockPencil { sides, matrices } = &self.pencil;
        let (mut counts, mut last) = (vec![0usize; sides.len()], vec![usize::MAX; sides.len()]);
        for (i, matrix) in matrices.iter().enumerate() {
            for entry in matrix {
                if std::mem::replace(&mut last[entry.block], i) != i {
                    counts[entry.block] += 1;
                }
            }
        }
        let cube = |count: usize| (count as f64).powi(3);
        let factor = counts.into_iter().map(cube).sum::<f64>().min(cube(matrices.len())) / 6.0;
        let blocks: f64 = sides.iter().map(|&side| cube(side) * (PRODUCTS + side) as f64).sum();
        cost::kernel((blocks + factor) as usize, bits)
    }

    /// The same program with each value converted.
    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Program<U> {
        Program {
            pencil: self.pencil.map(&convert),
            constant: self.constant.iter().map(|entry| entry.with(convert(&entry.value))).collect(),
            objective: self.objective.iter().map(&convert).collect(),
            offset: convert(&self.offset),
        }
    }
}
