//! The forms in which the page and the command write results and trees.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::{csv, dot, latex, markdown, smt, svg};
use crate::analysis::Findings;
use crate::refine::Candidate;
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

impl Export {
    pub fn is_of_trees(self) -> bool {
        matches!(self, Self::Svg | Self::Dot)
    }

    pub fn write(self, findings: Findings, trees: &[Candidate]) -> String {
        let Findings { space, locations, report } = findings;
        let titled = |tree: &Candidate| {
            (tree.title(locations), Drawing::new(tree, space, locations, |_| true))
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
            Self::Text => report.text(space, locations),
            Self::Json => report.json(space, locations) + "\n",
            Self::Csv => csv::results(report, space, locations),
            Self::Markdown => markdown::results(report, space, locations),
            Self::Latex => latex::results(report, space, locations),
            Self::SmtLib => smt::results(report, space, locations),
            Self::Svg => svg::trees(&drawings(), &note),
            Self::Dot => dot::trees(&drawings(), &note),
        }
    }
}
