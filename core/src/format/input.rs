//! A file as the user gave it: which reader it is for, and how its bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

use super::{dom, otter, table};
use crate::error::{Error, Result};
use crate::limits;
use crate::space::{Configuration, Space};
use crate::subject::Subject;

/// A file's name and contents. The core opens no files itself.
#[derive(Clone, Copy, Debug)]
pub struct InputFile<'a> {
    name: &'a str,
    bytes: &'a [u8],
}

impl<'a> InputFile<'a> {
    /// A larger file is refused, so there is no need to read more than one byte past this.
    pub const MOST_BYTES: usize = limits::FILE_BYTES;

    /// The name's ending chooses the reader, and errors quote the name.
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes }
    }

    fn bytes(&self) -> Result<&'a [u8]> {
        let too_large = || {
            Error::new(format!("it is larger than the limit of {} MiB", Self::MOST_BYTES >> 20))
                .in_file(self.name)
        };
        Some(self.bytes).filter(|bytes| bytes.len() <= Self::MOST_BYTES).ok_or_else(too_large)
    }

    fn has_extension(&self, extension: &str) -> bool {
        self.name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case(extension))
    }

    /// Whether it lists options, as a `.dom` file does, and is not a subject itself.
    pub fn is_options(&self) -> bool {
        self.has_extension("dom")
    }

    /// Whether it is saved work.
    pub fn is_saved_work(&self) -> bool {
        self.has_extension(super::Saved::EXTENSION)
    }

    /// Whether it is a toy program.
    pub fn is_program(&self) -> bool {
        self.has_extension("toy")
    }

    /// Whether it cannot be read without a file of options, as an `.otter` file cannot.
    pub fn needs_options(&self) -> bool {
        self.has_extension("otter")
    }

    /// Its text, with every line ending as `\n`. An [`Error::span`] is a range of this.
    ///
    /// # Errors
    /// If it is neither UTF-8 nor, by its byte-order mark, UTF-16.
    pub fn text(&self) -> Result<Cow<'a, str>> {
        let (encoding, mark) = Encoding::for_bom(self.bytes()?).unwrap_or((UTF_8, 0));
        let (text, is_malformed) = encoding.decode_without_bom_handling(&self.bytes[mark..]);
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n").into()
        } else {
            text
        };
        let fault = text.find(|c| c == '\0' || (is_malformed && c == char::REPLACEMENT_CHARACTER));
        fault.map_or(Ok(()), |at| {
            let error = Error::new(format!("this is not {} text", encoding.name()))
                .with_help("save it as UTF-8");
            Err(error.on_line(text[..at].matches('\n').count() + 1).in_file(self.name))
        })?;
        Ok(text)
    }

    /// Reads it as a list of options.
    ///
    /// # Errors
    /// With the file and line at fault.
    pub fn space(&self) -> Result<Space> {
        dom::read(&self.text()?).map_err(|error| error.in_file(self.name))
    }

    /// Reads it as a toy program (`.toy`), an Otter file (`.otter`) or, by any other name, a table.
    ///
    /// # Errors
    /// With the file and line at fault.
    pub fn subject(&self, options: Option<InputFile>) -> Result<Subject> {
        let space = options.map(|file| file.space()).transpose()?;
        let subject = match space {
            _ if self.is_options() => Err(Error::new("this lists options, but has no coverage")
                .with_help("give it with an `.otter` file or a table")),
            Some(_) if self.is_program() => {
                Err(Error::new("a toy program declares its own options"))
            }
            None if self.is_program() => Subject::program(&self.text()?),
            Some(space) if self.needs_options() => otter::read(self.bytes()?, space),
            None if self.needs_options() => {
                Err(Error::new("an `.otter` file needs the `.dom` file that lists its options"))
            }
            _ => table::read(&self.text()?, space),
        };
        subject.map_err(|error| error.in_file(self.name))
    }

    /// Reads it as a table of configurations of `space`. Any coverage in it is passed over.
    ///
    /// # Errors
    /// With the file and line at fault.
    pub fn configurations(&self, space: &Space) -> Result<Vec<Configuration>> {
        table::read_configurations(&self.text()?, space).map_err(|error| error.in_file(self.name))
    }
}
