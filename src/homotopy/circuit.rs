//! Polynomials compiled for fast evaluation with their Jacobian.

use std::sync::Arc;

use dashu_base::EstimatedLog2;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::Precision;
use crate::numeric::dense::vectorized;
use crate::numeric::exact::Ring;
use crate::numeric::{Complex, Disc, Discs, DoubleDouble, Real, power_of_two};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// The bytes that a monomial or a term takes while it is compiled, in all precisions together.
const BYTES_PER_TERM: f64 = 400.0;

/// A real or complex number, where a polynomial with coefficients in `T` can be evaluated.
pub(crate) trait Scalar<T>: Clone {
    fn embed(x: T) -> Self;
    fn product(&self, other: &Self) -> Self;
    fn add_scaled(&mut self, x: &Self, factor: &T);
}

impl<T: Real> Scalar<T> for T {
    fn embed(x: T) -> Self {
        x
    }
    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        self.times(other)
    }
    #[inline(always)]
    fn add_scaled(&mut self, x: &Self, factor: &T) {
        *self += &x.times(factor);
    }
}

impl<T: Real> Scalar<T> for Complex<T> {
    fn embed(x: T) -> Self {
        Self::real(x)
    }
    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        self * other
    }
    #[inline(always)]
    fn add_scaled(&mut self, x: &Self, factor: &T) {
        self.re += &x.re.times(factor);
        self.im += &x.im.times(factor);
    }
}

/// A table of monomials in which each is an earlier one times a variable. Place 0 is the monomial 1.
#[derive(Clone, Default)]
pub(super) struct Monomials {
    products: Vec<(u32, u32)>,
    places: FxHashMap<(u32, u32), u32>,
}

impl Monomials {
    pub fn len(&self) -> usize {
        1 + self.products.len()
    }

    /// The place of a monomial, which is added if it is new.
    pub fn place(&mut self, monomial: &Monomial) -> usize {
        let mut place = 0;
        for i in monomial.powers().flat_map(|(i, exponent)| std::iter::repeat_n(i as u32, exponent as usize))
        {
            place = *self.places.entry((place, i)).or_insert_with(|| {
                self.products.push((place, i));
                self.products.len() as u32
            });
        }
        place as usize
    }

    #[inline(always)]
    pub fn evaluate<T: Real, S: Scalar<T>>(&self, x: &[S], values: &mut Vec<S>) {
        self.fill(x, S::embed(T::one()), S::product, values);
    }

    #[inline(always)]
    fn fill<S>(&self, x: &[S], one: S, product: impl Fn(&S, &S) -> S, values: &mut Vec<S>) {
        values.clear();
        values.push(one);
        for &(m, i) in &self.products {
            values.push(product(&values[m as usize], &x[i as usize]));
        }
    }
}

/// A straight-line program: one product for each monomial, then one sparse sum for each output.
pub(crate) struct Circuit<T> {
    pub variables: usize,
    pub precision: Precision,
    /// The products in one evaluation.
    pub operations: usize,
    monomials: Arc<Monomials>,
    /// For each polynomial, its own terms and then those of each partial derivative.
    sums: Vec<Vec<(u32, T)>>,
}

impl Circuit<RBig> {
    /// Compiles polynomials, each scaled so that its largest coefficient is near 1.
    pub(super) fn compile(polynomials: &[Poly], variables: usize, control: &Control) -> Result<Self> {
        let (mut monomials, mut sums, mut terms) = (Monomials::default(), Vec::new(), 0);
        for p in polynomials.iter().map(normalised) {
            for output in [p.clone()].into_iter().chain((0..variables).map(|i| p.derivative(i))) {
                control.spend(
                    cost::lookups(p.len() + output.len() * p.degree()) + cost::terms(8 * output.len()),
                )?;
                terms += 1 + output.len();
                control.reserve(BYTES_PER_TERM * (terms + monomials.len()) as f64, "a compiled system")?;
                sums.push(
                    output.into_terms().into_iter().map(|(m, c)| (monomials.place(&m) as u32, c)).collect(),
                );
            }
        }
        let operations = terms + monomials.len();
        Ok(Self { variables, precision: Precision::DOUBLE, operations, monomials: Arc::new(monomials), sums })
    }

    pub(super) fn approximate<T: Real>(&self, precision: Precision) -> Circuit<T> {
        let round = |sum: &Vec<(u32, RBig)>| {
            sum.iter().map(|(m, c)| (*m, T::from_rational(c, precision.0))).collect()
        };
        let (monomials, sums) = (self.monomials.clone(), self.sums.iter().map(round).collect());
        Circuit { variables: self.variables, precision, operations: self.operations, monomials, sums }
    }
}

/// The multiple by a power of two whose largest coefficient is near 1.
pub(crate) fn normalised(p: &Poly) -> Poly {
    let largest = p.coefficients().map(|c| c.log2_est()).reduce(f32::max).unwrap_or(0.0);
    p.scale(&power_of_two(-largest.round() as isize))
}

/// |x − centre|²
pub(crate) fn square_distance(centre: &[RBig]) -> Poly {
    let offsets = centre.iter().enumerate().map(|(i, c)| &Poly::variable(i) - &Poly::constant(c.clone()));
    Poly::sum(offsets.flat_map(|offset| (&offset * &offset).into_terms()))
}

/// The results of an evaluation, kept between evaluations so that none allocates.
pub(crate) struct Jets<S> {
    monomials: Vec<S>,
    outputs: Vec<S>,
    width: usize,
}

impl<S> Default for Jets<S> {
    fn default() -> Self {
        Self { monomials: Vec::new(), outputs: Vec::new(), width: 1 }
    }
}

impl<S> Jets<S> {
    /// For each polynomial, its value and then its gradient.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, S> {
        self.outputs.chunks_exact(self.width)
    }
}

impl<T: Real> Circuit<T> {
    pub fn new(
        polynomials: &[Poly],
        variables: usize,
        precision: Precision,
        control: &Control,
    ) -> Result<Self> {
        Ok(Circuit::compile(polynomials, variables, control)?.approximate(precision))
    }

    /// The value and gradient of each polynomial at a real point, over the size of its terms.
    pub fn relative_jets(&self, x: &[T]) -> Vec<Vec<T>> {
        let mut jets = Jets::default();
        self.evaluate(x, &mut jets);
        let bulks = self.bulks(&x.iter().map(|x| x.to_f64().abs().max(1.0)).collect::<Vec<_>>());
        let relative = |(jet, bulk): (&[T], f64)| {
            let factor = T::from_f64(bulk.max(f64::MIN_POSITIVE).recip(), self.precision.0);
            jet.iter().map(|entry| entry.times(&factor)).collect()
        };
        jets.rows().zip(bulks).map(relative).collect()
    }

    pub fn evaluate<S: Scalar<T>>(&self, x: &[S], jets: &mut Jets<S>) {
        let Jets { monomials, outputs, width } = jets;
        *width = self.variables + 1;
        self.monomials.evaluate(x, monomials);
        outputs.clear();
        vectorized(
            #[inline(always)]
            || {
                for terms in &self.sums {
                    let mut sum = S::embed(T::zero());
                    for (m, c) in terms {
                        sum.add_scaled(&monomials[*m as usize], c);
                    }
                    outputs.push(sum);
                }
            },
        );
    }

    /// The work of one real evaluation.
    pub fn work(&self) -> usize {
        cost::floats(self.operations, self.precision.0)
    }

    /// Discs that hold the value and the gradient of each exact polynomial, over some discs.
    pub fn enclose(&self, x: &[Disc<T>], discs: &Discs<T>, control: &Control) -> Result<Vec<Disc<T>>> {
        control.spend(discs.work(self.operations))?;
        let mut values = Vec::new();
        self.monomials.fill(x, discs.one(), |a, b| discs.mul(a, b), &mut values);
        let sum = |terms: &Vec<(u32, T)>| {
            let mut sum = discs.zero();
            for (m, c) in terms {
                discs.add_product(&mut sum, &values[*m as usize], &discs.of_rounded(c));
            }
            sum
        };
        Ok(self.sums.iter().map(sum).collect())
    }

    /// For each polynomial, the sum of the sizes of its terms where the coordinates have these sizes.
    pub fn bulks(&self, sizes: &[f64]) -> Vec<f64> {
        let mut monomials = Vec::new();
        self.monomials.evaluate::<f64, f64>(sizes, &mut monomials);
        let bulk = |terms: &Vec<(u32, T)>| {
            terms.iter().map(|(m, c)| c.to_f64().abs() * monomials[*m as usize]).sum()
        };
        self.sums.iter().step_by(self.variables + 1).map(bulk).collect()
    }
}

/// A list of polynomials, compiled in each precision up to the working one.
pub(crate) struct Equations<T> {
    pub polynomials: Vec<Poly>,
    pub fast: Circuit<f64>,
    pub middle: Circuit<DoubleDouble>,
    pub full: Circuit<T>,
}

impl<T: Real> Equations<T> {
    pub fn new(
        polynomials: Vec<Poly>,
        variables: usize,
        precision: Precision,
        control: &Control,
    ) -> Result<Self> {
        let exact = Circuit::compile(&polynomials, variables, control)?;
        Ok(Self {
            polynomials,
            fast: exact.approximate(Precision::DOUBLE),
            middle: exact.approximate(Precision::DOUBLE_DOUBLE),
            full: exact.approximate(precision),
        })
    }

    /// The value and gradient of each polynomial at a point, and the size against which they are small.
    pub fn jets(&self, x: &[Complex<T>]) -> (Jets<Complex<T>>, Vec<f64>) {
        let mut jets = Jets::default();
        self.full.evaluate(x, &mut jets);
        (jets, self.fast.bulks(&x.iter().map(Complex::weight).collect::<Vec<_>>()))
    }

    /// Whether every polynomial vanishes at a point.
    pub fn vanish_at(&self, x: &[Complex<T>]) -> Result<bool> {
        let (jets, bulks) = self.jets(x);
        let residual =
            jets.rows().zip(bulks).map(|(jet, bulk)| jet[0].size() / bulk.max(f64::MIN_POSITIVE)).sum();
        self.full.precision.vanishes(residual, "a residual")
    }
}
