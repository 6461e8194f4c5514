//! Each module of the core uses only those above it in the table of `docs/architecture.md`.

use std::fs;
use std::path::{Path, PathBuf};

/// Small tools that are below every module of the table, with no order among them.
const GROUND: [&str; 6] = ["alarm", "bits", "error", "limits", "random", "words"];
/// These stand outside the order: they gather names from all of it, or serve only tests.
const OUTSIDE: [&str; 3] = ["lib", "internal", "testing"];

fn layers() -> Vec<&'static str> {
    let docs = include_str!("../../docs/architecture.md");
    let table = docs.lines().skip_while(|line| !line.starts_with("| module |")).skip(2);
    table.map_while(|row| row.split('`').nth(1)).collect()
}

fn files_at(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_at(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The word after each `crate::`, outside comments and tests. It is empty for `crate::{`.
fn modules_used(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let word = |path: &str| path.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    lines.flat_map(|line| line.split("crate::").skip(1)).map(word).collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let (layers, mut faults) = (layers(), Vec::new());
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        let allowed = match layers.iter().position(|&layer| layer == module) {
            Some(at) => [&GROUND[..], &layers[..=at]].concat(),
            None if GROUND.contains(&module) => GROUND.to_vec(),
            None if OUTSIDE.contains(&module) => continue,
            None => panic!("`{module}` is not in the table of docs/architecture.md"),
        };
        for file in files_at(path.clone()) {
            let upward = modules_used(&file).into_iter().filter(|used| !allowed.contains(&&**used));
            faults.extend(upward.map(|used| format!("{} uses crate::{used}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
