//! Bisection of a bounded box, with each polynomial in its Bernstein basis (Garloff, *Convergent bounds for the
//! range of multivariate polynomials*, 1986).
//!
//! The values lie between the least and the greatest coefficient, and those bounds close in quadratically,
//! however much the monomials cancel. The coefficients are doubles, with one bound on the error of them all.

use dashu_ratio::RBig;

use super::conjunction::Conjunction;
use super::interval::Interval;
use crate::poly::{Condition, Poly, Signs};
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// The most coefficients in all. A search keeps one copy for each level.
const MAX_COEFFICIENTS: usize = 1 << 16;

/// Bisections for each variable. A box that outlasts them is as small as the rounding errors allow.
const DEPTH: usize = 24;

/// The Bernstein coefficients of a polynomial that is within `error` of a condition's, all over a box.
#[derive(Clone)]
struct Patch {
    signs: Signs,
    /// One more than the degree in each variable. The first variable's index runs fastest.
    lengths: Vec<usize>,
    coefficients: Vec<f64>,
    error: f64,
}

/// The places of the first entries of a tensor's lines along an axis, and the step along them.
fn lines(lengths: &[usize], axis: usize) -> (impl Iterator<Item = usize> + use<>, usize) {
    let (step, size): (usize, usize) = (lengths[..axis].iter().product(), lengths.iter().product());
    ((0..size).step_by(step * lengths[axis]).flat_map(move |block| block..block + step), step)
}

fn lengths(p: &Poly, variables: usize) -> Vec<usize> {
    (0..variables).map(|i| p.degree_in(i) + 1).collect()
}

impl Patch {
    /// `None` if the numbers leave the range of doubles. Each side is its lower end and its width.
    fn new(
        Condition { polynomial, signs }: &Condition,
        sides: &[(f64, f64)],
        control: &Control,
    ) -> Result<Option<Self>> {
        let lengths = lengths(polynomial, sides.len());
        let mut tensor = vec![Interval::point(0.0); lengths.iter().product()];
        for (m, c) in polynomial.terms() {
            let place: usize =
                m.powers().map(|(i, e)| e as usize * lengths[..i].iter().product::<usize>()).sum();
            tensor[place] = Interval::around(c);
        }
        for (axis, &(low, width)) in sides.iter().enumerate().filter(|&(axis, _)| lengths[axis] > 1) {
            let (degree, (starts, step)) = (lengths[axis] - 1, lines(&lengths, axis));
            control.spend(cost::lookups(2 * tensor.len() * lengths[axis]))?;
            // After the shift to the lower end, the power k is scaled by widthᵏ / (degree choose k).
            let mut scales = vec![Interval::point(1.0)];
            for k in 0..degree {
                let ratio = RBig::from_parts((k + 1).into(), (degree - k).into());
                scales.push(scales[k] * Interval::point(width) * Interval::around(&ratio));
            }
            for start in starts {
                let at = |k: usize| start + k * step;
                for k in (0..degree).flat_map(|first| (first..degree).rev()) {
                    tensor[at(k)] = tensor[at(k)] + Interval::point(low) * tensor[at(k + 1)];
                }
                (1..=degree).for_each(|k| tensor[at(k)] = tensor[at(k)] * scales[k]);
                for k in (1..=degree).flat_map(|first| (first..=degree).rev()) {
                    tensor[at(k)] = tensor[at(k)] + tensor[at(k - 1)];
                }
            }
        }
        let error = tensor.iter().fold(0.0, |error: f64, c| error.max(c.width())).next_up();
        let coefficients = tensor.iter().map(|c| c.low()).collect();
        Ok(error.is_finite().then_some(Self { signs: *signs, lengths, coefficients, error }))
    }

    fn range(&self) -> (f64, f64) {
        let widen = |(low, high): (f64, f64), &c: &f64| {
            (if c < low { c } else { low }, if c > high { c } else { high })
        };
        self.coefficients.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
    }

    fn possible_signs(&self) -> Signs {
        match self.range() {
            (low, _) if low > self.error => Signs::POSITIVE,
            (_, high) if high < -self.error => Signs::NEGATIVE,
            _ => Signs::ANY,
        }
    }

    /// The largest fall and the largest rise from one coefficient to the next along an axis.
    fn steps(&self, axis: usize) -> (f64, f64) {
        let step: usize = self.lengths[..axis].iter().product();
        let (mut fall, mut rise) = (0.0, 0.0);
        for block in self.coefficients.chunks(step * self.lengths[axis]) {
            for (a, b) in block.iter().zip(&block[step..]) {
                fall = if a - b > fall { a - b } else { fall };
                rise = if b - a > rise { b - a } else { rise };
            }
        }
        (fall, rise)
    }

    /// Keeps only the face at the lower or the upper end of an axis.
    fn restrict(&mut self, axis: usize, upper: bool) {
        let (starts, step) = lines(&self.lengths, axis);
        let offset = if upper { (self.lengths[axis] - 1) * step } else { 0 };
        self.coefficients = starts.map(|start| self.coefficients[start + offset]).collect();
        self.lengths[axis] = 1;
    }

    /// The patches over the two halves of an axis, by de Casteljau's averages. Each average is rounded once, or
    /// three times if it underflows.
    fn halves(mut self, axis: usize) -> [Self; 2] {
        let (degree, (low, high)) = (self.lengths[axis] - 1, self.range());
        self.error =
            (self.error + degree as f64 * (f64::EPSILON * high.max(-low) + f64::MIN_POSITIVE)).next_up();
        let (mut lower, step) = (self.clone(), self.lengths[..axis].iter().product::<usize>());
        let blocks = self
            .coefficients
            .chunks_mut(step * (degree + 1))
            .zip(lower.coefficients.chunks_mut(step * (degree + 1)));
        for (upper, lower) in blocks {
            for level in 1..=degree {
                for k in 0..(degree + 1 - level) * step {
                    upper[k] = 0.5 * upper[k] + 0.5 * upper[k + step];
                }
                lower[level * step..][..step].copy_from_slice(&upper[..step]);
            }
        }
        [lower, self]
    }
}

/// Whether bisection leaves nothing of a box that holds all solutions. The box must be bounded, and the patches small.
pub(super) fn bisection_refutes(
    conjunction: &Conjunction,
    ranges: &[Interval],
    control: &Control,
) -> Result<bool> {
    let (support, mut sides) = (conjunction.support(), vec![(0.0, 0.0); conjunction.variables]);
    for &i in &support {
        sides[i] = (ranges[i].low(), ranges[i].width().next_up());
    }
    // The box itself stands for the bounds. Leaving out a condition loses no solution.
    let kept = conjunction.filter(|c| c.bounded_variable().is_none() && c.signs != Signs::NONZERO);
    let size = |c: &Condition| lengths(&c.polynomial, sides.len()).into_iter().fold(1, usize::saturating_mul);
    control.spend(cost::lookups(kept.size() * sides.len()))?;
    if sides.iter().any(|(_, width)| !width.is_finite())
        || kept.conditions().iter().map(size).fold(0, usize::saturating_add) > MAX_COEFFICIENTS
    {
        return Ok(false);
    }
    let patches = kept.conditions().iter().map(|condition| Patch::new(condition, &sides, control));
    let Some(patches) = patches.collect::<Result<Option<Vec<_>>>>()? else { return Ok(false) };
    let mut pending = vec![(patches, 0)];
    while let Some((mut patches, depth)) = pending.pop() {
        let size: usize = patches.iter().map(|patch| patch.coefficients.len()).sum();
        control.spend(
            cost::terms(5 * patches.len()) + cost::floats(size * (6 + 2 * support.len()), DOUBLE_BITS),
        )?;
        if patches.iter().any(|patch| patch.possible_signs() & patch.signs == Signs::NONE) {
            continue;
        }
        patches.retain(|patch| !patch.signs.allow(patch.possible_signs()));
        if patches.is_empty() || depth > DEPTH * support.len() {
            return Ok(false);
        }
        let Some(axis) = next_axis(&mut patches, &support) else {
            pending.push((patches, depth + 1));
            continue;
        };
        let (lower, upper) = patches.into_iter().map(|patch| patch.halves(axis).into()).unzip();
        pending.extend([(lower, depth + 1), (upper, depth + 1)]);
    }
    Ok(true)
}

/// The axis along which the patches vary most. Or else `None`, after going to a face that suits every condition best.
fn next_axis(patches: &mut [Patch], axes: &[usize]) -> Option<usize> {
    let spreads: Vec<f64> =
        patches.iter().map(Patch::range).map(|(low, high)| (high - low).max(f64::MIN_POSITIVE)).collect();
    let mut best: Option<(usize, f64)> = None;
    for &axis in axes {
        if patches.iter().all(|patch| patch.lengths[axis] == 1) {
            continue;
        }
        let (mut variation, mut suits_lower, mut suits_upper) = (0.0, true, true);
        for (patch, spread) in patches.iter().zip(&spreads) {
            let (fall, rise) = patch.steps(axis);
            variation += (patch.lengths[axis] - 1) as f64 * (fall + rise) / spread;
            let harms = |fall: f64, rise: f64| {
                fall > 0.0 && !patch.signs.allow(Signs::NEGATIVE)
                    || rise > 0.0 && !patch.signs.allow(Signs::POSITIVE)
            };
            suits_upper &= !harms(fall, rise);
            suits_lower &= !harms(rise, fall);
        }
        if suits_lower || suits_upper {
            patches.iter_mut().for_each(|patch| patch.restrict(axis, suits_upper));
            return None;
        }
        if best.is_none_or(|(_, most)| variation > most) {
            best = Some((axis, variation));
        }
    }
    best.map(|(axis, _)| axis)
}
