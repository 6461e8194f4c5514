//! Tables, `.dom` and `.otter` files.

mod common;

use common::{exhaust, formula_of, table};
use gentree_core::{Error, InputFile, Settings, StopReason, Subject};

const DOM: &str = "# tool\n-a off on\n-n 1 2 3 # levels\n";
const OTTER: &str = "2 2\nmain.c:4 main.c:9\n####\n0\n---\ntrue\n---\n-1,-1\n\n====\n\
                     1\n---\nmore\nlines\n---\n1,0\n1,2\n\n====\n";

fn otter(text: &str, dom: &str) -> Result<Subject, Error> {
    let options = InputFile::new("t.dom", dom.as_bytes());
    InputFile::new("t.otter", text.as_bytes()).subject(Some(options))
}

#[test]
fn an_otter_file_covers_what_its_matching_rows_say() {
    let subject = otter(OTTER, DOM).unwrap();
    let report = exhaust(&subject).report();
    assert_eq!(formula_of(&subject, &report, "main.c:4"), "true");
    assert_eq!(formula_of(&subject, &report, "main.c:9"), "`-a` && `-n` != 2");
}

#[test]
fn both_shapes_of_table_give_one_result() {
    let listed = table("run,a,b,covered\nr1,0,0,x\nr2,0,1,x\nr3,1,0,x|y\nr4,1,1,\"x, y; z\"\n");
    let columns = table("a,b,@x,@y,@z\n1,1,3,yes,x\n0,0,1,no,\n0,1,1,no,\n1,0,2,yes,\n");
    for subject in [listed, columns] {
        let report = exhaust(&subject).report();
        assert_eq!(
            ["x", "y", "z"].map(|l| formula_of(&subject, &report, l)),
            ["true", "a", "a && b"]
        );
    }
}

#[test]
fn a_partial_table_is_replayed_from_its_own_rows() {
    let subject = table("a,b,c,@x\n0,0,0,0\n1,1,0,1\n1,0,1,1\n");
    let report = subject.learn(Settings::default()).unwrap().report();
    assert_eq!((report.configurations, report.unknown), (3, 0));
    assert_eq!(report.stop, Some(StopReason::RecordingSpent));
}

#[test]
fn faults_name_their_file_line_and_cause() {
    let of_table = |bytes: &[u8]| InputFile::new("t.csv", bytes).subject(None).unwrap_err();
    let faults = [
        of_table(b""),
        of_table(b"a,b\n0,1\n"),
        of_table(b"a,covered\n0,x\n\n1\n"),
        of_table(b"a,a,covered\n0,1,x\n"),
        of_table(b"a,@x\n0,perhaps\n"),
        of_table(b"a,covered\n0,\"x\n1,y\n"),
        otter(OTTER, "-a\n").unwrap_err(),
        otter(OTTER, "-a off on\n").unwrap_err(),
        otter(&OTTER.replace("1,2", "1,3"), DOM).unwrap_err(),
        otter(&OTTER.replace("\n1\n", "\n2\n"), DOM).unwrap_err(),
        otter(&OTTER[..OTTER.len() - 6], DOM).unwrap_err(),
        InputFile::new("t.otter", OTTER.as_bytes()).subject(None).unwrap_err(),
    ];
    insta::assert_snapshot!(faults.map(|error| error.to_string()).join("\n"));
}
