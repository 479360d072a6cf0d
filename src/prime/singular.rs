//! Equations of the singular locus.

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::PrimeIdeal;
use super::primality::essential;
use crate::ideal::{Reducer, eliminate};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Generator, Result};

impl PrimeIdeal {
    pub fn singular_equations(&self, control: &Control) -> Result<Vec<Poly>> {
        singular_equations(self, control)
    }

    /// Polynomials that vanish wherever two conjugate components meet, and not on the whole variety. A real point
    /// of a component that is not self-conjugate is such a point.
    pub fn crossing_equations(&self, control: &Control) -> Result<Vec<Poly>> {
        let (theta, other) = (self.variables, self.variables + 1);
        if self.conjugates() == 2 {
            return Ok(self.equations.iter().flat_map(|g| g.by_powers_of(theta)).collect());
        }
        // With θ and θ′ apart, a polynomial vanishes at both just if it and its divided difference do.
        let difference = |g: &Poly| {
            let terms = g.terms().iter().flat_map(|(m, c)| {
                let (degree, rest) = (m.exponent(theta), m.restrict(|i| i < theta));
                let powers = move |k| &Monomial::power(theta, k) * &Monomial::power(other, degree - 1 - k);
                (0..degree).map(move |k| (&rest * &powers(k), c.clone()))
            });
            Poly::sum(terms)
        };
        let mut system = self.separated();
        system.extend(self.separated().iter().map(difference));
        Ok(eliminate(&system, &[theta, other], control)?.into_elements())
    }
}

/// Polynomials that vanish at every singular point and not on the whole variety: random combinations of
/// the Jacobian's minors of the codimension's size.
pub(crate) fn singular_equations(prime: &PrimeIdeal, control: &Control) -> Result<Vec<Poly>> {
    let (elements, support) = essential(&prime.ideal);
    let linear = prime.ideal.up_to(1).len();
    let codimension = prime.variables - prime.free.len() - linear;
    if codimension == 0 {
        return Ok(vec![Poly::one()]);
    }
    if let [f] = &elements[..] {
        return Ok(support.iter().map(|&i| f.derivative(i)).collect());
    }
    if codimension >= u64::BITS as usize {
        return Err(Error::TooLarge("a singular locus has too large a codimension".into()));
    }
    let (mut generator, mut reducer, mut minors) = (control.generator(), prime.ideal.reducer(), Vec::new());
    // One more combination than the dimension cuts out the singular points and no others.
    while minors.len() <= support.len() - codimension {
        let mut equations = elements.clone();
        if equations.len() > codimension {
            equations = (0..codimension)
                .map(|_| combine(&elements, &weights(elements.len(), &mut generator)))
                .collect();
        }
        let directions: Vec<Vec<i64>> =
            (0..codimension).map(|_| weights(support.len(), &mut generator)).collect();
        let row = |f: &Poly| {
            let gradient: Vec<Poly> = support.iter().map(|&i| f.derivative(i)).collect();
            directions.iter().map(|direction| combine(&gradient, direction)).collect()
        };
        let minor = determinant(&equations.iter().map(row).collect::<Vec<_>>(), &mut reducer, control)?;
        minors.extend((!minor.is_zero()).then_some(minor));
    }
    Ok(minors)
}

fn weights(count: usize, generator: &mut Generator) -> Vec<i64> {
    (0..count).map(|_| generator.random_range(-9..=9)).collect()
}

fn combine(polynomials: &[Poly], weights: &[i64]) -> Poly {
    Poly::sum(polynomials.iter().zip(weights).flat_map(|(p, &weight)| p.scale(&weight.into()).into_terms()))
}

/// The determinant's normal form, by Laplace's expansion over the subsets of the columns.
fn determinant(rows: &[Vec<Poly>], reducer: &mut Reducer, control: &Control) -> Result<Poly> {
    let mut minors = FxHashMap::from_iter([(0u64, Poly::one())]);
    for row in rows {
        let mut larger: FxHashMap<u64, Poly> = FxHashMap::default();
        for (columns, minor) in &minors {
            for (j, entry) in row.iter().enumerate().filter(|(j, _)| columns >> j & 1 == 0) {
                let (sum, product) =
                    (larger.entry(columns | 1 << j).or_default(), entry.try_mul(minor, control)?);
                *sum = if (columns >> j).count_ones() % 2 == 0 { &*sum + &product } else { &*sum - &product };
            }
        }
        minors = larger
            .into_iter()
            .map(|(columns, minor)| Ok((columns, reducer.normal_form(&minor, control)?)))
            .collect::<Result<_>>()?;
    }
    Ok(minors.into_values().next().unwrap_or_default())
}
