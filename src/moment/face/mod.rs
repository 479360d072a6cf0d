//! Facial reduction: new polynomials that vanish on the set, proposed in floating point and proved exactly.
//!
//! A relaxation has no interior exactly when a nonzero sum of squares, weighted by products of the
//! inequalities, lies in the ideal. Each of its terms then vanishes on the set. The exact check follows Peyrl and
//! Parrilo, "Computing sum of squares decompositions with rational coefficients", Theor. Comput. Sci. 409 (2008).

mod chain;
mod cone;
mod coordinates;
mod dual;
mod exact;
mod gram;
mod guess;
#[cfg(test)]
pub(crate) mod planted;
mod quadrics;
mod scaling;
mod search;
mod sos_problem;
mod subspace;
#[cfg(test)]
mod tests;

pub(crate) use coordinates::centring;
pub(crate) use dual::{DualFace, reduce_dual};
pub(crate) use search::SosOutcome;
pub(crate) use sos_problem::{SosIdentity, SosProblem, WeightedSquare, weighted_squares};

use crate::ideal::Basis;
use crate::poly::Poly;
use crate::run::cost::DOUBLE_BITS;
use crate::run::{Control, Phase, Result};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Face {
    /// Polynomials that are proved to vanish on the set, and that the ideal lacks up to twice the order.
    Reduced(Vec<Poly>),
    /// The relaxation has an interior, as far as floating point can tell: this order finds nothing.
    Interior,
    /// No guess checked, up to the precision allowed.
    Unresolved,
}

/// One facial reduction of the relaxation of an order, from any generators of the ideal.
pub(crate) fn reduce(
    variables: usize,
    generators: &[Poly],
    inequalities: &[Poly],
    order: usize,
    max_bits: usize,
    control: &Control,
) -> Result<Face> {
    // Each side has an unknown for each dimension that the other lacks.
    let few = 4 * generators.len() <= (variables + 1) * (variables + 2);
    let quadrics = order == 1 && few && generators.iter().all(|f| f.degree() <= 2);
    if quadrics && chain::sparsity(variables, generators, inequalities, order, control)?.is_none() {
        return reduce_quadrics(variables, generators, inequalities, max_bits, control);
    }
    let basis = Basis::new(generators, Some(2 * order), control)?;
    if basis.is_unit() {
        return Ok(Face::Reduced(vec![Poly::one()]));
    }
    reduce_basis(variables, &basis, inequalities, order, max_bits, control)
}

/// One facial reduction, from a basis of a proper ideal that is whole up to twice the order.
pub(crate) fn reduce_basis(
    variables: usize,
    basis: &Basis,
    inequalities: &[Poly],
    order: usize,
    max_bits: usize,
    control: &Control,
) -> Result<Face> {
    announce(order, control);
    face(
        SosProblem { variables, inequalities, max_bits, within: None }.solve(basis, order, control)?,
        control,
    )
}

/// One facial reduction in doubles, among the squares of the elements of a larger ideal.
pub(crate) fn reduce_within(
    variables: usize,
    basis: &Basis,
    inequalities: &[Poly],
    larger: &Basis,
    order: usize,
    control: &Control,
) -> Result<Face> {
    announce(order, control);
    let program = SosProblem { variables, inequalities, max_bits: DOUBLE_BITS, within: Some(larger) };
    face(program.solve(basis, order, control)?, control)
}

/// One facial reduction at order 1 from the generators of degree at most 2 alone. It computes no Gröbner
/// basis, so its polynomials are known to be new only beside the linear generators.
pub(crate) fn reduce_quadrics(
    variables: usize,
    generators: &[Poly],
    inequalities: &[Poly],
    max_bits: usize,
    control: &Control,
) -> Result<Face> {
    announce(1, control);
    face(
        SosProblem { variables, inequalities, max_bits, within: None }.solve_quadrics(generators, control)?,
        control,
    )
}

fn announce(order: usize, control: &Control) {
    control.enter(Phase::FaceReduction);
    control.update(|progress| progress.order = order);
}

fn face(outcome: SosOutcome<SosIdentity>, control: &Control) -> Result<Face> {
    Ok(match outcome {
        SosOutcome::Found(identity) => Face::Reduced(identity.vanishing(control)?),
        SosOutcome::Interior => Face::Interior,
        SosOutcome::Unresolved => Face::Unresolved,
    })
}
