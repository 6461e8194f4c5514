//! Runs the learner a slice at a time, and hands each question about it to the right module.

use gentree_core::internal::analysis::{Difference, Findings};
use gentree_core::internal::lab::Testbed;
use gentree_core::internal::refine::Formulas;
use gentree_core::internal::subject::{Listing, SUGGESTIONS};
use gentree_core::internal::work::Work;
use gentree_core::internal::write::{configurations_csv, warnings};
use gentree_core::{Error, Learner, PathOrder, Report, Settings, StopReason, Strategy, Subject};

use super::judging::Judging;
use super::scene::{Scene, candidate_of};
use crate::protocol::{Outline, Reply, Request, StepMark};

/// Looking at the clock costs more than a run of a small program.
const RUNS_BETWEEN_LOOKS: usize = 8;

#[derive(Default)]
pub struct Session {
    learning: Option<Learning>,
    testbed: Option<Testbed>,
}

pub(super) struct Learning {
    pub subject: Subject,
    pub learner: Learner,
    pub strategy: Strategy,
    pub ranking: PathOrder,
    pub formulas: Formulas,
    pub report: Option<Report>,
    pub judging: Judging,
}

impl Session {
    /// A long task ends its slice once `is_late` says so, and goes on when it is asked again.
    pub fn answer(&mut self, request: Request, is_late: &dyn Fn() -> bool) -> Reply {
        self.try_answer(request, is_late).unwrap_or_else(Reply::Failed)
    }

    fn try_answer(&mut self, request: Request, is_late: &dyn Fn() -> bool) -> Result<Reply, Error> {
        let learning = self.learning.as_mut().ok_or_else(|| Error::new("nothing has been run"));
        match request {
            Request::Check(text) => Subject::program(&text).map(|_| Reply::Checked),
            Request::Preview(work) => Ok(Reply::Preview(work.preview()?, work.subject().err())),
            Request::Suggest => {
                let Learning { subject, .. } = learning?;
                let configs =
                    subject.suggest(Settings { batch: SUGGESTIONS, ..Settings::default() })?;
                Ok(if configs.is_empty() {
                    Reply::Checked
                } else {
                    Reply::File(configurations_csv(subject.space(), &configs))
                })
            }
            Request::Start(work) => {
                self.learning = None;
                self.learning.insert(Learning::new(&work)?).advance(is_late)
            }
            Request::Continue => learning?.advance(is_late),
            Request::Stop => {
                let learning = learning?;
                learning.learner.stop(StopReason::Interrupted);
                learning.advance(is_late)
            }
            Request::Step(query) => {
                Ok(Reply::Step(Scene::new(learning?, &query.place)?.view(&query).into()))
            }
            Request::Interactions { step, .. } => learning?.interactions(step, is_late),
            Request::Rows { place, scope, first, count } => {
                Ok(Reply::Rows(Scene::new(learning?, &place)?.rows(scope, first, count)))
            }
            Request::Run { place, run } => {
                Ok(Reply::Run(Scene::new(learning?, &place)?.trace(run)))
            }
            Request::Gains { place, node } => {
                Ok(Reply::Gains(Scene::new(learning?, &place)?.gains(node)))
            }
            Request::Profile => {
                let learning = learning?;
                let profile = learning.findings()?.profile(|configs| {
                    configs.iter().map(|config| learning.subject.run(config)).collect()
                })?;
                Ok(Reply::Document(profile.document()))
            }
            Request::Ask(question) => {
                Ok(Reply::Document(learning?.findings()?.answer(&question)?.document()))
            }
            Request::Compare(file) => Ok(Reply::Document(
                Difference::between(&learning?.findings()?.into(), &file.learned()?)?.document(),
            )),
            Request::Annotate(file) => {
                learning?.findings()?.annotate(&file.name, file.input()).map(Reply::File)
            }
            Request::Prepare(name, work) => Ok(Reply::Prepared(
                self.testbed.insert(Testbed::new(work.subject()?)).results(&name),
            )),
            Request::Measure(task) => {
                let testbed = self
                    .testbed
                    .as_ref()
                    .ok_or_else(|| Error::new("no subject has been prepared"))?;
                testbed.run(&task, &|| Some(seconds())).map(Reply::Measured)
            }
            Request::Convergence => Ok(learning?.convergence(is_late)),
            Request::Try(chosen) => chosen.check(&learning?.subject).map(|()| Reply::Checked),
            Request::Export { place, export } => {
                Scene::new(learning?, &place)?.export(export).map(Reply::File)
            }
        }
    }
}

/// Natively, where the worker is only tested, there is no such clock.
fn seconds() -> f64 {
    if cfg!(target_family = "wasm") { js_sys::Date::now() / 1e3 } else { 0.0 }
}

/// Runs configurations until it is late, and says whether the learner has stopped.
pub(super) fn drive(
    learner: &mut Learner,
    subject: &Subject,
    is_late: &dyn Fn() -> bool,
) -> Result<bool, Error> {
    while let Some(batch) = learner.propose() {
        for (index, config) in batch.iter().enumerate() {
            learner.observe([subject.run(config)?])?;
            if index % RUNS_BETWEEN_LOOKS == 0 && is_late() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

impl Learning {
    fn new(work: &Work) -> Result<Self, Error> {
        let subject = work.subject()?;
        let learner = work.learner(&subject, true)?;
        Ok(Self {
            strategy: work.settings.strategy,
            ranking: work.settings.ranking.clone(),
            formulas: Formulas::new(subject.space()),
            subject,
            learner,
            report: None,
            judging: Judging::default(),
        })
    }

    pub fn findings(&self) -> Result<Findings<'_>, Error> {
        Ok(self
            .subject
            .findings(self.report.as_ref().ok_or_else(|| Error::new("the run has not ended"))?))
    }

    fn advance(&mut self, is_late: &dyn Fn() -> bool) -> Result<Reply, Error> {
        if !drive(&mut self.learner, &self.subject, is_late)? {
            return Ok(Reply::Progress { runs: self.learner.runs() });
        }
        let report = self.learner.report();
        let outline = self.outline(&report);
        self.report = Some(report);
        Ok(Reply::Finished(outline))
    }

    fn outline(&self, report: &Report) -> Outline {
        let (space, locations) = (self.subject.space(), self.subject.locations());
        let marks =
            Listing::of(&self.subject).map(|listing| listing.locations()).unwrap_or_default();
        let steps = self.learner.steps().iter();
        Outline {
            strategy: report.strategy,
            steps: steps
                .map(|s| StepMark { iteration: s.iteration, earlier_runs: s.earlier_runs })
                .collect(),
            options: space.options().map(|option| space.name(option).to_owned()).collect(),
            marks: marks
                .into_iter()
                .map(|(line, id)| (line, locations.name(id).to_owned()))
                .collect(),
            trees: report.interactions.len(),
            first_location: self.first_location(),
            summary: [report.summary(), warnings(locations)].concat(),
            was_stopped: report.stop == Some(StopReason::Interrupted),
        }
    }

    /// One that has a tree from the start, and ends with the largest that is easy to take in.
    fn first_location(&self) -> String {
        const READABLE_PATHS: usize = 12;
        let (steps, locations) = (self.learner.steps(), self.subject.locations());
        let interest = |&location: &_| {
            let paths =
                |step| candidate_of(step, location).map(|(_, candidate)| candidate.paths.len());
            let at_end = steps.last().and_then(paths).filter(|&paths| paths <= READABLE_PATHS);
            (at_end > Some(1) && steps.get(1).and_then(paths).is_some(), at_end)
        };
        let firsts =
            steps.last().into_iter().flat_map(|last| &last.candidates).map(|c| c.locations[0]);
        let chosen = firsts.max_by_key(interest).or(locations.ids().next());
        chosen.map(|location| locations.name(location).to_owned()).unwrap_or_default()
    }
}
