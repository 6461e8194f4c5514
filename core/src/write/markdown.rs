//! Results as a Markdown table, in GitHub's dialect.

use super::text::printable;
use crate::coverage::Locations;
use crate::refine::Report;
use crate::space::Space;

/// A code span, inside which nothing is markup, with a fence longer than any backticks in it.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) =
        ("`".repeat(longest + 1), if longest > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", printable(text).replace('|', "\\|"))
}

pub(super) fn results(report: &Report, space: &Space, locations: &Locations) -> String {
    let mut out = String::from("| locations | interaction | rests on |\n|---|---|---|\n");
    for interaction in &report.interactions {
        let names: Vec<String> = locations
            .sorted_names(interaction.locations.iter().copied())
            .into_iter()
            .map(code)
            .collect();
        out += &format!(
            "| {} | {} | {} |\n",
            names.join(" "),
            code(&interaction.formula.text(space)),
            interaction.evidence
        );
    }
    format!("{out}\n{}\n", report.summary().join(" "))
}
