//! Learning from a real program: runs its batches, and some runs again to find what is flaky.

mod coverage;
mod engine;
mod exec;
mod harness;
mod journal;
mod process;
mod remarks;
mod repeats;
mod runner;
mod scratch;
mod sources;
mod spot_checks;
mod template;
mod worker;

use std::cell::RefCell;

use gentree_core::internal::words::natural_order;
use gentree_core::{
    Configuration, Learner, LocationId, Locations, Outcome, Settings, Space, StopReason, Strategy,
};

use crate::args::Learning;
use crate::failure::Failure;
use crate::halt::Halt;
use crate::progress::Progress;
pub use engine::run_job;
use journal::Entry;
use repeats::Repeats;
use runner::Runner;

pub struct Live {
    runner: RefCell<Runner>,
    halt: Halt,
    pub locations: Locations,
    /// By the journal's numbers, which follow the order in which runs happened to finish.
    ids: Vec<Option<LocationId>>,
    pub repeats: Repeats,
}

impl Live {
    /// A run that is resumed takes its journal's `settings`, but for those that a flag gives and a
    /// strategy that is `needed`.
    pub fn start(
        learning: &Learning,
        space: &Space,
        needed: Option<Strategy>,
        settings: &mut Settings,
    ) -> Result<Self, Failure> {
        let halt = Halt::after(learning.time_limit);
        let runner = Runner::start(learning, space, settings, halt)?;
        *settings = learning.settings(runner.journal.heading.settings()?)?;
        settings.strategy = needed.unwrap_or(settings.strategy);
        let recheck = learning.live.recheck.or(runner.journal.heading.recheck);
        let is_harness = learning.live.recipe.harness.is_some();
        Ok(Self {
            runner: RefCell::new(runner),
            halt,
            locations: Locations::default(),
            ids: Vec::new(),
            repeats: Repeats::new(recheck, settings.strategy, is_harness),
        })
    }

    /// `budget` counts the repeats too.
    pub fn drive(&mut self, learner: &mut Learner, budget: Option<usize>) -> Result<(), Failure> {
        let progress = Progress::new(0);
        let left = |live: &Self, learner: &Learner| {
            budget
                .map_or(usize::MAX, |most| most.saturating_sub(learner.runs() + live.repeats.made))
        };
        while let Some(mut batch) = learner.propose() {
            let proposed = batch.len();
            let reserve = budget.map_or(0, |most| self.repeats.reserve(most));
            batch.truncate(left(self, learner).saturating_sub(reserve));
            let outcomes = self.run(learner, &batch, &progress)?;
            let is_cut_short = outcomes.len() < proposed;
            let runs = (learner.runs()..).zip(batch.iter().zip(&outcomes));
            let surprising = runs
                .filter(|(_, (config, outcome))| self.repeats.is_wanted(learner, config, outcome));
            let mut surprising = Vec::from_iter(surprising.map(|(run, _)| run));
            learner.observe(outcomes)?;
            surprising.truncate(left(self, learner));
            self.repeat(learner, &surprising, &progress)?;
            let due = self.repeats.due(learner, left(self, learner));
            self.repeat(learner, &due, &progress)?;
            if is_cut_short {
                learner.stop(self.halt.reason().unwrap_or(StopReason::MaxConfigurations));
            }
        }
        loop {
            let last = self.repeats.last(learner, left(self, learner));
            if !self.repeat(learner, &last, &progress)? {
                break;
            }
        }
        self.runner.get_mut().finish()
    }

    /// Makes these runs again, has the learner forget what differs, and says whether anything did.
    fn repeat(
        &mut self,
        learner: &mut Learner,
        runs: &[usize],
        progress: &Progress,
    ) -> Result<bool, Failure> {
        let configs = Vec::from_iter(runs.iter().filter_map(|&run| learner.configuration(run)));
        let outcomes = self.run(learner, &configs, progress)?;
        self.repeats.made += outcomes.len();
        let mut flaky = Vec::new();
        for ((&run, config), again) in runs.iter().zip(&configs).zip(outcomes) {
            for location in self.locations.ids() {
                if learner
                    .covered(run, location)
                    .zip(again.covers(location))
                    .is_some_and(|(first, again)| first != again)
                {
                    self.locations.mark_flaky(location, learner.space().describe(config));
                    flaky.push(location);
                }
            }
        }
        if !flaky.is_empty() {
            learner.forget(&flaky);
            self.repeats.note_flaky();
        }
        Ok(!flaky.is_empty())
    }

    /// The outcomes of `configs`, or of the first few if it has to halt.
    fn run(
        &mut self,
        learner: &Learner,
        configs: &[Configuration],
        progress: &Progress,
    ) -> Result<Vec<Outcome>, Failure> {
        progress.begin_batch(learner, configs.len());
        let entries = self.runner.get_mut().run(configs, progress)?;
        entries
            .iter()
            .map(|entry| self.name_locations(entry).map(|()| self.outcome(entry)))
            .collect()
    }

    /// Numbers new locations in an order that does not depend on which run finished first.
    fn name_locations(&mut self, entry: &Entry) -> Result<(), Failure> {
        let names = self.runner.get_mut().journal.names();
        self.ids.resize(names.len(), None);
        let mut new = Vec::from_iter(entry.numbers().filter(|&number| self.ids[number].is_none()));
        new.sort_by_key(|&number| natural_order(&names[number]));
        for number in new {
            self.ids[number] = Some(self.locations.add(&names[number])?);
        }
        Ok(())
    }

    fn outcome(&self, entry: &Entry) -> Outcome {
        let covered = entry.numbers().filter_map(|number| *self.ids.get(number)?);
        match entry.is_known() {
            true => Outcome::of(covered.filter(|&location| !self.locations.is_flaky(location))),
            false => Outcome::UNKNOWN,
        }
    }

    /// What `configs` cover of the locations that are known already.
    pub fn check(&self, configs: &[Configuration]) -> Result<Vec<Outcome>, Failure> {
        let entries = self.runner.borrow_mut().run(configs, &Progress::new(configs.len()))?;
        Ok((0..configs.len())
            .map(|at| entries.get(at).map_or(Outcome::UNKNOWN, |entry| self.outcome(entry)))
            .collect())
    }

    pub fn close(self) {
        if self.halt.reason().is_none() {
            self.runner.into_inner().journal.close();
        }
    }
}
