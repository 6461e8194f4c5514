//! Results under their parents: the outline, one location, and an annotated source.

mod common;

use common::Folder;

/// Line 7 has an interaction of its own, in the middle of another.
const RUNS: &str = "a,b,c,covered
0,0,0,m.c:1 m.c:2 m.c:20
0,1,0,m.c:1 m.c:2 m.c:20
0,1,1,m.c:1 m.c:2 m.c:20
1,0,0,m.c:1 m.c:2 m.c:20
1,0,1,m.c:1 m.c:2 m.c:20
1,1,0,m.c:1 m.c:2 m.c:20 m.c:4 m.c:6 m.c:8 m.c:9
1,1,1,m.c:1 m.c:2 m.c:20 m.c:4 m.c:6 m.c:8 m.c:9 m.c:7 lib/u.c:3
";

fn learn(flags: &[&str]) -> (i32, String, String) {
    Folder::with(&[("runs.csv", RUNS)]).gentree(&[&["learn", "runs.csv"], flags].concat())
}

fn exhaust(program: &str, flags: &[&str]) -> String {
    let run = ["run", "p.toy", "--strategy", "exhaustive"];
    Folder::with(&[("p.toy", program)]).text(&[&run, flags].concat())
}

#[test]
fn text_and_markdown_are_outlines_unless_they_are_flat() {
    let views: [&[&str]; 3] = [&[], &["--flat"], &["--location", "m.c:7"]];
    let both = |view: &[&str]| {
        ["text", "markdown"].map(|format| learn(&[view, &["--format", format]].concat()).1)
    };
    insta::assert_snapshot!(views.map(both).concat().join("--------\n"));
}

#[test]
fn an_unknown_location_gets_a_suggestion() {
    for (asked, meant) in
        [("m.c:18", "m.c:20"), ("m.c:8-9", "m.c:8"), ("u.c:4", "lib/u.c:3"), ("n.c:20", "m.c:20")]
    {
        for format in ["text", "markdown", "svg"] {
            let (status, out, errors) = learn(&["--location", asked, "--format", format]);
            assert_eq!((status, out.as_str()), (2, ""));
            assert!(errors.contains(&format!("did you mean `{meant}`?")), "{errors}");
        }
    }
    let dead = exhaust("option a in bool; hit x; if a && !a { hit y; }", &["--location", "y"]);
    assert!(dead.starts_with("No run covered y.\n"), "{dead}");
}

#[test]
fn formats_for_programs_stay_whole_whatever_the_location() {
    for format in ["json", "csv", "latex", "smt-lib"] {
        let (status, out, errors) = learn(&["--format", format, "--location", "nowhere"]);
        assert_eq!((status, out), (0, learn(&["--format", format]).1));
        assert!(errors.contains("so all is printed"), "{errors}");
    }
}

#[test]
fn a_line_has_its_own_condition_and_names_its_parent() {
    let program = "option a, b, c, d in bool;\nif a && b {\n  hit x;\n  if c || d { hit y; }\n}\n";
    let marks = |flags: &[&str]| {
        let source = exhaust(program, &[&["--annotate", "p.toy"], flags].concat());
        Vec::from_iter(source.lines().filter_map(|line| Some(line.split_once("│ ")?.1.to_owned())))
    };
    assert_eq!(marks(&[]), ["a && b", "line 3 && (c || d)"]);
    assert_eq!(marks(&["--flat"]), ["a && b", "a && b && (c || d)"]);
}

#[test]
fn deep_entries_name_their_parents_and_long_conditions_are_wrapped() {
    let names = Vec::from_iter((0..12).map(|n| format!("a_rather_long_name_{n}")));
    let steps = names.iter().zip(0..).map(|(name, n)| format!("if {name} {{ return; }} hit L{n};"));
    let any = format!("if {} {{ hit any; }}", names.join(" || "));
    let program =
        format!("option {} in bool; {any} {}", names.join(", "), String::from_iter(steps));
    let text = exhaust(&program, &[]);
    assert!(text.contains(" @L10 && !a_rather_long_name_11\n"), "{text}");
    assert!(text.lines().all(|line| line.len() <= 100), "{text}");
    let unwrapped = Vec::from_iter(text.split_whitespace()).join(" ");
    assert!(unwrapped.contains(&names.join(" || ")), "{text}");
}

#[test]
fn a_name_cannot_pass_for_a_range_or_an_entry() {
    let text = exhaust(r#"option a in bool; hit "&&a"; hit "m.c:1-9"; hit "x\n&& y";"#, &[]);
    assert!(text.starts_with("true\n    \"&&a\" \"m.c:1-9\" \"x\\n&& y\"\n"), "{text}");
}

#[test]
fn only_a_result_that_is_not_exact_says_how_well_it_predicted() {
    let folder = Folder::with(&[("p.toy", "option a, b, c, d in bool; if a && b { hit x; }")]);
    let run = |subject| {
        let flags =
            ["run", subject, "--strategy", "paper", "--seed", "1", "--stable-iterations", "9"];
        (folder.text(&flags), folder.json(&flags)["recent"].clone())
    };
    let (text, recent) = run("@paper");
    let (predicted, runs) = (&recent["predicted"], &recent["runs"]);
    assert!(
        text.contains(&format!("Predicted {predicted} of the last {runs} fresh runs in full."))
    );
    let (text, recent) = run("p.toy");
    assert!(
        recent.is_object() && text.contains("are exact") && !text.contains("Predicted"),
        "{text}"
    );
}

#[test]
fn the_title_of_a_tree_names_the_parent_that_it_asks_about() {
    for format in ["svg", "dot"] {
        let flags = ["run", "@paper", "--strategy", "nest", "--seed", "1", "--format", format];
        let picture = Folder::with(&[]).text(&flags);
        let (_, title) = picture.split_once(", under ").expect("some tree has a parent");
        assert!(picture.contains(&format!("@{}", &title[..2])), "{picture}");
    }
}
