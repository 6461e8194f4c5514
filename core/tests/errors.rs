//! An error's kind tells a caller what to do about it.

use gentree_core::{Error, ErrorKind, InputFile, Outcome, Settings, Strategy, Subject};

fn learn(program: &str, strategy: Strategy) -> Result<(), Error> {
    Subject::program(program)?.learn(Settings { strategy, ..Settings::default() }).map(drop)
}

#[test]
fn each_sort_of_fault_has_its_kind() {
    let of_program = |program: &str| learn(program, Strategy::Exhaustive).unwrap_err().kind();
    assert_eq!(of_program("option a in bool; if b { hit x; }"), ErrorKind::Invalid);
    assert_eq!(of_program("option a, b, c, d in 0..100; hit x;"), ErrorKind::Limit);
    assert_eq!(of_program(&format!("if {}", "(".repeat(200))), ErrorKind::Limit);
    assert_eq!(
        of_program("option a in bool; require a; require !a; hit x;"),
        ErrorKind::Constraint
    );
    assert_eq!(of_program("option a in 0..2; if 1 / a == 1 { hit x; }"), ErrorKind::ProgramFailed);

    let xml = InputFile::new("m.xml", b"<?xml version=\"1.0\"?><feature_model/>").space();
    assert_eq!(xml.unwrap_err().kind(), ErrorKind::Unsupported);

    let subject = Subject::program("option a in bool; hit x;").unwrap();
    let unasked = subject.learner(Settings::default()).unwrap().observe([Outcome::UNKNOWN]);
    assert_eq!(unasked.unwrap_err().kind(), ErrorKind::Misuse);
}

#[test]
fn an_error_that_was_serialised_without_a_kind_reads_back() {
    let error: Error = serde_json::from_str(r#"{"message": "bad", "line": 3}"#).unwrap();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Invalid, "line 3: bad".to_owned()));
}
