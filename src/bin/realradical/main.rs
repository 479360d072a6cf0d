//! The `realradical` command.

mod address_space;
mod arguments;
mod decide;
mod failure;
mod input;
mod minimize;
mod parameters;
mod plot;
mod sdpa;
mod session;
mod show;
mod solve;
mod verify;

use std::panic::catch_unwind;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Task};
use failure::{INTERNAL, remark};
use session::Session;

/// Exact algebra makes many small allocations. The library leaves this choice to its host.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(catch_unwind(run).unwrap_or_else(|_| {
        remark("error: this is a bug in realradical; please report it with the input");
        INTERNAL
    }))
}

fn run() -> u8 {
    let cap = address_space::cap();
    if cap.is_some() {
        address_space::economize();
    }
    let arguments = Arguments::parse();
    let session = Session::new(&arguments.common, cap);
    let outcome = match &arguments.job {
        None => solve::run(&arguments.solve, &session),
        Some(Task::Solve(arguments)) => solve::run(arguments, &session),
        Some(Task::Decide(arguments)) => decide::run(arguments, &session),
        Some(Task::Minimize(arguments)) => minimize::run(arguments, &session),
        Some(Task::Classify(arguments)) => parameters::run(arguments, &session),
        Some(Task::Sdpa(arguments)) => sdpa::run(arguments, &session),
        Some(Task::Verify(arguments)) => verify::run(arguments, &session),
    };
    session.clear();
    outcome.unwrap_or_else(|failure| {
        remark(format_args!("error: {}", failure.message));
        failure.status
    })
}
