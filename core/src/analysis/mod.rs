//! What can be said of a result from outside the run.

mod truth;

pub use truth::Truth;
