use dashu_int::IBig;
use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng};

use super::cone::{Cone, GramSide};
use super::gram::Gram;
use super::planted::{SETS, fourth_power, moved, polynomials, rescaled, sheared, squares};
use super::*;
use crate::moment::relaxation::Relaxation;
use crate::run::{Error, Generator, Options, Solver};
use crate::sdp::{BlockPencil, Entry};

fn whole(generators: &[Poly]) -> Basis {
    Basis::new(generators, None, &Control::default()).unwrap()
}

/// The ideal after every reduction up to an order.
fn closure(equations: &[Poly], inequalities: &[Poly], order: usize, control: &Control) -> Basis {
    let mut basis = whole(equations);
    while !basis.is_unit()
        && let Face::Reduced(new) = reduce(3, basis.elements(), inequalities, order, 256, control).unwrap()
    {
        assert!(!basis.contains(&new, control).unwrap());
        basis = basis.with(&new, control).unwrap();
    }
    basis
}

fn determinant(matrix: &[Vec<i64>], rows: &[usize], columns: &[usize]) -> i64 {
    let Some((&row, rest)) = rows.split_first() else { return 1 };
    let minor = |k: usize| determinant(matrix, rest, &[&columns[..k], &columns[k + 1..]].concat());
    (0..columns.len()).map(|k| (-1i64).pow(k as u32) * matrix[row][columns[k]] * minor(k)).sum()
}

fn expanded(gram: &Gram) -> Poly {
    let squares = gram.squares(&Control::default()).unwrap();
    assert!(squares.iter().all(|(weight, _)| *weight > RBig::ZERO));
    squares.iter().fold(Poly::zero(), |sum, (weight, p)| &sum + &(p * p).scale(weight))
}

/// F Fᵀ for a sparse F of any rank, half the time with one entry off by one.
fn nearly_semidefinite(n: usize, random: &mut Generator) -> Vec<Vec<i64>> {
    let rank = random.random_range(0..=n);
    let mut entry = |_| random.random_range(-3..=3) * random.random_range(0..=1);
    let f: Vec<Vec<i64>> = (0..n).map(|_| (0..rank).map(&mut entry).collect()).collect();
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum();
    let mut matrix: Vec<Vec<i64>> = f.iter().map(|a| f.iter().map(|b| dot(a, b)).collect()).collect();
    let (i, j) = (random.random_range(0..n), random.random_range(0..n));
    matrix[i][j] -= random.random_range(0..=1);
    matrix[j][i] = matrix[i][j];
    matrix
}

#[test]
fn the_semidefinite_check_agrees_with_the_principal_minors() {
    let control = Control::default();
    let (mut random, mut accepted) = (control.generator(), 0);
    for n in (1..=5).cycle().take(3000) {
        let matrix = nearly_semidefinite(n, &mut random);
        let subsets = (1..1 << n).map(|mask| (0..n).filter(|i| mask >> i & 1 == 1).collect::<Vec<_>>());
        let minors: Vec<_> = subsets.map(|rows| (rows.len(), determinant(&matrix, &rows, &rows))).collect();
        let rank = minors.iter().filter(|(_, minor)| *minor != 0).map(|(size, _)| *size).max();
        let expected = rank.filter(|_| minors.iter().all(|(_, minor)| *minor >= 0));

        let rows: Vec<Poly> = (0..n).map(Poly::variable).collect();
        let places = || (0..n).flat_map(|row| (0..n).map(move |column| (row, column)));
        let entry = |(row, column): (usize, usize)| Entry {
            block: 0,
            row,
            column,
            value: matrix[row][column].into(),
        };
        let entries: Vec<_> = places().filter(|(row, column)| row <= column).map(entry).collect();
        let cone = Cone::new(GramSide::Span, vec![rows.clone()], std::iter::empty());
        let gram = Gram::semidefinite(&cone, &entries, &control).unwrap().map(|mut grams| grams.remove(0));
        assert_eq!(gram.as_ref().map(Gram::rank), expected, "{matrix:?}");
        if let Some(gram) = gram {
            let form = places()
                .fold(Poly::zero(), |sum, (i, j)| &sum + &(&rows[i] * &rows[j]).scale(&matrix[i][j].into()));
            assert_eq!(expanded(&gram), form);
            assert_eq!(whole(&gram.range), whole(&(0..n).map(|i| form.derivative(i)).collect::<Vec<_>>()));
            accepted += 1;
        }
    }
    assert!((1000..2500).contains(&accepted));
}

#[test]
fn dominance_must_be_strict() {
    let gram = |scale: i64, [a, b, c]: [i64; 3]| {
        let excess = [(0, 0, a), (0, 1, b), (1, 1, c)].map(|(row, column, v)| Entry {
            block: 0,
            row,
            column,
            value: v.into(),
        });
        let factor = [vec![IBig::ONE, IBig::from(3)]];
        Gram::dominant(&polynomials("x, y"), &[0, 1], (&scale.into(), &factor), &excess.each_ref())
    };
    let expected = polynomials("5*(x + 6*y)^2 + 3*x^2 - 8*x*y + 16*y^2");
    assert_eq!(expanded(&gram(5, [3, -2, 4]).unwrap()), expected[0]);
    for (scale, excess) in [(5, [2, -2, 4]), (5, [3, 2, 2]), (5, [0, 0, 1]), (0, [3, 2, 4]), (-1, [3, 2, 4])]
    {
        assert!(gram(scale, excess).is_none(), "{scale} {excess:?}");
    }
}

#[test]
fn hidden_sets_come_back_in_any_coordinates() {
    let control = Control::default();
    let mut random = control.generator();
    for set in SETS.map(polynomials) {
        for images in [sheared(&mut random), sheared(&mut random), rescaled(&mut random)] {
            let set = moved(&set, &images);
            for equation in [squares(&set, &mut random), fourth_power(&set, &mut random)] {
                let order = equation.degree() / 2;
                assert_eq!(closure(&[equation], &[], order, &control), whole(&set));
            }
        }
    }
}

/// Each equation is within rounding of a sum of squares, but changes sign, so its ideal is real.
#[test]
fn a_set_too_small_for_the_precision_is_not_lost() {
    let control = Control::default();
    let mut random = control.generator();
    for set in SETS.map(polynomials) {
        for tiny in polynomials("1e-9, 1e-20, 1e-90") {
            let equation = [&squares(&moved(&set, &sheared(&mut random)), &mut random) - &tiny];
            for order in [1, 2] {
                assert!(!matches!(
                    reduce(3, &equation, &[], order, 104, &control),
                    Ok(Face::Reduced(_)) | Err(_)
                ));
            }
        }
    }
}

#[test]
fn inequalities_and_their_products_take_part() {
    for (equations, inequalities, order, expected) in [
        ("x^2 + y^2 - 25", "3*x + 4*y - 25", 1, "x - 3, y - 4"),
        ("x*y + z^2", "x, y", 1, "z, x*y"),
        ("x^2 - 1", "x", 2, "x - 1"),
        ("x^2 - y^2*z", "1 - x^2 - y^2 - (z + 2)^2", 2, "x, y"),
        ("", "x^3, -x", 2, "x"),
        ("x*y - 1", "x*y - 1, 1 - x*y", 1, "x*y - 1"),
        ("", "1e-30 - x^2 - y^2", 2, ""),
    ] {
        let ideal = closure(&polynomials(equations), &polynomials(inequalities), order, &Control::default());
        assert_eq!(ideal, whole(&polynomials(expected)), "{equations}; {inequalities}");
    }
}

#[test]
fn both_solvers_find_the_multiplier_of_motzkins_form() {
    let motzkin = polynomials("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1, z");
    for solver in [Solver::Native, Solver::Clarabel] {
        let control = Control::new(&Options::default().solver(solver), &motzkin);
        assert_eq!(reduce(3, &motzkin, &[], 3, 53, &control), Ok(Face::Interior));
        assert_eq!(closure(&motzkin, &[], 4, &control), whole(&polynomials("x^2 - 1, y^2 - 1, z")));
    }
}

/// The range of the sum of squares is irrational here, so no guess can check.
#[test]
fn an_irrational_face_is_unresolved() {
    assert_eq!(
        reduce(3, &polynomials("x^3 - 2, y, z"), &[], 2, 256, &Control::default()),
        Ok(Face::Unresolved)
    );
}

#[test]
fn a_definite_combination_of_many_quadrics_is_found() {
    let (n, control) = (25, Control::default());
    let mut random = control.generator();
    let point: Vec<Poly> = (0..n).map(|i| &Poly::variable(i) - &Poly::constant((i % 3).into())).collect();
    let mut form =
        || point.iter().fold(Poly::zero(), |sum, x| &sum + &x.scale(&random.random_range(-3..=3).into()));
    let mut quadrics: Vec<Poly> = (2..n).map(|_| &(&form() * &form()) + &form()).collect();
    quadrics.push(quadrics.iter().fold(squares(&point, &mut random), |sum, q| &sum - q));
    let Ok(Face::Reduced(new)) = reduce(n, &quadrics, &[], 1, 53, &control) else { panic!("no reduction") };
    assert_eq!(new, point);
}

#[test]
fn a_relaxation_drops_annihilated_rows_and_is_sized_first() {
    let control = Control::default();
    let axes = whole(&polynomials("x*y, z"));
    let relaxation = Relaxation::new(3, &axes, &polynomials("x, y, z, 2*x"), 2, 2, &control).unwrap();
    let factors: Vec<_> = relaxation.blocks.iter().map(|block| block.multiplier.factors.clone()).collect();
    assert_eq!(factors, [vec![], vec![0], vec![1], vec![0, 3]]);
    assert_eq!((relaxation.moments.len(), relaxation.pencil.sides), (9, vec![5, 2, 2, 2]));
    assert!(matches!(Relaxation::new(200, &axes, &[], 1, 6, &control), Err(Error::TooLarge(_))));
    assert_eq!(control.within(1_000_000, || reduce_basis(20, &axes, &[], 2, 53, &control)), Ok(None));
}

#[test]
fn a_long_chain_of_squares_is_reduced_block_by_block() {
    let (n, control) = (40, Control::default());
    let point: Vec<Poly> = (0..n).map(|i| &Poly::variable(i) - &Poly::one()).collect();
    let links = (1..n).map(|i| &Poly::variable(i) - &(&Poly::variable(i - 1) * &Poly::variable(i - 1)));
    let rosenbrock = [squares(
        &links.chain(point[..n - 1].to_vec()).collect::<Vec<_>>(),
        &mut Generator::seed_from_u64(0),
    )];
    let Ok(Face::Reduced(new)) = reduce(n, &rosenbrock, &[], 2, 53, &control) else { panic!("no reduction") };
    assert_eq!(whole(&new), whole(&point));

    let basis = whole(&rosenbrock);
    let problem = SosProblem { variables: n, inequalities: &[], max_bits: 53, within: Some(&whole(&point)) };
    let Ok(SosOutcome::Found(identity)) = problem.solve(&basis, 2, &control) else { panic!("no identity") };
    let terms = identity.terms(&control).unwrap();
    let sum =
        terms.iter().fold(Poly::zero(), |sum, t| &sum + &(&t.polynomial * &t.polynomial).scale(&t.weight));
    assert_eq!(sum.monic(), rosenbrock[0].monic());

    // Just below zero the sum changes sign, so nothing more vanishes on its zeros.
    let lowered = [&rosenbrock[0] - &polynomials("1e-12")[0]];
    let found = control.within(2_000_000_000, || reduce(n, &lowered, &[], 2, 53, &control));
    assert!(!matches!(found, Ok(Some(Face::Reduced(_))) | Err(_)));
}

#[test]
fn rays_of_a_program_are_checked_exactly() {
    // Minimise b·y subject to y ≥ 1 and y ≥ 0.
    let program = |b: i64| {
        let entry = |block, value: i64| Entry { block, row: 0, column: 0, value: RBig::from(value) };
        let pencil = BlockPencil { sides: vec![1, 1], matrices: vec![vec![entry(0, 1), entry(1, 1)]] };
        crate::sdp::Program {
            pencil,
            constant: vec![entry(0, -1)],
            objective: vec![b.into()],
            offset: RBig::ZERO,
        }
    };
    let control = Control::default();
    assert!(matches!(reduce_dual(&program(-1), 53, &control), Ok(DualFace::Empty)));
    assert!(matches!(reduce_dual(&program(0), 53, &control), Ok(DualFace::Smaller(_))));
    assert!(matches!(reduce_dual(&program(1), 53, &control), Ok(DualFace::Whole)));
}
