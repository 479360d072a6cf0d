//! Getting the bytes of a file or of standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use realradical::{Error, Problem};

use crate::arguments::ProblemSource;
use crate::failure::CommandError;
use crate::session::{Session, within};

pub fn name(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// The names in a list such as `x,y` or `a[1,2], b`.
pub fn names(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let separates = |c: char| {
        depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
        depth == 0 && (c == ',' || c.is_whitespace())
    };
    list.split(separates).filter(|name| !name.is_empty()).collect()
}

/// The problem of a file, of `-e`, or of both. Read any other input first.
pub fn problem(source: &ProblemSource, session: &Arc<Session>) -> Result<Problem, CommandError> {
    let bytes = match &source.file {
        Some(path) if path.to_string_lossy().contains(['^', '=', '*', '+']) && !path.exists() => {
            return Err(
                CommandError::bad_input("there is no such file; give a constraint with -e").about(name(path))
            );
        }
        Some(path) => read(path, session)?,
        None => source.expression.join(";\n").into_bytes(),
    };
    // Ctrl-C is caught only once the input is in, so that it can end a wait for it.
    session.catch_interrupt();
    let name = source.file.as_deref().map_or("-e".into(), name);
    let problem = Problem::from_bytes(&bytes, &session.options());
    let mut problem = problem.map_err(|error| CommandError::from(error).about(&name))?;
    if source.file.is_some() && !source.expression.is_empty() {
        let joined = problem.and(&source.expression.join(";\n"), &session.options());
        problem = joined.map_err(|error| CommandError::from(error).about("-e"))?;
    }
    if session.reconcile {
        problem = problem.reconcile(&session.options())?;
    }
    problem.warnings().iter().for_each(|warning| session.say(format_args!("warning: {name}: {warning}")));
    Ok(problem)
}

/// The contents of a file, or of standard input for `-`. A pipe that stalls meets the time limit.
pub fn read(path: &Path, session: &Session) -> Result<Vec<u8>, CommandError> {
    let (limit, owned) = (session.remaining().filter(|_| path == "-" || !path.is_file()), path.to_owned());
    let bytes = within(limit, move || read_bounded(&owned)).ok_or(Error::TimeLimit)?;
    bytes.map_err(|error| CommandError::bad_input(error).about(name(path)))
}

fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if source.take(Problem::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > Problem::MAX_BYTES {
        return Err(io::Error::other(format!("it is over the limit of {} MiB", Problem::MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The text of a file that a program wrote. Windows PowerShell redirects output into UTF-16.
pub fn read_text(path: &Path, session: &Session) -> Result<String, CommandError> {
    let bytes = read(path, session)?;
    Ok(match bytes.strip_prefix(&[0xFF, 0xFE]) {
        Some(wide) => String::from_utf16_lossy(
            &wide.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect::<Vec<_>>(),
        ),
        None => String::from_utf8_lossy(&bytes).into_owned(),
    })
}
