//! The parts of the page, one file each.

mod algorithm;
mod configurations;
mod controls;
mod editor;
mod header;
mod icons;
mod interactions;
mod paths;
mod settings;
mod source;
mod tree;
mod tree_svg;
mod workspace;

pub use header::Header;
pub use workspace::Workspace;
