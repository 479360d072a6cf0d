//! Exact answers about algebraic points that are known by discs as narrow as one likes.

use dashu_base::Sign;
use dashu_ratio::RBig;

use super::Precision;
use crate::numeric::exact::Ring;
use crate::numeric::{Disc, Discs, Real};
use crate::poly::Poly;
use crate::run::{Control, Result, cost};

/// The first working precision: the cheapest that is more than a double's.
const FIRST_BITS: usize = Precision::DOUBLE_DOUBLE.0;

/// The first precision that is tried for values of so many significant bits.
pub(super) fn working_bits(bits: usize) -> usize {
    if bits + 16 <= FIRST_BITS { FIRST_BITS } else { bits + 64 }
}

impl<T: Real> Discs<T> {
    /// A disc that holds the values of a polynomial over some discs.
    pub fn value(&self, p: &Poly, point: &[Disc<T>]) -> Disc<T> {
        p.evaluate_in(point, |c| self.of_rational(c), self)
    }
}

/// A list of distinct zeros of some equations.
pub(crate) trait Enclosures {
    fn equations(&self) -> &[Poly];

    /// Discs around a point, computed in at least this precision. They shrink to the point as it grows.
    fn enclose(&mut self, point: usize, bits: usize, control: &Control) -> Result<Vec<Disc>>;

    /// Gets ready to give several points to `bits` significant bits, on all threads where that pays.
    fn prepare(&mut self, _points: &[usize], _bits: usize, _control: &Control) -> Result<()> {
        Ok(())
    }

    /// Whether a polynomial is exactly zero at a point. It may be slow, and is asked only when discs do not tell.
    fn vanishes(&mut self, p: &Poly, point: usize, control: &Control) -> Result<bool>;

    /// Whether a rational zero of the equations is this point.
    fn is_point(&mut self, zero: &[RBig], point: usize, control: &Control) -> Result<bool>;

    /// The precision that shows a fraction about as long as the coefficients.
    fn fraction_bits(&self) -> usize;

    /// The precision up to which the coordinates are searched for fractions.
    fn point_bits(&self) -> usize {
        self.fraction_bits()
    }

    /// A real point, if its coordinates are found to be rational.
    fn rational(&mut self, point: usize, control: &Control) -> Result<Option<Vec<RBig>>> {
        let (mut bits, last) = (FIRST_BITS, self.point_bits());
        loop {
            let around = self.enclose(point, bits, control)?;
            control.spend(cost::fractions(bits / 4, bits))?;
            if let Some(zero) = around.iter().map(Disc::fraction).collect::<Option<Vec<RBig>>>()
                && self.equations().iter().all(|p| p.evaluate(&zero).is_zero())
                && self.is_point(&zero, point, control)?
            {
                return Ok(Some(zero));
            }
            if bits >= last {
                return Ok(None);
            }
            bits = last.min(4 * bits);
        }
    }

    /// The values of some polynomials, each exactly zero or right to `bits` significant bits.
    fn values(&mut self, list: &[Poly], point: usize, bits: usize, control: &Control) -> Result<Vec<Disc>> {
        let (mut values, mut nonzero) = (vec![None; list.len()], vec![false; list.len()]);
        let mut working = working_bits(bits);
        while values.iter().any(Option::is_none) {
            let (around, discs) = (self.enclose(point, working, control)?, Discs::new(working));
            for (k, p) in list.iter().enumerate() {
                if values[k].is_some() {
                    continue;
                }
                control.spend(discs.work(p.len() * p.degree()))?;
                let value = discs.value(p, &around);
                if value.is_accurate(bits) {
                    values[k] = Some(value);
                } else if !nonzero[k] && !value.excludes_zero() && self.vanishes(p, point, control)? {
                    values[k] = Some(discs.zero());
                }
                nonzero[k] = true;
            }
            working *= 2;
        }
        Ok(values.into_iter().flatten().collect())
    }

    /// The coordinates, each exactly zero or right to `bits` significant bits.
    fn coordinates(&mut self, point: usize, bits: usize, control: &Control) -> Result<Vec<Disc>> {
        let variables: Vec<Poly> = (0..self.equations().len()).map(Poly::variable).collect();
        self.values(&variables, point, bits, control)
    }

    /// The sign of a polynomial at a real point; `None` if it is zero.
    fn sign(&mut self, p: &Poly, point: usize, control: &Control) -> Result<Option<Sign>> {
        Ok(self.values(std::slice::from_ref(p), point, 2, control)?[0].sign())
    }
}
