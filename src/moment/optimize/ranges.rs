//! An interval for each variable that holds the whole set.
//!
//! The propagator of `sign` takes each monomial by itself, and works in doubles. So it cannot see that
//! x² − 2·10⁹x ≤ 1 − 10¹⁸ holds x within 1 of 10⁹. It is therefore given each constraint in two more forms, in which
//! every part q(x) that has only one variable is rewritten exactly:
//!
//! 1. as a polynomial in t = x − c, where c is the mean of its roots. This completes a square;
//! 2. as q(c) + a·tᵈ·w + a·Rᵈ·r/2, with the leading term a·tᵈ, w in [1/2, 3/2] and r in [−1, 1]. Beyond a radius R
//!    the other powers of t add up to less than half of a·tᵈ, and within it to less than half of a·Rᵈ.

use dashu_base::{Abs, EstimatedLog2};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::model::Model;
use crate::moment::sizes::span;
use crate::numeric::exact::Rationals;
use crate::numeric::{Real, power_of_two};
use crate::poly::algebra::Univariates;
use crate::poly::{Condition, Monomial, Poly, Signs};
use crate::run::{Control, Result, cost};
use crate::sign::Conjunction;

/// Up to this degree, a polynomial is cheap to expand about the mean of its roots.
const CENTRED_DEGREE: usize = 16;

/// The relative width that the propagator's own rounding leaves to a single point, with a hundredfold to spare.
const ROUNDING_WIDTH: f64 = 1e-10;

/// Coefficients that differ by more bits than this are beyond the propagator's doubles, and its intervals are loose.
const WIDEST_SPAN: isize = 900;

/// The ends of an interval. `None` is infinite.
#[derive(Clone, Debug, Default)]
pub(super) struct VariableRange {
    pub low: Option<RBig>,
    pub high: Option<RBig>,
    /// Whether its width may be all rounding, and so tells nothing of the variable's scale.
    pub blurred: bool,
}

/// The interval of each variable. `None` if the set is shown to be empty.
pub(super) fn ranges(model: &Model, control: &Control) -> Result<Option<Vec<VariableRange>>> {
    let mut forms = ConstraintForms { variables: model.variables, ..ConstraintForms::default() };
    for (list, signs) in [(&model.equations, Signs::ZERO), (&model.inequalities, Signs::NONNEGATIVE)] {
        for p in list {
            control.spend(cost::terms(p.len() + forms.conditions.len() / 16))?;
            forms.add(p, signs);
        }
    }
    let ConstraintForms { variables, conditions, shifted } = forms;
    let loose = conditions.iter().any(|condition| span(&condition.polynomial) > WIDEST_SPAN);
    let Some(bounds) = Conjunction::new(variables, conditions).bounds(control)? else { return Ok(None) };

    let mut ranges = vec![VariableRange::default(); model.variables];
    let mut magnitudes = vec![f64::INFINITY; model.variables];
    for ((i, centre), t) in (0..model.variables).map(|i| ((i, RBig::ZERO), i)).chain(shifted) {
        let ([low, high], range) = (bounds[t].map(|end| Some(end.to_rational()? + &centre)), &mut ranges[i]);
        range.low = range.low.take().max(low);
        range.high = range.high.take().into_iter().chain(high).min();
        magnitudes[i] = magnitudes[i].min(bounds[t][0].abs().max(bounds[t][1].abs()));
    }
    for (range, magnitude) in ranges.iter_mut().zip(magnitudes) {
        let Some(width) = range.ends().map(|(low, high)| high - low) else { continue };
        if width < RBig::ZERO {
            return Ok(None);
        }
        range.blurred = loose || f64::from_rational(&width, cost::DOUBLE_BITS) <= ROUNDING_WIDTH * magnitude;
    }
    Ok(Some(ranges))
}

/// The constraints in all their forms, with the further variables t, w and r that those need.
#[derive(Default)]
struct ConstraintForms {
    variables: usize,
    conditions: Vec<Condition>,
    /// The variable t = x − c, for each x and c.
    shifted: FxHashMap<(usize, RBig), usize>,
}

impl ConstraintForms {
    fn add(&mut self, p: &Poly, signs: Signs) {
        let (mut powers, mut centred): (Vec<_>, Vec<_>) =
            p.terms().iter().cloned().partition(|(m, _)| m.powers().len() == 1);
        powers.sort_by_key(|(m, _)| m.width());
        // A bound on one variable is centred at its end, which then stays exact.
        if let ([_], [(one, _)]) = (&powers[..], &centred[..])
            && one.is_one()
        {
            powers.append(&mut centred);
        }
        let mut dominated = centred.clone();
        for part in powers.chunk_by(|a, b| a.0.width() == b.0.width() || b.0.is_one()) {
            let (t, q) = self.centred(part);
            let terms = || q.iter().zip(0..).map(|(c, k)| (Monomial::power(t, k), c.clone()));
            centred.extend(terms());
            let Some(radius_bits) = dominance_bits(&q) else {
                dominated.extend(terms());
                continue;
            };
            let (w, r) = (self.between(1, 3), self.between(-2, 2));
            let (degree, lead) = (q.len() - 1, &q[q.len() - 1]);
            dominated.extend(terms().take(1).chain(terms().skip(degree).map(|(m, c)| (&m * &w, c))));
            dominated.push((r, lead * power_of_two(radius_bits * degree as isize - 1)));
        }
        let mut forms = vec![p.clone(), Poly::sum(centred), Poly::sum(dominated)];
        forms.dedup();
        self.conditions.extend(forms.iter().map(|form| Condition::new(form, signs)));
    }

    /// The variable t for some decreasing powers of one variable, and their sum's coefficients in t.
    fn centred(&mut self, part: &[(Monomial, RBig)]) -> (usize, Vec<RBig>) {
        let (x, degree) = (part[0].0.width() - 1, part[0].0.degree());
        let mut q = vec![RBig::ZERO; degree + 1];
        part.iter().for_each(|(m, c)| q[m.degree()] = c.clone());
        if degree > CENTRED_DEGREE || q[degree - 1].is_zero() {
            return (x, q);
        }
        let mean = -&q[degree - 1] / (&q[degree] * RBig::from(degree));
        let t = *self.shifted.entry((x, mean.clone())).or_insert(self.variables);
        if t == self.variables {
            self.variables += 1;
            let shift = &(&Poly::variable(x) - &Poly::variable(t)) - &Poly::constant(mean.clone());
            self.conditions.push(Condition::new(&shift, Signs::ZERO));
        }
        (t, Univariates(&Rationals).translated(q, &mean))
    }

    /// A new variable between two numbers of halves.
    fn between(&mut self, low: i8, high: i8) -> Monomial {
        let v = Monomial::variable(self.variables);
        self.variables += 1;
        for (halves, signs) in [(low, Signs::NONNEGATIVE), (high, Signs::NONPOSITIVE)] {
            let gap = Poly::sum([(v.clone(), RBig::from(2)), (Monomial::one(), RBig::from(-halves))]);
            self.conditions.push(Condition::new(&gap, signs));
        }
        v
    }
}

/// The bits of a radius R at which each term qₖ tᵏ with 0 < k < d is at most 3ᵏ⁻ᵈ times the leading one, so that
/// together they are less than half of it. `None` if there is no such term.
fn dominance_bits(q: &[RBig]) -> Option<isize> {
    let (lead, lower) = q.split_last()?;
    let terms = lower.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero());
    terms.map(|(k, c)| ((c / lead).log2_bounds().1 / (lower.len() - k) as f32).ceil() as isize + 2).max()
}

impl VariableRange {
    pub fn ends(&self) -> Option<(&RBig, &RBig)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    /// The image under an increasing map.
    pub fn mapped(&self, map: impl Fn(&RBig) -> RBig) -> Self {
        Self { low: self.low.as_ref().map(&map), high: self.high.as_ref().map(&map), ..*self }
    }

    /// The largest size of a point.
    pub fn radius(&self) -> Option<RBig> {
        self.ends().map(|(low, high)| low.clone().abs().max(high.clone().abs()))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::poly::Problem;
    use crate::run::Generator;

    fn ranges_of(text: &str) -> Option<Vec<VariableRange>> {
        let system = Problem::parse(text).unwrap().system();
        ranges(&Model::new(&Poly::zero(), &system, 9).unwrap(), &Control::default()).unwrap()
    }

    #[test]
    fn boxes_are_found_beyond_doubles_and_past_lower_terms() {
        for (text, widest) in [
            ("(x - 10^9)^2 + (y + 1/3)^2 <= 1/10^20", 3e-10),
            ("10^9 <= x <= 10^9 + 1/10^12", 2e-12),
            ("x^4 - x^3 + y^6 - 5*y <= 1", 16.0),
            ("x^18 - 2*x^17 <= 1", 8.0),
            ("x^5 - 3*x^2 + x = 1", 8.0),
        ] {
            for range in ranges_of(text).unwrap() {
                let (low, high) = range.ends().expect(text);
                assert!(
                    f64::from_rational(&(high - low), 0) <= widest && !range.blurred,
                    "{text}: {range:?}"
                );
            }
        }
        assert!(ranges_of("x^2 = 2; x >= 0").unwrap()[0].blurred);
        assert!(ranges_of("x >= 1/3; x <= 1/3 - 1/10^40").is_none());
    }

    #[test]
    fn a_planted_point_stays_in_its_box() {
        for seed in 0..60 {
            let mut generator = Generator::seed_from_u64(seed);
            let point = [(); 2].map(|()| RBig::from(generator.random_range(-40..40)) / RBig::from(7));
            let mut constraint = |relation: &str| {
                let terms = ["x", "y"].into_iter().zip(&point).cycle().take(generator.random_range(1..8));
                let term = |(name, at)| {
                    let (c, k) = (generator.random_range(-9..10), generator.random_range(1..7));
                    format!("({c})*({name}^{k} - ({at})^{k})")
                };
                format!("{} {relation} 0", Vec::from_iter(terms.map(term)).join(" + "))
            };
            let text = format!("variables: x y\n{}\n{}", constraint("="), constraint(">="));
            for (range, x) in ranges_of(&text).expect(&text).iter().zip(&point) {
                assert!(
                    range.low.iter().all(|low| low <= x) && range.high.iter().all(|high| x <= high),
                    "{text}"
                );
            }
        }
    }
}
