//! Readers and writers, one file a format.

mod analyses;
mod annotated;
mod compact;
mod csv;
mod decode;
mod document;
mod dot;
mod drawing;
mod export;
mod input;
mod json;
mod lab;
mod latex;
mod layout;
mod markdown;
mod options;
mod otter;
mod saved;
mod smt;
mod svg;
mod table;
mod text;
mod traces;
mod work;

pub use compact::{dom_text, otter_text};
pub use csv::{configurations_csv, runs_csv};
pub use document::{Block, Document};
pub use drawing::{Drawing, DrawnNode, path_name};
pub use export::Export;
pub use input::InputFile;
pub use saved::Saved;
pub use table::{ColumnPreview, Preview, Role};
pub use text::warnings;
pub use traces::{CoveredFile, read_gcov, read_lcov};
pub use work::{Move, Work, WorkFile};
