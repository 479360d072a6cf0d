//! Square homotopies whose equations combine some polynomials and affine functions, from t = 1 to a target at t = 0.

use super::corrector::{Family, SquareCorrector};
use super::{Circuit, Equations, Jets, Precision, krawczyk};
use crate::numeric::exact::Ring;
use crate::numeric::{Complex, Disc, Discs, Point, Real, convert};
use crate::run::{Control, Generator, Result};

/// An affine function: the constant, then the coefficients of the first variables.
#[derive(Clone, Debug)]
pub(crate) struct AffineForm<T>(pub Point<T>);

impl<T: Real> AffineForm<T> {
    /// A generic function, of size near 1 on the unit polydisc.
    pub fn random(variables: usize, bits: usize, generator: &mut Generator) -> Self {
        let scale = 1.0 / (variables as f64 + 1.0).sqrt();
        Self((0..=variables).map(|_| Complex::random(generator).scaled(&scale).to(bits)).collect())
    }

    pub fn at(&self, x: &[Complex<T>]) -> Complex<T> {
        &self.0[0] + &Complex::dot(&self.0[1..], x)
    }

    /// The function less a constant.
    pub fn lowered(&self, amount: &Complex<T>) -> Self {
        let mut lowered = self.clone();
        lowered.0[0] = &self.0[0] - amount;
        lowered
    }
}

/// One equation (1 − t)·target + t·start. The target is a combination of the polynomials plus an affine function.
#[derive(Clone, Debug)]
pub(crate) struct HomotopyRow<T> {
    combination: Vec<(usize, Complex<T>)>,
    linear: AffineForm<T>,
    /// The factors of the start. With none, the equation is the target for every t.
    start: Vec<AffineForm<T>>,
}

impl<T: Real> HomotopyRow<T> {
    pub fn linear(linear: &AffineForm<T>) -> Self {
        Self { combination: Vec::new(), linear: linear.clone(), start: Vec::new() }
    }

    pub fn polynomial(number: usize) -> Self {
        Self {
            combination: vec![(number, Complex::one())],
            linear: AffineForm(Vec::new()),
            start: Vec::new(),
        }
    }

    /// One polynomial, plus a generic combination of some others.
    pub fn mixed(
        first: usize,
        others: std::ops::Range<usize>,
        bits: usize,
        generator: &mut Generator,
    ) -> Self {
        let mut row = Self::polynomial(first);
        row.combination.extend(others.map(|j| (j, Complex::random(generator).to(bits))));
        row
    }

    pub fn starting_from(self, factors: &[AffineForm<T>]) -> Self {
        Self { start: factors.to_vec(), ..self }
    }

    fn to<U: Real>(&self, bits: usize) -> HomotopyRow<U> {
        HomotopyRow {
            combination: self.combination.iter().map(|(j, c)| (*j, c.to(bits))).collect(),
            linear: AffineForm(convert(&self.linear.0, bits)),
            start: self.start.iter().map(|factor| AffineForm(convert(&factor.0, bits))).collect(),
        }
    }
}

pub(crate) struct Homotopy<'a, T> {
    pub equations: &'a Equations<T>,
    /// As many as there are variables.
    pub rows: Vec<HomotopyRow<T>>,
    /// The number of coordinates whose limit matters. Those that deflation added may have poles.
    pub observed: usize,
}

impl<'a, T: Real> Homotopy<'a, T> {
    pub fn precision(&self) -> Precision {
        self.equations.full.precision
    }

    /// The corrector in the precision of one of the circuits of the equations.
    pub(super) fn newton<U: Real>(&self, circuit: &'a Circuit<U>) -> SquareCorrector<'a, U> {
        let (n, precision) = (circuit.variables, circuit.precision);
        debug_assert_eq!(self.rows.len(), n, "a homotopy is square");
        let rows = self.rows.iter().map(|row| row.to(precision.0)).collect();
        let family =
            RowFamily { circuit, rows, jets: Jets::default(), product: vec![Complex::zero(); n + 1] };
        SquareCorrector::new(family, n, precision)
    }

    /// The point refined to the working precision, if it is proved to be near a nonsingular zero of the target.
    pub fn regular_zero(&self, mut x: Point<T>, control: &Control) -> Result<Option<Point<T>>> {
        let (mut newton, precision) = (self.newton(&self.equations.full), self.precision());
        let converged =
            newton.refine(&mut x, &Complex::zero(), precision.rounding(), control)? <= precision.accuracy();
        Ok((converged && self.isolate(&x, control)?.is_some()).then_some(x))
    }

    /// Discs about a point that hold exactly one zero of the target, if Krawczyk's test shows that.
    pub fn isolate(&self, x: &[Complex<T>], control: &Control) -> Result<Option<Vec<Disc<T>>>> {
        let (width, discs) = (x.len() + 1, Discs::new(self.precision().0));
        let jets = |x: &[Disc<T>]| {
            let polynomials = self.equations.full.enclose(x, &discs, control)?;
            let mut jets = vec![discs.zero(); x.len() * width];
            for (row, jet) in self.rows.iter().zip(jets.chunks_exact_mut(width)) {
                control.spend(discs.work((1 + row.combination.len()) * width))?;
                jet.iter_mut().zip(&row.linear.0).for_each(|(entry, c)| *entry = discs.point(c));
                jet[0] = discs.add(&jet[0], &discs.dot(jet[1..].iter().zip(x)));
                for (j, c) in &row.combination {
                    for (entry, part) in jet.iter_mut().zip(&polynomials[j * width..]) {
                        discs.add_product(entry, &discs.point(c), part);
                    }
                }
            }
            Ok(jets)
        };
        krawczyk(&jets, x, &discs, control)
    }
}

/// A homotopy in one precision, with room to evaluate it.
struct RowFamily<'a, T> {
    circuit: &'a Circuit<T>,
    rows: Vec<HomotopyRow<T>>,
    jets: Jets<Complex<T>>,
    product: Point<T>,
}

impl<T: Real> Family<T> for RowFamily<'_, T> {
    fn assemble(&mut self, x: &[Complex<T>], t: &Complex<T>, matrix: &mut [Complex<T>]) {
        self.circuit.evaluate(x, &mut self.jets);
        let (n, rest) = (x.len(), &Complex::one() - t);
        for (row, out) in self.rows.iter().zip(matrix.chunks_exact_mut(n + 2)) {
            if !row.linear.0.is_empty() {
                out[..row.linear.0.len()].clone_from_slice(&row.linear.0);
                out[0] = row.linear.at(x);
            }
            for (j, c) in &row.combination {
                c.add_multiple_to(out, self.jets.rows().nth(*j).unwrap_or_default());
            }
            if !row.start.is_empty() {
                product_jet(&row.start, x, &mut self.product);
                out[n + 1] = &self.product[0] - &out[0];
                for (entry, start) in out.iter_mut().zip(&self.product) {
                    *entry = &*entry * &rest;
                    entry.add_product(t, start);
                }
            }
            out[..=n].rotate_left(1);
        }
    }

    fn products(&self) -> usize {
        let jets: usize = self.rows.iter().map(|row| row.combination.len() + 2 * row.start.len() + 2).sum();
        self.circuit.operations + 2 * jets * self.circuit.variables
    }
}

/// The value and gradient of a product of affine functions.
fn product_jet<T: Real>(factors: &[AffineForm<T>], x: &[Complex<T>], jet: &mut [Complex<T>]) {
    jet.fill(Complex::zero());
    jet[..factors[0].0.len()].clone_from_slice(&factors[0].0);
    jet[0] = factors[0].at(x);
    for factor in &factors[1..] {
        let (value, before) = (factor.at(x), jet[0].clone());
        jet.iter_mut().for_each(|entry| *entry = &*entry * &value);
        before.add_multiple_to(&mut jet[1..], &factor.0[1..]);
    }
}
