//! Interpolated equations in the user's coordinates: exact where that can be checked, and decimal otherwise.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::decomposition::NumericalPoly;
use crate::ideal::Basis;
use crate::numeric::{Real, round_for_doubles};
use crate::poly::{Affine, Poly};
use crate::run::{Control, DOUBLE_BITS, Result};

/// An interval of width e holds by chance a fraction of denominator about 1/√e. A candidate must be this much
/// simpler, in e · denominator², before the exact check is worth its cost.
const COINCIDENCE: f64 = 0.01;

/// The work allowed for the exact check.
const CHECK_WORK: u64 = 2_000_000_000;

/// A polynomial with a bound on the error of each coefficient.
pub(super) struct IntervalPoly {
    centre: Poly,
    radius: Poly,
}

impl IntervalPoly {
    /// The real and the imaginary part of an interpolant, in the user's coordinates and monic again.
    pub fn parts(p: &NumericalPoly, balance: &Affine, control: &Control) -> Result<(Self, Self)> {
        let (back, error) = (balance.inverse(), p.error.to_rational().unwrap_or(RBig::ONE));
        let lead = back.pull(&Poly::monomial(p.real.initial()), control)?;
        let factor = lead.lead().map_or(RBig::ONE, |(_, c)| RBig::ONE / c);
        let part = |part: &Poly| {
            let inexact = part.monomials().filter(|m| **m != p.real.initial());
            let radius =
                back.pull_bound(&Poly::sum(inexact.map(|m| (m.clone(), &error * &factor))), control)?;
            Ok(Self { centre: back.pull(part, control)?.scale(&factor), radius })
        };
        Ok((part(&p.real)?, part(&p.imaginary)?))
    }

    /// Maps each coefficient that is not zero within its error, given with that error.
    fn map(&self, round: impl Fn(&RBig, &RBig) -> Option<RBig>) -> Option<Poly> {
        let terms = self.centre.terms().iter().map(|(m, c)| {
            let radius = &self.radius.coefficient(m).cloned().unwrap_or_default();
            Some((m.clone(), if &c.clone().abs() <= radius { RBig::ZERO } else { round(c, radius)? }))
        });
        terms.collect::<Option<Vec<_>>>().map(Poly::sum)
    }

    pub fn decimal(&self, digits: usize) -> Poly {
        self.map(|c, _| Some(round_for_doubles(c, digits))).unwrap_or_default()
    }

    fn simplest(&self) -> Option<Poly> {
        self.map(|c, radius| {
            let simplest =
                if radius.is_zero() { c.clone() } else { RBig::simplest_in(c - radius, c + radius) };
            let chance =
                f64::from_rational(&(radius * RBig::from(simplest.denominator().sqr())), DOUBLE_BITS);
            (chance <= COINCIDENCE).then_some(simplest)
        })
    }
}

/// The basis over ℚ that the intervals hold, if it is a reduced Gröbner basis whose ideal has the equations.
///
/// Its variety then has the component's dimension and degree, and lies in that of the equations.
pub(super) fn exact_basis(
    basis: &[IntervalPoly],
    equations: &[Poly],
    control: &Control,
) -> Result<Option<Vec<Poly>>> {
    let Some(rounded) = basis.iter().map(IntervalPoly::simplest).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let checked = control.within(CHECK_WORK, || {
        let exact = Basis::new(&rounded, None, control)?;
        Ok(exact.elements() == rounded && exact.contains(equations, control)?)
    })?;
    Ok((checked == Some(true)).then_some(rounded))
}
