//! The Clarabel back end, in doubles (Goulart and Chen, "Clarabel: an interior-point solver for conic programs with
//! quadratic objectives", 2024).

use std::f64::consts::SQRT_2;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};

use super::operator::Operator;
use super::pencil::{BlockPencil, Entry, Program};
use super::point::{PathState, PrimalDual};
use crate::numeric::dense::{Matrix, require_lapack};
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Error, Result};

/// Bytes for each entry of the dense square that Clarabel keeps for a block: values and indices in the
/// system, in its permuted copy and in its factor.
const BYTES_PER_ENTRY: f64 = 64.0;

/// The factorisations of a typical run.
const ITERATIONS: usize = 10;

/// Clarabel cannot stop within a factorisation. Under a time limit, one may take this share of it.
const OVERRUN_SHARE: f64 = 0.05;

/// It may always take this long, which no one notices.
const OVERRUN: Duration = Duration::from_millis(250);

/// How often the waiting thread looks at the limits.
const POLL: Duration = Duration::from_millis(20);

/// The gap asked of the homogeneous program: as small as Clarabel ever gets.
const FACE_TOLERANCE: f64 = 1e-12;

/// A least eigenvalue that shows an interior: a hundred times the error that Clarabel usually ends with.
const INTERIOR_MARGIN: f64 = 1e-6;

/// Clarabel's last iterate, with τ = 1 for a solution and τ = 0 for a ray.
pub(super) fn solve(program: &Program<f64>, tolerance: f64, control: &Control) -> Result<PrimalDual<f64>> {
    run(program, None, tolerance, control)
}

/// The end of the homogeneous path and its μ, from: minimise θ with S = A(y) + θI ⪰ 0 and tr A(y) = n.
///
/// The dual has tr X = 1, and X + θI/n is orthogonal to the span.
pub(super) fn limit(
    pencil: &BlockPencil<f64>,
    control: &Control,
) -> Result<(PathState, PrimalDual<f64>, f64)> {
    let operator = Operator::new(pencil, DOUBLE_BITS);
    let identity: Vec<_> = pencil.sides.iter().map(|&side| Matrix::identity(side, DOUBLE_BITS)).collect();
    let (traces, n) = (operator.adjoint(&identity), operator.size(1) as f64);
    if traces.iter().all(|&trace| trace == 0.0) {
        let point = PrimalDual { y: traces, s: identity.clone(), x: identity, tau: 1.0, kappa: 0.0 };
        return Ok((PathState::DualInterior, point, 1.0));
    }
    let diagonal = |(block, &side)| (0..side).map(move |row| Entry { block, row, column: row, value: 1.0 });
    let mut pencil = pencil.clone();
    pencil.matrices.push(pencil.sides.iter().enumerate().flat_map(diagonal).collect());
    let objective = traces.iter().map(|_| 0.0).chain([1.0]).collect();
    let program = Program { pencil, constant: Vec::new(), objective, offset: 0.0 };
    let mut point = run(&program, Some((&traces, n)), FACE_TOLERANCE, control)?;
    let theta = point.y.pop().unwrap_or(0.0);
    point.x.iter_mut().for_each(|x| x.scale(&n));
    let definite = |blocks: &[Matrix<f64>]| blocks.iter().all(|block| block.cholesky().is_some());
    let (image, mut dual) = (operator.evaluate(&point.y), point.x.clone());
    dual.iter_mut().for_each(|x| x.shift(&theta));
    let worst = operator.adjoint(&dual).iter().fold(0.0, |worst: f64, r| worst.max(r.abs()));
    let mu = theta.abs().max(worst).max(FACE_TOLERANCE);
    Ok(if theta < -INTERIOR_MARGIN && definite(&image) {
        (PathState::Interior, PrimalDual { s: image, ..point }, mu)
    } else if theta * INTERIOR_MARGIN.sqrt() > worst && theta > INTERIOR_MARGIN && definite(&dual) {
        (PathState::DualInterior, PrimalDual { x: dual, ..point }, mu)
    } else {
        (PathState::Moved, point, mu)
    })
}

/// Refuses a program that would pass the memory limit, or that could not be stopped near the time limit.
fn check_size(pencil: &BlockPencil<f64>, control: &Control) -> Result<()> {
    // Each block is a dense front, of its triangle and the unknowns that meet it.
    let blocks = Operator::new(pencil, DOUBLE_BITS).blocks;
    let (mut entries, mut operations) = (0.0, 0.0);
    for block in &blocks {
        let (own, shared) = ((block.side * (block.side + 1) / 2) as f64, block.unknowns.len() as f64);
        entries += (own + shared).powi(2) / 2.0;
        operations += (own + shared).powi(3) / 6.0;
    }
    require_lapack()?;
    control.reserve(BYTES_PER_ENTRY * entries, "Clarabel")?;
    let factorisation = cost::floats(operations as usize, DOUBLE_BITS);
    let unstoppable = Duration::from_nanos(factorisation as u64);
    if control.options.time_limit.is_some_and(|limit| unstoppable > OVERRUN.max(limit.mul_f64(OVERRUN_SHARE)))
    {
        return Err(Error::TooLarge(format!(
            "Clarabel stops only between iterations, and one would take about {:.1} s here: use the native solver, \
             or a longer time limit or none",
            unstoppable.as_secs_f64()
        )));
    }
    control.spend(cost::operations(ITERATIONS, factorisation))
}

/// Solves a program, with one more equation aᵀy = r if that is given.
fn run(
    program: &Program<f64>,
    equation: Option<(&[f64], f64)>,
    tolerance: f64,
    control: &Control,
) -> Result<PrimalDual<f64>> {
    let (sides, m) = (&program.pencil.sides, program.objective.len());
    let triangles = || sides.iter().map(|side| side * (side + 1) / 2);
    check_size(&program.pencil, control)?;

    // Clarabel's form is A y + s = b, with each upper triangle by columns and √2 off the diagonal.
    let starts: Vec<usize> = triangles().scan(0, |end, t| Some(std::mem::replace(end, *end + t))).collect();
    let place = |block: usize, row: usize, column: usize| {
        (starts[block] + column * (column + 1) / 2 + row, if row == column { 1.0 } else { SQRT_2 })
    };
    let mut b = vec![0.0; triangles().sum()];
    for entry in &program.constant {
        let (index, weight) = place(entry.block, entry.row, entry.column);
        b[index] += weight * entry.value;
    }
    let mut triplets = (Vec::new(), Vec::new(), Vec::new());
    for (j, matrix) in program.pencil.matrices.iter().enumerate() {
        for entry in matrix {
            let (index, weight) = place(entry.block, entry.row, entry.column);
            triplets.extend([(index, j, -weight * entry.value)]);
        }
    }
    let mut cones: Vec<_> =
        sides.iter().filter(|&&side| side > 0).map(|&n| SupportedConeT::PSDTriangleConeT(n)).collect();
    if let Some((a, r)) = equation {
        triplets.extend(a.iter().enumerate().map(|(j, &a)| (b.len(), j, a)));
        b.push(r);
        cones.push(SupportedConeT::ZeroConeT(1));
    }
    if !b.iter().chain(&triplets.2).chain(&program.objective).all(|value| value.is_finite()) {
        return Err(Error::inconclusive("the program is out of the range of Clarabel's doubles"));
    }
    let a = CscMatrix::new_from_triplets(b.len(), m, triplets.0, triplets.1, triplets.2);
    let solution = supervise((&program.objective, &a, &b, &cones), tolerance, control)?;

    let blocks = |flat: &[f64]| {
        let entry = |block, i: usize, j: usize| {
            let (index, weight) = place(block, i.min(j), i.max(j));
            flat[index] / weight
        };
        sides.iter().enumerate().map(|(k, &n)| Matrix::from_fn(n, n, |i, j| entry(k, i, j))).collect()
    };
    let ray = matches!(
        solution.status,
        SolverStatus::PrimalInfeasible
            | SolverStatus::DualInfeasible
            | SolverStatus::AlmostPrimalInfeasible
            | SolverStatus::AlmostDualInfeasible
    );
    let (tau, kappa) = if ray { (0.0, 1.0) } else { (1.0, 0.0) };
    Ok(PrimalDual { s: blocks(&solution.s), x: blocks(&solution.z), y: solution.x, tau, kappa })
}

type ConicData<'a> = (&'a [f64], &'a CscMatrix, &'a [f64], &'a [SupportedConeT<f64>]);

/// Runs Clarabel on its own thread, which confines its panics and leaves this one to watch the limits.
/// Clarabel can stop only between iterations.
fn supervise((q, a, b, cones): ConicData, tolerance: f64, control: &Control) -> Result<DefaultSolution<f64>> {
    let settings = DefaultSettings {
        verbose: false,
        tol_gap_abs: tolerance,
        tol_gap_rel: tolerance,
        tol_feas: tolerance,
        // The dual is wanted as it is, not as the completion of a sparse one.
        chordal_decomposition_enable: false,
        ..DefaultSettings::default()
    };
    let (stop, (alive, ended)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
    let asked = Arc::clone(&stop);
    let work = move || {
        let _held = alive;
        let mut solver =
            DefaultSolver::new(&CscMatrix::zeros((q.len(), q.len())), q, a, b, cones, settings).ok()?;
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| asked.load(Relaxed));
        solver.solve();
        Some(solver.solution)
    };
    let solution = std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().spawn_scoped(scope, work).ok()?;
        while ended.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
            stop.store(control.check().is_err(), Relaxed);
        }
        worker.join().ok()?
    });
    control.check()?;
    solution
        .filter(|solution| {
            solution.x.iter().chain(&solution.s).chain(&solution.z).all(|value| value.is_finite())
        })
        .ok_or_else(|| Error::inconclusive("Clarabel failed; the native solver may not"))
}
