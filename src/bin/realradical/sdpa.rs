//! `realradical sdpa`: a relaxation out to another solver, and its solution back.

use std::sync::Arc;

use realradical::moment::{Atom, Series, decompose, export_sdpa, flat_degree, import_sdpa};
use realradical::{Error, Options, Polynomial, Problem};
use serde_json::{Value, json};

use crate::arguments::Sdpa;
use crate::failure::{COMPLETE, CommandError, print};
use crate::input;
use crate::session::Session;

/// Other solvers stop at an error of about 10⁻⁸, and a flat minimizer keeps a fourth of those digits.
const POINT_ERROR: f64 = 1e-2;

const CLOSURE: &str = "the relaxation is that of the closed set in which `>` counts as `>=`, and `!=` and poles are \
                       dropped; a point that those may exclude is not given";

pub fn run(arguments: &Sdpa, session: &Arc<Session>) -> Result<u8, CommandError> {
    let solution = arguments.solution.as_deref().map(|path| input::read_text(path, session)).transpose()?;
    let problem = input::problem(&arguments.input, session)?;
    let objective = problem
        .variables()
        .parse(&arguments.objective)
        .map_err(|error| CommandError::from(error).about("--objective"))?;
    let (order, options) = (arguments.order.into(), session.options().threads(arguments.threads));
    let text = match solution {
        None => export_sdpa(&objective, &problem, order, &options)?,
        Some(solution) => import(&solution, &objective, &problem, order, &options)?.to_string(),
    };
    if !problem.nonzero().is_empty() {
        session.say(format_args!("warning: {CLOSURE}"));
    }
    session.clear();
    print(text.trim_end())?;
    Ok(COMPLETE)
}

fn import(
    solution: &str,
    objective: &Polynomial,
    problem: &Problem,
    order: usize,
    options: &Options,
) -> Result<Value, Error> {
    let series = import_sdpa(solution, problem, order, options)?;
    let mut atoms = match atoms(&series, options) {
        Err(Error::Inconclusive(_) | Error::Invalid(_)) => None,
        other => other?,
    };
    atoms
        .iter_mut()
        .for_each(|atoms| atoms.retain(|atom| problem.nonzero().iter().all(|h| is_clear(h, &atom.point))));
    let atom = |atom: &Atom| json!({"weight": atom.weight, "point": atom.point});
    let moment = |(exponents, value)| json!({"exponents": exponents, "value": value});
    let mut result = json!({
        "variables": problem.variables().names(),
        "objective": series.apply(objective)?,
        "moments": series.moments().into_iter().map(moment).collect::<Value>(),
        "atoms": atoms.map(|atoms| atoms.iter().map(atom).collect::<Value>()),
    });
    if !problem.nonzero().is_empty() {
        result["warnings"] = json!([CLOSURE]);
    }
    Ok(result)
}

/// Whether a polynomial is further from zero at a point than the point's error can move it.
fn is_clear(h: &Polynomial, point: &[f64]) -> bool {
    let (mut value, mut change) = (0.0, 0.0);
    for (exponents, c) in h.terms(point.len()) {
        let term = |at: fn(f64) -> f64| {
            point.iter().zip(&exponents).fold(c.to_f64(), |term, (&x, &k)| term * at(x).powf(k.into()))
        };
        value += term(|x| x);
        change += (term(|x| x.abs() + POINT_ERROR * (1.0 + x.abs())) - term(f64::abs)).abs();
    }
    value.abs() > change
}

/// The points of the lowest flat truncation, since a solver leaves the higher moments arbitrary.
fn atoms(series: &Series, options: &Options) -> Result<Option<Vec<Atom>>, Error> {
    flat_degree(series, options)?.map(|degree| decompose(&series.truncate(2 * degree), options)).transpose()
}
