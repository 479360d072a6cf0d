//! Fibres of a variety over values of its free variables: witness sets, held exactly.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rand::RngExt;

use super::Rur;
use crate::ideal::{Basis, Learned};
use crate::numeric::exact::{Modular, Rationals, Ring};
use crate::poly::algebra::sparse;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Generator, Result, cost};

/// The finitely many points of a variety over some values of its free variables.
pub(super) struct Fibre {
    pub variables: usize,
    pub free: Vec<usize>,
    values: Vec<RBig>,
    pub points: Rur,
}

impl Fibre {
    /// `None` if there are no points, or infinitely many.
    pub fn new(
        generators: &[Poly],
        variables: usize,
        free: &[usize],
        values: Vec<RBig>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let points =
            Rur::of(&sliced(generators, variables, free, &values, control)?, variables, control)?.finite();
        Ok(points.map(|points| Self { variables, free: free.to_vec(), values, points }))
    }

    /// The value of a polynomial in the free variables.
    pub fn value(&self, p: &Poly) -> RBig {
        let mut point = vec![RBig::ZERO; self.variables];
        self.free.iter().zip(&self.values).for_each(|(&i, value)| point[i] = value.clone());
        p.evaluate(&point)
    }

    /// The number of points, with multiplicity, that a subvariety has over the same values.
    pub fn length_on(&self, generators: &[Poly], control: &Control) -> Result<usize> {
        let fibre = sliced(generators, self.variables, &self.free, &self.values, control)?;
        let image =
            Learned::new(control, |tracer| Basis::new_in(&tracer.images(&fibre, control)?, tracer, control))?;
        Ok(image.value.hilbert(self.variables, control)?.degree()?)
    }

    /// [`Fibre::length_on`] modulo one prime, which can err either way.
    pub fn length_modulo(
        &self,
        generators: &[Poly<u64>],
        field: &Modular,
        control: &Control,
    ) -> Result<usize> {
        let values: Vec<u64> = self.values.iter().map(|value| field.of_integer(value.numerator())).collect();
        let fibre = Basis::new_in(
            &sliced_in(generators, self.variables, &self.free, &values, field, control)?,
            field,
            control,
        )?;
        Ok(fibre.hilbert(self.variables, control)?.degree()?)
    }
}

/// Equations of the points where the free variables take these values.
pub(crate) fn sliced(
    generators: &[Poly],
    variables: usize,
    free: &[usize],
    values: &[RBig],
    control: &Control,
) -> Result<Vec<Poly>> {
    sliced_in(generators, variables, free, values, &Rationals, control)
}

/// [`sliced`] over any ring.
pub(crate) fn sliced_in<R: Ring>(
    generators: &[Poly<R::Element>],
    variables: usize,
    free: &[usize],
    values: &[R::Element],
    ring: &R,
    control: &Control,
) -> Result<Vec<Poly<R::Element>>> {
    let mut point = vec![None; variables];
    let mut sliced = Vec::new();
    for (&i, value) in free.iter().zip(values) {
        point[i] = Some(value);
        sliced.push(sparse(&[ring.neg(value), ring.one()], i, ring));
    }
    for g in generators {
        let term = |(m, c): &(Monomial, R::Element)| {
            let powers = m.powers().filter_map(|(i, e)| Some(ring.pow(point[i]?, e.into())));
            (
                m.restrict(|i| point[i].is_none()),
                powers.fold(c.clone(), |product, power| ring.mul(&product, &power)),
            )
        };
        let each = g.lead().map_or(0, |(_, c)| ring.cost(c, c));
        control.spend(cost::terms(2 * g.len()) + cost::operations(g.len() * g.degree(), each))?;
        sliced.push(Poly::sum_in(g.terms().iter().map(term), ring));
    }
    Ok(sliced)
}

/// The variables that are not free.
pub(crate) fn dependent(free: &[usize], variables: usize) -> Vec<usize> {
    (0..variables).filter(|i| free.binary_search(i).is_err()).collect()
}

/// A decimal within `spread` of `centre`, with a few random last digits. Special points, such as where
/// two components meet, are thereby missed.
pub(crate) fn generic_near(centre: &RBig, spread: &RBig, generator: &mut Generator) -> RBig {
    let exponent = (f64::from(dashu_base::EstimatedLog2::log2_est(spread)) * std::f64::consts::LOG10_2)
        .floor() as isize
        - 3;
    let power = UBig::from(10u8).pow(exponent.unsigned_abs());
    let unit = if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() };
    let offset = 10 * generator.random_range(-40..40) + [1, 3, 7, 9][generator.random_range(0..4)];
    RBig::from((centre / (&unit * IBig::from(10))).round() * 10 + offset) * unit
}
