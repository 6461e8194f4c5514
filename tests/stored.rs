//! Saved work of every version opens, and says when its replay is not the run that was saved.

mod common;

use common::Folder;
use serde_json::{Value, json};

const VERSIONS: [&str; 1] = [include_str!("fixtures/work-1.gentree")];

/// `work` with one field set, by its path.
fn with(work: &str, path: &[&str], value: Value) -> String {
    let mut work: Value = serde_json::from_str(work).unwrap();
    *path.iter().fold(&mut work, |parent, &name| &mut parent[name]) = value;
    work.to_string()
}

#[test]
fn work_of_every_version_opens() {
    for work in VERSIONS {
        let report = Folder::with(&[("w.gentree", work)]).json(&["run", "w.gentree"]);
        assert_eq!((&report["seed"], &report["strategy"]), (&json!(7), &json!("paper")));
        assert_eq!(report["interactions"][1]["formula"], "`-a` && mode == z");
    }
}

#[test]
fn work_that_names_no_settings_runs_as_in_the_first_release() {
    let program = include_str!("../examples/programs/paper.toy");
    let files = json!([{"name": "paper.toy", "text": program}]);
    let work = json!({"format": "gentree-work", "version": 1, "files": files}).to_string();
    let folder = Folder::with(&[("w.gentree", &work)]);
    let flags =
        ["run", "@paper", "--strategy", "sweep", "--seed", "0", "--effort", "1", "--batch", "4"];
    assert_eq!(folder.json(&["run", "w.gentree"]), folder.json(&flags));
}

#[test]
fn work_from_a_later_release_is_told_from_damaged_work() {
    let later = |sign| format!("it comes from a later release of GenTree: {sign}");
    let damaged = || "this is not saved work, or is damaged".to_owned();
    let changes: [(&[&str], Value, String); 8] = [
        (&["version"], json!(99), later("it has version 99")),
        (&["notes"], json!([]), later("it has the field `notes`")),
        (&["settings", "haste"], json!(2), later("it has the field `haste`")),
        (&["settings", "strategy"], json!("oracle"), later("it asks for `oracle`")),
        (&["settings", "ranking"], json!("luck"), later("it has the ranking `luck`")),
        (&["moves"], json!([{"undo": {}}]), later("it asks for `undo`")),
        (&["settings", "seed"], json!("seven"), damaged()),
        (&["version"], json!(0), damaged()),
    ];
    for (path, value, message) in changes {
        let folder = Folder::with(&[("w.gentree", &with(VERSIONS[0], path, value))]);
        let (status, _, errors) = folder.gentree(&["run", "w.gentree"]);
        assert!(status == 2 && errors.contains(&message), "{errors}");
    }
}
