//! Exact points of a cone: on its only ray, or near a definite matrix in floating point.

use dashu_base::Signed;
use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::cone::{Cone, GramSide};
use super::gram::Gram;
use super::scaling::Scaled;
use super::subspace::{Sparse, integral, null_space};
use crate::numeric::dense::{Matrix, axpy};
use crate::numeric::exact::{Rationals, common_denominator};
use crate::numeric::{Real, power_of_two};
use crate::run::{Control, Result, cost};
use crate::sdp::{BandedEchelon, Entry};

/// Bits kept beyond those that the least eigenvalue needs. Few make a short proof, and more are tried next.
const GUARD_BITS: usize = 7;

/// The blocks of a nonzero point of the cone, if one was found.
pub(super) type ConePoint = Option<Vec<Gram>>;

/// The point of a cone that lies in a line, given a basis of its pencil.
pub(super) fn on_ray(cone: &Cone, basis: &[usize], control: &Control) -> Result<ConePoint> {
    let mut matrix = match cone.side {
        GramSide::Span => cone.pencil.matrices[basis[0]].clone(),
        GramSide::Complement if cone.banded => {
            let shifts: Vec<_> = cone.pencil.sides.iter().map(|&side| vec![0; side]).collect();
            let mut values = vec![RBig::ONE; cone.places().0];
            echelon(cone, &shifts, control)?.complete(&mut values, control)?;
            positions(&cone.pencil.sides)
                .zip(integral(values.iter()))
                .map(|(at, value)| at.with(value))
                .collect()
        }
        GramSide::Complement => {
            let (count, place) = cone.places();
            let equation = |matrix: &Vec<Entry<IBig>>| {
                matrix.iter().map(|e| (place(e.block, e.row, e.column), doubled(e).into())).collect()
            };
            let equations: Vec<Sparse> = cone.pencil.matrices.iter().map(equation).collect();
            let Some(values) = null_space(&equations, count, control)?.pop() else { return Ok(None) };
            positions(&cone.pencil.sides).zip(values).map(|(position, value)| position.with(value)).collect()
        }
    };
    if matrix.iter().any(|entry| entry.row == entry.column && entry.value.is_negative()) {
        matrix.iter_mut().for_each(|entry| entry.value *= IBig::NEG_ONE);
    }
    Gram::semidefinite(cone, &matrix, control)
}

/// A point of a span near the definite combination of its scaled matrices by `y`.
pub(super) fn near_combination<T: Real>(
    scaled: &Scaled,
    y: &[T],
    bits: usize,
    control: &Control,
) -> Result<ConePoint> {
    let least = scaled.weights.iter().min().unwrap_or(&0);
    for kept in precisions(0, bits) {
        let weight = |(y, weight): (&T, &isize)| nearest(y, kept) << (weight - least).unsigned_abs();
        let weights: Vec<IBig> = y.iter().zip(&scaled.weights).map(weight).collect();
        let matrix = scaled.cone.combination(scaled.basis.iter().copied().zip(&weights), control)?;
        if let Some(grams) = Gram::semidefinite(&scaled.cone, &matrix, control)? {
            return Ok(Some(grams));
        }
    }
    Ok(None)
}

/// A point of a complement near the definite matrix `x`, which is nearly orthogonal to the scaled pencil.
///
/// With its diagonal scaled to about 1, x = F Fᵀ + δI. Round F, and restore the equations exactly by
/// changing one entry for each. If the changes are small beside δ, the result is plainly definite.
pub(super) fn near_matrix<T: Real>(
    scaled: &Scaled,
    x: &[Matrix<T>],
    bits: usize,
    control: &Control,
) -> Result<ConePoint> {
    let size =
        |block: &Matrix<T>, i| (block[(i, i)].to_f64().log2() / 2.0).round().clamp(-500.0, 500.0) as isize;
    let sizes: Vec<Vec<isize>> =
        x.iter().map(|block| (0..block.rows()).map(|i| size(block, i)).collect()).collect();
    let power = |exponent: isize| T::from_f64(2f64.powi(exponent as i32), bits);
    let unit_diagonal = |(block, sizes): (&Matrix<T>, &Vec<isize>)| {
        Matrix::from_fn(block.rows(), block.rows(), |i, j| block[(i, j)].times(&power(-sizes[i] - sizes[j])))
    };
    let x: Vec<_> = x.iter().zip(&sizes).map(unit_diagonal).collect();
    let Some((margin, factors)) = shifted_factors(&x, bits, control)? else { return Ok(None) };

    let (cone, sides) = (&scaled.cone, &scaled.cone.pencil.sides);
    let exponent = |block: usize, row: usize| scaled.unit(block, row) + sizes[block][row];
    let least = positions(sides).map(|e| exponent(e.block, e.row)).min().unwrap_or(0);
    let shifts =
        |(block, &side): (usize, &usize)| (0..side).map(|i| exponent(block, i).abs_diff(least)).collect();
    let shifts: Vec<Vec<usize>> = sides.iter().enumerate().map(shifts).collect();
    let pivots = if cone.banded {
        Pivots::Last(echelon(cone, &shifts, control)?)
    } else {
        let mut pencil = scaled.pencil::<T>(bits);
        for e in pencil.matrices.iter_mut().flatten() {
            e.value = e.value.times(&power(sizes[e.block][e.row] + sizes[e.block][e.column]));
        }
        Pivots::Largest(pivot_positions(cone, &pencil.matrices, bits, control)?)
    };
    let repair = Repair { cone, shifts, pivots };
    for kept in precisions(margin, bits) {
        let column = |f: &Matrix<T>, k| f.column(k).iter().map(|entry| nearest(entry, kept)).collect();
        let factors: Vec<Vec<Vec<IBig>>> =
            factors.iter().map(|f| (0..f.rows()).map(|k| column(f, k)).collect()).collect();
        if let Some(grams) = repair.apply(&factors, &(IBig::ONE << (2 * kept - margin)), control)? {
            return Ok(Some(grams));
        }
    }
    Ok(None)
}

/// The equations of a complement in the rows 2^shift · row, and the entries that are solved for.
struct Repair<'a> {
    cone: &'a Cone,
    shifts: Vec<Vec<usize>>,
    pivots: Pivots,
}

enum Pivots {
    /// The best conditioned entries.
    Largest(Vec<Entry<()>>),
    /// The last entry of each equation, which keeps a band.
    Last(BandedEchelon<'static, Rationals>),
}

/// A positive scale, and the changes of some entries times that scale.
type Changes = (IBig, Vec<Entry<IBig>>);

impl Repair<'_> {
    /// The multiple of F Fᵀ + δI + changes that meets every equation, if the last two are dominant.
    fn apply(&self, factors: &[Vec<Vec<IBig>>], delta: &IBig, control: &Control) -> Result<ConePoint> {
        let Cone { rows, pencil, .. } = self.cone;
        control.spend(pencil.sides.iter().map(|side| cost::lookups(side.pow(3))).sum())?;
        let product = |e: Entry<()>| {
            let sum: IBig = factors[e.block].iter().map(|column| &column[e.row] * &column[e.column]).sum();
            if e.row == e.column { sum + delta } else { sum }
        };
        let start: Vec<IBig> = positions(&pencil.sides).map(product).collect();
        let changes = match &self.pivots {
            Pivots::Largest(pivots) => self.solve(pivots, &start, control)?,
            Pivots::Last(echelon) => Some(self.substitute(echelon, &start, control)?),
        };
        let Some((scale, changes)) = changes else { return Ok(None) };

        let diagonal = positions(&pencil.sides).filter(|e| e.row == e.column).map(|e| e.with(&scale * delta));
        let mut excess = vec![Vec::new(); rows.len()];
        for entry in changes.into_iter().chain(diagonal) {
            excess[entry.block].push(entry);
        }
        let gram = |block: usize| {
            let excess: Vec<_> = excess[block].iter().collect();
            Gram::dominant(&rows[block], &self.shifts[block], (&scale, &factors[block]), &excess)
        };
        Ok((0..rows.len()).map(gram).collect())
    }

    fn solve(&self, pivots: &[Entry<()>], start: &[IBig], control: &Control) -> Result<Option<Changes>> {
        let (_, place) = self.cone.places();
        let unknowns: FxHashMap<usize, usize> =
            pivots.iter().enumerate().map(|(k, e)| (place(e.block, e.row, e.column), k)).collect();
        let equation = |matrix: &Vec<Entry<IBig>>| {
            let (mut equation, mut residual) = (Sparse::new(), IBig::ZERO);
            for e in matrix {
                let (place, coefficient) = (place(e.block, e.row, e.column), shifted(e, &self.shifts));
                residual += &coefficient * &start[place];
                if let Some(&k) = unknowns.get(&place) {
                    equation.push((k, coefficient.into()));
                }
            }
            equation.push((pivots.len(), residual.into()));
            equation
        };
        let equations: Vec<Sparse> = self.cone.pencil.matrices.iter().map(equation).collect();
        let Some(mut changes) = null_space(&equations, pivots.len() + 1, control)?.pop() else {
            return Ok(None);
        };
        let scale = changes.pop().unwrap_or_default();
        Ok(Some((scale, pivots.iter().zip(changes).map(|(e, change)| e.with(change)).collect())))
    }

    fn substitute(
        &self,
        echelon: &BandedEchelon<Rationals>,
        start: &[IBig],
        control: &Control,
    ) -> Result<Changes> {
        let mut values: Vec<RBig> = start.iter().cloned().map(RBig::from).collect();
        echelon.complete(&mut values, control)?;
        values.iter_mut().zip(start).for_each(|(value, start)| *value = &*value - start);
        let changes = positions(&self.cone.pencil.sides).zip(integral(values.iter()));
        Ok((common_denominator(&values).into(), changes.map(|(e, change)| e.with(change)).collect()))
    }
}

/// The equations of a complement in the rows 2^shift · row.
fn echelon(
    cone: &Cone,
    shifts: &[Vec<usize>],
    control: &Control,
) -> Result<BandedEchelon<'static, Rationals>> {
    let (count, place) = cone.places();
    let mut echelon = BandedEchelon::new(&Rationals, count);
    for matrix in &cone.pencil.matrices {
        let mut row: Sparse =
            matrix.iter().map(|e| (place(e.block, e.row, e.column), shifted(e, shifts).into())).collect();
        row.sort_unstable_by_key(|&(place, _)| place);
        echelon.insert(row, 0, control)?;
    }
    Ok(echelon)
}

/// An entry's coefficient in the inner product, in the rows 2^shift · row.
fn shifted(entry: &Entry<IBig>, shifts: &[Vec<usize>]) -> IBig {
    doubled(entry) << (shifts[entry.block][entry.row] + shifts[entry.block][entry.column])
}

/// The places on and above the diagonal, in the order of [`Cone::places`].
fn positions(sides: &[usize]) -> impl Iterator<Item = Entry<()>> {
    let column = |block, column| (0..=column).map(move |row| Entry { block, row, column, value: () });
    sides.iter().enumerate().flat_map(move |(block, &side)| (0..side).flat_map(move |j| column(block, j)))
}

/// An entry's coefficient in the inner product of symmetric matrices.
fn doubled(entry: &Entry<IBig>) -> IBig {
    &entry.value << usize::from(entry.row != entry.column)
}

/// The integer nearest x · 2^bits.
fn nearest<T: Real>(x: &T, bits: usize) -> IBig {
    x.to_rational().map_or(IBig::ZERO, |x| (x * power_of_two(bits as isize)).round())
}

/// Numbers of bits to round to, from a few more than `least` to all there are.
fn precisions(least: usize, bits: usize) -> impl Iterator<Item = usize> {
    let guards = std::iter::successors(Some(GUARD_BITS), |guard| Some(2 * guard));
    guards.map(move |guard| least + guard).take_while(move |&kept| kept < bits).chain([bits])
}

/// A small m, and the Cholesky factors of x − I/2ᵐ.
fn shifted_factors<T: Real>(
    x: &[Matrix<T>],
    bits: usize,
    control: &Control,
) -> Result<Option<(usize, Vec<Matrix<T>>)>> {
    let mut margin = 2;
    while margin < bits.min(1000) {
        control.spend(cost::kernel(x.iter().map(|block| block.rows().pow(3) / 3).sum(), bits))?;
        let factor = |block: &Matrix<T>| {
            let mut block = block.clone();
            block.shift(&T::from_f64(-(0.5f64.powi(margin as i32)), bits));
            block.cholesky()
        };
        if let Some(factors) = x.iter().map(factor).collect() {
            return Ok(Some((margin, factors)));
        }
        margin += 2 + margin / 8;
    }
    Ok(None)
}

/// A position for each matrix, such that the equations are well conditioned in those entries: the pivots
/// of Gaussian elimination that takes the largest entry of each row.
fn pivot_positions<T: Real>(
    cone: &Cone,
    matrices: &[Vec<Entry<T>>],
    bits: usize,
    control: &Control,
) -> Result<Vec<Entry<()>>> {
    let (count, place) = cone.places();
    control.reserve((count * matrices.len()) as f64 * (size_of::<T>() + bits / 8) as f64, "a Gram matrix")?;
    let mut done: Vec<(usize, Vec<T>)> = Vec::new();
    for matrix in matrices {
        let mut row = vec![T::zero(); count];
        for e in matrix {
            row[place(e.block, e.row, e.column)] =
                if e.row == e.column { e.value.clone() } else { e.value.clone() + &e.value };
        }
        for (pivot, above) in &done {
            if !row[*pivot].is_zero() {
                control.spend(cost::kernel(count, bits))?;
                let factor = -row[*pivot].over(&above[*pivot]);
                axpy(&mut row, &factor, above);
                row[*pivot] = T::zero();
            }
        }
        control.spend(cost::scan(count))?;
        let sizes = row.iter().map(|entry| entry.to_f64().abs()).enumerate().filter(|&(_, size)| size > 0.0);
        done.extend(sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pivot, _)| (pivot, row)));
    }
    let positions: Vec<_> = positions(&cone.pencil.sides).collect();
    Ok(done.iter().map(|(pivot, _)| positions[*pivot].clone()).collect())
}
