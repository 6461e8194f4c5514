//! Readers and writers, one file a format.

mod csv;
mod decode;
mod dot;
mod drawing;
mod export;
mod input;
mod json;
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
mod work;

pub use csv::configurations_csv;
pub use drawing::{Drawing, DrawnNode, path_name};
pub use export::{Export, Findings};
pub use input::InputFile;
pub use saved::Saved;
pub use table::{ColumnPreview, Preview, Role};
pub use text::{counted, flaky_sentences, grouped};
pub use work::{Move, Work, WorkFile};
