//! Division by a list of polynomials, over a field or without fractions over ℤ.
//!
//! Monomials are numbered, and each remembers the multiple of a divisor that cancels it. So the inner
//! loop works on numbers alone.

use std::collections::BinaryHeap;
use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::numeric::exact::{Field, Integers, Ring, content};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// A ring in which leading terms can be cancelled.
pub(crate) trait Domain: Ring {
    /// The s and m with s·a + m·lead = 0, for a normalised `lead`; `None` stands for s = 1.
    fn cancel(&self, a: Self::Element, lead: &Self::Element) -> (Option<Self::Element>, Self::Element);

    /// Makes nonzero coefficients monic or primitive, and gives the number that they were divided by.
    fn normalise(&self, coefficients: &mut [Self::Element]) -> Self::Element;
}

impl<F: Field> Domain for F {
    fn cancel(&self, a: F::Element, _: &F::Element) -> (Option<F::Element>, F::Element) {
        (None, self.neg(&a))
    }

    fn normalise(&self, coefficients: &mut [F::Element]) -> F::Element {
        let lead = coefficients[0].clone();
        let inverse = self.inverse(&lead);
        coefficients.iter_mut().for_each(|c| *c = self.mul(c, &inverse));
        lead
    }
}

impl Domain for Integers {
    fn cancel(&self, a: IBig, lead: &IBig) -> (Option<IBig>, IBig) {
        if lead.is_one() {
            return (None, -a);
        }
        let common = content([lead, &a]);
        (Some(lead / &common).filter(|s| !s.is_one()), -a / common)
    }

    fn normalise(&self, coefficients: &mut [IBig]) -> IBig {
        let divisor = content(&*coefficients) * coefficients[0].sign();
        if !divisor.is_one() {
            coefficients.iter_mut().for_each(|c| *c /= &divisor);
        }
        divisor
    }
}

/// A polynomial by the numbers of its monomials, largest first.
#[derive(Clone)]
pub(super) struct PackedPoly<C> {
    pub columns: Rc<[u32]>,
    pub coefficients: Rc<[C]>,
}

pub(super) struct Divisor<C> {
    pub row: PackedPoly<C>,
    pub lead: Monomial,
    /// Names this polynomial for good; its place in the list may pass to a simpler one.
    pub serial: usize,
    /// False once another leading monomial divides this one.
    pub active: bool,
}

/// One step of a division: the sum so far was scaled, then a multiple of a divisor was added.
pub(super) struct Cancellation<C> {
    pub scale: Option<C>,
    pub multiplier: C,
    pub serial: usize,
    /// The columns of that multiple.
    pub columns: Rc<[u32]>,
}

#[derive(Clone)]
enum Canceller {
    /// No divisor before this place divides the monomial.
    Unknown(usize),
    Multiple {
        place: usize,
        serial: usize,
        columns: Rc<[u32]>,
    },
}

pub(super) struct Division<'a, R: Ring> {
    pub ring: &'a R,
    pub divisors: Vec<Divisor<R::Element>>,
    /// The steps since the last [`Division::finish`], if they are being recorded.
    pub steps: Option<Vec<Cancellation<R::Element>>>,
    monomials: Vec<Rc<Monomial>>,
    numbers: FxHashMap<Monomial, u32>,
    cancellers: Vec<Canceller>,
    /// The dividend: a coefficient for each number in `queue`, and the terms that have left the queue.
    sums: Vec<Option<R::Element>>,
    queue: BinaryHeap<(Rc<Monomial>, u32)>,
    remainder: (Vec<u32>, Vec<R::Element>),
    scale: R::Element,
    bytes: usize,
}

impl<'a, R: Domain> Division<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self {
            ring,
            divisors: Vec::new(),
            steps: None,
            monomials: Vec::new(),
            numbers: FxHashMap::default(),
            cancellers: Vec::new(),
            sums: Vec::new(),
            queue: BinaryHeap::new(),
            remainder: (Vec::new(), Vec::new()),
            scale: ring.one(),
            bytes: 0,
        }
    }

    fn number(&mut self, monomial: Monomial) -> u32 {
        *self.numbers.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push(Rc::new(monomial.clone()));
            self.cancellers.push(Canceller::Unknown(0));
            self.sums.push(None);
            self.bytes += 400;
            self.monomials.len() as u32 - 1
        })
    }

    pub fn monomial(&self, column: u32) -> &Monomial {
        &self.monomials[column as usize]
    }

    pub fn polynomial(&self, row: &PackedPoly<R::Element>) -> Poly<R::Element> {
        let monomials = row.columns.iter().map(|&column| self.monomial(column).clone());
        Poly::from_distinct(monomials.zip(row.coefficients.iter().cloned()).collect())
    }

    /// Appends a divisor that is already normalised.
    pub fn adopt(&mut self, p: &Poly<R::Element>) {
        let columns = p.monomials().map(|m| self.number(m.clone())).collect();
        let row = PackedPoly { columns, coefficients: p.coefficients().cloned().collect() };
        self.divisors.push(Divisor { row, lead: p.initial(), serial: self.divisors.len(), active: true });
    }

    /// Starts a division of `p`, and gives the columns of its terms.
    pub fn start(&mut self, p: &Poly<R::Element>, control: &Control) -> Result<Rc<[u32]>> {
        self.clear();
        let mut columns = Vec::with_capacity(p.len());
        for (m, c) in p.terms() {
            control.spend(cost::lookups(2))?;
            let column = self.number(m.clone());
            self.queue.push((self.monomials[column as usize].clone(), column));
            self.sums[column as usize] = Some(c.clone());
            columns.push(column);
        }
        Ok(columns.into())
    }

    /// Starts a division of shift · divisor without its leading term. Gives its columns, and that term.
    pub fn start_tail(&mut self, place: usize, shift: &Monomial) -> (Rc<[u32]>, (u32, R::Element)) {
        self.clear();
        let (columns, coefficients) =
            (self.shifted(place, shift), self.divisors[place].row.coefficients.clone());
        self.accumulate(&columns, &coefficients, &self.ring.one());
        let lead = (columns[0], coefficients[0].clone());
        (columns, lead)
    }

    /// An interrupted division leaves its dividend behind.
    fn clear(&mut self) {
        self.queue.drain().for_each(|(_, column)| self.sums[column as usize] = None);
        self.remainder = (Vec::new(), Vec::new());
        self.scale = self.ring.one();
    }

    fn shifted(&mut self, place: usize, shift: &Monomial) -> Rc<[u32]> {
        let columns = self.divisors[place].row.columns.clone();
        if shift.is_one() {
            return columns;
        }
        self.bytes += 4 * columns.len();
        columns.iter().map(|&column| self.number(self.monomial(column) * shift)).collect()
    }

    /// Adds a multiple of a row without its first term.
    fn accumulate(&mut self, columns: &[u32], coefficients: &[R::Element], multiplier: &R::Element) {
        for (&column, c) in columns.iter().zip(coefficients).skip(1) {
            match &mut self.sums[column as usize] {
                Some(sum) => self.ring.add_product(sum, c, multiplier),
                empty => {
                    *empty = Some(self.ring.mul(c, multiplier));
                    self.queue.push((self.monomials[column as usize].clone(), column));
                }
            }
        }
    }

    /// Puts a term above all others into the remainder.
    pub fn keep(&mut self, (column, c): (u32, R::Element)) {
        self.remainder.0.push(column);
        self.remainder.1.push(c);
    }

    /// Cancels a term above all others by the given divisor.
    pub fn cancel_by(&mut self, term: (u32, R::Element), place: usize, control: &Control) -> Result<()> {
        let columns = self.shifted(place, &self.monomial(term.0).without(&self.divisors[place].lead));
        control.spend(cost::terms(columns.len()))?;
        self.cancel(term.1, place, columns, control)
    }

    fn cancel(&mut self, a: R::Element, place: usize, columns: Rc<[u32]>, control: &Control) -> Result<()> {
        let (ring, coefficients) = (self.ring, self.divisors[place].row.coefficients.clone());
        let each = ring.cost(&a, &coefficients[coefficients.len() - 1]);
        let (scale, multiplier) = ring.cancel(a, &coefficients[0]);
        let scaled = if scale.is_some() { self.queue.len() + self.remainder.1.len() + 8 } else { 0 };
        control.spend(cost::terms(1) + cost::operations(columns.len() + scaled, each))?;
        if let Some(s) = &scale {
            for (_, column) in &self.queue {
                self.sums[*column as usize].iter_mut().for_each(|c| *c = ring.mul(c, s));
            }
            self.remainder.1.iter_mut().chain([&mut self.scale]).for_each(|c| *c = ring.mul(c, s));
        }
        self.accumulate(&columns, &coefficients, &multiplier);
        if let Some(steps) = &mut self.steps {
            self.bytes += size_of::<Cancellation<R::Element>>();
            steps.push(Cancellation { scale, multiplier, serial: self.divisors[place].serial, columns });
        }
        Ok(())
    }

    fn canceller(&mut self, column: u32, control: &Control) -> Result<Option<(usize, Rc<[u32]>)>> {
        let first = match &self.cancellers[column as usize] {
            Canceller::Multiple { place, serial, columns } => match &self.divisors[*place] {
                divisor if divisor.active && divisor.serial == *serial => {
                    return Ok(Some((*place, columns.clone())));
                }
                _ => 0,
            },
            Canceller::Unknown(first) => *first,
        };
        let monomial = self.monomial(column);
        let candidates = self.divisors.iter().enumerate().skip(first);
        let shortest = candidates
            .filter(|(_, d)| d.active && d.lead.divides(monomial))
            .min_by_key(|(_, d)| d.row.columns.len());
        let Some((place, divisor)) = shortest else {
            self.cancellers[column as usize] = Canceller::Unknown(self.divisors.len());
            return Ok(None);
        };
        control.spend(cost::terms(divisor.row.columns.len()) + cost::scan(5 * self.divisors.len()))?;
        control.reserve(self.bytes as f64, "a Groebner basis")?;
        let serial = divisor.serial;
        let columns = self.shifted(place, &monomial.without(&divisor.lead));
        self.cancellers[column as usize] = Canceller::Multiple { place, serial, columns: columns.clone() };
        Ok(Some((place, columns)))
    }

    /// Completes the division, and gives the columns and coefficients of the remainder.
    pub fn finish(&mut self, control: &Control) -> Result<(Vec<u32>, Vec<R::Element>)> {
        control.spend(cost::terms(3 + self.queue.len()))?;
        while let Some((_, column)) = self.queue.pop() {
            let Some(c) = self.sums[column as usize].take().filter(|c| !self.ring.is_zero(c)) else {
                continue;
            };
            match self.canceller(column, control)? {
                Some((place, columns)) => self.cancel(c, place, columns, control)?,
                None => self.keep((column, c)),
            }
        }
        Ok(std::mem::take(&mut self.remainder))
    }

    /// The remainder of scale · p, and the scale.
    pub fn remainder(
        &mut self,
        p: &Poly<R::Element>,
        control: &Control,
    ) -> Result<(Poly<R::Element>, R::Element)> {
        self.start(p, control)?;
        let (columns, coefficients) = self.finish(control)?;
        let monomials = columns.into_iter().map(|column| self.monomial(column).clone());
        Ok((Poly::from_distinct(monomials.zip(coefficients).collect()), self.scale.clone()))
    }

    /// Counts a stored row against the memory limit.
    pub fn store(&mut self, columns: Vec<u32>, coefficients: Vec<R::Element>) -> PackedPoly<R::Element> {
        let last = &coefficients[coefficients.len() - 1];
        self.bytes +=
            coefficients.len() * (4 + size_of::<R::Element>() + 4 * self.ring.cost(last, last).isqrt());
        PackedPoly { columns: columns.into(), coefficients: coefficients.into() }
    }
}
