//! The field that some real algebraic numbers generate, and its images in prime fields.
//!
//! Conjugate numbers satisfy the same equations over ℚ, but a set of them may satisfy further ones together. An image of
//! the whole field keeps those too.

use dashu_int::IBig;

use super::Rur;
use crate::numeric::exact::{Field, Integers, Modular, Ring};
use crate::poly::Poly;
use crate::poly::algebra::{RealRoot, Univariates, factor, real_roots, some_root, sparse};
use crate::run::{Control, Error, Result};

/// The most pairs of conjugates that one extension may have. Their polynomial must be factored.
const MAX_PAIRS: usize = 200;

/// ℚ(θ), built by adjoining one number at a time.
#[derive(Clone)]
pub(crate) struct Compositum {
    /// The minimal polynomial of θ.
    minimal: Vec<IBig>,
    theta: RealRoot,
    /// Each number with its minimal polynomial.
    numbers: Vec<(Vec<IBig>, RealRoot)>,
    /// For each irrational number, the pairs (earlier θ, number), and the factor of their polynomial that has the next θ.
    extensions: Vec<(Rur, Vec<IBig>)>,
}

impl Compositum {
    pub fn rationals(control: &Control) -> Result<Self> {
        let minimal = Univariates(&Integers).t();
        let theta = real_roots(&minimal, control)?.swap_remove(0);
        Ok(Self { minimal, theta, numbers: Vec::new(), extensions: Vec::new() })
    }

    /// Adjoins a root of an irreducible polynomial, and gives its place among the [`images`](Self::images). Equal
    /// numbers have the same place. `None` if the field would be too large.
    pub fn adjoin(
        &mut self,
        minimal: &[IBig],
        number: &RealRoot,
        control: &Control,
    ) -> Result<Option<usize>> {
        let is_same = |(f, root): &(Vec<IBig>, RealRoot)| f == minimal && root.name() == number.name();
        if let Some(place) = self.numbers.iter().position(is_same) {
            return Ok(Some(place));
        }
        if minimal.len() > 2 {
            if (self.minimal.len() - 1) * (minimal.len() - 1) > MAX_PAIRS {
                return Ok(None);
            }
            self.extend(minimal, number, control)?;
        }
        self.numbers.push((minimal.to_vec(), number.clone()));
        Ok(Some(self.numbers.len() - 1))
    }

    fn extend(&mut self, minimal: &[IBig], number: &RealRoot, control: &Control) -> Result<()> {
        let lost = || Error::bug("a pair of algebraic numbers is not among the zeros of their polynomials");
        let equations =
            [(&self.minimal[..], 0), (minimal, 1)].map(|(f, i)| sparse(f, i, &Integers).to_rational());
        let pairs = Rur::of(&equations, 2, control)?.finite().ok_or_else(lost)?;
        for mut root in pairs.real(control)? {
            if pairs.takes(&Poly::variable(0), &self.theta, &mut root, control)?
                && pairs.takes(&Poly::variable(1), number, &mut root, control)?
            {
                let factors = factor(&pairs.eliminant, control)?;
                self.minimal = factors.into_iter().find(|f| root.is_root_of(f)).ok_or_else(lost)?;
                self.extensions.push((pairs, self.minimal.clone()));
                self.theta = root;
                return Ok(());
            }
        }
        Err(lost())
    }

    /// A random prime field, and the numbers under one homomorphism into it.
    pub fn images(&self, control: &Control) -> Result<(Modular, Vec<u64>)> {
        let mut generator = control.generator();
        loop {
            let field = Modular::random(&mut generator);
            if let Some(images) = self.images_in(&field, control)? {
                return Ok((field, images));
            }
        }
    }

    /// `None` if the field has no root of θ's polynomial, or the prime is unlucky.
    fn images_in(&self, field: &Modular, control: &Control) -> Result<Option<Vec<u64>>> {
        let minimal: Vec<u64> = self.minimal.iter().map(|c| field.of_integer(c)).collect();
        let Some(mut theta) = some_root(&Univariates(field).monic(&minimal), field, control)? else {
            return Ok(None);
        };
        let (mut images, mut extensions) = (Vec::new(), self.extensions.iter().rev());
        for (minimal, _) in self.numbers.iter().rev() {
            if let [constant, lead] = &minimal[..] {
                images.push(field.neg(&field.div(&field.of_integer(constant), &field.of_integer(lead))));
                continue;
            }
            let Some((ring, pair)) = extensions.next().and_then(|(pairs, f)| pairs.modulo(f, field)) else {
                return Ok(None);
            };
            images.push(ring.polynomials.evaluate(&pair[1], &theta));
            theta = ring.polynomials.evaluate(&pair[0], &theta);
        }
        images.reverse();
        Ok(Some(images))
    }
}
