//! The public Gröbner basis.

use super::Basis;
use crate::poly::{MAX_VARIABLES, Poly, Polynomial};
use crate::run::{Control, Options, Result};

/// A reduced monic Gröbner basis over ℚ, in the graded reverse lexicographic order with the first
/// variable largest.
///
/// ```
/// use realradical::{Options, Variables, ideal::GroebnerBasis};
/// let (variables, options) = (Variables::new(["x", "y", "z"])?, Options::default());
/// let generators = [variables.parse("x^2 - y")?, variables.parse("x^3 - z")?];
/// let basis = GroebnerBasis::new(&generators, None, &options)?;
/// assert_eq!(basis.elements().len(), 3);
/// assert!(basis.normal_form(&variables.parse("y^3 - z^2")?, &options)?.is_zero());
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroebnerBasis(Basis);

impl GroebnerBasis {
    /// Computes the basis of an ideal. With a `degree`, only the S-polynomials up to that degree are
    /// reduced, which is all that a moment relaxation of half that order needs.
    pub fn new(generators: &[Polynomial], degree: Option<usize>, options: &Options) -> Result<Self> {
        let generators: Vec<Poly> =
            generators.iter().map(|g| g.checked(MAX_VARIABLES).cloned()).collect::<Result<_>>()?;
        Basis::new(&generators, degree, &Control::new(options, &generators)).map(Self)
    }

    /// The elements, by increasing leading monomial. They generate the ideal, truncated or not.
    pub fn elements(&self) -> Vec<Polynomial> {
        self.0.elements().iter().cloned().map(Polynomial).collect()
    }

    /// Whether no S-polynomial was left out.
    pub fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    /// The remainder of a polynomial. For a complete basis it is zero just on the ideal.
    pub fn normal_form(&self, polynomial: &Polynomial, options: &Options) -> Result<Polynomial> {
        self.0
            .reducer()
            .normal_form(
                polynomial.checked(MAX_VARIABLES)?,
                &Control::new(options, &(self.0.elements(), polynomial)),
            )
            .map(Polynomial)
    }
}
