//! Recorded runs, looked up by their configuration.

use crate::coverage::{Outcome, Runs};
use crate::space::{Configuration, Space};

#[derive(Clone, Debug)]
pub(crate) struct Table {
    rows: Runs,
    outcomes: Vec<Outcome>,
}

impl Table {
    pub fn new(space: &Space) -> Self {
        Self { rows: Runs::new(space), outcomes: Vec::new() }
    }

    /// Adds a row, and says whether it is new.
    ///
    /// # Errors
    /// The number, among the new rows, of one with the same configuration and another outcome.
    pub fn add(&mut self, config: &Configuration, outcome: Outcome) -> Result<bool, usize> {
        match self.rows.find(&config.0) {
            Some(row) if self.outcomes[row] == outcome => Ok(false),
            Some(row) => Err(row),
            None => {
                self.rows.add(config);
                self.outcomes.push(outcome);
                Ok(true)
            }
        }
    }

    pub fn configurations(&self) -> impl ExactSizeIterator<Item = Configuration> {
        (0..self.rows.len()).map(|row| self.rows.configuration(row))
    }

    pub fn run(&self, config: &Configuration) -> Outcome {
        self.rows.find(&config.0).map_or(Outcome::UNKNOWN, |row| self.outcomes[row].clone())
    }
}
