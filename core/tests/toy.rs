//! The toy language: what programs mean, and what their faults say.

mod common;

use common::{exhaust, formula_of};
use gentree_core::{Settings, Strategy, Subject};

fn interaction(program: &str, location: &str) -> String {
    let subject = Subject::program(program).unwrap();
    formula_of(&subject, &exhaust(&subject).report(), location)
}

fn fault(program: &str) -> String {
    let settings = Settings { strategy: Strategy::Exhaustive, ..Settings::default() };
    match Subject::program(program).and_then(|subject| subject.learn(settings)) {
        Ok(_) => format!("accepted: {program}"),
        Err(error) => error.to_string(),
    }
}

#[test]
fn functions_loops_and_constraints() {
    let program = r#"
        option s, t in bool;
        option level in 0..=2;
        option mode in {fast, safe, "very safe"};
        require !(s && mode == fast);
        fn cost(n) { return n * 2 + level; }
        let total = 0;
        for i in 0..level { total = total + cost(i); }
        while total > 4 { total = total - 3; }
        if s && level in {1, 2} { hit deep; return; } else if total % 2 == 1 { hit odd; }
        if (s && mode != fast) { hit careful; }
        if mode == "very safe" && level == 0 { hit named; }"#;
    assert_eq!(interaction(program, "deep"), "s && level != 0");
    assert_eq!(interaction(program, "odd"), "!s && level != 0");
    assert_eq!(interaction(program, "careful"), "s && level == 0");
    assert_eq!(interaction(program, "named"), r#"level == 0 && mode == "very safe""#);
}

#[test]
fn operators_bind_as_in_rust() {
    let program = "option n in 0..8; if n + 1 * 2 == 1 << 2 || n & 3 == 3 && -n < -5 { hit it; }";
    assert_eq!(interaction(program, "it"), "n in {2, 7}");
}

#[test]
fn without_a_hit_each_line_is_a_location() {
    let program = "option a in bool;\nlet x = 1;\nif a {\n  x = 2;\n}";
    assert_eq!([interaction(program, "L2"), interaction(program, "L4")], ["true", "a"]);
}

#[test]
fn faults_name_their_place_and_cause() {
    let deep = format!("option a in bool; if {}a{} {{ hit x; }}", "(".repeat(500), ")".repeat(500));
    let faults = [
        "option level in 0..3;\nif levle == 1 { hit x; }",
        "option mode in {fast, safe};\nif mode == fsat { hit x; }",
        "option n in 0..3;\nif n == 7 { hit x; }",
        "option a in bool;\nif a { hit x }",
        "option a in bool;\nif a { hit x;",
        "option a, a in bool; hit x;",
        "option a in bool;\nwhlie a { hit x; }",
        "option a in bool; hit x;\nwhile a { }",
        "option a in bool; hit x;\nfn f() { return f(); }\nf();",
        "option n in 0..2; hit x;\nlet q = 4 / n;",
        "option n in 0..2; hit x;\nlet q = 9223372036854775807 + n;",
        "option a in bool; require a && !a; hit x;",
        "option n in 0..100000; hit x;",
        "option a in bool;",
        &deep,
    ];
    insta::assert_snapshot!(faults.map(fault).join("\n"));
}

#[test]
fn habits_of_other_languages_get_the_spelling_to_use() {
    let habits = [
        ("int x = 0;", "`let x = ...;`"),
        ("int main() { return 0; }", "`option s in bool;`"),
        ("void work(int a) { }", "`fn work(a, b)"),
        ("public static void main(String[] args) { }", "`let x"),
        ("bool t;", "`option t in bool;`"),
        ("var x = 1;", "`let x = 0;`"),
        ("let x: i32 = 1;", "`let x = 0;`"),
        ("let x;", "give it a value"),
        ("x = 0;", "`let x = ...;`"),
        ("x := 0;", "`let x = 0;`"),
        ("if verbose { hit A; }", "`option verbose in bool;`"),
        ("if s == True { hit A; }", "`true`"),
        ("if s { hit A; } elif n == 1 { hit B; }", "`else if`"),
        ("if s { hit A; } elif (n == 1) { hit B; }", "`else if`"),
        ("if s and n == 1 { hit A; }", "`&&`"),
        ("if n in {0, 1} and s { hit A; }", "`&&`"),
        ("if (s OR n == 1) { hit A; }", "`||`"),
        ("if not s { hit A; }", "`!s`"),
        ("if not (s) { hit A; }", "`!s`"),
        ("if n not in {1} { hit A; }", "`!(x in"),
        ("if n === 1 { hit A; }", "`==`"),
        ("if n = 1 { hit A; }", "`==`"),
        ("if n <> 1 { hit A; }", "`!=`"),
        ("if n => 1 { hit A; }", "`>=`"),
        ("if s ∧ n ≤ 1 { hit A; }", "`&&`"),
        ("if s:\n    hit A", "braces"),
        ("if (s) hit A;", "braces"),
        ("if s then hit A; end", "braces"),
        ("if s { hit A; } else: hit B;", "braces"),
        ("def f(a):\n    return a", "`fn name"),
        ("fn f(a: i32) { }", "no types"),
        ("fn f(int a) { }", "no types"),
        ("fn f(a) -> i32 { }", "no types"),
        ("# a comment", "`//`"),
        ("hit A; # a comment", "`//`"),
        ("#include <stdio.h>", "leave it out"),
        ("switch (n) { case 1: hit A; }", "else if"),
        ("match n { 1 => hit A, }", "else if"),
        ("let x = 0; x++;", "`x += 1;`"),
        ("let x = 0; --x;", "`x -= 1;`"),
        ("let x = 0; let y = x++;", "`x += 1;`"),
        ("for (int i = 0; i < 3; i++) { hit A; }", "`for i in 0..3"),
        ("for (;;) { }", "`for i in 0..3"),
        ("for i in range(3) { hit A; }", "`for i in 0..3"),
        ("for i in [1, 2] { hit A; }", "`for i in 0..3"),
        ("do { hit A; } while s;", "`while"),
        ("option m in [1, 2, 3];", "{1, 2, 3}"),
        ("if n in [1, 2] { hit A; }", "{1, 2, 3}"),
        ("if n in (1, 2) { hit A; }", "{1, 2, 3}"),
        ("let all = [1, 2, 3];", "no arrays"),
        ("option m in {'fast', 'safe'};", "double quotes"),
        ("option m in {“fast”, “safe”};", "straight double quotes"),
        ("option m = {fast, safe};", "`option m in {a, b};`"),
        ("option t: bool;", "`option s in bool;`"),
        ("option bool t;", "`option s in bool;`"),
        ("option m in int;", "`option n in 0..=2;`"),
        ("let x = s ? 1 : 2;", "`if c {"),
        ("let x = 1.5;", "whole"),
        ("print(\"A\");", "`hit name;`"),
        ("print('A')", "`hit name;`"),
        ("printf(\"%d\\n\", n);", "`hit name;`"),
        ("println!(\"A\");", "`hit name;`"),
        ("System.out.println(n);", "`hit name;`"),
        ("work();", "`hit name;`"),
        ("if s { L1; }", "`hit name;`"),
        ("if s { // L1 }", "`hit name;`"),
        ("hit(A);", "`hit name;`"),
        ("hit A\nhit B", "with `;`"),
    ];
    let help = |typed: &str| {
        let error =
            Subject::program(&format!("option s in bool; option n in 0..3;\n{typed}")).err();
        error.and_then(|error| error.help().map(str::to_owned)).unwrap_or_default()
    };
    let unhelpful = habits.iter().filter(|(typed, wanted)| !help(typed).contains(wanted));
    let unhelpful = Vec::from_iter(unhelpful.map(|(typed, _)| format!("{typed}: {}", help(typed))));
    assert!(unhelpful.is_empty(), "{}", unhelpful.join("\n"));
}

#[test]
fn those_words_are_still_free_as_names() {
    let program = "option and, not, int in bool; fn print(def) { if def { hit match; } }
                   let switch = and && !not; print(switch);";
    assert_eq!(interaction(program, "match"), "and && !not");
}

fn printed(program: &str) -> String {
    let subject = Subject::program(program).unwrap();
    exhaust(&subject).report().text(subject.space(), subject.locations())
}

#[test]
fn main_runs_unless_there_are_other_statements() {
    let program = "option s in bool; fn main() { if s { hit A; } }";
    assert_eq!(interaction(program, "A"), "s");
    assert!(!printed(program).contains("Nothing calls"));
    assert!(printed(&format!("{program} hit B;")).contains("Nothing calls `main`"));
}

#[test]
fn a_comment_that_stands_for_a_marker_is_pointed_out() {
    assert!(printed("option s in bool;\nif s {\n  // L1\n}").contains("`hit L1;`"));
    assert!(!printed("option s in bool;\nif s {\n  hit A; // L1\n}").contains("`hit L1;`"));
}

#[test]
fn a_program_that_covers_nothing_is_not_called_exact() {
    for program in
        ["option s in bool; if s && !s { hit A; }", "option s in bool; fn f() { hit A; }"]
    {
        let text = printed(program);
        assert!(!text.contains("exact") && text.contains("there is no formula"), "{text}");
    }
}
