//! Finds and reads the files and built-in examples that the arguments name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use gentree_core::{Error, InputFile, Subject};
use include_dir::{Dir, include_dir};

use crate::failure::Failure;

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples/programs");

pub struct Input {
    name: String,
    bytes: Vec<u8>,
}

impl Input {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let name = path.display().to_string();
        if let Some(example) = name.strip_prefix('@').filter(|_| !path.exists()) {
            return Self::built_in(example);
        }
        let mut bytes = Vec::new();
        // One byte past the limit is enough for the reader to refuse it.
        let read = File::open(path)
            .and_then(|file| file.take(InputFile::MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|cause| Failure::input(format!("cannot read {name}: {cause}")))?;
        Ok(Self { name, bytes })
    }

    fn built_in(example: &str) -> Result<Self, Failure> {
        let name = format!("{example}.toy");
        let file = PROGRAMS.get_file(&name).ok_or_else(|| {
            let stems = PROGRAMS.files().filter_map(|file| file.path().file_stem()?.to_str());
            let known: Vec<String> = stems.map(|stem| format!("@{stem}")).collect();
            Failure::input(format!(
                "there is no example @{example} (the examples are {})",
                known.join(", ")
            ))
        })?;
        Ok(Self { name, bytes: file.contents().to_vec() })
    }

    pub fn file(&self) -> InputFile<'_> {
        InputFile::new(&self.name, &self.bytes)
    }

    /// Reads a subject with the given options, or else with those beside it if it needs any.
    pub fn subject(path: &Path, options: Option<&Path>) -> Result<(Self, Subject), Failure> {
        let input = Self::read(path)?;
        let beside = input.file().needs_options().then(|| path.with_extension("dom"));
        let options = options.or(beside.as_deref()).map(Self::read).transpose()?;
        let subject = input
            .file()
            .subject(options.as_ref().map(Self::file))
            .map_err(|error| input.blame(error))?;
        Ok((input, subject))
    }

    /// A failure that shows the place in this input at which `error` points.
    pub fn blame(&self, error: Error) -> Failure {
        let source = error.span().and_then(|_| self.file().text().ok()).map(String::from);
        Failure::Input(error.in_file(&self.name), source)
    }
}
