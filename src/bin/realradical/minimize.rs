//! `realradical minimize`: a lower bound on a polynomial, and its minimizers.

use std::sync::Arc;

use realradical::moment::{Solution, Termination, minimize};
use realradical::{Polynomial, Problem};
use serde_json::{Value, json};

use crate::arguments::Minimize;
use crate::failure::{COMPLETE, CommandError, UNDECIDED, print};
use crate::input;
use crate::session::Session;

pub fn run(arguments: &Minimize, session: &Arc<Session>) -> Result<u8, CommandError> {
    let problem = input::problem(&arguments.input, session)?;
    let parsed = problem.variables().parse(&arguments.objective);
    let mut objective = parsed.map_err(|error| CommandError::from(error).about("--objective"))?;
    if arguments.maximize {
        objective = -&objective;
    }
    let order = arguments.order.map_or_else(|| least_order(&objective, &problem), usize::from);
    let options = session.options().sparse(arguments.sparse).seed(arguments.seed).threads(arguments.threads);
    let mut solution = minimize(&objective, &problem, order, &options.solver(arguments.solver.into()))?;
    if arguments.maximize {
        (solution.value, solution.bound) = (0.0 - solution.value, 0.0 - solution.bound);
    }
    session.clear();
    let names = problem.variables().names();
    if arguments.json {
        print(as_json(&solution, &problem, order))?;
    } else {
        print(as_text(&solution, names, order, arguments.maximize))?;
    }
    Ok(if solution.status == Termination::Inaccurate { UNDECIDED } else { COMPLETE })
}

fn least_order(objective: &Polynomial, problem: &Problem) -> usize {
    let all = problem.equations().iter().chain(problem.inequalities()).chain([objective]);
    all.map(|p| p.degree().div_ceil(2)).fold(1, usize::max)
}

/// A number that is not finite becomes `null`.
fn as_json(solution: &Solution, problem: &Problem, order: usize) -> Value {
    let mut result = json!({
        "status": solution.status.to_string(),
        "variables": problem.variables().names(),
        "order": order,
        "value": solution.value,
        "proved": solution.proved,
        "bound": solution.bound,
        "points": solution.measure.iter().map(|atom| &atom.point).collect::<Vec<_>>(),
    });
    let warnings = [problem.warnings(), &solution.warnings].concat();
    if !warnings.is_empty() {
        result["warnings"] = warnings.into();
    }
    result
}

fn as_text(solution: &Solution, names: &[String], order: usize, maximize: bool) -> String {
    let Solution { status, value, proved, bound, warnings, measure, .. } = solution;
    let [extremum, side, beyond] =
        if maximize { ["maximum", "upper", "above"] } else { ["minimum", "lower", "below"] };
    let (advice, doubt) =
        (format!("try --order {}", order + 1), if bound.is_finite() { "" } else { ", not proved" });
    let mut lines = vec![match status {
        Termination::Optimal if measure.is_empty() => format!("{side} bound {value:?}{doubt}"),
        Termination::Optimal => format!("{extremum} {value:?}{doubt}"),
        Termination::Infeasible => "infeasible: no real point meets the constraints".into(),
        Termination::Unbounded => {
            format!("unbounded: order {order} gives no {side} bound; {advice}, or bound the variables")
        }
        _ => format!(
            "inaccurate: no bound was shown at order {order}; bound the variables, or try another order"
        ),
    }];
    for atom in measure {
        let coordinates = names.iter().zip(&atom.point).map(|(name, x)| format!("{name} = {x:?}"));
        lines.push(format!("at {}", Vec::from_iter(coordinates).join(", ")));
    }
    if *status == Termination::Optimal && measure.is_empty() && warnings.is_empty() {
        lines.push(format!("order {order} shows no finite set of points that attain it; {advice}"));
    }
    let means = if *proved { "proved in exact arithmetic" } else { "enclosed in floating point" };
    if bound.is_finite() {
        lines.push(format!("{means}: no solution is {beyond} {bound:?}"));
    } else if *status == Termination::Infeasible {
        lines.push(means.into());
    }
    lines.extend(warnings.iter().map(|warning| format!("warning: {warning}")));
    lines.join("\n")
}
