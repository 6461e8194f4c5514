//! Models of options and constraints, in each format.

use std::collections::BTreeSet;

use gentree_core::{Error, InputFile, Learner, Outcome, Settings, Space, Strategy};

const PICT: &str = "# A model\nOS: linux, mac | macOS, windows (10)\nWeb browser: firefox, safari\nCores: 1, 2, 4\n\
    Spare: <Cores>\n{ OS, Cores } @ 2\n\n\
    if [web browser] = \"Safari\" THEN [OS] LIKE \"m?c*\"\n  ELSE NOT [Cores] > 2 OR [OS] NOT IN {\"linux\", \"mac\"};\n\
    [Spare] <= [Cores] AND ([OS] <> \"windows\" OR [Spare] = 1);\n";
const ACTS: &str = "[System]\n-- A model\nName: web\n\n[Parameter]\nOS (enum) : linux, mac, windows\n\
    browser (enum) : firefox, safari\nCores (int) : 1, 2, 4\nSpare (int) : 1, 2, 4,\n\n[Relation]\nR1 : (OS, Cores, 2)\n\n\
    [Constraint]\nbrowser = \"safari\" => OS = \"mac\"\n(browser != \"safari\" && Cores * 2 > 4) => (OS == \"windows\")\n\
    Spare - Cores <= 0 && (OS = \"windows\" => Spare = 1)\n";
const DIMACS: &str =
    "c A feature model\nc 1 cache\nc 2$ disk cache\nc 3 log\np cnf 3 2\n-2 1 0\n-1\n-3 0\n";

fn read(name: &str, text: &str) -> Result<Space, Error> {
    InputFile::new(name, text.as_bytes()).space()
}

/// The values of every configuration that `strategy` runs.
fn runs(space: &Space, strategy: Strategy) -> BTreeSet<String> {
    let mut learner =
        Learner::new(space.clone(), Settings { strategy, ..Settings::default() }).unwrap();
    let mut runs = BTreeSet::new();
    while let Some(batch) = learner.propose() {
        runs.extend(batch.iter().map(|config| {
            space.spell(config).map(|(_, value)| format!("{value} ")).collect::<String>()
        }));
        learner.observe(batch.iter().map(|_| Outcome::UNKNOWN)).unwrap();
    }
    runs
}

#[test]
fn pict_and_acts_models_leave_just_the_valid_configurations_to_every_strategy() {
    let mut valid = BTreeSet::new();
    for n in 0..54 {
        let (os, browser) = (["linux", "mac", "windows"][n % 3], ["firefox", "safari"][n / 3 % 2]);
        let (cores, spare) = (1 << (n / 6 % 3), 1 << (n / 18));
        let fits = if browser == "safari" { os == "mac" } else { cores <= 2 || os == "windows" };
        if fits && spare <= cores && (os != "windows" || spare == 1) {
            valid.insert(format!("{os} {browser} {cores} {spare} "));
        }
    }
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for (name, text) in
        [("m.pict", PICT), ("m.txt", &windows(PICT)), ("m.acts", ACTS), ("m.txt", &windows(ACTS))]
    {
        assert!(InputFile::new(name, text.as_bytes()).is_options());
        for strategy in [
            Strategy::Exhaustive,
            Strategy::Random,
            Strategy::Paper,
            Strategy::Sweep,
            Strategy::Nest,
        ] {
            assert_eq!(runs(&read(name, text).unwrap(), strategy), valid, "{name}, {strategy:?}");
        }
    }
}

#[test]
fn dimacs_clauses_are_constraints_on_named_switches() {
    let space = read("m.txt", DIMACS).unwrap();
    assert!(space.option("disk cache").is_some());
    let expected =
        ["false false false ", "false false true ", "true false false ", "true true false "];
    assert_eq!(Vec::from_iter(runs(&space, Strategy::Exhaustive)), expected);
}

#[test]
fn a_covering_array_may_leave_values_open() {
    let space = read("m.cnf", DIMACS).unwrap();
    let array =
        InputFile::new("array.txt", b"# from a generator\nlog\tdisk cache\tcache\n*\t1\t*\n")
            .configurations(&space);
    assert_eq!(space.describe(&array.unwrap()[0]), "cache=true disk cache=true log=false");
}

#[test]
fn what_is_wrong_or_not_supported_is_named_with_its_line() {
    let pict = |tail: &str| read("m.pict", &format!("A: x, y\nN: 1, 2\n{tail}"));
    let acts = |tail: &str| read("m.acts", &format!("[Parameter]\nA (enum) : x, y\n{tail}"));
    let table = |text: &str| {
        InputFile::new("t.csv", text.as_bytes())
            .subject(Some(InputFile::new("m.cnf", DIMACS.as_bytes())))
    };
    let faults = [
        pict("B: ~bad, good"),
        pict("$RESULT: a, b"),
        pict("IF IsNegative(A) THEN [N] = 1;"),
        pict("[A] = \"z\";"),
        pict("[N] = \"1\";"),
        pict("[A] = \"x\""),
        pict("[A] = \"x\";\n[N] <> 2 OR [N] > 1;\nIF [A] = \"x\" THEN [N] = 1;\n[N] = 2;"),
        acts("B (range) : 1..5"),
        acts("B (int) : 1, 2; 3"),
        acts("[Test Set]\nA\nx"),
        acts("[Constraint]\nAa = \"x\""),
        acts("[Constraint]\n(A = \"x\""),
        read("m.xml", "<?xml version=\"1.0\"?><System/>"),
        read("m.cnf", &DIMACS.replace("c 3 log\n", "")),
        read("m.cnf", &DIMACS.replace("3 2", "3 5")),
        read("m.cnf", &DIMACS.replace("-2 1", "-2 9")),
        read("m.cnf", "p cnf 99999999999 0"),
        table("cache,disk cache,log,covered\n0,0,0,x\n0,1,0,x\n")
            .map(|subject| subject.space().clone()),
    ];
    insta::assert_snapshot!(faults.map(|fault| fault.unwrap_err().to_string()).join("\n"));
}
