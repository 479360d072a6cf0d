//! The decomposition of a problem, by the first of three ways that can stand by its answer.
//!
//! - *Exact*: prime ideals over ℚ, whose conjugate components and witness points are isolated by Krawczyk's test.
//! - *Certified homotopy*: the zeros of a square system, each proved by Krawczyk's test, and as many as it has modulo primes.
//! - *Continued*: the cascade, monodromy and interpolation. The top degree is checked against the exact one, and
//!   unless that settles the matter, two precisions must agree.

use std::cmp::Reverse;

use super::balanced::Balanced;
use super::decomposition::witnesses;
use super::parts::{PartShape, VarietyPart};
use super::{Component, WitnessSet};
use crate::homotopy::Precision;
use crate::ideal::{Basis, Hilbert};
use crate::numeric::exact::Modular;
use crate::numeric::{BigFloat, DoubleDouble, Real};
use crate::poly::algebra::modulo;
use crate::poly::{Poly, Problem, System};
use crate::run::{Control, Error, Method, Options, Phase, Result};

/// The work allowed for the exact way before the certified homotopy.
const QUICK_WORK: u64 = 50_000_000;

/// The bits of each attempt by continuation. A failure is more often an unlucky random choice than a lack of
/// precision, so the cheap one is repeated. The last is where tolerances, which are doubles, still have room.
const PRECISIONS: [usize; 6] = [104, 104, 104, 256, 512, 1000];

/// A coefficient of h bits can put two roots 2⁻ʰ apart, and so a branch point within 2⁻²ʰ of the end of their
/// paths. This many bits for each of the h resolve that, with a margin.
const RESOLUTION: f64 = 2.3;

/// The work allowed for the exact way before the continued one, which is seldom quicker in two precisions.
const EXACT_WORK: u64 = 10_000_000_000;

/// The bits of a slice's coefficients where exact degrees will show whether it is generic. Short ones are quick.
const CHECKED_SLICE_BITS: u32 = 12;

/// A witness set for each dimension in which the equations have complex solutions, by decreasing dimension.
///
/// Inequalities are ignored. Points of larger components are removed, and so are embedded components.
/// The degrees are exact however close the points are, or the call fails with [`Error::Inconclusive`].
/// With [`Method::Paper`] they rest on floating point alone.
///
/// ```
/// use realradical::{Problem, variety::witness_sets};
/// let sets = witness_sets(&Problem::parse("x*z = 0\ny*z = 0")?, &Default::default())?;
/// assert_eq!(sets.iter().map(|set| (set.dimension, set.degree())).collect::<Vec<_>>(), [(2, 1), (1, 1)]);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn witness_sets(problem: &Problem, options: &Options) -> Result<Vec<WitnessSet>> {
    let system = problem.rational_system()?;
    let control = Control::new(options, &system);
    let mut parts = Balanced::new(system, &control)?.run::<WitnessSet>()?;
    // Sets of one dimension share their slice.
    parts.sort_by_key(|part| Reverse(part.dimension));
    parts.dedup_by(|next, kept| {
        let same = next.dimension == kept.dimension;
        if same {
            kept.points.append(&mut next.points);
        }
        same
    });
    Ok(parts)
}

/// The irreducible components of the complex solutions of the equations, by decreasing dimension and degree.
///
/// Inequalities bear only on [`is_real`](super::is_real). Coefficients that are not exact have
/// [`Options::digits`] digits, up to 150, and more where two components would look alike. The answer rests on
/// what that of [`witness_sets`] does.
///
/// ```
/// use realradical::{Problem, variety::components};
/// let found = components(&Problem::parse("(x^2 + y^2) * (y - x^2) = 0")?, &Default::default())?;
/// let shapes: Vec<_> = found.iter().map(|c| (c.degree, c.is_self_conjugate(), c.exact)).collect();
/// assert_eq!(shapes, [(2, true, true), (1, false, false), (1, false, false)]);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn components(problem: &Problem, options: &Options) -> Result<Vec<Component>> {
    if !(1..=Options::MAX_DIGITS).contains(&options.digits) {
        return Err(Error::invalid(format!("the digits must be from 1 to {}", Options::MAX_DIGITS)));
    }
    let system = problem.rational_system()?;
    let control = Control::new(options, &system);
    decompose(system, &control)
}

/// [`components`] within a run.
pub(crate) fn decompose(system: System, control: &Control) -> Result<Vec<Component>> {
    let mut components = Balanced::new(system, control)?.run::<Component>()?;
    components.sort_by_key(|c| Reverse((c.dimension, c.degree, c.is_self_conjugate())));
    Ok(components)
}

impl Balanced<'_> {
    fn run<P: VarietyPart>(&self) -> Result<Vec<P>> {
        let control = self.control;
        let exactly = |budget| match control.options.method {
            Method::Paper => Ok(None),
            _ => control.within(budget, || self.exact()),
        };
        if let Some(parts) = exactly(QUICK_WORK)? {
            return Ok(parts);
        }
        control.enter(Phase::Tracking);
        if let Some(parts) = control.within(u64::MAX, || P::certified(self))?.flatten() {
            return Ok(parts);
        }
        exactly(EXACT_WORK)?.map_or_else(|| self.continued(), Ok)
    }

    fn exact<P: VarietyPart>(&self) -> Result<Vec<P>> {
        let orbits = self.source.orbits(self.control)?;
        P::exact(
            self,
            orbits,
            &self.slice(orbits.first().map_or(0, |orbit| orbit.dimension()), CHECKED_SLICE_BITS)?,
        )
    }

    /// Makes attempts in rising precision. The first has room for the digits and for the largest coefficient.
    fn continued<P: VarietyPart>(&self) -> Result<Vec<P>> {
        let (control, equations) =
            (self.control, self.balance.pull_all(&self.source.equations, self.control)?);
        let hilbert = control.within(EXACT_WORK, || self.hilbert())?.flatten();
        if hilbert.as_ref().is_some_and(|hilbert| hilbert.degree == 0) {
            return Ok(Vec::new());
        }
        let height = self.source.equations.iter().map(|p| p.primitive().to_rational().height()).max();
        let needed =
            (-RESOLUTION * height.unwrap_or(0) as f64).exp2().min(0.1f64.powi(P::digits(self) as i32));
        let first = PRECISIONS
            .iter()
            .position(|&bits| Precision(bits).noise() <= needed)
            .unwrap_or(PRECISIONS.len() - 2);
        let (mut failure, mut earlier) =
            (Error::inconclusive("two precisions gave different components"), None);
        for &bits in &PRECISIONS[first..] {
            if earlier.as_ref().is_some_and(|(done, _)| *done == bits) {
                continue;
            }
            control.enter(Phase::Tracking);
            control.update(|progress| progress.precision = bits);
            let attempt = if bits == PRECISIONS[0] {
                Self::attempt::<P, DoubleDouble>
            } else {
                Self::attempt::<P, BigFloat>
            };
            let parts = match attempt(self, &equations, hilbert.as_ref(), Precision(bits)) {
                Err(Error::Inconclusive(cause)) => {
                    control.explain(|| format!("the attempt in {bits} bits failed: {cause}"));
                    failure = Error::Inconclusive(cause);
                    continue;
                }
                outcome => outcome?,
            };
            let mut shapes: Vec<PartShape> = parts.iter().map(P::shape).collect();
            shapes.sort_unstable();
            let agreed = earlier.is_some_and(|(_, before)| before == shapes);
            if agreed || control.options.method == Method::Paper || self.is_settled(&shapes, hilbert.as_ref())
            {
                return Ok(parts);
            }
            earlier = Some((bits, shapes));
        }
        Err(failure)
    }

    fn attempt<P: VarietyPart, T: Real>(
        &self,
        equations: &[Poly],
        hilbert: Option<&Hilbert>,
        precision: Precision,
    ) -> Result<Vec<P>> {
        let mut parts = Vec::new();
        for witness in witnesses::<T>(equations, self.variables, hilbert, 0, precision, self.control)? {
            parts.extend(P::continued(self, &witness)?);
        }
        Ok(parts)
    }

    /// A complete intersection has no smaller component, so its degree shows that no point is lost or merged. A
    /// false split of it would not pass the exact check of the equations.
    fn is_settled(&self, shapes: &[PartShape], hilbert: Option<&Hilbert>) -> bool {
        hilbert.is_some_and(|whole| {
            whole.dimension + self.source.equations.len() == self.variables
                && shapes
                    .iter()
                    .all(|shape| shape.dimension == whole.dimension && (shape.exact || shapes.len() == 1))
                && shapes.iter().map(|shape| shape.degree).sum::<usize>() == whole.degree
        })
    }

    /// The dimension and degree, modulo a prime.
    fn hilbert(&self) -> Result<Option<Hilbert>> {
        let field = Modular::random(&mut self.control.generator());
        let Some(images) = modulo(&self.source.equations, &field) else { return Ok(None) };
        let hilbert = Basis::new_in(&images, &field, self.control)?.hilbert(self.variables, self.control)?;
        hilbert.degree().map(|_| Some(hilbert))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::variety::component::Provenance;

    /// The dimensions and degrees by continuation, and whether that took a second precision.
    fn continued(text: &str) -> (Vec<(usize, usize)>, bool) {
        let control = Control::default();
        let system = Problem::parse(&text.replace(';', "\n")).unwrap().rational_system().unwrap();
        let found = Balanced::new(system, &control).unwrap().continued::<Component>().unwrap();
        let confirmed =
            |c: &Component| matches!(&c.origin, Provenance::Continued(c) if c.precision.0 > PRECISIONS[0]);
        (found.iter().map(|c| (c.dimension, c.degree)).collect(), found.iter().all(confirmed))
    }

    #[test]
    fn continuation_takes_a_second_precision_unless_the_exact_degree_settles_it() {
        assert_eq!(continued("x^2 + y^2 + z^2 = 4; x*y = 1"), (vec![(1, 4)], false));
        assert_eq!(continued("x*z; y*z"), (vec![(2, 1), (1, 1)], true));
        assert_eq!(continued("x^2 = 2*y^2"), (vec![(1, 1), (1, 1)], true));
    }
}
