//! The folder that one worker's runs have to themselves.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use serde::Serialize;
use sha2::{Digest, Sha256};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::failure::Failure;

pub struct Scratch {
    _folder: TempDir,
    /// With links followed, as programs will report it.
    pub root: PathBuf,
}

/// A name for a file that depends on nothing but `contents`.
pub fn digest(contents: &impl Serialize) -> String {
    let json = serde_json::to_vec(contents).unwrap_or_default();
    hashed(&json, 12)
}

/// The first so many bytes of SHA-256, in hexadecimal.
pub fn hashed(contents: &[u8], bytes: usize) -> String {
    Sha256::digest(contents)[..bytes].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The files under `path`, or itself if it is one.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(path).sort_by_file_name().into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect()
}

#[cfg(unix)]
pub use std::os::unix::fs::symlink as link;

#[cfg(not(unix))]
pub fn link(target: impl AsRef<Path>, name: impl AsRef<Path>) -> io::Result<()> {
    fs::copy(name.as_ref().with_file_name(target.as_ref()), name).map(drop)
}

impl Scratch {
    pub fn new() -> Result<Self, Failure> {
        let made = TempDir::with_prefix("gentree-")
            .and_then(|folder| Ok(Self { root: folder.path().canonicalize()?, _folder: folder }));
        made.map_err(|cause| Failure::cannot("write in", &std::env::temp_dir(), cause))
    }

    /// Its folder `name`, with nothing in it but a copy of what `fixture` holds.
    pub fn fresh(&self, name: &str, fixture: Option<&Path>) -> Result<PathBuf, Failure> {
        let folder = self.root.join(name);
        let emptied = if folder.exists() { fs::remove_dir_all(&folder) } else { Ok(()) };
        emptied
            .and_then(|()| fs::create_dir(&folder))
            .map_err(|cause| Failure::cannot("empty", &folder, cause))?;
        fixture.map_or(Ok(()), |fixture| {
            copy_into(fixture, &folder).map_err(|cause| Failure::cannot("copy", fixture, cause))
        })?;
        Ok(folder)
    }
}

/// Files keep their times, which programs such as `make` and `mv -u` look at.
fn copy_into(fixture: &Path, folder: &Path) -> io::Result<()> {
    let mut folders = Vec::new();
    // The scratch folder itself may lie within a fixture such as `/tmp`.
    for entry in WalkDir::new(fixture)
        .min_depth(1)
        .into_iter()
        .filter_entry(|entry| !folder.starts_with(entry.path()))
    {
        let entry = entry?;
        let copy = folder.join(entry.path().strip_prefix(fixture).map_err(io::Error::other)?);
        match entry.file_type() {
            kind if kind.is_dir() => {
                fs::create_dir(&copy)?;
                folders.push((copy, fs::metadata(entry.path())?));
            }
            kind if kind.is_symlink() => {
                link(target_in_copy(entry.path(), fixture, folder)?, copy)?
            }
            kind if kind.is_file() => {
                fs::copy(entry.path(), &copy)?;
                fs::File::options()
                    .read(true)
                    .write(cfg!(windows))
                    .open(copy)?
                    .set_modified(entry.metadata()?.modified()?)?;
            }
            _ => {
                return Err(io::Error::other(format!(
                    "{} is not a plain file",
                    entry.path().display()
                )));
            }
        }
    }
    #[cfg(unix)]
    for (copy, original) in folders {
        use std::os::unix::fs::PermissionsExt;
        // Its owner must still be able to empty it.
        fs::set_permissions(
            &copy,
            fs::Permissions::from_mode(original.permissions().mode() | 0o700),
        )?;
        fs::File::open(copy)?.set_modified(original.modified()?)?;
    }
    Ok(())
}

/// A link into the fixture leads into its copy, and any other to where it did.
fn target_in_copy(link: &Path, fixture: &Path, folder: &Path) -> io::Result<PathBuf> {
    let written = fs::read_link(link)?;
    let Ok(real) = link.canonicalize() else { return Ok(written) };
    let only_descends = written.components().all(|part| matches!(part, Component::Normal(_)));
    Ok(match real.strip_prefix(fixture.canonicalize()?) {
        _ if only_descends => written,
        Ok(inside) => folder.join(inside),
        Err(_) => real,
    })
}
