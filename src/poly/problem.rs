//! Systems of polynomial constraints.

use dashu_ratio::RBig;

use super::{
    Condition, Constants, Formula, HIDDEN, Monomial, NthRoot, Poly, Polynomial, Signs, System, Variables,
};
use crate::run::{Control, Error, Fingerprint, Input, Result};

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

impl Relation {
    pub(crate) fn signs(self) -> Signs {
        match self {
            Self::Zero => Signs::ZERO,
            Self::Nonnegative => Signs::NONNEGATIVE,
            Self::Positive => Signs::POSITIVE,
            Self::Nonzero => Signs::NONZERO,
        }
    }

    /// The relation of an [upright](Condition::upright) condition.
    fn of(signs: Signs) -> Self {
        let others = [Self::Nonnegative, Self::Positive, Self::Nonzero];
        others.into_iter().find(|relation| relation.signs() == signs).unwrap_or(Self::Zero)
    }
}

/// Polynomial equations and inequalities in named variables.
///
/// What was read as a quotient, an angle or a root is held as polynomials too. Quotients are cleared, and each
/// denominator is [nonzero](Self::nonzero). An angle is two variables on their circle. An irrational root is one
/// of the [symbols](Self::symbols). The constraints that these need follow those that were written.
///
/// A problem with `or`, with a function such as `abs` of an unknown, or with variables that were
/// [eliminated](Self::eliminate) is no [conjunction](Self::is_conjunction): its lists of constraints are only a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    variables: Variables,
    /// The variables and then the constants, if there are any.
    symbols: Option<Variables>,
    constants: Constants,
    equations: Vec<Polynomial>,
    inequalities: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
    /// What else must hold: the disjunctions, and the constraints on hidden variables.
    pub(crate) formula: Formula,
    parameters: Vec<String>,
    warnings: Vec<String>,
    pub(crate) written: Written,
}

impl Input for Problem {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        (&self.equations, &self.inequalities, &self.nonzero).write_to(fingerprint);
        if !self.is_conjunction() {
            Vec::from_iter(self.formula.polynomials()).write_to(fingerprint);
        }
    }
}

/// What the text shows and the polynomials do not. Problems that differ only in this are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    /// See [`System::written`].
    summands: Vec<Vec<Poly>>,
    /// The relation of each constraint, in input order.
    relations: Vec<Relation>,
    /// The fewest significant digits of a long decimal.
    decimal_digits: Option<usize>,
    /// Whether every constraint comes from the text.
    is_as_read: bool,
    /// The text of the `let` lines, whose names a further text may use.
    pub definitions: String,
    pub is_smtlib: bool,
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
            formula: Formula::default(),
            parameters: Vec::new(),
            warnings: Vec::new(),
            written: Written::default(),
        }
    }

    /// The problem of constraints in the variables and the constants. Constants that none needs are dropped.
    pub(crate) fn assemble(
        variables: Variables,
        constants: &Constants,
        mut constraints: Vec<(Poly, Relation)>,
        mut formula: Formula,
    ) -> Self {
        for (polynomial, relation) in constraints.extract_if(.., |(p, _)| p.width() > HIDDEN) {
            let literal = formula.sign(polynomial, relation.signs());
            formula.required.push(literal);
        }
        constraints.extend(formula.take_plain().into_iter().map(|c| (c.polynomial, Relation::of(c.signs))));
        let polynomials = constraints.iter().map(|(p, _)| p).chain(formula.polynomials());
        let needed = constants.needed(polynomials.flat_map(Poly::monomials));
        let kept: Vec<usize> = constants.variables().filter(|i| needed[i - constants.first]).collect();
        let number = |i: usize| kept.binary_search(&i).map_or(i, |k| constants.first + k);
        let renumber = |p: Poly| match p.width() > constants.first && kept.len() < needed.len() {
            true => p.rename(number),
            false => p,
        };
        let mut problem = Self::new(variables);
        problem.formula.include(&formula, number);
        for (polynomial, relation) in constraints {
            problem.push(renumber(polynomial), relation);
        }
        for i in &kept {
            let NthRoot { index, radicand } = constants.radicals[i - constants.first].clone();
            problem.pin(NthRoot { index, radicand: renumber(radicand) });
        }
        problem
    }

    /// Adds all that another problem says. `new` numbers its variables, and may hide some.
    pub(super) fn include(&mut self, other: &Self, new: impl Fn(usize) -> usize) {
        let (theirs, ours) = (other.constants.first, self.constants.variables().end);
        let new = |i: usize| if i < theirs { new(i) } else { i - theirs + ours };
        for NthRoot { index, radicand } in &other.constants.radicals {
            self.name_root(NthRoot { index: *index, radicand: radicand.rename(new) });
        }
        self.formula.include(&other.formula, new);
        let System { equations, conditions, written, .. } = other.system();
        let equations = equations.into_iter().map(|polynomial| Condition { polynomial, signs: Signs::ZERO });
        for Condition { polynomial, signs } in equations.chain(conditions) {
            let polynomial = polynomial.rename(new);
            if polynomial.width() <= HIDDEN {
                self.push(polynomial, Relation::of(signs));
            } else {
                let literal = self.formula.sign(polynomial, signs);
                self.formula.required.push(literal);
            }
        }
        let renamed = |summands: &Vec<Poly>| summands.iter().map(|p| p.rename(new)).collect();
        self.written.summands.extend(written.iter().map(renamed));
        self.written.definitions += &other.written.definitions;
        self.written.is_smtlib |= other.written.is_smtlib;
        self.mark_as_read(self.decimal_digits().into_iter().chain(other.decimal_digits()).min());
        self.warnings.extend_from_slice(&other.warnings);
        let is_new = |name: &&String| self.variables.has(name) && !self.parameters.contains(name);
        let parameters = Vec::from_iter(other.parameters.iter().filter(is_new).cloned());
        self.parameters.extend(parameters);
    }

    /// Names some of the variables as parameters.
    pub(crate) fn with_parameters(self, names: &[impl AsRef<str>]) -> Result<Self> {
        let numbers = self.variables.numbers_of(names)?;
        Ok(Self { parameters: numbers.iter().map(|&i| self.variables.names()[i].clone()).collect(), ..self })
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
        let number = self.constants.variables().end;
        let power = Poly::monomial(Monomial::power(number, radical.index as u32));
        self.push(&power - &radical.radicand, Relation::Zero);
        if radical.index.is_multiple_of(2) {
            self.push(Poly::variable(number), Relation::Nonnegative);
        }
        self.name_root(radical);
    }

    fn name_root(&mut self, radical: NthRoot) {
        let symbols = self.symbols.get_or_insert_with(|| self.variables.clone());
        let mut name = format!("root{}", self.constants.radicals.len() + 1);
        while symbols.has(&name) {
            name.push('_');
        }
        symbols.append(name);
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

    /// The variables of a `parameters:` line.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// Whether [`equations`](Self::equations), [`inequalities`](Self::inequalities) and [`nonzero`](Self::nonzero) say
    /// all of the problem. If not, they still hold at every solution.
    pub fn is_conjunction(&self) -> bool {
        self.formula.required.is_empty()
    }

    /// Refuses a problem that is no conjunction, for a job that takes only those.
    pub(crate) fn require_conjunction(&self) -> Result<()> {
        if self.is_conjunction() {
            return Ok(());
        }
        Err(Error::invalid(
            "this needs polynomial constraints that all hold, and the problem has alternatives (`or`, `abs`, `min`, \
             `max`) or hidden variables (a root of an unknown, an angle like 40°, an eliminated variable): \
             take each case apart, and write a root as an unknown",
        ))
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
        self.require_conjunction()?;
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
    /// Unless the problem is a conjunction, they are only a part of it: `formula::systems` gives all.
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
