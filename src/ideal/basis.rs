//! Reduced grevlex Gröbner bases, whole or truncated at a degree, and normal forms.

use dashu_ratio::RBig;

use super::buchberger::Buchberger;
use super::division::Division;
use super::f4::{BasisRequest, Engine, Learned, Tracer};
use super::hilbert::Hilbert;
use super::linear::reduced_echelon_form;
use super::order::Order;
use crate::numeric::exact::{Field, Integers, Modular, Ring, height};
use crate::poly::algebra::modulo;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// Work over ℤ before turning to primes. Small bases finish within it; past it, swell is the likely cause.
const INTEGER_BUDGET: u64 = 120_000;

/// Monic, interreduced polynomials by increasing leading monomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Basis<C = RBig> {
    elements: Vec<Poly<C>>,
    leads: Vec<Monomial>,
    complete: bool,
}

impl<C: Clone> Basis<C> {
    /// From elements that already are a whole reduced basis, in order.
    pub fn from_reduced(elements: Vec<Poly<C>>) -> Self {
        let basis = Self::from_parts(elements, true);
        debug_assert!(
            basis.leads.is_sorted_by(|a, b| a < b && !a.divides(b)),
            "the leading monomials are minimal"
        );
        basis
    }

    /// Divisors that come from outside, and may be no basis. A zero remainder still proves membership.
    pub fn from_unchecked(elements: Vec<Poly<C>>) -> Self {
        Self::from_parts(elements, true)
    }

    pub(super) fn from_parts(elements: Vec<Poly<C>>, complete: bool) -> Self {
        Self { leads: elements.iter().map(Poly::initial).collect(), elements, complete }
    }

    pub fn new_in<E>(generators: &[Poly<C>], engine: &E, control: &Control) -> Result<Self>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        engine
            .polynomials(generators, BasisRequest::basis(&Order::default()), control)
            .map(Self::from_reduced)
    }

    /// The leading monomials of the basis, without the work of reducing its elements.
    pub fn leads_in<E>(generators: &[Poly<C>], engine: &E, control: &Control) -> Result<Vec<Monomial>>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        let order = Order::default();
        let request = BasisRequest { wanted: Some(&|_| Ok(Vec::new())), ..BasisRequest::basis(&order) };
        Ok(engine.run(generators, request, control)?.0.leads)
    }

    /// The basis of this ideal with more generators.
    pub fn with_in<E>(&self, generators: &[Poly<C>], engine: &E, control: &Control) -> Result<Self>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        let (order, all) = (Order::default(), [&self.elements, generators].concat());
        let task = BasisRequest { known: self.elements.len(), ..BasisRequest::basis(&order) };
        engine.polynomials(&all, task, control).map(Self::from_reduced)
    }

    pub fn unit_in<F: Field<Element = C>>(field: &F) -> Self {
        Self::from_reduced(vec![Poly::from_distinct(vec![(Monomial::one(), field.one())])])
    }

    pub fn elements(&self) -> &[Poly<C>] {
        &self.elements
    }

    /// The elements up to a degree.
    pub fn up_to(&self, degree: usize) -> &[Poly<C>] {
        &self.elements[..self.leads.partition_point(|lead| lead.degree() <= degree)]
    }

    pub fn into_elements(self) -> Vec<Poly<C>> {
        self.elements
    }

    pub fn leads(&self) -> &[Monomial] {
        &self.leads
    }

    /// Whether every pair was treated, so that this is a Gröbner basis in all degrees.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    pub fn is_unit(&self) -> bool {
        self.leads.first().is_some_and(Monomial::is_one)
    }

    pub fn is_standard(&self, monomial: &Monomial) -> bool {
        !self.leads.iter().any(|lead| lead.divides(monomial))
    }

    /// The monomials up to a degree that no leading monomial divides, in increasing order.
    pub fn standard_monomials(&self, variables: usize, degree: usize) -> Vec<Monomial> {
        let mut all: Vec<Monomial> = [Monomial::one()].into_iter().filter(|m| self.is_standard(m)).collect();
        let mut next = 0;
        while let Some(m) = all.get(next).filter(|m| m.degree() < degree).cloned() {
            all.extend(m.successors(variables).filter(|m| self.is_standard(m)));
            next += 1;
        }
        all.sort_unstable();
        all
    }

    /// The dimension and degree of the leading monomials' ideal: those of the ideal, for a whole basis.
    pub fn hilbert(&self, variables: usize, control: &Control) -> Result<Hilbert> {
        Hilbert::new(&self.leads, variables, control)
    }

    /// As many variables as the dimension, with no leading monomial in them alone. They are coordinates
    /// on some component of top dimension.
    pub fn free_variables(&self, variables: usize, control: &Control) -> Result<Vec<usize>> {
        super::hilbert::free_variables(&self.leads, variables, control)
    }

    pub fn reducer_in<'a, F: Field<Element = C>>(&self, field: &'a F) -> FieldReducer<'a, F> {
        let mut division = Division::new(field);
        self.elements.iter().for_each(|g| division.adopt(g));
        FieldReducer(division)
    }
}

impl Basis<()> {
    /// A monomial ideal, by its minimal generators.
    pub(super) fn of_monomials(leads: &[Monomial]) -> Self {
        Self { elements: Vec::new(), leads: leads.to_vec(), complete: true }
    }
}

impl Basis {
    /// The basis over ℚ. With a degree, only pairs up to that degree are treated.
    pub fn new(generators: &[Poly], degree: Option<usize>, control: &Control) -> Result<Self> {
        let integral: Vec<_> = generators.iter().map(Poly::primitive).collect();
        let budget = INTEGER_BUDGET + 1000 * generators.iter().map(Poly::len).sum::<usize>() as u64;
        if generators.iter().all(|g| g.degree() <= 1)
            && let Some(rows) = control.within(4 * budget, || reduced_echelon_form(generators, control))?
        {
            return Ok(Self::from_reduced(rows));
        }
        let mut direct = Buchberger::new(&Integers);
        if let Some(complete) = control.within(budget, || direct.run(&integral, degree, control))? {
            return Ok(Self::from_parts(
                direct.basis().iter().map(|(_, p)| p.to_monic()).collect(),
                complete,
            ));
        }
        let (order, generators): (_, Vec<_>) =
            (Order::default(), integral.iter().map(Poly::to_rational).collect());
        let image = |tracer: &Tracer| {
            let task = BasisRequest { degree, ..BasisRequest::basis(&order) };
            let (shape, coefficients) = tracer.run(&tracer.images(&generators, control)?, task, control)?;
            Ok((shape.with(coefficients), shape.complete))
        };
        let mut learned = Learned::new(control, image)?;
        let (first, complete) = std::mem::take(&mut learned.value);
        Ok(Self::from_parts(learned.lift(&first, control, |tracer| Ok(image(tracer)?.0))?, complete))
    }

    /// The whole basis of this ideal with more generators.
    pub fn with(&self, generators: &[Poly], control: &Control) -> Result<Self> {
        Self::new(&[&self.elements, generators].concat(), None, control)
    }

    /// `None` if the prime divides a denominator.
    pub fn modulo(&self, field: &Modular) -> Option<Basis<u64>> {
        Some(Basis::from_parts(modulo(&self.elements, field)?, self.complete))
    }

    pub fn reducer(&self) -> Reducer {
        let mut division = Division::new(&Integers);
        self.elements.iter().for_each(|g| division.adopt(&g.primitive()));
        Reducer(division)
    }

    /// Whether all of these polynomials reduce to zero.
    pub fn contains(&self, polynomials: &[Poly], control: &Control) -> Result<bool> {
        let mut reducer = self.reducer();
        for p in polynomials {
            if !reducer.normal_form(p, control)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Normal forms over ℚ. It grows faster with use.
pub(crate) struct Reducer(Division<'static, Integers>);

impl Reducer {
    pub fn normal_form(&mut self, p: &Poly, control: &Control) -> Result<Poly> {
        let integral = p.primitive();
        let Some(((_, c), (_, n))) = p.lead().zip(integral.lead()) else { return Ok(Poly::zero()) };
        let (remainder, scale) = self.0.remainder(&integral, control)?;
        let factor = c / RBig::from(n * scale);
        control.spend(cost::fractions(remainder.len(), 2 * height(&factor)))?;
        Ok(remainder.to_rational().scale(&factor))
    }
}

/// Normal forms over any field.
pub(crate) struct FieldReducer<'a, F: Field>(Division<'a, F>);

impl<F: Field> FieldReducer<'_, F> {
    pub fn normal_form(&mut self, p: &Poly<F::Element>, control: &Control) -> Result<Poly<F::Element>> {
        Ok(self.0.remainder(p, control)?.0)
    }

    /// Whether all of these polynomials reduce to zero.
    pub fn contains(&mut self, polynomials: &[Poly<F::Element>], control: &Control) -> Result<bool> {
        polynomials.iter().try_fold(true, |all, p| Ok(all && self.normal_form(p, control)?.is_zero()))
    }
}
