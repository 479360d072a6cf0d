//! Problems whose answers are known.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use realradical::parameters::{classify, find_count, formulas};
use realradical::{Cause, Error, Options, Phase, Problem, Rational, Status};

use crate::classified;

fn intervals(text: &str) -> Vec<String> {
    let report = classified(text, &["a"]).to_string();
    let lines = report.lines().skip_while(|line| *line != "Intervals:").skip(1);
    lines
        .map_while(|line| line.strip_prefix("  "))
        .map(|line| line.replace(" solutions", "").replace(" solution", ""))
        .collect()
}

fn boundary(text: &str) -> Vec<String> {
    let result = classified(text, &["a", "b"]);
    result.boundary.iter().flatten().map(|p| result.parameters.format(p)).collect()
}

fn written(text: &str, parameters: &[&str]) -> String {
    formulas(&Problem::parse(text).unwrap(), parameters, &Options::default()).unwrap().to_string()
}

#[test]
fn intervals_hold_their_special_points() {
    let cases: [(&str, &[&str]); 10] = [
        ("a*(x - 1) = 0", &["1 for a < 0", "infinitely many for a = 0", "1 for a > 0"]),
        ("a*x = 1", &["1 for a < 0", "0 for a = 0", "1 for a > 0"]),
        ("x^2 = a, x >= 0", &["0 for a < 0", "1 for a >= 0"]),
        ("(x^2 - a)^2 = 0, -1 <= a < 4", &["0 for -1 <= a < 0", "1 for a = 0", "2 for 0 < a < 4"]),
        ("x^2 + (a - 1)^2 = 0", &["0 for a < 1", "1 for a = 1", "0 for a > 1"]),
        ("x^2 + (y - a)^2 = 0, a != 1", &["1 for a < 1", "1 for a > 1"]),
        ("x = a, a^2 <= 0", &["1 for a = 0"]),
        (
            "x = a or x = 1/a",
            &[
                "2 for a < -1",
                "1 for a = -1",
                "2 for -1 < a < 0",
                "1 for a = 0",
                "2 for 0 < a < 1",
                "1 for a = 1",
                "2 for a > 1",
            ],
        ),
        ("abs(x) = a - sqrt(2)", &["0 for a < 1.4142", "1 for a = 1.4142", "2 for a > 1.4142"]),
        ("sin(t) = a, cos(t) > 0", &["0 for a <= -1", "1 for -1 < a < 1", "0 for a >= 1"]),
    ];
    for (text, expected) in cases {
        assert_eq!(intervals(text), expected, "{text}");
    }
}

#[test]
fn a_fold_of_high_degree_counts_once() {
    assert_eq!(intervals("x^2 = a^5 - a - 1"), ["0 for a < 1.1673", "1 for a = 1.1673", "2 for a > 1.1673"]);
    assert_eq!(intervals("x^2 = a^5 - a - 1, x > 0"), ["0 for a <= 1.1673", "1 for a > 1.1673"]);
}

#[test]
fn the_boundary_has_images_of_any_codimension() {
    assert_eq!(boundary("a*(x - 1) = 0, b*(x - 1) = 0"), ["a^2 + b^2"]);
    // At x = 1 there is a plane of solutions, over a = b = 0 alone.
    assert_eq!(boundary("x*(x - 1) = 0, (x - 1)*y + x*a = 0, (x - 1)*z + x*b = 0"), ["a^2 + b^2"]);
}

#[test]
fn a_thin_region_is_found() {
    let result = classified("x^2 = 10^-40 - (a - 1/3)^2 - (b - a^2)^2", &["a", "b"]);
    assert_eq!(result.counts(), [0, 2]);
    assert_eq!(result.count_at(result.witness(2).unwrap(), &Options::default()), Ok(Some(2)));
}

#[test]
fn infinitely_many_solutions_have_a_dimension() {
    let result = classified("x^2 + y^2 + z^2 = a", &["a"]);
    assert_eq!((result.dimension, result.regions.len()), (2, 0));
    assert!(result.to_svg(None, &Options::default()).is_err());
}

#[test]
fn one_count_can_be_sought() {
    let (problem, options) = (Problem::parse("x^3 - a*x + b = 0").unwrap(), Options::default());
    let (witness, result) = (
        find_count(&problem, &["a", "b"], 3, &options).unwrap(),
        classified("x^3 - a*x + b = 0", &["a", "b"]),
    );
    assert_eq!(result.count_at(&witness.unwrap(), &options), Ok(Some(3)));
    assert_eq!(find_count(&problem, &["a", "b"], 2, &options), Ok(None));
    assert_eq!(result.only(3).counts(), [3]);
}

#[test]
fn a_cancelled_run_keeps_exact_counts() {
    let (problem, stopped) = (Problem::parse("x^3 - a*x + b = 0").unwrap(), AtomicBool::new(false));
    let options = Options::default().progress(move |progress| {
        !(stopped.fetch_or(progress.phase == Phase::Cells, Relaxed) || progress.phase == Phase::Cells)
    });
    let result = classify(&problem, &["a", "b"], &options).unwrap();
    assert_eq!((result.status, result.cause), (Status::Undecided, Some(Cause::Cancelled)));
    assert!(!result.regions.is_empty());
    for region in &result.regions {
        assert_eq!(result.count_at(&region.sample, &Options::default()), Ok(Some(region.count)));
    }
}

#[test]
fn wrong_names_and_points_are_refused() {
    let (problem, options) = (Problem::parse("x*cos(t) = a").unwrap(), Options::default());
    for names in [&[][..], &["b"], &["a", "a"], &["t"], &["cos_t", "sin_t"]] {
        assert!(matches!(classify(&problem, names, &options), Err(Error::Invalid(_))), "{names:?}");
    }
    let point = [Rational::from(1), Rational::from(2)];
    assert!(matches!(classified("x = a", &["a"]).count_at(&point, &options), Err(Error::Invalid(_))));
}

#[test]
fn formulas_are_factored_and_say_where_they_fail() {
    let prey = written("parameters: a b c d r\nn*(r - a*n - b*p) = 0, p*(c*n - d) = 0", &[]);
    assert!(prey.contains("n = d/c\n  p = (c*r - a*d)/(b*c)\n  unless c = 0 or b = 0"), "{prey}");
    let roots = written("x^2 + a*x + b = 0, x + y = 0", &["a", "b"]);
    assert!(roots.contains("x = -a/2 ± sqrt(a^2 - 4*b)/2\n  y = a/2 ∓ sqrt(a^2 - 4*b)/2"), "{roots}");
    let cubic = written("x = y^2, y^3 + y = a", &["a"]);
    assert!(cubic.contains("x = t^2\n  y = t\n  for each real root t of t^3 + t - a"), "{cubic}");
    assert!(written("a*x + y = 1", &["a"]).contains("x = (1 - y)/a\n  y is free"));
    assert!(written("x^2 + a^2 = 0", &["a"]).starts_with("No real solution"));
}

#[test]
fn formulas_take_a_dozen_parameters() {
    let text = "a*x + b*y + c*z = p, d*x + e*y + f*z = q, g*x + h*y + k*z = r";
    let names = ["a", "b", "c", "d", "e", "f", "g", "h", "k", "p", "q", "r"];
    let result = formulas(&Problem::parse(text).unwrap(), &names, &Options::default()).unwrap();
    let [branch] = &result.solutions[..] else { panic!("{result}") };
    let determinant = |a: &str, d: &str, g: &str| {
        result.symbols.parse(&format!("{a}*(e*k - f*h) - {d}*(b*k - c*h) + {g}*(b*f - c*e)")).unwrap()
    };
    let x = &branch.values[0];
    assert_eq!(&x.numerator * &determinant("a", "d", "g"), &x.denominator * &determinant("p", "q", "r"));
}

#[test]
fn pictures_have_each_count() {
    for (text, names) in [("x^3 - x = a", &["a"][..]), ("x^3 - a*x + b = 0", &["a", "b"])] {
        let svg = classified(text, names).to_svg(None, &Options::default()).unwrap();
        assert!(svg.contains(">1 solution<") && svg.contains(">3 solutions<"), "{text}");
    }
}
