//! Relaxations out in SDPA's sparse format, and other solvers' solutions back in.

use dashu_ratio::RBig;

use super::foreign::ForeignSolution;
use super::formulation::Formulation;
use super::level::{BlockStructure, Level};
use super::model::Model;
use super::moments::Moments;
use crate::moment::series::Series;
use crate::moment::sparsity::monomial_count;
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Monomial, Poly, Polynomial, Problem};
use crate::run::cost::{self, DOUBLE_BITS};
use crate::run::{Control, Error, Options, Result};
use crate::sdp::Program;

/// Work for a basis of the equations and the normal forms of a relaxation. Long coefficients can need far more.
const BASIS_WORK: u64 = 500_000_000;

/// Rounding a number and printing its line costs as much as storing this many terms.
const LINE_TERMS: usize = 4;

/// The relaxation of an order in SDPA's sparse format (`.dat-s`), which CSDP, SDPA, SDPARA and Mosek read.
///
/// The unknowns are the moments of the standard monomials of the equations up to twice the order, in increasing
/// order and without the mass, which is 1. The format has no constant in its objective, so the opening comment
/// gives it. Unlike [`minimize`](crate::moment::minimize), this neither reduces the face nor scales.
///
/// Where a Gröbner basis would be slow, as with many long coefficients, all monomials count as standard, and each
/// multiple of an equation is a pair of opposite blocks of side 1.
///
/// The relaxation is that of the closed set in which `>` counts as `>=`, and `!=` and poles are dropped.
///
/// Fails if the order is too low, or if the equations leave no unknown.
///
/// ```
/// use realradical::{Problem, moment::{export_sdpa, import_sdpa}};
/// let (problem, options) = (Problem::parse("x^2 = 4")?, Default::default());
/// let text = export_sdpa(&problem.variables().parse("x")?, &problem, 1, &options)?;
/// assert!(text.ends_with("1\n1\n2\n1e0\n0 1 1 1 -1e0\n0 1 2 2 -4e0\n1 1 1 2 1e0\n"));
/// assert_eq!(import_sdpa("-2.0", &problem, 1, &options)?.moment(&[2])?, 4.0);
/// # Ok::<(), realradical::Error>(())
/// ```
pub fn export_sdpa(
    objective: &Polynomial,
    problem: &Problem,
    order: usize,
    options: &Options,
) -> Result<String> {
    let control = Control::new(options, &(objective, problem));
    let objective = objective.checked(problem.variables().names().len())?;
    let remark = if problem.nonzero().is_empty() { "" } else { " It takes > as >=, and drops != and poles." };
    write(&exported(objective, problem, order, &control)?.1.program, remark, &control)
}

/// The series of a solution of the program that [`export_sdpa`] gave for the same problem and order.
///
/// The text is CSDP's solution file, SDPA's output, or the unknowns alone between spaces or commas. SDPA prints
/// four digits unless its parameter `xPrint` asks for more.
///
/// The moments are checked to be feasible, not optimal, and their points may be ones that `>`, `!=` or a pole excludes.
///
/// Fails if the numbers are no moments of the relaxation, as when the solver found it infeasible or unbounded and
/// wrote a ray in their place.
pub fn import_sdpa(solution: &str, problem: &Problem, order: usize, options: &Options) -> Result<Series> {
    let control = Control::new(options, &(solution, problem));
    let answer = ForeignSolution::read(solution)?;
    let given = given(&Poly::zero(), problem, order, &control)?;
    // The number of unknowns tells which form was exported.
    let has_all = (answer.y.len() + 1) as f64 >= monomial_count(given.variables, 2 * order).round();
    let (model, formulation) = if has_all {
        formulated(given, &control)?
    } else {
        formulated(modulo_basis(&given, &control)?, &control)?
    };
    answer.check(&formulation.program.map(|value| f64::from_rational(value, DOUBLE_BITS)), &control)?;

    let bits = DoubleDouble::precision(0);
    let unknowns = answer.y.iter().map(|&y| DoubleDouble::from_f64(y, bits)).enumerate();
    let moments = Moments::of_unknowns(&model, &formulation, unknowns, (2 * order, bits), &control)?;
    let mut values = Vec::new();
    for monomial in Monomial::up_to(model.variables, 2 * order) {
        match moments.at(&monomial).map(|value| value.to_f64()) {
            Some(value) if value.is_finite() => values.push((monomial, value)),
            _ => return Err(Error::invalid("the solution's moments are beyond the range of doubles")),
        }
    }
    Ok(Series::new(model.variables, values))
}

/// The relaxation that is exported.
pub(super) fn exported(
    objective: &Poly,
    problem: &Problem,
    order: usize,
    control: &Control,
) -> Result<(Model, Formulation)> {
    let given = given(objective, problem, order, control)?;
    if !given.equations.is_empty()
        && let Some(found) =
            control.within(BASIS_WORK, || formulated(modulo_basis(&given, control)?, control))?
    {
        return Ok(found);
    }
    formulated(given, control)
}

fn given(objective: &Poly, problem: &Problem, order: usize, control: &Control) -> Result<Model> {
    let model = Model::new(objective, &problem.rational_system()?, order)?;
    model.reserve_series(control)?;
    Ok(model)
}

fn modulo_basis(given: &Model, control: &Control) -> Result<Model> {
    let model = given.modulo(&[], control)?;
    if model.basis.is_unit() {
        return Err(Error::invalid("the equations contradict each other, so there is no program"));
    }
    Ok(model)
}

fn formulated(model: Model, control: &Control) -> Result<(Model, Formulation)> {
    let formulation =
        Formulation::new(&model, Level { order: model.order, structure: BlockStructure::Dense }, control)?;
    if formulation.monomials.is_empty() {
        return Err(Error::invalid("the equations fix every moment, so the program has no unknown"));
    }
    Ok((model, formulation))
}

/// SDPA minimises cᵀx subject to Σ xᵢ Fᵢ − F₀ ⪰ 0, and numbers blocks, rows and columns from 1.
fn write(program: &Program<RBig>, remark: &str, control: &Control) -> Result<String> {
    let number = |value: &RBig| {
        let rounded = Some(f64::from_rational(value, DOUBLE_BITS))
            .filter(|x| x.is_finite() && (*x != 0.0 || value.is_zero()));
        rounded
            .map(|x| format!("{x:e}"))
            .ok_or_else(|| Error::invalid("a coefficient is beyond the range of doubles"))
    };
    let Program { pencil, constant, objective, offset } = program;
    let sides: Vec<String> = pencil.sides.iter().map(usize::to_string).collect();
    let costs: Vec<String> = objective.iter().map(number).collect::<Result<_>>()?;
    let mut text = format!("* A moment relaxation. Add {} to its value.{remark}\n", number(offset)?);
    text += &format!("{}\n{}\n{}\n{}\n", costs.len(), sides.len(), sides.join(" "), costs.join(" "));
    let negated: Vec<_> = constant.iter().map(|entry| entry.with(-&entry.value)).collect();
    for (k, matrix) in std::iter::once(&negated).chain(&pencil.matrices).enumerate() {
        control.spend(cost::terms(LINE_TERMS * matrix.len()))?;
        for e in matrix {
            text += &format!("{k} {} {} {} {}\n", e.block + 1, e.row + 1, e.column + 1, number(&e.value)?);
        }
    }
    Ok(text)
}
