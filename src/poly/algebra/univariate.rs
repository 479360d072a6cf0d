//! Dense polynomials in one variable, and their quotient rings.

use crate::numeric::exact::{Field, Ring};
use crate::poly::{Monomial, Poly};
use crate::run::cost;

/// R[t]. An element lists its coefficients from the constant up, and its last is nonzero.
pub(crate) struct Univariates<'a, R>(pub &'a R);

impl<R: Ring> Univariates<'_, R> {
    pub fn trim(&self, mut a: Vec<R::Element>) -> Vec<R::Element> {
        while a.pop_if(|c| self.0.is_zero(c)).is_some() {}
        a
    }

    pub fn t(&self) -> Vec<R::Element> {
        vec![self.0.zero(), self.0.one()]
    }

    pub fn scale(&self, a: &[R::Element], factor: &R::Element) -> Vec<R::Element> {
        self.trim(a.iter().map(|c| self.0.mul(c, factor)).collect())
    }

    /// f(t + by)
    pub fn translated(&self, mut f: Vec<R::Element>, by: &R::Element) -> Vec<R::Element> {
        for i in (1..f.len()).filter(|_| !self.0.is_zero(by)) {
            for j in (i..f.len()).rev() {
                let (low, high) = f.split_at_mut(j);
                self.0.add_product(&mut low[j - 1], &high[0], by);
            }
        }
        f
    }

    pub fn derivative(&self, a: &[R::Element]) -> Vec<R::Element> {
        self.trim(a.iter().zip(0..).skip(1).map(|(c, i)| self.0.mul(c, &self.0.integer(i))).collect())
    }

    pub fn evaluate(&self, a: &[R::Element], t: &R::Element) -> R::Element {
        a.iter().rev().fold(self.0.zero(), |value, c| self.0.add(&self.0.mul(&value, t), c))
    }

    /// The first `terms` coefficients of a product, or all if it has fewer. Not trimmed.
    pub fn low_product(&self, a: &[R::Element], b: &[R::Element], terms: usize) -> Vec<R::Element> {
        let coefficient = |k: usize| {
            let length = b.len().min(k + 1);
            self.0.dot(a[k + 1 - length..].iter().zip(b[..length].iter().rev()))
        };
        (0..terms.min((a.len() + b.len()).saturating_sub(1))).map(coefficient).collect()
    }

    /// The quotient and remainder by a monic divisor.
    pub fn divide(
        &self,
        mut a: Vec<R::Element>,
        divisor: &[R::Element],
    ) -> (Vec<R::Element>, Vec<R::Element>) {
        let degree = divisor.len() - 1;
        for top in (degree..a.len()).rev() {
            if !self.0.is_zero(&a[top]) {
                let factor = self.0.neg(&a[top]);
                self.0.add_multiple(&mut a[top - degree..top], divisor, &factor);
            }
        }
        (a.split_off(degree.min(a.len())), self.trim(a))
    }

    fn zip(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        operation: impl Fn(&R::Element, &R::Element) -> R::Element,
    ) -> Vec<R::Element> {
        let zero = self.0.zero();
        let entry = |i| operation(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero));
        self.trim((0..a.len().max(b.len())).map(entry).collect())
    }
}

impl<F: Field> Univariates<'_, F> {
    pub fn monic(&self, a: &[F::Element]) -> Vec<F::Element> {
        a.last().map_or_else(Vec::new, |lead| self.scale(a, &self.0.inverse(lead)))
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
        let (mut a, mut b) = (self.monic(a), self.monic(b));
        while !b.is_empty() {
            let remainder = self.monic(&self.divide(a, &b).1);
            (a, b) = (b, remainder);
        }
        a
    }

    /// The monic product of the distinct factors, for a characteristic above the degree.
    pub fn square_free_part(&self, a: &[F::Element]) -> Vec<F::Element> {
        self.divide(self.monic(a), &self.gcd(a, &self.derivative(a))).0
    }

    pub fn is_square_free(&self, a: &[F::Element]) -> bool {
        self.gcd(a, &self.derivative(a)).len() == 1
    }

    /// The resultant, by Euclid's algorithm on pseudo-remainders, which takes one inverse in all.
    pub fn resultant(&self, a: &[F::Element], b: &[F::Element]) -> F::Element {
        let (field, mut a, mut b) = (self.0, a.to_vec(), b.to_vec());
        let (mut above, mut below) = (field.one(), field.one());
        while let (Some(lead), Some(degree)) = (b.last(), a.len().checked_sub(1)) {
            let lower = b.len() - 1;
            if lower == 0 {
                return field.div(&field.mul(&above, &field.pow(lead, degree as u64)), &below);
            }
            // Each step multiplies the remainder by the lead, and so the resultant by its power `lower`.
            let mut excess = 0;
            while a.len() > lower {
                let (top, mut next) = (field.neg(&a[a.len() - 1]), vec![field.zero(); a.len() - 1]);
                let shift = next.len() - lower;
                field.add_multiple(&mut next, &a[..a.len() - 1], lead);
                field.add_multiple(&mut next[shift..], &b[..lower], &top);
                (a, excess) = (self.trim(next), excess + lower);
            }
            let dropped = degree + 1 - a.len();
            above = field.mul(&above, &field.pow(lead, dropped as u64));
            below = field.mul(&below, &field.pow(lead, excess as u64));
            if degree * lower % 2 == 1 {
                above = field.neg(&above);
            }
            (a, b) = (b, a);
        }
        self.0.zero()
    }
}

impl<R: Ring> Ring for Univariates<'_, R> {
    type Element = Vec<R::Element>;

    fn zero(&self) -> Self::Element {
        Vec::new()
    }
    fn integer(&self, n: i64) -> Self::Element {
        self.trim(vec![self.0.integer(n)])
    }
    fn is_zero(&self, a: &Self::Element) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.zip(a, b, |a, b| self.0.add(a, b))
    }
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.zip(a, b, |a, b| self.0.sub(a, b))
    }
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.trim(self.low_product(a, b, usize::MAX))
    }
    fn cost(&self, a: &Self::Element, b: &Self::Element) -> usize {
        let each = a.first().zip(b.first()).map_or(0, |(c, d)| self.0.cost(c, d));
        cost::lookups(2) + cost::operations(a.len() * b.len(), each)
    }
}

/// R[t] modulo a monic polynomial of positive degree.
///
/// A number field taken modulo a large prime is a product of fields. It serves as a field all the same,
/// since a nonzero number of the field almost never becomes a zero divisor.
pub(crate) struct Extension<'a, R: Ring> {
    pub polynomials: Univariates<'a, R>,
    pub modulus: Vec<R::Element>,
}

impl<'a, R: Ring> Extension<'a, R> {
    pub fn new(base: &'a R, modulus: Vec<R::Element>) -> Self {
        Self { polynomials: Univariates(base), modulus }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn reduce(&self, a: Vec<R::Element>) -> Vec<R::Element> {
        self.polynomials.divide(a, &self.modulus).1
    }

    pub fn embed(&self, c: &R::Element) -> Vec<R::Element> {
        self.polynomials.trim(vec![c.clone()])
    }

    /// An element as a vector with one entry for each power of t.
    pub fn padded(&self, mut a: Vec<R::Element>) -> Vec<R::Element> {
        a.resize(self.degree(), self.polynomials.0.zero());
        a
    }
}

impl<R: Ring> Ring for Extension<'_, R> {
    type Element = Vec<R::Element>;

    fn zero(&self) -> Self::Element {
        Vec::new()
    }
    fn integer(&self, n: i64) -> Self::Element {
        self.polynomials.integer(n)
    }
    fn is_zero(&self, a: &Self::Element) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.polynomials.add(a, b)
    }
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.polynomials.sub(a, b)
    }
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.reduce(self.polynomials.mul(a, b))
    }
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element {
        self.reduce(self.polynomials.dot(pairs))
    }
    fn cost(&self, _: &Self::Element, _: &Self::Element) -> usize {
        2 * self.polynomials.cost(&self.modulus, &self.modulus)
    }
}

impl<F: Field> Extension<'_, F> {
    /// For a square-free modulus: the inverse at the roots where there is one, and zero at the others.
    pub fn pseudoinverse(&self, a: &Vec<F::Element>) -> Vec<F::Element> {
        let common = self.polynomials.gcd(&self.modulus, a);
        let elsewhere = self.polynomials.divide(self.modulus.clone(), &common).0;
        self.div(a, &self.reduce(self.add(&self.mul(a, a), &elsewhere)))
    }
}

impl<F: Field> Field for Extension<'_, F> {
    fn inverse(&self, a: &Self::Element) -> Self::Element {
        let ring = &self.polynomials;
        let (mut r, mut s) = ((self.modulus.clone(), a.clone()), (ring.zero(), ring.one()));
        while let Some(lead) = r.1.last() {
            let inverse = ring.0.inverse(lead);
            let (divisor, cofactor) = (ring.scale(&r.1, &inverse), ring.scale(&s.1, &inverse));
            let (quotient, remainder) = ring.divide(r.0, &divisor);
            let next = ring.sub(&s.0, &ring.mul(&quotient, &cofactor));
            (r, s) = ((divisor, remainder), (cofactor, next));
        }
        s.0
    }
}

/// A polynomial in one variable, whichever it is, as a list of coefficients.
pub(crate) fn dense<R: Ring>(p: &Poly<R::Element>, ring: &R) -> Vec<R::Element> {
    let mut coefficients = vec![ring.zero(); p.degree() + usize::from(!p.is_zero())];
    p.terms().iter().for_each(|(m, c)| coefficients[m.degree()] = c.clone());
    coefficients
}

/// A list of coefficients as a polynomial in the given variable.
pub(crate) fn sparse<R: Ring>(coefficients: &[R::Element], variable: usize, ring: &R) -> Poly<R::Element> {
    Poly::sum_in(coefficients.iter().zip(0..).map(|(c, i)| (Monomial::power(variable, i), c.clone())), ring)
}
