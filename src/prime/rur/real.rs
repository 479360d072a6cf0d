//! The real points: their coordinates, and signs at them. Balls decide what is not zero, and algebra what is.

use dashu_base::{BitTest, Sign};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Rur;
use crate::numeric::exact::{Field, Integers, Rationals, Ring, height, without_content};
use crate::numeric::{Ball, Balls};
use crate::poly::Poly;
use crate::poly::algebra::{RealRoot, Univariates, exact_quotient, may_have_factor, real_roots};
use crate::run::{Control, Result, cost};

/// The first precision of a ball evaluation. It doubles until the question is settled.
const FIRST_BITS: usize = 128;

/// A divisor is found from its roots at the precision of the leading coefficient. Past this many bits, primes are
/// first asked whether there can be one.
const SHORT_LEAD: usize = 256;

impl Rur {
    pub fn real(&self, control: &Control) -> Result<Vec<RealRoot>> {
        real_roots(&self.eliminant, control)
    }

    /// The divisor of `eliminant` over ℚ that has just these roots, if there is one.
    pub fn divisor(&self, roots: &mut [RealRoot], control: &Control) -> Result<Option<Vec<IBig>>> {
        if roots.len() == self.count() {
            return Ok(Some(self.eliminant.clone()));
        }
        // Scaled to the same leading coefficient, a divisor has integer coefficients.
        let lead = &self.eliminant[self.count()];
        if lead.bit_len() > SHORT_LEAD && !self.may_have_divisor(roots.len(), control)? {
            return Ok(None);
        }
        let product = until_settled(lead.bit_len() + FIRST_BITS / 2, |balls| {
            let mut product = vec![balls.of_rational(&lead.clone().into())];
            let values =
                roots.iter_mut().map(|root| root.ball(balls, control)).collect::<Result<Vec<_>>>()?;
            let trace =
                balls.mul(&product[0], &values.iter().fold(balls.zero(), |sum, t| balls.add(&sum, t)));
            if balls.sub(&trace, &balls.of_rational(&balls.centre(&trace).round().into())).sign().is_some() {
                return Ok(Some(None));
            }
            for t in &values {
                control.spend(cost::operations(product.len(), balls.cost(t, t)))?;
                product = Univariates(balls).mul(&product, &vec![balls.neg(t), balls.one()]);
            }
            let narrow = product.iter().all(|c| c.radius.bit_len() + 8 < balls.bits);
            Ok(narrow.then(|| Some(product.iter().map(|c| balls.centre(c).round()).collect::<Vec<IBig>>())))
        })?;
        Ok(product.map(without_content).filter(|candidate| {
            roots.iter().all(|root| root.is_root_of(candidate))
                && exact_quotient(&self.eliminant, candidate).is_some()
        }))
    }

    fn may_have_divisor(&self, degree: usize, control: &Control) -> Result<bool> {
        let known = self.cache().irrational.filter(|_| degree == 1);
        let possible =
            known.map_or_else(|| may_have_factor(&self.eliminant, degree, control), |none| Ok(!none))?;
        if degree == 1 {
            self.cache().irrational = Some(!possible);
        }
        Ok(possible)
    }

    /// A real point, if its coordinates are rational.
    pub fn rational_point(&self, root: &mut RealRoot, control: &Control) -> Result<Option<Vec<RBig>>> {
        let Some(linear) = self.divisor(std::slice::from_mut(root), control)? else { return Ok(None) };
        let (top, bottom) = (-&linear[0], &linear[1]);
        // f(t) times the power of the denominator of t that is one below the count.
        let value = |f: &[IBig]| {
            let step = |(sum, power): (IBig, IBig), c: &IBig| (sum * &top + c * &power, power * bottom);
            f.iter().rev().fold((IBig::ZERO, IBig::ONE), step).0
        };
        let slope = value(&Univariates(&Integers).derivative(&self.eliminant));
        let coordinate = |(integers, scale): &(Vec<IBig>, RBig)| {
            RBig::from_parts_signed(value(integers), slope.clone()) * scale
        };
        let point = self.numerators.iter().map(coordinate).collect();
        let mut refusal = Ok(());
        let announce = |p: &Poly, point: &[RBig]| {
            refusal = p.announce_value(|i| height(&point[i]), true, control);
            refusal.clone().ok()
        };
        let image = self.graph.apply(
            point,
            |c| Some(c.clone()),
            |a, b| Some(Rationals.div(a, b)),
            announce,
            &Rationals,
        );
        refusal.map(|()| image)
    }

    fn enclose(&self, root: &mut RealRoot, balls: &Balls, control: &Control) -> Result<Option<Vec<Ball>>> {
        let key = (root.name(), balls.bits);
        if let Some(known) = self.cache().enclosures.get(&key) {
            return Ok(known.clone());
        }
        let t = root.ball(balls, control)?;
        let slope = Univariates(&Integers).derivative(&self.eliminant);
        control
            .spend(cost::operations((self.numerators.len() + 1) * self.count(), balls.cost(&t, &t) / 2))?;
        let (below, unit) = balls.scaled_value(&slope, &t);
        let coordinate = |(integers, scale): &(Vec<IBig>, RBig)| {
            below.sign()?;
            let (above, own) = balls.scaled_value(integers, &t);
            balls.div(&balls.scale(&above, scale, own as isize - unit as isize), &below)
        };
        let point: Option<_> = self.numerators.iter().map(coordinate).collect();
        let mut refusal = Ok(());
        let announce = |p: &Poly, point: &[Ball]| {
            refusal = announce_at(p, point, balls, control);
            refusal.clone().ok()
        };
        let point = point.and_then(|point| {
            self.graph.apply(point, |c| Some(balls.of_rational(c)), |a, b| balls.div(a, b), announce, balls)
        });
        refusal?;
        self.cache().enclosures.insert(key, point.clone());
        Ok(point)
    }

    /// The sign of a polynomial at a real point; `None` if it is zero.
    pub fn sign(&self, p: &Poly, root: &mut RealRoot, control: &Control) -> Result<Option<Sign>> {
        until_settled(FIRST_BITS, |balls| {
            let Some(point) = self.enclose(root, balls, control)? else { return Ok(None) };
            announce_at(p, &point, balls, control)?;
            let value = p.evaluate_in(&point, |c| balls.of_rational(c), balls);
            match value.sign() {
                Some(sign) => Ok(Some(Some(sign))),
                None => Ok(self.vanishes(p, &value, root, control)?.then_some(None)),
            }
        })
    }

    /// Whether a polynomial's value at a real point is `value`, given that it is a root of the same polynomial.
    pub fn takes(&self, p: &Poly, value: &RealRoot, root: &mut RealRoot, control: &Control) -> Result<bool> {
        let (low, high) = value.short_bounds(control)?;
        Ok(self.sign(&(p - &Poly::constant(low)), root, control)? != Some(Sign::Negative)
            && self.sign(&(p - &Poly::constant(high)), root, control)? != Some(Sign::Positive))
    }

    /// Which of some roots of one polynomial is the value of `p` at a real point, given that it is a root of it.
    pub fn which(
        &self,
        p: &Poly,
        values: &[RealRoot],
        root: &mut RealRoot,
        control: &Control,
    ) -> Result<Option<usize>> {
        for (k, value) in values.iter().enumerate() {
            if self.takes(p, value, root, control)? {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }

    /// Whether a polynomial is zero at a real point, where its value lies in this ball around zero.
    fn vanishes(&self, p: &Poly, value: &Ball, root: &RealRoot, control: &Control) -> Result<bool> {
        if value.radius.is_zero() {
            return Ok(true);
        }
        let known = self.cache().zeros.get(p).cloned();
        let divisor = known.map_or_else(|| self.zeros(std::slice::from_ref(p), control), Ok)?;
        let vanishes = divisor.len() == self.eliminant.len() || root.is_root_of(&divisor);
        self.cache().zeros.insert(p.clone(), divisor);
        Ok(vanishes)
    }

    /// A real point, each coordinate either exactly zero or right to `bits` significant bits.
    pub fn coordinates(&self, root: &mut RealRoot, bits: usize, control: &Control) -> Result<Vec<RBig>> {
        until_settled((bits + FIRST_BITS / 4).next_multiple_of(FIRST_BITS), |balls| {
            let Some(point) = self.enclose(root, balls, control)? else { return Ok(None) };
            let mut coordinates = Vec::new();
            for (i, x) in point.iter().enumerate() {
                if x.accuracy() >= bits {
                    coordinates.push(balls.centre(x));
                } else if x.sign().is_none() && self.vanishes(&Poly::variable(i), x, root, control)? {
                    coordinates.push(RBig::ZERO);
                } else {
                    return Ok(None);
                }
            }
            Ok(Some(coordinates))
        })
    }
}

/// Counts the work of a polynomial's value at a point of balls.
fn announce_at(p: &Poly, point: &[Ball], balls: &Balls, control: &Control) -> Result<()> {
    control.spend(cost::operations(
        p.len() * (p.degree().min(64) + 1),
        balls.cost(&balls.one(), &balls.one()),
    ))?;
    let whole_bits =
        |i: usize| point[i].centre.bit_len().max(point[i].radius.bit_len()).saturating_sub(balls.bits);
    p.announce_value(whole_bits, false, control)
}

/// Doubles the precision until `attempt` gives an answer.
pub(crate) fn until_settled<T>(
    mut bits: usize,
    mut attempt: impl FnMut(&Balls) -> Result<Option<T>>,
) -> Result<T> {
    loop {
        if let Some(answer) = attempt(&Balls { bits })? {
            return Ok(answer);
        }
        bits *= 2;
    }
}
