//! The rows of one sheet, with each cell as text.

use super::numbers::{Format, formats};
use super::package::{Contents, Part, attribute, damaged, walk};
use crate::error::{Error, Result};
use crate::limits;

/// The most that Excel itself allows.
const COLUMNS: usize = 16_384;

#[derive(Default)]
pub(super) struct Row {
    pub number: usize,
    pub cells: Vec<String>,
    /// The cells that have no value, by their columns.
    pub faults: Vec<(usize, Fault)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fault {
    /// Its text is the error, such as `#DIV/0!`.
    Error,
    Uncalculated,
}

#[derive(Default)]
struct Cell {
    kind: Option<String>,
    style: usize,
    text: String,
    has_formula: bool,
    has_value: bool,
}

pub(super) struct CellReader {
    strings: Vec<String>,
    /// If there are none, numbers are read as they are stored.
    formats: Option<Vec<Format>>,
    counts_from_1904: bool,
    is_uncalculated: bool,
}

/// The column, from 0, and the row of a reference such as `D4`.
pub(super) fn position(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_alphabetic())?);
    let add = |column: usize, letter: u8| {
        (column * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1).min(COLUMNS)
    };
    Some((letters.bytes().fold(0, add).checked_sub(1)?, digits.parse().ok()?))
}

fn letters(column: usize) -> String {
    let earlier = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{earlier}{}", char::from(b'A' + (column % 26) as u8))
}

impl Row {
    pub fn error(&self, (column, fault): (usize, Fault)) -> Error {
        let cell = format!("cell {}{}", letters(column), self.number);
        match fault {
            Fault::Error => Error::new(format!("{cell} holds the error {}", self.cells[column]))
                .with_help("mend it, or ignore the column, as `--ignore` does"),
            Fault::Uncalculated => {
                Error::new(format!("{cell} has a formula that was never calculated"))
                    .with_help("open the workbook in a spreadsheet, recalculate it and save it")
            }
        }
        .on_line(self.number)
    }
}

/// A character that XML cannot hold is written as `_x000D_` (ECMA-376 part 1, 22.9.2.19).
fn unescaped(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let digits = after.get(..4).filter(|digits| {
            digits.bytes().all(|digit| digit.is_ascii_hexdigit()) && after[4..].starts_with('_')
        });
        let escaped =
            digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
        out += before;
        out += &escaped.map_or("_x".to_owned(), String::from);
        rest = if escaped.is_some() { &after[5..] } else { after };
    }
    out + rest
}

impl CellReader {
    pub fn new(contents: &Contents, uses_formats: bool) -> Result<Self> {
        let (mut strings, mut text) = (Vec::new(), String::new());
        walk(&contents.strings, |part| {
            match part {
                Part::Text(piece) => text += piece,
                Part::End("si") => strings.push(unescaped(&std::mem::take(&mut text))),
                _ => {}
            }
            limits::check_count("different cells", strings.len(), limits::DISTINCT_CELLS)
        })?;
        let formats = uses_formats.then(|| formats(&contents.styles)).transpose()?;
        let Contents { counts_from_1904, is_uncalculated, .. } = *contents;
        Ok(Self { strings, formats, counts_from_1904, is_uncalculated })
    }

    /// Whether a sheet's formulas have only the 0 that some libraries store for want of a value.
    pub fn has_placeholders(&self, xml: &str) -> bool {
        let mut is_formula = false;
        let only_zeros = |part: Part| {
            match part {
                Part::Start(name @ ("c" | "f"), _) => is_formula = name == "f",
                Part::Text(value) if is_formula && value != "0" => return Err(Error::new("")),
                _ => {}
            }
            Ok(())
        };
        self.is_uncalculated && xml.contains("f>") && walk(xml, only_zeros).is_ok()
    }

    pub fn rows(
        &self,
        xml: &str,
        has_placeholders: bool,
        mut each: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        let (mut row, mut cell, mut bytes) = (Row::default(), Cell::default(), 0);
        walk(xml, |part| {
            match part {
                Part::Start("row", tag) => {
                    let number = attribute(tag, "r").and_then(|r| r.parse().ok());
                    row.number = number.unwrap_or(row.number.saturating_add(1));
                }
                Part::Start("c", tag) => {
                    let column =
                        attribute(tag, "r").and_then(|r| position(&r)).map_or(0, |at| at.0);
                    row.cells.resize(row.cells.len().max(column), String::new());
                    let style = attribute(tag, "s").and_then(|s| s.parse().ok()).unwrap_or(0);
                    cell = Cell { kind: attribute(tag, "t"), style, ..Cell::default() };
                }
                Part::Start("f", _) => cell.has_formula = true,
                // An inline text is the value, whatever else is stored.
                Part::Start("v" | "is", _) => (cell.has_value, cell.text) = (true, String::new()),
                Part::Text(piece) => cell.text += piece,
                Part::End("c") => {
                    let place = |error: Error| error.on_line(row.number);
                    let text = self.spelt(&cell).map_err(place)?;
                    // Any number of cells can stand for one long text.
                    bytes += text.len();
                    limits::check_bytes("the sheet's text", bytes, limits::FILE_BYTES)
                        .and(limits::check_count("columns", row.cells.len() + 1, COLUMNS))
                        .map_err(place)?;
                    row.faults.extend(cell.fault(has_placeholders).map(|f| (row.cells.len(), f)));
                    row.cells.push(text);
                }
                Part::End("row") => {
                    let next = Row { number: row.number, ..Row::default() };
                    each(std::mem::replace(&mut row, next))?
                }
                _ => {}
            }
            Ok(())
        })
    }

    fn spelt(&self, Cell { kind, style, text, .. }: &Cell) -> Result<String> {
        Ok(match (kind.as_deref(), &self.formats) {
            _ if text.is_empty() => String::new(),
            (Some("s"), _) => {
                let string = text.trim().parse().ok().and_then(|at: usize| self.strings.get(at));
                string.ok_or_else(|| damaged("a text is missing"))?.clone()
            }
            (Some("b"), _) => matches!(text.trim(), "1" | "true").to_string(),
            (None | Some("n"), formats) => {
                let format = formats.iter().find_map(|formats| formats.get(*style).copied());
                let number = || text.trim().parse::<f64>().map_err(damaged);
                match format.unwrap_or(Format::GENERAL) {
                    Format::GENERAL if !text.contains(['.', 'E', 'e']) => text.clone(),
                    // Excel stores 1.1 as 1.1000000000000001.
                    _ if formats.is_none() => number()?.to_string(),
                    format => format.show(number()?, self.counts_from_1904),
                }
            }
            _ => unescaped(text),
        })
    }
}

impl Cell {
    fn fault(&self, has_placeholders: bool) -> Option<Fault> {
        let is_text = matches!(self.kind.as_deref(), Some("str" | "inlineStr"));
        let lacks_value = !self.has_value || (self.text.is_empty() && !is_text);
        match self.kind.as_deref() {
            _ if self.has_formula && (lacks_value || has_placeholders) => Some(Fault::Uncalculated),
            Some("e") => Some(Fault::Error),
            _ => None,
        }
    }
}
