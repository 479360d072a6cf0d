//! Exact cones of Gram matrices, and their restrictions to subspaces of polynomials.

use std::hash::BuildHasher;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::subspace::{Subspace, integral, null_space};
use crate::moment::relaxation::Relaxation;
use crate::numeric::exact::{Echelon, Integers, Modular, Ring, common_denominator, content};
use crate::poly::Poly;
use crate::run::{Control, Result, cost};
use crate::sdp::{BandedEchelon, BlockPencil, Entry};

/// Where the Gram matrices lie, given the pencil.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GramSide {
    /// Orthogonal to it: the pencil has a matrix for each moment.
    Complement,
    /// In its span: the pencil has a matrix for each equation.
    Span,
}

/// The semidefinite block matrices G for which Σ multiplier · rowsᵀ G rows lies in the ideal.
#[derive(Clone, Debug)]
pub(super) struct Cone {
    pub side: GramSide,
    /// For each block, monic polynomials in reduced echelon form, largest first.
    pub rows: Vec<Vec<Poly>>,
    /// Its matrices are nonzero, have each position at most once, and may be dependent.
    pub pencil: BlockPencil<IBig>,
    /// Whether the blocks are many, and each matrix meets only a few that are near each other.
    pub banded: bool,
}

impl Cone {
    pub fn new(
        side: GramSide,
        rows: Vec<Vec<Poly>>,
        matrices: impl Iterator<Item = Vec<Entry<IBig>>>,
    ) -> Self {
        let primitive = |mut matrix: Vec<Entry<IBig>>| {
            matrix.retain(|entry| !entry.value.is_zero());
            let content = content(matrix.iter().map(|entry| &entry.value));
            if !content.is_one() {
                matrix.iter_mut().for_each(|entry| entry.value /= &content);
            }
            (!matrix.is_empty()).then_some(matrix)
        };
        let sides = rows.iter().map(Vec::len).collect();
        let pencil = BlockPencil { sides, matrices: matrices.filter_map(primitive).collect() };
        Self { side, rows, pencil, banded: false }
    }

    /// The dual cone of a relaxation.
    pub fn dual_of(relaxation: &Relaxation) -> Self {
        let Relaxation { blocks, pencil, .. } = relaxation;
        let rows = blocks.iter().map(|block| block.rows.iter().rev().cloned().map(Poly::monomial).collect());
        let reversed = |entry: &Entry<RBig>, value| {
            let last = pencil.sides[entry.block] - 1;
            Entry { block: entry.block, row: last - entry.column, column: last - entry.row, value }
        };
        let cleared = |matrix: &Vec<Entry<RBig>>| {
            let values = integral(matrix.iter().map(|entry| &entry.value));
            matrix.iter().zip(values).map(|(entry, value)| reversed(entry, value)).collect()
        };
        Self::new(GramSide::Complement, rows.collect(), pencil.matrices.iter().map(cleared))
    }

    /// Equal for equal restrictions of one cone.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(&self.rows)
    }

    /// The number of places on and above the diagonal, and the number of an entry's place.
    pub fn places(&self) -> (usize, impl Fn(usize, usize, usize) -> usize + use<>) {
        let mut offsets = vec![0];
        for (block, side) in self.pencil.sides.iter().enumerate() {
            offsets.push(offsets[block] + side * (side + 1) / 2);
        }
        let count = offsets[offsets.len() - 1];
        (count, move |block: usize, row, column: usize| offsets[block] + column * (column + 1) / 2 + row)
    }

    /// The numbers of matrices that are a basis of the pencil modulo the prime.
    pub fn independent(&self, field: &Modular, control: &Control) -> Result<Vec<usize>> {
        let (count, place) = self.places();
        let place = |entry: &Entry<IBig>| place(entry.block, entry.row, entry.column);
        if self.banded {
            let (mut echelon, mut basis) = (BandedEchelon::new(field, count), Vec::new());
            for (k, matrix) in self.pencil.matrices.iter().enumerate() {
                let mut row: Vec<_> = matrix.iter().map(|e| (place(e), field.of_integer(&e.value))).collect();
                row.retain(|&(_, residue)| residue != 0);
                row.sort_unstable();
                if echelon.insert(row, 0, control)?.is_some() {
                    basis.push(k);
                }
            }
            return Ok(basis);
        }
        let mut uses = vec![0usize; count];
        self.pencil.matrices.iter().flatten().for_each(|entry| uses[place(entry)] += 1);
        // A matrix with a place to itself is independent of the others.
        let (mut basis, rest): (Vec<usize>, Vec<usize>) = (0..self.pencil.matrices.len())
            .partition(|&k| self.pencil.matrices[k].iter().any(|entry| uses[place(entry)] == 1));
        control.reserve(8.0 * count as f64 * rest.len().min(count) as f64, "an exact linear system")?;
        let mut echelon = Echelon::new(field, count);
        for k in rest {
            if echelon.rank() == count {
                break;
            }
            control.spend(cost::scan(count / 2) + cost::lookups(self.pencil.matrices[k].len()))?;
            let mut row = vec![0; count];
            self.pencil.matrices[k]
                .iter()
                .for_each(|entry| row[place(entry)] = field.of_integer(&entry.value));
            if echelon.insert(row, control)?.is_none() {
                basis.push(k);
            }
        }
        Ok(basis)
    }

    /// The same cone without the rows whose diagonal entry is plainly zero. For one equation these are
    /// the monomials outside half its Newton polytope.
    pub fn pruned(mut self, control: &Control) -> Result<Self> {
        loop {
            let alive = match self.side {
                GramSide::Complement => self.unconstrained_rows(control)?,
                GramSide::Span => self.reached_rows(),
            };
            if alive.iter().flatten().all(|&alive| alive) {
                return Ok(self);
            }
            self = self
                .restricted(&alive.iter().map(|alive| Subspace::axes(alive)).collect::<Vec<_>>(), control)?;
            if self.side == GramSide::Complement {
                return Ok(self);
            }
        }
    }

    /// A diagonal matrix of one sign is orthogonal only to Gram matrices that vanish on its rows.
    fn unconstrained_rows(&self, control: &Control) -> Result<Vec<Vec<bool>>> {
        let mut alive: Vec<_> = self.rows.iter().map(|rows| vec![true; rows.len()]).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for matrix in &self.pencil.matrices {
                control.spend(cost::scan(5 + matrix.len() / 2))?;
                let left = || matrix.iter().filter(|e| alive[e.block][e.row] && alive[e.block][e.column]);
                let Some(sign) = left().next().map(|entry| entry.value.sign()) else { continue };
                if left().all(|entry| entry.row == entry.column && entry.value.sign() == sign) {
                    let dead: Vec<_> = left().collect();
                    dead.iter().for_each(|entry| alive[entry.block][entry.row] = false);
                    changed = true;
                }
            }
        }
        Ok(alive)
    }

    fn reached_rows(&self) -> Vec<Vec<bool>> {
        let mut alive: Vec<_> = self.rows.iter().map(|rows| vec![false; rows.len()]).collect();
        let diagonal = self.pencil.matrices.iter().flatten().filter(|entry| entry.row == entry.column);
        diagonal.for_each(|entry| alive[entry.block][entry.row] = true);
        alive
    }

    /// The Gram matrices whose range in each block lies in the given subspace.
    pub fn restricted(&self, ranges: &[Subspace], control: &Control) -> Result<Self> {
        let rows = self.rows.iter().zip(ranges).map(|(rows, range)| range.polynomials(rows, control));
        let rows = rows.collect::<Result<_>>()?;
        let matrices = match self.side {
            GramSide::Complement => self.congruent(ranges, control)?,
            GramSide::Span => self.supported(ranges, control)?,
        };
        Ok(Self { banded: self.banded, ..Self::new(self.side, rows, matrices.into_iter()) })
    }

    /// The matrices R A Rᵀ, for R a multiple of the ranges' basis.
    fn congruent(&self, ranges: &[Subspace], control: &Control) -> Result<Vec<Vec<Entry<IBig>>>> {
        let scale = common_denominator(
            ranges.iter().flat_map(|range| range.vectors.iter().flatten().map(|(_, c)| c)),
        );
        let cleared = |(i, c): (usize, RBig)| (i, c.numerator() * (&scale / c.denominator()));
        let columns = |range: &Subspace| -> Vec<Vec<(usize, IBig)>> {
            range.columns().into_iter().map(|column| column.into_iter().map(cleared).collect()).collect()
        };
        let columns: Vec<_> = ranges.iter().map(columns).collect();
        let (mut matrices, mut stored) = (Vec::new(), 0);
        for matrix in &self.pencil.matrices {
            let mut half = ProductSums::default();
            for (entry, a, b) in both_triangles(matrix) {
                for (j, c) in &columns[entry.block][b] {
                    half.add((entry.block, a, *j), &entry.value, c);
                }
            }
            let mut whole = ProductSums::default();
            for ((block, a, j), value) in half.finish(control)? {
                for (i, c) in columns[block][a].iter().take_while(|(i, _)| *i <= j) {
                    whole.add((block, *i, j), &value, c);
                }
            }
            matrices.push(whole.into_entries(control)?);
            stored += matrices[matrices.len() - 1].len();
            control.reserve(stored as f64 * (64 + scale.bit_len() / 4) as f64, "a face of the relaxation")?;
        }
        Ok(matrices)
    }

    /// The combinations of the matrices that have their range in the subspaces, on the pivot rows.
    fn supported(&self, ranges: &[Subspace], control: &Control) -> Result<Vec<Vec<Entry<IBig>>>> {
        let normals: Vec<_> = ranges.iter().map(Subspace::normal_columns).collect();
        let mut conditions: FxHashMap<_, Vec<(usize, RBig)>> = FxHashMap::default();
        for (k, matrix) in self.pencil.matrices.iter().enumerate() {
            let mut images = ProductSums::default();
            for (entry, a, b) in both_triangles(matrix) {
                for (normal, c) in &normals[entry.block][b] {
                    images.add((entry.block, a, *normal), &entry.value, c);
                }
            }
            for (key, value) in images.finish(control)? {
                conditions.entry(key).or_default().push((k, value.into()));
            }
        }
        let conditions: Vec<_> = conditions.into_values().collect();
        let numbers: Vec<_> = ranges.iter().map(Subspace::pivot_numbers).collect();
        let on_pivots = |Entry { block, row, column, value }: Entry<IBig>| {
            Some(Entry { block, row: numbers[block][row]?, column: numbers[block][column]?, value })
        };
        let combinations = null_space(&conditions, self.pencil.matrices.len(), control)?;
        let matrix = |weights: &Vec<IBig>| {
            Ok(self
                .combination(weights.iter().enumerate(), control)?
                .into_iter()
                .filter_map(on_pivots)
                .collect())
        };
        combinations.iter().map(matrix).collect()
    }

    /// Σ weight · matrix, from the matrices' numbers and their weights.
    pub fn combination<'a>(
        &self,
        weights: impl Iterator<Item = (usize, &'a IBig)>,
        control: &Control,
    ) -> Result<Vec<Entry<IBig>>> {
        let mut sums = ProductSums::default();
        for (k, weight) in weights.filter(|(_, weight)| !weight.is_zero()) {
            self.pencil.matrices[k]
                .iter()
                .for_each(|e| sums.add((e.block, e.row, e.column), &e.value, weight));
            control.spend(std::mem::take(&mut sums.work))?;
        }
        sums.into_entries(control)
    }
}

/// Each entry with its row and column, and again transposed if it is off the diagonal.
fn both_triangles<T>(matrix: &[Entry<T>]) -> impl Iterator<Item = (&Entry<T>, usize, usize)> {
    let lower = matrix.iter().filter(|entry| entry.row != entry.column);
    matrix.iter().map(|e| (e, e.row, e.column)).chain(lower.map(|e| (e, e.column, e.row)))
}

type BlockPlace = (usize, usize, usize);

/// Sums of products by block, row and column, and the work that they took.
#[derive(Default)]
struct ProductSums {
    values: FxHashMap<BlockPlace, IBig>,
    work: usize,
}

impl ProductSums {
    fn add(&mut self, place: BlockPlace, a: &IBig, b: &IBig) {
        self.work += cost::lookups(1) + Integers.cost(a, b);
        *self.values.entry(place).or_default() += a * b;
    }

    fn finish(self, control: &Control) -> Result<impl Iterator<Item = (BlockPlace, IBig)> + use<>> {
        control.spend(self.work)?;
        Ok(self.values.into_iter().filter(|(_, value)| !value.is_zero()))
    }

    fn into_entries(self, control: &Control) -> Result<Vec<Entry<IBig>>> {
        Ok(self
            .finish(control)?
            .map(|((block, row, column), value)| Entry { block, row, column, value })
            .collect())
    }
}
