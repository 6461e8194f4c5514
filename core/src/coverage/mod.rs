//! The configurations run so far and what each covered, in bit columns.

mod columns;
mod groups;
mod outcome;
mod runs;

pub(crate) use columns::{Columns, Samples};
pub(crate) use groups::{Coverage, GroupId};
pub use outcome::natural_order;
pub use outcome::{Flaky, Locations, Outcome};
pub(crate) use runs::Runs;
