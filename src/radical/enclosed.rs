//! The real solutions of a finite system as proved discs, with no exact representation of them.

use dashu_ratio::RBig;

use super::part::Part;
use crate::homotopy::{CountedZeros, Disc, Discs, Enclosures, Tower, admits};
use crate::numeric::exact::Ring;
use crate::poly::{Monomial, Poly, System};
use crate::run::schedule::{self, Schedule};
use crate::run::{Control, Phase, Priority, Result};

/// A system with no more complex solutions than this is as quick in exact algebra, which tells more about them.
const FEW: usize = 24;

/// A system with more complex solutions than this is large.
const MANY: usize = 256;

/// A sum over several points may be a longer fraction than a coordinate. This many times the bits are searched.
const SUM_GROWTH: usize = 4;

/// The real solutions that meet the sign conditions.
pub(super) struct Enclosed {
    zeros: Box<dyn Enclosures + Send>,
    /// Each by its number among the zeros, with its coordinates if they are rational.
    solutions: Vec<(usize, Option<Vec<RBig>>)>,
    everything: bool,
}

/// Whether the equations are a square system that may have many zeros.
pub(super) fn applies(system: &System) -> bool {
    degrees(system).count() == system.variables && bezout(system) > FEW
}

/// How the exact search is scheduled beside continuation on such a system.
pub(super) fn exact_schedule(system: &System) -> Schedule {
    if bezout(system) > MANY { schedule::LARGE_EXACT_SEARCH } else { schedule::EXACT_SEARCH }
}

fn degrees(system: &System) -> impl Iterator<Item = usize> {
    system.equations.iter().filter(|p| !p.is_zero()).map(Poly::degree)
}

/// Only compared with small numbers, so it may saturate.
fn bezout(system: &System) -> usize {
    degrees(system).fold(1, usize::saturating_mul)
}

/// For a system to which this [`applies`]. `None` unless its zeros are many, and all simple.
pub(super) fn solve(system: &System, control: &Control) -> Result<Option<Enclosed>> {
    let equations: Vec<Poly> = system.equations.iter().filter(|p| !p.is_zero()).cloned().collect();
    control.enter(Phase::Tracking);
    let (mut zeros, real, all_real): (Box<dyn Enclosures + Send>, Vec<usize>, bool) =
        if let Some(tower) = Tower::find(&equations, system.variables, control)? {
            let (real, all_real) = ((0..tower.count()).collect(), tower.is_all_real());
            (Box::new(tower), real, all_real)
        } else if let Some(zeros) = CountedZeros::find(&equations, system.variables, FEW + 1, control)? {
            let real: Vec<usize> = (0..zeros.count()).filter(|&k| zeros.is_real(k)).collect();
            let all_real = real.len() == zeros.count();
            (Box::new(zeros), real, all_real)
        } else {
            return Ok(None);
        };
    let mut solutions = Vec::new();
    control.with_priority(Priority::ZEROS_PROVED, || {
        zeros.prepare(&real, 1, control)?;
        for &k in &real {
            if admits(system, |p| zeros.sign(p, k, control))? {
                solutions.push((k, zeros.rational(k, control)?));
            }
        }
        Ok(())
    })?;
    control.explain(|| format!("real solutions, each proved by Krawczyk's test: {}", solutions.len()));
    Ok(Some(Enclosed { zeros, everything: all_real && solutions.len() == real.len(), solutions }))
}

impl Enclosed {
    /// Whether every complex zero is a solution, so that the equations generate the answer.
    pub fn is_everything(&self) -> bool {
        self.everything
    }

    /// The solutions, with each coordinate exact or right to `bits` significant bits.
    pub fn parts(&mut self, bits: usize, control: &Control) -> Result<Vec<Part>> {
        let irrational = self.solutions.iter().filter(|(_, rational)| rational.is_none());
        self.zeros.prepare(&Vec::from_iter(irrational.map(|&(k, _)| k)), bits, control)?;
        let part = |(k, rational): &(usize, Option<Vec<RBig>>)| match rational {
            Some(point) => Ok(Part::point(point.clone(), true)),
            None => {
                let coordinates = self.zeros.coordinates(*k, bits, control)?;
                Ok(Part::point(coordinates.iter().map(Disc::real_part).collect(), false))
            }
        };
        self.solutions.iter().map(part).collect()
    }

    /// Whether the ideal of the solutions is to be given in decimals.
    ///
    /// If it were rational, so would be the sum of each coordinate and of its square over them. This shows that one
    /// of those is no fraction of a height that the coefficients make likely. Decimals are right even if it is a
    /// longer one.
    pub fn is_irrational(&mut self, control: &Control) -> Result<bool> {
        let bits = self.zeros.fraction_bits().saturating_mul(SUM_GROWTH);
        let (discs, variables) = (Discs::new(bits), self.zeros.equations().len());
        let powers: Vec<Poly> =
            (0..2 * variables).map(|j| Poly::monomial(Monomial::power(j / 2, 1 + j as u32 % 2))).collect();
        let mut sums = vec![discs.zero(); powers.len()];
        for (k, _) in self.solutions.iter().filter(|(_, rational)| rational.is_none()) {
            let point = self.zeros.enclose(*k, bits, control)?;
            control.spend(discs.work(2 * powers.len()))?;
            sums.iter_mut().zip(&powers).for_each(|(sum, p)| *sum = discs.add(sum, &discs.value(p, &point)));
        }
        Ok(sums.iter().any(|sum| sum.is_accurate(bits / 2) && sum.fraction().is_none()))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::poly::Problem;

    /// The numbers of solutions and of rational ones, and whether they are irrational and everything.
    fn outcome(text: &str) -> Option<(usize, usize, bool, bool)> {
        let (system, control) =
            (Problem::parse(&text.replace(';', "\n")).unwrap().system(), Control::default());
        let mut found = solve(&system, &control).unwrap()?;
        let parts = found.parts(70, &control).unwrap();
        let rational = parts.iter().filter(|part| part.exact).count();
        Some((parts.len(), rational, found.is_irrational(&control).unwrap(), found.is_everything()))
    }

    #[test]
    fn points_where_linear_factors_meet_are_rational() {
        let mut generator = Control::default().generator();
        let mut term = |x| format!("{}*{x}", generator.random_range(1..100_000));
        let mut form = || ["x", "y", "z", "u", "v", "1"].map(&mut term).join(" - ");
        let products = [(); 5].map(|()| format!("({})*({})", form(), form()));
        assert_eq!(outcome(&products.join(";")), Some((32, 32, false, true)));
    }

    #[test]
    fn towers_and_mixed_systems_give_the_same_solutions() {
        for [x, y] in [["x", "y"], ["(x + 2*y)", "(3*x - y)"]] {
            let of = |text: &str| outcome(&text.replace('X', x).replace('Y', y));
            assert_eq!(of("X^5 = 2; Y^6 = 3"), Some((2, 0, true, false)));
            assert_eq!(
                of("X*(X^2 - 2)*(X^2 - 1); (Y^2 - 3)*(Y^2 - 4)*(3*Y - 1)"),
                Some((25, 9, false, true))
            );
            assert_eq!(of("(X^2 - 2)*(X^4 + 1); Y^5 = 1; X^2 <= 2"), Some((2, 0, false, false)));
            assert_eq!(of("(X^2 - 2)*(X^4 + 1); Y^5 = 1; X^2 < 2"), Some((0, 0, false, false)));
            assert_eq!(of("(X^3 - 2)^2; Y^5 = 1"), None);
        }
    }
}
