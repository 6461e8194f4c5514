//! Questions about one line, and reports of many files.
#![cfg(unix)]

mod common;

use common::{Folder, has_gcc};
use serde_json::json;

const MAIN: &str = "#include <stdlib.h>
int disk(int);
int main(int count, char **words) {
    if (count == 4)
        abort();
    if (count > 1 && words[count - 1][1] == 'c')
        return disk(count); /* <b>bold</b> */
    if (count > 9)
        return 9;
}
";

const LIVE: [&str; 8] =
    ["--options", "t.dom", "--seed", "1", "--exec", "./t {args}", "--coverage", "gcov"];

fn project() -> Option<Folder> {
    let folder = Folder::with(&[
        ("t.dom", "-a off on\n-b off on\n-c off on\n"),
        ("src/main.c", MAIN),
        ("disk/util.c", "int disk(int x) {\n    return x < 0;\n}\n"),
        ("net/util.c", "int net(void) {\n    return 1;\n}\n"),
    ]);
    has_gcc()
        .then(|| assert_eq!(folder.shell("gcc --coverage src/main.c disk/util.c -o t").0, 0))?;
    Some(folder)
}

fn ask(folder: &Folder, command: &str, flags: &[&str]) -> (i32, String, String) {
    folder.gentree(&[&[command], &LIVE[..], flags].concat())
}

#[test]
fn a_line_is_answered_with_its_formula_and_the_shortest_command() {
    let Some(folder) = project() else { return };
    let (_, out, _) = ask(&folder, "run", &["--location", "main.c:7"]);
    assert!(out.contains("`-c`") && out.contains("\n    ./t -c\n"), "{out}");
    assert!(ask(&folder, "analyse", &["--hit", "main.c:7"]).1.contains("\n    ./t -c\n"));
    let (_, out, _) = ask(&folder, "analyse", &["--config", "-a=on -b=on -c=on"]);
    assert!(out.starts_with("It crashed"), "{out}");
}

#[test]
fn a_line_with_code_that_never_ran_is_known_in_saved_work_too() {
    let Some(folder) = project() else { return };
    let (_, out, _) = ask(&folder, "run", &["--format", "json", "--save", "w.gentree"]);
    for report in [serde_json::from_str(&out).unwrap(), folder.json(&["run", "w.gentree"])] {
        assert_eq!(report["uncovered"], json!(["src/main.c:5", "src/main.c:9"]));
    }
    assert!(folder.text(&["analyse", "w.gentree", "--hit", "main.c:9"]).contains("never covered"));
}

#[test]
fn a_file_is_never_taken_for_another_of_its_name() {
    let Some(folder) = project() else { return };
    let (status, out, errors) = ask(&folder, "run", &["--annotate", "net/util.c"]);
    assert!(status == 2 && out.is_empty() && errors.contains("are disk/util.c"), "{errors}");
    let (_, out, _) = ask(&folder, "run", &["--annotate", "./disk/util.c", "--annotate", "src"]);
    assert!(out.starts_with("./disk/util.c\n") && out.contains("\nsrc/main.c\n"), "{out}");

    folder.write("runs.csv", "x,covered\n0,a/u.c:1 b/u.c:2\n1,a/u.c:1\n");
    let (status, _, errors) = folder.gentree(&["learn", "runs.csv", "--location", "u.c:2"]);
    assert!(status == 2 && errors.contains("a/u.c, b/u.c"), "{errors}");
}

#[test]
fn the_html_report_has_each_file_as_text() {
    let Some(folder) = project() else { return };
    let (_, page, _) = ask(&folder, "run", &["--format", "html"]);
    for part in [
        "<td>        return disk(count); /* &lt;b&gt;bold&lt;/b&gt; */<td>`-c`",
        "class=\"never\"><th><a href=\"#f1-9\">9</a><td>        return 9;<td>never covered",
        "<h2 id=\"f0\">disk/util.c</h2>",
        "not proven",
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    // A table can name any path, and must not be able to draw a file from elsewhere into a report.
    let outside = folder.0.path().join("src/main.c").display().to_string();
    folder.write("inner/runs.csv", format!("x,covered\n0,../src/main.c:1\n1,{outside}:1\n"));
    let (status, page, _) = folder.shell("cd inner && $GENTREE learn runs.csv --format html");
    assert!(status == 0 && page.contains("not found") && !page.contains("stdlib"), "{page}");
}
