//! The steps that use sign conditions or the written form, and need neither a whole basis nor a semidefinite program.

use super::record::Record;
use crate::ideal::{Basis, Combination, eliminate};
use crate::moment::face::WeightedSquare;
use crate::poly::algebra::{gcd, quotient};
use crate::poly::{Condition, Poly, System};
use crate::run::{Control, Result};
use crate::sign::{Products, Squares};

/// The work allowed to completing the squares of one constraint.
const COMPLETION_WORK: u64 = 1_000_000_000;

/// The roots of the constraints that are plain sums of squares, and are zero or at most zero.
pub(super) fn plain_squares(record: &mut Record, control: &Control) -> Result<Vec<usize>> {
    let (system, mut sums, mut new) = (record.system, Vec::new(), Vec::new());
    for summands in &system.written {
        sums.extend(Squares::new(summands, control)?);
    }
    for p in system.equations.iter().chain(&record.inequalities) {
        if !sums.iter().any(|known| known.sum.len() == p.len() && known.sum.monic() == p.monic()) {
            sums.extend(control.within(COMPLETION_WORK, || Squares::completed(p, control))?.flatten());
        }
    }
    for Squares { sum, terms } in sums {
        let square = |(weight, polynomial)| WeightedSquare {
            weight,
            polynomial,
            inequalities: Vec::new(),
            essential: true,
        };
        let (mut terms, negated): (Vec<WeightedSquare>, _) = (terms.into_iter().map(square).collect(), -&sum);
        if let Some(fact) = system.equations.iter().position(|f| *f == sum || *f == negated) {
            new.extend(record.squares(terms, &[fact], control)?);
        } else if let Some(k) = record.inequalities.iter().position(|g| *g == negated) {
            terms.push(WeightedSquare {
                weight: 1.into(),
                polynomial: Poly::one(),
                inequalities: vec![k],
                essential: false,
            });
            new.extend(record.squares(terms, &[], control)?);
        }
    }
    Ok(new)
}

/// The products of constraints that a linear program shows to vanish. The basis may be truncated.
pub(super) fn products(
    record: &mut Record,
    basis: &Basis,
    facts: &[usize],
    control: &Control,
) -> Result<Vec<usize>> {
    let (linear, equations) = basis.elements().split_at(basis.up_to(1).len());
    let mut reducer = Basis::from_reduced(linear.to_vec()).reducer();
    let conditions = record
        .inequalities
        .iter()
        .map(|g| reducer.normal_form(g, control).map(Condition::nonnegative))
        .collect::<Result<_>>()?;
    let reduced = System {
        variables: record.system.variables,
        equations: equations.to_vec(),
        conditions,
        ..System::default()
    };
    let (linear, higher) = facts.split_at(linear.len());
    let mut stock = Products::new(&reduced, control)?;
    loop {
        if let Some(identity) = stock.identity(control)? {
            let mut terms = Vec::new();
            for (weight, product) in identity.products {
                let essential = !basis.contains(&[product.zeros(&stock.inequalities, control)?], control)?;
                terms.push(WeightedSquare {
                    weight,
                    polynomial: product.root,
                    inequalities: product.inequalities,
                    essential,
                });
            }
            if terms.iter().any(|term| term.essential) {
                let known: Combination =
                    identity.multipliers.into_iter().map(|(k, p)| (higher[k], p)).collect();
                return record.squares_near(terms, known, linear, control);
            }
        }
        if !stock.grow(control)? {
            return Ok(Vec::new());
        }
    }
}

/// The facts of a basis without the factors that they share with nonzero polynomials.
pub(super) fn cofactors(record: &mut Record, facts: &[usize], control: &Control) -> Result<Vec<usize>> {
    let mut new = Vec::new();
    for &first in facts {
        let mut fact = first;
        for (k, h) in record.system.nonzero().iter().enumerate().filter(|(_, h)| !h.is_zero()) {
            loop {
                let common = gcd(&record.ledger.facts[fact], h, control)?;
                if common.degree() == 0 {
                    break;
                }
                let cofactor = quotient(&record.ledger.facts[fact], &common, control)?;
                let Some(next) = record.quotient(&cofactor, vec![k], &[fact], control)? else { break };
                fact = next;
            }
        }
        if fact != first {
            new.push(fact);
        }
    }
    Ok(new)
}

/// What the first saturation by a nonzero polynomial adds to the ideal of a whole basis.
pub(super) fn saturation(
    record: &mut Record,
    basis: &Basis,
    facts: &[usize],
    control: &Control,
) -> Result<Vec<usize>> {
    let (system, mut new) = (record.system, Vec::new());
    let mut reducer = basis.reducer();
    for (k, h) in system.nonzero().iter().enumerate() {
        let inverse = &(h * &Poly::variable(system.variables)) - &Poly::one();
        for g in eliminate(&[basis.elements(), &[inverse]].concat(), &[system.variables], control)?.elements()
        {
            let (mut multiple, mut divisors) = (reducer.normal_form(g, control)?, Vec::new());
            while !multiple.is_zero() {
                multiple = reducer.normal_form(&multiple.try_mul(h, control)?, control)?;
                divisors.push(k);
            }
            if !divisors.is_empty() {
                new.extend(record.quotient(g, divisors, facts, control)?);
            }
        }
        if !new.is_empty() {
            break;
        }
    }
    Ok(new)
}
