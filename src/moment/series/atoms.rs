//! Weighted points, and their series.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::charted::{ChartedMoments, FINE_ROUNDING, MomentMap, cleared, wide};
use super::functional::{Series, sized_monomials};
use super::scaled::{Exponential, Number};
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Affine, Monomial};
use crate::run::{Error, Result};

/// The relative error of a coordinate that was computed in doubles.
const POINT_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A weighted point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Atom {
    /// The weight.
    pub weight: f64,
    /// The coordinates.
    pub point: Vec<f64>,
}

impl Atom {
    /// A point with a weight.
    pub fn new(weight: f64, point: Vec<f64>) -> Self {
        Self { weight, point }
    }
}

/// A complex point with a complex weight. Each number is its real and its imaginary part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComplexAtom {
    /// The weight.
    pub weight: [f64; 2],
    /// The coordinates.
    pub point: Vec<[f64; 2]>,
}

impl ComplexAtom {
    /// A point with a weight.
    pub fn new(weight: [f64; 2], point: Vec<[f64; 2]>) -> Self {
        Self { weight, point }
    }

    /// The same atom, if all of it is real.
    pub fn to_real(&self) -> Option<Atom> {
        let real = self.point.iter().chain([&self.weight]).all(|[_, im]| *im == 0.0);
        real.then(|| Atom::new(self.weight[0], self.point.iter().map(|[re, _]| *re).collect()))
    }

    pub(super) fn rounded(term: &Exponential) -> Self {
        let parts = |z: &Number| [z.re.to_f64(), z.im.to_f64()];
        Self::new(parts(&term.weight), term.point.iter().map(parts).collect())
    }

    pub(super) fn checked(&self, variables: usize) -> Result<Exponential> {
        let length = self.point.len();
        if length != variables {
            return Err(Error::invalid(format!("a point has {length} coordinates instead of {variables}")));
        }
        if !self.point.iter().chain([&self.weight]).flatten().all(|x| x.is_finite()) {
            return Err(Error::invalid("a weight or a coordinate is not a finite number"));
        }
        let number = |&[re, im]: &[f64; 2]| Number { re: wide(re), im: wide(im) };
        Ok(Exponential { weight: number(&self.weight), point: self.point.iter().map(number).collect() })
    }
}

impl From<&Atom> for ComplexAtom {
    fn from(atom: &Atom) -> Self {
        Self::new([atom.weight, 0.0], atom.point.iter().map(|&x| [x, 0.0]).collect())
    }
}

impl Series {
    /// The moments up to a degree of the measure Σ weight · δ(point).
    pub fn from_atoms(variables: usize, atoms: &[Atom], degree: usize) -> Result<Self> {
        let atoms: Vec<ComplexAtom> = atoms.iter().map(Into::into).collect();
        Self::from_complex_atoms(variables, &atoms, degree).map(|[real, _]| real)
    }

    /// The real and the imaginary part of the moments up to a degree of Σ weight · δ(point).
    pub fn from_complex_atoms(variables: usize, atoms: &[ComplexAtom], degree: usize) -> Result<[Self; 2]> {
        of_points(variables, atoms, degree)
    }
}

fn of_points(variables: usize, atoms: &[ComplexAtom], degree: usize) -> Result<[Series; 2]> {
    let monomials = sized_monomials(variables, degree, 1 + atoms.len() / 16)?;
    let mut terms = merged(atoms, variables)?;
    let plain = sums(&terms, &monomials);
    let mass: f64 = terms.iter().map(|term| term.weight.size()).sum();

    let (mut axes, mut extents) = (Vec::new(), Vec::new());
    for i in 0..variables {
        // An offset from one point makes the centre of a constant coordinate exact.
        let first = terms.first().map_or(0.0, |term| term.point[i].re.to_f64());
        let offset = |term: &Exponential| term.weight.size() / mass * (term.point[i].re.to_f64() - first);
        let centre = first + terms.iter().map(offset).sum::<f64>();
        terms.iter_mut().for_each(|term| term.point[i].re -= &wide(centre));
        let extent = terms.iter().map(|term| term.point[i].size()).fold(0.0, f64::max);
        let scale = if extent.is_normal() { extent.log2().floor().exp2() } else { 1.0 };
        terms.iter_mut().for_each(|term| term.point[i] = term.point[i].scaled(&wide(1.0 / scale)));
        axes.push((centre, scale));
        extents.push(extent);
    }
    let point_error = |(&(centre, scale), &extent): (&(f64, f64), &f64)| {
        if extent == 0.0 { 0.0 } else { POINT_ROUNDING * (centre.abs() + extent) / scale }
    };
    let point_error: Vec<f64> = axes.iter().zip(&extents).map(point_error).collect();
    let exact = |x: f64| x.to_rational().unwrap_or_default();
    let chart = Affine::diagonal(axes.iter().map(|&(centre, scale)| (exact(centre), exact(scale))));

    let centred = sums(&terms, &monomials);
    let shares = centred.iter().filter(|(_, size)| *size > 0.0).map(|(sum, size)| sum.size() / size);
    let rounding = (FINE_ROUNDING / shares.fold(0.0, f64::max)).min(1.0);
    let part = |take: fn(&Number) -> DoubleDouble| {
        let table = |sums: &[(Number, f64)]| -> MomentMap<DoubleDouble> {
            monomials.iter().cloned().zip(sums.iter().map(|(sum, size)| cleared(take(sum), *size))).collect()
        };
        let mut series = Series::new(variables, table(&plain).into_iter().map(|(m, x)| (m, x.to_f64())));
        if !terms.is_empty() && centred.iter().all(|(_, size)| size.is_finite()) {
            let (chart, point_error, support) = (chart.clone(), point_error.clone(), Some(terms.len()));
            series.local = Some(Arc::new(ChartedMoments {
                chart,
                values: table(&centred),
                rounding,
                point_error,
                support,
            }));
        }
        series.sharpened().finite()
    };
    let mut parts = [part(|z| z.re)?, part(|z| z.im)?];
    if atoms.iter().any(|atom| atom.to_real().is_none()) {
        // Taken alone, each part is the series of other points.
        parts
            .iter_mut()
            .flat_map(|part| &mut part.local)
            .for_each(|local| Arc::make_mut(local).support = None);
    }
    Ok(parts)
}

/// One term for each distinct point whose weights do not cancel.
fn merged(atoms: &[ComplexAtom], variables: usize) -> Result<Vec<Exponential>> {
    let (mut terms, mut places) = (Vec::<Exponential>::new(), FxHashMap::default());
    for atom in atoms {
        let term = atom.checked(variables)?;
        let key: Vec<u64> = atom.point.iter().flatten().map(|x| (x + 0.0).to_bits()).collect();
        let place = *places.entry(key).or_insert(terms.len());
        match terms.get_mut(place) {
            Some(same) => same.weight = &same.weight + &term.weight,
            None => terms.push(term),
        }
    }
    terms.retain(|term| !term.weight.is_zero());
    Ok(terms)
}

/// Each moment with the sum of the sizes of its terms, for all the monomials up to a degree in increasing order.
fn sums(terms: &[Exponential], monomials: &[Monomial]) -> Vec<(Number, f64)> {
    let factor = |m: &Monomial| {
        let (i, _) = m.powers().next()?;
        Some((i, monomials.binary_search(&m.without(&Monomial::variable(i))).ok()?))
    };
    let factors: Vec<_> = monomials.iter().map(factor).collect();
    let mut sums = vec![(Number::zero(), 0.0); monomials.len()];
    for term in terms {
        let mut values: Vec<Number> = Vec::with_capacity(monomials.len());
        for (factor, (sum, size)) in factors.iter().zip(&mut sums) {
            let value = factor.map_or(term.weight, |(i, below)| &values[below] * &term.point[i]);
            (*sum, *size) = (&*sum + &value, *size + value.size());
            values.push(value);
        }
    }
    sums
}
