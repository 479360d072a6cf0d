//! Algebraic numbers as fractions in a root of an irreducible polynomial, and discs around all their conjugates.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::homotopy::Aberth;
use crate::numeric::exact::{Rationals, Ring};
use crate::numeric::{Disc, Discs};
use crate::poly::algebra::{Extension, Univariates, factor};
use crate::prime::Rur;
use crate::run::{Control, Result, cost};

/// Bits beyond those asked for in the first try, which most roots need no more than.
const GUARD_BITS: usize = 64;

/// The numbers numerator(θ) / denominator(θ). Each polynomial has a lower degree than θ, so a number is zero only if
/// its numerator is.
pub(super) struct Algebraic {
    /// The minimal polynomial of θ.
    pub minimal: Vec<IBig>,
    pub numerators: Vec<Vec<RBig>>,
    pub denominator: Vec<RBig>,
}

/// The numbers at one root θ.
pub(super) struct Embedding {
    pub is_real: bool,
    pub values: Vec<Disc>,
}

impl Algebraic {
    /// The coordinates of each set of points that are conjugate over ℚ.
    pub fn of_points(points: &Rur, control: &Control) -> Result<Vec<Self>> {
        let (numerators, denominator) = points.fractions();
        let orbit = |minimal: Vec<IBig>| {
            let rational: Vec<RBig> = minimal.iter().cloned().map(RBig::from).collect();
            let field = Extension::new(&Rationals, Univariates(&Rationals).monic(&rational));
            let reduce = |f: &[RBig]| {
                let (steps, middle) = (f.len().saturating_sub(field.degree()), f.get(f.len() / 2));
                control.spend(cost::operations(
                    steps * minimal.len(),
                    middle.map_or(0, |c| Rationals.cost(c, c)),
                ))?;
                Ok(field.reduce(Univariates(&Rationals).trim(f.to_vec())))
            };
            let numerators = numerators.iter().map(|f| reduce(f)).collect::<Result<_>>()?;
            Ok(Self { numerators, denominator: reduce(&denominator)?, minimal })
        };
        factor(&points.eliminant, control)?.into_iter().map(orbit).collect()
    }

    /// The numbers, if θ is rational.
    pub fn rational(&self) -> Option<Vec<RBig>> {
        let ([_, _], [denominator]) = (&self.minimal[..], &self.denominator[..]) else { return None };
        Some(self.numerators.iter().map(|f| f.first().map_or(RBig::ZERO, |c| c / denominator)).collect())
    }

    /// The numbers at each root, exactly zero or right to `bits` significant bits. The real roots come first, in
    /// increasing order.
    pub fn embeddings(&self, bits: usize, control: &Control) -> Result<Vec<Embedding>> {
        debug_assert!(
            self.numerators.iter().chain([&self.denominator]).all(|f| f.len() < self.minimal.len())
        );
        let (mut aberth, mut working) = (Aberth::default(), bits + GUARD_BITS);
        loop {
            control.reserve(
                (working * self.minimal.len() * (self.numerators.len() + 4)) as f64,
                "complex roots",
            )?;
            control.update(|progress| progress.precision = working);
            let discs = Discs::new(working);
            let minimal: Vec<Disc> =
                self.minimal.iter().map(|c| discs.of_rational(&c.clone().into())).collect();
            if let Some(roots) = aberth.isolate(&minimal, &discs, control)?
                && let Some(embeddings) = self.evaluate(&roots, bits, &discs, control)?
            {
                return Ok(embeddings);
            }
            working *= 2;
        }
    }

    fn evaluate(
        &self,
        roots: &[Disc],
        bits: usize,
        discs: &Discs,
        control: &Control,
    ) -> Result<Option<Vec<Embedding>>> {
        let enclose = |f: &Vec<RBig>| f.iter().map(|c| discs.of_rational(c)).collect::<Vec<Disc>>();
        let (numerators, denominator) =
            (self.numerators.iter().map(enclose).collect::<Vec<_>>(), enclose(&self.denominator));
        let mut embeddings = Vec::new();
        for θ in roots {
            control.spend(discs.work(denominator.len() + numerators.iter().map(Vec::len).sum::<usize>()))?;
            let Some(reciprocal) = discs.inverse(&Univariates(discs).evaluate(&denominator, θ)) else {
                return Ok(None);
            };
            let value = |f: &Vec<Disc>| match f.is_empty() {
                true => discs.zero(),
                false => discs.mul(&Univariates(discs).evaluate(f, θ), &reciprocal),
            };
            let values: Vec<Disc> = numerators.iter().map(value).collect();
            if !values.iter().all(|value| value.is_accurate(bits)) {
                return Ok(None);
            }
            embeddings.push(Embedding { is_real: !θ.excludes_reals(), values });
        }
        Ok(Some(embeddings))
    }
}
