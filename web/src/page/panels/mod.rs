//! The parts of the page, one file each.

mod algorithm;
mod chart;
mod configurations;
mod controls;
mod editor;
mod header;
mod icons;
mod interactions;
mod lesson;
mod menu;
mod notice;
mod paths;
mod preview;
mod settings;
mod source;
mod steering;
mod tree;
mod tree_svg;
mod workspace;

pub use header::Header;
pub use workspace::Workspace;
