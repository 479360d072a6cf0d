//! Printing a result in the form that was asked for.

use std::sync::Arc;
use std::time::Duration;

use realradical::{Cause, RealRadical, Status};

use crate::arguments::{Format, Solve};
use crate::failure::{COMPLETE, CommandError, UNDECIDED, print, remark};
use crate::session::{Session, within};

/// The samples of each component.
type SampleLists = Vec<Vec<Vec<f64>>>;

/// The time that each attempt to write a result may take past the time limit.
const GRACE: Duration = Duration::from_millis(250);

/// Gives the exit status. A result that cannot be written in time loses its basis, and then its components.
pub fn show(
    mut result: Arc<RealRadical>,
    samples: Option<SampleLists>,
    arguments: &Solve,
    session: &Session,
) -> Result<u8, CommandError> {
    let (is_sampled, mut samples) = (samples.is_some(), samples.map(Arc::new));
    let Solve { json, all, format, .. } = *arguments;
    let written = loop {
        let is_bare = result.basis.is_empty() && result.components.is_empty() && result.partial.is_empty();
        let limit = session.remaining().filter(|_| !is_bare).map(|left| left.saturating_add(GRACE));
        let (shared, samples) = (result.clone(), samples.take());
        match within(limit, move || text(&shared, samples.as_deref(), format, json, all)) {
            Some(written) => break written,
            None => result = Arc::new(abridged(&result)?),
        }
    };
    print(written)?;
    if let Some(reason) = result.reason.as_ref().filter(|_| arguments.format.is_some()) {
        remark(format_args!("undecided: {reason}"));
    }
    let is_finite = result.components.iter().all(|component| component.dimension == 0);
    if arguments.format == Some(Format::Csv) && !is_sampled && !is_finite {
        remark(
            "note: only isolated points are listed, and there are other components; --samples N covers them",
        );
    }
    Ok(if result.status == Status::Complete { COMPLETE } else { UNDECIDED })
}

/// An undecided result that says nothing, for this reason.
pub fn stopped(cause: Cause, reason: &str) -> Result<RealRadical, CommandError> {
    let json = serde_json::json!({
        "status": "undecided", "reason": reason, "variables": [], "basis": [], "exact": true, "components": []
    });
    let mut result = RealRadical::from_json(&json.to_string())?;
    result.cause = Some(cause);
    Ok(result)
}

/// The components alone, or nothing if there was no more than those.
fn abridged(result: &RealRadical) -> Result<RealRadical, CommandError> {
    let mut short = stopped(
        Cause::TimeLimit,
        "the time limit was reached while the result was written; allow more time",
    )?;
    (short.variables, short.warnings) = (result.variables.clone(), result.warnings.clone());
    (short.has_basis, short.digits, short.proved, short.over) =
        (result.has_basis, result.digits, result.proved, result.over);
    if !result.basis.is_empty() {
        (short.components, short.partial) = (result.components.clone(), result.partial.clone());
        short.fields = result.fields.clone();
    }
    Ok(short)
}

fn text(
    result: &RealRadical,
    samples: Option<&SampleLists>,
    format: Option<Format>,
    json: bool,
    all: bool,
) -> String {
    if let Some(language) = format.and_then(Format::language) {
        return result.to_language(language);
    }
    match (format, samples) {
        (Some(_), None) => result.to_csv(),
        (Some(_), Some(samples)) => result.samples_to_csv(samples),
        (None, None) if json => result.to_json(),
        (None, Some(samples)) if json => {
            let json = result.to_json();
            format!(r#"{},"samples":{}}}"#, &json[..json.len() - 1], serde_json::json!(samples))
        }
        (None, _) if all => format!("{result:#}{}", list(samples)),
        (None, _) => format!("{result}{}", list(samples)),
    }
}

/// The samples of each component, one a line.
fn list(samples: Option<&SampleLists>) -> String {
    let line = |point: &Vec<f64>| {
        format!("\n  ({})", point.iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(", "))
    };
    let block = |(n, points): (usize, &Vec<_>)| {
        format!("\n\nSamples of component {n}:{}", points.iter().map(line).collect::<String>())
    };
    (1..).zip(samples.into_iter().flatten()).map(block).collect()
}
