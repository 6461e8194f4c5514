//! A subject's true interactions, to judge learned ones by.

use rustc_hash::FxHashMap;

use crate::bits::ones;
use crate::error::{Error, Result};
use crate::formula::{Diagram, Diagrams, TooLarge};
use crate::refine::{Report, Settings, Strategy};
use crate::space::{Formula, Literal, LocationId};
use crate::subject::{Oracle, Otter, Subject};

const EFFORT: usize = 50_000_000;

/// The true interaction of each of a subject's locations.
#[derive(Clone, Debug)]
pub struct Truth {
    diagrams: Diagrams,
    valid: Diagram,
    by_location: Vec<Diagram>,
}

fn too_large(_: TooLarge) -> Error {
    Error::new("the true interactions are too intricate to compare with")
}

impl Truth {
    /// Works it out from an Otter file's rows, or else by running every configuration.
    ///
    /// # Errors
    /// If the space is too large to run, or a table does not hold all of it.
    pub fn of(subject: &Subject) -> Result<Self> {
        let mut diagrams = Diagrams::new(&subject.space, EFFORT);
        let valid = diagrams.formula(&subject.space.constraint()).map_err(too_large)?;
        let mut truth = Self {
            diagrams,
            valid,
            by_location: vec![Diagram::FALSE; subject.locations.ids().len()],
        };
        if let Oracle::Otter(otter) = &subject.oracle {
            truth.add_rows(subject, otter).map_err(too_large)?;
            return Ok(truth);
        }
        let report = subject
            .learn(Settings { strategy: Strategy::Exhaustive, ..Settings::default() })?
            .report();
        if report.space_size != report.configurations.to_string() {
            return Err(Error::new("the table does not hold every configuration"));
        }
        for interaction in &report.interactions {
            let function = truth.function(&interaction.formula).map_err(too_large)?;
            interaction
                .locations
                .iter()
                .for_each(|location| truth.by_location[location.index()] = function);
        }
        Ok(truth)
    }

    fn add_rows(&mut self, subject: &Subject, otter: &Otter) -> Result<(), TooLarge> {
        for patterns in otter.patterns.chunk_by(|a, b| a.1 == b.1) {
            let cubes = patterns.iter().map(|(pattern, _)| {
                let settings = subject
                    .space
                    .options()
                    .zip(pattern)
                    .filter_map(|(option, value)| Some(Literal::single(option, (*value)?)));
                Formula::all(settings.map(Formula::Literal))
            });
            let entry = self.diagrams.formula(&Formula::any(cubes))?;
            for location in otter.entries[patterns[0].1]
                .iter()
                .flat_map(|&(word, mask)| ones(mask).map(move |bit| word * 64 + bit))
            {
                self.by_location[location] = self.diagrams.or(self.by_location[location], entry)?;
            }
        }
        Ok(())
    }

    fn function(&mut self, formula: &Formula) -> Result<Diagram, TooLarge> {
        self.diagrams.allow(EFFORT);
        let function = self.diagrams.formula(formula)?;
        self.diagrams.and(function, self.valid)
    }

    /// The locations of each true interaction. Those that nothing covers are left out.
    pub fn interactions(&self) -> Vec<Vec<LocationId>> {
        let mut positions = FxHashMap::default();
        let mut interactions: Vec<Vec<LocationId>> = Vec::new();
        for (location, &function) in
            self.by_location.iter().enumerate().filter(|&(_, &f)| f != Diagram::FALSE)
        {
            let position = *positions.entry(function).or_insert(interactions.len());
            interactions.resize(interactions.len().max(position + 1), Vec::new());
            interactions[position].push(LocationId::new(location));
        }
        interactions
    }

    /// How many of the true interactions `report` has exactly right at every one of their locations.
    ///
    /// # Errors
    /// If a formula is too intricate to compare.
    pub fn exact_in(&mut self, report: &Report) -> Result<usize> {
        let mut learned = FxHashMap::default();
        for interaction in &report.interactions {
            let function = self.function(&interaction.formula).map_err(too_large)?;
            learned.extend(interaction.locations.iter().map(|&location| (location, function)));
        }
        let is_right = |location: &LocationId| {
            learned.get(location) == Some(&self.by_location[location.index()])
        };
        Ok(self.interactions().iter().filter(|locations| locations.iter().all(is_right)).count())
    }
}
