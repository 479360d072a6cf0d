//! The parts of an answer, and how each way of decomposing makes them.

use std::sync::{Arc, Mutex, PoisonError};

use super::balanced::Balanced;
use super::component::Provenance;
use super::decomposition::{Witness, irreducible, trace_test};
use super::orbit::{GaloisOrbit, Member};
use super::{Component, WitnessSet};
use crate::homotopy::{CertifiedZeros, Enclosures, Precision};
use crate::numeric::Real;
use crate::poly::Poly;
use crate::run::{Phase, Result};

/// The most digits that continuation can promise.
const MAX_DIGITS: usize = 150;

/// The bits of a slice's coefficients where no exact degree will show whether it is generic. It is then special
/// about once in 10¹⁴ tries, times the degree.
const TRUSTED_SLICE_BITS: u32 = 48;

/// What two precisions must agree on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartShape {
    pub dimension: usize,
    pub degree: usize,
    self_conjugate: bool,
    pub exact: bool,
}

pub(super) trait VarietyPart: Sized {
    fn exact(problem: &Balanced, orbits: &[Arc<GaloisOrbit>], slice: &[Poly]) -> Result<Vec<Self>>;
    fn certified(problem: &Balanced) -> Result<Option<Vec<Self>>>;
    fn continued<T: Real>(problem: &Balanced, witness: &Witness<T>) -> Result<Vec<Self>>;
    /// The digits that it needs, beyond a double's.
    fn digits(problem: &Balanced) -> usize;
    fn shape(&self) -> PartShape;
}

impl VarietyPart for WitnessSet {
    fn exact(problem: &Balanced, orbits: &[Arc<GaloisOrbit>], slice: &[Poly]) -> Result<Vec<Self>> {
        let mut sets = Vec::new();
        for orbit in orbits {
            for member in orbit.members(Some(slice), 0, problem.control)? {
                sets.push(Self::enclosed(&member.witness, &slice[..member.dimension]));
            }
        }
        Ok(sets)
    }

    /// No component has a lower dimension than the slice cuts, and one of a higher would leave infinitely many zeros.
    fn certified(problem: &Balanced) -> Result<Option<Vec<Self>>> {
        let (equations, control) = (&problem.source.equations, problem.control);
        let slice = problem.slice(problem.variables.saturating_sub(equations.len()), TRUSTED_SLICE_BITS)?;
        let Some(mut zeros) =
            CertifiedZeros::find(&[&equations[..], &slice].concat(), problem.variables, 0, control)?
        else {
            return Ok(None);
        };
        let points = (0..zeros.count()).map(|k| zeros.enclose(k, Precision::DOUBLE_DOUBLE.0, control));
        let points = points.collect::<Result<Vec<_>>>()?;
        Ok(Some(if points.is_empty() { Vec::new() } else { vec![Self::enclosed(&points, &slice)] }))
    }

    fn continued<T: Real>(problem: &Balanced, witness: &Witness<T>) -> Result<Vec<Self>> {
        trace_test(witness, problem.control)?;
        Ok(vec![Self::continued(witness, &problem.balance)])
    }

    fn digits(_: &Balanced) -> usize {
        0
    }

    fn shape(&self) -> PartShape {
        PartShape { dimension: self.dimension, degree: self.degree(), self_conjugate: true, exact: false }
    }
}

impl VarietyPart for Component {
    fn exact(problem: &Balanced, orbits: &[Arc<GaloisOrbit>], slice: &[Poly]) -> Result<Vec<Self>> {
        let members = |bits| {
            let mut all = Vec::new();
            for orbit in orbits {
                let members = orbit.members(Some(slice), bits, problem.control)?.into_iter().enumerate();
                all.extend(members.map(|(k, member)| (member, Provenance::Exact(orbit.clone(), k))));
            }
            Ok(all)
        };
        Self::enclosed(members, slice, &problem.source, Self::digits(problem))
    }

    fn certified(problem: &Balanced) -> Result<Option<Vec<Self>>> {
        let control = problem.control;
        let Some(zeros) = CertifiedZeros::find(&problem.source.equations, problem.variables, 0, control)?
        else {
            return Ok(None);
        };
        let (count, shared) = (zeros.count(), Arc::new(Mutex::new(zeros)));
        let members = |bits| {
            let mut zeros = shared.lock().unwrap_or_else(PoisonError::into_inner);
            let member = |k| {
                let rational = if zeros.is_real(k) { zeros.rational(k, control)? } else { None };
                let member =
                    Member::point(zeros.coordinates(k, bits, control)?, rational, zeros.is_real(k), bits);
                Ok((member, Provenance::Certified(shared.clone(), k)))
            };
            (0..count).map(member).collect()
        };
        Self::enclosed(members, &[], &problem.source, Self::digits(problem)).map(Some)
    }

    fn continued<T: Real>(problem: &Balanced, witness: &Witness<T>) -> Result<Vec<Self>> {
        problem.control.update(|progress| progress.phase = Phase::Decomposition);
        let component = |part| {
            Self::continued(part, &problem.balance, &problem.source, Self::digits(problem), problem.control)
        };
        irreducible(witness, problem.control)?.iter().map(component).collect()
    }

    fn digits(problem: &Balanced) -> usize {
        problem.control.options.digits.min(MAX_DIGITS)
    }

    fn shape(&self) -> PartShape {
        PartShape {
            dimension: self.dimension,
            degree: self.degree,
            self_conjugate: self.is_self_conjugate(),
            exact: self.exact,
        }
    }
}
