//! Equations that are linear combinations of others up to rounding, as the balances of a reaction network are.

use rustc_hash::FxHashMap;

use super::row_space::RowSpace;
use super::{Dependence, Ranked};
use crate::numeric::dense::dot;
use crate::numeric::exact::{Echelon, Modular};
use crate::run::{Control, DOUBLE_BITS, Result, cost};

pub(super) fn dependences(ranked: &Ranked, control: &Control) -> Result<Vec<Dependence>> {
    let mut columns = FxHashMap::default();
    for m in ranked.equations.iter().flat_map(|f| f.monomials()) {
        let next = columns.len();
        columns.entry(m).or_insert(next);
    }
    let (count, width, tolerance) = (ranked.equations.len(), columns.len(), ranked.tolerance());
    control.spend(cost::floats((count * count).saturating_mul(width), DOUBLE_BITS))?;
    control.reserve(24.0 * count as f64 * (width + count) as f64, "a matrix of coefficients")?;
    let mut rows = vec![vec![0.0; width]; count];
    for (row, f) in rows.iter_mut().zip(&ranked.equations) {
        f.terms().iter().for_each(|(m, c)| row[columns[m]] = c.to_f64().value());
    }
    equilibrate(&mut rows, width);
    let space = RowSpace::new(rows.clone(), ranked.exact, tolerance.sqrt(), control)?;

    // A combination must cancel in each monomial, however small its coefficients are. Weights that are only noise
    // would spoil that, so they are cut at two heights in turn.
    let support = |weights: &[f64], noise: f64| {
        let support: Vec<usize> = (0..count).filter(|&k| weights[k].abs() > noise).collect();
        let cancels = |j: usize| {
            let terms = support.iter().map(|&k| weights[k] * rows[k][j]);
            terms.clone().sum::<f64>().abs() <= tolerance * terms.map(f64::abs).sum::<f64>()
        };
        (support.len() > 1 && (0..width).all(cancels)).then_some(support)
    };
    let candidates: Vec<_> = (space.remainders.iter().filter(|(k, _)| *k >= ranked.exact))
        .filter_map(|(k, row)| {
            Some((*k, [tolerance.sqrt(), tolerance].iter().find_map(|&noise| support(&row[width..], noise))?))
        })
        .collect();
    if candidates.is_empty() {
        return Ok(Vec::new());
    }

    // An exact dependence does no harm. It is recognised modulo a random prime.
    let field = Modular::random(&mut control.generator());
    let image = |k: usize| {
        let mut row = vec![0; width];
        ranked.equations[k]
            .terms()
            .iter()
            .for_each(|(m, c)| row[columns[m]] = field.of_rational(c).unwrap_or(0));
        row
    };
    let (mut echelon, mut found) = (Echelon::new(&field, width), Vec::new());
    space.basis.iter().try_for_each(|(k, _)| echelon.insert(image(*k), control).map(drop))?;
    for (k, mut support) in candidates {
        let mut row = image(k);
        echelon.reduce(&mut row, control)?;
        if row.iter().any(|&entry| entry != 0) {
            support.retain(|&other| other != k);
            found.push(ranked.dependence(&[k], &support, None));
        }
    }
    Ok(found)
}

/// Scales each column to a largest entry of 1, and then each row to length 1.
fn equilibrate(rows: &mut [Vec<f64>], width: usize) {
    for j in 0..width {
        let largest = rows.iter().fold(f64::MIN_POSITIVE, |largest, row| row[j].abs().max(largest));
        rows.iter_mut().for_each(|row| row[j] /= largest);
    }
    for row in rows {
        let length = dot(row, row).sqrt();
        row.iter_mut().for_each(|entry| *entry /= length);
    }
}
