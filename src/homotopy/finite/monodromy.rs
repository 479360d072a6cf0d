//! The zeros of a generic system of some support, from one planted zero and loops in its coefficients.
//!
//! Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving polynomial systems via homotopy continuation and
//! monodromy*, 2019. Two generic systems are joined by ever more edges, and each edge matches their zeros in its
//! own way. With constant terms in the support, they have at least as many zeros as any special system.

use rustc_hash::FxHashSet;

use super::coefficient::{CoefficientHomotopy, SystemSupport};
use super::paths::BATCH;
use crate::homotopy::tracker::StepControl;
use crate::homotopy::{Precision, track_all};
use crate::numeric::{Complex, Point, separation};
use crate::run::{Control, DOUBLE_BITS, Generator, Result, cost};

/// A path between generic systems ends long before t is this small.
const PAUSE: f64 = 1e-6;

/// Two ends this close are taken for one zero. A mistake only costs time.
const SAME: f64 = 1e-6;

/// A homotopy between the two systems. Its arrays are indexed by the system that a path leaves.
struct Edge<'a> {
    homotopies: [CoefficientHomotopy<'a, f64>; 2],
    /// The zeros before this one have been matched along the edge.
    next: [usize; 2],
    /// The zeros that have been matched as the ends of paths.
    reached: [FxHashSet<usize>; 2],
}

pub(super) struct Monodromy<'a> {
    support: &'a SystemSupport,
    pub systems: [Point<f64>; 2],
    /// The zeros known of each system.
    pub zeros: [Vec<Point<f64>>; 2],
    edges: Vec<Edge<'a>>,
    generator: Generator,
}

impl<'a> Monodromy<'a> {
    pub fn new(support: &'a SystemSupport, control: &Control) -> Self {
        let mut generator = control.generator();
        let mut systems = [(); 2].map(|()| support.system(|_, _| Complex::random(&mut generator)));
        let x: Point<f64> = support.equations.iter().map(|_| Complex::random_unit(&mut generator)).collect();
        support.plant(&mut systems[0], &x);
        Self { support, systems, zeros: [vec![x], Vec::new()], edges: Vec::new(), generator }
    }

    /// Joins the systems anew, with each equation of the first multiplied by a random number.
    pub fn add_edge(&mut self) {
        let gammas: Point<f64> =
            self.support.equations.iter().map(|_| Complex::random_unit(&mut self.generator)).collect();
        let twisted = self.support.system(|i, _| gammas[i]);
        let twisted: Point<f64> = twisted.iter().zip(&self.systems[0]).map(|(gamma, c)| gamma * c).collect();
        let homotopy = |start, end| CoefficientHomotopy::new(self.support, start, end, Precision::DOUBLE);
        let homotopies = [homotopy(&twisted, &self.systems[1]), homotopy(&self.systems[1], &twisted)];
        self.edges.push(Edge { homotopies, next: [0; 2], reached: Default::default() });
    }

    /// Follows a batch of paths along the oldest edge that has some left, which is the likeliest to give new zeros.
    /// Says whether there were any.
    pub fn grow(&mut self, control: &Control) -> Result<bool> {
        for edge in &mut self.edges {
            for from in 0..2 {
                let unmatched =
                    (edge.next[from]..self.zeros[from].len()).filter(|i| !edge.reached[from].contains(i));
                let batch: Vec<usize> = unmatched.take(BATCH).collect();
                edge.next[from] = batch.last().map_or(self.zeros[from].len(), |last| last + 1);
                if batch.is_empty() {
                    continue;
                }
                let follow = |&i: &usize| {
                    edge.homotopies[from].follow(
                        (1.0, &self.zeros[from][i]),
                        PAUSE,
                        StepControl::BOLD,
                        control,
                    )
                };
                for (t, x) in track_all(&batch, control, follow)? {
                    if t == 0.0 {
                        edge.reached[1 - from].insert(number(x, &mut self.zeros[1 - from], control)?);
                    }
                }
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The place of a point in a list, to which it is added if it is new.
fn number(x: Point<f64>, list: &mut Vec<Point<f64>>, control: &Control) -> Result<usize> {
    control.spend(cost::floats(4 * list.len(), DOUBLE_BITS))?;
    if let Some(known) = list.iter().position(|y| separation(&x, y).all(|distance| distance <= SAME)) {
        return Ok(known);
    }
    list.push(x);
    Ok(list.len() - 1)
}
