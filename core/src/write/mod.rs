//! Results to text, JSON, SVG and the rest: one file a format.

mod analyses;
mod annotated;
mod compact;
mod csv;
mod document;
mod dot;
mod drawing;
mod export;
mod json;
mod lab;
mod latex;
mod layout;
mod markdown;
mod smt;
mod svg;
mod text;

pub use compact::{dom_text, otter_text};
pub use csv::{configurations_csv, runs_csv};
pub use document::{Block, Document};
pub(crate) use drawing::path_position;
pub use drawing::{Drawing, DrawnNode, path_name};
pub use export::Export;
pub use text::warnings;
