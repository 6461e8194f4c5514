//! One subject with its truth, and the measures of one run on it.

use std::ops::ControlFlow::{Break, Continue};

use super::plan::{SubjectResults, Task};
use super::trial::{Shape, Trial};
use crate::analysis::forms::{FormCounts, length};
use crate::analysis::{CoveringSet, Judge, Truth};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::limits;
use crate::refine::{Inspector, Learner, Settings, Strategy};
use crate::subject::{Event, Subject, drive};

/// How many times the baseline's trees are judged on its way.
const BASELINE_POINTS: usize = 16;

pub struct Testbed {
    subject: Subject,
    judge: Result<Judge>,
}

impl Testbed {
    pub fn new(subject: Subject) -> Self {
        let truth =
            Truth::check_size(&subject, limits::ENUMERATED).and_then(|()| Truth::of(&subject));
        let truth = truth.and_then(|truth| match truth.interactions().is_empty() {
            true => Err(Error::new("no configuration covers any location")),
            false => Ok(truth),
        });
        Self { judge: truth.map(|truth| Judge::new(truth, subject.space())), subject }
    }

    /// Its results before any run.
    pub fn results(&self, name: &str) -> SubjectResults {
        let truth = self.judge.as_ref().map(Judge::interactions).map_err(Error::to_string);
        SubjectResults { name: name.to_owned(), truth, trials: Vec::new() }
    }

    /// `clock` gives seconds, or `None` to cancel the task, which then gives no trial.
    pub fn run(&self, task: &Task, clock: &dyn Fn() -> Option<f64>) -> Result<Vec<Trial>> {
        let mut learner = self.subject.learner(task.settings.clone())?;
        let Some(mut trial) = self.measure(&mut learner, clock)? else { return Ok(Vec::new()) };
        (trial.variant, trial.seed) = (Some(task.variant), task.settings.seed);
        trial.shape =
            task.with_shapes.then(|| self.shape(&learner, task.with_covering)).transpose()?;
        if !task.with_baseline {
            return Ok(vec![trial]);
        }
        let (Settings { seed, criterion, .. }, budget) =
            (task.settings.clone(), trial.configurations);
        let mut random = self.subject.learner(Settings {
            strategy: Strategy::Random,
            max_configurations: Some(budget),
            seed,
            criterion,
            ..Settings::default()
        })?;
        random.draw_in_batches_of(budget.div_ceil(BASELINE_POINTS));
        let baseline = self.measure(&mut random, clock)?;
        Ok(baseline.map(|baseline| vec![trial, Trial { seed, ..baseline }]).unwrap_or_default())
    }

    fn measure(
        &self,
        learner: &mut Learner,
        clock: &dyn Fn() -> Option<f64>,
    ) -> Result<Option<Trial>> {
        let (mut trial, mut judge) = (Trial::default(), self.judge.clone().ok());
        let Some(mut lap_start) = clock() else { return Ok(None) };
        let mut judged_in = None;
        let cancelled = drive(learner, &self.subject, |learner, event| {
            let Some(now) = clock() else { return Break(()) };
            let lap = now - std::mem::replace(&mut lap_start, now);
            match event {
                Event::Ran => trial.subject_seconds += lap,
                Event::Proposed(_) | Event::Observed(_) => trial.search_seconds += lap,
            }
            // Trees change only when an iteration begins.
            if judged_in.replace(learner.iterations()) != Some(learner.iterations()) {
                judge_trees(learner, judge.as_mut(), &mut trial);
                lap_start = clock().unwrap_or(now);
            }
            Continue(())
        })?;
        if cancelled.is_break() {
            return Ok(None);
        }
        trial.search_seconds += clock().unwrap_or(lap_start) - lap_start;
        let right = judge_trees(learner, judge.as_mut(), &mut trial);
        trial.curve.dedup_by_key(|&mut (_, count)| count);
        trial.configurations = learner.runs();
        if let Some(judge) = judge {
            let is_whole = |&&(_, exact): &&(usize, usize)| exact == judge.interactions();
            trial.first_exact = trial.curve.iter().find(is_whole).map(|&(runs, _)| runs);
            (trial.exact, trial.missed) =
                (Some(right.len()), Some(judge.coverable() - trial.covered));
            let names = self.subject.locations().sorted_names(judge.others(&right));
            trial.wrong = names.into_iter().map(str::to_owned).collect();
        }
        Ok(Some(trial))
    }

    fn shape(&self, learner: &Learner, with_covering: bool) -> Result<Shape> {
        let report = learner.report();
        let formulas = report.interactions.iter().map(|interaction| &interaction.formula);
        let mut shape = Shape {
            forms: FormCounts::of(&report),
            lengths: formulas.clone().map(length).collect(),
            covering: None,
        };
        if with_covering {
            let set = CoveringSet::of(learner.space(), formulas);
            let outcomes = set
                .configurations
                .iter()
                .map(|config| self.subject.run(config))
                .collect::<Result<Vec<_>>>()?;
            let covers_all = report.missed_by(&outcomes).is_some_and(|missed| missed.is_empty());
            shape.covering = Some((set.configurations.len(), set.at_least, covers_all));
        }
        Ok(shape)
    }
}

/// Adds the learner's present trees to the trial's curve, and gives the interactions that are exact.
fn judge_trees(learner: &Learner, judge: Option<&mut Judge>, trial: &mut Trial) -> Bits {
    let inspector = Inspector(learner);
    trial.learned = inspector.trees().count();
    trial.covered = inspector.trees().map(|(_, locations)| locations.len()).sum();
    let right = judge.map(|judge| judge.right(inspector.trees()));
    trial.curve.push((learner.runs(), right.as_ref().map_or(trial.covered, Bits::len)));
    right.unwrap_or_default()
}
