//! `gentree run`, `learn` and `suggest`.

use std::num::NonZeroUsize;

use gentree_core::internal::subject::SUGGESTIONS;
use gentree_core::{Settings, Strategy};

use crate::args::{LearnArguments, Printing, RunArguments, SuggestArguments};
use crate::failure::{Failure, tell};
use crate::halt::Halt;
use crate::output::{self, Output};
use crate::{inputs, learning};

pub fn run(arguments: &RunArguments) -> Result<(), Failure> {
    let work = learning::work(&arguments.learning, |_| ())?;
    let output = Output::open(&arguments.printing)?;
    let finished = learning::learn(&arguments.learning, work)?;
    let printed = output.results(&finished)?;
    finished.deliver(&printed)
}

pub fn learn(
    LearnArguments { table, reading, criterion, printing }: &LearnArguments,
) -> Result<String, Failure> {
    let mut work = inputs::work(Some(table), reading)?;
    work.settings = Settings {
        strategy: Strategy::Exhaustive,
        criterion: (*criterion).into(),
        ..Settings::default()
    };
    let subject = inputs::subject(&work)?;
    if !subject.is_table() {
        return Err(Failure::input(format!(
            "{} is not a table (use `gentree run` for it)",
            table.display()
        )));
    }
    let Printing { flat, location, annotate, save, .. } = printing;
    let is_plain = !flat && location.is_none() && annotate.is_none() && save.is_none();
    if let Some(rules) = is_plain.then(|| subject.rules_alone(printing.format.into())).flatten() {
        return Ok(rules);
    }
    Output::open(printing)?.results(&learning::replay(subject, work, Halt::after(None))?)
}

pub fn suggest(arguments: &SuggestArguments) -> Result<String, Failure> {
    let SuggestArguments { table, reading, count, seed, effort } = arguments;
    let subject = inputs::subject(&inputs::work(Some(table), reading)?)?;
    let batch = count.map_or(SUGGESTIONS, NonZeroUsize::get);
    let mut configs =
        subject.suggest(Settings { seed: *seed, effort: *effort, batch, ..Settings::default() })?;
    configs.truncate(count.map_or(usize::MAX, NonZeroUsize::get));
    subject.reading().inspect(|reading| tell(reading.trim_end()));
    subject.avoided().iter().for_each(tell);
    output::warn(subject.locations());
    Ok(subject.rows_csv(&configs))
}
