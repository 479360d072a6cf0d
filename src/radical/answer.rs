//! The result of the whole job.

use super::Parametrisation;
use crate::certificate::Certificate;
use crate::numeric::Rational;
use crate::poly::{Polynomial, Variables};
use crate::run::{Error, Over, Result};

/// Whether the stopping test passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The basis generates the ideal of the real solutions.
    Complete,
    /// A limit was reached. The basis holds only polynomials known to vanish on the real solutions.
    Undecided,
}

/// What stopped an undecided run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The time limit passed.
    TimeLimit,
    /// The progress callback asked to stop.
    Cancelled,
    /// A step would pass the limit on memory or on degrees, or could not end within the time limit.
    TooLarge,
    /// The randomised or numerical steps gave no answer. Another seed may.
    Inconclusive,
}

impl Cause {
    /// The cause that an error gives to an undecided result. Bad input and bugs give none, and stay errors.
    pub(crate) fn of(error: Error) -> Result<Self> {
        match error {
            Error::TimeLimit => Ok(Self::TimeLimit),
            Error::Cancelled => Ok(Self::Cancelled),
            Error::TooLarge(_) | Error::OverBudget => Ok(Self::TooLarge),
            Error::Inconclusive(_) => Ok(Self::Inconclusive),
            Error::Syntax { .. } | Error::Invalid(_) | Error::Internal(_) => Err(error),
        }
    }
}

/// The ideal of the real solutions of a problem, and its irreducible components.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealRadical {
    /// Whether the answer is complete.
    pub status: Status,
    /// What stopped an undecided run, and what to try.
    pub reason: Option<String>,
    /// The kind of that reason, for programs. A result that was stored without one has none.
    pub cause: Option<Cause>,
    /// The problem's variables.
    pub variables: Variables,
    /// The reduced monic Gröbner basis over ℝ, by increasing leading monomial: `[1]` for the empty
    /// set, and empty for a set with interior.
    pub basis: Vec<Polynomial>,
    /// False if no basis was [asked for](crate::Options::basis). Then `basis` is empty, and says nothing.
    pub has_basis: bool,
    /// Whether the basis is exact, or without one, every component. Otherwise coefficients are rounded to
    /// `digits` digits.
    pub exact: bool,
    /// The irreducible components of the basis's complex variety, by decreasing dimension. In an undecided
    /// result, those that are proved real and known to be maximal.
    pub components: Vec<Component>,
    /// In an undecided result, the other parts that are proved real. They may lie in larger components.
    pub partial: Vec<Component>,
    /// In an undecided result that is not brief, the real parts whose equations were not reached. Each has a
    /// parametrisation. If the reason says that the components are complete, these are the rest of them.
    pub parametrised: Vec<Component>,
    /// The significant digits of every number that is not exact.
    pub digits: usize,
    /// A proof that the basis vanishes on the real solutions, if one was asked for and found.
    pub certificate: Option<Certificate>,
    /// False if the result rests on floating point alone, as that of [`Method::Paper`](crate::Method::Paper) does.
    pub proved: bool,
    /// The field of the basis, over which the components are irreducible.
    pub over: Over,
    /// The exact equations of irrational components, if they were [asked for](crate::Options::exact).
    pub fields: Vec<NumberField>,
    /// The [warnings](crate::Problem::warnings) of the problem.
    pub warnings: Vec<String>,
}

/// An irreducible complex variety in which the real solutions are dense.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// The dimension.
    pub dimension: usize,
    /// The degree.
    pub degree: usize,
    /// The reduced monic Gröbner basis of the prime ideal, if the component [has](Self::has_equations) one.
    pub equations: Vec<Polynomial>,
    /// Whether the equations are exact.
    pub exact: bool,
    /// A real smooth point that meets the inequalities, rounded to the result's digits.
    pub point: Vec<Rational>,
    /// The number that gives exact equations to an irrational component, if they were asked for.
    pub root: Option<Root>,
    /// Formulas for the component: in a [brief](crate::Options::brief) result, and where they are far shorter than
    /// the equations.
    pub parametrisation: Option<Parametrisation>,
    pub(crate) unrounded: Unrounded,
}

/// A point before it was rounded, right to at least 88 bits. Components that differ only in this are equal.
#[derive(Clone, Debug)]
pub(crate) struct Unrounded(pub Vec<Rational>);

impl PartialEq for Unrounded {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Unrounded {}

/// The exact equations that conjugate components share. Each real root of `minimal` gives one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberField {
    /// The generator's name, which no variable has.
    pub generator: String,
    /// Its minimal polynomial, in variable number 0.
    pub minimal: Polynomial,
    /// Polynomials in the result's variables and, after them, the generator.
    pub equations: Vec<Polynomial>,
}

/// The only root of a field's minimal polynomial in an interval.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The field's place in [`RealRadical::fields`].
    pub field: usize,
    /// The lower end.
    pub low: Rational,
    /// The upper end.
    pub high: Rational,
}

impl RealRadical {
    /// A complete, exact result that holds nothing yet.
    pub(crate) fn new(variables: Variables, digits: usize) -> Self {
        Self {
            status: Status::Complete,
            reason: None,
            cause: None,
            variables,
            basis: Vec::new(),
            has_basis: true,
            exact: true,
            components: Vec::new(),
            partial: Vec::new(),
            parametrised: Vec::new(),
            digits,
            certificate: None,
            proved: true,
            over: Over::Reals,
            fields: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Makes the result undecided, unless the error is one that the caller must see.
    pub(crate) fn stop(&mut self, error: Error, reason: String) -> Result<()> {
        (self.cause, self.status, self.reason) = (Some(Cause::of(error)?), Status::Undecided, Some(reason));
        Ok(())
    }
}

impl Component {
    /// A component without a number field.
    pub(crate) fn new(
        (dimension, degree): (usize, usize),
        equations: Vec<Polynomial>,
        exact: bool,
        point: Vec<Rational>,
    ) -> Self {
        Self {
            dimension,
            degree,
            equations,
            exact,
            unrounded: Unrounded(point.clone()),
            point,
            root: None,
            parametrisation: None,
        }
    }

    /// False if only its [parametrisation](Self::parametrisation) was computed. Then `equations` is empty, and says nothing.
    pub fn has_equations(&self) -> bool {
        self.parametrisation.is_none() || !self.equations.is_empty()
    }

    /// The doubles nearest to the coordinates of the true point. Those nearest to its decimals in
    /// [`point`](Self::point) can differ from them in the last bit.
    ///
    /// ```
    /// use realradical::{Problem, real_radical};
    /// let result = real_radical(&Problem::parse("x^2 = 2; x > 0")?, &Default::default())?;
    /// assert_eq!(result.components[0].point_f64(), [2f64.sqrt()]);
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn point_f64(&self) -> Vec<f64> {
        self.unrounded.0.iter().map(Rational::to_f64).collect()
    }
}

impl NumberField {
    /// These variables, and then the generator.
    pub(crate) fn after(&self, variables: &Variables) -> Variables {
        let mut all = variables.clone();
        all.append(self.generator.clone());
        all
    }
}
