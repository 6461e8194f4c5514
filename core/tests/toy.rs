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
