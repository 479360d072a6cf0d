//! A hash grid, to find the points near a given one.

use rustc_hash::FxHashMap;

use super::dot;
use crate::numeric::gaussian;
use crate::run::Generator;

/// Points are filed by their shadows on this many axes. Each more axis doubles the cells to look in.
const AXES: usize = 3;

/// The numbers of some points, in cells twice as wide as the distance that is asked about.
pub(super) struct Grid {
    /// Each of length 1 / width.
    axes: Vec<Vec<f64>>,
    cells: FxHashMap<[i64; AXES], Vec<usize>>,
}

impl Grid {
    pub fn new(variables: usize, reach: f64, generator: &mut Generator) -> Self {
        let axis = |i| {
            let entry = |j| if variables <= AXES { f64::from(i == j) } else { gaussian(generator) };
            let axis: Vec<f64> = (0..variables).map(entry).collect();
            let scale = 2.0 * reach * dot(&axis, &axis).sqrt();
            axis.iter().map(|entry| entry / scale).collect()
        };
        Self { axes: (0..variables.min(AXES)).map(axis).collect(), cells: FxHashMap::default() }
    }

    fn shadow(&self, x: &[f64]) -> [f64; AXES] {
        std::array::from_fn(|i| self.axes.get(i).map_or(0.0, |axis| dot(axis, x)))
    }

    pub fn insert(&mut self, x: &[f64], number: usize) {
        self.cells.entry(self.shadow(x).map(|s| s.floor() as i64)).or_default().push(number);
    }

    /// Every point within reach of x, and some others. Those in the cell of x come first.
    pub fn near(&self, x: &[f64]) -> impl Iterator<Item = usize> {
        let shadow = self.shadow(x);
        let cell = move |corner: usize| {
            let side = |i: usize| if shadow[i] - shadow[i].floor() < 0.5 { -1.0 } else { 1.0 };
            std::array::from_fn(|i| (shadow[i].floor() + side(i) * (corner >> i & 1) as f64) as i64)
        };
        (0..1 << self.axes.len())
            .filter_map(move |corner| self.cells.get::<[i64; AXES]>(&cell(corner)))
            .flatten()
            .copied()
    }
}
