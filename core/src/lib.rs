#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod analysis;
mod bits;
mod coverage;
mod error;
mod formula;
mod language;
mod limits;
mod random;
mod read;
mod refine;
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
pub use error::Error;
pub use read::InputFile;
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
    pub use crate::language::{Syntax, highlight};
    pub use crate::read::{ColumnPreview, CoveredFile, Preview, Role, read_gcov, read_lcov};
    pub use crate::refine::{Formulas, Idea, Inspector};
    pub use crate::subject::{Listing, SUGGESTIONS};
    pub use crate::words::{counted, grouped};
    pub use crate::work::{Move, Saved, Work, WorkFile};
    pub use crate::write::{
        Block, Document, Drawing, DrawnNode, Export, configurations_csv, dom_text, otter_text,
        path_name, runs_csv, warnings,
    };
}
