//! Sparse interpolation, after Zippel, "Probabilistic algorithms for sparse polynomials" (1979).
//!
//! Variables are freed one at a time. A coefficient that vanishes at a random point is taken to be zero, so the
//! caller checks the result.

use super::Univariates;
use crate::numeric::exact::{Field, Ring};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// The polynomials whose values a function gives, from a bound on their degree in each variable.
pub(crate) fn interpolate<C: Copy, F: Field<Element = C>>(
    degrees: &[usize],
    field: &F,
    mut random: impl Iterator<Item = C>,
    control: &Control,
    mut values_at: impl FnMut(&[C]) -> Result<Vec<C>>,
) -> Result<Vec<Poly<C>>> {
    let ring = Univariates(field);
    let mut random_point = || -> Vec<C> { random.by_ref().take(degrees.len()).collect() };
    let anchor = random_point();
    let mut known: Vec<Poly<C>> =
        values_at(&anchor)?.into_iter().map(|c| Poly::sum_in([(Monomial::one(), c)], field)).collect();
    for (variable, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
        let ratio = random_point();
        let systems: Vec<Vandermonde<C>> =
            known.iter().map(|p| Vandermonde::new(p, &ratio, field, control)).collect::<Result<_>>()?;
        // The coefficient of each known term, as a polynomial in this variable, by Newton's interpolation.
        let mut lists: Vec<Vec<Vec<C>>> =
            known.iter().map(|p| p.coefficients().map(|&c| vec![c]).collect()).collect();
        let mut nodes = vec![field.neg(&anchor[variable]), field.one()];
        for _ in 0..degree {
            let (node, mut point) = (random_point()[variable], anchor.clone());
            point[..variable].fill(field.one());
            point[variable] = node;
            let mut samples = Vec::new();
            for _ in 0..known.iter().map(Poly::len).max().unwrap_or(0) {
                point[..variable].iter_mut().zip(&ratio).for_each(|(x, r)| *x = field.mul(x, r));
                samples.push(values_at(&point)?);
            }
            let (weight, mut changed) = (field.inverse(&ring.evaluate(&nodes, &node)), false);
            for (k, (system, lists)) in systems.iter().zip(&mut lists).enumerate() {
                control.spend(
                    cost::terms(lists.len()) + cost::residues(lists.len() * (lists.len() + nodes.len())),
                )?;
                for (row, list) in system.inverse.iter().zip(lists) {
                    let value = field.dot(row.iter().zip(samples.iter().map(|values| &values[k])));
                    let error = field.sub(&value, &ring.evaluate(list, &node));
                    changed |= !field.is_zero(&error);
                    *list = ring.add(list, &ring.scale(&nodes, &field.mul(&error, &weight)));
                }
            }
            if !changed {
                break;
            }
            nodes = ring.mul(&nodes, &vec![field.neg(&node), field.one()]);
        }
        for (p, lists) in known.iter_mut().zip(lists) {
            let terms = p.monomials().zip(lists).flat_map(|(m, list)| {
                list.into_iter().zip(0..).map(move |(c, power)| (m * &Monomial::power(variable, power), c))
            });
            *p = Poly::sum_in(terms, field);
        }
    }
    Ok(known)
}

/// Gives the coefficients of some monomials from the values of their sum at the powers 1, 2, … of a point.
struct Vandermonde<C> {
    inverse: Vec<Vec<C>>,
}

impl<C: Copy> Vandermonde<C> {
    fn new<F: Field<Element = C>>(p: &Poly<C>, point: &[C], field: &F, control: &Control) -> Result<Self> {
        control.reserve((size_of::<C>() * p.len() * p.len()) as f64, "an interpolation")?;
        control.spend(cost::terms(4 * p.len()) + cost::residues(5 * p.len() * p.len()))?;
        let ring = Univariates(field);
        let value = |m: &Monomial| {
            m.powers().fold(field.one(), |v, (i, e)| field.mul(&v, &field.pow(&point[i], e.into())))
        };
        let nodes: Vec<C> = p.monomials().map(value).collect();
        let factor = |node: &C| vec![field.neg(node), field.one()];
        let product = nodes.iter().fold(ring.one(), |product, node| ring.mul(&product, &factor(node)));
        let row = |node: &C| {
            let others = ring.divide(product.clone(), &factor(node)).0;
            ring.scale(&others, &field.inverse(&field.mul(node, &ring.evaluate(&others, node))))
        };
        Ok(Self { inverse: nodes.iter().map(row).collect() })
    }
}
