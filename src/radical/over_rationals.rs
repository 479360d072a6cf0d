//! The answer over ℚ: each real component together with its conjugates.

use super::Component;
use super::assemble::Components;
use super::unrounded::{UnroundedComponent, bits_for};
use crate::ideal::Basis;
use crate::poly::Polynomial;
use crate::poly::algebra::factor;
use crate::prime::Rur;
use crate::run::{Control, Result};
use crate::search::{Cover, Solutions};

/// The maximal ℚ-irreducible varieties that hold a real component.
pub(super) fn components(cover: &mut Cover, digits: usize, control: &Control) -> Result<Components> {
    cover.expand(control)?;
    let (bits, mut parts) = (bits_for(digits), Vec::new());
    let part = |dimension, degree, equations, point| UnroundedComponent {
        dimension,
        degree,
        equations,
        exact: true,
        point,
        root: None,
        parametrisation: None,
    };
    for reality in &mut cover.primes {
        let prime = &reality.prime;
        let witness = reality.conjugates.iter_mut().find_map(|conjugate| conjugate.witness.as_mut());
        let Some((fibre, root)) = witness else { continue };
        let mut point = fibre.coordinates(root, bits, control)?;
        point.truncate(prime.variables);
        parts.push(part(
            prime.free.len(),
            prime.degree * prime.conjugates(),
            prime.ideal.elements().to_vec(),
            point,
        ));
    }
    for Solutions { points, roots } in &mut cover.finite {
        for orbit in factor(&points.eliminant, control)? {
            let Some(root) = roots.iter_mut().find(|root| root.is_root_of(&orbit)) else { continue };
            let (degree, point) = (orbit.len() - 1, points.coordinates(root, bits, control)?);
            parts.push(part(0, degree, Rur::ideal_of(&[(points, orbit)], control)?.into_elements(), point));
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.dimension));
    let mut maximal: Vec<UnroundedComponent> = Vec::new();
    'parts: for part in parts {
        let ideal = Basis::from_reduced(part.equations.clone());
        for larger in &maximal {
            if ideal.contains(&larger.equations, control)? {
                continue 'parts;
            }
        }
        maximal.push(part);
    }
    Ok(Components {
        components: UnroundedComponent::components(maximal, digits, control)?,
        fields: Vec::new(),
        digits,
    })
}

pub(super) fn basis(components: &[Component], control: &Control) -> Result<Vec<Polynomial>> {
    let ideal = |component: &Component| {
        Basis::from_reduced(component.equations.iter().map(|g| g.0.clone()).collect())
    };
    let ideals: Vec<Basis> = components.iter().map(ideal).collect();
    let intersection = Basis::intersection(&ideals.iter().collect::<Vec<_>>(), control)?;
    Ok(intersection.into_elements().into_iter().map(Polynomial).collect())
}
