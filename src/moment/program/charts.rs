//! Charts in which each measure has a mass and moments of size one.

use dashu_ratio::RBig;

use super::statement::{Measure, MeasureChart, MomentProgram};
use crate::moment::chart::{Chart, Spread};
use crate::moment::series::Series;
use crate::numeric::power_of_two;
use crate::poly::{Affine, Monomial, Poly};
use crate::run::{Control, Result};

/// The most bits by which one refit magnifies: a variance of 2⁻²⁰ still stands above the solver's error.
const MAX_ZOOM: f64 = 10.0;

/// A mass up to this many bits from 1 costs no digits that matter.
const MODERATE_BITS: f64 = 5.0;

/// Centres each measure, and then takes all scales from the coefficients of all constraints.
pub(super) fn initial(program: &MomentProgram, control: &Control) -> Result<Vec<MeasureChart>> {
    let mut charts = Vec::new();
    for (k, measure) in program.measures.iter().enumerate() {
        let mut clues: Vec<Poly> = measure.support().cloned().collect();
        if !is_curved(measure) {
            clues.extend(
                program.forms().filter_map(|form| form.parts.get(k)).filter(|p| p.len() > 1).cloned(),
            );
        }
        let change = Affine::balancing(&clues, measure.variables.len(), 0.0, control)?;
        charts.push(MeasureChart { change, mass: RBig::ONE });
    }
    // Each measure has a variable for its mass, then its own. A linear form scales as a polynomial in those.
    let centred = program.entered(&charts, control)?;
    let (mut system, mut starts, mut count) = (Vec::new(), Vec::new(), 0);
    for measure in &centred.measures {
        system.extend(measure.support().map(|p| p.rename(|i| count + 1 + i)));
        starts.push(count);
        count += 1 + measure.variables.len();
    }
    for form in centred.forms() {
        let part =
            |(p, &start): (&Poly, &usize)| p.rename(|i| start + 1 + i).shift(&Monomial::variable(start));
        let parts = form.parts.iter().zip(&starts).map(part);
        system.push(parts.fold(Poly::constant(form.constant.clone()), |sum, part| &sum + &part));
    }
    system.retain(|p| p.degree() > 0);
    let scales = Affine::scales(&system, count, control)?;
    for ((chart, measure), start) in charts.iter_mut().zip(&centred.measures).zip(starts) {
        chart.mass = scales[start].clone();
        if !is_curved(measure) {
            let own = scales[start + 1..][..measure.variables.len()]
                .iter()
                .map(|scale| (RBig::ZERO, scale.clone()));
            chart.change = chart.change.then(&Affine::diagonal(own), control)?;
        }
    }
    Ok(charts)
}

/// A support with a curved edge shows its own place and size, which prescribed moments need not do.
fn is_curved(measure: &Measure) -> bool {
    measure.support().any(|p| p.degree() > 1)
}

/// The chart that a measure's moments in this one suggest. It magnifies only if it may.
pub(super) fn refit(chart: &MeasureChart, moments: &Series, magnify: bool) -> Result<MeasureChart> {
    let mass = moments.at(&Monomial::one())?.abs();
    let spread = |i: usize| {
        let [first, second] =
            [1, 2].map(|k| moments.at(&Monomial::power(i, k)).ok().map(|moment| moment / mass));
        Spread::new(&first.unwrap_or(0.0), second)
    };
    // The shape of a measure that is all error says nothing.
    let count = if mass.log2() > -2.0 * MAX_ZOOM { moments.variables() } else { 0 };
    let spreads: Vec<Spread> = (0..count).map(spread).collect();
    let better = Chart::of(&chart.change).better(&spreads, magnify.then_some(MAX_ZOOM), magnify);
    let bits = mass.log2().max(if magnify { -MAX_ZOOM } else { 0.0 }).round();
    let growth = power_of_two(if bits.is_finite() && bits.abs() > MODERATE_BITS { bits as isize } else { 0 });
    let change = better.map_or_else(|| chart.change.clone(), |better| better.affine(count));
    Ok(MeasureChart { change, mass: &chart.mass * growth })
}
