//! A random power-series arc through a smooth point. It is dense in the point's component, so the
//! polynomials that vanish on it are that component's.

use rand::RngExt;

use super::deflation::{Regular, deflate};
use super::fibre::dependent;
use super::series::SeriesValues;
use crate::ideal::interpolate_beyond;
use crate::numeric::exact::{Echelon, Field};
use crate::poly::algebra::Univariates;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Generator, Result, cost};

/// Terms beyond the rank of an interpolation. They cover a point at which some polynomial happens to
/// vanish to a higher order than at most points.
const SPARE_TERMS: usize = 4;

pub(super) struct Arc<'a, F: Field> {
    field: &'a F,
    /// The variables of the variety. Those of a deflation follow them.
    variables: usize,
    free: Vec<usize>,
    dependent: Vec<usize>,
    /// As many equations as dependent variables, independent at the point.
    equations: Vec<Poly<F::Element>>,
    /// Row by row, their derivatives in the dependent variables.
    jacobian: Vec<Poly<F::Element>>,
    /// The columns of that matrix at the point.
    columns: Echelon<'a, F>,
    /// A series for each variable, all of one length.
    series: Vec<Vec<F::Element>>,
    generator: Generator,
}

impl<'a, F: Field> Arc<'a, F> {
    /// The point must be isolated in its fibre over the free variables, and generic on its component.
    pub fn new(
        generators: &[Poly<F::Element>],
        free: &[usize],
        point: &[F::Element],
        field: &'a F,
        control: &Control,
    ) -> Result<Self> {
        let Regular { equations, jacobian, columns, point: series } =
            deflate(generators, free, point, field, control)?;
        let (variables, dependent) = (point.len(), dependent(free, series.len()));
        let mut arc = Self {
            field,
            variables,
            free: free.to_vec(),
            dependent,
            equations,
            jacobian,
            columns,
            series,
            generator: control.generator(),
        };
        arc.reach(SPARE_TERMS, control)?;
        let residuals = SeriesValues::new(&arc.series, SPARE_TERMS, field).of_all(generators, control)?;
        if residuals.iter().flatten().all(|c| field.is_zero(c)) {
            Ok(arc)
        } else {
            Err(Error::inconclusive("a witness point is singular"))
        }
    }

    fn reach(&mut self, terms: usize, control: &Control) -> Result<()> {
        while self.terms() < terms {
            self.extend(terms.min(2 * self.terms()), control)?;
        }
        Ok(())
    }

    fn terms(&self) -> usize {
        self.series.first().map_or(usize::MAX, Vec::len)
    }

    /// One step of Newton's method, to at most twice the terms.
    fn extend(&mut self, terms: usize, control: &Control) -> Result<()> {
        let (field, known, size) = (self.field, self.terms(), self.dependent.len());
        let jacobian =
            SeriesValues::new(&self.series, terms - known, field).of_all(&self.jacobian, control)?;
        self.series.iter_mut().for_each(|series| series.resize(terms, field.zero()));
        for &i in &self.free {
            let random = |c: &mut F::Element| *c = field.integer(self.generator.random());
            self.series[i][known..].iter_mut().for_each(random);
        }
        let mut residuals = SeriesValues::new(&self.series, terms, field).of_all(&self.equations, control)?;
        for k in known..terms {
            control
                .spend(cost::operations(size * size * (terms - k), field.cost(&field.one(), &field.one())))?;
            let target = residuals.iter().map(|residual| field.neg(&residual[k])).collect();
            let step = self
                .columns
                .solve(target, control)?
                .ok_or_else(|| Error::inconclusive("an arc cannot be continued"))?;
            for (residual, row) in residuals.iter_mut().zip(jacobian.chunks(size.max(1))) {
                for (entry, step) in row.iter().zip(&step) {
                    field.add_multiple(&mut residual[k..], entry, step);
                }
            }
            self.dependent.iter().zip(step).for_each(|(&i, c)| self.series[i][k] = c);
        }
        Ok(())
    }

    /// The reduced basis, up to a degree, of the polynomials that vanish on the arc; without the elements
    /// whose leading monomials are multiples of known ones.
    pub fn relations(
        &mut self,
        degree: usize,
        known: &[Monomial],
        control: &Control,
    ) -> Result<Vec<Poly<F::Element>>> {
        let field = self.field;
        let mut wanted = 2 * SPARE_TERMS + degree;
        loop {
            self.reach(wanted, control)?;
            let terms = self.terms();
            let mut one = vec![field.zero(); terms];
            one[0] = field.one();
            let times = |value: &[F::Element], i: usize| {
                Univariates(field).low_product(value, &self.series[i], terms)
            };
            let interpolant = interpolate_beyond(known, self.variables, degree, one, times, field, control)?;
            if interpolant.rank + SPARE_TERMS <= terms {
                return Ok(interpolant.elements);
            }
            wanted = 2 * terms;
        }
    }
}
