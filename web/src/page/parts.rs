//! The parts of the workspace that can be spoken of: which are shown, and which are lit.

use std::collections::BTreeSet;

use super::phase::Phase;
use super::state::State;
use crate::protocol::Look;

/// Where not all that is lit fits on the screen, an earlier one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Program,
    /// The stepper. Without it, a plain sentence and one button lead through the run.
    Steps,
    Tree,
    Runs,
    Paths,
    Results,
    Chart,
    Algorithm,
    Steering,
    Analysis,
}

pub type Parts = BTreeSet<Part>;

impl Part {
    /// Addresses and lessons hold these names, so they never change.
    const NAMED: [(Self, &str); 10] = [
        (Self::Program, "program"),
        (Self::Steps, "steps"),
        (Self::Tree, "tree"),
        (Self::Runs, "runs"),
        (Self::Paths, "paths"),
        (Self::Results, "results"),
        (Self::Chart, "chart"),
        (Self::Algorithm, "algorithm"),
        (Self::Steering, "steering"),
        (Self::Analysis, "analysis"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }

    /// All that a first visit shows.
    pub fn first() -> Parts {
        [Self::Program, Self::Tree].into()
    }

    /// Names with spaces or commas between them.
    pub fn read(names: &str) -> Result<Parts, String> {
        let named = |name: &str| {
            let found = Self::NAMED.into_iter().find(|&(_, known)| known == name);
            found.map(|(part, _)| part).ok_or_else(|| {
                let known = Self::NAMED.map(|(_, name)| name).join(", ");
                format!("there is no part “{name}”; the parts are {known}")
            })
        };
        names.split([' ', ',']).filter(|name| !name.is_empty()).map(named).collect()
    }

    pub fn write(parts: &Parts) -> String {
        Vec::from_iter(parts.iter().map(|part| part.name())).join(" ")
    }
}

impl State {
    /// What the step's sentence speaks of.
    fn subject(&self) -> &'static [Part] {
        match self.phase() {
            _ if self.outline().is_none() => &[],
            _ if self.step() == self.last_step() => &[Part::Results],
            _ if self.step() == 0 => &[Part::Runs],
            Phase::Build => &[Part::Tree],
            Phase::Rank => &[Part::Tree, Part::Paths],
            Phase::Run => &[Part::Runs],
            Phase::Generate | Phase::Check => &[Part::Tree, Part::Runs],
        }
    }

    /// What the address or the lesson points at, or else the step.
    pub fn lit(&self) -> Parts {
        let asked = &self.focus.lit;
        let mut lit = asked.clone();
        lit.extend(self.subject().iter().filter(|_| asked.is_empty()));
        // The tree's panel then lists the paths itself.
        if self.focus.look == Look::Paths && lit.remove(&Part::Paths) {
            lit.insert(Part::Tree);
        }
        lit
    }

    pub fn is_guided(&self) -> bool {
        self.focus.shown.as_ref().is_some_and(|shown| !shown.contains(&Part::Steps))
            && !self.focus.lit.contains(&Part::Steps)
    }

    pub fn shows(&self, part: Part) -> bool {
        match part {
            Part::Steps => true,
            Part::Paths if self.focus.look == Look::Paths => false,
            _ if self.lit().contains(&part) => true,
            _ if self.focus.is_presenting => {
                Part::first().contains(&part) || self.beside_tree().contains(&part)
            }
            _ => self.focus.shown.as_ref().is_none_or(|shown| shown.contains(&part)),
        }
    }

    /// The one or two tables that share the screen with the tree. Others are below it.
    pub fn beside_tree(&self) -> Vec<Part> {
        let is_table = |part: &Part| matches!(part, Part::Runs | Part::Paths | Part::Results);
        let is_there = |part: &Part| {
            (*part != Part::Paths || self.focus.look != Look::Paths)
                && self.focus.shown.as_ref().is_none_or(|shown| shown.contains(part))
        };
        let lit = Vec::from_iter(self.lit().into_iter().filter(is_table).take(2));
        if self.focus.look == Look::Pruned {
            // Two trees need the width.
            return Vec::new();
        }
        if lit.contains(&Part::Results) || (self.focus.is_presenting && !lit.is_empty()) {
            return lit;
        }
        let usual = match self.step() == self.last_step() && lit.is_empty() {
            true => &[Part::Results][..],
            false if self.focus.is_presenting => &[Part::Runs],
            false => &[Part::Runs, Part::Paths],
        };
        usual.iter().copied().filter(|part| lit.contains(part) || is_there(part)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_reads_back_from_its_name_and_another_name_is_refused() {
        let all = Parts::from_iter(Part::NAMED.map(|(part, _)| part));
        assert!(Part::NAMED.into_iter().all(|(part, name)| part.name() == name));
        assert_eq!(Part::read(&Part::write(&all)), Ok(all));
        assert_eq!(Part::read("tree, program"), Ok(Part::first()));
        assert!(Part::read("tree trunk").unwrap_err().starts_with("there is no part “trunk”"));
    }
}
