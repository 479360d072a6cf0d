//! The values of SMT-LIB's terms, and its operators on them.
//!
//! A cause that lies in the text is an `Error::Invalid` here, and the caller gives it its place.

use dashu_ratio::RBig;

use super::logic::{Logic, has_cases};
use crate::poly::{Literal, Poly, Relation};
use crate::run::{Error, Result};
use crate::text::algebra::{Meter, Term, Terms, as_constant, constant, negate, to_poly};
use crate::text::source::quote;
use crate::text::token::Comparison;
use crate::text::written::{Comparand, MAX_WRITTEN_TERMS, orient, summands};

#[derive(Clone)]
pub(super) struct Constraint {
    pub terms: Terms,
    pub relation: Relation,
    pub written: Option<Vec<Poly>>,
}

#[derive(Clone)]
pub(super) enum Conjunct {
    Constraint(Constraint),
    /// A formula that has cases.
    Literal(Literal),
}

#[derive(Clone)]
pub(super) enum Denotation {
    /// A polynomial. An even power of a sum is its own only summand.
    Real(Comparand),
    /// Parts that all hold.
    Formula(Vec<Conjunct>),
}

impl Denotation {
    pub fn real(terms: Terms) -> Self {
        Self::Real(Comparand { value: terms.into(), summands: None })
    }

    pub fn truth(holds: bool) -> Self {
        let falsity = Constraint { terms: constant(RBig::ONE), relation: Relation::Zero, written: None };
        Self::Formula(if holds { Vec::new() } else { vec![Conjunct::Constraint(falsity)] })
    }

    pub fn literal(literal: Literal) -> Self {
        Self::Formula(vec![Conjunct::Literal(literal)])
    }

    fn each_polynomial(&self, mut visit: impl FnMut(&[Term]) -> Result<()>) -> Result<()> {
        match self {
            Self::Real(side) => {
                visit(&side.value.above)?;
                side.summands.iter().flatten().try_for_each(|p| visit(p.terms()))
            }
            Self::Formula(constraints) if constraints.is_empty() => visit(&[]),
            Self::Formula(constraints) => constraints.iter().try_for_each(|conjunct| {
                let Conjunct::Constraint(constraint) = conjunct else { return visit(&[]) };
                visit(&constraint.terms)?;
                constraint.written.iter().flatten().try_for_each(|p| visit(p.terms()))
            }),
        }
    }

    /// Counts the value as held until it is released.
    pub fn keep(&self, meter: &mut Meter) -> Result<()> {
        self.each_polynomial(|terms| meter.keep_in::<Constraint>(terms))
    }

    pub fn release(&self, meter: &mut Meter) -> Result<()> {
        self.each_polynomial(|terms| {
            meter.release_from::<Constraint>(terms);
            Ok(())
        })
    }
}

/// The operators whose names no symbol may have.
pub(super) fn is_operator(word: &str) -> bool {
    matches!(word, "and" | "not" | "+" | "-" | "*" | "/" | "^" | "to_real") || comparison(word).is_some()
}

fn comparison(operator: &str) -> Option<Comparison> {
    Some(match operator {
        "=" => Comparison::Equal,
        "distinct" => Comparison::Unequal,
        ">=" => Comparison::AtLeast,
        "<=" => Comparison::AtMost,
        ">" => Comparison::Above,
        "<" => Comparison::Below,
        _ => return None,
    })
}

pub(super) fn apply(
    operator: &str,
    mut arguments: Vec<Denotation>,
    logic: &mut Logic,
    meter: &mut Meter,
) -> Result<Denotation> {
    let (least, most) = match operator {
        "and" | "or" => (0, usize::MAX),
        "+" | "-" | "*" => (1, usize::MAX),
        "not" | "to_real" | "abs" => (1, 1),
        "ite" => (3, 3),
        "^" => (2, 2),
        _ => (2, usize::MAX),
    };
    if !(least..=most).contains(&arguments.len()) {
        return Err(Error::invalid(format!("{} has the wrong number of arguments", quote(operator))));
    }
    if let "and" | "not" = operator {
        let mut constraints = Vec::new();
        for argument in arguments {
            let Denotation::Formula(more) = argument else {
                return Err(Error::invalid(format!("{} takes formulas, not numbers", quote(operator))));
            };
            constraints.extend(more);
        }
        return if operator == "not" {
            opposite(constraints, logic, meter)
        } else {
            Ok(Denotation::Formula(constraints))
        };
    }
    let on_formulas = matches!(arguments.last(), Some(Denotation::Formula(_)));
    if on_formulas || has_cases(operator) && !matches!(operator, "ite" | "abs") {
        return logic.connect(operator, arguments, meter);
    }
    let test = (operator == "ite").then(|| arguments.remove(0));
    let real = |argument| match argument {
        Denotation::Real(side) => Ok(side),
        Denotation::Formula(_) => {
            Err(Error::invalid(format!("{} takes numbers, not formulas", quote(operator))))
        }
    };
    let sides = arguments.into_iter().map(real).collect::<Result<Vec<_>>>()?;
    if let Some(test) = test {
        return logic.choose(test, [0, 1].map(|i| sides[i].value.above.clone()), meter).map(Denotation::real);
    }
    match (operator, comparison(operator)) {
        ("abs", _) => {
            let test = compare(Comparison::AtLeast, &[sides[0].clone(), Comparand::default()], meter)?;
            let mut values = [0; 2].map(|_| sides[0].value.above.clone());
            negate(&mut values[1]);
            logic.choose(Denotation::Formula(test), values, meter).map(Denotation::real)
        }
        (_, Some(comparison)) => compare(comparison, &sides, meter).map(Denotation::Formula),
        ("*" | "/", _) => product(sides, operator == "/", logic, meter).map(Denotation::Real),
        ("^", _) => power(&sides[0], &sides[1], meter).map(Denotation::Real),
        _ => sum(sides, operator == "-", meter).map(Denotation::Real),
    }
}

fn opposite(conjuncts: Vec<Conjunct>, logic: &mut Logic, meter: &mut Meter) -> Result<Denotation> {
    let mut constraint = match &conjuncts[..] {
        [] => return Ok(Denotation::truth(false)),
        [Conjunct::Constraint(only)] => only.clone(),
        _ => return Ok(Denotation::literal(!logic.all(conjuncts, meter)?)),
    };
    if let Relation::Nonnegative | Relation::Positive = constraint.relation {
        negate(&mut constraint.terms);
    }
    constraint.relation = match constraint.relation {
        Relation::Zero => Relation::Nonzero,
        Relation::Nonzero => Relation::Zero,
        Relation::Nonnegative => Relation::Positive,
        Relation::Positive => Relation::Nonnegative,
    };
    Ok(Denotation::Formula(vec![Conjunct::Constraint(constraint)]))
}

/// `distinct` compares all pairs, and the others each side with the next.
fn compare(comparison: Comparison, sides: &[Comparand], meter: &mut Meter) -> Result<Vec<Conjunct>> {
    let reach = if comparison == Comparison::Unequal { sides.len() } else { 1 };
    let mut constraints = Vec::new();
    for (i, left) in sides.iter().enumerate() {
        for right in sides[i + 1..].iter().take(reach) {
            let (mut left, mut right) = (left.clone(), right.clone());
            let relation = orient(&mut left, comparison, &mut right);
            let written = summands([&mut left, &mut right]);
            let terms = meter.add([left.value.above, right.value.above])?;
            meter.keep_in::<Constraint>(&terms)?;
            constraints.push(Constraint { terms, relation, written });
        }
    }
    constraints.iter().for_each(|constraint| meter.release_from::<Constraint>(&constraint.terms));
    Ok(constraints.into_iter().map(Conjunct::Constraint).collect())
}

fn sum(mut sides: Vec<Comparand>, subtracts: bool, meter: &mut Meter) -> Result<Comparand> {
    if subtracts {
        let first = usize::from(sides.len() > 1);
        sides[first..].iter_mut().for_each(Comparand::negate);
    }
    let terms: usize = sides.iter().map(|side| side.value.above.len()).sum();
    let mut summands = None;
    if terms <= MAX_WRITTEN_TERMS && sides.iter().any(|side| side.summands.is_some()) {
        let own = |side: &mut Comparand| {
            side.summands.take().unwrap_or_else(|| vec![to_poly(side.value.above.clone())])
        };
        summands = Some(sides.iter_mut().flat_map(own).collect());
    }
    Ok(Comparand { value: meter.add(sides.into_iter().map(|side| side.value.above))?.into(), summands })
}

fn product(sides: Vec<Comparand>, divides: bool, logic: &mut Logic, meter: &mut Meter) -> Result<Comparand> {
    let repeats =
        |pair: &[Comparand]| pair[0].value.above.len() > 1 && pair[0].value.above == pair[1].value.above;
    let has_square = sides.windows(2).any(repeats) || sides.iter().any(|side| side.summands.is_some());
    let mut product = constant(RBig::ONE);
    for (i, side) in sides.into_iter().enumerate() {
        let mut factor = side.value.above;
        if divides && i > 0 {
            let Some(divisor) = as_constant(&factor).filter(|divisor| !divisor.is_zero()) else {
                product = logic.divide(product, factor, meter)?;
                continue;
            };
            factor = constant(RBig::ONE / divisor);
        }
        product = meter.multiply(&product, &factor)?;
    }
    Ok(written_as(product, has_square))
}

/// z3's `^`, which leaves 0⁰ open.
fn power(base: &Comparand, exponent: &Comparand, meter: &mut Meter) -> Result<Comparand> {
    let whole = exponent.value.as_rational().filter(RBig::is_int);
    let exponent = whole.and_then(|whole| usize::try_from(whole.numerator()).ok()).filter(|&whole| whole > 0);
    let exponent =
        exponent.ok_or_else(|| Error::invalid("`^` is read only with a positive whole exponent"))?;
    let base = &base.value.above;
    Ok(written_as(meter.power(base, exponent)?, base.len() > 1 && exponent.is_multiple_of(2)))
}

fn written_as(terms: Terms, has_square: bool) -> Comparand {
    let summands = (has_square && terms.len() <= MAX_WRITTEN_TERMS).then(|| vec![to_poly(terms.clone())]);
    Comparand { value: terms.into(), summands }
}
