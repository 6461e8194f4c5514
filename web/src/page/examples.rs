//! The gallery, made from the same files as the command's `@name`.

use gentree_core::internal::{Work, WorkFile};
use gentree_core::{Settings, Strategy};
use include_dir::{Dir, include_dir};

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../examples/programs");

pub const FIRST: &str = "paper";

#[derive(Clone, Copy, PartialEq)]
pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

/// The settings that the page starts with.
pub fn usual_settings() -> Settings {
    Settings { strategy: Strategy::Paper, seed: 1, ..Settings::default() }
}

impl Example {
    pub fn all() -> Vec<Self> {
        let example = |file: &'static include_dir::File| {
            Some(Self { name: file.path().file_stem()?.to_str()?, text: file.contents_utf8()? })
        };
        let mut all: Vec<Self> = PROGRAMS.files().filter_map(example).collect();
        all.sort_by_key(|example| (example.name != FIRST, example.title()));
        all
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|example| example.name == name)
    }

    /// The example that `work` holds unchanged.
    pub fn of(work: &Work) -> Option<Self> {
        let [file] = &work.files[..] else { return None };
        Self::all().into_iter().find(|example| example.text.as_bytes() == &file.bytes[..])
    }

    /// The comment on its first line.
    pub fn title(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('/').trim()
    }

    pub fn work(&self) -> Work {
        let files = vec![WorkFile::new(&format!("{}.toy", self.name), self.text)];
        Work { files, settings: usual_settings(), ..Work::default() }
    }
}
