//! Buchberger's algorithm over ℤ, with the criteria of Gebauer and Möller (1988). It needs no prime, so it serves
//! the smallest bases, and those whose every step a certificate records.

use std::rc::Rc;

use super::division::{Cancellation, Division, Divisor, Domain, PackedPoly};
use crate::poly::{Monomial, Poly, check_working_degree};
use crate::run::{Control, Result, cost};

/// Where a division started.
pub(super) enum Origin {
    Generator(usize),
    /// A multiple of the polynomial with this serial number.
    Multiple(usize),
}

/// How the polynomial with the next serial number arose: the origin, its cancellations, then a division.
pub(super) struct Derivation<C> {
    pub origin: Origin,
    /// The columns of the origin.
    pub start: Rc<[u32]>,
    pub steps: Vec<Cancellation<C>>,
    pub divided_by: C,
    pub row: PackedPoly<C>,
}

enum PairOrGenerator {
    Generator(usize),
    Pair(usize, usize),
}

struct Pending {
    lcm: Monomial,
    task: PairOrGenerator,
}

pub(super) struct Buchberger<'a, R: Domain> {
    pub division: Division<'a, R>,
    /// The next task comes last.
    pending: Vec<Pending>,
    serials: usize,
    pub derivations: Vec<Derivation<R::Element>>,
}

impl<'a, R: Domain> Buchberger<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self { division: Division::new(ring), pending: vec![], serials: 0, derivations: vec![] }
    }

    pub fn recording(mut self) -> Self {
        self.division.steps = Some(Vec::new());
        self
    }

    /// Treats every generator, and every pair up to a degree. Says whether no pair is left.
    pub fn run(
        &mut self,
        generators: &[Poly<R::Element>],
        degree: Option<usize>,
        control: &Control,
    ) -> Result<bool> {
        for (i, g) in generators.iter().enumerate().rev().filter(|(_, g)| !g.is_zero()) {
            self.pending.push(Pending { lcm: g.initial(), task: PairOrGenerator::Generator(i) });
        }
        self.sort();

        while let Some(next) = self.pending.iter().rposition(|pending| self.is_due(pending, degree)) {
            let Pending { lcm, task } = self.pending.remove(next);
            check_working_degree(lcm.degree())?;
            let (origin, start) = match task {
                PairOrGenerator::Generator(i) => {
                    (Origin::Generator(i), self.division.start(&generators[i], control)?)
                }
                PairOrGenerator::Pair(i, j) => {
                    let Divisor { serial, lead, .. } = &self.division.divisors[i];
                    let (origin, shift) = (Origin::Multiple(*serial), lcm.without(lead));
                    let (start, top) = self.division.start_tail(i, &shift);
                    self.division.cancel_by(top, j, control)?;
                    (origin, start)
                }
            };
            if let Some(divisor) = self.finish(origin, start, control)? {
                self.insert(divisor, control)?;
            }
        }
        for place in self.places() {
            self.reduce_tail(place, control)?;
        }
        Ok(self.pending.is_empty())
    }

    /// A pair that reduces a displaced divisor is due in any degree, or the ideal would lose that divisor.
    fn is_due(&self, pending: &Pending, degree: Option<usize>) -> bool {
        match pending.task {
            PairOrGenerator::Generator(_) => true,
            PairOrGenerator::Pair(i, _) => {
                degree.is_none_or(|d| pending.lcm.degree() <= d)
                    || self.division.divisors[i].lead == pending.lcm
            }
        }
    }

    /// The basis by increasing leading monomial, each element with its serial number.
    pub fn basis(&self) -> Vec<(usize, Poly<R::Element>)> {
        let divisors = self.places().into_iter().map(|place| &self.division.divisors[place]);
        divisors.map(|d| (d.serial, self.division.polynomial(&d.row))).collect()
    }

    fn places(&self) -> Vec<usize> {
        let divisors = &self.division.divisors;
        let mut places: Vec<usize> = (0..divisors.len()).filter(|&i| divisors[i].active).collect();
        places.sort_by_key(|&i| &divisors[i].lead);
        places
    }

    fn sort(&mut self) {
        self.pending.sort_by(|a, b| b.lcm.cmp(&a.lcm));
    }

    fn finish(
        &mut self,
        origin: Origin,
        start: Rc<[u32]>,
        control: &Control,
    ) -> Result<Option<Divisor<R::Element>>> {
        let (columns, mut coefficients) = self.division.finish(control)?;
        let steps = self.division.steps.as_mut().map(std::mem::take);
        let Some(&first) = columns.first() else { return Ok(None) };
        control.spend(cost::operations(
            2 * columns.len(),
            self.division.ring.cost(&coefficients[0], &coefficients[0]),
        ))?;
        let divided_by = self.division.ring.normalise(&mut coefficients);
        let row = self.division.store(columns, coefficients);
        if let Some(steps) = steps {
            self.derivations.push(Derivation { origin, start, steps, divided_by, row: row.clone() });
        }
        self.serials += 1;
        Ok(Some(Divisor {
            row,
            lead: self.division.monomial(first).clone(),
            serial: self.serials - 1,
            active: true,
        }))
    }

    fn reduce_tail(&mut self, place: usize, control: &Control) -> Result<()> {
        let Divisor { row: PackedPoly { columns, .. }, serial, .. } = &self.division.divisors[place];
        let divisors = || self.division.divisors.iter().filter(|d| d.active);
        control.spend(cost::scan(2 * columns.len() * self.division.divisors.len()))?;
        if columns[1..].iter().all(|&c| !divisors().any(|d| d.lead.divides(self.division.monomial(c)))) {
            return Ok(());
        }
        self.replace_tail(place, *serial, control)
    }

    fn replace_tail(&mut self, place: usize, serial: usize, control: &Control) -> Result<()> {
        let (start, top) = self.division.start_tail(place, &Monomial::one());
        self.division.keep(top);
        if let Some(reduced) = self.finish(Origin::Multiple(serial), start, control)? {
            self.division.divisors[place] = reduced;
        }
        Ok(())
    }

    fn insert(&mut self, new: Divisor<R::Element>, control: &Control) -> Result<()> {
        let (lead, column) = (new.lead.clone(), new.row.columns[0]);
        self.update_pairs(&lead, control)?;
        self.division.divisors.iter_mut().filter(|d| lead.divides(&d.lead)).for_each(|d| d.active = false);
        self.division.divisors.push(new);
        // Reduced tails keep coefficients small and later divisions short.
        for place in 0..self.division.divisors.len() - 1 {
            let old = &self.division.divisors[place];
            if old.active && old.lead.degree() <= lead.degree() && old.row.columns.contains(&column) {
                self.replace_tail(place, old.serial, control)?;
            }
        }
        Ok(())
    }

    fn update_pairs(&mut self, lead: &Monomial, control: &Control) -> Result<()> {
        let divisors = &self.division.divisors;
        if lead.is_one() {
            self.pending.clear();
            return Ok(());
        }
        control.spend(cost::lookups(self.pending.len()) + cost::terms(2 * divisors.len()))?;
        control.reserve(200.0 * self.pending.len() as f64, "a Groebner basis")?;
        let lcms: Vec<Monomial> = divisors.iter().map(|d| d.lead.lcm(lead)).collect();
        self.pending.retain(|Pending { lcm, task }| match *task {
            PairOrGenerator::Pair(i, j) => !lead.divides(lcm) || lcms[i] == *lcm || lcms[j] == *lcm,
            PairOrGenerator::Generator(_) => true,
        });
        // Of the new pairs, only those with a minimal lcm count, and none whose lcm a coprime pair shares.
        let coprime = |i: usize| lcms[i].degree() == divisors[i].lead.degree() + lead.degree();
        let mut partners: Vec<usize> = (0..divisors.len()).filter(|&i| divisors[i].active).collect();
        partners.sort_by_key(|&i| (lcms[i].degree(), !coprime(i)));
        let mut minimal: Vec<usize> = Vec::new();
        for i in partners {
            if coprime(i) || !minimal.iter().any(|&j| lcms[j].divides(&lcms[i])) {
                minimal.push(i);
            }
        }
        let new = divisors.len();
        for i in minimal.into_iter().filter(|&i| !coprime(i)) {
            self.pending.push(Pending { lcm: lcms[i].clone(), task: PairOrGenerator::Pair(i, new) });
        }
        self.sort();
        Ok(())
    }
}
