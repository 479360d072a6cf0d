//! Exact division in several variables.

use std::collections::BTreeMap;

use super::Univariates;
use crate::numeric::exact::{Modular, Rationals, Ring};
use crate::poly::Poly;
use crate::run::{Control, Error, Result, cost};

/// A division that fails can run through every monomial up to the degree of the quotient. Past this degree, a line
/// is asked first.
const LOW_DEGREE: usize = 3;

/// f / g, for a monic g that is known to divide f.
pub(crate) fn quotient(f: &Poly, g: &Poly, control: &Control) -> Result<Poly> {
    long_division(f, g, control)?.ok_or_else(|| Error::bug("a modular gcd does not divide"))
}

/// f / g for a nonzero f and a monic g, if there is no remainder.
pub(crate) fn trial_quotient(f: &Poly, g: &Poly, control: &Control) -> Result<Option<Poly>> {
    let last_divides = f.terms().last().zip(g.terms().last()).is_some_and(|(f, g)| g.0.divides(&f.0));
    if !last_divides || !g.initial().divides(&f.initial()) {
        return Ok(None);
    }
    if f.degree() > g.degree() + LOW_DEGREE
        && let Some((field, [f, g])) = on_a_line([f, g], control)?
        && !Univariates(&field).divide(f, &Univariates(&field).monic(&g)).1.is_empty()
    {
        return Ok(None);
    }
    long_division(f, g, control)
}

/// f without any power of the monic g, and that power.
pub(crate) fn divide_out(mut f: Poly, g: &Poly, control: &Control) -> Result<(Poly, usize)> {
    let mut power = 0;
    while let Some(cofactor) = trial_quotient(&f, g, control)? {
        (f, power) = (cofactor, power + 1);
    }
    Ok((f, power))
}

fn long_division(f: &Poly, g: &Poly, control: &Control) -> Result<Option<Poly>> {
    let mut rest: BTreeMap<_, _> = f.terms().iter().cloned().collect();
    let (lead, mut terms) = (g.initial(), Vec::new());
    while let Some((m, c)) = rest.pop_last() {
        if c.is_zero() {
            continue;
        }
        if !lead.divides(&m) {
            return Ok(None);
        }
        control.spend(cost::terms(g.len()) + cost::operations(g.len(), Rationals.cost(&c, &c)))?;
        let shift = m.without(&lead);
        g.terms()[1..].iter().for_each(|(n, d)| *rest.entry(n * &shift).or_default() -= &c * d);
        terms.push((shift, c));
    }
    Ok(Some(Poly::from_distinct(terms)))
}

/// The restrictions of polynomials to one random line modulo a prime, if they keep their degrees. A
/// repeated or common factor would then show there.
pub(super) fn on_a_line<const N: usize>(
    polynomials: [&Poly; N],
    control: &Control,
) -> Result<Option<(Modular, [Vec<u64>; N])>> {
    let mut generator = control.generator();
    let field = Modular::random_of(30, &mut generator);
    let width = polynomials.iter().map(|p| p.width()).max().unwrap_or(0);
    let line: Vec<Vec<u64>> =
        (0..width).map(|_| vec![field.element(&mut generator), field.element(&mut generator)]).collect();
    control.spend(polynomials.iter().map(|p| restriction_cost(p.len(), p.degree())).sum())?;
    let restrict = |p: &Poly| Some(p.modulo(&field)?.evaluate_in(&line, |&c| vec![c], &Univariates(&field)));
    let images = polynomials.map(|p| restrict(p).unwrap_or_default());
    let keeps_degrees = images.iter().zip(polynomials).all(|(image, p)| image.len() == p.degree() + 1);
    Ok(keeps_degrees.then_some((field, images)))
}

/// The work of restricting so many terms to a line.
pub(super) fn restriction_cost(terms: usize, degree: usize) -> usize {
    cost::terms(2 * terms) + cost::residues(terms * degree * degree)
}
