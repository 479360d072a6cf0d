//! Sparse rows over a field, reduced only until their last columns differ.
//!
//! The other entries are left alone, so a banded system stays banded.

use crate::numeric::exact::Field;
use crate::run::{Control, Result, cost};

/// Nonzero entries by increasing column.
pub(crate) type EchelonRow<E> = Vec<(usize, E)>;

pub(crate) struct BandedEchelon<'a, F: Field> {
    field: &'a F,
    /// For each column, the row that ends there with a 1, or an empty row.
    steps: Vec<EchelonRow<F::Element>>,
}

impl<'a, F: Field> BandedEchelon<'a, F> {
    pub fn new(field: &'a F, columns: usize) -> Self {
        Self { field, steps: vec![Vec::new(); columns] }
    }

    /// The other entries of the row that ends at a column, if there is one.
    pub fn step(&self, column: usize) -> Option<&[(usize, F::Element)]> {
        self.steps[column].split_last().map(|(_, rest)| rest)
    }

    /// Reduces a row until it ends where no step does. `None` if it then ends before the column `floor`.
    pub fn reduce(
        &self,
        mut row: EchelonRow<F::Element>,
        floor: usize,
        control: &Control,
    ) -> Result<Option<EchelonRow<F::Element>>> {
        debug_assert!(row.is_sorted_by(|a, b| a.0 < b.0), "a row has each column once, in order");
        while let Some((last, factor)) = row.pop_if(|(last, _)| *last >= floor) {
            let Some(step) = self.step(last) else {
                row.push((last, factor));
                return Ok(Some(row));
            };
            let each = step.last().map_or(0, |(_, c)| self.field.cost(&factor, c));
            control.spend(cost::lookups(1) + cost::operations(step.len(), each))?;
            self.subtract(&mut row, &factor, step);
        }
        Ok(None)
    }

    /// Adds a row as a step, unless it reduces to before the column `floor`. Gives the column of the step.
    pub fn insert(
        &mut self,
        row: EchelonRow<F::Element>,
        floor: usize,
        control: &Control,
    ) -> Result<Option<usize>> {
        let Some(mut row) = self.reduce(row, floor, control)? else { return Ok(None) };
        let (last, lead) = row[row.len() - 1].clone();
        let inverse = self.field.inverse(&lead);
        control.spend(cost::operations(row.len(), self.field.cost(&inverse, &row[0].1)))?;
        for (_, c) in &mut row {
            *c = self.field.mul(c, &inverse);
        }
        self.steps[last] = row;
        Ok(Some(last))
    }

    /// Changes the entries of a vector at the steps, so that it is orthogonal to every row.
    pub fn complete(&self, vector: &mut [F::Element], control: &Control) -> Result<()> {
        for column in 0..vector.len() {
            let Some(step) = self.step(column) else { continue };
            let sum = self.field.dot(step.iter().map(|(k, c)| (c, &vector[*k])));
            control.spend(cost::operations(step.len(), self.field.cost(&sum, &sum)))?;
            vector[column] = self.field.neg(&sum);
        }
        Ok(())
    }

    /// row ← row − factor · step
    fn subtract(&self, row: &mut EchelonRow<F::Element>, factor: &F::Element, step: &[(usize, F::Element)]) {
        let Some(&(first, _)) = step.first() else { return };
        let untouched = row.partition_point(|&(column, _)| column < first);
        let mut old = row.split_off(untouched).into_iter().peekable();
        for (column, c) in step {
            while let Some(entry) = old.next_if(|(other, _)| other < column) {
                row.push(entry);
            }
            let before = old.next_if(|(other, _)| other == column).map_or(self.field.zero(), |(_, a)| a);
            let value = self.field.sub(&before, &self.field.mul(factor, c));
            if !self.field.is_zero(&value) {
                row.push((*column, value));
            }
        }
        row.extend(old);
    }
}
