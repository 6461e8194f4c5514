//! Tables of outcomes: their rules, their columns as they come, and what `suggest` makes of them.

mod common;

use common::Folder;
use serde_json::{Value, json};

/// A table with a row for each number below `rows`.
fn table(header: &str, rows: usize, row: impl Fn(usize) -> String) -> Folder {
    let lines = String::from_iter((0..rows).map(|number| row(number) + "\n"));
    Folder::with(&[("t.csv", &format!("{header}\n{lines}"))])
}

fn bits(number: usize, count: usize) -> String {
    Vec::from_iter((0..count).map(|bit| (number >> bit & 1).to_string())).join(",")
}

fn verdict(fails: bool) -> &'static str {
    if fails { "fail" } else { "pass" }
}

fn learn(folder: &Folder, flags: &[&str]) -> Value {
    folder.json(&[&["learn", "t.csv"], flags].concat())
}

fn rules(report: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let rule = |rule: &Value| format!("{}: {}", text(&rule["outcome"]), text(&rule["formula"]));
    report["rules"].as_array().unwrap().iter().map(rule).collect()
}

fn noisy() -> Folder {
    table("a,b,c,d,e,f,result", 64, |n| {
        format!("{},{}", bits(n, 6), verdict((n & 3 == 3) != (n == 7 || n == 40)))
    })
}

#[test]
fn rules_lead_and_the_exact_formulas_are_behind_a_flag() {
    let folder = noisy();
    let views = [&[][..], &["--format", "markdown"]]
        .map(|flags| folder.text(&[&["learn", "t.csv"], flags].concat()));
    insta::assert_snapshot!(views.join("\n"));
    let (report, flat) = (learn(&folder, &[]), folder.text(&["learn", "t.csv", "--flat"]));
    assert!(
        flat.starts_with("Read 64 rows.")
            && flat.contains(&common::formulas(&report)["result=fail"])
    );
    let ast = json!({"and": [{"option": "a", "in": ["1"]}, {"option": "b", "in": ["1"]}]});
    let rule = json!({"outcome": "result=fail", "formula": "a && b", "ast": ast, "rows": 16, "wrong": 1, "rivals": []});
    assert_eq!(report["rules"], json!([rule]));
    let outcome = &report["outcomes"][0];
    assert_eq!((&outcome["unexplained"], &outcome["contradicting"]), (&json!([42]), &json!([9])));
    assert_eq!(outcome["cross_validation"], json!({"folds": 10, "wrong": 2}));
}

#[test]
fn repeated_rows_are_evidence() {
    let with_failures = |failures: usize| {
        table("a,b,result", 160, |n| {
            format!("{},{}", bits(n, 2), verdict(n & 3 == 3 && n / 4 < failures))
        })
    };
    let report = learn(&with_failures(35), &[]);
    assert_eq!(rules(&report), ["result=fail: a && b"]);
    assert_eq!((&report["rules"][0]["wrong"], &report["uncovered"]), (&json!(5), &json!([])));
    let report = learn(&with_failures(14), &[]);
    assert_eq!(
        (&report["rules"], &report["outcomes"][0]["tendency"]["formula"]),
        (&json!([]), &json!("a && b"))
    );
}

#[test]
fn the_failing_or_rarer_outcome_is_explained() {
    let cases: [(&str, [&str; 4], &[&str]); 5] = [
        ("result", ["OK", "KO", "KO", "KO"], &["result=KO: a", "result=KO: b"]),
        ("passed", ["yes", "no", "no", "no"], &["passed=no: a", "passed=no: b"]),
        ("colour", ["teal", "teal", "teal", "plum"], &["colour=plum: a && b"]),
        ("exit", ["0", "139", "2", "2"], &["exit=2: b", "exit=139: a && !b"]),
        ("crashed", ["", "", "", "x"], &["crashed=true: a && b"]),
    ];
    for (name, endings, expected) in cases {
        let folder =
            table(&format!("a,b,{name}"), 12, |n| format!("{},{}", bits(n, 2), endings[n % 4]));
        assert_eq!(rules(&learn(&folder, &["--outcome", name])), expected);
    }
}

#[test]
fn ordered_options_and_numeric_outcomes_take_thresholds() {
    let (jobs, versions) = ([1, 2, 4, 12, 16, 64], ["3.8", "3.9", "3.10", "3.11", "3.12"]);
    let folder = table("jobs,python,seconds", 30, |n| {
        let seconds = if n % 6 >= 3 && n / 6 >= 2 { 40.0 } else { 2.0 } + n as f64 / 8.0;
        format!("{},{},{seconds} s", jobs[n % 6], versions[n / 6])
    });
    let (status, _, errors) = folder.gentree(&["learn", "t.csv", "--outcome", "seconds"]);
    assert!(status == 2 && errors.contains("`--outcome 'seconds > 20'`"), "{errors}");
    let report = learn(&folder, &["--outcome", "seconds > 20", "--save", "w.gentree"]);
    assert_eq!(rules(&report), [r#"seconds>20: jobs >= 12 && python >= "3.10""#]);
    assert_eq!(folder.json(&["run", "w.gentree"]), report);
}

fn builds() -> Folder {
    let header = "ticket,started,os,log,time_limit,arch,exit_code,lint,result,peak,notes";
    table(header, 32, |n| {
        let (os, fails) = (["bsd", "mac"][n % 2], n % 4 == 3);
        format!(
            "T-{n}x,2024-05-01 10:{n:02}:00,{os},{},{},x86,{},{},{},{}.5,see page {}",
            ["off", "on"][n / 2 % 2],
            [10, 60][n / 4 % 2],
            u8::from(fails) * 2,
            verdict(n % 5 == 0),
            verdict(fails),
            n * 7 % 32,
            n % 3
        )
    })
}

#[test]
fn labels_times_logs_and_results_are_set_aside_and_named() {
    insta::assert_snapshot!(builds().text(&["learn", "t.csv"]));
}

#[test]
fn only_and_ignore_overrule_the_guesses() {
    let folder = builds();
    let options = |flags: &[&str]| learn(&folder, flags)["table"]["options"].clone();
    assert_eq!(options(&["--only", "os..log", "--only", "lint"]), json!(["os", "log", "lint"]));
    assert_eq!(options(&["--ignore", "l*,r*"]), json!(["os", "time_limit"]));
    let (status, _, errors) = folder.gentree(&["learn", "t.csv", "--only", "os,lgo"]);
    assert!(status == 2 && errors.contains("no column `lgo` (did you mean `log`?)"), "{errors}");
}

#[test]
fn a_column_that_gives_the_outcome_away_gets_a_warning() {
    let folder = table("a,b,dump,result", 8, |n| {
        format!("{},{},{}", bits(n, 2), n % 4 / 3, verdict(n % 4 == 3))
    });
    assert!(folder.text(&["learn", "t.csv"]).contains("`dump` alone gives the outcome away"));
}

#[test]
fn a_column_named_location_or_covered_may_be_something_else() {
    for (name, cells) in [("location", ["eu", "us"]), ("covered", ["81.5%", "7%"])] {
        let header = format!("a,{name},result");
        let folder =
            table(&header, 4, |n| format!("{},{},{}", n % 2, cells[n / 2], verdict(n % 2 == 1)));
        assert_eq!(rules(&learn(&folder, &[])), ["result=fail: a"]);
    }
}

#[test]
fn a_run_is_checked_against_the_rows_that_it_did_not_use() {
    let folder = table("a,b,c,d,e,f,g,h,i,j,covered", 1024, |n| {
        format!("{},{}", bits(n, 10), if n == 678 { "rare" } else { ["", "odd"][n % 2] })
    });
    let run = ["run", "t.csv", "--strategy", "sweep", "--seed", "1"];
    let text = folder.text(&run);
    assert!(text.contains("1 contradicts the formulas (line 680)"), "{text}");
    assert!(
        text.ends_with("Some formulas are wrong, and none is proven.\n")
            && text.contains("of rare.")
    );
    folder.write("t.csv", folder.read("t.csv").replace("rare", "odd"));
    let report = folder.json(&run);
    assert_eq!(report["interactions"][0]["evidence"], json!({"kind": "contradicted", "wrong": 1}));
    folder.write(
        "t.csv",
        folder
            .read("t.csv")
            .replace(&format!("{},odd", bits(678, 10)), &format!("{},", bits(678, 10))),
    );
    assert!(folder.text(&run).contains("The formulas also fit the table's"));
}

#[test]
fn suggest_first_tells_rivals_apart() {
    let folder = table("ssl,zip,cc,result", 6, |n| {
        format!(
            "{0},{0},{1},{2}",
            ["", "x"][n % 2],
            ["gcc", "icc", "tcc"][n / 2],
            verdict(n % 2 == 1)
        )
    });
    let rule = &learn(&folder, &[])["rules"][0];
    assert_eq!((&rule["formula"], &rule["rivals"][0]["formula"]), (&json!("ssl"), &json!("zip")));
    assert_eq!(folder.gentree(&["suggest", "t.csv", "--count", "1"]).1, "ssl,zip,cc\n,x,gcc\n");
}

#[test]
fn suggest_learns_to_avoid_what_is_impossible() {
    let ending = |row: &str| match row.as_bytes() {
        [b'1', _, b'1', ..] => "impossible",
        cells => verdict(cells[4] == b'1' && cells[6] == b'0'),
    };
    let folder = table("a,b,c,d,e,f,g,h,result", 8, |n| {
        let row = bits(n * 37 + 2, 8);
        format!("{row},{}", ending(&row))
    });
    let mut said = String::new();
    for _ in 0..30 {
        let (_, suggested, errors) = folder.gentree(&["suggest", "t.csv"]);
        let rows = String::from_iter(
            suggested.lines().skip(1).map(|row| format!("{row},{}\n", ending(row))),
        );
        folder.write("t.csv", folder.read("t.csv") + &rows);
        if rows.is_empty() {
            said = errors;
            break;
        }
    }
    assert!(said.contains("Avoiding a && b:"), "{said}");
    assert!(folder.read("t.csv").matches("impossible").count() <= 12);
    assert_eq!(rules(&learn(&folder, &[])), ["result=fail: c && !d"]);
}

#[test]
fn work_with_a_table_replays_as_it_was_read_when_it_was_saved() {
    let versions = [
        (include_str!("fixtures/work-table-1.gentree"), json!(["date", "ssl", "zip"])),
        (include_str!("fixtures/work-table-2.gentree"), json!(["ssl", "zip"])),
    ];
    for (work, options) in versions {
        let folder = Folder::with(&[("w.gentree", work)]);
        let report = folder.json(&["run", "w.gentree", "--save", "again.gentree"]);
        assert_eq!(report["table"]["options"], options);
        assert_eq!(folder.json(&["run", "again.gentree"]), report);
    }
}
