//! The leading monomials of an irrational basis, decided exactly.
//!
//! Floating point can show that a number is not zero, but never that it is. Each element of a basis rests on a zero,
//! so each needs an exact reason. Let I be the ideal of the real components, and K a number field.
//!
//! - U is the ideal of the components whose union is defined over K. The others must be N isolated points.
//! - J is the ideal of all components and their conjugates over K. So J ⊆ I ⊆ U.
//!
//! The leading monomials of U and J are those of their images modulo primes. I has N more standard monomials than U,
//! and none of them leads in J. If floating point finds the N least candidates independent, they are the ones.
//! Otherwise more zeros need a reason. A variable x with r values on a finite set makes xʳ a leading monomial. After
//! that, K grows by the values of one variable after another, until N is zero or K is too large.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;

use crate::ideal::Basis;
use crate::numeric::exact::{Modular, Ring};
use crate::poly::algebra::{Extension, RealRoot, factor, real_roots};
use crate::poly::{Monomial, Poly, System};
use crate::prime::{Compositum, PrimeIdeal, Rur, sliced_in, vanishing_ideal};
use crate::run::{Control, Error, Result, cost};
use crate::search::{Cover, Solutions};

/// The number of primes of 62 bits that must agree, as for every modular result.
const PRIMES: usize = 2;

/// What exact algebra says of the leading monomials that floating point proposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Confirmation {
    Confirmed,
    Refuted,
    /// The number field that would tell is too large.
    OutOfReach,
}

/// Real points among a set that is defined over ℚ.
struct Conjugates<'a> {
    points: &'a Rur,
    /// That set's factor of the points' polynomial.
    factor: Vec<IBig>,
    /// Each point, with the place in K of its value of each adjoined variable.
    roots: Vec<(RealRoot, Vec<usize>)>,
}

/// The components of a cover over a growing field K.
struct OverField<'a> {
    variables: usize,
    field: Compositum,
    /// Each with the place of its θ in K, unless all its conjugates are real.
    varieties: Vec<(&'a PrimeIdeal, Option<usize>)>,
    finite: Vec<Conjugates<'a>>,
    /// The variables whose values at the points are in K.
    adjoined: Vec<usize>,
    /// Powers of variables that are known to lead in I.
    powers: Vec<Monomial>,
}

/// The value of one variable at each point in turn, with the least polynomial of its values on that set.
type CoordinateValues = Vec<(Vec<IBig>, RealRoot)>;

/// Whether these are the leading monomials of the cover's ideal, given that floating point has found the monomials
/// outside their ideal to be independent. They are in the system's unknowns, and the cover has its constants too.
pub(super) fn confirm(
    leads: &[Monomial],
    cover: &Cover,
    system: &System,
    control: &Control,
) -> Result<Confirmation> {
    let points: usize = cover.finite.iter().map(|set| set.roots.len()).sum();
    let components = points + cover.primes.iter().map(|reality| reality.proved()).sum::<usize>();
    // One component has its own exact basis, and hypersurfaces have the product of their equations.
    if components == 1
        || points == 0 && leads.len() == 1 && cover.primes.iter().all(|r| r.prime.equations.len() == 1)
    {
        return Ok(Confirmation::Confirmed);
    }
    // Each root of a number has one value, and so leads an equation of its own.
    let variables = system.variables;
    let constants = Vec::from_iter((variables - system.constants..variables).map(Monomial::variable));
    let mut leads = [leads, &constants].concat();
    leads.sort();
    let leads = &leads[..];
    if cover.primes.is_empty()
        && leads == generic_leads((&constants, &[Monomial::one()]), points, variables, control)?
    {
        return Ok(Confirmation::Confirmed);
    }
    let Some(mut state) = OverField::new(cover, variables, control)? else {
        return Ok(Confirmation::OutOfReach);
    };
    let (mut confirmation, mut values) = (Confirmation::OutOfReach, Vec::<(usize, CoordinateValues)>::new());
    // Factoring can take longer than all the rest, and most answers need none.
    for factored in [false, true] {
        if factored && confirmation == Confirmation::OutOfReach {
            state.split_into_orbits(control)?;
        }
        if confirmation == Confirmation::OutOfReach {
            confirmation = state.compare(leads, control)?;
        }
        if confirmation == Confirmation::OutOfReach {
            values = (0..variables).map(|i| Ok((i, state.values(i, control)?))).collect::<Result<_>>()?;
            state.bound_degrees(&values);
            confirmation = state.compare(leads, control)?;
        }
    }
    values.sort_by_key(|(_, list)| list.iter().map(|(minimal, _)| minimal.len()).max());
    for (variable, list) in &values {
        if confirmation == Confirmation::OutOfReach && state.adjoin(*variable, list, control)? {
            confirmation = state.compare(leads, control)?;
        }
    }
    Ok(confirmation)
}

/// The leading monomials of an ideal between two others, if its `count` further standard monomials are the least
/// that they can be.
pub(super) fn generic_leads(
    (inner, outer): (&[Monomial], &[Monomial]),
    mut count: usize,
    variables: usize,
    control: &Control,
) -> Result<Vec<Monomial>> {
    let (mut candidates, mut leads) = (BTreeSet::from_iter(outer.iter().cloned()), Vec::<Monomial>::new());
    while let Some(m) = candidates.pop_first() {
        control.spend(cost::terms(1) + cost::scan(4 * (leads.len() + inner.len())))?;
        if leads.iter().any(|lead| lead.divides(&m)) {
            continue;
        }
        if count == 0 || inner.iter().any(|lead| lead.divides(&m)) {
            leads.push(m);
        } else {
            candidates.extend((0..variables).map(|i| &m * &Monomial::variable(i)));
            count -= 1;
        }
    }
    Ok(leads)
}

impl<'a> OverField<'a> {
    /// Over the field of the components of positive dimension. `None` if that is too large.
    fn new(cover: &'a Cover, variables: usize, control: &Control) -> Result<Option<Self>> {
        let (mut field, mut varieties, mut finite) =
            (Compositum::rationals(control)?, Vec::new(), Vec::new());
        for reality in &cover.primes {
            if reality.is_whole() {
                varieties.push((&reality.prime, None));
                continue;
            }
            for conjugate in reality.conjugates.iter().filter(|conjugate| conjugate.witness.is_some()) {
                let place = field.adjoin(&reality.prime.minimal, &conjugate.theta, control)?;
                let Some(place) = place else { return Ok(None) };
                varieties.push((&reality.prime, Some(place)));
            }
        }
        for Solutions { points, roots } in &cover.finite {
            let roots = roots.iter().map(|root| (root.clone(), Vec::new())).collect();
            finite.push(Conjugates { points, factor: points.eliminant.clone(), roots });
        }
        Ok(Some(Self { variables, field, varieties, finite, adjoined: Vec::new(), powers: Vec::new() }))
    }

    /// Gives each set of points an irreducible polynomial.
    fn split_into_orbits(&mut self, control: &Control) -> Result<()> {
        for Conjugates { points, factor: whole, mut roots } in std::mem::take(&mut self.finite) {
            for factor in factor(&whole, control)? {
                let roots = Vec::from_iter(roots.extract_if(.., |(root, _)| root.is_root_of(&factor)));
                self.finite.extend((!roots.is_empty()).then_some(Conjugates { points, factor, roots }));
            }
        }
        Ok(())
    }

    /// On a finite set, a variable with at most r values satisfies an equation of degree r.
    fn bound_degrees(&mut self, values: &[(usize, CoordinateValues)]) {
        let distinct = |list: &CoordinateValues| {
            BTreeSet::from_iter(list.iter().map(|(f, root)| (f, root.name()))).len()
        };
        if self.varieties.is_empty() {
            self.powers = values.iter().map(|(i, list)| Monomial::power(*i, distinct(list) as u32)).collect();
        }
    }

    fn values(&mut self, variable: usize, control: &Control) -> Result<CoordinateValues> {
        let mut values = Vec::new();
        for set in &mut self.finite {
            let minimal = set.points.coordinate_polynomial(&set.factor, variable, control)?;
            let candidates = real_roots(&minimal, control)?;
            for (root, _) in &mut set.roots {
                let k = set.points.which(&Poly::variable(variable), &candidates, root, control)?;
                let k = k.ok_or_else(|| Error::bug("a coordinate is no root of its polynomial"))?;
                values.push((minimal.clone(), candidates[k].clone()));
            }
        }
        Ok(values)
    }

    /// Puts a variable's values into K, for the sets that lack a conjugate. False if K would be too large.
    fn adjoin(&mut self, variable: usize, values: &CoordinateValues, control: &Control) -> Result<bool> {
        let (mut field, mut places) = (self.field.clone(), Vec::new());
        let owners = self.finite.iter().flat_map(|set| std::iter::repeat_n(set, set.roots.len()));
        for (_, (minimal, value)) in owners.zip(values).filter(|(set, _)| set.is_partial()) {
            let Some(place) = field.adjoin(minimal, value, control)? else { return Ok(false) };
            places.push(place);
        }
        let partial = self.finite.iter_mut().filter(|set| set.is_partial());
        partial.flat_map(|set| &mut set.roots).zip(places).for_each(|((_, own), place)| own.push(place));
        self.adjoined.push(variable);
        self.field = field;
        Ok(true)
    }

    fn compare(&self, leads: &[Monomial], control: &Control) -> Result<Confirmation> {
        for _ in 0..PRIMES {
            let (expected, others) = control.retry(|| self.expected(control))?;
            if expected != leads {
                return Ok(if others == 0 { Confirmation::Refuted } else { Confirmation::OutOfReach });
            }
        }
        Ok(Confirmation::Confirmed)
    }

    /// The [`generic_leads`] between J and U modulo one prime, and N.
    fn expected(&self, control: &Control) -> Result<(Vec<Monomial>, usize)> {
        let (field, numbers) = self.field.images(control)?;
        let mut varieties = Basis::unit_in(&field);
        for &(prime, theta) in &self.varieties {
            let ideal = component_image(prime, theta.map(|place| numbers[place]), &field, control)?;
            varieties = varieties.intersect_in(&ideal, &field, control)?;
        }
        let (mut whole, mut partial, mut others) = (Vec::new(), Vec::new(), 0);
        for set in &self.finite {
            let (ring, point) = set.points.modulo(&set.factor, &field).ok_or_else(Error::unlucky_prime)?;
            let mut counts: BTreeMap<&[usize], usize> = BTreeMap::new();
            set.roots.iter().for_each(|(_, places)| *counts.entry(places).or_default() += 1);
            for (places, count) in counts {
                // The conjugates over ℚ that have the same values of the adjoined variables.
                let with_value = |divisor: Vec<u64>, (&i, &place): (&usize, &usize)| {
                    ring.polynomials.gcd(&divisor, &ring.sub(&point[i], &ring.embed(&numbers[place])))
                };
                let divisor = self.adjoined.iter().zip(places).fold(ring.modulus.clone(), with_value);
                let own = Extension::new(&field, divisor);
                let point = point.iter().map(|x| own.reduce(x.clone())).collect();
                if own.degree() == count {
                    whole.push((own, point));
                } else {
                    partial.push((own, point));
                    others += count;
                }
            }
        }
        let with = |sets: &[_]| match sets {
            [] => Ok(varieties.clone()),
            _ => varieties.intersect_in(
                &vanishing_ideal(sets, self.variables, &field, control)?,
                &field,
                control,
            ),
        };
        let outer = with(&whole)?;
        whole.append(&mut partial);
        let inner = if others == 0 { outer.clone() } else { with(&whole)? };
        let inner = [inner.leads(), &self.powers].concat();
        Ok((generic_leads((&inner, outer.leads()), others, self.variables, control)?, others))
    }
}

impl Conjugates<'_> {
    /// Whether some conjugate is no solution.
    fn is_partial(&self) -> bool {
        self.roots.len() < self.factor.len() - 1
    }
}

/// The basis of the component at a value of θ, or without one, of all the conjugates.
fn component_image(
    prime: &PrimeIdeal,
    theta: Option<u64>,
    field: &Modular,
    control: &Control,
) -> Result<Basis<u64>> {
    let Some(theta) = theta else { return prime.ideal.modulo(field).ok_or_else(Error::unlucky_prime) };
    let images: Option<Vec<_>> = prime.equations.iter().map(|g| g.modulo(field)).collect();
    let (images, last) = (images.ok_or_else(Error::unlucky_prime)?, prime.variables);
    Ok(Basis::from_reduced(sliced_in(&images, last + 1, &[last], &[theta], field, control)?.split_off(1)))
}
