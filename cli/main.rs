//! The `gentree` command.

mod args;
mod failure;
mod harness;
mod inputs;
mod output;
mod progress;
mod run;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use args::{Arguments, Command};
use failure::Failure;

/// The learner makes many small, short-lived lists, at which this is quicker than most systems' own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let output = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Learn(arguments) => run::learn(&arguments),
        Command::Suggest(arguments) => run::suggest(&arguments),
    };
    match output.and_then(|output| print(&output)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn print(output: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader such as `head` has all that it wants.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the results: {cause}")))
        }
        _ => Ok(()),
    }
}
