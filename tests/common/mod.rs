//! What the command's tests share.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const DOM: (&str, &str) = ("tool.dom", "-a off on\nmode x y z\n");

pub struct Folder(pub TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, contents))
            .unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    /// `$GENTREE` names the command, and the user's cache is left alone.
    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .args(arguments)
            .env("GENTREE", env!("CARGO_BIN_EXE_gentree"));
        command.env("XDG_CACHE_HOME", self.0.path().join("cache"));
        // There the cache is always under the home folder.
        if cfg!(target_os = "macos") {
            command.env("HOME", self.0.path().join("cache"));
        }
        command
    }

    /// The exit status, standard output and standard error.
    pub fn gentree(&self, arguments: &[&str]) -> (i32, String, String) {
        parts(self.command(env!("CARGO_BIN_EXE_gentree"), arguments).output().unwrap())
    }

    pub fn shell(&self, script: &str) -> (i32, String, String) {
        parts(self.command("sh", &["-c", script]).output().unwrap())
    }

    pub fn text(&self, arguments: &[&str]) -> String {
        let (status, out, errors) = self.gentree(arguments);
        assert_eq!((status, errors.as_str()), (0, ""));
        out
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.text(&[arguments, &["--format", "json"]].concat())).unwrap()
    }
}

pub fn parts(output: Output) -> (i32, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap_or(-1), text(output.stdout), text(output.stderr))
}

/// Each location's formula.
pub fn formulas(report: &Value) -> BTreeMap<String, String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let interactions = report["interactions"].as_array().unwrap().iter();
    interactions
        .flat_map(|found| {
            found["locations"]
                .as_array()
                .unwrap()
                .iter()
                .map(move |name| (text(name), text(&found["formula"])))
        })
        .collect()
}

/// Whether the shell command `probe` succeeds. If not, it says that the test skips.
pub fn has(probe: &str) -> bool {
    let is_there =
        Command::new("sh").args(["-c", probe]).output().is_ok_and(|output| output.status.success());
    if !is_there {
        // The test harness hides `eprintln!` from a test that passes.
        std::io::stderr().write_all(format!("skipped: `{probe}` fails here\n").as_bytes()).unwrap();
    }
    is_there
}

/// The folder of the authors' benchmarks, which most checkouts lack.
pub fn benchmarks() -> Option<&'static str> {
    has("test -d ../shared/benchmarks")
        .then_some(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/benchmarks"))
}

/// On macOS `gcc` is Clang, whose gcov writes no JSON.
pub fn has_gcc() -> bool {
    has("gcc --version | grep -q 'Free Software' && gcov --version")
}
