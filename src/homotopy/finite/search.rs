//! The choice of start system: roots of unity where few of their paths diverge, and monodromy otherwise.

use std::f64::consts::TAU;

use rand::seq::SliceRandom;

use super::isolated::{Cell, Prover};
use super::leg::{BATCH, Catch, Leg};
use super::monodromy::Monodromy;
use super::pencil::Support;
use crate::numeric::{Complex, Point};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result};

/// Monodromy takes about this many paths for each zero.
const PATHS_PER_ZERO: usize = 4;

/// More paths than this are not tried without knowing how many of them end.
const MAX_UNCOUNTED: usize = 1 << 20;

/// A share of the paths, one in this many, may be slow without being a sign that some diverge.
const STRAGGLERS: usize = 16;

/// While no path diverges, the search is bound to succeed. With at most this many left, it takes nearly all of the
/// work in a race. With more, a rival may still be far quicker.
const NEAR_END: usize = 4096;

/// The multiples of its share near the end and before.
const HASTE: [u64; 2] = [64, 4];

/// Edges in a row that give no new zero, after which monodromy has most likely found them all.
const IDLE_EDGES: usize = 3;

/// The bytes for each coordinate of each zero, with the paths that lead to it.
const BYTES_PER_COORDINATE: usize = 400;

/// A cell for every zero. `count` gives their number, or `None` if they are not finitely many and simple.
pub(super) fn search(
    equations: &[Poly],
    prover: &Prover,
    count: impl Fn() -> Result<Option<usize>>,
    control: &Control,
) -> Result<Option<Vec<Cell>>> {
    let bezout = equations.iter().try_fold(1usize, |product, p| product.checked_mul(p.degree()));
    let mut catch = Catch { prover, cells: Vec::new(), count: bezout.unwrap_or(usize::MAX) };
    let powers = Support::new(equations, |i| Monomial::power(i, equations[i].degree() as u32), control)?;
    let reserve = |zeros: usize| {
        control.reserve(zeros as f64 * (BYTES_PER_COORDINATE * equations.len()) as f64, "the zeros")
    };

    // While every path ends, Bézout's bound may be reached, and that needs no algebra.
    let mut total = bezout
        .filter(|&paths| paths <= MAX_UNCOUNTED)
        .map(|paths| TotalDegree::new(&powers, equations, paths, control));
    if let Some(total) = &mut total {
        while total.leg.stragglers() <= total.sent / STRAGGLERS
            && control.hastened(total.haste(), || total.send(&mut catch, control))?
        {
            reserve(catch.cells.len())?;
        }
        if total.waiting.is_empty() {
            total.leg.mend(&mut catch, control)?;
        }
    }
    if !catch.is_complete() {
        let Some(count) = count()? else { return Ok(None) };
        reserve(count)?;
        let bound = bezout.map_or(String::new(), |bezout| format!(", of Bézout's {bezout}"));
        control.explain(|| format!("complex solutions to find: {count}{bound}"));
        catch.count = count;
    }
    if let Some(total) = total.as_mut().filter(|total| total.waiting.len() <= PATHS_PER_ZERO * catch.count) {
        total.finish(&mut catch, control)?;
    }
    if !catch.is_complete() {
        by_monodromy(&Support::new(equations, |_| Monomial::one(), control)?, &mut catch, control)?;
    }
    // The loops of monodromy may all fix a zero by chance, but some path of total degree leads to it.
    if let Some(total) =
        total.as_mut().filter(|total| !catch.is_complete() && total.waiting.len() <= NEAR_END)
    {
        total.finish(&mut catch, control)?;
    }
    Ok((catch.cells.len() == catch.count).then_some(catch.cells))
}

/// The start system γᵢ (xᵢ^dᵢ − 1), for the degrees dᵢ and random γᵢ.
struct TotalDegree<'a> {
    leg: Leg<'a>,
    degrees: Vec<usize>,
    /// The numbers of the paths not yet followed, shuffled so that the first are typical of all.
    waiting: Vec<usize>,
    sent: usize,
}

impl<'a> TotalDegree<'a> {
    fn new(support: &'a Support, equations: &[Poly], paths: usize, control: &Control) -> Self {
        let (mut generator, degrees) =
            (control.generator(), equations.iter().map(Poly::degree).collect::<Vec<_>>());
        let twists: Point<f64> = degrees.iter().map(|_| Complex::random_unit(&mut generator)).collect();
        let start = support.system(|i, term| match term.monomial.exponent(i) as usize {
            exponent if exponent == degrees[i] => twists[i],
            _ if term.monomial.is_one() => twists[i].negated(),
            _ => Complex::zero(),
        });
        let mut waiting: Vec<usize> = (0..paths).collect();
        waiting.shuffle(&mut generator);
        Self { leg: Leg::new(support, &start), degrees, waiting, sent: 0 }
    }

    fn haste(&self) -> u64 {
        if self.sent == 0 { 1 } else { HASTE[usize::from(self.waiting.len() > NEAR_END)] }
    }

    /// Follows the paths that are left, until no zero is missing.
    fn finish(&mut self, catch: &mut Catch, control: &Control) -> Result<()> {
        while self.send(catch, control)? {}
        self.leg.mend(catch, control)?;
        self.leg.insist(catch, control)
    }

    /// Follows the next batch, and says whether there is any need for more.
    fn send(&mut self, catch: &mut Catch, control: &Control) -> Result<bool> {
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(catch.batch()));
        self.sent += batch.len();
        let start = |mut digits: usize| {
            let root = |&degree: &usize| {
                let digit = digits % degree;
                digits /= degree;
                Complex::polar(1.0, TAU * digit as f64 / degree as f64)
            };
            self.degrees.iter().map(root).collect()
        };
        let starts: Vec<Point<f64>> = batch.into_iter().map(start).collect();
        self.leg.send(&starts, catch, control)?;
        Ok(!self.waiting.is_empty() && !catch.is_complete())
    }
}

/// Sends each zero of a generic system to the target, as monodromy finds them.
fn by_monodromy(support: &Support, catch: &mut Catch, control: &Control) -> Result<()> {
    let mut monodromy = Monodromy::new(support, control);
    let mut leg = Leg::new(support, &monodromy.systems[0]);
    let (mut sent, mut idle) = (0, 0);
    // One edge makes no loop, and a few zeros may well stay in place on several.
    monodromy.add_edge();
    while !catch.is_complete() && idle < IDLE_EDGES + 2 * IDLE_EDGES * usize::from(sent < BATCH) {
        let before = sent;
        monodromy.add_edge();
        let mut growing = true;
        while growing && !catch.is_complete() {
            growing = monodromy.grow(control)?;
            leg.send(&monodromy.zeros[0][sent..], catch, control)?;
            sent = monodromy.zeros[0].len();
        }
        leg.mend(catch, control)?;
        idle = if sent == before { idle + 1 } else { 0 };
    }
    leg.insist(catch, control)?;
    // The paths from the other generic system are a second chance for each zero.
    let mut other = Leg::new(support, &monodromy.systems[1]);
    other.send(&monodromy.zeros[1], catch, control)?;
    other.mend(catch, control)?;
    other.insist(catch, control)
}
