//! The real line, cut at the roots of some polynomials in one variable.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::conjunction::{Conjunction, Satisfiability};
use crate::numeric::exact::{Integers, height};
use crate::poly::algebra::{RealRoot, coprime_basis, dense, gcd, real_roots, square_free_part};
use crate::poly::{Poly, Signs};
use crate::prime::generic_near;
use crate::run::{Control, Generator, Result, cost};

/// Roots that agree to this many bits are tested for equality.
const SUSPICIOUS_BITS: isize = 64;

/// A root, with the number of its polynomial and its rank among that polynomial's roots.
pub(crate) struct Cut {
    pub label: (usize, usize),
    pub root: RealRoot,
    pub polynomial: Poly,
}

/// Distinct roots in increasing order. Gap k lies before cut k.
#[derive(Default)]
pub(crate) struct Line {
    pub cuts: Vec<Cut>,
}

impl Line {
    /// The line cut at the roots of square-free polynomials. A shared root belongs to the first that has it.
    pub fn of(polynomials: &[Poly], control: &Control) -> Result<Self> {
        let mut cuts: Vec<Cut> = Vec::new();
        for (number, polynomial) in polynomials.iter().enumerate().filter(|(_, p)| p.degree() > 0) {
            let mut low = 0;
            'roots: for mut cut in Cut::all(number, polynomial, control)? {
                let mut high = cuts.len();
                while low < high {
                    let middle = low.midpoint(high);
                    match cut.compare(&mut cuts[middle], control)? {
                        Ordering::Less => high = middle,
                        Ordering::Equal => continue 'roots,
                        Ordering::Greater => low = middle + 1,
                    }
                }
                cuts.insert(low, cut);
                low += 1;
            }
        }
        Ok(Self { cuts })
    }

    /// Cuts at the roots of a square-free polynomial. False, with only some cuts made, if one is there already.
    pub fn cut(&mut self, number: usize, polynomial: &Poly, control: &Control) -> Result<bool> {
        let mut place = 0;
        for mut cut in Cut::all(number, polynomial, control)? {
            while place < self.cuts.len() {
                match cut.compare(&mut self.cuts[place], control)? {
                    Ordering::Less => break,
                    Ordering::Equal => return Ok(false),
                    Ordering::Greater => place += 1,
                }
            }
            self.cuts.insert(place, cut);
            place += 1;
        }
        Ok(true)
    }

    /// The gap of a number that is no root.
    pub fn gap_of(&mut self, x: &RBig, control: &Control) -> Result<usize> {
        for (gap, Cut { root, .. }) in self.cuts.iter_mut().enumerate() {
            let mut bits = 4;
            while root.bounds().0 < *x && *x < root.bounds().1 {
                root.refine(bits, control)?;
                bits *= 2;
            }
            if *x < root.bounds().1 {
                return Ok(gap);
            }
        }
        Ok(self.cuts.len())
    }

    /// A short decimal, with random last digits, somewhere from one gap to another.
    pub fn sample(
        &mut self,
        first: usize,
        last: usize,
        generator: &mut Generator,
        control: &Control,
    ) -> Result<RBig> {
        let ((low, high), two) = (self.inner(first, last, control)?, RBig::from(2));
        Ok(generic_near(&((&low + &high) / &two), &((high - low) / &two), generator))
    }

    /// An open interval from one gap to another. It has over half of that stretch, if the stretch is bounded.
    pub fn inner(&mut self, first: usize, last: usize, control: &Control) -> Result<(RBig, RBig)> {
        let (two, mut bits) = (RBig::from(2), 0);
        loop {
            let mut bounds = |cut: Option<usize>| {
                let root = cut.and_then(|k| self.cuts.get_mut(k)).map(|cut| &mut cut.root);
                root.map(|root| root.refine(bits, control).map(|()| root.bounds())).transpose()
            };
            match (bounds(first.checked_sub(1))?, bounds(Some(last))?) {
                (None, None) => return Ok((-&two, two)),
                (None, Some((high, _))) => return Ok((&high - &two, high)),
                (Some((_, low)), None) => return Ok((low.clone(), low + &two)),
                (Some((outer_low, low)), Some((high, outer_high)))
                    if (&high - &low) * &two > &outer_high - &outer_low =>
                {
                    return Ok((low, high));
                }
                _ => bits = 2 * bits + 2,
            }
        }
    }

    /// Whether a closed interval is seen to have no cut.
    pub fn is_clear(&mut self, low: &RBig, high: &RBig, control: &Control) -> Result<bool> {
        // A root that stays this near to an end may be that end.
        let enough = (height(low) + height(high)) as isize + SUSPICIOUS_BITS / 4;
        for Cut { root, .. } in &mut self.cuts {
            let mut bits = 4;
            loop {
                let (below, above) = root.bounds();
                if below > *high {
                    return Ok(true);
                }
                if above < *low {
                    break;
                }
                if *low <= below && above <= *high || bits > 2 * enough {
                    return Ok(false);
                }
                root.refine(bits, control)?;
                bits *= 2;
            }
        }
        Ok(true)
    }
}

impl Cut {
    fn all(number: usize, polynomial: &Poly, control: &Control) -> Result<Vec<Self>> {
        let coefficients: Vec<IBig> = dense(&polynomial.primitive(), &Integers);
        let cut = |(rank, root)| Self { label: (number, rank), root, polynomial: polynomial.clone() };
        Ok(real_roots(&coefficients, control)?.into_iter().enumerate().map(cut).collect())
    }

    fn compare(&mut self, other: &mut Self, control: &Control) -> Result<Ordering> {
        let mut bits = 1;
        loop {
            control.spend(cost::fractions(6, bits as usize))?;
            let ((low, high), (other_low, other_high)) = (self.root.bounds(), other.root.bounds());
            if low < other_high && high <= other_low {
                return Ok(Ordering::Less);
            }
            if other_low < high && other_high <= low {
                return Ok(Ordering::Greater);
            }
            if bits >= SUSPICIOUS_BITS {
                // Overlapping intervals of one width are the same, and this one isolates a root.
                let common =
                    dense(&gcd(&self.polynomial, &other.polynomial, control)?.primitive(), &Integers);
                if (low, high) == (other_low, other_high) && self.root.is_root_of(&common) {
                    return Ok(Ordering::Equal);
                }
            }
            bits *= 2;
            self.root.refine(bits, control)?;
            other.root.refine(bits, control)?;
        }
    }
}

/// Decides conditions in one variable, by their signs in each gap and at each root. The other coordinates of a
/// solution are those given, and a solution that is only a root is left unknown.
pub(super) fn decide(
    conjunction: &Conjunction,
    variable: usize,
    point: &[RBig],
    control: &Control,
) -> Result<Satisfiability> {
    let conditions = conjunction.conditions();
    let parts =
        conditions.iter().map(|c| square_free_part(&c.polynomial, control)).collect::<Result<Vec<_>>>()?;
    let (basis, mut line) = (coprime_basis(&parts, control)?, Line::default());
    for (number, p) in basis.iter().enumerate() {
        line.cut(number, p, control)?;
    }
    let (mut generator, mut point, mut verdict) =
        (control.generator(), point.to_vec(), Satisfiability::Empty);
    for gap in 0..=line.cuts.len() {
        point[variable] = line.sample(gap, gap, &mut generator, control)?;
        control.spend(cost::fractions(
            conjunction.size(),
            conditions.iter().map(|c| 16 * c.polynomial.degree()).max().unwrap_or(0),
        ))?;
        let failing: Vec<usize> =
            (0..conditions.len()).filter(|&k| !conditions[k].holds_at(&point)).collect();
        if failing.is_empty() {
            return Ok(Satisfiability::Point(point));
        }
        let Some(cut) =
            line.cuts.get(gap).filter(|_| failing.iter().all(|&k| conditions[k].signs.allow(Signs::ZERO)))
        else {
            continue;
        };
        let mut holds = true;
        for (k, part) in parts.iter().enumerate() {
            let vanishes = gcd(part, &cut.polynomial, control)?.degree() > 0;
            holds &= if vanishes { conditions[k].signs.allow(Signs::ZERO) } else { !failing.contains(&k) };
        }
        if holds {
            verdict = Satisfiability::Unknown;
        }
    }
    Ok(verdict)
}
