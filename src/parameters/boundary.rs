//! Polynomials in the parameters, off whose zeros the number of real solutions is locally constant: a discriminant
//! variety (Lazard and Rouillier, *Solving parametric polynomial systems*, 2007).
//!
//! Every solution lies on a sheet, or on a component whose image has no interior. The count changes only on those images,
//! and where a sheet leaves for infinity, meets another, or meets the zeros of a condition.

use rustc_hash::FxHashMap;

use super::family::{ParametricSystem, generic_values, in_parameters, is_dominant, primes};
use super::sheets::{FibreRing, Form, Roles, SheetFunctions, Sheets, determinant_norm, nonzero_norm, norm};
use crate::ideal::{Basis, eliminate};
use crate::numeric::exact::{Echelon, Integers, Rationals, Residues};
use crate::poly::algebra::{divide_out, factors, sparse};
use crate::poly::{Condition, Monomial, Poly, Signs, System};
use crate::run::{Control, Error, Phase, Result};
use crate::search::Cover;
use crate::sign::Evident;

/// Components over the zeros of a known factor need not be found. Up to this degree, it pays to exclude them.
const EXCLUDED_DEGREE: usize = 3;

#[derive(Default)]
pub(super) struct Boundary {
    /// Irreducible polynomials, in the normal form of a condition.
    pub factors: Vec<Poly>,
    /// More of them, whose real zeros have codimension 2 or more.
    pub thin: Vec<Poly>,
    /// Those factors at whose generic zero two sheets meet in a simple fold, and nothing else happens.
    pub folds: Vec<Poly>,
}

pub(super) enum FibreShape {
    Finite(Boundary),
    /// Over some open set of parameters, the real solutions have this positive dimension.
    Infinite(usize),
}

/// What shows that two sheets meet.
#[derive(Clone, Copy)]
enum Meeting<'a> {
    /// The Jacobian determinant of these equations vanishes there. It has no other zeros on the sheets, but where they
    /// meet another component.
    Jacobian(&'a [Poly]),
    /// The linear form that tells the sheets apart has a double value.
    Form,
}

pub(super) fn generic_fibre(family: &ParametricSystem, control: &Control) -> Result<FibreShape> {
    let mut boundary = Boundary::default();
    // A weak inequality may leave parts of the domain without interior, which have no sample.
    for condition in family.domain.conditions().iter().filter(|c| !c.excludes_zero()) {
        boundary.add(&condition.polynomial, control)?;
    }
    match boundary.add_family(family, control)? {
        0 => boundary.within(family, control),
        dimension => Ok(FibreShape::Infinite(dimension)),
    }
}

impl Boundary {
    /// Gives the largest dimension of the solutions over an open set. If that is 0, adds where their number may change.
    fn add_family(&mut self, family: &ParametricSystem, control: &Control) -> Result<usize> {
        control.enter(Phase::Boundary);
        let (roles, mut has_sheets) =
            (Roles { hidden: 0, unknowns: family.unknowns, parameters: family.domain.variables }, false);
        if family.is_plain()
            && let (system, equations) =
                (&family.systems[0], independent(&family.systems[0].equations, control)?)
            && equations.len() == family.unknowns
            && let nonzero = system.nonzero_factors()
            && let Some(sheets) = Sheets::new(&equations, &nonzero, roles, Form::Any, control)?
            && are_simple(&sheets, &equations, control)?
        {
            self.add_sheets(&sheets, Meeting::Jacobian(&equations), &system.conditions, control)?;
            let known = self.factors.iter().filter(|p| p.degree() <= EXCLUDED_DEGREE);
            let nonzero = [nonzero, known.map(|p| p.rename(|i| i + family.unknowns)).collect()].concat();
            if has_only_sheets(&equations, &nonzero, roles, control)? {
                return Ok(0);
            }
            has_sheets = true;
        }

        control.explain(|| "decomposing the solutions, in the unknowns and the parameters".into());
        let (cover, parameters) =
            (family.cover(control)?, Vec::from_iter(family.unknowns..family.variables()));
        control.enter(Phase::Boundary);
        let (mut dominant, mut others) = (Vec::new(), Vec::new());
        for prime in primes(&cover) {
            if is_dominant(prime, &parameters, control)? { &mut dominant } else { &mut others }.push(prime);
        }
        if let Some(dimension @ 1..) = dominant.iter().map(|prime| prime.free.len() - parameters.len()).max()
        {
            return Ok(dimension);
        }
        if !has_sheets && !dominant.is_empty() {
            let ideal =
                Basis::intersection(&Vec::from_iter(dominant.iter().map(|prime| &prime.ideal)), control)?;
            let sheets = Sheets::new(ideal.elements(), &[], roles, Form::Short, control)?
                .ok_or_else(Error::unlucky_prime)?;
            let conditions = if family.is_plain() { &family.systems[0].conditions[..] } else { &[] };
            self.add_sheets(&sheets, Meeting::Form, conditions, control)?;
        }
        if !family.is_plain() {
            return self.add_cases(family, control).map(|()| 0);
        }
        let unknowns: Vec<usize> = (0..family.unknowns).collect();
        for prime in others {
            let image = eliminate(prime.ideal.elements(), &unknowns, control)?;
            self.add_image(
                image.elements().iter().map(|g| g.rename(|i| i - family.unknowns)).collect(),
                control,
            )?;
        }
        self.add_points(&cover, family, control).map(|()| 0)
    }

    /// Off the boundary of each case, its solutions move continuously. Their union then keeps its size, unless two meet.
    fn add_cases(&mut self, family: &ParametricSystem, control: &Control) -> Result<()> {
        for system in &family.systems {
            if self.add_family(&family.case(system), control)? > 0 {
                return Err(Error::inconclusive(
                    "counting needs finitely many values of the variables that are left out",
                ));
            }
        }
        self.folds.clear();
        Ok(())
    }

    /// Adds the factors of a polynomial that is not zero.
    fn add(&mut self, p: &Poly, control: &Control) -> Result<()> {
        let mut rest = p.clone();
        for known in self.factors.iter().filter(|_| !p.is_zero()) {
            let power;
            (rest, power) = divide_out(rest, &known.monic(), control)?;
            self.folds.retain(|fold| power == 0 || fold != known);
        }
        if rest.degree() > 0 {
            self.factors.extend(factors(&rest, control)?.iter().map(Condition::normal));
        }
        Ok(())
    }

    /// Adds where the sheets have poles, meet each other, or meet the zeros of some conditions.
    fn add_sheets(
        &mut self,
        sheets: &Sheets,
        meeting: Meeting,
        crossed: &[Condition],
        control: &Control,
    ) -> Result<()> {
        control.explain(|| format!("complex solutions over generic parameters: {}", sheets.degree));
        let unknowns = sheets.roles.unknowns;
        // A generic affine form is infinite on a sheet wherever a coordinate is, and it is nowhere zero there.
        let form = generic_affine_form(unknowns, control);
        let poles = SheetFunctions::new(sheets, &[form], &|ring, values| Ok(vec![norm(ring, &values[0])]))
            .poles(control)?;

        let mut polynomials: Vec<Poly> = Vec::new();
        for p in crossed.iter().map(|c| &c.polynomial).filter(|p| p.degree() > 0) {
            for factor in factors(p, control)? {
                match in_parameters(&factor, unknowns) {
                    Some(own) => self.add(&own, control)?,
                    None if polynomials.contains(&factor) => {}
                    None => polynomials.push(factor),
                }
            }
        }
        let conditions = polynomials.len();
        if let Meeting::Jacobian(equations) = meeting {
            polynomials.extend(jacobian(equations));
        }
        let norms = |ring: &FibreRing, mut values: Vec<Vec<Residues>>| {
            let discriminant = match meeting {
                Meeting::Jacobian(_) => jacobian_norm(ring, values.split_off(conditions)),
                Meeting::Form => norm(ring, &ring.polynomials.derivative(&ring.modulus)),
            };
            Ok(values.iter().map(|value| nonzero_norm(ring, value)).chain([discriminant]).collect())
        };
        let mut found = SheetFunctions::new(sheets, &polynomials, &norms).interpolate(&poles, control)?;
        let discriminant = found
            .pop()
            .map(|last| last.polynomial)
            .filter(|p| !p.is_zero())
            .ok_or_else(Error::unlucky_prime)?;
        for p in poles.iter().chain(found.iter().map(|norm| &norm.polynomial)) {
            self.add(p, control)?;
        }
        let before = self.factors.len();
        self.add(&discriminant, control)?;
        for factor in self.factors[before..].iter().filter(|_| sheets.roles.parameters == 1) {
            if matches!(meeting, Meeting::Jacobian(_))
                && factor.degree() > EXCLUDED_DEGREE
                && divide_out(discriminant.clone(), &factor.monic(), control)?.1 == 1
            {
                self.folds.push(factor.clone());
            }
        }
        Ok(())
    }

    /// Adds a polynomial that vanishes on the common zeros of some, which are one or have no common factor.
    fn add_image(&mut self, generators: Vec<Poly>, control: &Control) -> Result<()> {
        match &generators[..] {
            [] => return Err(Error::unlucky_prime()),
            [only] => return self.add(only, control),
            _ => {}
        }
        let ideal = Basis::new(&generators, None, control)?;
        for known in self.factors.iter().chain(&self.thin) {
            if ideal.contains(std::slice::from_ref(known), control)? {
                return Ok(());
            }
        }
        let squares = generators.iter().map(Condition::normal).fold(Poly::zero(), |sum, g| &sum + &(&g * &g));
        self.thin.extend(factors(&squares, control)?.iter().map(Condition::normal));
        Ok(())
    }

    /// Adds the images of the isolated solutions.
    fn add_points(&mut self, cover: &Cover, family: &ParametricSystem, control: &Control) -> Result<()> {
        for points in cover.finite.iter().map(|set| &set.points) {
            let values = |i: usize| {
                let list = points.coordinate_polynomial(&points.eliminant, family.unknowns + i, control)?;
                Ok(sparse(&list, i, &Integers).to_rational())
            };
            self.add_image((0..family.domain.variables).map(values).collect::<Result<_>>()?, control)?;
        }
        Ok(())
    }

    /// Without the polynomials that are seen to have no zero in the domain.
    fn within(mut self, family: &ParametricSystem, control: &Control) -> Result<FibreShape> {
        let domain = System::new(family.domain.variables, Vec::new(), family.domain.conditions().to_vec());
        let evident = Evident::new(&domain, control)?;
        let mut seen = Vec::new();
        for list in [&mut self.factors, &mut self.thin] {
            list.retain(|p| {
                evident.signs(p).allow(Signs::ZERO) && !seen.contains(p) && {
                    seen.push(p.clone());
                    true
                }
            });
            list.sort_by_key(|p| (p.degree(), p.len()));
        }
        control.explain(|| {
            format!("factors of degrees {:?}", Vec::from_iter(self.factors.iter().map(Poly::degree)))
        });
        Ok(FibreShape::Finite(self))
    }
}

fn generic_affine_form(variables: usize, control: &Control) -> Poly {
    let terms = (0..variables).map(Monomial::variable).chain([Monomial::one()]);
    Poly::sum(terms.zip(generic_values(variables + 1, control)))
}

/// Equations with the same span over ℚ that are linearly independent. A conservation law makes a network's dependent.
fn independent(equations: &[Poly], control: &Control) -> Result<Vec<Poly>> {
    let mut columns = FxHashMap::default();
    for m in equations.iter().flat_map(Poly::monomials) {
        let next = columns.len();
        columns.entry(m).or_insert(next);
    }
    control.reserve(64.0 * columns.len() as f64 * equations.len() as f64, "the span of the equations")?;
    let (mut echelon, mut kept) = (Echelon::new(&Rationals, columns.len()), Vec::new());
    for f in equations {
        let mut row = vec![Default::default(); columns.len()];
        f.terms().iter().for_each(|(m, c)| row[columns[m]] = c.clone());
        if echelon.insert(row, control)?.is_none() {
            kept.push(f.clone());
        }
    }
    Ok(kept)
}

/// The derivatives of n equations by the first n variables, row after row.
fn jacobian(equations: &[Poly]) -> Vec<Poly> {
    equations.iter().flat_map(|f| (0..equations.len()).map(|i| f.derivative(i))).collect()
}

fn jacobian_norm(ring: &FibreRing, entries: Vec<Vec<Residues>>) -> Residues {
    determinant_norm(ring, entries.chunks(entries.len().isqrt()).map(<[_]>::to_vec).collect())
}

/// Whether the Jacobian determinant of n equations, by the first n variables, vanishes on no sheet.
fn are_simple(sheets: &Sheets, equations: &[Poly], control: &Control) -> Result<bool> {
    let determinant = |ring: &FibreRing, entries| Ok(vec![jacobian_norm(ring, entries)]);
    Ok(!SheetFunctions::new(sheets, &jacobian(equations), &determinant).vanish(control)?[0])
}

/// Whether a square system is seen to have no component but its sheets, where some polynomials are not zero.
///
/// With t parameters, every component has dimension t or more, and so meets t generic hyperplanes. The Jacobian
/// determinant vanishes on any component whose image has no interior, since its fibres are infinite.
fn has_only_sheets(equations: &[Poly], nonzero: &[Poly], roles: Roles, control: &Control) -> Result<bool> {
    let all = roles.unknowns + roles.parameters;
    let hyperplane = |_| generic_affine_form(all, control);
    let section: Vec<Poly> = equations.iter().cloned().chain((0..roles.parameters).map(hyperplane)).collect();
    let points = Sheets::new(
        &section,
        nonzero,
        Roles { hidden: 0, unknowns: all, parameters: 0 },
        Form::Any,
        control,
    )?;
    points.map_or(Ok(false), |points| are_simple(&points, equations, control))
}
