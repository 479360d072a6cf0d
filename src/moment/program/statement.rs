//! A generalized moment problem as the user states it.

use dashu_ratio::RBig;

use crate::poly::{Affine, MAX_DEGREE, Monomial, Poly, Polynomial, Relation};
use crate::run::{Control, Error, Result};

/// Several truncated measures, with constraints on their supports and linear constraints on their moments.
///
/// A linear form c + Σ μₖ(pₖ) is written as the list c, p₀, p₁, …, which may stop early.
///
/// ```
/// use realradical::{Variables, moment::MomentProgram, poly::Relation};
/// let x = Variables::new(["x"])?;
/// let form = |texts: [&str; 2]| texts.iter().map(|text| x.parse(text)).collect::<Result<Vec<_>, _>>();
/// // The least second moment of a probability measure with mean 3.
/// let mut program = MomentProgram::new(1);
/// let mu = program.add_measure(&[0], 2)?;
/// program.constrain_measure(mu, &x.parse("1")?, Relation::Nonnegative)?;
/// program.constrain(&form(["-1", "1"])?, Relation::Zero)?;
/// program.constrain(&form(["-3", "x"])?, Relation::Zero)?;
/// let solution = program.minimize(&form(["0", "x^2"])?, &Default::default())?;
/// assert!((solution.value - 9.0).abs() < 1e-7);
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MomentProgram {
    variables: usize,
    pub(super) measures: Vec<Measure>,
    pub(super) equations: Vec<MomentForm>,
    pub(super) inequalities: Vec<MomentForm>,
}

/// A truncated measure. Its polynomials are in its own variables, numbered from 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Measure {
    /// The program's number of each variable.
    pub variables: Vec<usize>,
    pub degree: usize,
    pub equations: Vec<Poly>,
    pub inequalities: Vec<Poly>,
}

/// constant + Σ μₖ(parts[k]), where missing parts are zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct MomentForm {
    pub constant: RBig,
    pub parts: Vec<Poly>,
}

/// A measure is `mass` times the image under `change` of the one that is solved for.
#[derive(Clone, PartialEq)]
pub(super) struct MeasureChart {
    pub change: Affine,
    pub mass: RBig,
}

crate::run::input_by!(MomentProgram, |program| (
    &program.measures,
    &program.equations,
    &program.inequalities
));
crate::run::input_by!(Measure, |measure| (&measure.equations, &measure.inequalities));
crate::run::input_by!(MomentForm, |form| (&form.constant, &form.parts));

impl MomentProgram {
    /// A program without measures, whose polynomials are in so many variables.
    pub fn new(variables: usize) -> Self {
        Self { variables, measures: Vec::new(), equations: Vec::new(), inequalities: Vec::new() }
    }

    /// Adds the moments up to a degree of a signed measure on some of the variables, and gives its number.
    pub fn add_measure(&mut self, variables: &[usize], degree: usize) -> Result<usize> {
        if degree > MAX_DEGREE {
            return Err(Error::TooLarge(format!("the degree is {degree}, and the limit is {MAX_DEGREE}")));
        }
        for (k, &i) in variables.iter().enumerate() {
            if i >= self.variables || variables[..k].contains(&i) {
                return Err(Error::invalid(format!(
                    "variable {i} is listed twice, or is not among {}",
                    self.variables
                )));
            }
        }
        let variables = variables.to_vec();
        self.measures.push(Measure { variables, degree, equations: Vec::new(), inequalities: Vec::new() });
        Ok(self.measures.len() - 1)
    }

    /// Requires p·μ to be zero or nonnegative. The polynomial 1 makes the measure positive.
    pub fn constrain_measure(&mut self, measure: usize, p: &Polynomial, relation: Relation) -> Result<()> {
        let p = self.part(measure, p)?;
        let Measure { equations, inequalities, .. } = &mut self.measures[measure];
        choose(relation, equations, inequalities).map(|list| list.push(p))
    }

    /// Requires a linear form to be zero or nonnegative.
    pub fn constrain(&mut self, form: &[Polynomial], relation: Relation) -> Result<()> {
        let form = self.form(form)?;
        choose(relation, &mut self.equations, &mut self.inequalities).map(|list| list.push(form))
    }

    pub(super) fn form(&self, list: &[Polynomial]) -> Result<MomentForm> {
        let Some((constant, parts)) = list.split_first() else { return Ok(MomentForm::default()) };
        if constant.degree() > 0 {
            return Err(Error::invalid("the first polynomial of a linear form is not a constant"));
        }
        let parts = parts.iter().enumerate().map(|(k, p)| self.part(k, p)).collect::<Result<_>>()?;
        Ok(MomentForm { constant: constant_term(&constant.0), parts })
    }

    /// A polynomial in the variables of a measure.
    fn part(&self, number: usize, p: &Polynomial) -> Result<Poly> {
        let (p, count) = (p.checked(self.variables)?, self.measures.len());
        let Some(Measure { variables, degree, .. }) = self.measures.get(number) else {
            return Err(Error::invalid(format!("there is no measure {number} among {count}")));
        };
        if p.degree() > *degree {
            let cause = format!(
                "a polynomial has degree {}, and its measure has moments to degree {degree}",
                p.degree()
            );
            return Err(Error::invalid(cause));
        }
        let place = |i| variables.iter().position(|&j| i == j);
        if Poly::support(std::slice::from_ref(p)).into_iter().any(|i| place(i).is_none()) {
            return Err(Error::invalid("a polynomial has a variable that its measure lacks"));
        }
        Ok(p.rename(|i| place(i).unwrap_or(i)))
    }

    /// The same program, for the measures in some charts.
    pub(super) fn entered(&self, charts: &[MeasureChart], control: &Control) -> Result<Self> {
        let mut entered = self.clone();
        for (measure, chart) in entered.measures.iter_mut().zip(charts) {
            measure.equations = chart.change.pull_all(&measure.equations, control)?;
            measure.inequalities = chart.change.pull_all(&measure.inequalities, control)?;
        }
        for form in entered.equations.iter_mut().chain(&mut entered.inequalities) {
            *form = form.entered(charts, control)?;
        }
        Ok(entered)
    }

    pub(super) fn forms(&self) -> impl Iterator<Item = &MomentForm> {
        self.equations.iter().chain(&self.inequalities)
    }
}

impl Measure {
    /// The polynomials that bound the support.
    pub fn support(&self) -> impl Iterator<Item = &Poly> {
        self.equations.iter().chain(&self.inequalities).filter(|p| p.degree() > 0)
    }

    pub fn is_positive(&self) -> bool {
        self.inequalities.iter().any(|g| g.degree() == 0 && constant_term(g) > RBig::ZERO)
    }
}

impl MomentForm {
    pub fn entered(&self, charts: &[MeasureChart], control: &Control) -> Result<Self> {
        let part = |(p, chart): (&Poly, &MeasureChart)| Ok(chart.change.pull(p, control)?.scale(&chart.mass));
        Ok(Self {
            constant: self.constant.clone(),
            parts: self.parts.iter().zip(charts).map(part).collect::<Result<_>>()?,
        })
    }

    pub fn has_mass_of(&self, measure: usize) -> bool {
        self.parts.get(measure).is_some_and(|p| !constant_term(p).is_zero())
    }
}

pub(super) fn constant_term(p: &Poly) -> RBig {
    p.coefficient(&Monomial::one()).cloned().unwrap_or_default()
}

fn choose<'a, T>(
    relation: Relation,
    equations: &'a mut Vec<T>,
    inequalities: &'a mut Vec<T>,
) -> Result<&'a mut Vec<T>> {
    match relation {
        Relation::Zero => Ok(equations),
        Relation::Nonnegative => Ok(inequalities),
        _ => Err(Error::invalid("a constraint on moments is = 0 or >= 0")),
    }
}
