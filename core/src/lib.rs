#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod analysis;
mod bits;
mod coverage;
mod error;
mod format;
mod formula;
mod limits;
mod random;
mod refine;
mod space;
mod subject;
#[cfg(test)]
mod testing;
mod tree;
mod words;

pub use analysis::Truth;
pub use coverage::{Flaky, Locations, Outcome};
pub use error::Error;
pub use format::InputFile;
pub use refine::{
    Candidate, Counterexamples, Evidence, Interaction, Learner, Mode, Origin, PathFeatures,
    PathOrder, RankedPath, Ranking, Report, Settings, Step, StopReason, Strategy, ThinPath,
};
pub use space::{Configuration, Formula, Literal, LocationId, OptionId, Space, ValueId};
pub use subject::Subject;
pub use tree::{Condition, Criterion, NodeId, Tree};

/// What this workspace's page and command share. It is no part of the public interface, and may
/// change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::{
        Answer, Difference, Experiment, Findings, Job, Judge, Learned, Plan, Profile, Question,
        Refutation, SubjectResults, Testbed, Trial,
    };
    pub use crate::coverage::natural_order;
    pub use crate::format::{
        Block, ColumnPreview, CoveredFile, Document, Drawing, DrawnNode, Export, Move, Preview,
        Role, Saved, Work, WorkFile, configurations_csv, dom_text, otter_text, path_name,
        read_gcov, read_lcov, runs_csv, warnings,
    };
    pub use crate::refine::{Formulas, Idea, Inspector};
    pub use crate::subject::{Listing, SUGGESTIONS, Syntax, highlight};
    pub use crate::words::{counted, grouped};
}
