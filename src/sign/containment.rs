//! Which smaller pieces lie on a real component of a prime whose other components are not all real.
//!
//! Containment is a finite set of conditions on two algebraic numbers: the piece's own, and the component's θ.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::RealityTest;
use crate::ideal::Basis;
use crate::numeric::exact::{Rationals, Ring};
use crate::poly::algebra::{Extension, RealRoot, Univariates, sparse};
use crate::poly::{Monomial, Poly};
use crate::prime::{PrimeIdeal, Rur};
use crate::run::{Control, Result};

impl RealityTest {
    /// Removes the real points that lie on a real component.
    pub fn absorb_points(&self, points: &Rur, roots: &mut Vec<RealRoot>, control: &Control) -> Result<()> {
        let on_any_conjugate = points.zeros(self.prime.ideal.elements(), control)?;
        if roots.iter().any(|root| root.is_root_of(&on_any_conjugate)) {
            let ideal = Rur::ideal_of(&[(points, on_any_conjugate)], control)?;
            let conditions = [ideal.elements(), &self.prime.separated()].concat();
            let mut held =
                self.held(&conditions, self.prime.variables + 1, &points.form, roots, control)?.into_iter();
            roots.retain(|_| held.next() == Some(false));
        }
        Ok(())
    }

    /// Takes the witness from each component of a smaller prime that lies on a real component.
    pub fn absorb_components(&self, smaller: &mut Self, control: &Control) -> Result<()> {
        if !smaller.prime.ideal.contains(self.prime.ideal.elements(), control)? {
            return Ok(());
        }
        let variables = self.prime.variables;
        let mut conditions = incidence(&smaller.prime, &self.prime, control)?;
        conditions.extend((0..variables).map(Poly::variable));
        let roots: Vec<RealRoot> =
            smaller.conjugates.iter().map(|conjugate| conjugate.theta.clone()).collect();
        let held = self.held(&conditions, variables + 2, &Poly::variable(variables + 1), &roots, control)?;
        for (conjugate, held) in smaller.conjugates.iter_mut().zip(held) {
            conjugate.witness.take_if(|_| held);
        }
        Ok(())
    }

    /// For each of some numbers, whether a form takes it at a zero of the conditions whose θ is a real component's.
    fn held(
        &self,
        conditions: &[Poly],
        variables: usize,
        form: &Poly,
        values: &[RealRoot],
        control: &Control,
    ) -> Result<Vec<bool>> {
        let zeros = Rur::new(&Basis::new(conditions, None, control)?, variables, control)?;
        let mut held = vec![false; values.len()];
        for mut zero in zeros.real(control)? {
            if self.conjugates[self.conjugate_at(&zeros, &mut zero, control)?].witness.is_some() {
                for (held, value) in held.iter_mut().zip(values) {
                    *held = *held || zeros.takes(form, value, &mut zero, control)?;
                }
            }
        }
        Ok(held)
    }
}

/// The equations of the pairs (θ, θ′) for which the larger prime's component at θ holds the smaller's at θ′.
/// These two are the variables after the primes' own.
fn incidence(smaller: &PrimeIdeal, larger: &PrimeIdeal, control: &Control) -> Result<Vec<Poly>> {
    let variables = larger.variables;
    let minimal = |prime: &PrimeIdeal| prime.minimal.iter().cloned().map(RBig::from).collect::<Vec<_>>();
    let field = Extension::new(&Rationals, Univariates(&Rationals).monic(&minimal(smaller)));
    let over_field = |g: &Poly| {
        let term = |(m, c): &(Monomial, RBig)| {
            let power = field.pow(&field.polynomials.t(), m.exponent(variables).into());
            (m.restrict(|i| i < variables), field.mul(&power, &field.embed(c)))
        };
        Poly::sum_in(g.terms().iter().map(term), &field)
    };
    let mut reducer =
        Basis::from_reduced(smaller.equations.iter().map(over_field).collect()).reducer_in(&field);
    let mut conditions = vec![
        sparse(&minimal(larger), variables, &Rationals),
        sparse(&minimal(smaller), variables + 1, &Rationals),
    ];
    for g in &larger.equations {
        let mut coefficients: FxHashMap<Monomial, Poly> = FxHashMap::default();
        for (part, power) in g.by_powers_of(variables).iter().zip(0..) {
            for (m, c) in reducer.normal_form(&over_field(part), control)?.into_terms() {
                let sum = coefficients.entry(m).or_default();
                *sum =
                    &*sum + &sparse(&c, variables + 1, &Rationals).shift(&Monomial::power(variables, power));
            }
        }
        conditions.extend(coefficients.into_values());
    }
    Ok(conditions)
}
