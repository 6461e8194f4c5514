//! GCC's counters. `GCOV_PREFIX` sends each worker's to a folder of its own, and gcov reads them there.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gentree_core::internal::read::read_gcov;

use super::{Ended, Read, Reader, Sources};
use crate::live::process;
use crate::live::scratch::{files_at, link};

/// About how many bytes of counters and lines are remembered.
const MEMORY: usize = 32 << 20;

/// A `.gcda` file's path and contents.
type Counters = (PathBuf, Vec<u8>);

#[derive(Default)]
pub struct Gcov {
    /// Many configurations leave the same counters, for which gcov is asked only once.
    known: HashMap<Counters, Vec<String>>,
    known_bytes: usize,
    /// Counter files none of whose sources count.
    idle: HashSet<PathBuf>,
}

impl Reader for Gcov {
    fn prepare(&self, command: &mut Command, data: &Path) {
        command.env("GCOV_PREFIX", data).env("GCOV_PREFIX_STRIP", "0");
    }

    fn read(&mut self, ended: &Ended, data: &Path, sources: &Sources) -> Read {
        let paths = Vec::from_iter(
            files_at(data)
                .into_iter()
                .filter(|path| path.extension().is_some_and(|ending| ending == "gcda")),
        );
        let covered = if ended.ending.is_orderly() {
            self.covered(&paths, data, sources)
        } else {
            Ok(Vec::new())
        };
        paths
            .iter()
            .try_for_each(fs::remove_file)
            .map_err(|cause| format!("its counters cannot be removed: {cause}"))?;
        Ok(Some(covered?).filter(|_| !paths.is_empty()))
    }

    fn advice(&self) -> &'static str {
        "compile and link it with --coverage"
    }
}

impl Gcov {
    fn covered(
        &mut self,
        paths: &[PathBuf],
        data: &Path,
        sources: &Sources,
    ) -> Result<Vec<String>, String> {
        let read = |path: &PathBuf| {
            Ok((
                path.clone(),
                fs::read(path).map_err(|cause| format!("its counters cannot be read: {cause}"))?,
            ))
        };
        let all: Vec<Counters> = paths
            .iter()
            .filter(|path| !self.idle.contains(*path))
            .map(read)
            .collect::<Result<_, String>>()?;
        if self.known_bytes > MEMORY {
            (self.known, self.known_bytes) = Default::default();
        }
        let new = Vec::from_iter(all.iter().filter(|counters| !self.known.contains_key(*counters)));
        if !new.is_empty() {
            let mut documents: HashMap<_, _> = read_gcov(&ask_gcov(&new, data)?)
                .map_err(|error| error.to_string())?
                .into_iter()
                .collect();
            for counters @ (path, bytes) in new {
                let files = documents
                    .remove(&*path.to_string_lossy())
                    .ok_or_else(|| format!("gcov says nothing of {}", path.display()))?;
                if files.iter().all(|file| sources.name(&file.path).is_none()) {
                    self.idle.insert(path.clone());
                }
                let names = sources.locations(&files);
                self.known_bytes += bytes.len() + 64 * names.len();
                self.known.insert(counters.clone(), names);
            }
        }
        Ok(all.iter().flat_map(|counters| &self.known[counters]).cloned().collect())
    }
}

fn ask_gcov(counters: &[&Counters], data: &Path) -> Result<Vec<u8>, String> {
    // gcov wants the compiler's notes beside the counters.
    for notes in
        counters.iter().map(|(path, _)| path.with_extension("gcno")).filter(|notes| !notes.exists())
    {
        let original = Path::new("/").join(notes.strip_prefix(data).unwrap_or(&notes));
        fs::metadata(&original).and_then(|_| link(&original, &notes)).map_err(|cause| {
            format!("the compiler's {} cannot be read: {cause}", original.display())
        })?;
    }
    let program = std::env::var("GCOV").unwrap_or("gcov".to_owned());
    let mut command = Command::new(&program);
    command.args(["--json-format", "--stdout"]).args(counters.iter().map(|(path, _)| path));
    let started =
        process::start(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()));
    let output = started
        .and_then(|child| child.wait_with_output())
        .map_err(|cause| format!("`{program}` cannot be started: {cause}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    // Some releases of gcov exit with 0 after these, and report that nothing ran.
    match output.status.success()
        && !complaint.contains("mismatch")
        && !complaint.contains("prefer")
    {
        true => Ok(output.stdout),
        false => Err(format!(
            "`{program}` failed (set GCOV to the one that goes with the compiler): {}",
            complaint.lines().next().unwrap_or_default()
        )),
    }
}
