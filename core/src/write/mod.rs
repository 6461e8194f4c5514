//! Results to text, JSON, SVG and the rest: one file a format.

mod analyses;
mod annotated;
mod brief;
mod compact;
mod csv;
mod document;
mod dot;
mod drawing;
mod export;
mod indented;
mod json;
mod lab;
mod latex;
mod layout;
mod lookup;
mod markdown;
mod outline;
mod ranges;
mod smt;
mod svg;
mod text;

pub use compact::{dom_text, otter_text};
pub use csv::{configurations_csv, runs_csv};
pub use document::{Block, Document};
pub(crate) use drawing::path_position;
pub use drawing::{Drawing, DrawnNode, path_name};
pub use export::{Export, View};
pub use ranges::file_and_line;
pub use svg::escaped;
pub use text::warnings;
