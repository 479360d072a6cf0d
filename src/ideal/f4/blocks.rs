//! Elimination modulo one prime of 31 bits, eight rows at a time, after the multilines of Boyer, Eder, Faugère,
//! Lachartre and Martani (2016). The rows of a block are the lanes of a vector, so a pivot is read once for all.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::matrix::{Algebra, MacaulayMatrix, MacaulayRow, widen};
use crate::numeric::exact::{Batch, Field, LANES, LaneSums, Residues, Ring, RowCoefficient};
use crate::run::{Control, Result, cost};

/// Blocks that are reduced side by side, before the pivots that they yield are used.
const WAVE: usize = 16;

/// Eight rows: the columns in which any has an entry, and those entries.
#[derive(Default)]
struct RowBlock {
    columns: Vec<u32>,
    entries: Vec<Residues>,
}

pub(super) struct Blocks {
    /// The one prime in every lane.
    pub field: Batch,
    pub polynomials: Vec<Vec<u32>>,
    /// Dense rows of zeros, for whichever thread needs one.
    spare: Mutex<Vec<Vec<LaneSums>>>,
}

impl Blocks {
    pub fn new(prime: u32) -> Self {
        Self { field: Batch::new([prime; LANES]), polynomials: Vec::new(), spare: Mutex::default() }
    }

    fn spare(&self) -> MutexGuard<'_, Vec<Vec<LaneSums>>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// [`Blocks::triangulate`] in a borrowed dense row of zeros, which is the largest part of a wide matrix.
    pub fn triangulate_in(
        &mut self,
        sums: &mut Vec<LaneSums>,
        matrix: &mut MacaulayMatrix,
        control: &Control,
    ) -> Result<Vec<(u32, u32)>> {
        self.spare().push(std::mem::take(sums));
        let found = self.triangulate(matrix, control)?;
        *sums = self.spare().pop().unwrap_or_default();
        Ok(found)
    }

    /// What the pivots leave of the rows that `load` puts into the sums. Those start at `first` or later.
    fn reduce(
        &self,
        matrix: &MacaulayMatrix,
        first: u32,
        load: impl Fn(&mut [LaneSums]),
        control: &Control,
    ) -> Result<RowBlock> {
        let mut sums = self.spare().pop().unwrap_or_default();
        sums.truncate(matrix.pivots.len());
        widen(&mut sums, matrix.pivots.len(), control)?;
        load(&mut sums);
        let (mut rest, mut work) = (RowBlock::default(), cost::scan(sums.len() - first as usize));
        for column in first..sums.len() as u32 {
            let Some(c) = self.field.take(&mut sums[column as usize]) else { continue };
            if let Some(row) = matrix.rows.get(matrix.pivots[column as usize] as usize) {
                let tail = &self.polynomials[row.polynomial as usize][1..];
                self.field.scatter(&mut sums, &row.columns[1..], tail, &self.field.neg(&c));
                work += cost::vectors(tail.len());
                if work > cost::INSTALMENT {
                    control.spend(std::mem::take(&mut work))?;
                }
            } else {
                rest.columns.push(column);
                rest.entries.push(c);
            }
        }
        self.spare().push(sums);
        control.spend(work).map(|()| rest)
    }

    /// Reduces rows from one of their terms on, a block for each eight.
    fn reduce_rows(
        &self,
        matrix: &MacaulayMatrix,
        rows: &[u32],
        from: usize,
        control: &Control,
    ) -> Result<Vec<RowBlock>> {
        let reduce = |block: &&[u32]| {
            let rows = || block.iter().map(|&row| &matrix.rows[row as usize]);
            let load = |sums: &mut [LaneSums]| {
                for (lane, row) in rows().enumerate() {
                    let unit = Residues::from_fn(|k| if k == lane { self.field.one().0[0] } else { 0 });
                    let coefficients = &self.polynomials[row.polynomial as usize];
                    self.field.scatter(sums, &row.columns[from..], &coefficients[from..], &unit);
                }
            };
            self.reduce(matrix, rows().map(|row| row.columns[0]).min().unwrap_or(0), load, control)
        };
        control.map(&rows.chunks(LANES).collect::<Vec<_>>(), matrix.entries() as u64, reduce)
    }

    /// Makes pivots of the targets that the earlier ones do not span. Gives each such target with its new row.
    fn triangulate(&mut self, matrix: &mut MacaulayMatrix, control: &Control) -> Result<Vec<(u32, u32)>> {
        let mut found = Vec::new();
        for wave in matrix.targets.clone().chunks(WAVE * LANES) {
            let known = found.len();
            for (mut block, targets) in
                self.reduce_rows(matrix, wave, 0, control)?.into_iter().zip(wave.chunks(LANES))
            {
                if let Some(&first) = block.columns.first().filter(|_| found.len() > known) {
                    let load = |sums: &mut [LaneSums]| {
                        self.field.scatter(sums, &block.columns, &block.entries, &self.field.one())
                    };
                    block = self.reduce(matrix, first, load, control)?;
                }
                for (lane, &target) in targets.iter().enumerate() {
                    if let Some(row) = self.split_off(&mut block, lane, control)? {
                        matrix.pivots[row.columns[0] as usize] = matrix.rows.len() as u32;
                        found.push((target, matrix.rows.len() as u32));
                        matrix.rows.push(row);
                    }
                }
            }
        }
        Ok(found)
    }

    /// Takes one lane as a monic row, and clears its first column in the others.
    fn split_off(
        &mut self,
        block: &mut RowBlock,
        lane: usize,
        control: &Control,
    ) -> Result<Option<MacaulayRow>> {
        let field = &self.field;
        let Some(start) = block.entries.iter().position(|entry| entry.0[lane] != 0) else { return Ok(None) };
        control.spend(cost::residues(3 * block.entries.len()))?;
        let lead = block.entries[start];
        let inverse = field.inverse(&lead.0[lane].residues());
        let (mut columns, mut coefficients) = (Vec::new(), Vec::new());
        for (&column, entry) in block.columns.iter().zip(&mut block.entries).skip(start) {
            if entry.0[lane] != 0 {
                let c = field.mul(&entry.0[lane].residues(), &inverse);
                *entry = field.sub(entry, &field.mul(&c, &lead));
                columns.push(column);
                coefficients.push(c.0[0]);
            }
        }
        Ok(Some(self.store(columns, coefficients)))
    }

    fn store(&mut self, columns: Vec<u32>, coefficients: Vec<u32>) -> MacaulayRow {
        self.polynomials.push(coefficients);
        MacaulayRow { polynomial: self.polynomials.len() as u32 - 1, columns }
    }
}

impl Algebra for Blocks {
    fn echelon(&mut self, mut matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        let first = self.polynomials.len();
        matrix.targets = self.triangulate(&mut matrix, control)?.into_iter().map(|(_, row)| row).collect();
        matrix.targets.sort_unstable_by_key(|&row| matrix.rows[row as usize].columns[0]);
        let (unreduced, rows) = (first..self.polynomials.len(), self.tails(matrix, control)?);
        self.polynomials[unreduced].fill(Vec::new());
        let entries: usize = self.polynomials.iter().map(Vec::len).sum();
        control.reserve(16.0 * entries as f64, "a Groebner basis").map(|()| rows)
    }

    fn tails(&mut self, matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        let (one, mut rows) = (self.field.one().0[0], Vec::new());
        for wave in matrix.targets.chunks(WAVE * LANES) {
            for (block, targets) in
                self.reduce_rows(&matrix, wave, 1, control)?.iter().zip(wave.chunks(LANES))
            {
                for (lane, &target) in targets.iter().enumerate() {
                    let terms = block
                        .columns
                        .iter()
                        .zip(&block.entries)
                        .map(|(&column, entry)| (column, entry.0[lane]));
                    let lead = (matrix.rows[target as usize].columns[0], one);
                    let (columns, coefficients) =
                        [lead].into_iter().chain(terms.filter(|&(_, c)| c != 0)).unzip();
                    rows.push(self.store(columns, coefficients));
                }
            }
        }
        Ok(rows)
    }
}
