//! What can be said of a result from outside the run.

mod composition;
mod covering;
mod difference;
mod forms;
mod game;
mod gates;
mod judge;
mod lab;
mod naming;
mod profile;
mod questions;
mod shortest;
mod truth;

pub(crate) use covering::CoveringSet;
pub(crate) use difference::Change;
pub use difference::{Difference, Learned};
pub(crate) use forms::FormCounts;
pub use game::{Ending, Game, Play, Referee, Rival, Turn};
pub use judge::{Judge, Judgement, Refutation};
pub use lab::*;
pub(crate) use naming::{ends_in, listed, plain_path};
pub use profile::{Findings, Profile};
pub use questions::{Answer, Question};
pub use truth::Truth;
