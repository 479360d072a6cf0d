//! Polynomials evaluated at truncated power series.

use rustc_hash::FxHashMap;

use crate::numeric::exact::Field;
use crate::poly::algebra::Univariates;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// The values of polynomials at a point of truncated series. Each monomial costs one product.
pub(super) struct SeriesValues<'a, F: Field> {
    point: &'a [Vec<F::Element>],
    terms: usize,
    field: &'a F,
    monomials: FxHashMap<Monomial, Vec<F::Element>>,
}

impl<'a, F: Field> SeriesValues<'a, F> {
    pub fn new(point: &'a [Vec<F::Element>], terms: usize, field: &'a F) -> Self {
        Self { point, terms, field, monomials: [(Monomial::one(), vec![field.one()])].into_iter().collect() }
    }

    fn of_monomial(&mut self, m: &Monomial, control: &Control) -> Result<&[F::Element]> {
        let parent = |m: &Monomial| m.without(&Monomial::variable(m.width().saturating_sub(1)));
        let chain = std::iter::successors(Some(m.clone()), |m| Some(parent(m)));
        let missing: Vec<Monomial> = chain.take_while(|m| !self.monomials.contains_key(m)).collect();
        for m in missing.into_iter().rev() {
            let factor = &self.point[m.width() - 1];
            control.spend(
                cost::terms(2)
                    + cost::operations(self.terms * self.terms / 2, self.field.cost(&factor[0], &factor[0])),
            )?;
            let value = Univariates(self.field).low_product(&self.monomials[&parent(&m)], factor, self.terms);
            self.monomials.insert(m, value);
        }
        Ok(&self.monomials[m])
    }

    pub fn of_all(
        &mut self,
        polynomials: &[Poly<F::Element>],
        control: &Control,
    ) -> Result<Vec<Vec<F::Element>>> {
        let (field, terms) = (self.field, self.terms);
        let mut value = |p: &Poly<F::Element>| {
            let mut sum = vec![field.zero(); terms];
            for (m, c) in p.terms() {
                control.spend(cost::lookups(2) + cost::operations(terms, field.cost(c, c)))?;
                field.add_multiple(&mut sum, self.of_monomial(m, control)?, c);
            }
            Ok(sum)
        };
        polynomials.iter().map(&mut value).collect()
    }
}
