//! Exact reductions that keep the dual of a program: rows where X must vanish, and unknowns that are redundant.
//!
//! Minimising x over all moments has no improving ray, since the moment of x² must grow faster than that of
//! x falls. No path in floating point can settle such a program, but its pattern does. The rule for rows is the
//! diagonal case of Permenter and Parrilo, "Partial facial reduction", Math. Program. 171 (2018).

use dashu_base::Sign;
use dashu_ratio::RBig;

use super::echelon::{BandedEchelon, EchelonRow};
use super::pencil::{BlockPencil, Entry, Program};
use crate::numeric::Real;
use crate::numeric::exact::Rationals;
use crate::run::{Control, Result, cost};

/// For each block, the rows where X may be nonzero. `None` if the dual is infeasible.
///
/// If Aᵢ is diagonal and of one sign on those rows, ⟨Aᵢ, X⟩ = bᵢ needs a bᵢ of that sign, and bᵢ = 0 takes the
/// rows out too. For sums of squares this shrinks to the Newton polytope.
pub(super) fn live_rows(program: &Program<RBig>, control: &Control) -> Result<Option<Vec<Vec<bool>>>> {
    let mut live: Vec<Vec<bool>> = program.pencil.sides.iter().map(|&side| vec![true; side]).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (matrix, b) in program.pencil.matrices.iter().zip(&program.objective).rev() {
            control.spend(cost::scan(matrix.len()))?;
            let is_live =
                |e: &&Entry<RBig>| live[e.block][e.row] && live[e.block][e.column] && !e.value.is_zero();
            let only = |sign: Sign| {
                matrix.iter().filter(is_live).all(|e| e.row == e.column && e.value.sign() == sign)
            };
            if !b.is_zero() && only(-b.sign()) {
                return Ok(None);
            } else if b.is_zero() && (only(Sign::Positive) || only(Sign::Negative)) {
                for entry in matrix.iter().filter(is_live).collect::<Vec<_>>() {
                    (live[entry.block][entry.row], changed) = (false, true);
                }
            }
        }
    }
    Ok(Some(live))
}

impl Program<RBig> {
    /// The program on the rows where X may be nonzero, with the same unknowns. `None` if the dual is infeasible.
    pub fn pruned(&self, control: &Control) -> Result<Option<Self>> {
        let Some(live) = live_rows(self, control)? else { return Ok(None) };
        let (mut sides, mut places) = (Vec::new(), Vec::new());
        for rows in live {
            let mut numbers = vec![None; rows.len()];
            let kept: Vec<usize> = (0..rows.len()).filter(|&row| rows[row]).collect();
            kept.iter().enumerate().for_each(|(number, &row)| numbers[row] = Some(number));
            places.push((sides.len(), numbers));
            if !kept.is_empty() {
                sides.push(kept.len());
            }
        }
        let moved = |e: &Entry<RBig>| {
            let (block, numbers) = &places[e.block];
            Some(Entry {
                block: *block,
                row: numbers[e.row]?,
                column: numbers[e.column]?,
                value: e.value.clone(),
            })
        };
        let matrix = |entries: &Vec<Entry<RBig>>| entries.iter().filter_map(moved).collect();
        Ok(Some(Self {
            pencil: BlockPencil { sides, matrices: self.pencil.matrices.iter().map(matrix).collect() },
            constant: matrix(&self.constant),
            objective: self.objective.clone(),
            offset: self.offset.clone(),
        }))
    }
}

/// A program whose matrices are independent, with the way to read its unknowns from S = C + A(y).
///
/// Each y of the source program has a y′ here with the same S and the same value.
pub(crate) struct Independent {
    pub program: Program<RBig>,
    /// The number in the source of each unknown.
    pub unknowns: Vec<usize>,
    /// For each unknown of the source, unless it was left out.
    readings: Vec<Option<Reading>>,
}

/// The sizes of the coefficients in: yᵢ = a combination of entries of S, of earlier unknowns, and of 1.
#[derive(Default)]
struct Reading {
    /// A row and a column, numbered across the blocks.
    entries: Vec<([usize; 2], f64)>,
    earlier: Vec<(usize, f64)>,
    constant: f64,
}

impl Independent {
    /// `None` if the objective changes where S does not, so that the dual is infeasible.
    ///
    /// Each position may occur only once in a matrix of the source.
    pub fn new(source: &Program<RBig>, control: &Control) -> Result<Option<Self>> {
        let (positions, forms) = entry_forms(source, control)?;
        let (first, count) = (positions.len() + 1, source.objective.len());
        let mut echelon = BandedEchelon::new(&Rationals, first + count);
        let mut spare = Vec::new();
        for form in forms {
            if echelon.step(form[form.len() - 1].0).is_none() {
                echelon.insert(form, first, control)?;
            } else {
                spare.push(form);
            }
        }
        let is_unread =
            |i: &usize| !source.pencil.matrices[*i].is_empty() && echelon.step(first + i).is_none();
        let mut unread: Vec<usize> = (0..count).filter(is_unread).map(|i| first + i).collect();
        for form in spare {
            let Some(&floor) = unread.first() else { break };
            if let Some(column) = echelon.insert(form, floor, control)? {
                unread.retain(|&other| other != column);
            }
        }
        if let Some(floor) = (first..first + count).find(|&column| echelon.step(column).is_none()) {
            let objective = (first..).zip(source.objective.iter().cloned()).filter(|(_, b)| !b.is_zero());
            if echelon.reduce(objective.collect(), floor, control)?.is_some() {
                return Ok(None);
            }
        }

        let readings: Vec<_> =
            (0..count).map(|i| echelon.step(first + i).map(|step| Reading::new(step, &positions))).collect();
        let unknowns: Vec<usize> = (0..count).filter(|&i| readings[i].is_some()).collect();
        let matrices = unknowns.iter().map(|&i| source.pencil.matrices[i].clone()).collect();
        let program = Program {
            pencil: BlockPencil { sides: source.pencil.sides.clone(), matrices },
            constant: source.constant.clone(),
            objective: unknowns.iter().map(|&i| source.objective[i].clone()).collect(),
            offset: source.offset.clone(),
        };
        Ok(Some(Self { program, unknowns, readings }))
    }

    /// For each unknown a bound on |y′ᵢ − yᵢ|, given bounds on the |yᵢ| of the source.
    pub fn drifts(&self, radii: &[f64]) -> Vec<f64> {
        let mut drifts = radii.to_vec();
        for (i, reading) in self.readings.iter().enumerate() {
            if let Some(reading) = reading {
                drifts[i] = reading.earlier.iter().map(|&(k, size)| size * drifts[k]).sum();
            }
        }
        self.unknowns.iter().map(|&i| drifts[i]).collect()
    }

    /// A slope and an intercept with |rᵀy| ≤ slope · tr S + intercept wherever S ⪰ 0, given the |rᵢ|.
    ///
    /// The readings turn rᵀy into ⟨E, S⟩ plus a constant, and the largest row sum of E bounds its norm.
    pub(super) fn against_trace(&self, residual: &[f64]) -> (f64, f64) {
        let mut amounts = vec![0.0; self.readings.len()];
        self.unknowns.iter().zip(residual).for_each(|(&i, &r)| amounts[i] = r);
        let (mut sums, mut intercept) = (vec![0.0; self.program.pencil.sides.iter().sum()], 0.0);
        for (i, reading) in self.readings.iter().enumerate().rev() {
            let (Some(reading), amount) = (reading, amounts[i]) else { continue };
            for &(lines, size) in &reading.entries {
                lines.iter().for_each(|&line| sums[line] += amount * size / 2.0);
            }
            reading.earlier.iter().for_each(|&(k, size)| amounts[k] += amount * size);
            intercept += amount * reading.constant;
        }
        (sums.into_iter().max_by(f64::total_cmp).unwrap_or(0.0), intercept)
    }
}

impl Reading {
    fn new(step: &[(usize, RBig)], positions: &[[usize; 2]]) -> Self {
        let mut reading = Self::default();
        for (column, c) in step {
            let size = f64::from_rational(c, cost::DOUBLE_BITS).abs().max(f64::MIN_POSITIVE);
            match column.checked_sub(positions.len()) {
                None => reading.entries.push((positions[*column], size)),
                Some(0) => reading.constant = size,
                Some(next) => reading.earlier.push((next - 1, size)),
            }
        }
        reading
    }
}

/// A row and a column.
type MatrixPosition = [usize; 2];

/// The positions on and above the diagonal, and for those that vary the equation C + A(y) − S = 0 there, shortest
/// first. Its columns are the positions, then 1, then the unknowns.
fn entry_forms(
    program: &Program<RBig>,
    control: &Control,
) -> Result<(Vec<MatrixPosition>, Vec<EchelonRow<RBig>>)> {
    let (mut positions, mut starts, mut line) = (Vec::new(), Vec::new(), 0);
    for &side in &program.pencil.sides {
        starts.push(positions.len());
        for column in 0..side {
            positions.extend((0..=column).map(|row| [line + row, line + column]));
        }
        line += side;
    }
    let mut forms: Vec<EchelonRow<RBig>> =
        (0..positions.len()).map(|place| vec![(place, RBig::NEG_ONE)]).collect();
    for (k, matrix) in std::iter::once(&program.constant).chain(&program.pencil.matrices).enumerate() {
        control.spend(cost::terms(matrix.len()))?;
        for e in matrix.iter().filter(|e| !e.value.is_zero()) {
            let place = starts[e.block] + e.column * (e.column + 1) / 2 + e.row;
            debug_assert!(
                forms[place].last().is_none_or(|last| last.0 < positions.len() + k),
                "a position repeats"
            );
            forms[place].push((positions.len() + k, e.value.clone()));
        }
    }
    forms.retain(|form| form[form.len() - 1].0 > positions.len());
    forms.sort_by_key(Vec::len);
    Ok((positions, forms))
}
