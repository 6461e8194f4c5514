//! What this workspace's page and command share, by what it is for. It is no part of the public
//! interface, and may change in any release.

/// The words of the toy language, for an editor.
pub mod language {
    pub use crate::language::{Syntax, highlight};
}

/// A look inside a learner.
pub mod refine {
    pub use crate::alarm::{Alarm, Lateness};
    pub use crate::refine::{Asked, Formulas, Idea, Inspector};
}

/// The loop that drives a learner over a subject, and a program's lines.
pub mod subject {
    pub use crate::subject::{Event, Listing, SUGGESTIONS, drive, row_label};
}

/// Toy programs made from a seed and a few knobs.
pub mod generated {
    pub use crate::subject::{Family, Knob, Knobs};
}

/// What can be said of one result, or of two.
pub mod analysis {
    pub use crate::analysis::{
        Answer, Difference, Findings, Judge, Judgement, Learned, Profile, Question, Refutation,
    };
}

/// A hidden program, and a person's play against it.
pub mod challenge {
    pub use crate::analysis::{Ending, Game, Play, Referee, Rival, Turn};
    pub use crate::work::{Attempt, Challenge};
}

/// Text deflated and spelt for a link.
pub mod link {
    pub use crate::work::{pack, unpack};
}

/// Experiments over several settings, subjects and seeds.
pub mod lab {
    pub use crate::analysis::{
        Experiment, Parting, Plan, Search, SubjectResults, Task, Testbed, Trial, Verdict,
    };
    pub use crate::write::{Bar, SweepView};
}

/// A table's columns, and the files of coverage tools.
pub mod read {
    #[cfg(feature = "host-unicode")]
    pub use crate::read::DECOMPOSER;
    pub use crate::read::{Bundle, Gathered, Matrix, Pattern};
    pub use crate::read::{
        ColumnPreview, CoveredFile, OptionsFormat, Preview, Role, TableSettings, column_of,
        read_gcov, read_lcov,
    };
    pub use crate::read::{is_coverage, read_coverage, read_lcov_among};
}

/// Results as text, tables and pictures.
pub mod write {
    pub use crate::write::{
        Block, Document, Drawing, DrawnNode, Export, OutcomeView, RulePlace, RuleRows, RuleView,
        RulesView, View, configurations_csv, dom_text, escaped, file_and_line, otter_text,
        path_name, runs_csv, warnings,
    };
}

/// Saved work and links.
pub mod work {
    pub use crate::work::{Digest, Move, Replay, Saved, StoredSettings, Work, WorkFile};
}

/// Numbers and names as people read them.
pub mod words {
    pub use crate::coverage::natural_order;
    pub use crate::words::{counted, grouped};
}
