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

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::*;
    use crate::Problem;
    use crate::numeric::exact::Batches;

    fn generators(n: &UBig) -> Vec<Polynomial> {
        let rest = "a^2 + 3*b^2 - 5*c*d + 7*a - 1; a*b*c - 11*d^2 + b - 2; a^3 - 13*c^2*d + 17*b*d; b^3 - a*c*d + 19";
        Problem::parse(&format!("u - {n}*v; {rest}")).unwrap().equations().to_vec()
    }

    #[test]
    fn a_constant_made_from_the_primes_of_another_input_is_kept() {
        let (options, plain) = (Options::default(), generators(&UBig::ONE));
        let mut batches = Batches::new(Control::new(&options, &plain).generator());
        let primes = (0..16).flat_map(|_| batches.draw().primes().to_vec());
        let crafted = generators(&(primes.map(UBig::from).product::<UBig>() + 1u8));
        let inner = Vec::from_iter(crafted.iter().map(|g| g.0.clone()));
        let fooled = Basis::new(&inner, None, &Control::new(&options, &plain)).unwrap();
        assert_eq!(fooled.elements()[0], plain[0].0);
        assert_eq!(GroebnerBasis::new(&crafted, None, &options).unwrap().elements()[0], crafted[0]);
    }
}
