use std::process::Command;
use std::time::Duration;

use rand::{RngExt, SeedableRng};

use super::Termination::{Infeasible, Optimal, Unbounded};
use super::*;
use crate::moment::{annihilator, monomials};
use crate::poly::Relation;
use crate::run::{Error, Generator, Solver};

fn solve_with(objective: &str, constraints: &str, order: usize, options: &Options) -> Result<Solution> {
    let problem = Problem::parse(constraints).unwrap();
    minimize(&problem.variables().parse(objective).unwrap(), &problem, order, options)
}

fn solve(objective: &str, constraints: &str, order: usize) -> Solution {
    solve_with(objective, constraints, order, &Options::default()).unwrap()
}

#[track_caller]
fn assert_minimum(solution: &Solution, value: f64, points: &[&[f64]], error: f64) {
    let close = |a: f64, b: f64| (a - b).abs() <= error * b.abs().max(1.0);
    let found = |point: &&[f64]| {
        solution.measure.iter().any(|a| a.point.iter().zip(*point).all(|(&a, &b)| close(a, b)))
    };
    let summary = (solution.status, solution.value, &solution.measure);
    assert!(solution.status == Optimal && close(solution.value, value), "{summary:?}");
    assert!(solution.measure.len() == points.len() && points.iter().all(found), "{summary:?}");
}

#[test]
fn a_zero_coordinate_is_zero_and_a_tiny_one_is_not() {
    assert_minimum(&solve("x + y^2", "x >= 0\nx^2 + (y - 1)^2 <= 3", 2), 0.0, &[&[0.0, 0.0]], 0.0);
    let tiny = solve("(x - 1/10^26)^2 + (x*y)^2/10^30 + y", "variables: x y\nx^2 <= 1\ny = 1", 2);
    assert!((tiny.measure[0].point[0] / 1e-26 - 1.0).abs() < 1e-3, "{:?}", tiny.measure);
}

#[test]
fn minimizers_come_to_full_precision() {
    let nearest = solve("(x + 3)^2 + (y + 4)^2", "x^2 + y^2 = 1\n(x + 3)^2 + (y + 4)^2 <= 25", 4);
    assert_minimum(&nearest, 16.0, &[&[-0.6, -0.8]], 1e-13);
    let three = "(x - 1)^2 <= 1\n(x - y)^2 <= 1\n(y - 3)^2 <= 1";
    let concave = solve("-(x - 1)^2 - (x - y)^2 - (y - 3)^2", three, 2);
    assert_minimum(&concave, -2.0, &[&[1.0, 2.0], &[2.0, 2.0], &[2.0, 3.0]], 1e-13);
    assert_minimum(
        &solve("(x^2 - 1)^2 + (y - x)^2", "variables: x y", 3),
        0.0,
        &[&[1.0, 1.0], &[-1.0, -1.0]],
        1e-13,
    );
    assert_minimum(&solve("x + y", "x = 2\ny = 3", 1), 5.0, &[&[2.0, 3.0]], 1e-15);
    assert_eq!(nearest.series.unwrap().moments().len(), 45);
}

#[test]
fn a_bound_without_minimizers_has_none() {
    let circle = solve("(x^2 + y^2 - 1)^2", "variables: x y", 2);
    assert_minimum(&circle, 0.0, &[], 1e-8);
    let cut = solve("x*y + y*z + x*z", "x^2 = 1\ny^2 = 1\nz^2 = 1", 1);
    assert_minimum(&cut, -1.5, &[], 1e-8);
}

#[test]
fn programs_without_an_interior_lose_no_digits() {
    assert_minimum(&solve("x + z", "x^2 + y^2 <= 0\nz^2 <= 1", 2), -1.0, &[&[0.0, 0.0, -1.0]], 1e-13);
    assert_minimum(&solve("x", "x^8 = 0", 4), 0.0, &[&[0.0]], 1e-13);
    assert_minimum(&solve("x", "x^3 = 2", 3), 2f64.cbrt(), &[&[2f64.cbrt()]], 1e-13);
    assert_minimum(&solve("1", "x^3 = 2", 3), 1.0, &[&[2f64.cbrt()]], 1e-13);
}

#[test]
fn distant_and_tiny_sets_are_not_misreported() {
    assert_minimum(&solve("x", "x >= 1000000", 3), 1e6, &[&[1e6]], 1e-12);
    assert_minimum(&solve("x", "(x - 1000000)^2 + y^2 <= 1", 3), 999_999.0, &[&[999_999.0, 0.0]], 1e-10);
    assert_minimum(&solve("10^9*x", "x^2 + y^2 <= 1/10^18", 2), -1.0, &[&[-1e-9, 0.0]], 1e-12);
    assert_minimum(&solve("((x - 1000)^2 - 1)^2", "variables: x", 2), 0.0, &[&[999.0], &[1001.0]], 1e-8);
    assert_minimum(&solve("(x - 5)^2", "x >= 1/10^9", 3), 0.0, &[&[5.0]], 1e-8);
    assert_minimum(&solve("x + y", "x^2 + y^2 <= 2\nx^2 + y^2 <= 10^12", 2), -2.0, &[&[-1.0, -1.0]], 1e-8);
    assert_minimum(&solve("10^12 + (x - 1)^2", "variables: x", 1), 1e12, &[&[1.0]], 1e-12);
    // A shallow minimum at 0 hides the true one far away.
    assert!(solve("x^2*(x/10^4 - 1)^2 - x/10^4", "variables: x", 2).value < -0.99);
}

#[test]
fn a_planted_minimizer_survives_moving_and_scaling() {
    for seed in 0..40 {
        let mut generator = Generator::seed_from_u64(seed);
        let [(u, x), (v, y)] = ["x", "y"].map(|name| {
            let (centre, scale) = (generator.random_range(-300..300), generator.random_range(-3..=3));
            (format!("({name}/1e{scale} - ({centre}))"), move |at: f64| {
                (at + f64::from(centre)) * 10f64.powi(scale)
            })
        });
        let objective = format!("({u} - 1/2)^2*(1 + {v}^2) + ({v} + 1/4)^2 + 3");
        let set = [format!("{u}^2 + {v}^2 <= 1"), format!("{v} + {u}^2 = 0"), String::new()];
        let solution = solve(&objective, &format!("variables: x y\n{}", set[seed as usize % 3]), 3);
        assert_minimum(&solution, 3.0, &[&[x(0.5), y(-0.25)]], 1e-7);
    }
}

#[test]
fn infeasible_and_unbounded_programs_say_so() {
    for constraints in
        ["x^2 + y^2 + 1/100 = 0", "x = 1\nx = 2", "x >= 1\nx <= 1 - 1/10^12", "x^3 = 2\nx <= 1"]
    {
        let solution = solve("x", constraints, 3);
        assert_eq!((solution.status, solution.value, solution.series), (Infeasible, f64::INFINITY, None));
    }
    let motzkin = "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1";
    for (objective, order) in [
        ("x", 1),
        ("x + y", 3),
        ("x^4 - y^4", 2),
        ("x^2 + y^2 - 3*x*y", 1),
        ("(x - y)^2 + x", 1),
        (motzkin, 3),
    ] {
        assert_eq!(solve(objective, "variables: x y", order).status, Unbounded, "{objective}");
    }
    assert_eq!(solve("-x", "x*y >= 1\nx >= 0", 2).status, Unbounded);
}

#[test]
fn a_constant_objective_gives_the_annihilator_to_rounding() {
    let surface = "-10*z^4 + x^3 - 3*x^2*z + 3*x*z^2 + 20*y*z^2 - z^3 - 10*x^2 + 20*x*z - 10*y^2 - 10*z^2";
    let lines = "x^2 + x*y - x*z - x - y + z\nx*y + 2*y^2 - y*z - x - 2*y + z\nx*z + y*z - z^2 - x - y + z";
    let cases: [(&str, usize, &[&str]); 4] = [
        (&format!("{surface}\nx^2 + y^2 + z^2 <= 5"), 6, &["x - z", "z^2 - y"]),
        ("x^2 - y^2*z\nx^2 + y^2 + (z + 2)^2 <= 1", 6, &["y", "x"]),
        (
            lines,
            8,
            &[
                "x*z + y*z - z^2 - x - y + z",
                "y^2 - y",
                "x*y - y*z - x + z",
                "x^2 + 2*y*z - z^2 - x - 2*y + z",
            ],
        ),
        ("x*y*z\nz*(x^2 + y^2 + z^2 + y)\ny*(y + z)", 8, &["y + z", "z^2 - z/2", "x*z"]),
    ];
    for (constraints, order, expected) in cases {
        let series = solve("1", constraints, order).series.unwrap();
        let found = annihilator(&series, &monomials(3, 3).unwrap(), None, &Options::default()).unwrap();
        assert_eq!(found.kernel.len(), expected.len(), "{constraints}");
        for (found, expected) in found.kernel.iter().zip(expected) {
            let difference =
                found - &Problem::parse(constraints).unwrap().variables().parse(expected).unwrap();
            assert!(difference.terms(3).all(|(_, c)| c.to_f64().abs() < 1e-11), "{expected}");
        }
    }
}

#[test]
fn a_low_order_names_the_one_needed() {
    for (objective, constraints) in [("x^5", "x >= 0"), ("x", "x^6 = 1"), ("x", "x^5 >= 1")] {
        let refused = solve_with(objective, constraints, 2, &Options::default());
        assert!(matches!(refused, Err(Error::Invalid(cause)) if cause.ends_with("needs order 3")));
    }
    assert!(matches!(
        solve_with("x", "variables: x y z", 4000, &Options::default()),
        Err(Error::TooLarge(_))
    ));
}

#[test]
fn clarabel_gives_the_same_answers() {
    let solve =
        |f, constraints| solve_with(f, constraints, 2, &Options::default().solver(Solver::Clarabel)).unwrap();
    assert_minimum(&solve("3*x + 4*y", "x^2 + y^2 <= 25"), -25.0, &[&[-3.0, -4.0]], 1e-12);
    assert_minimum(&solve("1", "x^2 + (y - 1)^2 = 0"), 1.0, &[&[0.0, 1.0]], 1e-12);
    assert_eq!(solve("x", "x^2 + y^2 <= -1").status, Infeasible);
}

#[test]
fn threads_change_no_bit() {
    let objective = "a*b*c - b*d^2 + a*e + c^3 - d*e*b + a/3";
    let [one, three] = [1, 3].map(|threads| {
        solve_with(objective, "a^2 + b^2 + c^2 + d^2 + e^2 <= 1", 3, &Options::default().threads(threads))
            .unwrap()
    });
    assert!(one.status == Optimal && one == three);
}

#[test]
fn each_form_of_solution_is_read() {
    let problem = Problem::parse("x^3 = x").unwrap();
    let read = |text: &str| {
        import_sdpa(text, &problem, 2, &Options::default()).and_then(|series| series.moment(&[4]))
    };
    let sdpa = "phase.value  = pdOPT\nxVec = \n{-5.000e-01,+7.500e-01}\nxMat = \n{\n{+1.0,+2.0}\n}";
    for text in ["-0.5 0.75", "[-0.5,\n 0.75]\n", "-5e-1 7.5e-1 \r\n1 1 1 1 1.0\r\n2 1 1 2 3e-9\r\n", sdpa] {
        assert_eq!(read(text), Ok(0.75), "{text}");
    }
    for text in ["", "1", "1 2 3", "1 nan", "1 x", "xVec = {1, 2", &sdpa.replace("pdOPT", "pINF_dFEAS")] {
        assert!(matches!(read(text), Err(Error::Invalid(_))), "{text}");
    }
}

#[test]
fn csdp_solves_what_is_exported() {
    let (objective, constraints) = ("x*y*z + x - 2*z + 7", "x^2 + y^2 + z^2 = 2\nx >= y");
    let (problem, options) = (Problem::parse(constraints).unwrap(), Options::default());
    let polynomial = problem.variables().parse(objective).unwrap();
    let files = ["dat-s", "sol"]
        .map(|end| std::env::temp_dir().join(format!("realradical-{}.{end}", std::process::id())));
    std::fs::write(&files[0], export_sdpa(&polynomial, &problem, 3, &options).unwrap()).unwrap();
    let (run, text) = (Command::new("csdp").args(&files).output(), std::fs::read_to_string(&files[1]));
    files.iter().for_each(|file| _ = std::fs::remove_file(file));
    if run.is_err() {
        return eprintln!("skipped: csdp is not installed");
    }
    let theirs = import_sdpa(&text.unwrap(), &problem, 3, &options).unwrap().apply(&polynomial).unwrap();
    assert!((theirs - solve(objective, constraints, 3).value).abs() < 1e-6);
}

#[test]
fn minimizers_far_apart_are_all_found() {
    let spread = solve("(x + 1)^2*(x + 2)^2*(x - 3462)^2", "variables: x", 4);
    assert_minimum(&spread, 0.0, &[&[-2.0], &[-1.0], &[3462.0]], 1e-13);
    let close = solve("y^2", "variables: x y\n(x + 1)*(x - 1)*(x - 1 - 1/10^7) = 0", 3);
    assert_minimum(&close, 0.0, &[&[-1.0, 0.0], &[1.0, 0.0], &[1.000_000_1, 0.0]], 1e-13);
    assert_minimum(&solve("x^4 + y^2", "variables: x y", 2), 0.0, &[&[0.0, 0.0]], 1e-9);
}

#[test]
fn no_minimizer_hides_inside_a_cluster() {
    let roots = |u: &str| format!("({u} + 1)*({u} - 1)*({u} - 2)");
    let far = solve("y^2", &format!("variables: x y\n{} = 0", roots("(x + 700)*10^4")), 3);
    assert_minimum(&far, 0.0, &[&[-700.0001, 0.0], &[-699.9999, 0.0], &[-699.9998, 0.0]], 1e-14);
    // Beside a fourth point, no chart magnifies the cluster.
    for k in [2, 5, 7] {
        let found = solve("y^2", &format!("variables: x y\n(x - 1)*{} = 0", roots(&format!("x*10^{k}"))), 4);
        assert_eq!(found.measure.len(), 4, "{k}: {:?}", found.measure);
    }
}

#[test]
fn a_far_set_is_not_called_infeasible() {
    let tower = "variables: x y z w\nx >= 10\ny = x^2\nz = y^2\nw = z^2";
    for (constraints, order, least) in [(tower, 2, 10.0), ("x - y >= 7\n(1 + 1/10^6)*y >= x", 2, 7_000_007.0)]
    {
        let solution = solve("x", constraints, order);
        assert!(solution.status == Optimal && (solution.value / least - 1.0).abs() < 1e-9, "{constraints}");
    }
}

#[test]
fn a_pinned_root_is_no_variable_of_the_answer() {
    let solution = solve("x", "x >= sqrt(2)", 2);
    assert_minimum(&solution, 2f64.sqrt(), &[&[2f64.sqrt()]], 1e-13);
    assert_eq!((solution.measure[0].point.len(), solution.series.unwrap().variables()), (1, 1));
}

#[test]
fn the_polar_ideal_keeps_singular_and_regular_minimizers() {
    for (objective, constraints, value, point) in [
        ("x", "x^3 >= y^2\nx^2 + y^2 <= 1", 0.0, [0.0, 0.0]),
        ("3*x + 4*y", "x^2 + y^2 = 25", -25.0, [-3.0, -4.0]),
        ("x", "x^3 >= y^2\n(x^3 - y^2)*(1 - x) >= 0\nx <= 1", 0.0, [0.0, 0.0]),
        ("(x - 2)^2 + (y - 1)^2", "x >= 0\ny >= 0\nx*y <= 0", 1.0, [2.0, 0.0]),
    ] {
        let (mut problem, options) = (Problem::parse(constraints).unwrap(), Options::default());
        let objective = problem.variables().parse(objective).unwrap();
        for equation in polar_ideal(&objective, &problem, &options).unwrap() {
            problem.constrain(equation, Relation::Zero).unwrap();
        }
        assert_minimum(&minimize(&objective, &problem, 4, &options).unwrap(), value, &[&point], 1e-12);
    }
}

#[test]
fn clarabel_refuses_what_it_could_not_stop_in_time() {
    let options = Options::default().solver(Solver::Clarabel).time_limit(Duration::from_secs(100));
    let refused =
        solve_with("(a + b + c + d + e + f)^7", "a^2 + b^2 + c^2 + d^2 + e^2 + f^2 <= 1", 4, &options);
    assert!(matches!(refused, Err(Error::TooLarge(cause)) if cause.starts_with("Clarabel")));
}

#[test]
fn a_ray_is_not_imported_as_moments() {
    let import = |text: &str, constraints| {
        import_sdpa(text, &Problem::parse(constraints).unwrap(), 1, &Options::default())
    };
    let unbounded = "0 1\n1 1 1 1 1e-9\n1 1 2 2 1\n2 1 1 1 1\n";
    let infeasible = "0 0.5\n1 1 1 1 1\n1 1 2 2 0.5\n2 1 2 2 1\n2 2 1 1 1\n";
    for (text, constraints, cause) in [
        (unbounded, "variables: x", "mass 1"),
        (infeasible, "x^2 <= -1", "infeasible"),
        ("2 1", "variables: x", "break"),
    ] {
        assert!(
            matches!(import(text, constraints), Err(Error::Invalid(said)) if said.contains(cause)),
            "{text}"
        );
    }
}

/// Dense quadrics with coefficients of 16 digits through the point (1, …, 1), within a ball around it.
fn long_quadrics(variables: usize, count: usize) -> String {
    let mut generator = Generator::seed_from_u64(0);
    let shifted: Vec<String> = (0..variables).map(|i| format!("(x{i} - 1)")).collect();
    let mut form = || {
        let terms = shifted.iter().map(|x| format!("({:.16})*{x}", generator.random_range(-1.0..1.0)));
        format!("({})", terms.collect::<Vec<_>>().join(" + "))
    };
    let equations: Vec<_> =
        (0..count).map(|_| format!("{}*{} + {}*{} = {}", form(), form(), form(), form(), form())).collect();
    format!("{}\n{}^2 <= 4", equations.join("\n"), shifted.join("^2 + "))
}

#[test]
fn long_coefficients_need_no_basis() {
    let constraints = long_quadrics(7, 5);
    let objective = (0..7).map(|i| format!("(x{i} - 1)^2")).collect::<Vec<_>>().join(" + ");
    assert_minimum(&solve(&objective, &constraints, 2), 0.0, &[&[1.0; 7]], 1e-12);

    let (problem, options) = (Problem::parse(&constraints).unwrap(), Options::default());
    let text = export_sdpa(&problem.variables().parse(&objective).unwrap(), &problem, 2, &options).unwrap();
    let unknowns: usize = text.lines().nth(1).unwrap().parse().unwrap();
    let series = import_sdpa(&"1 ".repeat(unknowns), &problem, 2, &options).unwrap();
    assert!(series.moments().iter().all(|(_, moment)| (moment - 1.0).abs() < 1e-9));
}

#[test]
fn a_set_whose_squares_are_beyond_doubles_keeps_its_scale() {
    let solution = solve("3*x + 4*y", "x^2 + y^2 <= 25/10^400", 1);
    assert!((solution.value / 25e-200 + 1.0).abs() < 1e-12, "{}", solution.value);
}
