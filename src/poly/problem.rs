//! Systems of polynomial constraints.

use dashu_ratio::RBig;

use super::{Condition, Constants, Monomial, NthRoot, Poly, Polynomial, Signs, System, Variables};
use crate::run::{Control, Error, Result, input_by};

/// How a constraint compares its polynomial with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// f = 0
    Zero,
    /// f ≥ 0
    Nonnegative,
    /// f > 0
    Positive,
    /// f ≠ 0
    Nonzero,
}

/// Polynomial equations and inequalities in named variables.
///
/// What was read as a quotient, an angle or a root is held as polynomials too. Quotients are cleared, and each
/// denominator is [nonzero](Self::nonzero). An angle is two variables on their circle. An irrational root is one
/// of the [symbols](Self::symbols). The constraints that these need follow those that were written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    variables: Variables,
    /// The variables and then the constants, if there are any.
    symbols: Option<Variables>,
    constants: Constants,
    equations: Vec<Polynomial>,
    inequalities: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
    warnings: Vec<String>,
    written: Written,
}

input_by!(Problem, |problem| (&problem.equations, &problem.inequalities, &problem.nonzero));

/// What the text shows and the polynomials do not. Problems that differ only in this are equal.
#[derive(Clone, Debug, Default)]
struct Written {
    /// See [`System::written`].
    summands: Vec<Vec<Poly>>,
    /// The relation of each constraint, in input order.
    relations: Vec<Relation>,
    /// The fewest significant digits of a long decimal.
    decimal_digits: Option<usize>,
    /// Whether every constraint comes from the text.
    is_as_read: bool,
}

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Written {}

impl Problem {
    /// A problem without constraints.
    pub fn new(variables: Variables) -> Self {
        Self {
            constants: Constants { first: variables.names().len(), radicals: Vec::new() },
            variables,
            symbols: None,
            equations: Vec::new(),
            inequalities: Vec::new(),
            nonzero: Vec::new(),
            warnings: Vec::new(),
            written: Written::default(),
        }
    }

    /// The problem of constraints in the variables and the constants. Constants that none needs are dropped.
    pub(crate) fn assemble(
        variables: Variables,
        constants: &Constants,
        constraints: Vec<(Poly, Relation)>,
    ) -> Self {
        let needed = constants.needed(constraints.iter().flat_map(|(p, _)| p.monomials()));
        let kept: Vec<usize> = constants.variables().filter(|i| needed[i - constants.first]).collect();
        let renumber = |p: Poly| match p.width() > constants.first && kept.len() < needed.len() {
            true => p.rename(|i| kept.binary_search(&i).map_or(i, |k| constants.first + k)),
            false => p,
        };
        let mut problem = Self::new(variables);
        for (polynomial, relation) in constraints {
            problem.push(renumber(polynomial), relation);
        }
        for i in &kept {
            let NthRoot { index, radicand } = constants.radicals[i - constants.first].clone();
            problem.pin(NthRoot { index, radicand: renumber(radicand) });
        }
        problem
    }

    /// Adds what the reader noted. Summands with a root are of no use to a search for rational squares.
    pub(crate) fn annotate(self, warnings: Vec<String>, mut written: Vec<Vec<Poly>>) -> Self {
        written.retain(|summands| summands.iter().all(|p| p.width() <= self.constants.first));
        Self { warnings, written: Written { summands: written, ..self.written }, ..self }
    }

    /// Notes that the problem is a text, whose long decimals have at least so many digits.
    pub(crate) fn mark_as_read(&mut self, decimal_digits: Option<usize>) {
        (self.written.decimal_digits, self.written.is_as_read) = (decimal_digits, true);
    }

    pub(crate) fn decimal_digits(&self) -> Option<usize> {
        self.written.decimal_digits
    }

    pub(crate) fn is_as_read(&self) -> bool {
        self.written.is_as_read
    }

    pub(crate) fn warnings_mut(&mut self) -> &mut Vec<String> {
        &mut self.warnings
    }

    /// The problem with only these equations, and with more inequalities before its own.
    pub(crate) fn weakened(
        &self,
        equations: Vec<Polynomial>,
        mut inequalities: Vec<Polynomial>,
        warnings: Vec<String>,
    ) -> Self {
        let mut written = self.written.clone();
        written.relations.splice(..0, vec![Relation::Nonnegative; inequalities.len()]);
        inequalities.extend_from_slice(&self.inequalities);
        Self { equations, inequalities, written, ..self.clone() }.annotate(warnings, Vec::new())
    }

    /// Adds a root as a symbol, with the constraints that leave it one real value.
    fn pin(&mut self, radical: NthRoot) {
        let symbols = self.symbols.get_or_insert_with(|| self.variables.clone());
        let (number, mut name) =
            (symbols.names().len(), format!("root{}", self.constants.radicals.len() + 1));
        while symbols.has(&name) {
            name.push('_');
        }
        symbols.append(name);
        let power = Poly::monomial(Monomial::power(number, radical.index as u32));
        self.push(&power - &radical.radicand, Relation::Zero);
        if radical.index.is_multiple_of(2) {
            self.push(Poly::variable(number), Relation::Nonnegative);
        }
        self.constants.radicals.push(radical);
    }

    /// Adds a constraint. Fails if the polynomial has a variable that the problem lacks.
    pub fn constrain(&mut self, polynomial: Polynomial, relation: Relation) -> Result<()> {
        polynomial.checked(self.variables.names().len())?;
        self.push(polynomial.0, relation);
        self.written.is_as_read = false;
        Ok(())
    }

    fn push(&mut self, polynomial: Poly, relation: Relation) {
        let polynomial = Polynomial(polynomial);
        self.written.relations.push(relation);
        match relation {
            Relation::Zero => self.equations.push(polynomial),
            Relation::Nonnegative => self.inequalities.push(polynomial),
            Relation::Nonzero => self.nonzero.push(polynomial),
            Relation::Positive => {
                self.inequalities.push(polynomial.clone());
                self.nonzero.push(polynomial);
            }
        }
    }

    /// The variables.
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// What the constraints are polynomials in: the variables, then a name for each irrational root of a number.
    ///
    /// A root is no unknown. The last equations and inequalities pin it to its one value, and no answer has it.
    pub fn symbols(&self) -> &Variables {
        self.symbols.as_ref().unwrap_or(&self.variables)
    }

    /// What the text may have meant otherwise than it was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The f with f = 0, in input order.
    pub fn equations(&self) -> &[Polynomial] {
        &self.equations
    }

    /// The g with g ≥ 0 or g > 0, in input order.
    pub fn inequalities(&self) -> &[Polynomial] {
        &self.inequalities
    }

    /// The h with h ≠ 0 or h > 0, in input order.
    pub fn nonzero(&self) -> &[Polynomial] {
        &self.nonzero
    }

    /// The constraints, for a job that takes only rational coefficients.
    pub(crate) fn rational_system(&self) -> Result<System> {
        if self.symbols.is_some() {
            return Err(Error::invalid(
                "this needs rational coefficients, and the problem has an irrational root: \
                 write it as an unknown, as in r^2 = 2, r >= 0",
            ));
        }
        Ok(self.system())
    }

    /// The value of each root, to at least this many significant bits.
    pub(crate) fn constant_values(&self, bits: usize, control: &Control) -> Result<Vec<RBig>> {
        self.constants.values(bits, control)
    }

    /// The constraints, with the roots as further variables. The caller keeps those out of its answer.
    pub(crate) fn system(&self) -> System {
        let (mut inequalities, mut nonzero) = (self.inequalities.iter(), self.nonzero.iter());
        let condition = |relation: &Relation| {
            let (polynomial, signs) = match relation {
                Relation::Zero => return None,
                Relation::Nonnegative => (inequalities.next()?, Signs::NONNEGATIVE),
                Relation::Positive => (nonzero.next().and(inequalities.next())?, Signs::POSITIVE),
                Relation::Nonzero => (nonzero.next()?, Signs::NONZERO),
            };
            Some(Condition { polynomial: polynomial.0.clone(), signs })
        };
        System {
            variables: self.symbols().names().len(),
            constants: self.constants.radicals.len(),
            equations: self.equations.iter().map(|f| f.0.clone()).collect(),
            conditions: self.written.relations.iter().filter_map(condition).collect(),
            written: self.written.summands.clone(),
        }
    }
}
