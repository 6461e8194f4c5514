//! Saved work: a versioned JSON file, which is also what a link and the browser's storage hold.
#![allow(missing_docs)]

use std::collections::BTreeMap;
use std::io::{Read, Write};

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use serde::{Deserialize, Serialize};

use super::inputs::{Move, Work, WorkFile};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::read::{Roles, WORK_EXTENSION, check_json_items};
use crate::refine::Settings;

const FORMAT: &str = "gentree-work";
const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Saved {
    pub work: Work,
    /// What the page showed, as the fields of its address, such as `step=3&location=L8`.
    pub view: String,
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: String,
    version: u32,
    files: Vec<File>,
    #[serde(default)]
    settings: Settings,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    initial: Option<File>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    moves: Vec<Move>,
    #[serde(default, skip_serializing_if = "Roles::is_empty")]
    roles: Roles,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    flaky: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    view: String,
}

/// It has one of `text` and `base64`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base64: Option<String>,
    /// Whether it lists the options. If absent, its name and contents say.
    #[serde(skip_serializing_if = "Option::is_none")]
    options: Option<bool>,
}

impl File {
    fn of(file: &WorkFile) -> Self {
        let text = str::from_utf8(&file.bytes).ok().map(str::to_owned);
        let base64 = text.is_none().then(|| BASE64_STANDARD.encode(&file.bytes[..]));
        Self { name: file.name.clone(), text, base64, options: Some(file.is_options) }
    }

    fn read(self) -> Result<WorkFile> {
        let bytes = match (self.text, self.base64) {
            (Some(text), None) => Some(text.into_bytes()),
            (None, Some(encoded)) => BASE64_STANDARD.decode(encoded).ok(),
            _ => None,
        };
        let damaged = || Error::new(format!("the contents of `{}` in it are damaged", self.name));
        let file = WorkFile::new(&self.name, bytes.ok_or_else(damaged)?).with_plain_text()?;
        Ok(WorkFile { is_options: self.options.unwrap_or(file.is_options), ..file })
    }
}

impl WorkFile {
    /// A program as the UTF-8 text that an editor shows, and any other file as it is.
    pub fn with_plain_text(self) -> Result<Self> {
        match self.input().is_program() {
            true => Ok(Self::new(&self.name, self.input().text()?.as_bytes())),
            false => Ok(self),
        }
    }
}

impl Saved {
    pub const EXTENSION: &str = WORK_EXTENSION;
    /// Mail and chat programs cut longer links.
    pub const LONGEST_PACKED: usize = limits::LINK_CHARACTERS;

    pub fn json(&self) -> String {
        let Work { files, settings, initial, moves, roles, flaky } = &self.work;
        let document = Document {
            format: FORMAT.to_owned(),
            version: VERSION,
            files: files.iter().map(File::of).collect(),
            settings: settings.clone(),
            initial: initial.as_ref().map(File::of),
            moves: moves.clone(),
            roles: roles.clone(),
            flaky: flaky.clone(),
            view: self.view.clone(),
        };
        serde_json::to_string_pretty(&document).expect("it holds only text, numbers and lists")
            + "\n"
    }

    pub fn read(text: &str) -> Result<Self> {
        let damaged = |cause: serde_json::Error| {
            Error::new(format!("this is not saved work, or is damaged: {cause}"))
        };
        check_json_items(text)?;
        let Heading { format, version } = serde_json::from_str(text).map_err(damaged)?;
        if format != FORMAT {
            return Err(Error::new(format!("its format is `{format}`, not `{FORMAT}`")));
        }
        if version != VERSION {
            let error = Error::new(format!(
                "it has version {version}, and this release reads version {VERSION}"
            ));
            return Err(error.with_help("open it with a newer release"));
        }
        let Document { files, settings, initial, moves, roles, flaky, view, .. } =
            serde_json::from_str(text).map_err(damaged)?;
        let files = files.into_iter().map(File::read).collect::<Result<_>>()?;
        Ok(Self {
            work: Work {
                files,
                settings,
                initial: initial.map(File::read).transpose()?,
                moves,
                roles,
                flaky,
            },
            view,
        })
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
