//! `classify` beside the main job: at its samples, at random points, and on both sides of its boundary.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use realradical::parameters::Classification;
use realradical::{Options, Polynomial, Problem, Rational, Status, real_radical};

use crate::classified;

const SYSTEMS: u64 = 12;

/// A sum of a few of these terms, with small coefficients.
fn sum(terms: &[&str], count: usize, generator: &mut ChaCha8Rng) -> String {
    let term = |_| {
        format!(
            "({})*{}",
            [-3, -2, -1, 1, 2, 3][generator.random_range(0..6)],
            terms[generator.random_range(0..terms.len())]
        )
    };
    Vec::from_iter((0..count).map(term)).join(" + ")
}

/// Two equations and a condition. Some systems are not radical, and some have a third equation.
fn system(seed: u64) -> String {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    let mut some = |count| sum(&["1", "x", "y", "a", "b", "a*x", "b*y"], count, &mut generator);
    let (f, g, h) =
        (format!("x^2 + a + {}", some(2)), format!("x*y + b + {}", some(2)), format!("y + {}", some(2)));
    let condition = format!("{h} {} 0", [">", ">=", "!="][(seed % 3) as usize]);
    match seed % 4 {
        0 => format!("({f})^2 = 0, {g} = 0, {condition}"),
        1 => format!("{f} = 0, x*({g}) = 0, (x - a)*({g}) = 0, {condition}"),
        _ => format!("{f} = 0, {g} = 0, {condition}"),
    }
}

/// The number of points that the main job finds; `None` for infinitely many.
fn main_job(text: &str, point: &[Rational]) -> Option<usize> {
    let text = text.replace('a', &format!("({})", point[0])).replace('b', &format!("({})", point[1]));
    let problem = Problem::parse(&format!("variables: x y\n{text}")).unwrap();
    let result = real_radical(&problem, &Options::default().basis(false)).unwrap();
    assert_eq!(result.status, Status::Complete);
    result.components.iter().all(|component| component.dimension == 0).then_some(result.components.len())
}

/// The signs of the boundary's polynomials. `None` on the boundary.
fn signs(result: &Classification, point: &[Rational]) -> Option<Vec<bool>> {
    let zero = Rational::from(0);
    let sign = |p: &Polynomial| {
        Some(p.evaluate(point).unwrap()).filter(|value| *value != zero).map(|value| value > zero)
    };
    result.boundary.iter().flatten().map(sign).collect()
}

fn fraction(generator: &mut ChaCha8Rng) -> Rational {
    format!("{}/101", generator.random_range(-500..500)).parse().unwrap()
}

#[test]
fn every_point_has_a_region_with_its_signs_and_its_count() {
    for seed in 0..SYSTEMS {
        let (text, mut generator) = (system(seed), ChaCha8Rng::seed_from_u64(seed));
        let result = classified(&text, &["a", "b"]);
        for count in result.counts() {
            assert_eq!(main_job(&text, result.witness(count).unwrap()), Some(count), "{text}");
        }
        let regions: Vec<_> = result
            .regions
            .iter()
            .map(|region| (signs(&result, &region.sample).unwrap(), Some(region.count)))
            .collect();
        for _ in 0..6 {
            let point = [fraction(&mut generator), fraction(&mut generator)];
            if let Some(signs) = signs(&result, &point) {
                assert!(regions.contains(&(signs, main_job(&text, &point))), "{text} at {point:?}");
            }
        }
    }
}

#[test]
fn the_counts_are_right_on_both_sides_of_the_boundary() {
    for seed in 0..SYSTEMS {
        let (text, b) = (system(seed), fraction(&mut ChaCha8Rng::seed_from_u64(seed)));
        let (plane, line) =
            (classified(&text, &["a", "b"]), classified(&text.replace('b', &format!("({b})")), &["a"]));
        let regions: Vec<_> =
            plane.regions.iter().map(|region| (signs(&plane, &region.sample), Some(region.count))).collect();
        let intervals = line.intervals.unwrap();
        for (before, after) in intervals.iter().zip(&intervals[1..]) {
            let Some(end) = before
                .high
                .as_ref()
                .filter(|end| after.low.as_ref().is_some_and(|low| low.value == end.value))
            else {
                continue;
            };
            let beside = |step: f64| [Rational::from_f64(end.value.to_f64() + step).unwrap(), b.clone()];
            for (interval, point) in [(before, beside(-1e-9)), (after, beside(1e-9))] {
                if interval.low != interval.high || interval.low.is_none() {
                    assert_eq!(main_job(&text, &point), interval.count, "{text} at {point:?}");
                    assert!(
                        regions.contains(&(signs(&plane, &point), interval.count)),
                        "{text} at {point:?}"
                    );
                } else if end.minimal.degree() == 1 {
                    assert_eq!(main_job(&text, &[end.value.clone(), b.clone()]), interval.count, "{text}");
                }
            }
        }
    }
}
