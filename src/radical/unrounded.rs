//! Components in numbers.

use dashu_base::Abs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Component, Parametrisation, Root, Unrounded};
use crate::numeric::{Rational, power_of_two, round_to_digits};
use crate::poly::{Poly, Polynomial};
use crate::run::{Control, Result};
use crate::search::{Cover, Solutions};

/// The digits that tell doubles apart.
pub(super) const DOUBLE_DIGITS: usize = 17;

/// A component in numbers that are exact, or right to some precision.
pub(super) struct UnroundedComponent {
    pub dimension: usize,
    pub degree: usize,
    pub equations: Vec<Poly>,
    pub exact: bool,
    pub point: Vec<RBig>,
    pub root: Option<Root>,
    pub parametrisation: Option<Parametrisation>,
}

impl UnroundedComponent {
    pub fn point(point: Vec<RBig>, exact: bool) -> Self {
        let equation = |(i, x): (usize, &RBig)| &Poly::variable(i) - &Poly::constant(x.clone());
        let equations = point.iter().enumerate().rev().map(equation).collect();
        Self { dimension: 0, degree: 1, equations, exact, point, root: None, parametrisation: None }
    }

    /// Whether an isolated point that is right to `bits` bits rounds as the true one does, to `digits` digits and to
    /// doubles.
    pub fn rounds_surely(&self, digits: usize, bits: usize) -> bool {
        let is_sure = |x: &RBig| {
            let error = x * power_of_two(-(bits as isize));
            let [low, high] = [x - &error, x + error];
            low.to_f64().value() == high.to_f64().value()
                && round_to_digits(&low, digits) == round_to_digits(&high, digits)
        };
        self.exact || self.dimension > 0 || self.point.iter().all(is_sure)
    }

    /// The parts in the order of the answer, rounded.
    pub fn components(parts: Vec<Self>, digits: usize, control: &Control) -> Result<Vec<Component>> {
        let component = |Self { dimension, degree, equations, exact, point, root, parametrisation }: Self| {
            control.check()?;
            let unrounded = Unrounded(point.iter().cloned().map(Rational).collect());
            let point = point.iter().map(|x| Rational(round_to_digits(x, digits))).collect();
            Ok(Component {
                root,
                parametrisation,
                unrounded,
                ..Component::new((dimension, degree), rounded(equations, exact, digits), exact, point)
            })
        };
        let mut components: Vec<Component> = parts.into_iter().map(component).collect::<Result<_>>()?;
        // After rounding, so that the noise in equal coordinates does not decide.
        components.sort_by(|a, b| {
            let [ours, theirs] = [a, b].map(|c| c.equations.iter().map(|g| g.0.terms()));
            let within_shape = || {
                if a.dimension == 0 {
                    a.point.cmp(&b.point)
                } else {
                    ours.cmp(theirs).then_with(|| a.point.cmp(&b.point))
                }
            };
            (b.dimension, b.degree).cmp(&(a.dimension, a.degree)).then_with(within_shape)
        });
        Ok(components)
    }
}

/// The bits that make `digits` digits right after rounding.
pub(super) fn bits_for(digits: usize) -> usize {
    digits * 10 / 3 + 16
}

pub(super) fn rounded(polynomials: Vec<Poly>, exact: bool, digits: usize) -> Vec<Polynomial> {
    let round =
        |p: Poly| Poly::sum(p.into_terms().into_iter().map(|(m, c)| (m, round_to_digits(&c, digits))));
    polynomials.into_iter().map(|p| Polynomial(if exact { p } else { round(p) })).collect()
}

/// Whether two bases have the same monomials, and coefficients that share `bits` bits.
pub(super) fn are_close(first: &[Poly], second: &[Poly], bits: usize) -> bool {
    let near = |(a, b): (&RBig, &RBig)| (a - b).abs() * (UBig::ONE << bits) <= b.clone().abs();
    let close = |(f, g): (&Poly, &Poly)| {
        f.monomials().eq(g.monomials()) && f.coefficients().zip(g.coefficients()).all(near)
    };
    first.len() == second.len() && first.iter().zip(second).all(close)
}

/// Every real component of the cover, in its order, to `bits` significant bits.
pub(super) fn parts(cover: &mut Cover, bits: usize, control: &Control) -> Result<Vec<UnroundedComponent>> {
    let mut parts = Vec::new();
    for reality in &mut cover.primes {
        let prime = &reality.prime;
        for conjugate in &mut reality.conjugates {
            let Some((fibre, root)) = &mut conjugate.witness else { continue };
            let mut point = fibre.coordinates(root, bits, control)?;
            point.truncate(prime.variables);
            let (equations, exact) = (conjugate.equations(prime, bits, control)?, prime.conjugates() == 1);
            parts.push(UnroundedComponent {
                dimension: prime.free.len(),
                degree: prime.degree,
                equations,
                exact,
                point,
                root: None,
                parametrisation: None,
            });
        }
    }
    for Solutions { points, roots } in &mut cover.finite {
        for root in roots {
            parts.push(match points.rational_point(root, control)? {
                Some(point) => UnroundedComponent::point(point, true),
                None => UnroundedComponent::point(points.coordinates(root, bits, control)?, false),
            });
        }
    }
    Ok(parts)
}
