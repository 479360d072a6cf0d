//! Decides a conjunction by removing one variable after another, with cells for what is left.
//!
//! For strict inequalities this is complete, and gives a solution if there is one. Otherwise it only refutes,
//! and gives up at an equation of degree 3 or more in each of several variables.

use std::ops::ControlFlow;

use dashu_ratio::RBig;

use super::cells::{Covering, cover, ordered, slice};
use super::conjunction::{Conjunction, Satisfiability};
use super::line;
use super::simplification::simplified;
use super::substitution::{Cases, Substitution, VirtualElimination};
use crate::poly::{Condition, Poly, Signs};
use crate::prime::generic_near;
use crate::run::{Control, Result, cost};

/// Each substitution adds to the stack, and copies all the conditions. More variables than this go to the cells.
const MAX_VARIABLES: usize = 200;

/// Points tried near one that is not generic. The last lies within 10⁻⁵¹² of it.
const NEIGHBOURS: usize = 10;

/// Which variables go by virtual substitution.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// All that can. This suits many variables of low degree.
    Quadratic,
    /// Among strict inequalities, only those with one test point. This suits few variables.
    Monotone,
}

pub(crate) struct Decision<'a> {
    pub reach: Reach,
    pub control: &'a Control,
}

impl Decision<'_> {
    pub fn decide(&self, conjunction: &Conjunction) -> Result<Satisfiability> {
        if !conjunction.is_open() {
            let Some(simple) = simplified(conjunction, self.control)? else {
                return Ok(Satisfiability::Empty);
            };
            return self.decide_blocks(&simple);
        }
        let simple = simplified(&conjunction.generic(), self.control)?.map(|simple| simple.generic());
        let Some(simple) = simple.filter(|simple| !simple.is_false()) else {
            return Ok(Satisfiability::Empty);
        };
        Ok(match self.decide_blocks(&simple)? {
            Satisfiability::Point(point) => self.solution_near(&point, conjunction),
            other => other,
        })
    }

    fn decide_blocks(&self, conjunction: &Conjunction) -> Result<Satisfiability> {
        let mut solution = Some(vec![RBig::ZERO; conjunction.variables]);
        for block in conjunction.blocks() {
            match (self.decide_block(&block)?, &mut solution) {
                (Satisfiability::Empty, _) => return Ok(Satisfiability::Empty),
                (Satisfiability::Point(point), Some(solution)) => {
                    block.support().into_iter().for_each(|i| solution[i] = point[i].clone());
                }
                _ => solution = None,
            }
        }
        Ok(solution.map_or(Satisfiability::Unknown, Satisfiability::Point))
    }

    fn decide_block(&self, block: &Conjunction) -> Result<Satisfiability> {
        match &block.support()[..] {
            &[variable] => {
                return line::decide(block, variable, &vec![RBig::ZERO; block.variables], self.control);
            }
            support if support.len() > MAX_VARIABLES => return self.by_cells(block),
            _ => {}
        }
        match VirtualElimination::best(block, self.control)? {
            Some(elimination)
                if self.reach == Reach::Quadratic || elimination.branches <= 1 || block.has(Signs::ZERO) =>
            {
                self.eliminate(block, &elimination)
            }
            _ => self.by_cells(block),
        }
    }

    fn eliminate(&self, block: &Conjunction, elimination: &VirtualElimination) -> Result<Satisfiability> {
        let (control, variable, generic) = (self.control, elimination.variable, block.is_open());
        let has_variable = |condition: &Condition| condition.polynomial.degree_in(variable) > 0;
        let (with, without) =
            (block.filter(has_variable), block.filter(|condition| !has_variable(condition)));
        'points: for point in elimination.test_points(block, control)? {
            control.spend(cost::terms(block.size()))?;
            let known = extended(&without, &point.guard, generic);
            if known.is_false() {
                continue;
            }
            let (substitution, mut choices) =
                (Substitution::new(elimination, &point, &known, generic, control), Vec::new());
            for Condition { polynomial, signs } in with.conditions() {
                let cases = substitution.cases(polynomial, *signs)?;
                if cases.is_empty() {
                    continue 'points;
                }
                if !cases.iter().any(Vec::is_empty) {
                    choices.push(cases);
                }
            }
            choices.sort_by_key(Vec::len);
            match self.choose(known, &choices, generic)? {
                Satisfiability::Empty => {}
                Satisfiability::Point(point) if generic => return self.lift(block, variable, &point),
                _ => return Ok(Satisfiability::Unknown),
            }
        }
        match elimination.degenerate(block) {
            Some(rest) => self.decide(&rest),
            None => Ok(Satisfiability::Empty),
        }
    }

    /// Decides the known conditions together with one case from each of the choices.
    fn choose(&self, mut known: Conjunction, mut choices: &[Cases], generic: bool) -> Result<Satisfiability> {
        while let Some(([only], rest)) = choices.split_first().map(|(cases, rest)| (&cases[..], rest)) {
            (known, choices) = (extended(&known, only, generic), rest);
        }
        let Some((cases, rest)) = choices.split_first() else { return self.decide(&known) };
        let Some(known) = simplified(&known, self.control)? else { return Ok(Satisfiability::Empty) };
        for case in cases {
            match self.choose(extended(&known, case, generic), rest, generic)? {
                Satisfiability::Empty => {}
                found => return Ok(found),
            }
        }
        Ok(Satisfiability::Empty)
    }

    /// A solution above a point of the projection. Leading terms may vanish at the point itself, but not near it.
    fn lift(&self, block: &Conjunction, variable: usize, point: &[RBig]) -> Result<Satisfiability> {
        for near in neighbours(point, self.control) {
            let sliced = |c: &Condition| {
                Ok(Condition::new(&slice(&c.polynomial, variable, &near, self.control)?, c.signs))
            };
            let conditions = block.conditions().iter().map(sliced).collect::<Result<Vec<_>>>()?;
            let on_line = Conjunction::new(block.variables, conditions);
            if let found @ Satisfiability::Point(_) = line::decide(&on_line, variable, &near, self.control)? {
                return Ok(found);
            }
        }
        Ok(Satisfiability::Unknown)
    }

    /// A solution near a point that meets all but the conditions `!=`.
    fn solution_near(&self, point: &[RBig], conjunction: &Conjunction) -> Satisfiability {
        neighbours(point, self.control)
            .find(|near| conjunction.holds_at(near))
            .map_or(Satisfiability::Unknown, Satisfiability::Point)
    }

    /// Covers the space with cells in which an inequality fails. What is left lies on their boundaries.
    fn by_cells(&self, block: &Conjunction) -> Result<Satisfiability> {
        let inequalities = block.filter(|c| c.signs.is_strict() || c.signs.is_weak());
        let polynomials: Vec<&Poly> = inequalities.conditions().iter().map(|c| &c.polynomial).collect();
        let variables = ordered(inequalities.support(), &polynomials);
        let core =
            match cover(&inequalities.generic(), &variables, self.control, |_| Ok(ControlFlow::Break(())))? {
                Covering::Stopped(point) if block.is_open() => return Ok(self.solution_near(&point, block)),
                Covering::Stopped(_) => return Ok(Satisfiability::Unknown),
                Covering::Whole(core) => core,
            };
        let mut rest = block.clone();
        for Condition { polynomial, .. } in
            core.into_iter().map(|k| &inequalities.conditions()[k]).filter(|c| c.signs.is_weak())
        {
            let with = |signs| extended(&rest, &[Condition { polynomial: polynomial.clone(), signs }], false);
            if self.decide(&with(Signs::ZERO))? != Satisfiability::Empty {
                return Ok(Satisfiability::Unknown);
            }
            rest = with(Signs::NONZERO);
        }
        Ok(Satisfiability::Empty)
    }
}

fn extended(known: &Conjunction, more: &[Condition], generic: bool) -> Conjunction {
    let mut all = known.clone();
    more.iter().for_each(|condition| all.require(condition.clone()));
    if generic { all.generic() } else { all }
}

/// A point, and then random ones ever closer to it.
fn neighbours(point: &[RBig], control: &Control) -> impl Iterator<Item = Vec<RBig>> {
    let mut generator = control.generator();
    let spreads =
        std::iter::successors(Some(RBig::from_parts(1.into(), 10u8.into())), |spread| Some(spread.sqr()));
    let near = move |spread: RBig| point.iter().map(|x| generic_near(x, &spread, &mut generator)).collect();
    std::iter::once(point.to_vec()).chain(spreads.map(near).take(NEIGHBOURS))
}
