//! Recorded runs, looked up by their configuration.

use crate::coverage::{Outcome, Runs};
use crate::space::Configuration;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub rows: Runs,
    pub outcomes: Vec<Outcome>,
}

impl Table {
    pub fn configurations(&self) -> impl ExactSizeIterator<Item = Configuration> {
        (0..self.rows.len()).map(|row| self.rows.configuration(row))
    }

    pub fn run(&self, config: &Configuration) -> Outcome {
        self.rows.find(&config.0).map_or(Outcome::UNKNOWN, |row| self.outcomes[row].clone())
    }
}
