//! The points that carry the moments of a relaxation, read at the solver's own precision.
//!
//! On each clique this is the extraction of Henrion and Lasserre, "Detecting global optimality and extracting
//! solutions in GloptiPoly" (2005). The cliques' points are pieced together as in Lasserre, "Convergent
//! SDP-relaxations in polynomial optimization with sparsity", SIAM J. Optim. 17 (2006). A minimizer far from the
//! chart's centre has a weight far below the rounding of doubles, so only the last step is taken in them.

use rand::RngExt;

use super::moments::Moments;
use crate::numeric::Real;
use crate::numeric::dense::{Matrix, dot};
use crate::poly::Monomial;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// Independent choices on many cliques multiply. Past this many points none are given.
const MAX_POINTS: usize = 1024;

/// The most coordinates over all the points, since each point is then polished.
const MAX_COORDINATES: usize = 1 << 16;

/// Two cliques' points agree on a variable if they are within this many standard deviations of the noise.
const AGREEMENT: f64 = 30.0;

pub(super) struct ExtractedPoints {
    pub points: Vec<Vec<f64>>,
    /// The largest pivot that was taken for noise.
    pub residue: f64,
}

/// The points of the measure that has these moments, if pivots below `floor` are noise and the rank is finite.
pub(super) fn support<T: Real>(
    moments: &Moments<T>,
    cliques: &[Vec<usize>],
    variables: usize,
    floor: f64,
    control: &Control,
) -> Result<Option<ExtractedPoints>> {
    let nothing =
        || Partial { points: vec![vec![0.0; variables]], assigned: vec![false; variables], residue: 0.0 };
    let mut partial = nothing();
    if !partial.join_flat(moments, cliques, floor, control)? {
        partial = nothing();
    }
    partial.extend_by_quadrics(moments, cliques, floor, control)?;
    let Partial { points, assigned, residue } = partial;
    Ok((!assigned.contains(&false)).then_some(ExtractedPoints { points, residue }))
}

/// Points of which only some coordinates are known.
struct Partial {
    points: Vec<Vec<f64>>,
    assigned: Vec<bool>,
    residue: f64,
}

impl Partial {
    /// Pieces together the points of the cliques whose moments are flat. Says whether they fit, and are few enough.
    fn join_flat<T: Real>(
        &mut self,
        moments: &Moments<T>,
        cliques: &[Vec<usize>],
        floor: f64,
        control: &Control,
    ) -> Result<bool> {
        let near = AGREEMENT * floor.sqrt().max(f64::EPSILON);
        let most = MAX_POINTS.min(MAX_COORDINATES / self.assigned.len().max(1));
        for clique in cliques.iter().rev() {
            let Some(quotient) = FlatBasis::new(moments, clique, floor, control)? else { continue };
            let Some(parts) = quotient.points(moments, clique, control)? else { continue };
            self.residue = self.residue.max(quotient.residue);
            for mut point in std::mem::take(&mut self.points) {
                let agrees = |part: &&Vec<f64>| {
                    let is_near = |i: usize, x: f64| (point[i] - x).abs() <= near * (1.0 + x.abs());
                    clique.iter().zip(*part).all(|(&i, &x)| !self.assigned[i] || is_near(i, x))
                };
                let matching: Vec<&Vec<f64>> = parts.iter().filter(agrees).collect();
                let Some((last, others)) = matching.split_last() else { return Ok(false) };
                let fill = |point: &mut [f64], part: &[f64]| {
                    clique.iter().zip(part).for_each(|(&i, &x)| point[i] = x)
                };
                for part in others {
                    fill(&mut point, part);
                    self.points.push(point.clone());
                }
                fill(&mut point, last);
                self.points.push(point);
                if self.points.len() > most {
                    return Ok(false);
                }
            }
            clique.iter().for_each(|&i| self.assigned[i] = true);
        }
        Ok(true)
    }

    /// Adds each variable that is a quadric in those already known. A relaxation may fix x and y − x², and still leave
    /// the moments of x⁴ and y² free.
    fn extend_by_quadrics<T: Real>(
        &mut self,
        moments: &Moments<T>,
        cliques: &[Vec<usize>],
        floor: f64,
        control: &Control,
    ) -> Result<()> {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for clique in cliques.iter().chain(cliques.iter().rev()) {
                let (known, free): (Vec<usize>, Vec<usize>) = clique.iter().partition(|&&i| self.assigned[i]);
                if free.is_empty() {
                    continue;
                }
                let mut quotient = FlatBasis::of_one();
                let linear: Vec<Monomial> = known.iter().map(|&i| Monomial::variable(i)).collect();
                for monomial in linear.iter().cloned().chain(border(&linear, &known)) {
                    if let Some(candidate) = quotient.candidate(monomial, moments, control)?
                        && candidate.pivot.to_f64() > floor
                    {
                        quotient.push(candidate);
                    }
                }
                for i in free {
                    if let Some(Candidate { row, pivot, .. }) =
                        quotient.candidate(Monomial::variable(i), moments, control)?
                        && pivot.to_f64() <= floor
                    {
                        control.spend(cost::floats(self.points.len() * row.len().pow(2), DOUBLE_BITS))?;
                        self.points.iter_mut().for_each(|point| point[i] = quotient.evaluate(&row, point));
                        (self.assigned[i], self.residue, progress) =
                            (true, self.residue.max(pivot.to_f64()), true);
                    }
                }
            }
        }
        Ok(())
    }
}

/// Monomials that are a basis of the functions on the points, and the Cholesky factor of their moment matrix.
struct FlatBasis<T> {
    basis: Vec<Monomial>,
    /// The rows of the lower triangle.
    factor: Vec<Vec<T>>,
    residue: f64,
}

/// A monomial with its coordinates on the orthonormal basis so far, and the square of what is left of it.
struct Candidate<T> {
    monomial: Monomial,
    row: Vec<T>,
    pivot: T,
}

impl<T: Real> FlatBasis<T> {
    fn of_one() -> Self {
        Self { basis: vec![Monomial::one()], factor: vec![vec![T::one()]], residue: 0.0 }
    }

    /// `None` if a moment that it needs is unknown.
    fn candidate(
        &self,
        monomial: Monomial,
        moments: &Moments<T>,
        control: &Control,
    ) -> Result<Option<Candidate<T>>> {
        let Some(pivot) = moments.at(&(&monomial * &monomial)) else { return Ok(None) };
        let mut candidate = Candidate { monomial, row: Vec::new(), pivot };
        Ok(self.project(&mut candidate, moments, control)?.then_some(candidate))
    }

    fn push(&mut self, Candidate { monomial, mut row, pivot }: Candidate<T>) {
        row.push(pivot.sqrt());
        self.basis.push(monomial);
        self.factor.push(row);
    }

    /// The value at a point of the polynomial with these coordinates on the orthonormal basis.
    fn evaluate(&self, coordinates: &[T], point: &[f64]) -> f64 {
        let mut values: Vec<f64> = Vec::new();
        for (monomial, row) in self.basis.iter().zip(&self.factor) {
            let value: f64 = monomial.powers().map(|(i, k)| point[i].powi(k as i32)).product();
            let earlier: f64 = row.iter().zip(&values).map(|(entry, value)| entry.to_f64() * value).sum();
            values.push((value - earlier) / row[values.len()].to_f64());
        }
        coordinates.iter().zip(values).map(|(c, value)| c.to_f64() * value).sum()
    }

    /// Grows the basis a degree at a time, by the largest pivot first. `None` if the moments end before it does.
    fn new(moments: &Moments<T>, clique: &[usize], floor: f64, control: &Control) -> Result<Option<Self>> {
        let mut quotient = Self::of_one();
        let mut start = 0;
        while start < quotient.basis.len() {
            let border = border(&quotient.basis[start..], clique);
            start = quotient.basis.len();
            let mut candidates = Vec::new();
            for monomial in border {
                let Some(candidate) = quotient.candidate(monomial, moments, control)? else {
                    return Ok(None);
                };
                candidates.push(candidate);
            }
            loop {
                for candidate in &mut candidates {
                    if !quotient.project(candidate, moments, control)? {
                        return Ok(None);
                    }
                }
                let pivots = candidates.iter().map(|candidate| candidate.pivot.to_f64()).enumerate();
                let Some((best, _)) =
                    pivots.filter(|&(_, pivot)| pivot > floor).max_by(|a, b| a.1.total_cmp(&b.1))
                else {
                    break;
                };
                quotient.push(candidates.remove(best));
            }
            quotient.residue =
                candidates.iter().map(|left| left.pivot.to_f64()).fold(quotient.residue, f64::max);
        }
        Ok(Some(quotient))
    }

    /// Brings a candidate up to date with the basis, and says whether the moments for that are known.
    fn project(&self, candidate: &mut Candidate<T>, moments: &Moments<T>, control: &Control) -> Result<bool> {
        for k in candidate.row.len()..self.basis.len() {
            control.spend(cost::terms(1) + cost::kernel(k, moments.bits))?;
            let Some(moment) = moments.at(&(&candidate.monomial * &self.basis[k])) else { return Ok(false) };
            let entry = (moment - &dot(&candidate.row, &self.factor[k][..k])).over(&self.factor[k][k]);
            candidate.pivot -= &entry.times(&entry);
            candidate.row.push(entry);
        }
        Ok(true)
    }

    /// The joint spectrum of the multiplications by the variables, which are symmetric in the orthonormal basis.
    fn points(
        &self,
        moments: &Moments<T>,
        clique: &[usize],
        control: &Control,
    ) -> Result<Option<Vec<Vec<f64>>>> {
        let rank = self.basis.len();
        let lower =
            Matrix::from_fn(rank, rank, |i, j| self.factor[i].get(j).cloned().unwrap_or_else(T::zero));
        let inverse = lower.lower_inverse();
        let mut operators = Vec::new();
        for &i in clique {
            control.spend(cost::terms(rank * rank) + cost::kernel(2 * rank.pow(3), moments.bits))?;
            let mut shifted = Matrix::zeros(rank, rank);
            let products = self.basis.iter().flat_map(|a| self.basis.iter().map(move |b| a * b));
            for (entry, product) in shifted.entries_mut().iter_mut().zip(products) {
                let Some(moment) = moments.at(&(&product * &Monomial::variable(i))) else { return Ok(None) };
                *entry = moment;
            }
            operators.push(inverse.product(&shifted).product_transposed(&inverse).map(T::to_f64));
        }
        let (mut combination, mut generator) = (Matrix::zeros(rank, rank), control.generator());
        for operator in &operators {
            combination.add_scaled(&generator.random_range(-1.0..1.0), operator);
        }
        let point = |q: &[f64]| operators.iter().map(|operator| dot(q, &operator.apply(q))).collect();
        Ok(combination.eigenvectors().map(|vectors| (0..rank).map(|j| point(vectors.column(j))).collect()))
    }
}

/// The monomials of the next degree whose divisors of this degree are all in the list.
fn border(newest: &[Monomial], clique: &[usize]) -> Vec<Monomial> {
    let mut border: Vec<Monomial> =
        newest.iter().flat_map(|m| clique.iter().map(move |&i| m * &Monomial::variable(i))).collect();
    border.sort_unstable();
    let whole = border.chunk_by(Monomial::eq).filter(|run| run.len() == run[0].powers().len());
    whole.map(|run| run[0].clone()).collect()
}
