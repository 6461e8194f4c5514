//! Experiments: variants of the settings, on several subjects and seeds.
#![allow(missing_docs)]

mod curve;
mod knob_sweep;
mod paired;
mod parting;
mod plan;
mod search;
mod statistics;
mod testbed;
mod trial;
mod verdict;

pub(crate) use knob_sweep::{KnobSweep, SweepLine, SweepPoint};
pub use paired::Effect;
pub use parting::{Parting, Side, TestedPath};
pub use plan::{Experiment, Plan, SubjectResults, Task};
pub use search::{Discovery, Search};
pub(crate) use statistics::{Comparison, Quartiles};
pub use testbed::Testbed;
pub use trial::Trial;
pub(crate) use verdict::RISK;
pub use verdict::Verdict;
