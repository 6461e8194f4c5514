//! The configurations most worth adding to a table.

use super::{Oracle, Subject};
use crate::error::{ErrorKind, Result};
use crate::refine::{Choice, Learner, Settings, Strategy};
use crate::space::Configuration;

/// A batch that is worth a person's trip to run it.
pub const SUGGESTIONS: usize = 20;
/// The rows are taken in by this share at a time.
const GROWTH_DIVISOR: usize = 10;

impl Subject {
    /// What [`Strategy::Sweep`] would run after a table's rows, or nothing if it would stop.
    ///
    /// The rows are replayed in their order, so that it sees how many of the last brought no
    /// surprise. So add new rows at the end.
    ///
    /// # Errors
    /// If the subject is not a table, and as [`Learner::new`].
    pub fn suggest(&self, settings: Settings) -> Result<Vec<Configuration>> {
        let Oracle::Table(table) = &self.oracle else {
            return Err(ErrorKind::Misuse.error("only a table can be added to"));
        };
        let settings =
            Settings { strategy: Strategy::Sweep, recorded: None, initial: Vec::new(), ..settings };
        let mut learner = Learner::new(self.space.clone(), settings)?;
        let (mut rows, mut given) = (table.configurations(), 0);
        while rows.len() > 0 {
            let batch: Vec<Configuration> =
                rows.by_ref().take(1 + given / GROWTH_DIVISOR).collect();
            given += batch.len();
            learner.choices.insert(learner.choices.len(), Choice::Configurations(batch));
        }
        while let Some(batch) = learner.propose() {
            if learner.runs() >= given {
                return Ok(batch);
            }
            learner.observe(batch.iter().map(|config| table.run(config)))?;
        }
        Ok(Vec::new())
    }
}
