//! Prime ideals over ℚ with their conjugate components over ℂ.

use dashu_int::IBig;

use crate::ideal::Basis;
use crate::numeric::exact::Integers;
use crate::poly::Poly;
use crate::poly::algebra::{Univariates, sparse};
use crate::run::{Control, Result};

/// A prime ideal over ℚ of positive dimension. Over ℂ it has one component for each root θ of `minimal`.
#[derive(Clone, Debug)]
pub(crate) struct PrimeIdeal {
    pub ideal: Basis,
    pub variables: usize,
    /// Coordinates on each component. Their number is the dimension.
    pub free: Vec<usize>,
    /// The degree of each component.
    pub degree: usize,
    /// The minimal polynomial of θ, which generates the field that a component is defined over.
    pub minimal: Vec<IBig>,
    /// The reduced basis of a component over ℚ(θ), with θ as one more variable.
    pub equations: Vec<Poly>,
}

impl PrimeIdeal {
    /// For an ideal that is known to be prime over ℂ.
    pub fn absolute(ideal: Basis, variables: usize, control: &Control) -> Result<Self> {
        let (free, degree) =
            (ideal.free_variables(variables, control)?, ideal.hilbert(variables, control)?.degree()?);
        Ok(Self {
            equations: ideal.elements().to_vec(),
            ideal,
            variables,
            free,
            degree,
            minimal: Univariates(&Integers).t(),
        })
    }

    /// The whole space.
    pub fn space(variables: usize) -> Self {
        let (ideal, free) = (Basis::from_reduced(Vec::new()), (0..variables).collect());
        Self { ideal, variables, free, degree: 1, minimal: Univariates(&Integers).t(), equations: Vec::new() }
    }

    pub fn conjugates(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The equations of the disjoint union of the components, each at its own value of θ.
    pub fn separated(&self) -> Vec<Poly> {
        [&self.equations[..], &[sparse(&self.minimal, self.variables, &Integers).to_rational()]].concat()
    }
}
