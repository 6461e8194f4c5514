//! The rows that a rule holds on, or that no rule explains, for the page to list.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use crate::refine::Report;
use crate::space::Formula;
use crate::subject::{Record, Subject};

const MOST_OPTIONS: usize = 60;

/// One of a report's outcomes, and one of its rules or else its unexplained rows, by their indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RulePlace {
    pub outcome: usize,
    pub rule: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RuleRows {
    pub place: RulePlace,
    /// Those that the rule mentions come first, and `mentioned` counts them.
    pub options: Vec<String>,
    pub mentioned: usize,
    /// Those that contradict the rule come first.
    pub rows: Vec<RuleRow>,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RuleRow {
    pub line: usize,
    pub outcome: String,
    pub contradicts: bool,
    pub values: Vec<String>,
}

impl Subject {
    /// The first `most` rows at `place` of this subject's report.
    #[doc(hidden)]
    pub fn rule_rows(&self, report: &Report, place: RulePlace, most: usize) -> Option<RuleRows> {
        let (space, table) = (&self.space, self.table()?);
        let found = report.table.as_ref()?.explanations.get(place.outcome)?;
        let asked = table.asked.get(place.outcome)?;
        let config = |row: usize| Some(table.rows.configuration(table.records[row].configuration?));
        let (formula, mut rows) = match place.rule {
            None => (&Formula::Constant(true), found.unexplained.clone()),
            Some(rule) => {
                let formula = &found.rules.get(rule)?.formula;
                let holds = |&row: &usize| config(row).is_some_and(|config| formula.holds(&config));
                (formula, asked.known.iter().filter(holds).collect())
            }
        };
        rows.sort_by_key(|&row| asked.having.contains(row));
        let mentioned = formula.options();
        let mut options = Vec::from_iter(space.options().filter(|&option| space.arity(option) > 1));
        options.sort_by_key(|option| !mentioned.contains(option.index()));
        options.truncate(MOST_OPTIONS);
        let listed = |&row: &usize| {
            let (Record { line, .. }, config) = (table.records[row], config(row)?);
            Some(RuleRow {
                line,
                outcome: asked.column.outcome(row)?.to_owned(),
                contradicts: !asked.having.contains(row),
                values: options
                    .iter()
                    .map(|&o| space.values(o)[config[o].index()].clone())
                    .collect(),
            })
        };
        Some(RuleRows {
            place,
            mentioned: mentioned.len(),
            rows: rows.iter().take(most).filter_map(listed).collect(),
            options: options.iter().map(|&option| space.name(option).to_owned()).collect(),
            total: rows.len(),
        })
    }
}
