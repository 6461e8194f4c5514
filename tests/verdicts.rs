//! The lab's area, verdicts, sweeps and search, through the command.

mod common;

use common::Folder;
use serde_json::Value;

fn lab(words: &str) -> Vec<&str> {
    ["lab"].into_iter().chain(words.split_whitespace()).collect()
}

fn column(results: &Value, name: &str) -> Vec<Value> {
    results["runs"].as_array().unwrap().iter().map(|run| run[name].clone()).collect()
}

#[test]
fn the_budget_is_the_limit_or_else_the_first_variants_median() {
    let folder = Folder::with(&[]);
    let free = folder.json(&lab("@paper --strategy nest --strategy paper --seeds 3"));
    let mut runs = Vec::from_iter(column(&free, "configurations").iter().filter_map(Value::as_u64));
    runs[..3].sort_unstable();
    assert_eq!(column(&free, "budget"), vec![Value::from(runs[1]); 6]);

    let words = format!("@paper --strategy paper --seeds 3 --max-configurations {}", runs[1]);
    let limited = column(&folder.json(&lab(&words)), "area");
    for (limited, free) in limited.iter().zip(&column(&free, "area")[3..]) {
        let (limited, free) = (limited.as_f64().unwrap(), free.as_f64().unwrap());
        assert!(free > 0.5 && free < 1.0 && (limited - free).abs() < 0.002, "{limited} {free}");
    }
}
