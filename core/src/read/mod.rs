//! Bytes to subjects, options, coverage and stored reports: one file or folder a format.

mod decode;
mod guard;
mod input;
mod matrix;
mod options;
mod otter;
mod report;
mod table;
mod traces;
mod xml;

pub(crate) use decode::check_json_items;
pub(crate) use guard::is_guarded;
pub use input::InputFile;
pub(crate) use input::WORK_EXTENSION;
pub use matrix::{Bundle, Gathered, Matrix, Pattern};
pub use options::OptionsFormat;
pub(crate) use report::{HelperEntry, OptionEntry, REPORT_VERSION, report};
#[cfg(feature = "host-unicode")]
pub use table::DECOMPOSER;
pub(crate) use table::{Choices, Roles};
pub use table::{ColumnPreview, Preview, Role, TableSettings, column_of};
pub use traces::{CoveredFile, is_coverage, read_coverage, read_gcov, read_lcov, read_lcov_among};
use traces::{KNOWN_FORMATS, align_checkouts, is_absolute};
