//! The real zeros of a triangular system, one variable at a time.
//!
//! Only real roots are carried up, so seven cube roots cost seven cubics. Liouville's inequality tells a zero from a
//! small number: see Waldschmidt, *Diophantine Approximation on Linear Algebraic Groups*, 2000, chapter 3.

use std::collections::BTreeSet;

use dashu_ratio::RBig;

use super::{Aberth, CertifiedZeros, Enclosures};
use crate::numeric::{Disc, Discs, Real};
use crate::poly::Poly;
use crate::run::{Control, Error, Result};

/// The precisions in which the roots may be isolated. If none does, one of them is most likely multiple.
const ISOLATING_BITS: [usize; 3] = [128, 256, 512];

/// Each level of a tower of powers multiplies the binary exponents. Past this one they would soon overflow.
const MAX_MAGNITUDE: usize = 1 << 22;

/// One variable, as a root of a polynomial whose coefficients are in the variables before it.
struct TriangularEquation {
    variable: usize,
    coefficients: Vec<Poly>,
    /// A bound in bits on the logarithmic height of any of its values. `usize::MAX` stands for no bound.
    height: usize,
    /// The levels that it depends on, and itself.
    below: BTreeSet<usize>,
}

/// A square system in some of the variables, above whose real zeros the levels stand.
pub(crate) struct BaseZeros {
    pub zeros: CertifiedZeros,
    /// The number of each of its variables in the whole system, increasing.
    pub variables: Vec<usize>,
    /// The real zeros that are wanted.
    pub kept: Vec<usize>,
}

/// The equations that are left when, again and again, one is taken away that has a variable to itself.
pub(crate) fn core_equations(equations: &[Poly], variables: usize) -> Vec<Poly> {
    let mut left = Vec::from_iter(equations.iter().map(|f| (f, Poly::support(std::slice::from_ref(f)))));
    let mut uses = vec![0; variables];
    left.iter().flat_map(|(_, support)| support).for_each(|&i| uses[i] += 1);
    while let Some(k) = left.iter().rposition(|(_, support)| support.iter().any(|&i| uses[i] == 1)) {
        left.remove(k).1.iter().for_each(|&i| uses[i] -= 1);
    }
    left.into_iter().map(|(f, _)| f.clone()).collect()
}

/// All real zeros of a triangular system, or all above some zeros of a base. Each is simple.
pub(crate) struct TriangularSet {
    equations: Vec<Poly>,
    base: Option<BaseZeros>,
    /// For each zero, the zero of the base below it.
    below: Vec<usize>,
    levels: Vec<TriangularEquation>,
    /// The zeros, ordered by the variable of each level in turn, and their precision.
    zeros: Vec<Vec<Disc>>,
    bits: usize,
}

impl TriangularSet {
    /// For as many equations as variables. `None` unless the system is triangular, and above each real point its next equation keeps its degree and has
    /// simple roots.
    pub fn find(equations: &[Poly], base: Option<BaseZeros>, control: &Control) -> Result<Option<Self>> {
        let known = base.as_ref().map_or(&[][..], |base| &base.variables);
        let Some(levels) =
            levels(equations, known).filter(|levels| levels.len() + known.len() == equations.len())
        else {
            return Ok(None);
        };
        let mut set = Self {
            equations: equations.to_vec(),
            base,
            below: Vec::new(),
            levels,
            zeros: Vec::new(),
            bits: 0,
        };
        for bits in ISOLATING_BITS {
            if set.isolate(bits, control)? {
                return Ok(Some(set));
            }
        }
        Ok(None)
    }

    pub fn count(&self) -> usize {
        self.zeros.len()
    }

    /// Whether the system has no other complex zero.
    pub fn is_all_real(&self) -> bool {
        let below = self.base.as_ref().map_or(1, |base| base.zeros.count());
        Some(self.count()) == self.degree(0..self.levels.len()).and_then(|degree| degree.checked_mul(below))
    }

    /// The product of the degrees of some levels, unless it overflows.
    fn degree(&self, levels: impl IntoIterator<Item = usize>) -> Option<usize> {
        levels
            .into_iter()
            .try_fold(1usize, |product, k| product.checked_mul(self.levels[k].coefficients.len() - 1))
    }

    /// Finds the zeros in a precision, and says whether that was enough.
    fn isolate(&mut self, bits: usize, control: &Control) -> Result<bool> {
        let discs = Discs::new(bits);
        let origin = vec![discs.of_rational(&RBig::ZERO); self.equations.len()];
        let mut points = vec![(0, origin.clone())];
        if let Some(BaseZeros { zeros, variables, kept }) = &mut self.base {
            points = kept.iter().map(|&k| (k, origin.clone())).collect();
            for (k, point) in &mut points {
                variables.iter().zip(zeros.enclose(*k, bits, control)?).for_each(|(&i, x)| point[i] = x);
            }
        }
        for level in &self.levels {
            for (below, mut point) in std::mem::take(&mut points) {
                control.reserve(
                    (points.len() * point.len()) as f64 * (200 + bits) as f64,
                    "the real solutions",
                )?;
                control
                    .spend(discs.work(level.coefficients.iter().map(|c| c.len() * (1 + c.degree())).sum()))?;
                let f: Vec<Disc> = level.coefficients.iter().map(|c| discs.value(c, &point)).collect();
                let is_extreme = |c: &Disc| {
                    let size = discs.bound(c);
                    !size.is_zero() && size.magnitude().unsigned_abs() > MAX_MAGNITUDE
                };
                if f.iter().any(is_extreme) {
                    return Err(Error::TooLarge("a coordinate has millions of digits".into()));
                }
                let Some(roots) = Aberth::default().isolate(&f, &discs, control)? else { return Ok(false) };
                for root in roots.into_iter().take_while(|root| !root.excludes_reals()) {
                    point[level.variable] = root;
                    points.push((below, point.clone()));
                }
            }
        }
        ((self.below, self.zeros), self.bits) = (points.into_iter().unzip(), bits);
        Ok(true)
    }
}

/// The equations that have more than the known variables, in an order in which each has just one new variable.
fn levels(equations: &[Poly], known: &[usize]) -> Option<Vec<TriangularEquation>> {
    let (mut levels, mut left) = (Vec::<TriangularEquation>::new(), equations.iter().collect::<Vec<_>>());
    left.retain(|p| {
        known.is_empty() || Poly::support(std::slice::from_ref(*p)).iter().any(|i| !known.contains(i))
    });
    while !left.is_empty() {
        let (k, variable) = left.iter().enumerate().find_map(|(k, p)| {
            let mut new = Poly::support(std::slice::from_ref(*p));
            new.retain(|&i| !known.contains(&i) && levels.iter().all(|level| level.variable != i));
            (new.len() == 1).then(|| (k, new[0]))
        })?;
        let p = left.remove(k).primitive().to_rational();
        let (height, mut below) = height_over(&p, &levels);
        below.insert(levels.len());
        levels.push(TriangularEquation {
            variable,
            coefficients: p.by_powers_of(variable),
            height: height.saturating_add(1),
            below,
        });
    }
    Some(levels)
}

/// A bound on the height of an integer polynomial's value or coefficients over some levels, and those that matter.
fn height_over(p: &Poly, levels: &[TriangularEquation]) -> (usize, BTreeSet<usize>) {
    let (mut height, mut below) = (p.height() + (p.len() + 1).ilog2() as usize + 1, BTreeSet::new());
    for level in levels.iter().filter(|level| p.degree_in(level.variable) > 0) {
        height = height.saturating_add(level.height.saturating_mul(p.degree_in(level.variable)));
        below.extend(&level.below);
    }
    (height, below)
}

impl Enclosures for TriangularSet {
    fn equations(&self) -> &[Poly] {
        &self.equations
    }

    fn enclose(&mut self, zero: usize, bits: usize, control: &Control) -> Result<Vec<Disc>> {
        if self.bits < bits && !self.isolate(bits, control)? {
            return Err(Error::inconclusive("a solution could not be refined"));
        }
        Ok(self.zeros[zero].clone())
    }

    /// A nonzero number of degree d and height h has a size of at least 2^(−d h).
    fn vanishes(&mut self, p: &Poly, zero: usize, control: &Control) -> Result<bool> {
        if let Some(BaseZeros { zeros, variables, .. }) = &mut self.base {
            if Poly::support(std::slice::from_ref(p)).iter().all(|i| variables.contains(i)) {
                return zeros.vanishes(
                    &p.rename(|i| variables.partition_point(|&j| j < i)),
                    self.below[zero],
                    control,
                );
            }
            // No bound on the heights is known, so only a value that is not zero can be decided.
            let bits = 4 * ISOLATING_BITS[2];
            let is_nonzero = Discs::new(bits).value(p, &self.enclose(zero, bits, control)?).excludes_zero();
            return if is_nonzero { Ok(false) } else { Err(Error::inconclusive("a value may be zero")) };
        }
        let p = p.primitive().to_rational();
        let (height, below) = height_over(&p, &self.levels);
        // Where the bound overflows, no value is small enough to be called zero.
        let (least, mut bits) = (self.degree(below).and_then(|degree| degree.checked_mul(height)), self.bits);
        loop {
            let discs = Discs::new(bits);
            control.spend(discs.work(p.len() * p.degree()))?;
            let value = discs.value(&p, &self.enclose(zero, bits, control)?);
            if value.excludes_zero()
                || usize::try_from(-discs.bound(&value).magnitude())
                    .is_ok_and(|small| least.is_some_and(|least| small > least))
            {
                return Ok(!value.excludes_zero());
            }
            bits *= 2;
        }
    }

    /// A rational zero is among the real zeros, so it is this one if it is none of the others.
    fn is_point(&mut self, point: &[RBig], zero: usize, control: &Control) -> Result<bool> {
        let discs = Discs::new(self.bits);
        control.spend(discs.work(self.count()))?;
        let around: Vec<Disc> = point.iter().map(|x| discs.of_rational(x)).collect();
        let mut others = self.zeros.iter().enumerate().filter(|(k, _)| *k != zero);
        Ok(others.all(|(_, other)| other.iter().zip(&around).any(|(a, b)| discs.are_apart(a, b))))
    }

    /// A fraction of height h is known by 2h bits after the point, and has at most h before it.
    fn fraction_bits(&self) -> usize {
        let height = self.levels.iter().map(|level| level.height).max().unwrap_or(0);
        let below = self.base.as_ref().map_or(0, |base| base.zeros.point_bits());
        height.saturating_mul(3).saturating_add(64 + below)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Problem;

    fn find(text: &str) -> Option<TriangularSet> {
        let system = Problem::parse(&text.replace(';', "\n")).unwrap().rational_system().unwrap();
        TriangularSet::find(&system.equations, None, &Control::default()).unwrap()
    }

    #[test]
    fn only_simple_triangular_systems_are_taken() {
        assert_eq!(find("z^2 = y + x; x^4 = 2; y^3 = x").map(|set| set.count()), Some(2));
        assert!(find("x^2 = 2; y^2 = x^2 - 2").is_none());
        assert!(find("x^2 = 2; (x^2 - 2)*y = 1").is_none());
        assert!(find("x*y = 1; x + y = 3").is_none());
    }

    #[test]
    fn a_zero_value_is_told_from_a_tiny_one() {
        let (mut set, control) = (find("x^3 = 2; y^3 = 4").unwrap(), Control::default());
        let exact = &(&Poly::variable(0) * &Poly::variable(1)) - &Poly::constant(2.into());
        let near = &exact + &Poly::constant(crate::numeric::power_of_two(-400));
        assert_eq!([exact, near].map(|p| set.sign(&p, 0, &control).unwrap().is_some()), [false, true]);
    }
}
