//! Straight homotopies (1 − t)·F + t·G between two systems with the same monomials, and their paths.

use std::collections::BTreeSet;

use dashu_ratio::RBig;

use crate::homotopy::circuit::Monomials;
use crate::homotopy::corrector::{Family, SquareCorrector};
use crate::homotopy::tracker::{StepControl, Tracker};
use crate::homotopy::{Precision, normalised};
use crate::numeric::dense::vectorized;
use crate::numeric::{Complex, Point, Real};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// The terms of a square system, with their derivatives. A system of this support is a coefficient for each term.
pub(super) struct SystemSupport {
    monomials: Monomials,
    pub equations: Vec<Vec<SupportTerm>>,
    /// The complex products in one evaluation.
    products: usize,
}

pub(super) struct SupportTerm {
    pub monomial: Monomial,
    /// Its coefficient in the system to be solved.
    pub target: RBig,
    place: usize,
    /// For each variable present: its number, its exponent, and the place of the monomial with one less.
    slopes: Vec<(usize, f64, usize)>,
}

impl SystemSupport {
    /// The terms of the equations, after a constant term and with one more monomial for each equation.
    pub fn new(equations: &[Poly], more: impl Fn(usize) -> Monomial, control: &Control) -> Result<Self> {
        let mut support = Self { monomials: Monomials::default(), equations: Vec::new(), products: 0 };
        for (i, p) in equations.iter().map(normalised).enumerate() {
            let all: BTreeSet<Monomial> = p.monomials().cloned().chain([Monomial::one(), more(i)]).collect();
            let mut terms = Vec::new();
            for monomial in all {
                control.spend(cost::terms(2 + monomial.powers().len()))?;
                let slope = |(j, exponent): (usize, u32)| {
                    (j, exponent.into(), support.monomials.place(&monomial.without(&Monomial::variable(j))))
                };
                let slopes: Vec<_> = monomial.powers().map(slope).collect();
                support.products += 3 + slopes.len();
                let (target, place) = (p.coefficient(&monomial).cloned(), support.monomials.place(&monomial));
                terms.push(SupportTerm { monomial, target: target.unwrap_or_default(), place, slopes });
            }
            support.equations.push(terms);
        }
        support.products += support.monomials.len();
        Ok(support)
    }

    /// The system with a coefficient chosen for each term, given with the number of its equation.
    pub fn system<T>(&self, mut coefficient: impl FnMut(usize, &SupportTerm) -> Complex<T>) -> Point<T> {
        let terms =
            self.equations.iter().enumerate().flat_map(|(i, terms)| terms.iter().map(move |term| (i, term)));
        terms.map(|(i, term)| coefficient(i, term)).collect()
    }

    /// Changes the constant terms of a system so that it vanishes at x.
    pub fn plant(&self, system: &mut [Complex], x: &[Complex]) {
        let (mut values, mut first) = (Vec::new(), 0);
        self.monomials.evaluate::<f64, _>(x, &mut values);
        for terms in &self.equations {
            let mut value = Complex::zero();
            terms
                .iter()
                .zip(&system[first..])
                .for_each(|(term, c)| value.add_product(c, &values[term.place]));
            system[first] = &system[first] - &value;
            first += terms.len();
        }
    }
}

pub(super) struct CoefficientHomotopy<'a, T> {
    support: &'a SystemSupport,
    /// For each term, its coefficient at t = 0 and the derivative of that.
    coefficients: Vec<[Complex<T>; 2]>,
    precision: Precision,
}

impl<'a, T: Real> CoefficientHomotopy<'a, T> {
    pub fn new(
        support: &'a SystemSupport,
        start: &[Complex<T>],
        end: &[Complex<T>],
        precision: Precision,
    ) -> Self {
        let coefficients = end.iter().zip(start).map(|(end, start)| [end.clone(), start - end]).collect();
        Self { support, coefficients, precision }
    }

    /// Follows the path through x at t, until it ends or fails or t is below `until`. Gives where it stopped.
    pub fn follow(
        &self,
        (t, x): (f64, &[Complex]),
        until: f64,
        steps: StepControl,
        control: &Control,
    ) -> Result<(f64, Point<f64>)> {
        let family = CoefficientFamily { homotopy: self, values: Vec::new() };
        let tracker =
            Tracker::new(SquareCorrector::new(family, x.len(), self.precision), x, Complex::real(t));
        tracker.track_until(until, steps, control)
    }
}

struct CoefficientFamily<'a, T> {
    homotopy: &'a CoefficientHomotopy<'a, T>,
    values: Point<T>,
}

impl<T: Real> Family<T> for CoefficientFamily<'_, T> {
    fn assemble(&mut self, x: &[Complex<T>], t: &Complex<T>, matrix: &mut [Complex<T>]) {
        let (CoefficientHomotopy { support, coefficients, precision }, values) =
            (self.homotopy, &mut self.values);
        vectorized(
            #[inline(always)]
            || {
                support.monomials.evaluate::<T, _>(x, values);
                let mut coefficients = coefficients.iter();
                for (terms, row) in support.equations.iter().zip(matrix.chunks_exact_mut(x.len() + 2)) {
                    let (mut value, mut rate) = (Complex::zero(), Complex::zero());
                    for (term, [end, difference]) in terms.iter().zip(&mut coefficients) {
                        let mut c = end.clone();
                        c.add_product(t, difference);
                        value.add_product(&c, &values[term.place]);
                        rate.add_product(difference, &values[term.place]);
                        for &(j, exponent, place) in &term.slopes {
                            row[j]
                                .add_product(&c.scaled(&T::from_f64(exponent, precision.0)), &values[place]);
                        }
                    }
                    (row[x.len()], row[x.len() + 1]) = (value, rate);
                }
            },
        );
    }

    fn products(&self) -> usize {
        self.homotopy.support.products
    }
}
