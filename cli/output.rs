//! Writes a finished run's results, and saves its work.

use std::io::Write;
use std::path::{Path, PathBuf};

use gentree_core::internal::{Export, Findings, Inspector, Saved, Work, WorkFile, flaky_sentences};
use gentree_core::{Learner, Locations};
use tempfile::NamedTempFile;

use crate::args::Common;
use crate::failure::Failure;

pub fn results(
    learner: &Learner,
    locations: &Locations,
    common: &Common,
) -> Result<String, Failure> {
    let export = Export::from(common.format);
    let report = learner.report();
    let mut trees =
        if export.is_of_trees() { Inspector(learner).last_candidates() } else { Vec::new() };
    if let Some(name) = common.location.as_ref().filter(|_| export.is_of_trees()) {
        trees.retain(|tree| {
            locations.find(name).is_some_and(|location| tree.locations.contains(&location))
        });
        if trees.is_empty() {
            return Err(Failure::input(format!("no run covered a location `{name}`")));
        }
    }
    if !matches!(export, Export::Text | Export::Json) {
        warn_of_flaky(locations);
    }
    Ok(export.write(&Findings {
        space: learner.space(),
        locations,
        report: &report,
        trees: &trees,
    }))
}

/// For output that has no place of its own for them.
pub fn warn_of_flaky(locations: &Locations) {
    for sentence in flaky_sentences(locations) {
        let _ = writeln!(std::io::stderr(), "warning: {sentence}");
    }
}

/// A file that takes the place of `path` only once it is whole. It is opened before the run, so
/// that a path which cannot be written wastes none.
pub struct SaveFile {
    draft: NamedTempFile,
    path: PathBuf,
}

fn cannot_save(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Other(format!("cannot write {}: {cause}", path.display()))
}

impl SaveFile {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if path.extension().is_none_or(|extension| extension != Saved::EXTENSION) {
            return Err(Failure::input(format!(
                "the name after --save must end in .{}",
                Saved::EXTENSION
            )));
        }
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        // Unlike a plain temporary file, it gets the permissions that any new file would.
        let draft =
            tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path));
        Ok(Self {
            draft: draft.map_err(|cause| cannot_save(path, cause.kind()))?,
            path: path.to_owned(),
        })
    }

    pub fn write(mut self, mut work: Work) -> Result<(), Failure> {
        // The file is for sharing, so it does not say where its parts lay.
        let strip_folder = |file: &mut WorkFile| {
            file.name = Path::new(&file.name)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
        };
        work.files.iter_mut().chain(&mut work.initial).for_each(strip_folder);
        let json = Saved { work, view: "step=end".to_owned() }.json();
        self.draft
            .write_all(json.as_bytes())
            .map_err(|cause| cannot_save(&self.path, cause.kind()))?;
        self.draft
            .persist(&self.path)
            .map(drop)
            .map_err(|cause| cannot_save(&self.path, cause.error))
    }
}
