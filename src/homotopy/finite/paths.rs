//! The paths from one start system to the target. Most that do not end soon diverge, so they are put aside, and
//! taken up again only while a zero is missing.

use rustc_hash::FxHashMap;

use super::coefficient::{CoefficientHomotopy, SystemSupport};
use super::isolated::{Cell, Certifier};
use crate::homotopy::tracker::StepControl;
use crate::homotopy::{Precision, is_real, track_all};
use crate::numeric::{Complex, Disc, DoubleDouble, Point, Real, convert};
use crate::run::{Control, Result};

/// The fewest paths between two looks at whether all zeros are found. Threads change nothing in that.
pub(super) const BATCH: usize = 16;

/// The t at which a path is put aside: the first time, the second, and in double-doubles. A zero of size r for
/// equations of degree d is reached at about t = r⁻ᵈ.
const PAUSES: [f64; 3] = [1e-5, 1e-13, 1e-28];

/// The zeros that Krawczyk's test has proved so far.
pub(super) struct CertifiedRoots<'a> {
    pub certifier: &'a Certifier,
    pub cells: Vec<Cell>,
    /// No more than this many exist.
    pub count: usize,
}

impl CertifiedRoots<'_> {
    pub fn is_complete(&self) -> bool {
        self.cells.len() >= self.count
    }

    /// Batches grow with the number of roots, so that threads seldom wait for each other and few paths are followed in vain.
    pub fn batch(&self) -> usize {
        (self.cells.len() / 8).clamp(BATCH, 8 * BATCH)
    }

    /// Adds a zero and its conjugate, unless they may be known. Gives its number.
    fn add(&mut self, cell: Cell, control: &Control) -> Result<usize> {
        if let Some(known) = self.certifier.find(&cell, &self.cells, control)? {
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
struct PartialPath {
    start: Point<f64>,
    t: f64,
    x: Point<f64>,
}

impl PartialPath {
    fn new(start: &Point<f64>) -> Self {
        Self { start: start.clone(), t: 1.0, x: start.clone() }
    }
}

/// The paths from one start system, by what has become of them.
pub(super) struct Paths<'a> {
    fast: CoefficientHomotopy<'a, f64>,
    precise: CoefficientHomotopy<'a, DoubleDouble>,
    /// The paths put aside at each pause.
    paused: [Vec<PartialPath>; 3],
    /// For each zero, the start of the first path that reached it.
    arrivals: FxHashMap<usize, Point<f64>>,
    /// The starts of paths that met another, or ended where no zero is proved.
    suspects: Vec<Point<f64>>,
}

impl<'a> Paths<'a> {
    pub fn new(support: &'a SystemSupport, start: &[Complex]) -> Self {
        fn homotopy<'a, T: Real>(
            support: &'a SystemSupport,
            start: &[Complex],
            precision: Precision,
        ) -> CoefficientHomotopy<'a, T> {
            let target = support.system(|_, term| Complex::real(T::from_rational(&term.target, precision.0)));
            CoefficientHomotopy::new(support, &convert(start, precision.0), &target, precision)
        }
        Self {
            fast: homotopy(support, start, Precision::DOUBLE),
            precise: homotopy(support, start, Precision::DOUBLE_DOUBLE),
            paused: Default::default(),
            arrivals: FxHashMap::default(),
            suspects: Vec::new(),
        }
    }

    /// Follows the paths from some zeros of the start system.
    pub fn track(
        &mut self,
        starts: &[Point<f64>],
        roots: &mut CertifiedRoots,
        control: &Control,
    ) -> Result<()> {
        self.run(starts.iter().map(PartialPath::new).collect(), 0, StepControl::BOLD, roots, control)
    }

    /// The paths that have not ended at the first pause.
    pub fn unfinished(&self) -> usize {
        self.paused[0].len()
    }

    /// Follows again with care the paths that may have jumped, and goes on with those put aside once.
    pub fn retrack(&mut self, roots: &mut CertifiedRoots, control: &Control) -> Result<()> {
        let suspects = std::mem::take(&mut self.suspects);
        self.run(suspects.iter().map(PartialPath::new).collect(), 0, StepControl::CAREFUL, roots, control)?;
        self.suspects.clear();
        self.resume(1, roots, control)
    }

    /// Goes on in double-doubles with the paths that doubles could not end.
    pub fn retrack_precisely(&mut self, roots: &mut CertifiedRoots, control: &Control) -> Result<()> {
        self.resume(2, roots, control)
    }

    /// Goes on with the paths of the pause before this stage. The smallest points go first, as the likeliest to stay
    /// finite.
    fn resume(&mut self, stage: usize, roots: &mut CertifiedRoots, control: &Control) -> Result<()> {
        let mut paths = std::mem::take(&mut self.paused[stage - 1]);
        let size = |path: &PartialPath| path.x.iter().map(Complex::weight).sum::<f64>();
        paths.sort_by(|a, b| size(a).total_cmp(&size(b)));
        self.run(paths, stage, StepControl::BOLD, roots, control)
    }

    fn run(
        &mut self,
        paths: Vec<PartialPath>,
        stage: usize,
        steps: StepControl,
        roots: &mut CertifiedRoots,
        control: &Control,
    ) -> Result<()> {
        for batch in paths.chunks(roots.batch()) {
            if roots.is_complete() {
                break;
            }
            let (fast, precise, certifier) = (&self.fast, &self.precise, roots.certifier);
            let ends = track_all(batch, control, |path| {
                let (t, x) = match stage {
                    2 => precise.follow((path.t, &path.x), PAUSES[stage], steps, control)?,
                    _ => fast.follow((path.t, &path.x), PAUSES[stage], steps, control)?,
                };
                let cell = if t == 0.0 { certifier.cell(&x, control)? } else { None };
                Ok((PartialPath { start: path.start.clone(), t, x }, cell))
            })?;
            for (path, cell) in ends {
                match cell {
                    Some(cell) => self.arrive(path.start, roots.add(cell, control)?),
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
