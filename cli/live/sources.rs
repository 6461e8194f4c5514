//! Which source files count, and what their lines are called.

use std::path::{Component, Path, PathBuf};

use gentree_core::internal::read::CoveredFile;
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::args::Recipe;
use crate::failure::Failure;

pub struct Sources {
    include: Patterns,
    exclude: Patterns,
    /// Paths under one of these are given from there.
    roots: Vec<PathBuf>,
}

struct Patterns {
    all: GlobSet,
    /// Only these see the folders above a root, whose names are an accident.
    absolute: GlobSet,
}

impl Patterns {
    fn new(patterns: &[String]) -> Result<Self, globset::Error> {
        let absolute = Vec::from_iter(patterns.iter().filter(|one| one.starts_with('/')).cloned());
        Ok(Self { all: matcher(patterns)?, absolute: matcher(&absolute)? })
    }
}

/// A pattern matches the end of a path, or of any folder on it.
fn matcher(patterns: &[String]) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in
        patterns.iter().map(|pattern| pattern.trim_start_matches("./").trim_end_matches('/'))
    {
        GlobBuilder::new(pattern).build()?;
        let anywhere = if pattern.starts_with('/') { "" } else { "**/" };
        for below in ["", "/**"] {
            set.add(
                GlobBuilder::new(&format!("{anywhere}{pattern}{below}"))
                    .literal_separator(true)
                    .build()?,
            );
        }
    }
    set.build()
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|&part| part != Component::CurDir) {
        match (part, plain.file_name()) {
            (Component::ParentDir, Some(_)) => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

impl Sources {
    pub fn new(recipe: &Recipe, roots: Vec<PathBuf>) -> Result<Self, Failure> {
        let read =
            |patterns| Patterns::new(patterns).map_err(|cause| Failure::input(cause.to_string()));
        Ok(Self { include: read(&recipe.include)?, exclude: read(&recipe.exclude)?, roots })
    }

    pub fn is_narrowed(&self) -> bool {
        !(self.include.all.is_empty() && self.exclude.all.is_empty())
    }

    fn admits(&self, paths: &[&Path], whole: &Path) -> bool {
        let matches = |set: &Patterns| {
            paths.iter().any(|path| set.all.is_match(path)) || set.absolute.is_match(whole)
        };
        (self.include.all.is_empty() || matches(&self.include)) && !matches(&self.exclude)
    }

    /// For a location that is not known to be a line of a file.
    pub fn admits_location(&self, name: &str) -> bool {
        let path = Path::new(name.rsplit_once(':').map_or(name, |(path, _)| path));
        !self.is_narrowed() || self.admits(&[path], path)
    }

    /// `None` if the file does not count. An installed package is named as Python imports it, so
    /// that its locations are the same on every machine.
    pub fn name(&self, path: &str) -> Option<String> {
        let whole = without_dots(Path::new(path));
        let is_library =
            |folder: &&Path| folder.ends_with("site-packages") || folder.ends_with("dist-packages");
        let roots =
            whole.ancestors().filter(is_library).chain(self.roots.iter().map(PathBuf::as_path));
        let short = roots.filter_map(|root| whole.strip_prefix(root).ok()).next().unwrap_or(&whole);
        let in_library = whole.ancestors().any(|folder| is_library(&folder));
        let paths = [short, &whole];
        self.admits(&paths[..1 + usize::from(in_library)], &whole)
            .then(|| short.display().to_string().replace('\\', "/"))
    }

    pub fn locations(&self, files: &[CoveredFile]) -> Vec<String> {
        let named = files
            .iter()
            .filter(|file| !file.lines.is_empty())
            .filter_map(|file| Some((self.name(&file.path)?, &file.lines)));
        named
            .flat_map(|(name, lines)| lines.iter().map(move |line| format!("{name}:{line}")))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_a_name_a_folder_or_the_end_of_a_path() {
        let words = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        let recipe = Recipe {
            include: words(&["src", "*.h", "pkg/*.py"]),
            exclude: words(&["/usr", "test_*", "/src/tool/src/old"]),
            ..Recipe::default()
        };
        let sources = Sources::new(&recipe, vec!["/src/tool".into()]).ok().unwrap();
        for (path, name) in [
            ("/src/tool/build/../src/a/b.c", Some("src/a/b.c")),
            ("./lib/x.h", Some("lib/x.h")),
            ("/v/lib/site-packages/pkg/m.py", Some("pkg/m.py")),
            ("/src/tool/lib/x.c", None),
            ("pkg/inner/m.py", None),
            ("/usr/include/stdio.h", None),
            ("src/test_a.c", None),
            ("/src/tool/src/old/a.c", None),
        ] {
            assert_eq!(sources.name(path).as_deref(), name, "{path}");
        }
    }
}
