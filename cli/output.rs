//! Writes a finished run's results, and saves its work.

use std::path::Path;

use gentree_core::Locations;
use gentree_core::internal::refine::Inspector;
use gentree_core::internal::work::{Saved, Work, WorkFile};
use gentree_core::internal::write::{Export, warnings};

use crate::args::Printing;
use crate::draft::Draft;
use crate::failure::{Failure, tell};
use crate::inputs;
use crate::learning::Finished;

/// It opens its files before the run, so that a wrong path wastes none.
pub struct Output<'a> {
    printing: &'a Printing,
    source: Option<WorkFile>,
    save: Option<Draft>,
}

impl<'a> Output<'a> {
    pub fn open(printing: &'a Printing) -> Result<Self, Failure> {
        if printing
            .save
            .as_ref()
            .is_some_and(|path| path.extension().is_none_or(|ending| ending != Saved::EXTENSION))
        {
            return Err(Failure::input(format!(
                "the name after --save must end in .{}",
                Saved::EXTENSION
            )));
        }
        let source = printing.annotate.as_deref().map(inputs::read).transpose()?;
        Ok(Self { printing, source, save: printing.save.as_deref().map(Draft::open).transpose()? })
    }

    pub fn results(self, finished: &Finished) -> Result<String, Failure> {
        self.save.map_or(Ok(()), |draft| draft.write(saved(finished.work())))?;
        let findings = finished.findings();
        if let Some(source) = self.source {
            return Ok(findings.annotate(&source.name, source.input())?);
        }
        let export = Export::from(self.printing.format);
        let mut trees = if export.is_of_trees() {
            Inspector(&finished.learner).last_candidates()
        } else {
            Vec::new()
        };
        if let Some(name) = self.printing.location.as_ref().filter(|_| export.is_of_trees()) {
            trees.retain(|tree| {
                findings
                    .locations
                    .find(name)
                    .is_some_and(|location| tree.locations.contains(&location))
            });
            if trees.is_empty() {
                return Err(Failure::input(format!("no run covered a location `{name}`")));
            }
        }
        if !matches!(export, Export::Text | Export::Json) {
            warn(findings.locations);
        }
        Ok(export.write(findings, &trees))
    }
}

/// For output that has no place of its own for them.
pub fn warn(locations: &Locations) {
    warnings(locations).iter().for_each(|sentence| tell(format_args!("warning: {sentence}")));
}

fn saved(mut work: Work) -> String {
    // The file is for sharing, so it does not say where its parts lay.
    let strip_folder = |file: &mut WorkFile| {
        file.name =
            Path::new(&file.name).file_name().unwrap_or_default().to_string_lossy().into_owned();
    };
    work.files.iter_mut().chain(&mut work.initial).for_each(strip_folder);
    Saved { work, view: "step=end".to_owned() }.json()
}
