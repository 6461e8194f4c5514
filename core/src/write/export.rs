//! The forms in which the page and the command write results and trees.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::{csv, dot, indented, latex, markdown, smt, svg};
use crate::analysis::Findings;
use crate::refine::Candidate;
use crate::space::LocationId;
use crate::words::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Export {
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
    SmtLib,
    Svg,
    Dot,
}

/// What text and Markdown show. The other formats have one view each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Outline,
    Flat,
    Location(LocationId),
}

impl Export {
    pub fn has_views(self) -> bool {
        matches!(self, Self::Text | Self::Markdown)
    }

    pub fn is_of_trees(self) -> bool {
        matches!(self, Self::Svg | Self::Dot)
    }

    pub fn write(self, findings: Findings, trees: &[Candidate]) -> String {
        self.write_view(View::Outline, findings, trees)
    }

    pub fn write_view(self, view: View, findings: Findings, trees: &[Candidate]) -> String {
        let Findings { space, locations, report } = findings;
        let titled = |tree: &Candidate| {
            let under = tree.tree.parent().map(|at| format!(", under {}", locations.name(at)));
            let title = tree.title(locations) + &under.unwrap_or_default();
            (title, Drawing::new(tree, space, locations, |_| true))
        };
        let drawings = || trees.iter().map(titled).collect::<Vec<_>>();
        let runs: u32 =
            trees.iter().take(1).flat_map(|tree| &tree.paths).map(|path| path.support).sum();
        let proof = if report.space_size == runs.to_string() && report.is_exact() {
            "exact"
        } else {
            "not proven"
        };
        let note = format!("Learned from {}: {proof}.", counted(runs as usize, "run"));
        match self {
            Self::Text => report.under_table((space, locations), (self, view), || match view {
                View::Outline => indented::results(findings),
                View::Flat => report.flat_text(space, locations),
                View::Location(location) => indented::location(findings, location),
            }),
            Self::Json => report.json(space, locations) + "\n",
            Self::Csv => csv::results(report, space, locations),
            Self::Markdown => report.under_table((space, locations), (self, view), || match view {
                View::Outline => markdown::outline(findings),
                View::Flat => markdown::table(report, space, locations),
                View::Location(location) => markdown::location(findings, location),
            }),
            Self::Latex => latex::results(report, space, locations),
            Self::SmtLib => smt::results(report, space, locations),
            Self::Svg => svg::trees(&drawings(), &note),
            Self::Dot => dot::trees(&drawings(), &note),
        }
    }
}
