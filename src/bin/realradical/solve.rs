//! The main job: read a problem, compute its real radical, and show it.

use std::sync::Arc;
use std::time::Duration;

use realradical::{Cause, Problem, RealRadical, real_radical, samples};

use crate::arguments::Solve;
use crate::failure::{CommandError, UNDECIDED, remark};
use crate::input;
use crate::plot::PlotCoordinates;
use crate::session::Session;
use crate::show::{show, stopped};

pub fn run(arguments: &Solve, session: &Arc<Session>) -> Result<u8, CommandError> {
    arguments.check().map_err(CommandError::bad_input)?;
    let problem = match input::problem(&arguments.input, session) {
        Err(failure) if failure.status == UNDECIDED => {
            let cause = if session.is_interrupted() {
                Cause::Cancelled
            } else if session.remaining() == Some(Duration::ZERO) {
                Cause::TimeLimit
            } else {
                Cause::TooLarge
            };
            let unread = stopped(cause, "the run was stopped while the input was read; allow it more time")?;
            return show(Arc::new(unread), None, arguments, session);
        }
        other => other?,
    };
    let problem = match (&arguments.keep, &arguments.eliminate) {
        (Some(list), _) => {
            problem.keep(&input::names(list)).map_err(|e| CommandError::from(e).about("--keep"))?
        }
        (_, Some(list)) => {
            problem.eliminate(&input::names(list)).map_err(|e| CommandError::from(e).about("--eliminate"))?
        }
        _ => problem,
    };
    let counts = [problem.variables().names().len(), problem.equations().len(), problem.inequalities().len()];
    session.explain(format_args!(
        "read the problem: variables {}, equations {}, inequalities {}",
        counts[0], counts[1], counts[2]
    ));
    if let names @ [_, ..] = &crate::parameters::names(&arguments.parameters, &problem)[..] {
        return crate::parameters::solve(&problem, names, arguments, session);
    }
    let projection = |path| {
        PlotCoordinates::new(arguments.project.as_deref(), problem.variables()).map(|axes| (path, axes))
    };
    let plot = arguments.plot.as_ref().map(projection).transpose()?;
    let options = || arguments.options(session.options());

    let result = Arc::new(real_radical(&problem, &options())?);
    let points =
        arguments.samples.map(|count| samples(&problem, &result, count as usize, &options())).transpose();
    let picture = plot.map(|(path, axes)| (path, axes.plot(&problem, &result, &options())));
    session.clear();
    let is_new = |warning: &&String| !problem.warnings().contains(warning);
    result.warnings.iter().filter(is_new).for_each(|warning| remark(format_args!("warning: {warning}")));

    // The result stands even if its samples or its picture met a limit.
    let status = show(result.clone(), points.clone().unwrap_or_default(), arguments, session)?;
    if arguments.certificate && !arguments.json && problem.is_conjunction() {
        remark(format_args!("note: {}", certificate_note(&problem, &result)));
    }
    points.map_err(|error| CommandError::from(error).about("no samples"))?;
    if let Some((path, picture)) = picture {
        let svg = picture.map_err(|failure| failure.about("no plot"))?;
        std::fs::write(path, svg).map_err(|error| CommandError::bad_input(error).about(path.display()))?;
    }
    // The process ends now, and to free a huge result term by term would take seconds.
    std::mem::forget(result);
    Ok(status)
}

/// What became of the certificate that was asked for.
fn certificate_note(problem: &Problem, result: &RealRadical) -> &'static str {
    if result.certificate.is_some() {
        "--json prints the certificate"
    } else if problem.symbols() != problem.variables() {
        "a problem with an irrational root has no certificate; name the root, as in r^2 = 3, r >= 0"
    } else if !result.exact {
        "only an exact basis has a certificate; --over Q gives one"
    } else {
        "no certificate was found"
    }
}
