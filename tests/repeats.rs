//! Which runs of a real program are made again, and the flaky locations that this finds.
#![cfg(unix)]

mod common;

use common::{Folder, formulas};
use serde_json::Value;

/// It sets `c` to what the settings in `$l` cover. Its many conditions keep surprising the trees.
const STEADY: &str = r#"on() { case "$l" in *"-$1\":\"on"* | *"-$1 "*) ;; *) return 1;; esac; }
    c=main; set -- a b c d e f g h i j k l m n
    while [ "$6" ]; do
        if on $1 && ! on $3; then c="$c x$1"; if on $2 || { on $4 && on $6; }; then c="$c y$1"; fi; fi
        shift
    done"#;

fn folder(flake: &str) -> Folder {
    let dom = String::from_iter(('a'..='z').map(|name| format!("-{name} off on\n")));
    // `n` counts the runs, and `r` is drawn by a generator that is the same on every machine.
    let harness = format!(
        r#"s=1; n=0; while read -r l; do
            n=$((n + 1)); s=$(((s * 1103515245 + 12345) % 2147483648)); r=$((s / 65536))
            {STEADY}
            {flake}
            printf '["start"'; printf ',"%s"' $c; echo ']'
        done"#
    );
    let tool = format!("l=\"$* \"; {STEADY}\nprintf '%s\\n' $c");
    Folder::with(&[("tool.dom", &dom), ("harness.sh", &harness), ("tool.sh", &tool)])
}

const HARNESS: &[&str] = &["--harness", "sh harness.sh"];
const EXEC: &[&str] = &["--exec", "sh tool.sh {args}", "--coverage", "stdout"];

fn run(folder: &Folder, program: &[&str], flags: &str) -> Value {
    let flags = Vec::from_iter(flags.split(' '));
    folder.json(&[&["run", "--options", "tool.dom"], program, &flags].concat())
}

fn count(report: &Value, field: &str) -> u64 {
    report[field].as_u64().unwrap()
}

#[test]
fn under_nest_a_steady_program_has_few_repeats_and_gets_its_whole_budget() {
    for (program, flags, runs) in [
        (HARNESS, "--max-configurations 300 --effort 20", 300),
        (HARNESS, "--max-configurations 1500 --effort 20", 1500),
        (EXEC, "--max-configurations 300 --effort 20", 300),
    ] {
        let report = run(&folder(""), program, &format!("--strategy nest --seed 1 {flags}"));
        let repeats = count(&report, "repeats");
        assert_eq!(count(&report, "configurations"), runs);
        assert!(repeats > 0 && repeats * 100 < 3 * runs, "{repeats} of {runs}");
    }
}

#[test]
fn under_nest_a_location_that_is_rarely_or_lately_flaky_is_caught() {
    let steady = formulas(&run(&folder(""), HARNESS, "--strategy nest --seed 1"));
    for flake in [
        r#"[ $((r % 100)) = 0 ] && c="$c fluke""#,
        r#"on a && [ $((r % 50)) != 0 ] && c="$c fluke""#,
        r#"[ $n = 150 ] && c="$c fluke""#,
        r#"on a && { [ $n -lt 200 ] || [ $((r % 2)) = 0 ]; } && c="$c fluke""#,
    ] {
        for seed in 1..=2 {
            let flags = format!("--strategy nest --seed {seed} --max-configurations 3000");
            let report = run(&folder(flake), HARNESS, &flags);
            assert_eq!(report["flaky"][0]["location"], "fluke", "{flake}, seed {seed}");
            assert!(formulas(&report).keys().eq(steady.keys()), "{flake}, seed {seed}");
        }
    }
}

#[test]
fn under_nest_one_flaky_location_makes_it_thorough() {
    let flake = r#"[ $((r % 2)) = 0 ] && c="$c coin"; [ $n = 280 ] && c="$c fluke""#;
    let flags = "--strategy nest --seed 1 --max-configurations 400 --effort 20";
    let report = run(&folder(flake), HARNESS, flags);
    assert_eq!(report["flaky"].as_array().unwrap().len(), 2, "{}", report["flaky"]);
    assert!(count(&report, "repeats") * 100 > 3 * 400);
}

#[test]
fn under_nest_the_flag_keeps_its_meaning() {
    let repeats = |which| {
        let flags = format!("--strategy nest --seed 1 --max-configurations 300 --recheck {which}");
        count(&run(&folder(""), HARNESS, &flags), "repeats")
    };
    assert_eq!(repeats("never"), 0);
    assert!(repeats("every") > 30);
}

/// The counts are the first release's.
#[test]
fn sweep_repeats_what_it_did_when_it_was_released() {
    let flags = "--strategy sweep --seed 1 --max-configurations 400";
    let repeats =
        [HARNESS, EXEC].map(|program| count(&run(&folder(""), program, flags), "repeats"));
    assert_eq!(repeats, [14, 85]);
}
