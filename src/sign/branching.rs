//! Branch and bound over boxes, with the mean value form and the monotonicity test (Hansen and Walster,
//! *Global Optimization Using Interval Analysis*, 2004).

use dashu_ratio::RBig;

use super::bernstein::bisection_refutes;
use super::conjunction::{Conjunction, Satisfiability};
use super::interval::Interval;
use super::propagation::{Network, monomial_range};
use crate::poly::{Condition, Monomial, Poly, Signs};
use crate::run::{Control, Result, cost};

/// Rounds of propagation in each box. After these, a split gains more.
const ROUNDS: usize = 2;

/// Splits of a box for each variable. One that outlasts them holds a solution or touches one.
const DEPTH: usize = 40;

/// A polynomial whose coefficients are intervals.
struct Enclosure(Vec<(Interval, Monomial)>);

impl Enclosure {
    fn new(p: &Poly) -> Self {
        Self(p.terms().iter().map(|(m, c)| (Interval::around(c), m.clone())).collect())
    }

    fn over(&self, ranges: &[Interval], control: &Control) -> Result<Interval> {
        control.spend(cost::terms(self.0.len()))?;
        Ok(self.0.iter().fold(Interval::point(0.0), |sum, (c, m)| sum + *c * monomial_range(m, ranges)))
    }
}

/// A condition with the partial derivatives of its polynomial.
struct Smooth {
    signs: Signs,
    value: Enclosure,
    gradient: Vec<(usize, Enclosure)>,
}

impl Smooth {
    fn new(Condition { polynomial, signs }: &Condition) -> Self {
        let support = Poly::support(std::slice::from_ref(polynomial));
        let gradient = support.into_iter().map(|i| (i, Enclosure::new(&polynomial.derivative(i)))).collect();
        Self { signs: *signs, value: Enclosure::new(polynomial), gradient }
    }

    /// Whether the condition can hold in a bounded box. Adds each variable's share of the doubt to `blame`.
    fn can_hold(&self, ranges: &[Interval], blame: &mut [f64], control: &Control) -> Result<bool> {
        for (direction, sign) in [(1.0, Signs::POSITIVE), (-1.0, Signs::NEGATIVE)] {
            // Unless the opposite sign is allowed, the polynomial must reach zero in this direction.
            if !self.signs.allow(-sign) {
                let extreme = self.extreme(ranges, direction, blame, control)?;
                if !extreme.signs().allow(sign) && extreme.signs() & self.signs == Signs::NONE {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// An interval that holds the maximum over the closed box, or the minimum if the direction is −1.
    fn extreme(
        &self,
        ranges: &[Interval],
        direction: f64,
        blame: &mut [f64],
        control: &Control,
    ) -> Result<Interval> {
        let (mut face, mut slopes) = (ranges.to_vec(), Vec::new());
        self.gradient.iter().for_each(|&(i, _)| face[i] = face[i].closure());
        for (i, derivative) in &self.gradient {
            let slope = derivative.over(&face, control)?;
            if slope.low() >= 0.0 || slope.high() <= 0.0 {
                let rises = (slope.low() >= 0.0) == (direction > 0.0);
                face[*i] = Interval::point(if rises { face[*i].high() } else { face[*i].low() });
            } else {
                slopes.push((*i, slope));
            }
        }
        let (mut centre, mut spread) = (face.clone(), Interval::point(0.0));
        let doubt = |&(i, slope): &(usize, Interval)| slope.magnitude() * face[i].width();
        let total: f64 = slopes.iter().map(doubt).sum();
        for pair @ &(i, slope) in &slopes {
            centre[i] = Interval::point(cut(face[i]));
            spread = spread + slope * (face[i] - centre[i]);
            if total.is_normal() {
                blame[i] += doubt(pair) / total;
            }
        }
        Ok(self.value.over(&centre, control)? + spread)
    }
}

/// Where to split an interval: at zero, in the middle, or on the way out to infinity.
fn cut(range: Interval) -> f64 {
    match (range.low(), range.high()) {
        (low, high) if range.width().is_finite() => low + (high - low) / 2.0,
        (low, high) if low < 0.0 && high > 0.0 => 0.0,
        (low, _) if low >= 0.0 => (4.0 * low).clamp(1.0, f64::MAX),
        (_, high) => (4.0 * high).clamp(f64::MIN, -1.0),
    }
}

/// Splits boxes until none is left, the centre of one is a solution, or one is too small to tell.
pub(crate) fn branch_and_bound(conjunction: &Conjunction, control: &Control) -> Result<Satisfiability> {
    let (network, variables, support) =
        (Network::new(conjunction, control)?, conjunction.variables, conjunction.support());
    let conditions: Vec<Smooth> = conjunction.conditions().iter().map(Smooth::new).collect();
    let Some(ranges) = network.ranges(control)? else { return Ok(Satisfiability::Empty) };
    if bisection_refutes(conjunction, &ranges, control)? {
        return Ok(Satisfiability::Empty);
    }
    let mut pending = vec![(ranges, vec![0; variables])];
    'boxes: while let Some((ranges, mut splits)) = pending.pop() {
        let Some(ranges) = network.narrow(ranges, ROUNDS, control)? else { continue };
        let (sides, mut blame) = (&ranges[..variables], vec![0.0; variables]);
        for condition in conditions.iter().filter(|condition| condition.value.0[0].1.degree() > 1) {
            let bounded = condition.gradient.iter().all(|&(i, _)| sides[i].width().is_finite());
            if bounded && !condition.can_hold(sides, &mut blame, control)? {
                continue 'boxes;
            }
        }
        if let Some(point) = solution(&conditions, sides, control)? {
            return Ok(Satisfiability::Point(point));
        }
        // No variable may lag far behind, since two conditions can conflict in one that neither blames.
        let urgency = |i: usize| (blame[i] + 0.1) / f64::from(1 + splits[i]);
        let wide = support
            .iter()
            .copied()
            .filter(|&i| sides[i].low() < cut(sides[i]) && cut(sides[i]) < sides[i].high());
        let chosen = wide.max_by(|&i, &j| urgency(i).total_cmp(&urgency(j)));
        let depth = splits.iter().sum::<u32>() as usize;
        let Some(i) = chosen.filter(|_| depth < DEPTH * support.len()) else {
            return Ok(Satisfiability::Unknown);
        };
        splits[i] += 1;
        for half in sides[i].split(cut(sides[i])) {
            let mut part = ranges.clone();
            part[i] = half;
            pending.push((part, splits.clone()));
        }
    }
    Ok(Satisfiability::Empty)
}

/// The centre of a box, if it is proved to be a solution.
fn solution(conditions: &[Smooth], sides: &[Interval], control: &Control) -> Result<Option<Vec<RBig>>> {
    let centre: Vec<Interval> = sides.iter().map(|&side| Interval::point(cut(side))).collect();
    for condition in conditions {
        if !condition.signs.allow(condition.value.over(&centre, control)?.signs()) {
            return Ok(None);
        }
    }
    Ok(centre.iter().map(|x| RBig::try_from(x.low()).ok()).collect())
}
