//! The ideal of the projection of the real solutions.

use realradical::{Options, Over, real_radical, samples};

use crate::{assert_near, basis, coordinates, parse, solve};

#[test]
fn images_lose_dimension_merge_and_lie_in_each_other() {
    for (text, kept, expected) in [
        ("x^2 + t^2 = 0, y = x + t + 1", "y x", "x, y - 1"),
        ("x^2 + y^2 = 1", "x", ""),
        ("x^2 = 1, y^2 + t^2 = x", "x", "x - 1"),
        ("t^2 = 2, x = t*u, y = 2*u^2", "x y", "x^2 - y"),
        ("t*(t - 1) = 0, y = x^2, t*x = t", "x y", "x^2 - y"),
        ("x*t = 1, y = 0 or x = 0 and y = 0", "x y", "y"),
        ("t^4 = 4, x = t^2", "x", "x - 2"),
        ("x = 2*cos(t), x^2 = 4", "t", "sin_t, cos_t^2 - 1"),
    ] {
        let problem = parse(text).keep(&Vec::from_iter(kept.split(' '))).unwrap();
        assert_eq!(basis(&solve(&problem)), expected, "{text}");
    }
}

#[test]
fn only_the_real_one_of_conjugate_images_is_kept() {
    let problem = parse("s^2 = 2, s < 0, x = t^2, y = s*t^2").eliminate(&["s", "t"]).unwrap();
    let result = real_radical(&problem, &Options::default().exact(true)).unwrap();
    let [x, y] = coordinates(&result)[..] else { panic!("{result}") };
    assert!(x > 0.0 && result.components[0].degree == 1 && result.fields.len() == 1);
    assert_near(&[y / x], &[-2f64.sqrt()], "the slope");
    let rational = real_radical(&problem, &Options::default().over(Over::Rationals)).unwrap();
    assert_eq!(basis(&rational), "x^2 - 1/2*y^2");
}

#[test]
fn samples_are_images_of_solutions_on_their_own_components() {
    let problem = parse("x = t^2, y = t^3, t <= 0 or x = 4 and y = 8, t^2 <= 4").keep(&["x", "y"]).unwrap();
    let (result, options) = (solve(&problem), Options::default());
    let [cusp] = &samples(&problem, &result, 20, &options).unwrap()[..] else { panic!("{result}") };
    assert_eq!(cusp.len(), 20);
    assert!(cusp.iter().all(|p| (p[1] + p[0].powf(1.5)).abs() < 1e-9 || p[..] == [4.0, 8.0]));

    let diamond = parse("abs(x) + abs(y) = 1");
    let sides = samples(&diamond, &solve(&diamond), 9, &options).unwrap();
    assert!(sides.len() == 4 && sides.iter().all(|side| side.len() == 9));
    assert!(sides.iter().flatten().all(|p| (p[0].abs() + p[1].abs() - 1.0).abs() < 1e-10));
}

#[test]
fn a_wrong_list_of_names_is_refused() {
    let problem = parse("x = cos(t)");
    for (names, cause) in [(&["z"][..], "not among"), (&["t", "sin_t"], "twice"), (&[], "no variable")] {
        assert!(problem.keep(names).unwrap_err().to_string().contains(cause));
    }
}
