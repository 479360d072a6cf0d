//! The public polynomial type.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Monomial, Poly};
use crate::numeric::Rational;
use crate::run::{Error, Result};

/// A polynomial with exact rational coefficients, in variables numbered from 0.
///
/// [`Variables`](super::Variables) gives the variables names, and reads and prints polynomials.
///
/// ```
/// use realradical::{Polynomial, Variables};
/// let (x, y) = (Polynomial::variable(0), Polynomial::variable(1));
/// assert_eq!(&(&x + &y) * &(&x - &y), Variables::new(["x", "y"])?.parse("x^2 - y^2")?);
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(pub(crate) Poly);

impl Polynomial {
    /// The variable with this number.
    pub fn variable(number: u16) -> Self {
        Self(Poly::variable(number.into()))
    }

    /// A constant.
    pub fn constant(value: Rational) -> Self {
        Self(Poly::constant(value.0))
    }

    /// The sum of terms, each given by the exponents of the variables and a coefficient.
    pub fn from_terms<E: AsRef<[u32]>>(terms: impl IntoIterator<Item = (E, Rational)>) -> Self {
        Self(Poly::sum(terms.into_iter().map(|(e, c)| (Monomial::from_exponents(e.as_ref()), c.0))))
    }

    /// The terms from the largest down, each with the exponents of at least `variables` variables.
    pub fn terms(&self, variables: usize) -> impl ExactSizeIterator<Item = (Vec<u32>, Rational)> {
        self.0.terms().iter().map(move |(m, c)| (m.exponents(variables), Rational(c.clone())))
    }

    /// The total degree; of zero, 0.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// The exact value at a point. Fails if the point lacks a coordinate.
    pub fn evaluate(&self, point: &[Rational]) -> Result<Rational> {
        let point: Vec<_> = point.iter().map(|x| x.0.clone()).collect();
        Ok(Rational(self.checked(point.len())?.evaluate(&point)))
    }

    /// The polynomial inside, if it is in the first `variables` variables and within the limit on degree.
    pub(crate) fn checked(&self, variables: usize) -> Result<&Poly> {
        let (width, degree) = (self.0.width(), self.degree());
        if width > variables {
            Err(Error::invalid(format!(
                "a polynomial uses variable number {width}, but there are {variables}"
            )))
        } else if degree > super::MAX_DEGREE {
            Err(Error::TooLarge(format!(
                "a polynomial has degree {degree}, and the limit is {}",
                super::MAX_DEGREE
            )))
        } else {
            Ok(&self.0)
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: Self) -> Polynomial {
                Polynomial((&self.0).$method(&other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(-&self.0)
    }
}

crate::run::input_by!(Polynomial, |p| p.0);
