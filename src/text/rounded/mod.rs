//! Rounded data: equations that were dependent before their coefficients were rounded, and are not quite so now.
//!
//! Read exactly, such equations have fewer solutions than their model. All of this module is a search in floating
//! point. It cannot make an answer wrong, since it only warns, or weakens constraints and says so.

mod linear;
mod local;
mod row_space;
#[cfg(test)]
mod tests;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::{count, enumerate};
use crate::numeric::{decimal, round_to_digits};
use crate::poly::{Monomial, Poly, Polynomial, Problem};
use crate::run::{Control, Error, Options, Result};

/// A decimal of fewer significant digits is taken to be exact.
const LONG_DECIMAL: usize = 6;

/// Data are computed in doubles, so no more digits than these are trusted.
const TRUSTED_DIGITS: usize = 15;

/// The digits of an exact product of four doubles, each taken as its shortest decimal.
const LONGEST_DECIMAL: usize = 68;

/// The coefficients that are tested for being long decimals.
const SAMPLED_COEFFICIENTS: usize = 200;

/// An equation whose numbers have no more bits than this has no long decimal.
const SHORT_BITS: usize = 12;

/// The work of each search for a warning, in nanoseconds: a base, more for each term, and the most.
const WORK: (u64, u64, u64) = (20_000_000, 50_000, 300_000_000);

/// A search that was asked for may take this many times more.
const ASKED: u64 = 100;

/// Longer lists of equations are cut short.
const LISTED: usize = 12;

const WARNING: &str = "rounded data: ";
const CHANGE: &str = "reconciled data: ";

/// Equations that follow from others up to rounding, but not exactly. They are given by their places in a list.
struct Dependence {
    surplus: Vec<usize>,
    basis: Vec<usize>,
    /// For a dependence that holds only near some solutions, their dimension.
    dimension: Option<usize>,
}

/// Equations in the order in which they are kept: the exact ones, then the others from the simplest.
struct Ranked<'a> {
    equations: Vec<&'a Poly>,
    /// The place of each in the problem.
    places: Vec<usize>,
    /// So many of the first have no long decimal, or only name a constant.
    exact: usize,
    /// The significant digits of the data.
    digits: usize,
}

impl<'a> Ranked<'a> {
    fn new(problem: &'a Problem, digits: usize, keep: impl Fn(usize) -> bool) -> Self {
        let equation = |i: usize| &problem.equations()[i].0;
        // To weaken an equation such as k = 0.123456 would make an unknown of a constant.
        let names_constant = |f: &Poly| f.degree() == 1 && f.monomials().skip(1).all(Monomial::is_one);
        let is_rounded = |i: usize| equation(i).height() > SHORT_BITS && !names_constant(equation(i));
        let mut places: Vec<_> =
            (0..problem.equations().len()).filter(|&i| keep(i) && !equation(i).is_zero()).collect();
        places.sort_by_cached_key(|&i| (is_rounded(i), equation(i).degree(), equation(i).len()));
        let exact = places.partition_point(|&i| !is_rounded(i));
        Self { equations: places.iter().map(|&i| equation(i)).collect(), places, exact, digits }
    }

    fn tolerance(&self) -> f64 {
        0.1f64.powi(agreement(self.digits) as i32)
    }

    /// The dependence between these rows, by their places in the problem.
    fn dependence(&self, surplus: &[usize], basis: &[usize], dimension: Option<usize>) -> Dependence {
        let [mut surplus, mut basis] =
            [surplus, basis].map(|rows| rows.iter().map(|&k| self.places[k]).collect::<Vec<_>>());
        surplus.sort_unstable();
        basis.sort_unstable();
        Dependence { surplus, basis, dimension }
    }
}

/// The digits to which dependent equations agree. Two are lost to rounding and to its sums.
fn agreement(digits: usize) -> usize {
    digits.min(TRUSTED_DIGITS) - 2
}

/// The significant digits of a number as it is written, if it is a long decimal.
pub(super) fn long_decimal(number: &str) -> Option<usize> {
    let mantissa = number.split(['e', 'E']).next().filter(|_| number.contains(['.', 'e', 'E']))?;
    let count = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    let figures = mantissa.trim_start_matches(['-', '0', '.']);
    (count(figures.trim_end_matches(['0', '.'])) >= LONG_DECIMAL).then(|| count(figures))
}

/// The fewest digits of a long decimal. Where no text shows them, a coefficient counts if its decimal ends.
fn digits(problem: &Problem) -> Option<usize> {
    let coefficients = problem.equations().iter().flat_map(|p| p.0.coefficients());
    let long = coefficients
        .filter(|c| !c.is_int() && (SHORT_BITS..4 * LONGEST_DECIMAL).contains(&c.numerator().bit_len()));
    let long = long.filter(|c| c.denominator().bit_len() <= f64::MAX_EXP as usize);
    let sample = long.take(if problem.is_as_read() { 0 } else { SAMPLED_COEFFICIENTS });
    let printed = sample.filter(|&c| round_to_digits(c, LONGEST_DECIMAL) == *c);
    printed.filter_map(|c| long_decimal(&decimal(c, LONGEST_DECIMAL))).chain(problem.decimal_digits()).min()
}

/// The linear dependences, and then one between the Jacobian's rows of the other equations.
fn dependences(problem: &Problem, digits: usize, effort: u64, control: &Control) -> Result<Vec<Dependence>> {
    let terms: usize = problem.equations().iter().map(|p| p.0.len()).sum();
    let budget = effort * (WORK.0 + WORK.1 * terms as u64).min(WORK.2);
    let all = Ranked::new(problem, digits, |_| true);
    if all.equations.len() < 2 {
        return Ok(Vec::new());
    }
    let mut found = control.within(budget, || linear::dependences(&all, control))?.unwrap_or_default();
    let rest = Ranked::new(problem, digits, |i| found.iter().all(|known| known.surplus != [i]));
    let mut best = None;
    control.within(budget, || local::search(&rest, problem, &mut best, control))?;
    found.extend(best);
    Ok(found)
}

impl Dependence {
    fn describe(&self, digits: usize) -> String {
        let (surplus, basis) = (name(&self.surplus), name(&self.basis));
        let follow = if self.surplus.len() == 1 { "follows" } else { "follow" };
        let relation = match self.dimension {
            None => format!("{surplus} is a linear combination of {basis}"),
            Some(0) => format!("at an approximate solution, {surplus} {follow} from {basis}"),
            Some(d) => format!("on approximate solutions of dimension {d}, {surplus} {follow} from {basis}"),
        };
        format!("{relation} to {}, but not exactly", count(agreement(digits), "digit"))
    }
}

/// Such as "equations 1, 2 and 4".
fn name(places: &[usize]) -> String {
    let mut numbers: Vec<String> = places.iter().take(LISTED).map(|i| (i + 1).to_string()).collect();
    numbers.extend((places.len() > LISTED).then(|| format!("{} more", places.len() - LISTED)));
    format!("equation{} {}", if places.len() == 1 { "" } else { "s" }, enumerate(numbers))
}

/// The warnings about a problem's equations. An error is a limit of the whole call.
pub(super) fn examine(problem: &Problem, control: &Control) -> Result<Vec<String>> {
    let Some(digits) = digits(problem) else { return Ok(Vec::new()) };
    let warning = |found: &Dependence| {
        format!(
            "{WARNING}{}. Decimals are read exactly, so solutions of the model may be missing: use --reconcile, \
             or `reconcile` in a program",
            found.describe(digits)
        )
    };
    Ok(dependences(problem, digits, 1, control)?.iter().map(warning).collect())
}

/// A problem's warnings, with those about equations that no reader has seen.
pub(crate) fn warnings(problem: &Problem, control: &Control) -> Result<Vec<String>> {
    if problem.is_as_read() {
        return Ok(problem.warnings().to_vec());
    }
    let fresh = match examine(problem, control) {
        // These stay in force, so the caller's next step meets them and gives an undecided result.
        Err(Error::TimeLimit | Error::Cancelled) => Vec::new(),
        outcome => outcome?,
    };
    Ok(other_warnings(problem).chain(fresh).collect())
}

/// The warnings that an examination does not replace.
fn other_warnings(problem: &Problem) -> impl Iterator<Item = String> {
    problem.warnings().iter().filter(|warning| !warning.starts_with(WARNING)).cloned()
}

/// Whether a warning bears on what an answer means for the model.
pub(crate) fn is_caveat(warning: &str) -> bool {
    warning.starts_with(WARNING) || warning.starts_with(CHANGE)
}

/// ε² Σ t² − f² for the terms t of f, with ε = 10⁻ᵈⁱᵍⁱᵗˢ. It is nonnegative where f is small beside its terms.
fn band(f: &Poly, digits: usize, control: &Control) -> Result<Polynomial> {
    let square = |(m, c): &(Monomial, RBig)| (m * m, c.sqr() / RBig::from(100).pow(digits as _));
    Ok(Polynomial(&Poly::sum(f.terms().iter().map(square)) - &f.try_mul(f, control)?))
}

impl Problem {
    /// The problem without the contradictions that rounding has put into its equations.
    ///
    /// An equation that is a linear combination of others, to the digits of the long decimals, is left out. One that
    /// follows from others only near some solutions must still hold to those digits, as an inequality. Every solution
    /// of this problem solves the new one. The new [warnings](Self::warnings), and every result, say what was changed.
    ///
    /// ```
    /// use realradical::{Options, Problem};
    /// let problem = Problem::parse("3x + y = 3, x + 0.333333333333333y = 1")?;
    /// assert!(problem.warnings()[0].contains("equation 2 is a linear combination of equation 1"));
    /// assert_eq!(problem.reconcile(&Options::default())?.equations(), &problem.equations()[..1]);
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn reconcile(&self, options: &Options) -> Result<Self> {
        let Some(digits) = digits(self) else { return Ok(self.clone()) };
        let control = Control::new(options, self);
        let found = dependences(self, digits, ASKED, &control)?;
        if found.is_empty() {
            return Ok(self.clone());
        }
        let mut warnings: Vec<_> = other_warnings(self).collect();
        // A band is ten times as wide as the tolerance, since the error varies along the solutions.
        let (width, mut bands) = (agreement(digits) - 1, Vec::new());
        for dependence in &found {
            let change = match dependence.dimension {
                None => "without that equation".into(),
                Some(_) => format!("in which each surplus equation need hold to only {width} digits"),
            };
            warnings.push(format!(
                "{CHANGE}{}. The answer is that of the problem {change}",
                dependence.describe(digits)
            ));
            for &i in dependence.surplus.iter().filter(|_| dependence.dimension.is_some()) {
                bands.push(band(&self.equations()[i].0, width, &control)?);
            }
        }
        let is_kept = |i: &usize| found.iter().all(|dependence| !dependence.surplus.contains(i));
        let equations =
            (0..self.equations().len()).filter(is_kept).map(|i| self.equations()[i].clone()).collect();
        Ok(self.weakened(equations, bands, warnings))
    }
}
