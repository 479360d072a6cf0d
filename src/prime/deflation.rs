//! Deflation: a system on which Newton's method converges at a multiple point.
//!
//! After Leykin, Verschelde and Zhao (2006), each round asks for a vector in the kernel of the Jacobian, whose
//! entries are new variables, and so lowers the multiplicity.

use rand::RngExt;

use super::fibre::dependent;
use super::series::SeriesValues;
use crate::numeric::exact::{Echelon, Field};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// A square system with a simple zero.
pub(super) struct Regular<'a, F: Field> {
    pub equations: Vec<Poly<F::Element>>,
    /// Row by row, their derivatives in the variables that are not free.
    pub jacobian: Vec<Poly<F::Element>>,
    /// The columns of that matrix at the point.
    pub columns: Echelon<'a, F>,
    /// The zero, with any new variables, as series of one term.
    pub point: Vec<Vec<F::Element>>,
}

pub(super) fn deflate<'a, F: Field>(
    generators: &[Poly<F::Element>],
    free: &[usize],
    point: &[F::Element],
    field: &'a F,
    control: &Control,
) -> Result<Regular<'a, F>> {
    let (mut system, mut generator) = (generators.to_vec(), control.generator());
    let mut point: Vec<Vec<F::Element>> = point.iter().map(|x| vec![x.clone()]).collect();
    loop {
        let dependent = dependent(free, point.len());
        let size = dependent.len() * system.iter().map(Poly::len).sum::<usize>();
        control.reserve(100.0 * size as f64, "the deflation of a multiple component")?;
        control.spend(cost::lookups(2 * size))?;
        let partials: Vec<Vec<_>> =
            system.iter().map(|f| dependent.iter().map(|&i| f.derivative_in(i, field)).collect()).collect();
        let (chosen, gradients): (Vec<_>, Vec<_>) =
            independent_rows(&partials, dependent.len(), &point, field, control)?.into_iter().unzip();

        // The kernel vector is random at the dependent columns, which fixes it at the others.
        let (mut columns, mut kernel, mut weights) =
            (Echelon::new(field, chosen.len()), Vec::new(), Vec::new());
        for j in 0..dependent.len() {
            match columns.record(gradients.iter().map(|gradient| gradient[j].clone()).collect(), control)? {
                None => {
                    kernel.push(Poly::variable_in(point.len() + weights.len(), field));
                    weights.push(field.zero());
                }
                Some(combination) => {
                    let c = field.integer(generator.random());
                    weights
                        .iter_mut()
                        .zip(&combination)
                        .for_each(|(weight, a)| field.add_product(weight, a, &field.neg(&c)));
                    kernel.push(Poly::sum_in([(Monomial::one(), c)], field));
                }
            }
        }
        if chosen.len() == dependent.len() {
            let equations = chosen.iter().map(|&k| system[k].clone()).collect();
            return Ok(Regular {
                equations,
                jacobian: chosen.iter().flat_map(|&k| partials[k].clone()).collect(),
                columns,
                point,
            });
        }
        let along = |row: &Vec<Poly<F::Element>>| {
            Poly::sum_in(row.iter().zip(&kernel).flat_map(|(d, v)| d.mul_in(v, field).into_terms()), field)
        };
        let derived: Vec<_> = partials.iter().map(along).filter(|f| !f.is_zero()).collect();
        if derived.is_empty() {
            return Err(Error::inconclusive("a witness point is not isolated"));
        }
        system.extend(derived);
        point.extend(weights.into_iter().map(|weight| vec![weight]));
    }
}

/// The numbers of a largest set of rows that are independent at the point, and their values there.
fn independent_rows<F: Field>(
    rows: &[Vec<Poly<F::Element>>],
    width: usize,
    point: &[Vec<F::Element>],
    field: &F,
    control: &Control,
) -> Result<Vec<(usize, Vec<F::Element>)>> {
    let (mut values, mut echelon) = (SeriesValues::new(point, 1, field), Echelon::new(field, width));
    let mut independent = Vec::new();
    for (k, row) in rows.iter().enumerate() {
        let value = values.of_all(row, control)?.concat();
        if echelon.insert(value.clone(), control)?.is_none() {
            independent.push((k, value));
        }
    }
    Ok(independent)
}
