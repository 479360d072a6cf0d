//! The search for an exact point of a cone.
//!
//! Follow the homogeneous path. Whenever the Gram matrix's range rounds to a rational subspace, restrict
//! the cone to it and start on that smaller cone in doubles. Each restriction strips a degree of
//! singularity, and a cone with an interior has exact points near any float. Precision is raised last,
//! and on the cheapest cone first.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::cone::{Cone, GramSide};
use super::exact::{near_combination, near_matrix, on_ray};
use super::gram::Gram;
use super::guess;
use super::scaling::Scaled;
use crate::numeric::dense::Matrix;
use crate::numeric::exact::Modular;
use crate::numeric::{BigFloat, DoubleDouble, Real};
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Result};
use crate::sdp::{HomogeneousPath, PathState};

/// Guesses can nest without end on a cone that has no rational point. Cones that have one need a few.
const MAX_CONES: usize = 48;

pub(crate) enum SosOutcome<T> {
    /// A nonzero point of the cone.
    Found(T),
    /// The cone seems to be zero, so the moment side has an interior.
    Interior,
    Unresolved,
}

pub(super) fn search(cone: Cone, max_bits: usize, control: &Control) -> Result<SosOutcome<Vec<Gram>>> {
    let field = Modular::random(&mut control.generator());
    let mut search =
        Exploration { control, field, seen: FxHashSet::default(), cones: 0, stalled: Vec::new() };
    let mut outcome = search.explore(cone)?;
    let root = search.stalled.last().map(|(scaled, _)| scaled.clone());
    while let (SosOutcome::Unresolved, Some(root)) = (&outcome, &root) {
        let Some((scaled, bits)) = search.cheapest(max_bits) else { break };
        match search.follow(scaled.clone(), bits)? {
            SosOutcome::Interior if !Rc::ptr_eq(&scaled, root) => {}
            other => outcome = other,
        }
    }
    Ok(outcome)
}

struct Exploration<'a> {
    control: &'a Control,
    field: Modular,
    /// The fingerprints of the cones met so far.
    seen: FxHashSet<u64>,
    cones: usize,
    /// Cones on which the path stalled, with the next precision to try.
    stalled: Vec<(Rc<Scaled>, usize)>,
}

impl Exploration<'_> {
    fn explore(&mut self, cone: Cone) -> Result<SosOutcome<Vec<Gram>>> {
        let cone = cone.pruned(self.control)?;
        if !self.seen.insert(cone.fingerprint()) {
            return Ok(SosOutcome::Unresolved);
        }
        let basis = cone.independent(&self.field, self.control)?;
        let dimension = match cone.side {
            GramSide::Complement => cone.places().0 - basis.len(),
            GramSide::Span => basis.len(),
        };
        match dimension {
            0 => Ok(SosOutcome::Interior),
            1 => Ok(on_ray(&cone, &basis, self.control)?.map_or(SosOutcome::Interior, SosOutcome::Found)),
            _ if self.cones == MAX_CONES => Ok(SosOutcome::Unresolved),
            _ => {
                self.cones += 1;
                self.follow(Rc::new(Scaled::new(cone, basis, self.control)?), DOUBLE_BITS)
            }
        }
    }

    /// Takes the stalled cone whose next path costs least.
    fn cheapest(&mut self, max_bits: usize) -> Option<(Rc<Scaled>, usize)> {
        self.stalled.retain(|&(_, bits)| bits <= max_bits);
        let work = |(scaled, bits): &(Rc<Scaled>, usize)| {
            bits.saturating_mul(cost::kernel(
                scaled.cone.places().0.saturating_mul(scaled.basis.len().pow(2)),
                *bits,
            ))
        };
        let best = (0..self.stalled.len()).min_by_key(|&i| work(&self.stalled[i]))?;
        Some(self.stalled.remove(best))
    }

    fn follow(&mut self, scaled: Rc<Scaled>, bits: usize) -> Result<SosOutcome<Vec<Gram>>> {
        let double_double = DoubleDouble::precision(bits);
        let (outcome, next) = match bits {
            DOUBLE_BITS => (self.follow_in::<f64>(&scaled, bits)?, double_double),
            _ if bits == double_double => (self.follow_in::<DoubleDouble>(&scaled, bits)?, 2 * bits),
            _ => (self.follow_in::<BigFloat>(&scaled, bits)?, 2 * bits),
        };
        if matches!(outcome, SosOutcome::Unresolved) {
            self.stalled.push((scaled, next));
        }
        Ok(outcome)
    }

    fn follow_in<T: Real>(&mut self, scaled: &Scaled, bits: usize) -> Result<SosOutcome<Vec<Gram>>> {
        let (control, side) = (self.control, scaled.cone.side);
        let mut path = HomogeneousPath::<T>::new(&scaled.pencil(bits), bits, control)?;
        let mut tried = FxHashSet::default();
        loop {
            control.update(|progress| {
                progress.matrix_size = scaled.cone.pencil.sides.iter().copied().max().unwrap_or(0);
                progress.precision = bits;
            });
            let step = path.step(control)?;
            let point = match (step, side) {
                (PathState::Stalled, _) => None,
                (PathState::Interior, GramSide::Complement) | (PathState::DualInterior, GramSide::Span) => {
                    return Ok(SosOutcome::Interior);
                }
                (PathState::Interior, GramSide::Span) => near_combination(scaled, path.y(), bits, control)?,
                (PathState::DualInterior, GramSide::Complement) => {
                    near_matrix(scaled, path.x(), bits, control)?
                }
                (PathState::Moved, _) => {
                    let gram = if side == GramSide::Span { path.s() } else { path.x() };
                    let Some(grams) = self.try_faces(scaled, gram, bits, &mut tried)? else { continue };
                    Some(grams)
                }
            };
            return Ok(point.map_or(SosOutcome::Unresolved, SosOutcome::Found));
        }
    }

    fn try_faces<T: Real>(
        &mut self,
        scaled: &Scaled,
        gram: &[Matrix<T>],
        bits: usize,
        tried: &mut FxHashSet<u64>,
    ) -> Result<Option<Vec<Gram>>> {
        for ranges in guess::ranges(gram, scaled, bits, self.control)? {
            if tried.insert(FxBuildHasher.hash_one(&ranges))
                && let SosOutcome::Found(grams) =
                    self.explore(scaled.cone.restricted(&ranges, self.control)?)?
            {
                return Ok(Some(grams));
            }
        }
        Ok(None)
    }
}
