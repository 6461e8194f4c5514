//! Readers and writers, one file a format.

mod dom;
mod drawing;
mod input;
mod json;
mod layout;
mod otter;
mod table;
mod text;
mod work;

pub use drawing::{Drawing, DrawnNode, path_name};
pub use input::InputFile;
pub use text::{counted, grouped};
pub use work::{Work, WorkFile};
