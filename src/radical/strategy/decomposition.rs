//! Splits a piece into primes and finitely many points, and settles the points.

use super::{Context, Outcome, Piece};
use crate::ideal::{Basis, Learned, Tracer};
use crate::numeric::exact::Residues;
use crate::poly::{Poly, System};
use crate::prime::{Decomposition, Points, Start, real_parts};
use crate::radical::cover::{Found, Solutions};
use crate::run::{Control, Phase, Priority, Result};

/// From the basis of the equations. A polynomial that must be nonzero is used once it is seen to exclude a component.
pub(super) fn decomposition(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Outcome>> {
    let System { variables, equations, .. } = &piece.system;
    if piece.prime.is_some() {
        return Ok(None);
    }
    control.enter(Phase::Groebner);
    if *variables == 0 {
        return settle(piece, Vec::from_iter(Points::of(equations, 0, control)?.finite()), control);
    }
    if equations.len() < *variables {
        return decompose(piece, Basis::new(equations, None, control)?, equations, control);
    }
    match Points::or_basis(equations, *variables, control)? {
        Start::Points(points) => settle(piece, vec![points], control),
        Start::Basis(ideal) => decompose(piece, ideal, equations, control),
    }
}

/// From the saturation by the polynomials that must be nonzero, so that no basis has what they exclude.
pub(super) fn saturation(piece: &Piece, &Context { control, .. }: &Context) -> Result<Option<Outcome>> {
    let System { variables, equations, nonzero, .. } = &piece.system;
    if piece.prime.is_some() || nonzero.is_empty() || equations.len() < 2 {
        return Ok(None);
    }
    control.enter(Phase::Groebner);
    let mut nonzero = nonzero.clone();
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
        return Ok(Some(Outcome::Split(Vec::new())));
    }
    if image.hilbert(*variables, control)?.dimension == 0 {
        return settle(
            piece,
            Vec::from_iter(Points::avoiding(equations, &needed, *variables, control)?.finite()),
            control,
        );
    }
    let ideal = Basis::lift(control, |tracer| Ok(saturated(&needed, tracer)?.0))?;
    decompose(piece, ideal.clone(), ideal.elements(), control)
}

fn decompose(piece: &Piece, ideal: Basis, generators: &[Poly], control: &Control) -> Result<Option<Outcome>> {
    let System { variables, nonzero, .. } = &piece.system;
    control.enter(Phase::Decomposition);
    let mut parts = Decomposition::new(ideal, generators, *variables).avoiding(nonzero);
    control.with_priority(Priority::BASIS_KNOWN, || parts.complete(control))?;
    if parts.primes.is_empty() && !parts.rest.is_unit() {
        return settle(piece, real_parts(&parts.rest, *variables, control)?, control);
    }
    let mut pieces: Vec<Piece> = parts.primes.into_iter().map(|prime| piece.on_prime(prime)).collect();
    if !parts.rest.is_unit() {
        pieces.push(piece.on(parts.rest.into_elements()));
    }
    Ok(Some(Outcome::Split(pieces)))
}

fn settle(piece: &Piece, sets: Vec<Points>, control: &Control) -> Result<Option<Outcome>> {
    control.enter(Phase::Reality);
    let solutions = |points| Ok(Found::Points(Box::new(Solutions::new(points, &piece.system, control)?)));
    Ok(Some(Outcome::Settled {
        found: sets.into_iter().map(solutions).collect::<Result<_>>()?,
        rest: Vec::new(),
    }))
}
