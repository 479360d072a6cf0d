//! The paths from one start system to the target. Most that do not end soon diverge, so they are put aside, and
//! taken up again only while a zero is missing.

use rustc_hash::FxHashMap;

use super::isolated::{Cell, Prover};
use super::pencil::{Pencil, Support};
use crate::homotopy::tracker::Pace;
use crate::homotopy::{Precision, each_path, is_real};
use crate::numeric::{Complex, Disc, Point, convert};
use crate::numeric::{DoubleDouble, Real};
use crate::run::{Control, Result};

/// The fewest paths between two looks at whether all zeros are found. Threads change nothing in that.
pub(super) const BATCH: usize = 16;

/// The t at which a path is put aside: the first time, the second, and in double-doubles. A zero of size r for
/// equations of degree d is reached at about t = r⁻ᵈ.
const PAUSES: [f64; 3] = [1e-5, 1e-13, 1e-28];

/// The zeros found so far.
pub(super) struct Catch<'a> {
    pub prover: &'a Prover,
    pub cells: Vec<Cell>,
    /// No more than this many exist.
    pub count: usize,
}

impl Catch<'_> {
    pub fn is_complete(&self) -> bool {
        self.cells.len() >= self.count
    }

    /// Batches grow with the catch, so that threads seldom wait for each other and few paths are followed in vain.
    pub fn batch(&self) -> usize {
        (self.cells.len() / 8).clamp(BATCH, 8 * BATCH)
    }

    /// Adds a zero and its conjugate, unless they may be known. Gives its number.
    fn add(&mut self, cell: Cell, control: &Control) -> Result<usize> {
        if let Some(known) = self.prover.find(&cell, &self.cells, control)? {
            return Ok(known);
        }
        let (number, conjugate) = (self.cells.len(), cell.iter().map(Disc::conjugate).collect::<Cell>());
        self.cells.push(cell);
        // The list is closed under conjugation, so the conjugate is new too.
        if !is_real(&conjugate) {
            self.cells.push(conjugate);
        }
        Ok(number)
    }
}

#[derive(Clone)]
struct Path {
    start: Point<f64>,
    t: f64,
    x: Point<f64>,
}

impl Path {
    fn new(start: &Point<f64>) -> Self {
        Self { start: start.clone(), t: 1.0, x: start.clone() }
    }
}

pub(super) struct Leg<'a> {
    fast: Pencil<'a, f64>,
    precise: Pencil<'a, DoubleDouble>,
    /// The paths put aside at each pause.
    paused: [Vec<Path>; 3],
    /// For each zero, the start of the first path that reached it.
    arrivals: FxHashMap<usize, Point<f64>>,
    /// The starts of paths that met another, or ended where no zero is proved.
    suspects: Vec<Point<f64>>,
}

impl<'a> Leg<'a> {
    pub fn new(support: &'a Support, start: &[Complex]) -> Self {
        fn pencil<'a, T: Real>(
            support: &'a Support,
            start: &[Complex],
            precision: Precision,
        ) -> Pencil<'a, T> {
            let target = support.system(|_, term| Complex::real(T::from_rational(&term.target, precision.0)));
            Pencil::new(support, &convert(start, precision.0), &target, precision)
        }
        Self {
            fast: pencil(support, start, Precision::DOUBLE),
            precise: pencil(support, start, Precision::DOUBLE_DOUBLE),
            paused: Default::default(),
            arrivals: FxHashMap::default(),
            suspects: Vec::new(),
        }
    }

    /// Follows the paths from some zeros of the start system.
    pub fn send(&mut self, starts: &[Point<f64>], catch: &mut Catch, control: &Control) -> Result<()> {
        self.run(starts.iter().map(Path::new).collect(), 0, Pace::BRISK, catch, control)
    }

    /// The paths that have not ended at the first pause.
    pub fn stragglers(&self) -> usize {
        self.paused[0].len()
    }

    /// Follows again with care the paths that may have jumped, and goes on with those put aside once.
    pub fn mend(&mut self, catch: &mut Catch, control: &Control) -> Result<()> {
        let suspects = std::mem::take(&mut self.suspects);
        self.run(suspects.iter().map(Path::new).collect(), 0, Pace::CAREFUL, catch, control)?;
        self.suspects.clear();
        self.resume(1, catch, control)
    }

    /// Goes on in double-doubles with the paths that doubles could not end.
    pub fn insist(&mut self, catch: &mut Catch, control: &Control) -> Result<()> {
        self.resume(2, catch, control)
    }

    /// The smallest points are the likeliest to stay finite.
    fn resume(&mut self, stage: usize, catch: &mut Catch, control: &Control) -> Result<()> {
        let mut paths = std::mem::take(&mut self.paused[stage - 1]);
        let size = |path: &Path| path.x.iter().map(Complex::weight).sum::<f64>();
        paths.sort_by(|a, b| size(a).total_cmp(&size(b)));
        self.run(paths, stage, Pace::BRISK, catch, control)
    }

    fn run(
        &mut self,
        paths: Vec<Path>,
        stage: usize,
        pace: Pace,
        catch: &mut Catch,
        control: &Control,
    ) -> Result<()> {
        for batch in paths.chunks(catch.batch()) {
            if catch.is_complete() {
                break;
            }
            let (fast, precise, prover) = (&self.fast, &self.precise, catch.prover);
            let ends = each_path(batch, control, |path| {
                let (t, x) = match stage {
                    2 => precise.follow((path.t, &path.x), PAUSES[stage], pace, control)?,
                    _ => fast.follow((path.t, &path.x), PAUSES[stage], pace, control)?,
                };
                let cell = if t == 0.0 { prover.cell(&x, control)? } else { None };
                Ok((Path { start: path.start.clone(), t, x }, cell))
            })?;
            for (path, cell) in ends {
                match cell {
                    Some(cell) => self.arrive(path.start, catch.add(cell, control)?),
                    None if path.t == 0.0 => self.suspects.push(path.start),
                    None => self.paused[stage].push(path),
                }
            }
        }
        Ok(())
    }

    fn arrive(&mut self, start: Point<f64>, zero: usize) {
        let first = self.arrivals.entry(zero).or_insert_with(|| start.clone());
        if *first != start {
            self.suspects.extend([first.clone(), start]);
        }
    }
}
