//! The open cells of a cylindrical decomposition, each with a simple rational sample (Strzeboński, *Solving systems
//! of strict polynomial inequalities*, 2000).
//!
//! The variables are taken in some order, and a polynomial's *level* is the place of its last one. Over an open cell of
//! the earlier levels, the real roots of the polynomials of a level are continuous and never meet. The gaps between them
//! are the cells of that level.

use std::ops::ControlFlow;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::cells::{ordered, slice};
use super::conjunction::Conjunction;
use super::line::Line;
use super::projection::{FactorSet, ProjectionFactors};
use super::resultants::resultant_parts;
use super::simplification::Bounds;
use crate::poly::algebra::square_free_part;
use crate::poly::{Condition, Poly, Signs};
use crate::run::{Control, Result, cost};

/// Up to this degree a resultant is cheap. Above it, factoring in one variable takes longer than isolating the roots.
const SMALL_DEGREE: usize = 24;

/// The open cells of a domain, on each of which some polynomials have no zero but for a set of codimension 2.
#[derive(Clone, Debug)]
pub(crate) struct OpenCells {
    /// The variable of each level.
    pub order: Vec<usize>,
    levels: Vec<ProjectionLevel>,
    /// The projection factors that were given, or that bound the domain.
    given: Vec<Poly>,
}

#[derive(Clone, Debug, Default)]
struct ProjectionLevel {
    /// Square-free polynomials, whose roots bound the cells. All are irreducible but some of the first level.
    factors: Vec<Poly>,
    /// Polynomials that do not change sign in the domain. Their zeros part nothing, and only samples avoid them.
    thin: Vec<Poly>,
    /// Strict inequalities of the domain.
    conditions: Vec<Condition>,
}

/// A cell of the last level.
#[derive(Clone, Debug)]
pub(crate) struct OpenCell {
    /// A point of the cell at which no polynomial is zero.
    pub sample: Vec<RBig>,
    /// For each level, the number of the cell's gap.
    pub index: Vec<usize>,
    /// Whether it is seen to lie in the same connected region as an earlier cell.
    pub joins_earlier: bool,
}

/// The lines through samples along the last variable but one, over one cell of the levels before those two.
#[derive(Default)]
struct Transversals {
    /// That variable's value in the stack before this one.
    previous: Option<RBig>,
    /// By the last coordinate, the line cut at the zeros of the given polynomials.
    lines: FxHashMap<RBig, Line>,
}

type Visitor<'a> = dyn FnMut(&OpenCell) -> Result<ControlFlow<()>> + 'a;

impl OpenCells {
    /// Projects some irreducible polynomials, and the conditions of a domain in at least one variable. Samples also
    /// avoid the zeros of the `thin` polynomials, which must have codimension 2 or more.
    pub fn new(polynomials: &[Poly], thin: &[Poly], domain: &Conjunction, control: &Control) -> Result<Self> {
        let all: Vec<&Poly> =
            polynomials.iter().chain(domain.conditions().iter().map(|c| &c.polynomial)).collect();
        let (order, interior) = (ordered((0..domain.variables).collect(), &all), domain.generic());
        let (mut known, bounds) = (ProjectionFactors::new(&order), Bounds::new(&interior));
        let mut cells = Self {
            order: order.clone(),
            levels: vec![ProjectionLevel::default(); order.len()],
            given: Vec::new(),
        };
        for condition in interior.conditions() {
            cells.levels[known.level(&condition.polynomial).unwrap_or(0)].conditions.push(condition.clone());
        }
        thin.iter().for_each(|p| cells.avoid(p.clone(), &known));
        let mut edges = FactorSet::new();
        for condition in domain.conditions().iter().filter(|c| c.polynomial.degree() > 0) {
            edges.extend(known.of(&condition.polynomial, control)?);
        }
        let mut numbers = edges.clone();
        numbers.extend(polynomials.iter().map(|p| known.number(p)));
        let (given, mut unfactored) = (numbers.clone(), Vec::new());
        let changes_sign = |p: &Poly| bounds.signs(p).allow(Signs::NONZERO);

        for level in (0..order.len()).rev() {
            let mut own = Vec::new();
            for &number in numbers.iter().filter(|&&number| known.all[number].1 == Some(level)) {
                let factor = &known.all[number].0;
                if edges.contains(&number) || changes_sign(factor) {
                    own.push(number);
                    cells.levels[level].factors.push(factor.clone());
                    cells.given.extend(given.contains(&number).then(|| factor.clone()));
                } else if bounds.signs(factor).allow(Signs::ZERO) {
                    cells.avoid(factor.clone(), &known);
                }
            }
            control
                .explain(|| format!("projection factors in {} of the variables: {}", level + 1, own.len()));
            for (k, &a) in own.iter().enumerate().filter(|_| level > 0) {
                for &b in &own[..=k] {
                    let (p, q) = (&known.all[a].0, &known.all[b].0);
                    let variable = order[level];
                    if p.degree() * q.degree() <= SMALL_DEGREE || a == b && p.degree_in(variable) <= 2 {
                        numbers.extend(known.resultant(a, b, variable, control)?);
                        continue;
                    }
                    let other = if a == b { p.derivative(variable) } else { q.clone() };
                    for part in resultant_parts([p, &other], &order[..=level], control)? {
                        if level > 2 || known.level(&part) > Some(0) || part.degree() <= SMALL_DEGREE {
                            numbers.extend(known.of(&part, control)?);
                        } else if !bounds.signs(&part).is_strict() {
                            unfactored.push(part);
                        }
                    }
                }
            }
        }
        cells.levels[0].factors.extend(unfactored);
        Ok(cells)
    }

    /// Keeps samples off the zeros of a polynomial. Where its leading coefficient is not zero, a line has few of them.
    fn avoid(&mut self, mut p: Poly, known: &ProjectionFactors) {
        while let Some(level) = known.level(&p) {
            let lead = p.by_powers_of(self.order[level]).pop().unwrap_or_default();
            self.levels[level].thin.push(std::mem::replace(&mut p, lead));
        }
    }

    /// The line of a level's variable, over a point of an open cell of the earlier levels.
    pub fn line(&self, level: usize, point: &[RBig], control: &Control) -> Result<Line> {
        let slices = self.levels[level].factors.iter().map(|p| slice(p, self.order[level], point, control));
        Line::of(&slices.collect::<Result<Vec<_>>>()?, control)
    }

    /// Puts the simplest fraction of a gap of that line in the point. False if the gap is outside the domain.
    pub fn sample(
        &self,
        level: usize,
        (line, gap): (&mut Line, usize),
        point: &mut [RBig],
        control: &Control,
    ) -> Result<bool> {
        let (ProjectionLevel { thin, conditions, .. }, variable) = (&self.levels[level], self.order[level]);
        let (mut low, high) = line.inner(gap, gap, control)?;
        loop {
            point[variable] = simplest_between(low, high.clone());
            control.spend(cost::fractions(4 + thin.iter().map(Poly::len).sum::<usize>(), 64))?;
            if !conditions.iter().all(|condition| condition.holds_at(point)) {
                return Ok(false);
            }
            if thin.iter().all(|p| !p.evaluate(point).is_zero()) {
                return Ok(true);
            }
            low = point[variable].clone();
        }
    }

    /// Shows each cell of the domain to a visitor, in the order of their indices, until that stops.
    pub fn visit(
        &self,
        control: &Control,
        mut visit: impl FnMut(&OpenCell) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let size = self.order.len();
        let mut cell =
            OpenCell { sample: vec![RBig::ZERO; size], index: vec![0; size], joins_earlier: false };
        self.lift(0, &mut cell, &mut Transversals::default(), &mut visit, control)
    }

    fn lift(
        &self,
        level: usize,
        cell: &mut OpenCell,
        transversals: &mut Transversals,
        visit: &mut Visitor,
        control: &Control,
    ) -> Result<ControlFlow<()>> {
        let (mut line, mut above) = (self.line(level, &cell.sample, control)?, Transversals::default());
        if level == 0 {
            control.explain(|| format!("intervals of the first variable: {}", line.cuts.len() + 1));
        }
        for gap in 0..=line.cuts.len() {
            cell.index[level] = gap;
            if !self.sample(level, (&mut line, gap), &mut cell.sample, control)? {
                continue;
            }
            let flow = if level + 1 < self.order.len() {
                self.lift(level + 1, cell, &mut above, visit, control)?
            } else {
                cell.joins_earlier = self.reaches_previous_stack(&cell.sample, transversals, control)?;
                visit(cell)?
            };
            if flow.is_break() {
                return Ok(flow);
            }
            above.previous = Some(cell.sample[self.order[level]].clone());
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Whether the segment from a sample back to the previous stack has no zero of a given polynomial.
    fn reaches_previous_stack(
        &self,
        point: &[RBig],
        transversals: &mut Transversals,
        control: &Control,
    ) -> Result<bool> {
        let (Transversals { previous: Some(previous), lines }, &[.., along, last]) =
            (transversals, &self.order[..])
        else {
            return Ok(false);
        };
        if !lines.contains_key(&point[last]) {
            let crossing = self.given.iter().filter(|p| p.degree_in(along) > 0);
            let slices = crossing.map(|p| square_free_part(&slice(p, along, point, control)?, control));
            lines.insert(point[last].clone(), Line::of(&slices.collect::<Result<Vec<_>>>()?, control)?);
        }
        lines.get_mut(&point[last]).map_or(Ok(false), |line| line.is_clear(previous, &point[along], control))
    }
}

/// The fraction of least denominator in an open interval.
pub(crate) fn simplest_between(low: RBig, high: RBig) -> RBig {
    // `simplest_in` takes zero for a positive number, and would find it between a negative one and zero.
    if high.is_zero() { -RBig::simplest_in(high, -low) } else { RBig::simplest_in(low, high) }
}
