//! Finds the compiler's notes (`.gcno`) for a file of counters (`.gcda`), which gcov wants beside it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::live::scratch::{files_at, link};

/// Both kinds of file begin with a magic number, a version, and a stamp of their compilation.
const STAMP: std::ops::Range<usize> = 8..12;

/// Tells one build's notes from the next one's. The stamp cannot: `-frandom-seed` fixes it.
pub type Edition = (PathBuf, u64, Option<SystemTime>);

#[derive(Default)]
pub struct Notes {
    /// By the counters' path.
    found: HashMap<PathBuf, Edition>,
}

fn stamp(path: &Path) -> Option<Vec<u8>> {
    let mut head = [0; STAMP.end];
    File::open(path).and_then(|mut file| file.read_exact(&mut head)).ok()?;
    Some(head[STAMP].to_vec())
}

fn edition(path: &Path) -> Option<Edition> {
    fs::metadata(path).ok().map(|found| (path.to_owned(), found.len(), found.modified().ok()))
}

/// Where the notes lie if the compiler was told nothing. `data` is `GCOV_PREFIX`.
pub fn usual_place(counters: &Path, data: &Path) -> PathBuf {
    Path::new("/").join(counters.strip_prefix(data).unwrap_or(counters)).with_extension("gcno")
}

/// `-fprofile-dir` puts a folder before the object's path, which it may spell with `#` for `/` and
/// `^` for `..`. After `-fprofile-note` only the stamp leads to the notes.
fn search(counters: &Path, data: &Path) -> Option<PathBuf> {
    let usual = usual_place(counters, data);
    if usual.exists() {
        return Some(usual);
    }
    let spelt = usual.to_string_lossy().replace("#^", "/..").replace('#', "/");
    let endings = spelt.match_indices('/').map(|(at, _)| PathBuf::from(&spelt[at..]));
    let in_project = std::iter::once_with(|| files_at(Path::new("."))).flatten();
    let is_notes = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "gcno");
    let own = stamp(counters)?;
    let mut places = endings.chain(in_project.filter(is_notes));
    places.find(|place| stamp(place).as_ref() == Some(&own))?.canonicalize().ok()
}

impl Notes {
    /// Puts the present notes beside `counters`. `None` if there are none.
    pub fn provide(&mut self, counters: &Path, data: &Path) -> io::Result<Option<Edition>> {
        let known = self.found.get(counters);
        let at_old_place = known.and_then(|(path, ..)| edition(path));
        let Some(present) = at_old_place.or_else(|| edition(&search(counters, data)?)) else {
            return Ok(None);
        };
        if known != Some(&present) {
            let beside = counters.with_extension("gcno");
            // It is there only after an earlier build.
            let _ = fs::remove_file(&beside);
            link(&present.0, beside)?;
            self.found.insert(counters.to_owned(), present.clone());
        }
        Ok(Some(present))
    }
}
