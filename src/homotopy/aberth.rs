//! All complex roots of a real polynomial in one variable: proposed by Aberth's iteration, and proved by Krawczyk's
//! test.
//!
//! Aberth, 1973, with the starting points and the stopping rule of Bini, *Numerical computation of polynomial zeros
//! by means of Aberth's method*, 1996.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use super::krawczyk_real;
use crate::numeric::{BigFloat, Complex, Disc, Discs, Point, Real, convert, power_of_two};
use crate::poly::algebra::Univariates;
use crate::run::{Control, DOUBLE_BITS, Result, cost};

/// Coefficients within this many bits of 1 leave doubles room for the squares of the values.
const DOUBLE_RANGE: isize = 300;

/// An angle that keeps the starting points from being symmetric about the real axis.
const TWIST: f64 = 0.7;

/// The search for the roots of one polynomial. It goes on from where it stopped when given more precision.
#[derive(Default)]
pub(crate) struct Aberth {
    guesses: Point<BigFloat>,
}

impl Aberth {
    /// Disjoint discs with one root each: the real roots first, in increasing order and with real centres.
    /// `None` if this precision does not separate them, or the leading coefficient may be zero.
    pub fn isolate(&mut self, f: &[Disc], discs: &Discs, control: &Control) -> Result<Option<Vec<Disc>>> {
        if !f.last().is_some_and(Disc::excludes_zero) {
            return Ok(None);
        }
        let centres: Vec<BigFloat> = f.iter().map(|c| c.centre.re.clone()).collect();
        if self.guesses.is_empty() {
            self.guesses = starting_points(&centres, control)?;
        }
        self.guesses.iter_mut().for_each(|z| *z = discs.point(z).centre);
        sweep(&centres, &mut self.guesses, discs, control)?;

        let ring = Univariates(discs);
        let slope = ring.derivative(f);
        let jets = |t: &[Disc]| {
            control.spend(discs.work(2 * f.len()))?;
            Ok(vec![ring.evaluate(f, &t[0]), ring.evaluate(&slope, &t[0])])
        };
        let mut roots: Vec<Disc> = Vec::new();
        for z in &self.guesses {
            control.spend(discs.work(roots.len() / 2))?;
            match krawczyk_real(&jets, std::slice::from_ref(z), discs, control)?.as_deref() {
                Some([root]) if roots.iter().all(|other| discs.are_apart(root, other)) => {
                    roots.push(root.clone())
                }
                _ => return Ok(None),
            }
        }
        let key = |root: &Disc| (root.excludes_reals(), root.centre.re.clone());
        roots.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        Ok(Some(roots))
    }
}

/// Points on the circles that the Newton polygon gives, improved in doubles where their range allows.
fn starting_points(f: &[BigFloat], control: &Control) -> Result<Point<BigFloat>> {
    let sizes = f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i as isize, c.magnitude()));
    let mut hull: Vec<(isize, isize)> = Vec::new();
    for c in sizes.clone() {
        while let [.., a, b] = hull[..]
            && (b.1 - a.1) * (c.0 - a.0) <= (c.1 - a.1) * (b.0 - a.0)
        {
            hull.pop();
        }
        hull.push(c);
    }
    let mut points = vec![Complex::zero(); hull.first().map_or(0, |lowest| lowest.0 as usize)];
    for edge in hull.windows(2) {
        let count = edge[1].0 - edge[0].0;
        let bits = (edge[0].1 - edge[1].1) as f64 / count as f64;
        let scale = BigFloat::from_rational(&power_of_two(bits.trunc() as isize), DOUBLE_BITS);
        let angle = |k: isize| TWIST * (1 + edge[0].0) as f64 + TAU * k as f64 / count as f64;
        points.extend(
            (0..count).map(|k| Complex::polar(bits.fract().exp2(), angle(k)).to(DOUBLE_BITS).scaled(&scale)),
        );
    }
    if sizes.map(|(_, bits)| bits.abs()).max() > Some(DOUBLE_RANGE) {
        return Ok(points);
    }
    let mut rough: Point<f64> = convert(&points, DOUBLE_BITS);
    sweep(&f.iter().map(Real::to_f64).collect::<Vec<_>>(), &mut rough, &Discs::new(DOUBLE_BITS), control)?;
    Ok(convert(&rough, DOUBLE_BITS))
}

/// Corrects each guess in turn, until the value there is lost in rounding. Convergence into a cluster is linear,
/// so there may be a sweep for each bit.
fn sweep<T: Real>(f: &[T], guesses: &mut [Complex<T>], discs: &Discs<T>, control: &Control) -> Result<()> {
    let rounding = T::from_rational(&power_of_two(2 - discs.bits as isize), DOUBLE_BITS);
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    for _ in 0..discs.bits {
        for i in std::mem::take(&mut moving) {
            control.spend(cost::floats(24 * f.len(), discs.bits))?;
            let (z, size) = (&guesses[i], discs.size(&guesses[i]));
            let (mut value, mut slope, mut bulk) = (Complex::zero(), Complex::zero(), T::zero());
            for c in f.iter().rev() {
                slope = &(&slope * z) + &value;
                value = &value * z;
                value.re += c;
                bulk = bulk * &size + &c.abs();
            }
            // Newton's step for f over the product of the factors t − w, for all the other guesses w.
            let others = guesses.iter().filter(|w| *w != z);
            let pull = others.fold(Complex::zero(), |sum, w| &sum + &(z - w).inverse());
            let step = &value * &(&slope - &(&value * &pull)).inverse();
            let is_finite = step.re.times(&T::zero()).is_zero() && step.im.times(&T::zero()).is_zero();
            if is_finite && discs.size(&value) > bulk * &rounding {
                guesses[i] = z - &step;
                moving.push(i);
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::exact::Rationals;
    use crate::poly::Variables;
    use crate::poly::algebra::dense;

    /// The numbers of real roots and of all roots, if these bits separate them.
    fn count(text: &str, bits: usize) -> Option<(usize, usize)> {
        let (p, discs) = (Variables::new(["x"]).unwrap().parse(text).unwrap().0, Discs::new(bits));
        let f: Vec<Disc> = dense(&p, &Rationals).iter().map(|c| discs.of_rational(c)).collect();
        let roots = Aberth::default().isolate(&f, &discs, &Control::default()).unwrap()?;
        Some((roots.iter().filter(|root| !root.excludes_reals()).count(), roots.len()))
    }

    #[test]
    fn roots_are_separated_only_when_the_precision_allows() {
        assert_eq!(count("x^8 - (20000*x - 1)^2", 100), None);
        assert_eq!(count("x^8 - (20000*x - 1)^2", 200), Some((4, 8)));
        assert_eq!(count("x^8 + (20000*x - 1)^2", 200), Some((0, 8)));
        assert_eq!(count("x * (x - 1e400) * (x^2 + 1e-30)", 128), Some((2, 4)));
        assert_eq!(count("(x - 1)^2 * (x + 2)", 500), None);
    }
}
