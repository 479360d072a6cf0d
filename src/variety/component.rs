//! Irreducible components, as the user sees them, and where each came from.

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use dashu_base::{Abs, EstimatedLog2};
use dashu_ratio::RBig;

use super::WitnessSet;
use super::decomposition::{NumericalPoly, Witness};
use super::orbit::{GaloisOrbit, Member, orbits};
use super::rounding::{IntervalPoly, exact_basis};
use crate::homotopy::{CertifiedZeros, Precision};
use crate::numeric::{BigFloat, Disc, Point, Real, convert, round_for_doubles};
use crate::poly::{Affine, Poly, Polynomial, System};
use crate::run::{Control, DOUBLE_BITS, Error, Result};

/// An imaginary part is nonzero only if it passes the estimate of its error by this factor.
const CLEARANCE: f64 = 1e3;

/// An irreducible component of the complex solutions of a problem's equations.
#[derive(Clone)]
#[non_exhaustive]
pub struct Component {
    /// The dimension.
    pub dimension: usize,
    /// The degree.
    pub degree: usize,
    /// Its witness points and their slice.
    pub witness: WitnessSet,
    /// The reduced monic Gröbner basis of its prime ideal, by increasing leading monomial. If the coefficients
    /// are complex, these are the real parts.
    pub equations: Vec<Polynomial>,
    /// The imaginary part of each equation. All are zero exactly when the component is its own conjugate.
    pub imaginary: Vec<Polynomial>,
    /// Whether the equations are rational and were checked in exact arithmetic.
    pub exact: bool,
    /// The significant digits to which the coefficients are rounded otherwise. They are more than were asked for
    /// if it takes more to tell the components apart. From 17 on, a coefficient keeps the further digits that it
    /// needs to give the nearest double.
    pub digits: usize,
    self_conjugate: bool,
    pub(super) source: Arc<Source>,
    pub(super) origin: Provenance,
}

/// The problem that some components share.
pub(super) struct Source {
    pub system: System,
    /// Simpler equations of the same complex solutions.
    pub equations: Vec<Poly>,
    orbits: OnceLock<Vec<Arc<GaloisOrbit>>>,
}

impl Source {
    pub fn new(system: System, equations: Vec<Poly>) -> Arc<Self> {
        Arc::new(Self { system, equations, orbits: OnceLock::new() })
    }

    /// The exact decomposition, which is kept once it is known.
    pub fn orbits(&self, control: &Control) -> Result<&[Arc<GaloisOrbit>]> {
        if let Some(known) = self.orbits.get() {
            return Ok(known);
        }
        let found = orbits(&self.equations, self.system.variables, control)?;
        Ok(self.orbits.get_or_init(|| found))
    }
}

/// What a component is known by. The user may change the public fields, so the reality test reads only this.
#[derive(Clone)]
pub(super) enum Provenance {
    /// A member of an exact orbit, by its number.
    Exact(Arc<GaloisOrbit>, usize),
    /// A proved zero of a square system, by its number.
    Certified(Arc<Mutex<CertifiedZeros>>, usize),
    Continued(Arc<Continued>),
}

/// A component that was found by continuation.
pub(super) struct Continued {
    pub dimension: usize,
    /// The basis over ℚ, if there is one.
    pub rational: Option<Vec<Poly>>,
    /// A witness point, in the coordinates of `balance`.
    pub point: Point<BigFloat>,
    pub balance: Affine,
    pub precision: Precision,
}

impl Component {
    /// Whether the component is its own complex conjugate, so that its equations are real.
    pub fn is_self_conjugate(&self) -> bool {
        self.self_conjugate
    }

    /// Components from discs, with as many digits as tell them apart. `members` gives them to a number of bits. Each
    /// meets as many hyperplanes of the slice as it has dimensions.
    pub(super) fn enclosed(
        mut members: impl FnMut(usize) -> Result<Vec<(Member, Provenance)>>,
        slice: &[Poly],
        source: &Arc<Source>,
        mut digits: usize,
    ) -> Result<Vec<Self>> {
        loop {
            let component = |(member, origin): (Member, Provenance)| {
                let (real, imaginary) = member.basis.iter().map(|g| decimal_parts(g, digits)).unzip();
                Self {
                    dimension: member.dimension,
                    degree: member.witness.len(),
                    witness: WitnessSet::enclosed(&member.witness, &slice[..member.dimension]),
                    exact: member.rational.is_some(),
                    equations: member
                        .rational
                        .map_or(real, |basis| basis.into_iter().map(Polynomial).collect()),
                    imaginary,
                    digits,
                    self_conjugate: member.is_self_conjugate,
                    source: source.clone(),
                    origin,
                }
            };
            // A digit is less than 10/3 bits, and 32 more make a wrong rounding very rare.
            let found: Vec<Self> = members(digits * 10 / 3 + 32)?.into_iter().map(component).collect();
            let written: HashSet<_> = found.iter().map(|c| (&c.equations, &c.imaginary)).collect();
            let looks_real = |c: &Self| c.imaginary.iter().all(Polynomial::is_zero);
            if written.len() == found.len() && found.iter().all(|c| c.self_conjugate == looks_real(c)) {
                return Ok(found);
            }
            digits *= 2;
        }
    }

    /// A component from its witness set, by interpolation.
    pub(super) fn continued<T: Real>(
        witness: &Witness<T>,
        balance: &Affine,
        source: &Arc<Source>,
        digits: usize,
        control: &Control,
    ) -> Result<Self> {
        let basis = witness.ideal(control)?;
        let parts = basis.iter().map(|p| IntervalPoly::parts(p, balance, control));
        let (real, imaginary): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
        let self_conjugate = is_self_conjugate(&basis)?;
        let rational =
            if self_conjugate { exact_basis(&real, &source.system.equations, control)? } else { None };
        let (exact, error) = (rational.is_some(), basis.iter().map(|p| p.error).fold(0.0, f64::max));
        if !exact && -error.log10() < digits as f64 {
            return Err(Error::inconclusive(format!("interpolation gave fewer than {digits} digits")));
        }
        let decimal = |parts: &[IntervalPoly]| parts.iter().map(|p| p.decimal(digits)).collect::<Vec<_>>();
        let public = |basis: Vec<Poly>| basis.into_iter().map(Polynomial).collect();
        let (dimension, precision) = (witness.dimension(), witness.precision());
        let point = convert(&witness.points[0][..witness.variables], precision.0);
        Ok(Self {
            dimension,
            degree: witness.points.len(),
            witness: WitnessSet::continued(witness, balance),
            equations: public(rational.clone().unwrap_or_else(|| decimal(&real))),
            imaginary: public(decimal(&imaginary)),
            exact,
            digits,
            self_conjugate,
            source: source.clone(),
            origin: Provenance::Continued(Arc::new(Continued {
                dimension,
                rational,
                point,
                balance: balance.clone(),
                precision,
            })),
        })
    }
}

/// The real and the imaginary part. The smaller part of a coefficient ends at the same decimal place as the larger.
fn decimal_parts(g: &Poly<Disc>, digits: usize) -> (Polynomial, Polynomial) {
    let (mut real, mut imaginary) = (Vec::new(), Vec::new());
    for (m, c) in g.terms() {
        let [re, im] = [&c.centre.re, &c.centre.im].map(|part| part.to_rational().unwrap_or_default());
        let larger = re.clone().abs().max(im.clone().abs());
        let round = |part: &RBig| {
            let lost = f64::from(larger.log2_est() - part.log2_est()) * std::f64::consts::LOG10_2;
            match digits.saturating_sub(lost as usize) {
                0 => RBig::ZERO,
                kept => round_for_doubles(part, kept),
            }
        };
        real.push((m.clone(), round(&re)));
        imaginary.push((m.clone(), round(&im)));
    }
    (Polynomial(Poly::sum(real)), Polynomial(Poly::sum(imaginary)))
}

/// The reduced basis is unique, so it is real exactly when the variety is its own conjugate.
fn is_self_conjugate(basis: &[NumericalPoly]) -> Result<bool> {
    let clear = |p: &NumericalPoly| {
        p.imaginary.coefficients().any(|c| f64::from_rational(c, DOUBLE_BITS).abs() > CLEARANCE * p.error)
    };
    match (basis.iter().all(|p| p.imaginary.is_zero()), basis.iter().any(clear)) {
        (false, false) => {
            Err(Error::inconclusive("a component is too near its conjugate to tell them apart"))
        }
        (real, _) => Ok(real),
    }
}

impl fmt::Debug for Component {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Component")
            .field("dimension", &self.dimension)
            .field("degree", &self.degree)
            .field("equations", &self.equations)
            .field("imaginary", &self.imaginary)
            .field("exact", &self.exact)
            .finish_non_exhaustive()
    }
}
