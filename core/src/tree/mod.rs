//! Decision trees: C5i builds them, and their paths are what refinement attacks.

mod build;
mod gain;
mod narrow;
mod nodes;
mod prune;
mod split;
mod templates;

pub(crate) use build::{Builder, Fitted, THIN};
pub use gain::Criterion;
pub use nodes::{Condition, NodeId, Tree};
pub(crate) use prune::pruned;
pub(crate) use split::Splits;
pub(crate) use templates::Templates;
