//! Finds products of constraints that vanish on a piece, by linear programs.

use super::boundary::{restricted, split};
use super::{Context, Inference, Outcome, Piece, Reason};
use crate::poly::Poly;
use crate::run::schedule::budget;
use crate::run::{Control, Phase, Result};
use crate::sign::{Product, Products};

/// The program on the constraints and their monomials.
pub fn constraints(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    Ok(control
        .within(budget::LINEAR_PROGRAM, || solve(piece, &Products::new(&piece.system, control)?, control))?
        .flatten())
}

/// Programs on ever more products.
pub fn products(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    control.enter(Phase::Reality);
    let mut stock = Products::new(&piece.system, control)?;
    while stock.grow(control)? {
        if let Some(outcome) = solve(piece, &stock, control)? {
            return Ok(Some(outcome));
        }
    }
    Ok(None)
}

fn solve(piece: &Piece, stock: &Products, control: &Control) -> Result<Option<Inference>> {
    let Some(identity) = stock.identity(control)? else { return Ok(None) };
    let nonzero = piece.system.nonzero_factors();
    let mut choices: Vec<Vec<Poly>> = identity
        .products
        .iter()
        .map(|(_, product)| factors(product, &stock.inequalities, &nonzero))
        .collect();
    choices.sort_by_key(Vec::len);
    let is_monomial =
        |factors: &&Vec<Poly>| factors.len() < 2 || factors.iter().all(|factor| factor.len() == 1);
    let product = |factors: &Vec<Poly>| factors.iter().fold(Poly::one(), |product, factor| &product * factor);
    let vanishing: Vec<Poly> = choices.iter().filter(is_monomial).map(product).collect();
    let mut outcome = restricted(piece, &vanishing, control)?.map(Outcome::rewritten);
    for factors in choices.iter().filter(|factors| !is_monomial(factors)) {
        if outcome.is_none() {
            outcome = split(piece, factors, control)?;
        }
    }
    Ok(outcome.and_then(|outcome| outcome.because(Reason::LinearProgram(choices.len()))))
}

/// The distinct factors of a product that can vanish on the piece.
fn factors(product: &Product, inequalities: &[Poly], nonzero: &[Poly]) -> Vec<Poly> {
    let root = Poly::support(std::slice::from_ref(&product.root)).into_iter().map(Poly::variable);
    let mut factors = Vec::new();
    for factor in root.chain(product.inequalities.iter().map(|&k| inequalities[k].monic())) {
        if !factors.contains(&factor) && !nonzero.contains(&factor) {
            factors.push(factor);
        }
    }
    factors
}
