//! From the real components to the basis and the components of the answer.

use std::collections::HashSet;

use super::initial_ideal::{Confirmation, confirm};
use super::unrounded::{DOUBLE_DIGITS, UnroundedComponent, bits_for, parts, rounded};
use super::{Component, NumberField, Parametrisation, RealRadical, fields, irrational};
use crate::ideal::Basis;
use crate::numeric::round_to_digits;
use crate::poly::{Monomial, Poly, System, Variables};
use crate::run::schedule::budget;
use crate::run::{Control, Error, Result};
use crate::search::{Cover, GraphComponent};

/// Bits beyond those that are printed. With them, one number in 10⁹ is so near a tie that it needs more.
const GUARD_BITS: usize = 16;

/// A number that is still at a tie with this multiple of the bits is taken to be one. Either rounding is then right.
const TIE: usize = 8;

pub(super) struct Components {
    pub components: Vec<Component>,
    pub fields: Vec<NumberField>,
    pub digits: usize,
}

/// The real components to at least so many digits. With names for the variables, their number fields too.
pub(super) fn components(
    cover: &mut Cover,
    digits: usize,
    names: Option<&Variables>,
    control: &Control,
) -> Result<Components> {
    let describe = |component: &GraphComponent| {
        let variety = &component.variety;
        Ok((variety.dimension(), variety.degree(control)?, Parametrisation::of(variety, control)?))
    };
    let graphs = cover.graphs.iter().map(describe).collect::<Result<Vec<_>>>()?;
    let with_fields = |bits| {
        let mut parts = parts(cover, bits, control)?;
        let fields = match names {
            Some(names) => fields::attach(&mut parts, cover, names, control)?,
            None => Vec::new(),
        };
        for (GraphComponent { variety, witness: (fibre, root), .. }, shape) in
            cover.graphs.iter_mut().zip(&graphs)
        {
            let mut point = fibre.coordinates(root, bits, control)?;
            point.truncate(variety.graph.ambient);
            let (dimension, degree, parametrisation) = (shape.0, shape.1, Some(shape.2.clone()));
            parts.push(UnroundedComponent {
                dimension,
                degree,
                equations: Vec::new(),
                exact: true,
                point,
                root: None,
                parametrisation,
            });
        }
        Ok((parts, fields))
    };
    apart(with_fields, digits, control)
}

/// Components from their parts at any precision, to as many digits as tell them apart.
pub(super) fn apart(
    mut parts: impl FnMut(usize) -> Result<(Vec<UnroundedComponent>, Vec<NumberField>)>,
    mut digits: usize,
    control: &Control,
) -> Result<Components> {
    loop {
        let first = bits_for(digits.max(DOUBLE_DIGITS)) + GUARD_BITS;
        let mut bits = first;
        let (parts, fields) = loop {
            let found = parts(bits)?;
            if bits >= TIE * first || found.0.iter().all(|part| part.rounds_surely(digits, bits)) {
                break found;
            }
            bits *= 2;
        };
        let components = UnroundedComponent::components(parts, digits, control)?;
        let printed = Vec::from_iter(components.iter().filter(|c| c.has_equations()));
        let keys = printed.iter().map(|c| if c.dimension == 0 { Ok(&c.point) } else { Err(&c.equations) });
        if keys.collect::<HashSet<_>>().len() == printed.len() {
            return Ok(Components { components, fields, digits });
        }
        control.reserve(digits as f64 * digits as f64, "telling two components apart")?;
        digits *= 2;
    }
}

/// Writes out the ideal of the cover. If the system has roots of numbers, the cover that has them too is given.
pub(super) fn basis(
    result: &mut RealRadical,
    cover: &mut Cover,
    with_constants: Option<Cover>,
    system: &System,
    control: &Control,
) -> Result<()> {
    let variables = result.variables.names().len();
    let Some(ideal) = cover.rational_ideal(control)? else {
        let exact = with_constants.unwrap_or_else(|| cover.clone());
        let confirm = |leads: &[Monomial]| {
            let confirmation =
                control.within(budget::INITIAL_IDEAL, || confirm(leads, &exact, system, control))?;
            Ok(confirmation.unwrap_or(Confirmation::OutOfReach))
        };
        let (source, shape) = ((system, cover.height()), (variables, result.digits));
        irrational::intersect(|bits| parts(cover, bits, control), confirm, source, shape, control)?
            .put_in(result);
        return Ok(());
    };
    if variables == system.variables && !ideal.contains(&system.equations, control)? {
        return Err(Error::bug("the ideal that was found does not hold the equations"));
    }
    (result.basis, result.exact) = (rounded(ideal.into_elements(), true, result.digits), true);
    Ok(())
}

/// Whether an exact component is seen not to lie on the zeros of some equations.
pub(super) fn escapes(component: &Component, equations: &[Poly], control: &Control) -> Result<bool> {
    let ideal = Basis::from_unchecked(component.equations.iter().map(|g| g.0.clone()).collect());
    let own: Vec<Poly> = equations.iter().filter(|f| f.width() <= component.point.len()).cloned().collect();
    Ok(component.exact && component.has_equations() && !ideal.contains(&own, control)?)
}

/// The digits asked for, or as many more as it takes for each rounded point to meet the strict constraints
/// that the exact one meets.
pub(super) fn digits_for_signs(
    cover: &mut Cover,
    system: &System,
    mut digits: usize,
    control: &Control,
) -> Result<usize> {
    for (points, root) in cover.witnesses() {
        let (mut rounded, mut rounded_at) = (Vec::new(), 0);
        for g in system.conditions.iter().map(|condition| &condition.polynomial) {
            let Some(sign) = points.sign(g, root, control)? else { continue };
            loop {
                if rounded_at != digits {
                    let point = points.coordinates(root, bits_for(digits), control)?;
                    (rounded, rounded_at) =
                        (point.iter().map(|x| round_to_digits(x, digits)).collect(), digits);
                }
                let value = g.try_evaluate(&rounded, control)?;
                if !value.is_zero() && value.sign() == sign {
                    break;
                }
                digits *= 2;
            }
        }
    }
    Ok(digits)
}
