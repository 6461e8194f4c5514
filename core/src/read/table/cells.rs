//! How a cell says what was covered: as a mark, or as a list of names.

use crate::error::{Error, Result};
use crate::space::switch_position;

/// A cell that says that the run's outcome is not known.
pub(super) const UNKNOWN: &str = "?";
/// In place of an outcome, it says that the configuration cannot be run.
pub(super) const IMPOSSIBLE: &str = "impossible";
/// Comes before each name of a list from JSON, whose names may hold any other separator.
pub(super) const EXACT_SEPARATOR: char = '\u{1}';

pub(super) fn is_tick(cell: &str) -> bool {
    ["x", "X", "✓", "✔", "✔\u{fe0f}", "☑", "✅", "√", "●"].contains(&cell)
}

/// `None` for an unknown outcome.
pub(super) fn hit_mark(cell: &str) -> Result<Option<bool>> {
    let is_count = cell.starts_with(|c: char| c.is_ascii_digit());
    let count = cell
        .replace([',', '\u{a0}', '\u{202f}'], "")
        .parse()
        .ok()
        .filter(|_| is_count)
        .map(|count: f64| count > 0.0);
    let mark = match cell.to_lowercase().as_str() {
        UNKNOWN | IMPOSSIBLE => return Ok(None),
        "" | "n" => Some(false),
        "y" => Some(true),
        word if is_tick(word) => Some(true),
        word => count.or(switch_position(word)),
    };
    let unclear = || {
        Error::new(format!("`{cell}` is neither a hit nor a miss"))
            .with_help("write a count, true or false, yes or no, x or nothing, or ? for unknown")
    };
    mark.map(Some).ok_or_else(unclear)
}

pub(super) fn listed(cell: &str) -> Vec<&str> {
    let separates = |c: char| {
        if cell.starts_with(EXACT_SEPARATOR) {
            c == EXACT_SEPARATOR
        } else {
            c.is_whitespace() || ",;|".contains(c)
        }
    };
    // A data frame writes a list as Python would.
    let names = match cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(inner) if inner.is_empty() || inner.starts_with(['\'', '"']) => {
            inner.split(',').map(|name| name.trim().trim_matches(['\'', '"'])).collect()
        }
        _ => cell.split(separates).collect::<Vec<_>>(),
    };
    names.into_iter().filter(|name| !name.is_empty()).collect()
}
