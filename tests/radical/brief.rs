//! Components without their bases, independent blocks, and pieces that take turns.

use std::sync::{Arc, Mutex};

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use realradical::{Cause, Options, Problem, RealRadical, Status, real_radical};

use crate::solve;

fn shapes(result: &RealRadical) -> Vec<(usize, usize)> {
    result.components.iter().map(|component| (component.dimension, component.degree)).collect()
}

/// Equations that are each linear in a new variable, with coefficients that vanish together on smaller sets.
fn chain(seed: u64) -> String {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    let mut names = vec!["a".to_owned(), "b".to_owned()];
    let mut lines = Vec::new();
    for k in 0..generator.random_range(1..4u64) {
        let mut pick = || names[generator.random_range(0..names.len())].clone();
        let (factor, left, right, other) = (pick(), pick(), pick(), pick());
        let factor = if (seed + k).is_multiple_of(2) { factor } else { format!("({factor}^2 + 1)") };
        lines.push(format!("{factor}*x{k} = {left}*({right} - {}) + {}*{other}^2", seed % 3, seed % 2));
        names.push(format!("x{k}"));
    }
    lines.extend(
        ["", "a >= 0", "a^2 + b^2 = 1", "a*b != 1"].get(seed as usize / 6 % 4).map(|&line| line.into()),
    );
    format!("variables: {}\n{}", names.join(" "), lines.join("\n"))
}

#[test]
fn a_brief_result_has_the_components_of_the_full_one() {
    let (options, mut parametrised) = (Options::default(), 0);
    for seed in 0..48 {
        let (full, brief) =
            (solve(&chain(seed), &options), solve(&chain(seed), &options.clone().brief(true)));
        assert_eq!(shapes(&brief), shapes(&full), "{}", chain(seed));
        assert!(!brief.has_basis && RealRadical::from_json(&brief.to_json()).unwrap() == brief);
        assert!(full.basis.iter().all(|g| brief.vanishes(g, &options).unwrap()), "{}", chain(seed));
        // A component that lay on another would add nothing to the ideal of the others.
        for (k, component) in full.components.iter().enumerate() {
            let mut alone = brief.clone();
            let holds = |other: &realradical::Component| {
                alone.components = vec![other.clone()];
                component.equations.iter().all(|g| alone.vanishes(g, &options).unwrap())
            };
            assert_eq!(
                brief.components.iter().map(holds).filter(|&held| held).count(),
                1,
                "{k} of {}",
                chain(seed)
            );
        }
        parametrised += brief.components.iter().filter(|component| !component.has_equations()).count();
    }
    assert!(parametrised >= 20, "{parametrised}");
}

#[test]
fn a_parametrisation_is_in_the_free_variables() {
    let result =
        solve("variables: t u x y\nx = t^2 + u^2; y = x^2 - t^4 + u^3", &Options::default().brief(true));
    let expected = r#""parametrisation":{"free":["t","u"],"values":{"x":"t^2 + u^2","y":"2*t^2*u^2 + u^4 + u^3"},"relations":[]}"#;
    assert!(
        result.to_json().contains(expected) && result.to_json().contains(r#""equations":null"#),
        "{}",
        result.to_json()
    );
}

#[test]
fn independent_blocks_cost_their_sum() {
    let lines =
        |count: usize, line: &dyn Fn(usize) -> String| Vec::from_iter((0..count).map(line)).join("\n");
    let options = Options::default();
    let circles = solve(&lines(40, &|i| format!("x{i}^2 + y{i}^2 = {}", i + 1)), &options);
    assert_eq!((shapes(&circles), circles.basis.len()), (vec![(40, 1 << 40)], 40));
    let roots = solve(&lines(16, &|i| format!("x{i}^2 = {}; x{i} > 0", i + 2)), &options);
    assert_eq!(roots.components[0].point_f64(), Vec::from_iter((2..18).map(|n| f64::from(n).sqrt())));
    assert_eq!((roots.components.len(), roots.basis.len(), roots.exact), (1, 16, false));
    let mixed = format!("{}\nu*v = 0\nw^2 + 1 > 0", lines(6, &|i| format!("x{i}^3 = 5*x{i} - {}", i + 1)));
    assert_eq!(shapes(&solve(&mixed, &options)), vec![(2, 1); 2 * 3 * 3 * 3 * 3]);
    assert!(solve(&format!("{mixed}\nz^4 - z + 1 = 0"), &options).components.is_empty());
}

#[test]
fn long_sparse_input_is_solved() {
    let result = solve(
        &Vec::from_iter((1..400).map(|i| format!("x{i} = x{} + 1", i - 1))).join("\n"),
        &Options::default(),
    );
    assert_eq!((shapes(&result), result.basis.len()), (vec![(1, 1)], 399));
    let roots = solve("x^1000 = 2", &Options::default());
    assert_eq!((roots.components.len(), roots.basis.len(), roots.warnings.len()), (2, 1, 0));
}

#[test]
fn a_hard_piece_holds_up_no_other() {
    let term = |start: usize, length: usize| {
        Vec::from_iter((0..length).map(|i| format!("x{}", (start + i) % 9))).join("*")
    };
    let sum = |length| Vec::from_iter((0..9).map(|start| term(start, length))).join(" + ");
    // The cyclic 9-roots lie in the hyperplane t = 0, and the easy component in t = 1.
    let mut lines = Vec::from_iter((1..9).map(|length| format!("(t - 1)*({})", sum(length))));
    lines.extend([format!("(t - 1)*({} - 1)", term(0, 9)), "t^3*(t - 1)".into()]);
    for problem in [lines.join("\n"), lines.join("\n").replace("(t - 1)", "(s)").replace("t^3", "(s - 1)^3")]
    {
        let seen = Arc::new(Mutex::new(0));
        let pending = seen.clone();
        let options = Options::default().threads(1).progress(move |progress| {
            *pending.lock().unwrap() = progress.pieces_pending;
            progress.components == 0
        });
        let result = real_radical(&Problem::parse(&problem).unwrap(), &options).unwrap();
        assert_eq!((result.status, result.cause), (Status::Undecided, Some(Cause::Cancelled)));
        assert_eq!((shapes(&result), *seen.lock().unwrap() > 0), (vec![(9, 1)], true));
    }
}

#[test]
fn many_pieces_give_the_same_result_on_any_number_of_threads() {
    let text =
        "a*b*c*(a + b + c - 1) = 0; (a^2 - d)*(b^2 + c^2 - 2)*(d*c - 1) = 0; (a*d - b)*(c^3 - d^2 - 1) = 0";
    let on = |threads| solve(text, &Options::default().threads(threads).basis(false));
    let one = on(1);
    assert!(one.components.len() > 15);
    assert!([2, 5].into_iter().all(|threads| on(threads) == one));
}
