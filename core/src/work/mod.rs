//! Saved work and links: all that it takes to repeat a run.

mod challenge;
mod digest;
mod inputs;
mod packing;
mod replay;
mod saved;
mod schema;
mod settings;

pub use challenge::{Attempt, Challenge};
pub use digest::Digest;
pub use inputs::{Move, Work, WorkFile};
pub use packing::{pack, unpack};
pub use replay::Replay;
pub use saved::Saved;
pub use settings::StoredSettings;
