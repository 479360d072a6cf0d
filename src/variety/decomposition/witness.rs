//! Witness sets: the points where a variety of one dimension meets a generic linear space.

use std::sync::Arc;

use super::interpolation::{NumericalPoly, interpolate};
use crate::homotopy::{AffineForm, End, Equations, Homotopy, HomotopyRow, Precision, track_all};
use crate::numeric::{Complex, Point, Real};
use crate::run::{Control, Error, Generator, Result};

/// A union of components of one dimension.
#[derive(Clone)]
pub(crate) struct Witness<T> {
    /// In positive dimension these are deflated, so that each point is nonsingular.
    pub equations: Arc<Equations<T>>,
    /// The combinations of the equations that make a square system with the slice.
    pub rows: Vec<HomotopyRow<T>>,
    /// One affine function of the original variables for each dimension.
    pub slice: Vec<AffineForm<T>>,
    /// The original coordinates, then those that deflation added.
    pub points: Vec<Point<T>>,
    /// The number of original variables.
    pub variables: usize,
}

impl<T: Real> Witness<T> {
    /// The set with its points refined to the working precision. Fails if one is singular.
    pub fn refined(mut self, control: &Control) -> Result<Self> {
        let homotopy = self.homotopy(&self.slice, &self.slice);
        let refine = |x: &Point<T>| {
            homotopy
                .regular_zero(x.clone(), control)?
                .ok_or_else(|| Error::inconclusive("a witness point is singular"))
        };
        self.points = self.points.iter().map(refine).collect::<Result<_>>()?;
        Ok(self)
    }

    pub fn dimension(&self) -> usize {
        self.slice.len()
    }

    pub fn precision(&self) -> Precision {
        self.equations.full.precision
    }

    pub fn with_points(&self, points: Vec<Point<T>>) -> Self {
        let Self { equations, rows, slice, .. } = self;
        Self { equations: equations.clone(), rows: rows.clone(), slice: slice.clone(), points, ..*self }
    }

    pub fn random_slice(&self, generator: &mut Generator) -> Vec<AffineForm<T>> {
        self.slice.iter().map(|_| AffineForm::random(self.variables, self.precision().0, generator)).collect()
    }

    /// The homotopy that moves the slice.
    pub fn homotopy(&self, from: &[AffineForm<T>], to: &[AffineForm<T>]) -> Homotopy<'_, T> {
        let moving = from.chunks(1).zip(to).map(|(from, to)| HomotopyRow::linear(to).starting_from(from));
        let rows = self.rows.iter().cloned().chain(moving).collect();
        Homotopy { equations: &self.equations, rows, observed: self.variables }
    }

    /// The points on another generic slice, in the same order.
    pub fn moved(&self, slice: &[AffineForm<T>], control: &Control) -> Result<Vec<Point<T>>> {
        let homotopy = self.homotopy(&self.slice, slice);
        track_all(&self.points, control, |x| homotopy.follow(x, control)?.regular())
    }

    /// Whether a point lies on the variety: it does when it is a witness point on a generic slice through it.
    pub fn contains(
        &self,
        point: &[Complex<T>],
        generic: &[AffineForm<T>],
        control: &Control,
    ) -> Result<bool> {
        let through: Vec<_> = generic.iter().map(|linear| linear.lowered(&linear.at(point))).collect();
        let homotopy = self.homotopy(&self.slice, &through);
        let mut answer = Ok(false);
        for start in &self.points {
            let arrives = homotopy.follow(start, control).and_then(|end| match end {
                End::Regular(x) | End::Singular(x) => self.precision().same(point, &x),
                End::Infinite => Ok(false),
            });
            match arrives {
                Ok(true) => return Ok(true),
                Ok(false) => {}
                // A failed path matters only if no other arrives.
                Err(error @ Error::Inconclusive(_)) => answer = Err(error),
                Err(error) => return Err(error),
            }
        }
        answer
    }

    /// Generic points, each on a slice of its own, in the original coordinates.
    fn samples(&self, count: usize, control: &Control) -> Result<Vec<Point<T>>> {
        if self.slice.is_empty() {
            return Ok(vec![self.points[0].clone(); count]);
        }
        let mut generator = control.generator();
        let starts = self.points.iter().cycle().take(count);
        let tasks: Vec<_> = starts.map(|x| (x, self.random_slice(&mut generator))).collect();
        track_all(&tasks, control, |(x, slice)| {
            let end = self.homotopy(&self.slice, slice).follow(x, control)?.regular()?;
            Ok(end[..self.variables].to_vec())
        })
    }

    /// The prime ideal of the image under a map of the points into a space of `variables` dimensions.
    fn ideal_of(
        &self,
        variables: usize,
        map: impl Fn(Point<T>) -> Point<T>,
        control: &Control,
    ) -> Result<Vec<NumericalPoly>> {
        let precision = self.precision();
        // Copies of one point show no misfit, so it is given the largest error that an endpoint may have.
        let error = if self.slice.is_empty() { precision.accuracy() } else { precision.rounding() };
        let sample = |count| Ok(self.samples(count, control)?.into_iter().map(&map).collect());
        interpolate(sample, error, (variables, self.dimension(), self.points.len()), precision, control)
    }

    fn real_linear(&self, coefficients: &[f64]) -> AffineForm<T> {
        AffineForm(coefficients.iter().map(|&c| Complex::real(c).to(self.precision().0)).collect())
    }

    /// The reduced Gröbner basis of the ideal of an irreducible set.
    pub fn ideal(&self, control: &Control) -> Result<Vec<NumericalPoly>> {
        self.ideal_of(self.variables, |x| x, control)
    }

    /// The reduced Gröbner basis of the image of an irreducible set under a generic affine map. An affine function has its constant first.
    pub fn image(&self, map: &[Vec<f64>], control: &Control) -> Result<Vec<NumericalPoly>> {
        let map: Vec<_> = map.iter().map(|row| self.real_linear(row)).collect();
        self.ideal_of(map.len(), |x| map.iter().map(|linear| linear.at(&x)).collect(), control)
    }

    /// The smooth real points of the set on a real slice.
    pub fn section(&self, slice: &[Vec<f64>], control: &Control) -> Result<Vec<Vec<f64>>> {
        let slice: Vec<_> = slice.iter().map(|row| self.real_linear(row)).collect();
        let homotopy = self.homotopy(&self.slice, &slice);
        let ends = track_all(&self.points, control, |x| homotopy.follow(x, control))?;
        // The conjugate of a zero is a zero too, and a nonsingular one has no other so near.
        let real =
            |x: &Point<T>| x.iter().all(|z| z.im.to_f64().abs() <= self.precision().noise() * z.weight());
        let points = ends.into_iter().filter_map(|end| end.regular().ok()).filter(real);
        Ok(points.map(|x| x[..self.variables].iter().map(|z| z.re.to_f64()).collect()).collect())
    }
}
