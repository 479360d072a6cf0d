//! Solves equations for variables that they have to the first power, which maps the piece birationally.
//!
//! From a·x + b = 0, either a ≠ 0 and x = −b/a, or a = b = 0. Decker, Greuel and Pfister, *Primary decomposition:
//! algorithms and comparisons*, 1999, survey such splittings.

use super::{Context, Inference, Outcome, Piece, Reason};
use crate::poly::{Poly, Signs, Solved, System};
use crate::run::{Control, Phase, Result, cost};
use crate::sign::{Evident, exact_cofactor};

/// A step may leave this multiple of the terms that there were at first, and this many more.
const SWELLING: (f64, f64) = (20.0, 3000.0);

/// The same for a step that is taken without a look at the later ones.
const RULE_SWELLING: (f64, f64) = (2.0, 50.0);

/// A step that branches counts as this many more terms.
const BRANCH_TERMS: f64 = 40.0;

/// Solves for a variable that no other equation has, if that needs no branch.
pub(super) fn graph(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let (mut last, limit) = (None, RULE_SWELLING.0 * size(&piece.system) + RULE_SWELLING.1);
    loop {
        let current = last.as_ref().unwrap_or(piece);
        let Some(step) =
            BirationalStep::best(&current.system, limit, |step| step.is_lone && !step.branches(), control)?
        else {
            return Ok(solved(piece, Vec::from_iter(last)));
        };
        last = Some(step.generic(current, control)?);
    }
}

/// Solves for one variable after another without a branch, if that leaves at most one equation.
pub(super) fn chain(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let pieces = follow(piece, false, control)?;
    Ok(if is_solved(&pieces) { solved(piece, pieces) } else { None })
}

/// [`chain`] with branches, for several equations.
pub(super) fn branching_chain(
    piece: &Piece,
    &Context { control, .. }: &Context,
) -> Result<Option<Inference>> {
    if piece.system.equations.len() <= 1 {
        return Ok(None);
    }
    let pieces = follow(piece, true, control)?;
    Ok(if is_solved(&pieces) { solved(piece, pieces) } else { None })
}

/// Any chain that leaves one equation, or else one without branches that leaves fewer equations than variables.
pub(super) fn partial_chain(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let mut pieces = follow(piece, true, control)?;
    if !is_solved(&pieces) {
        pieces = follow(piece, false, control)?;
        pieces.retain(|last| last.system.equations.len() < last.system.variables);
    }
    Ok(solved(piece, pieces))
}

/// The outcome of a chain, unless it has no step.
fn solved(piece: &Piece, pieces: Vec<Piece>) -> Option<Inference> {
    let count = piece.system.variables - pieces.first()?.system.variables;
    Outcome::union(pieces).because(Reason::Solved(count))
}

fn is_solved(pieces: &[Piece]) -> bool {
    pieces.first().is_some_and(|last| last.system.equations.len() <= 1)
}

/// The piece at the end of the best steps, and then those that the steps leave aside. None if there is no step.
fn follow(piece: &Piece, may_branch: bool, control: &Control) -> Result<Vec<Piece>> {
    control.enter(Phase::Decomposition);
    let (mut pieces, limit) = (Vec::new(), SWELLING.0 * size(&piece.system) + SWELLING.1);
    let mut current = piece.clone();
    while let Some(step) =
        BirationalStep::best(&current.system, limit, |step| may_branch || !step.branches(), control)?
    {
        if step.branches() {
            pieces.push(step.special(&current));
        }
        current = step.generic(&current, control)?;
    }
    if current.system.variables < piece.system.variables {
        pieces.insert(0, current);
    }
    Ok(pieces)
}

fn size(system: &System) -> f64 {
    let inequalities = system.conditions.iter().filter(|c| c.is_inequality()).map(|c| &c.polynomial);
    system.equations.iter().chain(inequalities).map(Poly::len).sum::<usize>() as f64
}

/// For each variable, whether it is a root over earlier such roots. To solve another equation for it would multiply
/// that by its conjugates.
fn algebraic(system: &System, control: &Control) -> Result<Vec<bool>> {
    let mut algebraic = vec![false; system.variables];
    for f in &system.equations {
        control.spend(cost::lookups(f.len()))?;
        let mut unknown = f.monomials().flat_map(|m| m.powers()).map(|(i, _)| i).filter(|&i| !algebraic[i]);
        if let Some(first) = unknown.next().filter(|&first| unknown.all(|i| i == first)) {
            algebraic[first] = f.degree_in(first) > 1;
        }
    }
    Ok(algebraic)
}

/// An equation to be solved for a variable.
struct BirationalStep {
    equation: usize,
    solved: Solved,
    /// The signs that the denominator can have.
    signs: Signs,
    /// Whether no other equation has the variable.
    is_lone: bool,
}

impl BirationalStep {
    /// The allowed step that leaves the fewest terms, by an estimate, if those are within a limit.
    fn best(
        system: &System,
        limit: f64,
        allowed: impl Fn(&Self) -> bool,
        control: &Control,
    ) -> Result<Option<Self>> {
        // For each variable, the constraints that have it and its exponent in each term that does.
        let mut uses = vec![Vec::new(); system.variables];
        let constraints: Vec<&Poly> = system.polynomials().collect();
        for (k, p) in constraints.iter().enumerate() {
            control.spend(cost::lookups(2 * p.len()))?;
            p.monomials().flat_map(|m| m.powers()).for_each(|(i, e)| uses[i].push((k, e)));
        }
        let (mut candidates, total) = (Vec::new(), size(system));
        let algebraic = algebraic(system, control)?;
        for (variable, uses) in uses.iter().enumerate().filter(|&(i, _)| !algebraic[i]) {
            let groups: Vec<&[(usize, u32)]> = uses.chunk_by(|a, b| a.0 == b.0).collect();
            let in_equations = groups.partition_point(|group| group[0].0 < system.equations.len());
            for own in groups[..in_equations].iter().filter(|group| group.iter().all(|&(_, e)| e == 1)) {
                control.spend(cost::lookups(uses.len()))?;
                let (equation, terms) = (own[0].0, constraints[own[0].0].len());
                let (a, b) = (own.len() as f64, (terms - own.len()) as f64);
                let others = groups.iter().filter(|group| group[0].0 != equation);
                let growth: f64 =
                    others.map(|group| growth(constraints[group[0].0].len(), group, a, b)).sum();
                if total + growth <= limit {
                    candidates.push((growth - terms as f64 + a, equation, variable, in_equations == 1));
                }
            }
        }
        if candidates.is_empty() {
            return Ok(None);
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (evident, mut best) = (Evident::new(system, control)?, None::<(f64, Self)>);
        for (growth, equation, variable, is_lone) in candidates {
            if best.as_ref().is_some_and(|&(least, _)| least <= growth) {
                break;
            }
            control.spend(cost::terms(3 * system.equations[equation].len()))?;
            let parts = system.equations[equation].by_powers_of(variable);
            let solved = Solved::new(variable, -&parts[0], parts[1].clone());
            let step = Self { equation, signs: evident.signs(&solved.denominator), solved, is_lone };
            let score = growth + if step.branches() { BRANCH_TERMS } else { 0.0 };
            if allowed(&step) && best.as_ref().is_none_or(|&(least, _)| score < least) {
                best = Some((score, step));
            }
        }
        Ok(best.map(|(_, step)| step))
    }

    fn branches(&self) -> bool {
        self.signs.allow(Signs::ZERO)
    }

    /// The part of the piece where the denominator vanishes.
    fn special(&self, piece: &Piece) -> Piece {
        let mut equations = piece.system.equations.clone();
        equations.splice(
            self.equation..=self.equation,
            [self.solved.denominator.clone(), self.solved.numerator.clone()],
        );
        piece.on(equations)
    }

    /// The rest of the piece, without the variable.
    fn generic(&self, piece: &Piece, control: &Control) -> Result<Piece> {
        let (Solved { variable, numerator, denominator }, mut system) =
            (self.solved.clone(), piece.system.clone());
        system.equations.remove(self.equation);
        for condition in &mut system.conditions {
            self.solved.substitute_in(condition, self.signs, control)?;
        }
        let rest = piece.with(system).solve(variable, numerator, denominator, control)?;
        let (nonzero, mut equations) = (rest.system.nonzero(), Vec::new());
        for f in &rest.system.equations {
            let f = without_factors(f, &nonzero, control)?.monic();
            if !equations.contains(&f) {
                equations.push(f);
            }
        }
        Ok(rest.on(equations))
    }
}

/// The terms that a polynomial gains, at most, if a quotient of b terms by a terms replaces a variable with these exponents.
fn growth(terms: usize, exponents: &[(usize, u32)], a: f64, b: f64) -> f64 {
    let degree = exponents.iter().map(|&(_, e)| e).max().unwrap_or(0);
    let power =
        |terms: f64, e: u32| (0..e).map(f64::from).fold(1.0, |count, k| count * (terms + k) / (k + 1.0));
    let with: f64 = exponents.iter().map(|&(_, e)| power(b, e) * power(a, degree - e)).sum();
    with + (terms - exponents.len()) as f64 * power(a, degree) - terms as f64
}

fn without_factors(f: &Poly, nonzero: &[Poly], control: &Control) -> Result<Poly> {
    let is_nonzero =
        |i: usize| nonzero.iter().any(|h| h.lead().is_some() && h.monomials().all(|m| m.exponent(i) > 0));
    let mut f = f.without(&f.monomial_content().restrict(is_nonzero));
    for h in nonzero.iter().filter(|h| h.len() > 1) {
        let h = h.without(&h.monomial_content());
        while let Some(cofactor) = exact_cofactor(&f, &h, control)? {
            f = cofactor;
        }
    }
    Ok(f)
}
