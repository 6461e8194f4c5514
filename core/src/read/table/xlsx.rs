//! Excel workbooks (ECMA-376). `calamine` reads more kinds, but would add a third to the page.

use std::io::Cursor;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::{OPENING_ROWS, RawRow, Sheet, find_header};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::decode::read_limited;

/// The most that Excel itself allows.
const COLUMNS: usize = 16_384;

enum Part<'a> {
    Start(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    End(&'a str),
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not an .xlsx workbook, or is damaged: {cause}"))
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name.as_bytes())?;
    Some(String::from_utf8_lossy(&found.value).into_owned())
}

struct Workbook<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl Workbook<'_> {
    /// Gives `visit` each tag of a part, and the text of its `t` and `v` elements.
    fn walk(&mut self, path: &str, mut visit: impl FnMut(Part) -> Result<()>) -> Result<()> {
        let bytes =
            read_limited(self.0.by_name(path).map_err(|_| damaged(format!("it has no {path}")))?)?;
        let mut reader = Reader::from_str(str::from_utf8(&bytes).map_err(damaged)?);
        reader.config_mut().expand_empty_elements = true;
        let mut depth = 0;
        loop {
            limits::check_count("levels of nesting", depth, limits::NESTING)?;
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) => match tag.local_name().as_ref() {
                    // A guide to pronunciation is no part of the text.
                    b"rPh" => _ = reader.read_to_end(tag.name()).map_err(damaged)?,
                    b"t" | b"v" => {
                        let raw = reader.read_text(tag.name()).map_err(damaged)?;
                        visit(Part::Text(&quick_xml::escape::unescape(&raw).map_err(damaged)?))?;
                    }
                    name => {
                        depth += 1;
                        visit(Part::Start(&String::from_utf8_lossy(name), &tag))?
                    }
                },
                Event::End(tag) => {
                    depth -= 1;
                    visit(Part::End(&String::from_utf8_lossy(tag.local_name().as_ref())))?
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    /// For each element of this name in a part, two of its attributes.
    fn pairs(
        &mut self,
        path: &str,
        element: &str,
        names: [&str; 2],
    ) -> Result<Vec<[Option<String>; 2]>> {
        let mut pairs = Vec::new();
        self.walk(path, |part| {
            if let Part::Start(name, tag) = part
                && name == element
            {
                pairs.push(names.map(|name| attribute(tag, name)));
            }
            limits::check_count("sheets", pairs.len(), limits::SHEETS)
        })?;
        Ok(pairs)
    }

    /// The paths of the sheets that are not hidden, in the order of their tabs.
    fn sheets(&mut self) -> Result<Vec<String>> {
        let targets = self.pairs("xl/_rels/workbook.xml.rels", "Relationship", ["Id", "Target"])?;
        let path = |[id, state]: [Option<String>; 2]| {
            let target = targets.iter().find(|[known, _]| *known == id)?[1].as_ref()?;
            let path =
                target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
            state.is_none_or(|state| state == "visible").then_some(path)
        };
        Ok(self
            .pairs("xl/workbook.xml", "sheet", ["id", "state"])?
            .into_iter()
            .filter_map(path)
            .collect())
    }

    fn shared_strings(&mut self) -> Result<Vec<String>> {
        const PATH: &str = "xl/sharedStrings.xml";
        let (mut strings, mut text) = (Vec::new(), String::new());
        if self.0.index_for_name(PATH).is_some() {
            self.walk(PATH, |part| {
                match part {
                    Part::Text(piece) => text += piece,
                    Part::End("si") => strings.push(std::mem::take(&mut text)),
                    _ => {}
                }
                limits::check_count("different cells", strings.len(), limits::DISTINCT_CELLS)
            })?;
        }
        Ok(strings)
    }

    fn rows(
        &mut self,
        path: &str,
        strings: &[String],
        mut each: impl FnMut(RawRow) -> Result<()>,
    ) -> Result<()> {
        let (mut number, mut bytes, mut cells) = (0_usize, 0, Vec::new());
        let (mut kind, mut text) = (None, String::new());
        self.walk(path, |part| {
            match part {
                Part::Start("row", tag) => {
                    number = attribute(tag, "r")
                        .and_then(|r| r.parse().ok())
                        .unwrap_or(number.saturating_add(1))
                }
                Part::Start("c", tag) => {
                    let letters = attribute(tag, "r")
                        .unwrap_or_default()
                        .into_bytes()
                        .into_iter()
                        .take_while(u8::is_ascii_uppercase);
                    let column = letters.fold(0, |column, letter| {
                        (column * 26 + usize::from(letter - b'A') + 1).min(COLUMNS)
                    });
                    cells.resize(cells.len().max(column.saturating_sub(1)), String::new());
                    (kind, text) = (attribute(tag, "t"), String::new());
                }
                Part::Text(piece) => text += piece,
                Part::End("c") => {
                    let place = |error: Error| error.on_line(number);
                    let cell = spelt(kind.as_deref(), &text, strings).map_err(place)?;
                    // Any number of cells can stand for one long text.
                    bytes += cell.len();
                    limits::check_bytes("the sheet's text", bytes, limits::FILE_BYTES)
                        .and(limits::check_count("columns", cells.len() + 1, COLUMNS))
                        .map_err(place)?;
                    cells.push(cell);
                }
                Part::End("row") => each((number, std::mem::take(&mut cells)))?,
                _ => {}
            }
            Ok(())
        })
    }
}

fn spelt(kind: Option<&str>, text: &str, strings: &[String]) -> Result<String> {
    Ok(match kind {
        _ if text.is_empty() => String::new(),
        Some("s") => text
            .parse()
            .ok()
            .and_then(|at: usize| strings.get(at))
            .ok_or_else(|| damaged("a text is missing"))?
            .clone(),
        Some("b") => (text == "1").to_string(),
        Some("e") => return Err(Error::new(format!("a cell holds the error {text}"))),
        // Excel stores 1.1 as 1.1000000000000001.
        None | Some("n") if text.contains(['.', 'E', 'e']) => {
            text.parse::<f64>().map_err(damaged)?.to_string()
        }
        _ => text.to_owned(),
    })
}

/// Reads the first sheet whose header has a known heading, or else the first with any header.
pub(super) fn read(bytes: &[u8], is_heading: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let mut workbook = Workbook(ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?);
    let strings = workbook.shared_strings()?;
    let mut best: Option<(String, RawRow)> = None;
    let mut fault = None;
    for path in workbook.sheets()? {
        let mut opening = Vec::new();
        // The error only ends the walk early. A real one matters if this is the sheet to read.
        let walked = workbook.rows(&path, &strings, |row| {
            opening.push(row);
            if opening.len() < OPENING_ROWS { Ok(()) } else { Err(Error::new("")) }
        });
        fault = fault.or(walked.err().filter(|_| opening.len() < OPENING_ROWS));
        let Some((at, is_marked)) = find_header(&opening, is_heading) else { continue };
        if is_marked || best.is_none() {
            best = Some((path, opening.swap_remove(at)));
        }
        if is_marked {
            break;
        }
    }
    let (path, (header_line, names)) =
        best.ok_or(fault.unwrap_or_else(|| Error::new("no sheet of this workbook has a table")))?;
    let mut sheet = Sheet::with_header(header_line, &names);
    workbook.rows(&path, &strings, |(number, mut cells)| {
        cells.resize(cells.len().max(names.len()), String::new());
        if number > header_line {
            sheet.push(number, cells.iter().map(String::as_str))
        } else {
            Ok(())
        }
    })?;
    sheet.finish()
}
