//! The loop: build trees, attack their weakest paths, and rebuild on counterexamples.

mod choice;
mod conclude;
mod expand;
mod features;
mod flaky;
mod forest;
mod formulas;
mod grower;
mod history;
mod inspect;
mod keys;
mod learner;
mod model;
mod outline;
mod ranking;
mod recording;
mod report;
mod search;
mod settings;
mod step;
mod strategies;
mod supply;
mod tabulated;
mod thin;
mod walk;

pub(crate) use choice::Choice;
pub use features::PathFeatures;
pub use formulas::Formulas;
pub use inspect::{Asked, Inspector};
pub use learner::Learner;
pub use ranking::{PathOrder, Ranking};
pub use report::{Evidence, Interaction, Recent, Report, ThinPath};
pub use settings::{Idea, Settings, StopBy, Strategy};
pub use step::{Candidate, Counterexamples, Mode, Origin, RankedPath, Step, StopReason};
pub(crate) use tabulated::{Aside, Reading, Tabulated, Unused};
pub(crate) use walk::Region;
