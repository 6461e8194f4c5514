//! Thousands of options, on a stack as small as a browser's.

use gentree_core::{Formula, InputFile, Settings, Strategy, Subject, Truth};

fn on_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

fn names(count: usize) -> Vec<String> {
    Vec::from_iter((0..count).map(|n| format!("o{n}")))
}

#[test]
fn a_constraint_may_mention_every_option() {
    on_small_stack(|| {
        let (list, any) = (names(10_000).join(", "), names(10_000).join(" || "));
        let text = format!("option {list} in bool; require {any}; hit x;");
        let settings = Settings { max_configurations: Some(20), ..Settings::default() };
        let report = Subject::program(&text).unwrap().learn(settings).unwrap().report();
        assert_eq!(report.interactions[0].formula, Formula::Constant(true));
    });
}

#[test]
fn the_formula_of_a_very_deep_tree_is_right_and_reads_back() {
    on_small_stack(|| {
        // Row n has the options from n on, and the rows hit and miss by turns.
        let row = |n: usize| format!("{}{}{}\n", "0,".repeat(n), "1,".repeat(600 - n), n % 2);
        let table =
            format!("{},@x\n{}", names(600).join(","), String::from_iter((0..600).map(row)));
        let subject = InputFile::new("t.csv", table.as_bytes()).subject(None).unwrap();
        let settings = Settings { strategy: Strategy::Exhaustive, ..Settings::default() };
        let learner = subject.learn(settings).unwrap();
        let found = &learner.report().interactions[0];
        let read = Formula::parse(&found.formula.text(subject.space()), subject.space()).unwrap();
        for run in 0..600 {
            let holds = learner.configuration(run).map(|config| read.holds(&config));
            assert_eq!(holds, learner.covered(run, found.locations[0]));
        }
    });
}

#[test]
fn a_truth_that_is_too_deep_is_declined() {
    on_small_stack(|| {
        let dom = names(10_000).join(" 0 1\n") + " 0 1\n";
        let otter = format!("10000 1\nx\n#\n0\n-\n-\n{}1\n=\n", "1,".repeat(9_999));
        let options = InputFile::new("t.dom", dom.as_bytes());
        let subject = InputFile::new("t.otter", otter.as_bytes()).subject(Some(options)).unwrap();
        assert!(Truth::of(&subject).is_err());
    });
}
