//! The fields that F4 runs over, each with its best linear algebra.

use super::blocks::Blocks;
use super::rows::{Accumulator, Plain, Rows, Value};
use super::run::{BasisRequest, F4, Shape, arranged};
use crate::numeric::exact::{Approximate, Batch, Field, Modular, PRIME_BITS, Ring};
use crate::poly::Poly;
use crate::poly::algebra::Extension;
use crate::run::{Control, Result};

pub(crate) type Element<E> = <<E as Engine>::Field as Ring>::Element;

/// The shape of a result, and the coefficients of its wanted polynomials.
pub(super) type Output<C> = (Shape, Vec<Vec<C>>);

pub(crate) trait Engine {
    type Field: Field;

    fn field(&self) -> &Self::Field;

    fn run(
        &self,
        generators: &[Poly<Element<Self>>],
        task: BasisRequest,
        control: &Control,
    ) -> Result<Output<Element<Self>>> {
        by_rows(generators, task, &Plain(self.field()), control)
    }

    /// The wanted polynomials alone.
    fn polynomials(
        &self,
        generators: &[Poly<Element<Self>>],
        task: BasisRequest,
        control: &Control,
    ) -> Result<Vec<Poly<Element<Self>>>> {
        self.run(generators, task, control).map(|(shape, coefficients)| shape.with(coefficients))
    }
}

fn by_rows<A: Accumulator>(
    generators: &[Poly<Value<A>>],
    task: BasisRequest,
    ring: &A,
    control: &Control,
) -> Result<Output<Value<A>>> {
    let (f4, arrangements) = F4::new(generators, task, control)?;
    let mut rows = Rows::new(ring, arranged(generators, &arrangements));
    let (shape, wanted) = f4.run(&mut rows)?;
    Ok((shape, wanted.iter().map(|&k| rows.polynomials[k as usize].clone()).collect()))
}

impl Engine for Modular {
    type Field = Self;

    fn field(&self) -> &Self {
        self
    }

    fn run(&self, generators: &[Poly<u64>], task: BasisRequest, control: &Control) -> Result<Output<u64>> {
        if self.p >> PRIME_BITS != 0 {
            return by_rows(generators, task, &Plain(self), control);
        }
        let (f4, arrangements) = F4::new(generators, task, control)?;
        let mut blocks = Blocks::new(self.p as u32);
        // The two sides differ by the factor of Montgomery's form, 2³² here and 2⁶⁴ there.
        let radix = self.of_word(1 << 32);
        let narrow = |row: Vec<u64>| row.iter().map(|c| self.residue(self.mul(c, &radix)) as u32).collect();
        blocks.polynomials = arranged(generators, &arrangements).into_iter().map(narrow).collect();
        let (shape, wanted) = f4.run(&mut blocks)?;
        let widen =
            |&k: &u32| blocks.polynomials[k as usize].iter().map(|&c| self.mul(&c.into(), &radix)).collect();
        Ok((shape, wanted.iter().map(widen).collect()))
    }
}

impl Engine for Batch {
    type Field = Self;

    fn field(&self) -> &Self {
        self
    }

    fn run(
        &self,
        generators: &[Poly<Element<Self>>],
        task: BasisRequest,
        control: &Control,
    ) -> Result<Output<Element<Self>>> {
        super::Trace::learn(generators, task, self, control)
            .map(|(trace, coefficients)| (trace.shape, coefficients))
    }
}

impl Engine for Approximate {
    type Field = Self;

    fn field(&self) -> &Self {
        self
    }
}

impl<F: Field> Engine for Extension<'_, F> {
    type Field = Self;

    fn field(&self) -> &Self {
        self
    }
}
