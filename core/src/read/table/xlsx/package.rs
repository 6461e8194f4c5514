//! The parts of a workbook's archive, and a walk through the XML of one.

use std::io::Cursor;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::read::decode::read_limited;

pub(super) enum Part<'a> {
    Start(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    End(&'a str),
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not an .xlsx workbook, or is damaged: {cause}"))
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name.as_bytes())?;
    let raw = String::from_utf8_lossy(&found.value);
    Some(quick_xml::escape::unescape(&raw).map_or_else(|_| raw.to_string(), String::from))
}

pub(super) fn is_true(value: Option<&str>) -> bool {
    matches!(value, Some("1" | "true"))
}

/// Gives `visit` each tag of a part, and the text of its `t` and `v` elements.
pub(super) fn walk(xml: &str, mut visit: impl FnMut(Part) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut is_text) = (0, false);
    loop {
        limits::check_count("levels of nesting", depth, limits::NESTING)?;
        match reader.read_event().map_err(damaged)? {
            // A guide to pronunciation is no part of the text.
            Event::Start(tag) if tag.local_name().as_ref() == b"rPh" => {
                reader.read_to_end(tag.name()).map_err(damaged)?;
            }
            Event::Start(tag) => {
                let name = String::from_utf8_lossy(tag.local_name().into_inner());
                (depth, is_text) = (depth + 1, name == "t" || name == "v");
                visit(Part::Start(&name, &tag))?
            }
            Event::Text(text) if is_text => visit(Part::Text(&text.unescape().map_err(damaged)?))?,
            Event::CData(text) if is_text => visit(Part::Text(&String::from_utf8_lossy(&text)))?,
            Event::End(tag) => {
                (depth, is_text) = (depth - 1, false);
                visit(Part::End(&String::from_utf8_lossy(tag.local_name().as_ref())))?
            }
            Event::Eof if depth > 0 => return Err(damaged("a part of it is cut short")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// For each element of this name, some of its attributes.
fn elements<const N: usize>(
    xml: &str,
    element: &str,
    names: [&str; N],
) -> Result<Vec<[Option<String>; N]>> {
    let mut found = Vec::new();
    walk(xml, |part| {
        if let Part::Start(name, tag) = part
            && name == element
        {
            found.push(names.map(|name| attribute(tag, name)));
        }
        limits::check_count("sheets", found.len(), limits::SHEETS)
    })?;
    Ok(found)
}

pub(super) struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

pub(super) struct Tab {
    pub name: String,
    pub path: String,
    pub is_hidden: bool,
}

/// What the workbook's own part says.
pub(super) struct Contents {
    pub tabs: Vec<Tab>,
    /// The XML of its shared strings and of its styles, which is empty if it has none.
    pub strings: String,
    pub styles: String,
    pub counts_from_1904: bool,
    /// Whether it asks to be calculated when it is opened, as one does that a script wrote.
    pub is_uncalculated: bool,
}

struct Relationship {
    id: String,
    kind: String,
    path: String,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let others =
            [("content.xml", "an OpenDocument file"), ("xl/workbook.bin", "a binary Excel file")];
        match others.into_iter().find(|(path, _)| archive.index_for_name(path).is_some()) {
            Some((_, kind)) => Err(ErrorKind::Unsupported
                .error(format!("this is {kind}"))
                .with_help("save it as .xlsx or CSV")),
            None => Ok(Self(archive)),
        }
    }

    /// The names of parts have no case.
    fn find(&self, path: &str) -> Option<usize> {
        let alike = || self.0.file_names().find(|name| name.eq_ignore_ascii_case(path));
        self.0.index_for_name(path).or_else(|| self.0.index_for_name(alike()?))
    }

    pub fn part(&mut self, path: &str) -> Result<String> {
        let index = self.find(path).ok_or_else(|| damaged(format!("it has no {path}")))?;
        String::from_utf8(read_limited(self.0.by_index(index).map_err(damaged)?)?).map_err(damaged)
    }

    /// Those of the part at `path`, or with an empty one those of the whole.
    fn relationships(&mut self, path: &str) -> Result<Vec<Relationship>> {
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
        let xml = self.part(&format!("{folder}_rels/{name}.rels"))?;
        let relationship = |[id, kind, target]: [Option<String>; 3]| {
            let (kind, target) = (kind.unwrap_or_default(), target?);
            let path =
                target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned);
            Some(Relationship { id: id?, kind: kind.rsplit('/').next()?.to_owned(), path })
        };
        let found = elements(&xml, "Relationship", ["Id", "Type", "Target"])?;
        Ok(found.into_iter().filter_map(relationship).collect())
    }

    pub fn contents(&mut self) -> Result<Contents> {
        let main = self
            .relationships("")
            .unwrap_or_default()
            .into_iter()
            .find(|r| r.kind == "officeDocument");
        let path = main.map_or("xl/workbook.xml".to_owned(), |main| main.path);
        let (related, xml) = (self.relationships(&path)?, self.part(&path)?);
        let tab = |[id, name, state]: [Option<String>; 3]| {
            let path = related.iter().find(|found| Some(&found.id) == id.as_ref())?.path.clone();
            let is_hidden = state.is_some_and(|state| state != "visible");
            Some(Tab { name: name.unwrap_or_default(), path, is_hidden })
        };
        let flag = |element, name| -> Result<bool> {
            Ok(elements(&xml, element, [name])?.iter().any(|[value]| is_true(value.as_deref())))
        };
        let mut optional = |kind: &str| {
            let found = related.iter().find(|found| found.kind == kind);
            let path = found.map_or_else(|| format!("xl/{kind}.xml"), |found| found.path.clone());
            if self.find(&path).is_some() { self.part(&path) } else { Ok(String::new()) }
        };
        Ok(Contents {
            tabs: elements(&xml, "sheet", ["id", "name", "state"])?
                .into_iter()
                .filter_map(tab)
                .collect(),
            strings: optional("sharedStrings")?,
            styles: optional("styles")?,
            counts_from_1904: flag("workbookPr", "date1904")?,
            is_uncalculated: flag("calcPr", "fullCalcOnLoad")?,
        })
    }
}
