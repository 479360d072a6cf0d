//! Krawczyk's test: a proof that a product of discs holds exactly one zero of a square system, and a simple one.
//!
//! Krawczyk, 1969, as Breiding, Rose and Timme use it in *Certifying zeros of polynomial systems using interval
//! arithmetic*, 2023. The discs grow by Rump's ε-inflation.

use super::{Circuit, Jets};
use crate::numeric::dense::{Lu, Matrix, vectorized};
use crate::numeric::exact::Ring;
use crate::numeric::{BigFloat, Complex, Disc, Discs, Point, Real};
use crate::run::{Control, DOUBLE_BITS, Result};

/// Rounds of inflation. The second serves a coordinate whose own correction is far below the others'.
const INFLATIONS: usize = 3;

/// Discs about x that hold exactly one zero of F, if that can be shown.
///
/// `jets` encloses each equation's value and then its gradient, over some discs. With Y ≈ F′(x)⁻¹, the map
/// z ↦ z − Y F(z) takes the discs X into x − Y F(x) + (I − Y F′(X)) (X − x). If that lies strictly inside X, the
/// map is a contraction.
pub(crate) fn krawczyk<T: Real>(
    jets: &impl Fn(&[Disc<T>]) -> Result<Vec<Disc<T>>>,
    x: &[Complex<T>],
    discs: &Discs<T>,
    control: &Control,
) -> Result<Option<Vec<Disc<T>>>> {
    let n = x.len();
    let mut around: Vec<Disc<T>> = x.iter().map(|z| discs.point(z)).collect();
    let at_x = jets(&around)?;
    debug_assert_eq!(at_x.len(), n * (n + 1), "the system is square");
    let Some(y) = inverse_jacobian(&at_x, n, discs) else { return Ok(None) };
    // Row i of Y times column j of the jets.
    let product = |jets: &[Disc<T>], i: usize, j: usize| {
        let pairs = y[i].iter().zip(jets[j..].iter().step_by(n + 1));
        discs.dot(pairs.filter(|(_, entry)| !discs.is_zero(entry)))
    };
    let correction: Vec<T> = (0..n).map(|i| discs.bound(&product(&at_x, i, 0))).collect();
    let mut reach = correction.clone();
    for _ in 0..INFLATIONS {
        control.spend(discs.work(n * n * n))?;
        for (disc, reach) in around.iter_mut().zip(&reach) {
            disc.radius = reach.clone() + reach;
        }
        let over_discs = jets(&around)?;
        for (i, reach) in reach.iter_mut().enumerate() {
            *reach = correction[i].clone();
            for (j, disc) in around.iter().enumerate() {
                let entry = product(&over_discs, i, j + 1);
                let entry = if i == j { discs.sub(&entry, &discs.one()) } else { entry };
                *reach = discs.upward(discs.bound(&entry) * &disc.radius + &*reach);
            }
        }
        if reach.iter().zip(&around).all(|(reach, disc)| *reach < disc.radius) {
            return Ok(Some(around));
        }
    }
    Ok(None)
}

/// The test for real equations. The centres are real if the zero is, and otherwise some disc has no real number.
pub(crate) fn krawczyk_real<T: Real>(
    jets: &impl Fn(&[Disc<T>]) -> Result<Vec<Disc<T>>>,
    x: &[Complex<T>],
    discs: &Discs<T>,
    control: &Control,
) -> Result<Option<Vec<Disc<T>>>> {
    let found = krawczyk(jets, x, discs, control)?;
    if found.as_ref().is_none_or(|found| is_real(found) || found.iter().any(Disc::excludes_reals)) {
        return Ok(found);
    }
    // Discs with real centres hold the conjugate of their only zero.
    let real: Point<T> = x.iter().map(|z| Complex::real(z.re.clone())).collect();
    krawczyk(jets, &real, discs, control)
}

/// Narrow discs around the zero in some wide ones, over which `jets` encloses the equations and their gradients.
///
/// The same map z ↦ z − Y F(z) is iterated, so only F is needed in the `fine` precision. If it shrinks distances
/// in the wide discs by half, the zero is within twice the last step.
pub(super) fn contract<T: Real>(
    wide: &[Disc<T>],
    jets: &[Disc<T>],
    coarse: &Discs<T>,
    values: &Circuit<BigFloat>,
    fine: &Discs,
    control: &Control,
) -> Result<Option<Vec<Disc>>> {
    let (n, weights) = (wide.len(), wide.iter().map(|disc| disc.centre.weight()).collect::<Vec<f64>>());
    control.spend(coarse.work(n * n * n) + fine.work(2 * n * n))?;
    let Some(y) = inverse_jacobian(jets, n, coarse) else { return Ok(None) };
    let excess = |i: usize, j: usize| {
        let entry = coarse.dot(y[i].iter().zip(jets[j + 1..].iter().step_by(n + 1)));
        coarse.bound(&if i == j { coarse.sub(&entry, &coarse.one()) } else { entry }).to_f64() * weights[j]
            / weights[i]
    };
    // A quarter leaves room for the rounding of this sum and of the radii.
    if !(0..n).all(|i| (0..n).map(|j| excess(i, j)).sum::<f64>() < 0.25) {
        return Ok(None);
    }
    let cast = |list: &[Disc<T>]| list.iter().map(|disc| fine.cast(disc)).collect::<Option<Vec<Disc>>>();
    let (Some(y), Some(wide)) = (y.iter().map(|row| cast(row)).collect::<Option<Vec<_>>>(), cast(wide))
    else {
        return Ok(None);
    };
    let (mut x, mut residual) =
        (wide.iter().map(|disc| disc.centre.clone()).collect::<Point<BigFloat>>(), Jets::default());
    let mut last = isize::MAX;
    // Each step gains about the coarse precision, so after one that small the next is lost in rounding.
    while last > (coarse.bits / 2) as isize - fine.bits as isize {
        control.spend(8 * values.work() + fine.work(n * n / 2))?;
        values.evaluate(&x, &mut residual);
        let mut longest = isize::MIN;
        for (x, row) in x.iter_mut().zip(&y) {
            let mut step = Complex::zero();
            row.iter().zip(residual.rows()).for_each(|(y, value)| step.add_product(&y.centre, &value[0]));
            longest = longest.max(step.re.magnitude()).max(step.im.magnitude());
            *x = &*x - &step;
        }
        if longest >= std::mem::replace(&mut last, longest) {
            break;
        }
    }
    let mut narrow: Vec<Disc> = x.iter().map(|z| fine.point(z)).collect();
    let (residual, weights) = (
        values.enclose(&narrow, fine, control)?,
        weights.iter().map(|&w| BigFloat::from_f64(w, DOUBLE_BITS)),
    );
    let steps = y
        .iter()
        .zip(weights.clone())
        .map(|(row, weight)| fine.bound(&fine.dot(row.iter().zip(&residual))) / &weight);
    let longest = steps.fold(BigFloat::zero(), |a, b| if a < b { b } else { a });
    narrow
        .iter_mut()
        .zip(weights)
        .for_each(|(disc, weight)| disc.radius = (longest.clone() + &longest) * &weight);
    Ok(narrow
        .iter()
        .zip(&wide)
        .all(|(inner, outer)| fine.is_inside(inner, &outer.halved()))
        .then_some(narrow))
}

/// Whether a zero that [`krawczyk_real`] gave is real.
pub(crate) fn is_real<T: Real>(zero: &[Disc<T>]) -> bool {
    zero.iter().all(|disc| disc.centre.im.is_zero())
}

/// The rows of an approximate inverse. Its errors can only fail the test.
fn inverse_jacobian<T: Real>(jets: &[Disc<T>], n: usize, discs: &Discs<T>) -> Option<Vec<Vec<Disc<T>>>> {
    let (mut lu, mut y) = (Lu::zeros(n, 2 * n), Matrix::from_fn(n, n, |_, _| Complex::zero()));
    for (i, (row, jet)) in
        lu.cleared().chunks_exact_mut(2 * n.max(1)).zip(jets.chunks_exact(n + 1)).enumerate()
    {
        row.iter_mut().zip(&jet[1..]).for_each(|(entry, disc)| entry.clone_from(&disc.centre));
        row[n + i] = Complex::one();
    }
    let regular = vectorized(
        #[inline(always)]
        || lu.solve_augmented(&vec![1.0; n], &mut vec![0.0; n], &mut y),
    );
    regular.then(|| (0..n).map(|i| (0..n).map(|j| discs.point(&y[(i, j)])).collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::homotopy::{Circuit, Precision};
    use crate::poly::Problem;

    fn test(text: &str, x: [Complex; 2]) -> Option<Vec<Disc<f64>>> {
        let (system, control) =
            (Problem::parse(text).unwrap().rational_system().unwrap(), Control::default());
        let circuit = Circuit::new(&system.equations, 2, Precision::DOUBLE, &control).unwrap();
        let discs = Discs::new(Precision::DOUBLE.0);
        krawczyk_real(&|x: &[Disc<f64>]| circuit.enclose(x, &discs, &control), &x, &discs, &control).unwrap()
    }

    #[test]
    fn only_a_simple_zero_passes() {
        let (one, near) = (Complex::one(), Complex { re: 1.0 + 1e-9, im: 1e-12 });
        assert!(is_real(&test("x^2 + y^2 = 2 \n x = y", [near, one]).unwrap()));
        assert!(test("x^2 + y^2 = 2 \n x + y = 2", [near, one]).is_none());
        assert!(test("(x - 1)^2 = -1e-30 \n y = 1", [one, one]).is_none());
        assert!(!is_real(&test("(x - 1)^2 = -1e-8 \n y = 1", [Complex { re: 1.0, im: 1e-4 }, one]).unwrap()));
    }
}
