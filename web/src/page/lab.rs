//! Runs an experiment on as many workers as the device has cores.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use gentree_core::internal::lab::{Experiment, Plan, Task};
use gentree_core::internal::work::Work;
use gentree_core::{Settings, Strategy};
use yew::Callback;
use yew::platform::spawn_local;

use super::channel::{Channel, Lost};
use super::examples::{Example, FIRST};
use crate::protocol::{Reply, Request};

const MOST_WORKERS: usize = 8;

/// An experiment as the user has set it up.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// The names of examples, or [`Setup::OWN`].
    pub subjects: Vec<String>,
    pub variants: Vec<Settings>,
    pub seeds: u64,
}

impl Default for Setup {
    fn default() -> Self {
        let variants = [Strategy::Paper, Strategy::Nest]
            .map(|strategy| Settings { strategy, ..Settings::default() });
        Self { subjects: vec![FIRST.to_owned()], variants: variants.into(), seeds: 11 }
    }
}

impl Setup {
    /// Stands for the work that is open.
    pub const OWN: &str = "own";

    /// If the user has a ranking of their own, it is set against the paper's.
    pub fn starting_from(subject: &str, own: &Settings) -> Self {
        let usual = Settings { strategy: own.strategy, ..Settings::default() };
        let variants = match own.ranking == usual.ranking {
            true => Self::default().variants,
            false => vec![usual.clone(), Settings { ranking: own.ranking.clone(), ..usual }],
        };
        Self { subjects: vec![subject.to_owned()], variants, ..Self::default() }
    }
}

#[derive(Clone, PartialEq)]
pub enum Standing {
    Running,
    Finished,
    Cancelled,
    Failed(String),
}

pub struct Trials {
    pub experiment: RefCell<Experiment>,
    pub standing: RefCell<Standing>,
    pub done: Cell<usize>,
    pub total: usize,
    /// Each subject's example, or else its work.
    subjects: Vec<(String, Result<Example, Work>)>,
    waiting: RefCell<VecDeque<(usize, Task)>>,
    channels: Vec<Channel>,
    on_change: Callback<()>,
}

impl Trials {
    pub fn start(setup: &Setup, own: &Work, on_change: Callback<()>) -> Result<Rc<Self>, String> {
        let plan =
            Plan::new(setup.variants.clone(), 1, setup.seeds).map_err(|error| error.to_string())?;
        let own_name =
            own.files.iter().find(|file| !file.is_options).map_or(Setup::OWN, |file| &file.name);
        let subject = |name: &String| {
            Example::named(name).map_or_else(
                || (own_name.to_owned(), Err(own.clone())),
                |example| (name.clone(), Ok(example)),
            )
        };
        let subjects = Vec::from_iter(setup.subjects.iter().map(subject));
        let waiting = VecDeque::from_iter(
            (0..subjects.len())
                .flat_map(|subject| plan.tasks().into_iter().map(move |task| (subject, task))),
        );
        if waiting.is_empty() {
            return Err("choose at least one subject".to_owned());
        }
        let cores = gloo::utils::window().navigator().hardware_concurrency() as usize;
        let trials = Rc::new(Self {
            experiment: RefCell::new(Experiment { plan, subjects: Vec::new() }),
            standing: RefCell::new(Standing::Running),
            done: Cell::new(0),
            total: waiting.len(),
            channels: (0..cores.clamp(1, MOST_WORKERS)).map(|_| Channel::default()).collect(),
            waiting: RefCell::new(waiting),
            subjects,
            on_change,
        });
        for channel in trials.channels.clone() {
            let trials = trials.clone();
            spawn_local(async move {
                if let Err(standing) = trials.work_through(&channel).await {
                    trials.end(standing);
                }
            });
        }
        Ok(trials)
    }

    pub fn is_running(&self) -> bool {
        *self.standing.borrow() == Standing::Running
    }

    /// Keeps the runs that have finished.
    pub fn end(&self, standing: Standing) {
        if self.is_running() {
            self.standing.replace(standing);
            self.channels.iter().for_each(Channel::end);
            let place = |name: &String| self.subjects.iter().position(|(other, _)| other == name);
            self.experiment.borrow_mut().subjects.sort_by_key(|subject| place(&subject.name));
            self.on_change.emit(());
        }
    }

    async fn ask(
        &self,
        channel: &Channel,
        name: &str,
        request: Request,
    ) -> Result<Reply, Standing> {
        // Asking would start a worker anew.
        let reply = if self.is_running() { channel.ask(&request).await } else { Err(Lost::Ended) };
        match reply {
            Ok(Reply::Failed(error)) => Err(Standing::Failed(error.in_file(name).to_string())),
            Ok(reply) => Ok(reply),
            Err(Lost::Crashed(cause)) => {
                Err(Standing::Failed(format!("a worker crashed on {name} ({cause})")))
            }
            Err(Lost::Ended) => Err(Standing::Cancelled),
        }
    }

    async fn work_through(&self, channel: &Channel) -> Result<(), Standing> {
        let mut prepared = None;
        let next = || self.waiting.borrow_mut().pop_front();
        while let Some((subject, task)) = next() {
            let (name, source) = &self.subjects[subject];
            if prepared.as_ref().is_none_or(|&(ready, _)| ready != subject) {
                let work = match source {
                    Ok(example) => example.load().await.map_err(Standing::Failed)?,
                    Err(work) => work.clone(),
                };
                if let Reply::Prepared(empty) =
                    self.ask(channel, name, Request::Prepare(name.clone(), work)).await?
                {
                    prepared = Some((subject, empty));
                }
            }
            if let (Reply::Measured(trials), Some((_, empty))) =
                (self.ask(channel, name, Request::Measure(task)).await?, &prepared)
            {
                let subjects = &mut self.experiment.borrow_mut().subjects;
                subjects.extend(
                    subjects.iter().all(|known| known.name != *name).then(|| empty.clone()),
                );
                subjects
                    .iter_mut()
                    .filter(|known| known.name == *name)
                    .for_each(|known| known.trials.extend(trials.clone()));
            }
            self.done.set(self.done.get() + 1);
            self.on_change.emit(());
        }
        if self.done.get() == self.total { Err(Standing::Finished) } else { Ok(()) }
    }
}
