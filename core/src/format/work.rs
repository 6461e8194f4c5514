//! All that it takes to repeat a run: the subject's files and the settings.
#![allow(missing_docs)]

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::InputFile;
use crate::error::{Error, Result};
use crate::refine::Settings;
use crate::subject::Subject;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    /// A subject, and perhaps a file of its options.
    pub files: Vec<WorkFile>,
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WorkFile {
    pub name: String,
    pub bytes: Arc<serde_bytes::ByteBuf>,
}

impl WorkFile {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.to_owned(), bytes: Arc::new(bytes.into().into()) }
    }

    pub fn input(&self) -> InputFile<'_> {
        InputFile::new(&self.name, &self.bytes)
    }
}

impl Work {
    pub fn subject(&self) -> Result<Subject> {
        let (options, subjects): (Vec<InputFile>, Vec<InputFile>) =
            self.files.iter().map(WorkFile::input).partition(InputFile::is_options);
        match (&subjects[..], &options[..]) {
            ([subject], [] | [_]) => subject.subject(options.first().copied()),
            ([], [options]) => options.subject(None),
            _ => Err(Error::new(
                "give one program, table or `.otter` file, and at most one file of options",
            )),
        }
    }
}
