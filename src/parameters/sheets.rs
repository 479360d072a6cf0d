//! The finitely many complex solutions over generic parameters, as algebraic functions of those: the *sheets*.
//!
//! One run of F4 at a random point is traced. Its replay gives the solutions at any other point, modulo primes.

use dashu_ratio::RBig;
use rand::RngExt;

use super::family::generic_values;
use crate::ideal::{Finite, RurLayout, Zeros, images};
use crate::numeric::exact::{Batch, Field, Rationals, Residues, Ring};
use crate::poly::algebra::{Extension, Univariates};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// The ranges of the weights of a linear form that is meant to be short.
const SHORT_WEIGHTS: [i64; 6] = [1, 2, 3, 8, 50, 1000];

/// Which variables are which: the unknowns, of which the first few are hidden, and then the parameters.
#[derive(Clone, Copy)]
pub(super) struct Roles {
    pub hidden: usize,
    pub unknowns: usize,
    pub parameters: usize,
}

/// A polynomial in the unknowns, whose coefficients are polynomials in the parameters.
struct Parametric<C = RBig> {
    monomials: Vec<Monomial>,
    coefficients: Vec<Poly<C>>,
}

impl Parametric {
    /// Variables after the parameters are further unknowns.
    fn new(p: &Poly, Roles { unknowns, parameters, .. }: Roles) -> Self {
        let is_parameter = |i: usize| (unknowns..unknowns + parameters).contains(&i);
        let mut groups = std::collections::BTreeMap::<Monomial, Vec<_>>::new();
        for (m, c) in p.terms() {
            let own =
                m.restrict(|i| !is_parameter(i)).rename(|i| if i < unknowns { i } else { i - parameters });
            groups
                .entry(own)
                .or_default()
                .push((m.restrict(is_parameter).rename(|i| i - unknowns), c.clone()));
        }
        let (monomials, coefficients) =
            groups.into_iter().rev().map(|(m, terms)| (m, Poly::sum(terms))).unzip();
        Self { monomials, coefficients }
    }

    fn modulo(all: &[Self], batch: &Batch, control: &Control) -> Result<Vec<Parametric<Residues>>> {
        let image = |p: &Self| {
            Ok(Parametric {
                monomials: p.monomials.clone(),
                coefficients: images(&p.coefficients, batch, control)?,
            })
        };
        all.iter().map(image).collect()
    }
}

impl<C: Clone> Parametric<C> {
    fn at<R: Ring<Element = C>>(&self, point: &[C], ring: &R) -> Poly<C> {
        let values = self.coefficients.iter().map(|c| c.evaluate_in(point, C::clone, ring));
        Poly::from_distinct(
            self.monomials.iter().cloned().zip(values).filter(|(_, c)| !ring.is_zero(c)).collect(),
        )
    }

    fn size(&self) -> usize {
        self.coefficients.iter().map(Poly::len).sum()
    }
}

/// What is asked of the linear form that tells the sheets apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Any,
    /// Small weights on the user's unknowns. The equations must have only simple zeros.
    Short,
}

pub(super) struct Sheets {
    pub roles: Roles,
    /// The last of them says that the last unknown is the linear form.
    equations: Vec<Parametric>,
    /// Sheets on which one of these vanishes are left out.
    nonzero: Vec<Parametric>,
    zeros: Finite,
    /// The values that the form takes, on all sheets.
    pub degree: usize,
}

impl Sheets {
    /// `None` if the generic fibre is empty, or is infinite even where the polynomials `nonzero` are so.
    pub fn new(
        equations: &[Poly],
        nonzero: &[Poly],
        roles: Roles,
        form: Form,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (mut equations, mut next) = (equations.to_vec(), roles.unknowns + roles.parameters);
        let last = Poly::variable(roles.unknowns - 1);
        let mut first = Self::learn(&equations, next, &last, roles, control)?;
        if matches!(first, Zeros::Infinite(_)) && !nonzero.is_empty() {
            equations.extend(
                nonzero.iter().zip(next..).map(|(h, i)| &h.shift(&Monomial::variable(i)) - &Poly::one()),
            );
            next += nonzero.len();
            first = Self::learn(&equations, next, &last, roles, control)?;
        }
        let Some(mut sheets) = first.finite() else { return Ok(None) };
        if sheets.degree < sheets.zeros.length() {
            let by = |form: &Poly| {
                Self::learn(&equations, next, form, roles, control)?.finite().ok_or_else(Error::unlucky_prime)
            };
            let mut generator = control.generator();
            let mut random = |first: usize, range: i64| {
                let weighted = |i| (Monomial::variable(i), generator.random_range(-range..=range).into());
                Poly::sum((first..roles.unknowns).map(weighted))
            };
            sheets = by(&random(if form == Form::Short { roles.hidden } else { 0 }, 1 << 62))?;
            let variables = (roles.hidden..roles.unknowns).rev().map(Poly::variable);
            let sums =
                SHORT_WEIGHTS.iter().flat_map(|&range| [range; 2]).map(|range| random(roles.hidden, range));
            for candidate in variables.chain(sums).take_while(|_| form == Form::Short) {
                let short = by(&candidate)?;
                if short.degree == sheets.degree {
                    sheets = short;
                    break;
                }
            }
        }
        Ok(Some(Self { nonzero: nonzero.iter().map(|h| Parametric::new(h, roles)).collect(), ..sheets }))
    }

    /// Traces the equations at a random point, with the variable `last` equal to a form.
    fn learn(
        equations: &[Poly],
        last: usize,
        form: &Poly,
        roles: Roles,
        control: &Control,
    ) -> Result<Zeros<Self>> {
        let link = form - &Poly::variable(last);
        let equations: Vec<_> = equations.iter().chain([&link]).map(|f| Parametric::new(f, roles)).collect();
        let variables = last + 1 - roles.parameters;
        let layout = RurLayout { variables, coordinates: roles.unknowns, parameter: Some(variables - 1) };
        let (zeros, degree) = match control.retry(|| {
            let point = generic_values(roles.parameters, control);
            let fibre: Vec<Poly> = equations.iter().map(|f| f.at(&point, &Rationals)).collect();
            Finite::new(&fibre, layout, control)?
                .try_map(|zeros| Ok((zeros.image(control)?.eliminant.len() - 1, zeros)))
        })? {
            Zeros::Finite((degree, zeros)) => (zeros, degree),
            Zeros::Empty => return Ok(Zeros::Empty),
            Zeros::Infinite(hilbert) => return Ok(Zeros::Infinite(hilbert)),
        };
        Ok(Zeros::Finite(Self { roles, equations, nonzero: Vec::new(), zeros, degree }))
    }
}

/// Functions on the points of a fibre. Each is a polynomial in the linear form, modulo its values.
pub(super) type FibreRing<'a> = Extension<'a, Batch>;

/// From the values of some polynomials on a fibre, numbers that are symmetric in its points.
pub(super) type Symmetric<'a> = dyn Fn(&FibreRing, Vec<Vec<Residues>>) -> Result<Vec<Residues>> + Sync + 'a;

/// Rational functions of the parameters, known by their values modulo primes.
pub(super) struct SheetFunctions<'a> {
    pub sheets: &'a Sheets,
    polynomials: Vec<Parametric>,
    symmetric: &'a Symmetric<'a>,
}

impl<'a> SheetFunctions<'a> {
    pub fn new(sheets: &'a Sheets, polynomials: &[Poly], symmetric: &'a Symmetric<'a>) -> Self {
        Self {
            sheets,
            polynomials: polynomials.iter().map(|p| Parametric::new(p, sheets.roles)).collect(),
            symmetric,
        }
    }

    /// Random elements that no evaluation uses itself.
    pub fn random(&self, batch: &Batch) -> impl Iterator<Item = Residues> + use<> {
        batch.elements().skip(self.sheets.zeros.length() + self.sheets.roles.unknowns.pow(2))
    }

    /// The functions modulo a batch of primes, for random points.
    pub fn modulo<'b>(
        &'b self,
        batch: &'b Batch,
        control: &'b Control,
    ) -> Result<impl Fn(&[Residues]) -> Result<Vec<Residues>> + 'b> {
        let Sheets { equations, nonzero, zeros, degree, .. } = self.sheets;
        let equations = Parametric::modulo(equations, batch, control)?;
        let nonzero = Parametric::modulo(nonzero, batch, control)?;
        let polynomials = Parametric::modulo(&self.polynomials, batch, control)?;
        let functional: Vec<Residues> = batch.elements().take(zeros.length()).collect();
        let terms: usize = equations.iter().chain(&nonzero).chain(&polynomials).map(Parametric::size).sum();
        let each = cost::terms(2 * terms) + cost::residues((terms + 8 * polynomials.len()) * degree * degree);
        Ok(move |parameters: &[Residues]| {
            control.spend(each)?;
            let fibre: Vec<_> = equations.iter().map(|f| f.at(parameters, batch)).collect();
            let image = zeros.image_of(&fibre, functional.iter().copied(), batch, control)?;
            if image.eliminant.len() != degree + 1 || batch.is_spoiled() {
                return Err(Error::unlucky_prime());
            }
            let (univariates, mut ring) = (Univariates(batch), Extension::new(batch, image.eliminant));
            let inverse = ring.inverse(&univariates.derivative(&ring.modulus));
            let mut point: Vec<_> =
                image.numerators.iter().map(|numerator| ring.mul(numerator, &inverse)).collect();
            let value = |p: &Parametric<Residues>, point: &[Vec<Residues>], ring: &FibreRing| {
                ring.reduce(p.at(parameters, batch).evaluate_in(point, |c| ring.embed(c), ring))
            };
            if !nonzero.is_empty() {
                let product = nonzero
                    .iter()
                    .fold(ring.one(), |product, h| ring.mul(&product, &value(h, &point, &ring)));
                ring.modulus = off_zeros(&ring, &product);
                point = point.into_iter().map(|x| ring.reduce(x)).collect();
            }
            (self.symmetric)(&ring, polynomials.iter().map(|p| value(p, &point, &ring)).collect())
        })
    }
}

/// The modulus of the points at which a function is not zero.
fn off_zeros(ring: &FibreRing, function: &[Residues]) -> Vec<Residues> {
    ring.polynomials.divide(ring.modulus.clone(), &ring.polynomials.gcd(&ring.modulus, function)).0
}

/// The product of a function's values.
pub(super) fn norm(ring: &FibreRing, function: &[Residues]) -> Residues {
    if ring.degree() == 0 {
        ring.polynomials.0.one()
    } else {
        ring.polynomials.resultant(&ring.modulus, function)
    }
}

/// The product of those that are not zero.
pub(super) fn nonzero_norm(ring: &FibreRing, function: &[Residues]) -> Residues {
    let (batch, whole) = (ring.polynomials.0, norm(ring, function));
    if batch.is_zero(&whole) {
        norm(&Extension::new(batch, off_zeros(ring, function)), function)
    } else {
        whole
    }
}

/// The norm of the determinant of a square matrix of functions, given by rows.
///
/// Each row first takes in random multiples of the later ones. That keeps the determinant, and makes each leading minor
/// nonzero at every point where the determinant is, so the pivots are units.
pub(super) fn determinant_norm(ring: &FibreRing, mut rows: Vec<Vec<Vec<Residues>>>) -> Residues {
    let mut random = ring.polynomials.0.elements();
    for k in 0..rows.len() {
        let (earlier, later) = rows.split_at_mut(k + 1);
        for (other, weight) in later.iter().zip(&mut random) {
            for (entry, term) in earlier[k].iter_mut().zip(other).filter(|(_, term)| !term.is_empty()) {
                *entry = ring.add(entry, &ring.polynomials.scale(term, &weight));
            }
        }
    }
    let mut determinant = ring.one();
    for k in 0..rows.len() {
        let (earlier, later) = rows.split_at_mut(k + 1);
        let pivot = &earlier[k];
        determinant = ring.mul(&determinant, &pivot[k]);
        let inverse = if later.is_empty() { ring.zero() } else { ring.inverse(&pivot[k]) };
        for row in later {
            let factor = ring.mul(&row[k], &inverse);
            for (entry, term) in row.iter_mut().zip(pivot).skip(k + 1) {
                *entry = ring.sub(entry, &ring.mul(&factor, term));
            }
        }
    }
    norm(ring, &determinant)
}
