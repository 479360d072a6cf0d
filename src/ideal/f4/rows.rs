//! Elimination one row at a time in a dense accumulator, over any field.

use super::matrix::{Algebra, MacaulayMatrix, MacaulayRow, NONE, widen};
use crate::numeric::exact::{Batch, Field, LaneSums, Residues, Ring};
use crate::run::{Control, Result, cost};

/// A field with sums of products, which need not be reduced until they are read.
pub(super) trait Accumulator {
    type Field: Field;
    type Sum: Clone + Default;

    fn field(&self) -> &Self::Field;
    /// Empties a sum, and gives its value unless that is zero.
    fn take(&self, sum: &mut Self::Sum) -> Option<Value<Self>>;
    /// Adds a multiple of a sparse row, and gives the cost.
    fn scatter(
        &self,
        sums: &mut [Self::Sum],
        columns: &[u32],
        row: &[Value<Self>],
        factor: &Value<Self>,
    ) -> usize;
}

pub(super) type Value<A> = <<A as Accumulator>::Field as Ring>::Element;

/// Sums that are elements of the field.
pub(super) struct Plain<'a, F>(pub &'a F);

impl<F: Field> Accumulator for Plain<'_, F> {
    type Field = F;
    type Sum = Option<F::Element>;

    fn field(&self) -> &F {
        self.0
    }

    fn take(&self, sum: &mut Self::Sum) -> Option<F::Element> {
        sum.take().filter(|value| !self.0.is_zero(value))
    }

    fn scatter(
        &self,
        sums: &mut [Self::Sum],
        columns: &[u32],
        row: &[F::Element],
        factor: &F::Element,
    ) -> usize {
        for (&column, c) in columns.iter().zip(row) {
            match &mut sums[column as usize] {
                Some(sum) => self.0.add_product(sum, c, factor),
                empty => *empty = Some(self.0.mul(c, factor)),
            }
        }
        cost::operations(row.len() + 4, self.0.cost(factor, factor))
    }
}

impl Accumulator for Batch {
    type Field = Self;
    type Sum = LaneSums;

    fn field(&self) -> &Self {
        self
    }

    #[inline]
    fn take(&self, sum: &mut LaneSums) -> Option<Residues> {
        Batch::take(self, sum)
    }

    #[inline]
    fn scatter(&self, sums: &mut [LaneSums], columns: &[u32], row: &[Residues], factor: &Residues) -> usize {
        Batch::scatter(self, sums, columns, row, factor);
        cost::vectors(row.len())
    }
}

/// How a row arose: from another, less multiples of these pivots in turn, then made monic.
pub(super) struct RowOrigin {
    pub start: u32,
    pub pivots: Vec<u32>,
    pub result: u32,
}

pub(super) struct Rows<'a, A: Accumulator> {
    pub ring: &'a A,
    pub polynomials: Vec<Vec<Value<A>>>,
    /// The steps taken in the present matrix.
    pub steps: Vec<RowOrigin>,
    pub sums: Vec<A::Sum>,
    bytes: usize,
}

impl<'a, A: Accumulator> Rows<'a, A> {
    pub fn new(ring: &'a A, polynomials: Vec<Vec<Value<A>>>) -> Self {
        Self { ring, polynomials, steps: Vec::new(), sums: Vec::new(), bytes: 0 }
    }

    /// Makes ready for a matrix of this width.
    pub fn begin(&mut self, columns: usize, control: &Control) -> Result<()> {
        self.steps.clear();
        widen(&mut self.sums, columns, control)
    }

    /// Adds a multiple of a row, from one of its terms on, to the sums. Gives the cost.
    #[inline]
    pub fn add(&mut self, row: &MacaulayRow, from: usize, factor: &Value<A>) -> usize {
        self.ring.scatter(
            &mut self.sums,
            &row.columns[from..],
            &self.polynomials[row.polynomial as usize][from..],
            factor,
        )
    }

    /// Empties the sums in some columns and all that they fill, by the pivots. What is left comes back in `rest`.
    pub fn sweep(
        &mut self,
        matrix: &MacaulayMatrix,
        (mut column, mut last): (u32, u32),
        rest: &mut (Vec<u32>, Vec<Value<A>>),
        control: &Control,
    ) -> Result<Vec<u32>> {
        let (first, mut used, mut work) = (column, Vec::new(), 0);
        while column <= last {
            if let Some(c) = self.ring.take(&mut self.sums[column as usize]) {
                let pivot = matrix.pivots[column as usize];
                if let Some(row) = matrix.rows.get(pivot as usize) {
                    work += self.add(row, 1, &self.ring.field().neg(&c));
                    last = last.max(row.columns[row.columns.len() - 1]);
                    used.push(pivot);
                    if work > cost::INSTALMENT {
                        control.spend(std::mem::take(&mut work))?;
                    }
                } else {
                    rest.0.push(column);
                    rest.1.push(c);
                }
            }
            column += 1;
        }
        control.spend(work + cost::scan((column - first) as usize) + cost::lookups(rest.0.len()))?;
        Ok(used)
    }

    /// Reduces a row, or only its tail if it is a pivot. What is left becomes the pivot of its first column.
    pub fn reduce(
        &mut self,
        matrix: &mut MacaulayMatrix,
        start: u32,
        control: &Control,
    ) -> Result<Option<u32>> {
        let (field, row) = (self.ring.field(), &matrix.rows[start as usize]);
        let (first, last, mut rest) = (row.columns[0], row.columns[row.columns.len() - 1], (vec![], vec![]));
        let kept = matrix.pivots[first as usize] == start;
        if kept {
            if row.columns[1..].iter().all(|&column| matrix.pivots[column as usize] == NONE) {
                return Ok(Some(start));
            }
            rest = (vec![first], vec![field.one()]);
        }
        self.add(row, usize::from(kept), &field.one());
        let pivots = self.sweep(matrix, (first, last), &mut rest, control)?;
        let (columns, mut coefficients) = rest;
        let Some(&lead) = columns.first() else { return Ok(None) };
        if !kept {
            make_monic(&mut coefficients, field);
        }
        let size = size_of::<Value<A>>() + 4 * field.cost(&coefficients[0], &coefficients[0]).isqrt();
        self.bytes += size * coefficients.len();
        control.reserve(self.bytes as f64, "a Groebner basis")?;

        let result = matrix.rows.len() as u32;
        matrix.rows.push(MacaulayRow { polynomial: self.polynomials.len() as u32, columns });
        matrix.pivots[lead as usize] = result;
        self.polynomials.push(coefficients);
        self.steps.push(RowOrigin { start, pivots, result });
        Ok(Some(result))
    }

    /// Reduces the tails of some pivots, from the right, so that each serves the next. Gives them in their order.
    pub fn reduce_tails(
        &mut self,
        matrix: &mut MacaulayMatrix,
        rows: &[u32],
        control: &Control,
    ) -> Result<Vec<MacaulayRow>> {
        let leads: Vec<u32> = rows.iter().map(|&row| matrix.rows[row as usize].columns[0]).collect();
        let mut from_right = leads.clone();
        from_right.sort_unstable_by(|a, b| b.cmp(a));
        for lead in from_right {
            self.reduce(matrix, matrix.pivots[lead as usize], control)?;
        }
        Ok(leads.iter().map(|&lead| matrix.rows[matrix.pivots[lead as usize] as usize].clone()).collect())
    }

    /// [`Algebra::echelon`] for some of the rows.
    pub fn eliminate(
        &mut self,
        matrix: &mut MacaulayMatrix,
        targets: &[u32],
        control: &Control,
    ) -> Result<Vec<MacaulayRow>> {
        let mut new = Vec::new();
        for &target in targets {
            new.extend(self.reduce(matrix, target, control)?);
        }
        new.sort_unstable_by_key(|&row| matrix.rows[row as usize].columns[0]);
        let reduced = self.reduce_tails(matrix, &new, control)?;
        for (&row, better) in new.iter().zip(&reduced) {
            let polynomial = matrix.rows[row as usize].polynomial;
            if polynomial != better.polynomial {
                let dropped = std::mem::take(&mut self.polynomials[polynomial as usize]);
                self.bytes -= size_of_val(&dropped[..]);
            }
        }
        Ok(reduced)
    }
}

pub(super) fn make_monic<F: Field>(coefficients: &mut [F::Element], field: &F) {
    let inverse = field.inverse(&coefficients[0]);
    coefficients[0] = field.one();
    coefficients[1..].iter_mut().for_each(|c| *c = field.mul(c, &inverse));
}

impl<A: Accumulator> Algebra for Rows<'_, A> {
    fn echelon(&mut self, mut matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        self.begin(matrix.pivots.len(), control)?;
        let targets = std::mem::take(&mut matrix.targets);
        self.eliminate(&mut matrix, &targets, control)
    }

    fn tails(&mut self, mut matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        self.begin(matrix.pivots.len(), control)?;
        let targets = std::mem::take(&mut matrix.targets);
        self.reduce_tails(&mut matrix, &targets, control)
    }
}
