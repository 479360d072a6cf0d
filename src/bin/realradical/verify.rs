//! `realradical verify`.

use std::sync::Arc;

use realradical::certificate;

use crate::arguments::{ProblemSource, Verify};
use crate::failure::{BAD_INPUT, COMPLETE, CommandError, print};
use crate::input;
use crate::session::Session;

const VANISHES: &str = "The certificate holds.
Proved: the basis vanishes on every real solution, so none was lost.";

const COMPLETE_SCOPE: &str = "Proved: every zero of the basis meets the equations.
Not checked: the components, and that no further polynomial vanishes on the real solutions.";

const CONDITIONS: &str =
    "Not checked: that the zeros of the basis meet the inequalities. Some or all may fail them.";

const UNDECIDED_SCOPE: &str = "The result is undecided, so more polynomials may vanish there.";

pub fn run(arguments: &Verify, session: &Arc<Session>) -> Result<u8, CommandError> {
    let (file, result) = match (&arguments.files[..], arguments.expression.is_empty()) {
        ([problem, result], true) if problem == "-" && result == "-" => {
            return Err(CommandError::bad_input(
                "only one of the problem and the result can be standard input",
            ));
        }
        ([problem, result], true) => (Some(problem.clone()), result),
        ([result], false) => (None, result),
        _ => {
            return Err(CommandError::bad_input(
                "a problem, as a file or by -e, and then a result are required",
            ));
        }
    };
    let json = input::read_text(result, session)?;
    let problem = input::problem(&ProblemSource { file, expression: arguments.expression.clone() }, session)?;
    let verdict = certificate::verify(&problem, &json, &session.options()).map_err(CommandError::from);
    session.clear();
    verdict.map_err(|failure| {
        let outcome = if failure.status == BAD_INPUT { "rejected" } else { "not checked" };
        failure.about(format_args!("{} is {outcome}", input::name(result)))
    })?;
    #[derive(serde::Deserialize)]
    struct StoredStatus {
        status: String,
    }
    let claim = serde_json::from_str::<StoredStatus>(json.trim_start_matches('\u{FEFF}'));
    let complete = claim.is_ok_and(|claim| claim.status == "complete");
    print(format_args!("{VANISHES}\n{}", if complete { COMPLETE_SCOPE } else { UNDECIDED_SCOPE }))?;
    if complete && !(problem.inequalities().is_empty() && problem.nonzero().is_empty()) {
        print(CONDITIONS)?;
    }
    Ok(COMPLETE)
}
