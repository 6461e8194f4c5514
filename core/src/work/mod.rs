//! Saved work and links: all that it takes to repeat a run.

mod digest;
mod inputs;
mod replay;
mod saved;
mod schema;
mod settings;

pub use digest::Digest;
pub use inputs::{Move, Work, WorkFile};
pub use replay::Replay;
pub use saved::Saved;
pub use settings::StoredSettings;
