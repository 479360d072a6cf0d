//! Symbolic preprocessing: the multiples of basis elements that reduce some rows, as one sparse matrix.

use std::cmp::Ordering;
use std::ops::Range;

use super::pairs::{BasisElement, PartialBasis};
use super::table::MonomialTable;
use crate::run::{Control, Result, cost};

/// No row.
pub(super) const NONE: u32 = u32::MAX;

/// So many columns are sorted, or given room, between two looks at the limits.
const COLUMNS_AT_ONCE: usize = 1 << 16;

/// A multiple of a polynomial. Its columns increase, as its monomials decrease.
#[derive(Clone, Default)]
pub(super) struct MacaulayRow {
    pub polynomial: u32,
    pub columns: Vec<u32>,
}

pub(super) struct MacaulayMatrix {
    pub rows: Vec<MacaulayRow>,
    /// For each column, a monic row that starts there, or [`NONE`].
    pub pivots: Vec<u32>,
    /// The rows to reduce.
    pub targets: Vec<u32>,
}

impl MacaulayMatrix {
    pub fn entries(&self) -> usize {
        self.rows.iter().map(|row| row.columns.len()).sum()
    }
}

/// A matrix whose columns are still numbered as they appeared.
pub(super) struct Draft<'a> {
    basis: &'a PartialBasis,
    table: MonomialTable,
    matrix: MacaulayMatrix,
    entries: usize,
    control: &'a Control,
}

/// The monomial of each column of a matrix.
pub(super) struct Columns {
    pub table: MonomialTable,
    pub numbers: Vec<u32>,
}

impl<'a> Draft<'a> {
    pub fn new(basis: &'a PartialBasis, control: &'a Control) -> Self {
        let matrix = MacaulayMatrix { rows: Vec::new(), pivots: Vec::new(), targets: Vec::new() };
        Self { basis, table: MonomialTable::new(basis.packing.words), matrix, entries: 0, control }
    }

    /// Appends the multiple of an element that has this leading monomial, and gives its number.
    fn multiple(&mut self, element: &BasisElement, lead: &[u64], hash: u64) -> Result<u32> {
        let (known, first) = (&self.basis.table, element.monomials[0]);
        self.control.spend(cost::terms(2) + cost::scan(element.monomials.len() * (2 + lead.len())))?;
        self.entries += element.monomials.len();
        // Each column also has a sum in the linear algebra.
        let bytes = 4 * self.entries + self.table.bytes() + 200 * self.table.len();
        self.control.reserve(2.0 * bytes as f64, "a Groebner basis")?;
        let shift: Vec<u64> = lead.iter().zip(known.get(first)).map(|(a, b)| a - b).collect();
        let shift_hash = hash.wrapping_sub(known.hash(first));
        let mut columns = Vec::with_capacity(element.monomials.len());
        for &m in &element.monomials {
            columns.push(self.table.product(known.get(m), &shift, known.hash(m).wrapping_add(shift_hash))?);
        }
        self.matrix.pivots.resize(self.table.len(), NONE);
        self.matrix.rows.push(MacaulayRow { polynomial: element.polynomial, columns });
        Ok(self.matrix.rows.len() as u32 - 1)
    }

    /// A row to reduce.
    pub fn target(&mut self, element: &BasisElement, lead: &[u64], hash: u64) -> Result<()> {
        let row = self.multiple(element, lead, hash)?;
        self.matrix.targets.push(row);
        Ok(())
    }

    /// A row that reduces its leading monomial. Gives its number.
    pub fn pivot(&mut self, element: &BasisElement, lead: &[u64], hash: u64) -> Result<u32> {
        let row = self.multiple(element, lead, hash)?;
        self.matrix.pivots[self.matrix.rows[row as usize].columns[0] as usize] = row;
        Ok(row)
    }

    /// Gives a pivot to every monomial that the basis can reduce, and puts the columns in order.
    pub fn finish(mut self) -> Result<(MacaulayMatrix, Columns)> {
        let (basis, mut next) = (self.basis, 0);
        while (next as usize) < self.table.len() {
            if self.matrix.pivots[next as usize] == NONE {
                self.control.spend(cost::lookups(2) + basis.minimal.len() / 2)?;
                if let Some(i) = basis.divisor(self.table.get(next)) {
                    let lead = self.table.get(next).to_vec();
                    self.pivot(&basis.elements[i as usize], &lead, self.table.hash(next))?;
                }
            }
            next += 1;
        }
        let Self { mut table, mut matrix, control, .. } = self;
        table.close();
        let decreasing = |&a: &u32, &b: &u32| basis.packing.compare(table.get(b), table.get(a));
        let numbers = sorted(0..next, &decreasing, control)?;
        let mut places = vec![0; numbers.len()];
        for (&number, place) in numbers.iter().zip(0..) {
            places[number as usize] = place;
        }
        for row in &mut matrix.rows {
            control.spend(row.columns.len())?;
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        matrix.pivots = numbers.iter().map(|&number| matrix.pivots[number as usize]).collect();
        Ok((matrix, Columns { table, numbers }))
    }
}

/// Some numbers in order. Millions take seconds, so they are merged in steps that can be interrupted.
fn sorted(
    numbers: Range<u32>,
    compare: &impl Fn(&u32, &u32) -> Ordering,
    control: &Control,
) -> Result<Vec<u32>> {
    if numbers.len() <= COLUMNS_AT_ONCE {
        control.spend(cost::lookups(4 * numbers.len()))?;
        let mut list = Vec::from_iter(numbers);
        list.sort_unstable_by(compare);
        return Ok(list);
    }
    let middle = numbers.start.midpoint(numbers.end);
    let mut left = sorted(numbers.start..middle, compare, control)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(numbers.len());
    for b in sorted(middle..numbers.end, compare, control)? {
        control.spend(cost::lookups(2))?;
        merged.extend(std::iter::from_fn(|| left.next_if(|a| compare(a, &b).is_lt())));
        merged.push(b);
    }
    merged.extend(left);
    Ok(merged)
}

/// Extends a dense row of zeros to at least so many columns. That is no counted work, since each thread has a row.
pub(super) fn widen<S: Clone + Default>(sums: &mut Vec<S>, columns: usize, control: &Control) -> Result<()> {
    sums.reserve_exact(columns.saturating_sub(sums.len()));
    while sums.len() + COLUMNS_AT_ONCE < columns {
        sums.resize(sums.len() + COLUMNS_AT_ONCE, S::default());
        control.check()?;
    }
    sums.resize(sums.len().max(columns), S::default());
    Ok(())
}

/// The linear algebra of F4 over some field. It keeps the coefficients of all polynomials, by number.
pub(super) trait Algebra {
    /// Appends the reduced echelon form of what the pivots leave of the targets. Gives its rows, leftmost first.
    fn echelon(&mut self, matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>>;

    /// Each target, which must be a pivot, with its tail reduced.
    fn tails(&mut self, matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>>;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sort_is_right_and_stops_between_its_steps() {
        let (control, count) = (Control::default(), 2 * COLUMNS_AT_ONCE as u32 + 1);
        let (key, compared) = (|n: &u32| n.reverse_bits(), std::cell::Cell::new(0));
        let compare = |a: &u32, b: &u32| {
            compared.set(compared.get() + 1);
            key(a).cmp(&key(b))
        };
        let all = sorted(0..count, &compare, &control).unwrap();
        assert!(all.len() == count as usize && all.is_sorted_by(|a, b| key(a) < key(b)));
        let (whole, half) = (compared.take(), control.work() / 2);
        assert_eq!(control.within(half, || sorted(0..count, &compare, &control)), Ok(None));
        assert!(compared.get() < 2 * whole / 3);
    }
}
