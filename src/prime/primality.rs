//! A proof, modulo one prime, that an ideal is prime over ℂ.
//!
//! Reduction that keeps the leading monomials is flat, and being geometrically integral is an open
//! condition. So an image that passes proves the ideal over ℚ prime, whichever prime was used.

use dashu_base::Gcd;

use super::fibre::dependent;
use crate::ideal::{Basis, RurLayout};
use crate::numeric::exact::Modular;
use crate::poly::algebra::{Univariates, degree_sums, distinct_degrees};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Generator, Result, cost};

/// The ideal without its linear elements and unused variables, neither of which bears on primality.
pub(super) fn essential<C: Clone>(ideal: &Basis<C>) -> (Vec<Poly<C>>, Vec<usize>) {
    let nonlinear: Vec<Poly<C>> = ideal.elements().iter().filter(|g| g.degree() > 1).cloned().collect();
    let support = Poly::support(&nonlinear);
    (nonlinear, support)
}

/// Small enough for a quick Frobenius map, and large enough that a random slice is generic.
pub(super) const SLICE_BITS: u32 = 24;

/// Slices allowed to show the top part integral. Each settles a true case with a chance of about a half.
const SLICES: usize = 40;

/// A divisor whose degree survives this many slices is taken to be a component's, and the proof is given up.
const STUBBORN_SLICES: usize = 14;

/// The tests on one proper ideal.
pub(super) struct Primality<'a> {
    ideal: Basis<u64>,
    /// Fewer and lower than the elements of the basis, and so far cheaper to slice.
    generators: Vec<Poly<u64>>,
    variables: usize,
    codimension: usize,
    degree: usize,
    field: &'a Modular,
    generator: Generator,
    control: &'a Control,
}

impl<'a> Primality<'a> {
    /// From a basis, and any generators.
    pub fn new(
        ideal: &Basis<u64>,
        generators: &[Poly<u64>],
        field: &'a Modular,
        control: &'a Control,
    ) -> Result<Self> {
        let (elements, support) = essential(ideal);
        // The ideal of the essential part is the image when the linear elements and the unused variables are zero.
        let mut reducer = Basis::from_reduced(ideal.up_to(1).to_vec()).reducer_in(field);
        let renamed = |g: &Poly<u64>| {
            let used =
                g.terms().iter().filter(|(m, _)| m.powers().all(|(i, _)| support.binary_search(&i).is_ok()));
            Poly::from_distinct(used.cloned().collect()).rename(|i| support.partition_point(|&j| j < i))
        };
        let mut generators: Vec<_> = generators
            .iter()
            .map(|g| Ok(renamed(&reducer.normal_form(g, control)?)))
            .collect::<Result<_>>()?;
        generators.retain(|g| !g.is_zero());
        let ideal = Basis::from_reduced(elements.iter().map(renamed).collect());
        let (variables, hilbert) = (support.len(), ideal.hilbert(support.len(), control)?);
        let (codimension, degree) = (variables - hilbert.dimension, hilbert.degree()?);
        control.reserve(32.0 * (degree as f64).powi(2), "a witness set")?;
        Ok(Self {
            ideal,
            generators,
            variables,
            codimension,
            degree,
            field,
            generator: control.generator(),
            control,
        })
    }

    /// Random hyperplanes, as many as the dimension. Each solves for one of the first variables in the last ones.
    fn hyperplanes(&mut self, affine: bool) -> Vec<Poly<u64>> {
        let dimension = self.variables - self.codimension;
        let hyperplane = |i: usize| {
            let monomials = [i].into_iter().chain(dimension..self.variables).map(Monomial::variable);
            let terms = monomials
                .chain(affine.then(Monomial::one))
                .map(|m| (m, self.field.element(&mut self.generator)));
            Poly::from_distinct(terms.collect())
        };
        (0..dimension).map(hyperplane).collect()
    }

    /// The polynomial whose roots stand for the points of a slice.
    fn witness_polynomial(&mut self) -> Result<Vec<u64>> {
        let (field, control) = (self.field, self.control);
        if let [f] = self.ideal.elements() {
            let mut random = || field.element(&mut self.generator);
            let line: Vec<Vec<u64>> = (0..self.variables).map(|_| vec![random(), random()]).collect();
            control.spend(cost::operations(
                f.len(),
                cost::terms(self.degree.min(self.variables) + 1) + cost::residues(self.degree.pow(2)),
            ))?;
            return Ok(Univariates(field).monic(&f.evaluate_in(&line, |&c| vec![c], &Univariates(field))));
        }
        // The last variable is a random form, so it tells the points apart.
        let monomials = (0..=self.variables).map(Monomial::variable);
        let form = Poly::from_distinct(monomials.map(|m| (m, field.element(&mut self.generator))).collect());
        let slice = [self.hyperplanes(true), vec![form], self.generators.clone()].concat();
        let layout =
            RurLayout { variables: self.variables + 1, coordinates: 0, parameter: Some(self.variables) };
        let random = std::iter::repeat_with(|| field.element(&mut self.generator));
        let zeros = layout.represent(&slice, random, field, control)?.finite();
        Ok(zeros
            .filter(|(length, _)| *length == self.degree)
            .map_or_else(Vec::new, |(_, zeros)| zeros.eliminant))
    }

    /// Whether the part of top dimension is reduced and absolutely irreducible.
    ///
    /// A component over the prime field meets every slice in whole orbits of Frobenius, so its degree is
    /// a sum of orbit sizes. If there is one component, the number of its conjugate parts divides every size.
    pub fn top_is_integral(&mut self) -> Result<bool> {
        // The ideal of a hypersurface is principal.
        if self.codimension <= 1 && self.ideal.elements().len() != self.codimension {
            return Ok(false);
        }
        let (mut possible, mut conjugates, mut unchanged) = (vec![true; self.degree + 1], self.degree, 0);
        let doubts = |possible: &[bool], conjugates: usize| {
            conjugates - 1 + possible[1..possible.len() - 1].iter().filter(|&&sum| sum).count()
        };
        let mut left = doubts(&possible, conjugates);
        for _ in 0..SLICES {
            if left == 0 || unchanged == STUBBORN_SLICES {
                break;
            }
            let f = self.witness_polynomial()?;
            if f.len() != possible.len() || !Univariates(self.field).is_square_free(&f) {
                return Ok(false);
            }
            let parts = distinct_degrees(&f, self.field, self.control)?;
            conjugates = parts.iter().fold(conjugates, |divisor, &(size, _)| divisor.gcd(size));
            possible.iter_mut().zip(degree_sums(&parts)).for_each(|(possible, now)| *possible &= now);
            let now = doubts(&possible, conjugates);
            (left, unchanged) = (now, if now == left { unchanged + 1 } else { 0 });
        }
        Ok(left == 0)
    }

    /// Whether every associated prime has the top dimension, given that the top part is integral.
    pub fn is_unmixed(&mut self) -> Result<bool> {
        if self.is_cohen_macaulay()? {
            return Ok(true);
        }
        let (ideal, field, control) = (&self.ideal, self.field, self.control);
        let dependent = dependent(&ideal.free_variables(self.variables, control)?, self.variables);
        let mut denominators = ideal.denominators_in(&dependent, field, control)?;
        denominators.sort_by_key(|h| (h.degree(), h.len()));
        denominators.dedup();
        for h in denominators.iter().filter(|h| h.degree() > 0) {
            if ideal.has_zero_divisor(h, field, control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether it is a complete intersection, or its projective closure is Cohen-Macaulay: that is, a slice at
    /// infinity has length equal to the degree. It is then unmixed.
    pub fn is_cohen_macaulay(&mut self) -> Result<bool> {
        if self.generators.len().min(self.ideal.elements().len()) == self.codimension {
            return Ok(true);
        }
        let top_form = |g: &Poly<u64>| {
            Poly::from_distinct(g.terms().iter().filter(|(m, _)| m.degree() == g.degree()).cloned().collect())
        };
        let mut forms = self.hyperplanes(false);
        forms.extend(self.ideal.elements().iter().map(top_form));
        let hilbert =
            Basis::new_in(&forms, self.field, self.control)?.hilbert(self.variables, self.control)?;
        Ok((hilbert.dimension, hilbert.degree) == (0, self.degree))
    }
}
