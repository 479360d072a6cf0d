//! From equations to their points.
//!
//! A linear form that takes as many values as there are zeros with multiplicity shows them simple and tells them
//! apart. Multiple zeros are counted by a generic form. A form with as many values then gives them all, if its
//! points satisfy the equations.

use std::ops::RangeInclusive;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;
use rand::RngExt;

use super::Rur;
use super::subsets::common_zeros;
use crate::ideal::{Basis, Finite, Representation, RurLayout, Zeros, images};
use crate::numeric::exact::Integers;
use crate::numeric::exact::{
    Field, Residues, Ring, UnreducedFraction, over_one_denominator, without_content,
};
use crate::poly::algebra::{Extension, dense, square_free_part};
use crate::poly::{Graph, Monomial, Poly};
use crate::run::{Control, Error, Priority, Result, cost};

/// With fewer zeros than these, one representation of them all is cheaper than any splitting. With more, the basis
/// over ℚ that splitting needs is out of reach.
pub(crate) const SPLIT_ZEROS: RangeInclusive<usize> = 9..=256;

/// Whether a variable takes so few values that its zeros are better split by them than told apart by a linear form.
pub(crate) fn repeats(image: &Representation<Residues>, zeros: &Finite) -> bool {
    4 * (image.eliminant.len() - 1) <= 3 * zeros.length()
}

/// What the decomposition of a system starts from.
pub(crate) enum RurOrBasis {
    Points(Rur),
    /// The zeros are infinitely many, or none, or better split.
    Basis(Basis),
}

/// Which zeros are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Multiplicity {
    Any,
    Simple,
}

impl Rur {
    /// The zeros of an ideal that has some, and finitely many.
    pub fn new(ideal: &Basis, variables: usize, control: &Control) -> Result<Self> {
        Self::of(ideal.elements(), variables, control)?.finite().ok_or_else(inseparable)
    }

    /// The zeros of some equations, if they have some, finitely many, and all simple.
    pub fn simple(equations: &[Poly], variables: usize, control: &Control) -> Result<Option<Self>> {
        if let Some(points) = Self::of_one_equation(equations, variables, control)? {
            return Ok(Some(points));
        }
        Ok(control
            .retry(|| solve(equations, &[], variables, Multiplicity::Simple, control))?
            .finite()
            .flatten())
    }

    /// The zeros of any equations.
    pub fn of(equations: &[Poly], variables: usize, control: &Control) -> Result<Zeros<Self>> {
        match Self::of_one_equation(equations, variables, control)? {
            Some(points) => Ok(Zeros::Finite(points)),
            None => Self::avoiding(equations, &[], variables, control),
        }
    }

    /// The zeros of equations in at least one variable, or else their basis.
    pub fn or_basis(equations: &[Poly], variables: usize, control: &Control) -> Result<RurOrBasis> {
        if let Some(points) = Self::of_one_equation(equations, variables, control)? {
            return Ok(RurOrBasis::Points(points));
        }
        let system = Separation { equations, hidden: 0, variables, control };
        let layout = RurLayout { variables, coordinates: variables, parameter: None };
        control.retry(|| match Finite::or_basis(equations, layout, control)? {
            Zeros::Empty => Ok(RurOrBasis::Basis(Basis::from_reduced(vec![Poly::one()]))),
            Zeros::Infinite(basis) => Ok(RurOrBasis::Basis(basis)),
            Zeros::Finite(zeros) => {
                let image = zeros.image(control)?;
                if repeats(&image, &zeros) && SPLIT_ZEROS.contains(&zeros.length()) {
                    return Basis::new(equations, None, control).map(RurOrBasis::Basis);
                }
                control
                    .with_priority(Priority::ZEROS_COUNTED, || {
                        system.points(zeros, image, Multiplicity::Any)
                    })?
                    .map(RurOrBasis::Points)
                    .ok_or_else(inseparable)
            }
        })
    }

    /// The zeros of one square-free equation in one variable, which is its own eliminant.
    fn of_one_equation(equations: &[Poly], variables: usize, control: &Control) -> Result<Option<Self>> {
        let ([f], 1) = (equations, variables) else { return Ok(None) };
        if f.degree() == 0 || square_free_part(f, control)?.degree() < f.degree() {
            return Ok(None);
        }
        control.spend(cost::terms(3 * f.degree()))?;
        let eliminant = dense(&f.monic().primitive(), &Integers);
        // t·f′ − n·f, which is t·f′ modulo f.
        let degree = IBig::from(f.degree());
        let numerator = eliminant[..f.degree()].iter().enumerate().map(|(k, c)| c * (k - &degree)).collect();
        Ok(Some(Self {
            form: Poly::variable(0),
            eliminant,
            numerators: Arc::new([(numerator, RBig::ONE)]),
            graph: Graph::identity(1),
            generators: Some(equations.into()),
            cache: Arc::default(),
        }))
    }

    /// The zeros of any equations at which some polynomials are not zero.
    pub fn avoiding(
        equations: &[Poly],
        nonzero: &[Poly],
        variables: usize,
        control: &Control,
    ) -> Result<Zeros<Self>> {
        control.retry(|| {
            solve(equations, nonzero, variables, Multiplicity::Any, control)?
                .try_map(|points| points.ok_or_else(inseparable))
        })
    }
}

fn inseparable() -> Error {
    Error::inconclusive("no linear form separates the solutions")
}

fn solve(
    equations: &[Poly],
    nonzero: &[Poly],
    visible: usize,
    kind: Multiplicity,
    control: &Control,
) -> Result<Zeros<Option<Rur>>> {
    // The inverses come first, so that the last variable is one of the points' own.
    let (hidden, variables) = (nonzero.len(), nonzero.len() + visible);
    let moved = |p: &Poly| if hidden == 0 { p.clone() } else { p.rename(|i| i + hidden) };
    let inverse = |(h, i): (&Poly, usize)| &moved(h).shift(&Monomial::variable(i)) - &Poly::one();
    let equations: Vec<Poly> =
        equations.iter().map(moved).chain(nonzero.iter().zip(0..).map(inverse)).collect();
    let system = Separation { equations: &equations, hidden, variables, control };
    let parameter = (hidden > 0).then(|| variables - 1);
    let first = match visible {
        0 => system.by_form(&Poly::zero(), variables)?,
        _ => Finite::new(&equations, RurLayout { variables, coordinates: variables, parameter }, control)?,
    };
    first.try_map(|zeros| {
        let image = zeros.image(control)?;
        system.points(zeros, image, kind)
    })
}

struct Separation<'a> {
    equations: &'a [Poly],
    /// So many of the first variables are no coordinates of the points.
    hidden: usize,
    variables: usize,
    control: &'a Control,
}

impl Separation<'_> {
    /// The system with a last variable that equals the form.
    fn by_form(&self, form: &Poly, coordinates: usize) -> Result<Zeros<Finite>> {
        let t = self.variables;
        let equations = [self.equations, &[form - &Poly::variable(t)]].concat();
        Finite::new(&equations, RurLayout { variables: t + 1, coordinates, parameter: Some(t) }, self.control)
    }

    fn random_form(&self, range: i128) -> Poly {
        let mut generator = self.control.generator();
        Poly::sum(
            (self.hidden..self.variables)
                .map(|i| (Monomial::variable(i), generator.random_range(-range..=range).into())),
        )
    }

    /// A single variable keeps the numbers small. Failing that, the weights grow until a clash is unlikely.
    fn points(
        &self,
        mut zeros: Finite,
        mut image: Representation<Residues>,
        kind: Multiplicity,
    ) -> Result<Option<Rur>> {
        let (length, mut distinct) = (zeros.length(), None);
        let mut form =
            if self.variables == self.hidden { Poly::zero() } else { Poly::variable(zeros.parameter()) };
        let mut ranges = [3 + length / 4, 8 * length * length, 1 << 30].into_iter();
        loop {
            let count = image.eliminant.len() - 1;
            if count == length {
                return self.lift(zeros, image, form, true).map(Some);
            }
            if kind == Multiplicity::Simple && !image.square_free {
                return Ok(None);
            }
            if !image.square_free && self.satisfies(&zeros, &image)? {
                let all = match distinct {
                    Some(all) => all,
                    None => *distinct.insert(self.count_distinct()?),
                };
                if count == all {
                    return self.lift(zeros, image, form, false).map(Some);
                }
            }
            form = self.random_form(ranges.next().ok_or_else(inseparable)? as i128);
            zeros = self.by_form(&form, self.variables)?.finite().ok_or_else(inseparable)?;
            image = zeros.image(self.control)?;
        }
    }

    fn count_distinct(&self) -> Result<usize> {
        let zeros = self.by_form(&self.random_form(i128::MAX), 0)?.finite().ok_or_else(inseparable)?;
        Ok(zeros.image(self.control)?.eliminant.len() - 1)
    }

    /// Whether the points of a representation are zeros of the equations.
    fn satisfies(&self, zeros: &Finite, image: &Representation<Residues>) -> Result<bool> {
        let ring = Extension::new(zeros.batch(), image.eliminant.clone());
        let inverse = ring.inverse(&ring.polynomials.derivative(&ring.modulus));
        let point: Vec<_> = image.numerators.iter().map(|numerator| ring.mul(numerator, &inverse)).collect();
        let equations = images(self.equations, zeros.batch(), self.control)?;
        Ok(common_zeros(&equations, &ring, &point, self.control)? == ring.modulus)
    }

    fn lift(&self, zeros: Finite, image: Representation<Residues>, form: Poly, simple: bool) -> Result<Rur> {
        let count = image.eliminant.len() - 1;
        let fractions = zeros.lift(image, self.hidden, self.control)?;
        let eliminant = without_content(over_one_denominator(&fractions[..=count]).0);
        let numerator = |coefficients: &[UnreducedFraction]| {
            let (integers, denominator): (Vec<IBig>, _) = over_one_denominator(coefficients);
            (integers, RBig::from_parts(eliminant[count].clone(), denominator))
        };
        Ok(Rur {
            form: form.rename(|i| i - self.hidden),
            numerators: fractions[count + 1..].chunks(count).map(numerator).collect(),
            eliminant,
            graph: Graph::identity(self.variables - self.hidden),
            generators: (simple && self.hidden == 0).then(|| self.equations.into()),
            cache: Arc::default(),
        })
    }
}
