//! A polynomial as a weighted sum of squares on a set, with rational coefficients.
//!
//! Such an identity puts Σ gⱼ·σⱼ − t·f in the ideal with t > 0, which is what facial reduction looks for. See Peyrl
//! and Parrilo, *Computing sum of squares decompositions with rational coefficients*, 2008.

use dashu_ratio::RBig;

use crate::ideal::{Basis, Ledger};
use crate::moment::face::weighted_squares;
use crate::moment::relaxation::{Relaxation, check_order};
use crate::moment::sizes::magnitude;
use crate::numeric::{Rational, power_of_two};
use crate::poly::{Affine, Poly, Polynomial, Problem};
use crate::run::{Control, Error, Options, Phase, Result};

/// The precision up to which a rational face is sought.
const MAX_BITS: usize = 256;

/// The size in bits, beside f, of the squares that are added where f itself has no rational decomposition.
const MARGIN_BITS: isize = -34;

/// f = σ₀ + Σ σⱼ·gⱼ + Σ pᵢ·hᵢ, for the inequalities gⱼ ≥ 0 and the equations hᵢ = 0 of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SumOfSquares {
    /// σ₀, then each σⱼ, as positive weights with the polynomials that are squared.
    pub squares: Vec<Vec<(Rational, Polynomial)>>,
    /// The pᵢ.
    pub multipliers: Vec<Polynomial>,
    /// Whether the identity is exact. Otherwise it is that of f plus a sum of squares of 1e-10 times its size.
    pub exact: bool,
}

/// Writes f as a weighted sum of squares on a problem's set, with σⱼ·gⱼ of degree at most twice the order.
///
/// Fails with [`Error::Inconclusive`] if there seems to be none. The identity uses `g > 0` only as `g >= 0`, and no
/// `!=`. So it shows f ≥ 0 on the set, and also at the points that those conditions exclude.
///
/// ```
/// use realradical::{Problem, moment::sos_decompose};
/// let disc = Problem::parse("x^2 + y^2 <= 1")?;
/// assert!(sos_decompose(&disc.variables().parse("1 - x")?, &disc, 1, &Default::default())?.exact);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn sos_decompose(
    f: &Polynomial,
    problem: &Problem,
    order: usize,
    options: &Options,
) -> Result<SumOfSquares> {
    let (system, control) = (problem.rational_system()?, Control::new(options, &(f, problem)));
    let f = f.checked(system.variables)?;
    let all: Vec<Poly> = system.equations.iter().chain(&system.inequalities()).chain([f]).cloned().collect();
    let degree = all.iter().map(Poly::degree).fold(0, usize::max);
    check_order(order, degree, degree.div_ceil(2))?;
    control.enter(Phase::FaceReduction);
    let varying: Vec<Poly> = all.into_iter().filter(|p| p.degree() > 0).collect();
    let chart = Affine::balancing(&varying, system.variables, 0.0, &control)?;
    let (local, mut target) = (chart.pull_system(&system, &control)?, chart.pull(f, &control)?);
    let basis = Basis::new(&local.equations, Some(2 * order), &control)?;
    let blocks = Relaxation::new(system.variables, &basis, &local.inequalities(), 1, order, &control)?.blocks;

    let squares =
        |f: &Poly| weighted_squares(f, local.inequalities().len(), &basis, &blocks, MAX_BITS, &control);
    let mut found = squares(&target)?;
    let exact = found.is_some();
    if let (None, Some(first)) = (&found, blocks.first()) {
        let margin = magnitude(target.coefficients()) * power_of_two(MARGIN_BITS);
        target = &target + &Poly::sum(first.rows.iter().map(|m| (m * m, margin.clone())));
        found = squares(&target)?;
    }
    let none = || Error::inconclusive(format!("no weighted sum of squares of order {order} was found"));
    let (mut rest, mut sums) = (target, Vec::new());
    for (terms, g) in
        found.ok_or_else(none)?.into_iter().zip([&Poly::one()].into_iter().chain(&local.inequalities()))
    {
        let (mut sum, mut left) = (Vec::new(), Vec::new());
        for (weight, p) in terms {
            sum.extend(p.try_mul(&p, &control)?.scale(&weight).into_terms());
            let p = chart.pull_back(&p, &control)?;
            let lead = p.lead().map_or(RBig::ONE, |(_, c)| c.clone());
            left.push((Rational(weight * lead.sqr()), Polynomial(p.monic())));
        }
        rest = &rest - &Poly::sum(sum).try_mul(g, &control)?;
        sums.push(left);
    }
    // The multipliers exist only if the identity holds, so this is its exact check too.
    let multipliers = in_ideal(&rest, &local.equations, 2 * order, &control)?.ok_or_else(none)?;
    let multipliers = multipliers.iter().map(|p| chart.pull_back(p, &control).map(Polynomial));
    Ok(SumOfSquares { squares: sums, multipliers: multipliers.collect::<Result<_>>()?, exact })
}

/// The pᵢ with p = Σ pᵢ·hᵢ, if the basis up to a degree shows that there are any.
fn in_ideal(p: &Poly, equations: &[Poly], degree: usize, control: &Control) -> Result<Option<Vec<Poly>>> {
    if p.is_zero() {
        return Ok(Some(vec![Poly::zero(); equations.len()]));
    }
    let mut ledger = Ledger::default();
    let mut generators: Vec<usize> = equations.iter().map(|h| ledger.assume(h.clone())).collect();
    generators.retain(|&i| !equations[i].is_zero());
    let (_, basis) = ledger.basis(&generators, Some(degree), control)?;
    let Some(combination) = ledger.express(p, &basis, control)? else { return Ok(None) };
    let mut multipliers = vec![Poly::zero(); ledger.facts.len()];
    combination.into_iter().for_each(|(fact, q)| multipliers[fact] = &multipliers[fact] + &q);
    for reason in ledger.reasons[equations.len()..].iter().rev() {
        let outer = multipliers.pop().unwrap_or_default();
        for (fact, q) in reason.iter().flatten() {
            multipliers[*fact] = &multipliers[*fact] + &outer.try_mul(q, control)?;
        }
    }
    Ok(Some(multipliers))
}
