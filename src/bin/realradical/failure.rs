//! How the command ends.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use realradical::Error;

pub const COMPLETE: u8 = 0;
pub const INTERNAL: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const UNDECIDED: u8 = 3;

/// An exit status and its cause.
pub struct CommandError {
    pub status: u8,
    pub message: String,
}

impl CommandError {
    pub fn bad_input(message: impl Display) -> Self {
        Self { status: BAD_INPUT, message: message.to_string() }
    }

    /// The same failure, said of a file or a step.
    pub fn about(self, subject: impl Display) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }
}

impl From<Error> for CommandError {
    fn from(error: Error) -> Self {
        match &error {
            Error::Syntax { excerpt, .. } => {
                Self::bad_input(format!("{error}\n  {}", excerpt.replace('\n', "\n  ")))
            }
            Error::Invalid(_) => Self::bad_input(error),
            Error::Internal(_) => Self { status: INTERNAL, message: error.to_string() },
            _ => Self { status: UNDECIDED, message: error.to_string() },
        }
    }
}

/// Prints a line of results. A reader that has gone away is no error.
pub fn print(text: impl Display) -> Result<(), CommandError> {
    match stdout().write_all(format!("{text}\n").as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(CommandError { status: INTERNAL, message: format!("cannot write the result: {error}") })
        }
        _ => Ok(()),
    }
}

/// Prints a line on standard error, if that is open.
pub fn remark(text: impl Display) {
    let _ = stderr().write_all(format!("{text}\n").as_bytes());
}
