//! Comparisons of an angle with constants. Two bounds describe an arc of its circle.

use std::f64::consts::PI;

use dashu_ratio::RBig;

use super::angles::misuse;
use super::formula::{Conjuncts, Truth};
use super::keywords::is_connective;
use crate::poly::{Literal, Monomial, Poly, Relation, Signs};
use crate::run::{Error, Result, cost};
use crate::text::algebra::{
    Fraction, Proviso, Ratio, constant, half_turn, has_square_roots, multiple_of_pi, variable,
};
use crate::text::function::angles;
use crate::text::reader::Reader;
use crate::text::token::{Comparison, Kind, Token};

/// The coefficients of a rational chord are rounded to one over this. On the circle, that moves its polynomial by at
/// most 3/2 of those units, which is less than the margin.
const CHORD_SCALE: f64 = 1e7;
const CHORD_MARGIN: i64 = 2;

#[derive(Clone)]
pub(super) enum AngleOrSide {
    /// The number of the angle's cosine.
    Angle(usize),
    Side((Fraction, Vec<Proviso>)),
}

/// One end of an arc.
pub(super) struct AngleBound {
    cosine: usize,
    /// As a multiple of π.
    end: RBig,
    is_upper: bool,
    is_strict: bool,
    at: usize,
}

impl Reader<'_, '_> {
    pub fn is_angle(&self, token: Token) -> bool {
        !self.angles.is_empty()
            && token.kind == Kind::Name
            && self.names.variable(token.text).is_none()
            && self.names.angle(token.text).is_some_and(|cosine| self.angles.contains(&cosine))
    }

    /// Whether the chain of comparisons that starts here has an angle outside all brackets.
    pub(super) fn compares_angle(&self) -> Result<bool> {
        let mut ahead = self.tokens;
        while !self.angles.is_empty() && ahead.next.kind != Kind::End {
            self.algebra.meter.spend(cost::lookups(2))?;
            let next = ahead.next;
            if ahead.depth == self.tokens.depth {
                let ends =
                    [Kind::Or, Kind::And, Kind::Comma, Kind::Semicolon, Kind::Newline].contains(&next.kind);
                if ends || matches!(next.kind, Kind::Close(_)) || is_connective(next, self.variables()) {
                    break;
                }
                if self.is_angle(next) {
                    return Ok(true);
                }
            }
            ahead.advance()?;
        }
        Ok(false)
    }

    /// Reads one side of a comparison. Beside an angle, π stays a symbol.
    pub(super) fn angle_or_side(&mut self, on_angle: bool) -> Result<AngleOrSide> {
        self.in_angle = on_angle;
        let side = self.side_with_provisos();
        self.in_angle = false;
        let side = side?;
        let cosine = side.0.above.first().and_then(|(m, _)| m.width().checked_sub(1));
        Ok(match cosine.filter(|&i| on_angle && i < self.variables().names().len()) {
            Some(i) if side.0 == variable(i).into() => AngleOrSide::Angle(i),
            _ => AngleOrSide::Side(side),
        })
    }

    /// Adds the comparison of an angle with a constant.
    pub(super) fn bound(
        &mut self,
        sides: (AngleOrSide, AngleOrSide),
        comparison: Comparison,
        at: usize,
        conjuncts: &mut Conjuncts,
    ) -> Result<()> {
        let angle = match &sides {
            (AngleOrSide::Angle(i), _) | (_, AngleOrSide::Angle(i)) => Some(*i),
            _ => None,
        };
        let found = match sides {
            (AngleOrSide::Angle(i), AngleOrSide::Side((end, _))) => Some((i, end, comparison.rises())),
            (AngleOrSide::Side((end, _)), AngleOrSide::Angle(i)) => Some((i, end, !comparison.rises())),
            _ => None,
        };
        let found = found.and_then(|(cosine, end, is_upper)| Some((cosine, multiple_of_pi(&end)?, is_upper)));
        let Some((cosine, end, is_upper)) = found else {
            return Err(self.not_a_bound(angle, at)?);
        };
        if let Comparison::Equal | Comparison::Unequal = comparison {
            let is_there = self.is_at(cosine, &end).map_err(|error| self.locate(error))?;
            conjuncts.truths.push(Truth::of(if comparison == Comparison::Equal {
                is_there
            } else {
                !is_there
            }));
        } else {
            let is_strict = matches!(comparison, Comparison::Above | Comparison::Below);
            conjuncts.bounds.push(AngleBound { cosine, end, is_upper, is_strict, at });
        }
        Ok(())
    }

    /// The error for a comparison of the angle with this cosine that is no bound.
    fn not_a_bound(&self, cosine: Option<usize>, at: usize) -> Result<Error> {
        let named = angles(self.variables()).into_iter().find(|&(_, i)| Some(i) == cosine);
        let found = named.map(|(name, _)| misuse(name, self.tokens.text, &self.algebra.meter.control));
        let cause =
            "outside a sine or a cosine, an angle can only be compared with a constant such as pi/6 or 30°";
        Ok(found.transpose()?.flatten().unwrap_or_else(|| self.tokens.error(at, cause)))
    }

    /// Pairs each bound with the next one on the same angle.
    pub(super) fn arcs(&mut self, mut bounds: Vec<AngleBound>) -> Result<Vec<Truth>> {
        bounds.sort_by_key(|bound| bound.cosine);
        let mut arcs = Vec::new();
        for pair in bounds.chunks(2) {
            let (low, high) = match pair {
                [a, b] if a.cosine == b.cosine && a.is_upper != b.is_upper => {
                    if b.is_upper {
                        (a, b)
                    } else {
                        (b, a)
                    }
                }
                _ => {
                    let cause = "an angle is a point of a circle, so it needs two bounds, as in 0 <= t <= pi";
                    return Err(self.tokens.error(pair[0].at, cause));
                }
            };
            if low.end > high.end {
                let cause = "this arc runs backwards: to pass through 0, write it as in -10° <= t <= 10°";
                return Err(self.tokens.error(pair[1].at, cause));
            }
            let exact = self.arc(low, high)?;
            arcs.push(Truth::of(self.between_chords(exact, low, high)));
        }
        Ok(arcs)
    }

    /// An arc shorter than the circle is one side of its chord: sin(t − a) − sin(t − b) ≥ sin(b − a).
    fn arc(&mut self, low: &AngleBound, high: &AngleBound) -> Result<Literal> {
        let (cosine, length) = (low.cosine, &high.end - &low.end);
        let open_ends = Vec::from_iter([low, high].into_iter().filter(|bound| bound.is_strict));
        if length >= RBig::from(2) {
            let lacks_one = length == RBig::from(2) && open_ends.len() == 2;
            return if lacks_one { self.is_at(cosine, &low.end).map(|end| !end) } else { Ok(Literal::TRUE) };
        }
        if length.is_zero() {
            return if open_ends.is_empty() { self.is_at(cosine, &low.end) } else { Ok(Literal::FALSE) };
        }
        let (from, to) =
            (self.turned(Ratio::Sine, cosine, &low.end)?, self.turned(Ratio::Sine, cosine, &high.end)?);
        let chord = self.algebra.ratio(Ratio::Sine, half_turn(length).into())?;
        let side = self.algebra.subtract(from, to).and_then(|side| self.algebra.subtract(side, chord))?;
        let inside = self
            .algebra
            .test(side, if open_ends.len() == 2 { Relation::Positive } else { Relation::Nonnegative })?;
        let [open] = open_ends[..] else { return Ok(inside) };
        let is_there = self.is_at(cosine, &open.end)?;
        Ok(self.algebra.formula.all([inside, !is_there]))
    }

    /// The same arc, with a rational chord just inside its own and one just outside. These settle most branches without
    /// the number field of its ends. The arc is where cos(t − middle) ≥ cos(half of its length).
    fn between_chords(&mut self, exact: Literal, low: &AngleBound, high: &AngleBound) -> Literal {
        let two = RBig::from(2);
        let (middle, half) = ((&high.end + &low.end) / &two, (&high.end - &low.end) / &two);
        if half >= RBig::ONE || [low, high].iter().all(|bound| has_square_roots(&bound.end)) {
            return exact;
        }
        let middle = &middle - RBig::from((&middle / &two).floor()) * two;
        let [middle, half] = [middle, half].map(|angle| PI * angle.to_f64().value());
        let whole = |x: f64| RBig::from((x * CHORD_SCALE).round() as i64);
        let side = |margin: i64| {
            let (cosine, sine) = (Monomial::variable(low.cosine), Monomial::variable(low.cosine + 1));
            let level = -whole(half.cos()) - RBig::from(margin);
            Poly::sum([(cosine, whole(middle.cos())), (sine, whole(middle.sin())), (Monomial::one(), level)])
        };
        let formula = &mut self.algebra.formula;
        let [inner, outer] =
            [CHORD_MARGIN, -CHORD_MARGIN].map(|margin| formula.sign(side(margin), Signs::POSITIVE));
        let either = formula.any([inner, exact]);
        formula.all([outer, either])
    }

    fn is_at(&mut self, cosine: usize, end: &RBig) -> Result<Literal> {
        let (sine, near) = (self.turned(Ratio::Sine, cosine, end)?, self.turned(Ratio::Cosine, cosine, end)?);
        let gap = self.algebra.subtract(near, constant(RBig::ONE).into())?;
        let both = [self.algebra.test(sine, Relation::Zero)?, self.algebra.test(gap, Relation::Zero)?];
        Ok(self.algebra.formula.all(both))
    }

    /// A ratio of the angle less a multiple of π.
    fn turned(&mut self, ratio: Ratio, cosine: usize, end: &RBig) -> Result<Fraction> {
        let argument = self.algebra.subtract(variable(cosine).into(), half_turn(end.clone()).into())?;
        self.algebra.ratio(ratio, argument)
    }
}
