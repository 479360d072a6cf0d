//! The ideal of an irreducible variety from generic points on it, by the algorithm of Buchberger and Möller, 1982.
//!
//! Monomials are evaluated at the points in increasing order. One that depends on the earlier ones leads an
//! element of the reduced Gröbner basis.

use crate::homotopy::{Precision, Span};
use crate::ideal::Hilbert;
use crate::numeric::{Complex, Point, Real};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// Points beyond the number of unknowns, so that a relation is checked as well as solved for.
const SPARE_POINTS: usize = 3;

/// The misfit at the spare points measures the error of the points to within this factor.
const MARGIN: f64 = 100.0;

/// A monic polynomial with approximate complex coefficients.
#[derive(Clone, Debug)]
pub(crate) struct NumericalPoly {
    pub real: Poly,
    pub imaginary: Poly,
    /// A bound on the error of each coefficient. Smaller ones are left out.
    pub error: f64,
}

impl NumericalPoly {
    fn new<T: Real>(initial: Monomial, standard: &[Monomial], relation: &[Complex<T>], error: f64) -> Self {
        let error = error * (1.0 + relation.iter().map(Complex::size).sum::<f64>());
        let part = |pick: fn(&Complex<T>) -> &T| {
            let terms =
                standard.iter().zip(relation.iter().map(pick)).filter(|(_, c)| c.to_f64().abs() > error);
            Poly::sum(terms.filter_map(|(m, c)| Some((m.clone(), -c.to_rational()?))))
        };
        Self { real: &Poly::monomial(initial) + &part(|c| &c.re), imaginary: part(|c| &c.im), error }
    }
}

/// The basis for a variety of some shape: the number of variables, its dimension and its degree.
///
/// `sample` gives a number of new generic points, each with a relative error of `error` unless a misfit shows more.
pub(super) fn interpolate<T: Real>(
    sample: impl Fn(usize) -> Result<Vec<Point<T>>>,
    error: f64,
    (variables, dimension, degree): (usize, usize, usize),
    precision: Precision,
    control: &Control,
) -> Result<Vec<NumericalPoly>> {
    let (mut basis, mut initials) = (Vec::new(), Vec::<Monomial>::new());
    let (mut standard, mut points) = (vec![Monomial::one()], Vec::new());
    for d in 1.. {
        let hilbert = Hilbert::new(&initials, variables, control)?;
        if (hilbert.dimension, hilbert.degree) < (dimension, degree) || d > degree * degree + 2 {
            break;
        } else if hilbert.dimension == dimension && hilbert.degree == degree {
            // The degrees since the last element that gave no other.
            let quiet = d - 1 - initials.last().map_or(0, Monomial::degree);
            let codimension = variables - dimension;
            // A complete intersection has no smaller component to remove. Otherwise, generators are expected
            // to end by the degree that Eisenbud and Goto conjectured, and not to skip two degrees.
            let span = codimension - initials.iter().filter(|m| m.degree() == 1).count();
            if initials.len() == codimension || quiet >= 2 || (quiet == 1 && d + span > degree + 1) {
                return Ok(basis);
            }
        }
        let last = standard.iter().filter(|m| m.degree() + 1 == d).flat_map(|m| m.successors(variables));
        let mut candidates: Vec<_> =
            last.filter(|m| !initials.iter().any(|initial| initial.divides(m))).collect();
        candidates.sort_unstable();
        let count = standard.len() + candidates.len() + SPARE_POINTS;
        control.reserve((count * count) as f64 * precision.0 as f64, "interpolation")?;
        points.extend(sample(count.saturating_sub(points.len()))?);
        let mut table = MonomialValues::new(&points[..count], d, precision);
        for m in &standard {
            if table.absorb(m, control)?.is_some() {
                return Err(Error::inconclusive("two interpolations disagree"));
            }
        }
        for m in candidates {
            let Some(relation) = table.absorb(&m, control)? else {
                standard.push(m);
                continue;
            };
            let error = error.max(MARGIN * table.span.misfit) / table.span.least_pivot;
            basis.push(NumericalPoly::new(m.clone(), &standard, &relation, error));
            initials.push(m);
        }
    }
    Err(Error::inconclusive("the interpolated equations have the wrong dimension or degree"))
}

/// The values of monomials up to a degree at some points.
struct MonomialValues<T> {
    /// For each point and coordinate, the powers up to the degree.
    powers: Vec<Vec<Point<T>>>,
    /// For each point, a factor that keeps a distant one from swamping the rest.
    damping: Vec<f64>,
    span: Span<T>,
    precision: Precision,
}

impl<T: Real> MonomialValues<T> {
    fn new(points: &[Point<T>], degree: usize, precision: Precision) -> Self {
        let powers = |x: &Complex<T>| {
            std::iter::successors(Some(Complex::one()), |p| Some(p * x)).take(degree + 1).collect()
        };
        let damping = |x: &Point<T>| x.iter().map(Complex::weight).fold(1.0, f64::max).powi(-(degree as i32));
        Self {
            powers: points.iter().map(|x| x.iter().map(powers).collect()).collect(),
            damping: points.iter().map(damping).collect(),
            span: Span::new(points.len(), precision),
            precision,
        }
    }

    fn absorb(&mut self, monomial: &Monomial, control: &Control) -> Result<Option<Point<T>>> {
        control.spend(cost::floats(
            3 * self.powers.len() * (self.powers.len() + monomial.degree()),
            self.precision.0,
        ))?;
        let mut scale = 0.0;
        let value = |(powers, &damping): (&Vec<Point<T>>, &f64)| {
            let factors = || monomial.powers().map(|(i, exponent)| &powers[i][exponent as usize]);
            scale = (damping * factors().map(Complex::weight).product::<f64>()).max(scale);
            factors().fold(Complex::real(T::from_f64(damping, self.precision.0)), |product, factor| {
                &product * factor
            })
        };
        let column = self.powers.iter().zip(&self.damping).map(value).collect();
        self.span.absorb(column, scale)
    }
}
