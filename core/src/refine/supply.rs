//! Hands out configurations that are valid, can be run, and have not been handed out before.

use num_bigint::BigUint;

use super::recording::Recording;
use super::settings::Settings;
use super::step::Origin;
use super::walk::Region;
use crate::bits::Bits;
use crate::coverage::Runs;
use crate::error::{ErrorKind, Result};
use crate::formula::{Diagram, Diagrams, TooLarge};
use crate::random::Random;
use crate::space::{Configuration, Cube, Literal, OptionId, Space, ValueId};

const CONSTRAINT_EFFORT: usize = 5_000_000;

#[derive(Clone, Debug)]
pub(super) struct Supply {
    pub runs: Runs,
    pub random: Random,
    pub diagrams: Diagrams,
    /// The configurations that meet the constraints, and how many they are.
    pub valid: Diagram,
    pub space_size: BigUint,
    /// For each configuration handed out in this iteration, the paths that it tests.
    pub origins: Vec<Vec<Origin>>,
    recording: Option<Recording>,
    /// How many configurations there are to hand out, if that fits the type.
    available: usize,
    budget: usize,
}

impl Supply {
    pub fn new(space: &Space, settings: &Settings, budget: usize) -> Result<Self> {
        let mut diagrams = Diagrams::new(space, CONSTRAINT_EFFORT);
        let too_large = |TooLarge| {
            ErrorKind::Limit
                .error("the constraints are too intricate to count the valid configurations")
                .with_help("declare options that constrain each other next to each other")
        };
        let valid = diagrams.formula(&space.constraint()).map_err(too_large)?;
        if valid == Diagram::FALSE {
            return Err(
                ErrorKind::Constraint.error("no configuration meets all of the constraints")
            );
        }
        settings
            .initial
            .iter()
            .chain(settings.recorded.iter().flatten())
            .try_for_each(|config| space.check(config))?;
        let space_size = diagrams.count(valid);
        let whole = usize::try_from(&space_size).unwrap_or(usize::MAX);
        let recording = settings.recorded.as_ref().map(|configs| Recording::new(space, configs));
        let available = recording.as_ref().map_or(whole, Recording::len);
        let (runs, random) = (Runs::new(space), Random::new(settings.seed));
        Ok(Self {
            runs,
            random,
            diagrams,
            valid,
            space_size,
            origins: Vec::new(),
            recording,
            available,
            budget,
        })
    }

    pub fn is_spent(&self) -> bool {
        self.runs.len() == self.available
    }

    pub fn budget_left(&self) -> usize {
        self.budget - self.runs.len()
    }

    pub fn recording(&self) -> Option<&Recording> {
        self.recording.as_ref()
    }

    /// Hands out `config` if it can, and says whether it did. It must be valid.
    pub fn add(&mut self, config: &Configuration, origins: &[Origin]) -> bool {
        let is_new = self.budget_left() > 0
            && self.recording.as_mut().is_none_or(|recording| recording.take(config))
            && self.runs.add(config).is_some();
        if is_new {
            self.origins.push(origins.to_vec());
        }
        is_new
    }

    pub fn region<'a>(&'a self, space: &'a Space, diagram: Diagram, cube: &'a Cube) -> Region<'a> {
        Region { space, diagrams: &self.diagrams, diagram, cube }
    }

    /// A new configuration in `cube` and `within`, near `wish`. `within` must imply `valid`.
    pub fn find(
        &mut self,
        space: &Space,
        within: Diagram,
        cube: &Cube,
        wish: &Configuration,
    ) -> Option<Configuration> {
        let region = Region { space, diagrams: &self.diagrams, diagram: within, cube };
        match &self.recording {
            _ if self.budget_left() == 0 || self.is_spent() => None,
            Some(recording) => recording.find(region, wish, &mut self.random),
            None => region.find(wish, |values| self.runs.find(values).is_none()),
        }
    }

    /// Whether it is a recording of less than a hundredth of the space.
    pub fn is_sparse(&self) -> bool {
        self.recording
            .as_ref()
            .is_some_and(|recording| BigUint::from(recording.len()) * 100_u8 < self.space_size)
    }

    /// How many configurations have not been handed out, if that fits the type.
    pub fn left(&self) -> usize {
        self.available - self.runs.len()
    }

    /// A random member of `cube`, which may be invalid or not new.
    pub fn wish(&mut self, space: &Space, cube: &Cube) -> Configuration {
        let value =
            |option| self.random.pick(cube.values(space, option)).unwrap_or(ValueId::new(0));
        Configuration(space.options().map(value).collect())
    }

    /// Hands out a random new member of `cube`, and says whether there was one.
    pub fn draw(&mut self, space: &Space, cube: &Cube, origins: &[Origin]) -> bool {
        let wish = self.wish(space, cube);
        self.find(space, self.valid, cube, &wish).is_some_and(|config| self.add(&config, origins))
    }

    /// Hands out a random 1-way covering array under `cube`: each setting that is possible there
    /// is in some row. Rows that have run before are left out; it returns the number of the rest.
    pub fn covering_array(&mut self, space: &Space, cube: &Cube, origins: &[Origin]) -> usize {
        let mut columns: Vec<Vec<ValueId>> =
            space.options().map(|option| cube.values(space, option).collect()).collect();
        let height = columns.iter().map(Vec::len).max().unwrap_or(1);
        for column in &mut columns {
            let distinct = column.len();
            (distinct..height).for_each(|_| column.push(column[self.random.below(distinct)]));
            self.random.shuffle(column);
        }
        let before = self.runs.len();
        let mut covered = Bits::default();
        let add = |supply: &mut Self, cube: &Cube, wish: &Configuration, covered: &mut Bits| {
            let has_run = supply.runs.find(&wish.0).is_some();
            let config = if has_run {
                wish.clone()
            } else {
                supply.find(space, supply.valid, cube, wish)?
            };
            space
                .options()
                .for_each(|option| covered.insert(space.setting(option, config[option])));
            Some(supply.add(&config, origins))
        };
        for row in 0..height {
            let wish = Configuration(columns.iter().map(|column| column[row]).collect());
            if add(self, cube, &wish, &mut covered).is_none() {
                return self.runs.len() - before;
            }
        }
        // A row that was invalid or not recorded has been moved, and may have lost a setting.
        let settings = space.options().flat_map(|option: OptionId| {
            cube.values(space, option).map(move |value| (option, value))
        });
        for (option, value) in settings {
            if !covered.contains(space.setting(option, value)) {
                let mut narrower = cube.clone();
                narrower.restrict(space, &Literal::single(option, value));
                let wish = self.wish(space, &narrower);
                add(self, &narrower, &wish, &mut covered);
            }
        }
        self.runs.len() - before
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_formula, random_literal, random_space, seeds};

    #[test]
    fn a_covering_array_has_every_setting_that_its_path_and_the_constraints_allow() {
        for mut random in seeds(300) {
            let mut space = random_space(&mut random, 5);
            let is_constrained = random.below(2) == 0;
            if is_constrained {
                space.constrain(random_formula(&mut random, &space, 2), 1);
            }
            let literal = random_literal(&mut random, &space);
            let mut cube = Cube::default();
            cube.restrict(&space, &literal);
            let possible: Vec<_> = space
                .combinations()
                .filter(|c| space.admits(c) && literal.allows(c[literal.option]))
                .collect();
            let settings = Settings { seed: random.word(), ..Settings::default() };
            let Ok(mut supply) = Supply::new(&space, &settings, usize::MAX) else { continue };
            let height = supply.covering_array(&space, &cube, &[]);
            let rows: Vec<_> = (0..height).map(|row| supply.runs.configuration(row)).collect();
            let settings_of = |configs: &[Configuration]| -> Bits {
                configs
                    .iter()
                    .flat_map(|c| space.options().map(|option| space.setting(option, c[option])))
                    .collect()
            };
            assert!(rows.iter().all(|row| possible.contains(row)));
            assert_eq!(settings_of(&rows), settings_of(&possible));
            let widest = space.options().map(|option| cube.values(&space, option).count()).max();
            assert!(is_constrained || Some(height) == widest);
        }
    }
}
