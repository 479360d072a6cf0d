use std::rc::Rc;

use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::numeric::dense::{Matrix, dot};
use crate::numeric::{BigFloat, DoubleDouble, Real, Supernodal};
use crate::run::{Control, Error, Generator, Options, Solver};

/// Hankel matrices of a side, with the moments listed in `zero` left out.
fn hankel(side: usize, zero: &[usize]) -> BlockPencil<f64> {
    let matrix = |k: usize| {
        let rows = (0..=k / 2).filter(|row| k - row < side);
        rows.map(|row| Entry { block: 0, row, column: k - row, value: 1.0 }).collect()
    };
    BlockPencil {
        sides: vec![side],
        matrices: (0..2 * side - 1).filter(|k| !zero.contains(k)).map(matrix).collect(),
    }
}

fn follow<T: Real>(pencil: &BlockPencil<f64>, bits: usize) -> (PathState, HomogeneousPath<T>) {
    let control = Control::default();
    let mut path = HomogeneousPath::new(&pencil.map(|&v| T::from_f64(v, bits)), bits, &control).unwrap();
    loop {
        let step = path.step(&control).unwrap();
        if step != PathState::Moved {
            return (step, path);
        }
    }
}

#[test]
fn interiors_are_found() {
    let (step, path) = follow::<f64>(&hankel(8, &[]), 53);
    assert_eq!(step, PathState::Interior);
    assert!(path.s()[0].cholesky().is_some());
    assert_eq!(follow::<f64>(&hankel(3, &[0, 2, 4]), 53).0, PathState::DualInterior);
    assert_eq!(
        follow::<f64>(&BlockPencil { sides: vec![2, 0], matrices: vec![] }, 53).0,
        PathState::DualInterior
    );
    assert_eq!(follow::<f64>(&BlockPencil { sides: vec![], matrices: vec![] }, 53).0, PathState::Interior);
}

#[test]
fn a_face_is_followed_to_the_working_precision() {
    fn check<T: Real>(bits: usize) {
        // Moments of (x − 1)² vanish: m₀ = 2m₁ − m₂.
        let mut pencil = hankel(4, &[0]);
        pencil.matrices[0].push(Entry { block: 0, row: 0, column: 0, value: 2.0 });
        pencil.matrices[1].push(Entry { block: 0, row: 0, column: 0, value: -1.0 });
        let (step, path) = follow::<T>(&pencil, bits);
        assert_eq!(step, PathState::Stalled);
        assert!(path.mu() < 0.5f64.powi(bits as i32 - 12));
        let x = &path.x()[0];
        assert!((x[(0, 1)].over(&x[(0, 0)]) + &T::one()).to_f64().abs() < path.mu().powf(0.2));
    }
    check::<f64>(53);
    check::<DoubleDouble>(104);
    check::<BigFloat>(200);
}

/// Random matrices that are all singular on one vector, and one of them definite on its complement.
fn planted_face(seed: u64) -> BlockPencil<f64> {
    let mut generator = Generator::seed_from_u64(seed);
    let side = generator.random_range(3..12);
    let count = generator.random_range(1..side * (side - 1) / 2);
    let mut small = |_, _| f64::from(generator.random_range(-9..=9));
    let mut change = Matrix::from_fn(side, side, &mut small);
    change.shift(&20.0);
    let matrix = |k: usize| {
        let mut a = if k == 0 { Matrix::identity(side, 53) } else { Matrix::from_fn(side, side, &mut small) };
        a.symmetrize();
        a[(0, 0)] = 0.0;
        let a = change.transposed_product(&a).product(&change);
        let places = (0..side).flat_map(|column| (0..=column).map(move |row| (row, column)));
        places.map(|(row, column)| Entry { block: 0, row, column, value: a[(row, column)] }).collect()
    };
    BlockPencil { sides: vec![side], matrices: (0..count).map(matrix).collect() }
}

#[test]
fn no_interior_is_claimed_on_a_face() {
    for seed in 0..200 {
        let (step, path) = follow::<f64>(&planted_face(seed), 53);
        assert!(step == PathState::Stalled && path.mu() < 1e-11, "seed {seed}: {step:?} at {:e}", path.mu());
        assert!(path.s()[0].inner(&path.x()[0]) < 1e-9, "seed {seed}");
    }
}

#[test]
fn cancelling_stops_either_back_end() {
    for solver in [Solver::Native, Solver::Clarabel] {
        let control = Control::new(&Options::default().solver(solver).progress(|_| false), "");
        control.explain(String::new);
        assert_eq!(solve(&planted(3).0, ACCURACY, &control).err(), Some(Error::Cancelled));
    }
}

fn clarabel() -> Control {
    Control::new(&Options::default().solver(Solver::Clarabel), "")
}

#[test]
fn clarabel_answers_the_homogeneous_question() {
    let control = clarabel();
    for (zero, expected) in
        [(&[][..], PathState::Interior), (&[0], PathState::Moved), (&[0, 2, 4], PathState::DualInterior)]
    {
        let mut path = HomogeneousPath::new(&hankel(3, zero), 53, &control).unwrap();
        assert_eq!(path.step(&control), Ok(expected));
        if expected == PathState::Moved {
            assert!(
                path.x()[0][(0, 0)] > 0.1 && path.s()[0][(0, 0)].abs() < 1e-6 && path.s()[0][(2, 2)] > 1.0
            );
            assert_eq!(path.step(&control), Ok(PathState::Stalled));
        }
    }
}

const ACCURACY: Accuracy =
    Accuracy { tolerance: 1e-7, target: 1e-10, unit: 1.0, horizon: 1e20, climb_below: [f64::INFINITY; 2] };

/// A program whose optimum is planted: S and X are diagonal with complementary supports, and y is known.
fn planted(seed: u64) -> (Program<RBig>, f64) {
    let mut generator = Generator::seed_from_u64(seed);
    let sides: Vec<usize> = (0..generator.random_range(1..4)).map(|_| generator.random_range(2..8)).collect();
    let unknowns = generator.random_range(1..=sides.iter().sum::<usize>());
    let mut small = |bound: i32| f64::from(generator.random_range(-bound..=bound));
    let (mut matrices, mut constant, mut objective) = (vec![vec![]; unknowns], vec![], vec![0.0; unknowns]);
    let y: Vec<f64> = (0..unknowns).map(|_| small(3)).collect();
    for (block, &side) in sides.iter().enumerate() {
        for (row, column) in (0..side).flat_map(|column| (0..=column).map(move |row| (row, column))) {
            let weight = if row == column { small(4) + 0.5 } else { 0.0 };
            let mut entry = Entry { block, row, column, value: weight.max(0.0) };
            for i in 0..unknowns {
                let a = small(9);
                matrices[i].push(entry.with(a));
                entry.value -= y[i] * a;
                objective[i] += a * (-weight).max(0.0);
            }
            constant.push(entry);
        }
    }
    let value = dot(&objective, &y);
    let program = Program { pencil: BlockPencil { sides, matrices }, constant, objective, offset: 0.0 };
    (program.map(|value| value.to_rational().unwrap()), value)
}

#[test]
fn planted_optima_meet_the_optimality_conditions() {
    for seed in 0..200 {
        let (program, value) = planted(seed);
        let outcome = solve(&program, ACCURACY, &Control::default()).unwrap();
        assert_eq!(outcome.verdict, SdpStatus::Optimal, "seed {seed}");
        let (program, y) = (program.map(|v| f64::from_rational(v, 53)), outcome.y.iter().map(Real::to_f64));
        let y: Vec<f64> = y.collect();
        assert!((dot(&program.objective, &y) - value).abs() < 1e-6 * (1.0 + value.abs()), "seed {seed}");
        let mut s = operator::Operator::new(&program.pencil, 53).evaluate(&y);
        operator::add_scaled(&mut s, &1.0, &point::Objective::new(&program).c);
        s.iter_mut().for_each(|s| s.shift(&1e-6));
        assert!(s.iter().all(|s| s.cholesky().is_some()), "seed {seed}");
    }
}

#[test]
fn the_back_ends_agree() {
    let accuracy = Accuracy { tolerance: 1e-5, ..ACCURACY };
    for seed in 200..240 {
        let (program, _) = planted(seed);
        let [ours, theirs] = [Control::default(), clarabel()].map(|c| solve(&program, accuracy, &c).unwrap());
        assert_eq!(ours.verdict, theirs.verdict, "seed {seed}");
        assert!((ours.value - theirs.value).abs() < 1e-4 * (1.0 + ours.value.abs()), "seed {seed}");
    }
}

#[test]
fn precision_climbs_to_meet_the_tolerance() {
    let (program, value) = planted(1);
    for tolerance in [1e-22, 1e-45] {
        let outcome = solve(&program, Accuracy { tolerance, ..ACCURACY }, &Control::default()).unwrap();
        assert_eq!((outcome.verdict, outcome.value), (SdpStatus::Optimal, value));
    }
}

#[test]
fn rays_are_told_from_large_solutions() {
    // Minimise b·y subject to y ≥ low and sign·y ≥ 0.
    let verdict = |low: i64, sign: i64, b: i64, control: &Control| {
        let entry = |block, value: i64| Entry { block, row: 0, column: 0, value: RBig::from(value) };
        let pencil = BlockPencil { sides: vec![1, 1], matrices: vec![vec![entry(0, 1), entry(1, sign)]] };
        let program =
            Program { pencil, constant: vec![entry(0, -low)], objective: vec![b.into()], offset: RBig::ZERO };
        solve(&program, ACCURACY, control).unwrap().verdict
    };
    for control in [Control::default(), clarabel()] {
        assert_eq!(verdict(1, -1, 1, &control), SdpStatus::Infeasible);
        assert_eq!(verdict(1, 1, -1, &control), SdpStatus::DualInfeasible);
    }
    assert_eq!(verdict(10i64.pow(15), 1, 1, &Control::default()), SdpStatus::Optimal);
}

#[test]
fn a_bound_holds_however_early_the_solver_stops() {
    let (control, mut bounded) = (Control::default(), 0);
    for seed in 0..60 {
        let (program, value) = planted(seed);
        let independent = Rc::new(Independent::new(&program, &control).unwrap().unwrap());
        let Some(extent) = Extent::from_dual_interior(&independent, 53, &control).unwrap() else { continue };
        for tolerance in [1e-1, 1e-4, 1e-9, 1e-20] {
            let accuracy = Accuracy { tolerance, target: tolerance, ..ACCURACY };
            let outcome = solve_within(&independent.program, Some(&extent), accuracy, &control).unwrap();
            let below = value.to_rational().unwrap() - outcome.bound.unwrap();
            assert!(below >= RBig::ZERO, "seed {seed} at {tolerance}");
            assert!(f64::from_rational(&below, 53) <= 4.0 * tolerance * (1.0 + value.abs()), "seed {seed}");
        }
        bounded += 1;
    }
    assert!(bounded >= 20);
}

#[test]
fn a_sparse_factor_solves_as_the_dense_one() {
    let (side, control) = (150, Control::default());
    let mut generator = control.generator();
    let set = |i: usize| {
        vec![i, (i + generator.random_range(1..4)) % side, (i + generator.random_range(4..9)) % side]
    };
    let sets: Vec<Vec<usize>> = (0..side).map(set).collect();
    let mut sparse =
        Supernodal::new(side, &sets.iter().map(Vec::as_slice).collect::<Vec<_>>(), 53, &control).unwrap();
    let mut dense = Matrix::identity(side, 53);
    for set in &sets {
        let vector = [(); 3].map(|()| generator.random_range(-1.0..1.0));
        sparse.add(set, |i, j| vector[i] * vector[j]);
        (0..9).for_each(|k| dense[(set[k / 3], set[k % 3])] += vector[k / 3] * vector[k % 3]);
    }
    sparse.raise_diagonal(&1.0, &1.0);
    assert!(sparse.factor(&control).unwrap() && sparse.operations() < side.pow(3) / 60);
    let right: Vec<f64> = (0..side).map(|_| generator.random_range(-1.0..1.0)).collect();
    let image = dense.apply(&sparse.backward(sparse.forward(right.clone())));
    assert!(image.iter().zip(&right).all(|(a, b)| (a - b).abs() < 1e-13));
}
