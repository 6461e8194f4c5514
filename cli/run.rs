//! `gentree run`, `learn` and `suggest`.

use std::num::NonZeroUsize;
use std::time::Instant;

use gentree_core::internal::{SUGGESTIONS, Work, configurations_csv};
use gentree_core::{
    Configuration, Learner, Locations, Outcome, Settings, StopReason, Strategy, Subject,
};

use crate::args::{Common, LearnArguments, RunArguments, SuggestArguments};
use crate::failure::Failure;
use crate::harness::Harness;
use crate::inputs;
use crate::output::{self, SaveFile};
use crate::progress::Progress;

pub fn run(arguments: &RunArguments) -> Result<String, Failure> {
    let deadline = arguments.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let common = &arguments.common;
    let mut work = inputs::work(arguments.subject.as_deref(), &common.reading)?;
    work.settings = arguments.settings(work.settings);
    work.initial = arguments.initial.as_deref().map(inputs::read).transpose()?.or(work.initial);
    let Some(command) = &arguments.harness else {
        let subject = work.subject().map_err(|error| Failure::in_work(error, &work))?;
        return replay(&work, &subject, deadline, common);
    };
    let space = work.files[0].input().space()?;
    let save = common.save.as_deref().map(SaveFile::open).transpose()?;
    let mut learner = Learner::new(space.clone(), work.settings_for(&space)?)?;
    let mut harness = Harness::start(command)?;
    drive(&mut learner, deadline, |config| harness.run(&space, config, deadline))?;
    finish(
        &learner,
        &harness.locations,
        common,
        save.map(|file| (file, work.recording(&learner, &harness.locations))),
    )
}

pub fn learn(LearnArguments { table, common }: &LearnArguments) -> Result<String, Failure> {
    let mut work = inputs::work(Some(table), &common.reading)?;
    work.settings =
        common.settings(Settings { strategy: Strategy::Exhaustive, ..Settings::default() });
    let subject = work.subject().map_err(|error| Failure::in_work(error, &work))?;
    if !subject.is_table() {
        return Err(Failure::input(format!(
            "{} is not a table (use `gentree run` for it)",
            table.display()
        )));
    }
    replay(&work, &subject, None, common)
}

pub fn suggest(arguments: &SuggestArguments) -> Result<String, Failure> {
    let SuggestArguments { table, reading, count, seed, effort } = arguments;
    let work = inputs::work(Some(table), reading)?;
    let subject = work.subject().map_err(|error| Failure::in_work(error, &work))?;
    let batch = count.map_or(SUGGESTIONS, NonZeroUsize::get);
    let mut configs =
        subject.suggest(Settings { seed: *seed, effort: *effort, batch, ..Settings::default() })?;
    configs.truncate(count.map_or(usize::MAX, NonZeroUsize::get));
    output::warn_of_flaky(subject.locations());
    Ok(configurations_csv(subject.space(), &configs))
}

fn replay(
    work: &Work,
    subject: &Subject,
    deadline: Option<Instant>,
    common: &Common,
) -> Result<String, Failure> {
    let blame = |error| Failure::in_work(error, work);
    let save = common.save.as_deref().map(SaveFile::open).transpose()?;
    let mut learner = work.learner(subject, false).map_err(blame)?;
    drive(&mut learner, deadline, |config| subject.run(config).map(Some).map_err(blame))?;
    let mut work = work.clone();
    if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
        // The clock stopped this run, and a budget stops it at the same place when it is opened.
        work.settings.max_configurations = Some(learner.runs().max(1));
    }
    finish(&learner, subject.locations(), common, save.map(|file| (file, work)))
}

fn finish(
    learner: &Learner,
    locations: &Locations,
    common: &Common,
    save: Option<(SaveFile, Work)>,
) -> Result<String, Failure> {
    save.map_or(Ok(()), |(file, work)| file.write(work))?;
    let progress = Progress::new();
    progress.begin_simplifying();
    output::results(learner, locations, common)
}

/// `run` gives `None` if the deadline came while it waited.
fn drive(
    learner: &mut Learner,
    deadline: Option<Instant>,
    mut run: impl FnMut(&Configuration) -> Result<Option<Outcome>, Failure>,
) -> Result<(), Failure> {
    let progress = Progress::new();
    while let Some(batch) = learner.propose() {
        progress.begin_batch(learner, batch.len());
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
    Ok(())
}
