//! Zeros of a square system that are proved simple and distinct.

use dashu_ratio::RBig;

use crate::homotopy::corrector::{Family, SquareCorrector};
use crate::homotopy::krawczyk::contract;
use crate::homotopy::{Circuit, Jets, Precision, is_real, krawczyk_real};
use crate::numeric::{Complex, Disc, Discs, DoubleDouble, Real};
use crate::poly::Poly;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// A cell is this many times as wide as the discs that it was proved in, so that rounding cannot move them out.
const CELL_MARGIN: f64 = 8.0;

/// Discs in doubles, one for each coordinate, that hold one zero and meet no other zero's.
pub(super) type Cell = Vec<Disc<f64>>;

pub(super) fn centre<T: Real>(discs: &[Disc<T>]) -> Vec<Complex<T>> {
    discs.iter().map(|disc| disc.centre.clone()).collect()
}

/// A real square system, ready for Krawczyk's test in any precision.
pub(super) struct Certifier {
    /// The equations without their derivatives.
    values: Circuit<RBig>,
    fast: (Circuit<f64>, Discs<f64>),
    precise: (Circuit<DoubleDouble>, Discs<DoubleDouble>),
}

impl Certifier {
    pub fn new(equations: &[Poly], control: &Control) -> Result<Self> {
        let exact = Circuit::compile(equations, equations.len(), control)?;
        let fast = (exact.approximate(Precision::DOUBLE), Discs::new(DOUBLE_BITS));
        let precise = (exact.approximate(Precision::DOUBLE_DOUBLE), Discs::new(Precision::DOUBLE_DOUBLE.0));
        Ok(Self { values: Circuit::compile(equations, 0, control)?, fast, precise })
    }

    /// The cell of a zero near x.
    pub fn cell(&self, x: &[Complex], control: &Control) -> Result<Option<Cell>> {
        let doubles = &self.fast.1;
        let found = match prove(&self.fast.0, x.to_vec(), doubles, control)? {
            Some(found) => Some(found),
            None => {
                self.precise(x, control)?.and_then(|found| found.iter().map(|d| doubles.cast(d)).collect())
            }
        };
        let widen = |disc: Disc<f64>| {
            let rounding = 4.0 * f64::EPSILON * disc.centre.weight();
            Disc { radius: CELL_MARGIN * (disc.radius + rounding), ..disc }
        };
        let cell = found.map(|found| found.into_iter().map(widen).collect::<Cell>());
        Ok(cell.filter(|cell| is_real(cell) || cell.iter().any(Disc::excludes_reals)))
    }

    /// Discs in double-doubles around a zero near x.
    pub fn precise(&self, x: &[Complex], control: &Control) -> Result<Option<Vec<Disc<DoubleDouble>>>> {
        prove(
            &self.precise.0,
            x.iter().map(|z| z.to(self.precise.1.bits)).collect(),
            &self.precise.1,
            control,
        )
    }

    /// Discs around the zero of a cell, in any precision from that of double-doubles up.
    pub fn refine(&self, cell: &Cell, bits: usize, control: &Control) -> Result<Option<Vec<Disc>>> {
        let (circuit, coarse, fine) = (&self.precise.0, &self.precise.1, Discs::new(bits));
        let found = self.precise(&centre(cell), control)?;
        let Some(mut around) = found.filter(|found| self.lies_in(found, cell)) else { return Ok(None) };
        control.spend(fine.work(cell.len()))?;
        if bits <= coarse.bits {
            return Ok(around.iter().map(|disc| fine.cast(disc)).collect());
        }
        let widest =
            around.iter().map(|disc| disc.radius.to_f64() / disc.centre.weight()).fold(0.0, f64::max);
        for disc in &mut around {
            disc.radius = Real::from_f64(CELL_MARGIN * widest * disc.centre.weight(), coarse.bits);
        }
        control.reserve((bits * self.values.operations) as f64, "a refinement")?;
        let (jets, values) =
            (circuit.enclose(&around, coarse, control)?, self.values.approximate(Precision(bits)));
        contract(&around, &jets, coarse, &values, &fine, control)
    }

    /// Whether some discs lie in a cell. A zero in them is then the cell's own.
    pub fn lies_in<T: Real>(&self, found: &[Disc<T>], cell: &Cell) -> bool {
        let doubles = &self.fast.1;
        found
            .iter()
            .zip(cell)
            .all(|(disc, outer)| doubles.cast(disc).is_some_and(|d| doubles.is_inside(&d, outer)))
    }

    /// The number of a cell in a list that may meet this one.
    pub fn find(&self, cell: &Cell, cells: &[Cell], control: &Control) -> Result<Option<usize>> {
        control.spend(cost::floats(5 * cells.len(), DOUBLE_BITS))?;
        Ok(cells.iter().position(|other| !cell.iter().zip(other).any(|(a, b)| self.fast.1.are_apart(a, b))))
    }
}

/// Newton's method, and then the test.
fn prove<T: Real>(
    circuit: &Circuit<T>,
    mut x: Vec<Complex<T>>,
    discs: &Discs<T>,
    control: &Control,
) -> Result<Option<Vec<Disc<T>>>> {
    let precision = circuit.precision;
    let mut newton = SquareCorrector::new(Constant { circuit, jets: Jets::default() }, x.len(), precision);
    newton.refine(&mut x, &Complex::zero(), precision.tracking(), control)?;
    krawczyk_real(&|x: &[Disc<T>]| circuit.enclose(x, discs, control), &x, discs, control)
}

/// A system as a family that does not depend on t.
struct Constant<'a, T> {
    circuit: &'a Circuit<T>,
    jets: Jets<Complex<T>>,
}

impl<T: Real> Family<T> for Constant<'_, T> {
    fn assemble(&mut self, x: &[Complex<T>], _: &Complex<T>, matrix: &mut [Complex<T>]) {
        self.circuit.evaluate(x, &mut self.jets);
        for (row, jet) in matrix.chunks_exact_mut(x.len() + 2).zip(self.jets.rows()) {
            row[..x.len()].clone_from_slice(&jet[1..]);
            row[x.len()] = jet[0].clone();
        }
    }

    fn products(&self) -> usize {
        self.circuit.operations
    }
}
