//! Fibres of a variety over values of its free variables: witness sets, held exactly.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rand::RngExt;

use super::Rur;
use crate::ideal::{Basis, Learned};
use crate::numeric::exact::{Modular, Rationals, Ring, height};
use crate::poly::algebra::sparse;
use crate::poly::{Graph, Monomial, Poly, Solved};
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
        let solve = |equations: &[Poly], variables| Ok(Rur::of(equations, variables, control)?.finite());
        let points = in_dependent_variables(generators, variables, (free, &values), solve, control)?;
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
        image.value.hilbert(self.variables, control)?.degree()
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
        fibre.hilbert(self.variables, control)?.degree()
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
    let longest = values.iter().map(height).max().unwrap_or(0);
    generators.iter().try_for_each(|g| {
        g.announce_value(|i| if free.binary_search(&i).is_ok() { longest } else { 0 }, true, control)
    })?;
    sliced_in(generators, variables, free, values, &Rationals, control)
}

/// The points where the free variables take these values, if there are some, finitely many, and all simple.
pub(crate) fn simple_fibre(
    generators: &[Poly],
    variables: usize,
    free: &[usize],
    values: &[RBig],
    control: &Control,
) -> Result<Option<Rur>> {
    let solve = |equations: &[Poly], variables| Rur::simple(equations, variables, control);
    in_dependent_variables(generators, variables, (free, values), solve, control)
}

/// Solves for the variables that are not free, and then puts the values of the others back.
fn in_dependent_variables(
    generators: &[Poly],
    variables: usize,
    (free, values): (&[usize], &[RBig]),
    solve: impl Fn(&[Poly], usize) -> Result<Option<Rur>>,
    control: &Control,
) -> Result<Option<Rur>> {
    let fixed = Vec::from_iter(
        free.iter().zip(values).map(|(&i, x)| Solved::new(i, Poly::constant(x.clone()), Poly::one())),
    );
    let graph = Graph::identity(variables).solving(&fixed);
    let equations = sliced(generators, variables, free, values, control)?.split_off(free.len());
    let equations =
        Vec::from_iter(equations.iter().map(|f| f.rename(|i| graph.kept.partition_point(|&j| j < i))));
    Ok(solve(&equations, graph.kept.len())?.map(|points| points.along(&graph)))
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
    let (mut point, mut sliced) = (vec![None; variables], Vec::new());
    for (&i, value) in free.iter().zip(values) {
        point[i] = Some(value.clone());
        sliced.push(sparse(&[ring.neg(value), ring.one()], i, ring));
    }
    generators.iter().try_for_each(|g| specialised(g, &point, ring, control).map(|g| sliced.push(g)))?;
    Ok(sliced)
}

/// A polynomial with values in place of those variables that have one.
pub(crate) fn specialised<R: Ring>(
    g: &Poly<R::Element>,
    point: &[Option<R::Element>],
    ring: &R,
    control: &Control,
) -> Result<Poly<R::Element>> {
    let term = |(m, c): &(Monomial, R::Element)| {
        let power = |x: &R::Element, e: u32| if e == 1 { x.clone() } else { ring.pow(x, e.into()) };
        let powers = m.powers().filter_map(|(i, e)| Some(power(point[i].as_ref()?, e)));
        (
            m.restrict(|i| point[i].is_none()),
            powers.fold(c.clone(), |product, power| ring.mul(&product, &power)),
        )
    };
    let each = g.lead().map_or(0, |(_, c)| ring.cost(c, c));
    control.spend(cost::terms(2 * g.len()) + cost::operations(g.len() * g.degree(), each))?;
    Ok(Poly::sum_in(g.terms().iter().map(term), ring))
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
