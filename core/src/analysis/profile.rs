//! The paper's analyses of one result, by name. Its fields are those of the command's JSON.
#![allow(missing_docs)]

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::covering::CoveringSet;
use super::forms::{Form, FormCounts, length};
use super::gates::gates;
use crate::bits::Bits;
use crate::coverage::{Locations, Outcome};
use crate::refine::Report;
use crate::space::{Configuration, Formula, Literal, LocationId, Space};
use crate::subject::Subject;
use crate::words::grouped;

/// A result, with the names that it is about.
#[derive(Clone, Copy)]
pub struct Findings<'a> {
    pub space: &'a Space,
    pub locations: &'a Locations,
    pub report: &'a Report,
}

/// Each option's name and value.
pub type Spelt = serde_json::Map<String, serde_json::Value>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub rests_on: String,
    pub interactions: usize,
    pub locations: usize,
    pub forms: FormCounts,
    pub beyond_igen: Vec<String>,
    pub lengths: Vec<Length>,
    /// The setting that gates the most comes first.
    pub enabling: Vec<Gate>,
    pub never_matter: Vec<String>,
    pub covering: Covering,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Length {
    pub length: usize,
    pub interactions: usize,
    pub locations: usize,
    /// The share of the locations whose interaction is at most this long.
    pub reached: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gate {
    pub setting: String,
    pub locations: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Covering {
    pub configurations: Vec<Spelt>,
    pub greedy: usize,
    pub at_least: usize,
    /// Whether no smaller set meets every formula.
    pub minimal: bool,
    /// What running the set did not cover after all, or `None` if a run has no known outcome.
    pub missed: Option<Vec<String>>,
}

impl Subject {
    #[doc(hidden)]
    pub fn findings<'a>(&'a self, report: &'a Report) -> Findings<'a> {
        Findings { space: &self.space, locations: &self.locations, report }
    }
}

impl Findings<'_> {
    pub(super) fn names(&self, locations: impl IntoIterator<Item = LocationId>) -> Vec<String> {
        self.locations.sorted_names(locations).into_iter().map(str::to_owned).collect()
    }

    pub(super) fn rests_on(&self) -> String {
        match self.report.is_exact() {
            true => {
                "This rests on formulas that are exact, since every configuration ran.".to_owned()
            }
            false => format!(
                "This rests on formulas learned from {} of the configurations{}, which are not proven.",
                grouped(self.report.configurations),
                self.report.seed_clause()
            ),
        }
    }

    /// `run` gives a configuration's real outcome, to check the covering set by.
    pub fn profile<E>(
        &self,
        run: impl FnOnce(&[Configuration]) -> Result<Vec<Outcome>, E>,
    ) -> Result<Profile, E> {
        let Self { space, report, .. } = *self;
        let formulas = report.interactions.iter().map(|interaction| &interaction.formula);
        let gated = self.gated();
        let gating = gated.keys().map(|gate| gate.option.index()).collect();
        let mentioned =
            formulas.clone().fold(gating, |all: Bits, formula| all.or(&formula.options()));
        let idle = space.options().filter(|option| !mentioned.contains(option.index()));
        let beyond =
            report.interactions.iter().filter(|found| Form::of(&found.formula) == Form::Free);
        let CoveringSet { configurations, greedy, at_least } = CoveringSet::of(space, formulas);
        Ok(Profile {
            rests_on: self.rests_on(),
            interactions: report.interactions.len(),
            locations: report.covered(),
            forms: FormCounts::of(report),
            beyond_igen: self.names(beyond.flat_map(|found| found.locations.iter().copied())),
            lengths: self.lengths(),
            enabling: self.enabling(gated),
            never_matter: idle.map(|option| space.name(option).to_owned()).collect(),
            covering: Covering {
                missed: report.missed_by(&run(&configurations)?).map(|missed| self.names(missed)),
                minimal: at_least == configurations.len(),
                configurations: configurations.iter().map(|config| spelt(space, config)).collect(),
                greedy,
                at_least,
            },
        })
    }

    fn lengths(&self) -> Vec<Length> {
        let mut counts: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
        for interaction in &self.report.interactions {
            let (interactions, locations) = counts.entry(length(&interaction.formula)).or_default();
            *interactions += 1;
            *locations += interaction.locations.len();
        }
        let (all, mut so_far) = (self.report.covered() as f64, 0);
        let row = |(length, (interactions, locations))| {
            so_far += locations;
            Length { length, interactions, locations, reached: so_far as f64 / all }
        };
        counts.into_iter().map(row).collect()
    }

    fn gated(&self) -> BTreeMap<Literal, Vec<LocationId>> {
        // What the constraints force on every configuration enables nothing.
        let forced = gates(self.space, &Formula::Constant(true));
        let mut gated: BTreeMap<Literal, Vec<LocationId>> = BTreeMap::new();
        for interaction in &self.report.interactions {
            let own = gates(self.space, &interaction.formula).into_iter();
            for gate in own.filter(|gate| !forced.contains(gate)) {
                gated.entry(gate).or_default().extend(&interaction.locations);
            }
        }
        gated
    }

    fn enabling(&self, gated: BTreeMap<Literal, Vec<LocationId>>) -> Vec<Gate> {
        let named = |(gate, locations): (Literal, _)| Gate {
            setting: gate.text(self.space),
            locations: self.names(locations),
        };
        let mut enabling = Vec::from_iter(gated.into_iter().map(named));
        enabling.sort_by_cached_key(|gate| Reverse(gate.locations.len()));
        enabling
    }
}

impl Report {
    /// Its locations that none of `outcomes` covers, unless one of those is unknown.
    pub(super) fn missed_by(&self, outcomes: &[Outcome]) -> Option<Vec<LocationId>> {
        let covered =
            outcomes.iter().try_fold(Bits::default(), |all, one| Some(all.or(one.0.as_ref()?)))?;
        let locations = self.interactions.iter().flat_map(|found| found.locations.iter().copied());
        Some(locations.filter(|location| !covered.contains(location.index())).collect())
    }
}

pub(super) fn spelt(space: &Space, config: &Configuration) -> Spelt {
    space.spell(config).map(|(name, value)| (name.to_owned(), value.into())).collect()
}
