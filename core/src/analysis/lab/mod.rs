//! Experiments: variants of the settings, on several subjects and seeds.
#![allow(missing_docs)]

mod curve;
mod plan;
mod statistics;
mod testbed;
mod trial;

pub use plan::{Experiment, Plan, SubjectResults, Task};
pub(crate) use statistics::{Comparison, Quartiles};
pub use testbed::Testbed;
pub use trial::Trial;
