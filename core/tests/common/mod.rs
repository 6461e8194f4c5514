//! What the core's tests share.
#![allow(dead_code)]

use std::path::PathBuf;

use gentree_core::{InputFile, Learner, Report, Settings, Strategy, Subject};

pub fn example(name: &str) -> Subject {
    let path = format!("{}/../examples/programs/{name}.toy", env!("CARGO_MANIFEST_DIR"));
    Subject::program(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn recording(name: &str) -> Subject {
    let path = format!("{}/../examples/recordings/{name}", env!("CARGO_MANIFEST_DIR"));
    let [otter, dom] = ["otter", "dom"].map(|end| std::fs::read(format!("{path}.{end}")).unwrap());
    let options = InputFile::new("recording.dom", &dom);
    InputFile::new("recording.otter", &otter).subject(Some(options)).unwrap()
}

/// A file of the folder `shared` beside the checkout, which most checkouts lack.
pub fn shared(name: &str) -> Option<Vec<u8>> {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name);
    let bytes = std::fs::read(path).ok();
    if bytes.is_none() {
        // The test harness hides `eprintln!` from a test that passes.
        let note = format!("skipped: ../shared/{name} is missing\n");
        std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
    }
    bytes
}

pub fn table(text: &str) -> Subject {
    InputFile::new("runs.csv", text.as_bytes()).subject(None).unwrap()
}

pub fn exhaust(subject: &Subject) -> Learner {
    let settings =
        Settings { strategy: Strategy::Exhaustive, keep_steps: true, ..Settings::default() };
    subject.learn(settings).unwrap()
}

pub fn formula_of(subject: &Subject, report: &Report, location: &str) -> String {
    let location = subject.locations().find(location).unwrap();
    let found = report.interactions.iter().find(|found| found.locations.contains(&location));
    found.map_or("false".to_owned(), |found| found.formula.text(subject.space()))
}
