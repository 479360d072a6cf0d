//! `realradical decide`: whether there is a solution, or whether a claim holds.

use std::sync::Arc;

use realradical::{Error, Problem, Status, Variables, Verdict, decide, decide_claim};

use crate::arguments::Decide;
use crate::failure::{COMPLETE, CommandError, UNDECIDED, print, remark};
use crate::input;
use crate::session::Session;

pub fn run(arguments: &Decide, session: &Arc<Session>) -> Result<u8, CommandError> {
    let read = match arguments.input.file.is_none() && arguments.input.expression.is_empty() {
        true => {
            session.catch_interrupt();
            Ok(Problem::new(Variables::default()))
        }
        false => input::problem(&arguments.input, session),
    };
    let verdict = match read {
        Err(failure) if failure.status == UNDECIDED => {
            Verdict::stopped(if session.is_interrupted() { Error::Cancelled } else { Error::TimeLimit })?
        }
        other => judge(&other?, arguments, session)?,
    };
    print(if arguments.json { verdict.to_json() } else { verdict.to_string() })?;
    Ok(if verdict.status == Status::Complete { COMPLETE } else { UNDECIDED })
}

fn judge(problem: &Problem, arguments: &Decide, session: &Arc<Session>) -> Result<Verdict, CommandError> {
    let options =
        session.options().seed(arguments.seed).threads(arguments.threads).digits(arguments.digits.into());
    let verdict = match &arguments.claim {
        Some(claim) => {
            decide_claim(problem, claim, &options).map_err(|e| CommandError::from(e).about("--claim"))?
        }
        None => decide(problem, &options)?,
    };
    session.clear();
    let is_new = |warning: &&String| !problem.warnings().contains(warning);
    verdict.warnings.iter().filter(is_new).for_each(|warning| remark(format_args!("warning: {warning}")));
    Ok(verdict)
}
