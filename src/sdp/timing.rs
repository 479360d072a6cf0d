//! Clocks on parts of the solver, for the benchmark.

use std::time::Instant;

use dashu_ratio::RBig;

use super::iterate::Iterate;
use super::newton::{NormalFactor, Scaling};
use super::operator::Operator;
use super::pencil::Program;
use super::point::Objective;
use super::schur::Schur;
use crate::numeric::Real;
use crate::numeric::dense::Matrix;
use crate::run::{Control, Result};

/// Each figure is the least of this many runs, since noise only adds time.
const RUNS: usize = 4;

fn least_seconds<R>(mut run: impl FnMut() -> Result<R>) -> Result<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |least, _| {
        let start = Instant::now();
        run().map(|_| least.min(start.elapsed().as_secs_f64()))
    })
}

fn start<T: Real>(program: &Program<RBig>, control: &Control) -> Result<Iterate<T>> {
    let program = program.map(|value| T::from_rational(value, 0));
    let mut iterate = Iterate::new(Operator::new(&program.pencil, 0), control)?;
    iterate.objective = Some(Objective::new(&program));
    // One step fills in the matrices, which start as the identity.
    iterate.advance(|_, _| None::<()>, control)?;
    Ok(iterate)
}

/// The seconds of one iteration in the precision of a type.
pub(crate) fn iteration<T: Real>(program: &Program<RBig>, control: &Control) -> Result<f64> {
    let mut iterate = start::<T>(program, control)?;
    least_seconds(|| iterate.advance(|_, _| None::<()>, control))
}

/// The floating-point operations a second of assembling and factoring the Schur complement. Only those that
/// the method needs count, not those on padding.
pub(crate) fn schur_rate(program: &Program<RBig>, control: &Control) -> Result<f64> {
    let Iterate { operator, point, .. } = start::<f64>(program, control)?;
    let scaling = |(s, x): (&Matrix<f64>, &Matrix<f64>)| Some(Scaling::new(&s.cholesky()?, &x.cholesky()?));
    let scalings: Vec<_> = point.s.iter().zip(&point.x).filter_map(scaling).collect();
    let mut factor = NormalFactor::new(&operator, control)?;
    let seconds = least_seconds(|| factor.update(&operator, &scalings, &point.x, control))?;
    Ok(2.0 * Schur::new(&operator, control)?.operations() as f64 / seconds)
}

/// The floating-point operations a second of the system's `dgemm`, on one thread.
pub(crate) fn dgemm_rate(side: usize) -> Result<f64> {
    let a = Matrix::from_fn(side, side, |i, j| 1.0 / (1 + i + j) as f64);
    Ok(2.0 * (side as f64).powi(3) / least_seconds(|| Ok(a.product(&a)))?)
}
