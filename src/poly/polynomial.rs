//! The public polynomial type.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Monomial, Poly};
use crate::numeric::Rational;
use crate::run::{Error, Result};

/// A polynomial with exact rational coefficients, in variables numbered from 0.
///
/// [`Variables`](super::Variables) gives the variables names, and reads and prints polynomials.
///
/// Exponents have 32 bits. A sum or product that would reach the degree 2³² − 1 gives that power of variable 0 as a
/// mark. Further arithmetic keeps the mark, and every function refuses it as over [`MAX_DEGREE`](super::MAX_DEGREE).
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

/// The degree of the polynomial that marks an overflow.
const OVERFLOW: u32 = u32::MAX;

macro_rules! operators {
    ($($operator:ident $method:ident $degree:path),*) => {$(
        impl $operator for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: Self) -> Polynomial {
                if $degree(self.degree(), other.degree()) >= OVERFLOW as usize {
                    return Polynomial(Poly::monomial(Monomial::power(0, OVERFLOW)));
                }
                Polynomial((&self.0).$method(&other.0))
            }
        }
    )*};
}

operators!(Add add usize::max, Sub sub usize::max, Mul mul usize::saturating_add);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(-&self.0)
    }
}

crate::run::input_by!(Polynomial, |p| p.0);
