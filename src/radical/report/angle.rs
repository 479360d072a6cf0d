//! The angle of a point on a circle, to far more digits than are printed, so that it is rounded only once.

use dashu_base::{Abs, Sign};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// The relative precision of an arctangent.
const BITS: usize = 128;

/// An angle above −π and up to π: a number of quarter turns, and a rest in radians.
pub(super) struct Angle(RBig, RBig);

impl Angle {
    /// `None` at the origin.
    pub fn of(cosine: &RBig, sine: &RBig) -> Option<Self> {
        let turns = |count: i32| RBig::from(if sine.sign() == Sign::Negative { -count } else { count });
        if sine.clone().abs() > cosine.clone().abs() {
            return Some(Self(turns(1), -arctangent(cosine / sine)));
        }
        let quarters = turns(if cosine.sign() == Sign::Negative { 2 } else { 0 });
        (!cosine.is_zero()).then(|| Self(quarters, arctangent(sine / cosine)))
    }

    pub fn radians(&self) -> RBig {
        &self.0 * arctangent(RBig::ONE) * RBig::from(2) + &self.1
    }

    pub fn degrees(&self) -> RBig {
        &self.0 * RBig::from(90) + &self.1 / arctangent(RBig::ONE) * RBig::from(45)
    }
}

/// Euler's series for |x| ≤ 1: x/(1 + x²) · Σₙ Πₖ₌₁ⁿ 2ky/(2k + 1), where y = x²/(1 + x²) is at most 1/2.
fn arctangent(x: RBig) -> RBig {
    let (one, norm) = (IBig::ONE << BITS, x.sqr() + RBig::ONE);
    let y = (x.sqr() / &norm * &one).round();
    let (mut sum, mut term) = (IBig::ZERO, one.clone());
    for k in 1..=BITS {
        sum += &term;
        term = ((term * &y * (2 * k)) >> BITS) / (2 * k + 1);
    }
    x / norm * sum / one
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::decimal;

    #[test]
    fn angles_are_right_in_every_octant() {
        let angle = |cosine: i32, sine: i32| Angle::of(&cosine.into(), &sine.into()).unwrap();
        assert_eq!(decimal(&angle(-1, 0).radians(), 30), "3.14159265358979323846264338328");
        for (cosine, sine) in (-3..=3).flat_map(|c| (-3..=3).map(move |s| (c, s))).filter(|&p| p != (0, 0)) {
            let (found, expected) = (angle(cosine, sine), f64::from(sine).atan2(cosine.into()));
            assert!((found.radians().to_f64().value() - expected).abs() < 1e-15);
            assert!((found.degrees().to_f64().value() - expected.to_degrees()).abs() < 1e-13);
        }
    }
}
