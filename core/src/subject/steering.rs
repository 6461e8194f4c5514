//! What `suggest` adds to a strategy's own choice: the runs that would tell rival rules apart, and
//! conditions that keep it from those like a table's impossible rows.

use super::Table;
use crate::bits::Bits;
use crate::formula::Checker;
use crate::rules::{Explainer, Rule, Sample};
use crate::space::{Configuration, Formula, Literal, Space};

/// How many of a rule's rows are tried with one setting changed.
const ROWS_TRIED: usize = 20;

impl Table {
    /// Conditions that every impossible row meets one of, and no other row meets. They are as short
    /// as can be found, so they are guesses: each rules out more than its rows.
    pub fn impossibilities(&self, space: &Space) -> Vec<Formula> {
        if self.impossible.is_empty() {
            return Vec::new();
        }
        let is_possible = |config: &&Configuration| self.rows.find(&config.0).is_some();
        let impossible =
            Vec::from_iter(self.impossible.iter().filter(|config| !is_possible(config)));
        let possible = (0..self.rows.len()).map(|row| self.rows.values(row));
        let sample = Sample::new(space, impossible.iter().map(|config| &*config.0).chain(possible));
        let mut found = Explainer::new(&sample, 1).describe(&Bits::below(impossible.len()));
        found.retain(|formula| !matches!(formula, Formula::Constant(_)));
        let covered = sample.rows(&Formula::any(found.clone()));
        let exactly = |config: &Configuration| {
            Formula::all(space.options().map(|o| Formula::of(Literal::single(o, config[o]), space)))
        };
        let left = impossible.iter().enumerate().filter(|&(at, _)| !covered.contains(at));
        found.into_iter().chain(left.map(|(_, config)| exactly(config))).collect()
    }

    /// For each rule and each of its rivals, a configuration of `allowed` on which they disagree.
    pub(super) fn deciding_runs(&self, space: &Space, allowed: &Space) -> Vec<Configuration> {
        let mut runs: Vec<Configuration> = Vec::new();
        let mut checker = Checker::new(allowed);
        for rules in self.explanations(space, false).iter().map(|found| &found.rules) {
            for (at, rule) in rules.iter().enumerate() {
                let with = |own: &Formula| {
                    let pick = |(other, rule): (usize, &Rule)| {
                        if other == at { own.clone() } else { rule.formula.clone() }
                    };
                    Formula::any(rules.iter().enumerate().map(pick))
                };
                for (ours, theirs) in
                    rule.rivals.iter().map(|rival| (with(&rule.formula), with(rival)))
                {
                    let decides =
                        |config: &Configuration| ours.holds(config) != theirs.holds(config);
                    if !runs.iter().any(decides) {
                        let near = self
                            .neighbours(space, rule)
                            .find(|c| decides(c) && checker.check(c).is_ok());
                        let found = near.or_else(|| ours.differs_from(&theirs, allowed));
                        runs.extend(found.filter(|config| self.rows.find(&config.0).is_none()));
                    }
                }
            }
        }
        runs
    }

    /// The rule's rows with one setting changed. These are the likeliest to be runnable, and the
    /// clearest to compare.
    fn neighbours(&self, space: &Space, rule: &Rule) -> impl Iterator<Item = Configuration> {
        let rows = self.configurations().filter(|config| rule.formula.holds(config));
        rows.take(ROWS_TRIED).flat_map(move |row| {
            let settings =
                space.options().flat_map(move |o| space.value_ids(o).map(move |v| (o, v)));
            settings.map(move |(option, value)| {
                let mut changed = row.clone();
                changed.0[option.index()] = value;
                changed
            })
        })
    }
}
