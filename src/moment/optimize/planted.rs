//! Planted answers that are moved, scaled and brought close together. Each result is right, or says that it does
//! not know. `MINIMIZE_SEEDS=0..2000` runs a long campaign.

use std::ops::Range;

use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng};

use super::{Solution, Termination, minimize};
use crate::numeric::Real;
use crate::poly::Problem;
use crate::run::{Generator, Options};

/// Translations, scales and separations are powers of ten up to this one.
const DECADES: i32 = 8;

const KINDS: u64 = 11;

enum PlantedMinimum {
    /// The least value is the offset, at these points (u, v).
    Minimizers(Vec<[RBig; 2]>),
    Infeasible,
    Unbounded,
}

struct PlantedProblem {
    objective: String,
    constraints: String,
    order: usize,
    offset: f64,
    /// The centre and the scale of x and of y.
    axes: [(RBig, RBig); 2],
    answer: PlantedMinimum,
}

fn decade(generator: &mut Generator, range: Range<i32>) -> RBig {
    RBig::from(10).pow(generator.random_range(range) as isize)
}

/// The objective, the constraints, the order and the answer in u and v, with features `e` apart or 1/e away.
fn shape(kind: u64, e: &RBig) -> (&'static str, &'static str, usize, PlantedMinimum) {
    let number = |n: i32| RBig::from(n);
    let on_axis =
        |roots: &[RBig]| PlantedMinimum::Minimizers(roots.iter().map(|u| [u.clone(), number(0)]).collect());
    let (near, far) = (number(1) + e, number(1) / e / number(2));
    match kind {
        0 => ("(u - 1)^2*(1 + v^2) + v^2", "", 3, on_axis(&[number(1)])),
        1 => ("((u - 1)*(u - 1 - e))^2 + v^2", "", 2, on_axis(&[number(1), near])),
        2 => ("((u + 1)*(u - 1)*(u - 1 - e))^2 + v^2", "", 3, on_axis(&[number(-1), number(1), near])),
        // A second well, far away and only just higher.
        3 => ("u^2*((e*u - 1)^2 + e/1000) + v^2", "", 2, on_axis(&[number(0)])),
        4 => ("u", "u >= v; (1 + e)*v >= u", 2, on_axis(&[number(0)])),
        5 => ("1 + v^2 - u^2", "u^2 + e*v^2 <= 1", 2, on_axis(&[number(-1), number(1)])),
        6 => ("u - 1", "u^2 + v^2 <= 4; u >= 1 + v^2/e", 2, on_axis(&[number(1)])),
        7 => ("v^2", "(u + 1)*(u - 1)*(u - 1 - e) = 0", 3, on_axis(&[number(-1), number(1), near])),
        // The leading form is degenerate along no axis.
        8 => {
            let points = vec![[number(0), number(0)], [far.clone(), -far]];
            ("(u - v)^2*(e*(u - v) - 1)^2 + (u + v)^2", "", 2, PlantedMinimum::Minimizers(points))
        }
        9 => ("u", "(u + v)^2 + v^2 <= 1; (u + v - 2 - e)^2 + v^2 <= 1", 2, PlantedMinimum::Infeasible),
        _ => ("(u - v)^2 + e*u", "", 2, PlantedMinimum::Unbounded),
    }
}

impl PlantedProblem {
    fn new(seed: u64) -> Self {
        let mut generator = Generator::seed_from_u64(seed);
        let axes = [(); 2].map(|()| {
            let centre =
                RBig::from(generator.random_range(-9..=9)) * decade(&mut generator, -DECADES..DECADES);
            (centre, decade(&mut generator, -DECADES..DECADES + 1))
        });
        let (e, weight) =
            (decade(&mut generator, -DECADES..1), decade(&mut generator, -DECADES..DECADES + 1));
        let offset = [0.0, 3.0, -1e6][generator.random_range(0..3)];
        let (objective, constraints, order, answer) = shape(seed % KINDS, &e);
        let [u, v] = [0, 1].map(|i| format!("(({} - ({}))/({}))", ["x", "y"][i], axes[i].0, axes[i].1));
        let moved = |text: &str| text.replace('e', &format!("({e})")).replace('u', &u).replace('v', &v);
        Self {
            objective: format!("({weight})*({}) + ({offset})", moved(objective)),
            constraints: format!("variables: x y\n{}", moved(constraints).replace(';', "\n")),
            order,
            offset,
            axes,
            answer,
        }
    }

    /// Whether the solution is the whole answer. Fails if any part of it is wrong.
    fn judge(&self, Solution { status, value, measure, .. }: &Solution) -> Result<bool, &'static str> {
        let points = match (&self.answer, status) {
            (_, Termination::Inaccurate) => return Ok(false),
            (PlantedMinimum::Infeasible, Termination::Infeasible)
            | (PlantedMinimum::Unbounded, Termination::Unbounded) => {
                return Ok(true);
            }
            (PlantedMinimum::Minimizers(points), Termination::Optimal) => points,
            _ => return Err("the status"),
        };
        if (value - self.offset).abs() > 1e-6 * (1.0 + self.offset.abs()) {
            return Err("the value");
        }
        let is_near = |found: &[f64], planted: &[RBig; 2]| {
            self.axes.iter().zip(planted).zip(found).all(|(((centre, scale), u), found)| {
                let [x, scale] = [&(centre + scale * u), scale].map(|x| f64::from_rational(x, 0));
                (found - x).abs() <= 1e-10 * scale + 1e-13 * x.abs()
            })
        };
        let all_found = points.iter().all(|planted| measure.iter().any(|atom| is_near(&atom.point, planted)));
        match measure.len() {
            0 => Ok(false),
            count if count == points.len() && all_found => Ok(true),
            _ => Err("the minimizers"),
        }
    }
}

#[test]
fn a_planted_answer_is_found_or_left_open() {
    let seeds = std::env::var("MINIMIZE_SEEDS").map_or(0..2 * KINDS, |text| {
        let (start, end) = text.split_once("..").unwrap();
        start.parse().unwrap()..end.parse().unwrap()
    });
    let (mut open, mut wrong) = (Vec::new(), Vec::new());
    for seed in seeds.clone() {
        let case = PlantedProblem::new(seed);
        let problem = Problem::parse(&case.constraints).unwrap();
        let objective = problem.variables().parse(&case.objective).unwrap();
        let solution = minimize(&objective, &problem, case.order, &Options::default()).unwrap();
        match case.judge(&solution) {
            Ok(true) => {}
            Ok(false) => open.push(seed),
            Err(part) => {
                wrong.push(format!("seed {seed}, {part}: {} at {:?}", solution.value, solution.measure))
            }
        }
    }
    eprintln!("of the seeds {seeds:?}, these were left open: {open:?}");
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(5 * open.len() <= seeds.count(), "too many were left open");
}
