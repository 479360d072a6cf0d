//! Splits a piece into primes and finitely many points, and settles the points.

use super::factors::branch_on;
use super::{Context, Inference, Outcome, Piece, Reason};
use crate::ideal::{Basis, Learned, Tracer};
use crate::numeric::exact::Residues;
use crate::poly::{Poly, System};
use crate::prime::{Decomposition, Rur, RurOrBasis, real_parts};
use crate::run::schedule::budget;
use crate::run::{Control, Phase, Priority, Result};
use crate::search::cover::{Found, Solutions};

/// From the basis of the equations. A polynomial that must be nonzero is used once it is seen to exclude a component.
pub(super) fn decomposition(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let System { variables, equations, .. } = &piece.system;
    control.enter(Phase::Groebner);
    if *variables == 0 {
        return settle(piece, Vec::from_iter(Rur::of(equations, 0, control)?.finite()), control);
    }
    if equations.len() < *variables {
        return decompose(piece, Basis::new(equations, None, control)?, equations, control);
    }
    match Rur::or_basis(equations, *variables, control)? {
        RurOrBasis::Points(points) => settle(piece, vec![points], control),
        RurOrBasis::Basis(ideal) => decompose(piece, ideal, equations, control),
    }
}

/// From the saturation by the polynomials that must be nonzero, so that no basis has what they exclude.
pub(super) fn saturation(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Inference>> {
    let System { variables, equations, .. } = &piece.system;
    let mut nonzero = piece.system.nonzero_factors();
    if nonzero.is_empty() || equations.len() < 2 {
        return Ok(None);
    }
    control.enter(Phase::Groebner);
    nonzero.sort_by_key(|h| (h.degree(), h.len()));
    let saturated = |nonzero: &[Poly], tracer: &Tracer| -> Result<(Basis<Residues>, Vec<Poly>)> {
        let (mut ideal, mut more) = (Basis::from_reduced(Vec::new()), tracer.images(equations, control)?);
        let mut needed = Vec::new();
        for (h, image) in nonzero.iter().zip(tracer.images(nonzero, control)?) {
            let larger = ideal.saturate_in(&std::mem::take(&mut more), &image, tracer, control)?;
            if larger != ideal {
                needed.push(h.clone());
            }
            ideal = larger;
        }
        Ok((ideal, needed))
    };
    let (image, needed) = Learned::new(control, |tracer| saturated(&nonzero, tracer))?.value;
    if image.is_unit() {
        return Ok(Outcome::Empty.because(Reason::Excluded));
    }
    if image.hilbert(*variables, control)?.dimension == 0 {
        return settle(
            piece,
            Vec::from_iter(Rur::avoiding(equations, &needed, *variables, control)?.finite()),
            control,
        );
    }
    let ideal = Basis::lift(control, |tracer| Ok(saturated(&needed, tracer)?.0))?;
    decompose(piece, ideal.clone(), ideal.elements(), control)
}

fn decompose(
    piece: &Piece,
    ideal: Basis,
    generators: &[Poly],
    control: &Control,
) -> Result<Option<Inference>> {
    let (variables, nonzero) = (&piece.system.variables, &piece.system.nonzero_factors());
    control.enter(Phase::Decomposition);
    let mut whole = ideal.elements().to_vec();
    let mut parts = Decomposition::new(ideal, generators, *variables).avoiding(nonzero);
    let complete =
        |parts: &mut Decomposition| control.with_priority(Priority::BASIS_KNOWN, || parts.complete(control));
    if control.within(budget::UNFACTORED_DECOMPOSITION, || complete(&mut parts))?.is_none() {
        // The factors of a basis element give smaller ideals, with fewer components to find and remove.
        whole.sort_by_key(|g| (g.degree(), g.len()));
        let split = || control.within(budget::BASIS_FACTORS, || branch_on(piece, whole.iter(), control));
        if let Some(Some(inference)) = control.with_priority(Priority::BASIS_KNOWN, split)? {
            return Ok(Some(inference));
        }
        complete(&mut parts)?;
    }
    if parts.primes.is_empty() && !parts.rest.is_unit() {
        return settle(piece, real_parts(&parts.rest, *variables, control)?, control);
    }
    let reason = Reason::Decomposition(parts.primes.len());
    let mut pieces: Vec<Piece> = parts.primes.into_iter().map(|prime| piece.on_prime(prime)).collect();
    if !parts.rest.is_unit() {
        pieces.push(piece.on(parts.rest.into_elements()));
    }
    Ok(Outcome::union(pieces).because(reason))
}

fn settle(piece: &Piece, sets: Vec<Rur>, control: &Control) -> Result<Option<Inference>> {
    control.enter(Phase::Reality);
    let solutions = |points| Ok(Found::Points(Box::new(Solutions::new(points, &piece.system, control)?)));
    let reason = Reason::FiniteSet(sets.iter().map(Rur::count).sum());
    let found = sets.into_iter().map(solutions).collect::<Result<_>>()?;
    Ok(Outcome::Settled { found, rest: Vec::new() }.because(reason))
}
