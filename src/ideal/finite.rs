//! Systems with finitely many zeros, modulo primes. No basis over ℚ is computed.

use std::cell::RefCell;

use super::Basis;
use super::f4::{BasisRequest, Element, Engine, Shape, Trace, images};
use super::fglm::{Multiplication, Representation};
use super::hilbert::Hilbert;
use super::order::Order;
use crate::numeric::exact::{Batch, Batches, Residues, UnreducedFraction, in_lowest_terms, lift_batches};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result};

pub(crate) enum Zeros<T, I = Hilbert> {
    Empty,
    Finite(T),
    /// By default, with the dimension and the degree.
    Infinite(I),
}

/// Which variables a representation has.
#[derive(Clone, Copy)]
pub(crate) struct RurLayout {
    pub variables: usize,
    /// So many of the first get numerators.
    pub coordinates: usize,
    /// The variable that the others are written in; by default, the last standard one.
    pub parameter: Option<usize>,
}

impl RurLayout {
    /// Runs F4 for just the normal forms that multiplication by the parameter needs. Where the zeros are infinitely
    /// many, it gives the whole basis or none of it.
    fn solve<T>(
        self,
        whole_basis: bool,
        control: &Control,
        run: impl FnOnce(BasisRequest) -> Result<(Shape, T)>,
    ) -> Result<Zeros<(Multiplication, T), (Shape, T)>> {
        let multiplication = RefCell::new(None);
        let choose = |leads: &[Monomial]| {
            let found =
                Multiplication::new(leads, (self.coordinates, self.variables), self.parameter, control)?;
            let wanted = match &found {
                Some(found) => found.wanted.clone(),
                None if whole_basis => leads.to_vec(),
                None => Vec::new(),
            };
            multiplication.replace(found);
            Ok(wanted)
        };
        let (shape, rest) =
            run(BasisRequest { wanted: Some(&choose), ..BasisRequest::basis(&Order::default()) })?;
        Ok(match multiplication.into_inner() {
            Some(multiplication) => Zeros::Finite((multiplication.with_shape(&shape), rest)),
            None if shape.leads.first().is_some_and(Monomial::is_one) => Zeros::Empty,
            None => Zeros::Infinite((shape, rest)),
        })
    }

    /// Over one field: the number of zeros with multiplicity, and their representation.
    pub fn represent<E: Engine>(
        self,
        generators: &[Poly<Element<E>>],
        random: impl Iterator<Item = Element<E>>,
        engine: &E,
        control: &Control,
    ) -> Result<Zeros<(usize, Representation<Element<E>>)>> {
        let represent = |(multiplication, rows): (Multiplication, Vec<_>)| {
            Ok((multiplication.length(), multiplication.represent(&rows, random, engine.field(), control)?))
        };
        self.solve(false, control, |task| engine.run(generators, task, control))?
            .try_map(represent)?
            .or_else(|(shape, _)| Hilbert::new(&shape.leads, self.variables, control))
    }
}

impl<T, I> Zeros<T, I> {
    pub fn try_map<U>(self, function: impl FnOnce(T) -> Result<U>) -> Result<Zeros<U, I>> {
        Ok(match self {
            Self::Empty => Zeros::Empty,
            Self::Finite(zeros) => Zeros::Finite(function(zeros)?),
            Self::Infinite(infinite) => Zeros::Infinite(infinite),
        })
    }

    fn or_else<J>(self, function: impl FnOnce(I) -> Result<J>) -> Result<Zeros<T, J>> {
        Ok(match self {
            Self::Empty => Zeros::Empty,
            Self::Finite(zeros) => Zeros::Finite(zeros),
            Self::Infinite(infinite) => Zeros::Infinite(function(infinite)?),
        })
    }

    pub fn finite(self) -> Option<T> {
        if let Self::Finite(zeros) = self { Some(zeros) } else { None }
    }
}

/// A system over ℚ whose basis has been traced in one batch of primes. All eight confirm its number of zeros.
pub(crate) struct Finite {
    traced: Traced,
    multiplication: Multiplication,
}

/// Equations, and the coefficients that a run of F4 gave in the first batch.
struct Traced {
    equations: Vec<Poly>,
    trace: Trace,
    batch: Batch,
    rows: Vec<Vec<Residues>>,
    batches: Batches,
}

impl Traced {
    /// A vector over ℚ, from its first image and the way from the coefficients to any other.
    fn lift(
        self,
        first: Vec<Residues>,
        control: &Control,
        image: impl Fn(Vec<Vec<Residues>>, &Batch) -> Result<Vec<Residues>> + Sync,
    ) -> Result<Vec<UnreducedFraction>> {
        let Self { equations, trace, batch, batches, .. } = self;
        lift_batches((batch, first), batches, control, |batch| {
            image(trace.replay(&images(&equations, batch, control)?, batch, control)?, batch)
        })
    }
}

impl Finite {
    /// There must be a variable.
    pub fn new(equations: &[Poly], layout: RurLayout, control: &Control) -> Result<Zeros<Self>> {
        Self::learn(equations, layout, false, control)?
            .or_else(|(shape, _)| Hilbert::new(&shape.leads, layout.variables, control))
    }

    /// [`Finite::new`], with the basis over ℚ if the zeros are infinitely many.
    pub fn or_basis(equations: &[Poly], layout: RurLayout, control: &Control) -> Result<Zeros<Self, Basis>> {
        Self::learn(equations, layout, true, control)?.or_else(|(shape, traced)| {
            let first = traced.rows.concat();
            let fractions = traced.lift(first, control, |rows, _| Ok(rows.concat()))?;
            let mut values = in_lowest_terms(fractions, control)?.into_iter();
            let element = |support: Vec<Monomial>| Poly::sum(support.into_iter().zip(&mut values));
            Ok(Basis::from_reduced(shape.supports.into_iter().map(element).collect()))
        })
    }

    fn learn(
        equations: &[Poly],
        layout: RurLayout,
        whole_basis: bool,
        control: &Control,
    ) -> Result<Zeros<Self, (Shape, Traced)>> {
        let equations: Vec<Poly> = equations.iter().map(|f| f.primitive().to_rational()).collect();
        control.retry(|| {
            let learn = |task: BasisRequest| {
                let mut batches = Batches::new(control.generator());
                let batch = batches.draw();
                let (trace, rows) =
                    Trace::learn(&images(&equations, &batch, control)?, task, &batch, control)?;
                Ok((
                    trace.shape.clone(),
                    Traced { equations: equations.clone(), trace, batch, rows, batches },
                ))
            };
            layout
                .solve(whole_basis, control, learn)?
                .try_map(|(multiplication, traced)| Ok(Self { traced, multiplication }))
        })
    }

    pub fn batch(&self) -> &Batch {
        &self.traced.batch
    }

    /// The number of zeros, with multiplicity.
    pub fn length(&self) -> usize {
        self.multiplication.length()
    }

    pub fn parameter(&self) -> usize {
        self.multiplication.variable
    }

    /// The representation in the first batch.
    pub fn image(&self, control: &Control) -> Result<Representation<Residues>> {
        let Traced { rows, batch, .. } = &self.traced;
        let image = self.multiplication.represent(rows, batch.elements(), batch, control)?;
        if batch.is_spoiled() { Err(Error::unlucky_prime()) } else { Ok(image) }
    }

    /// The representation of other equations, which have the same monomials and the same course of F4.
    pub fn image_of(
        &self,
        equations: &[Poly<Residues>],
        random: impl Iterator<Item = Residues>,
        batch: &Batch,
        control: &Control,
    ) -> Result<Representation<Residues>> {
        self.multiplication.represent(
            &self.traced.trace.replay(equations, batch, control)?,
            random,
            batch,
            control,
        )
    }

    /// The coefficients over ℚ of the eliminant, and then of each numerator but the first few, given their first image.
    pub fn lift(
        self,
        first: Representation<Residues>,
        skipped: usize,
        control: &Control,
    ) -> Result<Vec<UnreducedFraction>> {
        let Self { traced, multiplication } = self;
        // From the top the denominators grow by steps, and each step takes fewer primes than the whole would.
        let flat = |image: Representation<Residues>| {
            image.eliminant.into_iter().rev().chain(image.numerators[skipped..].concat()).collect()
        };
        let coefficients = first.eliminant.len();
        let mut fractions = traced.lift(flat(first), control, |rows, batch| {
            multiplication.represent(&rows, batch.elements(), batch, control).map(flat)
        })?;
        fractions[..coefficients].reverse();
        Ok(fractions)
    }
}
