//! Algorithm 2: a variety that is its own conjugate is real exactly when the equation h of its image under a generic
//! projection changes sign.
//!
//! The paper takes ε and r as inputs, and reads an infeasible problem as "not real". Here h is first centred and
//! scaled, r grows, and ε is half the depth that a relaxation allows to h in the ball. Infeasibility proves nothing.
//! The sign is called constant only if h is a sum of squares with room to spare. Neither verdict is a proof.

use dashu_ratio::RBig;

use super::decomposition::witnesses;
use crate::homotopy::{Precision, normalised, square_distance};
use crate::moment::{Series, Solution, Termination, minimize_system};
use crate::numeric::{DoubleDouble, Real, gaussian, short_fraction};
use crate::poly::{Affine, Monomial, Poly, System};
use crate::run::{Control, DOUBLE_BITS, Error, Result};

/// The radii r that are tried, in coordinates where h has features of size 1.
const RADII: [i64; 3] = [4, 32, 256];

/// A value of h that is well clear of the solver's tolerance of 1e-8.
const DEPTH: f64 = 1e-5;

/// Halvings that find a zero of h on a segment to the last bit of a double.
const BISECTIONS: usize = 60;

pub(super) enum Sign {
    /// h changes sign across the image of one of these smooth real points.
    Changes(Vec<Vec<f64>>),
    Constant,
}

/// The test, from the real equations of an irreducible variety of dimension k in n variables. `None` if it settles
/// nothing.
pub(super) fn sign_change(equations: &[Poly], n: usize, k: usize, control: &Control) -> Result<Option<Sign>> {
    let found = witnesses::<DoubleDouble>(equations, n, None, k, Precision::DOUBLE_DOUBLE, control)?;
    let Some(variety) = found.first().filter(|set| found.len() == 1 && set.dimension() == k) else {
        return Ok(None);
    };
    let mut generator = control.generator();
    // (i) A generic projection to k + 1 dimensions.
    let row = |_| [0.0].into_iter().chain((0..n).map(|_| gaussian(&mut generator))).collect();
    let mut π: Vec<Vec<f64>> = (0..=k).map(row).collect();
    // (ii), (iii) The equation of the image, which is real.
    let image = variety.image(&π, control)?;
    let [h] = &image[..] else { return Err(Error::inconclusive("a projection is not a hypersurface")) };
    let balance = Affine::balancing(std::slice::from_ref(&h.real), k + 1, h.error, control)?;
    let h = doubles(&normalised(&balance.pull(&h.real, control)?));
    // (iv), (v) A generic point ξ, and the sign s of h there. From now on h stands for s·h.
    let ξ: Vec<RBig> = (0..=k).map(|_| short_fraction(&mut generator)).collect();
    let h = if h.evaluate(&ξ) < RBig::ZERO { -&h } else { h };
    let least = h.degree().div_ceil(2);
    if is_positive(&h, k + 1, least, control)? {
        return Ok(Some(Sign::Constant));
    }
    for (order, r) in [least, least + 1].into_iter().flat_map(|order| RADII.map(|r| (order, r))) {
        // (vi), (vii) A point η of the other sign.
        let Some(η) = opposite_point(&h, &ξ, r, order, control)? else { continue };
        let zero = balance.push(&zero_between(&h, ξ, η));
        π.truncate(k);
        π.iter_mut().zip(&zero).for_each(|(row, y)| row[0] = -f64::from_rational(y, DOUBLE_BITS));
        return Ok(Some(Sign::Changes(variety.section(&π, control)?)));
    }
    Ok(None)
}

/// The moment problem: the point nearest to ξ, within r of it, at which h = −ε.
fn opposite_point(
    h: &Poly,
    ξ: &[RBig],
    r: i64,
    order: usize,
    control: &Control,
) -> Result<Option<Vec<RBig>>> {
    let f = square_distance(ξ);
    let ball = &Poly::constant((r * r).into()) - &f;
    let mut system = System::new(ξ.len(), Vec::new(), vec![crate::poly::Condition::nonnegative(ball)]);
    let lowest = minimize_system(h, &system, order, control)?;
    let depth = -lowest.value;
    let Some(ε) = (depth / 2.0).min(1.0).to_rational().filter(|_| depth > DEPTH) else { return Ok(None) };
    system.equations.push(h + &Poly::constant(ε));
    let nearest = minimize_system(&f, &system, order, control)?;
    // The sign is checked exactly, so any guess is safe when the minimizer cannot be extracted.
    let guesses = [nearest, lowest].into_iter().flat_map(guesses);
    let mut points = guesses.filter_map(|point| point.iter().map(f64::to_rational).collect());
    Ok(points.find(|η: &Vec<RBig>| h.evaluate(η) < RBig::ZERO))
}

/// The minimizers of a relaxation, then the mean of its series.
fn guesses(solution: Solution) -> impl Iterator<Item = Vec<f64>> {
    let mean = |σ: Series| (0..σ.variables()).map(|i| σ.at(&Monomial::variable(i)).ok()).collect();
    solution.measure.into_iter().map(|atom| atom.point).chain(solution.series.and_then(mean))
}

/// Whether h − δ(1 + |x|²)ᵈ is a sum of squares. Then no error in h or in the solver can hide a change of sign.
fn is_positive(h: &Poly, variables: usize, order: usize, control: &Control) -> Result<bool> {
    let base = &Poly::one() + &square_distance(&vec![RBig::ZERO; variables]);
    let δ = Poly::constant(DEPTH.to_rational().unwrap_or(RBig::ONE));
    let margin = (0..order).try_fold(δ, |power, _| power.try_mul(&base, control))?;
    let solution =
        minimize_system(&(h - &margin), &System { variables, ..System::default() }, order, control)?;
    Ok(solution.status == Termination::Optimal && solution.value >= 0.0)
}

fn zero_between(h: &Poly, mut above: Vec<RBig>, mut below: Vec<RBig>) -> Vec<RBig> {
    for _ in 0..BISECTIONS {
        let middle: Vec<RBig> = above.iter().zip(&below).map(|(a, b)| (a + b) / RBig::from(2)).collect();
        let end = if h.evaluate(&middle) < RBig::ZERO { &mut below } else { &mut above };
        *end = middle;
    }
    above
}

/// The polynomial with its coefficients rounded to doubles, which is all that the solver reads.
fn doubles(p: &Poly) -> Poly {
    Poly::sum(
        p.approximate::<f64>(DOUBLE_BITS)
            .into_terms()
            .into_iter()
            .filter_map(|(m, c)| Some((m, c.to_rational()?))),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Problem;

    /// `Some` of whether the sign changes, for a complete intersection.
    fn verdict(text: &str) -> Option<bool> {
        let (problem, control) = (Problem::parse(&text.replace(';', "\n")).unwrap(), Control::default());
        let System { equations, variables, .. } = problem.rational_system().unwrap();
        let balance = Affine::balancing(&equations, variables, 0.0, &control).unwrap();
        let equations = balance.pull_all(&equations, &control).unwrap();
        sign_change(&equations, variables, variables - equations.len(), &control).unwrap().map(|sign| {
            match sign {
                Sign::Changes(points) => {
                    assert!(!points.is_empty(), "{text}");
                    true
                }
                Sign::Constant => false,
            }
        })
    }

    #[test]
    fn real_varieties_change_sign_at_any_scale() {
        for text in [
            "x^2 + y^2 - 1",
            "x^2 + y^2 - 1e-14",
            "(x - 1e5)^2 + (y + 3e4)^2 - 1",
            "y^2 - x^2*(x - 1)",
            "x^2 - y^2*z",
            "x^2 + y^2 + z^2 - 4; (x - 1)^2 + y^2 - 1",
        ] {
            assert_eq!(verdict(text), Some(true), "{text}");
        }
    }

    #[test]
    fn only_a_positive_equation_is_called_constant() {
        assert_eq!(verdict("x^2 + y^2 + 1e-14"), Some(false));
        assert_eq!(verdict("x^2 + y^2 + z^2 - 1; x + y + z - 3"), Some(false));
        assert_eq!(verdict("x^2 + y^2 + z^2"), None);
        assert_eq!(
            verdict("(x^2 + y^2)^2 + (x - 1)^2*y^2 + (x - 1)^2*x^2 - 1e-12").filter(|real| !real),
            None
        );
    }
}
