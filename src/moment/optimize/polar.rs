//! Equations that every minimizer meets, whether or not it has Lagrange multipliers.
//!
//! They make relaxations exact on singular sets, where the plain ones only converge. See Baldi and Mourrain, "Exact
//! moment representation in polynomial optimization", J. Symb. Comput. 129 (2025).

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::ideal::Basis;
use crate::poly::algebra::square_free_part;
use crate::poly::{Poly, Polynomial, Problem};
use crate::run::{Control, Options, Result, cost};
use crate::sign::exact_cofactor;

/// Equations that hold at every local minimizer and maximizer of a polynomial on the solutions of a problem: its own
/// equations, and then those of the polar variety.
///
/// That is the set where, for some of the inequalities, these vanish and their gradients are dependent together
/// with those of the objective and the equations. Minimising over it gives the same minimum, *if one is attained*.
/// Otherwise it gives the least critical value, which is no bound: 1 for (xy − 1)² + x², whose infimum is 0.
/// An inequality that is a product of others does not count.
///
/// ```
/// use realradical::poly::Relation;
/// use realradical::{Problem, moment::{minimize, polar_ideal}};
/// let (mut cusp, options) = (Problem::parse("x^3 >= y^2")?, Default::default());
/// let x = cusp.variables().parse("x")?;
/// for equation in polar_ideal(&x, &cusp, &options)? {
///     cusp.constrain(equation, Relation::Zero)?;
/// }
/// assert_eq!(minimize(&x, &cusp, 2, &options)?.measure[0].point, [0.0, 0.0]);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn polar_ideal(objective: &Polynomial, problem: &Problem, options: &Options) -> Result<Vec<Polynomial>> {
    let (system, control) = (problem.rational_system()?, Control::new(options, &(objective, problem)));
    let all = system.inequalities();
    let inequalities = without_products(&all, &control)?;
    let mut minors = Minors::from([(Vec::new(), Poly::one())]);
    for p in system.equations.iter().chain([objective.checked(system.variables)?]) {
        minors = with_gradient(&minors, p, &control)?;
    }
    let mut union = Basis::from_reduced(vec![Poly::one()]);
    // The sets of active inequalities, smallest first, each with the minors of its gradients.
    let mut level = vec![(Vec::<usize>::new(), minors)];
    while !level.is_empty() {
        let mut next = Vec::new();
        for (active, minors) in level {
            let vanishing = active.iter().map(|&k| inequalities[k]);
            let generators: Vec<Poly> =
                system.equations.iter().chain(vanishing).chain(minors.values()).cloned().collect();
            union = united(union, without_powers(&generators, &control)?, &system.equations, &control)?;
            // Without a minor, the variety holds those of all larger sets.
            let later =
                if minors.is_empty() { inequalities.len() } else { active.last().map_or(0, |k| k + 1) };
            for (k, g) in inequalities.iter().enumerate().skip(later) {
                next.push(([&active[..], &[k]].concat(), with_gradient(&minors, g, &control)?));
            }
            let terms: usize = next.last().map_or(0, |(_, minors)| minors.values().map(Poly::len).sum());
            control.reserve((next.len() * (1 + terms)) as f64 * TERM_BYTES, "the polar ideal")?;
        }
        level = next;
    }
    let mut equations = system.equations.clone();
    for p in union.into_elements() {
        if !equations.contains(&p) {
            equations.push(p);
        }
    }
    Ok(equations.into_iter().map(Polynomial).collect())
}

/// Inequalities with the same solutions. A product vanishes wherever a factor does, with a parallel gradient, so it
/// would put that factor's whole boundary in the polar variety.
fn without_products<'a>(inequalities: &'a [Poly], control: &Control) -> Result<Vec<&'a Poly>> {
    let is_negative = |p: &Poly| p.lead().is_some_and(|(_, c)| *c < RBig::ZERO);
    let mut sorted: Vec<&Poly> = inequalities.iter().filter(|g| !g.is_zero()).collect();
    sorted.sort_by_key(|g| g.degree());
    let mut kept: Vec<&Poly> = Vec::new();
    for g in sorted {
        let mut rest = g.clone();
        for factor in &kept {
            while let Some(cofactor) = exact_cofactor(&rest, factor, control)? {
                rest = if is_negative(factor) { -&cofactor } else { cofactor };
            }
        }
        if rest.degree() > 0 || is_negative(&rest) {
            kept.push(g);
        }
    }
    Ok(kept)
}

/// Bytes of a stored term.
const TERM_BYTES: f64 = 120.0;

/// The nonzero maximal minors of some gradients, by their increasing columns.
type Minors = BTreeMap<Vec<usize>, Poly>;

/// The minors with one more gradient, by Laplace's expansion along it.
fn with_gradient(minors: &Minors, p: &Poly, control: &Control) -> Result<Minors> {
    let mut larger = Minors::new();
    for i in Poly::support(std::slice::from_ref(p)) {
        let slope = p.derivative(i);
        for (columns, minor) in minors {
            let Err(place) = columns.binary_search(&i) else { continue };
            control.spend(cost::terms(minor.len()))?;
            control.reserve((larger.len() * minor.len()) as f64 * TERM_BYTES, "the polar ideal")?;
            let product = minor.try_mul(&slope, control)?;
            let sum = larger.entry([&columns[..place], &[i], &columns[place..]].concat()).or_default();
            *sum = if place % 2 == 0 { &*sum + &product } else { &*sum - &product };
        }
    }
    larger.retain(|_, minor| !minor.is_zero());
    Ok(larger)
}

/// An ideal of the union of two varieties that lie on the equations.
fn united(first: Basis, second: Basis, equations: &[Poly], control: &Control) -> Result<Basis> {
    if second.contains(first.elements(), control)? {
        return Ok(first);
    } else if first.contains(second.elements(), control)? {
        return Ok(second);
    }
    let mut generators = equations.to_vec();
    for p in first.elements() {
        for q in second.elements() {
            generators.push(p.try_mul(q, control)?);
        }
    }
    without_powers(&generators, control)
}

/// A basis with the same zeros, in which no element has a repeated factor. At a multiple zero the solver would gain
/// only a fraction of its digits.
fn without_powers(generators: &[Poly], control: &Control) -> Result<Basis> {
    let mut basis = Basis::new(generators, None, control)?;
    loop {
        let parts = basis.elements().iter().map(|p| square_free_part(p, control));
        let parts: Vec<Poly> = parts.collect::<Result<_>>()?;
        if parts.iter().zip(basis.elements()).all(|(part, p)| part.degree() == p.degree()) {
            return Ok(basis);
        }
        basis = Basis::new(&parts, None, control)?;
    }
}
