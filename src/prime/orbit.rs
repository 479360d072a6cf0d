//! The prime ideal through conjugate points of a fibre, by whichever of three ways is first.
//!
//! The ideal may be prime as it stands. Or a few relations of low degree set the component apart from the others
//! that the fibre meets, and a contraction removes the rest. Or relations alone generate it.

use dashu_int::IBig;

use super::PrimeIdeal;
use super::arc::Arc;
use super::contraction::contraction;
use super::fibre::Fibre;
use super::number_field::in_primitive_element;
use super::primality::{Primality, SLICE_BITS};
use super::rur::common_zeros;
use crate::ideal::{Basis, eliminate};
use crate::numeric::exact::{Integers, Modular, PRIME_BITS};
use crate::poly::Poly;
use crate::poly::algebra::{Extension, dense, lift_polynomials, linear_part, modulo, some_root};
use crate::run::{Contender, Control, Error, Result, portfolio, schedule};

/// With this few conjugate components, many a prime field holds a witness point of each. Arcs through those
/// points alone are far cheaper than through the whole orbit.
const FEW_CONJUGATES: usize = 3;

/// Points of a fibre that are conjugate over ℚ.
pub(super) struct Orbit<'a> {
    pub ideal: &'a Basis,
    pub generators: &'a [Poly],
    pub fibre: &'a Fibre,
    /// Their irreducible factor of the fibre's polynomial.
    pub factor: &'a [IBig],
}

/// Modulo one prime: relations that vanish on a component, up to a degree.
struct Probe {
    field: Modular,
    degree: usize,
    /// The ideal that they generate with the variety's.
    ideal: Basis<u64>,
}

impl Orbit<'_> {
    pub fn prime(&self, control: &Control) -> Result<PrimeIdeal> {
        portfolio(
            &[
                Contender::new(schedule::PRIMALITY_TEST, |control| self.as_it_stands(control)),
                Contender::new(schedule::CONTRACTION, |control| self.by_contraction(control)),
                Contender::new(schedule::ARCS, |control| self.by_arcs(control)),
            ],
            control,
        )
    }

    fn is_whole_fibre(&self) -> bool {
        self.factor.len() == self.fibre.points.eliminant.len() && self.fibre.points.is_simple()
    }

    fn absolute(&self, ideal: Basis, control: &Control) -> Result<PrimeIdeal> {
        Ok(PrimeIdeal {
            free: self.fibre.free.clone(),
            ..PrimeIdeal::absolute(ideal, self.fibre.variables, control)?
        })
    }

    fn as_it_stands(&self, control: &Control) -> Result<Option<PrimeIdeal>> {
        if !self.is_whole_fibre() {
            return Ok(None);
        }
        let field = Modular::random_of(SLICE_BITS, &mut control.generator());
        let Some((image, generators)) = self.ideal.modulo(&field).zip(modulo(self.generators, &field)) else {
            return Ok(None);
        };
        let mut test = Primality::new(&image, &generators, &field, control)?;
        if test.is_cohen_macaulay()? && test.top_is_integral()? {
            return self.absolute(self.ideal.clone(), control).map(Some);
        }
        Ok(None)
    }

    fn by_contraction(&self, control: &Control) -> Result<Option<PrimeIdeal>> {
        let (count, mut ideal) = (self.factor.len() - 1, self.ideal.clone());
        if !self.is_whole_fibre() {
            let points =
                |probe: &Probe| self.fibre.length_modulo(probe.ideal.elements(), &probe.field, control);
            let probe = self.probe(control, |probe, _| Ok(points(probe)? <= count))?;
            if points(&probe)? < count {
                return Ok(None);
            }
            ideal = self.over_rationals(probe.degree, control)?;
        }
        let Some(prime) = contraction(ideal, self.fibre, count, control)? else { return Ok(None) };
        let field = Modular::random_of(SLICE_BITS, &mut control.generator());
        let Some(image) = prime.modulo(&field) else { return Ok(None) };
        let is_absolute =
            count == 1 || Primality::new(&image, image.elements(), &field, control)?.top_is_integral()?;
        is_absolute.then(|| self.absolute(prime, control)).transpose()
    }

    fn by_arcs(&self, control: &Control) -> Result<Option<PrimeIdeal>> {
        let (variables, dimension) = (self.fibre.variables, self.fibre.free.len());
        let Probe { field, degree, ideal: image } =
            self.probe(control, |Probe { field, ideal, .. }, generators| {
                if ideal.hilbert(variables, control)?.dimension != dimension {
                    return Ok(false);
                }
                let mut test = Primality::new(ideal, generators, field, control)?;
                Ok(test.top_is_integral()? && test.is_unmixed()?)
            })?;
        let (ring, point) = self.fibre.points.modulo(self.factor, &field).ok_or_else(unlucky)?;
        let on_each = common_zeros(image.elements(), &ring, &point, control)?.len() - 1;
        let conjugates = ring.degree().checked_div(on_each).ok_or_else(unlucky)?;
        let prime = if conjugates == 1 {
            self.absolute(self.over_rationals(degree, control)?, control)?
        } else {
            let mut equations = self.over_number_field(degree, conjugates, control)?;
            let ideal = eliminate(&equations, &[variables], control)?;
            let minimal = dense(&equations.pop().unwrap_or_default().primitive(), &Integers);
            let degree = image.hilbert(variables, control)?.degree()?;
            PrimeIdeal { ideal, variables, free: self.fibre.free.clone(), degree, minimal, equations }
        };
        // An arc through a special point can meet a relation that its component does not.
        let lifted = prime.ideal.modulo(&field).ok_or_else(unlucky)?;
        let is_same = if conjugates == 1 {
            lifted == image
        } else {
            image.reducer_in(&field).contains(lifted.elements(), control)?
        };
        if is_same && prime.ideal.contains(self.generators, control)? {
            Ok(Some(prime))
        } else {
            Err(unlucky())
        }
    }

    /// An arc through one of the points, if this prime field holds one.
    fn rational_arc<'f>(&self, field: &'f Modular, control: &Control) -> Result<Option<Arc<'f, Modular>>> {
        let Some(((ring, point), generators)) =
            self.fibre.points.modulo(self.factor, field).zip(modulo(self.generators, field))
        else {
            return Ok(None);
        };
        let Some(root) = some_root(&ring.modulus, field, control)? else { return Ok(None) };
        let point: Vec<u64> = point.iter().map(|x| ring.polynomials.evaluate(x, &root)).collect();
        Arc::new(&generators, &self.fibre.free, &point, field, control).map(Some)
    }

    /// The relations up to the least degree at which they, or the generators with them, pass a test.
    fn probe(
        &self,
        control: &Control,
        is_enough: impl Fn(&Probe, &[Poly<u64>]) -> Result<bool>,
    ) -> Result<Probe> {
        let mut generator = control.generator();
        loop {
            let field = Modular::random_of(PRIME_BITS, &mut generator);
            let images = self.ideal.modulo(&field).zip(modulo(self.generators, &field));
            let Some((mut arc, (ideal, generators))) = self.rational_arc(&field, control)?.zip(images) else {
                continue;
            };
            let last = ideal.hilbert(self.fibre.variables, control)?.degree()?.saturating_add(2);
            let (mut probe, mut tested) = (Probe { field, degree: 0, ideal }, false);
            for degree in 1..=last {
                let relations = arc.relations(degree, self.ideal.leads(), control)?;
                let generators = [&relations[..], &generators].concat();
                if relations.iter().any(|g| probe.ideal.is_standard(&g.initial())) {
                    probe = Probe { field, degree, ideal: probe.ideal.with_in(&relations, &field, control)? };
                } else if tested
                    || degree < last.min(self.generators.iter().map(Poly::degree).max().unwrap_or(0))
                {
                    continue;
                }
                tested = true;
                if is_enough(&probe, &generators)? {
                    return Ok(probe);
                }
            }
            return Err(unlucky());
        }
    }

    /// The ideal with the relations up to a degree, for a component that is defined over ℚ.
    fn over_rationals(&self, degree: usize, control: &Control) -> Result<Basis> {
        let relations = lift_polynomials(control, |field| {
            let Some(mut arc) = self.rational_arc(field, control)? else { return Ok(None) };
            arc.relations(degree, self.ideal.leads(), control).map(Some)
        })?;
        Basis::new(&[&relations[..], self.generators].concat(), None, control)
    }

    /// The equations with θ as a variable, then θ's minimal polynomial.
    fn over_number_field(&self, degree: usize, conjugates: usize, control: &Control) -> Result<Vec<Poly>> {
        let thinned = conjugates <= FEW_CONJUGATES && self.factor.len() - 1 > 2 * conjugates;
        lift_polynomials(control, |field| {
            let Some(((mut ring, mut point), generators)) =
                self.fibre.points.modulo(self.factor, field).zip(modulo(self.generators, field))
            else {
                return Ok(None);
            };
            if thinned {
                ring = Extension::new(field, linear_part(&ring.modulus, field, control)?);
                point = point.into_iter().map(|x| ring.reduce(x)).collect();
            }
            if ring.degree() < conjugates {
                return Ok(None);
            }
            let mut generators: Vec<_> =
                generators.iter().map(|g| g.map_in(|c| ring.embed(c), &ring)).collect();
            let mut arc = Arc::new(&generators, &self.fibre.free, &point, &ring, control)?;
            generators.extend(arc.relations(degree, self.ideal.leads(), control)?);
            let basis = Basis::new_in(&generators, &ring, control)?;
            let equations = in_primitive_element(basis.elements(), self.fibre.variables, &ring, control)?;
            Ok(equations
                .filter(|equations| equations.last().is_some_and(|minimal| minimal.degree() == conjugates)))
        })
    }
}

fn unlucky() -> Error {
    Error::inconclusive("a witness point was not generic")
}
