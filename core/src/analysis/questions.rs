//! Questions that a result's formulas can answer with no further run.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::profile::{Findings, Spelt, spelt};
use super::shortest::shortest;
use crate::error::{Error, Result};
use crate::refine::Interaction;
use crate::space::{Configuration, Formula, Literal};
use crate::subject::typed_condition;
use crate::words::counted;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// What does a configuration cover? It is typed as settings or as a condition.
    Covers(String),
    /// Which configuration covers these locations, and avoids those?
    Reach { hit: Vec<String>, miss: Vec<String> },
    /// Is this the location's interaction?
    Equals { location: String, formula: String },
}

/// Its fields are those of the command's JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub sentence: String,
    pub rests_on: String,
    pub configuration: Option<Spelt>,
    pub covered: Option<Vec<String>>,
    /// The locations that depend on options which were left open.
    pub undecided: Option<Vec<String>>,
    pub equal: Option<bool>,
    /// What to type to run `configuration`, where that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub command: Option<String>,
}

impl Findings<'_> {
    pub fn answer(&self, question: &Question) -> Result<Answer> {
        self.answer_knowing(question, &[])
    }

    /// The formulas say nothing true of the configurations that ran `without_outcome`.
    pub fn answer_knowing(
        &self,
        question: &Question,
        without_outcome: &[Configuration],
    ) -> Result<Answer> {
        let answer = match question {
            Question::Covers(typed) => {
                self.covers(&typed_condition(typed, self.space)?, without_outcome)
            }
            Question::Reach { hit, miss } => self.reach(hit, miss, without_outcome)?,
            Question::Equals { location, formula } => {
                self.equals(location, &Formula::parse(formula, self.space)?)?
            }
        };
        Ok(Answer { rests_on: self.rests_on(), ..answer })
    }

    /// A location that no run covered has the interaction `false`.
    fn formula_of(&self, name: &str) -> Result<Formula> {
        let names = self.locations.ids().map(|id| self.locations.name(id));
        let unknown =
            || Error::new(format!("there is no location `{name}`")).suggesting(name, names);
        let location = self.by_ending(name)?.ok_or_else(unknown)?;
        if self.locations.flaky().iter().any(|flaky| flaky.location == location) {
            return Err(Error::new(format!("`{name}` is flaky, so it has no interaction")));
        }
        let found =
            self.report.interactions.iter().find(|found| found.locations.contains(&location));
        Ok(found.map_or(Formula::Constant(false), |found| found.formula.clone()))
    }

    /// Where the configuration is none of these.
    fn other_than(&self, configs: &[Configuration]) -> Formula {
        let differs = |config: &Configuration| {
            let settings =
                self.space.options().map(|o| Formula::Literal(Literal::single(o, config[o])));
            Formula::all(settings).negated(self.space)
        };
        Formula::all(configs.iter().map(differs))
    }

    fn covers(&self, settings: &Formula, without_outcome: &[Configuration]) -> Answer {
        const FAILED: &str = "crashed, timed out or left no coverage";
        let failed = Vec::from_iter(without_outcome.iter().filter(|c| settings.holds(c)).cloned());
        let others = Formula::all([settings.clone(), self.other_than(&failed)]);
        let caveat = match failed.len() {
            0 => String::new(),
            _ if others.example(self.space).is_none() => {
                let sentence = format!("It {FAILED} when it ran, so what it covers is not known.");
                return Answer { sentence, ..Answer::default() };
            }
            count => format!(
                " That leaves out {} with these settings, which {FAILED}.",
                counted(count, "run")
            ),
        };
        let (mut covered, mut undecided) = (Vec::new(), Vec::new());
        for Interaction { formula, locations, .. } in &self.report.interactions {
            if settings.holds_without(formula, self.space).is_none() {
                covered.extend(locations);
            } else if Formula::all([settings.clone(), formula.clone()])
                .example(self.space)
                .is_some()
            {
                undecided.extend(locations);
            }
        }
        Answer {
            sentence: format!(
                "It covers {} of the {} locations that some run covered.{caveat}",
                covered.len(),
                self.report.covered()
            ),
            covered: Some(self.names(covered)),
            undecided: Some(self.names(undecided)),
            ..Answer::default()
        }
    }

    fn reach(
        &self,
        hit: &[String],
        miss: &[String],
        without_outcome: &[Configuration],
    ) -> Result<Answer> {
        let hits = hit.iter().map(|name| Ok((format!("covers {name}"), self.formula_of(name)?)));
        let misses = miss
            .iter()
            .map(|name| Ok((format!("avoids {name}"), self.formula_of(name)?.negated(self.space))));
        let mut wishes: Vec<(String, Formula)> = hits.chain(misses).collect::<Result<_>>()?;
        let runs_well = self.other_than(without_outcome);
        let granting = |wishes: &[(String, Formula)]| {
            let formulas = wishes.iter().map(|(_, formula)| formula.clone());
            shortest(&Formula::all(formulas.chain([runs_well.clone()])), self.space)
        };
        let config = granting(&wishes);
        if config.is_none() {
            // Only the wishes that conflict are named.
            for at in (0..wishes.len()).rev() {
                let wish = wishes.remove(at);
                if granting(&wishes).is_some() {
                    wishes.insert(at, wish);
                }
            }
        }
        let wished = Vec::from_iter(wishes.into_iter().map(|(words, _)| words)).join(" and ");
        let sentence = match config {
            Some(_) if wished.is_empty() => "Any configuration will do, such as this.".to_owned(),
            Some(_) => format!("This configuration {wished}."),
            None => {
                match hit.iter().find(|name| self.formula_of(name) == Ok(Formula::Constant(false)))
                {
                    Some(name) => format!("No configuration {wished}: {name} is never covered."),
                    None => format!("No configuration {wished}."),
                }
            }
        };
        Ok(Answer {
            sentence,
            configuration: config.map(|config| spelt(self.space, &config)),
            ..Answer::default()
        })
    }

    fn equals(&self, location: &str, own: &Formula) -> Result<Answer> {
        let learned = self.formula_of(location)?;
        let (witness, text) = (own.differs_from(&learned, self.space), learned.text(self.space));
        let sentence = match witness.as_ref().map(|config| own.holds(config)) {
            None => format!("It equals the interaction of {location}, {text}."),
            Some(true) => {
                format!("They differ. On this configuration yours holds, and {text} does not.")
            }
            Some(false) => {
                format!("They differ. On this configuration {text} holds, and yours does not.")
            }
        };
        Ok(Answer {
            sentence,
            equal: Some(witness.is_none()),
            configuration: witness.map(|config| spelt(self.space, &config)),
            ..Answer::default()
        })
    }
}
