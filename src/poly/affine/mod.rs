//! Exact affine changes of coordinates.

mod balance;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::{Monomial, Poly, System};
use crate::numeric::{Real, rationals};
use crate::run::{Control, DOUBLE_BITS, Result};

/// Horner's rule passes over all terms for each variable. With more than this many, terms are taken one at a time.
const HORNER_VARIABLES: usize = 32;

/// An invertible map x = A u + c from new coordinates u to old ones x. Polynomials are pulled from x to u, and
/// points are pushed from u to x. Where A is diagonal, leading monomials and reduced bases are kept.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Affine {
    /// Each x in terms of the u.
    old: Vec<Poly>,
    /// Each u in terms of the x.
    new: Vec<Poly>,
}

impl Affine {
    pub fn identity(variables: usize) -> Self {
        Self::diagonal(std::iter::repeat_n((RBig::ZERO, RBig::ONE), variables))
    }

    /// xᵢ = centreᵢ + scaleᵢ · uᵢ, from each centre and its nonzero scale.
    pub fn diagonal(axes: impl IntoIterator<Item = (RBig, RBig)>) -> Self {
        let line =
            |i, constant, slope| Poly::sum([(Monomial::variable(i), slope), (Monomial::one(), constant)]);
        let both = |(i, (centre, scale)): (usize, (RBig, RBig))| {
            let back = line(i, -&centre / &scale, RBig::ONE / &scale);
            (line(i, centre, scale), back)
        };
        let (old, new) = axes.into_iter().enumerate().map(both).unzip();
        Self { old, new }
    }

    /// From each x in terms of the u, and each u in terms of the x. The two must be inverse.
    pub fn from_images(old: Vec<Poly>, new: Vec<Poly>) -> Self {
        Self { old, new }
    }

    pub fn is_identity(&self) -> bool {
        self.old.iter().enumerate().all(|(i, x)| *x == Poly::variable(i))
    }

    pub fn inverse(&self) -> Self {
        Self { old: self.new.clone(), new: self.old.clone() }
    }

    /// This change, followed by one that starts from its new coordinates.
    pub fn then(&self, next: &Self, control: &Control) -> Result<Self> {
        Ok(Self {
            old: next.pull_all(&self.old, control)?,
            new: self.inverse().pull_all(&next.new, control)?,
        })
    }

    /// The centre and the scale of each coordinate: c, and the diagonal of A.
    pub fn axes(&self) -> impl Iterator<Item = (RBig, RBig)> {
        let part = |x: &Poly, m: Monomial| x.coefficient(&m).cloned().unwrap_or_default();
        self.old
            .iter()
            .enumerate()
            .map(move |(i, x)| (part(x, Monomial::one()), part(x, Monomial::variable(i))))
    }

    /// A polynomial in x as one in u.
    pub fn pull(&self, p: &Poly, control: &Control) -> Result<Poly> {
        substitute(p, &self.old, control)
    }

    /// A polynomial in u as one in x.
    pub fn pull_back(&self, p: &Poly, control: &Control) -> Result<Poly> {
        substitute(p, &self.new, control)
    }

    pub fn pull_all(&self, polynomials: &[Poly], control: &Control) -> Result<Vec<Poly>> {
        if self.is_identity() {
            return Ok(polynomials.to_vec());
        }
        polynomials.iter().map(|p| self.pull(p, control)).collect()
    }

    pub fn pull_system(&self, system: &System, control: &Control) -> Result<System> {
        let mut pulled = System { equations: self.pull_all(&system.equations, control)?, ..system.clone() };
        for condition in &mut pulled.conditions {
            condition.polynomial =
                self.pull_all(std::slice::from_ref(&condition.polynomial), control)?.swap_remove(0);
        }
        Ok(pulled)
    }

    /// A bound on the size of each coefficient of `pull(p)`, from one on each of p.
    pub fn pull_bound(&self, bound: &Poly, control: &Control) -> Result<Poly> {
        absolute(bound).compose(&self.old.iter().map(absolute).collect::<Vec<_>>(), control)
    }

    /// The point x that has the coordinates u.
    pub fn push(&self, u: &[RBig]) -> Vec<RBig> {
        let term = |(m, c): &(Monomial, RBig)| m.powers().fold(c.clone(), |c, (i, _)| c * &u[i]);
        self.old.iter().map(|x| x.terms().iter().map(term).fold(RBig::ZERO, |sum, term| sum + term)).collect()
    }

    /// [`Affine::push`] for doubles, rounded once. A coordinate that is not finite counts as zero.
    pub fn push_rounded(&self, u: &[f64]) -> Vec<f64> {
        self.push(&rationals(u)).iter().map(|x| f64::from_rational(x, DOUBLE_BITS)).collect()
    }
}

fn substitute(p: &Poly, images: &[Poly], control: &Control) -> Result<Poly> {
    if p.width() <= HORNER_VARIABLES {
        return p.compose(images, control);
    }
    let mut terms = Vec::new();
    for (m, c) in p.terms() {
        let mut factors =
            m.powers().flat_map(|(i, exponent)| std::iter::repeat_n(&images[i], exponent as usize));
        terms.extend(factors.try_fold(Poly::constant(c.clone()), |p, x| p.try_mul(x, control))?.into_terms());
    }
    Ok(Poly::sum(terms))
}

fn absolute(p: &Poly) -> Poly {
    Poly::sum(p.terms().iter().map(|(m, c)| (m.clone(), c.clone().abs())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn composed_changes_move_points_and_polynomials_alike() -> Result<()> {
        let control = Control::default();
        let (x, y) = (Poly::variable(0), Poly::variable(1));
        let stretch = Affine::diagonal([(3.into(), 2.into()), ((-1).into(), 5.into())]);
        let shear = Affine::from_images(vec![&x + &y, y.clone()], vec![&x - &y, y.clone()]);
        let both = stretch.then(&shear, &control)?;
        let (p, u) = (&(&x * &x) - &(&x * &y), [RBig::from(7), RBig::from(-2)]);
        assert_eq!(both.push(&u), [RBig::from(13), RBig::from(-11)]);
        assert_eq!(both.pull(&p, &control)?.evaluate(&u), p.evaluate(&both.push(&u)));
        assert_eq!(both.pull_back(&both.pull(&p, &control)?, &control)?, p);
        assert!(both.then(&both.inverse(), &control)?.is_identity());
        Ok(())
    }
}
