//! Evenly spread points, by flooding the real part from some seeds at finer and finer spacings.
//!
//! At each spacing, every point steps along tangents, and a step that lands far from all the others is kept. So a
//! piece of any size is filled once the spacing is down to that size, and no size need be known beforehand.

use rand::seq::SliceRandom;

use super::grid::Grid;
use super::{Locus, distance, moved};
use crate::numeric::gaussian;
use crate::run::{Control, DOUBLE_BITS, Generator, Result, cost};

/// A step as a multiple of the spacing: above 1, so that it is still long enough after projection.
const STRIDE: f64 = 1.15;

/// A thin part is filled this much more finely, or it would get too few points to be seen beside a thick one.
const THIN: f64 = 3.0;

/// The most tangents tried from one point at one spacing, each both ways.
const MAX_TANGENTS: usize = 8;

/// Random points projected on each locus at each spacing. The seeds may miss a piece, and a flood along a thin
/// part stops where that enters a thick one.
const RANDOM_STARTS: usize = 8;

/// A spacing gives about twice the points of the one before. In a high dimension it can give far more, and is cut
/// short at this multiple of the number wanted.
const OVERSHOOT: usize = 3;

/// Below this share of the window, a spacing is lost in the error of the points.
const FINEST: f64 = 1e-13;

/// The ball outside which no point is taken.
#[derive(Clone)]
pub(super) struct Window {
    pub centre: Vec<f64>,
    pub radius: f64,
}

impl Window {
    pub fn holds(&self, x: &[f64]) -> bool {
        distance(&self.centre, x) <= self.radius
    }

    pub fn random_point(&self, generator: &mut Generator) -> Vec<f64> {
        let spread = self.radius / (2.0 * self.centre.len() as f64).sqrt();
        self.centre.iter().map(|centre| centre + spread * gaussian(generator)).collect()
    }
}

/// A point, with the number of its locus.
pub(super) type Node = (usize, Vec<f64>);

/// Up to `count` points on some loci, of which the first has the highest dimension.
pub(super) fn spread(
    loci: &[Locus],
    seeds: &[Node],
    window: &Window,
    count: usize,
    control: &Control,
) -> Result<Vec<Node>> {
    debug_assert!(loci.iter().all(|locus| locus.dimension <= loci[0].dimension));
    let (mut generator, variables) = (control.generator(), window.centre.len());
    control.reserve((OVERSHOOT as f64) * count as f64 * (150 + 8 * variables) as f64, "the samples")?;
    let (mut nodes, mut spacing) = (Vec::new(), window.radius);
    while nodes.len() < count && spacing > FINEST * window.radius {
        let grid = Grid::new(variables, spacing, &mut generator);
        let mut flood = Flood { loci, window, spacing, grid, nodes: Vec::new(), control };
        nodes.into_iter().for_each(|node| flood.insert(node));
        let before = flood.nodes.len();
        for seed in seeds {
            flood.offer(seed.clone())?;
        }
        let seeded = flood.nodes.len();
        flood.fill(seeds, OVERSHOOT * count, &mut generator)?;
        nodes = flood.nodes;
        // The points of the last spacing are more than are wanted, and any of them will do.
        nodes[seeded..].shuffle(&mut generator);
        spacing /= if nodes.len() == before { 2.0 } else { (loci[0].dimension as f64).recip().exp2() };
    }
    nodes.truncate(count);
    Ok(nodes)
}

/// The points at one spacing.
struct Flood<'a> {
    loci: &'a [Locus],
    window: &'a Window,
    spacing: f64,
    grid: Grid,
    nodes: Vec<Node>,
    control: &'a Control,
}

impl Flood<'_> {
    fn fill(&mut self, seeds: &[Node], limit: usize, generator: &mut Generator) -> Result<()> {
        for locus in (0..self.loci.len()).filter(|&locus| self.loci[locus].dimension > 0) {
            for _ in 0..RANDOM_STARTS {
                self.try_near((locus, self.window.random_point(generator)))?;
            }
        }
        // A seed may have lost its place to a point of another locus, such as the tip of a whisker.
        seeds.iter().try_for_each(|seed| self.step_from(seed.clone(), generator))?;
        let mut next = 0;
        while next < self.nodes.len() && self.nodes.len() < limit {
            self.step_from(self.nodes[next].clone(), generator)?;
            next += 1;
        }
        Ok(())
    }

    fn step_from(&mut self, (locus, x): Node, generator: &mut Generator) -> Result<()> {
        let (stride, tries) =
            (STRIDE * self.room(locus), self.loci[locus].dimension.pow(2).min(MAX_TANGENTS));
        for tangent in self.loci[locus].tangents(&x, tries, generator, self.control)? {
            for stride in [stride, -stride] {
                self.try_near((locus, moved(&x, stride, &tangent)))?;
            }
        }
        Ok(())
    }

    /// The least distance between points of one locus.
    fn room(&self, locus: usize) -> f64 {
        if self.loci[locus].thin { self.spacing / THIN } else { self.spacing }
    }

    fn is_free(&self, x: &[f64]) -> Result<bool> {
        let mut compared = 0;
        let crowded = self.grid.near(x).any(|i| {
            let (other, y) = &self.nodes[i];
            compared += 1;
            distance(x, y) < self.room(*other)
        });
        self.control
            .spend(cost::lookups(12) + cost::floats(compared * (5 + x.len()), DOUBLE_BITS))
            .map(|()| !crowded)
    }

    fn try_near(&mut self, node: Node) -> Result<()> {
        if self.is_free(&node.1)?
            && let Some(x) = self.loci[node.0].project(node.1, self.control)?
        {
            self.offer((node.0, x))?;
        }
        Ok(())
    }

    fn offer(&mut self, node: Node) -> Result<()> {
        if self.window.holds(&node.1) && self.is_free(&node.1)? {
            self.insert(node);
        }
        Ok(())
    }

    fn insert(&mut self, node: Node) {
        self.grid.insert(&node.1, self.nodes.len());
        self.nodes.push(node);
    }
}
