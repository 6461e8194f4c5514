//! The parts of the page, one file each.

mod algorithm;
mod analysis;
mod chart;
mod configurations;
mod controls;
mod document;
mod editor;
mod fields;
mod formula;
mod guide;
mod header;
mod icons;
mod interaction_row;
mod interactions;
mod lab;
mod lab_setup;
mod lesson;
mod menu;
mod notice;
mod part;
mod paths;
mod preview;
mod ranking;
mod settings;
mod source;
mod source_files;
mod standing;
mod steering;
mod tree;
mod tree_svg;
mod workspace;

pub use header::Header;
pub use lab::Lab;
pub use workspace::Workspace;
