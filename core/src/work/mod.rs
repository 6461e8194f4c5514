//! Saved work and links: all that it takes to repeat a run.

mod inputs;
mod saved;
mod schema;
mod settings;

pub use inputs::{Move, Work, WorkFile};
pub use saved::Saved;
pub use settings::StoredSettings;
