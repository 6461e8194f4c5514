//! Text whose cells are separated by commas, semicolons or tabs.

use super::sheet::{OPENING_ROWS, RawRow, Sheet, find_header};
use crate::error::{Error, Result};

/// Calls `each` with every row and its line, until that says to stop.
fn read_rows(
    text: &str,
    separator: u8,
    mut each: impl FnMut(usize, &csv::StringRecord) -> Result<bool>,
) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut cells = csv::StringRecord::new();
    while reader.read_record(&mut cells).map_err(|cause| Error::new(cause.to_string()))? {
        // The reader's position is where it began to look, before any blank lines.
        let (start, line) =
            cells.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        let line = line + text[start..].bytes().take_while(|&byte| byte == b'\n').count();
        let raw = &text[start..reader.position().byte() as usize];
        if cells.as_slice().contains('\n') && raw.matches('"').count() % 2 == 1 {
            return Err(Error::new("a quotation mark on this line is never closed").on_line(line));
        }
        if !each(line, &cells)? {
            break;
        }
    }
    Ok(())
}

/// The text without the spaces that people type before a quoted cell, which would make the
/// quotation marks part of it.
fn unpadded(text: &str, separator: char) -> String {
    let (mut out, mut is_quoted) = (String::with_capacity(text.len()), false);
    for piece in text.split_inclusive('"') {
        let before = piece.strip_suffix('"').map(|before| before.trim_end_matches(' '));
        let opens = before.filter(|before| {
            before.ends_with([separator, '\n']) || (before.is_empty() && out.is_empty())
        });
        match opens.filter(|_| !is_quoted) {
            Some(before) => out.extend([before, "\""]),
            None => out.push_str(piece),
        }
        is_quoted = !is_quoted && (opens.is_some() || piece == "\"");
    }
    out
}

pub(super) fn read(text: &str, is_heading: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let opening = |separator: u8| {
        let end = text.match_indices('\n').nth(OPENING_ROWS).map_or(text.len(), |(at, _)| at);
        let mut rows: Vec<RawRow> = Vec::new();
        // A fault is reported by the reading in full, once the separator is known.
        let _ = read_rows(&unpadded(&text[..end], separator.into()), separator, |line, cells| {
            rows.push((line, cells.iter().map(str::to_owned).collect()));
            Ok(true)
        });
        let (at, is_marked) = find_header(&rows, is_heading)?;
        let width = rows[at].1.len();
        let agreeing = rows[at..].iter().filter(|row| row.1.len() == width && width > 1).count();
        Some(((is_marked && width > 1, agreeing, width), separator, rows.swap_remove(at)))
    };
    let best = [b'\t', b';', b','].into_iter().filter_map(opening).max_by_key(|found| found.0);
    let (_, separator, (header_line, names)) =
        best.ok_or_else(|| Error::new("a table needs a header and at least one row"))?;
    let mut sheet = Sheet::with_header(header_line, &names);
    read_rows(&unpadded(text, separator.into()), separator, |line, cells| {
        if line > header_line { sheet.push(line, cells.iter()).map(|()| true) } else { Ok(true) }
    })?;
    sheet.finish()
}
