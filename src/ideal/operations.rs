//! Elimination, saturation and intersection, as in Cox, Little and O'Shea's book, over any field.

use super::Basis;
use super::f4::{BasisRequest, Element, Engine, Learned, Tracer};
use super::hilbert::Hilbert;
use super::order::Order;
use crate::numeric::exact::{Residues, Ring};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result};

/// The part of an ideal that is free of some variables. The first `known` generators are a basis in the block order.
fn eliminate_in<E: Engine>(
    generators: &[Poly<Element<E>>],
    known: usize,
    variables: &[usize],
    engine: &E,
    control: &Control,
) -> Result<Basis<Element<E>>> {
    engine
        .polynomials(
            generators,
            BasisRequest { known, ..BasisRequest::basis(&Order::eliminating(variables)) },
            control,
        )
        .map(Basis::from_reduced)
}

/// [`eliminate_in`] over ℚ.
pub(crate) fn eliminate(generators: &[Poly], variables: &[usize], control: &Control) -> Result<Basis> {
    Basis::lift(control, |tracer| {
        let whole = Basis::new_in(&tracer.images(generators, control)?, tracer, control)?;
        let (forms, h) = whole.homogenised(variables);
        let kept = eliminate_in(&forms, 0, variables, tracer, control)?;
        Ok(Basis::from_reduced(kept.elements().iter().map(|g| dehomogenised(g, h)).collect()))
    })
}

fn homogenised<C: Clone>(g: &Poly<C>, h: usize) -> Poly<C> {
    let raise = |m: &Monomial| m * &Monomial::power(h, (g.degree() - m.degree()) as u32);
    Poly::from_distinct(g.terms().iter().map(|(m, c)| (raise(m), c.clone())).collect())
}

fn dehomogenised<C: Clone>(form: &Poly<C>, h: usize) -> Poly<C> {
    Poly::from_distinct(form.terms().iter().map(|(m, c)| (m.restrict(|i| i != h), c.clone())).collect())
}

impl<C: Clone> Basis<C> {
    /// (I + J) : f^∞, as I + J + (t·f − 1) without t, for any generators of J.
    pub fn saturate_in<E>(&self, more: &[Poly<C>], f: &Poly<C>, engine: &E, control: &Control) -> Result<Self>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        let (field, t) = (engine.field(), self.spare_variable(more).max(f.width()));
        let one = Poly::from_distinct(vec![(Monomial::one(), field.one())]);
        let inverse = f.shift(&Monomial::variable(t)).sub_in(&one, field);
        eliminate_in(
            &[self.elements(), more, &[inverse]].concat(),
            self.elements().len(),
            &[t],
            engine,
            control,
        )
    }

    fn spare_variable(&self, others: &[Poly<C>]) -> usize {
        self.elements().iter().chain(others).map(Poly::width).max().unwrap_or(0)
    }

    /// The ideal of the projective closure, and its last variable h, which comes after the given ones too.
    ///
    /// A basis in a block order then grows one degree at a time. From affine generators, degrees run away.
    fn homogenised(&self, variables: &[usize]) -> (Vec<Poly<C>>, usize) {
        let h = variables.iter().fold(self.spare_variable(&[]), |h, i| h.max(i + 1));
        (self.elements().iter().map(|g| homogenised(g, h)).collect(), h)
    }

    /// I ∩ J, as t·I + (t − 1)·J without t.
    pub fn intersect_in<E>(&self, other: &Self, engine: &E, control: &Control) -> Result<Self>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        if self.is_unit() {
            return Ok(other.clone());
        }
        let t = self.spare_variable(other.elements());
        let times_t = |g: &Poly<C>| g.shift(&Monomial::variable(t));
        let generators = self
            .elements()
            .iter()
            .map(times_t)
            .chain(other.elements().iter().map(|g| times_t(g).sub_in(g, engine.field())));
        eliminate_in(&generators.collect::<Vec<_>>(), self.elements().len(), &[t], engine, control)
    }

    /// Whether a polynomial lies in an associated prime. If not, it lowers the Hilbert series as its degree says.
    ///
    /// A prime can only raise that series, so a polynomial that is no zero divisor modulo one is none over ℚ.
    pub fn has_zero_divisor<E>(&self, f: &Poly<C>, engine: &E, control: &Control) -> Result<bool>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        let (mut forms, h) = self.homogenised(&[f.width()]);
        forms.push(homogenised(f, h));
        let order = Order::default();
        let task = BasisRequest {
            known: self.elements().len(),
            wanted: Some(&|_| Ok(Vec::new())),
            ..BasisRequest::basis(&order)
        };
        let (shape, _) = engine.run(&forms, task, control)?;
        let regular = [self.leads(), &[Monomial::power(h, f.degree() as u32)]].concat();
        Ok(f.is_zero()
            || Hilbert::new(&shape.leads, h + 1, control)? != Hilbert::new(&regular, h + 1, control)?)
    }

    /// For each element of the basis over the field of fractions in the other variables, its leading
    /// coefficient. Away from their zeros, every associated prime projects onto those variables.
    pub fn denominators_in<E>(
        &self,
        dependent: &[usize],
        engine: &E,
        control: &Control,
    ) -> Result<Vec<Poly<C>>>
    where
        E: Engine<Field: Ring<Element = C>>,
    {
        let order = Order::eliminating(dependent);
        let (forms, h) = self.homogenised(dependent);
        // Over that field, the elements whose leading monomials have minimal fronts are a basis already.
        let choose = |leads: &[Monomial]| {
            let mut kept: Vec<Monomial> = Vec::new();
            for lead in leads {
                if !kept.iter().any(|earlier| order.front(earlier).divides(lead)) {
                    kept.push(lead.clone());
                }
            }
            Ok(kept)
        };
        let basis = engine.polynomials(
            &forms,
            BasisRequest { wanted: Some(&choose), ..BasisRequest::basis(&order) },
            control,
        )?;
        let coefficient = |g: &Poly<C>| {
            let top = g.monomials().map(|m| order.front(m)).max().unwrap_or_default();
            let terms = g.terms().iter().filter(|(m, _)| order.front(m) == top);
            Poly::from_distinct(terms.map(|(m, c)| (m.without(&top), c.clone())).collect())
        };
        Ok(basis.iter().map(|g| dehomogenised(&coefficient(g), h)).collect())
    }
}

impl Basis {
    /// The whole basis over ℚ that a computation gives modulo primes.
    pub fn lift(
        control: &Control,
        image: impl Fn(&Tracer) -> Result<Basis<Residues>> + Sync,
    ) -> Result<Self> {
        Learned::polynomials(control, |tracer| image(tracer).map(Basis::into_elements))
            .map(Self::from_reduced)
    }

    /// The saturation by a polynomial.
    pub fn saturate(&self, f: &Poly, control: &Control) -> Result<Self> {
        Self::lift(control, |tracer| {
            let f = tracer.images(std::slice::from_ref(f), control)?;
            self.image(tracer, control)?.saturate_in(&[], &f[0], tracer, control)
        })
    }

    pub fn image(&self, tracer: &Tracer, control: &Control) -> Result<Basis<Residues>> {
        tracer.images(self.elements(), control).map(Basis::from_reduced)
    }

    /// The intersection of any number of ideals, modulo primes.
    pub fn intersection_in(ideals: &[&Self], tracer: &Tracer, control: &Control) -> Result<Basis<Residues>> {
        let meet = |all: Basis<Residues>, next: &&Self| {
            all.intersect_in(&next.image(tracer, control)?, tracer, control)
        };
        ideals.iter().try_fold(Basis::unit_in(tracer.batch), meet)
    }

    /// The intersection of any number of ideals.
    pub fn intersection(ideals: &[&Self], control: &Control) -> Result<Self> {
        match ideals {
            [] => Ok(Self::from_reduced(vec![Poly::one()])),
            [ideal] => Ok((*ideal).clone()),
            _ => Self::lift(control, |tracer| Self::intersection_in(ideals, tracer, control)),
        }
    }
}
