//! The files that a journal's runs rest on, so that none is used after a rebuild.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use crate::live::scratch::hashed;

use crate::args::Recipe;

/// Each file's path, and a digest of its contents.
pub type Fingerprints = BTreeMap<String, String>;

/// Hands out each file's fingerprint once.
#[derive(Default)]
pub struct Watch(HashSet<String>);

fn fingerprint(path: &str) -> Option<String> {
    let contents = Path::new(path).is_file().then(|| std::fs::read(path).ok())??;
    Some(hashed(&contents, 8))
}

/// The program that the first command starts, or the script that it gives to an interpreter. Later
/// words may be files that the runs themselves write. What `--build` makes is new each time.
pub fn program(recipe: &Recipe) -> Option<String> {
    let words = shlex::split(recipe.exec.first().or(recipe.harness.as_ref())?)?;
    let is_path = words.first()?.contains(std::path::is_separator);
    let is_interpreter = |word: &String| {
        ["sh", "bash", "python", "perl", "ruby", "node"].iter().any(|name| word.starts_with(name))
    };
    let named =
        if is_path { words.first() } else { words.get(1).filter(|_| is_interpreter(&words[0])) };
    named.cloned().filter(|_| recipe.build.is_empty())
}

impl Watch {
    /// Of those that it has not seen, and that are files here.
    pub fn new_among<'a>(&mut self, paths: impl IntoIterator<Item = &'a str>) -> Fingerprints {
        let new = paths
            .into_iter()
            .filter(|path| !self.0.contains(*path) && self.0.insert((*path).to_owned()));
        new.filter_map(|path| Some((path.to_owned(), fingerprint(path)?))).collect()
    }

    /// A file that is gone cannot be compared, and may be one that the runs make.
    pub fn check(&mut self, earlier: &Fingerprints) -> Result<(), String> {
        let present = self.new_among(earlier.keys().map(String::as_str));
        match present.iter().find(|&(path, now)| earlier[path] != *now) {
            Some((path, _)) => Err(format!(
                "{path} has changed since, so these are the runs of another program (start afresh, with no journal or a new one)"
            )),
            None => Ok(()),
        }
    }
}
