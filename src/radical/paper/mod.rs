//! Algorithm 3 of Baldi and Mourrain, *Computing Real Radicals by Moment Optimization*, 2021, as it is printed.
//!
//! Its annihilator rests on a threshold, so the result is not proved. Each part is the one behind a public call.

mod kernel;

use super::RealRadical;
use super::unrounded::{UnroundedComponent, rounded};
use crate::ideal::{Basis, Hilbert};
use crate::moment::{Atom, Series, Termination, minimize_system};
use crate::numeric::rationals;
use crate::poly::{Poly, Polynomial, Problem, System};
use crate::run::{Control, Error, Options, Over, Result};
use crate::variety::{Reality, decompose, reality};
use kernel::Kernel;

/// The digits that a double holds.
const DIGITS: usize = 15;

/// The orders tried. Past these, the solver's error hides more than a higher order shows.
const ORDERS: usize = 8;

/// The ideal and its components.
struct PaperAnswer {
    basis: Vec<Poly>,
    exact: bool,
    components: Vec<UnroundedComponent>,
}

/// The paper's box: the order rises until every component of the annihilator's variety is real.
fn algorithm_3(f: &System, first: usize, control: &Control) -> Result<PaperAnswer> {
    // (i)
    for d in (first - 1..).take(ORDERS) {
        // (ii) A generic element σ* of L₂d₊₂(±f): the solver's, for a constant objective.
        let relaxation = minimize_system(&Poly::one(), f, d + 1, control)?;
        if relaxation.status == Termination::Infeasible {
            return Ok(PaperAnswer { basis: vec![Poly::one()], exact: true, components: Vec::new() });
        }
        let Some(σ) = &relaxation.series else { continue };

        // (iii) A graded basis k of Ann_d(σ*), by Algorithm 1.
        let Some(rough) = kernel::annihilator(σ, d, control.options.threshold, control)? else { continue };
        let k = Kernel::new(&rough, d, f, control)?;
        if !k.as_ref().is_some_and(|k| k.exact)
            && let Some(answer) = of_atoms(&relaxation.measure, &rough, d, f, control)?
        {
            return Ok(answer);
        }
        let Some(k) = k else { continue };

        // (iv) The numerical irreducible components Vᵢ of V(k), and (vii) their equations.
        let Some(components) = control.within(u64::MAX, || decompose(k.system(f, control)?, control))? else {
            continue;
        };

        // (v) Whether each Vᵢ is real, by Algorithm 2.
        let (mut real, mut excluded) = (Vec::new(), 0);
        for component in &components {
            let equations: Vec<Poly> = component.equations.iter().map(|h| h.0.clone()).collect();
            if component.is_self_conjugate()
                && kernel::any_vanishes(&f.nonzero(), &equations, k.exact && component.exact, control)?
            {
                excluded += 1;
                continue;
            }
            let Reality::Real { point } = reality(component, control)? else { break };
            let (dimension, degree, exact) =
                (component.dimension, component.degree, k.exact && component.exact);
            real.push(UnroundedComponent {
                dimension,
                degree,
                equations,
                exact,
                point: rationals(&point),
                root: None,
                parametrisation: None,
            });
        }

        // (vi)
        if real.len() + excluded == components.len() {
            return output(k, real, excluded > 0, control);
        }
        control.explain(|| format!("order {}: a component of the annihilator's variety is not real", d + 1));
    }
    Err(Error::inconclusive(format!(
        "the stopping test failed at each order from {first} to {}",
        first + ORDERS - 1
    )))
}

/// The intersection of the components' ideals. Where those are rounded, it is (k).
fn output(
    k: Kernel,
    components: Vec<UnroundedComponent>,
    some_excluded: bool,
    control: &Control,
) -> Result<PaperAnswer> {
    if components.iter().all(|part| part.exact) {
        let ideals: Vec<Basis> =
            components.iter().map(|part| Basis::from_reduced(part.equations.clone())).collect();
        let basis = Basis::intersection(&ideals.iter().collect::<Vec<_>>(), control)?.into_elements();
        return Ok(PaperAnswer { basis, exact: true, components });
    }
    if some_excluded {
        return Err(Error::inconclusive(
            "a strict condition removes a component, and the others are irrational",
        ));
    }
    Ok(PaperAnswer { basis: k.basis.into_elements(), exact: k.exact, components })
}

/// Steps (iv) to (vii) where σ* is flat and k is irrational. Rounded, k may have more elements than a variety can
/// bear. But V(k) is then the atoms of σ*, which are real, and once polished they give k again to more digits.
fn of_atoms(
    atoms: &[Atom],
    k: &[Poly],
    d: usize,
    f: &System,
    control: &Control,
) -> Result<Option<PaperAnswer>> {
    let shape = Hilbert::new(&k.iter().map(Poly::initial).collect::<Vec<_>>(), f.variables, control)?;
    if (shape.dimension, shape.degree) != (0, atoms.len()) {
        return Ok(None);
    }
    let (mut kept, mut components) = (Vec::new(), Vec::new());
    for atom in atoms {
        let part = UnroundedComponent::point(rationals(&atom.point), false);
        if !kernel::any_vanishes(&f.nonzero(), &part.equations, false, control)? {
            kept.push(Atom::new(1.0, atom.point.clone()));
            components.push(part);
        }
    }
    if kept.is_empty() {
        return Ok(None);
    }
    let σ = Series::from_atoms(f.variables, &kept, 2 * d)?;
    Ok(kernel::annihilator(&σ, d, None, control)?.map(|basis| PaperAnswer {
        basis,
        exact: false,
        components,
    }))
}

/// [`real_radical`](crate::real_radical) by [`Method::Paper`](crate::Method::Paper).
pub(super) fn real_radical(problem: &Problem, options: &Options) -> Result<RealRadical> {
    let system = problem.rational_system()?;
    let least = system
        .equations
        .iter()
        .chain(&system.inequalities())
        .map(|p| p.degree().div_ceil(2))
        .max()
        .unwrap_or(0)
        .max(1);
    if options.order.is_some_and(|order| order < least) {
        return Err(Error::invalid(format!("the constraints need an order of at least {least}")));
    }
    if options.threshold.is_some_and(|threshold| !(threshold >= 0.0 && threshold.is_finite())) {
        return Err(Error::invalid("the threshold must be a nonnegative number"));
    }
    if options.over != Over::Reals || options.exact {
        return Err(Error::invalid("the paper's method gives neither an answer over Q nor number fields"));
    }
    let digits = options.digits.min(DIGITS);
    let mut result = RealRadical::new(problem.variables().clone(), digits);
    (result.proved, result.has_basis) = (false, options.basis);
    // The annihilator is taken in a degree less than the order, which must leave it the linear polynomials.
    let first = options.order.unwrap_or(least).clamp(2, crate::poly::MAX_DEGREE);
    let control = Control::new(&options.clone().digits(digits), problem);
    result.warnings = crate::text::rounded::warnings(problem, &control)?;
    match algorithm_3(&system, first, &control) {
        Ok(PaperAnswer { basis, exact, components }) => {
            (result.basis, result.exact) = (rounded(basis, exact, digits), exact);
            result.components = UnroundedComponent::components(
                components,
                digits,
                &Control::new(&Options::default(), problem),
            )?;
        }
        Err(error) => {
            let reason = format!("{error}; try the default method");
            result.stop(error, reason)?;
            result.basis =
                system.equations.iter().filter(|f| !f.is_zero()).map(|f| Polynomial(f.monic())).collect();
        }
    }
    if !options.basis {
        result.basis.clear();
    }
    Ok(result)
}
