//! The real components that cover an open set of parameters, each as formulas in those.

use dashu_base::Sign;

use super::factored::Factored;
use super::family::{ParametricSystem, is_dominant, primes, reordered};
use super::interpolation::Remainder;
use super::sheets::{FibreRing, Form, Roles, SheetFunctions, Sheets};
use crate::numeric::exact::{Residues, Ring};
use crate::poly::{Monomial, Poly, Polynomial, Problem, Variables};
use crate::prime::PrimeIdeal;
use crate::radical::{Cause, Status};
use crate::run::{Control, Error, Options, Phase, Result};

/// Values that are polynomials in the generator may be far longer than quotients of such. They are sought for this
/// multiple of the work that the quotients took, and this much more.
const POLYNOMIAL_VALUES: (u64, u64) = (2, 20_000_000);

/// The real solutions of a problem, for generic values of its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formulas {
    /// Whether every branch was found.
    pub status: Status,
    /// What stopped an undecided run, and what to try.
    pub reason: Option<String>,
    /// The kind of that reason.
    pub cause: Option<Cause>,
    /// The unknowns.
    pub variables: Variables,
    /// The parameters, in the order given.
    pub parameters: Variables,
    /// What the formulas are written in: the unknowns, the parameters, and last a generator.
    pub symbols: Variables,
    /// One for each component over ℚ that has real solutions over an open set of parameters. Special values of the
    /// parameters may have further solutions.
    pub solutions: Vec<Branch>,
    /// The [warnings](Problem::warnings) of the problem.
    pub warnings: Vec<String>,
    /// Whether there are conditions, which a value must meet to be a solution.
    pub(super) has_conditions: bool,
}

/// Conjugate solutions: one for each root of a polynomial in the generator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The number of them, complex ones included.
    pub degree: usize,
    /// Above degree 1, the minimal polynomial of the generator.
    pub minimal: Option<Polynomial>,
    /// The value of each unknown.
    pub values: Vec<RationalFunction>,
    /// The numbers of the unknowns that may take any value. The formulas have them as they have parameters.
    pub free: Vec<usize>,
    /// The formulas may fail where one of these is zero: the factors of the denominators, and of the leading coefficient
    /// of `minimal`.
    pub exceptions: Vec<Polynomial>,
    /// Each value as people write it, with a square root in degree 2.
    pub(super) written: Vec<String>,
}

/// A quotient of polynomials without a common factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalFunction {
    /// The numerator.
    pub numerator: Polynomial,
    /// The denominator.
    pub denominator: Polynomial,
    /// The quotient in factors, such as `(c*r - a*d)/(b*c)`.
    pub text: String,
}

/// Solves a problem for its other variables in terms of some.
///
/// ```
/// use realradical::{Options, Problem, parameters::formulas};
/// let result = formulas(&Problem::parse("a*x + y = 1, x = b*y")?, &["a", "b"], &Options::default())?;
/// assert_eq!(result.solutions[0].values[0].text, "b/(a*b + 1)");
/// # Ok::<(), realradical::Error>(())
/// ```
///
/// A run that meets a limit or is cancelled is no error: it gives [`Status::Undecided`], with the branches so far.
///
/// # Errors
///
/// Fails if the parameters are not some, but not all, of the variables.
pub fn formulas(problem: &Problem, parameters: &[&str], options: &Options) -> Result<Formulas> {
    let (mut family, control) = (ParametricSystem::new(problem, parameters)?, Control::new(options, problem));
    let mut symbols = family.names.clone();
    family.parameters.names().iter().for_each(|name| symbols.append(name.clone()));
    let names = ["t", "s", "w"].map(String::from).into_iter().chain((1..).map(|k| format!("t{k}")));
    let generator = names.into_iter().find(|name| !symbols.has(name) && !symbols.has(&format!("cos_{name}")));
    symbols.append(generator.unwrap_or_default());
    let mut result = Formulas {
        status: Status::Complete,
        reason: None,
        cause: None,
        variables: family.names.clone(),
        parameters: family.parameters.clone(),
        symbols,
        solutions: Vec::new(),
        warnings: problem.warnings().to_vec(),
        has_conditions: !problem.is_conjunction() || !family.systems[0].conditions.is_empty(),
    };
    if let Err(error) = family.split(&control).and_then(|()| add_branches(&mut result, &family, &control)) {
        let reason = format!(
            "{error}, in the {}; allow more time or memory, or fix some parameters",
            control.progress().phase
        );
        (result.status, result.reason, result.cause) =
            (Status::Undecided, Some(reason), Some(Cause::of(error)?));
    }
    result
        .solutions
        .sort_by_cached_key(|branch| (branch.degree, branch.written.concat().len(), branch.written.clone()));
    Ok(result)
}

fn add_branches(result: &mut Formulas, family: &ParametricSystem, control: &Control) -> Result<()> {
    let cover = family.cover(control)?;
    control.enter(Phase::Decomposition);
    for prime in primes(&cover) {
        let mut free: Vec<usize> = (family.unknowns..family.variables()).collect();
        if !is_dominant(prime, &free, control)? {
            continue;
        }
        for i in (family.hidden..family.unknowns).rev() {
            free.insert(0, i);
            if !is_dominant(prime, &free, control)? {
                free.remove(0);
            }
        }
        let branch = control.retry(|| branch(prime, &free, family, &result.symbols, control))?;
        if !result.solutions.contains(&branch) {
            result.solutions.push(branch);
        }
    }
    Ok(())
}

/// The formulas of a prime, in variables over which it has finite fibres.
fn branch(
    prime: &PrimeIdeal,
    free: &[usize],
    family: &ParametricSystem,
    symbols: &Variables,
    control: &Control,
) -> Result<Branch> {
    let (hidden, generator) = (family.hidden, symbols.names().len() - 1);
    let dependent = crate::prime::dependent(free, prime.variables);
    let mut values = Vec::new();
    for i in 0..family.unknowns - hidden {
        values.push(Factored::new(&Poly::variable(i), control)?);
    }
    let mut minimal = Poly::variable(generator);
    if dependent.len() > hidden {
        let order = [&dependent[..], free].concat();
        let equations: Vec<Poly> = prime.ideal.elements().iter().map(|g| reordered(g, &order)).collect();
        let roles = Roles { hidden, unknowns: dependent.len(), parameters: free.len() };
        let sheets =
            Sheets::new(&equations, &[], roles, Form::Short, control)?.ok_or_else(Error::unlucky_prime)?;
        let coordinates =
            Coordinates { sheets: &sheets, symbols: free.iter().map(|i| i - hidden).collect(), generator };
        let found;
        (minimal, found) = coordinates.shortest(control)?;
        dependent[hidden..].iter().zip(found).for_each(|(i, value)| values[i - hidden] = value);
    }

    let coefficients = minimal.by_powers_of(generator);
    let (degree, lead) =
        (coefficients.len() - 1, Factored::new(&coefficients[coefficients.len() - 1], control)?);
    let poles = values.iter().flat_map(|value| &value.powers).filter(|(_, power)| *power < 0);
    let mut exceptions: Vec<Polynomial> = Vec::new();
    for (factor, _) in poles.chain(lead.powers.iter().filter(|_| degree > 1)) {
        exceptions.extend(Some(Polynomial(factor.clone())).filter(|factor| !exceptions.contains(factor)));
    }
    let function = |value: &Factored| {
        let [numerator, denominator] = value.expanded(control)?.map(Polynomial);
        Ok(RationalFunction { numerator, denominator, text: value.text(symbols) })
    };
    let written = match &coefficients[..] {
        [c, b, a] => with_square_root(&values, [a, b, c], symbols, control)?,
        _ => values.iter().map(|value| value.text(symbols)).collect(),
    };
    Ok(Branch {
        degree,
        minimal: (degree > 1).then_some(Polynomial(minimal)),
        values: values.iter().map(function).collect::<Result<_>>()?,
        free: free.iter().filter(|&&i| i < family.unknowns).map(|i| i - hidden).collect(),
        exceptions,
        written,
    })
}

/// The coordinates of the sheets, in the linear form that tells them apart.
struct Coordinates<'a> {
    sheets: &'a Sheets,
    /// The number that each parameter of the sheets has in the formulas.
    symbols: Vec<usize>,
    generator: usize,
}

impl Coordinates<'_> {
    /// The form's minimal polynomial, and each coordinate as a polynomial in the form or as a quotient of such.
    fn shortest(&self, control: &Control) -> Result<(Poly, Vec<Factored>)> {
        let start = control.work();
        let (minimal, mut values) = self.over(self.sheets.degree > 2, control)?;
        let budget = POLYNOMIAL_VALUES.0 * (control.work() - start) + POLYNOMIAL_VALUES.1;
        if self.sheets.degree > 2
            && let Some((_, polynomials)) = control.within(budget, || self.over(false, control))?
        {
            for (value, other) in
                values.iter_mut().zip(polynomials).filter(|(value, other)| other.size() <= value.size())
            {
                *value = other;
            }
        }
        Ok((minimal, values))
    }

    /// The same with each coordinate as a polynomial in the form, over the minimal polynomial's derivative or not.
    fn over(&self, derivative: bool, control: &Control) -> Result<(Poly, Vec<Factored>)> {
        let Sheets { roles, degree, .. } = self.sheets;
        let coefficients = |ring: &FibreRing, values: Vec<Vec<Residues>>| {
            let factor = if derivative { ring.polynomials.derivative(&ring.modulus) } else { ring.one() };
            let values = values.iter().flat_map(|value| ring.padded(ring.mul(value, &factor)));
            Ok(ring.modulus.iter().copied().chain(values).collect())
        };
        let coordinates: Vec<Poly> = (roles.hidden..roles.unknowns).map(Poly::variable).collect();
        let functions = SheetFunctions::new(self.sheets, &coordinates, &coefficients);
        let poles = functions.poles(control)?;
        let found = functions.interpolate(&poles, control)?;
        let poles: Vec<Poly> = poles.iter().map(|p| p.rename(|i| self.symbols[i])).collect();

        let monic = self.sum(&found[..=*degree], &poles, control)?;
        let mut minimal = monic.clone();
        minimal.powers.retain(|(p, _)| p.degree_in(self.generator) > 0);
        let minimal = minimal.expanded(control)?[0].primitive().to_rational();
        let lead = minimal.by_powers_of(self.generator).swap_remove(*degree);
        let (minimal, lead) =
            if lead.terms()[0].1.sign() == Sign::Negative { (-&minimal, -&lead) } else { (minimal, lead) };
        let slope = Factored::new(&minimal.derivative(self.generator), control)?
            .times(&Factored::new(&lead, control)?, -1);
        let value =
            |own: &[Remainder]| Ok(self.sum(own, &poles, control)?.times(&slope, -isize::from(derivative)));
        Ok((minimal.clone(), found[degree + 1..].chunks(*degree).map(value).collect::<Result<_>>()?))
    }

    /// The polynomial in the generator with these coefficients.
    fn sum(&self, coefficients: &[Remainder], poles: &[Poly], control: &Control) -> Result<Factored> {
        let present = || coefficients.iter().zip(0..).filter(|(c, _)| !c.polynomial.is_zero());
        let least: Vec<isize> =
            (0..poles.len()).map(|j| present().map(|(c, _)| c.powers[j]).min().unwrap_or(0)).collect();
        let mut sum = Poly::zero();
        for (Remainder { polynomial, powers }, power) in present() {
            let mut term =
                polynomial.rename(|i| self.symbols[i]).shift(&Monomial::power(self.generator, power));
            for ((pole, own), least) in poles.iter().zip(powers).zip(&least) {
                term = (*least..*own).try_fold(term, |term, _| term.try_mul(pole, control))?;
            }
            sum = &sum + &term;
        }
        let times =
            |product: Factored, (pole, &power)| Ok(product.times(&Factored::new(pole, control)?, power));
        poles.iter().zip(&least).try_fold(Factored::new(&sum, control)?, times)
    }
}

/// Values of degree 1 in a root t of a·t² + b·t + c, written with t = (−b ± √(b² − 4ac)) / 2a.
fn with_square_root(
    values: &[Factored],
    [a, b, c]: [&Poly; 3],
    symbols: &Variables,
    control: &Control,
) -> Result<Vec<String>> {
    let twice = a.scale(&2.into());
    let discriminant = &b.try_mul(b, control)? - &twice.try_mul(c, control)?.scale(&2.into());
    let [outside, radicand] = Factored::new(&discriminant, control)?.without_squares();
    let mut first_sign = None;
    let mut write = |value: &Factored| {
        let [above, below] = value.expanded(control)?;
        let [constant, slope] = &above.by_powers_of(symbols.names().len() - 1)[..] else {
            return Ok(value.text(symbols));
        };
        let below = Factored::new(&below, control)?.times(&Factored::new(&twice, control)?, 1);
        let middle = &twice.try_mul(constant, control)? - &b.try_mul(slope, control)?;
        let middle = Factored::new(&middle, control)?.times(&below, -1);
        let mut weight = Factored::new(slope, control)?.times(&outside, 1).times(&below, -1);
        let sign = weight.constant.sign();
        weight.constant = dashu_base::Abs::abs(weight.constant);
        let root = weight.signed_text(symbols, Some(format!("sqrt({})", radicand.text(symbols)))).1;
        let either = if *first_sign.get_or_insert(sign) == sign { '±' } else { '∓' };
        Ok(match middle.constant.is_zero() {
            true => format!("{either}{root}"),
            false => format!("{} {either} {root}", middle.text(symbols)),
        })
    };
    values.iter().map(&mut write).collect()
}
