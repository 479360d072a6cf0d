//! Planted answers, moved, scaled and crowded: each call is right, or says that it does not know.
//!
//! `REALRADICAL_ROUNDS` sets the number of cases of each kind.

use rand::{RngExt, SeedableRng};

use super::*;
use crate::numeric::gaussian;
use crate::poly::{Polynomial, Problem};
use crate::run::{Error, Generator, Options, Result};
use crate::{Rational, moment::minimize};

/// Runs a case for each seed. It gives whether it was right, and at least `share` of them must not be refused.
fn hunt(name: &str, share: f64, rounds: u64, case: impl Fn(&mut Generator) -> Result<bool>) {
    let rounds = std::env::var("REALRADICAL_ROUNDS").map_or(rounds, |text| text.parse().unwrap());
    let (mut refused, mut wrong) = (0, Vec::new());
    for seed in 0..rounds {
        match case(&mut Generator::seed_from_u64(seed)) {
            Ok(true) => {}
            Ok(false) => wrong.push(seed),
            Err(Error::Inconclusive(_)) => refused += 1,
            Err(other) => panic!("{name}, seed {seed}: {other}"),
        }
    }
    println!("{name}: {refused} of {rounds} refused");
    assert!(wrong.is_empty(), "{name} is wrong at the seeds {wrong:?}");
    assert!(f64::from(refused) <= (1.0 - share) * rounds as f64, "{name}: {refused} of {rounds} refused");
}

fn magnitude(generator: &mut Generator, low: f64, high: f64) -> f64 {
    10f64.powf(generator.random_range(low..=high))
}

/// A scale from 1e-8 to 1e8, and a centre of up to 10^`far` scales for each variable.
fn placement(generator: &mut Generator, variables: usize, far: f64) -> (f64, Vec<f64>) {
    let scale = magnitude(generator, -8.0, 8.0);
    let distance = scale * magnitude(generator, -2.0, far);
    (scale, (0..variables).map(|_| distance * generator.random_range(-1.0..1.0)).collect())
}

/// Up to five atoms, of which two are as close as 10^`close` scales, and the least distance between two.
fn crowd(generator: &mut Generator, far: f64, close: f64, signed: bool) -> (Vec<Atom>, f64) {
    let (variables, count) = (generator.random_range(1..=3), generator.random_range(2..=5));
    let (scale, centre) = placement(generator, variables, far);
    let (gap, mass) = (0.3 * scale * magnitude(generator, close, 0.0), magnitude(generator, -8.0, 8.0));
    let mut atoms: Vec<Atom> = Vec::new();
    for k in 0..count {
        let mut point: Vec<f64> =
            centre.iter().map(|c| c + scale * generator.random_range(-1.0..1.0)).collect();
        point[0] = centre[0] + scale * (f64::from(k) / 2.0 - 1.0);
        if k == 1 {
            point = atoms[0].point.iter().map(|x| x + gap).collect();
        }
        let sign = if signed && generator.random() { -1.0 } else { 1.0 };
        atoms.push(Atom::new(sign * mass * generator.random_range(0.2..1.0), point));
    }
    (atoms, gap)
}

fn series_of(atoms: &[Atom], degree: usize) -> Series {
    Series::from_atoms(atoms[0].point.len(), atoms, degree).unwrap()
}

/// The doubles alone.
fn bare(series: &Series, sharp: bool) -> Series {
    let series = Series::from_moments(series.variables(), series.moments()).unwrap();
    if sharp { series.sharpened() } else { series }
}

fn same_atoms(found: &[Atom], atoms: &[Atom], distance: f64) -> bool {
    let matches = |a: &Atom, b: &Atom| {
        a.point.iter().zip(&b.point).all(|(x, y)| (x - y).abs() <= distance)
            && (a.weight / b.weight - 1.0).abs() < 1e-2
    };
    let same = found.len() == atoms.len() && atoms.iter().all(|b| found.iter().any(|a| matches(a, b)));
    if !same {
        println!("planted {atoms:?}, found {found:?}");
    }
    same
}

#[test]
fn weighted_points_come_back() {
    let options = Options::default();
    hunt("decompose", 0.95, 150, |generator| {
        let (atoms, gap) = crowd(generator, 6.0, -8.0, true);
        let series = series_of(&atoms, 2 * atoms.len() - generator.random_range(0..2));
        Ok(same_atoms(&decompose(&series, &options)?, &atoms, 1e-4 * gap))
    });
    // Doubles alone can hide a feature near `RESOLUTION`, or under 1e-7 of the distance from the origin.
    for (name, sharp, close) in
        [("decompose of sharp doubles", true, -1.5), ("decompose of doubles", false, -1.0)]
    {
        hunt(name, 0.3, 150, |generator| {
            let (atoms, gap) = crowd(generator, if sharp { 3.5 } else { 3.0 }, close, true);
            let series = bare(&series_of(&atoms, 2 * atoms.len()), sharp);
            Ok(same_atoms(&decompose(&series, &options)?, &atoms, 1e-3 * gap))
        });
    }
}

#[test]
fn ranks_of_points_are_right() {
    let options = Options::default();
    for (name, far, close, share) in [("ranks", 6.0, -6.0, 0.9), ("ranks of doubles", 3.5, -1.5, 0.3)] {
        hunt(name, share, 150, |generator| {
            let (atoms, _) = crowd(generator, far, close, false);
            let mut series = series_of(&atoms, 2 * atoms.len());
            if name != "ranks" {
                series = bare(&series, true);
            }
            let list = monomials(series.variables(), atoms.len())?;
            let found = annihilator(&series, &list, None, &options)?;
            let top = found.basis.iter().map(|b| b.iter().sum::<u32>() as usize).max().unwrap();
            Ok(found.basis.len() == atoms.len() && flat_degree(&series, &options)? == Some(top + 1))
        });
    }
}

/// Whether the annihilator to degree 4 is one conic, whose values on the ellipse are small beside that at its centre.
fn is_ellipse(series: &Series, centre: &[f64], on: &[Atom]) -> Result<bool> {
    let found = annihilator(series, &monomials(2, 4)?, None, &Options::default())?;
    let value = |p: &Polynomial, point: &[f64]| {
        let exact = |x: &f64| Rational(crate::numeric::Real::to_rational(x).unwrap());
        p.evaluate(&point.iter().map(exact).collect::<Vec<_>>()).unwrap().to_f64().abs()
    };
    let fits = |k: &Polynomial| on.iter().all(|atom| value(k, &atom.point) < 1e-4 * value(k, centre));
    Ok(found.initials == [[2, 0]] && fits(&found.kernel[0]))
}

fn ellipse(centre: &[f64], axes: [f64; 2]) -> Vec<Atom> {
    let point = |t: f64| vec![centre[0] + axes[0] * t.cos(), centre[1] + axes[1] * t.sin()];
    (0..25).map(|k| Atom::new(0.04, point(k.into()))).collect()
}

#[test]
fn an_ellipse_has_one_equation() {
    for (name, far, share) in
        [("ellipse", 8.0, 1.0), ("sharp ellipse", 4.0, 0.25), ("bare ellipse", 4.0, 0.25)]
    {
        hunt(name, share, 60, |generator| {
            let (scale, centre) = placement(generator, 2, far);
            let atoms = ellipse(&centre, [scale, scale * magnitude(generator, -2.0, 2.0)]);
            let mut series = series_of(&atoms, 8);
            if name != "ellipse" {
                series = bare(&series, name == "sharp ellipse");
            }
            let refused = matches!(decompose(&series, &Options::default()), Err(Error::Inconclusive(_)));
            Ok(refused && is_ellipse(&series, &centre, &atoms)?)
        });
    }
}

#[test]
fn a_relaxation_of_an_ellipse_has_one_equation() {
    hunt("relaxed ellipse", 0.9, 10, |generator| {
        let (scale, centre) = placement(generator, 2, 6.0);
        let axes = [scale, scale * magnitude(generator, -1.0, 1.0)];
        let text = format!(
            "((x - ({:e}))/{:e})^2 + ((y - ({:e}))/{:e})^2 = 1",
            centre[0], axes[0], centre[1], axes[1]
        );
        let solution =
            minimize(&Polynomial::constant(1.into()), &Problem::parse(&text)?, 4, &Options::default())?;
        let series = solution.series.ok_or_else(|| Error::inconclusive("no series"))?;
        is_ellipse(&series, &centre, &ellipse(&centre, axes))
    });
}

#[test]
fn values_and_convolutions_survive_cancellation() {
    hunt("convolve", 0.95, 100, |generator| {
        let (mut atoms, gap) = crowd(generator, 6.0, -3.0, true);
        let series = series_of(&atoms, 2 * atoms.len());
        let root = atoms.pop().unwrap().point[0];
        let exact = Rational(crate::numeric::Real::to_rational(&root).unwrap());
        let p = &Polynomial::variable(0) - &Polynomial::constant(exact);
        let terms = || atoms.iter().map(|atom| atom.weight * (atom.point[0] - root).powi(4));
        let error = series.apply(&(&(&p * &p) * &(&p * &p)))? - terms().sum::<f64>();
        let valued = error.abs() < 1e-12 * terms().map(f64::abs).sum::<f64>();
        atoms.iter_mut().for_each(|atom| atom.weight *= atom.point[0] - root);
        Ok(valued && same_atoms(&decompose(&series.convolve(&p)?, &Options::default())?, &atoms, 1e-4 * gap))
    });
}

#[test]
fn complex_points_come_back() {
    hunt("complex", 0.95, 60, |generator| {
        let (atoms, gap) = crowd(generator, 6.0, -6.0, true);
        let (variables, turn) = (atoms[0].point.len(), generator.random_range(0.0..6.0f64));
        let turned =
            |x: &f64| [(x - atoms[0].point[0]) * turn.cos() + x, (x - atoms[0].point[0]) * turn.sin()];
        let complex =
            |a: &Atom| ComplexAtom::new([a.weight, 0.5 * a.weight], a.point.iter().map(turned).collect());
        let planted: Vec<ComplexAtom> = atoms.iter().map(complex).collect();
        let [real, imaginary] = Series::from_complex_atoms(variables, &planted, 2 * atoms.len() - 1)?;
        let found = decompose_complex(&real, Some(&imaginary), None, &Options::default())?;
        let near = |a: &ComplexAtom, b: &ComplexAtom| {
            a.point.iter().flatten().zip(b.point.iter().flatten()).all(|(x, y)| (x - y).abs() < 1e-3 * gap)
        };
        Ok(found.len() == planted.len() && planted.iter().all(|a| found.iter().any(|b| near(a, b))))
    });
}

/// Slow waves put as many points as the moments allow close to (1, 1), where eigenvalues alone fit poorly.
#[test]
fn finely_sampled_waves_come_back() {
    hunt("waves", 0.9, 40, |generator| {
        let step = generator.random_range(0.2..0.5);
        let waves = [[1.0, 0.1], [0.6, 0.8], [-0.1, -1.5]].map(|frequency: [f64; 2]| {
            let angles = frequency.map(|f| step * (f + generator.random_range(-0.1..0.1)));
            (angles, generator.random_range(0.2..1.0), generator.random_range(0.0..6.0))
        });
        let sample = |[i, j]: [u32; 2]| {
            let wave = |&([a, b], size, phase): &([f64; 2], f64, f64)| {
                size * (a * f64::from(i) + b * f64::from(j) + phase).cos()
            };
            ([i, j], waves.iter().map(wave).sum::<f64>())
        };
        let exponents = (0..=5).flat_map(|i| (0..=5 - i).map(move |j| [i, j]));
        let series = Series::from_moments(2, exponents.map(sample))?;
        let found = decompose_complex(&series, None, None, &Options::default())?;
        let is_at = |atom: &ComplexAtom, angles: [f64; 2]| {
            atom.point.iter().zip(angles).all(|([re, im], t)| (re - t.cos()).hypot(im - t.sin()) < 1e-6)
        };
        let mut planted = waves.iter().flat_map(|&(angles, ..)| [angles, angles.map(|t| -t)]);
        Ok(found.len() == 6 && planted.all(|angles| found.iter().any(|atom| is_at(atom, angles))))
    });
}

/// Points in the cube [−1, 1]ⁿ with weights near 1, or near ±1.
fn scattered(generator: &mut Generator, variables: usize, count: usize, signed: bool) -> Vec<Atom> {
    let atom = |_| {
        let sign = if signed && generator.random() { -1.0 } else { 1.0 };
        let point = (0..variables).map(|_| generator.random_range(-1.0..1.0)).collect();
        Atom::new(sign * generator.random_range(0.5..1.5), point)
    };
    (0..count).map(atom).collect()
}

fn with_noise(series: &Series, noise: f64, generator: &mut Generator) -> Series {
    let moments = series.moments().into_iter().map(|(e, c)| (e, c + noise * gaussian(generator)));
    Series::from_moments(series.variables(), moments).unwrap()
}

#[test]
fn many_points_come_back() {
    hunt("many points", 1.0, 4, |generator| {
        let (variables, count) = (generator.random_range(3..=4), generator.random_range(15..=20));
        let atoms = scattered(generator, variables, count, false);
        let (exact, options) = (series_of(&atoms, 7), Options::default());
        Ok(same_atoms(&decompose(&exact, &options)?, &atoms, 1e-15)
            && same_atoms(&decompose(&bare(&exact, false), &options)?, &atoms, 1e-8))
    });
}

/// At an odd degree on a line, a fourth point would fit the noise exactly.
#[test]
fn three_points_come_back_from_small_noise() {
    hunt("noisy points", 0.97, 100, |generator| {
        let (variables, signed) = (generator.random_range(1..=3), generator.random());
        let mut atoms = scattered(generator, variables, 3, signed);
        atoms.iter_mut().zip([-0.6, 0.0, 0.6]).for_each(|(atom, x)| atom.point[0] = x + 0.25 * atom.point[0]);
        let degree = generator.random_range(0..4) + if variables == 1 { 6 } else { 3 };
        let series = with_noise(&series_of(&atoms, degree), 1e-8, generator);
        Ok(same_atoms(&decompose(&series, &Options::default())?, &atoms, 1e-4))
    });
}

/// The moments of a short interval fall as quickly as those of a few points with noise.
#[test]
fn an_interval_does_not_pass_for_noisy_points() {
    hunt("interval", 1.0, 100, |generator| {
        let (centre, radius) = (generator.random_range(-1.0..1.0), magnitude(generator, -1.3, 0.0));
        let atoms =
            Vec::from_iter((-20..=20).map(|k| Atom::new(1.0, vec![centre + radius * f64::from(k) / 20.0])));
        let (degree, noise) = (2 * generator.random_range(2..=6), magnitude(generator, -16.0, -7.0));
        let series = with_noise(&series_of(&atoms, degree), noise, generator);
        Ok(matches!(decompose(&series, &Options::default()), Err(Error::Inconclusive(_))))
    });
}

/// Samples of two damped sines of amplitudes 4 and 2 with noise 0.1, and their four poles.
fn damped_sines(generator: &mut Generator, length: u32) -> (Series, Vec<ComplexAtom>) {
    let modes =
        [(4.0, 0.997, generator.random_range(0.15..0.25)), (2.0, 0.988, generator.random_range(0.5..0.7))];
    let pair = |(size, decay, angle): (f64, f64, f64)| {
        [1.0, -1.0].map(|s| {
            ComplexAtom::new([0.0, -s * size / 2.0], vec![[decay * angle.cos(), s * decay * angle.sin()]])
        })
    };
    let poles = modes.map(pair).concat();
    let [samples, _] = Series::from_complex_atoms(1, &poles, length as usize - 1).unwrap();
    (with_noise(&samples, 0.1, generator), poles)
}

#[test]
fn damped_sines_come_back_at_their_rank_and_only_then() {
    hunt("damped sines", 1.0, 8, |generator| {
        let (length, error) = [(40, 1e-2), (41, 1e-2), (200, 2e-3)][generator.random_range(0..3)];
        let (series, poles) = damped_sines(generator, length);
        let run = |rank| decompose_complex(&series, None, rank, &Options::default());
        let found = run(Some(4))?;
        let near = |a: &ComplexAtom, b: &ComplexAtom| {
            (a.point[0][0] - b.point[0][0]).hypot(a.point[0][1] - b.point[0][1]) < error
        };
        Ok(poles.iter().all(|pole| found.iter().any(|atom| near(atom, pole)))
            && run(None).is_err_and(|refusal| refusal.to_string().contains("give a rank such as 4")))
    });
}

#[test]
fn a_given_rank_suits_noise_that_grows_with_the_moments() {
    hunt("relative noise", 1.0, 10, |generator| {
        let atoms = [(1.0, 2.0), (1.0, -3.0), (1.0, 4.0)].map(|(weight, x)| Atom::new(weight, vec![x]));
        let noisy = |(e, c): (Vec<u32>, f64)| (e, c * (1.0 + 1e-6 * gaussian(generator)));
        let series = Series::from_moments(1, series_of(&atoms, 20).moments().into_iter().map(noisy))?;
        let found = decompose_complex(&series, None, Some(3), &Options::default())?;
        Ok(same_atoms(&Vec::from_iter(found.iter().filter_map(ComplexAtom::to_real)), &atoms, 1e-3))
    });
}
