//! `realradical classify`, and the main job with parameters.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use realradical::parameters::{classify, count_at, find_count, formulas};
use realradical::{Error, Options, Problem, Rational, Status};
use serde_json::{Value, json};

use crate::arguments::{ProblemSource, Solve, svg_file};
use crate::failure::{COMPLETE, CommandError, UNDECIDED, print};
use crate::input;
use crate::session::Session;

#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    input: ProblemSource,
    /// The variables that are parameters, such as a,b
    #[arg(long, value_name = "NAMES")]
    parameters: Option<String>,
    /// Show only where there are N solutions
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// With --count: stop at the first witness
    #[arg(long, requires = "count", conflicts_with = "plot")]
    first: bool,
    /// Only count at these values of the parameters, such as 1/2,-3
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["count", "plot"])]
    at: Option<Vec<Rational>>,
    /// Draw the bifurcation diagram of one parameter, or the map of the counts over two
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    plot: Option<PathBuf>,
    /// The unknown that a bifurcation diagram shows [default: the first]
    #[arg(long, value_name = "UNKNOWN", requires = "plot")]
    project: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Cut no long list or polynomial short
    #[arg(long)]
    all: bool,
    /// Significant digits of the irrational ends of intervals in JSON
    #[arg(long, value_name = "N", default_value_t = 17)]
    digits: usize,
    /// Seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Threads to use; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
}

/// The names of the flag, or else those of the problem's `parameters:` line.
pub fn names<'a>(given: &'a Option<String>, problem: &'a Problem) -> Vec<&'a str> {
    given.as_deref().map_or_else(|| problem.parameters().iter().map(String::as_str).collect(), input::names)
}

fn exit(status: Status) -> u8 {
    if status == Status::Complete { COMPLETE } else { UNDECIDED }
}

pub fn run(arguments: &Classify, session: &Arc<Session>) -> Result<u8, CommandError> {
    let problem = input::problem(&arguments.input, session)?;
    let names = names(&arguments.parameters, &problem);
    let options =
        || session.options().seed(arguments.seed).threads(arguments.threads).digits(arguments.digits);
    if let Some(answer) = short_answer(arguments, &problem, &names, &options()) {
        session.clear();
        return show_short(answer, arguments.json, &problem, &names);
    }
    if arguments.plot.is_some() && names.len() > 2 {
        return Err(CommandError::bad_input("--plot needs one or two parameters"));
    }
    if let Some(name) = &arguments.project
        && (names.len() != 1 || names[0] == name || !problem.variables().names().contains(name))
    {
        return Err(CommandError::bad_input("--project needs one parameter, and the name of an unknown"));
    }
    let mut result = classify(&problem, &names, &options())?;
    if let Some(count) = arguments.count {
        result = result.only(count);
    }
    let picture =
        arguments.plot.as_ref().map(|path| (path, result.to_svg(arguments.project.as_deref(), &options())));
    session.clear();
    print(match (arguments.json, arguments.all) {
        (true, _) => result.to_json(),
        (_, true) => format!("{result:#}"),
        _ => result.to_string(),
    })?;
    if let Some((path, picture)) = picture {
        let svg = picture.map_err(|error| CommandError::from(error).about("no plot"))?;
        std::fs::write(path, svg).map_err(|error| CommandError::bad_input(error).about(path.display()))?;
    }
    Ok(exit(result.status))
}

/// The answer to `--at` or `--first`, as text and as fields of JSON.
fn short_answer(
    arguments: &Classify,
    problem: &Problem,
    names: &[&str],
    options: &Options,
) -> Option<Result<(String, Value), Error>> {
    let solutions = |count: usize| format!("{count} real solution{}", if count == 1 { "" } else { "s" });
    let strings = |point: &[Rational]| Vec::from_iter(point.iter().map(Rational::to_string));
    let place = |point: &[Rational]| {
        Vec::from_iter(names.iter().zip(point).map(|(name, x)| format!("{name} = {x}"))).join(", ")
    };
    if let Some(point) = &arguments.at {
        return Some(count_at(problem, names, point, options).map(|count| {
            let text = count.map_or("Infinitely many real solutions".into(), solutions);
            (format!("{text} at {}.", place(point)), json!({"sample": strings(point), "count": count}))
        }));
    }
    let count = arguments.count.filter(|_| arguments.first)?;
    Some(find_count(problem, names, count, options).map(|witness| {
        let text = match &witness {
            Some(point) => format!("{} at {}.", solutions(count), place(point)),
            None => format!("No open set of parameters has {}.", solutions(count)),
        };
        (text, json!({"sample": witness.as_deref().map(strings), "count": count}))
    }))
}

fn show_short(
    answer: Result<(String, Value), Error>,
    as_json: bool,
    problem: &Problem,
    names: &[&str],
) -> Result<u8, CommandError> {
    let (text, mut fields, reason) = match answer.map_err(CommandError::from) {
        Ok((text, fields)) => (text, fields, None),
        Err(CommandError { status: UNDECIDED, message }) => {
            (format!("Undecided: {message}."), json!({}), Some(message))
        }
        Err(failure) => return Err(failure),
    };
    let unknowns = problem.variables().names().iter().filter(|name| !names.contains(&name.as_str()));
    (fields["format"], fields["variables"], fields["parameters"]) =
        (1.into(), unknowns.cloned().collect(), names.into());
    (fields["status"], fields["reason"]) =
        (if reason.is_some() { "undecided" } else { "complete" }.into(), json!(reason));
    if !problem.warnings().is_empty() {
        fields["warnings"] = problem.warnings().into();
    }
    print(if as_json { fields.to_string() } else { text })?;
    Ok(if reason.is_some() { UNDECIDED } else { COMPLETE })
}

/// The main job, for a problem with parameters.
pub fn solve(
    problem: &Problem,
    names: &[&str],
    arguments: &Solve,
    session: &Arc<Session>,
) -> Result<u8, CommandError> {
    if arguments.plot.is_some()
        || arguments.samples.is_some()
        || arguments.format.is_some()
        || arguments.certificate
    {
        return Err(CommandError::bad_input(
            "formulas in parameters have no --samples, --format or --certificate; `realradical classify --plot` draws them",
        ));
    }
    let result = formulas(problem, names, &arguments.options(session.options()))?;
    session.clear();
    print(if arguments.json { result.to_json() } else { result.to_string() })?;
    Ok(exit(result.status))
}
