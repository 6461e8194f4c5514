//! Decision trees: C5i builds them, and their paths are what refinement attacks.

mod build;
mod gain;
mod nodes;

pub(crate) use build::Builder;
pub use gain::Criterion;
pub use nodes::{Condition, NodeId, Tree};
