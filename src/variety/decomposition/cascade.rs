//! Witness sets in every dimension, by the regenerative cascade of Hauenstein, Sommese and Wampler, 2011.
//!
//! Take the equations by decreasing degree, and add to each a generic combination of the later ones, to get
//! g₁, g₂, …. Start from n generic hyperplanes, and replace one at a time by the next g. By Bertini's theorem, the
//! zeros at stage c are of two kinds. Those off the variety are nonsingular, and start the next stage. Those on it
//! are the witness points of codimension c, and junk: points of larger components.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Witness;
use super::deflation::deflate;
use crate::homotopy::{AffineForm, End, Equations, HomotopyRow, Precision, track_all};
use crate::ideal::{Basis, Hilbert};
use crate::numeric::{Complex, Disc, Discs, Point, Real};
use crate::poly::Poly;
use crate::run::{Control, Error, Generator, Result, cost};

/// The finite zeros of one stage.
struct Ends<T> {
    outside: Vec<Point<T>>,
    regular: Vec<Point<T>>,
    /// Each with the number of paths that reach it.
    singular: Vec<(Point<T>, usize)>,
}

/// Witness sets of all the components, by decreasing dimension. They must agree with `exact`, if it is known.
/// Dimensions below `lowest` are left out.
pub(crate) fn witnesses<T: Real>(
    polynomials: &[Poly],
    variables: usize,
    exact: Option<&Hilbert>,
    lowest: usize,
    precision: Precision,
    control: &Control,
) -> Result<Vec<Witness<T>>> {
    let mut generator = control.generator();
    let Some(mut stage) = first_stage::<T>(polynomials, variables, precision, &mut generator, control)?
    else {
        return Ok(Vec::new());
    };
    let origin = vec![Complex::zero(); variables];
    let start = stage.homotopy(&stage.slice, &stage.slice).regular_zero(origin, control)?;
    let mut ends = vec![End::Regular(
        start.ok_or_else(|| Error::inconclusive("the linear equations are ill-conditioned"))?,
    )];
    let mut found: Vec<Witness<T>> = Vec::new();
    loop {
        let Ends { outside, regular, singular } = classify(ends, &stage, control)?;
        let (singular, paths): (Vec<_>, Vec<_>) =
            without_junk(singular, &found, &mut generator, control)?.into_iter().unzip();
        if let Some(exact) = exact.filter(|_| found.is_empty()) {
            cross_check(exact, stage.dimension(), regular.len(), &paths)?;
        }
        if !regular.is_empty() {
            found.push(stage.with_points(regular));
        }
        let multiplicity = paths.into_iter().max().unwrap_or(0);
        found.extend(deflate(stage.with_points(singular), multiplicity, control)?);
        if outside.is_empty() || stage.dimension() <= lowest {
            break;
        }
        stage.points = outside;
        ends = regenerate(&mut stage, &mut generator, control)?;
    }
    match exact {
        Some(exact) if found.is_empty() && exact.degree > 0 => {
            Err(Error::inconclusive("every path was lost"))
        }
        _ => Ok(found),
    }
}

/// The linear equations need no homotopy: once independent, they are the first g. `None` if they are inconsistent.
fn first_stage<T: Real>(
    polynomials: &[Poly],
    variables: usize,
    precision: Precision,
    generator: &mut Generator,
    control: &Control,
) -> Result<Option<Witness<T>>> {
    let (linear, mut others): (Vec<_>, Vec<_>) = polynomials.iter().cloned().partition(|p| p.degree() <= 1);
    let linear = Basis::new(&linear, None, control)?;
    if linear.is_unit() {
        return Ok(None);
    }
    control.reserve((variables * variables * (200 + precision.0)) as f64, "a slice")?;
    others.sort_by_key(|p| Reverse(p.degree()));
    let codimension = linear.elements().len();
    Ok(Some(Witness {
        equations: Arc::new(Equations::new(
            [linear.elements(), &others].concat(),
            variables,
            precision,
            control,
        )?),
        rows: (0..codimension).map(HomotopyRow::polynomial).collect(),
        slice: (codimension..variables)
            .map(|_| AffineForm::random(variables, precision.0, generator))
            .collect(),
        points: Vec::new(),
        variables,
    }))
}

/// Replaces the first hyperplane by the next g: first by a product of as many hyperplanes as g has degree.
fn regenerate<T: Real>(
    stage: &mut Witness<T>,
    generator: &mut Generator,
    control: &Control,
) -> Result<Vec<End<T>>> {
    let (polynomials, next, bits) = (&stage.equations.polynomials, stage.rows.len(), stage.precision().0);
    let degree =
        polynomials.get(next).ok_or_else(|| Error::inconclusive("a path left the variety"))?.degree();
    let row = HomotopyRow::mixed(next, next + 1..polynomials.len(), bits, generator);
    control.reserve(
        degree as f64 * stage.points.len() as f64 * (stage.variables * (100 + bits)) as f64,
        "a homotopy",
    )?;
    let (mut factors, mut starts) = (vec![stage.slice[0].clone()], stage.points.clone());
    let mut slice = stage.slice.clone();
    for _ in 1..degree {
        slice[0] = AffineForm::random(stage.variables, bits, generator);
        starts.extend(stage.moved(&slice, control)?);
        factors.push(slice[0].clone());
    }
    stage.slice.remove(0);
    stage.rows.push(row.clone());
    let mut homotopy = stage.homotopy(&[], &[]);
    homotopy.rows[next] = row.starting_from(&factors);
    homotopy.rows.extend(stage.slice.iter().map(HomotopyRow::linear));
    control.explain(|| format!("tracking {} paths in dimension {}", starts.len(), stage.dimension()));
    track_all(&starts, control, |x| homotopy.follow(x, control))
}

/// Nonsingular ends are told apart by Krawczyk's test. Singular ones have no such test, and are grouped by distance.
fn classify<T: Real>(ends: Vec<End<T>>, stage: &Witness<T>, control: &Control) -> Result<Ends<T>> {
    let (precision, homotopy) = (stage.precision(), stage.homotopy(&stage.slice, &stage.slice));
    let (discs, mut isolated) = (Discs::new(precision.0), Vec::<Vec<Disc<T>>>::new());
    let mut sorted = Ends { outside: Vec::new(), regular: Vec::new(), singular: Vec::new() };
    let jumped = || Error::inconclusive("a path jumped to another");
    'ends: for end in ends {
        control.spend(
            4 * stage.equations.full.work()
                + cost::floats(8 * (isolated.len() + sorted.singular.len()), precision.0),
        )?;
        match end {
            End::Regular(x) => {
                let around = homotopy.isolate(&x, control)?.ok_or_else(jumped)?;
                if !isolated.iter().all(|other| around.iter().zip(other).any(|(a, b)| discs.are_apart(a, b)))
                {
                    return Err(jumped());
                }
                isolated.push(around);
                if stage.equations.vanish_at(&x)? { sorted.regular.push(x) } else { sorted.outside.push(x) }
            }
            End::Singular(x) => {
                for (y, paths) in &mut sorted.singular {
                    if precision.same(&x, y)? {
                        *paths += 1;
                        continue 'ends;
                    }
                }
                if !stage.equations.vanish_at(&x)? {
                    return Err(Error::inconclusive("a singular endpoint is not on the variety"));
                }
                sorted.singular.push((x, 1));
            }
            End::Infinite => {}
        }
    }
    Ok(sorted)
}

/// The singular points that lie on none of the larger components.
fn without_junk<T: Real>(
    mut singular: Vec<(Point<T>, usize)>,
    larger: &[Witness<T>],
    generator: &mut Generator,
    control: &Control,
) -> Result<Vec<(Point<T>, usize)>> {
    for witness in larger {
        let generic = witness.random_slice(generator);
        let mut junk =
            track_all(&singular, control, |(x, _)| witness.contains(x, &generic, control))?.into_iter();
        singular.retain(|_| junk.next() == Some(false));
    }
    // An isolated zero attracts as many paths as its multiplicity.
    if singular.iter().any(|(_, paths)| *paths == 1) {
        return Err(Error::inconclusive("a singular endpoint is neither multiple nor on a larger component"));
    }
    Ok(singular)
}

/// The exact degree counts the largest components with multiplicity, which is at most the number of paths.
fn cross_check(exact: &Hilbert, dimension: usize, regular: usize, paths: &[usize]) -> Result<()> {
    let degree = if dimension == exact.dimension { exact.degree } else { 0 };
    // A multiple component of the random combinations is multiple for the equations too.
    if (regular + 2 * paths.len()..=regular + paths.iter().sum::<usize>()).contains(&degree) {
        return Ok(());
    }
    Err(Error::inconclusive(format!(
        "the witness points miss the exact degree {degree} in dimension {dimension}"
    )))
}
