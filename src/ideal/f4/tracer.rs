//! Computations over ℚ that take several Gröbner bases, of which only the last result is lifted.
//!
//! The computation is a function of a batch of primes. The first batch learns a trace for each basis, and the
//! others replay them in turn.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::engine::{Engine, Output};
use super::run::BasisRequest;
use super::trace::Trace;
use crate::numeric::exact::{Batch, Batches, Residues, UnreducedFraction, in_lowest_terms, lift_batches};
use crate::poly::Poly;
use crate::run::{Control, Error, Result, cost};

pub(crate) struct Tracer<'a> {
    pub batch: &'a Batch,
    /// The traces to replay, or none while they are being learned.
    known: Cell<Option<&'a [Trace]>>,
    learned: RefCell<Vec<Trace>>,
}

/// The images of polynomials. A denominator that one prime divides spoils the batch.
pub(crate) fn images(polynomials: &[Poly], batch: &Batch, control: &Control) -> Result<Vec<Poly<Residues>>> {
    let image = |p: &Poly| {
        control.spend(cost::terms(p.len()) + cost::scan(p.len() * p.height() / 8))?;
        p.modulo(batch).ok_or_else(Error::unlucky_prime)
    };
    polynomials.iter().map(image).collect()
}

impl Tracer<'_> {
    pub fn images(&self, polynomials: &[Poly], control: &Control) -> Result<Vec<Poly<Residues>>> {
        images(polynomials, self.batch, control)
    }

    /// The number of bases that have been learned.
    pub fn bases(&self) -> usize {
        self.learned.borrow().len()
    }

    /// Drops some of those, which the other batches must then leave out.
    pub fn forget(&self, bases: Range<usize>) {
        self.learned.borrow_mut().drain(bases);
    }
}

impl Engine for Tracer<'_> {
    type Field = Batch;

    fn field(&self) -> &Batch {
        self.batch
    }

    fn run(
        &self,
        generators: &[Poly<Residues>],
        task: BasisRequest,
        control: &Control,
    ) -> Result<Output<Residues>> {
        let Some(known) = self.known.get() else {
            let (trace, coefficients) = Trace::learn(generators, task, self.batch, control)?;
            let shape = trace.shape.clone();
            self.learned.borrow_mut().push(trace);
            return Ok((shape, coefficients));
        };
        let (trace, rest) = known.split_first().ok_or_else(Error::unlucky_prime)?;
        self.known.set(Some(rest));
        control.spend(cost::lookups(2 * trace.shape.supports.iter().map(Vec::len).sum::<usize>()))?;
        Ok((trace.shape.clone(), trace.replay(generators, self.batch, control)?))
    }
}

/// A computation that has been done in one batch.
pub(crate) struct Learned<T> {
    pub batch: Batch,
    pub value: T,
    batches: Batches,
    traces: Vec<Trace>,
}

impl<T> Learned<T> {
    pub fn new(control: &Control, computation: impl Fn(&Tracer) -> Result<T>) -> Result<Self> {
        control.retry(|| {
            let mut batches = Batches::new(control.generator());
            let batch = batches.draw();
            let tracer = Tracer { batch: &batch, known: Cell::new(None), learned: RefCell::default() };
            let (value, traces) = (computation(&tracer)?, tracer.learned.into_inner());
            if batch.is_spoiled() {
                return Err(Error::unlucky_prime());
            }
            Ok(Self { batch, value, batches, traces })
        })
    }

    /// A vector over ℚ from its first image, and a function that takes the same bases to give any other.
    pub fn lift_vector(
        self,
        first: Vec<Residues>,
        control: &Control,
        image: impl Fn(&Tracer) -> Result<Vec<Residues>> + Sync,
    ) -> Result<Vec<UnreducedFraction>> {
        let traces = &self.traces;
        lift_batches((self.batch, first), self.batches, control, |batch| {
            image(&Tracer { batch, known: Cell::new(Some(traces)), learned: RefCell::default() })
        })
    }

    /// [`Learned::lift_vector`] for polynomials.
    pub fn lift(
        self,
        first: &[Poly<Residues>],
        control: &Control,
        image: impl Fn(&Tracer) -> Result<Vec<Poly<Residues>>> + Sync,
    ) -> Result<Vec<Poly>> {
        let flat = |list: &[Poly<Residues>]| list.iter().flat_map(Poly::coefficients).copied().collect();
        let fractions = self.lift_vector(flat(first), control, |tracer| Ok(flat(&image(tracer)?)))?;
        let mut values = in_lowest_terms(fractions, control)?.into_iter();
        Ok(first.iter().map(|p| Poly::sum(p.monomials().cloned().zip(&mut values))).collect())
    }
}

impl Learned<()> {
    /// The polynomials over ℚ that a computation gives modulo primes.
    pub fn polynomials(
        control: &Control,
        image: impl Fn(&Tracer) -> Result<Vec<Poly<Residues>>> + Sync,
    ) -> Result<Vec<Poly>> {
        let mut learned = Learned::new(control, &image)?;
        let first = std::mem::take(&mut learned.value);
        learned.lift(&first, control, image)
    }
}
