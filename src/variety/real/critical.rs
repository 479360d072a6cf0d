//! Critical points of the distance from a generic point. Every connected piece of a real variety has one: its
//! nearest point. A bounded piece has its farthest point too, so together they show where the variety is.
//!
//! They are only starting points for Newton's method, so paths are tracked in doubles, with no endgame.

use std::cmp::Reverse;

use dashu_ratio::RBig;
use rand::RngExt;

use crate::homotopy::{AffineForm, Equations, Homotopy, HomotopyRow, Precision, square_distance, track_all};
use crate::numeric::{Complex, DoubleDouble, convert, short_fraction};
use crate::poly::{Monomial, Poly, System};
use crate::run::{Control, Error, Generator, Result};

/// More paths than this would never fit the work that a search for starting points is given.
const MAX_PATHS: f64 = 2000.0;

/// A path to a singular point stops short of it, so a real endpoint may keep this relative imaginary part.
const NEARLY_REAL: f64 = 0.02;

/// Rough critical points on a variety, or on the part of it where `boundary` vanishes.
pub(super) fn critical_points(
    system: &System,
    dimension: usize,
    boundary: Option<&Poly>,
    control: &Control,
) -> Result<Vec<Vec<f64>>> {
    let (mut generator, n) = (control.generator(), system.variables);
    let (linear, curved): (Vec<_>, Vec<_>) = system.equations.iter().cloned().partition(|p| p.degree() == 1);
    let mut curved = combinations(curved, (n - dimension).saturating_sub(linear.len()), &mut generator);
    curved.extend(boundary.cloned());
    let conditions = n.saturating_sub(linear.len() + curved.len());
    let minor_degree = 1 + curved.iter().map(|g| g.degree().saturating_sub(1)).sum::<usize>();
    let paths = curved.iter().map(|g| g.degree() as f64).product::<f64>()
        * (minor_degree as f64).powi(conditions as i32);
    if paths.max((curved.len() as f64).exp2()) > MAX_PATHS {
        return Err(Error::TooLarge("there are too many critical points".into()));
    }
    let centre: Vec<RBig> = (0..n).map(|_| short_fraction(&mut generator)).collect();
    let functions = [&curved[..], &[square_distance(&centre)]].concat();
    let mut column = || {
        let v = direction(&linear, n, &mut generator);
        functions.iter().map(|g| derivative(g, &v)).collect::<Vec<_>>()
    };
    // The gradients are dependent when these minors, which share all columns but one, vanish.
    let mut shared = vec![Poly::one()];
    for _ in 0..curved.len() {
        shared = with_column(&shared, &column(), control)?;
    }
    let mut square = [&linear[..], &curved].concat();
    for _ in 0..conditions {
        square.extend(with_column(&shared, &column(), control)?.pop());
    }
    if square.len() == n && square.iter().all(|p| p.degree() > 0) {
        real_zeros(square, control)
    } else {
        Ok(Vec::new())
    }
}

/// Generic combinations, of the least degrees that are sure to cut out the variety among other components.
fn combinations(mut polynomials: Vec<Poly>, count: usize, generator: &mut Generator) -> Vec<Poly> {
    polynomials.sort_by_key(|p| Reverse(p.degree()));
    let spare = polynomials.split_off(count.min(polynomials.len()));
    let mix =
        |p: Poly| spare.iter().fold(p, |sum, q| &sum + &q.scale(&generator.random_range(1..100).into()));
    polynomials.into_iter().map(mix).collect()
}

/// A generic direction along the linear equations, which are in reduced echelon form.
fn direction(linear: &[Poly], variables: usize, generator: &mut Generator) -> Vec<RBig> {
    let mut v: Vec<RBig> = (0..variables).map(|_| short_fraction(generator)).collect();
    for p in linear {
        let Some((lead, c)) = p.lead() else { continue };
        let slope = p.evaluate(&v) - p.coefficient(&Monomial::one()).cloned().unwrap_or_default();
        v[lead.width() - 1] -= slope / c;
    }
    v
}

fn derivative(p: &Poly, direction: &[RBig]) -> Poly {
    Poly::sum(direction.iter().enumerate().flat_map(|(i, c)| p.derivative(i).scale(c).into_terms()))
}

/// The minors with one more column, by Laplace's expansion. A minor's index is the set of its rows, in binary.
fn with_column(minors: &[Poly], column: &[Poly], control: &Control) -> Result<Vec<Poly>> {
    let mut next = vec![Poly::zero(); 1 << column.len()];
    for (rows, minor) in minors.iter().enumerate().filter(|(_, minor)| !minor.is_zero()) {
        for (i, entry) in column.iter().enumerate().filter(|(i, _)| rows >> i & 1 == 0) {
            let (product, sum) = (minor.try_mul(entry, control)?, &mut next[rows | 1 << i]);
            *sum = if (rows >> i).count_ones() % 2 == 0 { &*sum + &product } else { &*sum - &product };
        }
    }
    Ok(next)
}

/// The nearly real endpoints of a homotopy from products of generic affine functions.
fn real_zeros(square: Vec<Poly>, control: &Control) -> Result<Vec<Vec<f64>>> {
    let (mut generator, n, precision) = (control.generator(), square.len(), Precision::DOUBLE_DOUBLE);
    let product =
        |p: &Poly| (0..p.degree()).map(|_| AffineForm::random(n, precision.0, &mut generator)).collect();
    let products: Vec<Vec<AffineForm<DoubleDouble>>> = square.iter().map(product).collect();
    let rows = products
        .iter()
        .enumerate()
        .map(|(i, factors)| HomotopyRow::polynomial(i).starting_from(factors))
        .collect();
    let equations = Equations::new(square, n, precision, control)?;
    let homotopy = Homotopy { equations: &equations, rows, observed: n };
    let paths: Vec<usize> = (0..products.iter().map(Vec::len).product()).collect();
    let ends = track_all(&paths, control, |&path| {
        let mut digits = path;
        let pick = |factors: &Vec<_>| {
            let factor = HomotopyRow::linear(&factors[digits % factors.len()]);
            digits /= factors.len();
            factor
        };
        let planes = Homotopy { rows: products.iter().map(pick).collect(), ..homotopy };
        let Some(start) = planes.regular_zero(vec![Complex::zero(); n], control)? else { return Ok(None) };
        homotopy.approach(&convert(&start, precision.0), control)
    })?;
    let real =
        ends.into_iter().flatten().filter(|x| x.iter().all(|z| z.im.abs() <= NEARLY_REAL * z.weight()));
    Ok(real.map(|x| x.iter().map(|z| z.re).collect()).collect())
}
