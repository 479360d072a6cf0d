//! The Schur complement Mᵢⱼ = tr(Aᵢ X Aⱼ S⁻¹).
//!
//! X Aⱼ S⁻¹ is a sum of products p qᵀ, one for each column that Aⱼ touches, and a Hankel matrix touches few.
//! Several j go through the vector lanes at once. The sum is formed one small tile at a time, which stays in
//! registers and is paired at once with the Aᵢ that meet it. Only tiles with some i ≥ j are formed: in a
//! monomial order those are a staircase, half of the block on average.
//!
//! Two unknowns are coupled only where they share a block, so a chain of blocks has a sparse M. See Fujisawa, Kojima
//! and Nakata, "Exploiting sparsity in primal-dual interior-point methods for semidefinite programming" (1997).

use std::array::from_fn;
use std::ops::Range;

use super::operator::{Operator, OperatorBlock, OperatorTerm};
use crate::numeric::dense::{Kernels, Lanes, Matrix, axpy, vectorized};
use crate::numeric::{Real, Supernodal};
use crate::run::{Control, Result, cost};

/// The side of a tile: its nine sums and their operands fill the sixteen registers of AVX2.
const TILE: usize = 3;

/// Columns of M in one task. Within a task, those of like rank share the lanes.
const WINDOW: usize = 32;

/// An assembly of more work than this looks at the limits within its tasks too.
const LONG_WORK: usize = 100_000_000;

/// In a dense M, a block that meets fewer than one unknown in this many is faster assembled by itself.
const SHARED_FRACTION: usize = 8;

/// M's diagonal grows by this many roundoffs, so that rounding cannot make it indefinite. Refinement takes the
/// change out again.
const DIAGONAL_ROUNDOFFS: f64 = 64.0;

/// Operations to clear, fill and copy an entry of M.
const ENTRY_OPERATIONS: usize = 8;

/// An entry of some Aᵢ within a tile.
struct Use<T> {
    unknown: u32,
    row: u8,
    column: u8,
    weight: T,
}

/// Where the matrices of one block have their entries.
struct EntryPattern<T> {
    block: usize,
    /// For each tile of the upper triangle, by columns: its entries, by decreasing i.
    tiles: Vec<Vec<Use<T>>>,
    /// For each Aⱼ, the columns that it touches.
    touched: Vec<Vec<usize>>,
    /// For each Aⱼ, the place of its terms in the block.
    terms: Vec<Range<usize>>,
}

/// The share of some blocks in M, as a dense matrix on some unknowns.
struct SchurPart<T> {
    unknowns: Vec<usize>,
    patterns: Vec<EntryPattern<T>>,
    /// The multiply-adds of each whole column.
    weights: Vec<usize>,
}

pub(super) struct Schur<T> {
    /// M, and then its factor.
    pub matrix: Supernodal<T>,
    /// The part that is written straight into a dense M.
    whole: Option<SchurPart<T>>,
    parts: Vec<SchurPart<T>>,
}

/// X and S⁻¹ in one block.
pub(super) type Weights<'a, T> = (&'a Matrix<T>, Matrix<T>);

/// The vectors p or q of the lanes: for each band of rows, each product's share of that band.
type Bands<T> = Vec<[<T as Kernels>::Lanes; TILE]>;

impl<T: Real> Schur<T> {
    pub fn new(operator: &Operator<T>, control: &Control) -> Result<Self> {
        let Operator { blocks, unknowns, bits } = operator;
        let sets: Vec<&[usize]> = blocks.iter().map(|block| &block.unknowns[..]).collect();
        let mut matrix = Supernodal::new(*unknowns, &sets, *bits, control)?;
        let dense = matrix.dense().is_some();
        let (large, small): (Vec<usize>, Vec<usize>) =
            (0..blocks.len()).partition(|&k| dense && SHARED_FRACTION * sets[k].len() >= *unknowns);
        let whole = dense.then(|| SchurPart::new((0..*unknowns).collect(), &large, operator));
        let parts = small.into_iter().map(|k| SchurPart::new(sets[k].to_vec(), &[k], operator)).collect();
        Ok(Self { matrix, whole, parts })
    }

    /// The multiply-adds of one assembly and factorisation.
    pub fn operations(&self) -> usize {
        self.whole.iter().chain(&self.parts).map(SchurPart::operations).sum::<usize>()
            + self.matrix.operations()
    }

    /// Assembles and factors M, and says whether it is definite at this precision.
    pub fn update(
        &mut self,
        operator: &Operator<T>,
        weights: &[Weights<T>],
        control: &Control,
    ) -> Result<bool> {
        match self.whole.as_ref().zip(self.matrix.dense()) {
            Some((whole, dense)) => whole.assemble(dense, operator, weights, control)?,
            None => self.matrix.clear(),
        }
        for part in &self.parts {
            let mut local = Matrix::zeros(part.unknowns.len(), part.unknowns.len());
            part.assemble(&mut local, operator, weights, control)?;
            self.matrix.add(&part.unknowns, |i, j| local[(i, j)].clone());
        }
        let noise = operator.scalar(1.0) + &operator.scalar(DIAGONAL_ROUNDOFFS * operator.epsilon());
        self.matrix.raise_diagonal(&noise, &T::zero());
        self.matrix.factor(control)
    }
}

impl<T: Real> SchurPart<T> {
    fn new(unknowns: Vec<usize>, blocks: &[usize], operator: &Operator<T>) -> Self {
        let patterns: Vec<_> =
            blocks.iter().map(|&k| EntryPattern::new(k, &operator.blocks[k], &unknowns)).collect();
        let mut weights = vec![0; unknowns.len()];
        for pattern in &patterns {
            let block = &operator.blocks[pattern.block];
            for (weight, touched) in weights.iter_mut().zip(&pattern.touched) {
                if !touched.is_empty() {
                    *weight += touched.len() * block.side.pow(2) + 2 * block.terms.len();
                }
            }
        }
        Self { unknowns, patterns, weights }
    }

    fn operations(&self) -> usize {
        self.weights.iter().sum::<usize>() / 2
    }

    /// Writes the lower triangle.
    fn assemble(
        &self,
        schur: &mut Matrix<T>,
        operator: &Operator<T>,
        weights: &[Weights<T>],
        control: &Control,
    ) -> Result<()> {
        let m = self.unknowns.len();
        let windows = schur.entries_mut().chunks_mut((WINDOW * m).max(1)).zip((0..m).step_by(WINDOW));
        let work = cost::kernel(2 * self.operations() + ENTRY_OPERATIONS * m * m, operator.bits);
        control.spend(work)?;
        // A thread takes several windows, so what matters is its share of the whole.
        control.map(windows, work as u64 / 4, |(window, first): (&mut [T], usize)| {
            control.check()?;
            let mut columns: Vec<usize> = (first..m.min(first + WINDOW)).collect();
            columns.sort_by_key(|&j| self.weights[j]);
            let (mut sums, mut factors) = (Vec::new(), Factors::default());
            for group in columns.chunks(T::Lanes::WIDTH) {
                let least = group.iter().copied().fold(m, usize::min);
                sums.clear();
                sums.resize(m - least, T::Lanes::splat(&T::zero()));
                for pattern in &self.patterns {
                    factors.gather(group, pattern, &operator.blocks[pattern.block], &weights[pattern.block]);
                    pattern.pair(&factors, least, &mut sums);
                }
                for (lane, &j) in group.iter().enumerate() {
                    let column = &mut window[(j - first) * m..][j..m];
                    column.iter_mut().zip(&sums[j - least..]).for_each(|(entry, sum)| *entry = sum.get(lane));
                }
                if work > LONG_WORK {
                    control.check()?;
                }
            }
            Ok(())
        })?;
        Ok(())
    }
}

/// X Aⱼ S⁻¹ = Σ p qᵀ for the j of each lane, padded with zeros to one rank.
struct Factors<T: Real> {
    rank: usize,
    p: Bands<T>,
    q: Bands<T>,
    /// X Aⱼ in its touched columns.
    image: Vec<T>,
}

impl<T: Real> Default for Factors<T> {
    fn default() -> Self {
        Self { rank: 0, p: Vec::new(), q: Vec::new(), image: Vec::new() }
    }
}

impl<T: Real> Factors<T> {
    fn gather(
        &mut self,
        group: &[usize],
        pattern: &EntryPattern<T>,
        block: &OperatorBlock<T>,
        (x, s_inverse): &Weights<T>,
    ) {
        let n = block.side;
        self.rank = group.iter().map(|&j| pattern.touched[j].len()).fold(0, usize::max);
        for bands in [&mut self.p, &mut self.q] {
            bands.clear();
            bands.resize(self.rank * n.div_ceil(TILE), from_fn(|_| T::Lanes::splat(&T::zero())));
        }
        for (lane, &j) in group.iter().enumerate() {
            let touched = &pattern.touched[j];
            self.image.clear();
            self.image.resize(touched.len() * n, T::zero());
            for OperatorTerm { row, column, weight } in &block.terms[pattern.terms[j].clone()] {
                for (from, to) in [(row, column), (column, row)] {
                    let k = touched.partition_point(|index| index < to);
                    axpy(&mut self.image[k * n..][..n], weight, x.column(*from));
                }
            }
            for (k, &column) in touched.iter().enumerate() {
                spread(&self.image[k * n..][..n], &mut self.p[k..], self.rank, lane);
                spread(s_inverse.column(column), &mut self.q[k..], self.rank, lane);
            }
        }
    }

    /// A tile of Σ p qᵀ + q pᵀ.
    #[inline(always)]
    fn tile(&self, row: usize, column: usize) -> [[T::Lanes; TILE]; TILE] {
        let mut tile: [[T::Lanes; TILE]; TILE] = from_fn(|_| from_fn(|_| T::Lanes::splat(&T::zero())));
        for (left, right) in [(&self.p, &self.q), (&self.q, &self.p)] {
            let (left, right) =
                (&left[row * self.rank..][..self.rank], &right[column * self.rank..][..self.rank]);
            for (left, right) in left.iter().zip(right) {
                for (sums, a) in tile.iter_mut().zip(left) {
                    for (sum, b) in sums.iter_mut().zip(right) {
                        sum.add_product(a, b);
                    }
                }
            }
        }
        tile
    }
}

/// Writes a vector into one lane of every `rank`-th band.
fn spread<T: Real>(vector: &[T], bands: &mut [[T::Lanes; TILE]], rank: usize, lane: usize) {
    let (whole, rest) = vector.as_chunks::<TILE>();
    for (b, values) in whole.iter().enumerate() {
        bands[b * rank].iter_mut().zip(values).for_each(|(lanes, value)| lanes.set(lane, value));
    }
    rest.iter().enumerate().for_each(|(r, value)| bands[whole.len() * rank][r].set(lane, value));
}

impl<T: Real> EntryPattern<T> {
    /// The pattern of a block, whose own unknowns are among these.
    fn new(number: usize, block: &OperatorBlock<T>, unknowns: &[usize]) -> Self {
        let mut terms = vec![0..0; unknowns.len()];
        for (i, ends) in block.unknowns.iter().zip(block.starts.windows(2)) {
            terms[unknowns.partition_point(|other| other < i)] = ends[0]..ends[1];
        }
        let triangle = |bands: usize| bands * (bands + 1) / 2;
        let mut tiles: Vec<Vec<Use<T>>> =
            (0..triangle(block.side.div_ceil(TILE))).map(|_| Vec::new()).collect();
        for (i, place) in terms.iter().enumerate().rev() {
            for term in &block.terms[place.clone()] {
                let (row, column) = ((term.row % TILE) as u8, (term.column % TILE) as u8);
                let entry = Use { unknown: i as u32, row, column, weight: term.weight.clone() };
                tiles[triangle(term.column / TILE) + term.row / TILE].push(entry);
            }
        }
        let touched = |place: &Range<usize>| {
            let mut touched: Vec<usize> =
                block.terms[place.clone()].iter().flat_map(|term| [term.row, term.column]).collect();
            touched.sort_unstable();
            touched.dedup();
            touched
        };
        Self { block: number, tiles, touched: terms.iter().map(touched).collect(), terms }
    }

    /// Adds ⟨Aᵢ, Σ p qᵀ⟩ to `sums[i − least]`, for each i from `least` on.
    fn pair(&self, factors: &Factors<T>, least: usize, sums: &mut [T::Lanes]) {
        if factors.rank == 0 {
            return;
        }
        vectorized(
            #[inline(always)]
            || {
                let (mut row, mut column) = (0, 0);
                for uses in &self.tiles {
                    if uses.first().is_some_and(|entry| entry.unknown as usize >= least) {
                        let tile = factors.tile(row, column);
                        for entry in uses {
                            let Some(sum) = sums.get_mut((entry.unknown as usize).wrapping_sub(least)) else {
                                break;
                            };
                            let value = &tile[usize::from(entry.row)][usize::from(entry.column)];
                            sum.add_product(&T::Lanes::splat(&entry.weight), value);
                        }
                    }
                    (row, column) = if row == column { (0, column + 1) } else { (row + 1, column) };
                }
            },
        );
    }
}
