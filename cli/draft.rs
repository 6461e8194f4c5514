//! A file that takes the place of another only once it is whole.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// It is opened before the run, so that a path which cannot be written wastes none.
pub struct Draft {
    typed: PathBuf,
    /// Through a link, it is the file behind that is replaced.
    real: PathBuf,
}

impl Draft {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Err(Failure::cannot("write", path, "it is not a plain file"));
        }
        let real = path.canonicalize().unwrap_or(path.to_owned());
        let draft = Self { typed: path.to_owned(), real };
        draft.beside().map(|_| draft)
    }

    fn beside(&self) -> Result<NamedTempFile, Failure> {
        let folder =
            self.real.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        // Unlike a plain temporary file, it gets the permissions that any new file would.
        let made = tempfile::Builder::new().make_in(folder, |path| File::create_new(path));
        made.map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => Failure::cannot("write", &self.typed, "there is no such folder"),
            kind => Failure::cannot("write", &self.typed, kind),
        })
    }

    pub fn write(self, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
        let mut file = self.beside()?;
        if let Ok(old) = fs::metadata(&self.real) {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        let written = file.write_all(contents.as_ref()).and_then(|()| file.as_file().sync_data());
        let placed =
            written.and_then(|()| file.persist(&self.real).map_err(|refusal| refusal.error));
        placed.map(drop).map_err(|cause| Failure::cannot("write", &self.typed, cause.kind()))
    }
}
