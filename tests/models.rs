//! Models of options, from their file to the command's results.

mod common;

use common::{Folder, formulas, has};
use serde_json::json;

/// `b` needs `a`, by way of a helper.
const HELPED: &str = "c 1 a\nc 2$ h\nc 3 b\np cnf 3 2\n-3 2 0\n-2 1 0\n";
const RUNS: &str = "a,b,covered\n0,0,\n1,0,\n1,1,both\n";

#[test]
fn helpers_bind_rows_reports_and_comparisons() {
    let folder =
        Folder::with(&[("m.cnf", HELPED), ("runs.csv", RUNS), ("bad.csv", "a,b,covered\n0,1,x\n")]);
    let learn = ["learn", "runs.csv", "--options", "m.cnf"];
    let mut report = folder.json(&learn);
    assert_eq!((&report["space"], &formulas(&report)["both"]), (&json!("3"), &"b".to_owned()));

    folder.write("one.json", report.to_string());
    report["interactions"][0]["formula"] = json!("a && b");
    folder.write("other.json", report.to_string());
    assert_eq!(folder.json(&["diff", "one.json", "other.json"])["changes"], json!([]));

    let (status, _, errors) = folder.gentree(&["learn", "bad.csv", "--options", "m.cnf"]);
    assert!(status == 2 && errors.contains("line 2: a=false b=true breaks"), "{errors}");

    if has("z3 -version") {
        let ask = "(check-sat) (assert (and |location both| (= |option a| \"false\"))) (check-sat)";
        folder.write("q.smt2", folder.text(&[&learn[..], &["--format", "smt-lib"]].concat()) + ask);
        assert_eq!(folder.shell("z3 q.smt2").1, "sat\nunsat\n");
    }
}

#[test]
fn the_flag_settles_a_format_and_is_saved() {
    let folder = Folder::with(&[
        ("m.txt", "at 10:00 11:00\n"),
        ("runs.csv", "at,covered\n10:00,x\n11:00,\n"),
    ]);
    let learn = ["learn", "runs.csv", "--options", "m.txt"];
    let (status, _, errors) = folder.gentree(&learn);
    assert!(status == 2 && errors.contains("--options-format"), "{errors}");
    let report =
        folder.json(&[&learn[..], &["--options-format", "dom", "--save", "w.gentree"]].concat());
    assert_eq!(formulas(&report)["x"], "at == \"10:00\"");
    assert_eq!(formulas(&folder.json(&["run", "w.gentree"])), formulas(&report));
}

#[test]
fn a_models_warnings_reach_the_results() {
    let folder = Folder::with(&[("m.pict", "a: 0, 1\nb: 0, 1\n[gone] = 1;\n"), ("runs.csv", RUNS)]);
    for source in
        [&["learn", "runs.csv"][..], &["run", "--exec", "true {args}", "--coverage", "exit"]]
    {
        let report = folder.json(&[source, &["--options", "m.pict"]].concat());
        assert!(report["warnings"][0].as_str().unwrap().ends_with("no parameter `gone`."));
    }
    folder.write("outcomes.csv", "a,b,result\n0,0,pass\n1,1,fail\n");
    let (_, text, errors) = folder.gentree(&["learn", "outcomes.csv", "--options", "m.pict"]);
    assert_eq!((text + &errors).matches("no parameter `gone`").count(), 1);
}

#[test]
fn a_journal_of_the_first_release_keeps_the_options_that_it_had() {
    let first = include_str!("fixtures/journal-1.jsonl").lines().next().unwrap();
    let mut heading: serde_json::Value = serde_json::from_str(first).unwrap();
    heading["options"] = json!([["A bool", ["false", "true"]]]);
    let run = json!({ "values": ["true"], "new": ["main"], "covered": "AQ==" });
    let folder = Folder::with(&[
        ("m.cnf", "c 1 A bool\np cnf 1 0\n"),
        ("tool.sh", "echo main"),
        ("j.jsonl", &format!("{heading}\n{run}\n")),
    ]);
    let flags = "--options m.cnf --exec 'sh tool.sh {args}' --coverage stdout --journal j.jsonl";
    let (status, _, errors) = folder.shell(&format!("$GENTREE run {flags}"));
    assert!(status == 0 && errors.contains("Resuming after 1 run"), "{errors}");
}

#[test]
fn an_option_that_the_model_fixes_needs_no_column_and_no_placeholder() {
    let folder =
        Folder::with(&[("m.uvl", "features\n Root\n  optional\n   a\n   b"), ("runs.csv", RUNS)]);
    assert_eq!(folder.json(&["learn", "runs.csv", "--options", "m.uvl"])["recorded"], 3);
    let run = ["run", "--options", "m.uvl", "--coverage", "stdout", "--exec"];
    assert_eq!(
        formulas(&folder.json(&[&run[..], &["echo {a} {b}"]].concat()))["true true"],
        "a && b"
    );
    assert_eq!(folder.gentree(&[&run[..], &["echo {a}"]].concat()).0, 2);
}
