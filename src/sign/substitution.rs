//! Virtual substitution (Weispfenning, *Quantifier elimination for real algebra: the quadratic case and
//! beyond*, 1997).
//!
//! If conditions hold for some value of a variable, they hold at the start of one of their intervals: at
//! infinity, at a root, or just past one. These test points are formulas in the other variables.

use dashu_ratio::RBig;

use super::conjunction::Conjunction;
use super::simplification::Bounds;
use crate::poly::{Condition, Monomial, Poly, Signs};
use crate::run::{Control, Result, cost};

/// Alternatives, each a list of conditions. None is false, and one without conditions is true.
pub(super) type Cases = Vec<Vec<Condition>>;

/// A quadratic root doubles degrees and brings alternatives, so it counts as this many linear ones.
const QUADRATIC_WEIGHT: usize = 6;

/// The number (u + v √radicand) / w, where v is 0 or ±1.
struct QuadraticRoot {
    u: Poly,
    v: i8,
    radicand: Poly,
    w: Poly,
}

/// A value to try, on the way along the line in one direction.
pub(super) struct TestPoint {
    /// `None` is the infinity where the way starts.
    root: Option<QuadraticRoot>,
    /// Whether the point lies infinitesimally past the root.
    past: bool,
    /// The conditions under which the root exists. They give w a sign.
    pub guard: Vec<Condition>,
}

/// A way to remove one variable.
pub(super) struct VirtualElimination {
    pub variable: usize,
    /// 1 for the way up, and −1 for the way down.
    direction: i8,
    /// The conditions that can start to hold on the way, or one equation.
    starts: Vec<usize>,
    by_equation: bool,
    /// The weighted number of test points.
    pub branches: usize,
}

impl VirtualElimination {
    /// The one with the fewest and simplest test points, if any has them of degree at most 2.
    pub fn best(conjunction: &Conjunction, control: &Control) -> Result<Option<Self>> {
        let (conditions, bounds) = (conjunction.conditions(), Bounds::new(conjunction));
        let mut candidates = Vec::new();
        for variable in conjunction.support() {
            control.spend(cost::lookups(conjunction.size()))?;
            let degrees: Vec<usize> = conditions.iter().map(|c| c.polynomial.degree_in(variable)).collect();
            let with: Vec<usize> = (0..conditions.len()).filter(|&k| degrees[k] > 0).collect();
            let mut slopes = Vec::new();
            for &k in &with {
                control.spend(cost::terms(3 * conditions[k].polynomial.len()))?;
                slopes.push(bounds.signs(&conditions[k].polynomial.derivative(variable)));
            }
            let mut offer = |direction, starts: Vec<usize>, by_equation| {
                let weight = |&k: &usize| if degrees[k] == 1 { 1 } else { QUADRATIC_WEIGHT };
                let substituted: usize = with.iter().map(|&k| degrees[k]).sum();
                let growth: usize =
                    starts.iter().map(|&k| conditions[k].polynomial.len() * substituted).sum();
                if starts.iter().all(|&k| degrees[k] <= 2) {
                    let branches = starts.iter().map(weight).sum();
                    candidates.push((growth, Self { variable, direction, starts, by_equation, branches }));
                }
            };
            let equations: Vec<usize> =
                with.iter().copied().filter(|&k| conditions[k].signs == Signs::ZERO).collect();
            equations.iter().for_each(|&k| offer(1, vec![k], true));
            for direction in [1, -1].into_iter().filter(|_| equations.is_empty()) {
                // An inequality cannot start to hold where its polynomial moves away from the allowed sign.
                let can_start = |&(&k, &slope): &(&usize, &Signs)| {
                    let wanted = conditions[k].signs & Signs::NONZERO;
                    wanted == Signs::NONZERO || if direction > 0 { slope } else { -slope }.allow(wanted)
                };
                offer(
                    direction,
                    with.iter().zip(&slopes).filter(can_start).map(|(&k, _)| k).collect(),
                    false,
                );
            }
        }
        let best = candidates.into_iter().min_by_key(|(growth, elimination)| (elimination.branches, *growth));
        Ok(best.map(|(_, elimination)| elimination))
    }

    /// The conjunction in which the equation to be solved says nothing of the variable. No test point covers that.
    pub fn degenerate(&self, conjunction: &Conjunction) -> Option<Conjunction> {
        let equation = &conjunction.conditions()[*self.starts.first().filter(|_| self.by_equation)?];
        let mut rest = conjunction.filter(|condition| condition != equation);
        for coefficient in equation.polynomial.by_powers_of(self.variable) {
            rest.require(Condition::new(&coefficient, Signs::ZERO));
        }
        Some(rest)
    }

    pub fn test_points(&self, conjunction: &Conjunction, control: &Control) -> Result<Vec<TestPoint>> {
        let mut points = Vec::new();
        if !self.by_equation {
            points.push(TestPoint { root: None, past: false, guard: Vec::new() });
        }
        for Condition { polynomial, signs } in self.starts.iter().map(|&k| &conjunction.conditions()[k]) {
            let mut coefficients = polynomial.by_powers_of(self.variable);
            coefficients.resize(3, Poly::zero());
            let (c, b, a) = (&coefficients[0], &coefficients[1], &coefficients[2]);
            let mut add = |root, guard| {
                points.push(TestPoint { root: Some(root), past: !signs.allow(Signs::ZERO), guard })
            };
            // The slope at the root leads to an allowed sign. An equation takes either slope.
            for (v, slope) in [(1, Signs::POSITIVE), (-1, Signs::NEGATIVE)] {
                if !self.by_equation && !signs.allow(if self.direction > 0 { slope } else { -slope }) {
                    continue;
                }
                let linear = QuadraticRoot { u: -c, v: 0, radicand: Poly::zero(), w: b.clone() };
                add(linear, vec![Condition::new(a, Signs::ZERO), Condition::new(b, slope)]);
                for sign in [Signs::POSITIVE, Signs::NEGATIVE].into_iter().filter(|_| !a.is_zero()) {
                    let radicand = &b.try_mul(b, control)? - &a.try_mul(c, control)?.scale(&4.into());
                    let guard = vec![Condition::new(a, sign), Condition::new(&radicand, Signs::NONNEGATIVE)];
                    let v = if radicand.is_zero() { 0 } else { v };
                    add(QuadraticRoot { u: -b, v, radicand, w: a + a }, guard);
                }
            }
        }
        Ok(points)
    }
}

/// Substitutes one test point, where some conditions without the variable are known to hold.
pub(super) struct Substitution<'a> {
    elimination: &'a VirtualElimination,
    point: &'a TestPoint,
    known: &'a Conjunction,
    bounds: Bounds,
    /// Whether cases without interior may be left out.
    generic: bool,
    control: &'a Control,
}

impl<'a> Substitution<'a> {
    /// The known conditions include the point's guard.
    pub fn new(
        elimination: &'a VirtualElimination,
        point: &'a TestPoint,
        known: &'a Conjunction,
        generic: bool,
        control: &'a Control,
    ) -> Self {
        Self { elimination, point, known, bounds: Bounds::new(known), generic, control }
    }

    /// The cases in which a polynomial has one of these signs at the test point.
    pub fn cases(&self, p: &Poly, signs: Signs) -> Result<Cases> {
        let VirtualElimination { variable, direction, .. } = *self.elimination;
        if p.degree_in(variable) == 0 {
            return self.atom(p, signs);
        }
        // The sign is that of a first value, or where this vanishes that of another polynomial.
        let (first, rest): (Box<dyn Fn(Signs) -> Result<Cases>>, Poly) = match &self.point.root {
            Some(root) if !self.point.past => return self.at_root(p, root)?(signs),
            Some(root) => (Box::new(self.at_root(p, root)?), p.derivative(variable).scale(&direction.into())),
            None => {
                let degree = p.degree_in(variable);
                let lead = p.by_powers_of(variable).swap_remove(degree);
                let rest = p - &lead.shift(&Monomial::power(variable, degree as u32));
                let lead = lead.scale(&RBig::from(-direction).pow((degree % 2) as _));
                (Box::new(move |signs| self.atom(&lead, signs)), rest)
            }
        };
        let vanishing = first(Signs::ZERO)?;
        let then = if vanishing.is_empty() { Vec::new() } else { self.cases(&rest, signs)? };
        if then.iter().any(Vec::is_empty) {
            return first(signs | Signs::ZERO);
        }
        Ok([first(signs & Signs::NONZERO)?, both(&vanishing, &then)].concat())
    }

    /// The cases for each set of signs that a polynomial may have at a root.
    fn at_root(
        &self,
        p: &Poly,
        root: &QuadraticRoot,
    ) -> Result<impl Fn(Signs) -> Result<Cases> + use<'_, 'a>> {
        let (control, coefficients) = (self.control, p.by_powers_of(self.elimination.variable));
        // Horner's rule for wᵈ · p = a + b √radicand.
        let (mut a, mut b, mut power, v) = (Poly::zero(), Poly::zero(), Poly::one(), RBig::from(root.v));
        for (k, c) in coefficients.iter().enumerate().rev() {
            let rational = &a.try_mul(&root.u, control)? + &b.try_mul(&root.radicand, control)?.scale(&v);
            b = &b.try_mul(&root.u, control)? + &a.scale(&v);
            a = &rational + &c.try_mul(&power, control)?;
            if k > 0 {
                power = power.try_mul(&root.w, control)?;
            }
        }
        if coefficients.len().is_multiple_of(2) && self.point.is_negative(&root.w) {
            (a, b) = (-&a, -&b);
        }
        let norm = match b.is_zero() {
            true => Poly::zero(),
            false => &a.try_mul(&a, control)? - &b.try_mul(&b, control)?.try_mul(&root.radicand, control)?,
        };
        Ok(move |signs| if b.is_zero() { self.atom(&a, signs) } else { self.surd([&a, &b, &norm], signs) })
    }

    /// The cases for the signs of a + b √r, from a, b and the norm a² − b² r.
    fn surd(&self, parts: [&Poly; 3], signs: Signs) -> Result<Cases> {
        let (plus, minus, zero, any) = (Signs::POSITIVE, Signs::NEGATIVE, Signs::ZERO, Signs::ANY);
        let side = signs & Signs::NONZERO;
        let table = match signs {
            Signs::NONE => vec![],
            Signs::ANY => vec![[any; 3]],
            Signs::ZERO => vec![[plus | zero, minus | zero, zero], [minus | zero, plus | zero, zero]],
            Signs::NONZERO => vec![[any, any, plus | minus], [plus, plus, zero], [minus, minus, zero]],
            _ if signs.is_weak() => vec![[signs, any, plus | zero], [any, signs, minus | zero]],
            _ => vec![[side, any, plus], [any, side, minus], [side, side, zero]],
        };
        let mut cases = Vec::new();
        for row in table {
            let mut all = vec![Vec::new()];
            for (part, signs) in parts.into_iter().zip(row).filter(|&(_, signs)| signs != any) {
                all = both(&all, &self.atom(part, signs)?);
            }
            cases.extend(all);
        }
        Ok(cases)
    }

    /// One condition, unless what is known decides it.
    fn atom(&self, p: &Poly, signs: Signs) -> Result<Cases> {
        self.control.spend(cost::terms(4 * p.len()))?;
        let condition = Condition::new(p, signs);
        let mut possible =
            self.known.stated(&condition.polynomial) & self.bounds.signs(&condition.polynomial);
        if self.generic && !p.is_zero() {
            possible = possible & Signs::NONZERO;
        }
        Ok(match condition.signs & possible {
            Signs::NONE => Vec::new(),
            signs if signs == possible => vec![Vec::new()],
            _ => vec![vec![condition]],
        })
    }
}

impl TestPoint {
    /// Whether the guard makes the root's denominator negative.
    fn is_negative(&self, w: &Poly) -> bool {
        self.guard.contains(&Condition::new(w, Signs::NEGATIVE))
    }
}

fn both(these: &Cases, those: &Cases) -> Cases {
    these.iter().flat_map(|this| those.iter().map(move |that| [&this[..], that].concat())).collect()
}
