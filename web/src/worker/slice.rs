//! Runs a learner for as long as the worker may keep the page waiting.

use gentree_core::{Error, Learner, Subject};

/// Looking at the clock costs more than a run of a small program.
const RUNS_BETWEEN_LOOKS: usize = 8;

/// Runs configurations until it is late, and says whether the learner has stopped.
pub(super) fn run_slice(
    learner: &mut Learner,
    subject: &Subject,
    is_late: &dyn Fn() -> bool,
) -> Result<bool, Error> {
    while let Some(batch) = learner.propose() {
        for (index, config) in batch.iter().enumerate() {
            learner.observe([subject.run(config)?])?;
            if index % RUNS_BETWEEN_LOOKS == 0 && is_late() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
