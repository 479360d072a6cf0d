//! The real solutions of a finite system as proved discs, with no exact representation of them.

use std::sync::{Mutex, PoisonError};

use dashu_ratio::RBig;

use super::Search;
use crate::homotopy::{BaseZeros, CertifiedZeros, Enclosures, TriangularSet, core_equations};
use crate::numeric::exact::Ring;
use crate::numeric::{Disc, Discs};
use crate::poly::{Condition, Monomial, Poly, Solved, System};
use crate::run::schedule::{self, Schedule};
use crate::run::{Contender, Control, Phase, Priority, Result, portfolio};

/// A system with no more complex solutions than this is as quick in exact algebra, which tells more about them.
const FEW: usize = 24;

/// A system with more complex solutions than this is large.
const MANY: usize = 256;

/// Equations with a variable of their own are solved afterwards if they multiply the paths by this much.
const WORTH_PEELING: f64 = 4.0;

/// A sum over several points may be a longer fraction than a coordinate. This many times the bits are searched.
const SUM_GROWTH: usize = 4;

/// The real solutions that meet the sign conditions.
pub(crate) struct SolutionEnclosures {
    zeros: Box<dyn Enclosures + Send>,
    /// Each by its number among the zeros, with its coordinates if they are rational.
    solutions: Vec<(usize, Option<Vec<RBig>>)>,
    everything: bool,
}

impl Search {
    /// Runs the search on its system. Where that is square, continuation takes turns with it, and its solutions are
    /// given if they come first. With `basis`, they must be enough to write that out too.
    pub fn run_or_enclose(
        &mut self,
        system: &System,
        basis: bool,
        control: &Control,
    ) -> Result<Option<SolutionEnclosures>> {
        if system.constants > 0 || !applies(system) {
            return self.run(control).map(|()| None);
        }
        let search = Mutex::new(self);
        let exactly = |control: &Control| {
            search.lock().unwrap_or_else(PoisonError::into_inner).run(control)?;
            Ok(Some(Winner::Search))
        };
        let numerically = |control: &Control| {
            let Some(mut points) = solve(system, control)? else { return Ok(None) };
            let suffices = !basis || points.is_everything() || points.is_irrational(control)?;
            Ok(suffices.then_some(Winner::Continuation(points)))
        };
        let contenders = [
            Contender::new(exact_schedule(system), exactly),
            Contender::new(schedule::CERTIFIED_ROOTS, numerically),
        ];
        Ok(match portfolio(&contenders, control)? {
            Winner::Search => None,
            Winner::Continuation(points) => Some(points),
        })
    }
}

enum Winner {
    Search,
    Continuation(SolutionEnclosures),
}

/// Whether the equations are a square system that may have many zeros.
fn applies(system: &System) -> bool {
    degrees(system).count() == system.variables && bezout(system) > FEW
}

/// How the exact search is scheduled beside continuation on such a system.
fn exact_schedule(system: &System) -> Schedule {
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
fn solve(system: &System, control: &Control) -> Result<Option<SolutionEnclosures>> {
    let equations: Vec<Poly> = system.equations.iter().filter(|p| !p.is_zero()).cloned().collect();
    control.enter(Phase::Tracking);
    let (mut zeros, real, all_real): (Box<dyn Enclosures + Send>, Vec<usize>, bool) =
        if let Some(set) = triangular(&equations, system, control)? {
            let (real, all_real) = ((0..set.count()).collect(), set.is_all_real());
            (Box::new(set), real, all_real)
        } else if let Some(zeros) = CertifiedZeros::find(&equations, system.variables, FEW + 1, control)? {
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
            if system.admits(|p| Ok(zeros.sign(p, k, control)?.into()))? {
                solutions.push((k, zeros.rational(k, control)?));
            }
        }
        Ok(())
    })?;
    control.explain(|| format!("real solutions, each proved by Krawczyk's test: {}", solutions.len()));
    Ok(Some(SolutionEnclosures { zeros, everything: all_real && solutions.len() == real.len(), solutions }))
}

/// The real zeros one variable at a time, if need be above those of a smaller square system. So five sines that follow
/// from their cosines do not multiply the paths by 32.
fn triangular(equations: &[Poly], system: &System, control: &Control) -> Result<Option<TriangularSet>> {
    if core_equations(equations, system.variables).is_empty() {
        return TriangularSet::find(equations, None, control);
    }
    let equations = &without_known_squares(equations, control)?;
    let core = core_equations(equations, system.variables);
    let degree = |list: &[Poly]| list.iter().map(|f| f.degree() as f64).product::<f64>();
    let variables = Poly::support(&core);
    if core.is_empty() || degree(equations) < WORTH_PEELING * degree(&core) {
        return Ok(None);
    }
    let own = |p: &Poly| p.rename(|i| variables.partition_point(|&j| j < i));
    let core = Vec::from_iter(core.iter().map(own));
    let Some(mut zeros) = CertifiedZeros::find(&core, variables.len(), 1, control)? else { return Ok(None) };
    let is_inside = |p: &Poly| Poly::support(std::slice::from_ref(p)).iter().all(|i| variables.contains(i));
    let conditions = system.conditions.iter().filter(|c| is_inside(&c.polynomial));
    let conditions =
        conditions.map(|c| Condition { polynomial: own(&c.polynomial), signs: c.signs }).collect();
    let (below, mut kept) = (System::new(variables.len(), Vec::new(), conditions), Vec::new());
    for k in 0..zeros.count() {
        if zeros.is_real(k) && below.admits(|p| Ok(zeros.sign(p, k, control)?.into()))? {
            kept.push(k);
        }
    }
    TriangularSet::find(equations, Some(BaseZeros { zeros, variables, kept }), control)
}

/// The same ideal, with q in place of v² wherever one equation says v² = q and the others have only even powers of v.
fn without_known_squares(equations: &[Poly], control: &Control) -> Result<Vec<Poly>> {
    let mut equations = equations.to_vec();
    for k in 0..equations.len() {
        let is_even = |v: usize| equations.iter().flat_map(Poly::monomials).all(|m| m.exponent(v) % 2 == 0);
        let is_square =
            |&v: &usize| matches!(&equations[k].by_powers_of(v)[..], [_, _, lead] if lead.degree() == 0);
        let support = if equations[k].degree() == 2 { Poly::support(&equations[k..=k]) } else { Vec::new() };
        let Some(v) = support.into_iter().filter(is_square).rfind(|&v| is_even(v)) else { continue };
        let parts = equations[k].by_powers_of(v);
        let square = Solved::new(v, -&parts[0], parts[2].clone());
        for (_, f) in equations.iter_mut().enumerate().filter(|&(j, _)| j != k) {
            let halved =
                |(m, c): &(Monomial, RBig)| (m.without(&Monomial::power(v, m.exponent(v) / 2)), c.clone());
            *f = Poly::sum(f.terms().iter().map(halved));
            square.substitute(f, control)?;
        }
    }
    Ok(equations)
}

impl SolutionEnclosures {
    /// Whether every complex zero is a solution, so that the equations generate the answer.
    pub fn is_everything(&self) -> bool {
        self.everything
    }

    /// Each solution, and whether it is exact. If not, its coordinates are right to `bits` significant bits.
    pub fn points(&mut self, bits: usize, control: &Control) -> Result<Vec<(Vec<RBig>, bool)>> {
        let irrational = self.solutions.iter().filter(|(_, rational)| rational.is_none());
        self.zeros.prepare(&Vec::from_iter(irrational.map(|&(k, _)| k)), bits, control)?;
        let part = |(k, rational): &(usize, Option<Vec<RBig>>)| match rational {
            Some(point) => Ok((point.clone(), true)),
            None => {
                let coordinates = self.zeros.coordinates(*k, bits, control)?;
                Ok((coordinates.iter().map(Disc::real_part).collect(), false))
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
        let parts = found.points(70, &control).unwrap();
        let rational = parts.iter().filter(|&&(_, exact)| exact).count();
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
