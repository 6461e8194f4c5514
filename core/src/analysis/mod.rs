//! What can be said of a result from outside the run.

mod judge;
mod truth;

pub use judge::{Judge, Refutation};
pub use truth::Truth;
