//! Monomials, in the graded reverse lexicographic order with the first variable largest.

use std::cmp::Ordering;
use std::ops::Mul;

use smallvec::SmallVec;

use crate::run::input_by;

/// A product of powers. It does not know how many variables there are, so variables can be added freely.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial {
    degree: u64,
    /// Variable in the high half and nonzero exponent in the low half, last variable first.
    powers: SmallVec<[u64; 4]>,
}

input_by!(Monomial, |m| m.powers[..]);

fn pack(variable: usize, exponent: u32) -> u64 {
    (variable as u64) << 32 | u64::from(exponent)
}

/// Each operation that can multiply degrees refuses those over [`MAX_WORKING_DEGREE`](super::MAX_WORKING_DEGREE),
/// which leaves room for the products of a few thousand factors. An overflow is therefore a bug, and must not pass.
#[inline]
fn sum(a: u32, b: u32) -> u32 {
    a.checked_add(b).expect("degrees stay far below 2^32")
}

fn unpack(power: u64) -> (usize, u32) {
    ((power >> 32) as usize, power as u32)
}

impl Monomial {
    pub fn one() -> Self {
        Self::default()
    }

    pub fn variable(variable: usize) -> Self {
        Self::power(variable, 1)
    }

    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::descending([(variable, exponent)])
    }

    pub fn from_exponents(exponents: &[u32]) -> Self {
        Self::descending(exponents.iter().copied().enumerate().rev())
    }

    /// From variables and their exponents, the last variable first.
    pub fn descending(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let mut monomial = Self::one();
        powers.into_iter().for_each(|(variable, exponent)| monomial.push(variable, exponent));
        monomial
    }

    #[inline]
    fn push(&mut self, variable: usize, exponent: u32) {
        if exponent > 0 {
            self.degree += u64::from(exponent);
            self.powers.push(pack(variable, exponent));
        }
    }

    /// Every monomial in the first `variables` variables up to a degree, in increasing order.
    pub fn up_to(variables: usize, degree: usize) -> Vec<Self> {
        let mut all = vec![Self::one()];
        let mut start = 0;
        for _ in 0..degree {
            let next: Vec<Self> = all[start..].iter().flat_map(|m| m.successors(variables)).collect();
            start = all.len();
            all.extend(next);
        }
        all.sort_unstable();
        all
    }

    /// The multiples by one variable, from the last one present on. Each monomial follows exactly one other.
    pub fn successors(&self, variables: usize) -> impl Iterator<Item = Self> {
        (self.width().saturating_sub(1)..variables).map(move |i| self * &Self::variable(i))
    }

    pub fn degree(&self) -> usize {
        self.degree as usize
    }

    pub fn is_one(&self) -> bool {
        self.degree == 0
    }

    /// One more than the last variable present.
    pub fn width(&self) -> usize {
        self.powers.first().map_or(0, |&power| unpack(power).0 + 1)
    }

    /// The variables present with their exponents, first variable first.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator {
        self.powers.iter().rev().map(|&power| unpack(power))
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers().find(|&(i, _)| i == variable).map_or(0, |(_, exponent)| exponent)
    }

    pub fn exponents(&self, variables: usize) -> Vec<u32> {
        let mut exponents = vec![0; variables.max(self.width())];
        self.powers().for_each(|(i, exponent)| exponents[i] = exponent);
        exponents
    }

    /// The part in the variables that `keep` accepts.
    pub fn restrict(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self::descending(self.powers().rev().filter(|&(i, _)| keep(i)))
    }

    /// The product of the variables present.
    pub fn radical(&self) -> Self {
        Self::descending(self.powers().rev().map(|(i, _)| (i, 1)))
    }

    /// The monomial with each variable i replaced by `new(i)`.
    pub fn rename(&self, new: impl Fn(usize) -> usize) -> Self {
        let mut powers: SmallVec<[u64; 4]> = self.powers().rev().map(|(i, e)| pack(new(i), e)).collect();
        powers.sort_unstable_by(|a, b| b.cmp(a));
        powers.dedup_by(|next, kept| {
            let ((i, e), (j, f)) = (unpack(*next), unpack(*kept));
            *kept = pack(j, if i == j { sum(e, f) } else { f });
            i == j
        });
        Self { degree: self.degree, powers }
    }

    pub fn divides(&self, other: &Self) -> bool {
        let mut theirs = other.powers.iter();
        self.degree <= other.degree
            && self.powers.iter().all(|&mine| {
                theirs.find(|&&power| power >> 32 <= mine >> 32).is_some_and(|&power| power >= mine)
            })
    }

    pub fn is_square(&self) -> bool {
        self.powers().all(|(_, e)| e % 2 == 0)
    }

    /// The largest monomial whose square divides this one.
    pub fn half(&self) -> Self {
        Self::descending(self.powers().rev().map(|(i, e)| (i, e / 2)))
    }

    /// self / gcd(self, other): the quotient when `other` divides.
    pub fn without(&self, other: &Self) -> Self {
        self.merge(other, u32::saturating_sub)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.merge(other, u32::max)
    }

    #[inline]
    fn merge(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let (mut left, mut right) = (&self.powers[..], &other.powers[..]);
        let mut merged = Self::one();
        while let Some(&top) = left.first().max(right.first()) {
            let take = |side: &mut &[u64]| match side.split_first() {
                Some((&power, rest)) if power >> 32 == top >> 32 => {
                    *side = rest;
                    power as u32
                }
                _ => 0,
            };
            merged.push(unpack(top).0, combine(take(&mut left), take(&mut right)));
        }
        merged
    }
}

impl Mul for &Monomial {
    type Output = Monomial;

    fn mul(self, other: Self) -> Monomial {
        self.merge(other, sum)
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree.cmp(&other.degree).then_with(|| other.powers[..].cmp(&self.powers[..]))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
