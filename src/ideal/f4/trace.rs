//! A run of F4 that is learned once and replayed modulo other primes, after Traverso's Gröbner traces (1988).
//!
//! One prime picks the rows that do not reduce to zero. A batch of eight reduces those, and a random combination
//! of the rest, which must leave nothing. A replay repeats only the row operations that the wanted polynomials need.

use super::blocks::Blocks;
use super::matrix::{Algebra, MacaulayMatrix, MacaulayRow};
use super::rows::{RowOrigin, Rows, make_monic};
use super::run::{BasisRequest, F4, Shape, arranged};
use crate::numeric::exact::{Batch, LANES, Residues, Ring};
use crate::poly::Poly;
use crate::run::{Control, Error, Result, cost};

/// The useful part of one matrix.
struct TracedMatrix {
    width: usize,
    rows: Vec<MacaulayRow>,
    steps: Vec<RowOrigin>,
    /// Polynomials that no later stage reads.
    spent: Vec<u32>,
}

pub(crate) struct Trace {
    pub shape: Shape,
    arrangements: Vec<Vec<usize>>,
    stages: Vec<TracedMatrix>,
    polynomials: usize,
    wanted: Vec<u32>,
}

/// The coefficients of each wanted polynomial, in the order of its support.
pub(crate) type Coefficients = Vec<Vec<Residues>>;

impl Trace {
    /// Inconclusive if a prime shows to be unlucky.
    pub fn learn(
        generators: &[Poly<Residues>],
        task: BasisRequest,
        batch: &Batch,
        control: &Control,
    ) -> Result<(Self, Coefficients)> {
        let (f4, arrangements) = F4::new(generators, task, control)?;
        let rows = Rows::new(batch, arranged(generators, &arrangements));
        let mut learner =
            Learner { rows, scout: Blocks::new(batch.primes()[0]), stages: Vec::new(), bytes: 0 };
        let (shape, wanted) = f4.run(&mut learner)?;
        if batch.is_spoiled() {
            return Err(unlucky());
        }
        let Learner { rows: Rows { polynomials, .. }, stages, .. } = learner;
        let mut trace = Self { shape, arrangements, stages, polynomials: polynomials.len(), wanted };
        trace.prune();
        let coefficients = trace.pick(polynomials);
        Ok((trace, coefficients))
    }

    /// For generators with the monomials of those that it was learned from. Void if it spoils the batch.
    pub fn replay(
        &self,
        generators: &[Poly<Residues>],
        batch: &Batch,
        control: &Control,
    ) -> Result<Coefficients> {
        if !generators.iter().map(Poly::len).eq(self.arrangements.iter().map(Vec::len)) {
            return Err(unlucky());
        }
        let mut state = Rows::new(batch, arranged(generators, &self.arrangements));
        state.polynomials.resize(self.polynomials, Vec::new());
        for TracedMatrix { width, rows, steps, spent } in &self.stages {
            state.begin(*width, control)?;
            for RowOrigin { start, pivots, result } in steps {
                let mut work = state.add(&rows[*start as usize], 0, &batch.one());
                for &pivot in pivots {
                    let row = &rows[pivot as usize];
                    if let Some(c) = batch.take(&mut state.sums[row.columns[0] as usize]) {
                        work += state.add(row, 1, &batch.neg(&c));
                    }
                }
                let MacaulayRow { polynomial, columns } = &rows[*result as usize];
                control.spend(work + cost::residues(3 * columns.len()))?;
                let take = |&column: &u32| batch.take(&mut state.sums[column as usize]).unwrap_or_default();
                let mut coefficients: Vec<Residues> = columns.iter().map(take).collect();
                if coefficients[0] != batch.one() {
                    make_monic(&mut coefficients, batch);
                }
                state.polynomials[*polynomial as usize] = coefficients;
            }
            for &polynomial in spent {
                state.polynomials[polynomial as usize] = Vec::new();
            }
        }
        Ok(self.pick(state.polynomials))
    }

    fn pick(&self, polynomials: Coefficients) -> Coefficients {
        self.wanted.iter().map(|&k| polynomials[k as usize].clone()).collect()
    }

    /// Drops the steps that no wanted polynomial depends on.
    fn prune(&mut self) {
        let mut needed = vec![false; self.polynomials];
        self.wanted.iter().for_each(|&k| needed[k as usize] = true);
        for stage in self.stages.iter_mut().rev() {
            let polynomial = |row: u32| stage.rows[row as usize].polynomial;
            for step in std::mem::take(&mut stage.steps).into_iter().rev() {
                if !needed[polynomial(step.result) as usize] {
                    continue;
                }
                for &row in step.pivots.iter().chain([&step.start]) {
                    if !std::mem::replace(&mut needed[polynomial(row) as usize], true) {
                        stage.spent.push(polynomial(row));
                    }
                }
                stage.steps.push(step);
            }
            stage.steps.reverse();
            stage.drop_unused_rows();
        }
        self.stages.retain(|stage| !stage.steps.is_empty());
    }
}

impl TracedMatrix {
    fn drop_unused_rows(&mut self) {
        let mut used = vec![false; self.rows.len()];
        for step in &self.steps {
            step.pivots.iter().chain([&step.start, &step.result]).for_each(|&row| used[row as usize] = true);
        }
        for (row, _) in self.rows.iter_mut().zip(used).filter(|(_, used)| !used) {
            *row = MacaulayRow::default();
        }
    }
}

fn unlucky() -> Error {
    Error::unlucky_prime()
}

struct Learner<'a> {
    rows: Rows<'a, Batch>,
    /// The same polynomials modulo the first prime.
    scout: Blocks,
    stages: Vec<TracedMatrix>,
    bytes: usize,
}

impl Learner<'_> {
    /// The targets that the pivots and the earlier targets do not span, modulo the first prime.
    fn useful(&mut self, matrix: &mut MacaulayMatrix, control: &Control) -> Result<Vec<u32>> {
        if matrix.targets.len() <= LANES / 2 {
            return Ok(matrix.targets.clone());
        }
        let (known, scout) = (&self.rows.polynomials, &mut self.scout);
        let first_lane = |coefficients: &Vec<Residues>| coefficients.iter().map(|c| c.0[0]).collect();
        scout.polynomials.extend(known[scout.polynomials.len()..].iter().map(first_lane));
        let (pivots, rows) = (matrix.pivots.clone(), matrix.rows.len());
        let found = scout.triangulate_in(&mut self.rows.sums, matrix, control)?;
        scout.polynomials.truncate(known.len());
        matrix.rows.truncate(rows);
        matrix.pivots = pivots;
        Ok(found.into_iter().map(|(target, _)| target).collect())
    }

    /// Whether the pivots span these rows in every field of the batch.
    fn spans(&mut self, matrix: &MacaulayMatrix, rows: &[u32], control: &Control) -> Result<bool> {
        if rows.is_empty() {
            return Ok(true);
        }
        for (&row, weight) in rows.iter().zip(self.rows.ring.elements()) {
            control.spend(self.rows.add(&matrix.rows[row as usize], 0, &weight))?;
        }
        let mut rest = Default::default();
        self.rows.sweep(matrix, (0, matrix.pivots.len() as u32 - 1), &mut rest, control)?;
        Ok(rest.0.is_empty())
    }

    fn record(&mut self, matrix: MacaulayMatrix, control: &Control) -> Result<()> {
        let steps = std::mem::take(&mut self.rows.steps);
        let mut stage =
            TracedMatrix { width: matrix.pivots.len(), rows: matrix.rows, steps, spent: Vec::new() };
        stage.drop_unused_rows();
        self.bytes +=
            stage.rows.iter().map(|row| size_of::<MacaulayRow>() + 4 * row.columns.len()).sum::<usize>();
        self.bytes += stage.steps.iter().map(|step| 4 * step.pivots.capacity()).sum::<usize>();
        self.stages.push(stage);
        control.reserve(2.0 * self.bytes as f64, "a Groebner basis")
    }
}

impl Algebra for Learner<'_> {
    fn echelon(&mut self, mut matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        let useful = self.useful(&mut matrix, control)?;
        self.rows.begin(matrix.pivots.len(), control)?;
        let new = self.rows.eliminate(&mut matrix, &useful, control)?;
        let mut kept = useful.iter().peekable();
        let rest: Vec<u32> =
            matrix.targets.iter().copied().filter(|row| kept.next_if_eq(&row).is_none()).collect();
        if !self.spans(&matrix, &rest, control)? {
            return Err(unlucky());
        }
        self.record(matrix, control).map(|()| new)
    }

    fn tails(&mut self, mut matrix: MacaulayMatrix, control: &Control) -> Result<Vec<MacaulayRow>> {
        self.rows.begin(matrix.pivots.len(), control)?;
        let targets = std::mem::take(&mut matrix.targets);
        let reduced = self.rows.reduce_tails(&mut matrix, &targets, control)?;
        self.record(matrix, control).map(|()| reduced)
    }
}
