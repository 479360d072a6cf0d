//! The decomposition of a variety into prime ideals and finite sets.
//!
//! A fibre over the free variables meets some components of top dimension, and its factors over ℚ tell them apart.
//! They are found and removed by saturation, as in Gianni, Trager and Zacharias (1988), until the rest is finite.

use dashu_int::IBig;
use dashu_ratio::RBig;
use rand::RngExt;

use super::PrimeIdeal;
use super::fibre::Fibre;
use super::orbit::Orbit;
use super::residual::residual;
use crate::ideal::Basis;
use crate::poly::Poly;
use crate::poly::algebra::{exact_quotient, factor};
use crate::run::{Control, Error, Result};

/// Fibres tried before giving up. Each lies over a wider range of integers than the last.
const FIBRES: usize = 8;

/// A decomposition under way. The variety is the union of the primes' and of `rest`'s, though some of these
/// may lie inside others.
pub(crate) struct Decomposition {
    pub primes: Vec<PrimeIdeal>,
    /// What is left. In the end it has finitely many zeros, not always simple, or none.
    pub rest: Basis,
    variables: usize,
    /// Generators of `rest`, as few and as low as are known.
    generators: Vec<Poly>,
    /// Components on which one of these vanishes may be left out.
    nonzero: Vec<Poly>,
}

impl Decomposition {
    pub fn new(ideal: Basis, generators: &[Poly], variables: usize) -> Self {
        Self {
            rest: ideal,
            primes: Vec::new(),
            variables,
            generators: generators.to_vec(),
            nonzero: Vec::new(),
        }
    }

    pub fn avoiding(self, nonzero: &[Poly]) -> Self {
        Self { nonzero: nonzero.to_vec(), ..self }
    }

    /// After an error, another call takes up the work where it stopped.
    pub fn complete(&mut self, control: &Control) -> Result<()> {
        while self.advance(control)? {}
        Ok(())
    }

    /// Removes some components from the rest. False if that is finite already.
    pub fn advance(&mut self, control: &Control) -> Result<bool> {
        if self.rest.hilbert(self.variables, control)?.dimension == 0 {
            return Ok(false);
        }
        let (free, mut generator) = (self.rest.free_variables(self.variables, control)?, control.generator());
        for attempt in 0..FIBRES {
            let range = 30i64 << (2 * attempt);
            let values: Vec<RBig> =
                free.iter().map(|_| generator.random_range(-range..range).into()).collect();
            let Some(fibre) = Fibre::new(&self.generators, self.variables, &free, values, control)? else {
                continue;
            };
            match self.remove_through(&fibre, control) {
                Err(Error::Inconclusive(_)) => {}
                outcome => return outcome.map(|()| true),
            }
        }
        Err(Error::inconclusive("no generic witness set was found"))
    }

    fn remove_through(&mut self, fibre: &Fibre, control: &Control) -> Result<()> {
        if let Some(k) = self.excluding(fibre, control)? {
            let rest = self.rest.saturate(&self.nonzero[k], control)?;
            self.nonzero.remove(k);
            self.replace(rest);
            return Ok(());
        }
        let mut primes = self.primes_through(fibre, control)?;
        let is_all = matches!(&primes[..], [prime] if prime.ideal == self.rest);
        self.replace(if is_all {
            Basis::from_reduced(vec![Poly::one()])
        } else {
            residual(&self.rest, &primes, control)?
        });
        self.primes.append(&mut primes);
        Ok(())
    }

    fn replace(&mut self, rest: Basis) {
        if rest != self.rest {
            (self.generators, self.rest) = (rest.elements().to_vec(), rest);
        }
    }

    /// The number of a polynomial that must be nonzero, and is zero at some point of the fibre.
    fn excluding(&self, fibre: &Fibre, control: &Control) -> Result<Option<usize>> {
        for (k, h) in self.nonzero.iter().enumerate() {
            if fibre.points.zeros(std::slice::from_ref(h), control)?.len() > 1 {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }

    /// Where there are several, the largest orbit is left. It is then alone in the rest, which makes it cheap.
    fn primes_through(&self, fibre: &Fibre, control: &Control) -> Result<Vec<PrimeIdeal>> {
        let mut factors: Vec<Vec<IBig>> = factor(&fibre.points.eliminant, control)?;
        factors.sort_by_key(|factor| std::cmp::Reverse(factor.len()));
        if factors.len() > 1 && factors[0].len() > factors[1].len() {
            factors.remove(0);
        }
        let mut primes = Vec::new();
        while let Some(factor) = factors.pop() {
            let prime = Orbit { ideal: &self.rest, generators: &self.generators, fibre, factor: &factor }
                .prime(control)?;
            control.explain(|| {
                let (points, conjugates) = (fibre.points.count(), prime.conjugates());
                let (dimension, degree) = (prime.free.len(), prime.degree);
                format!("points in a fibre: {points}; conjugate components of dimension {dimension} and degree {degree}: {conjugates}")
            });
            if !factors.is_empty() {
                let covered = fibre.points.zeros(prime.ideal.elements(), control)?;
                factors.retain(|other| exact_quotient(&covered, other).is_none());
            }
            primes.push(prime);
        }
        Ok(primes)
    }
}
