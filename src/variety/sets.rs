//! Witness sets, as the user sees them.

use dashu_ratio::RBig;

use super::decomposition::Witness;
use crate::homotopy::AffineForm;
use crate::numeric::{self, Disc, Point, Real};
use crate::poly::{Affine, Monomial, Poly};
use crate::run::DOUBLE_BITS;

/// A complex number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

/// The points where some components, all of one dimension, meet a generic affine space of that codimension.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WitnessSet {
    /// The dimension of the components.
    pub dimension: usize,
    /// The points. There are as many as the components have degree, without multiplicity. Two that are
    /// closer than doubles resolve are listed as equal.
    pub points: Vec<Vec<Complex>>,
    /// One equation a₁x₁ + … + aₙxₙ + b = 0 for each dimension, as a₁, …, aₙ, b.
    pub slice: Vec<Vec<Complex>>,
}

impl WitnessSet {
    /// The sum of the degrees of the components.
    pub fn degree(&self) -> usize {
        self.points.len()
    }

    /// From points in discs, on a rational slice.
    pub(super) fn enclosed(points: &[Vec<Disc>], slice: &[Poly]) -> Self {
        let hyperplane = |p: &Poly| {
            let variables = (0..points.first().map_or(0, Vec::len)).map(Monomial::variable);
            let real = |m| p.coefficient(&m).map_or(0.0, |c| f64::from_rational(c, DOUBLE_BITS));
            variables.chain([Monomial::one()]).map(|m| Complex { re: real(m), im: 0.0 }).collect()
        };
        let point = |point: &Vec<Disc>| point.iter().map(|disc| rounded(&disc.centre)).collect();
        let (dimension, slice) = (slice.len(), slice.iter().map(hyperplane).collect());
        Self { dimension, points: points.iter().map(point).collect(), slice }
    }

    /// From a set that was found by continuation, in the coordinates of a change.
    pub(super) fn continued<T: Real>(witness: &Witness<T>, balance: &Affine) -> Self {
        let (bits, back) = (witness.precision().0, balance.inverse());
        let number = |x: RBig| numeric::Complex::real(T::from_rational(&x, bits));
        let point = |u: &Point<T>| {
            let x = balance.axes().zip(u).map(|((centre, scale), u)| &number(centre) + &(&number(scale) * u));
            x.map(|z| rounded(&z)).collect()
        };
        let origin: Point<T> = back.axes().map(|(centre, _)| number(centre)).collect();
        let hyperplane = |linear: &AffineForm<T>| {
            let slopes = back.axes().zip(&linear.0[1..]).map(|((_, scale), a)| a * &number(scale));
            slopes.chain([linear.at(&origin)]).map(|z| rounded(&z)).collect()
        };
        let (points, slice) = (witness.points.iter().map(point), witness.slice.iter().map(hyperplane));
        Self { dimension: witness.dimension(), points: points.collect(), slice: slice.collect() }
    }
}

fn rounded<T: Real>(z: &numeric::Complex<T>) -> Complex {
    Complex { re: z.re.to_f64(), im: z.im.to_f64() }
}
