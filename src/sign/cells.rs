//! Cells built around samples, until they cover the space or a sample is a solution (Ábrahám, Davenport,
//! England and Kremer, *Deciding the consistency of non-linear real arithmetic constraints with a conflict
//! driven search using cylindrical algebraic coverings*, 2021).
//!
//! Only open cells are built, as in Strzeboński, *Solving systems of strict polynomial inequalities*, 2000. So
//! every sample is rational, and the projection needs only leading coefficients, discriminants and resultants.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::conjunction::Conjunction;
use super::line::{Cut, Line};
use super::projection::{FactorSet, ProjectionFactors};
use crate::numeric::exact::Integers;
use crate::poly::algebra::{sparse, square_free_part};
use crate::poly::{Condition, Monomial, Poly};
use crate::run::{Control, Generator, Result, cost};

/// How a covering ended.
pub(super) enum Covering {
    /// The visitor stopped at this solution.
    Stopped(Vec<RBig>),
    /// The cells cover all but a set without interior. These are the conditions that excluded some of them.
    Whole(BTreeSet<usize>),
}

/// Shows solutions of strict inequalities in some variables to a visitor. Unless that stops, it names
/// polynomials in those variables, and every point of the open cell that they leave around the solution is passed over.
pub(super) fn cover(
    conjunction: &Conjunction,
    variables: &[usize],
    control: &Control,
    mut visit: impl FnMut(&[RBig]) -> Result<ControlFlow<(), Vec<Poly>>>,
) -> Result<Covering> {
    let mut cells = Cells {
        conditions: conjunction.conditions(),
        factors: ProjectionFactors::new(variables),
        point: vec![RBig::ZERO; conjunction.variables],
        core: BTreeSet::new(),
        generator: control.generator(),
        visit: &mut visit,
        control,
    };
    loop {
        match cells.above(0)? {
            Lifted::Stopped => return Ok(Covering::Stopped(cells.point)),
            Lifted::Excluded(_) => return Ok(Covering::Whole(cells.core)),
            Lifted::OnABoundary => {}
        }
    }
}

/// Brown's order: the variables of least degree, and in the fewest terms, are projected away first.
pub(super) fn ordered(mut variables: Vec<usize>, polynomials: &[&Poly]) -> Vec<usize> {
    variables.sort_by_cached_key(|&i| {
        let terms = || polynomials.iter().flat_map(|p| p.monomials()).filter(|m| m.exponent(i) > 0);
        std::cmp::Reverse((
            terms().map(|m| m.exponent(i)).max(),
            terms().map(Monomial::degree).max(),
            terms().count(),
        ))
    });
    variables
}

/// What lies above a sample of the first variables.
enum Lifted {
    Stopped,
    /// Nothing, and so for the whole cell that these factors leave around the sample.
    Excluded(FactorSet),
    /// The sample is a zero of a factor, by bad luck, and so tells nothing of a cell.
    OnABoundary,
}

/// An interval without solutions: its factors, and the labels of the cuts at its finite ends.
struct Sector {
    factors: FactorSet,
    ends: [Option<(usize, usize)>; 2],
}

impl Sector {
    /// Its first gap and the one after its last.
    fn gaps(&self, line: &Line) -> (usize, usize) {
        let [low, high] = self.ends.map(|end| line.cuts.iter().position(|cut| Some(cut.label) == end));
        (low.map_or(0, |cut| cut + 1), high.unwrap_or(line.cuts.len()) + 1)
    }
}

type Visitor<'a> = dyn FnMut(&[RBig]) -> Result<ControlFlow<(), Vec<Poly>>> + 'a;

struct Cells<'a> {
    conditions: &'a [Condition],
    factors: ProjectionFactors<'a>,
    point: Vec<RBig>,
    core: BTreeSet<usize>,
    generator: Generator,
    visit: &'a mut Visitor<'a>,
    control: &'a Control,
}

impl Cells<'_> {
    /// Explores all that lies above the first `level` coordinates of the point.
    fn above(&mut self, level: usize) -> Result<Lifted> {
        let control = self.control;
        if let Some(k) = self.broken(level)? {
            self.core.insert(k);
            return self.factors.of(&self.conditions[k].polynomial, control).map(Lifted::Excluded);
        }
        if level < self.factors.variables.len() {
            return self.cover_line(level);
        }
        let ControlFlow::Continue(polynomials) = (self.visit)(&self.point)? else {
            return Ok(Lifted::Stopped);
        };
        let mut factors = FactorSet::new();
        for p in &polynomials {
            factors.extend(self.factors.of(p, control)?);
        }
        Ok(Lifted::Excluded(factors))
    }

    /// The simplest condition that the latest coordinate breaks.
    fn broken(&self, level: usize) -> Result<Option<usize>> {
        let mut broken = Vec::new();
        for (k, condition @ Condition { polynomial, .. }) in self.conditions.iter().enumerate() {
            self.control.spend(cost::lookups(polynomial.len() * self.factors.variables.len()))?;
            if self.factors.level(polynomial) == level.checked_sub(1) {
                self.control.spend(cost::fractions(polynomial.len(), 16 * polynomial.degree()))?;
                if !condition.holds_at(&self.point) {
                    broken.push((polynomial.degree(), polynomial.len(), k));
                }
            }
        }
        Ok(broken.into_iter().min().map(|(_, _, k)| k))
    }

    /// Samples one variable until sectors cover its line.
    fn cover_line(&mut self, level: usize) -> Result<Lifted> {
        let (control, variable) = (self.control, self.factors.variables[level]);
        let (mut line, mut drawn, mut sectors) = (Line::default(), FactorSet::new(), Vec::new());
        loop {
            control.spend(cost::lookups((1 + sectors.len()) * (1 + line.cuts.len())))?;
            let (first, last) = match chain(&sectors, &line) {
                Ok(chain) => return self.project(&chain, &line, level).map(Lifted::Excluded),
                Err(uncovered) => uncovered,
            };
            self.point[variable] = line.sample(first, last, &mut self.generator, control)?;
            let factors = match self.above(level + 1)? {
                Lifted::Excluded(factors) => factors,
                end => return Ok(end),
            };
            for &number in factors.iter().filter(|&&number| self.factors.all[number].1 == Some(level)) {
                let factor = &self.factors.all[number].0;
                let slice = slice(factor, variable, &self.point, control)?;
                if slice.evaluate(&self.point).is_zero() {
                    return Ok(Lifted::OnABoundary);
                }
                if drawn.insert(number)
                    && (square_free_part(&slice, control)?.degree() < factor.degree_in(variable)
                        || !line.cut(number, &slice, control)?)
                {
                    return Ok(Lifted::OnABoundary);
                }
            }
            let gap = line.gap_of(&self.point[variable], control)?;
            let own = |cut: &&Cut| factors.contains(&cut.label.0);
            let ends = [line.cuts[..gap].iter().rfind(own), line.cuts[gap..].iter().find(own)];
            sectors.push(Sector { ends: ends.map(|end| end.map(|cut| cut.label)), factors });
        }
    }

    /// Walls in the earlier variables, within which the sectors of a chain keep their ends and still cover the line.
    fn project(&mut self, chain: &[&Sector], line: &Line, level: usize) -> Result<FactorSet> {
        let (mut factors, mut pairs) = (FactorSet::new(), BTreeSet::new());
        if level == 0 {
            return Ok(factors);
        }
        let mut previous_end = None;
        for sector in chain {
            for &number in &sector.factors {
                if self.factors.all[number].1 == Some(level) {
                    pairs.insert((number, number));
                } else {
                    factors.insert(number);
                }
            }
            let ([low, high], (first, _)) =
                (sector.ends.map(|end| end.map(|(factor, _)| factor)), sector.gaps(line));
            for (k, cut) in
                line.cuts.iter().enumerate().filter(|(_, cut)| sector.factors.contains(&cut.label.0))
            {
                pairs.extend(if k < first { low } else { high }.map(|end| (end, cut.label.0)));
            }
            pairs.extend(low.zip(high));
            pairs.extend(previous_end.zip(low));
            previous_end = high;
        }
        for (a, b) in pairs {
            factors.extend(self.factors.resultant(a, b, self.factors.variables[level], self.control)?);
        }
        Ok(factors)
    }
}

/// Few sectors that cover the line from left to right; or else the first and last of some gaps that none covers.
fn chain<'a>(sectors: &'a [Sector], line: &Line) -> std::result::Result<Vec<&'a Sector>, (usize, usize)> {
    let spans: Vec<(usize, usize)> = sectors.iter().map(|sector| sector.gaps(line)).collect();
    let (mut chain, mut reached) = (Vec::new(), 0);
    while reached <= line.cuts.len() {
        let holding = (0..spans.len()).filter(|&k| (spans[k].0..spans[k].1).contains(&reached));
        let Some(longest) = holding.max_by_key(|&k| spans[k].1) else {
            let next = spans.iter().map(|&(first, _)| first).filter(|&first| first > reached).min();
            return Err((reached, next.map_or(line.cuts.len(), |first| first - 1)));
        };
        chain.push(&sectors[longest]);
        reached = spans[longest].1;
    }
    Ok(chain)
}

/// A positive multiple of a polynomial, with a point's coordinates in place of all its variables but one.
pub(super) fn slice(p: &Poly, variable: usize, point: &[RBig], control: &Control) -> Result<Poly> {
    control.spend(cost::fractions(2 * p.len(), p.height() + 16 * p.degree()))?;
    // For a coordinate n/d that has the degree k, the integers nᵉ·dᵏ⁻ᵉ. Fractions would take a gcd at each step.
    let powers = |i: usize| {
        let (x, degree) = (&point[i], p.degree_in(i));
        let mut powers = vec![IBig::from(x.denominator().pow(degree))];
        (0..degree).for_each(|e| powers.push(&powers[e] / x.denominator() * x.numerator()));
        (i, powers)
    };
    let tables: Vec<_> =
        (0..p.width()).filter(|&i| i != variable && p.degree_in(i) > 0).map(powers).collect();
    let mut coefficients = vec![IBig::ZERO; p.degree_in(variable) + 1];
    for (m, c) in p.primitive().into_terms() {
        let weight: IBig = tables.iter().map(|(i, powers)| &powers[m.exponent(*i) as usize]).product();
        coefficients[m.exponent(variable) as usize] += c * weight;
    }
    Ok(sparse(&coefficients, variable, &Integers).to_rational())
}
