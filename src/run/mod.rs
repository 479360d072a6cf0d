//! What every computation carries: options, errors, progress, and the means to stop it.

mod control;
pub(crate) mod cost;
mod error;
mod fingerprint;
mod options;
mod parallel;
mod portfolio;
mod progress;
mod resident;
pub(crate) mod schedule;
mod task;
mod threads;
mod turn;

pub(crate) use control::{Control, Generator};
pub(crate) use cost::DOUBLE_BITS;
pub use error::{Error, Result};
pub(crate) use fingerprint::{Fingerprint, Input, input_by};
pub use options::{Method, Options, Over, Solver};
pub(crate) use portfolio::{Contender, portfolio};
pub use progress::{Phase, Progress};
pub(crate) use schedule::Priority;
pub(crate) use task::Task;
