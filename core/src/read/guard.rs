//! The apostrophe that keeps a cell from running as a spreadsheet's formula.

/// Whether a cell with this text is written after an apostrophe.
pub(crate) fn is_guarded(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A cell's own text, without the apostrophe that was put before a formula's first sign.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_guarded(rest)).unwrap_or(cell)
}
