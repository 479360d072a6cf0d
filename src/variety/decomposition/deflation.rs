//! Deflation: equations in more variables, for which a multiple component becomes reduced.
//!
//! Where the Jacobian J has rank r, one vector v = bᵣ − Σ λⱼ bⱼ (j < r) lies in its kernel, for generic bⱼ.
//! Adding the unknowns λ and the equations J v = 0 lowers the multiplicity
//! (Leykin, Verschelde and Zhao, *Newton's method with deflation for isolated singularities*, 2006).

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::Witness;
use crate::homotopy::{Equations, HomotopyRow, Span};
use crate::numeric::{Complex, Point, Real, short_fraction};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// Splits singular witness points by the ranks that they meet, into sets of nonsingular points.
///
/// An isolated point is left as it is, since it never moves.
pub(super) fn deflate<T: Real>(
    witness: Witness<T>,
    multiplicity: usize,
    control: &Control,
) -> Result<Vec<Witness<T>>> {
    if witness.points.is_empty() {
        return Ok(Vec::new());
    } else if witness.slice.is_empty() {
        return Ok(vec![witness]);
    } else if multiplicity == 0 {
        return Err(Error::inconclusive("deflation did not end"));
    }
    let (mut generator, size) = (control.generator(), witness.equations.full.variables);
    let codimension = size - witness.dimension();
    let mut entry = |_| short_fraction(&mut generator);
    let directions: Vec<Vec<RBig>> = (0..=codimension).map(|_| (0..size).map(&mut entry).collect()).collect();
    let mut by_rank = BTreeMap::<usize, Vec<Point<T>>>::new();
    for x in &witness.points {
        let λ = kernel_vector(&witness.equations, x, &directions, control)?;
        by_rank.entry(λ.len()).or_default().push([&x[..], &λ].concat());
    }
    let mut found = Vec::new();
    for (rank, mut points) in by_rank {
        if rank == codimension {
            points.iter_mut().for_each(|x| x.truncate(size));
            found.push(squared(witness.with_points(points), control)?);
        } else {
            let polynomials = extended(&witness.equations.polynomials, &directions[..=rank], control)?;
            let equations = Arc::new(Equations::new(polynomials, size + rank, witness.precision(), control)?);
            found.extend(deflate(
                Witness { equations, ..witness.with_points(points) },
                multiplicity - 1,
                control,
            )?);
        }
    }
    Ok(found)
}

/// The λ at a point. Their number is the rank of the Jacobian.
fn kernel_vector<T: Real>(
    equations: &Equations<T>,
    x: &[Complex<T>],
    directions: &[Vec<RBig>],
    control: &Control,
) -> Result<Point<T>> {
    let (precision, (jets, bulks)) = (equations.full.precision, equations.jets(x));
    let mut span = Span::new(bulks.len(), precision);
    for direction in directions {
        control.spend(cost::floats(8 * x.len() * bulks.len(), precision.0))?;
        let b: Point<T> = direction.iter().map(|c| Complex::real(T::from_rational(c, precision.0))).collect();
        let derivative = |(jet, bulk): (&[Complex<T>], &f64)| {
            Complex::dot(&jet[1..], &b).scaled(&T::from_f64(bulk.recip(), precision.0))
        };
        if let Some(λ) = span.absorb(jets.rows().zip(&bulks).map(derivative).collect(), 1.0)? {
            return Ok(λ);
        }
    }
    Err(Error::inconclusive("the Jacobian at a witness point has too high a rank"))
}

/// The polynomials and their derivatives along v.
fn extended(polynomials: &[Poly], directions: &[Vec<RBig>], control: &Control) -> Result<Vec<Poly>> {
    let (size, rank) = (directions[0].len(), directions.len() - 1);
    let mut all = polynomials.to_vec();
    for p in polynomials {
        let mut derivative = Poly::zero();
        for (i, constant) in directions[rank].iter().enumerate() {
            let unknown = (0..rank).map(|j| (Monomial::variable(size + j), -directions[j][i].clone()));
            let v = Poly::sum(unknown.chain([(Monomial::one(), constant.clone())]));
            derivative = &derivative + &p.derivative(i).try_mul(&v, control)?;
        }
        if !derivative.is_zero() {
            all.push(derivative);
        }
    }
    Ok(all)
}

/// The set with a square system of its deflated equations, and its points refined on it.
fn squared<T: Real>(mut witness: Witness<T>, control: &Control) -> Result<Witness<T>> {
    let (mut generator, equations) = (control.generator(), &witness.equations);
    let row = |i| {
        HomotopyRow::mixed(i, i + 1..equations.polynomials.len(), equations.full.precision.0, &mut generator)
    };
    witness.rows = (0..equations.full.variables - witness.dimension()).map(row).collect();
    witness.refined(control)
}
