//! One row for each run. Programs rely on these columns: add to them, and never change one.

use serde_json::{Value, json};

use crate::analysis::Experiment;
use crate::write::csv;

const COLUMNS: [&str; 18] = [
    "subject",
    "strategy",
    "ranking",
    "seed",
    "configurations",
    "exact",
    "interactions",
    "missed_locations",
    "first_exact",
    "learned_interactions",
    "covered_locations",
    "seconds",
    "criterion",
    "effort",
    "stable_iterations",
    "min_new_configurations",
    "random_paths",
    "max_configurations",
];

impl Experiment {
    fn rows(&self) -> Vec<[Value; COLUMNS.len()]> {
        let mut rows = Vec::new();
        for subject in &self.subjects {
            for (variant, settings) in self.plan.variants.iter().enumerate() {
                rows.extend(subject.of(Some(variant)).into_iter().map(|trial| {
                    [
                        json!(subject.name),
                        json!(settings.strategy),
                        json!(settings.ranking),
                        json!(trial.seed),
                        json!(trial.configurations),
                        json!(trial.exact),
                        json!(subject.truth.as_ref().ok()),
                        json!(trial.missed),
                        json!(trial.first_exact),
                        json!(trial.learned),
                        json!(trial.covered),
                        json!((trial.seconds() * 1e6).round() / 1e6),
                        json!(settings.criterion),
                        json!(settings.effort),
                        json!(settings.stable_iterations),
                        json!(settings.min_new_configurations),
                        json!(settings.random_paths),
                        json!(settings.max_configurations),
                    ]
                }));
            }
        }
        rows
    }

    pub fn runs_csv(&self) -> String {
        let cell = |value: Value| match value {
            Value::Null => String::new(),
            Value::String(text) => text,
            number => number.to_string(),
        };
        csv::write(
            [COLUMNS.map(str::to_owned)]
                .into_iter()
                .chain(self.rows().into_iter().map(|row| row.map(cell))),
        )
    }

    pub fn runs_json(&self) -> String {
        let object = |row: [Value; COLUMNS.len()]| Value::from_iter(COLUMNS.into_iter().zip(row));
        json!({ "version": 1, "runs": Value::from_iter(self.rows().into_iter().map(object)) })
            .to_string()
            + "\n"
    }
}
