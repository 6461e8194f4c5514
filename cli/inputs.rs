//! Finds and reads the files and built-in examples that the arguments name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use gentree_core::internal::{Role, Saved, Work, WorkFile};
use gentree_core::{InputFile, Settings};
use include_dir::{Dir, include_dir};

use crate::args::Reading;
use crate::failure::Failure;

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples/programs");

pub fn read(path: &Path) -> Result<WorkFile, Failure> {
    let name = path.display().to_string();
    if let Some(example) = name.strip_prefix('@').filter(|_| !path.exists()) {
        return built_in(example);
    }
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the reader to refuse it.
    let read = File::open(path)
        .and_then(|file| file.take(InputFile::MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|cause| Failure::input(format!("cannot read {name}: {cause}")))?;
    Ok(WorkFile::new(&name, bytes))
}

fn built_in(example: &str) -> Result<WorkFile, Failure> {
    let name = format!("{example}.toy");
    let file = PROGRAMS.get_file(&name).ok_or_else(|| {
        let stems = PROGRAMS.files().filter_map(|file| file.path().file_stem()?.to_str());
        let known: Vec<String> = stems.map(|stem| format!("@{stem}")).collect();
        Failure::input(format!(
            "there is no example @{example} (the examples are {})",
            known.join(", ")
        ))
    })?;
    Ok(WorkFile::new(&name, file.contents()))
}

/// Saved work as it is, or else new work with a fresh seed. A subject that needs options and is
/// given none takes those beside it.
pub fn work(subject: Option<&Path>, reading: &Reading) -> Result<Work, Failure> {
    let file = subject.map(read).transpose()?;
    let mut work = match &file {
        Some(file) if file.input().is_saved_work() => {
            Saved::read(&file.input().text()?).map_err(|error| error.in_file(&file.name))?.work
        }
        _ => Work {
            files: Vec::from_iter(file.clone()),
            settings: Settings { seed: seed()?, ..Settings::default() },
            ..Work::default()
        },
    };
    let beside = subject
        .filter(|_| file.is_some_and(|file| file.input().needs_options()))
        .map(|path| path.with_extension("dom"));
    if let Some(options) = reading.options.as_deref().or(beside.as_deref()) {
        work.files.push(WorkFile { is_options: true, ..read(options)? });
    }
    for (columns, role) in [(&reading.outcome, Role::Outcome), (&reading.ignore, Role::Ignored)] {
        work.roles.extend(columns.iter().map(|column| (column.clone(), role)));
    }
    Ok(work)
}

/// Small enough to retype, and to survive a JSON reader that has only doubles.
fn seed() -> Result<u64, Failure> {
    getrandom::u32()
        .map(u64::from)
        .map_err(|cause| Failure::Other(format!("cannot pick a seed: {cause}")))
}
