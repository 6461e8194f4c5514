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

#[test]
fn a_verdict_leads_and_is_the_mean_difference_of_the_rows() {
    let folder = Folder::with(&[]);
    let words = "@paper @id --strategy paper --ranking paper --ranking -support \
                 --ranking support,-length,random+0 --max-configurations 60 --seeds 8";
    let results = folder.json(&lab(words));
    let areas = Vec::from_iter(column(&results, "area").iter().filter_map(Value::as_f64));
    let mean = |variant| areas.chunks(8).skip(variant).step_by(3).flatten().sum::<f64>() / 16.0;
    let verdicts = &results["verdicts"];
    assert!((verdicts[0]["effect"].as_f64().unwrap() - (mean(1) - mean(0))).abs() < 1e-5);
    assert_eq!([&verdicts[0]["verdict"], &verdicts[1]["verdict"]], ["worse", "cannot tell"]);

    let text = folder.text(&lab(words));
    let sentence = text.lines().nth(2).unwrap();
    assert!(sentence.starts_with("“-support” is worse than “paper” across 2 subjects"), "{text}");
    for said in ["the same on each of 8 seeds", "and part in iteration", "they never part"] {
        assert!(text.contains(said), "{text}");
    }
}

#[test]
fn too_few_seeds_give_no_verdict_and_say_how_many_would() {
    let words = "@id --strategy paper --ranking paper --ranking -support --max-configurations 100";
    let verdict = |seeds: &Value| {
        Folder::with(&[]).json(&lab(&format!("{words} --seeds {seeds}")))["verdicts"][0].clone()
    };
    let few = verdict(&3.into());
    assert_eq!((&few["verdict"], &few["interval"]), (&"cannot tell".into(), &Value::Null));
    assert_eq!(verdict(&few["seeds_needed"])["verdict"], "worse");
}

#[test]
fn a_sweep_says_where_chance_stops_finding_the_rarest_location() {
    let folder = Folder::with(&[]);
    let text = folder.text(&lab(
        "@generated:seed=1-2,options=16,depth=2,rarity=2/16,locations=3 --strategy random \
         --max-configurations 100 --seeds 2 --chart sweep.svg",
    ));
    assert!(text.contains("holds at rarity 2, and breaks down at 16"), "{text}");
    assert_eq!(folder.read("sweep.svg").matches(">rarity<").count(), 3);
}

#[test]
fn a_search_reports_on_unseen_subjects_and_is_the_same_on_any_number_of_threads() {
    let folder = Folder::with(&[]);
    for strategy in ["paper", "sweep", "nest"] {
        let words = format!(
            "@paper @generated:seed=1-3,locations=8 --strategy {strategy} --max-configurations 40 \
             --seeds 2 --search 3 --jobs"
        );
        let [one, two] = [1, 2].map(|jobs| folder.json(&lab(&format!("{words} {jobs}"))));
        assert_eq!((&one["found"], column(&one, "area")), (&two["found"], column(&two, "area")));
        let mut subjects = column(&one, "subject");
        subjects.dedup();
        assert_eq!(subjects, ["generated:seed=1,locations=8", "generated:seed=3,locations=8"]);
        folder.text(&["run", "@paper", "--ranking", one["found"].as_str().unwrap()]);
    }
}

#[test]
fn a_search_that_cannot_be_fair_is_refused() {
    let folder = Folder::with(&[("some.csv", "a,b,covered\n0,0,x\n0,1,y\n1,0,x\n")]);
    for (words, cause) in [
        ("@paper --search", "two subjects or more"),
        ("@paper @paper --search", "paper is given twice"),
        ("@paper @xor --strategy igen --search", "`igen` ranks no paths"),
        ("@paper @xor --search 0", "from 1 to 1000 rounds"),
        ("some.csv @xor --search", "no subject of the search has a known truth"),
    ] {
        let (status, _, errors) = folder.gentree(&lab(words));
        assert!(status == 2 && errors.contains(cause), "{errors}");
    }
}
