//! The `gentree` command.

mod analyse;
mod args;
mod draft;
mod failure;
mod halt;
mod inputs;
mod lab;
mod learning;
mod live;
mod output;
mod progress;
mod record;
mod run;
mod threads;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Arguments, Command};
use failure::Failure;

/// The learner makes many small, short-lived lists, at which this is quicker than most systems' own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    match threads::on_deep_stack(|| perform(&command)).and_then(|output| print(&output)) {
        Ok(()) if halt::is_interrupted() => ExitCode::FAILURE,
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn perform(command: &Command) -> Result<String, Failure> {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Learn(arguments) => run::learn(arguments),
        Command::Suggest(arguments) => run::suggest(arguments),
        Command::Record(arguments) => record::record(arguments),
        Command::Analyse(arguments) => analyse::analyse(arguments),
        Command::Diff(arguments) => analyse::diff(arguments),
        Command::Lab(arguments) => lab::lab(arguments),
        Command::Job { file } => live::run_job(file).map(|()| String::new()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "gentree", &mut script);
            Ok(String::from_utf8_lossy(&script).into_owned())
        }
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
