//! Saved work and links: all that it takes to repeat a run.

mod inputs;
mod saved;

pub use inputs::{Move, Work, WorkFile};
pub use saved::Saved;
