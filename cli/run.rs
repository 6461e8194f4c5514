//! `gentree run` and `gentree learn`: drives a learner, and writes out its report.

use std::time::Instant;

use gentree_core::{
    Configuration, Learner, Locations, Outcome, Report, Settings, Space, StopReason, Strategy,
};

use crate::args::{Format, LearnArguments, RunArguments};
use crate::failure::Failure;
use crate::harness::Harness;
use crate::inputs::Input;
use crate::progress::Progress;

pub fn run(arguments: &RunArguments) -> Result<String, Failure> {
    let deadline = arguments.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let (options, format) = (arguments.common.options.as_deref(), arguments.common.format);
    match (&arguments.subject, &arguments.harness, options) {
        (Some(path), ..) => {
            let (input, subject) = Input::subject(path, options)?;
            let learner = subject
                .learner(settings(arguments, subject.space())?)
                .map_err(|error| input.blame(error))?;
            let report = drive(learner, deadline, |config| {
                subject.run(config).map(Some).map_err(|error| input.blame(error))
            })?;
            Ok(write(&report, subject.space(), subject.locations(), format))
        }
        (None, Some(command), Some(options)) => {
            let space = Input::read(options)?.file().space()?;
            let learner = Learner::new(space.clone(), settings(arguments, &space)?)?;
            let mut harness = Harness::start(command)?;
            let report = drive(learner, deadline, |config| harness.run(&space, config, deadline))?;
            Ok(write(&report, &space, &harness.locations, format))
        }
        _ => Err(Failure::input("give a subject, or both --options and --harness".to_owned())),
    }
}

pub fn learn(arguments: &LearnArguments) -> Result<String, Failure> {
    let (_, subject) = Input::subject(&arguments.table, arguments.common.options.as_deref())?;
    if !subject.is_table() {
        return Err(Failure::input(format!(
            "{} is not a table (use `gentree run` for it)",
            arguments.table.display()
        )));
    }
    let learner = subject
        .learner(Settings { strategy: Strategy::Exhaustive, ..arguments.common.settings() })?;
    let report = drive(learner, None, |config| Ok(Some(subject.run(config)?)))?;
    Ok(write(&report, subject.space(), subject.locations(), arguments.common.format))
}

fn settings(arguments: &RunArguments, space: &Space) -> Result<Settings, Failure> {
    let seed = match arguments.seed {
        Some(seed) => seed,
        // Small enough to retype, and to survive a JSON reader that has only doubles.
        None => getrandom::u32()
            .map_err(|cause| {
                Failure::Other(format!("cannot pick a seed, so give --seed: {cause}"))
            })?
            .into(),
    };
    let initial = match &arguments.initial {
        Some(path) => Input::read(path)?.file().configurations(space)?,
        None => Vec::new(),
    };
    Ok(Settings { seed, initial, ..arguments.settings() })
}

/// `run` gives `None` if the deadline came while it waited.
fn drive(
    mut learner: Learner,
    deadline: Option<Instant>,
    mut run: impl FnMut(&Configuration) -> Result<Option<Outcome>, Failure>,
) -> Result<Report, Failure> {
    let progress = Progress::new();
    while let Some(batch) = learner.propose() {
        progress.begin_batch(&learner, batch.len());
        for config in &batch {
            let is_in_time = deadline.is_none_or(|deadline| Instant::now() < deadline);
            let Some(outcome) = (if is_in_time { run(config)? } else { None }) else {
                learner.stop(StopReason::TimeLimit);
                break;
            };
            learner.observe([outcome])?;
            progress.count_run();
        }
    }
    progress.begin_simplifying();
    Ok(learner.report())
}

fn write(report: &Report, space: &Space, locations: &Locations, format: Format) -> String {
    match format {
        Format::Text => report.text(space, locations),
        Format::Json => report.json(space, locations) + "\n",
    }
}
