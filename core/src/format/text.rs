//! A report for people to read.

use std::borrow::Cow;

use crate::coverage::Locations;
use crate::refine::{Evidence, Report, Strategy};
use crate::space::Space;

const INDENT: &str = "    ";
const WIDTH: usize = 100;

impl Report {
    /// Each interaction with its locations and what it rests on, then [`Report::summary`].
    pub fn text(&self, space: &Space, locations: &Locations) -> String {
        let mut out = String::new();
        for interaction in &self.interactions {
            out += &format!("{}\n", interaction.formula.text(space));
            out += &name_list(&locations.sorted_names(interaction.locations.iter().copied()));
            if interaction.evidence != Evidence::Exhaustive {
                out += &format!("{INDENT}({})\n", interaction.evidence);
            }
            out += "\n";
        }
        let uncovered = self.uncovered(locations);
        if !uncovered.is_empty() {
            out += &format!("No run covered:\n{}\n", name_list(&uncovered));
        }
        out + &self.summary().join("\n") + "\n"
    }

    /// Sentences that say what was found, from how many runs, and how far it can be trusted.
    pub fn summary(&self) -> Vec<String> {
        let covered = self.interactions.iter().map(|interaction| interaction.locations.len()).sum();
        let runs = grouped(self.configurations);
        let unknown = match self.unknown {
            0 => String::new(),
            count => format!(" ({} with no outcome)", grouped(count)),
        };
        let seed = match self.strategy {
            Strategy::Exhaustive => String::new(),
            _ => format!(", with seed {}", self.seed),
        };
        let mut sentences = vec![
            format!(
                "{} over {}.",
                counted(self.interactions.len(), "interaction"),
                counted(covered, "location")
            ),
            format!("Ran {runs} of {} configurations{unknown}{seed}.", size(&self.space_size)),
        ];
        sentences.extend(self.stop.map(|reason| format!("Stopped because {reason}.")));
        sentences.push(match self.space_size == (self.configurations - self.unknown).to_string() {
            true => "The formulas are exact.".to_owned(),
            false => "The formulas fit every run, but are not proven: a rare case may be missing."
                .to_owned(),
        });
        sentences
    }
}

/// As in `1 run` and `1,024 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups: Vec<Cow<str>> =
        digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `text` on one line, with each character that XML or a terminal would not show spelt out.
pub(super) fn printable(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

fn size(digits: &str) -> String {
    match digits.len() {
        ..=15 => grouped(digits),
        length => format!("about {}.{}e{}", &digits[..1], &digits[1..3], length - 1),
    }
}

/// Indented lines of names. One that has a space or a control character is quoted.
fn name_list(names: &[&str]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        let is_plain =
            !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control());
        let name = if is_plain { name.to_string() } else { format!("{name:?}") };
        match lines.last_mut().filter(|line| line.len() + 1 + name.len() <= WIDTH) {
            Some(line) => *line += &format!(" {name}"),
            None => lines.push(format!("{INDENT}{name}")),
        }
    }
    lines.join("\n") + "\n"
}
