//! The sum-of-squares problem of a relaxation: find a nonzero weighted sum of squares in the ideal.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::chain;
use super::cone::Cone;
use super::coordinates::{aligning, centring};
use super::gram::Gram;
use super::quadrics;
use super::search::{SosOutcome, search};
use super::subspace::Subspace;
use crate::ideal::Basis;
use crate::moment::relaxation::{LocalizingBlock, Multiplier, Relaxation};
use crate::poly::{Affine, Monomial, Poly};
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Result};

/// Products of inequalities allowed at order 1. It grows with the order, so every product comes in the end.
const PRODUCTS: usize = 16;

pub(crate) struct SosProblem<'a> {
    pub variables: usize,
    pub inequalities: &'a [Poly],
    pub max_bits: usize,
    /// An ideal in which each square times its multiplier must lie. That of the set excludes nothing.
    pub within: Option<&'a Basis>,
}

/// Σ multiplier · (a sum of squares) lies in the ideal. So each square times its multiplier vanishes on the set.
pub(crate) struct SosIdentity {
    /// From the coordinates of the problem to those of the blocks, if they differ.
    back: Option<Affine>,
    blocks: Vec<(Multiplier, Gram)>,
}

/// The term weight · polynomial² · Π inequalities of an identity.
#[derive(Clone)]
pub(crate) struct WeightedSquare {
    pub weight: RBig,
    pub polynomial: Poly,
    pub inequalities: Vec<usize>,
    /// The essential terms with these inequalities span the polynomials of the others.
    pub essential: bool,
}

impl SosProblem<'_> {
    /// Searches at order 1 in the span of the generators of degree at most 2.
    pub fn solve_quadrics(&self, generators: &[Poly], control: &Control) -> Result<SosOutcome<SosIdentity>> {
        let (cone, multipliers) =
            quadrics::cone(self.variables, generators, self.inequalities, self.factors(1), control)?;
        Ok(identify(search(cone, self.max_bits, control)?, multipliers, None))
    }

    /// Searches the dual of the relaxation, or first of a sparse part of it. The basis should be whole up to twice
    /// the order.
    pub fn solve(&self, basis: &Basis, order: usize, control: &Control) -> Result<SosOutcome<SosIdentity>> {
        let equations = basis.up_to(2 * order);
        if let Some(sparsity) = chain::sparsity(self.variables, equations, self.inequalities, order, control)?
        {
            let (cone, multipliers) = chain::cone(&sparsity, basis, self.inequalities, order, control)?;
            if let found @ SosOutcome::Found(_) = self.search(cone, multipliers, None, control)? {
                return Ok(found);
            }
        }
        let (quadrics, higher) = equations.split_at(basis.up_to(2.min(2 * order)).len());
        let mut higher = higher.to_vec();
        let change = aligning(self.variables, &mut higher, control)?;
        let mut data =
            [change.pull_all(quadrics, control)?, higher, change.pull_all(self.inequalities, control)?]
                .concat();
        let attempt = |change: &Affine, data: &[Poly], max_bits| {
            let (generators, inequalities) = data.split_at(equations.len());
            let back = (!change.is_identity()).then(|| change.inverse());
            let basis =
                if back.is_none() { basis } else { &Basis::new(generators, Some(2 * order), control)? };
            let relaxation =
                Relaxation::new(self.variables, basis, inequalities, self.factors(order), order, control)?;
            let cone = Cone::dual_of(&relaxation);
            let multipliers = relaxation.blocks.into_iter().map(|block| block.multiplier).collect();
            SosProblem { max_bits, ..*self }.search(cone, multipliers, back, control)
        };
        // Most programs round at once in doubles, and centring would cost as much as they do.
        let finding = attempt(&change, &data, DOUBLE_BITS)?;
        if matches!(finding, SosOutcome::Unresolved) {
            let shift = centring(self.variables, &mut data, control)?;
            if !shift.is_identity() || self.max_bits > DOUBLE_BITS {
                return attempt(&change.then(&shift, control)?, &data, self.max_bits);
            }
        }
        Ok(finding)
    }

    fn search(
        &self,
        mut cone: Cone,
        multipliers: Vec<Multiplier>,
        back: Option<Affine>,
        control: &Control,
    ) -> Result<SosOutcome<SosIdentity>> {
        if let Some(ideal) = self.within {
            cone = within(ideal, cone.pruned(control)?, &multipliers, back.as_ref(), control)?;
        }
        Ok(identify(search(cone, self.max_bits, control)?, multipliers, back))
    }

    /// The most inequalities in a product.
    fn factors(&self, order: usize) -> usize {
        let (count, allowed) =
            (self.inequalities.len(), PRODUCTS.saturating_mul(order).saturating_mul(order));
        let (mut factors, mut newest, mut total) = (1, count, count);
        while factors < count {
            newest = newest.saturating_mul(count - factors) / (factors + 1);
            total = total.saturating_add(newest);
            if total > allowed {
                break;
            }
            factors += 1;
        }
        factors
    }
}

/// The cone on the rows whose product with their multiplier lies in an ideal.
fn within(
    ideal: &Basis,
    cone: Cone,
    multipliers: &[Multiplier],
    back: Option<&Affine>,
    control: &Control,
) -> Result<Cone> {
    let mut reducer = ideal.reducer();
    let mut ranges = Vec::new();
    for (rows, Multiplier { polynomial, .. }) in cone.rows.iter().zip(multipliers) {
        let remainder = |row: &Poly| reducer.normal_form(&leave(back, row * polynomial, control)?, control);
        ranges.push(Subspace::relations(&rows.iter().map(remainder).collect::<Result<Vec<_>>>()?, control)?);
    }
    cone.restricted(&ranges, control)
}

/// A polynomial of the blocks, in the coordinates of the problem.
fn leave(back: Option<&Affine>, p: Poly, control: &Control) -> Result<Poly> {
    match back {
        Some(back) => back.pull(&p, control),
        None => Ok(p),
    }
}

fn identify(
    finding: SosOutcome<Vec<Gram>>,
    multipliers: Vec<Multiplier>,
    back: Option<Affine>,
) -> SosOutcome<SosIdentity> {
    match finding {
        SosOutcome::Found(grams) => {
            SosOutcome::Found(SosIdentity { back, blocks: multipliers.into_iter().zip(grams).collect() })
        }
        SosOutcome::Interior => SosOutcome::Interior,
        SosOutcome::Unresolved => SosOutcome::Unresolved,
    }
}

/// Weights, and the polynomials that are squared.
type SquareList = Vec<(RBig, Poly)>;

/// σ₀ and a σⱼ for each of so many inequalities, with f = σ₀ + Σ σⱼ·gⱼ modulo an ideal, on the blocks of a relaxation.
/// With −f as one more inequality, that is a weighted sum of squares in the ideal.
pub(crate) fn weighted_squares(
    f: &Poly,
    inequalities: usize,
    basis: &Basis,
    blocks: &[LocalizingBlock],
    max_bits: usize,
    control: &Control,
) -> Result<Option<Vec<SquareList>>> {
    let mut sums = vec![Vec::new(); 1 + inequalities];
    let polynomial = -&basis.reducer().normal_form(f, control)?;
    if polynomial.is_zero() {
        return Ok(Some(sums));
    }
    let own = LocalizingBlock {
        multiplier: Multiplier { factors: vec![inequalities], polynomial },
        rows: vec![Monomial::one()],
    };
    let relaxation = Relaxation::of_blocks(basis, [blocks, &[own]].concat(), control)?;
    let cone = Cone::dual_of(&relaxation);
    let multipliers = relaxation.blocks.into_iter().map(|block| block.multiplier).collect();
    let SosOutcome::Found(identity) = identify(search(cone, max_bits, control)?, multipliers, None) else {
        return Ok(None);
    };
    let mut multiple = RBig::ZERO;
    for term in identity.terms(control)? {
        match term.inequalities.first() {
            Some(&j) if j == inequalities => {
                multiple += term.polynomial.coefficients().fold(term.weight, |w, c| w * c.sqr())
            }
            j => sums[j.map_or(0, |j| j + 1)].push((term.weight, term.polynomial)),
        }
    }
    if multiple.is_zero() {
        return Ok(None);
    }
    sums.iter_mut().flatten().for_each(|(weight, _)| *weight /= &multiple);
    Ok(Some(sums))
}

impl SosIdentity {
    /// Distinct monic polynomials with small coefficients that span what the identity proves to vanish.
    pub fn vanishing(&self, control: &Control) -> Result<Vec<Poly>> {
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        for (multiplier, gram) in &self.blocks {
            for p in &gram.range {
                let product = leave(self.back.as_ref(), p * &multiplier.polynomial, control)?.monic();
                if seen.insert(product.clone()) {
                    all.push(product);
                }
            }
        }
        Ok(all)
    }

    pub fn terms(&self, control: &Control) -> Result<Vec<WeightedSquare>> {
        let mut terms = Vec::new();
        for (multiplier, gram) in &self.blocks {
            for (i, (weight, p)) in gram.squares(control)?.into_iter().enumerate() {
                let (polynomial, inequalities) =
                    (leave(self.back.as_ref(), p, control)?, multiplier.factors.clone());
                terms.push(WeightedSquare { weight, polynomial, inequalities, essential: i < gram.rank() });
            }
        }
        Ok(terms)
    }
}
