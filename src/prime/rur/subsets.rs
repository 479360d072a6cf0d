//! Subsets of the points that are defined over ℚ: the divisors of the eliminant.

use dashu_int::IBig;

use super::{Generic, Rur};
use crate::ideal::{Basis, Learned, Tracer, interpolate};
use crate::numeric::exact::{
    Batch, Field, Integers, Modular, Residues, Ring, over_one_denominator, without_content,
};
use crate::poly::algebra::{Extension, dense, lift_polynomials, sparse};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// Up to this degree a coordinate is written as a polynomial in t. Past it, the quotient by the derivative of
/// the eliminant has far shorter numbers.
const MONIC_DEGREE: usize = 8;

impl Rur {
    fn image<'a>(&self, divisor: &[IBig], batch: &'a Batch, control: &Control) -> Result<Generic<'a, Batch>> {
        let (count, words) =
            (self.count(), self.eliminant.iter().map(|c| c.as_sign_words().1.len()).sum::<usize>());
        let graph: usize = self.graph.solved.iter().map(|solved| solved.numerator.len()).sum();
        control.spend(
            (self.numerators.len() + 2) * cost::scan(6 * words + count * count)
                + cost::terms(graph + 10 * count),
        )?;
        self.modulo(divisor, batch).ok_or_else(Error::unlucky_prime)
    }

    /// A divisor of `eliminant` from its monic images.
    fn lift_divisor(
        &self,
        control: &Control,
        image: impl Fn(&Tracer) -> Result<Vec<Residues>> + Sync,
    ) -> Result<Vec<IBig>> {
        let learned = Learned::new(control, &image)?;
        Ok(match learned.value.clone() {
            first if first.len() == 1 => vec![IBig::ONE],
            first if first.len() == self.eliminant.len() => self.eliminant.clone(),
            first => without_content(over_one_denominator(&learned.lift_vector(first, control, image)?).0),
        })
    }

    /// The divisor of `eliminant` for the points at which all of the polynomials vanish.
    pub fn zeros(&self, polynomials: &[Poly], control: &Control) -> Result<Vec<IBig>> {
        self.lift_divisor(control, |tracer| {
            let (ring, point) = self.image(&self.eliminant, tracer.batch, control)?;
            let mut divisor = ring.modulus.clone();
            for p in polynomials.chunks(1) {
                if divisor.len() > 1 {
                    let zeros = common_zeros(&tracer.images(p, control)?, &ring, &point, control)?;
                    divisor = ring.polynomials.gcd(&divisor, &zeros);
                }
            }
            Ok(divisor)
        })
    }

    /// The divisor of `eliminant` for the points that are also among the others.
    pub fn shared(&self, others: &Self, control: &Control) -> Result<Vec<IBig>> {
        self.lift_divisor(control, |tracer| {
            let (ring, point) = self.image(&self.eliminant, tracer.batch, control)?;
            let (their_ring, theirs) = others.image(&others.eliminant, tracer.batch, control)?;
            // Where a denominator vanishes, the others have no point.
            let mut valid = their_ring.modulus.clone();
            for solved in others.graph.solved.iter().filter(|solved| solved.denominator.degree() > 0) {
                let denominator = tracer.images(std::slice::from_ref(&solved.denominator), control)?;
                let poles =
                    ring.polynomials.gcd(&valid, &common_zeros(&denominator, &their_ring, &theirs, control)?);
                valid = ring.polynomials.divide(valid, &poles).0;
            }
            let t = tracer.images(std::slice::from_ref(&others.form), control)?[0].evaluate_in(
                &point,
                |c| ring.embed(c),
                &ring,
            );
            let mut divisor = ring.modulus.clone();
            for (f, x) in [(&valid, &ring.zero())].into_iter().chain(theirs.iter().zip(&point)) {
                if divisor.len() > 1 {
                    control.spend(cost::operations(f.len(), ring.cost(&t, &t)))?;
                    let value = f
                        .iter()
                        .rev()
                        .fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &t), &ring.embed(c)));
                    divisor = ring.polynomials.gcd(&divisor, &ring.sub(&value, x));
                }
            }
            Ok(divisor)
        })
    }

    /// The ideal of a union of disjoint sets, each given by a divisor of its `eliminant` of positive degree.
    pub fn ideal_of(sets: &[(&Self, Vec<IBig>)], control: &Control) -> Result<Basis> {
        if let [(Self { generators: Some(generators), eliminant, .. }, divisor)] = sets
            && divisor.len() == eliminant.len()
        {
            return Basis::new(generators, None, control);
        }
        let variables = sets.first().map_or(0, |(points, _)| points.graph.ambient);
        Basis::lift(control, |tracer| {
            let images = sets.iter().map(|(points, divisor)| points.image(divisor, tracer.batch, control));
            vanishing_ideal(&images.collect::<Result<Vec<_>>>()?, variables, tracer.batch, control)
        })
    }

    /// For a divisor of `eliminant`, the least polynomial whose roots are the values of one coordinate at its points.
    pub fn coordinate_polynomial(
        &self,
        factor: &[IBig],
        variable: usize,
        control: &Control,
    ) -> Result<Vec<IBig>> {
        let image = |field: &Modular| {
            let Some((ring, mut point)) = self.modulo(factor, field) else { return Ok(None) };
            let values = [(ring, vec![point.swap_remove(variable)])];
            Ok(Some(vanishing_ideal(&values, 1, field, control)?.into_elements()))
        };
        Ok(dense(&lift_polynomials(control, image)?[0].primitive(), &Integers))
    }

    /// For an irreducible factor of `eliminant`, equations of its points over ℚ(t), with t as one more variable.
    pub fn equations_over(&self, factor: &[IBig], control: &Control) -> Result<Vec<Poly>> {
        let t = self.graph.ambient;
        Learned::polynomials(control, |&Tracer { batch, .. }| {
            let (ring, point) = self.image(factor, batch, control)?;
            let scale = if ring.degree() <= MONIC_DEGREE {
                ring.one()
            } else {
                ring.polynomials.derivative(&ring.modulus)
            };
            let equation = |(i, x): (usize, &Vec<Residues>)| {
                let lead = sparse(&scale, t, batch).shift(&Monomial::variable(i));
                lead.sub_in(&sparse(&ring.mul(x, &scale), t, batch), batch)
            };
            Ok(point.iter().enumerate().map(equation).collect())
        })
    }
}

/// The monic divisor of the ring's modulus at whose roots all of the polynomials vanish.
pub(crate) fn common_zeros<F: Field>(
    polynomials: &[Poly<F::Element>],
    ring: &Extension<F>,
    point: &[Vec<F::Element>],
    control: &Control,
) -> Result<Vec<F::Element>> {
    polynomials.iter().try_fold(ring.modulus.clone(), |divisor, p| {
        control.spend(cost::operations(p.len() * (p.degree() + 1), ring.cost(&divisor, &divisor)) / 4)?;
        Ok(ring.polynomials.gcd(&divisor, &p.evaluate_in(point, |c| ring.embed(c), ring)))
    })
}

/// The ideal of a union of finite sets.
pub(crate) fn vanishing_ideal<F: Field>(
    sets: &[Generic<F>],
    variables: usize,
    field: &F,
    control: &Control,
) -> Result<Basis<F::Element>> {
    let times = |value: &[F::Element], i: usize| {
        let mut product = Vec::with_capacity(value.len());
        for (ring, point) in sets {
            product
                .extend(ring.padded(ring.mul(&value[product.len()..][..ring.degree()].to_vec(), &point[i])));
        }
        product
    };
    let one = sets.iter().flat_map(|(ring, _)| ring.padded(ring.one())).collect();
    Ok(Basis::from_reduced(interpolate(variables, usize::MAX, one, times, field, control)?.elements))
}
