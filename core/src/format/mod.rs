//! Readers and writers, one file a format.

mod csv;
mod dom;
mod dot;
mod drawing;
mod export;
mod input;
mod json;
mod latex;
mod layout;
mod markdown;
mod otter;
mod saved;
mod smt;
mod svg;
mod table;
mod text;
mod work;

pub use drawing::{Drawing, DrawnNode, path_name};
pub use export::{Export, Findings};
pub use input::InputFile;
pub use saved::Saved;
pub use text::{counted, grouped};
pub use work::{Move, Work, WorkFile};
