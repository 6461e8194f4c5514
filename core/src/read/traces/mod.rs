//! The lines that one run of a real program covered, as coverage tools report them.
#![allow(missing_docs)]

mod gcov;
mod lcov;

pub use gcov::read_gcov;
pub use lcov::read_lcov;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CoveredFile {
    /// As the tool gives it, so it may be relative.
    pub path: String,
    pub lines: Vec<u32>,
}
