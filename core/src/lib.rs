#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod alarm;
mod analysis;
mod bits;
mod coverage;
mod error;
mod formula;
#[doc(hidden)]
pub mod internal;
mod language;
mod limits;
mod random;
mod read;
mod refine;
mod rules;
mod space;
mod subject;
#[cfg(test)]
mod testing;
mod tree;
mod words;
mod work;
mod write;

pub use analysis::Truth;
pub use coverage::{Flaky, Locations, Outcome};
pub use error::{Error, ErrorKind};
pub use read::InputFile;
pub use refine::{
    Candidate, Counterexamples, Evidence, Interaction, Learner, Mode, Origin, PathFeatures,
    PathOrder, RankedPath, Ranking, Recent, Report, Settings, Step, StopBy, StopReason, Strategy,
    ThinPath,
};
pub use rules::Rule;
pub use space::{Configuration, Formula, Literal, LocationId, OptionId, Space, ValueId};
pub use subject::Subject;
pub use tree::{Condition, Criterion, NodeId, Tree};
