//! Readers and writers, one file a format.

mod dom;
mod input;
mod json;
mod otter;
mod table;
mod text;

pub use input::InputFile;
