//! The closure of a prime's image under a graph.

use super::PrimeIdeal;
use crate::ideal::{Basis, Element, Engine};
use crate::numeric::exact::{Modular, Ring};
use crate::poly::algebra::{Extension, Univariates, lift_polynomials, sparse};
use crate::poly::{Graph, Monomial, Poly};
use crate::run::{Control, Error, Result};

impl PrimeIdeal {
    /// No denominator may vanish on the prime.
    pub fn along(&self, graph: &Graph, control: &Control) -> Result<Self> {
        if graph.solved.is_empty() {
            return Ok(self.clone());
        }
        let embedded = |list: &[Poly], graph: &Graph| list.iter().map(|g| graph.embed(g)).collect::<Vec<_>>();
        let generators = embedded(self.ideal.elements(), graph);
        let ideal = Basis::lift(control, |tracer| {
            closure(
                &generators,
                graph,
                |p| p.modulo(tracer.batch).ok_or_else(Error::unlucky_prime),
                tracer,
                control,
            )
        })?;
        let (variables, conjugates) = (graph.ambient, self.conjugates());
        let equations = match conjugates {
            1 => ideal.elements().to_vec(),
            _ => self.component_along(&embedded(&self.equations, &graph.with_parameter()), graph, control)?,
        };
        let degree = ideal.hilbert(variables, control)?.degree()? / conjugates;
        let free = self.free.iter().map(|&i| graph.kept[i]).collect();
        Ok(Self { ideal, variables, free, degree, minimal: self.minimal.clone(), equations })
    }

    fn component_along(&self, generators: &[Poly], graph: &Graph, control: &Control) -> Result<Vec<Poly>> {
        let theta = graph.ambient;
        lift_polynomials(control, |field: &Modular| {
            let minimal: Vec<u64> = self.minimal.iter().map(|c| field.of_integer(c)).collect();
            let ring = Extension::new(field, Univariates(field).monic(&minimal));
            let over_ring = |p: &Poly| {
                let term = |(m, c): &(Monomial, u64)| {
                    let power = ring.pow(&ring.polynomials.t(), m.exponent(theta).into());
                    (m.restrict(|i| i < theta), ring.mul(&power, &ring.embed(c)))
                };
                Ok(Poly::sum_in(
                    p.modulo(field).ok_or_else(Error::unlucky_prime)?.terms().iter().map(term),
                    &ring,
                ))
            };
            let flat = |g: &Poly<Vec<u64>>| {
                let terms = g.terms().iter().flat_map(|(m, c)| sparse(c, theta, field).shift(m).into_terms());
                Poly::from_distinct(terms.collect())
            };
            Ok(Some(
                closure(generators, graph, over_ring, &ring, control)?.elements().iter().map(flat).collect(),
            ))
        })
    }
}

/// The variables come back one at a time, so that each ideal on the way is prime.
pub(super) fn closure<E: Engine>(
    generators: &[Poly],
    graph: &Graph,
    image: impl Fn(&Poly) -> Result<Poly<Element<E>>>,
    engine: &E,
    control: &Control,
) -> Result<Basis<Element<E>>> {
    let (mut ideal, mut more) =
        (Basis::from_reduced(Vec::new()), generators.iter().map(&image).collect::<Result<Vec<_>>>()?);
    for solved in graph.solved.iter().rev() {
        more.push(image(&solved.equation())?);
        let denominator = image(&solved.denominator)?;
        if denominator.degree() > 0 {
            ideal = ideal.saturate_in(&std::mem::take(&mut more), &denominator, engine, control)?;
        }
    }
    if more.is_empty() { Ok(ideal) } else { ideal.with_in(&more, engine, control) }
}
