//! The numerical rank of some rows, by Gram–Schmidt with threshold pivoting.

use crate::numeric::dense::{axpy, dot};
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// An earlier row is preferred while its remainder is this share of the largest. That bounds the loss of accuracy.
const PIVOT_SHARE: f64 = 0.1;

/// A row's number, and a vector followed by its coefficients on the given rows.
pub(super) type RecordedRow = (usize, Vec<f64>);

pub(super) struct RowSpace {
    width: usize,
    /// The independent rows, made orthonormal.
    pub basis: Vec<RecordedRow>,
    /// What is left of the others. Each has the coefficient 1 on its own row.
    pub remainders: Vec<RecordedRow>,
}

impl RowSpace {
    /// The `first` rows are chosen before any other. A remainder shorter than `threshold` counts as zero.
    pub fn new(rows: Vec<Vec<f64>>, first: usize, threshold: f64, control: &Control) -> Result<Self> {
        let (count, width) = (rows.len(), rows.first().map_or(0, Vec::len));
        let record = |(k, mut row): RecordedRow| {
            row.extend((0..count).map(|i| f64::from(i == k)));
            (k, row)
        };
        let (mut basis, mut remainders) =
            (Vec::new(), rows.into_iter().enumerate().map(record).collect::<Vec<_>>());
        for end in [first, count] {
            loop {
                control.spend(cost::floats(2 * remainders.len() * (width + count), DOUBLE_BITS))?;
                let candidates = remainders.iter().take_while(|(k, _)| *k < end);
                let norms: Vec<f64> =
                    candidates.map(|(_, row)| dot(&row[..width], &row[..width]).sqrt()).collect();
                let least = norms.iter().fold(threshold, |least, norm| least.max(PIVOT_SHARE * norm));
                let Some(pivot) = norms.iter().position(|&norm| norm > least) else { break };
                let (k, mut unit) = remainders.remove(pivot);
                unit.iter_mut().for_each(|entry| *entry /= norms[pivot]);
                for (_, row) in &mut remainders {
                    let share = dot(&row[..width], &unit[..width]);
                    axpy(row, &-share, &unit);
                }
                basis.push((k, unit));
            }
        }
        Ok(Self { width, basis, remainders })
    }

    /// The shortest d for which row · d = −value for each independent row.
    pub fn step(&self, values: &[f64]) -> Vec<f64> {
        let mut step = vec![0.0; self.width];
        for (_, unit) in &self.basis {
            axpy(&mut step, &-dot(&unit[self.width..], values), &unit[..self.width]);
        }
        step
    }
}
