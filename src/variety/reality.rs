//! Whether the real solutions are dense in a component. They are exactly when one of them is a smooth point of it,
//! at which each inequality holds strictly or else vanishes on the whole component.

use std::sync::PoisonError;

use dashu_ratio::RBig;

use super::Component;
use super::algebraic::Algebraic;
use super::component::{Continued, Provenance, Source};
use super::orbit::GaloisOrbit;
use super::smooth::{POINT_BITS, Realness, smooth_point};
use crate::homotopy::{CertifiedZeros, Enclosures, Equations};
use crate::ideal::Basis;
use crate::numeric::exact::Rationals;
use crate::numeric::{BigFloat, Disc, Real};
use crate::poly::{Monomial, Poly, System};
use crate::prime::{PrimeIdeal, Rur};
use crate::run::{Control, DOUBLE_BITS, Method, Options, Phase, Result};

/// The work allowed for the exact decomposition, to which a component found by continuation is traced.
const TRACING_WORK: u64 = 40_000_000_000;

const NOT_SELF_CONJUGATE: Realness = Realness::NotReal("it is not its own complex conjugate");
const OUTSIDE: Realness = Realness::NotReal("the point does not meet the inequalities");

/// The answer of [`is_real`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reality {
    /// The real solutions are dense in the component.
    #[non_exhaustive]
    Real {
        /// A smooth real point that meets the inequalities, rounded to doubles.
        point: Vec<f64>,
    },
    /// The real solutions on the component, if there are any, lie in a smaller variety.
    #[non_exhaustive]
    NotReal {
        /// Why.
        reason: String,
    },
    /// Neither could be shown.
    #[non_exhaustive]
    Undecided {
        /// What was tried.
        reason: String,
    },
}

/// Algorithm 2: whether a component has a smooth real point that meets its problem's inequalities.
///
/// A point is sought by Newton's method and by the sign-change moment problem, and is then proved, with the sign of
/// each inequality. A component is not real only for an exact reason: it is not its own conjugate, a sum of squares
/// confines its real solutions to a smaller variety, or no cell of an exact decomposition has a point on it.
///
/// With [`Method::Paper`] the moment problem comes first, and [`Reality::NotReal`] may rest on floating point.
///
/// ```
/// use realradical::{Options, Problem};
/// use realradical::variety::{Reality, components, is_real};
/// let options = Options::default();
/// let found = components(&Problem::parse("(x - 1000)^2 + y^2 = 1e-6")?, &options)?;
/// assert!(matches!(is_real(&found[0], &options)?, Reality::Real { .. }));
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn is_real(component: &Component, options: &Options) -> Result<Reality> {
    reality(component, &Control::new(options, &component.source.system))
}

/// [`is_real`] within a run.
pub(crate) fn reality(component: &Component, control: &Control) -> Result<Reality> {
    control.enter(Phase::Reality);
    Ok(match control.within(u64::MAX, || decide(component, control))?.flatten() {
        Some(Realness::Real(point)) => {
            Reality::Real { point: point.iter().map(|x| f64::from_rational(x, DOUBLE_BITS)).collect() }
        }
        Some(Realness::NotReal(reason)) => Reality::NotReal { reason: reason.into() },
        None => Reality::Undecided {
            reason: "no smooth real point was proved, and no proof was found that there is none".into(),
        },
    })
}

fn decide(component: &Component, control: &Control) -> Result<Option<Realness>> {
    let trusted =
        !matches!(component.origin, Provenance::Continued(_)) || control.options.method == Method::Paper;
    if trusted && !component.is_self_conjugate() {
        return Ok(Some(NOT_SELF_CONJUGATE));
    }
    let system = &component.source.system;
    match &component.origin {
        Provenance::Exact(orbit, k) => of_member(orbit, *k, system, control),
        Provenance::Certified(zeros, k) => {
            of_zero(&mut zeros.lock().unwrap_or_else(PoisonError::into_inner), *k, system, control).map(Some)
        }
        Provenance::Continued(continued) => of_continued(continued, &component.source, control),
    }
}

/// The verdict on a member of an orbit that is its own conjugate.
fn of_member(orbit: &GaloisOrbit, k: usize, system: &System, control: &Control) -> Result<Option<Realness>> {
    match orbit {
        GaloisOrbit::Varieties(prime) => smooth_point(prime.clone(), k, system, control),
        GaloisOrbit::Points(points, coordinates) => of_point(points, coordinates, k, system, control),
    }
}

fn of_point(
    points: &Rur,
    coordinates: &Algebraic,
    k: usize,
    system: &System,
    control: &Control,
) -> Result<Option<Realness>> {
    let mut roots = points.real(control)?.into_iter().filter(|root| root.is_root_of(&coordinates.minimal));
    let Some(mut root) = roots.nth(k) else { return Ok(None) };
    if !system.admits(|p| Ok(points.sign(p, &mut root, control)?.into()))? {
        return Ok(Some(OUTSIDE));
    }
    Ok(Some(Realness::Real(points.coordinates(&mut root, POINT_BITS, control)?)))
}

fn of_zero(zeros: &mut CertifiedZeros, k: usize, system: &System, control: &Control) -> Result<Realness> {
    if !system.admits(|p| Ok(zeros.sign(p, k, control)?.into()))? {
        return Ok(OUTSIDE);
    }
    Ok(Realness::Real(zeros.coordinates(k, POINT_BITS, control)?.iter().map(Disc::real_part).collect()))
}

/// Floating point decides nothing here: the component is traced to its exact equations first.
fn of_continued(continued: &Continued, source: &Source, control: &Control) -> Result<Option<Realness>> {
    let system = &source.system;
    match &continued.rational {
        Some(basis) if continued.dimension == 0 => {
            let coordinate = |g: &Poly| -g.coefficient(&Monomial::one()).cloned().unwrap_or_default();
            let point: Vec<RBig> = basis.iter().rev().map(coordinate).collect();
            let sign = |p: &Poly| {
                Ok(Some(p.evaluate(&point)).filter(|value| !value.is_zero()).map(|value| value.sign()))
            };
            return Ok(Some(if system.admits(|p| Ok(sign(p)?.into()))? {
                Realness::Real(point)
            } else {
                OUTSIDE
            }));
        }
        Some(basis) => {
            let prime = PrimeIdeal::absolute(Basis::from_reduced(basis.clone()), system.variables, control)?;
            return smooth_point(prime, 0, system, control);
        }
        None => {}
    }
    let Some(orbits) = control.within(TRACING_WORK, || source.orbits(control))? else { return Ok(None) };
    let mut twins = Vec::new();
    for orbit in orbits.iter().filter(|orbit| orbit.dimension() == continued.dimension) {
        // The change of coordinates may cancel as many bits as it has.
        let shift =
            continued.balance.axes().map(|(centre, scale)| Poly::constant(centre / scale).height()).max();
        let members = orbit.members(None, 2 * continued.precision.0 + 8 * shift.unwrap_or(0), control)?;
        for (k, member) in members.iter().enumerate().filter(|(_, member)| member.is_self_conjugate) {
            let basis: Vec<Poly> =
                member.basis.iter().map(|g| g.map_in(Disc::real_part, &Rationals)).collect();
            let basis = continued.balance.pull_all(&basis, control)?;
            if Equations::<BigFloat>::new(basis, system.variables, continued.precision, control)?
                .vanish_at(&continued.point)?
            {
                twins.push((orbit, k));
            }
        }
    }
    match twins[..] {
        [] => Ok(Some(NOT_SELF_CONJUGATE)),
        [(orbit, k)] => of_member(orbit, k, system, control),
        _ => Ok(None),
    }
}
