//! The Hilbert series of a monomial ideal, and with it dimension and degree, by Bigatti's pivots (1997).

use dashu_int::IBig;

use crate::numeric::exact::{Integers, Ring};
use crate::poly::Monomial;
use crate::poly::algebra::Univariates;
use crate::run::{Control, Error, Result, cost};

/// The series is numerator(t) / (1 − t)^dimension, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hilbert {
    /// The dimension; 0 for the unit ideal.
    pub dimension: usize,
    /// The degree, saturated at the largest `usize`; 0 for the unit ideal.
    pub degree: usize,
    numerator: Vec<IBig>,
}

impl Hilbert {
    pub fn new(generators: &[Monomial], variables: usize, control: &Control) -> Result<Self> {
        Self::in_lowest_terms(series_numerator(generators, control)?, variables, control)
    }

    /// The degree, unless it is too large for a machine word.
    pub fn degree(&self) -> Result<usize> {
        let too_large =
            || Error::TooLarge(format!("a variety has a degree of more than {} bits", usize::BITS));
        Some(self.degree).filter(|&degree| degree < usize::MAX).ok_or_else(too_large)
    }

    /// The series of the quotient of an ideal by one inside it.
    pub fn between(
        inner: &[Monomial],
        outer: &[Monomial],
        variables: usize,
        control: &Control,
    ) -> Result<Self> {
        let difference = Univariates(&Integers)
            .sub(&series_numerator(inner, control)?, &series_numerator(outer, control)?);
        Self::in_lowest_terms(difference, variables, control)
    }

    fn in_lowest_terms(mut numerator: Vec<IBig>, variables: usize, control: &Control) -> Result<Self> {
        while numerator.pop_if(|c| c.is_zero()).is_some() {}
        let mut dimension = if numerator.is_empty() { 0 } else { variables };
        while dimension > 0 && numerator.iter().sum::<IBig>().is_zero() {
            control.spend(cost::lookups(numerator.len()))?;
            // Division by 1 − t takes partial sums.
            for i in 1..numerator.len() {
                numerator[i] = &numerator[i] + &numerator[i - 1];
            }
            numerator.pop();
            dimension -= 1;
        }
        Ok(Self {
            dimension,
            degree: numerator.iter().sum::<IBig>().try_into().unwrap_or(usize::MAX),
            numerator,
        })
    }
}

/// A largest set of variables that holds no generator, with late variables preferred.
pub(super) fn free_variables(
    generators: &[Monomial],
    variables: usize,
    control: &Control,
) -> Result<Vec<usize>> {
    let mut ideal = minimal(generators.iter().map(Monomial::radical).collect());
    let dimension = Hilbert::new(&ideal, variables, control)?.dimension;
    let mut free = Vec::new();
    for i in (0..variables).rev() {
        if free.len() == dimension {
            break;
        }
        // The variable can join if the dimension survives setting it to 1.
        let localised: Vec<Monomial> = ideal.iter().map(|m| m.restrict(|j| j != i)).collect();
        if !localised.iter().any(Monomial::is_one)
            && Hilbert::new(&localised, variables, control)?.dimension == dimension
        {
            ideal = localised;
            free.push(i);
        }
    }
    free.reverse();
    Ok(free)
}

/// The generators that no other divides.
fn minimal(mut generators: Vec<Monomial>) -> Vec<Monomial> {
    generators.sort_unstable();
    let mut kept: Vec<Monomial> = Vec::new();
    for m in generators {
        if !kept.iter().any(|k| k.divides(&m)) {
            kept.push(m);
        }
    }
    kept
}

/// The numerator over (1 − t)ⁿ, by Bigatti's pivots: N(I) = N(I + p) + t^deg p · N(I : p).
fn series_numerator(generators: &[Monomial], control: &Control) -> Result<Vec<IBig>> {
    let mut total = Vec::new();
    let mut ideals = vec![(0, generators.to_vec())];
    while let Some((shift, ideal)) = ideals.pop() {
        control.spend(cost::terms(5) + cost::scan(3 * ideal.len() * ideal.len()))?;
        let ideal = minimal(ideal);
        if let Some(pivot) = pivot(&ideal) {
            ideals.push((shift + pivot.degree(), ideal.iter().map(|m| m.without(&pivot)).collect()));
            ideals.push((shift, ideal.into_iter().chain([pivot]).collect()));
            continue;
        }
        let mut product = vec![IBig::ONE];
        for m in &ideal {
            control.spend(cost::lookups(product.len()))?;
            product.resize(product.len() + m.degree(), IBig::ZERO);
            for i in (m.degree()..product.len()).rev() {
                product[i] = &product[i] - &product[i - m.degree()];
            }
        }
        total.resize(total.len().max(shift + product.len()), IBig::ZERO);
        total[shift..].iter_mut().zip(product).for_each(|(sum, c)| *sum += c);
    }
    Ok(total)
}

/// The least power present of the most shared variable; `None` if the generators are coprime.
fn pivot(ideal: &[Monomial]) -> Option<Monomial> {
    let mut uses = vec![(0, u32::MAX); ideal.iter().map(Monomial::width).max()?];
    for (i, exponent) in ideal.iter().flat_map(Monomial::powers) {
        uses[i] = (uses[i].0 + 1, uses[i].1.min(exponent));
    }
    let (variable, &(count, exponent)) = uses.iter().enumerate().max_by_key(|(_, (count, _))| *count)?;
    (count > 1).then(|| Monomial::power(variable, exponent))
}
