//! The exact decomposition, as sets of components that are conjugate over ℚ.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::algebraic::Algebraic;
use super::smooth::POINT_BITS;
use crate::ideal::{Basis, Zeros};
use crate::numeric::exact::Ring;
use crate::numeric::{Disc, Discs};
use crate::poly::algebra::exact_quotient;
use crate::poly::{Monomial, Poly};
use crate::prime::{Decomposition, PrimeIdeal, Rur};
use crate::run::{Control, Error, Phase, Result};

/// The components of one prime ideal over ℚ.
pub(super) enum GaloisOrbit {
    Varieties(PrimeIdeal),
    /// Conjugate points: a finite set that holds them, and their coordinates.
    Points(Arc<Rur>, Algebraic),
}

/// One component, with its numbers in discs.
pub(super) struct Member {
    pub dimension: usize,
    /// The reduced basis, and the same over ℚ if it is rational.
    pub basis: Vec<Poly<Disc>>,
    pub rational: Option<Vec<Poly>>,
    pub witness: Vec<Vec<Disc>>,
    pub is_self_conjugate: bool,
}

impl Member {
    pub fn point(
        coordinates: Vec<Disc>,
        rational: Option<Vec<RBig>>,
        is_self_conjugate: bool,
        bits: usize,
    ) -> Self {
        let discs = Discs::new(bits);
        let equation = |(i, x): (usize, &Disc)| {
            let constant = Disc { centre: x.centre.negated(), radius: x.radius.clone() };
            Poly::sum_in([(Monomial::variable(i), discs.one()), (Monomial::one(), constant)], &discs)
        };
        let basis = coordinates.iter().enumerate().rev().map(equation).collect();
        let exact = |(i, x): (usize, RBig)| &Poly::variable(i) - &Poly::constant(x);
        let rational = rational.map(|point| point.into_iter().enumerate().rev().map(exact).collect());
        Self { dimension: 0, basis, rational, witness: vec![coordinates], is_self_conjugate }
    }
}

/// Every orbit of the solutions that lies on no other.
pub(super) fn orbits(
    equations: &[Poly],
    variables: usize,
    control: &Control,
) -> Result<Vec<Arc<GaloisOrbit>>> {
    control.enter(Phase::Groebner);
    let (primes, points) = match Rur::of(equations, variables, control)? {
        Zeros::Empty => return Ok(Vec::new()),
        Zeros::Finite(points) => (Vec::new(), Some(points)),
        Zeros::Infinite(_) => primes_and_points(equations, variables, control)?,
    };
    let mut orbits = Vec::new();
    if let Some(points) = points.map(Arc::new) {
        let covered = primes.iter().map(|prime| points.zeros(prime.ideal.elements(), control));
        let covered = covered.collect::<Result<Vec<_>>>()?;
        for coordinates in Algebraic::of_points(&points, control)? {
            if covered.iter().all(|divisor| exact_quotient(divisor, &coordinates.minimal).is_none()) {
                orbits.push(GaloisOrbit::Points(points.clone(), coordinates));
            }
        }
    }
    Ok(primes.into_iter().map(GaloisOrbit::Varieties).chain(orbits).map(Arc::new).collect())
}

/// The primes that lie on no other, by decreasing dimension, and points that hold the rest of the solutions.
fn primes_and_points(
    equations: &[Poly],
    variables: usize,
    control: &Control,
) -> Result<(Vec<PrimeIdeal>, Option<Rur>)> {
    let mut whole = Decomposition::new(Basis::new(equations, None, control)?, equations, variables);
    control.enter(Phase::Decomposition);
    whole.complete(control)?;
    whole.primes.sort_by_key(|prime| std::cmp::Reverse(prime.free.len()));
    let mut primes: Vec<PrimeIdeal> = Vec::new();
    'primes: for prime in whole.primes {
        for larger in &primes {
            if prime.ideal.contains(larger.ideal.elements(), control)? {
                continue 'primes;
            }
        }
        primes.push(prime);
    }
    Ok((primes, Rur::of(whole.rest.elements(), variables, control)?.finite()))
}

impl GaloisOrbit {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Varieties(prime) => prime.free.len(),
            Self::Points(..) => 0,
        }
    }

    /// The components with their equations to `bits` significant bits, and without witness points unless a slice is
    /// given. Those that are their own conjugates come first, by increasing θ.
    pub fn members(&self, slice: Option<&[Poly]>, bits: usize, control: &Control) -> Result<Vec<Member>> {
        let mut bits = bits.max(POINT_BITS);
        let prime = match self {
            Self::Varieties(prime) => prime,
            Self::Points(_, coordinates) => {
                let points = coordinates.embeddings(bits, control)?.into_iter();
                return Ok(points
                    .map(|point| Member::point(point.values, coordinates.rational(), point.is_real, bits))
                    .collect());
            }
        };
        let section =
            slice.map_or(Ok(Vec::new()), |slice| section(prime, &slice[..prime.free.len()], control))?;
        loop {
            if let Some(members) = conjugates(prime, &section, bits, control)? {
                return Ok(members);
            }
            bits *= 2;
        }
    }
}

/// The points of all the components on a slice, each with its component's θ as a last coordinate.
fn section(prime: &PrimeIdeal, slice: &[Poly], control: &Control) -> Result<Vec<Algebraic>> {
    match Rur::simple(&[&prime.separated(), slice].concat(), prime.variables + 1, control)? {
        Some(points) if points.count() == prime.degree * prime.conjugates() => {
            Algebraic::of_points(&points, control)
        }
        _ => Err(Error::inconclusive("a random slice was not generic")),
    }
}

/// `None` if these bits do not show which component a point of the section lies on.
fn conjugates(
    prime: &PrimeIdeal,
    section: &[Algebraic],
    bits: usize,
    control: &Control,
) -> Result<Option<Vec<Member>>> {
    let equations: Vec<_> = prime.equations.iter().map(|g| coefficients_in_θ(g, prime.variables)).collect();
    let θ = if prime.conjugates() == 1 { Vec::new() } else { vec![RBig::ZERO, RBig::ONE] };
    let numerators = equations.iter().flat_map(BTreeMap::values).cloned().chain([θ]).collect();
    let numbers = Algebraic { minimal: prime.minimal.clone(), numerators, denominator: vec![RBig::ONE] };
    let (mut members, mut roots) = (Vec::new(), Vec::new());
    for embedding in numbers.embeddings(bits, control)? {
        let mut values = embedding.values.into_iter();
        let equation =
            |g: &BTreeMap<Monomial, _>| Poly::from_distinct(g.keys().cloned().zip(&mut values).collect());
        let basis = equations.iter().map(equation).collect();
        let rational = (prime.conjugates() == 1).then(|| prime.equations.clone());
        members.push(Member {
            dimension: prime.free.len(),
            rational,
            basis,
            witness: Vec::new(),
            is_self_conjugate: embedding.is_real,
        });
        roots.extend(values);
    }
    let discs = Discs::new(bits);
    for points in section {
        for point in points.embeddings(bits, control)? {
            control.spend(discs.work(roots.len()))?;
            let (coordinates, θ) = point.values.split_at(prime.variables);
            let near = |k: &usize| roots.len() == 1 || !discs.are_apart(&roots[*k], &θ[0]);
            let [k] = (0..roots.len()).filter(near).collect::<Vec<_>>()[..] else { return Ok(None) };
            members[k].witness.push(coordinates.to_vec());
        }
    }
    Ok(Some(members))
}

/// Each monomial in the variables before θ, with its coefficient as a polynomial in θ.
fn coefficients_in_θ(g: &Poly, θ: usize) -> BTreeMap<Monomial, Vec<RBig>> {
    let mut coefficients = BTreeMap::<Monomial, Vec<RBig>>::new();
    for (m, c) in g.terms() {
        let (coefficient, power) =
            (coefficients.entry(m.restrict(|i| i < θ)).or_default(), m.exponent(θ) as usize);
        coefficient.resize(coefficient.len().max(power + 1), RBig::ZERO);
        coefficient[power] = c.clone();
    }
    coefficients
}
