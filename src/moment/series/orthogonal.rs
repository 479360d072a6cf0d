//! The orthogonal polynomials of a positive series, and the decision that one of them has norm zero.
//!
//! Baldi and Mourrain, *Computing real radicals by moment optimization*, 2021, Algorithm 1.
//!
//! A norm counts as zero only if it is small in two senses: beside the terms that it is summed from, so that
//! error can explain it, and beside the norm that the shape of the support leads one to expect. The second does
//! not depend on the origin or the units. Where rounding is too coarse for it, the rank is not known.

use super::charted::{BITS, MomentMap, NOISE, RESOLUTION};
use super::sizes::MonomialSizes;
use crate::numeric::dense::{axpy, dot};
use crate::numeric::{DoubleDouble, Real};
use crate::poly::Monomial;
use crate::run::{Control, Error, Result, cost};

/// Error stands apart from signal by this factor. True norms fall by about 100 from one degree to the next.
const GAP: f64 = 1e4;

/// The share of its expected value below which √σ(p²) is small. On a smooth support it is above a third.
const SMALL: f64 = 0.03;

/// A monomial, less its projection on the orthogonal polynomials found before it.
pub(super) struct OrthogonalPolynomial {
    pub initial: Monomial,
    /// The coefficients of the monomials of B so far, then 1 for `initial`.
    pub coefficients: Vec<DoubleDouble>,
    /// v = σ(p²)
    norm: DoubleDouble,
    /// The size and the rounding error of `initial`.
    own: [f64; 2],
    /// The sum of the sizes of the terms. An error ε in the moments moves v by ε times its square.
    pub absolute_sum: f64,
    /// The most that rounding can give to √v.
    pub rounding_error: f64,
    /// A bound on √v from the monomials below, which is nearly met unless p vanishes on the support.
    expected: f64,
    /// σ(`initial` · b) for each monomial b of `coefficients`.
    moments: Vec<DoubleDouble>,
}

impl OrthogonalPolynomial {
    fn length(&self) -> f64 {
        self.norm.to_f64().abs().sqrt()
    }

    /// v relative to its terms, or zero if it is within rounding.
    fn ratio(&self) -> f64 {
        if self.length() <= self.rounding_error {
            0.0
        } else {
            self.norm.to_f64() / self.absolute_sum / self.absolute_sum
        }
    }

    /// Whether p annihilates, given the largest ratio that may be error.
    fn vanishes(&self, cut: f64) -> Result<bool> {
        let ratio = self.ratio();
        let small =
            self.length() <= SMALL * self.expected && self.rounding_error <= RESOLUTION * self.expected;
        if ratio < -NOISE || !ratio.is_finite() {
            return Err(Error::invalid(format!(
                "the series is not positive: a square has value {:e}",
                self.norm.to_f64()
            )));
        }
        if ratio <= 0.0 && !small {
            return Err(too_coarse(self.initial.degree()));
        }
        Ok(ratio <= cut && small)
    }
}

fn too_coarse(degree: usize) -> Error {
    Error::inconclusive(format!(
        "the moments have too few digits to show the rank in degree {degree}: \
         take them about the centre of the support, or stop at a lower degree"
    ))
}

/// The lists p and k of the paper. Their initial monomials are its b and l.
#[derive(Default)]
pub(super) struct OrthogonalBasis {
    pub p: Vec<OrthogonalPolynomial>,
    pub k: Vec<OrthogonalPolynomial>,
    /// √v for each monomial of B.
    lengths: MomentMap<f64>,
}

impl OrthogonalBasis {
    /// Runs the algorithm with a cut chosen from the data, and checks the result against all the moments.
    pub fn new(sizes: &MonomialSizes, list: &[Monomial], control: &Control) -> Result<Self> {
        let variables = sizes.local.variables();
        // Moments that are those of finitely many points to the last digit carry no solver's error.
        let found = match Self::run(sizes, list, |p| p.vanishes(0.0), control) {
            Ok(found) if found.noise() == 0.0 && found.is_finite(variables) => found,
            Ok(found) if sizes.sharp => found,
            Err(failure) if sizes.sharp => return Err(failure),
            Ok(_) | Err(Error::Invalid(_) | Error::Inconclusive(_)) => Self::at_gap(sizes, list, control)?,
            Err(failure) => return Err(failure),
        };
        found.check_positive(sizes, control)?;
        if let Some(p) = found.p.iter().find(|p| p.ratio() <= found.certain_error()) {
            return Err(too_coarse(p.initial.degree()));
        }
        match sizes.local.support {
            Some(count) if found.p.len() < count && found.is_finite(variables) => Err(Error::inconclusive(
                format!("only {} of the {count} points of the series can be told apart", found.p.len()),
            )),
            _ => Ok(found),
        }
    }

    /// Runs the algorithm with the cut at the first clear gap below [`NOISE`].
    pub fn at_gap(sizes: &MonomialSizes, list: &[Monomial], control: &Control) -> Result<Self> {
        let mut cut = if sizes.sharp { 0.0 } else { NOISE };
        loop {
            let found = Self::run(sizes, list, |p| p.vanishes(cut), control)?;
            let kept = found.p.iter().map(OrthogonalPolynomial::ratio).fold(f64::INFINITY, f64::min);
            let dropped = found.k.iter().map(OrthogonalPolynomial::ratio).fold(0.0, f64::max);
            if dropped <= found.certain_error() || kept >= GAP * dropped {
                return Ok(found);
            }
            cut = dropped / 2.0;
        }
    }

    /// Runs the algorithm with a bound on σ(p²) for p monic in the user's variables.
    pub fn below(
        sizes: &MonomialSizes,
        list: &[Monomial],
        threshold: f64,
        control: &Control,
    ) -> Result<Self> {
        let scales: Vec<f64> = sizes.local.axes().iter().map(|[_, scale]| scale.to_f64().abs()).collect();
        let vanishes = |p: &OrthogonalPolynomial| {
            let limit = p.initial.powers().fold(threshold.sqrt(), |x, (i, e)| x / scales[i].powi(e as i32));
            if p.length().max(p.rounding_error) <= limit { Ok(true) } else { p.vanishes(0.0) }
        };
        let found = Self::run(sizes, list, vanishes, control)?;
        found.check_positive(sizes, control).map(|()| found)
    }

    /// The paper's box.
    fn run(
        sizes: &MonomialSizes,
        list: &[Monomial],
        vanishes: impl Fn(&OrthogonalPolynomial) -> Result<bool>,
        control: &Control,
    ) -> Result<Self> {
        let mut found = Self::default();
        for monomial in list {
            control.spend(cost::scan(2 * found.k.len()))?;
            if found.reduces(monomial) {
                continue;
            }
            let rank = found.p.len() + 1;
            control.spend(cost::terms(rank) + cost::kernel(8 * rank * rank, BITS))?;
            control.reserve(32.0 * rank as f64 * (rank + found.k.len()) as f64, "an annihilator")?;
            let p = found.project(monomial, sizes)?;
            if vanishes(&p)? {
                found.k.push(p);
            } else {
                found.lengths.insert(monomial.clone(), p.length());
                found.p.push(p);
            }
        }
        Ok(found)
    }

    /// proj(xᵅ, p), by Gram–Schmidt done twice, which is as accurate as the modified kind.
    fn project(&self, monomial: &Monomial, sizes: &MonomialSizes) -> Result<OrthogonalPolynomial> {
        let basis = self.p.iter().map(|p| &p.initial).chain([monomial]);
        let moments = basis.map(|b| sizes.local.at(&(b * monomial))).collect::<Result<Vec<_>>>()?;
        let mut coefficients = vec![DoubleDouble::zero(); self.p.len()];
        coefficients.push(DoubleDouble::one());
        for _ in 0..2 {
            let image = self.hankel_times(&moments, &coefficients);
            for p in &self.p {
                let length = p.coefficients.len();
                let share = dot(&p.coefficients, &image[..length]).over(&p.norm);
                axpy(&mut coefficients[..length], &-share, &p.coefficients);
            }
        }
        let norm = dot(&coefficients, &self.hankel_times(&moments, &coefficients));
        let own = [sizes.size(monomial), sizes.rounding_error(monomial)];
        let lower = || self.p.iter().zip(&coefficients);
        let [absolute_sum, rounding_error] =
            [0, 1].map(|k| own[k] + lower().map(|(p, c)| p.own[k] * c.to_f64().abs()).sum::<f64>());
        // (xᵢ − centre) times the polynomial below is a candidate for p.
        let bound =
            |(i, _)| Some(self.lengths.get(&monomial.without(&Monomial::variable(i)))? * sizes.radii[i]);
        let expected = monomial.powers().filter_map(bound).fold(f64::INFINITY, f64::min);
        Ok(OrthogonalPolynomial {
            initial: monomial.clone(),
            coefficients,
            norm,
            own,
            absolute_sum,
            rounding_error,
            expected,
            moments,
        })
    }

    /// The product with the Hankel matrix of B, bordered by a last row.
    fn hankel_times(&self, last: &[DoubleDouble], x: &[DoubleDouble]) -> Vec<DoubleDouble> {
        let mut image = vec![DoubleDouble::zero(); x.len()];
        for (i, row) in self.p.iter().map(|p| &p.moments[..]).chain([last]).enumerate() {
            image[i] = dot(row, &x[..=i]);
            axpy(&mut image[..i], &x[i], &row[..i]);
        }
        image
    }

    /// Norm zero means annihilation only by the inequality σ(k·m)² ≤ σ(k²)·σ(m²) of a positive series.
    fn check_positive(&self, sizes: &MonomialSizes, control: &Control) -> Result<()> {
        let Some(longest) = self.k.last().map(|k| k.coefficients.len() - 1) else { return Ok(()) };
        let local = sizes.local;
        for square in local.values.keys().filter(|m| m.powers().all(|(_, exponent)| exponent % 2 == 0)) {
            control
                .spend(cost::terms(longest + self.k.len()) + cost::kernel(longest * self.k.len(), BITS))?;
            let m = square.half();
            let at = |b: &OrthogonalPolynomial| local.values.get(&(&b.initial * &m)).copied();
            let row: Vec<DoubleDouble> = self.p[..longest].iter().map_while(at).collect();
            let size = sizes.size(&m) + sizes.rounding_error(&m);
            for k in &self.k {
                let lower = &k.coefficients[..k.coefficients.len() - 1];
                let (Some(row), Some(last)) = (row.get(..lower.len()), at(k)) else { continue };
                let noise = if sizes.sharp { 0.0 } else { NOISE.sqrt() * k.absolute_sum };
                if (dot(lower, row) + &last).to_f64().abs()
                    > 2.0 * (k.length() + k.rounding_error + noise) * size
                {
                    let cause = "the series is not positive: it vanishes on a square, but not on its root's multiples";
                    return Err(Error::invalid(cause));
                }
            }
        }
        Ok(())
    }

    /// The largest ratio beyond rounding that was taken for zero.
    pub fn noise(&self) -> f64 {
        self.k.iter().map(|k| k.ratio().abs()).fold(0.0, f64::max)
    }

    /// A negative norm is error for certain, and so are positive ones of its order.
    pub fn certain_error(&self) -> f64 {
        self.k.iter().map(|k| -10.0 * k.ratio()).fold(0.0, f64::max)
    }

    fn reduces(&self, monomial: &Monomial) -> bool {
        self.k.iter().any(|k| k.initial.divides(monomial))
    }

    /// Whether B spans the whole quotient.
    fn is_finite(&self, variables: usize) -> bool {
        let mut border =
            self.p.iter().rev().flat_map(|p| (0..variables).map(|i| &p.initial * &Monomial::variable(i)));
        border.all(|m| self.lengths.contains_key(&m) || self.reduces(&m))
    }

    /// The least positive degree in which B has no monomial.
    pub fn closing_degree(&self) -> usize {
        self.p.last().map_or(0, |p| p.initial.degree()) + 1
    }
}
