//! The sizes against which the norm of a polynomial under a positive series is judged.

use super::charted::{ChartedMoments, wide};
use crate::numeric::Real;
use crate::poly::Monomial;

pub(super) struct MonomialSizes<'a> {
    pub local: &'a ChartedMoments,
    pub sharp: bool,
    /// √σ(1).
    unit: f64,
    /// No coordinate counts as smaller than this.
    resolution: f64,
    /// How far the support reaches from its centre along each variable; infinite where that is not known.
    pub radii: Vec<f64>,
}

impl<'a> MonomialSizes<'a> {
    /// The sizes about the origin of the chart.
    pub fn uncentred(local: &'a ChartedMoments, sharp: bool) -> Self {
        let unit = local.at(&Monomial::one()).map_or(1.0, |mass| mass.to_f64().abs().sqrt());
        let resolution = if sharp { 0.0 } else { local.resolution() };
        Self { local, sharp, unit, resolution, radii: vec![f64::INFINITY; local.variables()] }
    }

    /// The sizes with the radii of the support, which no translation changes.
    pub fn centred(local: &'a ChartedMoments, sharp: bool) -> Self {
        let mut sizes = Self::uncentred(local, sharp);
        let radii: Vec<Option<f64>> = (0..local.variables()).map(|i| sizes.radius(i)).collect();
        let scales: Vec<f64> = local.axes().iter().map(|[_, scale]| scale.to_f64().abs()).collect();
        // Where rounding hides the spread of a coordinate, it might be as wide as that of any other.
        let lengths = radii.iter().zip(&scales).filter_map(|(radius, scale)| Some((*radius)? * scale));
        let widest = lengths.reduce(f64::max).unwrap_or(f64::INFINITY);
        sizes.radii =
            radii.iter().zip(scales).map(|(radius, scale)| radius.unwrap_or(widest / scale)).collect();
        sizes
    }

    /// √σ(m²), or the least that a solver's error would leave of it.
    pub fn size(&self, monomial: &Monomial) -> f64 {
        let square = self.local.values.get(&(monomial * monomial)).map_or(0.0, |square| square.to_f64());
        square.abs().sqrt().max(self.unit * self.resolution.powi(monomial.degree() as i32))
    }

    /// How much rounding, of the moments or of the support, can change √σ(p²) for each unit of a coefficient.
    pub fn rounding_error(&self, monomial: &Monomial) -> f64 {
        let drift = |(i, exponent): (usize, u32)| {
            f64::from(exponent)
                * self.local.point_error[i]
                * self.size(&monomial.without(&Monomial::variable(i)))
        };
        let underflow = f64::MIN_POSITIVE.sqrt();
        self.local.rounding.sqrt() * self.size(monomial)
            + monomial.powers().map(drift).sum::<f64>()
            + underflow
    }

    /// √(m₄/m₂) for the central moments of a variable, which sees past a variance that is only a solver's error.
    /// `None` if the variance is within rounding.
    fn radius(&self, variable: usize) -> Option<f64> {
        let power = |k| Monomial::power(variable, k);
        let moment = |k| Some(self.local.values.get(&power(k))?.over(self.local.values.get(&power(0))?));
        let (mean, second) = (moment(1)?, moment(2)?);
        let rounding_error = |k| self.rounding_error(&power(k)) / self.unit;
        let offset = mean.to_f64().abs();
        let deviation = (second - &mean.times(&mean)).to_f64().abs().sqrt();
        if !deviation.is_finite() || deviation <= rounding_error(1) + offset * rounding_error(0) {
            return None;
        }
        let (Some(third), Some(fourth)) = (moment(3), moment(4)) else {
            return Some(if self.sharp { deviation } else { deviation.max(1.0) });
        };
        let inner = wide(6.0) * &second - &(wide(3.0) * &mean * &mean);
        let central = fourth - &(mean * &(wide(4.0) * &third - &(mean * &inner)));
        let error =
            rounding_error(2) + 2.0 * offset * rounding_error(1) + offset * offset * rounding_error(0);
        Some(deviation.max((central.to_f64().abs().sqrt() - error) / deviation))
    }
}
