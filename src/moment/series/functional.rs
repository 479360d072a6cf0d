//! A linear functional on polynomials, known by finitely many moments.

use std::borrow::Cow;
use std::sync::Arc;

use super::charted::{ChartedMoments, MomentMap, ROUNDING, missing, wide};
use crate::numeric::DoubleDouble;
use crate::poly::{Affine, MAX_DEGREE, MAX_VARIABLES, Monomial, Polynomial};
use crate::run::{Control, DOUBLE_BITS, Error, Result, input_by};

/// The relative error of moments that follow from others in double-double, by long chains of reductions.
const REDUCED_ROUNDING: f64 = 1e-24;

/// The most numbers in a list of monomials or a Hankel matrix: they then take under a gigabyte.
const MAX_ENTRIES: f64 = 5e6;

/// A linear functional σ on polynomials, given by its moments σ(xᵅ). A monomial is written as its exponents.
///
/// A moment that was not given is unknown, not zero: whatever needs it fails and names the order required.
///
/// A series from [`minimize`](crate::moment::minimize) or from weighted points also keeps its moments about the
/// centre of its support, to twice the digits. One that is rebuilt from [`Series::moments`] has lost those.
///
/// ```
/// use realradical::{Variables, moment::Series};
/// let sigma = Series::from_moments(1, [([0], 1.0), ([1], 2.0), ([2], 5.0)])?;
/// let x = Variables::new(["x"])?;
/// assert_eq!(sigma.apply(&x.parse("x^2 - 4*x + 4")?)?, 1.0);
/// assert!(sigma.apply(&x.parse("x^3")?).is_err());
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    variables: usize,
    pub(super) moments: MomentMap<f64>,
    pub(super) sharp: bool,
    /// The same moments, where more is known of them than their doubles.
    pub(super) local: Option<Arc<ChartedMoments>>,
}

input_by!(Series, |series| Vec::from_iter(series.sorted().into_iter().map(|m| (m, series.moments[m]))));

/// The exponents of every monomial up to a degree, in increasing graded reverse lexicographic order.
pub fn monomials(variables: usize, degree: usize) -> Result<Vec<Vec<u32>>> {
    let all = sized_monomials(variables, degree, 1 + variables / 16)?;
    Ok(all.iter().map(|m| m.exponents(variables)).collect())
}

/// The monomials up to a degree, unless they are too many at `weight` entries each.
pub(crate) fn sized_monomials(variables: usize, degree: usize, weight: usize) -> Result<Vec<Monomial>> {
    check_size(variables, degree)?;
    let count = (1..=degree).fold(1.0, |count, k| count * (variables + k) as f64 / k as f64);
    check_entries(count * weight as f64)?;
    Ok(Monomial::up_to(variables, degree))
}

fn check_size(variables: usize, degree: usize) -> Result<()> {
    if variables <= MAX_VARIABLES && degree <= MAX_DEGREE {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "a series may have {MAX_VARIABLES} variables and degree {MAX_DEGREE} at most"
    )))
}

pub(super) fn check_entries(count: f64) -> Result<()> {
    if count <= MAX_ENTRIES {
        return Ok(());
    }
    Err(Error::TooLarge(format!("{count:.1e} entries are needed, and the limit is {MAX_ENTRIES:.0e}")))
}

impl Series {
    /// The series with these moments, each given once.
    pub fn from_moments<E: AsRef<[u32]>>(
        variables: usize,
        moments: impl IntoIterator<Item = (E, f64)>,
    ) -> Result<Self> {
        check_size(variables, 0)?;
        let mut series = Self::new(variables, []);
        for (exponents, value) in moments {
            let monomial = series.monomial(exponents.as_ref())?;
            if series.moments.insert(monomial, value).is_some() {
                return Err(Error::invalid(format!("the moment {:?} is given twice", exponents.as_ref())));
            }
        }
        series.finite()
    }

    /// The series whose moments, up to the polynomial's degree, are its coefficients. No factorials enter.
    pub fn from_polynomial(variables: usize, polynomial: &Polynomial) -> Result<Self> {
        let polynomial = polynomial.checked(variables)?.approximate::<f64>(DOUBLE_BITS);
        let moments = sized_monomials(variables, polynomial.degree(), 1)?.into_iter().map(|m| {
            let value = polynomial.coefficient(&m).copied().unwrap_or(0.0);
            (m, value)
        });
        Self::new(variables, moments).finite()
    }

    /// The series with these moments, which may carry a solver's error.
    pub(crate) fn new(variables: usize, moments: impl IntoIterator<Item = (Monomial, f64)>) -> Self {
        Self { variables, moments: moments.into_iter().collect(), sharp: false, local: None }
    }

    /// The series that has these moments in the variables of a diagonal chart. With each monomial they must
    /// have its divisors. `error` is the solver's, and is zero if the moments are right to rounding.
    pub(crate) fn charted(
        chart: &Affine,
        moments: impl IntoIterator<Item = (Monomial, DoubleDouble)>,
        error: f64,
        control: &Control,
    ) -> Result<Self> {
        let rounding = error.clamp(REDUCED_ROUNDING, ROUNDING);
        Self::from_local(
            ChartedMoments::new(chart.clone(), moments.into_iter().collect(), rounding),
            error == 0.0,
            control,
        )
    }

    pub(super) fn from_local(local: ChartedMoments, sharp: bool, control: &Control) -> Result<Self> {
        let moments = local.leave(control)?;
        Ok(Self { variables: local.variables(), moments, sharp, local: Some(Arc::new(local)) })
    }

    /// The moments in the best chart that is known.
    pub(super) fn local(&self) -> Cow<'_, ChartedMoments> {
        self.local.as_deref().map_or_else(|| self.uncharted(), Cow::Borrowed)
    }

    /// The moments in the user's variables.
    pub(super) fn uncharted(&self) -> Cow<'_, ChartedMoments> {
        let rounding = match self.local.as_deref() {
            Some(local) if local.chart.is_identity() => return Cow::Borrowed(local),
            Some(local) => local.rounding.max(ROUNDING),
            None => ROUNDING,
        };
        let values = self.moments.iter().map(|(m, &value)| (m.clone(), wide(value))).collect();
        Cow::Owned(ChartedMoments::new(Affine::identity(self.variables), values, rounding))
    }

    /// The chart and the extra digits as doubles, for a caller that stores a series as plain numbers.
    pub(crate) fn detail(&self) -> Vec<f64> {
        let Some(local) = &self.local else { return Vec::new() };
        let monomials = self.sorted();
        monomials.iter().map(|&m| self.moments[m]).chain(local.encode(&monomials)).collect()
    }

    /// The series with what [`Series::detail`] gave. That is ignored if the moments have changed since.
    pub(crate) fn with_detail(&self, detail: &[f64]) -> Result<Self> {
        let monomials = self.sorted();
        let moments: Vec<f64> = monomials.iter().map(|&m| self.moments[m]).collect();
        let Some(code) = detail.strip_prefix(&moments[..]).filter(|code| !code.is_empty()) else {
            return Ok(self.clone());
        };
        let local = ChartedMoments::decode(code, self.variables, &monomials);
        let local = local.ok_or_else(|| Error::invalid("the numbers are not the detail of a series"))?;
        Ok(Self { local: Some(Arc::new(local)), ..self.clone() })
    }

    fn sorted(&self) -> Vec<&Monomial> {
        let mut monomials: Vec<_> = self.moments.keys().collect();
        monomials.sort_unstable();
        monomials
    }

    /// Vouches that the moments are right to rounding, so that nothing larger is taken for noise.
    #[must_use]
    pub fn sharpened(self) -> Self {
        Self { sharp: true, ..self }
    }

    /// Whether the moments are known to be right to rounding. Otherwise they may carry a solver's error.
    pub fn is_sharp(&self) -> bool {
        self.sharp
    }

    /// The number of moments.
    pub(crate) fn count(&self) -> usize {
        self.moments.len()
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The largest degree of a moment.
    pub fn degree(&self) -> usize {
        self.moments.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    /// The exponents and value of each moment, in increasing order of the monomials.
    pub fn moments(&self) -> Vec<(Vec<u32>, f64)> {
        self.sorted().into_iter().map(|m| (m.exponents(self.variables), self.moments[m])).collect()
    }

    /// The moment σ(xᵅ).
    pub fn moment(&self, exponents: &[u32]) -> Result<f64> {
        self.at(&self.monomial(exponents)?)
    }

    /// The moments up to a degree.
    #[must_use]
    pub fn truncate(&self, degree: usize) -> Self {
        let mut series = self.clone();
        series.moments.retain(|m, _| m.degree() <= degree);
        if let Some(local) = &mut series.local {
            Arc::make_mut(local).values.retain(|m, _| m.degree() <= degree);
        }
        series
    }

    /// The Hankel matrix σ(rowᵢ · columnⱼ), as a list of rows.
    pub fn hankel<E: AsRef<[u32]>>(&self, rows: &[E], columns: &[E]) -> Result<Vec<Vec<f64>>> {
        check_entries(rows.len() as f64 * columns.len() as f64 / 16.0)?;
        let columns = self.monomials(columns)?;
        let row = |m: &Monomial| columns.iter().map(|column| self.at(&(m * column))).collect();
        self.monomials(rows)?.iter().map(row).collect()
    }

    pub(crate) fn at(&self, monomial: &Monomial) -> Result<f64> {
        self.moments.get(monomial).copied().ok_or_else(|| missing(monomial, self.variables))
    }

    pub(super) fn monomials<E: AsRef<[u32]>>(&self, list: &[E]) -> Result<Vec<Monomial>> {
        list.iter().map(|exponents| self.monomial(exponents.as_ref())).collect()
    }

    fn monomial(&self, exponents: &[u32]) -> Result<Monomial> {
        let monomial = Monomial::from_exponents(exponents);
        if monomial.width() > self.variables {
            let (width, variables) = (monomial.width(), self.variables);
            return Err(Error::invalid(format!("a monomial uses variable number {width} of {variables}")));
        }
        check_size(self.variables, monomial.degree()).map(|()| monomial)
    }

    pub(super) fn finite(self) -> Result<Self> {
        let finite = self.moments.values().all(|value| value.is_finite());
        if finite { Ok(self) } else { Err(Error::invalid("a moment is not a finite number")) }
    }
}
