//! The choice of start system: roots of unity where few of their paths diverge, and monodromy otherwise.

use std::f64::consts::TAU;

use rand::seq::SliceRandom;

use super::coefficient::SystemSupport;
use super::isolated::{Cell, Certifier};
use super::monodromy::Monodromy;
use super::paths::{BATCH, CertifiedRoots, Paths};
use crate::numeric::{Complex, Point};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Priority, Result};

/// Monodromy takes about this many paths for each zero.
const PATHS_PER_ZERO: usize = 4;

/// More paths than this are not tried without knowing how many of them end.
const MAX_UNCOUNTED: usize = 1 << 20;

/// A share of the paths, one in this many, may be slow without being a sign that some diverge.
const UNFINISHED: usize = 16;

/// This many paths are a short job. While none diverges, the search is bound to succeed, and with no more than
/// these left it takes priority over its rivals in the portfolio.
const NEAR_END: usize = 4096;

/// Edges in a row that give no new zero, after which monodromy has most likely found them all.
const IDLE_EDGES: usize = 3;

/// The bytes for each coordinate of each zero, with the paths that lead to it.
const BYTES_PER_COORDINATE: usize = 400;

/// A cell for every zero. `count` gives their number, or `None` if they are not finitely many and simple.
pub(super) fn search(
    equations: &[Poly],
    certifier: &Certifier,
    count: impl Fn() -> Result<Option<usize>>,
    control: &Control,
) -> Result<Option<Vec<Cell>>> {
    let bezout = equations.iter().try_fold(1usize, |product, p| product.checked_mul(p.degree()));
    let mut roots = CertifiedRoots { certifier, cells: Vec::new(), count: bezout.unwrap_or(usize::MAX) };
    let powers =
        SystemSupport::new(equations, |i| Monomial::power(i, equations[i].degree() as u32), control)?;
    let reserve = |zeros: usize| {
        control.reserve(zeros as f64 * (BYTES_PER_COORDINATE * equations.len()) as f64, "the zeros")
    };

    // While every path ends, Bézout's bound may be reached, and that needs no algebra.
    let mut total = bezout
        .filter(|&paths| paths <= MAX_UNCOUNTED)
        .map(|paths| TotalDegree::new(&powers, equations, paths, control));
    if let Some(total) = &mut total {
        while total.paths.unfinished() <= total.tracked / UNFINISHED
            && control.with_priority(total.priority(), || total.track(&mut roots, control))?
        {
            reserve(roots.cells.len())?;
        }
        if total.waiting.is_empty() {
            total.paths.retrack(&mut roots, control)?;
        }
    }
    if !roots.is_complete() {
        let Some(count) = count()? else { return Ok(None) };
        reserve(count)?;
        let bound = bezout.map_or(String::new(), |bezout| format!(", of Bézout's {bezout}"));
        control.explain(|| format!("complex solutions to find: {count}{bound}"));
        roots.count = count;
    }
    if let Some(total) = total.as_mut().filter(|total| total.waiting.len() <= PATHS_PER_ZERO * roots.count) {
        total.finish(&mut roots, control)?;
    }
    if !roots.is_complete() {
        by_monodromy(&SystemSupport::new(equations, |_| Monomial::one(), control)?, &mut roots, control)?;
    }
    // The loops of monodromy may all fix a zero by chance, but some path of total degree leads to it.
    if let Some(total) =
        total.as_mut().filter(|total| !roots.is_complete() && total.waiting.len() <= NEAR_END)
    {
        total.finish(&mut roots, control)?;
    }
    Ok((roots.cells.len() == roots.count).then_some(roots.cells))
}

/// The start system γᵢ (xᵢ^dᵢ − 1), for the degrees dᵢ and random γᵢ.
struct TotalDegree<'a> {
    paths: Paths<'a>,
    degrees: Vec<usize>,
    /// The numbers of the paths not yet followed, shuffled so that the first are typical of all.
    waiting: Vec<usize>,
    tracked: usize,
}

impl<'a> TotalDegree<'a> {
    fn new(support: &'a SystemSupport, equations: &[Poly], paths: usize, control: &Control) -> Self {
        let (mut generator, degrees) =
            (control.generator(), equations.iter().map(Poly::degree).collect::<Vec<_>>());
        let gammas: Point<f64> = degrees.iter().map(|_| Complex::random_unit(&mut generator)).collect();
        let start = support.system(|i, term| match term.monomial.exponent(i) as usize {
            exponent if exponent == degrees[i] => gammas[i],
            _ if term.monomial.is_one() => gammas[i].negated(),
            _ => Complex::zero(),
        });
        let mut waiting: Vec<usize> = (0..paths).collect();
        waiting.shuffle(&mut generator);
        Self { paths: Paths::new(support, &start), degrees, waiting, tracked: 0 }
    }

    fn priority(&self) -> Priority {
        match self.waiting.len() {
            _ if self.tracked == 0 => Priority::NORMAL,
            ..=NEAR_END => Priority::PATHS_NEARLY_DONE,
            _ => Priority::PATHS_CONVERGE,
        }
    }

    /// Follows the paths that are left, until no zero is missing.
    fn finish(&mut self, roots: &mut CertifiedRoots, control: &Control) -> Result<()> {
        while self.track(roots, control)? {}
        self.paths.retrack(roots, control)?;
        self.paths.retrack_precisely(roots, control)
    }

    /// Follows the next batch, and says whether there is any need for more.
    fn track(&mut self, roots: &mut CertifiedRoots, control: &Control) -> Result<bool> {
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(roots.batch()));
        self.tracked += batch.len();
        let start = |mut digits: usize| {
            let root = |&degree: &usize| {
                let digit = digits % degree;
                digits /= degree;
                Complex::polar(1.0, TAU * digit as f64 / degree as f64)
            };
            self.degrees.iter().map(root).collect()
        };
        let starts: Vec<Point<f64>> = batch.into_iter().map(start).collect();
        self.paths.track(&starts, roots, control)?;
        Ok(!self.waiting.is_empty() && !roots.is_complete())
    }
}

/// Sends each zero of a generic system to the target, as monodromy finds them.
fn by_monodromy(support: &SystemSupport, roots: &mut CertifiedRoots, control: &Control) -> Result<()> {
    let mut monodromy = Monodromy::new(support, control);
    let mut paths = Paths::new(support, &monodromy.systems[0]);
    let (mut tracked, mut idle) = (0, 0);
    // One edge makes no loop, and a few zeros may well stay in place on several.
    monodromy.add_edge();
    while !roots.is_complete() && idle < IDLE_EDGES + 2 * IDLE_EDGES * usize::from(tracked < BATCH) {
        let before = tracked;
        monodromy.add_edge();
        let mut growing = true;
        while growing && !roots.is_complete() {
            growing = monodromy.grow(control)?;
            paths.track(&monodromy.zeros[0][tracked..], roots, control)?;
            tracked = monodromy.zeros[0].len();
        }
        paths.retrack(roots, control)?;
        idle = if tracked == before { idle + 1 } else { 0 };
    }
    paths.retrack_precisely(roots, control)?;
    // The paths from the other generic system are a second chance for each zero.
    let mut other = Paths::new(support, &monodromy.systems[1]);
    other.track(&monodromy.zeros[1], roots, control)?;
    other.retrack(roots, control)?;
    other.retrack_precisely(roots, control)
}
