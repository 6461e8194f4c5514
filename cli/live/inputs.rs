//! What a run is given beside its arguments: `--env` and `--template`.

use std::path::{Path, PathBuf};

use gentree_core::Space;

use super::template::{self, Filling, Word};
use crate::args::Recipe;
use crate::failure::Failure;

pub struct Variable {
    pub name: String,
    pub value: Word,
    /// Whether it is left unset where an option in it is `off`.
    is_optional: bool,
}

impl Variable {
    pub fn parse(text: &str, space: &Space) -> Result<Self, Failure> {
        let (name, value) = text.split_once('=').map_or((text, None), |(n, v)| (n, Some(v)));
        let plain = name.strip_suffix('?').unwrap_or(name);
        let value =
            Word::parse(value.unwrap_or(&format!("{{{plain}}}")), space).and_then(
                |word| match word.has_list() || plain.is_empty() {
                    true => Err("expected a name, `=` and one value".to_owned()),
                    false => Ok(word),
                },
            );
        let value = value.map_err(|cause| Failure::input(format!("in --env `{text}`, {cause}")))?;
        Ok(Self { name: plain.to_owned(), value, is_optional: plain != name })
    }

    /// `None` if it is to be unset.
    pub fn fill(&self, filling: &Filling) -> Option<String> {
        let is_off = |option| filling.value(option) == template::OFF;
        let is_unset = self.is_optional && self.value.options(filling.space).any(is_off);
        (!is_unset).then(|| self.value.fill(filling).concat())
    }
}

/// A configuration file with placeholders.
pub struct Form {
    pub text: Word,
    /// Where it goes, from the fixture's copy if it lies in the fixture, or else from `{scratch}`.
    target: PathBuf,
    is_in_fixture: bool,
}

impl Form {
    pub fn read(path: &Path, recipe: &Recipe, space: &Space) -> Result<Self, Failure> {
        let refuse = |cause: String| Failure::input(format!("in {}, {cause}", path.display()));
        let written = std::fs::read_to_string(path)
            .map_err(|cause| Failure::input(format!("cannot read {}: {cause}", path.display())))?;
        let text = Word::parse(&written, space).map_err(refuse)?;
        if text.has_list() {
            return Err(refuse("{args} and {rest} have no place in a file".to_owned()));
        }
        let within = |fixture: &PathBuf| {
            let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
            Some(folder.strip_prefix(fixture.canonicalize().ok()?).ok()?.to_owned())
        };
        let folder = recipe.fixture.as_ref().and_then(within);
        let is_marked = path.extension().is_some_and(|ending| ending == "in");
        let name = if is_marked { path.file_stem() } else { path.file_name() }.unwrap_or_default();
        let is_in_fixture = folder.is_some();
        Ok(Self { text, target: folder.unwrap_or_default().join(name), is_in_fixture })
    }

    pub fn write(&self, filling: &Filling, working: &Path, scratch: &Path) -> Result<(), Failure> {
        let path = if self.is_in_fixture { working } else { scratch }.join(&self.target);
        // A link in the fixture's copy may lead to the user's own file.
        let _ = std::fs::remove_file(&path);
        std::fs::write(&path, self.text.fill(filling).concat())
            .map_err(|cause| Failure::cannot("write", &path, cause))
    }

    pub fn needs_scratch(&self) -> bool {
        !self.is_in_fixture
    }
}
