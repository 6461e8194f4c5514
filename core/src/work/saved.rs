//! Saved work as a file, which is also what the browser's storage holds, and packed for a link.
#![allow(missing_docs)]

use std::io::{Read, Write};

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

use super::inputs::{Work, WorkFile};
use super::schema::Document;
use crate::analysis::Learned;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::read::{self, WORK_EXTENSION};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Saved {
    pub work: Work,
    /// What the page showed, as the fields of its address, such as `step=3&location=L8`.
    pub view: String,
}

impl Saved {
    pub const EXTENSION: &str = WORK_EXTENSION;
    /// Mail and chat programs cut longer links.
    pub const LONGEST_PACKED: usize = limits::LINK_CHARACTERS;

    pub fn json(&self) -> String {
        let document = Document::of(&self.work, &self.view);
        serde_json::to_string_pretty(&document).expect("it holds only text, numbers and lists")
            + "\n"
    }

    pub fn read(text: &str) -> Result<Self> {
        let (work, view) = Document::read(text)?.into_work_and_view()?;
        Ok(Self { work, view })
    }

    /// The file deflated and spelt for a link, unless it is too large for one.
    pub fn packed(&self) -> Option<String> {
        let size: usize =
            self.work.files.iter().chain(&self.work.initial).map(|file| file.bytes.len()).sum();
        // JSON spells a byte with at most six.
        let json = (size <= limits::LINK_BYTES / 8).then(|| self.json())?;
        let mut packer =
            flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        packer.write_all(json.as_bytes()).ok()?;
        Some(BASE64_URL_SAFE_NO_PAD.encode(packer.finish().ok()?))
            .filter(|packed| packed.len() <= Self::LONGEST_PACKED)
    }

    pub fn unpack(packed: &str) -> Result<Self> {
        let cut = || Error::new("it is cut short or damaged");
        if packed.len() > Self::LONGEST_PACKED {
            return Err(ErrorKind::Limit.error(format!(
                "it is longer than the limit of {} characters",
                Self::LONGEST_PACKED
            )));
        }
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(packed).map_err(|_| cut())?;
        let mut unpacker =
            flate2::bufread::ZlibDecoder::new(&bytes[..]).take(limits::LINK_BYTES as u64);
        let mut json = String::new();
        unpacker.read_to_string(&mut json).map_err(|_| cut())?;
        if unpacker.limit() == 0 {
            return Err(ErrorKind::Limit.error(format!(
                "it unpacks to more than the limit of {} bytes",
                limits::LINK_BYTES
            )));
        }
        Self::read(&json)
    }
}

impl WorkFile {
    /// The result that it holds as a JSON report, or that it gives as saved work. With it comes
    /// a warning if that is not the run that was saved.
    pub fn learned(&self) -> Result<(Learned, Option<String>)> {
        let read = || -> Result<_> {
            let text = self.input().text()?;
            if !self.input().is_saved_work() {
                return Ok((read::report(&text)?, None));
            }
            let work = Saved::read(&text)?.work;
            let subject = work.subject()?;
            let mut learner = work.learner(&subject, false)?;
            subject.drive_to_end(&mut learner)?;
            let report = learner.report();
            let warning = work.replay(&learner, report.stop).warning;
            Ok((
                subject.findings(&report).into(),
                warning.map(|warning| format!("{}: {warning}", self.name)),
            ))
        };
        read().map_err(|error| error.in_file(&self.name))
    }
}
